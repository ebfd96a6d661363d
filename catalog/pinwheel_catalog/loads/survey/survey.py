"""Runs every search that one request needs, and gathers what they find."""

from collections.abc import Iterator
from math import inf

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.layout_code import LayoutCode
from pinwheel_catalog.inputs.layouts.whole import WholeLoad
from pinwheel_catalog.inputs.units import format_size
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.brought import brought_load
from pinwheel_catalog.loads.candidates.families import LayerFamily
from pinwheel_catalog.loads.candidates.laying import pair_of
from pinwheel_catalog.loads.candidates.stock import Stock
from pinwheel_catalog.loads.limits.acceptance import least_force
from pinwheel_catalog.loads.limits.capacity import plain_boxes
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.request.sources import written_request
from pinwheel_catalog.loads.results.findings import Findings, LayerFacts, Listed
from pinwheel_catalog.loads.search.filling import Shipment, ship
from pinwheel_catalog.loads.search.part_layer import last_pallet
from pinwheel_catalog.loads.search.planner import Planner
from pinwheel_catalog.loads.search.stream import ChosenLoad
from pinwheel_catalog.loads.search.vehicle import plan_vehicle
from pinwheel_catalog.loads.survey import reasons
from pinwheel_catalog.loads.survey.alternatives import (
    alternatives,
    rivals,
    searched_alternative,
    trade_offs,
    with_options,
)
from pinwheel_catalog.loads.survey.current import check_current
from pinwheel_catalog.loads.survey.gallery import gallery
from pinwheel_catalog.loads.survey.given import (
    offering_a_refit,
    with_its_vehicle,
    with_refitted_code,
    would_a_refit_fit,
)
from pinwheel_catalog.solver.budget import Budget


def survey(
    request: LoadRequest,
    finder: LayerFinder,
    budget: Budget,
    *,
    compare: bool,
    with_rivals: bool,
    with_trade_offs: bool,
) -> Findings:
    """Find the load. `compare` adds its alternatives, and `with_rivals` those for the gallery.

    Trade-offs come with a gallery, and `with_trade_offs` adds them to an unsteady default too.
    """
    time_outs = budget.time_outs
    if compare:  # Such a load is then listed box by box.
        budget.keep_back(plain_boxes(request) * tuning.SECONDS_TO_LIST_A_BOX)
    written, layout = written_request(request), request.options.layout
    with offering_a_refit(request):
        request, notes = with_refitted_code(request)
        asked = Planner(request, Stock(request, finder, budget))
        found, chosen = (
            _of_whole(asked, it) if (it := request.brought) else _of_search(asked, compare)
        )
    # In a list, a refit would move the layouts of all the other rows too.
    can_refit = not (found.load.is_within_its_overhang or request.cells) and would_a_refit_fit(
        request
    )
    found = found._replace(request=written, reasons=(*notes, *found.reasons), can_refit=can_refit)
    found = found._replace(last=last_pallet(found.load))
    found = found._replace(today=check_current(asked, found.load, with_options=compare))
    if compare and layout:
        found = found._replace(searched=searched_alternative(asked, chosen))
    elif compare:
        pinwheel, bonded = alternatives(asked, chosen)
        found = found._replace(pinwheel=pinwheel, bonded=bonded)
    if request.options.layouts and not found.gallery:  # They are listed beside a given load.
        shipment = with_options(asked, layout=None)
        found = found._replace(
            gallery=_listed(shipment, request.options.layouts) if shipment else ()
        )
    is_unsteady = with_trade_offs and found.load.force < least_force(tuning.TILT_WORTH_A_TRADE)
    if found.gallery or (is_unsteady and not layout):
        default = found.gallery[0].load if found.gallery else found.load
        found = found._replace(trade_offs=tuple(trade_offs(asked, default)))
    if with_rivals and found.gallery:
        found = found._replace(rivals=tuple(rivals(asked, found.gallery[0].load.boxes)))
    return found._replace(cut_short=budget.time_outs > time_outs or asked.stock.cut_short)


