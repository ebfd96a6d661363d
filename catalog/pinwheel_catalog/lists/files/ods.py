"""OpenDocument spreadsheets, read from their XML."""

import re
from collections.abc import Iterator
from functools import partial
from io import BytesIO
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from pinwheel_catalog.lists.files.grid import (
    HEADER_WITHIN,
    NumberCell,
    Row,
    Rows,
    UnsavedFormula,
    check_row_count,
    check_size,
)
from pinwheel_catalog.lists.files.sheet import (
    MOST_COLUMNS,
    Merge,
    Sheet,
    as_seen,
    row_of,
    text_of,
    unit_named,
)

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style")
)
_BLANKS = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_BYTES_A_CELL = 8


class _Table:
    """Gathers one sheet's rows, as the file gives them."""

    def __init__(self) -> None:
        self.rows: Rows = []
        self.merges: list[Merge] = []
        self.hidden_columns: set[int] = set()
        self._last = self._widest = self._columns = 0

    def add_column(self, column: Element) -> None:
        first = self._columns
        self._columns = min(MOST_COLUMNS, first + _count(column, "number-columns-repeated"))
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
            if text := _text(cell):
                self._widest = max(self._widest, at + times)  # One element can be a million cells.
                check_size(self._last * self._widest * _BYTES_A_CELL, " when unpacked")
                texts += [""] * (at - len(texts)) + [text] * times
            at += times
        if texts:
            check_row_count(self._last - HEADER_WITHIN)
            alike = row_of(first, texts)._replace(is_hidden=_is_hidden(row))
            self.rows += (alike._replace(number=each) for each in range(first, self._last + 1))


def sheets(archive: ZipFile) -> list[Sheet]:
    found, table, hidden_styles = [], _Table(), set()
    for _, element in iterparse(BytesIO(archive.read("content.xml"))):
        if element.find(f"{_STYLE}table-properties[@{_TABLE}display='false']") is not None:
            hidden_styles.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_TABLE}table-column":
            table.add_column(element)
        elif element.tag == f"{_TABLE}table-row":
            table.add(element)
            element.clear()
        elif element.tag == f"{_TABLE}table":
            is_visible = element.get(f"{_TABLE}style-name") not in hidden_styles
            name = element.get(f"{_TABLE}name", "")
            found.append(Sheet(name, is_visible, partial(_rows, table), table.hidden_columns.copy))
            table = _Table()
    return found


def _rows(table: _Table, in_full: bool) -> Iterator[Row]:
    return as_seen(table.rows, table.merges) if in_full else iter(table.rows)


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _count(element: Element, name: str) -> int:
    return int(element.get(_TABLE + name, 1))


def _text(cell: Element) -> str:
    """A cell's value; for a formula with no saved value, the formula."""
    shown = "\n".join(map(_written, cell.iterfind(f"{_TEXT}p"))).strip()
    formula, value = cell.get(f"{_TABLE}formula"), cell.get(f"{_OFFICE}value")
    if formula and (
        shown.startswith(("#", "Err:")) or not (len(cell) or cell.get(f"{_OFFICE}value-type"))
    ):
        return shown or UnsavedFormula(formula.removeprefix("of:"))
    if value is not None:
        return _number(float(value), shown)
    truth = cell.get(f"{_OFFICE}boolean-value", "").upper()
    return truth or cell.get(f"{_OFFICE}date-value") or cell.get(f"{_OFFICE}string-value") or shown


def _number(value: float, shown: str) -> str:
    """With the unit or the leading zeros that the sheet shows."""
    if unit := unit_named(re.sub(r"^[-0-9.,/\s]+", "", shown)):
        return NumberCell(f"{text_of(value)} {unit}")
    is_padded = shown.isdecimal() and shown[0] == "0" and float(shown) == value
    return NumberCell(shown) if is_padded else text_of(value)


def _written(element: Element) -> str:
    blanks = _BLANKS.get(element.tag, "") * min(int(element.get(f"{_TEXT}c", 1)), 100)
    inner = "".join(_written(each) + (each.tail or "") for each in element)
    return blanks + (element.text or "") + inner
