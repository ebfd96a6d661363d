"""Tables that drop minor columns rather than cut a value."""

import sys
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from rich import box
from rich.cells import cell_len
from rich.console import JustifyMethod
from rich.table import Table
from rich.text import Text

from pinwheel_catalog.render.terminal.console import console, printable

_ROWS_THROUGH_RICH = 200
_ROWS_MEASURED = 50_000


class Column(NamedTuple):
    """The column with the highest `minor` goes first when room is short; 0 always stays."""

    title: str
    right: bool = False
    minor: int = 0


def print_table(columns: Sequence[Column], rows: Iterable[Sequence[str]]) -> list[str]:
    """Print the rows as they come, and return the titles of the columns that were left out."""
    screen = console()
    cells = ([printable(cell).replace("\n", "\\n") for cell in row] for row in rows)
    measured = list(islice(cells, _ROWS_MEASURED))
    titles = [printable(column.title) for column in columns]
    widths = [
        max(cell_len(text) for text in (*title.split("\n"), *(row[at] for row in measured)))
        for at, title in enumerate(titles)
    ]
    kept = list(range(len(columns)))

    def needed(gap: int) -> int:
        return sum(widths[at] + gap for at in kept) - gap

    too_wide, left_out = needed(1) - screen.width, set()
    for at in sorted(kept, key=lambda at: -columns[at].minor):
        if too_wide > 0 and columns[at].minor:
            left_out.add(at)
            too_wide -= widths[at] + 1
    kept = [at for at in kept if at not in left_out]
    gap = 2 if needed(2) <= screen.width else 1
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, gap - 1, 0, 0))
    for at in kept:
        side: JustifyMethod = "right" if columns[at].right else "left"
        table.add_column(Text(titles[at]), justify=side, no_wrap=True)
    for row in measured[:_ROWS_THROUGH_RICH]:
        table.add_row(*(Text(_padded(row[at], widths[at], columns[at].right)) for at in kept))
    screen.size = max(screen.width, needed(gap)), screen.height
    screen.print(table)
    # Rich needs a millisecond a row, so the rest of a long table is written plainly.
    for rest in (measured[_ROWS_THROUGH_RICH:], cells):
        for row in rest:
            line = (" " * gap).join(_padded(row[at], widths[at], columns[at].right) for at in kept)
            sys.stdout.write(line + "\n")
    return [column.title for at, column in enumerate(columns) if at in left_out]


def _padded(text: str, width: int, right: bool) -> str:
    space = " " * (width - cell_len(text))
    return space + text if right else text + space


def print_facts(facts: Iterable[tuple[str, str]]) -> None:
    """Names on the left and their values, wrapped, on the right."""
    grid = Table.grid(padding=(0, 2, 0, 0))
    grid.add_column(style="bold", no_wrap=True)
    grid.add_column(overflow="fold")
    for name, value in facts:
        grid.add_row(Text(printable(name)), Text(printable(value)))
    console().print(grid)
