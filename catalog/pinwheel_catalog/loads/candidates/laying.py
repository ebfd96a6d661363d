"""Puts boxes that a user gives onto the deck, and refuses only what cannot be built."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache

import numpy as np

from pinwheel_catalog.errors import InputError, listed
from pinwheel_catalog.geometry.layout import Block, Layout, Rect, has_overlap
from pinwheel_catalog.geometry.physics import stability
from pinwheel_catalog.geometry.physics.resting import FLIPS
from pinwheel_catalog.geometry.separating import first_overlap
from pinwheel_catalog.geometry.settling import settled
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.inputs.units import format_excess, format_length
from pinwheel_catalog.layers.variants import MOST_BOXES_SPREAD
from pinwheel_catalog.loads.candidates.families import ARRANGEMENTS, LayerPair
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.request.load_request import Orientation
from pinwheel_catalog.solver import candidates
from pinwheel_catalog.solver.candidates import Candidate

_BOXES_NAMED = 3


def do_overlap(space: LayerSpace, boxes: Sequence[Rect]) -> bool:
    """Return whether two boxes are closer together than the space's gap."""
    cells = (
        Block(it.left, it.bottom, 1, 1, it.right - it.left < it.top - it.bottom) for it in boxes
    )
    return has_overlap(Layout(space.a, space.b, cells))


def check_apart(space: LayerSpace, boxes: Sequence[Rect], where: str, allowed: int = 0) -> None:
    """Refuse boxes that overlap by more than `allowed` ticks, or that do not keep the gap."""
    if not do_overlap(space, boxes):
        return
    if found := first_overlap(stability.as_edges(boxes), allowed or -space.gap):
        *both, depth = found
        by = format_excess(Fraction(depth, space.per_mm))
        fault = f"overlap by {by}" if depth > 0 else "are closer than [[gap]]"
        raise InputError(
            f"in {where}, {_named(space, boxes, both)} {fault}",
            "layout",
            cure="move one" if depth > 0 else "lower that",
        )


def check_carried(layer: Layer, below: Layer | None, boxes: Sequence[Rect], where: str) -> None:
    """Refuse a layer in which a box has nothing under it. `boxes` are in the user's order."""
    if below is None:
        areas = stability.areas_on_deck(layer.centred_edges, layer.space.deck)
    else:
        areas = layer.on(below).carried
    if floating := {layer.boxes[at] for at in np.flatnonzero(areas == 0)}:
        numbers = [at for at, box in enumerate(boxes) if box in floating]
        raise InputError(
            f"in {where}, there is nothing under {_named(layer.space, boxes, numbers)}",
            "layout",
            cure="move it onto the deck" if below is None else "move it onto the layer below",
        )


def _named(space: LayerSpace, boxes: Sequence[Rect], numbers: Sequence[int]) -> str:
    def mm(ticks: int) -> str:
        return format_length(Fraction(ticks, space.per_mm))

    names = [
        f"box {at + 1} (at {mm(boxes[at].left)},{mm(boxes[at].bottom)})"
        for at in numbers[:_BOXES_NAMED]
    ]
    more = len(numbers) - len(names)
    return listed([*names, f"{more:,} more"] if more else names)


def laid(space: LayerSpace, orientation: Orientation, boxes: Sequence[Rect]) -> Layer:
    """Make a layer of boxes that are apart, however far they reach past the deck."""
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    length = max(space.deck_length - 2 * min(lefts), 2 * max(rights) - space.deck_length)
    width = max(space.deck_width - 2 * min(bottoms), 2 * max(tops) - space.deck_width)
    return Layer.of(space.grown_to(length + space.gap, width + space.gap), orientation, boxes)


def pair_of(odd: Layer, even: Layer) -> LayerPair:
    """Pair two layers, and find out whether the even one is an image of the odd one."""
    flips = (flip for flip in range(len(FLIPS)) if odd.flipped(flip).is_same_as(even))
    flip = next(flips, None)
    arrangement = "paired" if flip is None else ARRANGEMENTS[flip]
    return LayerPair(odd, odd if flip == 0 else even, arrangement, cache(lambda: _name_of(odd)))


def _name_of(layer: Layer) -> Candidate:
    left, bottom, _, _ = layer.outline
    blocks = (block.at(block.x - left, block.y - bottom) for block in layer.blocks)
    layout = Layout(layer.space.a, layer.space.b, blocks)
    if len(layout.blocks) > MOST_BOXES_SPREAD:  # Classifying so many blocks would take minutes.
        return Candidate(layout, None, "incomplete", False, Fraction(0), False)
    return candidates.under_its_best_name(settled(layout))
