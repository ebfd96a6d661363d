"""The one test of whether a load meets a request."""

from collections.abc import Iterator
from fractions import Fraction
from math import radians, tan

from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.limits.rules import Tally, exceeded_limits
from pinwheel_catalog.loads.model import Load


def shortfalls(load: Load) -> Iterator[str]:
    """Name each way in which a load fails its request. The tilt is measured last, if at all."""
    request, options = load.request, load.request.options
    yield from (each.name for each in exceeded_limits(request, Tally.of(load)))
    if not load.is_within_its_overhang:
        yield "overhang"
    if not load.stands:
        yield "support"
    if not strength.holds(load):
        yield "strength"
    if options.interlock and not load.is_bonded:
        yield "bond"
    if options.min_tilt and not (load.tilt and load.tilt.force >= least_force(options.min_tilt)):
        yield "tilt"


def least_force(degrees: Fraction | int) -> float:
    """Convert a tilt to a force, rounded down so that a load meets the tilt that it reports."""
    return tan(radians(degrees)) * (1 - 1e-12)
