"""The verdict on the load that is built today."""

from collections.abc import Iterator
from math import ceil
from typing import Any

from pinwheel_catalog.errors import listed
from pinwheel_catalog.geometry.space import NO_OVERHANG
from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.inputs.units import format_excess, format_size, format_weight, typed_size
from pinwheel_catalog.layers.overhang import MOST_OVERHANG_MM
from pinwheel_catalog.loads.limits.strength import allowed_load
from pinwheel_catalog.loads.request.load_request import USUAL_MAX_HEIGHT
from pinwheel_catalog.loads.results.plan import CurrentLoad
from pinwheel_catalog.loads.results.report import LoadReport

_ABOUT_THE_GOODS = (
    *("pallet", "weight", "unit", "weight_unit", "pallet_height", "pallet_weight", "gap"),
    *("pad_every", "pad_thickness", "pad_weight", "title"),
)


def verdict(report: LoadReport) -> str:
    """Say whether today's load fits and keeps the limits, and then what the plan gains."""
    if (today := report.plan.current) is None:
        return ""
    passed = listed(list(_excesses(report, today)))
    faults = (
        f", and it is {passed}"
        if passed
        else f", {'and' if today.fits else 'though'} it keeps the limits"
    )
    what = f"Today's {today.boxes_per_layer:,} × {today.layers:,} ({counted(today.boxes, 'box')})"
    return f"{what} {_fit(report, today)}{faults}. {_gain(report, today)}"


def _fit(report: LoadReport, today: CurrentLoad) -> str:
    def length(mm: int) -> str:
        unit = report.request.unit
        return format_size(mm, unit=unit) + f" ({mm} mm)" * (
            unit in ("in", "ft") and not report.request.options.unit
        )

    if today.fits:
        within = f" with {length(today.overhang or 0)} of overhang, which is allowed"
        return "fits the deck" + within * bool(today.overhang)
    room = "the deck" if report.request.deck.overhang == NO_OVERHANG else "the room that is allowed"
    fit = (
        f"cannot fit {room}, as a bound proves"
        if today.fits is False
        else f"was not found to fit {room}, though no bound rules it out"
    )
    if today.overhang is None:
        return f"{fit}; nor was it found with {length(MOST_OVERHANG_MM)} of overhang"
    needs = (
        f"{length(today.overhang)} of overhang past each edge"
        if today.overhang
        else "the whole deck"
    )
    return f"{fit}; it needs {needs}"


def _excesses(report: LoadReport, today: CurrentLoad) -> Iterator[str]:
    request, options, plan = report.request, report.request.options, report.plan
    for name in today.exceeds:
        if name == "height":
            over = format_excess(today.height - plan.max_height, request.unit)
            yield f"{over} over the height limit"
        elif name == "weight":
            over = format_weight((today.weight or 0) - (plan.max_weight or 0), request.load_unit)
            yield f"{over} over the weight limit"
        elif name == "layers":
            yield f"{counted(today.layers - (options.max_layers or 0), 'layer')} over the limit"
        elif name == "boxes":
            yield f"{counted(today.boxes - (options.max_boxes or 0), 'box')} over the limit"
        else:
            high, weight = options.pallets_high, today.weight or 0
            on_layer = high * weight + (high - 1) * (request.pallet_weight or 0)
            carried = on_layer / today.boxes_per_layer - (options.weight or 0)
            allowed = allowed_load(request, in_columns=True, overhangs=today.overhang != 0) or 0
            over = format_weight(carried - allowed, request.load_unit)
            yield f"{over} over what a bottom carton may carry"


def _gain(report: LoadReport, today: CurrentLoad) -> str:
    """Keep the boxes that fit within today's height apart from those that need more layers."""
    plan = report.plan
    if today.gain <= 0:
        is_sound = today.fits and not today.exceeds
        fewer = f"{-today.gain:,} fewer" if today.gain else "as many"
        ours = "Our plan" if is_sound else "Within the deck and the limits, our plan"
        return f"{ours} holds {plan.boxes:,}: {fewer}."
    top = today.height - (plan.pallet_height or 0) + 1e-6
    low = sum(each.boxes for each in plan.layer_plans if each.z + each.box_height <= top)
    fuller, higher = low - today.boxes, plan.boxes - max(low, today.boxes)
    unless = "" if report.request.options.strength_source else ", if the cartons bear it"
    source = f"all from more layers{unless}" if higher > 0 else "all from fuller layers"
    if fuller > 0 and higher > 0:
        source = f"{fuller:,} from fuller layers, and {higher:,} from more layers{unless}"
    return f"Our plan holds {plan.boxes:,}, which is {today.gain:,} more: {source}."


def todays_options(report: LoadReport) -> dict[str, Any] | None:
    """Return the options of `stack` for the steadiest load of today's Ti × Hi, if one was found."""
    request, today = report.request, report.plan.current
    if today is None or today.overhang is None:
        return None
    box, typed = request.box, request.options.typed
    size = typed_size((*box.base, box.height), request.unit)
    options = {"box": request.typed_size if isinstance(request.typed_size, str) else size}
    options |= {name: typed[name] for name in _ABOUT_THE_GOODS if typed.get(name, "0") != "0"}
    options |= {"per_layer": str(today.boxes_per_layer), "max_layers": str(today.layers)}
    if today.overhang:
        options["overhang"] = f"{today.overhang}mm"
    if today.height > (request.pallet.max_height or USUAL_MAX_HEIGHT):
        options["max_height"] = f"{ceil(today.height)}mm"
    if today.weight and today.weight > (request.pallet.safe_load or today.weight):
        options["max_weight"] = f"{ceil(today.weight)}kg"
    return options
