"""Upper bounds on the box count. Only these make a layout "optimal"."""

from functools import lru_cache
from itertools import pairwise
from math import gcd

from pinwheel_catalog.solver.problem import PackingProblem, Point, longest

_SMALL_WIDTHS = range(1, 25)


def barnes_area(problem: PackingProblem) -> int:
    """Return the area left after the waste that bars of length a, or of length b, must leave."""
    length, width, a, b = problem
    waste = 0
    for bar in (a, b):
        r, s = length % bar, width % bar
        waste = max(waste, min(r * s, (bar - r) * (bar - s)))
    return length * width - waste


def barnes(problem: PackingProblem) -> int:
    """Return Barnes' waste bound, with each side first cut to what boxes can fill of it."""
    return barnes_area(problem.restated(problem.a, problem.b)) // (problem.a * problem.b)


def _edges(corners: list[Point]) -> list[tuple[int, int, int]]:
    """Return the edges of a convex hull, each as the (p, q, r) of the inequality p·u + q·v ≤ r."""
    edges = [(1, 0, corners[-1][0]), (0, 1, corners[0][1])]
    for (u0, v0), (u1, v1) in pairwise(corners):
        edges.append((v0 - v1, u1 - u0, (v0 - v1) * u0 + (u1 - u0) * v0))
    return edges


def isermann(problem: PackingProblem, at_most: int) -> int:
    """Return Isermann's strip bound, for whole numbers of H- and V-boxes.

    Every line across the pallet meets one partition. So an edge of one side's hull, times an
    edge of the other's, bounds a weighted sum of H and V.
    """
    along, across = map(_edges, problem.hulls)
    limits = [(p * q2, q * p2, r * r2) for p, q, r in along for p2, q2, r2 in across]

    def admits(count: int) -> bool:
        fewest, most = 0, count
        for per_h, per_v, available in limits:
            spare = available - count * per_v
            if per_h > per_v:
                most = min(most, spare // (per_h - per_v))
            elif per_h < per_v:
                fewest = max(fewest, -(spare // (per_v - per_h)))
            elif spare < 0:
                return False
        return fewest <= most

    while not admits(at_most):
        at_most -= 1
    return at_most


@lru_cache(maxsize=1)
def small_boxes(problem: PackingProblem) -> list[PackingProblem]:
    """Restate the problem for small boxes of nearly its ratio.

    Each version holds at least as many.
    """
    along, across = problem.hulls
    return [
        PackingProblem(longest(along, a, b), longest(across, a, b), a, b)
        for b in _SMALL_WIDTHS
        for nearest in [b * problem.a // problem.b]
        for a in range(max(b, nearest - 1), nearest + 3)
        if gcd(a, b) == 1
    ]


def quick_bound(problem: PackingProblem) -> int:
    """Return the lower of Barnes' bound and Isermann's."""
    return isermann(problem, barnes(problem))


def small_box_bound(problem: PackingProblem) -> int:
    """Return the least of Barnes' bounds for the small boxes.

    It takes ten times as long as the others.
    """
    return min(barnes_area(small) // (small.a * small.b) for small in small_boxes(problem))
