"""Pallet-loading instances, and their least equivalent ones (after Dowsland, 1984).

Only the *partitions* of the sides matter: the pairs (u, v) with u·a + v·b within a side. Instances
with the same partitions have the same layouts, so the solver works on the smallest of them.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from pinwheel_catalog.geometry.layout import Layout

Point: TypeAlias = tuple[int, int]


class PackingProblem(NamedTuple):
    length: int
    width: int
    a: int
    b: int

    @property
    def box(self) -> tuple[int, int]:
        return self.a, self.b

    @property
    def sides(self) -> tuple[int, int]:
        return self.length, self.width

    @property
    def hulls(self) -> tuple[list[Point], list[Point]]:
        return hull(self.length, self.a, self.b), hull(self.width, self.a, self.b)

    def restated(self, a: int, b: int) -> PackingProblem:
        """Return the least pallet for an a × b box that admits every partition of this one."""
        along, across = self.hulls
        return PackingProblem(longest(along, a, b), longest(across, a, b), a, b)


def partitions(side: int, a: int, b: int) -> list[Point]:
    return [(u, (side - u * a) // b) for u in range(side // a + 1)]


def longest(points: Iterable[Point], a: int, b: int) -> int:
    return max([u * a + v * b for u, v in points])


def _convex_chain(points: list[Point], turn: int) -> list[Point]:
    chain: list[Point] = []
    for u, v in points:
        while len(chain) > 1:
            (u0, v0), (u1, v1) = chain[-2:]
            if turn * ((u1 - u0) * (v - v0) - (v1 - v0) * (u - u0)) > 0:
                break
            chain.pop()
        chain.append((u, v))
    return chain


@lru_cache(maxsize=64)
def hull(side: int, a: int, b: int) -> list[Point]:
    """Return the corners of the partitions' convex hull, by ascending u."""
    return _convex_chain(partitions(side, a, b), -1)


@lru_cache(maxsize=16)
def least_equivalent(problem: PackingProblem) -> PackingProblem:
    """Return the smallest problem that has the same layouts.

    It walks down the Stern–Brocot tree towards a/b, to the first box with the same partitions.
    """
    length, width, a, b = problem
    too_long = [
        _convex_chain([(u, v + 1) for u, v in partitions(side, a, b)] + [(side // a + 1, 0)], 1)
        for side in (length, width)
    ]
    below, above = (0, 1), (1, 0)
    while True:
        box = below[0] + above[0], below[1] + above[1]
        candidate = problem.restated(*box)
        if all(
            u * box[0] + v * box[1] > side
            for side, points in zip(candidate.sides, too_long, strict=True)
            for u, v in points
        ):
            return candidate
        below, above = (box, above) if box[0] * b < a * box[1] else (below, box)


def rescaled(layout: Layout, a: int, b: int) -> Layout:
    """Return the layout for the a × b box of an equivalent instance."""
    places = {place for block in layout.blocks for place in (block.x, block.y)}
    moved = {place: longest(partitions(place, layout.a, layout.b), a, b) for place in places}
    return Layout(a, b, (block.at(moved[block.x], moved[block.y]) for block in layout.blocks))
