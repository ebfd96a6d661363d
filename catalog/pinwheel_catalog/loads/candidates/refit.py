"""Fits a given layout to another box, gap or pallet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import hypot, lcm
from typing import NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.blocks import blocks_of
from pinwheel_catalog.geometry.layout import Block, Layout, Rect, outline_of, shifted
from pinwheel_catalog.geometry.physics.resting import FLIPS
from pinwheel_catalog.geometry.physics.stability import as_edges
from pinwheel_catalog.geometry.refitting import Refit, largest_boxes
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.inputs.layout_code import CodeBlock, LayoutCode
from pinwheel_catalog.inputs.layouts.whole import BuiltLayer, Handling, WholeLoad, on_each_side
from pinwheel_catalog.inputs.units import format_excess
from pinwheel_catalog.layers.draft import layout_of
from pinwheel_catalog.loads.candidates.upright import side_meant, with_its_side
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation

_BOXES_TRIED = 6  # Of those for which a code may have been made.
_TURNED_IMAGES = {"mirror-x": "mirror-y", "mirror-y": "mirror-x"}


class _Placing(NamedTuple):
    """Each layer's blocks with their gaps, from the load's centre, and not yet turned."""

    layers: list[list[Rect]]
    is_turned: bool
    excess: int


def _placed(refits: Sequence[Refit], space: LayerSpace, extent: Sequence[int]) -> _Placing:
    """Place the layers in one room. It overhangs only if they need that, or as far as `extent`."""
    spans = [max(each.spans[axis] for each in refits) for axis in (0, 1)]
    allowed, deck = [space.length, space.width], [side + space.gap for side in space.deck]

    def excess(room: list[int]) -> int:
        return sum(max(0, span - side) for span, side in zip(spans, room, strict=True))

    if is_turned := bool(excess(allowed) and not excess(allowed[::-1])):
        allowed, deck, extent = allowed[::-1], deck[::-1], (0, 0)
    sides = zip(spans, allowed, deck, extent, strict=True)
    room = [max(span, min(most, max(flush, was))) for span, most, flush, was in sides]
    return _Placing([each.within(room) for each in refits], is_turned, excess(allowed))


def _centred(layers: Sequence[Sequence[Rect]]) -> list[list[Rect]]:
    left, bottom, right, top = outline_of([each for layer in layers for each in layer])
    return [shifted(each, -((left + right) // 2), -((bottom + top) // 2)) for each in layers]


def _on_deck(
    layers: Sequence[Sequence[Rect]], space: LayerSpace, is_turned: bool
) -> list[list[Rect]]:
    """Turn the load if that is needed, centre it on the deck, and take the gaps off."""
    if is_turned:
        layers = [[Rect(-it.top, it.left, -it.bottom, it.right) for it in each] for each in layers]
    x, y, gap = (space.deck_length + space.gap) // 2, (space.deck_width + space.gap) // 2, space.gap
    return [
        [Rect(it.left + x, it.bottom + y, it.right + x - gap, it.top + y - gap) for it in each]
        for each in _centred(layers)
    ]


def _check_size(blocks: int) -> None:
    if blocks > limits.REFITTED_BLOCKS:
        most = limits.REFITTED_BLOCKS
        raise InputError(f"[[refit]] takes layers of up to {most} blocks", "refit", cure="drop it")


def _note(request: LoadRequest, farthest_mm: float, is_turned: bool) -> str:
    if is_turned:
        return "The layout was refitted, and turned by 90° because only that fits."
    if not farthest_mm:
        return "The layout was refitted, and no box had to move."
    distance = format_excess(farthest_mm, request.unit)
    return f"The layout was refitted: boxes moved by up to {distance}."


def refitted_code(request: LoadRequest, code: LayoutCode) -> tuple[LayoutCode, str]:
    """Return the code for the request's box, gap and pallet, with a note on what moved."""
    box = side_meant(request, code)
    space = request.space(box)
    space = space.in_ticks(lcm(space.per_mm, code.denominator))
    layouts = [layout_of(space, each) for each in code.layers]
    _check_size(max(len(each.blocks) for each in layouts))
    wanted = _centred([each.outlines for each in layouts])
    corner = outline_of([block for each in layouts for block in each.outlines])
    extent = [side + space.gap - 2 * at for side, at in zip(space.deck, corner[:2], strict=True)]
    boxes = largest_boxes([each.blocks for each in layouts], 2 * space.a)
    likely = sorted(boxes, key=lambda it: -min(it[0] / space.a, it[1] / space.b))[:_BOXES_TRIED]
    if not likely:
        raise InputError("two blocks of the layout lie on each other", "layout", cure="move one")

    def placings() -> Iterator[_Placing]:
        for a, b in likely:
            were = (Layout(a, b, each.blocks).outlines for each in layouts)
            yield _placed([Refit(*each) for each in zip(were, wanted, strict=True)], space, extent)

    best = min(placings(), key=lambda each: (each.excess, each.is_turned))
    layers, farthest = [], 0.0
    for blocks, places in zip(
        code.layers, _on_deck(best.layers, space, best.is_turned), strict=True
    ):
        layers.append(list[CodeBlock]())
        for (columns, rows, is_turned, *was), place in zip(blocks, places, strict=True):
            x, y = (Fraction(at, space.per_mm) for at in place[:2])
            shape = (rows, columns, not is_turned) if best.is_turned else (columns, rows, is_turned)
            layers[-1].append(CodeBlock(*shape, x, y))
            farthest = max(farthest, hypot(x - was[0], y - was[1]))
    even = tuple(layers[1]) if len(layers) > 1 else code.even
    if best.is_turned and isinstance(even, str):
        even = _TURNED_IMAGES.get(even, even)
    refitted = LayoutCode(tuple(layers[0]), even, None, code.columns)
    return with_its_side(request, refitted, box), _note(request, farthest, best.is_turned)


