"""Closes up a searched layout and squares off its edges.

The helpers move outlines along x and return them transposed, so calling one twice treats both axes.
"""

from collections.abc import Sequence
from typing import TypeAlias

from pinwheel_catalog.geometry.layout import Layout
from pinwheel_catalog.geometry.structure import merged

Outlines: TypeAlias = Sequence[tuple[int, int, int, int]]


def settled(layout: Layout) -> Layout:
    """Push the blocks towards the origin, and then move those that can reach a far edge to it."""
    layout = merged(layout)
    outlines: Outlines = list(layout.outlines)
    while (closer := _pushed(_pushed(outlines))) != outlines:
        outlines = closer
    layout = merged(_moved(layout, outlines))
    return merged(_moved(layout, _flush(_flush(layout.outlines))))


def evened(layout: Layout) -> Layout:
    """Centre each block in its free space, so that a mirror image carries it better."""
    return _moved(layout, _midway(_midway(layout.outlines)))


def _moved(layout: Layout, outlines: Outlines) -> Layout:
    pairs = zip(layout.blocks, outlines, strict=True)
    return layout.with_blocks([block.at(x, y) for block, (x, y, _, _) in pairs])


def _shifted(outlines: Outlines, lefts: list[int]) -> Outlines:
    pairs = zip(outlines, lefts, strict=True)
    return [(bottom, x, top, x + right - left) for (left, bottom, right, top), x in pairs]


def _leftmost(outlines: Outlines) -> list[int]:
    lefts = [0] * len(outlines)
    placed: list[tuple[int, int, int]] = []
    for at in sorted(range(len(outlines)), key=outlines.__getitem__):
        left, bottom, right, top = outlines[at]
        lefts[at] = max([0, *[end for end, low, high in placed if low < top and bottom < high]])
        placed.append((lefts[at] + right - left, bottom, top))
    return lefts


def _pushed(outlines: Outlines) -> Outlines:
    return _shifted(outlines, _leftmost(outlines))


def _flush(outlines: Outlines) -> Outlines:
    length = max(outline[2] for outline in outlines)
    lefts = [
        left
        if not left or any(x > left and low < top and bottom < high for x, low, _, high in outlines)
        else left + length - right
        for left, bottom, right, top in outlines
    ]
    return _shifted(outlines, lefts)


def _midway(outlines: Outlines) -> Outlines:
    before = _leftmost(outlines)
    after = _leftmost([(-right, bottom, -left, top) for left, bottom, right, top in outlines])
    sizes = [right - left for left, _, right, _ in outlines]
    length = max(map(sum, zip(before, sizes, strict=True)))
    spans = zip(before, after, sizes, strict=True)
    return _shifted(outlines, [(least + length - rest - size) // 2 for least, rest, size in spans])
