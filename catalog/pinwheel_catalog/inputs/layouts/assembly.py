"""Puts what a file states together as a whole load, in exact numbers."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from math import lcm
from typing import Any, NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.layout import Rect
from pinwheel_catalog.geometry.sequence import APPROACH
from pinwheel_catalog.inputs.layouts.levels import layers_of, pads_of
from pinwheel_catalog.inputs.layouts.stated import Entry, LayoutFile, exact_of, in_mm
from pinwheel_catalog.inputs.layouts.whole import (
    LABEL_SIDES,
    ROUNDING_MM,
    BuiltLayer,
    Handling,
    Sides,
    WholeLoad,
    on_each_side,
)
from pinwheel_catalog.inputs.units import format_size, parse_length, parse_size, typed_size

_FINE_TICKS = 20_000  # Per mm, for places that are no plain fractions.
_MOST_TICKS = 200_000


class _Lying(NamedTuple):
    """A layer of a file. Each box has its corner in mm, and whether it is turned."""

    sides: Sides
    boxes: tuple[tuple[float, float, bool, Handling], ...]
    name: str | None


def assembled(file: LayoutFile, typed: Sides | None, *, may_move: bool) -> WholeLoad:
    """Return the file's load. `typed` is the box that the user gives, if any.

    With `may_move`, layers that float or sink are stacked on each other.
    """
    options = {name: value for name, value in file.options.items() if value is not None}
    notes = list(file.notes)
    box = _box_of(file, typed, may_move)
    layers = layers_of(file, float(box[2]))
    lying = [_lying(file, box, number, entries) for number, entries in layers.items()]
    heights = [float(each.sides[2]) for each in lying]
    pads = pads_of(file, layers, heights, notes.append, may_move=may_move)
    index_of = {each: at for at, each in enumerate(dict.fromkeys(lying))}
    if len({(it.sides, frozenset(box[:3] for box in it.boxes)) for it in index_of}) > (
        most := limits.LAYOUT_FILE_DRAWINGS
    ):
        raise InputError(f"the layout file exceeds the limit of {most} different layers", "layout")
    if any(_misfit(size, box) > 1e-6 for size in _sizes(file)):
        notes.append(f"Sizes within 1 mm of {format_size(*box)} were rounded to that.")
    if any((one.layer or 0) > (other.layer or 0) for one, other in pairwise(file.entries)):
        notes.append("The file's order goes back and forth between layers; each is built in turn.")
    per_mm = _ticks_for(box, list(index_of))
    drawings = tuple(_in_ticks(each, per_mm) for each in index_of)
    if file.has_part_layer and lying.count(lying[-1]) == 1:
        drawings = (*drawings[:-1], drawings[-1]._replace(is_full=False))
    options = _shown_by(drawings, file) | options
    if not options.get("box") or _misfit(_sides_of(options["box"]), box):
        options["box"] = typed_size(box, "mm")
    if file.doubt and box[0] < 3:  # No carton is so small.
        raise InputError(f"no carton is as small as {format_size(*box)}", "layout")
    return WholeLoad(
        options=options,
        box=box,
        per_mm=per_mm,
        drawings=drawings,
        sequence=tuple(index_of[each] for each in lying),
        gap=parse_length(options.get("gap", 0), "gap", least=Fraction(0)),
        pads=pads,
        free_height=file.free_height,
        pally=file.pally,
        notes=tuple(dict.fromkeys(notes)),
        warnings=(f"{file.doubt}.",) if file.doubt else (),
    )


def _sides_of(text: str) -> Sides:
    length, width, height, _ = parse_size(text)
    return length, width, height or Fraction(0)


def _sizes(file: LayoutFile) -> Counter[tuple[float, ...]]:
    """Count the sizes that the file states for one box, with the longer side of its base first."""
    bases = ((it.base if it.boxes > 1 else (it.dx, it.dy), it.dz) for it in file.entries)
    return Counter(
        (max(base[0], base[1]), min(base[0], base[1]), *([dz] if dz is not None else []))
        for base, dz in bases
        if base and base[0] is not None and base[1] is not None
    )


def _misfit(size: tuple[Any, ...], box: Sides) -> float:
    """Return by how much a size differs from the box, on whichever side that stands."""
    return min(
        max(abs(float(ours) - float(theirs)) for ours, theirs in zip(way, size, strict=False))
        for way in on_each_side(box)
    )


def _box_of(file: LayoutFile, typed: Sides | None, may_move: bool) -> Sides:
    """Return the file's box: the one that it names, or the size that most of its boxes have."""
    sizes = _sizes(file)
    size = max(sizes, key=lambda each: (sizes[each], each), default=())
    if size and min(size) <= 0:
        raise InputError("the layout file has boxes with no size", "layout")
    named = _sides_of(file.options["box"]) if file.options.get("box") else None
    for box in (None if may_move else typed, named):
        if box and size and _misfit(size, box) <= ROUNDING_MM:
            is_upright = named and _misfit(named, box) <= ROUNDING_MM
            ours = named if named and is_upright else size
            return min(on_each_side(box), key=lambda it: _distance(it, ours))
    if len(size) < 3 and typed is None:
        raise InputError("the layout file does not show one box's size", "box", cure="add [[box]]")
    length, width, height = (*map(exact_of, size), *(typed or ())[len(size) :])
    return length, width, height


def _distance(one: Sides, other: tuple[Any, ...]) -> float:
    return sum(abs(float(ours) - float(theirs)) for ours, theirs in zip(one, other, strict=False))


