"""A load's figures in words, for the terminal, the sheet and the page alike."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import TypeAlias

from pinwheel_catalog import limits
from pinwheel_catalog.errors import listed
from pinwheel_catalog.geometry.tilt import Tilt
from pinwheel_catalog.inputs.board import N_PER_LBF
from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.inputs.units import format_amount, format_length, format_size, format_weight
from pinwheel_catalog.loads.limits.rules import wording_of
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.results.plan import Alternative
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.mentions import Remark
from pinwheel_catalog.render.words import (
    ARRANGEMENTS,
    degrees,
    kind_of,
    percent,
    percent_at_least,
    proof,
)

Fact: TypeAlias = tuple[str, str]

_OTHER_LIMITS = {
    "payload": "the vehicle's payload: fuller pallets would get fewer boxes into it",
    "order": "the order",
    "layout": "the layout file",
    "tilt": "the tilt that was asked for",
}
_ROAD = Tilt(Fraction(1, 2))  # Sideways, by EN 12195-1.
_NOT_FOR_A_PACKER = (
    "Pattern",
    "Limited by",
    "Volume use",
    "Bonded",
    "Corners",
    "Strength",
    "Factors",
)


def load_title(report: LoadReport) -> str:
    request, box = report.request, report.load.first.orientation
    size = format_size(box.length, box.width, box.height, unit=request.unit)
    return (
        f"{counted(report.plan.boxes, 'box')} of {size} on {request.pallet.heading(request.unit)}"
    )


def order_title(report: LoadReport) -> str:
    """Answer an order in one line, which is empty if there is no order."""
    order, vehicle = report.plan.order, report.request.options.vehicle
    if order is None:
        return ""
    vehicles = f", {counted(order.vehicles, vehicle.noun)}" if order.vehicles and vehicle else ""
    return f"{counted(order.boxes, 'box')}: {counted(order.pallets, 'pallet')}{vehicles}"


def load_facts(report: LoadReport, *, with_alternatives: bool = True) -> list[Fact]:
    return [
        *_layers(report),
        *_limits(report),
        *_stability(report),
        *_strength(report),
        *_vehicle(report),
        *order_facts(report),
        *(_alternatives(report) if with_alternatives else ()),
    ]


def packers_facts(report: LoadReport) -> list[Fact]:
    """List the facts that a packer needs: what to build, and not how it was chosen."""
    request, box, weight = report.request, report.request.box, report.request.options.weight
    size = format_size(box.length, box.width, box.height, unit=request.unit)
    each = format_weight(weight, request.weight_unit) if weight else "weight not known"
    facts = [("Pallet", request.pallet.in_words(request.unit)), ("One box", f"{size}, {each}")]
    if len(request.orientations()) > 1 and not report.load.is_mixed:
        side = format_size(report.plan.box_height, unit=request.unit)
        facts.append(("Upright", f"the {side} side"))
    others = *_layers(report), *_limits(report), *_stability(report), *_strength(report)
    facts += (fact for fact in others if fact[0] not in _NOT_FOR_A_PACKER)
    return [*facts, *_vehicle(report, with_proof=False), *order_facts(report)]


def _layers(report: LoadReport) -> Iterator[Fact]:
    load, plan, request = report.load, report.plan, report.request
    full = [layer for layer in load.layers if layer.is_full]
    groups = [list(layers) for _, layers in groupby(full, key=lambda layer: layer.orientation)]
    counts = [listed([f"{it:,}" for it in dict.fromkeys(map(len, each))]) for each in groups]
    parts = [f"{ti} × {len(layers):,}" for ti, layers in zip(counts, groups, strict=True)]
    if len(groups) > 1:
        heights = (
            format_size(layers[0].orientation.height, unit=request.unit) for layers in groups
        )
        parts = [f"{part} ({height} high)" for part, height in zip(parts, heights, strict=True)]
    elif groups:
        parts[0] += (
            f": {counted(len(full), 'layer')} of {counts[0]} box{'es' if counts[0] != '1' else ''}"
        )
    if not load.top.is_full:
        parts.append(f"a part layer of {len(load.top):,}")
    yield "Ti × Hi", ", then ".join(parts)
    yield from _tilt(report)
    verdict = (
        "with an overhang"
        if "overhang" in plan.exceeds
        else proof(plan.boxes_per_layer, plan.upper_bound)
    )
    if plan.boxes_per_layer < plan.most_per_layer:
        verdict = f"a layer could hold {plan.most_per_layer:,}"
    yield (
        "Pattern",
        f"{' '.join(filter(None, [kind_of(plan.category), plan.notation]))} ({verdict})",
    )
    if groups and len(groups[0]) > 1:
        arrangement = ARRANGEMENTS[plan.arrangement]
        if 1 < plan.column_layers < len(groups[0]):
            yield (
                "Stacking",
                f"{plan.column_layers} layers in columns, then every other {arrangement}",
            )
        else:
            yield "Even layers", arrangement
    if load.pads:
        yield "Pads", f"{load.pads:,}: {_pad_places(load)}"
    if request.options.grip > 1:
        yield "Picks", f"{plan.picks:,}, of up to {request.options.grip} boxes each"
    yield "Footprint", format_size(plan.load_length, plan.load_width, unit=request.unit)


def _pad_places(load: Load) -> str:
    places, layers, every = load.pad_places, len(load.layers), load.request.options.pad_every
    between = [at for at in places if 0 < at < layers]
    others = [f"{at:,}" for at in between if not every or at % every]
    words = {
        "on the deck": 0 in places,
        f"after every {'layer' if every == 1 else f'{every} layers'}": len(others) < len(between),
        f"after layer{'s' if len(others) > 1 else ''} {', '.join(others)}": others,
        "on top": layers in places,
    }
    return listed([place for place, is_used in words.items() if is_used])


def _tilt(report: LoadReport) -> Iterator[Fact]:
    load, tilt = report.load, report.load.tilt
    if tilt is None:
        words = f"not measured past {limits.TILT_BOXES:,} boxes"
    else:
        what = (
            f"{counted(len(tilt.boxes), 'box')} fall{'s' * (len(tilt.boxes) == 1)} to the "
            f"{tilt.side}"
        )
        what = "the whole pallet tips" if tilt.force == load.tip.force else what
        words = (
            f"{degrees(tilt.angle)}, then {what if tilt.side else 'boxes slide'}. This is how far "
            f"it can lean unwrapped"
        )
    columns = f"; in columns, {degrees(load.column_tilt.angle)}" if load.alternates else ""
    yield "Tilt", words + columns
    yield (
        "Wrapped",
        f"it tips at {degrees(report.plan.tip_angle)}; on the road, wrap and straps must hold it "
        f"at {_ROAD.angle:.1f}°",
    )


def _limits(report: LoadReport) -> Iterator[Fact]:
    plan, unit, weight_unit = report.plan, report.request.unit, report.request.load_unit
    deck = "deck not counted" if plan.pallet_height is None else "with the deck"
    height, most = (format_size(mm, unit=unit) for mm in (plan.height, plan.max_height))
    yield "Height", f"{height}, {deck} (limit {most})"
    if plan.weight is not None and plan.gross_weight is not None:
        load, gross = (format_weight(kg, weight_unit) for kg in (plan.weight, plan.gross_weight))
        load_limit, gross_limit = (
            f" (limit {format_weight(kg, weight_unit)})" if kg else ""
            for kg in (report.request.safe_load, report.request.options.max_gross_weight)
        )
        is_known = report.request.pallet_weight is not None
        whole = f"{gross} gross{gross_limit}" if is_known else "pallet not counted"
        yield "Weight", f"{load} load{load_limit}, {whole}"
    yield (
        "Limited by",
        _OTHER_LIMITS.get(plan.limited_by) or wording_of(report.request, plan.limited_by),
    )
    yield "Volume use", f"{percent(plan.volume_use)} of the space above the deck"


def _stability(report: LoadReport) -> Iterator[Fact]:
    plan, unit = report.plan, report.request.unit
    if plan.layers > 1:
        why_not = "a seam runs through" if plan.seam else "too few ties"
        bond = "yes" if plan.bonded else f"no, {why_not}"
        support = percent_at_least(plan.min_support)
        yield "Bonded", f"{bond}; interlock {percent(plan.interlock)}, least support {support}"
    offset = format_length(plan.cog_offset, unit, coarse=True)
    centre = "weight centred" if offset == "0" else f"weight {offset} {unit} off centre"
    yield "Corners", f"{'filled' if plan.corners_filled else 'not all filled'}; {centre}"
    if plan.labels_out is not None:
        yield "Labels", f"{percent_at_least(plan.labels_out)} face the outside"


def _strength(report: LoadReport) -> Iterator[Fact]:
    plan, strain, unit = report.plan, report.strain, report.request.load_unit
    if plan.top_load:
        yield "Top load", f"{format_weight(plan.top_load, unit)} on the most loaded box"
    if not plan.strength or not strain:
        return
    if newtons := plan.strength.box_strength:
        force = f"{format_amount(newtons)} N"
        if unit == "lb":
            force = f"{format_amount(newtons / N_PER_LBF)} lbf"
        source = "McKee's estimate from the ECT" if report.request.options.ect else "as given"
        yield "Strength", f"{force}, {source}"
        each = " × ".join(f"{factor.value:.3g} ({factor.cause})" for factor in strain.factors)
        yield "Factors", each + f" = {plan.strength.factor:.3g}" * (len(strain.factors) > 1)
    allowed = f"{format_weight(strain.allowed, unit)} on a box"
    if margin := plan.strength.margin:
        carried = format_weight(strain.carried, unit)
        allowed += f" of layer {strain.layer}, which carries {carried}"
        allowed += f"; margin {int(margin * 100 + 1e-6) / 100:.2f}"
    yield "Allowed", allowed


def _vehicle(report: LoadReport, *, with_proof: bool = True) -> Iterator[Fact]:
    trip, request = report.plan.vehicle, report.request
    if trip is None or request.options.vehicle is None:
        return
    yield "Vehicle", request.options.vehicle.label(request.unit)
    high = f", {trip.tiers} high" if trip.tiers > 1 else ""
    verdict = "optimal" if trip.proven else "best found"
    places = f"{counted(trip.floor_pallets, 'floor place')}, {verdict}"
    why = f", limited by the {trip.limited_by} ({places})" * with_proof
    yield "Pallets", f"{trip.pallets:,}{high}{why}"
    cargo = counted(trip.boxes, "box")
    if trip.weight is not None:
        cargo += f", {format_weight(trip.weight, request.load_unit)} gross"
        if payload := request.payload:
            cargo += f" (payload {format_weight(payload, request.load_unit)})"
    yield "Cargo", cargo


def order_facts(report: LoadReport) -> Iterator[Fact]:
    plan, request = report.plan, report.request
    if plan.units:
        yield "Pieces", f"{plan.units:,} on a pallet, {request.options.units_per_box:,} in a box"
    if (order := plan.order) is None:
        return
    total = f"{counted(order.boxes, 'box')} on {counted(order.pallets, 'pallet')}"
    if order.vehicles:
        total += f" in {counted(order.vehicles, 'vehicle')}"
    if order.full_pallets and order.last_boxes:
        total += f": {order.full_pallets:,} of {plan.boxes:,} and one of {order.last_boxes:,}"
    yield "Order", total
    if order.last_height:
        height = format_size(order.last_height, unit=request.unit)
        last = f"{counted(order.last_boxes, 'box')}, {height} high"
        if order.last_gross_weight:
            last += f", {format_weight(order.last_gross_weight, request.load_unit)} gross"
        yield "Last pallet", last


def _alternatives(report: LoadReport) -> Iterator[Fact]:
    plan = report.plan

    def priced(other: Alternative) -> str:
        gain = other.boxes - plan.boxes
        cost = f"{abs(gain):,} {'more' if gain > 0 else 'fewer'}" if gain else "as many"
        tilt = "" if other.tilt_angle is None else f", tilt {degrees(other.tilt_angle)}"
        height = format_size(other.box_height, unit=report.load.request.unit)
        orientation = f" ({height} high)" if other.box_height != plan.box_height else ""
        return (
            f"{other.boxes_per_layer:,} a layer{orientation}, {other.boxes:,} in all ({cost}){tilt}"
        )

    if plan.searched_alternative:
        yield "Our plan", priced(plan.searched_alternative)
    if plan.bonded_alternative:
        yield Remark("[[interlock]]"), priced(plan.bonded_alternative)
    if plan.alternative:
        yield "Pinwheel", f"{plan.alternative.notation}: {priced(plan.alternative)}"


def disclaimer(report: LoadReport) -> str:
    words = "The tilt is an estimate for rigid, unwrapped boxes, and no EUMOS test."
    return f"{words} {_strength_caveat(report)}".strip()


def _strength_caveat(report: LoadReport) -> str:
    options = report.request.options
    if not report.request.must_stay_upright:
        return ""
    sources = ["McKee, Gander and Wachuta (1963)"] if options.ect else []
    if not options.safety_factor:
        sources.append("factors that box makers credit to the Fibre Box Handbook")
    origin = f", from {' and '.join(sources)}" if sources else ""
    return f"The allowed load is an estimate, not a rating{origin}."
