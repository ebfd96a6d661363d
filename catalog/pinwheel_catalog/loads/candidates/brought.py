"""The load of a layout file, just as it is given."""

from collections.abc import Iterator
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.layout import Rect
from pinwheel_catalog.geometry.separating import pushed_apart
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.geometry.stability import as_edges
from pinwheel_catalog.inputs.layout_files import Entry, LayoutFile
from pinwheel_catalog.inputs.units import format_size
from pinwheel_catalog.loads.candidates.laying import check_apart, check_carried, do_overlap, laid
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.from_file import ROUNDING_MM, layers_of
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation

_SAME_SIDE_MM = 0.5
_FINE_TICKS = 20_000  # Per mm, for places that are not whole in the request's own ticks.


class _Lying(NamedTuple):
    """A layer of a file. Each box has its corner in mm, and whether it is turned."""

    orientation: Orientation
    boxes: tuple[tuple[float, float, bool], ...]


def brought_load(request: LoadRequest, file: LayoutFile) -> tuple[Load, list[str]]:
    """Return the file's load, and notes on what had to be done to read it."""
    lying = {at: _lying(request, at, entries) for at, entries in layers_of(file).items()}
    first_of = {each: at for at, each in reversed(lying.items())}
    if len(first_of) > limits.LAYOUT_FILE_DRAWINGS:
        most = limits.LAYOUT_FILE_DRAWINGS
        raise InputError(f"the layout file exceeds the limit of {most} different layers", "layout")
    per_mm = lcm(*(request.space(each.orientation).per_mm for each in first_of))
    places = {place for each in first_of for box in each.boxes for place in box[:2]}
    if any(abs(place - round(place * per_mm) / per_mm) > 1e-6 for place in places):
        per_mm = lcm(per_mm, _FINE_TICKS)
    notes, boxes = [], {}
    for each, at in first_of.items():
        space = request.changed(gap=Fraction(0)).space(each.orientation).in_ticks(per_mm)
        boxes[each] = _in_ticks(space, each)
        if do_overlap(space, boxes[each]):
            check_apart(space, boxes[each], f"layer {at}", int(ROUNDING_MM * per_mm))
            moved = pushed_apart(as_edges(boxes[each]), space.deck)
            boxes[each] = [Rect(*edges) for edges in moved.tolist()]
            notes = ["Boxes that overlapped by up to 1 mm in the file were pushed apart."]
    if any(do_overlap(request.space(it.orientation).in_ticks(per_mm), boxes[it]) for it in boxes):
        gap, request = (
            format_size(request.options.gap, unit=request.unit),
            request.changed(gap=Fraction(0)),
        )
        notes.append(f"Some boxes in the file are less than {gap} apart, so no gap was assumed.")
    known: dict[object, Layer] = {}
    layers: list[Layer] = []
    for at, each in lying.items():
        key, below = (each.orientation, frozenset(boxes[each])), layers[-1] if layers else None
        if key not in known:
            space = request.space(each.orientation).in_ticks(per_mm)
            known[key] = layer = laid(space, each.orientation, boxes[each])
            is_alike = below is not None and below.orientation == each.orientation
            layer.is_full = not (at == max(lying) and is_alike and len(layer) < len(below or ()))
        check_carried(known[key], below, boxes[each], f"layer {at}")
        layers.append(known[key])
    return Load(request, layers), notes


def _in_ticks(space: LayerSpace, lying: _Lying) -> list[Rect]:
    boxes = []
    for x, y, is_turned in lying.boxes:
        left, bottom = (round(Fraction(place) * space.per_mm) for place in (x, y))
        dx, dy = (space.b, space.a) if is_turned else (space.a, space.b)
        boxes.append(Rect(left, bottom, left + dx, bottom + dy))
    return boxes


def _lying(request: LoadRequest, layer: int, entries: list[Entry]) -> _Lying:
    """Find the side on which a layer's boxes stand, and refuse a box of another size."""
    ways = request.box.on_each_side()
    box = min(ways, key=lambda each: abs(each.height - entries[0].dz))
    sides, boxes = (float(box.length), float(box.width), float(box.height)), []
    for at, entry in enumerate(entries, 1):
        if not (found := list(_boxes_of(entry, *sides))):
            size, ours = (format_size(*each) for each in (entry[4:7], sides))
            raise InputError(
                f"in layer {layer}, box {at} is {size}, and not {ours}",
                "layout",
                cure="all boxes must have one size, and stand on one side within a layer",
            )
        boxes += found
    if len(boxes) > limits.LAYER_BOXES:
        raise InputError(
            f"layer {layer} exceeds the limit of {limits.LAYER_BOXES:,} boxes", "layout"
        )
    return _Lying(box, tuple(boxes))


def _boxes_of(
    entry: Entry, a: float, b: float, height: float
) -> Iterator[tuple[float, float, bool]]:
    """Yield the boxes of an entry, evenly spaced along its row; or none, if their size is wrong."""
    count, is_turned = entry.boxes, entry.is_turned if entry.boxes > 1 else entry.dx < entry.dy
    dx, dy = (b, a) if is_turned else (a, b)
    spare_x, spare_y = entry.dx - dx, entry.dy - dy
    along, across, side = spare_x, spare_y, dx
    if abs(spare_y) > abs(spare_x):
        along, across, side = spare_y, spare_x, dy
    misfit = abs(along) if count == 1 else (count - 1) * side - along
    if max(misfit, abs(across), abs(entry.dz - height)) <= _SAME_SIDE_MM:
        for at in range(count):
            share = at / (count - 1) - 0.5 if count > 1 else 0
            x, y = entry.cx + share * spare_x - dx / 2, entry.cy + share * spare_y - dy / 2
            yield round(x, 9), round(y, 9), is_turned
