"""A layout survives a change of carton, gap or pallet."""

import re
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from pinwheel_catalog import stack
from tests.effort import examples
from tests.load_oracles import assert_sound, layers_of

CODE = "2x3H@70,10+1x2V@870,0:mirror-x"


def saved(cli, options):
    Path("a.json").write_text((outcome := cli(f"stack {options} --format json")).out)
    return outcome.json


@settings(
    max_examples=examples(15, 150), suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(st.integers(240, 520), st.integers(150, 235), st.integers(85, 115), st.integers(0, 8))
def test_if_the_scaled_layout_fits_then_the_refitted_one_does(cli, length, width, percent, less):
    old = saved(cli, f"--box {length}x{width}x400 --pallet EUR --max-layers 2 --time-limit 60")
    scale = Fraction(percent, 100)
    box, deck = (length * scale, width * scale - less, 400), (1200 * scale, 800 * scale)
    for layout in (old["layout"], "a.json"):
        plan = stack(box, deck, layout=layout, refit=True, max_layers=2, time_limit=0)
        assert (plan.boxes, "overhang" in plan.exceeds) == (old["boxes"], False)
        assert_sound(plan, tuple(map(float, box)), tuple(map(float, deck)))
    for (one, ours), (other, theirs) in combinations(
        zip(old["placements"], plan.placements, strict=True), 2
    ):
        assert one["rotation"] == ours.rotation
        is_beside = abs(one["cy"] - other["cy"]) < width / 4 and one["layer"] == other["layer"]
        assert not is_beside or (one["x"] < other["x"]) == (ours.x < theirs.x)


def test_a_longer_carton_moves_its_neighbours_and_the_load_is_centred(cli):
    line = f"stack --box 402x260x200 --pallet P1210 --layout {CODE}"
    assert cli(line).refuses(2, "overlap by 4 mm; add --refit")
    plan = cli(f"{line} --refit --format json").json
    assert plan["layout"] == "2x3H@68,108+1x2V@872,98:mirror-x"
    assert "The layout was refitted: boxes moved by up to 98 mm." in plan["notes"]


def test_a_layout_that_still_fits_is_not_moved(cli):
    old = saved(cli, "--box 257x114x400 --pallet P1210 --grip 2 --label-side left")
    new = cli("stack --layout a.json --refit --format json").json
    assert new["placements"] == old["placements"]
    assert stack("257x114x400", "P1210", layout=old["layout"], refit=True).layout == old["layout"]


def test_mirrored_layers_and_a_part_layer_on_columns_stay_so(cli):
    saved(cli, f"--box 400x260x200 --pallet P1210 --layout {CODE}")
    assert stack("403x259x200", layout="a.json", refit=True).arrangement == "mirror-x"
    saved(cli, "--box 380x240x200 --pallet EUR --column --partial-top --max-boxes 23")
    *_, below, part = layers_of(stack("384x243x202", layout="a.json", refit=True))
    assert {(it.x, it.y) for it in part} < {(it.x, it.y) for it in below}


def test_a_layout_that_no_longer_fits_says_by_how_much():
    plan = stack("402x260x200", "EUR", layout=CODE, refit=True)
    assert plan.exceeds == ("overhang",)
    assert "The layout no longer fits: it is 4 mm too wide for the pallet." in plan.warnings


def test_a_load_is_turned_if_only_that_fits(cli):
    Path("a.csv").write_text("layer,x,y,angle\n1,250,250,180\n1,250,750,180")
    plan = stack("700x500x200", "EUR", layout="a.csv", refit=True)
    assert [(it.x, it.y, it.dx, it.angle) for it in plan.placements] == [
        (600, 50, 500, 270),
        (100, 50, 500, 270),
    ]
    code = stack("700x500x200", "EUR", layout="1x2H@0,0", refit=True).layout
    assert code == "2x1V@100,50"


@pytest.mark.parametrize(("pallet", "has_room"), [("P1210", True), ("EUR", False)])
def test_the_advice_on_a_gap_can_be_followed(cli, pallet, has_room):
    line = f"stack --box 400x260x200 --pallet {pallet} --weight 5 --layout {CODE} --pally a.json"
    advice = re.search("consider (.*)\\.", error := cli(line).err)
    assert (bool(advice), "no room for a gap of 4 mm" in error) == (has_room, not has_room)
    if has_room:
        plan = cli(f"{line} {advice[1]} --format json").json
        assert (plan["gap"], plan["exceeds"], plan["boxes_per_layer"]) == (4, [], 8)


def test_two_blocks_share_a_move_and_the_others_stay():
    plan = stack(
        "404x200x200", "EUR", layout="1x1H@0,0+1x1H@796,600+1x1H@200,300+1x1H@600,300", refit=True
    )
    assert plan.layout == "1x1H@0,0+2x1H@198,300+1x1H@796,600"
