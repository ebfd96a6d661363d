"""The neutral placing list: one row for each pick and pad, in the order of placing."""

import io
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

from pinwheel_catalog.geometry.sequence import APPROACH
from pinwheel_catalog.inputs.layout_files import ONE_BOX_COLUMNS
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.request.options import LABEL_SIDES
from pinwheel_catalog.loads.results.plan import StackPlacement
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render.exports.records import write_csv

COLUMNS = (
    *("sequence", "layer", "item", "x", "y", "z", "angle", "approach_dx", "approach_dy"),
    *("length", "width", "height", "title", "boxes", "unit"),
)


def placing_list(report: LoadReport) -> str:
    """Write the list. A pick's size does not tell its boxes' size, so a list of picks adds that."""
    columns = (*COLUMNS, *ONE_BOX_COLUMNS) if report.request.options.grip > 1 else COLUMNS
    rows = (
        [sequence, *row, report.plan.title, boxes, "mm", *base][: len(columns)]
        for sequence, (*row, boxes, base) in enumerate(_items(report), 1)
    )
    with io.StringIO(newline="") as stream:
        write_csv(columns, rows, stream)
        return stream.getvalue()


def _items(report: LoadReport) -> Iterator[list[Any]]:
    options = report.request.options
    length, width = report.request.pallet.outline
    thickness, layers = float(options.pad_thickness or 0), len(report.load.layers)
    picks = {layer: list(_picks(report, layer)) for layer in report.placed}

    def pad(number: int, top: Fraction) -> list[Any]:
        centre, size = (length / 2, width / 2, float(top)), (length, width, thickness)
        return [number, "pad", *centre, 0, 0, 0, *size, 0, (None, None)]

    for number, (layer, level, has_pad) in enumerate(report.load.levels(), 1):
        if has_pad:
            yield pad(number, level)
        height, approach = layer.orientation.height, APPROACH[options.start_corner]
        top, base = float(level + height), tuple(map(float, layer.orientation.base))
        for x, y, angle, *size, boxes in picks[layer]:
            yield [number, "box", x, y, top, angle, *approach, *size, float(height), boxes, base]
    if report.load.has_pad_below(layers):
        yield pad(layers + 1, report.load.height - (report.request.deck_height or 0))


def _picks(report: LoadReport, layer: Layer) -> Iterator[list[Any]]:
    """Yield each pick's centre, its angle, its length and width as its boxes lie, and its boxes."""
    options, placed, per_mm = report.request.options, iter(report.placed[layer]), layer.space.per_mm
    for pick in layer.picks(options):
        box, *_ = islice(placed, len(pick))
        (left, bottom, *_), (*_, right, top) = layer.boxes[min(pick)], layer.boxes[max(pick)]
        size = [(right - left) / per_mm, (top - bottom) / per_mm][:: -1 if box.rotation else 1]
        centre = (left + right) / (2 * per_mm), (bottom + top) / (2 * per_mm)
        yield [*centre, _angle(box, options.label_side), *size, len(pick)]


def _angle(box: StackPlacement, label_side: str | None) -> int:
    """Return a box's angle for a robot.

    At 0 its length lies along x, and its front side faces +x.
    """
    if box.label_angle is None or label_side is None:
        return box.rotation
    side = LABEL_SIDES.index(label_side)
    if (box.label_angle - 90 * side - box.rotation) % 180:
        side ^= 1  # The box lies on another side, where its label's short side is a long one.
    return (box.label_angle - 90 * side) % 360
