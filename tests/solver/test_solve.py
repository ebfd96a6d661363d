from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import solve
from pinwheel_catalog.geometry.layout import verify
from pinwheel_catalog.solver import bounds
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.five_block import FiveBlock
from pinwheel_catalog.solver.l_approach import LApproach
from pinwheel_catalog.solver.piece_bounds import rectangle_bounds, tightest_boxes
from pinwheel_catalog.solver.problem import PackingProblem, least_equivalent, partitions
from pinwheel_catalog.solver.search import best_layout
from tests import oracles
from tests.effort import examples

PATIENT = 120
"""Seconds. A slow machine must not fail a test of counts."""


@st.composite
def instances(draw, longest_box=30, most_boxes_across=8):
    b = draw(st.integers(1, longest_box))
    a = draw(st.integers(b, min(longest_box, 4 * b)))
    width = draw(st.integers(b, max(a, most_boxes_across * b)))
    return PackingProblem(
        draw(st.integers(max(a, width), max(a, most_boxes_across * b))), width, a, b
    )


@pytest.mark.parametrize(
    ("a", "b"), [(2, 1), (3, 1), (3, 2), (4, 3), (5, 2), (5, 3), (5, 4), (7, 3)]
)
def test_counts_and_bounds_against_exhaustive_search(a, b):
    longest = {1: 7, 2: 10}.get(b, 12) - examples(2, 0)
    for length in range(a, longest + 3):
        for width in range(b, min(length, longest) + 1):
            optimum = oracles.most_boxes(width, length, a, b)
            layer = solve(length, width, a, b, PATIENT)
            assert layer.boxes == optimum <= layer.upper_bound, (length, width)
            oracles.assert_valid(layer.placements, optimum, (a, b), (length, width))


@pytest.mark.parametrize(
    ("instance", "count"),
    [
        ((14, 10, 3, 2), 23),
        ((57, 44, 12, 5), 41),
        ((124, 81, 21, 10), 47),
        ((220, 210, 120, 80), 4),
        ((120, 114, 24, 18), 31),
        (("48in", "40in", "16in", "12in"), 10),
        ((1200, 1000, 413, 313), 8),
        ((1200, 800, 270, 165), 20),
        ((1200, 800, 121, 103), 75),
        ((300, 200, 21, 19), 149),
    ],
)
def test_published_counts(instance, count):
    assert solve(*instance, time_limit=PATIENT).boxes == count


@pytest.mark.parametrize(("instance", "straight"), [((57, 44, 12, 5), 39), ((124, 81, 21, 10), 45)])
def test_prime_counts_that_guillotine_cuts_miss_are_pinwheels(instance, straight):
    search = FiveBlock(PackingProblem(*instance), Budget(PATIENT))
    search.cut_straight(enough=99)
    assert search.best == straight
    assert solve(*instance).category in ("asymmetric-block", "asymmetric-nested", "incomplete")


def test_five_block_search_that_finds_nothing_better_proves_nothing():
    found = best_layout(PackingProblem(43, 26, 7, 3), Budget(PATIENT), l_share=0)
    assert (found.layout.count, found.upper_bound) == (52, 53)


@pytest.mark.parametrize(
    ("instance", "count", "limit"),
    [
        ((43, 26, 7, 3), 53, {}),
        ((49, 28, 8, 3), 57, {}),
        ((26, 43, 3, 7), 53, {}),
        ((74, 46, 7, 5), 97, {"time_limit": PATIENT}),
        ((77, 71, 13, 8), 52, {"time_limit": PATIENT}),
        ((61, 38, 6, 5), 77, {"time_limit": PATIENT}),
    ],
)
def test_l_shaped_cuts_find_one_box_more(instance, count, limit):
    layer = solve(*instance, **limit)
    assert (layer.boxes, layer.proven, layer.cut_short) == (count, True, False)
    assert layer.category in ("asymmetric-nested", "incomplete")
    oracles.assert_valid(layer.placements, count, instance[2:], instance[:2])


