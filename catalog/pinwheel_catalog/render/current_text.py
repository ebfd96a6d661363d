"""The verdict on the load that is built today."""

from pinwheel_catalog.errors import listed
from pinwheel_catalog.geometry.space import NO_OVERHANG
from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.inputs.units import format_overhang, format_size
from pinwheel_catalog.layers.overhang import MOST_OVERHANG_MM
from pinwheel_catalog.loads.results.plan import CurrentLoad
from pinwheel_catalog.loads.results.report import LoadReport


def verdict(report: LoadReport) -> str:
    """Say whether today's load fits and is within the limits, and then what the plan gains."""
    if report.today is None:
        return ""
    today, excesses = report.today.load, listed(list(report.today.excesses))
    what = f"Today's {today.boxes_per_layer:,} × {today.layers:,} ({counted(today.boxes, 'box')})"
    if len(report.request.orientations()) > 1:
        side = format_size(today.box_height, unit=report.request.unit)
        is_on_no_side = today.fits is False
        what += ", on any side," if is_on_no_side else f", with the {side} side upright,"
    allowed = "It is within the limits" if today.fits else "Its height and weight are allowed"
    within = f"It is {excesses}" if excesses else allowed
    return f"{what} {_fit(report, today)}. {within}. {_gain(report, today)}"


def _fit(report: LoadReport, today: CurrentLoad) -> str:
    unit = report.request.unit
    overhang = format_overhang(today.overhang_ends or 0, today.overhang_sides or 0, unit)
    if today.fits:
        within = f" with an overhang of {overhang}, which is allowed" if overhang else ""
        return f"fits on the pallet{within}"
    is_plain = report.request.deck.overhang == NO_OVERHANG
    where = "on the pallet" if is_plain else "within the overhang or margin that is allowed"
    fit = (
        f"cannot fit {where} in any layout"
        if today.fits is False
        else f"was not found to fit {where}, though it is not ruled out"
    )
    if today.overhang is None:
        most = format_size(MOST_OVERHANG_MM, unit=unit)
        return f"{fit}; nor was it found with {most} of overhang"
    return f"{fit}; it needs {f'an overhang of {overhang}' if overhang else 'the whole deck'}"


def _gain(report: LoadReport, today: CurrentLoad) -> str:
    """Say how many more boxes our plan holds, and whether fuller or more layers give them."""
    plan = report.plan
    name = "this layout" if report.request.options.layout else "our plan"
    if today.gain <= 0:
        is_sound = today.fits and not today.exceeds
        fewer = f"{-today.gain:,} fewer" if today.gain else "as many"
        is_alike = is_sound or plan.exceeds
        ours = name.capitalize() if is_alike else f"Within the deck and the limits, {name}"
        return f"{ours} holds {plan.boxes:,}: {fewer}."
    top = today.height - (plan.pallet_height or 0) + 1e-6
    low = sum(each.boxes for each in plan.layer_plans if each.z + each.box_height <= top)
    fuller, higher = low - today.boxes, plan.boxes - max(low, today.boxes)
    unless = "" if report.request.options.strength_source else ", if the cartons bear it"
    source = f"all from more layers{unless}" if higher > 0 else "all from fuller layers"
    if fuller > 0 and higher > 0:
        source = f"{fuller:,} from fuller layers, and {higher:,} from more layers{unless}"
    return f"{name.capitalize()} holds {plan.boxes:,}, which is {today.gain:,} more: {source}."
