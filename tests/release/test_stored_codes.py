"""Layout codes are a stored format. These must keep their meaning in every release."""

import pytest

from pinwheel_catalog import stack

EIGHT = {(x, y, 0) for x in (70, 470) for y in (10, 270, 530)} | {(870, 0, 90), (870, 400, 90)}
CODES = [
    (
        "2x3H@70,10+1x2V@870,0:mirror-x",
        {"box": "400x260x200"},
        EIGHT,
        {(x, y, 0) for x in (330, 730) for y in (10, 270, 530)} | {(70, 0, 90), (70, 400, 90)},
    ),
    ("2x3H@70,10 1x2V@870,0", {"box": "400x260x200"}, EIGHT, EIGHT),
    (
        "2x1H@-2.5,100:mirror-y",
        {"box": "600x400x200", "gap": 5},
        {(-2.5, 100, 0), (602.5, 100, 0)},
        {(-2.5, 300, 0), (602.5, 300, 0)},
    ),
    ("1x1V@1000/3,0:half-turn", {"box": "700x500x200"}, {(1000 / 3, 0, 90)}, {(1100 / 3, 100, 90)}),
    ("1x1H@0,0:1x1V@0,0", {"box": "700x500x200"}, {(0, 0, 0)}, {(0, 0, 90)}),
    (
        "1x2H@200,0:mirror-x:up=500",
        {"box": "700x500x200", "any_side": True},
        {(200, 0, 0), (200, 200, 0)},
        {(300, 0, 0), (300, 200, 0)},
    ),
]


@pytest.mark.parametrize(("code", "options", "odd", "even"), CODES)
def test_a_code_places_the_same_boxes(code, options, odd, even):
    boxes = stack(pallet="P1208", layout=code, **options).placements
    for number, places in enumerate([odd, even, odd], 1):
        assert {(at.x, at.y, at.rotation) for at in boxes if at.layer == number} == places


@pytest.mark.parametrize("end", [":columns=3", ":up=200:columns=3", ":columns=3:up=200"])
def test_a_code_keeps_its_lowest_layers_in_columns(end):
    code, _, odd, even = CODES[0]
    plan = stack("400x260x200", "P1208", layout=code + end)
    for number, places in enumerate([odd, odd, odd, even, odd, even], 1):
        assert {(it.x, it.y, it.rotation) for it in plan.placements if it.layer == number} == places
    assert plan.layout == f"{code}:columns=3"
