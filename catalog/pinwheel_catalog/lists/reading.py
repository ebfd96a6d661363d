"""Reads a SKU list: the file, its table, its columns, and then its rows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import BinaryIO, NamedTuple

from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.numbers import DecimalMark, parse_choice
from pinwheel_catalog.inputs.units import KG_PER, load_unit, parse_unit
from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.columns.choice import ColumnChoice, UnclearColumnsError
from pinwheel_catalog.lists.columns.choose import choose_columns
from pinwheel_catalog.lists.columns.mapping import parse_mapping
from pinwheel_catalog.lists.files.grid import Grid, check_row_count, contents_of
from pinwheel_catalog.lists.files.text_file import read_text
from pinwheel_catalog.lists.files.workbook import is_workbook, read_workbook
from pinwheel_catalog.lists.headings.roles import LENGTH_ROLES, WEIGHT_ROLES
from pinwheel_catalog.lists.rows.items import Item, has_heights, read_items
from pinwheel_catalog.lists.rows.list_units import ListUnits
from pinwheel_catalog.lists.rows.totals import total_rows
from pinwheel_catalog.lists.rows.unseen import warnings_on_unseen
from pinwheel_catalog.lists.rows.values import Carton
from pinwheel_catalog.lists.table.header import Column, Table, find_table, header_score
from pinwheel_catalog.mentions import Remark

_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ",", ".": ".", ",": ","}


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
        units = parse_unit(unit or None), parse_unit(weight_unit or None, KG_PER)
        mark = _MARKS[parse_choice(decimal, "decimal mark", tuple(_MARKS))] if decimal else None
        return cls(parse_mapping(mapping), *units, mark, encoding, sheet_name)


class SkuList(NamedTuple):
    """`titles` holds, by position, the columns that have a heading or a value.

    `weight_warning` concerns every row that has a weight.
    """

    titles: dict[int, str]
    columns: Mapping[str, Column]
    unit: str
    weight_unit: str
    has_heights: bool
    items: list[Item]
    total_rows: list[int]
    notes: list[Remark]
    warnings: list[Remark]
    weight_warning: str | None

    @property
    def load_unit(self) -> str:
        return load_unit(self.weight_unit)


def read_sku_list(source: Path | BinaryIO, reading: Reading) -> SkuList:
    grid = read_grid(source, reading)
    return list_from(grid, find_table(grid.rows, reading.mapping), reading)


def read_grid(source: Path | BinaryIO, reading: Reading) -> Grid:
    data, score = contents_of(source), partial(header_score, mapping=reading.mapping)
    if is_workbook(data):
        return read_workbook(data, reading.sheet_name, score)
    if reading.sheet_name is not None:
        raise InputError("[[sheet_name]] is for workbooks, and this list is text")
    return read_text(data, reading.encoding, score)


def list_from(grid: Grid, table: Table, reading: Reading) -> SkuList:
    check_row_count(len(table.body))
    choice, units = _columns_and_units(grid, table, reading)
    totals = total_rows(table.body, choice.columns)
    items = read_items(grid, table, totals, units, reading.mark)
    boxes = [item.carton.box for item in items if isinstance(item.carton, Carton)]
    per_piece = _weight_warning(choice)
    warnings = [*(doubt.text for doubt in choice.doubts), per_piece, *units.warnings(table, boxes)]
    warnings += warnings_on_unseen(grid, table, choice.columns.values())
    return SkuList(
        table.output_titles(),
        choice.columns,
        *units.as_written(boxes),
        has_heights(units),
        items,
        totals,
        list(map(Remark, [*grid.notes, *_notes(table, choice, units)])),
        [Remark(each) for each in warnings if each],
        per_piece,
    )


def _columns_and_units(
    grid: Grid, table: Table, reading: Reading
) -> tuple[ColumnChoice, ListUnits]:
    """An error also says if the encoding was a guess, which may have garbled the headings."""
    cells = Cells(table.body, reading.unit, reading.weight_unit)
    guess = f" (the text was read as {grid.code_page}; see [[encoding]])" * bool(grid.code_page)
    try:
        choice = choose_columns(table, reading.mapping, cells)
    except InputError as error:
        problem, *cure = error.remark.source.split("\n")
        raise InputError("\n".join([problem + guess, *cure])) from None
    units = ListUnits(choice.columns, cells)
    if questions := (*choice.questions, *units.questions()):
        raise UnclearColumnsError(questions, guess)
    return choice, units


def _notes(table: Table, choice: ColumnChoice, units: ListUnits) -> Iterator[str]:
    def used(role: str, column: Column) -> str:
        words = f"{role} = {quoted(column.title) if column.title else column.name}"
        has_one_unit = column.heading.unit or units.has_bare_numbers(role)
        is_measure = role in (*LENGTH_ROLES, *WEIGHT_ROLES)
        return f"{words} in {units.of(role)}" if is_measure and has_one_unit else words

    start = f"Header in row {table.header_row}" if table.header_row else "No header"
    yield f"{start}: {', '.join(used(*each) for each in choice.columns.items())}."
    yield from choice.notes
    if not has_heights(units):
        yield "The list has no heights, so single layers are planned."


def _weight_warning(choice: ColumnChoice) -> str | None:
    if not choice.is_weight_per_piece:
        return None
    weight, pieces = (quoted(choice.columns[role].title) for role in ("weight", "units_per_box"))
    return f"A carton's weight is {weight} times {pieces}; its packaging is not counted."
