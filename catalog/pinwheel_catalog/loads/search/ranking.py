"""The order in which loads are chosen."""

from collections.abc import Iterable
from fractions import Fraction

from pinwheel_catalog.geometry.tilt import FRICTION, Tilt
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.search.pairs import ChosenLoad


def steadiness(load: Load) -> Tilt:
    """Of a load too large to measure, only the bond is known; it then counts as steady."""
    return load.tilt or Tilt(FRICTION * load.is_bonded)


def is_acceptable(load: Load) -> bool:
    """Whether it is carried, and is as steady as the user asked. A forced pattern may sag."""
    options = load.request.options
    if not (load.stands or options.pattern) or not strength.holds(load):
        return False
    if options.interlock and not load.is_bonded:
        return False
    return not options.min_tilt or (load.tilt is not None and load.tilt.angle >= options.min_tilt)


def best_of(loads: Iterable[ChosenLoad]) -> ChosenLoad | None:
    """The most boxes; then the plainest kind, unless a later kind is much steadier.

    The kinds are columns and then alternating layers, first with filled corners, then without.
    Within each, thinner layers come last: they make a narrower and taller load.
    """
    loads = list(loads)
    most = max((_standing(each.load) for each in loads), default=None)
    loads = [each for each in loads if _standing(each.load) == most]
    kinds: dict[tuple[bool, bool, bool], list[ChosenLoad]] = {}
    for each in loads:
        is_thinner = any(
            len(other.pair.odd) > len(each.pair.odd)
            for other in loads
            if other.family.orientation == each.family.orientation
        )
        kind = not each.load.has_filled_corners, each.load.alternates, is_thinner
        kinds.setdefault(kind, []).append(each)
    best = None
    for kind in sorted(kinds):
        bar = force_to_replace(best.load) if best else Fraction(0)
        if steadier := [
            each for each in kinds[kind] if not bar or steadiness(each.load).force >= bar
        ]:
            best = _plainest_of_the_steadiest(steadier)
    return best


def force_to_replace(load: Load) -> Fraction:
    """What a load of a later kind must stand, to be chosen over this one."""
    return tuning.WORTHWHILE_GAIN * steadiness(load).force


def _standing(load: Load) -> tuple[bool, int]:
    return load.stands, load.boxes


def _plainest_of_the_steadiest(loads: list[ChosenLoad]) -> ChosenLoad:
    """Of loads that are equal in all this, the first."""
    if len(loads) == 1:
        return loads[0]
    steadiest = max(steadiness(each.load).angle for each in loads)
    near = [
        each for each in loads if steadiness(each.load).angle >= steadiest - tuning.ABOUT_AS_STEADY
    ]

    def merit(chosen: ChosenLoad) -> tuple[object, ...]:
        load = chosen.load
        return load.is_bonded, load.min_support, -load.height, -chosen.intricacy

    return max(near, key=merit)
