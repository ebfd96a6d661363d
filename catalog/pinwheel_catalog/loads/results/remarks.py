"""Warnings, which are risks; and notes, which say what was not counted and why a load is so."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from pinwheel_catalog.inputs.numbers import format_degrees
from pinwheel_catalog.inputs.units import format_size, format_weight
from pinwheel_catalog.layers.deck import overhang_warnings
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.doubts import doubts_about
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.plan import VehiclePlan
from pinwheel_catalog.loads.results.unknowns import warnings_on_unknowns

_MOST_KG_ON_A_PALLET = 4000  # What EPAL allows a Euro pallet from those stacked on it.


def warnings_on(load: Load, vehicle: VehiclePlan | None, last: Load | None) -> Iterator[str]:
    request, options = load.request, load.request.options
    if not load.stands:
        yield (
            f"Weak support: a box has only {1000 * load.min_support // 1 / 10:g}% of its base "
            f"carried, under {float(100 * options.min_support):g}%. Use [[column]] or layer pads."
        )
    if options.weight is None and (options.max_weight or options.max_gross_weight):
        yield "The weight limit was not applied, since the box has no weight."
    if options.weight is None and options.payload:
        yield "The payload was not applied, since the box has no weight."
    yield from warnings_on_unknowns(load, vehicle)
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
    """A load that is too large to measure may stand no better than its columns."""
    tilt = load.tilt or Load(load.request, [load.first] * len(load.layers)).tilt
    if tilt and tilt.angle < tuning.LEAST_SAFE_TILT:
        falls = "falls" if load.tilt else "is too large to measure, and may fall"
        yield (
            f"Unwrapped, the load {falls} at a tilt of {format_degrees(tilt.angle)}. Hold it while "
            "it is built, and wrap it before it moves."
        )


def _last_pallet_warnings(last: Load, full: Load) -> Iterator[str]:
    """Its part layer is chosen for support, so it could stand less than the full load."""
    least = max(tuning.LEAST_SAFE_TILT, last.request.options.min_tilt or 0)
    if last.tilt and full.tilt and last.tilt.angle < least <= full.tilt.angle:
        yield f"Unwrapped, the last pallet falls at a tilt of {format_degrees(last.tilt.angle)}."


def _strength_warnings(request: LoadRequest) -> Iterator[str]:
    options = request.options
    unused, reason = strength.unused_options(request)
    if unused:
        yield f"{' and '.join(f'[[{name}]]' for name in unused)} had no effect {reason}."
    if options.ect and 7 * request.box.height < 2 * sum(request.box.base):
        yield (
            "The box is lower than a seventh of its perimeter, where McKee's estimate is said not "
            "to hold. Measure it, and give [[box_strength]]."
        )
    if request.must_stay_upright and (options.any_side or options.mix_sides):
        yield "The box was kept upright, since its strength holds for upright flutes only."


def notes_on(load: Load, reasons: Iterable[str]) -> Iterator[str]:
    """Yield the notes on a load. `reasons` are the search's own, on why the load is as it is."""
    request, options = load.request, load.request.options
    yield from _third_number(request)
    yield from _not_counted(load)
    if (
        len(request.orientations()) > 1
        and len({layer.orientation for layer in load.distinct_layers}) == 1
    ):
        side = format_size(load.first.orientation.height, unit=request.unit)
        yield f"The {side} side stands upright."
    yield from reasons
    if request.max_height < request.asked_height:
        limit = format_size(request.max_height, unit=request.unit)
        yield f"The vehicle's door limits a load's height to {limit}."
    if options.vehicle and options.weight:
        known = request.payload is not None
        yield (
            "Road and axle limits often bind before a vehicle's payload does ([[payload]])."
            if known
            else "The vehicle's payload is not known, so its weight was not limited ([[payload]])."
        )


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


def _not_counted(load: Load) -> Iterator[str]:
    request, options = load.request, load.request.options
    if request.deck_height is None:
        yield "The deck's height is not known and was not counted ([[pallet_height]])."
    if load.pads and options.pad_thickness is None:
        yield "The pads' thickness is not known and was not counted ([[pad_thickness]])."
    if options.weight is None:
        yield "The box's weight is not known and was not counted ([[weight]])."
        return
    if options.pallets_high > 1 and not options.strength_source:
        yield "Whether the cartons carry the pallets on top is not known ([[max_top_load]])."
    if request.max_weight is None:
        yield "The safe load is not known, so weight was not limited ([[max_weight]])."
    if request.pallet_weight is None:
        yield "The pallet's weight is not known and was not counted ([[pallet_weight]])."
    if load.pads and options.pad_weight is None:
        yield "The pads' weight is not known and was not counted ([[pad_weight]])."
