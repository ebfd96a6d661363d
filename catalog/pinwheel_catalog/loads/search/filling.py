"""The load that gets the most boxes into a vehicle: its tiers, its overhang and its weight."""

from collections.abc import Iterator
from fractions import Fraction
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.plan import VehiclePlan
from pinwheel_catalog.loads.search.no_load import best_or_refusal
from pinwheel_catalog.loads.search.planner import Planner
from pinwheel_catalog.loads.search.stream import ChosenLoad
from pinwheel_catalog.loads.search.vehicle import floor_places, plan_vehicle


class Shipment(NamedTuple):
    """The load that a request gets, with its vehicle if it names one.

    To fill a vehicle, `planner` may have tighter limits than were given.
    """

    planner: Planner
    chosen: ChosenLoad
    vehicle: VehiclePlan | None


def ship(planner: Planner) -> Shipment:
    """Plan the load that the planner's request asks for, or raise InputError."""
    return _fill_vehicle(planner) if planner.request.options.fill_vehicle else _shipped(planner)


def _shipped(planner: Planner) -> Shipment:
    chosen, stock = best_or_refusal(planner), planner.stock
    if planner.request.options.vehicle is None:
        return Shipment(planner, chosen, None)
    return Shipment(planner, chosen, plan_vehicle(chosen.load, stock.budget, stock.finder.memo))


def _fill_vehicle(planner: Planner) -> Shipment:
    """Find the load that gets the most boxes into the vehicle.

    Each way to fill it is a number of tiers, an overhang, and a number of pallets that share the
    payload. The ways are planned in the order of their upper bounds, until none could beat the best
    so far. Of equal ways, the first wins.
    """
    ways = list(_ways(planner))
    queue = [(-most, pallets, at, False) for at, (most, pallets, _) in enumerate(ways)]
    heapify(queue)
    best, merit = None, (0, 0, 0)
    while queue and queue[0][:3] < merit and not planner.stock.budget.is_past():
        _, pallets, at, is_close = heappop(queue)
        way = planner.changed(**ways[at][2])
        if not is_close:
            heappush(queue, (-pallets * way.most_boxes(), pallets, at, True))
        elif chosen := way.best():
            try:
                vehicle = plan_vehicle(chosen.load, way.stock.budget, way.stock.finder.memo)
            except InputError:
                continue
            if (found := (-vehicle.boxes, vehicle.pallets, at)) < merit:
                best, merit = Shipment(way, chosen, vehicle), found
    return best or _shipped(planner.changed(pallets_high=1))


def _ways(planner: Planner) -> Iterator[tuple[int, int, dict[str, object]]]:
    """Yield each way to fill the vehicle, as a bound on its boxes, its pallets and its options."""
    request, stock = planner.request, planner.stock
    overhanging = (step for step in planner.fullest_steps if step.family.overhangs)
    rooms = (room for step in overhanging for room in planner.rooms(step))
    overhangs = {request.deck.without_overhang().overhang, *(room.overhang for room in rooms)}
    floor = floor_places(request, stock.budget, stock.finder.memo)
    for overhang in sorted(overhangs, key=lambda each: (sum(each), each)):
        for tiers in range(1, request.options.pallets_high + 1):
            options: dict[str, object] = {"overhang": overhang, "pallets_high": tiers}
            way = planner.changed(**options)
            most = way.most_boxes()
            for pallets in range(floor * tiers, 0, -1) if most else ():
                share, weight = _share_of_payload(request, pallets), request.options.weight or 0
                if share is None or share >= min(
                    request.max_weight or share + 1, _heaviest(request, most)
                ):
                    yield most * pallets, pallets, options
                    break
                if share > 0:
                    yield (
                        min(most, share // weight) * pallets,
                        pallets,
                        options | {"max_weight": share},
                    )


def _share_of_payload(request: LoadRequest, pallets: int) -> Fraction | None:
    """Return what each load may weigh if so many pallets are to go in, if that is known."""
    if not request.payload or not request.options.weight:
        return None
    return Fraction(request.payload, pallets) - (request.pallet_weight or 0)


def _heaviest(request: LoadRequest, boxes: int) -> Fraction:
    """Return a weight that no load of so many boxes exceeds, however many pads it has."""
    pads = request.pads_among(
        request.free_height // min(each.height for each in request.orientations())
    )
    return Fraction(
        boxes * (request.options.weight or 0) + pads * (request.options.pad_weight or 0)
    )
