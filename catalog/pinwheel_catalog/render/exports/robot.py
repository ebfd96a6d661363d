"""The neutral placing list: one row for each box and pad, in the order of placing."""

import io
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from pinwheel_catalog.geometry.sequence import APPROACH
from pinwheel_catalog.loads.request.options import LABEL_SIDES
from pinwheel_catalog.loads.results.plan import StackPlacement
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render.exports.records import write_csv

COLUMNS = (
    *("sequence", "layer", "item", "x", "y", "z", "angle", "approach_dx", "approach_dy"),
    *("length", "width", "height", "title"),
)


def placing_list(report: LoadReport) -> str:
    rows = ([sequence, *row, report.plan.title] for sequence, row in enumerate(_items(report), 1))
    with io.StringIO(newline="") as stream:
        write_csv(COLUMNS, rows, stream)
        return stream.getvalue()


def _items(report: LoadReport) -> Iterator[list[Any]]:
    options = report.request.options
    length, width = report.request.pallet.outline
    thickness, layers = float(options.pad_thickness or 0), len(report.load.layers)

    def pad(number: int, top: Fraction) -> list[Any]:
        return [number, "pad", length / 2, width / 2, float(top), 0, 0, 0, length, width, thickness]

    for number, (layer, level, has_pad) in enumerate(report.load.levels(), 1):
        if has_pad:
            yield pad(number, level)
        orientation = layer.orientation
        size = float(orientation.length), float(orientation.width), float(orientation.height)
        top, approach = float(level + orientation.height), APPROACH[options.start_corner]
        for box in report.placed[layer]:
            angle = _angle(box, options.label_side)
            yield [number, "box", box.cx, box.cy, top, angle, *approach, *size]
    if report.load.has_pad_below(layers):
        yield pad(layers + 1, report.load.height - (report.request.deck_height or 0))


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
