"""A user who tries two options and compares them finds no contradiction."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, stack
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.stack import plan_with_catalog
from tests.effort import examples
from tests.load_oracles import score

ROUND = st.tuples(st.integers(4, 12), st.integers(3, 8), st.integers(2, 8)).map(
    lambda sides: tuple(50 * side for side in sides)
)
# These make 4 to 16 layers, of up to 60 boxes.
BOXES = ROUND | st.tuples(st.integers(160, 600), st.integers(120, 400), st.integers(100, 400))
PALLETS = st.sampled_from(["P1208", "P1210", "GMA"])
LIMITS = st.sampled_from(
    [{}, {}, {"overhang": 25}, {"gap": 4}, {"max_height": 1300}, {"weight": 9, "max_top_load": 70}]
)
WISHES = [{"interlock": True}, {"pinwheel": True}, {"tight": True}]


def planned(box, pallet, **options):
    try:
        plan = stack(box, pallet, time_limit=120, **options)
    except InputError:
        return None
    assert not plan.cut_short
    return plan


@settings(max_examples=examples(2, 12))
@given(BOXES, PALLETS, LIMITS, st.floats(0.5, 1), st.integers(2, 9))
@example((305, 200, 145), "P1210", {"weight": 4}, 0.9, 7)
@example((163, 121, 400), "P1210", {}, 0.95, 3)
@example((348, 149, 200), "P1210", {"weight": 11, "partial_top": True}, 0.9, 3)
def test_asking_for_a_tilt_that_was_shown_loses_nothing(box, pallet, limits, share, layers):
    default = planned(box, pallet, **limits)
    count = -int(-default.most_per_layer * share // 1)
    others = [*WISHES, {"per_layer": count}, {"max_layers": layers}]
    shown = [default, *(planned(box, pallet, **limits | wish) for wish in others)]
    for tilt, boxes in {(plan.tilt_angle, plan.boxes) for plan in shown if plan}:
        asked = planned(box, pallet, min_tilt=tilt, **limits)
        assert asked.boxes >= boxes
        assert asked.tilt_angle >= tilt - 1e-9


def comes_before(other, default):
    """The order of choice, for loads that both stand."""
    if other.boxes != default.boxes:
        return other.boxes > default.boxes
    overhangs = [
        any("overhang the deck" in it for it in each.warnings) for each in (other, default)
    ]
    if overhangs[0] != overhangs[1]:
        return overhangs[1]
    fullest = max(other.boxes_per_layer, default.boxes_per_layer)
    return score(other, fullest) > score(default, fullest) + 1e-9


@settings(max_examples=examples(4, 16))
@given(BOXES, PALLETS, LIMITS)
@example((250, 150, 150), "P1210", {"weight": 9, "max_top_load": 70})
@example((200, 150, 125), "P1210", {})
@example((250, 200, 100), "P1210", {})
def test_no_option_beats_the_default_and_an_alternative_is_what_its_option_gives(
    box, pallet, limits
):
    request = LoadRequest.parse(box, {"pallet": pallet, "time_limit": 120, "layouts": 1, **limits})
    report = plan_with_catalog(request, None, with_rivals=True)
    default = report.plan
    others = [{flag: True} for flag in ("tight", "column", "interlock", "pinwheel")]
    others.append({"min_tilt": default.tilt_angle + 1.1})
    plans = [planned(box, pallet, **limits | wish) for wish in others]
    for load, _, (title,) in report.rivals:
        plan = plans[2 if title == "best bond" else 3]
        assert (plan.boxes, plan.tilt_angle) == (load.boxes, load.tilt.angle)
    offers = [(default.bonded_alternative, {"interlock": True})]
    offers += [(offer, {"pattern": offer.notation}) for offer in [default.alternative] if offer]
    for offer, wish in offers:
        if offer:
            plans.append(plan := planned(box, pallet, **limits | wish))
            assert (plan.boxes, plan.tilt_angle) == (offer.boxes, offer.tilt_angle)
    for plan in filter(None, plans):
        if 4 * plan.boxes_per_layer >= 3 * default.most_per_layer:
            assert not comes_before(plan, default)
        elif plan.boxes > default.boxes:  # The one exception, which a note must offer.
            assert any("--per-layer" in note for note in default.notes)


LOOSER = {
    "min_tilt": st.integers(-24, -8).map(abs),
    "max_height": st.integers(600, 1900),
    "max_weight": st.integers(150, 1200),
    "overhang": st.integers(0, 45),
}


@settings(max_examples=examples(5, 30))
@given(
    BOXES,
    st.sampled_from(
        [
            {"min_tilt": 16},
            {"interlock": True},
            {"pinwheel": True},
            {"vehicle": "trailer", "fill_vehicle": True, "max_height": 1800},
            {"vehicle": "40ft", "fill_vehicle": True, "pallets_high": 2, "min_tilt": 12},
        ]
    ),
    st.sampled_from(list(LOOSER)),
    st.data(),
)
def test_a_looser_request_never_holds_fewer_boxes(box, options, limit, data):
    values = data.draw(st.lists(LOOSER[limit], min_size=2, max_size=2, unique=True))
    plans = [
        planned(box, "P1208", weight=11, **options | {limit: value})
        for value in sorted(values, reverse=limit == "min_tilt")
    ]
    tight, loose = ((plan.vehicle or plan).boxes if plan else 0 for plan in plans)
    assert loose >= tight


FILLING = {"fill_vehicle": True, "max_height": 1800}


@pytest.mark.parametrize(
    ("box", "pallet", "options", "boxes"),
    [
        ("305x200x145", "P1210", {"weight": 4, "min_tilt": 23}, 198),
        ("295x245x145", "P1210", {"min_tilt": 18}, 154),
        ("245x170x365", "P1208", {"min_tilt": 15}, 36),
        (
            "580x175x310",
            "P1208",
            {"weight": 12.6, "vehicle": "trailer", "overhang": 40, **FILLING},
            1485,
        ),
        ("265x190x245", "P1208", {"weight": 12.2, "vehicle": "40ft", **FILLING}, 2142),
    ],
)
def test_a_load_that_another_option_gives_is_found(box, pallet, options, boxes):
    plan = planned(box, pallet, **options)
    assert (plan.vehicle or plan).boxes >= boxes


@pytest.mark.parametrize(
    ("box", "pallet", "options", "tilt"),
    [
        ("200x150x125", "P1210", {}, 14.5),
        ("250x200x100", "P1210", {}, 16.2),
        ("300x200x200", "1200x1000", {"pallet_height": 144, "max_height": 1150}, 19.5),
    ],
)
def test_round_sizes_are_not_left_in_columns(box, pallet, options, tilt):
    assert planned(box, pallet, **options).tilt_angle >= tilt - 0.05


@pytest.mark.parametrize("wish", [{"pattern": "1x2-1x1"}, {"pinwheel": True}])
def test_a_pinwheel_can_be_asked_for_with_mixed_sides(wish):
    assert planned("400x300x250", "P1208", mix_sides=True, **wish).boxes >= 36


def test_a_tilt_that_costs_boxes_is_named_as_the_limit():
    assert stack("400x300x250", "P1208", min_tilt=15).limited_by == "tilt"
    assert stack("400x300x250", "P1208", min_tilt=11).limited_by == "height"


def test_no_load_stands_a_tilt_at_which_its_pallet_tips():
    plan = stack("310x215x16", "P1208", time_limit=120)
    assert plan.tilt_angle == plan.tip_angle == pytest.approx(22.45, abs=0.05)
    assert len(plan.tilt_boxes) == plan.boxes


@pytest.mark.parametrize("options", [{}, {"min_tilt": 15}, {"vehicle": "trailer", **FILLING}])
def test_a_plan_that_ran_out_of_time_says_so_and_keeps_its_limits(options):
    plan = stack("250x200x100", "P1210", weight=3, time_limit=0, **options)
    assert plan.cut_short
    assert plan.tilt_angle >= options.get("min_tilt", 0)
