"""The neutral placing list: one row for each pick and pad, in the order of placing."""

import io
from collections.abc import Iterator
from itertools import groupby, islice
from operator import attrgetter
from typing import Any

from pinwheel_catalog.inputs.layouts.columns import ONE_BOX_COLUMNS
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render.exports.records import write_csv
from pinwheel_catalog.render.load_text import excess_text

COLUMNS = (
    *("sequence", "layer", "item", "x", "y", "z", "angle", "approach_dx", "approach_dy"),
    *("length", "width", "height", "title", "boxes", "unit"),
)


def placing_list(report: LoadReport) -> str:
    """Write the list. A pick's size does not tell its boxes' size, so a list of picks adds that.

    If the load exceeds a limit, a last column says so in every row.
    """
    columns = [*COLUMNS, *(ONE_BOX_COLUMNS if report.request.options.grip > 1 else ())]
    if warning := excess_text(report):
        columns = [*COLUMNS, *ONE_BOX_COLUMNS, "warning"]
    rows = (
        [sequence, *row, report.plan.title, boxes, "mm", *base, warning][: len(columns)]
        for sequence, (*row, boxes, base) in enumerate(_items(report), 1)
    )
    with io.StringIO(newline="") as stream:
        write_csv(columns, rows, stream)
        return stream.getvalue()


def _items(report: LoadReport) -> Iterator[list[Any]]:
    length, width = report.request.pallet.outline
    picks = {layer: list(_picks(report, layer)) for layer in report.placed}
    pads = {at: list(them) for at, them in groupby(report.load.placed_pads(), attrgetter("after"))}

    def pads_after(layers: int) -> Iterator[list[Any]]:
        for _, z, thickness in pads.get(layers, ()):
            centre = length / 2, width / 2, float(z + (thickness or 0))
            size = length, width, float(thickness or 0)
            yield [layers + 1, "pad", *centre, 0, 0, 0, *size, 0, (None, None)]

    for number, (layer, level, _) in enumerate(report.load.levels(), 1):
        yield from pads_after(number - 1)
        top = float(level + layer.orientation.height)
        yield from ([number, "box", x, y, top, *rest] for x, y, *rest in picks[layer])
    yield from pads_after(len(report.load.layers))


def _picks(report: LoadReport, layer: Layer) -> Iterator[list[Any]]:
    """Yield each pick's centre, angle, approach and size, its boxes, and the base of one box.

    The length is the side that lies along the angle.
    """
    options, placed, per_mm = report.request.options, iter(report.placed[layer]), layer.space.per_mm
    for pick, outline in zip(layer.picks(options), layer.pick_outlines(options), strict=True):
        (box, *_), (left, bottom, right, top) = islice(placed, len(pick)), outline
        order = -1 if box.angle % 180 else 1
        size = [(right - left) / per_mm, (top - bottom) / per_mm][::order]
        centre = (left + right) / (2 * per_mm), (bottom + top) / (2 * per_mm)
        way_in = box.angle, box.approach_dx, box.approach_dy
        yield [*centre, *way_in, *size, box.dz, len(pick), (box.dx, box.dy)[::order]]
