"""Other ways to load the same box, each with its price."""

from dataclasses import replace
from typing import NamedTuple

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import LayerFamily
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.results.plan import Alternative
from pinwheel_catalog.loads.search.pairs import ChosenLoad
from pinwheel_catalog.loads.search.planner import Planner


def alternatives(
    planner: Planner, chosen: ChosenLoad
) -> tuple[Alternative | None, Alternative | None]:
    """The best pinwheel that holds better, and what `interlock` gives.

    They are for a load that is not bonded; the second also where thinner layers hold more.
    """
    load, options = chosen.load, planner.request.options
    is_laid_down = options.column or options.pattern or options.pinwheel
    if is_laid_down or len(load.first) > tuning.BOXES_SEARCHED:
        return None, None
    if load.is_bonded or not load.joints:
        thin = planner.fullest_of_too_thin_layers()
        bonded = _bonded(planner) if thin and thin.boxes > load.boxes else None
        return None, _priced(bonded, chosen) if bonded and bonded.load.boxes > load.boxes else None
    pinwheels = planner.changed(interlock=False).pinwheel_loads(_families_to_try(planner, chosen))
    steadier = (
        each
        for each in pinwheels
        if each.load.stands
        and each.load.boxes <= load.boxes
        and each.load.interlock > load.interlock + tuning.CLEARLY_MORE_INTERLOCK
    )
    return _priced(next(steadier, None), chosen), _priced(_bonded(planner), chosen)


def _families_to_try(planner: Planner, chosen: ChosenLoad) -> list[LayerFamily]:
    others = (each for each in planner.families if each.orientation != chosen.family.orientation)
    return [chosen.family, *(each for each in others if each.most <= tuning.BOXES_SEARCHED)]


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
    """The wishes that give one load, each as its options; `load` is None if there is none."""

    wishes: dict[str, dict[str, object]]
    load: Load | None


_NO_WISH: dict[str, object] = {
    "interlock": False,
    "column": False,
    "pinwheel": False,
    "pattern": None,
}
_WISHES: dict[str, dict[str, object]] = {
    "Fullest": {},
    "Bonded": {"interlock": True},
    "Columns": {"column": True},
    "Best pinwheel": {"pinwheel": True, "mix_sides": False, "per_layer": None},
}


def ways_to_load(planner: Planner, chosen: ChosenLoad) -> list[Way]:
    """What each wish gives under the same limits. To fill a vehicle, each would need its own."""
    if chosen.family.best_count > tuning.BOXES_SEARCHED or planner.request.options.fill_vehicle:
        return []
    free = replace(planner, families=[each._replace(forced=None) for each in planner.families])
    ways: dict[object, Way] = {}
    for name, wish in _WISHES.items():
        options = _NO_WISH | wish
        if "mix_sides" in wish and planner.request.options.mix_sides:
            options["any_side"] = True
        try:
            load = free.changed(**options).best().load
        except InputError:
            load = None
        ways.setdefault(_places(load) if load else name, Way({}, load)).wishes[name] = options
    return list(ways.values())


def _places(load: Load) -> object:
    """Equal for loads that have the same boxes in the same places."""
    layers = {
        layer: (layer.orientation, frozenset(map(layer.space.in_mm, layer.boxes)))
        for layer in load.distinct_layers
    }
    return tuple(layers[layer] for layer in load.layers)
