"""Other ways to load the same box, each with its price."""

from collections.abc import Iterator
from dataclasses import replace
from heapq import merge
from itertools import groupby, islice
from typing import NamedTuple

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import LayerFamily
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.results.plan import Alternative
from pinwheel_catalog.loads.search.pairs import ChosenLoad
from pinwheel_catalog.loads.search.planner import Planner
from pinwheel_catalog.loads.search.ranking import best_of


def pinwheel_loads(planner: Planner, chosen: ChosenLoad) -> Iterator[ChosenLoad]:
    """The best load of each orientation and count that has a named pinwheel; the fullest first."""
    free = planner.changed(column=False, interlock=False)
    others = (each for each in planner.families if each.orientation != chosen.family.orientation)
    families = (each for each in others if each.most <= tuning.BOXES_SEARCHED)
    loads = (_pinwheels_on(free, family) for family in (chosen.family, *families))
    return merge(*loads, key=lambda each: -each.load.boxes)


def _pinwheels_on(free: Planner, family: LayerFamily) -> Iterator[ChosenLoad]:
    named = (each for each in family.searched.everything if each.is_pinwheel and each.notation)
    for count, equals in groupby(named, key=lambda each: each.boxes):
        tried = islice(equals, max(1, min(tuning.MOST_PINWHEELS, tuning.BOXES_SEARCHED // count)))
        if loads := list(filter(None, (free.with_pinwheel(family, each) for each in tried))):
            yield max(
                loads,
                key=lambda each: (each.load.boxes, each.load.is_bonded, each.load.min_support),
            )


def alternatives(
    planner: Planner, chosen: ChosenLoad
) -> tuple[Alternative | None, Alternative | None]:
    """The best pinwheel that holds better, and what `interlock` gives.

    They are for a load that is not bonded; the second also where thinner layers hold more.
    """
    load, options = chosen.load, planner.request.options
    if options.column or options.pattern or len(load.first) > tuning.BOXES_SEARCHED:
        return None, None
    if load.is_bonded or not load.joints:
        thin = planner.fullest_of_too_thin_layers()
        bonded = _bonded(planner) if thin and thin.boxes > load.boxes else None
        return None, _priced(bonded, chosen) if bonded and bonded.load.boxes > load.boxes else None
    steadier = (
        each
        for each in pinwheel_loads(planner, chosen)
        if each.load.stands
        and each.load.boxes <= load.boxes
        and each.load.interlock > load.interlock + tuning.CLEARLY_MORE_INTERLOCK
    )
    return _priced(next(steadier, None), chosen), _priced(_bonded(planner), chosen)


def _bonded(planner: Planner) -> ChosenLoad | None:
    try:
        return planner.changed(interlock=True).best()
    except InputError:
        return None


def _priced(other: ChosenLoad | None, chosen: ChosenLoad) -> Alternative | None:
    if other is None:
        return None
    load, named = other.load, other.pair.name()
    is_same_side = other.family.orientation == chosen.family.orientation
    fullest = len(chosen.load.first) if is_same_side else other.family.best_count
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


class Way(NamedTuple):
    """`options` are those to change to get this load; `load` is None if there is none."""

    name: str
    options: dict[str, object]
    load: Load | None


def ways_to_load(planner: Planner, chosen: ChosenLoad) -> list[Way]:
    """The fullest load, the bonded one, columns and the best pinwheel, under the same limits."""
    if chosen.family.best_count > tuning.BOXES_SEARCHED:
        return []
    plain: dict[str, object] = {"interlock": False, "column": False, "pattern": None}
    families = [family._replace(forced=None) for family in planner.families]
    free = replace(planner, families=families).changed(**plain)
    ways = []
    for name, option in (
        ("Fullest", {}),
        ("Bonded", {"interlock": True}),
        ("Columns", {"column": True}),
    ):
        try:
            ways.append(Way(name, plain | option, free.changed(**option).best().load))
        except InputError:
            ways.append(Way(name, plain | option, None))
    loads = list(islice(pinwheel_loads(free, chosen), tuning.MOST_PINWHEELS))
    best = best_of(loads)
    forced = {
        "pattern": best.pair.name().notation if best else None,
        "mix_sides": False,
        "any_side": len(planner.request.orientations()) > 1,
        "per_layer": None,
    }
    return [*ways, Way("Best pinwheel", plain | forced, best.load if best else None)]
