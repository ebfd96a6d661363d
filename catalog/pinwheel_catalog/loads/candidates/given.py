"""Layouts that the user names, as a source for the search."""

from dataclasses import replace
from fractions import Fraction
from math import lcm
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.errors import InputError, blaming
from pinwheel_catalog.geometry.physics.resting import FLIPS
from pinwheel_catalog.geometry.physics.tilt_bounds import Floats
from pinwheel_catalog.geometry.pinwheels.asymmetric import AsymmetricBlock
from pinwheel_catalog.geometry.pinwheels.patterns import Pattern
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.geometry.spreading import Ints
from pinwheel_catalog.inputs.layout_code import CodeBlock, LayoutCode
from pinwheel_catalog.layers.draft import boxes_of
from pinwheel_catalog.layers.placing import existing, place
from pinwheel_catalog.loads.candidates.families import (
    ARRANGEMENTS,
    LayerFamily,
    LayerPair,
    PairMarks,
    Step,
)
from pinwheel_catalog.loads.candidates.laying import check_apart, check_carried, laid, pair_of
from pinwheel_catalog.loads.candidates.pool import can_be_paired
from pinwheel_catalog.loads.candidates.upright import side_meant
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation
from pinwheel_catalog.solver import candidates


class FixedPool(tuple[LayerPair, ...]):
    """A few pairs. Nothing is assumed about them, so each one is measured."""

    def pair(self, at: int) -> LayerPair:
        return self[at]

    def layouts_of(self, at: int) -> object:
        return self[at].arrangement

    def marks(self, layers: int, column_layers: int) -> PairMarks:
        yes = np.ones(len(self), bool)
        return PairMarks(yes, yes, yes.astype(int), yes.astype(float), yes, yes, yes.astype(float))

    def forces(self, which: Ints, layers: int, column_layers: int) -> Floats:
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
        """Return the layout's number of boxes per layer, as a list of one.

        The list is empty if the layout lacks support with this side upright but has it with
        another.
        """

        def is_carried(laid: Laid) -> bool:
            supports = (pair.even.on(pair.odd).min_support for pair in laid.alternating)
            return request.options.column or max(supports, default=1) >= request.options.min_support

        is_worse = any(map(is_carried, self._laid.values())) and not is_carried(self._laid[family])
        return [] if is_worse else [family.most]

    def samples(self, request: LoadRequest) -> list[Load]:
        """Return a load of an odd and an even layer for each pair."""
        pairs = (pair for it in self._laid.values() for pair in (*it.columns, *it.alternating))
        return [Load(request, pair.stacked(2)) for pair in pairs]

    def rooms(self, family: LayerFamily, count: int) -> list[LayerSpace]:
        return [self._laid[family].room]

    def pool(
        self, request: LoadRequest, step: Step, room: LayerSpace, *, alternate: bool
    ) -> FixedPool:
        laid = self._laid[step.family]
        return laid.alternating if alternate else laid.columns


class Coded(Given):
    """The two layers of a layout code. They alternate unless an option or strength forbids it."""

    waived = "support", "overhang"

    def pool(
        self, request: LoadRequest, step: Step, room: LayerSpace, *, alternate: bool
    ) -> FixedPool:
        (family, allowed), options = step, request.options
        _, columns, alternating = self._laid[family]
        above = allowed.layers - request.column_layers
        if alternate:
            for odd, even, *_ in alternating if above > 1 else ():
                check_carried(odd, even, odd.boxes, "the odd layer")
            return alternating
        may_be_too_weak = options.strength_source and not family.surplus
        is_allowed = not alternating or options.column or above < 1 or may_be_too_weak
        return columns if is_allowed else FixedPool()


def source_of(request: LoadRequest, given: LayoutCode | Pattern | AsymmetricBlock) -> Given:
    """Lay a layout out for each way that the box may stand, or raise the first way's error."""
    sides = request.orientations()
    if isinstance(given, LayoutCode):
        sides = [side_meant(request, given)]
    found, refusals = {}, []
    for orientation in sides:
        try:
            if isinstance(given, LayoutCode):
                lying = _laid_code(request, given, orientation)
            else:
                lying = _laid_pattern(request, given, orientation)
        except InputError as refusal:
            refusals.append(refusal)
            continue
        odd, even, *_ = (*lying.columns, *lying.alternating)[-1]
        overhangs = bool(odd.overhanging.any() or even.overhanging.any())
        fewest, most = sorted([len(odd), len(even)])
        found[LayerFamily(orientation, fewest, overhangs, most - fewest)] = lying
    if not found:
        raise refusals[0]
    return Coded(found) if isinstance(given, LayoutCode) else Given(found)


def _laid_code(request: LoadRequest, code: LayoutCode, orientation: Orientation) -> Laid:
    space = request.space(orientation)
    space = space.in_ticks(lcm(space.per_mm, code.denominator))

    def layer_of(blocks: tuple[CodeBlock, ...], below: Layer | None, where: str) -> Layer:
        boxes = boxes_of(space, blocks)
        check_apart(space, boxes, where)
        check_carried(layer := laid(space, orientation, boxes), below, boxes, where)
        return layer

    odd = layer_of(code.odd, None, "the odd layer")
    pair = pair_of(odd, odd)
    if isinstance(code.even, tuple):
        pair = pair_of(odd, layer_of(code.even, odd, "the even layer"))
    elif code.even and not odd.is_same_as(even := odd.flipped(ARRANGEMENTS.index(code.even))):
        check_carried(even, odd, even.boxes, "the even layer")
        pair = pair._replace(even=even, arrangement=code.even)
    alternating = FixedPool([] if pair.even is odd else [pair])
    # A code is never refused for its overhang, so it asks for no room.
    return Laid(replace(space, length=0, width=0), FixedPool([pair.in_columns()]), alternating)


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
    """Pair a layer with each of its mirror images that has enough support.

    If none has enough, the images with the most support are used.
    """
    odd, supports = columns.odd, dict[LayerPair, Fraction]()
    for flip in range(1, len(FLIPS)) if can_be_paired(odd.space, len(odd)) else ():
        image = odd.flipped(flip)
        if not any(image.is_aligned_on(pair.even) for pair in (columns, *supports)):
            pair = columns._replace(even=image, arrangement=ARRANGEMENTS[flip])
            supports[pair] = image.on(odd).min_support
    enough = min(least_support, max(supports.values(), default=least_support))
    return FixedPool(pair for pair, support in supports.items() if support and support >= enough)
