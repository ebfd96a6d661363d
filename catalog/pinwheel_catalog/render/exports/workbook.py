"""A batch's results as a workbook: a sheet for programs, and one for people."""

import re
from datetime import date
from functools import cache
from itertools import zip_longest
from tempfile import TemporaryDirectory
from textwrap import wrap
from typing import Any, BinaryIO

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.grid import NumberCell
from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.lists.row_fields import FIRST_FIELDS
from pinwheel_catalog.render.exports.plans_db import fields_of
from pinwheel_catalog.render.labels import with_labels
from pinwheel_catalog.render.list_overview import Overview, settings_of
from pinwheel_catalog.render.list_text import ShownNumber, row_numbers, totals_of

_EXACT_DIGITS = 11  # Excel shows longer numbers, such as bar codes, with an exponent.
_LEGIBLE_WIDTH = 150  # Characters. A wider sheet would be shrunk too much to fit one page.
_LONGEST_CELL, _MOST_COLUMNS = 32_767, 16_384
_LINE_HEIGHT, _TALLEST_ROW = 13, 409  # Points.


def write_workbook(results: ListResults, file: BinaryIO) -> list[str]:
    """Write a list's plans, and return any warnings. Text stays text, whatever it looks like."""
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    if len(results.columns) > _MOST_COLUMNS:
        raise InputError(
            f"a workbook takes at most {_MOST_COLUMNS:,} columns; write a .csv instead"
        )
    cut, fields = [], fields_of(results, FIRST_FIELDS)
    meanings = [f"{it.description}{f' (in {it.unit})' if it.unit else ''}" for it in fields]
    with TemporaryDirectory() as scratch:
        book = Workbook(file, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        sheet, bold = book.add_worksheet("Plans"), book.add_format({"bold": True})
        sheet.freeze_panes(1, 2)
        sheet.autofilter(0, 0, len(results.pairs), len(results.columns) - 1)
        for at, title in enumerate(results.columns):
            sheet.set_column(at, at, min(40, max(12, len(title) + 3)))
            _write_text(sheet, 0, at, title, bold)
            sheet.write_comment(0, at, meanings[at], {"x_scale": 1.6})
        # Only the overview is for paper. A print area with nothing in it keeps this sheet off it.
        below = len(results.pairs) + 50  # The headings' comments reach into the rows under them.
        sheet.print_area(below, 0, below, 0)
        for line, (number, sku, *rest) in enumerate(results.rows(), 1):
            cells = [number, str(sku or ""), *rest]
            for at, value in enumerate(cells):
                _write_cell(sheet, line, at, value)
            if any(isinstance(cell, str) and len(cell) > _LONGEST_CELL for cell in cells):
                cut.append(number)
        _write_overview(book, overview := book.add_worksheet("Overview"), results)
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


def _one_page_wide(sheet: Any, heading_row: int) -> None:
    sheet.set_landscape()
    sheet.set_margins(0.4, 0.4, 0.5, 0.5)
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(heading_row)


def _write_overview(book: Any, sheet: Any, results: ListResults) -> None:
    """Write the totals and the rules side by side, and under them a row for each plan."""
    overview = Overview.of(results)
    letters = {field: overview.letters_in(field) for field in overview.titles}
    width = {it: 0.9 * letters[it] + (2.5 if overview.is_text(it) else 1) for it in letters}
    printed = overview.in_view(width, _LEGIBLE_WIDTH)  # The others go to their right.
    titles = {field: overview.titles[field] for field in (*printed, *width)}
    widths = [width[field] for field in titles]
    ruled = {"text_wrap": True, "valign": "top", "border": 1, "border_color": "#BBBBBB"}

    @cache
    def style(**more: Any) -> Any:
        return book.add_format({"font_size": 10} | more)

    _write_text(
        sheet, 0, 0, f"Pallet plans of {date.today().isoformat()}", style(bold=True, font_size=13)
    )
    rules = [f"{label}: {words}" for label, words in settings_of(results)]
    rules += (f"Warning: {with_labels(each)}" for each in results.skus.warnings)
    beside = min(
        len(widths) - 1, next((at for at in range(len(widths)) if sum(widths[:at]) > 28), 3)
    )
    totals = list(totals_of(results).items())
    widths[beside] = max(widths[beside], *(len(f"{count:,}") + 2 for _, count in totals))
    for at, each in enumerate(widths):
        sheet.set_column(at, at, each)
    space = max(60, int(sum(widths[beside + 1 : len(printed)])))
    rules = [line for each in rules for line in wrap(each, space)]
    for line, (total, rule) in enumerate(zip_longest(totals, rules), 2):
        if total:
            _write_text(sheet, line, 0, total[0], style())
            sheet.write_number(line, beside, total[1], style(bold=True, num_format="#,##0"))
        if rule:
            _write_text(sheet, line, beside + 1, rule, style(indent=1))
    top = max(len(totals), len(rules)) + 3
    _make_tall_enough(sheet, top, titles, letters)
    for at, title in enumerate(titles.values()):
        _write_text(sheet, top, at, title, style(**ruled, bold=True, bg_color="#ECE8E1"))
    for line, row in enumerate(overview.rows, top + 1):
        _make_tall_enough(sheet, line, row, letters)
        for at, field in enumerate(titles):
            if isinstance(cell := row[field], ShownNumber):
                number_format = '0.0"°"' if field == "tilt_angle" else "General"
                sheet.write_number(line, at, cell.value, style(**ruled, num_format=number_format))
            elif cell:
                _write_text(sheet, line, at, str(cell), style(**ruled, align="left", indent=1))
            else:
                sheet.write_blank(line, at, None, style(**ruled))
    sheet.autofilter(top, 0, top + len(overview.rows), len(titles) - 1)
    sheet.print_area(0, 0, top + len(overview.rows), max(len(printed) - 1, beside + 1))
    _one_page_wide(sheet, top)


def _make_tall_enough(
    sheet: Any, line: int, texts: dict[str, str], letters: dict[str, int]
) -> None:
    """Give a row the height of its wrapped texts, which LibreOffice would otherwise cut off."""
    lines = max(len(wrap(texts[field], most)) for field, most in letters.items())
    if lines > 1:
        sheet.set_row(line, min(_LINE_HEIGHT * lines + 2, _TALLEST_ROW))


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
