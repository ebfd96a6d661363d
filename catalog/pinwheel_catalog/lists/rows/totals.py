"""Rows that sum up the others, and are no carton."""

import re
from collections.abc import Mapping
from math import isclose

from pinwheel_catalog.inputs.grid import Row, Rows
from pinwheel_catalog.lists.columns.cells import figures_in
from pinwheel_catalog.lists.table.header import Column
from pinwheel_catalog.words import phrase, plain

_LONGEST_LABEL = 40


def total_rows(body: Rows, columns: Mapping[str, Column]) -> list[int]:
    """Return the numbers of the rows of totals.

    The word must stand in place of the SKU, since a brand may be called Total.
    """
    sku_at = columns["sku"].at if "sku" in columns else None
    found = [row.number for row in body if _says_total(row, sku_at)]
    if found or len(body) < 3 or sku_at is None or "length" not in columns:
        return found
    # With a longer label or none, the last row is a total only if its figures say so.
    last, sides = body[-1], (columns["length"], columns["width"])
    label = plain(last.cell(sku_at)[:_LONGEST_LABEL])
    if label and not phrase("total").match(label):
        return []
    is_blank = label and not any(last.cell(side.at) for side in sides)
    return [last.number] if is_blank or all(_sums_up(body, side) for side in sides) else []


def _says_total(row: Row, sku_at: int | None) -> bool:
    label = row.cell(sku_at) or next(filter(None, row.cells))
    words = re.findall(r"\w+", plain(label)) if len(label) <= _LONGEST_LABEL else []
    return bool(phrase("total").fullmatch(" ".join(words)))


def _sums_up(body: Rows, column: Column) -> bool:
    *values, last = (
        sum(each.value for each in figures_in(row.cell(column.at), "mm")) for row in body
    )
    return last > 0 and isclose(sum(values), last)
