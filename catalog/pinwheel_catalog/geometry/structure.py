"""What a layout is like, decided from its coordinates alone."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from operator import itemgetter
from typing import TypeAlias

from pinwheel_catalog.geometry.layout import Block, Layout, Rect
from pinwheel_catalog.geometry.pinwheels.asymmetric import AsymmetricBlock

_LEFT, _BOTTOM, _RIGHT, _TOP = range(4)
_Shape: TypeAlias = tuple[int, int, int, int, bool]


def is_rigid(layout: Layout) -> bool:
    """Return whether no box can slide inside the bounding rectangle.

    If a row of boxes can slide, so can its front box alone: single boxes are enough to test.
    """
    walls = 0, 0, layout.length, layout.width
    for side in range(4):
        start, end = (_BOTTOM, _TOP) if side in (_LEFT, _RIGHT) else (_LEFT, _RIGHT)
        facing = defaultdict(list)
        for outline in layout.outlines:
            facing[outline[(side + 2) % 4]].append((outline[start], outline[end]))
        for block, outline in zip(layout.blocks, layout.outlines, strict=True):
            pitch = layout.extents(block.turned)[start]
            if outline[side] != walls[side] and _has_free_box(
                outline[start], outline[end], pitch, facing[outline[side]]
            ):
                return False
    return True


def _has_free_box(start: int, end: int, pitch: int, contacts: list[tuple[int, int]]) -> bool:
    box = start
    for low, high in sorted(contacts):
        if box + pitch <= min(low, end):
            return True
        box = max(box, start + -(-(high - start) // pitch) * pitch)
    return box < end


def jag(layout: Layout) -> Fraction:
    """Measure how uneven the layout's edges are, from 0 to 1.

    That is the difference of two opposite edges over the longer one, on the worse axis.
    """
    edges = [0, 0, 0, 0]
    for left, bottom, right, top in layout.outlines:
        edges[_LEFT] += top - bottom if left == 0 else 0
        edges[_RIGHT] += top - bottom if right == layout.length else 0
        edges[_BOTTOM] += right - left if bottom == 0 else 0
        edges[_TOP] += right - left if top == layout.width else 0
    return max(
        Fraction(abs(one - other), max(one, other)) for one, other in (edges[::2], edges[1::2])
    )


def merged(layout: Layout) -> Layout:
    """Join the blocks that make a rectangle together. The boxes stay where they are."""
    shapes = [
        (*rect, block.turned) for rect, block in zip(layout.outlines, layout.blocks, strict=True)
    ]
    while len(joined := _joined_and_transposed(_joined_and_transposed(shapes))) < len(shapes):
        shapes = joined
    if len(shapes) == len(layout.blocks):
        return layout
    return layout.with_blocks(
        Block(left, bottom, (right - left) // dx, (top - bottom) // dy, turned)
        for left, bottom, right, top, turned in shapes
        for dx, dy in [layout.extents(turned)]
    )


def _joined_and_transposed(shapes: list[_Shape]) -> list[_Shape]:
    starts: dict[tuple[int, int, int, bool], int] = {}
    for left, bottom, right, top, turned in sorted(shapes):
        starts[right, bottom, top, turned] = starts.pop((left, bottom, top, turned), left)
    return [
        (bottom, left, top, right, turned) for (right, bottom, top, turned), left in starts.items()
    ]


def mirror_images(layout: Layout) -> Iterator[Layout]:
    """Yield the layout, its two mirror images and its half turn."""
    yield layout
    for x, y in ((True, False), (False, True), (True, True)):
        yield layout.flipped(x=x, y=y)


def is_same_layout(one: Layout, other: Layout) -> bool:
    """Return whether mirroring or turning makes one the other."""
    if one.count != other.count or {one.length, one.width} != {other.length, other.width}:
        return False
    boxes = set(one.boxes())
    return any(
        set(image.boxes()) == boxes
        for turn in (other, other.transposed())
        if turn.length == one.length
        for image in mirror_images(turn)
    )


def strips(boxes: list[Rect], axis: int) -> list[list[Rect]]:
    """Split the boxes into the groups that straight cuts across an axis separate."""
    groups: list[list[Rect]] = []
    reach = 0
    for box in sorted(boxes, key=itemgetter(axis)):
        if not groups or box[axis] >= reach:
            groups.append([])
            reach = box[axis + 2]
        elif box[axis + 2] > reach:
            reach = box[axis + 2]
        groups[-1].append(box)
    return groups


def cut_category(layout: Layout) -> str:
    """Classify a layout as grid, guillotine, incomplete, asymmetric-block or asymmetric-nested."""
    if len(blocks := merged(layout).blocks) < 4:  # A loop takes four.
        return "grid" if len(blocks) == 1 else "guillotine"
    boxes = layout.boxes()
    pieces = [boxes]
    while pieces:
        piece = pieces.pop()
        parts = strips(piece, 0)
        if len(parts) == 1:
            parts = strips(piece, 1)
        if len(parts) > 1:
            pieces += [part for part in parts if len(part) > 3]
        elif piece is not boxes:
            return "incomplete"
        else:
            return "asymmetric-block" if as_block_pinwheel(layout) else "asymmetric-nested"
    return "guillotine"


def as_block_pinwheel(layout: Layout) -> AsymmetricBlock | None:
    """Return the layout, or a mirror image of it, as four leaves in their corners; or else None."""
    layout = merged(layout)
    if len(layout.blocks) != 4:
        return None
    for image in mirror_images(layout):
        lying = sorted(block for block in image.blocks if not block.turned)
        standing = sorted(block for block in image.blocks if block.turned)
        if len(lying) == 2:
            loop = lying[0], standing[1], lying[1], standing[0]
            pinwheel = AsymmetricBlock(*(n for leaf in loop for n in (leaf.rows, leaf.columns)))
            if pinwheel.lay_out(layout.a, layout.b).blocks == loop:
                return pinwheel
    return None
