"""Runs every search that one request needs, and gathers what they find."""

from collections.abc import Iterator
from math import inf

from pinwheel_catalog.inputs.units import format_size
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.stock import Stock
from pinwheel_catalog.loads.limits.capacity import plain_boxes
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.findings import Findings, LayerFacts
from pinwheel_catalog.loads.search.filling import Shipment, ship
from pinwheel_catalog.loads.search.part_layer import last_pallet
from pinwheel_catalog.loads.search.planner import Planner
from pinwheel_catalog.loads.survey import reasons
from pinwheel_catalog.loads.survey.alternatives import alternatives, ways_to_load, with_options
from pinwheel_catalog.loads.survey.current import check_current
from pinwheel_catalog.solver.budget import Budget


def survey(
    request: LoadRequest, finder: LayerFinder, budget: Budget, *, compare: bool, with_ways: bool
) -> Findings:
    """Find the load. `compare` adds its alternatives, and `with_ways` what each wish gives."""
    time_outs = budget.time_outs
    if compare:  # Such a load is then listed box by box.
        budget.keep_back(plain_boxes(request) * tuning.SECONDS_TO_LIST_A_BOX)
    asked = Planner(request, Stock(request, finder, budget))
    within, chosen, vehicle = shipment = ship(asked)
    planner = asked.changed(pallets_high=within.request.options.pallets_high)
    load, box, stock = chosen.load.under(planner.request), chosen.family.orientation, asked.stock
    for each in load.distinct_layers:
        each.verify()
    choices, count = stock.widest_choices(box), len(chosen.pair.odd)
    chosen = chosen._replace(load=load)
    limited_by = reasons.limit_of(planner, within, load)
    layer = LayerFacts(
        chosen.pair.name(),
        chosen.pair.arrangement,
        (load.first if load.first.is_full else chosen.pair.odd).footprint,
        max(count, stock.best_count(box)),
        max(count, stock.upper_bound(box)),
        choices.best_pinwheel() if choices else None,
    )
    notes = (
        *reasons.reasons_for(planner, chosen, limited_by),
        *_vehicle_notes(asked, shipment, compare),
    )
    is_proven = all(boxes <= load.boxes for boxes in reasons.load_bounds(planner))
    found = Findings(load, layer, limited_by, is_proven, False, notes, vehicle, last_pallet(load))
    found = found._replace(today=check_current(planner, load, with_options=compare))
    if compare:
        found = found._replace(reasons=(*notes, *reasons.near_misses(planner, chosen)))
        pinwheel, bonded = alternatives(asked, chosen)
        ways = tuple(ways_to_load(asked, chosen)) if with_ways else ()
        found = found._replace(pinwheel=pinwheel, bonded=bonded, ways=ways)
    return found._replace(cut_short=budget.time_outs > time_outs or stock.cut_short)


def _vehicle_notes(planner: Planner, shipment: Shipment, compare: bool) -> Iterator[str]:
    """Yield notes on the options that would get more boxes into the vehicle."""
    request, (_, chosen, now) = planner.request, shipment
    if (
        now is None
        or request.options.fill_vehicle
        or (request.options.quantity or inf) <= now.boxes
    ):
        return
    flush = chosen.family.overhangs and with_options(
        planner, overhang=request.deck.without_overhang().overhang
    )
    if flush and flush.vehicle and flush.vehicle.boxes > now.boxes:
        yield (
            f"The overhang adds boxes to a pallet but takes them from the vehicle: with "
            f"[[overhang 0]] it carries {flush.vehicle.boxes:,}, on pallets of "
            f"{flush.chosen.load.boxes:,}."
        )
    is_worth_trying = compare and len(chosen.load.first) <= tuning.BOXES_SEARCHED
    filled = with_options(planner, fill_vehicle=True) if is_worth_trying else None
    if (
        filled
        and filled.vehicle
        and filled.vehicle.boxes >= now.boxes * (1 + tuning.GAIN_WORTH_A_NOTE)
    ):
        load, vehicle = filled.chosen.load, filled.vehicle
        tiers = f", stacked {vehicle.tiers} high" * (vehicle.tiers > 1)
        yield (
            f"[[fill_vehicle]] carries {vehicle.boxes:,} boxes, not {now.boxes:,}: on pallets "
            f"of {load.boxes:,}, {format_size(load.height, unit=request.unit)} high{tiers}."
        )
