"""Which patterns hold a box, and how each one stacks."""

from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, stack
from pinwheel_catalog.geometry.pinwheels.notation import parse_notation
from pinwheel_catalog.geometry.pinwheels.patterns import lay_out
from tests.effort import examples

FIGURES = "layers", "arrangement", "min_support", "tilt_angle"


@pytest.fixture(scope="module")
def every_pattern(sql):
    return [parse_notation(name) for (name,) in sql("SELECT DISTINCT notation FROM pinwheels")]


@settings(max_examples=examples(3, 12))
@given(st.integers(3, 16), st.integers(3, 9), st.sampled_from([(1200, 800), (1100, 1100)]))
def test_fits_lists_one_twin_of_each_pattern_whose_boxes_fit(catalog, every_pattern, a, b, deck):
    a, b = 40 * max(a, b), 40 * min(a, b)
    fitting = set()
    for pattern in (each for each in every_pattern if each.obstacle(a, b) is None):
        boxes = lay_out(pattern, a, b).boxes()
        sides = sorted(max(box[at] for box in boxes) for at in (2, 3))
        if sides[0] <= deck[1] and sides[1] <= deck[0]:
            fitting.add(frozenset((pattern.notation, pattern.twin.notation)))
    rows = catalog.query(box=(a, b), pallet=deck, fits=True)
    listed = [frozenset((row.notation, parse_notation(row.notation).twin.notation)) for row in rows]
    assert (set(listed), len(listed)) == (fitting, len(fitting))
    assert [row.boxes for row in rows] == sorted((row.boxes for row in rows), reverse=True)
    for row in rows:
        assert row.utilization == pytest.approx(row.boxes * a * b / deck[0] / deck[1])


def test_the_tolerance_applies_to_fits_only_if_it_is_given(catalog):
    asked = {"box": "380x240", "pallet": "P1208", "fits": True}
    assert [row.notation for row in catalog.query(**asked)] == ["1x2-1x1", "1x1-1x1"]
    assert catalog.query(**asked, tolerance="5%") == []


@pytest.mark.parametrize("options", [{}, {"max_height": 1100}])
def test_a_row_has_the_figures_of_its_load(catalog, options):
    for row in catalog.query(box="300x140x230", pallet="P1208", fits=True, limit=5, **options):
        plan, columns = (
            stack("300x140x230", "P1208", pattern=row.notation, column=column, **options)
            for column in (False, True)
        )
        assert [getattr(row, name) for name in FIGURES] == [getattr(plan, name) for name in FIGURES]
        assert row.column_tilt_angle == columns.tilt_angle


def test_rigid_pinwheels_that_look_alike_are_told_apart(catalog):
    rows = catalog.query(3.5, "P1208", box_height=250, boxes=72, rigid=True, sort="tilt")
    assert [row.notation for row in rows] == ["6x3-2x9", "3,3-1x1-1x3", "5,1-2x1-1x2"]
    assert [row.tilt_angle for row in rows] == pytest.approx([10.2, 3.7, 2.1], abs=0.06)
    assert [row.min_support < 2 / 3 for row in rows] == [False, True, True]
    largest = stack((Fraction(2800, 13), Fraction(800, 13), 250), "P1208", pattern="6x3-2x9")
    assert rows[0].tilt_angle == largest.tilt_angle
    assert catalog.query(3.5, "P1208")[0].tilt_angle is None


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"beta": 2, "pallet": "EUR", "fits": True}, "--fits needs a box"),
        ({"beta": 2, "pallet": "EUR", "sort": "tilt"}, "--box-height"),
        ({"beta": 2, "box_height": 200}, "needs --pallet"),
        ({"box": "400x300x200", "pallet": "EUR", "box_height": 200}, "drop --box-height"),
        ({"beta": 2, "pallet": "EUR", "box_height": 1700}, "raise --max-height"),
    ],
)
def test_an_option_names_what_it_lacks(catalog, asked, words):
    with pytest.raises(InputError, match=words):
        catalog.query(**asked)


def test_the_table_shows_both_tilts_and_marks_weak_support_within_80_columns(cli):
    lines = cli("query --beta 3.5 --pallet P1208 --box-height 250 --boxes 68-").out.splitlines()
    assert max(map(len, lines)) <= 80
    rows = {line.split()[0]: line for line in lines}
    assert rows["6x3-2x9"].split()[-3:] == ["10.2°", "2.3°", "100%"]
    assert "!" in rows["5,1-2x1-1x2"]


def test_a_query_by_ratio_says_how_many_hold_the_box(cli):
    note = cli("query --box 380x240 --pallet P1208").err
    assert "2 patterns hold this very box, none of them in this list; --fits" in note


def test_a_third_number_that_is_too_high_does_not_refuse_a_query(cli):
    result = cli("query --box 380x240x1900 --pallet P1208 --format json")
    assert (len(result.json), result.json[0]["layers"]) == (17, None)
    assert "height was not used" in result.err


def test_show_stacks_one_pattern_and_draws_both_layers(cli):
    line = "show 1x2-1x1 --box 380x240x200 --pallet P1208"
    view, plan = cli(f"{line} --format json").json, stack("380x240x200", "P1208", pattern="1x2-1x1")
    assert [view[name] for name in FIGURES] == [getattr(plan, name) for name in FIGURES]
    second = {(box.x, box.y) for box in plan.placements if box.layer == 2}
    assert {(box["x"], box["y"]) for box in view["even_placements"]} == second
    assert cli(f"{line} --draw a.svg").out.count("┌") >= 2
    assert Path("a.svg").read_text(encoding="utf-8").count('class="box"') == 12


@pytest.mark.parametrize("boxes", ["100-200", "70-90"])
def test_a_range_past_the_catalogs_end_names_build(cli, boxes):
    assert "ends at 76 boxes. `build --max-boxes" in cli(f"query --boxes {boxes} --limit 1").err


@pytest.mark.parametrize("box", ["250x160x300", "300x200x400", "210x95x450"])
def test_the_steadiest_few_are_the_first_of_all(catalog, box):
    asked = {"box": box, "pallet": "P1208", "fits": True, "sort": "tilt"}
    assert catalog.query(**asked, limit=3) == catalog.query(**asked)[:3]
