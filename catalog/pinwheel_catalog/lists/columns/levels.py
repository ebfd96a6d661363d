"""Finds levels of packaging that are given by row (EA, CS, PL) or by numbered headings."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from math import prod

from pinwheel_catalog.inputs.grid import Row, Rows
from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.headings.heading import MEASURES, Heading, Level
from pinwheel_catalog.lists.headings.meanings import level_of
from pinwheel_catalog.lists.headings.vocabulary import MEANING_OF, words_of
from pinwheel_catalog.lists.table.header import Column
from pinwheel_catalog.words import key_of

_MEANING_IN_A_CELL = MEANING_OF | key_of("level_codes")
_PLURALS = {"pieces": "piece", "cases": "case", "layers": "pallet"}
_PACKAGING = {"article", "piece", "unit", "inner", "pack", "box", "case", "outer", "pallet"}
_FROM_OUTSIDE = Level.OUTER_CARTON, Level.PACK, Level.INNER
_PALLET_WIDTH_MM = 790
_LONGEST_NAME, _ROWS_SAMPLED = 40, 1000


@lru_cache(maxsize=1024)
def level_in(cell: str) -> Level | None:
    """Return the level of packaging that a cell names, or None.

    A number, as in CS12, is ignored.
    """
    words = [word for word in words_of(cell[:_LONGEST_NAME]) if not word.isdecimal()]
    named = [_MEANING_IN_A_CELL.get(word, "other") for word in words]
    meanings = {_PLURALS.get(each, each) for each in named} - {"filler"}
    if not meanings or not meanings <= _PACKAGING:
        return None
    return Level.PALLET if "pallet" in meanings else level_of(meanings)


def level_column(
    columns: list[Column], chosen: Mapping[str, Column], cells: Cells
) -> Column | None:
    """Find the column that gives each row's level of packaging.

    Most of its cells must name levels. Its heading must say so too, or one SKU must have several.
    """
    sample = cells.rows[:_ROWS_SAMPLED]
    articles = list(by_article(sample, chosen.get("sku"))) if "sku" in chosen else []

    def holds_levels(column: Column) -> bool:
        found = [level_in(cell) for row in sample if (cell := row.cell(column.at))]
        return 2 * found.count(None) < len(found)

    def parts_an_article(column: Column) -> bool:
        levels = ({level_in(row.cell(column.at)) for row in rows} - {None} for rows in articles)
        return any(len(each) > 1 for each in levels)

    spare = [each for each in columns if each not in chosen.values()]
    named = [each for each in spare if each.heading.role == "level" and holds_levels(each)]
    parting = (each for each in spare if parts_an_article(each) and holds_levels(each))
    return named[0] if named else next(parting, None)


def by_article(rows: Rows, sku: Column | None) -> Iterator[list[Row]]:
    """Group the rows by their SKU. A row with a blank one belongs to the row above."""
    found, name = defaultdict(list), ""
    for row in rows:
        name = row.cell(sku.at if sku else None) or name
        found[name].append(row)
    yield from found.values()


def with_numbered_levels(columns: list[Column], cells: Cells) -> list[Column]:
    """Assign levels of packaging to numbered headings such as "Length 3", by their sizes."""
    sets: dict[str, list[Column]] = defaultdict(list)
    for column in columns:
        words = column.heading.unknown
        if column.heading.role in MEASURES and len(words) == 1 and words[0].isdecimal():
            sets[words[0]].append(column)

    def sides(number: str) -> list[float]:
        sized = (each for each in sets[number] if each.heading.role != "weight")
        return [cells.typical(it) for it in sized for _ in range(1 + cells.starts_with_sizes(it))]

    whole = sorted(
        (each for each in sets if len(sides(each)) > 1), key=lambda each: -prod(sides(each))
    )
    pallets = [each for each in whole[:-1] if min(sorted(sides(each))[-2:]) >= _PALLET_WIDTH_MM]
    levels = dict(zip((each for each in whole if each not in pallets), _FROM_OUTSIDE, strict=False))
    columns = columns.copy()
    for number in whole:
        for column in sets[number]:
            heading = column.heading._replace(unknown=(), level=levels.get(number, Level.PIECE))
            if number in pallets:
                heading = Heading(None, heading.unit, meanings=heading.meanings | {"pallet"})
            columns[column.at] = column._replace(heading=heading)
    return columns
