"""The score that chooses among loads with the same number of boxes."""

from collections.abc import Callable, Container
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.model import Load


class Traits(NamedTuple):
    """The properties of a load, apart from its force, that decide its score and its ties.

    The fields from `is_bonded` to `labels_out` may be arrays, for many loads at once. Each default
    is the best possible value, so traits that are only partly known give an upper bound.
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
    flat_sides: Any = 1
    labels_out: Any = 1
    layouts: Callable[[], object] = object  # Slow, and needed only to tell listed loads apart.


def score(force: Any, traits: Traits) -> Any:
    """Return the force that a load withstands, raised for a bond and lowered for each drawback."""
    drawbacks = 1 + traits.alternates + traits.has_fewer_per_layer - traits.has_filled_corners
    extra_blocks = np.maximum(traits.blocks - tuning.FREE_BLOCKS, 0)
    gain = tuning.SMALL_GAIN ** (traits.is_bonded - extra_blocks) / tuning.LARGE_GAIN**drawbacks
    gain = gain * np.minimum(1, traits.flat_sides / tuning.FLAT_ENOUGH)
    return np.rint(force * gain * 1e12) / 1e12  # Rounding lets scores that are equal on paper tie.


class Order(NamedTuple):
    """A way to rank loads that have the same number of boxes.

    `merit` rates a load by its force and traits, and must not fall as the force rises. `cost` is
    subtracted from the merit once the load is built. Loads whose layouts are in `seen` are skipped.
    """

    merit: Callable[[Any, Traits], Any] = score
    cost: Callable[[Load], float] = lambda load: 0
    seen: Container[object] = ()


BY_SCORE = Order()


def tie_breaks(traits: Traits) -> tuple[Any, ...]:
    """Return the keys that sort loads with equal scores, the better load first."""
    support, is_plain = np.rint(traits.support * 1000), 1 - traits.is_pinwheel
    return -support, traits.height, is_plain, -traits.labels_out, traits.blocks
