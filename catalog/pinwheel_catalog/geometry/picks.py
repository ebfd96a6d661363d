"""Splits a layer into the fewest picks: straight rows of boxes that a robot takes at once."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from heapq import nsmallest
from typing import TypeAlias

from pinwheel_catalog.geometry.blocks import blocks_of
from pinwheel_catalog.geometry.layout import Rect
from pinwheel_catalog.geometry.physics.stability import as_edges
from pinwheel_catalog.geometry.sequence import placing_order

Cell: TypeAlias = tuple[int, int]
Row: TypeAlias = tuple[Cell, ...]

_MOST_CELLS_SEARCHED = 120  # In larger groups, each block is split on its own.
_WAYS_KEPT = 60  # After each pick of the search.


def picks_in_order(
    boxes: Sequence[Rect], gap: int, longest: Callable[[int, int], Cell], start_corner: str
) -> list[list[int]]:
    """Return each pick's boxes by their indices, all in an order in which they can be placed.

    `longest` takes a box's extents, and returns how many such boxes a row may have along x and y.
    """
    grids: dict[tuple[int, ...], dict[Cell, int]] = defaultdict(dict)
    for at, (left, bottom, right, top) in enumerate(boxes):
        dx, dy = right - left + gap, top - bottom + gap
        grids[dx - gap, dy - gap, left % dx, bottom % dy][left // dx, bottom // dy] = at
    picks = [
        [grid[cell] for cell in row]
        for (dx, dy, _, _), grid in grids.items()
        for group in _groups(set(grid))
        for row in _fewest_rows(group, *longest(dx, dy))
    ]
    outlines = [Rect(*boxes[pick[0]][:2], *boxes[pick[-1]][2:]) for pick in picks]
    return [
        [picks[at][box] for box in placing_order([boxes[it] for it in picks[at]], start_corner)]
        for at in placing_order(outlines, start_corner)
    ]


def _groups(cells: set[Cell]) -> Iterator[frozenset[Cell]]:
    """Yield the groups of cells that hang together, side to side."""
    while cells:
        group = [cells.pop()]
        for x, y in group:
            beside = cells & {(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)}
            cells -= beside
            group += beside
        yield frozenset(group)


@lru_cache(maxsize=256)
def _fewest_rows(cells: frozenset[Cell], along: int, across: int) -> list[Row]:
    if min(along, across) == 1:
        return _one_way(cells, max(along, across), axis=int(across > along))
    blocks = blocks_of(as_edges([Rect(x, y, x + 1, y + 1) for x, y in cells]), 0)
    rows = [row for block in blocks for row in _of_block(*block[:4], along, across)]
    is_best = len(blocks) == 1 and along == across
    if is_best or len(cells) > _MOST_CELLS_SEARCHED:
        return rows
    return _searched(cells, along, across, len(rows)) or rows


def _one_way(cells: frozenset[Cell], most: int, axis: int) -> list[Row]:
    """Split the cells into picks that all run along one axis, each as long as it may be."""
    rows: list[Row] = []
    for cell in sorted(cells, key=lambda cell: (cell[1 - axis], cell[axis])):
        if rows and len(rows[-1]) < most and rows[-1][-1] == (cell[0] - 1 + axis, cell[1] - axis):
            rows[-1] += (cell,)
        else:
            rows.append((cell,))
    return rows


def _of_block(x: int, y: int, columns: int, rows: int, along: int, across: int) -> list[Row]:
    """Split a rectangle by taking strips of full rows off its sides, in the best order."""
    best: dict[Cell, tuple[int, bool]] = {}
    for wide in range(columns % along - along, columns + 1, along):
        for high in range(rows % across - across, rows + 1, across):
            best[wide, high] = 0, True
            if wide > 0 and high > 0:
                ways = (
                    (high + best[wide - along, high][0], False),
                    (wide + best[wide, high - across][0], True),
                )
                best[wide, high] = min(ways)
    found: list[Row] = []
    while columns > 0 and rows > 0:
        if best[columns, rows][1]:
            strip, rows = range(max(0, rows - across), rows), rows - across
            found += (tuple((x + i, y + j) for j in strip) for i in range(columns))
        else:
            strip, columns = range(max(0, columns - along), columns), columns - along
            found += (tuple((x + i, y + j) for i in strip) for j in range(rows))
    return found


def _searched(cells: frozenset[Cell], along: int, across: int, to_beat: int) -> list[Row]:
    """Search for a split of the cells into fewer than `to_beat` picks, or return no picks.

    Each round covers the first open cell, and keeps the partial splits that leave the fewest cells
    open. A pick along x is always made as long as it can be, since no later pick can then do worse.
    """
    order = sorted(cells, key=lambda cell: cell[::-1])
    bit_of = {cell: 1 << at for at, cell in enumerate(order)}
    ways: dict[int, tuple[Row, ...]] = {(1 << len(order)) - 1: ()}
    for rows_left in range(to_beat - 2, -1, -1):
        following = {}
        for open_cells, rows in ways.items():
            x, y = order[(open_cells & -open_cells).bit_length() - 1]
            for dx, dy, most in ((1, 0, along), (0, 1, across)):
                row: Row = ()
                rest = open_cells
                while len(row) < most and rest & bit_of.get(
                    cell := (x + dx * len(row), y + dy * len(row)), 0
                ):
                    row, rest = (*row, cell), rest ^ bit_of[cell]
                    if dy and len(row) > 1:
                        following[rest] = *rows, row
                if dx:
                    following[rest] = *rows, row
        if 0 in following:
            return list(following[0])
        hopeful = (it for it in following if it.bit_count() <= rows_left * max(along, across))
        ways = {each: following[each] for each in nsmallest(_WAYS_KEPT, hopeful, key=int.bit_count)}
    return []
