"""The score that chooses among loads with the same number of boxes."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from pinwheel_catalog.loads import tuning


class Traits(NamedTuple):
    """What decides a load's place in the order of choice, apart from its force.

    The fields from `is_bonded` on may be arrays, for many loads at once. A default is the best
    value that a load can have, so traits that are only partly known give an upper bound.
    """

    boxes: int
    overhangs: bool = False
    alternates: bool = False
    has_fewer_per_layer: bool = False
    height: Fraction | int = 0
    is_bonded: Any = True
    has_filled_corners: Any = True
    blocks: Any = 1
    support: Any = 1
    is_pinwheel: Any = True
    is_tight: Any = True
    labels_out: Any = 1


Merit: TypeAlias = Callable[[Any, Traits], Any]
"""A function that rates loads by their force and traits. More force never gets a lower rating."""


def score(force: Any, traits: Traits) -> Any:
    """Return the force that a load withstands, raised for a bond and lowered for each drawback."""
    drawbacks = 1 + traits.alternates + traits.has_fewer_per_layer - traits.has_filled_corners
    extra_blocks = np.maximum(traits.blocks - tuning.FREE_BLOCKS, 0)
    gain = tuning.SMALL_GAIN ** (traits.is_bonded - extra_blocks) / tuning.LARGE_GAIN**drawbacks
    return np.round(force * gain, 12)  # Rounding lets scores that are equal on paper tie.


def tie_breaks(traits: Traits) -> tuple[Any, ...]:
    """Return the keys that sort loads with equal scores, the better load first."""
    support, is_plain = np.round(traits.support, 3), np.logical_not(traits.is_pinwheel)
    return -support, traits.height, is_plain, -traits.labels_out, traits.blocks
