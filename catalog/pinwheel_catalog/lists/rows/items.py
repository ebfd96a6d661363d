"""A table's rows as cartons, or with the reason why they are none."""

from collections.abc import Container, Iterator, Mapping
from typing import NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.grid import Grid, Row
from pinwheel_catalog.inputs.marks import decimal_mark
from pinwheel_catalog.inputs.numbers import DecimalMark
from pinwheel_catalog.lists.columns.cells import count_sides
from pinwheel_catalog.lists.columns.levels import by_article
from pinwheel_catalog.lists.headings.roles import LENGTH_ROLES, WEIGHT_ROLES
from pinwheel_catalog.lists.rows.carton import Carton
from pinwheel_catalog.lists.rows.list_units import ListUnits
from pinwheel_catalog.lists.rows.values import RowReader
from pinwheel_catalog.lists.table.header import Column, Table, is_header


class Item(NamedTuple):
    """One row of the list. If it cannot be read, `carton` is the reason."""

    row: Row
    sku: str | None
    carton: Carton | str
    name: str = ""

    @property
    def title(self) -> str:
        """Return the SKU and the product's name, for a load sheet."""
        return " ".join(filter(None, [self.sku or f"Row {self.row.number}", self.name]))[
            : limits.TYPED_CHARACTERS
        ]


def has_heights(units: ListUnits) -> bool:
    columns, cells = units.columns, units.cells
    return "height" in columns or (
        "size" in columns and 3 in map(count_sides, cells.filled(columns["size"]))
    )


def read_items(
    grid: Grid, table: Table, skipped: Container[int], units: ListUnits, mark: DecimalMark | None
) -> list[Item]:
    columns = units.columns
    body = [row for row in table.body if row.number not in skipped]
    measures = [columns[role].at for role in (*LENGTH_ROLES, *WEIGHT_ROLES) if role in columns]
    mark = mark or decimal_mark(row.cell(at) for row in body for at in measures)
    reader = RowReader(columns, units, mark, grid.delimiter == ",", has_heights(units))
    skus = _skus(table, columns)
    width = len(table.columns) if grid.delimiter else None
    name_at = columns["name"].at if "name" in columns else None
    items = [
        Item(row, skus.get(row.number), _carton(reader, row, width), row.cell(name_at))
        for row in body
    ]
    return list(_up_to_another_header(items, columns))


def _skus(table: Table, columns: Mapping[str, Column]) -> dict[int, str | None]:
    """Return each row's SKU. A list of levels may name it in an article's first row alone."""
    if "sku" not in columns:
        return {}
    sku = columns["sku"]
    articles = by_article(table.body, sku) if "level" in columns else ([row] for row in table.body)
    return {row.number: rows[0].cell(sku.at) or None for rows in articles for row in rows}


def _carton(reader: RowReader, row: Row, width: int | None) -> Carton | str:
    if width is not None and any(row.cells[width:]):
        return (
            f"the row has {len(row.cells)} cells and the header {width}, so values may have "
            "shifted; put quotes around any cell that holds the delimiter"
        )
    try:
        return reader.read(row)
    except InputError as error:
        return error.remark


def _up_to_another_header(items: list[Item], columns: Mapping[str, Column]) -> Iterator[Item]:
    """Fail the rows under a second, different header, since their columns or units may differ."""
    reason = None
    for item in items:
        row = item.row
        if isinstance(item.carton, str) and is_header(row):
            is_same = all(each.is_titled(row.cell(each.at)) for each in columns.values())
            problem = f"row {row.number} has another header; put its table in a file of its own"
            reason = None if is_same else problem
        yield item._replace(carton=reason) if reason else item
