"""Finds a list's data by the kinds of its cells, before any heading is read."""

import re
from collections import Counter
from itertools import groupby
from typing import NamedTuple

from pinwheel_catalog.inputs.grid import HEADER_WITHIN, Row, Rows

_NUMBER = re.compile(r"[-+(]?[.,]?[0-9][0-9.,/' ]*[^\W\d]{0,6}[.\"”)]?")
_SIZE = re.compile(r"[0-9][0-9.,/ ]*[^0-9]{0,4}[x×*] ?[^0-9]{0,2}[0-9]", re.IGNORECASE)


class Data(NamedTuple):
    """Where a list's data is: the columns with figures, and the longest run of rows with them."""

    columns: frozenset[int]
    start: int
    cells: int

    def is_like(self, row: Row) -> bool:
        return 2 * len(self.columns & figures_at(row)) > len(self.columns)


def figures_at(row: Row) -> set[int]:
    """Return the indices of a row's cells that hold a number or a size.

    A row that only numbers the columns (1, 2, 3) has no such cells.
    """
    cells = () if is_numbering(row) else row.cells
    return {
        at for at, cell in enumerate(cells) if _NUMBER.fullmatch(cell[:40]) or _SIZE.match(cell)
    }


def is_numbering(row: Row) -> bool:
    """Return whether a row counts 1, 2, 3 across the columns, as forms do."""
    cells = [cell.strip("().") for cell in row.cells if cell]
    return len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]


def find_data(rows: Rows) -> Data:
    rows = rows[:HEADER_WITHIN]
    places = [
        found
        for row in rows
        if len(found := figures_at(row)) > 1 or any(_SIZE.match(row.cells[at]) for at in found)
    ]
    uses = Counter(at for each in places for at in each)
    data = Data(frozenset(at for at in uses if 2 * uses[at] >= len(places)), len(rows), 0)
    runs = groupby(range(len(rows)), key=lambda at: data.is_like(rows[at]))
    longest = max((list(run) for is_data, run in runs if is_data), key=len, default=[])
    return (
        data._replace(start=longest[0], cells=len(longest) * len(data.columns)) if longest else data
    )
