"""A part layer: one compact group of boxes near the middle of the load."""

from collections.abc import Iterator
from itertools import islice
from math import ceil

import numpy as np

from pinwheel_catalog.geometry import spreading
from pinwheel_catalog.geometry.spreading import Ints, Room
from pinwheel_catalog.geometry.stability import is_one_group
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.model import Layer, Load
from pinwheel_catalog.loads.request.load_request import LoadRequest


def with_part_layer(request: LoadRequest, full: list[Layer], following: Layer, count: int) -> Load:
    """The full layers, and `count` boxes on top: a plain block, where that is well carried.

    Otherwise they take places of the layer that would follow, pushed together and centred where
    they are then still carried; failing that, those of the one below. On columns they stay aligned.
    """
    best = None
    for part in _parts(following, full[-1] if full else None, count):
        load = Load(request, [*full, part])
        is_carried = not full or part.on(full[-1]).min_support >= request.options.min_support
        if is_carried and load.min_support and strength.holds(load):
            if load.is_bonded or not full or following is full[-1]:
                return load
            best = best or load
    return best or Load(request, [*full, next(_parts(full[-1], full[-1], count))])


def _parts(places: Layer, below: Layer | None, count: int) -> Iterator[Layer]:
    space = places.space
    if below is not None and places is not below and count <= tuning.MOST_BOXES_SPREAD:
        enough = min(tuning.WELL_CARRIED, places.on(below).min_support)
        for edges in islice(_plain_blocks(places, count), tuning.GROUPS_TRIED):
            block = Layer.around_centre(space, places.orientation, edges, is_full=False)
            if block.on(below).min_support >= enough:
                yield block
    for group in _groups(places, count):
        moves = [group]
        if places is not below and count <= tuning.MOST_BOXES_SPREAD:
            moves = [*_closed_up(group, places), group]
        for edges in moves:
            yield Layer.around_centre(space, places.orientation, edges, is_full=False)


def _plain_blocks(places: Layer, count: int) -> Iterator[Ints]:
    """Rows of boxes that all lie one way, centred; the shortest way round first."""
    space, full = places.space, places.centred_edges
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
        yield from _centred(np.array(boxes, full.dtype), places)


def _groups(places: Layer, count: int) -> list[Ints]:
    """Discs and blocks of boxes around a few points: linked ones first, then the compact ones."""
    edges, space = places.centred_edges, places.space
    coarse = (edges.astype(object) * 64 // space.b).astype(np.int64)
    centres = coarse[:, :2] + coarse[:, 2:]

    def nearest(seed: Ints) -> Ints:
        return np.asarray(((centres - seed) ** 2).sum(axis=1).argsort(kind="stable"))

    middle = np.zeros(2, dtype=np.int64)
    if count > tuning.MOST_BOXES_SPREAD or len(edges) > 10 * tuning.MOST_BOXES_SPREAD:
        return [edges[np.sort(nearest(middle)[:count])]]
    inner = centres[nearest(middle)[: tuning.PART_LAYER_SEEDS]]
    seeds = [middle, *inner // 2, *inner]
    orders = [nearest(seed) for seed in seeds]
    orders += [
        _balanced(centres, order, count) for order in orders[:: tuning.PART_LAYER_SEEDS // 2]
    ]
    orders += [
        _framed(centres, seed, shape) for seed in seeds for shape in tuning.PART_LAYER_FRAMES
    ]
    groups = dict.fromkeys(tuple(sorted(order[:count].tolist())) for order in orders)

    def cost(group: tuple[int, ...]) -> int:
        points, boxes = centres[list(group)], coarse[list(group)]
        outline = (boxes[:, 2:].max(axis=0) - boxes[:, :2].min(axis=0)).prod()
        moment = (points.sum(axis=0) ** 2).sum()
        return int(
            (points**2).sum()
            + tuning.BALANCE_COST * moment
            + tuning.NEATNESS_COST * count * outline
        )

    def looseness(group: tuple[int, ...]) -> int:
        """0 if the boxes touch, 1 if they are near, and 2 if they are apart."""
        boxes = edges[list(group)]
        if is_one_group(boxes, space.gap + 10 * space.per_mm):
            return 0
        return 1 if is_one_group(boxes, space.gap + space.b // 2) else 2

    cheapest = sorted(groups, key=cost)[: tuning.GROUPS_COMPARED]
    return [edges[list(group)] for group in sorted(cheapest, key=looseness)[: tuning.GROUPS_TRIED]]


def _framed(centres: Ints, seed: Ints, shape: tuple[int, int]) -> Ints:
    """In the order in which a growing rectangle takes them in."""
    reach = np.abs(centres - seed)
    return np.lexsort((reach.sum(axis=1), (reach * shape).max(axis=1)))


def _balanced(centres: Ints, order: Ints, count: int) -> Ints:
    """The first `count` boxes are exchanged for others while that lowers their cost."""
    order, remoteness = order.copy(), (centres**2).sum(axis=1)
    taken, spare = order[:count], order[count:]  # Both are views of `order`.
    for _ in range(count if len(spare) else 0):
        moment = centres[taken].sum(axis=0)
        moments = moment - centres[taken][:, None] + centres[spare]
        change = tuning.BALANCE_COST * ((moments**2).sum(axis=2) - (moment**2).sum())
        change += remoteness[spare] - remoteness[taken][:, None]
        out, into = divmod(int(change.argmin()), len(spare))
        if change[out, into] >= 0:
            break
        taken[out], spare[into] = spare[into], taken[out]
    return order


def _closed_up(group: Ints, places: Layer) -> Iterator[Ints]:
    """Without the gaps that spreading left: centred on the deck, and then where it stood."""
    space, inset = places.space, places.space.gap // 2
    grown = np.array([-inset, -inset, inset, inset])
    cells = (group + grown)[None]
    for axis in (0, 1):
        cells = Room.of(cells, axis).shared(spreading.midway)
    closed = cells[0] - grown
    if not is_one_group(closed, space.gap):
        for axis in (0, 1):
            cells = Room.of(cells, axis).shared(spreading.packed)
        closed = cells[0] - grown
    yield from _centred(closed, places)
    yield from _centred(closed, places, _middle(group))


def _centred(group: Ints, places: Layer, middle: Ints | int = 0) -> Iterator[Ints]:
    """With its centre of gravity at `middle`, unless it then leaves the footprint."""
    moved, full = group - _middle(group) + middle, places.centred_edges
    least, most = full[:, :2].min(axis=0), full[:, 2:].max(axis=0)
    if (moved[:, :2] >= least).all() and (moved[:, 2:] <= most).all():
        yield moved


def _middle(edges: Ints) -> Ints:
    return np.tile((edges[:, :2] + edges[:, 2:]).sum(axis=0) // (2 * len(edges)), 2)
