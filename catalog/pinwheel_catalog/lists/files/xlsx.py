"""Office Open XML, through openpyxl. Its streaming mode omits merges and what is hidden."""

import posixpath
import re
from collections.abc import Iterator
from functools import cache, partial
from io import BytesIO
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring, iterparse
from openpyxl import load_workbook
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.escape import unescape

from pinwheel_catalog.inputs.grid import HEADER_WITHIN, Row, UnsavedFormula, check_row_count
from pinwheel_catalog.lists.files.sheet import MOST_COLUMNS, Merge, Sheet, as_seen, row_of, text_of

_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL = b"http://schemas.openxmlformats.org/"
_REWRITTEN = {
    # Strict OOXML differs, for what we read, only in its namespaces.
    _STRICT + b"spreadsheetml/main": _USUAL + b"spreadsheetml/2006/main",
    _STRICT + b"officeDocument/relationships": _USUAL + b"officeDocument/2006/relationships",
    _STRICT + b"drawingml/main": _USUAL + b"drawingml/2006/main",
    b' conformance="strict"': b"",
    # openpyxl undoes this one escape, in capitals only. All must be undone in one pass.
    b"_x005F_": b"_x005f_",
    b"x005F_": b"_x0078_005F_",
}
_WORTH_A_SURVEY = re.compile(rb"mergeCell|hidden=.[1t]|width=.0['\"]|<(?:\w+:)?f[ >/]")
_CALCULATES_ON_LOAD = re.compile(rb"fullCalcOnLoad=.[1t]")
_ROW_WITH_CELLS = re.compile(rb"c></(?:\w+:)?row>")


class Survey(NamedTuple):
    """The merged cells, hidden parts and unsaved formulas, which openpyxl's streaming omits.

    `formulas` is keyed by row and then by column.
    """

    merges: list[Merge]
    hidden_rows: set[int]
    hidden_columns: set[int]
    formulas: dict[int, dict[int, str]]


def sheets(archive: ZipFile, data: bytes) -> list[Sheet]:
    workbook = next(
        name for name in archive.namelist() if re.fullmatch(r"[^/]+/workbook\d*\.xml", name)
    )
    strings = b"".join(archive.read(name) for name in archive.namelist() if "Strings" in name)
    if _STRICT in archive.read(workbook) or b"x005F_" in strings:
        data = _rewritten(archive)
    paths = _sheet_paths(archive, workbook)

    @cache
    def survey(title: str) -> Survey:
        has_placeholders = bool(_CALCULATES_ON_LOAD.search(archive.read(workbook)))
        return _survey(archive.read(paths[title]), has_placeholders)

    def rows(sheet: Any, in_full: bool) -> Iterator[Row]:
        if not in_full:
            return _rows(sheet, {})
        filled = sum(1 for _ in _ROW_WITH_CELLS.finditer(archive.read(paths[sheet.title])))
        check_row_count(filled - HEADER_WITHIN)
        merges, hidden_rows, _, formulas = survey(sheet.title)
        return as_seen(_rows(sheet, formulas), merges, hidden_rows)

    def sheet_of(sheet: Any) -> Sheet:
        return Sheet(
            sheet.title,
            sheet.sheet_state == "visible",
            partial(rows, sheet),
            lambda: survey(sheet.title).hidden_columns,
        )

    book = load_workbook(BytesIO(data), read_only=True, data_only=True)
    return list(map(sheet_of, book.worksheets))


def _rewritten(archive: ZipFile) -> bytes:
    with BytesIO() as file:
        with ZipFile(file, "w") as copy:
            for name in dict.fromkeys(archive.namelist()):
                content = archive.read(name)
                for old, new in _REWRITTEN.items():
                    content = content.replace(old, new)
                copy.writestr(name, content)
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


def _survey(xml: bytes, has_placeholders: bool) -> Survey:
    found, number = Survey([], set(), set(), {}), 0
    for _, element in iterparse(BytesIO(xml)) if _WORTH_A_SURVEY.search(xml) else ():
        tag = element.tag.rpartition("}")[2]
        is_hidden = element.get("hidden") in ("1", "true") or element.get("width") == "0"
        if tag == "row":
            number = int(element.get("r", number + 1))
            if is_hidden:
                found.hidden_rows.add(number)
            if formulas := dict(_unsaved_formulas(element, has_placeholders)):
                found.formulas[number] = formulas
            element.clear()
        elif tag == "col" and is_hidden:
            first, last = int(element.get("min", 1)), int(element.get("max", 1))
            found.hidden_columns.update(range(MOST_COLUMNS)[first - 1 : last])
        elif tag == "mergeCell":
            left, top, right, bottom = range_boundaries(element.get("ref", ""))
            if left and top and right and bottom:
                found.merges.append(Merge(top, bottom, left - 1, right - 1))
    return found


def _unsaved_formulas(row: Element, has_placeholders: bool) -> Iterator[tuple[int, str]]:
    """Yield a row's formulas that have no real value saved.

    Programs write no value for a formula, or else a 0 with a request to calculate it on loading.
    """
    column = 0
    for cell in row:
        column = coordinate_to_tuple(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
        formula, value = cell.findtext("{*}f"), cell.findtext("{*}v")
        is_blank = value is None or (not value and cell.get("t") != "str")  # "" is a saved text.
        if formula is not None and (is_blank or (has_placeholders and value == "0")):
            yield column - 1, UnsavedFormula(f"={formula}")


def _rows(sheet: Any, formulas: dict[int, dict[int, str]]) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs state a wrong size, which would hide rows.
    for number, cells in enumerate(sheet.iter_rows(), 1):
        unsaved = formulas.get(number, {})
        yield row_of(number, [unsaved.get(at) or _text(cell) for at, cell in enumerate(cells)])


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        if "_x" in value:  # A character may be escaped as the two halves of a surrogate pair.
            value = unescape(value).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        return str(value).strip()
    return text_of(value, cell.number_format or "") if value is not None else ""
