"""The order in which loads of as many boxes are chosen."""

from collections.abc import Iterable
from fractions import Fraction
from math import atan, inf, nextafter, radians, tan
from typing import NamedTuple, Protocol

from pinwheel_catalog.geometry.tilt import FRICTION
from pinwheel_catalog.geometry.tilt_bounds import ROUNDING
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.search.contenders import ChosenLoad

_GAIN = float(tuning.WORTHWHILE_GAIN)


class Kind(NamedTuple):
    """A kind of load. Kinds sort from the plainest."""

    has_empty_corner: bool
    alternates: bool
    has_fewer_per_layer: bool


class Source(Protocol):
    """A function that finds a load which stands `force`: the plainest, or the likeliest."""

    def __call__(self, force: float, *, plainest: bool) -> ChosenLoad | None: ...


def best_of(sources: Iterable[tuple[Kind, Source]], least: float) -> ChosenLoad | None:
    """Return a load of the plainest kind that stands `least`.

    A later kind replaces it only by standing a quarter more than every load of that kind.
    """
    kinds: dict[Kind, list[Source]] = {}
    for kind, source in sources:
        kinds.setdefault(kind, []).append(source)
    best, holders = None, list[Source]()
    for _, challengers in sorted(kinds.items()):
        while found := steadiest_of(challengers, _bar(best, least)):
            defender = steadiest_of(holders, nextafter(found.force / _GAIN * (1 + 1e-12), inf))
            best = defender or found
            if not defender:
                holders = challengers
                break
    return best


def _bar(best: ChosenLoad | None, least: float) -> float:
    # The leeway lets a gain of just a quarter count, whatever the rounding.
    return max(_GAIN * best.force * (1 - 1e-13), least, 1e-9) if best else least


def steadiest_of(
    sources: list[Source], least: float, within: float = tuning.ABOUT_AS_STEADY
) -> ChosenLoad | None:
    """Return the plainest load that stands `least`, within so many degrees of the steadiest."""

    def first(force: float) -> ChosenLoad | None:
        found = (source(force, plainest=False) for source in sources if force <= FRICTION)
        return next(filter(None, found), None)

    best, steadier = None, first(least)
    while steadier:
        force = max(least, min(steadier.force, tan(atan(steadier.force) - radians(within))))
        near = filter(None, (source(force, plainest=True) for source in sources))
        best = max(near, key=_plainness, default=steadier)
        beyond = tan(atan(best.force) + radians(within)) * (1 + 3 * ROUNDING) + 1e-9
        steadier = first(beyond)
    return best


def _plainness(chosen: ChosenLoad) -> tuple[object, ...]:
    return chosen.load.is_bonded, chosen.load.min_support, -chosen.load.height


def least_force(degrees: Fraction | int) -> float:
    """Return the force of a tilt, a hair less, so that a load stands the tilt that it states."""
    return tan(radians(degrees)) * (1 - 1e-12)
