"""Places loads on a vehicle's floor with the layer solver."""

from dataclasses import replace
from fractions import Fraction

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.sequence import placing_order
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.inputs.units import format_excess, format_size, format_weight
from pinwheel_catalog.layers.deck import problem_of
from pinwheel_catalog.layers.placing import excess
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.plan import VehiclePlan
from pinwheel_catalog.solver.bounds import barnes
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.search import Memo, best_layout, least_solution


def floor_places(request: LoadRequest, budget: Budget, memo: Memo) -> int:
    """Count the places on the floor for pallets without overhang."""
    space = _floor(request, request.pallet.deck)
    return least_solution(problem_of(space), budget, memo).layout.count


def _floor(request: LoadRequest, footprint: tuple[Fraction, Fraction]) -> LayerSpace:
    options = request.options
    assert options.vehicle is not None
    floor = options.vehicle.length, options.vehicle.width
    space = LayerSpace.of(footprint, floor, gap=options.pallet_gap)
    if misses := excess(space, space.a, space.b, request.unit):
        raise InputError(
            f"the load, {format_size(*footprint, unit=request.unit)}, is {misses} for the "
            "vehicle's floor",
            "vehicle",
            cure="choose a larger [[vehicle]]",
        )
    if barnes(problem_of(space)) > limits.LAYER_BOXES:
        raise InputError(
            f"the floor exceeds the limit of {limits.LAYER_BOXES:,} pallets",
            "vehicle",
            cure="check the units",
        )
    return space


def _check_door(load: Load) -> None:
    request, high = load.request, load.request.options.pallets_high
    assert request.options.vehicle is not None
    if (over := high * load.height - request.options.vehicle.door_height) > 0:
        what = "the load is" if high == 1 else f"{high} loads on each other are"
        problem = f"{what} {format_excess(over, request.unit)} too high for the door"
        raise InputError(problem, "vehicle", cure="choose a higher [[vehicle]]")


def plan_vehicle(load: Load, budget: Budget, memo: Memo) -> VehiclePlan:
    request, options, space = (
        load.request,
        load.request.options,
        _floor(load.request, load.floor_space),
    )
    _check_door(load)
    layout, upper_bound, _ = best_layout(problem_of(space), budget, memo)
    boxes = space.centred_boxes(layout, layout.count)
    front = min(box.left for box in boxes)  # Loads stand against the front wall.
    places = (
        replace(space.in_mm(boxes[at]), x=(boxes[at].left - front) / space.per_mm)
        for at in placing_order(boxes, "front-left")
    )
    pallets, limited_by = layout.count * options.pallets_high, "floor"
    payload, gross = request.payload, load.gross_weight
    if payload and gross and payload // gross < pallets:
        pallets, limited_by = payload // gross, "payload"
        if not pallets:
            raise InputError(
                f"one load weighs {format_weight(gross, request.load_unit)}, over the payload of "
                f"{format_weight(payload, request.load_unit)}",
                "payload",
                cure="raise [[payload]]",
            )
    return VehiclePlan(
        floor_pallets=layout.count,
        tiers=options.pallets_high,
        pallets=pallets,
        boxes=pallets * load.boxes,
        weight=None if gross is None else float(pallets * gross),
        limited_by=limited_by,
        proven=layout.count == upper_bound,
        placements=tuple(places),
    )
