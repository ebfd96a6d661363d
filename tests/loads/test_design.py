from itertools import product
from pathlib import Path

import pytest

from pinwheel_catalog import InputError, design, stack
from pinwheel_catalog.loads.design import ranking as module
from tests.effort import examples


def test_the_check_values():
    options = design("70x50x120", "12,24", "P1208", limit=99).options
    items = {option.arrangement: option.items for option in options}
    assert (options[0].items, items[4, 3, 2], items[3, 8, 1]) == (2880, 2880, 2016)
    case = next(option for option in options if option.arrangement == (4, 3, 2))
    assert (case.box_length, case.box_width, case.box_height) == (286, 156, 252)
    assert case.board_area == 2 * (286 + 156) * (252 + 156)


@pytest.mark.parametrize("limits", [{}, {"max_weight": 400}, {"interlock": True}])
def test_the_ranking_is_that_of_planning_every_case(limits):
    ranked = []
    for i, j, k in product(range(1, 13), repeat=3):
        (width, length), height = sorted((i * 91 + 6, j * 64 + 6)), k * 143 + 12
        if i * j * k in (8, 12) and height <= 2 * width and length <= 4 * width:
            try:
                boxes = stack(
                    (length, width, height), "P1210", weight=i * j * k / 2, **limits
                ).boxes
            except InputError:
                continue
            ranked.append(
                (-boxes * i * j * k, (length + width) * (height + width) / (i * j * k), (i, j, k))
            )
    options = design("91x64x143", [8, 12], "P1210", item_weight="500g", limit=4, **limits).options
    assert [(-each.items, each.arrangement) for each in options] == [
        (n, grid) for n, _, grid in sorted(ranked)[:4]
    ]


def test_only_cases_that_can_lead_are_planned(monkeypatch):
    planned, plan_load = [], module.plan_load
    monkeypatch.setattr(
        module, "plan_load", lambda *a, **k: planned.append(1) or plan_load(*a, **k)
    )
    plan = design("70x50x120", "1-48", "P1208", any_side=True, limit=3)
    assert plan.cases > 300
    assert len(planned) == 3


def test_heavy_cases_are_left_out():
    plan = design("70x50x120", "12,24", "P1208", item_weight="1kg", max_case_weight=15)
    assert {(option.count, option.case_weight) for option in plan.options} == {(12, 12)}


@pytest.mark.parametrize(
    ("item", "count", "more", "words"),
    [
        ("70x50", 12, {}, "no height"),
        ("70x50x120", 1001, {}, "from 1 to 1000"),
        ("70x50x120", "1-500", {}, "limit of 100"),
        ("70x50x120", 13, {}, "another --count"),
        ("900x900x900", 4, {}, "no case can be loaded.*does not fit"),
        ("70x50x120", 12, {"max_case_weight": 5}, "add --item-weight"),
        ("70x50x120", 12, {"max_case_weight": 5, "item_weight": 1}, "raise --max-case-weight"),
    ],
)
def test_refusals(item, count, more, words):
    with pytest.raises(InputError, match=words):
        design(item, count, "P1208", **more)


def test_the_leading_cases_are_drawn(cli):
    assert (
        cli("design --item 70x50x120 --count 24 --pallet EUR --limit 3 --draw cases.svg").code == 0
    )
    assert Path("cases.svg").read_text(encoding="utf-8").count('class="case"') == 3


def test_the_case_is_built_from_the_board_given():
    board = {"item_weight": "350g", "ect": 44, "flute": "BC"}
    assert design("66x66x115", "12,24", "P1208", **board).options[0].items == 2160
    assert design("66x66x115", "12,24", "P1208", wall=3, **board).options[0].items == 2340
    plan = design("66x66x115", 1, "P1208", flute="A", max_layers=2)
    assert (plan.options[0].box_length, plan.warnings) == (66 + 2 * 4.8, ())


def test_the_drawing_counts_the_cases_that_it_shows(cli, tmp_path):
    cli("design --item 66x66x115 --count 12,24 --pallet P1208 --draw cases.svg")
    drawing = (tmp_path / "cases.svg").read_text(encoding="utf-8")
    assert (drawing.count('class="case"'), "the best 6 of" in drawing) == (6, True)


def test_very_full_loads_have_the_figures_of_stack_or_no_tilt():
    plan = design("30x20x60", "6-24", "P1208", limit=examples(1, 3), time_limit=60)
    for option in plan.options:
        box = option.box_length, option.box_width, option.box_height
        assert option.boxes == stack(box, "P1208", time_limit=60).boxes
        assert option.tilt_angle == stack(box, "P1208", time_limit=60).tilt_angle
    hurried = design("30x20x60", "6-24", "P1208", limit=1, time_limit=0)
    assert (hurried.options[0].tilt_angle, hurried.options[0].bonded) == (None, None)
    assert any("show no tilt" in note for note in hurried.notes)
