"""An upper bound from the linear relaxation of set packing on raster points.

Give each point of a grid a weight. Boxes that do not overlap cover different points, so no more of
them fit than the total weight over the least that any box covers. The relaxation's dual proposes
the weights in doubles; the bound itself is worked out from their roundings, in whole numbers.
"""

from __future__ import annotations

from functools import cached_property
from math import prod
from threading import Lock
from typing import Any, NamedTuple

import numpy as np

from pinwheel_catalog import limits
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.interior_point import Covering, Doubles, least_weights
from pinwheel_catalog.solver.problem import PackingProblem, partitions
from pinwheel_catalog.solver.raster import Ints

_MOST_POINTS = 12_000
_QUICK_POINTS = 3_000
_POINTS_IN_A_SECOND = 4_000
_WHOLE = 1 << 30


class Covers(NamedTuple):
    """For each place of a box along a side: the first point that it covers, and the next after."""

    first: Ints
    after: Ints


def _side(side: int, a: int, b: int) -> tuple[int, Covers, Covers]:
    """The number of points; then the places of a box's length, and of its width.

    Any layout can be pushed to the far edge, and each box then back to the last sum of sides
    within its place. So those places are enough (Scheithauer and Terno, 1996).
    """
    sums = [u * a + np.arange(v + 1) * b for u, v in partitions(side, a, b)[:b]]
    normal = np.unique(np.concatenate(sums))
    starts = [
        np.unique(
            normal[
                np.searchsorted(normal, side - size - normal[normal <= side - size], "right") - 1
            ]
        )
        for size in (a, b)
    ]
    # Only the last start before each end matters: earlier ones are covered by fewer boxes.
    every = np.union1d(*starts)
    ends = np.concatenate([starts[0] + a, starts[1] + b])
    points = np.unique(every[np.searchsorted(every, ends) - 1])
    long, short = (
        Covers(np.searchsorted(points, places), np.searchsorted(points, places + size))
        for places, size in zip(starts, (a, b), strict=True)
    )
    return len(points), long, short


class Relaxation:
    def __init__(self, problem: PackingProblem) -> None:
        columns, long_x, short_x = _side(problem.length, *problem.box)
        rows, long_y, short_y = _side(problem.width, *problem.box)
        self.shape = columns, rows
        self._ways = (long_x, short_y), (short_x, long_y)

    @classmethod
    def of(cls, problem: PackingProblem, budget: Budget) -> Relaxation | None:
        """None if it would hardly end in time. The work grows with the cube of the points."""
        relaxation = cls(problem)
        points = prod(relaxation.shape)
        is_within_reach = (
            points <= _MOST_POINTS and (points / _POINTS_IN_A_SECOND) ** 3 <= budget.seconds
        )
        return relaxation if is_within_reach else None

    @property
    def is_quick(self) -> bool:
        """Whether it is likely to take less time than the search that it may spare."""
        return prod(self.shape) <= _QUICK_POINTS

    def bound(self, budget: Budget, known: int = limits.LAYER_BOXES) -> int | None:
        """No effort is spent on one that cannot be under the `known` bound."""
        weights = self._proposed_weights(budget, known)
        if not np.isfinite(weights).all() or weights.max() <= 0:
            return None
        return self.bound_from(
            np.rint(np.maximum(weights, 0) / weights.max() * _WHOLE).astype(np.int64)
        )

    def bound_from(self, weights: Ints) -> int | None:
        """True for any weights of 0 or more, whatever proposed them."""
        within = np.pad(weights.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
        left, right, bottom, top = self._boxes()
        covered = (
            within[right, top] - within[left, top] - within[right, bottom] + within[left, bottom]
        )
        return int(within[-1, -1]) // int(covered.min()) if covered.min() > 0 else None

    def _boxes(self) -> Ints:
        """For every place of a box: its first and after-last point along x, then along y."""
        places = [
            [np.repeat(each, len(y.first)) for each in x]
            + [np.tile(each, len(x.first)) for each in y]
            for x, y in self._ways
        ]
        return np.concatenate(places, axis=1)

    def _proposed_weights(self, budget: Budget, known: int) -> Doubles:
        """The places mirror each other, so mirrored points share a weight: a quarter remains."""
        x, y = (np.minimum(at := np.arange(points), points - 1 - at) for points in self.shape)
        along = [_folded(covers, x) for covers, _ in self._ways]
        across = [_folded(covers, y) for _, covers in self._ways]
        way_x, way_y = (np.repeat([0, 1], list(map(len, each))) for each in (along, across))
        covering = Covering(np.vstack(along), np.vstack(across), way_x[:, None] == way_y)
        costs = np.outer(np.bincount(x), np.bincount(y)).ravel().astype(float)
        with _ONE_THREAD:
            return least_weights(covering, costs, known, budget).take(x, axis=0).take(y, axis=1)


class _OneThread:
    """Keeps numpy on one thread while any search is inside; the last to leave restores the limit.

    The matrices are small, and threads that wait for a busy core take longer than none.
    """

    def __init__(self) -> None:
        self._lock, self._inside = Lock(), 0

    @cached_property
    def _controller(self) -> Any:
        from threadpoolctl import ThreadpoolController

        return ThreadpoolController()

    def __enter__(self) -> None:
        with self._lock:
            if not self._inside:
                self._limit = self._controller.limit(limits=1)
            self._inside += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._inside -= 1
            if not self._inside:
                self._limit.restore_original_limits()


_ONE_THREAD = _OneThread()


def _folded(covers: Covers, twins: Ints) -> Doubles:
    """By [place, point], for the first half of each: 2 if it covers the point and its twin."""
    half, at = slice(-(-len(covers.first) // 2)), np.arange(len(twins))
    is_covered = (covers.first[half, None] <= at) & (at < covers.after[half, None])
    return np.asarray(is_covered @ np.eye(twins.max() + 1)[twins])
