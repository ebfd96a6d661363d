"""Compact groups of boxes within the footprint of a full layer, from which part layers are made.

Boxes are shaped [box, edge], in ticks from the deck's centre.
"""

from collections.abc import Iterator
from math import ceil

import numpy as np

from pinwheel_catalog.geometry import spreading
from pinwheel_catalog.geometry.physics.stability import is_one_group
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.geometry.spreading import Ints, Slack
from pinwheel_catalog.layers.variants import MOST_BOXES_SPREAD

_SEEDS = 10  # A balanced group grows from a box near the middle.
_FRAMES = (1, 1), (2, 3), (3, 2)  # Square or oblong, as a packer would build it.
_GROUPS_COMPARED = 25  # Finding whether a group hangs together is slow, so only these get it.
_NEATNESS_COST = 4  # For the area of a group's outline: a packer builds a block, not a heap.
_BALANCE_COST = 3  # For a group that is off centre, against one that is scattered.


def plain_blocks(full: Ints, space: LayerSpace, count: int) -> Iterator[Ints]:
    """Yield ways to place `count` boxes in centred rows, with all boxes lying the same way.

    Each fits within the footprint of the `full` layer, and the most compact comes first.
    """
    length, width = full[:, 2:].max(axis=0) - full[:, :2].min(axis=0) + space.gap
    shapes = [
        (across * dx + rows * dy, across * rows, across, rows, dx, dy)
        for dx, dy in {(space.a, space.b), (space.b, space.a)}
        for across in range(1, min(count, length // dx) + 1)
        if (rows := ceil(count / across)) * dy <= width
    ]
    inset = space.gap // 2
    for *_, across, rows, dx, dy in sorted(shapes):
        row_counts = [min(across, count - row * across) for row in range(rows)]
        corners = [
            (at * dx - in_row * dx // 2, row * dy - rows * dy // 2)
            for row, in_row in enumerate(row_counts)
            for at in range(in_row)
        ]
        boxes = [(x + inset, y + inset, x + dx - inset, y + dy - inset) for x, y in corners]
        yield from _centred(np.array(boxes, full.dtype), full)


def compact_groups(edges: Ints, space: LayerSpace, count: int) -> list[Ints]:
    """List groups of a layer's boxes near its middle: linked ones first, then the compact ones."""
    coarse = (edges.astype(object) * 64 // space.b).astype(np.int64)
    centres = coarse[:, :2] + coarse[:, 2:]

    def nearest(seed: Ints) -> Ints:
        return np.asarray(((centres - seed) ** 2).sum(axis=1).argsort(kind="stable"))

    middle = np.zeros(2, dtype=np.int64)
    if count > MOST_BOXES_SPREAD or len(edges) > 10 * MOST_BOXES_SPREAD:
        return [edges[np.sort(nearest(middle)[:count])]]
    inner = centres[nearest(middle)[:_SEEDS]]
    seeds = [middle, *inner // 2, *inner]
    orders = [nearest(seed) for seed in seeds]
    orders += [_balanced(centres, order, count) for order in orders[:: _SEEDS // 2]]
    orders += [_framed(centres, seed, shape) for seed in seeds for shape in _FRAMES]
    groups = dict.fromkeys(tuple(sorted(order[:count].tolist())) for order in orders)

    def cost(group: tuple[int, ...]) -> int:
        points, boxes = centres[list(group)], coarse[list(group)]
        outline = (boxes[:, 2:].max(axis=0) - boxes[:, :2].min(axis=0)).prod()
        moment = (points.sum(axis=0) ** 2).sum()
        return int((points**2).sum() + _BALANCE_COST * moment + _NEATNESS_COST * count * outline)

    def looseness(group: tuple[int, ...]) -> int:
        """Return 0 if the boxes touch, 1 if they are near, and 2 if they are apart."""
        boxes = edges[list(group)]
        if is_one_group(boxes, space.gap + 10 * space.per_mm):
            return 0
        return 1 if is_one_group(boxes, space.gap + space.b // 2) else 2

    cheapest = sorted(groups, key=cost)[:_GROUPS_COMPARED]
    return [edges[list(group)] for group in sorted(cheapest, key=looseness)]


def _framed(centres: Ints, seed: Ints, shape: tuple[int, int]) -> Ints:
    """Sort the boxes by when a rectangle of this shape, growing from the seed, reaches them."""
    reach = np.abs(centres - seed)
    return np.lexsort((reach.sum(axis=1), (reach * shape).max(axis=1)))


def _balanced(centres: Ints, order: Ints, count: int) -> Ints:
    """Swap chosen boxes for others while that makes the group more compact and central.

    The chosen boxes are the first `count` in `order`.
    """
    order, remoteness = order.copy(), (centres**2).sum(axis=1)
    taken, spare = order[:count], order[count:]  # Both are views of `order`.
    for _ in range(count if len(spare) else 0):
        moment = centres[taken].sum(axis=0)
        moments = moment - centres[taken][:, None] + centres[spare]
        change = _BALANCE_COST * ((moments**2).sum(axis=2) - (moment**2).sum())
        change += remoteness[spare] - remoteness[taken][:, None]
        out, into = divmod(int(change.argmin()), len(spare))
        if change[out, into] >= 0:
            break
        taken[out], spare[into] = spare[into], taken[out]
    return order


def closed_up(group: Ints, full: Ints, space: LayerSpace) -> Iterator[Ints]:
    """Yield a group with its boxes pushed together: first centred, and then in its old place."""
    inset = space.gap // 2
    grown = np.array([-inset, -inset, inset, inset])
    cells = (group + grown)[None]
    for axis in (0, 1):
        cells = Slack.of(cells, axis).shared(spreading.midway)
    closed = cells[0] - grown
    if not is_one_group(closed, space.gap):
        for axis in (0, 1):
            cells = Slack.of(cells, axis).shared(spreading.packed)
        closed = cells[0] - grown
    yield from _centred(closed, full)
    yield from _centred(closed, full, _middle(group))


def _centred(group: Ints, full: Ints, middle: Ints | int = 0) -> Iterator[Ints]:
    """Yield the group with its centre of gravity at `middle`, if it stays in the footprint."""
    moved = group - _middle(group) + middle
    least, most = full[:, :2].min(axis=0), full[:, 2:].max(axis=0)
    if (moved[:, :2] >= least).all() and (moved[:, 2:] <= most).all():
        yield moved


def _middle(edges: Ints) -> Ints:
    return np.tile((edges[:, :2] + edges[:, 2:]).sum(axis=0) // (2 * len(edges)), 2)
