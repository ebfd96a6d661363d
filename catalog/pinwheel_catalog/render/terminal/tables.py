"""Tables that drop minor columns rather than cut a value."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest
from textwrap import wrap
from typing import NamedTuple

from rich.cells import cell_len
from rich.text import Text

from pinwheel_catalog.render.terminal.console import console, printable

_ROWS_MEASURED = 50_000


class Column(NamedTuple):
    """A table's column.

    When the terminal is too narrow, the highest `minor` is dropped first, and 0 always stays. A
    text that is longer than `wrap_at` goes on in further lines.
    """

    title: str
    right: bool = False
    minor: int = 0
    wrap_at: int | None = None


def print_table(columns: Sequence[Column], rows: Iterable[Sequence[str]]) -> list[str]:
    """Print the rows as they come, and return the titles of the columns that were left out."""
    screen = console()
    cells = ([printable(cell).replace("\n", "\\n") for cell in row] for row in rows)
    if any(column.wrap_at for column in columns):
        cells = (line for row in cells for line in _wrapped(columns, row))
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

    def line(cells: Sequence[str]) -> str:
        padded = (_padded(cells[at], widths[at], columns[at].right) for at in kept)
        return (" " * gap).join(padded).rstrip()

    # Rich's own table cuts cells when it misjudges the width, and needs a millisecond per row.
    lines = [title.split("\n") for title in titles]
    for up in range(max(len(lines[at]) for at in kept), 0, -1):
        heading = line([each[-up] if up <= len(each) else "" for each in lines])
        screen.print(Text(heading, "bold"), soft_wrap=True)
    screen.print(printable("─" * needed(gap)), soft_wrap=True)
    for row in chain(measured, cells):
        sys.stdout.write(line(row) + "\n")
    return [column.title for at, column in enumerate(columns) if at in left_out]


def _wrapped(columns: Sequence[Column], row: list[str]) -> Iterator[list[str]]:
    parts = (
        wrap(cell, column.wrap_at) if column.wrap_at else [cell]
        for column, cell in zip(columns, row, strict=True)
    )
    return map(list, zip_longest(*parts, fillvalue=""))


def _padded(text: str, width: int, right: bool) -> str:
    space = " " * (width - cell_len(text))
    return space + text if right else text + space


def print_facts(facts: Iterable[tuple[str, str]]) -> None:
    """Print names on the left and their values on the right, wrapped between words."""
    screen, pairs = console(), [(printable(name), printable(value)) for name, value in facts]
    indent = max(cell_len(name) for name, _ in pairs) + 2
    for name, value in pairs:
        for at, words in enumerate(Text(value).wrap(screen, max(20, screen.width - indent))):
            line = Text.assemble((_padded("" if at else name, indent, False), "bold"), words)
            line.rstrip()
            screen.print(line, soft_wrap=True)
