"""Says why the chosen load is as it is, what limits it, and whether any load could hold more."""

from bisect import bisect_left
from collections.abc import Iterator
from math import ceil

from pinwheel_catalog.inputs.numbers import format_share
from pinwheel_catalog.layers.deck import problem_of
from pinwheel_catalog.layers.overhang import near_miss, safe_room
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import Step
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.limits.capacity import (
    Capacity,
    binding_limit,
    capacity,
    fewest_per_layer,
    most_boxes,
)
from pinwheel_catalog.loads.limits.rules import wording_of
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation
from pinwheel_catalog.loads.request.options import STRENGTH_SOURCES
from pinwheel_catalog.loads.search.no_load import support_needed
from pinwheel_catalog.loads.search.planner import Planner
from pinwheel_catalog.loads.search.stream import ChosenLoad
from pinwheel_catalog.solver.search import least_solution

_FIXED_COUNT = "layout", "pattern", "pinwheel", "per_layer"


def reasons_for(planner: Planner, chosen: ChosenLoad, limited_by: str) -> Iterator[str]:
    """Yield the notes on the choice of a load."""
    is_for_the_vehicle = limited_by == "payload"
    yield from _why_fewer_per_layer(
        planner,
        chosen,
        is_for_the_vehicle
        or (planner.request.options.fill_vehicle and chosen.load.boxes < planner.most_boxes()),
    )
    if limited_by not in ("tilt", "payload"):
        if (sparse := fullest_of_sparse_layers(planner)) and sparse.boxes > chosen.load.boxes:
            cure = f"[[per_layer {sparse.per_layer}]] gives {sparse.boxes:,}"
            yield f"With far fewer boxes per layer, the load holds more: {cure}."
        yield from _part_layer(planner, chosen)
    yield from _price_of_support(planner, chosen)
    yield from _price_of_interlock(planner, chosen)


def near_misses(planner: Planner, chosen: ChosenLoad) -> Iterator[str]:
    """Yield a note if a slight overhang would give clearly fuller layers, and more boxes in all."""
    request, stock, family = planner.request, planner.stock, chosen.family
    if _has_fixed_count(request):
        return
    box = family.orientation
    missed = near_miss(
        request.deck, box.base, stock.best_count(box), stock.budget, stock.finder.memo
    )
    if (
        missed
        and capacity(request, family.orientation, missed.boxes, overhangs=True).boxes
        > chosen.load.boxes
    ):
        wider = request.changed(overhang=missed.overhang, per_layer=missed.boxes)
        room, support = wider.deck.space(box.base), request.options.min_support
        is_sure = safe_room(room, support) == room and not request.options.min_tilt
        if is_sure or support_needed(planner, wider) == support:
            yield missed.note(request.unit)


def limit_of(planner: Planner, within: Planner, load: Load) -> str:
    """Name the limit that keeps a load from holding more boxes.

    `within` is the planner that chose the load. To fill a vehicle, its limits may be tighter than
    those of `planner`.
    """

    def holds_more(other: Planner) -> bool:
        options = other.request.options
        if not (options.interlock or options.min_tilt or options.mix_sides):
            return other.most_boxes() > load.boxes
        return (found := other.best()) is not None and found.load.boxes > load.boxes

    any_tilt = [within.changed(min_tilt=None)] if within.request.options.min_tilt else []
    if any(map(holds_more, any_tilt)):
        return "tilt"
    # The payload and the tilt may bind together, so that relaxing either alone gains nothing.
    if within.request.max_weight != planner.request.max_weight and any(
        holds_more(each.changed(max_weight=planner.request.options.max_weight))
        for each in (within, *any_tilt)
    ):
        return "payload"
    return binding_limit(load)


def _has_fixed_count(request: LoadRequest) -> bool:
    return any(getattr(request.options, name) for name in _FIXED_COUNT)


def fullest_of_sparse_layers(planner: Planner) -> Capacity | None:
    """Return the fullest load among the low counts per layer that the default does not try."""
    request, found = planner.request, []
    if _has_fixed_count(request) or request.asks_for_steadiness:
        return None
    for orientation in dict.fromkeys(family.orientation for family in planner.stock.families):
        most = planner.stock.most_within_deck(orientation)
        if capacity(request, orientation, most).limited_by not in ("height", "layers"):
            counts = range(
                ceil(most * tuning.LEAST_SHARE_OF_A_STEADY_LAYER), fewest_per_layer(request, most)
            )
            found += [capacity(request, orientation, count) for count in counts[::-1]]
    return max(found, key=lambda each: each.boxes, default=None)


