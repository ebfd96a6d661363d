from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, stack
from pinwheel_catalog.loads.limits.strength import fewest_column_layers
from pinwheel_catalog.loads.request.load_request import LoadRequest
from tests import load_oracles
from tests.effort import examples

G = 9.80665


def test_mckees_check_value():
    plan = stack("16x12x10in", "GMA", weight="1lb", ect=32, caliper="0.16in")
    assert plan.strength.box_strength / 4.4482216 == pytest.approx(536.89, abs=0.005)
    metric = stack("16x12x10in", "GMA", weight="1lb", ect="5.604kN/m", caliper="0.16in")
    assert metric.strength.box_strength == pytest.approx(2388, abs=0.5)


@pytest.mark.parametrize(
    ("options", "factor"),
    [
        ({}, 0.6 * 0.5),
        ({"column": True}, 0.6 * 0.96),
        ({"humidity": "75%", "storage_days": 0}, 0.74 * 0.5),
        ({"humidity": "20%", "storage_days": 999}, 0.5 * 0.5),
        ({"storage_days": 60, "column": True}, 0.575 * 0.96),
        *(
            ({"humidity": f"{percent}%"}, factor * 0.6 * 0.5)
            for percent, factor in {60: 0.9, 70: 0.8, 80: 0.68, 90: 0.48, 100: 0.15}.items()
        ),
        ({"safety_factor": 4}, 0.25),
    ],
)
def test_the_factors_multiply(options, factor):
    strength = stack("257x114x200", "P1210", weight=1, box_strength="2.5kN", **options).strength
    assert (strength.factor, strength.allowed_load) == pytest.approx((factor, 2500 * factor / G))


@pytest.mark.parametrize(("most", "layers"), [(60, 6), ("59.99", 5), (0, 1)])
def test_a_top_load_that_is_just_met_is_allowed(most, layers):
    plan = stack("400x300x250", "P1208", weight=12, max_top_load=most)
    assert (plan.layers, plan.top_load) == (layers, 12 * (layers - 1))
    assert plan.limited_by == ("height" if layers == 6 else "strength")


def test_columns_at_the_bottom_carry_what_interlock_cannot_and_the_trade_is_shown():
    options = {"weight": 8, "box_strength": 1000, "time_limit": 120}
    plan, bonded = (
        stack("348x149x200", "P1210", interlock=each, **options) for each in (False, True)
    )
    layers = load_oracles.assert_sound(plan, (348, 149, 200), (1200, 1000))
    is_aligned = [set(a) == set(b) for a, b in pairwise(layers)]
    assert is_aligned == sorted(is_aligned, reverse=True)
    assert (is_aligned[0], is_aligned[-1]) == (True, False)
    assert plan.boxes > bonded.boxes
    assert "stand in columns, for strength: interlocked throughout" in " ".join(plan.notes)


@settings(max_examples=examples(12, 30))
@given(
    st.tuples(*[st.integers(200, 500)] * 3),
    st.integers(2, 25),
    st.integers(900, 4000),
    st.sampled_from([0, 30]),
    st.integers(1, 2),
)
def test_no_box_carries_more_than_it_is_allowed(box, weight, newtons, overhang, high):
    plan = stack(
        box, "P1208", weight=weight, box_strength=newtons, overhang=overhang, pallets_high=high
    )
    layers = load_oracles.assert_sound(plan, box, (1200, 800), (overhang, overhang))
    loads = load_oracles.carried(layers, weight, (high - 1) * plan.gross_weight)
    margins = []
    for layer, above, on_each in zip(layers, [*layers[1:], layers[-1]], loads, strict=True):
        for (left, bottom, right, top), load in zip(layer, on_each, strict=True):
            factor = 0.6 * (0.96 if set(above) == set(layer) else 0.5)
            factor *= 0.7 if min(left, bottom, 1200 - right, 800 - top) < 0 else 1
            margins += [newtons * factor / G / load] if load else []
    assert min(margins, default=1) >= 1
    assert plan.strength.margin == (pytest.approx(min(margins)) if margins else None)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"box_strength": 2500}, "needs the box's weight"),
        ({"weight": 5, "box_strength": 2500, "ect": 32, "flute": "C"}, "two sources"),
        ({"weight": 5, "max_top_load": 20, "box_strength": 2500}, "two sources"),
        ({"weight": 5, "ect": 32}, "--flute C"),
        ({"weight": 5, "box_strength": "2500mm"}, "2500N"),
        ({"weight": 50, "max_top_load": 1, "pallets_high": 2}, "lower --pallets-high"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(InputError, match=words):
        stack("400x300x250", "P1208", **options)


@pytest.mark.parametrize(
    ("box", "options", "words"),
    [
        ("400x300x150", {"ect": 32, "flute": "B"}, "a seventh of its perimeter"),
        ("400x300x900", {"box_strength": 3000, "any_side": True}, "kept upright"),
        ("400x300x250", {"humidity": "90%"}, "--humidity had no effect"),
    ],
)
def test_warnings(box, options, words):
    (warning,) = stack(box, "P1208", weight=5, **options).warnings
    assert words in warning


def test_the_table_gives_each_factor_and_its_source(cli):
    text = " ".join(
        cli(
            "stack --box 16x12x10in --pallet GMA --weight 9lb --ect 32 --flute C --details"
        ).out.split()
    )
    assert "1 (50% humidity) × 0.6 (30 days) × 0.5 (interlock) = 0.3" in text
    assert all(words in text for words in ("an estimate, not a rating", "McKee", "Fibre Box"))


@pytest.mark.parametrize(("boxes", "column_layers"), [(48, 1), (51, 1), (52, 2), (72, 2), (76, 3)])
def test_a_part_layer_counts_towards_the_layers_that_must_stand_in_columns(boxes, column_layers):
    """With 24 boxes of 8 kg per layer, 27 boxes put a mean of just 9 kg on each box below."""
    request = LoadRequest.parse("235x200x120", {"pallet": "P1210", "weight": 8, "max_top_load": 9})
    assert fewest_column_layers(request, boxes, 24) == column_layers
