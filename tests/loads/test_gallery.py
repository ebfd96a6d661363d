"""The gallery lists different loads, and each can be picked by its number or its code."""

from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, stack
from tests import load_oracles, oracles
from tests.effort import examples

BOXES = st.tuples(st.integers(240, 500), st.integers(170, 240), st.integers(220, 400))
OPTIONS = st.sampled_from(
    [
        {},
        {"label_side": "left"},
        {"overhang": 25, "gap": 3},
        {"any_side": True},
        {"weight": 9, "max_weight": 400, "partial_top": True},
        {"weight": 9, "ect": 32, "flute": "C"},
    ]
)


def planned(box, **options):
    return stack(box, "P1208", time_limit=120, **options)


def boxes_with(box, **options):
    try:
        return planned(box, **options).boxes
    except InputError as refusal:
        if refusal.option not in options:
            raise
        return 0  # No load has what these options ask for.


@settings(max_examples=examples(5, 30))
@given(BOXES, OPTIONS)
def test_each_row_is_the_load_that_its_number_and_its_code_give(box, options):
    default, listed = planned(box, **options), planned(box, layouts=7, **options)
    assert (listed.placements, listed.layouts[0].layout) == (default.placements, default.layout)
    assert planned(box, layouts=3, **options).layouts == listed.layouts[:3]
    assert len({row.layout for row in listed.layouts}) == len(listed.layouts)
    for row in listed.layouts[::2]:
        picked, kept = (planned(box, layout=it, **options) for it in (row.number, row.layout))
        assert picked.placements == kept.placements
        assert (kept.boxes, kept.tilt_angle, kept.blocks, kept.bonded, kept.exceeds) == (
            default.boxes,
            row.tilt_angle,
            row.blocks,
            row.bonded,
            (),
        )
        assert any(row.layout in note for note in picked.notes)
        assert kept.searched_alternative.tilt_angle == default.tilt_angle


@settings(max_examples=examples(4, 25))
@given(BOXES)
@example((305, 220, 270))
@example((240, 229, 220))  # No load of this box is bonded.
def test_the_gallery_has_the_best_of_each_kind(box):
    rows = planned(box, layouts=50, label_side="front").layouts
    best = {title: row for row in rows[:7] for title in row.best_at}
    assert best["columns"].arrangement == "column"
    assert best["fewest blocks"].blocks == min(row.blocks for row in rows)
    assert best["most labels out"].labels_out == max(row.labels_out for row in rows)
    assert boxes_with(box, min_tilt=best["steadiest"].tilt_angle + 0.01) < rows[0].boxes
    for title, wish in (("best bond", "interlock"), ("best pinwheel", "pinwheel")):
        assert (title in best) == (boxes_with(box, **{wish: True}) == rows[0].boxes)
    scores = [load_oracles.score(row, 0) for row in rows[1:] if not row.best_at]
    if len({row.boxes_per_layer for row in rows}) == 1:
        assert [round(it, 9) for it in scores] == sorted(
            (round(it, 9) for it in scores), reverse=True
        )


def pushed_into_a_corner(boxes):
    for _ in range(4):
        moved = []
        for left, bottom, right, top in sorted(boxes):
            x = max([0, *(it[3] for it in moved if it[0] < top and bottom < it[2])])
            moved.append((bottom, x, top, x + right - left))
        boxes = moved
    return tuple(sorted(boxes))


def test_no_two_rows_differ_only_by_an_image_or_by_their_spread():
    box, seen = (305, 220, 330), []
    for row in planned(box, layouts=25, column=True).layouts:
        layer = oracles.rectangles(load_oracles.layers_of(planned(box, layout=row.layout))[0])
        images = [layer, [(-r, y, -x, t) for x, y, r, t in layer]]
        images += [[(x, -t, r, -y) for x, y, r, t in each] for each in images]
        forms = set(map(pushed_into_a_corner, images))
        assert row.best_at or not any(forms & each for each in seen)
        seen.append(forms)
    assert len(seen) > 5


def test_the_table_fits_and_the_drawing_has_both_layers_of_each_row(cli):
    line = "stack --box 305x220x270 --pallet P1208 --label-side left --layouts 6 --draw a.svg"
    out = cli(line).out
    assert max(map(len, out.splitlines())) <= 80
    assert all(words in out for words in ("recommended", "fewest blocks", "not every layout"))
    shapes = ElementTree.parse(Path("a.svg")).iter("{http://www.w3.org/2000/svg}rect")
    assert sum(shape.get("class") == "box" for shape in shapes) == 6 * 2 * 12


def test_a_number_past_the_gallery_is_refused():
    with pytest.raises(InputError, match="no layout 40, since only 1 can be listed"):
        stack("1200x800x300", "P1208", layout=40)


def test_a_square_box_is_not_listed_again_as_turned():
    assert [row.layout for row in stack("393x393x236", "P1208", layouts=5).layouts] == [
        "3x2H@10.5,7"
    ]