def _of_search(asked: Planner, compare: bool) -> tuple[Findings, ChosenLoad]:
    """Find the best load, or the one that the user picked from the gallery by its number."""
    options, shipment = asked.request.options, ship(asked)
    within, chosen, vehicle = shipment
    listed: tuple[Listed, ...] = ()
    if isinstance(options.layout, int):
        chosen = _picked(shipment, options.layout)
        vehicle = vehicle and plan_vehicle(chosen.load, asked.stock.budget, asked.stock.finder.memo)
    if options.layouts and not isinstance(options.layout, LayoutCode):
        listed = _listed(shipment, options.layouts)
    planner = asked.changed(pallets_high=within.request.options.pallets_high)
    chosen = chosen._replace(load=chosen.load.under(planner.request))
    limited_by = reasons.limit_of(planner, within, chosen.load)
    notes = [
        *reasons.reasons_for(planner, chosen, limited_by),
        *_vehicle_notes(asked, Shipment(within, chosen, vehicle), compare),
        *(reasons.near_misses(planner, chosen) if compare else ()),
    ]
    found = _findings(planner, chosen, limited_by)
    if isinstance(options.layout, int) and found.layer.code:
        notes.append(f"To keep this load in later releases, use [[layout {found.layer.code}]]")
    return found._replace(reasons=tuple(notes), vehicle=vehicle, gallery=listed), chosen


def _picked(shipment: Shipment, number: int) -> ChosenLoad:
    rows = gallery(shipment.planner, shipment.chosen, number)
    if len(rows) < number:
        is_late = shipment.planner.stock.budget.is_spent
        raise InputError(
            f"there is no layout {number}, since only {len(rows)} can be listed",
            "layout",
            cure="raise [[time_limit]]" if is_late else f"see them with [[layouts {len(rows)}]]",
        )
    return rows[-1][0]


def _listed(shipment: Shipment, most: int) -> tuple[Listed, ...]:
    rows = gallery(shipment.planner, shipment.chosen, most)
    return tuple(Listed(each.load, each.pair, tuple(best_at)) for each, best_at in rows)


def _of_whole(planner: Planner, whole: WholeLoad) -> tuple[Findings, ChosenLoad]:
    """Measure a load that is given whole. It is refused for no limit, not even the vehicle's."""
    load, stock = brought_load(planner.request, whole), planner.stock
    load, vehicle, refusals = with_its_vehicle(load, stock.budget, stock.finder.memo)
    odd = load.first.shape
    even = next((it.shape for it in load.layers if it.shape is not odd and it.is_full), odd)
    pair = pair_of(odd, even if even.orientation == odd.orientation else odd)
    chosen = ChosenLoad(load, pair, LayerFamily(odd.orientation, len(odd), max(load.overhang) > 0))
    notes = (load.request.brought or whole).notes
    found = _findings(planner, chosen, "layout")
    return found._replace(reasons=notes, risks=whole.warnings + refusals, vehicle=vehicle), chosen


def _findings(planner: Planner, chosen: ChosenLoad, limited_by: str) -> Findings:
    (load, pair, family, _), stock = chosen, planner.stock
    for each in load.distinct_layers:
        each.verify()
    choices = stock.widest_choices(family.orientation)
    layer = LayerFacts(
        pair.name(),
        pair.arrangement,
        (load.first if load.first.is_full else pair.odd).footprint,
        max(len(pair.odd), stock.best_count(family.orientation)),
        max(len(pair.odd), stock.upper_bound(family.orientation)),
        choices.best_pinwheel() if choices else None,
        pair.code_for(load),
    )
    is_proven = all(boxes <= load.boxes for boxes in reasons.load_bounds(planner))
    return Findings(load, layer, limited_by, is_proven)


def _vehicle_notes(planner: Planner, shipment: Shipment, compare: bool) -> Iterator[str]:
    """Yield notes on the options that would get more boxes into the vehicle."""
    request, (_, chosen, now) = planner.request, shipment
    if (
        now is None
        or request.options.fill_vehicle
        or request.options.layout
        or (request.options.quantity or inf) <= now.boxes
    ):
        return
    flush = max(chosen.load.overhang) > 0 and with_options(
        planner, overhang=request.deck.without_overhang().overhang
    )
    if flush and flush.vehicle and flush.vehicle.boxes > now.boxes:
        yield (
            "The overhang adds boxes to a pallet but takes them from the vehicle: with "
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
        tiers = f", stacked {vehicle.tiers} high" if vehicle.tiers > 1 else ""
        yield (
            f"[[fill_vehicle]] carries {vehicle.boxes:,} boxes, not {now.boxes:,}: on pallets "
            f"of {load.boxes:,}, {format_size(load.height, unit=request.unit)} high{tiers}."
        )