def _why_fewer_per_layer(
    planner: Planner, chosen: ChosenLoad, is_for_the_vehicle: bool
) -> Iterator[str]:
    load, most = chosen.load, planner.stock.best_count(chosen.family.orientation)
    request, options, count = load.request, load.request.options, len(chosen.pair.odd)
    if count >= most:
        return
    if option := next((name for name in _FIXED_COUNT if getattr(options, name)), None):
        if option == "layout":
            return  # The searched alternative says more.
        yield f"Without {request.name_of(option)} a layer holds {most} boxes."
        return
    fullest = capacity(request, chosen.family.orientation, most)
    if is_for_the_vehicle:
        why = "that gets more boxes into the vehicle"
    elif fullest.boxes < load.boxes:
        limit = wording_of(request, fullest.limited_by)
        why = f"under {limit}, layers of {most} give only {fullest.boxes:,} in all"
    elif fullest.boxes == load.boxes:
        gain = "no overhang" if count == chosen.family.most else "a steadier load"
        why = f"that gives as many boxes in all, and {gain}"
    elif request.asks_for_steadiness:
        wish = "be bonded" if options.interlock else "withstand the tilt"
        why = f"no fuller load was found to {wish}; layers of {most} give {fullest.boxes:,} in all"
    else:
        why = f"layers of {most} overhang the deck, which weakens the boxes"
    yield f"A layer has {count} boxes though it could hold {most}: {why}."


def _part_layer(planner: Planner, chosen: ChosenLoad) -> Iterator[str]:
    load, options = chosen.load, planner.request.options
    if options.pallets_high > 1:
        if options.partial_top:
            yield "There is no part layer, since another pallet stands on this one."
    elif not options.partial_top and binding_limit(load) in ("weight", "boxes"):
        request = planner.request.changed(partial_top=True)
        if _has_fixed_count(request) or options.interlock or options.mix_sides:
            counts = [(chosen.family.orientation, len(load.first))]
        else:
            counts = [
                (box, most)
                for box in request.orientations()
                if (most := planner.stock.best_count(box))
            ]
        more = max(capacity(request, *each).boxes for each in counts) - load.boxes
        if more > 0:
            yield f"[[partial_top]] would add {more:,} {'box' if more == 1 else 'boxes'}."


def _price_of_support(planner: Planner, chosen: ChosenLoad) -> Iterator[str]:
    """Yield a note if the overhang that is allowed would hold more, but not with enough support."""
    request, stock, box = planner.request, planner.stock, chosen.family.orientation
    if _has_fixed_count(request) or max(request.options.overhang) <= 0:
        return
    with stock.budget.sharing(1 / 4):
        most = least_solution(problem_of(request.spaces(box)[0]), stock.budget, stock.finder.memo)
    count = most.layout.count
    boxes = capacity(request, box, count, overhangs=True).boxes
    if count > stock.best_count(box) and boxes > chosen.load.boxes:
        yield (
            f"The overhang is used only as far as the deck carries "
            f"{format_share(request.options.min_support)} of every box ([[min_support]]). "
            f"Using all of it would give {count:,} boxes per layer."
        )


def _price_of_interlock(planner: Planner, chosen: ChosenLoad) -> Iterator[str]:
    """Yield a note if layers stand in columns because the cartons would not carry an interlock."""
    load, options = chosen.load, planner.request.options
    lowest, count = planner.request.column_layers, len(chosen.pair.odd)
    if (
        not options.strength_source
        or options.column
        or load.is_mixed
        or load.column_layers <= lowest
    ):
        return
    pair = chosen.pair
    if pair.even is pair.odd:
        step = Step(chosen.family, Capacity(count, load.column_layers, 0, ""))
        other = planner.changed(min_tilt=None, **dict.fromkeys(STRENGTH_SOURCES)).best_of([step])
        pair = other.pair if other else pair

    def fails(layers: int) -> bool:
        return not strength.holds(Load(load.request, pair.stacked(layers, lowest)))

    layers = bisect_left(range(1, len(load.layers) + 1), True, key=fails)
    if pair.even is pair.odd or layers == len(load.layers):
        return
    which = (
        "All layers"
        if len(load.distinct_layers) == 1
        else f"The lowest {load.column_layers} layers"
    )
    yield (
        f"{which} stand in columns, for strength: interlocked throughout, the cartons would "
        f"carry only {layers} of {len(load.layers)} layers, {layers * len(pair.odd):,} boxes."
    )


def load_bounds(planner: Planner) -> Iterator[int]:
    """Yield an upper bound on the boxes of a load, for each way that the box may stand."""
    request = planner.request
    for orientation, most in _layer_bounds(planner):
        yield (
            capacity(request, orientation, most).boxes
            if request.asked_per_layer
            else most_boxes(request, orientation, most)
        )


def _layer_bounds(planner: Planner) -> Iterator[tuple[Orientation, int]]:
    asked = planner.request.asked_per_layer
    for orientation in planner.request.orientations():
        most = planner.stock.upper_bound(orientation)
        if most >= (asked or 1):
            yield orientation, asked or most
