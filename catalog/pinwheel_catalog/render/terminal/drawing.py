"""Draws a layer with line characters. Sizes bend so that every box and hole can be seen."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise, zip_longest

from pinwheel_catalog.geometry.layout import Layout, Rect
from pinwheel_catalog.geometry.structure import merged
from pinwheel_catalog.render.terminal.console import console, printable, say

_WEST, _EAST, _NORTH, _SOUTH = 1, 2, 4, 8
_JUNCTIONS = " ───│┘└┴│┐┌┬│┤├┼"
_HOLE = "░"
_MOST_ROWS = 70
_MOST_SHAPES = 700
_PREFERRED_COLUMNS = 56
_COLUMNS_BETWEEN = 3


def print_layers(layers: Sequence[tuple[str, Layout]], option: str = "--draw") -> None:
    """Print layers under their captions, two side by side where they fit.

    The legend names `option`, which writes a full drawing.
    """
    width, legends = console().width, dict[str, None]()
    half = (width - _COLUMNS_BETWEEN) // 2
    for start in range(0, len(layers), 2):
        pair = layers[start : start + 2]
        drawn = [draw_layer(layout, width, option) for _, layout in pair]
        narrow = [draw_layer(layout, half, option) for _, layout in pair]
        blocks = [
            [caption, *lines] if caption else lines
            for (caption, _), (lines, _) in zip(pair, drawn, strict=True)
        ]
        if len(pair) == 2 and all(
            lines and legend == wide and len(caption) <= half
            for (caption, _), (lines, legend), (_, wide) in zip(pair, narrow, drawn, strict=True)
        ):
            left, right = (
                [caption, *lines] for (caption, _), (lines, _) in zip(pair, narrow, strict=True)
            )
            indent = max(map(len, left)) + _COLUMNS_BETWEEN
            blocks = [
                [
                    (one.ljust(indent) + other).rstrip()
                    for one, other in zip_longest(left, right, fillvalue="")
                ]
            ]
        for lines in filter(None, blocks):
            print(printable("\n".join(lines)))
        legends |= dict.fromkeys(legend for _, legend in drawn)
    for legend in legends:
        say(legend, "dim")


def draw_layer(layout: Layout, columns: int, option: str = "--draw") -> tuple[list[str], str]:
    """Return the lines of a layer's drawing, and its legend."""
    key = f"H: length left to right. V: turned. {_HOLE}: empty."
    if layout.count <= _MOST_SHAPES:
        boxes = layout.boxes()
        labels = ["H" if box.right - box.left == layout.a else "V" for box in boxes]
        if lines := _drawn(boxes, labels, columns):
            return lines, f"{key} Not to scale."
    blocks = merged(layout)
    if len(blocks.blocks) <= _MOST_SHAPES:
        labels = [f"{'HV'[block.turned]} {block.rows}x{block.columns}" for block in blocks.blocks]
        if lines := _drawn(blocks.outlines, labels, columns):
            return lines, f"Blocks of rows x columns; {option} shows every box. {key}"
    return [], f"Too fine to draw here; {option} shows every box."


def _drawn(shapes: Sequence[Rect], labels: list[str], columns: int) -> list[str] | None:
    xs = sorted({x for shape in shapes for x in shape[::2]})
    ys = sorted({y for shape in shapes for y in shape[1::2]})
    if len(xs) > 4 * columns or len(ys) > 4 * _MOST_ROWS:
        return None
    wide = [(s.left, s.right, len(text) + 1) for s, text in zip(shapes, labels, strict=True)]
    tall = [(shape.bottom, shape.top, 2) for shape in shapes]
    turned = [Rect(bottom, left, top, right) for left, bottom, right, top in shapes]
    open_x, open_y = _openings(shapes, ys), _openings(turned, xs)
    smallest = min(min(s.right - s.left, s.top - s.bottom) for s in shapes)
    scale = min(min(columns - 1, _PREFERRED_COLUMNS) / max(xs[-1], ys[-1]), 6 / smallest)
    for stretch, show_slivers in ((scale, True), (0, True), (0, False)):
        across = _spread(xs, wide + open_x if show_slivers else wide, stretch)
        up = _spread(ys, tall + open_y if show_slivers else tall, stretch / 2)
        if across[xs[-1]] < columns and up[ys[-1]] < _MOST_ROWS:
            cells = [Rect(across[s[0]], up[s[1]], across[s[2]], up[s[3]]) for s in shapes]
            return _painted(cells, labels)
    return None


def _openings(shapes: Sequence[Rect], ys: list[int]) -> list[tuple[int, int, int]]:
    """List the gaps between boxes along x, each with the two cells that it needs to show.

    A gap at the layer's edge is left to the scale, or a few mm would look like a missing box.
    """
    found = set()
    for bottom, top in pairwise(ys):
        row = sorted((s.left, s.right) for s in shapes if s.bottom <= bottom and top <= s.top)
        for (_, start), (end, _) in pairwise(row):
            if start < end:
                found.add((start, end, 2))
    return list(found)


def _spread(edges: list[int], needs: list[tuple[int, int, int]], scale: float) -> dict[int, int]:
    """Map each edge to a character cell, near its true place and in its true order.

    Each of `needs` is two edges, and the least number of cells between them.
    """
    ending_at = defaultdict(list)
    for start, end, cells in needs:
        ending_at[end].append((start, cells))
    place = {edges[0]: 0}
    for before, edge in pairwise(edges):
        earliest = [place[start] + cells for start, cells in ending_at[edge]]
        place[edge] = max(place[before], round(edge * scale), *earliest)
    return place


def _painted(cells: list[Rect], labels: list[str]) -> list[str]:
    columns, rows = max(cell.right for cell in cells) + 1, max(cell.top for cell in cells) + 1
    canvas = [[_HOLE] * columns for _ in range(rows)]
    arms: dict[tuple[int, int], int] = defaultdict(int)
    for (left, bottom, right, top), label in zip(cells, labels, strict=True):
        for y in range(bottom + 1, top):
            text = label if y == (bottom + top + 1) // 2 else ""
            canvas[y][left + 1 : right] = text.center(right - left - 1)
        for x in range(left, right):
            for y in (bottom, top):
                arms[x, y] |= _EAST
                arms[x + 1, y] |= _WEST
        for y in range(bottom, top):
            for x in (left, right):
                arms[x, y] |= _NORTH
                arms[x, y + 1] |= _SOUTH
    for (x, y), directions in arms.items():
        canvas[y][x] = _JUNCTIONS[directions]
    return ["".join(row) for row in reversed(canvas)]