def refitted_load(request: LoadRequest, whole: WholeLoad) -> WholeLoad:
    """Return the load for the request's box, gap and pallet. Its boxes must not overlap."""
    is_same_box = request.box.sides in on_each_side(whole.box)
    box = whole.box if is_same_box else request.box.sides
    sides = dict(zip(on_each_side(whole.box)[::-1], on_each_side(box)[::-1], strict=True))
    found = [request.space(Orientation(*sides[each.sides])) for each in whole.drawings]
    per_mm = lcm(whole.per_mm, whole.gap.denominator, *(each.per_mm for each in found))
    spaces, scale = [each.in_ticks(per_mm) for each in found], per_mm // whole.per_mm
    old = [[Rect(*(at * scale for at in it)) for it in each.boxes] for each in whole.drawings]
    gap, outline = int(whole.gap * per_mm), outline_of([it for each in old for it in each])
    leaders, sources = _leaders(old, outline)
    blocks = {at: blocks_of(as_edges(old[at]), gap) for at in leaders}
    _check_size(max(map(len, blocks.values())))
    were = {at: _cells(whole.drawings[at], per_mm, gap, blocks[at]) for at in leaders}
    middle = (outline.left + outline.right + gap) // 2, (outline.bottom + outline.top + gap) // 2
    refits = [Refit(were[at].outlines, _regrown(were[at], spaces[at], middle)) for at in leaders]
    extent = [outline[axis + 2] - outline[axis] + spaces[0].gap for axis in (0, 1)]
    placing, cell_at = _placed(refits, spaces[0], extent), {}
    for at, places in zip(leaders, placing.layers, strict=True):
        moved = (block.at(*place[:2]) for block, place in zip(blocks[at], places, strict=True))
        cells = Layout(spaces[at].a, spaces[at].b, moved).boxes()
        cell_at[at] = {was[:2]: it for was, it in zip(were[at].boxes(), cells, strict=True)}
    layers = [
        [_image(cell_at[at][_image(it, flip, outline)[:2]], flip, Rect(0, 0, 0, 0)) for it in boxes]
        for boxes, (at, flip) in zip(old, sources, strict=True)
    ]
    layers = _on_deck(layers, spaces[0], placing.is_turned)
    farthest = max(
        hypot(*(new[at] + new[at + 2] - was[at] - was[at + 2] for at in (0, 1)))
        for before, after in zip(old, layers, strict=True)
        for was, new in zip(before, after, strict=True)
    )
    drawings = tuple(
        each._replace(
            sides=sides[each.sides],
            boxes=tuple(boxes),
            handling=tuple(map(_turned, each.handling)) if placing.is_turned else each.handling,
        )
        for each, boxes in zip(whole.drawings, layers, strict=True)
    )
    notes = *whole.notes, _note(request, farthest / (2 * per_mm), placing.is_turned)
    gap_mm = request.options.gap
    return replace(whole, box=box, per_mm=per_mm, drawings=drawings, gap=gap_mm, notes=notes)


def _leaders(layers: list[list[Rect]], outline: Rect) -> tuple[list[int], list[tuple[int, int]]]:
    """Choose the layers to refit, and give every layer the one of them that it follows.

    A layer follows another, under one of FLIPS, if all its boxes have places in that image. So
    mirrored layers stay mirrored, and a part layer stays on its columns.
    """
    places: dict[int, set[Rect]] = {}
    sources = {}
    for at in sorted(range(len(layers)), key=lambda at: -len(layers[at])):
        followed = (
            (leader, flip)
            for flip in range(len(FLIPS))
            for leader, boxes in places.items()
            if all(_image(it, flip, outline) in boxes for it in layers[at])
        )
        sources[at] = next(followed, (at, 0))
        if sources[at][0] == at:
            places[at] = set(layers[at])
    return list(places), [sources[at] for at in range(len(layers))]


def _image(box: Rect, flip: int, frame: Rect) -> Rect:
    (flips_x, flips_y), (left, bottom, right, top) = FLIPS[flip], box
    dx = frame.left + frame.right - left - right if flips_x else 0
    dy = frame.bottom + frame.top - bottom - top if flips_y else 0
    return Rect(left + dx, bottom + dy, right + dx, top + dy)


def _cells(layer: BuiltLayer, per_mm: int, gap: int, blocks: list[Block]) -> Layout:
    return Layout(int(layer.sides[0] * per_mm) + gap, int(layer.sides[1] * per_mm) + gap, blocks)


def _regrown(was: Layout, space: LayerSpace, middle: tuple[int, int]) -> list[Rect]:
    """Give each block its new size about its old centre, measured from `middle`."""
    return [
        shifted([new], *((old[at + 2] - new[at + 2]) // 2 - middle[at] for at in (0, 1)))[0]
        for old, new in zip(
            was.outlines, Layout(space.a, space.b, was.blocks).outlines, strict=True
        )
    ]


def _turned(handling: Handling) -> Handling:
    pick, angle, approach, label = handling
    return Handling(
        pick,
        (angle + 90) % 360,
        approach and (-approach[1], approach[0]),
        None if label is None else (label + 90) % 360,
    )
