"""Office Open XML, through openpyxl. Its streaming mode omits merges and hidden rows."""

import posixpath
import re
from collections.abc import Iterator
from functools import partial
from io import BytesIO
from typing import Any, NamedTuple
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring, iterparse
from openpyxl import load_workbook
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.escape import unescape

from pinwheel_catalog.lists.files.grid import HEADER_WITHIN, Row, check_row_count
from pinwheel_catalog.lists.files.sheet import Merge, Sheet, as_seen, row_of, text_of

_STRICT = b"http://purl.oclc.org/ooxml/"
_TRANSITIONAL = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
    b"drawingml/main": b"drawingml/2006/main",
}
_WORTH_A_SURVEY = re.compile(rb"mergeCell|hidden=.[1t]|<(?:\w+:)?f[ >/]")
_ROW_WITH_CELLS = re.compile(rb"c></(?:\w+:)?row>")


class Survey(NamedTuple):
    merges: list[Merge]
    hidden_rows: set[int]
    has_bare_formulas: bool


def sheets(archive: ZipFile, data: bytes) -> list[Sheet]:
    workbook = next(
        name for name in archive.namelist() if re.fullmatch(r"[^/]+/workbook\d*\.xml", name)
    )
    if _STRICT in archive.read(workbook):
        data = _transitional(archive)
    paths = _sheet_paths(archive, workbook)
    for path in paths.values():
        if path in archive.namelist():
            check_row_count(
                sum(1 for _ in _ROW_WITH_CELLS.finditer(archive.read(path))) - HEADER_WITHIN
            )

    def rows(sheet: Any, in_full: bool) -> Iterator[Row]:
        found = _rows(sheet)
        if not in_full:
            return found
        survey = _survey(archive.read(paths[sheet.title]))
        if survey.has_bare_formulas:
            formulas = load_workbook(BytesIO(data), read_only=True)[sheet.title]
            found = map(_with_formulas, found, _rows(formulas))
        return as_seen(found, survey.merges, survey.hidden_rows)

    book = load_workbook(BytesIO(data), read_only=True, data_only=True)
    return [
        Sheet(each.title, each.sheet_state == "visible", partial(rows, each))
        for each in book.worksheets
    ]


def _transitional(archive: ZipFile) -> bytes:
    """Strict OOXML differs, for what we read, only in its namespaces."""
    with BytesIO() as file:
        with ZipFile(file, "w") as copy:
            for name in dict.fromkeys(archive.namelist()):
                content = archive.read(name)
                for strict, usual in _TRANSITIONAL.items():
                    content = content.replace(
                        _STRICT + strict, b"http://schemas.openxmlformats.org/" + usual
                    )
                copy.writestr(name, content.replace(b' conformance="strict"', b""))
        return file.getvalue()


def _sheet_paths(archive: ZipFile, workbook: str) -> dict[str, str]:
    folder, name = posixpath.split(workbook)
    targets = {
        each.get("Id"): posixpath.normpath(posixpath.join(folder, each.get("Target", ""))).lstrip(
            "/"
        )
        for each in fromstring(archive.read(f"{folder}/_rels/{name}.rels"))
    }
    return {
        sheet.get("name", ""): targets[value]
        for sheet in fromstring(archive.read(workbook)).iterfind(".//{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id") and value in targets
    }


def _survey(xml: bytes) -> Survey:
    merges, hidden, has_bare_formulas, number = [], set(), False, 0
    for _, element in iterparse(BytesIO(xml)) if _WORTH_A_SURVEY.search(xml) else ():
        tag = element.tag.rpartition("}")[2]
        if tag == "c" and element.find("{*}f") is not None:
            value = element.find("{*}v")
            # An empty text is a saved value.
            has_bare_formulas |= value is None or (not value.text and element.get("t") != "str")
        elif tag == "row":
            number = int(element.get("r", number + 1))
            if element.get("hidden") in ("1", "true"):
                hidden.add(number)
            element.clear()
        elif tag == "mergeCell":
            left, top, right, bottom = range_boundaries(element.get("ref", ""))
            if left and top and right and bottom:
                merges.append(Merge(top, bottom, left - 1, right - 1))
    return Survey(merges, hidden, has_bare_formulas)


def _with_formulas(values: Row, formulas: Row) -> Row:
    """Programs write formulas with no value. Their text is kept, rather than taken for blank."""
    cells = (values.cell(at) or formula for at, formula in enumerate(formulas.cells))
    return Row(values.number, tuple(cells))


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs state a wrong size, which would hide rows.
    for number, cells in enumerate(sheet.iter_rows(), 1):
        yield row_of(number, list(map(_text, cells)))


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        return unescape(value).strip() if "_x" in value else value.strip()
    return text_of(value, cell.number_format or "") if value is not None else ""