@settings(max_examples=examples(60, 150))
@given(instances(longest_box=12))
def test_l_divisions_alone_rebuild_what_five_block_search_finds(instance):
    """Seeded with bare grids, every box must come through the divisions and their geometry."""
    least, budget = least_equivalent(instance), Budget(PATIENT)
    count = best_layout(least, budget, l_share=0).layout.count
    grids, boxes = FiveBlock(least, budget), tightest_boxes(least, 4)
    layout = LApproach(grids, rectangle_bounds(grids.x, grids.y, boxes), boxes, budget).reach(count)
    assert layout.count >= count
    assert not oracles.overlap(verify(layout, *least[:2], layout.count).boxes())


def test_a_gap_that_stays_is_not_called_optimal():
    layer = solve(67, 44, 6, 5, PATIENT)
    assert (layer.boxes, layer.upper_bound, layer.proven, layer.cut_short) == (97, 98, False, False)


def test_each_bound_proves_a_case_that_the_last_cannot():
    assert bounds.barnes(PackingProblem(6, 6, 4, 1)) == oracles.most_boxes(6, 6, 4, 1) < 6 * 6 // 4
    strips = PackingProblem(8, 8, 5, 2)
    assert bounds.isermann(strips, 99) == oracles.most_boxes(*strips) < bounds.barnes(strips)
    small = PackingProblem(12, 11, 7, 2)
    first_two = bounds.quick_bound(small)
    assert bounds.small_box_bound(small) == oracles.most_boxes(11, 12, 7, 2) < first_two


@given(instances(longest_box=400, most_boxes_across=12))
def test_the_least_equivalent_instance_has_the_same_partitions(instance):
    least = least_equivalent(instance)
    assert least.a <= instance.a
    for side in (0, 1):
        assert partitions(least[side], *least[2:]) == partitions(instance[side], *instance[2:])


@given(instances(longest_box=400), st.sampled_from([1, Fraction(1, 8), Fraction("25.4")]))
def test_any_layer_is_valid_and_no_worse_than_two_blocks(instance, scale):
    sizes = [side * scale for side in instance]
    layer = solve(*sizes, time_limit=PATIENT)
    assert oracles.best_two_block(*instance) <= layer.boxes <= layer.upper_bound
    assert layer.proven == (layer.boxes == layer.upper_bound)
    oracles.assert_valid(layer.placements, layer.boxes, sizes[2:], sizes[:2])
    whole = [
        [int(16 * edge / scale) for edge in box] for box in oracles.rectangles(layer.placements)
    ]
    assert layer.rigid != oracles.can_slide(whole)


def test_with_no_time_the_best_two_blocks_come_back_and_say_so():
    layer = solve(43, 26, 7, 3, time_limit=0)
    assert layer.boxes == oracles.best_two_block(43, 26, 7, 3)
    assert (layer.upper_bound, layer.proven, layer.cut_short) == (53, False, True)


def test_ctrl_c_during_l_cuts_returns_the_five_block_layout(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(LApproach, "reach", interrupt)
    layer = solve(43, 26, 7, 3, PATIENT)
    assert (layer.boxes, layer.proven, layer.cut_short) == (52, False, True)


def test_l_cuts_do_not_run_once_the_bound_is_met(monkeypatch):
    monkeypatch.delattr(LApproach, "reach")
    assert solve(57, 44, 12, 5).proven


@pytest.mark.parametrize("box", [(1210, 803), (1001, 999), (1200, 800), (3701, 2309), (79900, 13)])
def test_tiny_and_awkward_boxes_never_get_fewer_than_two_blocks(box):
    layer = solve(1200, 800, *(Fraction(side, 100) for side in box), time_limit=0.3)
    assert oracles.best_two_block(120_000, 80_000, *box) <= layer.boxes == len(layer.placements)
