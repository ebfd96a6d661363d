"""Other ways to load the same box. Each is planned just as its option would plan it."""

from collections.abc import Iterator
from itertools import groupby

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.physics.tilt import FRICTION
from pinwheel_catalog.geometry.pinwheels.notation import parse_notation
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import Step
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.results.findings import Listed, Traded
from pinwheel_catalog.loads.results.plan import Alternative
from pinwheel_catalog.loads.search.filling import Shipment, ship
from pinwheel_catalog.loads.search.planner import Planner
from pinwheel_catalog.loads.search.stream import ChosenLoad
from pinwheel_catalog.loads.survey.reasons import fullest_of_sparse_layers

_WISHES = {"interlock": "best bond", "pinwheel": "best pinwheel"}


def with_options(planner: Planner, **options: object) -> Shipment | None:
    """Plan the request with other options. Return None if it is refused, or if time runs out."""
    other, budget = planner.changed(**options), planner.stock.budget
    time_outs = budget.time_outs
    if budget.is_past():
        return None
    try:
        if other.request.options.vehicle:
            found: Shipment | None = ship(other)
        else:  # This spares the search for the reason of a refusal.
            found = (chosen := other.best()) and Shipment(other, chosen, None)
    except InputError:
        return None
    return found if budget.time_outs == time_outs else None


def alternatives(
    planner: Planner, chosen: ChosenLoad
) -> tuple[Alternative | None, Alternative | None]:
    """Return two loads to compare with an unbonded one: a pinwheel, and a bonded load.

    The pinwheel is the fullest that interlocks clearly more. The bonded load is what `interlock`
    gives, and is also returned beside a bonded load if it holds more boxes.
    """
    load, options = chosen.load, planner.request.options
    if (
        options.column
        or options.pattern
        or options.pinwheel
        or len(load.first) > tuning.BOXES_SEARCHED
    ):
        return None, None
    if load.is_bonded or not load.joints:
        sparse = fullest_of_sparse_layers(planner)
        bonded = (
            with_options(planner, interlock=True) if sparse and sparse.boxes > load.boxes else None
        )
        is_fuller = bonded and bonded.chosen.load.boxes > load.boxes
        return None, _priced(bonded, chosen) if bonded and is_fuller else None
    bonded = with_options(planner, interlock=True)
    interlock = load.interlock + tuning.CLEARLY_MORE_INTERLOCK
    pinwheel = next(
        (
            each
            for each in (_pinwheels(planner) if interlock < 1 else ())
            if each.load.stands
            and each.load.boxes <= load.boxes
            and each.load.interlock > interlock
        ),
        None,
    )
    offered = pinwheel and Shipment(planner, pinwheel, None)
    return offered and _priced(offered, chosen), bonded and _priced(bonded, chosen)


def searched_alternative(planner: Planner, chosen: ChosenLoad) -> Alternative | None:
    """Return what the request gives without the layout that the user chose."""
    searched = with_options(planner, layout=None)
    return _priced(searched, chosen) if searched else None


def _pinwheels(planner: Planner) -> Iterator[ChosenLoad]:
    """Yield what `pattern` gives for the best pinwheel of each count, the fullest first."""
    options, seen = planner.request.options, set()
    pinwheels = planner.changed(
        pinwheel=True,
        per_layer=None,
        pallets_high=1 if options.fill_vehicle else options.pallets_high,
    )
    for _, equals in groupby(pinwheels.steps(), key=Step.rank):
        steps = [
            step
            for step in equals
            if (step.family, step.allowed.per_layer) not in seen
            and options.per_layer in (None, step.allowed.per_layer)
            and step.family.most <= tuning.BOXES_SEARCHED
        ]
        if not steps or planner.stock.budget.is_past() or not (found := pinwheels.best_of(steps)):
            continue
        seen.add((found.family, len(found.pair.odd)))
        if len(planner.stock.families) == 1 and not (options.fill_vehicle or options.partial_top):
            yield found  # There is nothing else that naming it could change.
        elif named := with_options(
            planner, pattern=parse_notation(str(found.pair.name().notation))
        ):
            yield named.chosen


def _priced(shipment: Shipment, chosen: ChosenLoad) -> Alternative:
    other, best_count = shipment.chosen, shipment.planner.stock.best_count
    load, named = other.load, other.pair.name()
    is_same_side = other.family.orientation == chosen.family.orientation
    fullest = len(chosen.load.first) if is_same_side else best_count(other.family.orientation)
    return Alternative(
        notation=named.notation,
        category=named.category,
        boxes_per_layer=len(load.first),
        loss=fullest - len(load.first),
        boxes=load.boxes,
        interlock=float(load.interlock),
        min_support=float(load.min_support),
        bonded=load.is_bonded,
        box_height=float(other.family.orientation.height),
        tilt_angle=load.tilt.angle if load.tilt else None,
    )


def rivals(planner: Planner, boxes: int) -> Iterator[Listed]:
    """Yield what `interlock` and `pinwheel` give, where that is not a load of this many boxes."""
    options = planner.request.options
    if options.column or options.pattern or options.per_layer:
        return
    for wish, title in _WISHES.items():
        found = with_options(planner, layout=None, **{wish: True})
        if found and found.chosen.load.boxes != boxes:
            yield Listed(found.chosen.load, found.chosen.pair, (title,))


def trade_offs(planner: Planner, default: Load) -> Iterator[Traded]:
    """Yield what `per_layer` gives for a few boxes fewer, where each is much steadier again."""
    options, most, force = planner.request.options, len(default.first), default.force
    if options.per_layer or options.pattern or options.pinwheel or most > tuning.BOXES_SEARCHED:
        return
    for loss in range(1, tuning.MOST_BOXES_TRADED + 1):
        needed = tuning.LARGE_GAIN * force
        if most - loss < tuning.LEAST_SHARE_OF_A_TRADE_OFF * most or needed > FRICTION:
            return
        found = with_options(planner, layout=None, per_layer=most - loss)
        if found and found.chosen.load.tilt and found.chosen.load.force >= needed:
            force = found.chosen.load.force
            yield Traded(Listed(found.chosen.load, found.chosen.pair, ()), loss)
