"""Picks the sheet of a workbook: .xlsx, .xls or .ods, told apart by content."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from io import BytesIO
from zipfile import ZipFile

from pinwheel_catalog.errors import FileError, InputError, PinwheelError, quoted
from pinwheel_catalog.inputs.grid import HEADER_WITHIN, Grid, Rows, check_size, filled
from pinwheel_catalog.lists.files.sheet import Sheet

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(
    data: bytes, sheet_name: str | None, header_score: Callable[[Rows], float]
) -> Grid:
    """Read the named sheet, or else the first visible one that has a header."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which we do not need.
            sheet, *others = _wanted_sheets(_sheets(data), sheet_name, header_score)
            rows, hidden_columns = filled(sheet.rows(True)), sheet.hidden_columns()
    except PinwheelError:
        raise
    except Exception as error:  # The libraries let every kind of error through for a broken file.
        raise FileError(
            f"cannot read the workbook ({quoted(error)}); save it again as .xlsx or CSV, with no "
            "password"
        ) from error
    notes = [f"Read the sheet {quoted(sheet.title)}."]
    notes += [
        f"The sheet {quoted(each.title)} was not read; see [[sheet_name]]." for each in others
    ]
    return Grid(rows, None, notes, hidden_columns=hidden_columns)


def sheet_names(data: bytes) -> list[str]:
    """Return the names of a workbook's sheets, or none if the file is no readable workbook."""
    with suppress(Exception), warnings.catch_warnings():  # `read_workbook` reports the fault.
        warnings.simplefilter("ignore")
        return [sheet.title for sheet in _sheets(data)] if is_workbook(data) else []
    return []


def _sheets(data: bytes) -> list[Sheet]:
    """Open a workbook with the reader for its kind. Only that reader's library is imported."""
    if data.startswith(_COMPOUND_FILE):
        from pinwheel_catalog.lists.files import xls

        return xls.sheets(data)
    archive = ZipFile(BytesIO(data))
    # zipfile never unpacks more than a member declares.
    check_size(sum(member.file_size for member in archive.infolist()), " when unpacked")
    if "content.xml" in archive.namelist():
        from pinwheel_catalog.lists.files import ods

        return ods.sheets(archive)
    if not any(name.endswith(".xml") and "workbook" in name for name in archive.namelist()):
        raise FileError("this is an .xlsb workbook or another zip file; save it as .xlsx or CSV")
    from pinwheel_catalog.lists.files import xlsx

    return xlsx.sheets(archive, data)


def _wanted_sheets(
    sheets: list[Sheet], name: str | None, header_score: Callable[[Rows], float]
) -> list[Sheet]:
    if name is None:
        visible = [sheet for sheet in sheets if sheet.is_visible] or sheets
        scores = [header_score(filled(sheet.rows(False), HEADER_WITHIN)) for sheet in visible]
        return [sheet for sheet, score in zip(visible, scores, strict=True) if score > 1] or visible
    named = [sheet for sheet in sheets if sheet.title.strip().casefold() == name.strip().casefold()]
    if not named:
        titles = ", ".join(quoted(sheet.title) for sheet in sheets)
        raise InputError(f"the workbook has no sheet {quoted(name)}; it has {titles}")
    return named[:1]
