"""Warnings, which are risks; and notes, which say what was not counted and why a load is so."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from operator import sub

from pinwheel_catalog.errors import listed
from pinwheel_catalog.inputs.numbers import format_degrees
from pinwheel_catalog.inputs.pads import TOP
from pinwheel_catalog.inputs.units import format_excess, format_size, format_weight
from pinwheel_catalog.layers.deck import overhang_warnings
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.limits.rules import Tally, exceeded_limits
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.doubts import doubts_about
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.plan import VehiclePlan
from pinwheel_catalog.loads.results.unknowns import warnings_on_unknowns
from pinwheel_catalog.mentions import Remark

_MOST_KG_ON_A_PALLET = 4000  # What EPAL allows a Euro pallet from those stacked on it.


def shortfall_warnings(load: Load, shortfalls: list[str], can_refit: bool) -> Iterator[str]:
    """Warn of each way in which a given load fails its request. A searched load has none."""
    request, options, tally = load.request, load.request.options, Tally.of(load)
    for limit in exceeded_limits(request, tally):
        yield f"The load is {limit.exceeded_by(limit.excess(tally))}."
    if "overhang" in shortfalls:
        yield _too_far_out(load, can_refit)
    if "support" in shortfalls:
        can_repeat = not (request.brought or options.interlock or options.column)
        is_curable = can_repeat and load.first.deck_support >= options.min_support
        yield (
            f"Weak support: a box has only {1000 * load.min_support // 1 / 10:g}% of its base "
            f"carried, under {float(100 * options.min_support):g}%."
            + (" Use [[column]]." if is_curable else "")
        )
    if "strength" in shortfalls and (strain := strength.worst_strain(load)):
        carried, most = (format_weight(kg, request.load_unit) for kg in strain[1:3])
        yield f"A box of layer {strain.layer} carries {carried}, but its strength allows {most}."
    if "bond" in shortfalls:
        yield _although("The load is not bonded", "interlock")
    if "tilt" in shortfalls:
        yield f"The load does not reach the tilt of {float(options.min_tilt or 0):g}°."
    if request.must_stay_upright and any(
        it.orientation != request.box for it in load.distinct_layers
    ):
        yield "Some boxes lie on a side, where the strength that was given does not hold."
    if request.brought:
        yield from _differences(load)


def _although(fault: str, option: str) -> str:
    return Remark(f"{fault}, although [[{option}]] asks for that.", for_reader=f"{fault}.")


def _too_far_out(load: Load, can_refit: bool) -> str:
    request, allowed = load.request, load.request.options.overhang
    if request.options.refit:
        sides = zip(("long", "wide"), load.footprint, request.pallet.deck, allowed, strict=True)
        excesses = [
            f"{format_excess(over, request.unit)} too {name}"
            for name, side, deck, most in sides
            if (over := side - deck - 2 * most) > 0
        ]
        if excesses:
            return f"The layout no longer fits: it is {listed(excesses)} for the pallet."
    reach = format_excess(max(map(sub, load.overhang, allowed)), request.unit)
    return Remark(
        f"Boxes reach {reach} further than {request.name_of('overhang')} allows."
        + (" To make the layout fit, add [[refit]]." if can_refit else ""),
        for_reader=f"Boxes reach {reach} further out than is allowed.",
    )


def _differences(load: Load) -> Iterator[str]:
    """Warn where a load that was given whole is not what the options say."""
    request, options = load.request, load.request.options
    may_lie = options.any_side or options.mix_sides or request.must_stay_upright
    if not may_lie and all(it.orientation != request.box for it in load.distinct_layers):
        theirs, ours = (
            format_size(it.height, unit=request.unit)
            for it in (load.first.orientation, request.box)
        )
        yield Remark(
            f"In the layout the {theirs} side is upright, but in [[box]] the {ours} side is.",
            for_reader=f"The boxes stand with their {theirs} side upright, not the {ours} side.",
        )
    if options.column and load.alternates:
        yield _although("The layers do not stand in columns", "column")
    elif load.column_layers < min(request.column_layers, len(load.layers) - (not load.top.is_full)):
        yield _although(
            f"The lowest {request.column_layers} layers are not in columns", "column_layers"
        )
    if options.pallets_high > 1 and not load.top.is_full:
        yield "Another pallet is to stand on this one, but its top layer is not full."


def _blocked_boxes(load: Load) -> Iterator[str]:
    options = load.request.options
    for layer in load.distinct_layers:
        if pick := layer.first_blocked(options):
            yield (
                f"In layer {load.layers.index(layer) + 1}, an earlier box is in the way of "
                f"{'box' if options.grip == 1 else 'pick'} {pick} as it comes in. To plan the "
                f"order anew, add [[start_corner {options.start_corner}]]."
            )
            return


def warnings_on(load: Load, vehicle: VehiclePlan | None, last: Load | None) -> Iterator[str]:
    request, options = load.request, load.request.options
    if options.weight is None and (options.max_weight or options.max_gross_weight):
        yield "The weight limit was not applied, since the box has no weight."
    if options.weight is None and options.payload:
        yield "The payload was not applied, since the box has no weight."
    yield from (text for text, _ in warnings_on_unknowns(load, vehicle))
    yield from _blocked_boxes(load)
    yield from _pallet_overloads(load)
    outlines = [layer.outline for layer in load.distinct_layers]
    yield from overhang_warnings(load.first.space, load.first.boxes, request.unit, outlines)
    yield from _tilt_warnings(load)
    if last:
        yield from _last_pallet_warnings(last, load)
    yield from doubts_about(request)
    yield from _strength_warnings(request)


def _pallet_overloads(load: Load) -> Iterator[str]:
    request, unit, safe = load.request, load.request.load_unit, load.request.pallet.safe_load
    if safe and load.weight and load.weight > safe:
        yield (
            f"The load weighs {format_weight(load.weight, unit)}, over the usual safe load of "
            f"{request.pallet.code}, {format_weight(safe, unit)}. Unless your pallet is rated for "
            f"it, lower {request.name_of('max_weight')}."
        )
    on_top = (request.options.pallets_high - 1) * (load.gross_weight or 0)
    if on_top > _MOST_KG_ON_A_PALLET:
        yield (
            f"The pallets on top put {format_weight(on_top, unit)} on the bottom one; a Euro "
            f"pallet is rated for {format_weight(_MOST_KG_ON_A_PALLET, unit)} of them. Lower "
            f"{request.name_of('pallets_high')}."
        )


def _tilt_warnings(load: Load) -> Iterator[str]:
    """Warn of a low tilt. A load that is too large to measure is judged by its columns."""
    tilt = load.tilt or load.column_tilt
    if tilt.angle < tuning.LEAST_SAFE_TILT:
        falls = "falls" if load.tilt else "is too large to measure, and may fall"
        yield (
            f"Unwrapped, the load {falls} at a tilt of {format_degrees(tilt.angle)}. Hold it while "
            "it is built, and wrap it before it moves."
        )


def _last_pallet_warnings(last: Load, full: Load) -> Iterator[str]:
    """Warn if an order's last pallet falls at a tilt that the full load stands."""
    least = max(tuning.LEAST_SAFE_TILT, last.request.options.min_tilt or 0)
    if last.tilt and full.tilt and last.tilt.angle < least <= full.tilt.angle:
        yield f"Unwrapped, the last pallet falls at a tilt of {format_degrees(last.tilt.angle)}."


