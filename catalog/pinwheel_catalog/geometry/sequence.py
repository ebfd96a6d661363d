"""The order in which to place a layer's boxes."""

from __future__ import annotations

from heapq import heappop, heappush

from pinwheel_catalog.geometry.layout import Rect


def corner_outward(boxes: list[Rect]) -> list[Rect]:
    """From the lower left corner, each box after all that lie to its left or below it.

    So every box can be pushed home from the far side, with nothing in its way.
    """
    followers: list[list[int]] = [[] for _ in boxes]
    waits_for = [0] * len(boxes)
    for along, across in ((0, 1), (1, 0)):
        edges = sorted({box[side] for box in boxes for side in (across, across + 2)})
        lane_at = {edge: lane for lane, edge in enumerate(edges)}
        latest = [-1] * len(edges)
        for _, at in sorted((box[along], at) for at, box in enumerate(boxes)):
            first, last = lane_at[boxes[at][across]], lane_at[boxes[at][across + 2]]
            for before in set(latest[first:last]) - {-1}:
                followers[before].append(at)
                waits_for[at] += 1
            latest[first:last] = [at] * (last - first)

    def nearness(at: int) -> tuple[int, int, int]:
        return boxes[at].left + boxes[at].bottom, boxes[at].bottom, at

    ready = sorted(nearness(at) for at, count in enumerate(waits_for) if not count)
    order = []
    while ready:
        at = heappop(ready)[-1]
        order.append(boxes[at])
        for follower in followers[at]:
            waits_for[follower] -= 1
            if not waits_for[follower]:
                heappush(ready, nearness(follower))
    # Rectangles that do not overlap never wait for each other in a circle.
    assert len(order) == len(boxes)
    return order
