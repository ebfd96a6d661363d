"""What the readers share: a sheet, and a cell's value as text."""

import re
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator
from datetime import datetime, time
from functools import lru_cache
from operator import eq, ge, gt, le, lt, ne
from typing import NamedTuple

from pinwheel_catalog.inputs.board import N_A_MM_PER, N_PER
from pinwheel_catalog.inputs.grid import NumberCell, Row
from pinwheel_catalog.inputs.units import UNIT_NAMED

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*]|\[[^]]*]|_.|General|([^\W\d_]|\')', re.I)
_SECTION_END = re.compile(r';(?=(?:[^"]*"[^"]*")*[^"]*$)')
_CONDITION = re.compile(r"\[(<>|[<>]=?|=) ?(-?[0-9]+\.?[0-9]*)]")
_COMPARISONS = {"<": lt, "<=": le, ">": gt, ">=": ge, "=": eq, "<>": ne}
_WIDEST_MERGE = 200
MOST_COLUMNS = 16_384


class Sheet(NamedTuple):
    """One sheet of a workbook.

    `rows(True)` reads it in full, and `rows(False)` quickly, without looking for merged cells and
    hidden rows.
    """

    title: str
    is_visible: bool
    rows: Callable[[bool], Iterator[Row]]
    hidden_columns: Callable[[], Container[int]]


class Merge(NamedTuple):
    """A range of merged cells. Rows count from 1 and columns from 0, and both ends are included."""

    first_row: int
    last_row: int
    first_column: int
    last_column: int


def unit_named(text: str) -> str:
    word = text.strip(" .").lower().replace("″", '"')
    return word if word in UNIT_NAMED or word in N_PER or word in N_A_MM_PER else ""


def _section_for(value: float, number_format: str) -> str:
    """Return the section of a format that shows a number: the first whose condition it meets."""
    for section in _SECTION_END.split(number_format[:200]):
        found = _CONDITION.search(section)
        if not found or _COMPARISONS[found[1]](value, float(found[2])):
            return section
    return ""


@lru_cache(maxsize=256)
def _unit_in(section: str) -> tuple[str, int]:
    """Return the unit that a format such as 0" cm" shows, and what it divides the number by."""
    unit = unit_named("".join("".join(parts) for parts in _LITERAL.findall(section)))
    thousands = re.search(r"[0#](,*)[^0#]*$", _LITERAL.sub("", section))
    return unit, 1000 ** len(thousands[1]) if unit and thousands else 1


def text_of(value: object, number_format: str = "") -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        unit, divisor = _unit_in(_section_for(value, number_format))
        # 15 digits, as Excel shows it: 12 × 25.4 is 304.8.
        text = str(value) if isinstance(value, int) and divisor == 1 else f"{value / divisor:.15g}"
        if set(number_format) == {"0"} and text.isdigit():
            text = text.zfill(len(number_format))
        return NumberCell(f"{text} {unit}" if unit else text)
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return "" if value is None else str(value).strip()


def row_of(number: int, texts: list[str]) -> Row:
    while texts and not texts[-1]:
        texts.pop()
    return Row(number, tuple(texts))


def as_seen(
    rows: Iterable[Row], merges: Iterable[Merge], hidden: Container[int] = ()
) -> Iterator[Row]:
    """Copy each merged cell's value into all its columns and rows, except for empty rows."""
    starting = defaultdict(list)
    for merge in merges:
        starting[merge.first_row].append(merge)
    reaching: list[tuple[Merge, str]] = []
    for row in rows:
        reaching = [(merge, text) for merge, text in reaching if merge.last_row >= row.number]
        reaching += [
            (merge, row.cell(merge.first_column)) for merge in starting.get(row.number, ())
        ]
        if reaching and row.cells:
            cells = list(row.cells)
            for merge, text in reaching:
                end = min(merge.last_column, merge.first_column + _WIDEST_MERGE) + 1
                cells += [""] * (end - len(cells))
                cells[merge.first_column : end] = [text] * (end - merge.first_column)
            is_wide = any(merge.last_column > merge.first_column for merge, _ in reaching)
            row = row._replace(cells=row_of(row.number, cells).cells, has_merged_cells=is_wide)
        yield row._replace(is_hidden=True) if row.number in hidden else row
