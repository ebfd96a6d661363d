"""Where no heading names the sizes: the columns that might hold them, to be tried in turn."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from pinwheel_catalog.errors import quoted
from pinwheel_catalog.inputs.units import KG_PER
from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.columns.choice import Hint, Question, naming
from pinwheel_catalog.lists.headings.heading import SIDES, Heading, Level
from pinwheel_catalog.lists.table.header import Column, Table

_COLUMNS_LOOKED_AT, _MOST_GUESSES = 200, 8
_NO_SIDE = {"pallet", "derived", "count", "pieces", "cases", "number", "price", "order", "layers"}


def question_of_sizes(
    table: Table, chosen: Mapping[str, Column], read: list[Column], cells: Cells
) -> Question:
    """Columns of whole sizes come first, the largest ahead; then neighbours that hold numbers."""
    spare = _spare_columns(table, chosen, read)
    sizes = sorted(filter(cells.starts_with_sizes, spare), key=cells.typical, reverse=True)
    numeric = [each for each in spare if cells.holds_numbers(each) and each not in sizes]
    unnamed = [each for each in numeric if _may_be_a_side(each, cells)]
    measured = [each for each in unnamed if each.heading.unit]
    named = _named_sides([each for each in numeric if each.heading.level >= Level.UNNAMED])
    if len(measured) < len(set(SIDES) - {*chosen, *named}):
        named = _named_sides(numeric)  # Only then may a piece's side be the carton's.
    missing = [side for side in SIDES if side not in chosen and side not in named]
    unnamed = measured if len(measured) >= len(missing) else unnamed
    answers = [naming(size=each) for each in sizes]
    answers += (naming(**named) | each for each in _sides_among(unnamed, missing, cells))
    return Question(
        _nothing_found(table, missing), answers[:_MOST_GUESSES], sorted([*sizes, *numeric])
    )


def _spare_columns(table: Table, chosen: Mapping[str, Column], read: list[Column]) -> list[Column]:
    """Those that have no other role, with their headings as they were read."""
    as_read, taken = {each.at: each for each in read}, {each.at for each in chosen.values()}
    first = (as_read.get(each.at, each) for each in table.columns[:_COLUMNS_LOOKED_AT])
    return [
        each
        for each in first
        if each.at not in taken
        and each.heading.role in (None, *SIDES, "depth")
        and each.heading.unit not in KG_PER
        and "pallet" not in each.heading.meanings
    ]


def _named_sides(columns: list[Column]) -> dict[str, Column]:
    """For each side, the first column of the outermost packaging."""
    ordered = sorted(columns, key=lambda each: (each.heading.level, -each.at))
    return {side: each for each in ordered if (side := _side_named(each.heading))}


def _side_named(heading: Heading) -> str | None:
    """Also by a misspelt word."""
    side = heading.role or heading.resembles
    return side if side in SIDES and not heading.meanings & _NO_SIDE else None


def _may_be_a_side(column: Column, cells: Cells) -> bool:
    """Not so a count, a price, or a running number."""
    heading, first = column.heading, cells.filled(column, 10)
    numbers = [int(cell) for cell in first if cell.isdecimal() and len(cell) < 20]
    is_running = {later - earlier for earlier, later in pairwise(numbers)} == {1}
    return not (_side_named(heading) or heading.meanings & _NO_SIDE or is_running)


def _sides_among(columns: list[Column], sides: list[str], cells: Cells) -> Iterator[Hint]:
    """A box's sides are more alike than an order number, a length and a width are."""
    sides = sides if len(columns) >= len(sides) else [each for each in sides if each != "height"]
    typical = {each: cells.typical(each) or 1 for each in columns}
    runs = (columns[at : at + len(sides)] for at in range(len(columns) - len(sides) + 1))

    def spread(run: list[Column]) -> float:
        return max(typical[a] / typical[b] for a in run for b in run) if run else 0

    for run in sorted(runs, key=spread)[:1]:
        yield naming(**dict(zip(sides, run, strict=True)))


def _nothing_found(table: Table, missing: list[str]) -> str:
    if table.header_row is None:
        return "the list has no header, such as sku,length,width,height"
    lacking = " or ".join(side for side in missing if side != "height") or "length and width"
    titles = ", ".join(quoted(each.title, 30) for each in table.columns[:12] if each.title)
    return f"found no {lacking} column in row {table.header_row} ({titles})"
