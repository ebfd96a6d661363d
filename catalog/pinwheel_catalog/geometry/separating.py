"""Finds boxes that are in each other's way, and pushes apart those that overlap by a rounding."""

from collections.abc import Sequence

import numpy as np

from pinwheel_catalog.geometry.spreading import Ints


def _overlaps(edges: Ints, at: int) -> Ints:
    """Return how far one box overlaps each other along x and y. A gap is negative."""
    box = edges[at]
    return np.asarray(np.minimum(edges[:, 2:] - box[:2], box[2:] - edges[:, :2]))


def first_overlap(edges: Ints, allowed: int = 0) -> tuple[int, int, int] | None:
    """Return the first two boxes that overlap by more than is allowed, and by how much."""
    for at in range(1, len(edges)):
        depths = _overlaps(edges[: at + 1], at)[:at].min(axis=1)
        if depths.max() > allowed:
            return int(depths.argmax()), at, int(depths.max())
    return None


def pushed_apart(edges: Ints, deck: tuple[int, int]) -> Ints:
    """Move boxes as little as is needed, each pair along the axis on which it overlaps least.

    Boxes are pushed away from the deck's corner, and then back if that took them past its far edge.
    """
    moved = edges.copy()
    for axis in (0, 1):
        near, far = moved[:, axis], moved[:, axis + 2]
        sizes, order, limit = far - near, near.argsort(kind="stable"), max(deck[axis], far.max())
        for way in (1, -1):
            for at in order[::way]:
                is_in_line = _overlaps(edges, at).argmin(axis=1) == axis
                is_before = is_in_line & (way * edges[:, axis] < way * edges[at, axis])
                if way > 0:
                    near[at] = far[is_before].max(initial=near[at])
                else:
                    near[at] = near[is_before].min(initial=min(far[at], limit)) - sizes[at]
                far[at] = near[at] + sizes[at]
    return moved


def first_blocked(picks: Ints, approaches: Sequence[tuple[int, int]]) -> int | None:
    """Return the first pick whose way in is barred by an earlier one, or None if all are free.

    `picks` is shaped [pick, edge], in the order of placing. A pick may come in along any path from
    its side of approach.
    """
    for at, approach in enumerate(approaches):
        is_in_the_way = np.ones(at, bool)
        for axis, side in enumerate(approach):
            if side >= 0:
                is_in_the_way &= picks[:at, axis + 2] > picks[at, axis]
            if side <= 0:
                is_in_the_way &= picks[:at, axis] < picks[at, axis + 2]
        if is_in_the_way.any():
            return at
    return None
