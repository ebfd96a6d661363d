"""The order in which to place a layer's boxes, and what each box has beside it."""

from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heappush

from pinwheel_catalog.geometry.layout import Rect

APPROACH = {
    "front-left": (1, 1),
    "front-right": (-1, 1),
    "back-left": (1, -1),
    "back-right": (-1, -1),
}
"""For each corner at which placing may start: the side, along x and y, from which boxes come in."""


def neighbours(boxes: Sequence[Rect], axis: int) -> Iterator[tuple[int, int]]:
    """Yield the indices of each two boxes that face each other on an axis, the nearer first."""
    low, high = 1 - axis, 3 - axis
    edges = sorted({box[side] for box in boxes for side in (low, high)})
    lane_at = {edge: lane for lane, edge in enumerate(edges)}
    latest = [-1] * len(edges)
    for _, at in sorted((box[axis], at) for at, box in enumerate(boxes)):
        first, last = lane_at[boxes[at][low]], lane_at[boxes[at][high]]
        yield from ((before, at) for before in set(latest[first:last]) - {-1})
        latest[first:last] = [at] * (last - first)


def placing_order(boxes: Sequence[Rect], start_corner: str) -> list[int]:
    """Return the boxes' indices in an order in which they can be placed from this corner.

    The next box is the one nearest the starting end, among those with no unplaced box in front.

    No box placed earlier then reaches into the quarter of the plane from which a box comes in
    (Guibas and Yao, 1980), so any path from that side is free.
    """
    along, across = APPROACH[start_corner]
    if along < 0:
        boxes = [Rect(-right, bottom, -left, top) for left, bottom, right, top in boxes]
    if across < 0:
        boxes = [Rect(left, -top, right, -bottom) for left, bottom, right, top in boxes]
    followers: list[list[int]] = [[] for _ in boxes]
    waits_for = [0] * len(boxes)
    for before, after in neighbours(boxes, axis=1):
        followers[before].append(after)
        waits_for[after] += 1
    ready = [(boxes[at].left, at) for at, count in enumerate(waits_for) if not count]
    heapify(ready)
    order = []
    while ready:
        _, at = heappop(ready)
        order.append(at)
        for follower in followers[at]:
            waits_for[follower] -= 1
            if not waits_for[follower]:
                heappush(ready, (boxes[follower].left, follower))
    return order
