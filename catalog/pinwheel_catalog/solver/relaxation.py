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
    """The points that a box covers at each place on a side: from `first`, up to `after`."""

    first: Ints
    after: Ints


def _side(side: int, a: int, b: int) -> tuple[int, Covers, Covers]:
    """Return a side's number of points, and the places on it of a box's length and of its width.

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
        """Set up the relaxation, or return None if it would hardly end in time.

        The work grows with the cube of the number of points.
        """
        relaxation = cls(problem)
        points = prod(relaxation.shape)
        is_within_reach = (
            points <= _MOST_POINTS and (points / _POINTS_IN_A_SECOND) ** 3 <= budget.seconds
        )
        return relaxation if is_within_reach else None

    @property
    def is_quick(self) -> bool:
        """Return whether it is likely to take less time than the search that it may spare."""
        return prod(self.shape) <= _QUICK_POINTS

    def bound(self, budget: Budget, known: int = limits.LAYER_BOXES) -> int | None:
        """Return an upper bound, or None.

        The work stops if it cannot get under the `known` bound.
        """
        weights = self._proposed_weights(budget, known)
        if not np.isfinite(weights).all() or weights.max() <= 0:
            return None
        return self.bound_from(
            np.rint(np.maximum(weights, 0) / weights.max() * _WHOLE).astype(np.int64)
        )

    def bound_from(self, weights: Ints) -> int | None:
        """Return the bound that these weights prove. It holds for any weights of 0 or more."""
        within = np.pad(weights.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
        left, right, bottom, top = self._boxes()
        covered = (
            within[right, top] - within[left, top] - within[right, bottom] + within[left, bottom]
        )
        return int(within[-1, -1]) // int(covered.min()) if covered.min() > 0 else None

    def _boxes(self) -> Ints:
        """Return, for every place of a box, the points that it covers along x and along y."""
        places = [
            [np.repeat(each, len(y.first)) for each in x]
            + [np.tile(each, len(x.first)) for each in y]
            for x, y in self._ways
        ]
        return np.concatenate(places, axis=1)

    def _proposed_weights(self, budget: Budget, known: int) -> Doubles:
        """Propose weights in doubles.

        Mirrored points share one, so only a quarter must be found.
        """
        x, y = (np.minimum(at := np.arange(points), points - 1 - at) for points in self.shape)
        along = [_folded(covers, x) for covers, _ in self._ways]
        across = [_folded(covers, y) for _, covers in self._ways]
        way_x, way_y = (np.repeat([0, 1], list(map(len, each))) for each in (along, across))
        covering = Covering(np.vstack(along), np.vstack(across), way_x[:, None] == way_y)
        costs = np.outer(np.bincount(x), np.bincount(y)).ravel().astype(float)
        with _ONE_THREAD:
            return least_weights(covering, costs, known, budget).take(x, axis=0).take(y, axis=1)


class _OneThread:
    """A context manager that keeps numpy on one thread until the last search has left it.

    The matrices are small, so more threads only lose time when a core is busy.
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
    """Count how often each place covers a point and that point's mirror image together.

    The result is shaped [place, point], and has only the first half of the places and the points.
    """
    half, at = slice(-(-len(covers.first) // 2)), np.arange(len(twins))
    is_covered = (covers.first[half, None] <= at) & (at < covers.after[half, None])
    return np.asarray(is_covered @ np.eye(twins.max() + 1)[twins])
