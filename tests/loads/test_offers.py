"""What is offered is what one gets, and a few boxes fewer are offered where they pay."""

from math import radians, tan

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from pinwheel_catalog import design, fit, resize, stack
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.loads.candidates.stock import Stock
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.search.planner import Planner
from pinwheel_catalog.solver.budget import Budget
from tests.effort import examples
from tests.load_oracles import assert_sound

BASES = st.tuples(st.integers(190, 520), st.integers(140, 330))
DECKS = st.fixed_dictionaries(
    {"pallet": st.sampled_from(["EUR", "GMA"]), "time_limit": st.just(120)},
    optional={"overhang": st.sampled_from([20, 50, "60x10", -15]), "gap": st.just(4)},
)


def per_layer(length, width, **options):
    return stack((length, width, 900), **options).boxes


@settings(max_examples=examples(8, 60))
@given(BASES, DECKS, st.sampled_from(["75%", "60%"]))
@example((213, 160), {"pallet": "EUR", "overhang": 50, "time_limit": 120}, "75%")
def test_a_row_of_resize_is_what_stack_gives(base, deck, support):
    options = deck | {"min_support": support}
    plan = resize(base, step=2, **options)
    assert plan.boxes == per_layer(*base, **options)
    for each in plan.options:
        assert each.boxes == per_layer(each.box_length, each.box_width, **options)


def test_a_smaller_box_keeps_the_count_that_the_deck_carries():
    plan = stack("213x158x900", "EUR", overhang=50, time_limit=120)
    assert_sound(plan, (213, 158, 900), (1200, 800), overhang=(50, 50))
    assert (plan.boxes, plan.min_support >= 0.75) == (31, True)


@settings(max_examples=examples(10, 80))
@given(BASES, DECKS)
@example((213, 158), {"pallet": "EUR", "overhang": 50, "time_limit": 120})
def test_fit_gives_the_count_of_stack_or_warns_of_it(base, deck):
    plan, count = fit(base, **deck), per_layer(*base, **deck)
    warned = [each for each in plan.warnings if "`stack`" in each]
    assert f"finds {count} per layer" in warned[0] if warned else plan.boxes == count


@settings(max_examples=examples(2, 15))
@given(st.tuples(st.integers(40, 90), st.integers(40, 90), st.integers(70, 200)), st.just("6,12"))
@example((53, 53, 85), "6")
def test_a_row_of_design_is_what_stack_gives(item, count):
    for each in design(item, count, "EUR", item_weight=0.2, limit=2, time_limit=120).options:
        box = each.box_length, each.box_width, each.box_height
        plan = stack(box, "EUR", weight=each.case_weight, time_limit=120)
        for name in ("boxes", "boxes_per_layer", "tilt_angle", "bonded"):
            assert getattr(each, name) == getattr(plan, name), name


@settings(max_examples=examples(4, 30))
@given(BASES)
def test_a_row_of_query_is_what_its_pattern_gives(catalog, base):
    box = (*base, 300)
    for row in catalog.query(box=box, pallet="EUR", fits=True, limit=3):
        plan = stack(box, "EUR", pattern=row.notation)
        for name in ("layers", "arrangement", "min_support", "tilt_angle"):
            assert getattr(row, name) == getattr(plan, name), name


def test_square_boxes_in_rows_are_a_grid():
    assert (
        stack("220x220x260", "EUR").category == fit("220x220", "EUR").options[0].category == "grid"
    )


@pytest.mark.parametrize(
    ("box", "pallet", "count"),
    [
        ("390x150x140", "1200x800", 15),
        ("365x120x115", "1200x800", 18),
        ("235x200x120", "1200x1000", 24),
    ],
)
def test_a_trade_off_is_much_steadier_and_its_code_gives_it(box, pallet, count):
    options = {"max_height": 1650, "time_limit": 120}
    plan = stack(box, pallet, layouts=3, **options)
    assert count in [each.boxes_per_layer for each in plan.trade_offs]
    assert stack(box, pallet, **options).trade_offs == ()
    force = tan(radians(plan.tilt_angle))
    for each in plan.trade_offs:
        assert each.loss == plan.boxes_per_layer - each.boxes_per_layer
        steadier = tan(radians(each.tilt_angle))
        assert steadier >= 1.25 * force
        force = steadier
        for chosen in ({"layout": each.layout}, {"per_layer": each.boxes_per_layer}):
            got = stack(box, pallet, **options, **chosen)
            assert (got.boxes, got.tilt_angle, got.flat_sides) == (
                each.boxes,
                each.tilt_angle,
                each.flat_sides,
            )


def test_the_table_names_a_trade_off_for_an_unsteady_load(cli):
    line = "stack --pallet P1208 --time-limit 60 --box"
    assert "6.2% fewer boxes per layer, --per-layer 15 leans" in cli(line, "390x150x140").out
    assert "--per-layer 15, or --layout " in cli(line, "390x150x140", "--layouts", 2).out
    assert "--per-layer" not in cli(line, "400x300x250").out


def test_flat_sides_by_hand_and_in_the_choice():
    assert stack("400x300x250", "EUR", layout="3x2H@0,100").flat_sides == 1
    assert stack("400x300x250", "EUR", layout="2x1H@0,0+1x1H@0,300").flat_sides == 21 / 28
    for box, pallet in (("305x220x270", "P1208"), ("466x364x133", "P1210")):
        plan = stack(box, pallet, layouts=12, time_limit=60)
        assert plan.flat_sides >= 0.8
        flattest = next(row for row in plan.layouts if "flattest" in row.best_at)
        assert flattest.flat_sides == max(row.flat_sides for row in plan.layouts)


def test_stacked_loads_tip_together(cli):
    line = "stack --box 306x231x152 --pallet EUR --weight 4 --max-height 1200 --vehicle trailer"
    plan = cli(f"{line} --pallets-high 2 --format json").json
    centre = 400 / tan(radians(plan["tip_angle"])) + plan["height"] / 2
    assert tan(radians(plan["stack_tip_angle"])) == pytest.approx(400 / centre)
    assert (
        "Block or lash the load: stacked 2 high, it tips at 20."
        in cli(f"{line} --pallets-high 2").out
    )
    assert "against hard braking: it tips at 35." in cli(line).out


def test_a_mixed_load_overhangs_only_for_more_boxes():
    options = {"weight": 9, "max_weight": 635, "mix_sides": True, "vehicle": "trailer"}
    plan = stack("272x168x372", "P1208", overhang=25, time_limit=120, **options)
    assert (plan.vehicle.boxes, plan.load_length <= 1200, plan.load_width <= 800) == (
        2310,
        True,
        True,
    )


def test_a_box_that_barely_crosses_a_seam_does_not_close_it():
    for length, has_seam in ((225, True), (224.9, True), (215, False)):
        assert stack((length, 150, 200), "EUR", pattern="2x3-2x3").seam == has_seam


def test_todays_load_is_not_excused_by_a_layout_that_overhangs(cli):
    outcome = cli("stack --box 410x310x250 --pallet EUR --current 8x5 --layout 4x2V@-20,-10")
    assert "cannot fit on the pallet" in outcome.out
    assert "This layout holds 48" in " ".join(outcome.out.split())


@pytest.mark.parametrize("change", [{"gap": 5}, {"overhang": (10, 10)}, {"pallet_height": 0}])
def test_a_planner_refuses_a_change_that_outdates_its_layouts(catalog, change):
    request = LoadRequest.parse("400x300x250", {"pallet": "EUR"})
    with pytest.raises(ValueError, match="do not hold"):
        Planner(request, Stock(request, LayerFinder(None), Budget(1))).changed(**change)
