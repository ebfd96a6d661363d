"""An order and its vehicles in words."""

from collections.abc import Iterator

from pinwheel_catalog.geometry.space import Placement
from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.inputs.units import format_size, format_size_for_a_packer, format_weight
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render.words import Fact


def order_title(report: LoadReport) -> str:
    """Answer an order in one line, which is empty if there is no order."""
    order, vehicle = report.plan.order, report.request.options.vehicle
    if order is None:
        return ""
    vehicles = f", {counted(order.vehicles, vehicle.noun)}" if order.vehicles and vehicle else ""
    return f"{counted(order.boxes, 'box')}: {counted(order.pallets, 'pallet')}{vehicles}"


def height_in_words(mm: float, unit: str, *, for_a_packer: bool) -> str:
    return format_size_for_a_packer(mm, unit) if for_a_packer else format_size(mm, unit=unit)


def _gross(report: LoadReport, kg: float) -> str:
    basis = "without pallets" if report.request.pallet_weight is None else "gross"
    return f"{format_weight(kg, report.request.load_unit)} {basis}"


def order_facts(report: LoadReport, *, for_a_packer: bool = False) -> Iterator[Fact]:
    """Yield the figures of the order itself. What a vehicle could carry is not among them."""
    plan, request, vehicle = report.plan, report.request, report.request.options.vehicle
    if plan.units:
        yield "Pieces", f"{plan.units:,} per pallet, {request.options.units_per_box:,} per box"
    if order := plan.order:
        total = f"{counted(order.boxes, 'box')} on {counted(order.pallets, 'pallet')}"
        if order.full_pallets and order.last_boxes:
            total += f": {order.full_pallets:,} of {plan.boxes:,} and one of {order.last_boxes:,}"
        yield (
            "Order",
            f"{total}; {_gross(report, order.gross_weight)}" if order.gross_weight else total,
        )
        if order.last_height:
            height = height_in_words(order.last_height, request.unit, for_a_packer=for_a_packer)
            last = [counted(order.last_boxes, "box"), f"{height} high"]
            if order.last_gross_weight:
                last.append(_gross(report, order.last_gross_weight))
            yield "Last pallet", ", ".join(last)
    if vehicle and plan.vehicle:
        yield "Vehicle", vehicle.label(request.unit)
    if order and order.vehicles and order.last_vehicle_pallets and plan.vehicle:
        last_one, full = order.last_vehicle_pallets, counted(plan.vehicle.pallets, "pallet")
        shipment = f"1 vehicle with {counted(last_one, 'pallet')}"
        if (others := order.vehicles - 1) > 0:
            shipment = f"{others:,} with {full}, and the last with {last_one:,}"
            shipment = f"{order.vehicles:,} vehicles: {shipment}"
        yield "Shipment", shipment


def capacity_facts(report: LoadReport) -> Iterator[Fact]:
    """Yield what one vehicle can carry of these loads."""
    trip, request = report.plan.vehicle, report.request
    if trip is None:
        return
    parts = [counted(trip.pallets, "full pallet"), counted(trip.boxes, "box")]
    if trip.tiers > 1:
        parts[0] += f" stacked {trip.tiers} high"
    if trip.weight is not None:
        parts.append(_gross(report, trip.weight))
    limit = trip.limited_by
    if limit == "payload" and request.payload:
        limit += f" of {format_weight(request.payload, request.load_unit)}"
    yield "Capacity", f"{', '.join(parts)}; limited by the {limit}"
    if request.options.details:
        floor = (
            f"{counted(trip.floor_pallets, 'place')}, {'optimal' if trip.proven else 'best found'}"
        )
        yield "Floor", floor
        if request.payload and trip.limited_by != "payload":
            yield "Payload", format_weight(request.payload, request.load_unit)


def loaded_floor(report: LoadReport) -> tuple[tuple[Placement, ...], str]:
    """Return the places of the first vehicle that hold a pallet, and a caption for them."""
    trip, order, vehicle = report.plan.vehicle, report.plan.order, report.request.options.vehicle
    if trip is None or vehicle is None:
        return (), ""
    pallets, name = trip.pallets, vehicle.name_in(report.request.unit)
    if order is None:
        caption = f"{counted(pallets, 'pallet')} in the {name}"
    elif order.vehicles == 1:
        pallets = order.pallets
        caption = f"The order's {counted(pallets, 'pallet')} in the {name}"
    else:
        caption = f"{counted(pallets, 'pallet')} in a full {name}"
        caption += f"; the last one has {order.last_vehicle_pallets:,}"
    if pallets > trip.floor_pallets:
        caption += f" ({trip.floor_pallets} floor places, up to {trip.tiers} high)"
    return trip.placements[:pallets], caption
