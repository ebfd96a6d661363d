"""A part layer: one compact group of boxes near the middle of the load."""

from bisect import bisect_right
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, islice

from pinwheel_catalog.layers.groups import closed_up, compact_groups, plain_blocks
from pinwheel_catalog.layers.variants import MOST_BOXES_SPREAD
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest


def with_part_layer(request: LoadRequest, full: list[Layer], following: Layer, count: int) -> Load:
    """Return a load with a part layer of `count` boxes on the full layers.

    The part layer is a plain block if that is well carried. Otherwise it uses places from the
    `following` layer, pushed together and centred if the boxes are then still carried. Failing
    that, it uses places from the layer below. On columns, it stays in the columns.
    """
    best = None
    for part in _parts(following, full[-1] if full else None, count):
        load = Load(request, [*full, part])
        support = part.on(full[-1]).min_support if full else part.deck_support
        if support >= request.options.min_support and load.min_support and strength.holds(load):
            if load.is_bonded or not full or following is full[-1]:
                return load
            best = best or load
    places = full[-1] if full else following
    return best or Load(request, [*full, next(_parts(places, places, count))])


def last_pallet(load: Load) -> Load | None:
    """Return an order's last pallet: the load's lower layers, and a part layer.

    Such a pallet carries no other.
    """
    if not (boxes := (load.request.options.quantity or 0) % load.boxes):
        return None
    request = load.request.changed(
        pallets_high=1,
        quantity=None,
        last_pallet=False,
        vehicle=None,
        payload=None,
        fill_vehicle=False,
        max_height=load.request.max_height,
    )
    below = list(accumulate(map(len, load.layers), initial=0))
    full = bisect_right(below, boxes) - 1
    if below[full] == boxes:
        return Load(request, load.layers[:full])
    return with_part_layer(request, load.layers[:full], load.layers[full], boxes - below[full])


def _parts(places: Layer, below: Layer | None, count: int) -> Iterator[Layer]:
    space, full = places.space, places.centred_edges

    def support(layer: Layer) -> Fraction:
        return layer.deck_support if below is None else layer.on(below).min_support

    if places is not below and count <= MOST_BOXES_SPREAD:
        enough = min(tuning.WELL_CARRIED, support(places))
        for edges in islice(plain_blocks(full, space, count), tuning.GROUPS_TRIED):
            block = Layer(space, places.orientation, edges, is_full=False)
            if support(block) >= enough:
                yield block
    for group in compact_groups(full, space, count)[: tuning.GROUPS_TRIED]:
        moves = [group]
        if places is not below and count <= MOST_BOXES_SPREAD:
            moves = [*closed_up(group, full, space), group]
        for edges in moves:
            yield Layer(space, places.orientation, edges, is_full=False)