def _strength_warnings(request: LoadRequest) -> Iterator[str]:
    options = request.options
    unused, reason = strength.unused_options(request)
    if unused:
        yield f"{' and '.join(f'[[{name}]]' for name in unused)} had no effect {reason}."
    if options.ect and 7 * request.box.height < 2 * sum(request.box.base):
        yield Remark(
            "The box is lower than a seventh of its perimeter, where McKee's estimate is said not "
            "to hold. Measure it, and give [[box_strength]].",
            for_reader="The carton's strength is an estimate, and has not been measured.",
        )
    if request.must_stay_upright and (options.any_side or options.mix_sides):
        yield "The box was kept upright, since its strength holds for upright flutes only."


def notes_on(load: Load, reasons: Iterable[str], vehicle: VehiclePlan | None) -> Iterator[str]:
    """Yield the notes on a load. `reasons` are the search's own, on why the load is as it is."""
    request = load.request
    yield from _third_number(request)
    yield from _not_counted(
        load, {it for _, about in warnings_on_unknowns(load, vehicle) for it in about}
    )
    if len(request.orientations()) > 1 and not load.is_mixed:
        side = format_size(load.first.orientation.height, unit=request.unit)
        yield f"The {side} side stands upright."
    yield from reasons
    if _has_both_kinds_of_pick(load):
        yield (
            "Some picks hold their boxes end to end, and others side by side. One conveyor may not "
            "feed both; [[grip_side long]] or [[grip_side short]] keeps to one kind."
        )
    asked = request.options.pads.places - {TOP} if request.options.pads else ()
    if unused := [str(at) for at in sorted(asked) if at not in load.pad_places]:
        yield (
            f"There is no pad after layer {listed(unused)}, because no layer follows. For a pad "
            "on top, use [[pads top]]."
        )
    if request.max_height < request.asked_height:
        limit = format_size(request.max_height, unit=request.unit)
        yield f"The vehicle's door limits a load's height to {limit}."


