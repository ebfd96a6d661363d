"""The column that tells each row's packaging, where a list has a row for EA, CS and PL."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache

from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.files.grid import Row, Rows
from pinwheel_catalog.lists.headings.heading import Level
from pinwheel_catalog.lists.headings.meanings import level_of
from pinwheel_catalog.lists.headings.vocabulary import MEANING_OF, words_of
from pinwheel_catalog.lists.table.header import Column
from pinwheel_catalog.words import key_of

_MEANING_IN_A_CELL = MEANING_OF | key_of("level_codes")
_PLURALS = {"pieces": "piece", "cases": "case", "layers": "pallet"}
_PACKAGING = {"article", "piece", "unit", "inner", "pack", "box", "case", "outer", "pallet"}
_LONGEST_NAME, _ROWS_SAMPLED = 40, 1000


@lru_cache(maxsize=1024)
def level_in(cell: str) -> Level | None:
    """None for a cell that says anything else. A number, as in CS12, is passed over."""
    words = [word for word in words_of(cell[:_LONGEST_NAME]) if not word.isdecimal()]
    named = [_MEANING_IN_A_CELL.get(word, "other") for word in words]
    meanings = {_PLURALS.get(each, each) for each in named} - {"filler"}
    if not meanings or not meanings <= _PACKAGING:
        return None
    return Level.PALLET if "pallet" in meanings else level_of(meanings)


def level_column(
    columns: list[Column], chosen: Mapping[str, Column], cells: Cells
) -> Column | None:
    """Most of its cells name levels; and its heading says so, or one SKU has several of them."""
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
    """A row with a blank SKU belongs to the one above."""
    found, name = defaultdict(list), ""
    for row in rows:
        name = row.cell(sku.at if sku else None) or name
        found[name].append(row)
    yield from found.values()
