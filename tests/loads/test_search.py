"""The order of choice: it stands, holds the most boxes, and is as steady and plain as can be."""

import re
from fractions import Fraction
from inspect import signature
from itertools import groupby, pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, design, fit, solve, stack
from pinwheel_catalog.loads.request.option_sets import DESIGN_OPTIONS
from pinwheel_catalog.loads.request.options import OPTIONS, LoadOptions
from tests import load_oracles, oracles
from tests.effort import examples, sample
from tests.load_oracles import assert_sound

EURO = 1200, 800


@pytest.mark.parametrize(("function", "names"), [(stack, OPTIONS), (design, DESIGN_OPTIONS)])
def test_the_functions_have_the_declared_options_with_their_defaults(function, names):
    parameters = signature(function).parameters
    defaults = {name: parameters[name].default for name in names if name != "pallet"}
    assert LoadOptions.parse(defaults) == LoadOptions.parse({})


@pytest.mark.parametrize(("base", "count"), [((300, 200), 16), ((207, 160), 28), ((313, 169), 17)])
def test_these_hold_a_bonded_load_of_their_best_count(base, count):
    plan = stack((*base, 200), "P1208", interlock=True)
    layers = assert_sound(plan, (*base, 200), EURO)
    assert (plan.boxes_per_layer, plan.bonded, plan.load_proven) == (count, True, True)
    assert plan.min_support >= 0.75
    assert all(map(load_oracles.has_filled_corners, layers))


def test_fewer_boxes_a_layer_can_give_more_in_all_and_a_note_says_why():
    plan = stack("14x10x8in", "GMA", max_height="72in", weight="55lb")
    assert (plan.boxes, plan.boxes_per_layer, plan.most_per_layer) == (50, 10, 13)
    assert (plan.limited_by, plan.proven, plan.load_proven) == ("weight", False, True)
    assert "weight limit, layers of 13 give only 39" in " ".join(plan.notes)


def test_a_part_layer_is_offered_and_then_is_sound():
    assert "--partial-top would add 3 boxes." in stack("348x149x200", "P1210", weight=11).notes
    plan = stack("348x149x200", "P1210", weight=11, partial_top=True)
    layers = assert_sound(plan, (348, 149, 200), (1200, 1000))
    assert (plan.boxes, plan.bonded, plan.warnings) == (113, True, ())
    assert load_oracles.is_one_group(layers[-1], reach=1)


@pytest.mark.parametrize(("base", "count"), [((207, 160), 12), ((257, 114), 12), ((200, 200), 8)])
def test_a_part_layer_is_a_block_and_not_a_heap(base, count):
    most = solve(*EURO, *base).boxes
    plan = stack(
        (*base, 200), "P1208", per_layer=most, max_boxes=5 * most + count, partial_top=True
    )
    top = assert_sound(plan, (*base, 200), EURO)[-1]
    assert len(top) == count
    for _, alike in groupby(sorted(top, key=lambda box: box[2] - box[0]), lambda it: it[2] - it[0]):
        lefts, fronts, *_ = zip(*alike, strict=True)
        assert len(set(lefts)) * len(set(fronts)) == len(lefts)


def test_interlock_is_offered_with_its_price_and_then_given():
    offer = stack("400x300x250", "P1208").bonded_alternative
    plan = stack("400x300x250", "P1208", interlock=True)
    assert (offer.boxes_per_layer, offer.loss, offer.boxes) == (7, 1, 42)
    assert (plan.boxes_per_layer, plan.boxes, plan.bonded, plan.load_proven) == (7, 42, True, False)


def test_mixed_sides_use_the_height_that_equal_layers_leave():
    limits = {"max_height": "160cm", "pallet_height": 0}
    plan = stack("60x40x24cm", "P1208", mix_sides=True, **limits)
    assert_sound(plan, (600, 400, 240), EURO)
    assert plan.boxes == 10 + 10 + 6
    assert stack("60x40x24cm", "P1208", any_side=True, **limits).boxes == 24


