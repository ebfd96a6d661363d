"""Raster points (Scheithauer and Terno, 1996): the only places at which a cut need be tried."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pinwheel_catalog.solver.problem import partitions

Ints: TypeAlias = NDArray[np.int64]
Counts: TypeAlias = NDArray[np.int16]

_MOST_POINTS = 450


class Axis:
    """The raster points of one side. All methods take and give indices into `points`."""

    def __init__(self, side: int, a: int, b: int) -> None:
        self.a, self.b = a, b
        points = _raster_points(side, a, b)
        self.is_complete = points is not None
        self.points = points = _thinned(side, a, b) if points is None else points
        self.places: list[int] = points.tolist()
        self.last = len(points) - 1
        below = np.searchsorted(points, points[:, None] - points, "right") - 1
        self.minus: Ints = np.maximum(below, 0)
        """minus[i, k] is the last point within points[i] − points[k]."""
        self._pairs: dict[int, tuple[Ints, Ints]] = {}

    def cuts(self, size: int) -> Ints:
        """Return the raster points of a piece of this size."""
        return np.unique(self.minus[size, : size + 1])

    def cut_pairs(self, size: int) -> tuple[Ints, Ints]:
        """Return every two cuts strictly inside the piece, the nearer one first."""
        if size not in self._pairs:
            if len(self.points) > 150:
                self._pairs.clear()  # Long lists of pairs would fill the memory.
            inside = self.cuts(size)[1:-1]
            near, far = np.nonzero(inside[:, None] < inside)
            self._pairs[size] = inside[near], inside[far]
        return self._pairs[size]

    def restated(self, a: int, b: int) -> Ints:
        """Return each point's longest partition, measured with another box."""
        lengths = np.arange(self.points[-1] // self.a + 1)[:, None]
        widths = (self.points - lengths * self.a) // self.b
        return np.asarray(np.where(widths >= 0, lengths * a + widths * b, 0).max(axis=0))


def _raster_points(side: int, a: int, b: int) -> Ints | None:
    """Return the raster points of a side, or None if there are too many."""
    distinct = partitions(side, a, b)[:b]  # b lengths are as long as a widths.
    if sum(v + 1 for _, v in distinct) > _MOST_POINTS**2:
        return None
    normal = np.unique(np.concatenate([u * a + np.arange(v + 1) * b for u, v in distinct]))
    points: Ints = np.unique(normal[np.searchsorted(normal, side - normal, "right") - 1])
    return points if len(points) <= _MOST_POINTS else None


def _thinned(side: int, a: int, b: int) -> Ints:
    """Return fewer cuts, for huge layers: the ends of single blocks that start at either edge."""
    ends = np.union1d(np.arange(0, side + 1, a), np.arange(0, side + 1, b))
    ends = ends[:: -(-2 * len(ends) // _MOST_POINTS)]
    return np.union1d(ends, side - ends)