def _lying(file: LayoutFile, box: Sides, layer: int, entries: list[Entry]) -> _Lying:
    """Find the side on which a layer's boxes stand, and refuse a box of another size."""
    first = entries[0]
    way = min(on_each_side(box), key=lambda it: abs(float(it[2]) - float(first.dz or box[2])))
    sides, boxes, pick = (float(way[0]), float(way[1]), float(way[2])), [], 0
    for at, (before, entry) in enumerate(pairwise([None, *entries]), 1):
        assert entry is not None
        pick += before is None or entry.pick is None or entry.pick != before.pick
        if not (found := list(_boxes_of(entry, *sides, is_by_corner=file.is_by_corner))):
            size = (theirs or ours for theirs, ours in zip(entry[4:7], sides, strict=True))
            raise InputError(
                f"in layer {layer}, box {at} is {format_size(*size)}, "
                f"and not {format_size(*sides)}",
                "layout",
                cure="all boxes must have one size, and stand on one side within a layer",
            )
        along, across = entry.approach or (1, 1)
        for x, y, is_turned in sorted(found, key=lambda it: along * it[0] + across * it[1]):
            angle = _angle_of(entry, is_turned)
            boxes.append(
                (x, y, is_turned, Handling(pick, angle, entry.approach, entry.label_angle))
            )
    if len(boxes) > limits.LAYER_BOXES:
        raise InputError(
            f"layer {layer} exceeds the limit of {limits.LAYER_BOXES:,} boxes", "layout"
        )
    return _Lying(way, tuple(boxes), file.names.get(layer))


def _angle_of(entry: Entry, is_turned: bool) -> int:
    """Return the stated angle. Without one, a label on the far side shows a half turn."""
    if entry.angle is not None:
        return entry.angle
    rotation = 90 * is_turned
    return rotation + ((entry.label_angle or rotation) - rotation) % 360 // 180 * 180


def _boxes_of(
    entry: Entry, a: float, b: float, height: float, *, is_by_corner: bool
) -> Iterator[tuple[float, float, bool]]:
    """Yield the boxes of an entry, evenly spaced along its row; or none, if their size is wrong."""
    count, is_turned = entry.boxes, bool((entry.angle or 0) % 180)
    if entry.base:
        is_turned ^= entry.base[0] < entry.base[1]
    elif count == 1 and entry.dx is not None and entry.dy is not None and a != b:
        is_turned = entry.dx < entry.dy
    dx, dy = (b, a) if is_turned else (a, b)
    spare_x, spare_y = (entry.dx or dx) - dx, (entry.dy or dy) - dy
    along, across, side = spare_x, spare_y, dx
    if abs(spare_y) > abs(spare_x):
        along, across, side = spare_y, spare_x, dy
    misfit = abs(along) if count == 1 else (count - 1) * side - along
    if max(misfit, abs(across), abs((entry.dz or height) - height)) <= ROUNDING_MM * count:
        for at in range(count):
            share = at / (count - 1) if count > 1 else 0 if is_by_corner else 0.5
            x, y = entry.x + share * spare_x, entry.y + share * spare_y
            if not is_by_corner:
                x, y = x - (dx + spare_x) / 2, y - (dy + spare_y) / 2
            yield round(x, 9), round(y, 9), is_turned and a != b


def _ticks_for(box: Sides, layers: list[_Lying]) -> int:
    """Return the ticks per mm in which every place is whole, or fine ones to round them to."""
    per_mm = coarse = 2 * lcm(*(side.denominator for side in box))
    for place in {place for layer in layers for each in layer.boxes for place in each[:2]}:
        if (per_mm := lcm(per_mm, exact_of(place).denominator)) > max(coarse, _MOST_TICKS):
            return lcm(coarse, _FINE_TICKS)
    return per_mm


def _in_ticks(lying: _Lying, per_mm: int) -> BuiltLayer:
    a, b, boxes = int(lying.sides[0] * per_mm), int(lying.sides[1] * per_mm), []
    for x, y, is_turned, _ in lying.boxes:
        left, bottom = (round(exact_of(place) * per_mm) for place in (x, y))
        dx, dy = (b, a) if is_turned else (a, b)
        boxes.append(Rect(left, bottom, left + dx, bottom + dy))
    return BuiltLayer(lying.sides, tuple(boxes), tuple(it[3] for it in lying.boxes), lying.name)


def _shown_by(drawings: tuple[BuiltLayer, ...], file: LayoutFile) -> dict[str, Any]:
    """Return the options that the build itself shows, such as the grip and the gap."""
    options: dict[str, Any] = {}
    grip = max(max(Counter(it.pick for it in each.handling).values()) for each in drawings)
    if grip > 1:
        options["grip"] = min(grip, limits.GRIP_BOXES)
    for corner, approach in list(APPROACH.items())[1:]:
        if drawings[0].handling[0].approach == approach:
            options["start_corner"] = corner
    labelled = (it for each in drawings for it in each.handling if it.label_angle is not None)
    if first := next(labelled, None):
        options["label_side"] = LABEL_SIDES[((first.label_angle or 0) - first.angle) % 360 // 90]
    if row := next((each for each in file.entries if each.base and each.dx and each.dy), None):
        length, width = (row.dx or 0, row.dy or 0)[:: -1 if (row.angle or 0) % 180 else 1]
        gaps = max(length - row.boxes * row.base[0], width - row.boxes * row.base[1], 0)
        options |= {"gap": in_mm(round(gaps / (row.boxes - 1), 6))} if gaps > 1e-6 else {}
    return options
