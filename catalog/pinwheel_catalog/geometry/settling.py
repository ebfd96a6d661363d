"""Closes up a searched layout and squares off its edges."""

from __future__ import annotations

from pinwheel_catalog.geometry.layout import Block, Layout, Rect
from pinwheel_catalog.geometry.structure import merged


def settled(layout: Layout) -> Layout:
    """Blocks are pushed towards the origin; then those free to reach a far edge go there."""
    layout = merged(layout)
    while (closer := _pushed_left(_pushed_left(layout).transposed()).transposed()) != layout:
        layout = merged(closer)
    return merged(_flush_right(_flush_right(layout).transposed()).transposed())


def evened(layout: Layout) -> Layout:
    """Each block midway in the room it has, so that a mirror image carries it better."""
    return _evened_along_x(_evened_along_x(layout).transposed()).transposed()


def _evened_along_x(layout: Layout) -> Layout:
    leftmost = _pushed_left(layout)
    mirrored = _pushed_left(layout.flipped(x=True))
    return layout.with_blocks(
        Block((block.x + leftmost.length - outline.right) // 2, *block[1:])
        for block, outline in zip(leftmost.blocks, mirrored.outlines, strict=True)
    )


def _share_rows(one: Rect, other: Rect) -> bool:
    return one.bottom < other.top and other.bottom < one.top


def _pushed_left(layout: Layout) -> Layout:
    outlines = list(layout.outlines)
    placed: list[Rect] = []
    for at in sorted(range(len(outlines)), key=outlines.__getitem__):
        left, bottom, right, top = outlines[at]
        x = max((other.right for other in placed if _share_rows(other, outlines[at])), default=0)
        outlines[at] = Rect(x, bottom, x + right - left, top)
        placed.append(outlines[at])
    return layout.with_blocks(
        Block(outline.left, *block[1:])
        for block, outline in zip(layout.blocks, outlines, strict=True)
    )


def _flush_right(layout: Layout) -> Layout:
    def shift(outline: Rect) -> int:
        is_last = not any(
            other.left > outline.left and _share_rows(other, outline) for other in layout.outlines
        )
        return layout.length - outline.right if outline.left and is_last else 0

    return layout.with_blocks(
        Block(block.x + shift(outline), *block[1:])
        for block, outline in zip(layout.blocks, layout.outlines, strict=True)
    )
