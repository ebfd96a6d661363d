from fractions import Fraction
from math import hypot, radians, tan

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, fit, stack
from tests import load_oracles, oracles
from tests.effort import examples


def layer(plan, number):
    return [box for box in plan.placements if box.layer == number]


@pytest.mark.parametrize(
    ("pattern", "box", "interlock", "support"),
    [
        ("2,3-1x1-1x2", "257x114", 38 / 40, 0.8585),
        ("2,1-1x1-1x1", "466x266", 8 / 9, 0.6773),
        ("4x1-1x6", "620x95", 1, 1),
    ],
)
def test_check_values(pattern, box, interlock, support):
    plan = stack(f"{box}x200", "P1210", pattern=pattern)
    assert (plan.notation, plan.interlock) == (pattern, interlock)
    assert plan.min_support == pytest.approx(support, abs=5e-5)
    assert any("support" in warning for warning in plan.warnings) == (support < 0.75)


@pytest.mark.parametrize(
    ("box", "free", "layers"), [("40x30x8.3cm", "17cm", 2), ("0.4x0.3x0.1m", "0.3m", 3)]
)
def test_layers_are_counted_exactly(box, free, layers):
    assert stack(box, "P1208", max_height=free, pallet_height=0).layers == layers


@pytest.mark.parametrize(
    ("more", "layers", "limited_by"),
    [
        ({"weight": 12}, 6, "height"),
        ({"weight": "46kg"}, 4, "weight"),
        ({"weight": 12, "max_weight": 576}, 6, "both"),
        ({"weight": 12, "max_weight": "575.999", "per_layer": 8}, 5, "weight"),
        ({"max_layers": 3}, 3, "layers"),
        ({"max_boxes": 33}, 4, "boxes"),
        ({"max_height": 1644}, 6, "height"),
        ({"max_height": "1643.9"}, 5, "height"),
    ],
)
def test_which_limit_binds(more, layers, limited_by):
    plan = stack("400x300x250", "P1208", **more)
    assert (plan.layers, plan.boxes, plan.limited_by) == (layers, 8 * layers, limited_by)
    assert plan.height == 144 + 250 * layers


def test_weights_and_volume():
    plan = stack("400x300x250", "P1208", weight="12000g")
    assert (plan.weight, plan.gross_weight, plan.notes) == (576, 601, ())
    assert plan.volume_use == pytest.approx(1500 / 1656)


def test_what_is_not_known_is_said_not_to_be_counted():
    plan = stack("400x300x250", "1300x1100", weight=9)
    assert (plan.height, plan.pallet_height, plan.max_weight) == (1750, None, None)
    assert "--pallet-height" in plan.warnings[0]
    assert plan.notes == (
        "The pallet's safe load (--max-weight) is not known and was not counted.",
    )
    (note,) = stack("400x300x250", "1300x1100", max_layers=2).notes
    assert all(words in note for words in ("the deck's height", "box's weight", "not counted"))
    assert "not applied" in stack("400x300x250", "P1208", max_weight=100).warnings[0]


@pytest.mark.parametrize(
    ("box", "more", "words"),
    [
        ("400x300x1700", {}, "44 mm over the height limit"),
        ("400x300x250", {"weight": 300}, "layer of 6 weighs 1,800 kg, 300 kg over the weight"),
        ("400x300x250", {"weight": 1501, "partial_top": True}, "1 kg over the weight limit"),
        ("400x300", {}, "no height"),
        ("12x8x1", {}, "1,000,000"),
        ("400x200x100", {"pattern": "1x1-1x3"}, "overlap"),
        ("700x300x100", {"pattern": "1x1-1x1"}, "200 mm too wide"),
    ],
)
def test_refusals_say_which_limit_and_by_how_much(box, more, words):
    with pytest.raises(InputError, match=words):
        stack(box, "P1208", **more)


@settings(max_examples=examples(20, 60))
@given(st.integers(160, 600), st.integers(160, 400), st.sampled_from([0, 4]))
def test_figures_agree_with_the_coordinates(length, width, gap):
    plan = stack((length, width, 500), "P1208", gap=gap, time_limit=120)
    assert plan.boxes_per_layer == fit((length, width), "P1208", gap=gap, time_limit=120).boxes
    for number in (1, 2, 3):
        oracles.assert_valid(
            layer(plan, number), plan.boxes_per_layer, (length, width), (1200, 800), 0, gap
        )
    first, second, third = (oracles.rectangles(layer(plan, number)) for number in (1, 2, 3))
    interlocks, supports = zip(
        oracles.rests_on(second, first), oracles.rests_on(third, second), strict=True
    )
    assert (plan.interlock, plan.min_support) == (float(sum(interlocks) / 2), float(min(supports)))
    assert plan.seam == load_oracles.has_seam(first + second)
    x, y = (
        sum(getattr(box, name) for box in plan.placements) / plan.boxes for name in ("cx", "cy")
    )
    assert plan.cog_offset == pytest.approx(hypot(x - 600, y - 400), abs=1e-9)
    for box in plan.placements:
        assert (box.cx, box.cy) == (box.x + box.dx / 2, box.y + box.dy / 2)
        assert (box.z, box.dz, box.rotation) == (500 * box.layer - 500, 500, 90 * (box.dx < box.dy))


