"""How each column was read, with its first values, for the user to check."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from pinwheel_catalog.inputs.grid import Rows
from pinwheel_catalog.lists.columns.choice import ColumnUse
from pinwheel_catalog.lists.rows.list_units import ListUnits


class ShownColumn(NamedTuple):
    """A column's record, the unit of its numbers, and its first values as they were typed."""

    use: ColumnUse
    unit: str | None
    is_unit_assumed: bool
    values: list[str]


def shown_columns(uses: list[ColumnUse], units: ListUnits, rows: Rows) -> Iterator[ShownColumn]:
    for use in uses:
        values = list(islice(filter(None, (row.cell(use.column.at) for row in rows[:100])), 3))
        if use.role and units.has_own_unit(use.role):
            yield ShownColumn(use, units.of(use.role), units.is_assumed(use.role), values)
        elif use.role or use.column.title or values:
            yield ShownColumn(use, None, False, values)
