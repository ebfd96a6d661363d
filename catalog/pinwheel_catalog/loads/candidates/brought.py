"""Turns a whole load that is given into one that can be measured, and back."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import lcm

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.layout import Rect
from pinwheel_catalog.geometry.physics.stability import as_edges
from pinwheel_catalog.geometry.separating import pushed_apart
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.inputs.layouts.whole import ROUNDING_MM, BuiltLayer, WholeLoad, on_each_side
from pinwheel_catalog.inputs.units import format_size
from pinwheel_catalog.layers.deck import UsableDeck
from pinwheel_catalog.loads.candidates.labels import handling_in
from pinwheel_catalog.loads.candidates.laying import check_apart, check_carried, do_overlap, laid
from pinwheel_catalog.loads.candidates.picking import RowRule, handling_of
from pinwheel_catalog.loads.candidates.refit import refitted_load
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation
from pinwheel_catalog.solver.problem import PackingProblem
from pinwheel_catalog.solver.two_block import grid

_SIDE_NAMES = "long", "wide", "high"
_DEEPEST_REFITTED = Fraction(1, 3)  # Of a box's width. A deeper overlap hides the boxes' order.
_PUSHED = "Boxes that overlapped by up to 1 mm in the file were pushed apart."
_SPLIT = "Picks whose boxes are no straight row that the gripper holds were split."


def brought_load(request: LoadRequest, whole: WholeLoad) -> Load:
    """Lay a given load on the deck. Its request holds the load as it was laid, with notes."""
    refit, notes = request.options.refit, list[str]()
    if not refit:
        _check_box(request, whole)
    whole = _apart(request, whole)
    if refit:
        whole = refitted_load(request, whole)
    elif request.options.gap and not _keeps_gap(request, whole, request.options.gap):
        gap = format_size(request.options.gap, unit=request.unit)
        cure = " To move them apart, add [[refit]]." if fits_if_refitted(request) else ""
        notes.append(
            f"Some boxes in the file are less than {gap} apart, so no gap was assumed.{cure}"
        )
        request = request.changed(gap=Fraction(0))
    spaces = [request.space(Orientation(*each.sides)) for each in whole.drawings]
    whole = _in_ticks(whole, lcm(whole.per_mm, *(each.per_mm for each in spaces)))
    shapes: dict[object, Layer] = {}
    distinct: dict[object, Layer] = {}
    layers: list[Layer] = []
    checked = set[tuple[int, Layer | None]]()
    for number, at in enumerate(whole.sequence, 1):
        drawing, below = whole.drawings[at], layers[-1] if layers else None
        if at not in distinct:
            orientation, space = Orientation(*drawing.sides), spaces[at].in_ticks(whole.per_mm)
            if (key := (orientation, frozenset(drawing.boxes))) not in shapes:
                shapes[key] = laid(space, orientation, drawing.boxes)
                shapes[key].is_full = _is_full(drawing, space, below, number == len(whole.sequence))
            distinct[at] = shapes[key]
            if not whole.is_planned_anew:
                rule = _row_rule(request, space)
                handling, is_split = handling_of(drawing, rule, request.options.start_corner)
                handled = shapes[key].handled(drawing.boxes, handling, drawing.name)
                distinct[at] = distinct.setdefault((key, *handled.kept_key), handled)
                notes += [_SPLIT] * is_split
        if (at, below) not in checked:
            checked.add((at, below))
            check_carried(distinct[at], below, drawing.boxes, f"layer {number}")
        layers.append(distinct[at])
    laid_out = replace(whole, notes=tuple(dict.fromkeys([*whole.notes, *notes])))
    return Load(request.changed(layout=laid_out), layers)


def fits_if_refitted(request: LoadRequest) -> bool:
    """Return whether the request's whole load, once refitted, is within the overhang allowed."""
    with suppress(InputError):
        if request.brought and not request.options.refit:
            load = brought_load(request.changed(refit=True), request.brought)
            return load.is_within_its_overhang
    return False


def whole_of(load: Load) -> WholeLoad:
    """Return a load's build, with the order, angles and picks that it has now, but no options."""
    per_mm = lcm(*(layer.space.per_mm for layer in load.distinct_layers))
    drawings = []
    for layer in load.distinct_layers:
        handling, scale = handling_in(layer, load.request), per_mm // layer.space.per_mm
        boxes = tuple(Rect(*(edge * scale for edge in layer.boxes[at])) for at in handling)
        sides = layer.orientation.sides
        drawings.append(BuiltLayer(sides, boxes, (*handling.values(),), layer.name, layer.is_full))
    request, index_of = load.request, {layer: at for at, layer in enumerate(load.distinct_layers)}
    return WholeLoad(
        options={},
        box=request.brought.box if request.brought else request.box.sides,
        per_mm=per_mm,
        drawings=tuple(drawings),
        sequence=tuple(index_of[layer] for layer in load.layers),
        gap=request.options.gap,
        pally=request.brought.pally if request.brought else None,
    )


