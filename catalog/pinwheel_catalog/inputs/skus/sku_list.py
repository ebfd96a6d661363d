"""Reads a SKU list from a file or a stream."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from typing import BinaryIO, NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import FileError, InputError, quoted
from pinwheel_catalog.files import shown
from pinwheel_catalog.inputs.numbers import DecimalMark, parse_choice
from pinwheel_catalog.inputs.skus.columns import (
    SIDES,
    Column,
    choose_columns,
    find_header,
    header_score,
    parse_mapping,
)
from pinwheel_catalog.inputs.skus.grid import Grid, Row, Rows, check_row_count, check_size
from pinwheel_catalog.inputs.skus.marks import decimal_mark
from pinwheel_catalog.inputs.skus.text_file import read_text
from pinwheel_catalog.inputs.skus.values import Carton, RowReader
from pinwheel_catalog.inputs.skus.workbook import read_workbook
from pinwheel_catalog.inputs.units import KG_PER, MM_PER, SIZE_SEPARATOR, UNIT_NAMED, format_size

_LENGTHS = (*SIDES, "size", "max_height")
_WEIGHTS = "weight", "max_weight"
_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ",", ".": ".", ",": ","}
_USUAL_CARTON_MM = 60, 2000


class Reading(NamedTuple):
    """What the user said about the file. None leaves it to be found out."""

    mapping: Mapping[str, str]
    unit: str | None = None
    weight_unit: str | None = None
    mark: DecimalMark | None = None
    encoding: str | None = None
    sheet_name: str | None = None

    @classmethod
    def parse(
        cls,
        mapping: Sequence[str],
        unit: str | None,
        weight_unit: str | None,
        decimal: str | None,
        encoding: str | None,
        sheet_name: str | None,
    ) -> Reading:
        units = [
            name and parse_choice(UNIT_NAMED.get(name.lower(), name), "unit", tuple(known))
            for name, known in ((unit, MM_PER), (weight_unit, KG_PER))
        ]
        mark = _MARKS[parse_choice(decimal, "decimal mark", tuple(_MARKS))] if decimal else None
        return cls(parse_mapping(mapping), units[0], units[1], mark, encoding, sheet_name)


class Item(NamedTuple):
    """`carton` is the reason, where the row cannot be read."""

    row: Row
    sku: str | None
    carton: Carton | str


class SkuList(NamedTuple):
    """`titles` holds, by position, the columns that have a heading or a value."""

    titles: dict[int, str]
    sku_at: int | None
    has_pallets: bool
    items: list[Item]
    notes: list[str]
    warnings: list[str]


def read_sku_list(source: Path | BinaryIO, reading: Reading) -> SkuList:
    rows, delimiter, notes = _grid(_contents(source), reading)
    at = find_header(rows, reading.mapping)
    header, body = rows[at], rows[at + 1 :]
    check_row_count(len(body))
    if body and _is_units_row(body[0]):
        titles = (f"{title} {body[0].cell(at)}".strip() for at, title in enumerate(header.cells))
        header, body = header._replace(cells=tuple(titles)), body[1:]
    columns = choose_columns(header, body, reading.mapping)
    units = _units(columns, body, reading)
    numeric = [columns[role].at for role in units]
    mark = reading.mark or decimal_mark(row.cell(at) for row in body for at in numeric)
    has_heights = "height" in columns or (
        "size" in columns
        and any(
            len(SIZE_SEPARATOR.split(row.cell(columns["size"].at).lower())) == 3 for row in body
        )
    )
    reader = RowReader(columns, units, mark, delimiter == ",", has_heights)
    sku_at = columns["sku"].at if "sku" in columns else None
    width = len(header.cells) if delimiter else None
    items = [Item(row, row.cell(sku_at) or None, _carton(reader, row, width)) for row in body]
    used = (
        f"{role} = {quoted(column.title)}" + (f" in {units[role]}" if role in units else "")
        for role, column in columns.items()
    )
    notes.append(f"Header in row {header.number}: {', '.join(used)}.")
    if not has_heights:
        notes.append("The list has no heights, so single layers are planned.")
    warnings = [
        f"{quoted(column.title)} was taken as the whole carton's {role}; if it is not, use --map."
        for role, column in columns.items()
        if column.heading.is_doubtful and role in units
    ]
    warnings += _unit_warnings(items)
    return SkuList(_titles(header, body), sku_at, "pallet" in columns, items, notes, warnings)


def _contents(source: Path | BinaryIO) -> bytes:
    try:
        if isinstance(source, Path):
            with source.open("rb") as file:
                check_size(os.fstat(file.fileno()).st_size)
                return _contents(file)
        data = source.read(limits.SKU_BYTES + 1)
    except OSError as error:
        name = shown(source) if isinstance(source, Path) else "the list"
        raise FileError(f"cannot read {name}: {error.strerror}") from error
    check_size(len(data))
    return data


def _grid(data: bytes, reading: Reading) -> Grid:
    score = partial(header_score, mapping=reading.mapping)
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data, reading.sheet_name, score)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileError("this is an old or password-protected workbook; save it as plain .xlsx")
    if reading.sheet_name is not None:
        raise InputError("--sheet-name is for .xlsx workbooks, and this list is text")
    return read_text(data, reading.encoding, score)


def _is_units_row(row: Row) -> bool:
    words = {cell.strip("()[]- ").lower() for cell in row.cells} - {""}
    return bool(words) and words <= UNIT_NAMED.keys()


def _units(columns: dict[str, Column], body: Rows, reading: Reading) -> dict[str, str]:
    """A heading's unit, else the option's. Bare numbers beside other units could mean either."""
    units = {}
    kinds = (
        (_LENGTHS, reading.unit, "mm", "length_unit", "--unit"),
        (_WEIGHTS, reading.weight_unit, "kg", "weight_unit", "--weight-unit"),
    )
    for roles, given, default, unit_column, option in kinds:
        own = {role: columns[role].heading.unit for role in roles if role in columns}
        others = sorted({unit for unit in own.values() if unit} - {default})
        for role, unit in own.items():
            units[role] = unit or given or default
            if unit or given or not others or unit_column in columns:
                continue
            cells = (row.cell(columns[role].at) for row in body)
            if any(re.fullmatch("[0-9][-0-9.,/x×* ]*", cell) for cell in cells):
                raise InputError(
                    f"{quoted(columns[role].title)} has no unit, while other columns are in "
                    f"{others[0]}; say {option} {others[0]} or {option} {default}"
                )
    return units


def _carton(reader: RowReader, row: Row, width: int | None) -> Carton | str:
    if width is not None and any(row.cells[width:]):
        return (
            f"the row has {len(row.cells)} cells and the header {width}, so values may have "
            "shifted; put quotes around any cell that holds the delimiter"
        )
    try:
        return reader.read(row)
    except InputError as error:
        return str(error)


def _unit_warnings(items: list[Item]) -> list[str]:
    boxes = [item.carton.box for item in items if isinstance(item.carton, Carton)]
    if not boxes:
        return []
    typical = median(float(box.length) for box in boxes)
    if _USUAL_CARTON_MM[0] <= typical <= _USUAL_CARTON_MM[1]:
        return []
    likely = "mm" if typical > _USUAL_CARTON_MM[1] else "m" if typical < 2 else "cm or inches"
    return [
        f"A typical box here is {format_size(typical)} long. The sizes look like {likely}; "
        "if so, use --unit or correct the headings."
    ]


def _titles(header: Row, body: Rows) -> dict[int, str]:
    widest = max(len(row.cells) for row in (header, *body))
    return {
        at: header.cell(at) or f"column {at + 1}"
        for at in range(widest)
        if header.cell(at) or any(row.cell(at) for row in body)
    }
