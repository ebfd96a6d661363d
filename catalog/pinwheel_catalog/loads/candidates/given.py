"""Layouts that the user names, as a source for the search."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.errors import InputError, blaming
from pinwheel_catalog.geometry.asymmetric import AsymmetricBlock
from pinwheel_catalog.geometry.patterns import Pattern
from pinwheel_catalog.geometry.resting import FLIPS
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.geometry.spreading import Ints
from pinwheel_catalog.geometry.tilt_bounds import Floats
from pinwheel_catalog.layers.placing import existing, place
from pinwheel_catalog.loads.candidates.families import (
    ARRANGEMENTS,
    LayerFamily,
    LayerPair,
    PairMarks,
    Step,
)
from pinwheel_catalog.loads.candidates.pool import can_be_paired
from pinwheel_catalog.loads.model import Layer
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation
from pinwheel_catalog.solver import candidates


class FixedPool(tuple[LayerPair, ...]):
    """A few pairs. Nothing is assumed about them, so each one is measured."""

    def pair(self, at: int) -> LayerPair:
        return self[at]

    def marks(self, layers: int, column_layers: int) -> PairMarks:
        yes = np.ones(len(self), bool)
        return PairMarks(yes, yes, yes.astype(int), yes.astype(float), yes, yes)

    def forces(self, which: Ints, layers: int, column_layers: int, *, closely: bool) -> Floats:
        return np.full(len(which), np.inf)


class Laid(NamedTuple):
    """A given layout as it lies on the deck: the room that it takes, and its pairs."""

    room: LayerSpace
    columns: FixedPool
    alternating: FixedPool


class Given:
    """A source with one layout for each way that the box may stand."""

    waived: tuple[str, ...] = ("support",)

    def __init__(self, laid: dict[LayerFamily, Laid]) -> None:
        self._laid, self.families = laid, list(laid)

    def counts(self, request: LoadRequest, family: LayerFamily) -> list[int]:
        """Return the layout's count, unless the layout is carried only on another side."""

        def is_carried(laid: Laid) -> bool:
            supports = (pair.even.on(pair.odd).min_support for pair in laid.alternating)
            return request.options.column or max(supports, default=1) >= request.options.min_support

        is_worse = any(map(is_carried, self._laid.values())) and not is_carried(self._laid[family])
        return [] if is_worse else [family.most]

    def rooms(self, family: LayerFamily, count: int) -> list[LayerSpace]:
        return [self._laid[family].room]

    def pool(
        self, request: LoadRequest, step: Step, room: LayerSpace, *, alternate: bool
    ) -> FixedPool:
        laid = self._laid[step.family]
        return laid.alternating if alternate else laid.columns


def of_pattern(request: LoadRequest, pattern: Pattern | AsymmetricBlock) -> Given:
    """Lay a pattern out for each way that the box may stand, or raise the first way's error."""
    found, refusals = {}, []
    for orientation in request.orientations():
        try:
            laid = _laid_pattern(request, pattern, orientation)
        except InputError as refusal:
            refusals.append(refusal)
        else:
            found[LayerFamily(orientation, pattern.boxes, max(laid.room.overhang) > 0)] = laid
    if not found:
        raise refusals[0]
    return Given(found)


def _laid_pattern(
    request: LoadRequest, pattern: Pattern | AsymmetricBlock, orientation: Orientation
) -> Laid:
    """Lay a pattern out as its notation says. It is turned if only that keeps it on the deck."""
    space, within_deck = request.spaces(orientation)
    with blaming("pattern"):
        pattern = existing(pattern, Fraction(space.a, space.b))
        layout, _ = place(pattern, space, request.unit)
    if not within_deck.holds(layout) and within_deck.holds(layout.transposed()):
        layout = layout.transposed()
    if isinstance(pattern, AsymmetricBlock):
        named = candidates.of_layout(layout, as_is=True)._replace(notation=pattern.notation)
    else:
        named = candidates.of_pattern(pattern, space.a, space.b)._replace(layout=layout)
    odd = Layer.of(space, orientation, space.centred_boxes(layout, layout.count))
    columns = LayerPair(odd, odd, "column", lambda: named)
    alternating = _on_its_images(columns, request.options.min_support)
    return Laid(
        within_deck.grown_to(layout.length, layout.width), FixedPool([columns]), alternating
    )


def _on_its_images(columns: LayerPair, least_support: Fraction) -> FixedPool:
    """Pair a layer with its images that are carried. If none is, take those with most support."""
    odd, supports = columns.odd, dict[LayerPair, Fraction]()
    for flip in range(1, len(FLIPS)) if can_be_paired(odd.space, len(odd)) else ():
        image = odd.flipped(flip)
        if not any(image.is_aligned_on(pair.even) for pair in (columns, *supports)):
            pair = columns._replace(even=image, arrangement=ARRANGEMENTS[flip])
            supports[pair] = image.on(odd).min_support
    enough = min(least_support, max(supports.values(), default=least_support))
    return FixedPool(pair for pair, support in supports.items() if support and support >= enough)