def test_layers_of_one_side_alternate_in_a_mixed_load():
    plan = stack("313x169x230", "P1208", mix_sides=True, max_height=1600)
    layers = assert_sound(plan, (313, 169, 230), EURO)
    heights = [layer.box_height for layer in plan.layer_plans]
    assert len(set(heights)) > 1
    joints = zip(pairwise(heights), pairwise(layers), strict=True)
    assert any(set(a) != set(b) for (low, high), (a, b) in joints if low == high)


def test_the_pinwheel_on_offer_may_stand_on_another_side():
    # Flat, a loop needs 970 mm across. On edge, 8 make a loop, and 4 layers of 390 mm fit.
    plan = stack("580x390x150", "P1208", any_side=True)
    offer = plan.alternative
    assert (plan.box_height, offer.box_height, offer.boxes) == (150, 390, 32)
    assert offer.loss == 10 - 8


def test_the_lowest_layers_stand_in_columns_and_the_rest_alternate():
    layers = assert_sound(
        stack("257x114x200", "P1210", column_layers=3), (257, 114, 200), (1200, 1000)
    )
    assert [set(a) == set(b) for a, b in pairwise(layers)] == [True] * 2 + [False] * 5


def test_pads_count_in_height_and_weight():
    pads = {"pad_every": 2, "pad_thickness": 80, "pad_weight": 3}
    plan = stack("400x300x250", "P1208", weight=10, **pads)
    assert [layer.pad_below for layer in plan.layer_plans] == [False, False, True, False, True]
    assert (plan.height, plan.weight) == (144 + 5 * 250 + 160, 406)
    assert stack("400x300x250", "P1208", weight=10, max_weight=402, per_layer=8, **pads).layers == 4


def test_tight_boxes_touch():
    (layer, *_) = assert_sound(stack("207x160x200", "P1208", tight=True), (207, 160, 200), EURO)
    assert load_oracles.is_one_group(layer, reach=Fraction(1, 100))


@pytest.mark.parametrize("deck", [EURO, (1100, 1100)])
@pytest.mark.parametrize(("ends", "sides"), [(10, 0), (0, 10), (10, 70), (-20, 10)])
def test_overhang_for_ends_and_sides_apart(deck, ends, sides):
    plan = stack("305x205x800", deck, overhang=f"{ends}x{sides}", min_support="50%")
    assert_sound(plan, (305, 205, 800), deck, (ends, sides))
    count = solve(deck[0] + 2 * ends, deck[1] + 2 * sides, 305, 205).boxes
    assert plan.boxes_per_layer == fit("305x205", deck, overhang=(ends, sides)).boxes == count
    assert solve(*deck, 305, 205, overhang=(ends, sides)).boxes == count


def test_overhang_is_not_used_where_it_gains_nothing():
    assert stack("400x300x250", "P1208", overhang=20).warnings == ()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"per_layer": 9}, "at most 8 boxes; lower --per-layer"),
        ({"max_boxes": 3}, "raise --max-boxes or add --partial-top"),
        ({"interlock": True, "column": True}, "--interlock and --column exclude"),
        ({"interlock": True, "max_layers": 1}, "only one layer.*drop --interlock"),
        ({"interlock": True, "column_layers": 4}, "without --column-layers"),
        ({"pad_thickness": 3}, "needs --pad-every"),
        ({"pattern": "1x2-1x1", "per_layer": 7}, "drop --per-layer"),
    ],
)
def test_limits_that_cannot_be_met_together_name_the_one_to_relax(options, words):
    with pytest.raises(InputError, match=words):
        stack("400x300x250", "P1208", **options)


