"""Checks the load that is built today, given as its Ti × Hi."""

from fractions import Fraction
from math import ceil, inf
from typing import Any

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.space import NO_OVERHANG
from pinwheel_catalog.inputs.numbers import format_share
from pinwheel_catalog.inputs.units import typed_size
from pinwheel_catalog.layers.overhang import Overhang, holds, least_overhang
from pinwheel_catalog.loads.limits.capacity import strength_limit
from pinwheel_catalog.loads.limits.rules import Tally, limits_of
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import USUAL_MAX_HEIGHT, LoadRequest, Orientation
from pinwheel_catalog.loads.results.findings import Today
from pinwheel_catalog.loads.results.plan import CurrentLoad
from pinwheel_catalog.loads.search.no_load import support_needed
from pinwheel_catalog.loads.search.planner import Planner

ABOUT_THE_GOODS = (
    *("pallet", "weight", "unit", "weight_unit", "pallet_height", "pallet_weight", "gap"),
    *("pad_every", "pads", "pad_thickness", "pad_weight", "title"),
)


def check_current(planner: Planner, planned: Load, *, with_options: bool) -> Today | None:
    """Check today's Ti × Hi on each side that may stand upright, and return the best verdict."""
    if (ti_hi := planned.request.options.current) is None:
        return None

    def faults(verdict: Today) -> tuple[Any, ...]:
        load = verdict.load
        overhang = inf if load.overhang is None else load.overhang
        return load.fits is False, not load.fits, len(load.exceeds), overhang

    verdicts = {
        box: _verdict(planner, planned, box, *ti_hi) for box in planned.request.orientations()
    }
    box = min(verdicts, key=lambda each: faults(verdicts[each]))
    today = verdicts[box]
    return today._replace(options=_options(planner, today.load, box)) if with_options else today


def _verdict(planner: Planner, planned: Load, box: Orientation, ti: int, hi: int) -> Today:
    """Check one side. The layout is not known, so cartons get the strength that columns have."""
    request, options = planned.request, planned.request.options
    budget, memo = planner.stock.budget, planner.stock.finder.memo
    overhang = least_overhang(request.deck, box.base, ti, budget, memo)
    fits = holds(request.deck.space(box.base), ti, budget, memo)
    has_as_many = (it.orientation == box and len(it) >= ti for it in planned.distinct_layers)
    if planned.is_within_its_overhang and any(has_as_many):
        # The plan is itself a proof, also where the time did not suffice to find another.
        used = Overhang(*(max(Fraction(0), mm) for mm in planned.overhang))
        fits, overhang = True, min(overhang or used, used, key=max)
    tally = Tally(ti * hi, hi, hi * box.height)
    limits = *limits_of(request), *strength_limit(request, ti, overhangs=overhang != NO_OVERHANG)
    exceeded = {each: excess for each in limits if (excess := each.excess(tally))}
    weight = options.weight and tally.boxes * options.weight + request.weight_of_pads(hi)
    height = tally.height + request.height_of_pads(hi) + (request.deck_height or 0)
    load = CurrentLoad(
        boxes_per_layer=ti,
        layers=hi,
        boxes=tally.boxes,
        fits=fits,
        overhang=overhang.whole_mm if overhang else None,
        height=float(height),
        weight=float(weight) if weight else None,
        exceeds=tuple(each.name for each in exceeded),
        gain=planned.boxes - tally.boxes,
        box_height=float(box.height),
        overhang_ends=float(overhang.ends) if overhang else None,
        overhang_sides=float(overhang.sides) if overhang else None,
    )
    return Today(load, tuple(each.exceeded_by(excess) for each, excess in exceeded.items()))


def _options(planner: Planner, today: CurrentLoad, box: Orientation) -> dict[str, Any] | None:
    """Return options of `stack` that give a load of today's Ti × Hi, or None if none do."""
    request = planner.request
    if today.overhang is None:
        return None
    size, typed = typed_size((*box.base, box.height), request.unit), request.options.typed
    is_as_typed = box == request.box and isinstance(request.typed_size, str)
    options: dict[str, Any] = {"box": request.typed_size if is_as_typed else size}
    options |= {name: typed[name] for name in ABOUT_THE_GOODS if typed.get(name, "0") != "0"}
    options |= {"per_layer": str(today.boxes_per_layer), "max_layers": str(today.layers)}
    if today.overhang:
        options["overhang"] = Overhang(
            Fraction(today.overhang_ends or 0), Fraction(today.overhang_sides or 0)
        ).typed(request.unit)
    if today.height > (request.pallet.max_height or USUAL_MAX_HEIGHT):
        options["max_height"] = f"{ceil(today.height)}mm"
    if today.weight and today.weight > (request.pallet.safe_load or today.weight):
        options["max_weight"] = f"{ceil(today.weight)}kg"
    try:
        tried = LoadRequest.parse(options["box"], options)
        share = support_needed(planner, tried)
    except InputError:
        return None
    if share and share != tried.options.min_support:
        options["min_support"] = format_share(share)
    return options if share else None
