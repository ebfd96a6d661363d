"""Checks the load that is built today, given as its Ti × Hi."""

from pinwheel_catalog.layers.overhang import holds, least_overhang
from pinwheel_catalog.loads.limits.capacity import strength_limit
from pinwheel_catalog.loads.limits.rules import Tally, limits_of
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.results.plan import CurrentLoad
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.search import Memo


def check_current(planned: Load, budget: Budget, memo: Memo) -> CurrentLoad | None:
    """Check today's Ti × Hi against the deck and the limits, if one is given.

    Its layout is not known, so its cartons are given the strength that they have in columns.
    """
    request, options, box = planned.request, planned.request.options, planned.request.box
    if options.current is None:
        return None
    ti, hi = options.current
    overhang = least_overhang(request.deck, box.base, ti, budget, memo)
    tally, pads = Tally(ti * hi, hi, hi * box.height), request.pads_among(hi)
    limits = *limits_of(request), *strength_limit(request, ti, overhangs=overhang != 0)
    weight = options.weight and tally.boxes * options.weight + pads * (options.pad_weight or 0)
    return CurrentLoad(
        boxes_per_layer=ti,
        layers=hi,
        boxes=tally.boxes,
        fits=holds(request.deck.space(box.base), ti, budget, memo),
        overhang=overhang,
        height=float(
            tally.height + pads * (options.pad_thickness or 0) + (request.deck_height or 0)
        ),
        weight=float(weight) if weight else None,
        exceeds=tuple(each.name for each in limits if each.excess(tally, pads)),
        gain=planned.boxes - tally.boxes,
    )
