"""Moves a layer's boxes within their free space, for many layers at once.

Layers are shaped [layer, box, edge], with the edges left, bottom, right and top, in whole numbers.
One axis moves at a time, and boxes that share a lane keep their order, so none come to overlap.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[Any]
"""Machine integers; or Python's own, for sizes with very many digits."""
Marks: TypeAlias = NDArray[np.bool_]
Sharing: TypeAlias = Callable[[Ints, Ints, Ints], Ints]
"""A function of the length of the boxes before a box, of those after it, and of its slack. It
returns the slack that goes before the box. The share must never fall from a box to the next in its
lane."""


def evenly(before: Ints, after: Ints, slack: Ints) -> Ints:
    """Return the shifts that put a lane's end boxes at its edges, with even gaps between."""
    is_alone = before + after == 0
    return np.asarray(slack * (before + is_alone) // (before + after + 2 * is_alone))


def outward(before: Ints, after: Ints, slack: Ints) -> Ints:
    """Return the shifts that move each box to its nearer edge, leaving a gap in the middle."""
    return np.asarray(slack * (1 * (before >= after) + (before > after)) // 2)


def midway(before: Ints, after: Ints, slack: Ints) -> Ints:
    return slack // 2


def packed(before: Ints, after: Ints, slack: Ints) -> Ints:
    return slack * 0


class Slack(NamedTuple):
    """Holds the least length that other boxes need before and after each box, along one axis."""

    layers: Ints
    axis: int
    before: Ints
    after: Ints

    @classmethod
    def of(cls, layers: Ints, axis: int) -> Slack:
        order = layers[:, :, axis].argsort(axis=1, kind="stable")
        layers = layers[np.arange(len(layers))[:, None], order]
        edges = np.ascontiguousarray(layers.T)
        low, high, size = edges[1 - axis], edges[3 - axis], edges[axis + 2] - edges[axis]
        shares_lane = (low[:, None] < high) & (low < high[:, None])
        # The length after a box is the length before it in the reversed layer.
        shares_lane = np.concatenate([shares_lane, shares_lane[::-1, ::-1]], axis=2)
        size = np.concatenate([size, size[::-1]], axis=1)
        ends = size.copy()
        for at in range(1, len(size)):
            ends[at] += (shares_lane[at, :at] * ends[:at]).max(axis=0)
        before, after = np.split((ends - size).T, 2)
        return cls(layers, axis, before, after[:, ::-1])

    def taken(self, which: slice) -> Slack:
        return Slack(self.layers[which], self.axis, self.before[which], self.after[which])

    @property
    def _sizes(self) -> Ints:
        return self.layers[:, :, self.axis + 2] - self.layers[:, :, self.axis]

    @property
    def least_spans(self) -> Ints:
        return np.asarray((self.before + self._sizes).max(axis=1))

    def shared(self, sharing: Sharing, spans: Ints | None = None) -> Ints:
        """Return the layers stretched to `spans`, with the free space divided as `sharing` says.

        Without `spans`, each layer keeps the least length that its boxes need.
        """
        spans = self.least_spans if spans is None else spans
        sizes, moved = self._sizes, self.layers.copy()
        slack = np.reshape(spans, (-1, 1)) - self.before - self.after - sizes
        moved[:, :, self.axis] = self.before + sharing(self.before, self.after, slack)
        moved[:, :, self.axis + 2] = moved[:, :, self.axis] + sizes
        return moved


def into_corners(layers: Ints) -> Ints:
    """Move the box nearest to each corner of the footprint into it, if that place is free."""
    edges, each = layers.T.copy(), np.arange(len(layers))
    lows, highs = edges[:2], edges[2:]
    near, far = lows.min(axis=1)[:, None], highs.max(axis=1)[:, None]
    for is_far in ((False, False), (True, False), (False, True), (True, True)):
        x, y = (far[at] - highs[at] if is_far[at] else near[at] - lows[at] for at in (0, 1))
        nearest = (abs(x) + abs(y)).argmin(axis=0)
        moved = edges[:, nearest, each] + [x[nearest, each], y[nearest, each]] * 2
        meets = ((moved[:2, None] < highs) & (lows < moved[2:, None])).all(axis=0)
        meets[nearest, each] = False
        is_free = ~meets.any(axis=0)
        edges[:, nearest[is_free], each[is_free]] = moved[:, is_free]
    return np.ascontiguousarray(edges.T)
