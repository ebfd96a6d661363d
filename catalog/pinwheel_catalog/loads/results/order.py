"""An order's pallets: full loads, and a last one with what is left."""

from fractions import Fraction
from math import ceil

from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.results.plan import OrderPlan, VehiclePlan


def plan_order(load: Load, last: Load | None, vehicle: VehiclePlan | None) -> OrderPlan | None:
    if (boxes := load.request.options.quantity) is None:
        return None
    full, left = divmod(boxes, load.boxes)
    pallets = full + bool(left)
    vehicles = _vehicles(vehicle, load, full, last) if vehicle else None
    weight = load.gross_weight and full * load.gross_weight + ((last and last.gross_weight) or 0)
    return OrderPlan(
        boxes=boxes,
        pallets=pallets,
        full_pallets=full,
        last_boxes=left,
        last_height=float(last.height) if last else None,
        last_gross_weight=float(last.gross_weight) if last and last.gross_weight else None,
        vehicles=vehicles,
        gross_weight=float(weight) if weight else None,
        last_vehicle_pallets=pallets - (vehicles - 1) * vehicle.pallets
        if vehicle and vehicles
        else None,
    )


def _vehicles(vehicle: VehiclePlan, load: Load, full: int, last: Load | None) -> int:
    """Count an order's vehicles.

    The last pallet goes in last, on top of any other. It is lighter, so it may still fit the
    payload.
    """
    vehicles = max(1, ceil(Fraction(full, vehicle.pallets)))
    if last is None:
        return vehicles
    beside = full - (vehicles - 1) * vehicle.pallets
    weight = beside * (load.gross_weight or 0) + (last.gross_weight or 0)
    has_a_place = beside < vehicle.floor_pallets * vehicle.tiers
    return vehicles + (not has_a_place or weight > (load.request.payload or weight))
