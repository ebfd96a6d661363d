"""Excel workbooks."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import closing
from datetime import datetime, time
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from pinwheel_catalog.errors import FileError, InputError, PinwheelError, quoted
from pinwheel_catalog.inputs.skus.grid import (
    HEADER_WITHIN,
    Grid,
    NumberCell,
    Row,
    Rows,
    check_row_count,
    check_size,
    filled,
)

_BARE_FORMULA = re.compile(rb"<c (?![^>]*t=.str)[^>]*><f[^<]*</f>(?:<v ?/>|<v></v>)?</c>")


def read_workbook(data: bytes, sheet_name: str | None, header_score: Callable[[Rows], int]) -> Grid:
    """The named sheet, or else the first visible one that has a header."""
    from openpyxl import load_workbook

    try:
        has_bare_formulas = _survey(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which we do not need.
            with closing(load_workbook(BytesIO(data), read_only=True, data_only=True)) as book:
                sheet, *others = _wanted_sheets(book.worksheets, sheet_name, header_score)
                found = _rows(sheet)
                if has_bare_formulas:
                    formulas = load_workbook(BytesIO(data), read_only=True)[sheet.title]
                    found = map(_with_formulas, found, _rows(formulas))
                rows = filled(found)
    except PinwheelError:
        raise
    except Exception as error:  # openpyxl lets every kind of error through for a broken file.
        raise FileError(
            f"cannot read the workbook ({quoted(error)}); save it again as .xlsx or CSV"
        ) from error
    notes = [f"Read the sheet {quoted(sheet.title)}."]
    notes += [f"The sheet {quoted(each.title)} was not read; see --sheet-name." for each in others]
    return Grid(rows, None, notes)


def _survey(data: bytes) -> bool:
    """Refuse a workbook past the limits, and tell whether a formula lacks its saved value."""
    has_bare_formulas = False
    with ZipFile(BytesIO(data)) as archive:
        # zipfile never unpacks more than a member declares.
        check_size(sum(member.file_size for member in archive.infolist()), " when unpacked")
        for member in archive.infolist():
            if "worksheets/" in member.filename:
                xml = archive.read(member)
                check_row_count(xml.count(b"</c></row>") - HEADER_WITHIN)
                has_bare_formulas |= bool(_BARE_FORMULA.search(xml))
    return has_bare_formulas


def _with_formulas(values: Row, formulas: Row) -> Row:
    """Programs write formulas with no value. Their text is kept, rather than taken for blank."""
    cells = (values.cell(at) or formula for at, formula in enumerate(formulas.cells))
    return Row(values.number, tuple(cells))


def _wanted_sheets(
    sheets: list[Any], name: str | None, header_score: Callable[[Rows], int]
) -> list[Any]:
    if name is None:
        visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
        scores = [header_score(filled(_rows(sheet), HEADER_WITHIN)) for sheet in visible]
        return [sheet for sheet, score in zip(visible, scores, strict=True) if score > 1] or visible
    named = [sheet for sheet in sheets if sheet.title.strip().casefold() == name.strip().casefold()]
    if not named:
        titles = ", ".join(quoted(sheet.title) for sheet in sheets)
        raise InputError(f"the workbook has no sheet {quoted(name)}; it has {titles}")
    return named[:1]


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs state a wrong size, which would hide rows.
    for number, cells in enumerate(sheet.iter_rows(), 1):
        texts = [_text(cell) for cell in cells]
        while texts and not texts[-1]:
            texts.pop()
        yield Row(number, tuple(texts))


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        is_padded = set(cell.number_format or "") == {"0"}
        return NumberCell(str(value).zfill(len(cell.number_format) if is_padded else 0))
    if isinstance(value, float):
        return NumberCell(f"{value:.15g}")  # As Excel shows it: 12 × 25.4 is 304.8.
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return "" if value is None else str(value).strip()
