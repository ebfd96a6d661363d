"""The pallet chart. Borders, numbers and shapes carry the meaning, so it reads without colour."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from math import prod
from typing import TypeAlias

from pinwheel_catalog.inputs.units import format_at_most, format_length
from pinwheel_catalog.layers.chart import Chart
from pinwheel_catalog.layers.request import LayerRequest
from pinwheel_catalog.layers.resize import ResizePlan
from pinwheel_catalog.render.layer_text import resize_title
from pinwheel_catalog.render.pictures.svg import INK, document, number, text

Cell: TypeAlias = tuple[int, int]

_DIRECTIONS = [(di, dj) for di in (-1, 0, 1) for dj in (-1, 0, 1) if di or dj]
_LEFT, _TOP = 80, 70
_LEGEND_COLUMN, _TICK_SPACE = 220, 70
_LINE = 22
_START = 'text-anchor="start"'


class _Plot:
    def __init__(self, chart: Chart, width: int, height: int) -> None:
        self.chart, self.width, self.height = chart, width, height
        self.dx, self.dy = width / len(chart.lengths), height / len(chart.widths)

    def corner(self, i: float, j: float) -> tuple[float, float]:
        """Return the corner of the cell for lengths[i] and widths[j]."""
        return _LEFT + i * self.dx, _TOP + self.height - j * self.dy

    def place(self, length: float, width: float) -> tuple[float, float]:
        def index(size: float, sizes: list[Fraction]) -> float:
            stride = (sizes[-1] - sizes[0]) / (len(sizes) - 1)
            return float((Fraction(size) - sizes[0]) / stride) + 0.5

        if length < float(self.chart.lengths[0]) or width > float(self.chart.widths[-1]):
            length, width = width, length  # A shrunk length may have become the width.
        return self.corner(index(length, self.chart.lengths), index(width, self.chart.widths))


def chart_picture(
    chart: Chart, plan: ResizePlan, request: LayerRequest, *, is_small: bool = False
) -> str:
    """Draw the chart. A small one has no title, and can be read on a phone."""
    plot, whole = (_Plot(chart, 310, 280), 400) if is_small else (_Plot(chart, 640, 440), 800)
    unit, title, across = request.box.unit, resize_title(plan, request), whole // _LEGEND_COLUMN
    own = plot.place(*map(float, request.box.base))
    marks = [plot.place(option.box_length, option.box_width) for option in plan.options]
    parts = [
        "" if is_small else text(whole / 2, 26, title, 16, 'font-weight="bold"'),
        text(whole / 2, 50, "Boxes per layer, by the box's length and width", 14),
        *_regions(plot),
        *_axes(plot, unit),
        *_counts(plot, [own, *marks]),
        _diamond(*own),
    ]
    below = _TOP + plot.height + 78
    parts += [_diamond(_LEFT + 10, below - 5), text(_LEFT + 28, below, "Your box", 13, _START)]
    for at, (option, mark) in enumerate(zip(plan.options, marks, strict=True), 1):
        name = chr(ord("A") + (at - 1) % 26) + "′" * ((at - 1) // 26)
        x, y = _LEFT + 10 + at % across * _LEGEND_COLUMN, below + at // across * _LINE
        size = " × ".join(
            format_at_most(side, unit) for side in (option.box_length, option.box_width)
        )
        parts += [_ring(*mark, name), _ring(x, y - 5, name)]
        parts.append(text(x + 18, y, f"{option.boxes:,} at {size} {unit}", 13, _START))
    height = below + len(marks) // across * _LINE + 24
    return document((0, 0, whole, height), whole, title, "\n".join(parts))


def _regions(plot: _Plot) -> Iterator[str]:
    counts = plot.chart.counts
    levels = sorted({count for column in counts for count in column})
    shades = {count: 250 - 70 * at // len(levels) for at, count in enumerate(levels)}
    borders = []
    yield '<g shape-rendering="crispEdges">'
    for i, column in enumerate(counts):
        j = 0
        for count, run in groupby(column):
            cells = len(list(run))
            x, y = map(number, plot.corner(i, j + cells))
            yield (
                f'<rect x="{x}" y="{y}" width="{number(plot.dx)}" '
                f'height="{number(cells * plot.dy)}" fill="#{f"{shades[count]:02x}" * 3}"/>'
            )
            borders.append(f"M{x} {y}h{number(plot.dx)}")
            j += cells
        for j, count in enumerate(column):
            if i and counts[i - 1][j] != count:
                borders.append("M{} {}v{}".format(*map(number, (*plot.corner(i, j), -plot.dy))))
    frame = f"M{_LEFT} {_TOP}h{plot.width}v{plot.height}h-{plot.width}z"
    yield f'<path d="{"".join(borders)}{frame}" fill="none" stroke="{INK}" stroke-width="1.5"/></g>'


def _axes(plot: _Plot, unit: str) -> Iterator[str]:
    lengths, widths, bottom = plot.chart.lengths, plot.chart.widths, _TOP + plot.height
    for sizes in (lengths, widths):
        skip = -(-len(sizes) // (plot.width // _TICK_SPACE))
        for at in range(len(sizes) // 2 % skip, len(sizes), skip):
            (x, y), words = plot.corner(at + 0.5, at + 0.5), format_length(sizes[at], unit)
            if sizes is lengths:
                label = text(x, bottom + 20, words, 12)
                yield f'<path d="M{number(x)} {bottom}v5" stroke="{INK}"/>{label}'
            else:
                label = text(_LEFT - 9, y + 4, words, 12, 'text-anchor="end"')
                yield f'<path d="M{_LEFT} {number(y)}h-5" stroke="{INK}"/>{label}'
    yield text(_LEFT + plot.width / 2, bottom + 44, f"Length, {unit}", 14)
    yield text(-_TOP - plot.height / 2, 20, f"Width, {unit}", 14, 'transform="rotate(-90)"')


def _counts(plot: _Plot, marks: list[tuple[float, float]]) -> Iterator[str]:
    """Write each region's count where it has most clearance, and where no mark covers it."""
    for count, cells in _connected(plot.chart.counts):
        spots = sorted(cells)[:: 1 + len(cells) // 300]
        clearance, _, (i, j) = max((*_clearance(plot, cells, spot, marks), spot) for spot in spots)
        if clearance >= 4:
            x, y = plot.corner(i + 0.5, j + 0.5)
            size = min(20, max(9, 1.1 * clearance))
            yield text(x, y + 0.36 * size, str(count), size, 'font-weight="bold"')


def _connected(counts: list[list[int]]) -> Iterator[tuple[int, set[Cell]]]:
    left = {(i, j) for i, column in enumerate(counts) for j in range(len(column))}
    while left:
        i, j = start = min(left)
        region, count = [start], counts[i][j]
        left.remove(start)
        for i, j in region:
            beside = {(i + 1, j), (i - 1, j), (i, j + 1), (i, j - 1)} & left
            region += (same := {(k, m) for k, m in beside if counts[k][m] == count})
            left -= same
        yield count, set(region)


def _clearance(
    plot: _Plot, cells: set[Cell], spot: Cell, marks: list[tuple[float, float]]
) -> tuple[float, float]:
    """Return a spot's distance from its region's border and the marks, and how central it is."""
    reaches = []
    for di, dj in _DIRECTIONS:
        steps = 1
        while (spot[0] + di * steps, spot[1] + dj * steps) in cells:
            steps += 1
        reaches.append((steps - 0.5) * max(abs(di) * plot.dx, abs(dj) * plot.dy))
    x, y = plot.corner(spot[0] + 0.5, spot[1] + 0.5)
    clear = min(max(abs(x - u), abs(y - v)) for u, v in marks) - 11
    return min(*reaches, clear), prod(reaches)


def _diamond(x: float, y: float) -> str:
    return f'<path class="own" d="M{number(x)} {number(y - 10)}l10 10-10 10-10-10z" stroke="#fff"/>'


def _ring(x: float, y: float, name: str) -> str:
    place = f'cx="{number(x)}" cy="{number(y)}" r="9"'
    circle = f'<circle class="option" {place} fill="#fff" stroke="{INK}"/>'
    return circle + text(x, y + 4, name, 11)
