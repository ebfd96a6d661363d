"""Rows that describe what is in a case, or a pallet of cases, and so are not planned."""

from collections.abc import Iterator, Mapping

from pinwheel_catalog.inputs.grid import Rows
from pinwheel_catalog.lists.columns.levels import by_article, level_in
from pinwheel_catalog.lists.headings.heading import Level
from pinwheel_catalog.lists.table.header import Column


def rows_of_other_levels(body: Rows, columns: Mapping[str, Column]) -> list[int]:
    """Return the numbers of the rows that describe another level of packaging than the case.

    The outermost case of each article is planned, and so is a row whose level is unknown.
    """
    if "level" not in columns:
        return []
    articles = by_article(body, columns.get("sku"))
    return sorted(number for rows in articles for number in _not_the_case(rows, columns["level"]))


def _not_the_case(rows: Rows, column: Column) -> Iterator[int]:
    levels = {row.number: level_in(row.cell(column.at)) for row in rows}
    known = {number: level for number, level in levels.items() if level is not None}
    case = max(set(known.values()) - {Level.PALLET}, default=None)
    return (number for number, level in known.items() if level != case)
