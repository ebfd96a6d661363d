"""The default is the load with the best score, also against measuring everything."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, stack
from pinwheel_catalog.inputs.pallets import parse_pallet
from pinwheel_catalog.layers.deck import UsableDeck
from pinwheel_catalog.layers.overhang import safe_room
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.search.score import Traits, score
from tests import load_oracles
from tests.effort import examples
from tests.loads.test_pool import pool_of


@pytest.mark.parametrize(
    ("traits", "factor"),
    [
        ({}, 1),
        ({"is_bonded": True}, 1.05),
        ({"alternates": True}, 0.8),
        ({"has_filled_corners": False, "has_fewer_per_layer": True}, 0.64),
        ({"blocks": 4}, 1),
        ({"blocks": 6}, 1 / 1.1025),
    ],
)
def test_the_score_has_the_published_factors(traits, factor):
    assert score(0.3, Traits(48, **{"is_bonded": False} | traits)) == pytest.approx(0.3 * factor)


@settings(max_examples=examples(4, 25))
@given(st.tuples(st.integers(280, 600), st.integers(200, 280), st.integers(250, 420)))
def test_no_pair_of_the_pool_scores_more_than_the_default(box):
    request, pool = pool_of(box)
    plan = stack(box, "P1208", time_limit=120)
    best = load_oracles.score(plan, pool.count)
    for pair in map(pool.pair, range(len(pool.pairs.odds))):
        for each in (pair, pair.in_columns()):
            load = Load(request, each.stacked(plan.layers))
            drawbacks = load.alternates + (not load.has_filled_corners)
            gain = 1.05 ** (load.is_bonded - max(0, load.blocks - 4)) / 1.25**drawbacks
            gain *= min(1, load.flat_sides / 0.9)
            assert not load.stands or load.tilt.force * gain <= best + 1e-9


def test_a_carton_of_paper_gets_a_plain_load():
    plan = stack("305x220x270", "P1208", weight=12.5, max_height=1500)
    assert plan.blocks <= 5
    assert plan.arrangement != "paired"


def test_an_empty_corner_does_not_win_by_a_tenth_of_a_degree():
    plan = stack("332x246x521", "P1208")
    assert plan.corners_filled


FILLING = {"weight": 24.3, "vehicle": "53ft", "fill_vehicle": True, "pallets_high": 2}


@pytest.mark.parametrize(
    ("box", "options"), [("372x143x164", {"weight": 6.8, "overhang": 20}), ("556x362x311", FILLING)]
)
def test_mixed_sides_do_not_contradict_themselves(box, options):
    options = options | {"mix_sides": True, "time_limit": 120}
    default = stack(box, "GMA", **options)
    assert stack(box, "GMA", min_tilt=default.tilt_angle, **options).boxes == default.boxes
    steadier = stack(box, "GMA", min_tilt=default.tilt_angle + 0.1, **options)
    overhangs = [any("overhang the deck" in it for it in p.warnings) for p in (default, steadier)]
    costs = steadier.boxes < default.boxes, steadier.blocks > default.blocks
    assert any(costs) or overhangs == [False, True]
    assert default.tilt_angle >= stack(box, "GMA", **options | {"overhang": 0}).tilt_angle > 13


def test_a_steady_mixed_load_is_found_however_many_blocks_it_has():
    options = {"weight": 6.8, "overhang": 20, "mix_sides": True, "time_limit": 120}
    assert stack("372x143x164", "GMA", min_tilt=23.1, **options).boxes == 186


def test_the_deck_carries_the_bottom_layer():
    plan = stack("150x100x100", "P1208", overhang=100, min_support="100%")
    assert (plan.boxes_per_layer, plan.min_support) == (64, 1)
    assert any("Using all of it would give 93" in note for note in plan.notes)


@settings(max_examples=examples(8, 40))
@given(
    st.tuples(st.integers(60, 700), st.integers(60, 400)),
    st.tuples(st.integers(0, 150), st.integers(0, 150)),
    st.sampled_from([0.3, 0.75, 0.9]),
)
def test_an_overhang_is_used_only_as_far_as_it_is_carried(base, overhang, share):
    plan = stack((*base, 300), "P1208", overhang=overhang, min_support=share, max_layers=1)
    load_oracles.assert_sound(plan, (*base, 300), (1200, 800), overhang)
    assert plan.min_support >= share


def test_a_box_that_the_deck_cannot_carry_is_refused_with_a_cure_that_works():
    with pytest.raises(InputError, match="--min-support 70%"):
        stack("1700x700x200", "P1208", overhang=250)
    assert stack("1700x700x200", "P1208", overhang=250, min_support="70%").boxes == 8


def test_a_lower_load_is_topped_up_with_the_most_boxes_that_meet_the_tilt():
    options = {"weight": 1, "per_layer": 8, "column": True, "partial_top": True, "min_tilt": 14.5}
    # Columns of four layers stand 16.7°, and of five 13.5° if they stand at an edge.
    plans = {
        boxes: stack("400x300x250", "P1208", max_boxes=boxes, **options | {"min_tilt": None})
        for boxes in range(32, 41)
    }
    most = max(boxes for boxes, plan in plans.items() if plan.tilt_angle >= 14.5)
    assert stack("400x300x250", "P1208", max_boxes=47, **options).boxes == most


@pytest.mark.parametrize(("most", "allowed"), [(17, None), (20, None), (23, None), (21, 22)])
def test_the_largest_part_layer_that_meets_the_request_is_found(monkeypatch, most, allowed):
    def too_many(load):
        return ["boxes"] if load.boxes > most else []

    monkeypatch.setattr("pinwheel_catalog.loads.search.stream.shortfalls", too_many)
    plan = stack("400x300x250", "P1208", per_layer=8, partial_top=True, max_boxes=allowed)
    assert plan.boxes == most


def test_the_safe_overhang_leaves_a_corner_box_its_support():
    """With 14 mm off both edges, 136 × 86 mm are carried, which is 78%. With 17 mm it is 73.6%."""
    deck = UsableDeck(parse_pallet("P1208"), (Fraction(100), Fraction(100)))
    ends, sides = safe_room(deck.space((Fraction(150), Fraction(100))), Fraction(3, 4)).overhang
    assert ends == sides >= 14
    assert (150 - ends) * (100 - sides) >= 150 * 100 * 3 / 4
