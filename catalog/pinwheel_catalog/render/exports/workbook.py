"""A batch's results as a workbook: a sheet for programs, and one for people."""

import re
from datetime import date
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.grid import NumberCell
from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.render.labels import with_labels
from pinwheel_catalog.render.list_overview import Overview, settings_of
from pinwheel_catalog.render.list_text import row_numbers, summary

_EXACT_DIGITS = 11  # Excel shows longer numbers, such as bar codes, with an exponent.
_LONGEST_CELL, _MOST_COLUMNS = 32_767, 16_384


def write_workbook(
    results: ListResults, file: BinaryIO, *, opens_on_overview: bool = False
) -> list[str]:
    """Write a list's plans, and return any warnings. Text stays text, whatever it looks like."""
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
        sheet.autofilter(0, 0, len(results.pairs), len(results.columns) - 1)
        for at, title in enumerate(results.columns):
            sheet.set_column(at, at, min(40, max(12, len(title) + 3)))
            _write_text(sheet, 0, at, title, bold)
        for line, (number, sku, *rest) in enumerate(results.rows(), 1):
            cells = [number, str(sku or ""), *rest]
            for at, value in enumerate(cells):
                _write_cell(sheet, line, at, value)
            if any(isinstance(cell, str) and len(cell) > _LONGEST_CELL for cell in cells):
                cut.append(number)
        _write_overview(book, overview := book.add_worksheet("Overview"), results)
        if opens_on_overview:
            overview.activate()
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


def _write_overview(book: Any, sheet: Any, results: ListResults) -> None:
    overview, bold = Overview.of(results), book.add_format({"bold": True})
    heading = {"bold": True, "text_wrap": True, "bottom": 1, "bg_color": "#ECE8E1"}
    in_degrees = book.add_format({"num_format": '0.0"°"'})
    lines = [summary(results), *(f"{label}: {words}" for label, words in settings_of(results))]
    lines += (f"Warning: {with_labels(each)}" for each in results.skus.warnings)
    _write_text(sheet, 0, 0, f"Pallet plans of {date.today().isoformat()}", bold)
    for line, words in enumerate(lines, 1):
        _write_text(sheet, line, 0, words)
    top = len(lines) + 2
    sheet.set_row(top, 30)
    for at, (field, title) in enumerate(overview.titles.items()):
        longest = max((len(row[field]) for row in overview.rows), default=0)
        sheet.set_column(at, at, min(60, max(9, longest + 2)))
        side = "left" if overview.is_text(field) else "right"
        _write_text(sheet, top, at, title, book.add_format(heading | {"align": side}))
    for line, row in enumerate(overview.rows, top + 1):
        for at, field in enumerate(overview.titles):
            figure = re.fullmatch("(-?[0-9][0-9,.]*)(°?)", row[field])
            if figure and not overview.is_text(field):
                number = float(figure[1].replace(",", ""))
                sheet.write_number(line, at, number, in_degrees if figure[2] else None)
            elif row[field]:
                _write_text(sheet, line, at, str(row[field]))
    sheet.autofilter(top, 0, top + len(overview.rows), len(overview.titles) - 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(top)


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
