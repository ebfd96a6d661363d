"""The one type that carries placed boxes, and the one function that verifies it."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pinwheel_catalog.errors import LayoutError


class Block(NamedTuple):
    """A full rectangle of boxes that lie the same way, by its lower left corner."""

    x: int
    y: int
    columns: int
    rows: int
    turned: bool

    def at(self, x: int, y: int) -> Block:
        return Block(x, y, self.columns, self.rows, self.turned)


class Rect(NamedTuple):
    left: int
    bottom: int
    right: int
    top: int


def shifted(boxes: Sequence[Rect], dx: int, dy: int) -> list[Rect]:
    return [Rect(it.left + dx, it.bottom + dy, it.right + dx, it.top + dy) for it in boxes]


def outline_of(boxes: Sequence[Rect]) -> Rect:
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    return Rect(min(lefts), min(bottoms), max(rights), max(tops))


class Layout:
    """Boxes of a × b (a ≥ b) in whole numbers of some small unit. Never changed once made.

    Boxes are held as blocks, so that 10,000 boxes cost no more to check than ten.
    `length` and `width` reach from the origin to the farthest edges.
    """

    __slots__ = ("a", "b", "blocks", "count", "length", "outlines", "width")

    def __init__(self, a: int, b: int, blocks: Iterable[Block]) -> None:
        self.a, self.b = a, b
        self.blocks = tuple(blocks)
        outlines = []
        self.count = self.length = self.width = 0
        for x, y, columns, rows, turned in self.blocks:
            right, top = (
                (x + columns * b, y + rows * a) if turned else (x + columns * a, y + rows * b)
            )
            outlines.append(Rect(x, y, right, top))
            self.count += columns * rows
            self.length, self.width = max(self.length, right), max(self.width, top)
        self.outlines = tuple(outlines)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Layout) and self._value() == other._value()

    def __hash__(self) -> int:
        return hash(self._value())

    def __repr__(self) -> str:
        return f"Layout{self._value()}"

    def _value(self) -> tuple[int, int, tuple[Block, ...]]:
        return self.a, self.b, self.blocks

    def extents(self, turned: bool) -> tuple[int, int]:
        """Return a box's size along x and y."""
        return (self.b, self.a) if turned else (self.a, self.b)

    def boxes(self) -> list[Rect]:
        boxes: list[Rect] = []
        for block, (left, bottom, right, top) in zip(self.blocks, self.outlines, strict=True):
            dx, dy = self.extents(block.turned)
            boxes += [
                Rect(x, y, x + dx, y + dy)
                for y in range(bottom, top, dy)
                for x in range(left, right, dx)
            ]
        return boxes

    def with_blocks(self, blocks: Iterable[Block]) -> Layout:
        return Layout(self.a, self.b, blocks)

    def flipped(self, *, x: bool = False, y: bool = False) -> Layout:
        """Return the mirror image with x or y reversed; with both, the half turn."""
        return self.with_blocks(
            block.at(
                self.length - outline.right if x else block.x,
                self.width - outline.top if y else block.y,
            )
            for block, outline in zip(self.blocks, self.outlines, strict=True)
        )

    def transposed(self) -> Layout:
        """Return the layout with x and y exchanged."""
        return self.with_blocks(
            Block(y, x, rows, columns, not turned) for x, y, columns, rows, turned in self.blocks
        )


def verify(layout: Layout, length: int, width: int, count: int) -> Layout:
    """Return the layout if it has `count` boxes, all inside length × width, none overlapping."""
    if not layout.a >= layout.b > 0:
        raise _refusal(f"its box is {layout.a} × {layout.b}")
    if any(block.columns < 1 or block.rows < 1 for block in layout.blocks):
        raise _refusal("it has an empty block")
    if layout.count != count:
        raise _refusal(f"it has {layout.count} boxes, not {count}")
    for left, bottom, right, top in layout.outlines:
        if left < 0 or bottom < 0 or right > length or top > width:
            raise _refusal("a box lies outside the allowed area")
    if has_overlap(layout):
        raise _refusal("two boxes overlap")
    return layout


def has_overlap(layout: Layout) -> bool:
    """Return whether two boxes overlap.

    A line sweeps along x, and keeps the spans that it crosses.
    """
    events = [(rect.left, True, rect.bottom, rect.top) for rect in layout.outlines]
    events += [(rect.right, False, rect.bottom, rect.top) for rect in layout.outlines]
    crossed: list[tuple[int, int]] = []
    for _, opens, bottom, top in sorted(events):
        place = bisect_left(crossed, (bottom, top))
        if not opens:
            del crossed[place]
            continue
        if place > 0 and crossed[place - 1][1] > bottom:
            return True
        if place < len(crossed) and crossed[place][0] < top:
            return True
        crossed.insert(place, (bottom, top))
    return False


def _refusal(reason: str) -> LayoutError:
    return LayoutError(f"a layout failed verification ({reason}); please report this input")
