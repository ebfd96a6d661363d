"""Excel 97 to 2003, through xlrd."""

import io
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import xlrd

from pinwheel_catalog.inputs.grid import Row
from pinwheel_catalog.lists.files.sheet import Merge, Sheet, as_seen, row_of, text_of


def sheets(data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    return [
        Sheet(each.name, not each.visibility, partial(_rows, book, each), partial(_hidden, each))
        for each in book.sheets()
    ]


def _hidden(sheet: Any) -> set[int]:
    return {at for at, column in sheet.colinfo_map.items() if column.hidden or not column.width}


def _rows(book: Any, sheet: Any, in_full: bool) -> Iterator[Row]:
    rows = (
        row_of(at + 1, [_text(book, cell) for cell in sheet.row(at)]) for at in range(sheet.nrows)
    )
    merges = [Merge(top + 1, end, left, right - 1) for top, end, left, right in sheet.merged_cells]
    hidden = {at + 1 for at, row in sheet.rowinfo_map.items() if row.hidden}
    return as_seen(rows, merges, hidden) if in_full else rows


def _text(book: Any, cell: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return text_of(bool(cell.value))
    number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    text = text_of(cell.value, number_format.format_str if number_format else "")
    # xlrd takes 0 mm for a time, as Excel does not.
    if cell.ctype == xlrd.XL_CELL_DATE and " " not in text:
        with suppress(OverflowError):  # A number that is no date stays a number.
            return text_of(xlrd.xldate_as_datetime(cell.value, book.datemode))
    return text
