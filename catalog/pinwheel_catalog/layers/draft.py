"""Two layers that are being edited by hand. Their boxes may overlap, or have nothing under them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.blocks import blocks_of
from pinwheel_catalog.geometry.layout import Block, Layout, Rect, outline_of, shifted
from pinwheel_catalog.geometry.physics import stability
from pinwheel_catalog.geometry.physics.resting import FLIPS
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.inputs.layout_code import IMAGES, CodeBlock, LayoutCode

ODD, EVEN = 0, 1
_TICKS_PER_MM = 160  # In these, half of a sixteenth of an inch is whole.


def layout_of(space: LayerSpace, blocks: Sequence[CodeBlock]) -> Layout:
    cells = (Block(int(it.x * space.per_mm), int(it.y * space.per_mm), *it[:3]) for it in blocks)
    return Layout(space.a, space.b, cells)


def boxes_of(space: LayerSpace, blocks: Sequence[CodeBlock]) -> list[Rect]:
    """List the boxes of a code's blocks, in ticks from the deck's corner."""
    return [
        Rect(left, bottom, right - space.gap, top - space.gap)
        for left, bottom, right, top in layout_of(space, blocks).boxes()
    ]


def turned(boxes: Sequence[Rect]) -> list[Rect]:
    """Turn boxes together by 90° about their middle."""
    left, bottom, right, top = outline_of(boxes)
    spun = [Rect(-it.top, it.left, -it.bottom, it.right) for it in boxes]
    return shifted(spun, (left + right + bottom + top) // 2, (bottom + top - left - right) // 2)


class Draft(NamedTuple):
    """The odd layer's boxes, and the even layer's: its own, or one of IMAGES, or None in columns.

    An even layer that is an image follows the odd one, until it is edited itself.
    """

    space: LayerSpace
    odd: list[Rect]
    even: list[Rect] | str | None

    @classmethod
    def of(cls, space: LayerSpace, code: LayoutCode) -> Draft:
        space = space.in_ticks(lcm(space.per_mm, code.denominator, _TICKS_PER_MM))
        even = sorted(boxes_of(space, code.even)) if isinstance(code.even, tuple) else code.even
        return cls(space, sorted(boxes_of(space, code.odd)), even)

    def boxes(self, layer: int) -> list[Rect]:
        """Return a layer's boxes, in an order that depends only on their places."""
        if layer == ODD or self.even is None:
            return self.odd
        if not isinstance(self.even, str):
            return self.even
        (flips_x, flips_y), (length, width) = FLIPS[1 + IMAGES.index(self.even)], self.space.deck
        return sorted(
            shifted(
                [it],
                length - it.left - it.right if flips_x else 0,
                width - it.bottom - it.top if flips_y else 0,
            )[0]
            for it in self.odd
        )

    def with_boxes(self, layer: int, boxes: Sequence[Rect]) -> Draft:
        if not boxes:
            raise InputError("a layer needs at least one box")
        if sorted(boxes) == self.boxes(layer):
            return self
        return (
            self._replace(odd=sorted(boxes)) if layer == ODD else self._replace(even=sorted(boxes))
        )

    def cleared(self, layer: int) -> Draft:
        return self._replace(odd=[]) if layer == ODD else self._replace(even=[])

    @property
    def empty(self) -> list[int]:
        """Return the layers that were cleared. An image of one is not among them."""
        return [layer for layer, boxes in ((ODD, self.odd), (EVEN, self.even)) if boxes == []]

    @property
    def code(self) -> LayoutCode:
        """Write the layers. A code has no empty layer, so one box stands in for that."""
        even = self._written(EVEN) if isinstance(self.even, list) else self.even
        return LayoutCode(self._written(ODD), even)

    def _written(self, layer: int) -> tuple[CodeBlock, ...]:
        boxes, clashing = self.boxes(layer) or [self.new_box(layer)], self.overlapping(layer)
        per_mm = self.space.per_mm
        apart = [box for at, box in enumerate(boxes) if at not in clashing]
        groups = [apart, *([boxes[at]] for at in sorted(clashing))]
        return tuple(
            CodeBlock(columns, rows, is_turned, Fraction(x, per_mm), Fraction(y, per_mm))
            for group in filter(None, groups)
            for x, y, columns, rows, is_turned in blocks_of(
                stability.as_edges(group), self.space.gap
            )
        )

    def _clashes(
        self, boxes: Sequence[Rect], others: Sequence[Rect]
    ) -> np.typing.NDArray[np.bool_]:
        """Mark each pair of a box and another that are closer together than the gap."""
        one, other = stability.as_edges(boxes)[:, None], stability.as_edges(others)[None]
        apart = np.maximum(one[..., :2] - other[..., 2:], other[..., :2] - one[..., 2:])
        return np.asarray((apart < self.space.gap).all(axis=2))

    def overlapping(self, layer: int) -> set[int]:
        boxes = self.boxes(layer)
        return set(np.flatnonzero(self._clashes(boxes, boxes).sum(axis=1) > 1).tolist())

    def weak(self, layer: int, least_support: Fraction, layers: int) -> set[int]:
        """Return the boxes that have too little support somewhere in a load of so many layers."""
        if self.empty:
            return set()
        carriers = [[Rect(0, 0, *self.space.deck)]] if layer == ODD else []
        if layers >= (3 if layer == ODD else 2):
            carriers.append(self.boxes(1 - layer))
        edges, needed = stability.as_edges(self.boxes(layer)), least_support * self.space.box_area
        return {
            at
            for below in carriers
            for at, area in enumerate(
                stability.joint(edges, stability.as_edges(below)).carried.tolist()
            )
            if area < needed or not area
        }

    def overhanging(self, layer: int) -> set[int]:
        length, width = self.space.deck
        boxes = enumerate(self.boxes(layer))
        return {at for at, it in boxes if min(it) < 0 or it.right > length or it.top > width}

    def centred(self, boxes: Sequence[Rect]) -> list[Rect]:
        (left, bottom, right, top), (length, width) = outline_of(boxes), self.space.deck
        return shifted(boxes, (length - left - right) // 2, (width - bottom - top) // 2)

    def new_box(self, layer: int) -> Rect:
        """Return a box on the first free place of the deck, or else in its middle."""
        space, boxes = self.space, self.boxes(layer)
        a, b = space.a - space.gap, space.b - space.gap
        xs, ys = (sorted({0, *(it[axis + 2] + space.gap for it in boxes)}) for axis in (0, 1))
        for x in xs:
            tried = [Rect(x, y, x + dx, y + dy) for y in ys for dx, dy in ((a, b), (b, a))]
            for box, clashes in zip(tried, self._clashes(tried, boxes), strict=True):
                is_on_deck = (
                    min(box) >= 0 and box.right <= space.deck_length and box.top <= space.deck_width
                )
                if is_on_deck and not clashes.any():
                    return box
        return self.centred([Rect(0, 0, a, b)])[0]

    def snapped(
        self,
        moving: Sequence[Rect],
        others: Collection[Rect],
        shift: Sequence[Fraction],
        reach: Fraction,
        step: Fraction,
    ) -> list[Rect]:
        """Move boxes by about `shift`, which is in mm like `reach` and `step`.

        Along each axis they snap to a neighbour or to the deck's edge that is within `reach`.
        Otherwise they move by whole steps.
        """
        per_mm, moves = self.space.per_mm, []
        for axis, wanted in enumerate(shift):
            target = round(wanted * per_mm)
            nearest = min(self._stops(moving, others, axis), key=lambda it: abs(it - target))
            is_near = abs(nearest - target) <= reach * per_mm
            moves.append(nearest if is_near else int(round(wanted / step) * step * per_mm))
        return shifted(moving, *moves)

    def _stops(self, moving: Sequence[Rect], others: Collection[Rect], axis: int) -> Iterator[int]:
        """Yield each move that lines a box up with another one or with the deck's edge."""
        gap, low, high = self.space.gap, axis, axis + 2
        lows = {0, *(edge for it in others for edge in (it[low], it[high] + gap))}
        highs = {
            self.space.deck[axis],
            *(edge for it in others for edge in (it[high], it[low] - gap)),
        }
        yield 0
        for side, stops in ((low, lows), (high, highs)):
            yield from (stop - edge for edge in {it[side] for it in moving} for stop in stops)
