from contextlib import closing
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog.solver.asymmetric import BestAsymmetric
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.problem import PackingProblem
from pinwheel_catalog.solver.symmetric import BestPatterns
from pinwheel_catalog.store.database import Database
from pinwheel_catalog.store.queries import find_fitting
from tests import oracles
from tests.effort import examples


def count_of(patterns):
    return patterns[0].boxes if patterns else None


@pytest.fixture(scope="module")
def database():
    with closing(Database()) as opened:
        yield opened


@settings(max_examples=examples(80, 200))
@given(st.integers(12, 60), st.integers(11, 30), st.integers(80, 120))
def test_the_direct_search_agrees_with_the_catalog(database, one, other, width):
    instance = PackingProblem(120, width, max(one, other), min(one, other))
    at_most = 120 * width // (one * other)
    if at_most <= 76:
        direct, stored = BestPatterns(instance), BestPatterns(instance)
        direct.search(at_most, Budget(120))
        stored.offer_descending(find_fitting(database, instance.a, instance.b, 120, width))
        assert count_of(direct.of_any_kind) == count_of(stored.of_any_kind)
        assert count_of(direct.rigid) == count_of(stored.rigid)


def test_the_direct_search_finds_embedded_patterns():
    best = BestPatterns(PackingProblem(23, 22, 4, 3))
    best.search(42, Budget(120))
    assert "2x2-1x3@2x5-4x1" in [pattern.notation for pattern in best.rigid]


def brute_force(length, width, a, b, max_jag):
    """Every four leaves, placed and judged box by box: (most boxes, most of a rigid one)."""

    def edge_pairs(side):
        edges = [(u, v, u * a + v * b) for u in range(1, side) for v in range(1, side)]
        edges = [edge for edge in edges if edge[2] <= side]
        return [
            (u1, v1, u2, v2, max(one, other))
            for (u1, v1, one), (u2, v2, other) in product(edges, edges)
            if abs(one - other) <= max_jag * max(one, other)
        ]

    def leaf(x, y, columns, rows, dx, dy):
        corners = product(range(x, x + columns * dx, dx), range(y, y + rows * dy, dy))
        return [(left, bottom, left + dx, bottom + dy) for left, bottom in corners]

    counts, rigid = [], []
    for (n1, q1, n2, q2, x), (p1, m2, p2, m1, y) in product(edge_pairs(length), edge_pairs(width)):
        boxes = leaf(0, 0, n1, m1, a, b) + leaf(x - q1 * b, 0, q1, p1, b, a)
        boxes += leaf(x - n2 * a, y - m2 * b, n2, m2, a, b) + leaf(0, y - p2 * a, q2, p2, b, a)
        if oracles.has_straight_cut(boxes) or oracles.overlap(boxes):
            continue
        holes = (x - (q1 + q2) * b, y - (m1 + m2) * b), (x - (n1 + n2) * a, y - (p1 + p2) * a)
        hole = max(holes, key=min)
        is_in_catalog = (m1, n1, p1, q1) == (m2, n2, p2, q2) and hole[0] * hole[1] <= a * b
        if not is_in_catalog and not (min(hole) >= b and max(hole) >= a):
            counts.append(len(boxes))
            rigid += [len(boxes)] * (not oracles.can_slide(boxes))
    return max(counts, default=None), max(rigid, default=None)


@settings(max_examples=examples(30, 80))
@given(
    st.sampled_from(
        [(3, 2), (4, 3), (5, 2), (5, 3), (7, 3), (7, 4), (9, 4), (11, 7), (13, 5), (4, 2)]
    ),
    st.integers(35, 75),
    st.integers(30, 60),
    st.sampled_from([0, 3, 10]),
)
def test_the_asymmetric_search_agrees_with_brute_force(box, long, short, percent):
    length, width = (side * box[1] // 10 for side in sorted((long, short), reverse=True))
    best = BestAsymmetric(PackingProblem(length, width, *box))
    best.search(Fraction(percent, 100), length * width // (box[0] * box[1]), Budget(120))
    expected = brute_force(length, width, *box, Fraction(percent, 100))
    assert (count_of(best.of_any_kind), count_of(best.rigid)) == expected


def test_a_rigid_asymmetric_pinwheel_is_found():
    best = BestAsymmetric(PackingProblem(22, 16, 5, 3))
    best.search(Fraction(3, 100), 23, Budget(120))
    expected = brute_force(22, 16, 5, 3, Fraction(3, 100))
    assert (count_of(best.of_any_kind), count_of(best.rigid)) == expected
    assert expected[0]