@settings(max_examples=examples(15, 40))
@given(st.integers(160, 600), st.integers(160, 400))
@example(172, 192)
def test_a_load_is_bonded_if_a_listed_layout_and_its_mirror_image_are(length, width):
    """By default, columns stay unless a bond stands a quarter more. On request, it is bonded."""
    box, bonded = (length, width, 500), []
    for option in fit((length, width), "P1208", time_limit=120).options:
        boxes = oracles.rectangles(option.placements)
        mirror = [(1200 - right, bottom, 1200 - left, top) for left, bottom, right, top in boxes]
        if option.loss == 0 and oracles.rests_on(mirror, boxes)[1] >= Fraction(3, 4):
            bonded += [boxes] * load_oracles.is_bonded([boxes, mirror, boxes])
    if bonded:
        plan, asked = (stack(box, "P1208", interlock=it, time_limit=120) for it in (False, True))
        assert (asked.bonded, asked.boxes) == (True, 3 * len(bonded[0]))
        gain = tan(radians(asked.tilt_angle)) / tan(radians(plan.tilt_angle))
        assert plan.bonded or gain < 1.25 or plan.corners_filled > asked.corners_filled


def test_a_steadier_pinwheel_is_offered_with_its_cost():
    plan = stack("400x300x250", "P1208")
    assert (plan.category, plan.interlock, plan.seam) == ("grid", 0, True)
    other = plan.alternative
    assert (other.notation, other.loss, other.boxes, other.interlock) == ("1x2-1x1", 2, 36, 1)
    assert stack("620x95x200", "P1210").alternative is None


def test_columns_repeat_one_layer():
    plan = stack("257x114x200", "P1210", column=True)
    assert oracles.rectangles(layer(plan, 1)) == oracles.rectangles(layer(plan, 2))
    assert (plan.interlock, plan.min_support, plan.arrangement) == (0, 1, "column")


def test_any_side_turns_the_box_only_when_allowed():
    assert stack("400x300x900", "P1208").boxes == 8
    plan = stack("400x300x900", "P1208", any_side=True)
    assert (plan.boxes, plan.box_height) == (10, 300)
    assert stack("1500x400x300", "P1208", any_side=True).box_height == 1500


@pytest.mark.parametrize("extra", [1, 2, 7, 20, 39])
def test_a_partial_top_fills_the_weight_limit_supported_and_balanced(extra):
    limits = {"weight": 1, "max_weight": 80 + extra, "per_layer": 40}
    plan = stack("257x114x200", "P1210", partial_top=True, **limits)
    assert (plan.boxes, plan.layers, plan.top_layer_boxes) == (80 + extra, 3, extra)
    assert (plan.height, plan.limited_by) == (762, "weight")
    top = oracles.rectangles(layer(plan, 3))
    assert len(top) == extra
    assert not oracles.overlap(top)
    assert oracles.rests_on(top, oracles.rectangles(layer(plan, 2)))[1] >= 0.75
    x, y = (sum(getattr(box, name) for box in layer(plan, 3)) for name in ("cx", "cy"))
    # On columns a box cannot leave its place, so the middle may be missed by a box's diagonal.
    assert hypot(x - 600 * extra, y - 500 * extra) < hypot(257, 114)


def test_a_partial_top_avoids_weak_places():
    plan = stack(
        "466x266x200", "P1210", pattern="2,1-1x1-1x1", weight=1, max_weight=17, partial_top=True
    )
    assert (plan.boxes, plan.warnings) == (17, ())
    assert plan.min_support >= 0.75


def test_a_partial_top_never_passes_the_height_limit():
    assert stack("400x300x250", "P1208", weight=1, partial_top=True).boxes == 48


def test_overhang_is_warned_of():
    (warning,) = stack("305x205x200", "P1208", overhang=10, column=True).warnings
    assert "10 mm" in warning


def test_sizes_with_many_digits_measure_the_same():
    plan = stack("257.000000000000000000001x114x200", "P1210", pattern="2,3-1x1-1x2")
    assert (plan.interlock, round(plan.min_support, 4)) == (0.95, 0.8585)


def test_a_layout_from_l_shaped_cuts_is_stacked_like_any_other():
    plan = stack("70x30x500", "430x260", time_limit=120)
    assert (plan.boxes_per_layer, plan.layers, plan.proven) == (53, 3, True)
    load_oracles.assert_sound(plan, (70, 30, 500), (430, 260))


def test_the_wish_for_a_pinwheel_gives_the_fullest_of_each_box():
    for box in ("400x300x250", "200x150x250", "257x114x250"):
        plan = stack(box, "P1208", pinwheel=True)
        pinwheels = [each.boxes for each in fit(box, "P1208").options if each.pinwheel]
        assert (plan.boxes, plan.min_support >= 0.75) == (6 * max(pinwheels), True)
    with pytest.raises(InputError, match=r"no pinwheel.*--pinwheel"):
        stack("1100x700x250", "P1208", pinwheel=True)
