"""An order's pallets: full loads, and a last one with what is left."""

from bisect import bisect_right
from fractions import Fraction
from itertools import accumulate
from math import ceil
from typing import NamedTuple

from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.results.plan import OrderPlan, VehiclePlan
from pinwheel_catalog.loads.search.part_layer import with_part_layer


class Order(NamedTuple):
    plan: OrderPlan
    last: Load | None


def plan_order(load: Load, vehicle: VehiclePlan | None) -> Order | None:
    if (boxes := load.request.options.quantity) is None:
        return None
    full, left = divmod(boxes, load.boxes)
    last = _lowest_boxes(load, left) if left else None
    plan = OrderPlan(
        boxes=boxes,
        pallets=full + bool(left),
        full_pallets=full,
        last_boxes=left,
        last_height=float(last.height) if last else None,
        last_gross_weight=float(last.gross_weight) if last and last.gross_weight else None,
        vehicles=_vehicles(vehicle, load, full, last) if vehicle else None,
    )
    return Order(plan, last)


def _lowest_boxes(load: Load, boxes: int) -> Load:
    """The load's lower layers, and a part layer. Such a pallet carries no other."""
    request = load.request.changed(pallets_high=1)
    below = list(accumulate(map(len, load.layers), initial=0))
    full = bisect_right(below, boxes) - 1
    if below[full] == boxes:
        return Load(request, load.layers[:full])
    return with_part_layer(request, load.layers[:full], load.layers[full], boxes - below[full])


def _vehicles(vehicle: VehiclePlan, load: Load, full: int, last: Load | None) -> int:
    """The last pallet goes in last, so on top of any other. It is lighter, and so may still fit."""
    vehicles = max(1, ceil(Fraction(full, vehicle.pallets)))
    if last is None:
        return vehicles
    beside = full - (vehicles - 1) * vehicle.pallets
    weight = beside * (load.gross_weight or 0) + (last.gross_weight or 0)
    has_a_place = beside < vehicle.floor_pallets * vehicle.tiers
    return vehicles + (not has_a_place or weight > (load.request.payload or weight))
