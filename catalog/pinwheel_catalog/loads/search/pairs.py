"""Two layers that take turns in a load, and the best of a layer's own mirror images."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from pinwheel_catalog.loads.candidates.families import LayerFamily
from pinwheel_catalog.loads.candidates.screening import FLIPS
from pinwheel_catalog.loads.candidates.variants import flipped
from pinwheel_catalog.loads.model import Layer, Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.solver.candidates import Candidate

ARRANGEMENTS = "column", "mirror-x", "mirror-y", "half-turn"
"""The even layer's name under each of FLIPS."""


class LayerPair(NamedTuple):
    """`name` gives the odd layer's kind and notation, which are slow to work out."""

    odd: Layer
    even: Layer
    arrangement: str
    name: Callable[[], Candidate]

    def stacked(self, layers: int, column_layers: int = 1) -> list[Layer]:
        """So many layers from the bottom, of which the lowest `column_layers` are the odd one."""
        lowest = min(layers, column_layers)
        return [self.odd] * lowest + ([self.even, self.odd] * (layers // 2))[: layers - lowest]

    def in_columns(self) -> LayerPair:
        return self._replace(even=self.odd, arrangement="column")

    def with_image(self, flip: int) -> LayerPair:
        """The odd layer under its image by one of FLIPS."""
        odd = self.odd
        image = Layer.around_centre(
            odd.space, odd.orientation, flipped(odd.centred_edges, *FLIPS[flip])
        )
        return self._replace(even=image, arrangement=ARRANGEMENTS[flip])


class ChosenLoad(NamedTuple):
    """`pair` and `family` describe layer 1.

    Where layers stand in columns for strength, `interlocked` is the pair that would not have held.
    Of loads that are otherwise equal, that with the least `intricacy` is the simplest to build.
    Where an overhang gains boxes, `within_deck` is the best load without it.
    """

    load: Load
    pair: LayerPair
    family: LayerFamily
    interlocked: LayerPair | None = None
    intricacy: int = 0
    within_deck: Load | None = None


def forced_columns(family: LayerFamily) -> LayerPair:
    """The pattern that the user named, just as its notation lays it."""
    space, named = family.searched.space, family.forced
    assert named is not None
    layer = Layer(space, family.orientation, space.centred_boxes(named.layout, named.boxes))
    return LayerPair(layer, layer, "column", lambda: named)


def with_best_image(request: LoadRequest, columns: LayerPair) -> LayerPair | None:
    """First enough support, then the bond; short of enough, the most support.

    None if every image only repeats the layer, or leaves a box with nothing under it.
    """
    images = (columns.with_image(flip) for flip in range(1, len(FLIPS)))
    different = (pair for pair in images if set(pair.even.boxes) != set(pair.odd.boxes))

    def merit(pair: LayerPair) -> tuple[bool, bool, Fraction, Fraction]:
        load = Load(request, pair.stacked(2))
        if load.stands:
            return True, load.is_bonded, load.interlock, load.min_support
        return False, False, load.min_support, load.interlock

    return max(
        (pair for pair in different if pair.even.on(pair.odd).min_support), key=merit, default=None
    )