def _has_both_kinds_of_pick(load: Load) -> bool:
    options, kinds = load.request.options, set()
    for layer in load.distinct_layers if options.grip > 1 and not load.first.kept else ():
        for pick in layer.picks(options) if layer.space.a != layer.space.b else ():
            one, other = layer.boxes[pick[0]], layer.boxes[pick[-1]]
            if one != other:
                kinds.add(
                    (one.bottom == other.bottom) == (one.right - one.left > one.top - one.bottom)
                )
    return len(kinds) > 1


def _third_number(request: LoadRequest) -> Iterator[str]:
    pallet, options = request.pallet, request.options
    height: Fraction | int
    if pallet.max_height:
        height, what, option = pallet.max_height, "the height limit", "max_height"
    elif pallet.code is None and pallet.deck_height:
        height, what, option = pallet.deck_height, "the deck's height", "pallet_height"
    else:
        return
    is_overridden = getattr(options, option) is not None
    yield (
        f"The pallet's third number, {format_size(height, unit=request.unit)}, was read as {what}; "
        f"{request.name_of(option)} {'overrides' if is_overridden else 'would override'} it."
    )


def _not_counted(load: Load, warned: set[str]) -> Iterator[str]:
    """Name in one note the figures that are not known, except those that a warning names."""
    request, options = load.request, load.request.options
    unknown = {
        "weight": load.weight is None and "the box's weight",
        "pallet_height": request.deck_height is None and "the deck's height",
        "pad_thickness": load.unmeasured_pads and "the pads' thickness",
    }
    if load.weight is not None:
        vehicle = options.vehicle is not None
        unknown |= {
            "pad_weight": load.pads and options.pad_weight is None and "the pads' weight",
            "max_weight": request.max_weight is None and "the pallet's safe load",
            "pallet_weight": vehicle and request.pallet_weight is None and "the pallet's weight",
            "payload": vehicle and not request.payload and "the vehicle's payload",
        }
    if options.pallets_high > 1 and not options.strength_source:
        unknown["max_top_load"] = "what the cartons carry"
    if named := [f"{what} ([[{it}]])" for it, what in unknown.items() if what and it not in warned]:
        text = f"{listed(named)} {'are' if len(named) > 1 else 'is'} not known and"
        yield f"{text[0].upper()}{text[1:]} {'were' if len(named) > 1 else 'was'} not counted."