def _is_full(drawing: BuiltLayer, space: LayerSpace, below: Layer | None, is_top: bool) -> bool:
    """Return False for a top layer with fewer boxes than a layer of the same kind under it.

    If its boxes lie on another side, it is compared with a plain grid on the layer under it.
    """
    if drawing.is_full is not None or below is None or not is_top:
        return drawing.is_full is not False
    if below.orientation.sides == drawing.sides:
        return len(drawing.boxes) >= len(below)
    left, bottom, right, top = below.outline
    room = PackingProblem(right - left + space.gap, top - bottom + space.gap, space.a, space.b)
    return len(drawing.boxes) >= grid(room).count


def _row_rule(request: LoadRequest, space: LayerSpace) -> RowRule:
    """Return what a pick must be like. A refit must not pull a pick's boxes apart."""
    length = request.options.grip_length
    longest = int(length * space.per_mm) if length else None
    if request.options.refit:
        return RowRule(space.gap + space.per_mm, space.per_mm, longest)
    return RowRule(space.gap + space.b // 2, space.per_mm, longest)


def _check_box(request: LoadRequest, whole: WholeLoad) -> None:
    if request.box.sides not in on_each_side(whole.box):
        sides = zip(_SIDE_NAMES, whole.box, request.box.sides, strict=True)
        name, *sizes = max(sides, key=lambda each: abs(each[1] - each[2]))
        theirs, ours = (format_size(Fraction(each), unit=request.unit) for each in sizes)
        raise InputError(
            f"the file's boxes are {theirs} {name}, but [[box]] says {ours}",
            "layout",
            cure="add [[refit]]",
        )


def _own_space(
    request: LoadRequest, whole: WholeLoad, layer: BuiltLayer, gap: Fraction
) -> LayerSpace:
    space = UsableDeck(request.pallet, gap=gap).space(layer.sides[:2])
    return space.in_ticks(lcm(space.per_mm, whole.per_mm))


def _in_ticks(whole: WholeLoad, per_mm: int) -> WholeLoad:
    if (scale := per_mm // whole.per_mm) == 1:
        return whole
    drawings = tuple(
        each._replace(boxes=tuple(Rect(*(edge * scale for edge in it)) for it in each.boxes))
        for each in whole.drawings
    )
    return replace(whole, per_mm=per_mm, drawings=drawings)


def _keeps_gap(request: LoadRequest, whole: WholeLoad, gap: Fraction) -> bool:
    spaces = [_own_space(request, whole, each, gap) for each in whole.drawings]
    fine = _in_ticks(whole, lcm(*(each.per_mm for each in spaces)))
    pairs = zip(spaces, fine.drawings, strict=True)
    return not any(do_overlap(space.in_ticks(fine.per_mm), each.boxes) for space, each in pairs)


def _apart(request: LoadRequest, whole: WholeLoad) -> WholeLoad:
    """Push apart the boxes that overlap by a rounding, or by more if they are to be refitted."""
    if _keeps_gap(request, whole, whole.gap):
        return whole
    spaces = [_own_space(request, whole, each, Fraction(0)) for each in whole.drawings]
    whole = _in_ticks(whole, lcm(*(each.per_mm for each in spaces)))
    drawings, notes = list(whole.drawings), whole.notes
    for at, each in enumerate(whole.drawings):
        if do_overlap(space := spaces[at].in_ticks(whole.per_mm), each.boxes):
            most = space.b * _DEEPEST_REFITTED if request.options.refit else 0
            allowed = int(max(most, Fraction(ROUNDING_MM) * whole.per_mm))
            check_apart(space, each.boxes, f"layer {whole.sequence.index(at) + 1}", allowed)
            moved = pushed_apart(as_edges(each.boxes), space.deck)
            drawings[at] = each._replace(boxes=tuple(Rect(*edges) for edges in moved.tolist()))
            notes += ("Boxes that overlapped were first pushed apart." if most else _PUSHED,)
    return replace(whole, drawings=tuple(drawings), gap=Fraction(0), notes=notes)
