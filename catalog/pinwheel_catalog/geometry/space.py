"""A real box on a real deck, restated in whole numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from fractions import Fraction
from math import lcm
from typing import Protocol

from pinwheel_catalog.geometry.layout import Block, Layout, Rect, verify

NO_OVERHANG = Fraction(0), Fraction(0)


class Footprint(Protocol):
    """Any placed box, seen from above."""

    @property
    def x(self) -> float: ...
    @property
    def y(self) -> float: ...
    @property
    def dx(self) -> float: ...
    @property
    def dy(self) -> float: ...


@dataclass(frozen=True, slots=True)
class Placement:
    """A box's lower left corner and its extents, in mm from the deck's lower left corner."""

    x: float
    y: float
    dx: float
    dy: float


@dataclass(frozen=True, slots=True)
class LayerSpace:
    """A box and a deck with every length in ticks, `per_mm` to the millimetre.

    All lengths are even, so their halves are whole.

    The cell a × b is a box with the gap added to both sides. `length` × `width` is the room for
    cells: the deck, its overhang, and one gap, which the last box of a row does not need.
    """

    per_mm: int
    a: int
    b: int
    length: int
    width: int
    gap: int
    deck_length: int
    deck_width: int

    @classmethod
    def of(
        cls,
        box: tuple[Fraction, Fraction],
        deck: tuple[Fraction, Fraction],
        overhang: tuple[Fraction, Fraction] = NO_OVERHANG,
        gap: Fraction = Fraction(0),
        also_whole: Sequence[Fraction] = (),
    ) -> LayerSpace:
        """Choose ticks in which all the lengths are whole, those of `also_whole` too.

        `overhang` is given along x and then along y.
        """
        lengths = (max(box), min(box), *deck, *overhang, gap)
        per_mm = 2 * lcm(*(length.denominator for length in (*lengths, *also_whole)))
        a, b, x, y, past_x, past_y, between = (
            length.numerator * per_mm // length.denominator for length in lengths
        )
        room = x + 2 * past_x + between, y + 2 * past_y + between
        return cls(per_mm, a + between, b + between, *room, between, x, y)

    def in_ticks(self, per_mm: int) -> LayerSpace:
        """Return the same space in finer ticks. `per_mm` must be a multiple of the present one."""
        return LayerSpace(*(each * per_mm // self.per_mm for each in astuple(self)))

    def transposed(self) -> LayerSpace:
        return replace(
            self,
            length=self.width,
            width=self.length,
            deck_length=self.deck_width,
            deck_width=self.deck_length,
        )

    @property
    def deck(self) -> tuple[int, int]:
        return self.deck_length, self.deck_width

    @property
    def overhang(self) -> tuple[Fraction, Fraction]:
        """Return how far the room reaches past each end and each side of the deck, in mm."""
        ends, sides = self.length - self.deck_length, self.width - self.deck_width
        return Fraction(ends - self.gap, 2 * self.per_mm), Fraction(
            sides - self.gap, 2 * self.per_mm
        )

    @property
    def box_area(self) -> int:
        return (self.a - self.gap) * (self.b - self.gap)

    @property
    def holds_a_box(self) -> bool:
        return self.a <= max(self.length, self.width) and self.b <= min(self.length, self.width)

    def holds(self, layout: Layout) -> bool:
        return layout.length <= self.length and layout.width <= self.width

    def grown_to(self, length: int, width: int) -> LayerSpace:
        """Return the space with at least this much room for cells."""
        return replace(self, length=max(length, self.length), width=max(width, self.width))

    def footprint(self, layout: Layout) -> tuple[float, float]:
        """Return the layer's length and width in mm."""
        return (layout.length - self.gap) / self.per_mm, (layout.width - self.gap) / self.per_mm

    def utilization(self, boxes: int) -> float:
        return boxes * self.box_area / (self.deck_length * self.deck_width)

    def verified(self, layout: Layout, count: int) -> Layout:
        return verify(layout, self.length, self.width, count)

    def centred_boxes(self, layout: Layout, count: int) -> list[Rect]:
        """Return the verified boxes, without their gaps, as they stand on the deck."""
        self.verified(layout, count)
        x = (self.deck_length - layout.length + self.gap) // 2
        y = (self.deck_width - layout.width + self.gap) // 2
        far_x, far_y = x - self.gap, y - self.gap
        return [
            Rect(left + x, bottom + y, right + far_x, top + far_y)
            for left, bottom, right, top in layout.boxes()
        ]

    def layout_on_deck(self, boxes: Sequence[Rect]) -> Layout:
        """Turn boxes that stand on the deck back into a verified layout, with their gaps added."""
        x = (self.length - self.gap - self.deck_length) // 2
        y = (self.width - self.gap - self.deck_width) // 2
        long, short = self.a - self.gap, self.b - self.gap
        is_turned = {(short, long): True, (long, short): False}
        blocks = (
            Block(left + x, bottom + y, 1, 1, is_turned[size])
            for left, bottom, right, top in boxes
            if (size := (right - left, top - bottom)) in is_turned
        )
        return self.verified(Layout(self.a, self.b, blocks), len(boxes))

    def in_mm(self, box: Rect) -> Placement:
        left, bottom, right, top = box
        scale = self.per_mm
        return Placement(
            left / scale, bottom / scale, (right - left) / scale, (top - bottom) / scale
        )

    def layout_of(self, placements: Sequence[Footprint]) -> Layout:
        """Turn placements in mm back into a layout in ticks, for drawing."""
        x, y = min(at.x for at in placements), min(at.y for at in placements)

        def ticks(mm: float, origin: float) -> int:
            return round((Fraction(mm) - Fraction(origin)) * self.per_mm)

        blocks = (Block(ticks(at.x, x), ticks(at.y, y), 1, 1, at.dx < at.dy) for at in placements)
        return Layout(self.a, self.b, blocks)

    def placements(self, layout: Layout, count: int) -> tuple[Placement, ...]:
        return tuple(map(self.in_mm, self.centred_boxes(layout, count)))
