"""Picks of several boxes, against trying every way to split a layer."""

import csv
import json
from functools import cache
from itertools import groupby
from pathlib import Path

import ezdxf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import stack
from pinwheel_catalog.geometry.layout import Rect
from pinwheel_catalog.geometry.picks import picks_in_order
from pinwheel_catalog.geometry.sequence import APPROACH
from tests import oracles
from tests.effort import examples
from tests.load_oracles import layers_of

CELLS = [(x, y) for x in range(5) for y in range(4)]


@cache
def fewest(cells, along, across):
    if not cells:
        return 0
    x, y = min(cells)
    rows = [{(x + i, y) for i in range(n)} for n in range(1, along + 1)]
    rows += [{(x, y + j) for j in range(n)} for n in range(2, across + 1)]
    return 1 + min(fewest(cells - row, along, across) for row in rows if row <= cells)


@settings(max_examples=examples(80, 600))
@given(st.frozensets(st.sampled_from(CELLS), max_size=7), st.integers(1, 4), st.integers(1, 4))
def test_a_layer_is_split_into_the_fewest_picks(holes, along, across):
    cells = frozenset(CELLS) - holes
    boxes = [Rect(8 * x, 6 * y, 8 * x + 7, 6 * y + 5) for x, y in cells]
    picks = picks_in_order(boxes, 1, lambda dx, dy: (along, across), "front-left")
    assert sorted(box for pick in picks for box in pick) == list(range(len(boxes)))
    assert len(picks) == fewest(cells, along, across)


@settings(max_examples=examples(12, 80))
@given(
    st.tuples(st.integers(160, 400), st.integers(100, 159), st.just(400)),
    st.integers(2, 5),
    st.sampled_from(["any", "long", "short"]),
    st.sampled_from([None, 450]),
    st.sampled_from(list(APPROACH)),
    st.sampled_from([0, 4]),
)
def test_each_pick_is_a_row_that_the_gripper_holds_and_can_bring_in(
    box, grip, side, most, corner, gap
):
    options = {"start_corner": corner, "gap": gap, "label_side": "left", "time_limit": 120}
    plan = stack(box, "P1208", grip=grip, grip_side=side, grip_length=most, **options)
    singly = stack(box, "P1208", **options)
    assert (plan.layout, singly.picks) == (singly.layout, singly.boxes)
    assert plan.labels_out <= singly.labels_out
    assert plan.picks == len({(at.layer, at.pick) for at in plan.placements})
    for layer in layers_of(plan)[:2]:
        placed, (sx, sy) = [], APPROACH[corner]
        for number, (pick, boxes) in enumerate(groupby(layer, key=lambda at: at.pick), 1):
            first, *_ = boxes = list(boxes)
            left, bottom, right, top = outline = oracles.extent(oracles.rectangles(boxes))
            count, size = len(boxes), (right - left, top - bottom)
            long_x, long_y = count * (first.dx + gap) - gap, count * (first.dy + gap) - gap
            assert pick == number
            assert count <= grip
            assert size in ((long_x, first.dy), (first.dx, long_y))
            assert len({(at.rotation, at.label_angle) for at in boxes}) == 1
            if count > 1:
                touching, length = (first.dy, long_x) if size[0] > first.dx else (first.dx, long_y)
                assert side in ("any", "long" if touching == box[0] else "short")
                assert length <= (most or length)
            for x, y, far_x, far_y in placed:
                is_past_x = far_x > left if sx > 0 else x < right
                assert not (is_past_x and (far_y > bottom if sy > 0 else y < top))
            placed.append(outline)


def test_the_gallery_has_the_load_with_the_fewest_picks():
    rows = stack("157x106x300", "P1208", grip=2, max_layers=1, layouts=10).layouts
    assert [row.picks for row in rows if "fewest picks" in row.best_at] == [28]


LINE = "stack --box 400x300x250 --pallet P1208 --weight 5 --max-layers 2"


def test_every_export_has_the_picks_and_reads_back(cli):
    more = "--grip 3 --gap 0 --pads 0,top --pad-thickness 3 --start-corner back-left"
    assert (
        "Picks" in cli(f"{LINE} {more} --robot r.csv --pally p.json --dxf d.dxf --sheet s.html").out
    )
    rows = list(csv.DictReader(Path("r.csv").read_text().splitlines()))
    assert [row["boxes"] for row in rows if row["item"] == "pad"] == ["0", "0"]
    picks = [row for row in rows if (row["item"], row["layer"], row["unit"]) == ("box", "1", "mm")]
    assert sorted((row["boxes"], row["length"], row["width"]) for row in picks) == [
        ("2", "800.0", "300.0"),
        ("3", "400.0", "900.0"),
        ("3", "400.0", "900.0"),
    ]
    pally = json.loads(Path("p.json").read_text())
    layer, pad = pally["layerTypes"]
    assert (pally["maxGrip"], pally["layers"]) == (3, ["Pad", "A", "A", "Pad"])
    assert (layer["approach"], sum(box["f"] for box in layer["pattern"])) == ("inverse", 5)
    assert pad == {"name": "Pad", "class": "separator", "height": 3}
    drawing = ezdxf.readfile("d.dxf").modelspace()
    assert len(drawing.query('*[layer=="PICKS"]')) == len(drawing.query('*[layer=="NUMBERS"]')) == 3
    assert "Drawing unit: mm" in [text.dxf.text for text in drawing.query("TEXT")]
    assert Path("s.html").read_text("utf-8").count('class="pick"') == 3
    for name in ("r.csv", "p.json"):
        again = stack(layout=name)
        assert (again.layout, again.picks, again.pads) == ("4x2V@0,0", 6, (0, 2))


@pytest.mark.parametrize("corner", ["front", "back"])
def test_a_pally_pattern_never_starts_at_a_right_hand_corner(cli, corner):
    warned = cli(f"{LINE} --start-corner {corner}-right --pally right.json").err
    assert f"starts at the {corner}-left one" in warned
    assert "cannot start" not in cli(f"{LINE} --start-corner {corner}-left --pally left.json").err
    assert Path("left.json").read_text() == Path("right.json").read_text()


def test_the_exports_of_an_order_say_which_pallet_they_are_of(cli):
    for flag, boxes, words in (
        ("", 16, "add --last-pallet"),
        ("--last-pallet", 9, "last pallet, with 9"),
    ):
        assert words in cli(f"{LINE} --quantity 25 {flag} --robot r.csv").err
        assert len(Path("r.csv").read_text().splitlines()) == 1 + boxes
    last = stack("400x300x250", "P1208", quantity=57, last_pallet=True)
    assert (len(last.placements), last.boxes, last.order.pallets) == (9, 9, 2)
