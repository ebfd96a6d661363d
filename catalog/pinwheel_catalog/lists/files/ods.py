"""OpenDocument spreadsheets, read from their XML."""

import re
from collections.abc import Iterator
from functools import partial
from io import BytesIO
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring, iterparse

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.grid import (
    HEADER_WITHIN,
    Row,
    Rows,
    UnsavedFormula,
    check_row_count,
    check_size,
)
from pinwheel_catalog.lists.files.ods_formats import Formats
from pinwheel_catalog.lists.files.sheet import (
    MOST_COLUMNS,
    Merge,
    Sheet,
    as_seen,
    row_of,
    text_of,
)

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style")
)
_BLANKS = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_DEFAULT_STYLE = f"{_TABLE}default-cell-style-name"
_BYTES_A_CELL = 8


class _Table:
    """Gathers one sheet's rows, as the file gives them."""

    def __init__(self, formats: Formats) -> None:
        self._formats, self._styles = formats, list[str | None]()
        self.refusal: InputError | None = None
        self.rows: Rows = []
        self.merges: list[Merge] = []
        self.hidden_columns: set[int] = set()
        self._last = self._cells = self._columns = 0

    def add_column(self, column: Element) -> None:
        first = self._columns
        self._columns = min(MOST_COLUMNS, first + _count(column, "number-columns-repeated"))
        self._styles += [column.get(_DEFAULT_STYLE)] * (self._columns - first)
        if _is_hidden(column):
            self.hidden_columns.update(range(first, self._columns))

    def add(self, row: Element) -> None:
        first, texts, at = self._last + 1, list[str](), 0
        self._last += _count(row, "number-rows-repeated")
        for cell in row:
            down, across = (_count(cell, f"number-{each}-spanned") for each in ("rows", "columns"))
            if down * across > 1:
                self.merges.append(Merge(first, first + down - 1, at, at + across - 1))
            times = _count(cell, "number-columns-repeated")
            styles = (
                cell.get(f"{_TABLE}style-name"),
                row.get(_DEFAULT_STYLE),
                *self._styles[at : at + 1],
            )
            if text := _text(cell, self._formats.code_of(next(filter(None, styles), None))):
                # One element can be a million cells.
                self._cells += (self._last - first + 1) * (at + times - len(texts))
                check_size(self._cells * _BYTES_A_CELL, " when unpacked")
                texts += [""] * (at - len(texts)) + [text] * times
            at += times
        if texts:
            check_row_count(len(self.rows) + self._last - first - HEADER_WITHIN)
            alike = row_of(first, texts)._replace(is_hidden=_is_hidden(row))
            self.rows += (alike._replace(number=each) for each in range(first, self._last + 1))


def sheets(archive: ZipFile) -> list[Sheet]:
    formats = Formats()
    if "styles.xml" in archive.namelist():
        formats.add(fromstring(archive.read("styles.xml")).iter())
    found, table, hidden_styles = [], _Table(formats), set()
    for _, element in iterparse(BytesIO(archive.read("content.xml"))):
        if element.find(f"{_STYLE}table-properties[@{_TABLE}display='false']") is not None:
            hidden_styles.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_OFFICE}automatic-styles":
            formats.add(element)
        elif element.tag == f"{_TABLE}table-column":
            table.add_column(element)
        elif element.tag == f"{_TABLE}table-row":
            try:
                if not table.refusal:
                    table.add(element)
            except InputError as refusal:  # It counts only if this sheet is the one that is read.
                table.refusal = refusal
            element.clear()
        elif element.tag == f"{_TABLE}table":
            is_visible = element.get(f"{_TABLE}style-name") not in hidden_styles
            name = element.get(f"{_TABLE}name", "")
            found.append(Sheet(name, is_visible, partial(_rows, table), table.hidden_columns.copy))
            table = _Table(formats)
    return found


def _rows(table: _Table, in_full: bool) -> Iterator[Row]:
    if in_full and table.refusal:
        raise table.refusal
    return as_seen(table.rows, table.merges) if in_full else iter(table.rows)


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _count(element: Element, name: str) -> int:
    return int(element.get(_TABLE + name, 1))


def _text(cell: Element, number_format: str | None) -> str:
    """Return a cell's value as text. A formula with no saved value gives the formula."""
    shown = "\n".join(map(_written, cell.iterfind(f"{_TEXT}p"))).strip()
    formula, value = cell.get(f"{_TABLE}formula"), cell.get(f"{_OFFICE}value")
    if formula and (
        shown.startswith(("#", "Err:")) or not (len(cell) or cell.get(f"{_OFFICE}value-type"))
    ):
        return shown or UnsavedFormula(formula.removeprefix("of:"))
    if value is not None:
        return text_of(float(value), number_format or _format_shown(shown))
    truth = cell.get(f"{_OFFICE}boolean-value", "").upper()
    return truth or cell.get(f"{_OFFICE}date-value") or cell.get(f"{_OFFICE}string-value") or shown


def _format_shown(shown: str) -> str:
    """Make a format from how a number is shown, for a file that states none."""
    if shown.isdecimal():
        return "0" * len(shown) if shown[0] == "0" else ""
    return "0" + "".join(f"\\{letter}" for letter in re.sub(r"[-0-9.,/'’\s]", "", shown))


def _written(element: Element) -> str:
    blanks = _BLANKS.get(element.tag, "") * min(int(element.get(f"{_TEXT}c", 1)), 100)
    inner = "".join(_written(each) + (each.tail or "") for each in element)
    return blanks + (element.text or "") + inner
