"""A batch's results as CSV, JSON or a workbook."""

import re
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO, TextIO

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.lists.files.grid import NumberCell
from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.render.exports import records
from pinwheel_catalog.render.list_text import row_numbers

_EXACT_DIGITS = 11  # Excel shows longer numbers, such as bar codes, with an exponent.
_LONGEST_CELL, _MOST_COLUMNS = 32_767, 16_384


def write_csv(results: ListResults, stream: TextIO) -> None:
    records.write_csv(results.columns, results.rows(), stream)


def write_json(results: ListResults, stream: TextIO) -> None:
    rows = (dict(zip(results.columns, row, strict=True)) for row in results.rows())
    records.write_json_list(rows, stream)


def write_workbook(results: ListResults, file: BinaryIO) -> list[str]:
    """Text is written as text, whatever it looks like. Returns the warnings."""
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    if len(results.columns) > _MOST_COLUMNS:
        raise InputError(
            f"a workbook takes at most {_MOST_COLUMNS:,} columns; write a .csv instead"
        )
    cut = []
    with TemporaryDirectory() as scratch:
        book = Workbook(file, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        sheet, bold = book.add_worksheet("Plans"), book.add_format({"bold": True})
        sheet.freeze_panes(1, 2)
        for at, title in enumerate(results.columns):
            sheet.set_column(at, at, min(40, max(12, len(title) + 3)))
            _write_text(sheet, 0, at, title, bold)
        for line, (number, sku, *rest) in enumerate(results.rows(), 1):
            cells = [number, str(sku or ""), *rest]
            for at, value in enumerate(cells):
                _write_cell(sheet, line, at, value)
            if any(isinstance(cell, str) and len(cell) > _LONGEST_CELL for cell in cells):
                cut.append(number)
        try:
            book.close()
        except FileCreateError as error:
            raise OSError(str(error)) from error
    if not cut:
        return []
    return [
        f"In {row_numbers(cut)}, a cell was cut to Excel's {_LONGEST_CELL:,} characters; a .csv "
        "or .json file keeps it whole."
    ]


def _write_cell(sheet: Any, line: int, at: int, value: Any) -> None:
    if isinstance(value, tuple):
        value = "; ".join(value)
    is_number = isinstance(value, NumberCell) and re.fullmatch(r"[-+.0-9e]+", value)
    if is_number and f"{float(value):.{_EXACT_DIGITS}g}" == value:
        value = float(value)
    if isinstance(value, bool):
        sheet.write_boolean(line, at, value)
    elif isinstance(value, int | float):
        sheet.write_number(line, at, value)
    elif value:
        _write_text(sheet, line, at, value)


def _write_text(sheet: Any, line: int, at: int, text: str, *style: Any) -> None:
    text = text[:_LONGEST_CELL]
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own rich-text markup, and write it unescaped.
        sheet.write_rich_string(line, at, text[:1], text[1:2], text[2:])
    else:
        sheet.write_string(line, at, text, *style)