@settings(max_examples=examples(20, 60))
@given(st.tuples(*[st.integers(170, 600)] * 3), st.integers(1, 80), st.booleans())
def test_never_fewer_boxes_than_the_fullest_layer_repeated(box, weight, partial_top):
    per_layer = solve(*EURO, *box[:2], time_limit=120).boxes
    by_weight = 1500 // weight if partial_top else 1500 // weight // per_layer * per_layer
    least = min(1656 // box[2] * per_layer, by_weight)
    if least:
        plan = stack(box, "P1208", weight=weight, partial_top=partial_top, time_limit=120)
        assert plan.boxes >= least


ANY_OPTIONS = st.fixed_dictionaries(
    {"weight": st.integers(1, 50), "pad_every": st.integers(1, 9)},
    optional={
        **dict.fromkeys(
            ("interlock", "partial_top", "any_side", "mix_sides", "tight"), st.booleans()
        ),
        "overhang": st.tuples(st.integers(-20, 40), st.integers(-20, 40)),
        "gap": st.integers(0, 7),
        "max_layers": st.integers(2, 6),
        "max_boxes": st.integers(5, 80),
        "per_layer": st.integers(1, 8),
        "column_layers": st.integers(1, 3),
        "pad_thickness": st.integers(0, 20),
        "pad_weight": st.integers(0, 9),
        "max_top_load": st.integers(0, 200),
        "min_support": st.sampled_from([0.6, 0.9, 1.0]),
        "pallets_high": st.integers(1, 2),
    },
)


@settings(max_examples=examples(40, 120))
@given(st.tuples(*[st.integers(190, 600)] * 3), st.sampled_from([EURO, (1100, 1100)]), ANY_OPTIONS)
def test_every_load_is_within_its_limits_and_as_reported(box, deck, options):
    try:
        plan = stack(box, deck, max_weight=900, time_limit=120, **options)
    except InputError as error:
        message = str(error)
        assert re.search(r"(raise|lower|drop) --[a-z]", message), message
        return
    room = {name: options[name] for name in ("overhang", "gap", "pad_thickness") if name in options}
    layers = assert_sound(plan, box, deck, **room)
    pads = [options.get("pad_weight", 0) * layer.pad_below for layer in plan.layer_plans]
    assert plan.weight == plan.boxes * options["weight"] + sum(pads) <= 900
    assert plan.min_support >= options.get("min_support", 0.75)
    assert plan.layers <= options.get("max_layers", 99)
    assert plan.boxes <= options.get("max_boxes", 999)
    assert plan.bonded or not options.get("interlock")
    on_top = (options.get("pallets_high", 1) - 1) * plan.weight
    worst = max(map(max, load_oracles.carried(layers, options["weight"], on_top, pads)))
    assert plan.top_load == pytest.approx(worst)
    assert worst <= options.get("max_top_load", 9999)
    full = layers[:-1] if options.get("partial_top") else layers
    assert all(len(layer) == options.get("per_layer", len(layer)) for layer in full)
    assert all(set(layer) == set(full[0]) for layer in full[: options.get("column_layers", 1)])
    assert not plan.corners_filled or all(map(load_oracles.has_filled_corners, full))
    for layer in full:
        left, bottom, right, top = oracles.extent(layer)
        assert (left + right, bottom + top) == deck


def test_a_plan_does_not_depend_on_the_time_limit_or_on_earlier_plans():
    first = stack("233x151x200", "P1208", time_limit=5)
    stack("234x151x200", "P1208", interlock=True)
    assert stack("233x151x200", "P1208", time_limit=500) == first


@pytest.mark.parametrize(
    "options", sample([{"max_boxes": 1000, "partial_top": True}, {}, {"max_boxes": 1500}], 3)
)
def test_layers_of_hundreds_of_boxes(options):
    plan = stack("71x33x400", "P1208", time_limit=0, **options)
    layers = [
        [(b.x, b.y, b.x + b.dx, b.y + b.dy) for b in each] for each in load_oracles.layers_of(plan)
    ]
    assert plan.boxes == min(4 * plan.most_per_layer, options.get("max_boxes", 9999))
    assert not any(map(oracles.overlap, layers[-2:]))
    assert float(oracles.rests_on(layers[-1], layers[-2])[1]) >= plan.min_support - 1e-9 >= 0.749


def test_more_support_alone_takes_no_box_out_of_a_layer():
    assert stack("549x306x250", "P1208", max_boxes=14, partial_top=True).boxes_per_layer == 4
