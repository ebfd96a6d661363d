"""Warns where a workbook's stored values differ from what its user sees on the screen."""

from collections.abc import Collection, Iterator

from pinwheel_catalog.inputs.grid import Grid, UnsavedFormula
from pinwheel_catalog.lists.table.header import Column, Table

SAVE_IT = "open the workbook in a spreadsheet program, and save it"


def warnings_on_unseen(grid: Grid, table: Table, used: Collection[Column]) -> Iterator[str]:
    if hidden := [each.name for each in used if each.at in grid.hidden_columns]:
        yield (
            f"Hidden in the workbook, but used: {', '.join(hidden)}. If the values are out of "
            "date, name other columns with [[map]]."
        )
    for column in used if grid.delimiter is None else ():
        unsaved = (row for row in table.body if isinstance(row.cell(column.at), UnsavedFormula))
        if first := next(unsaved, None):
            yield (
                f"{column.name} has formulas with no saved value, first in row {first.number}; "
                f"{SAVE_IT}."
            )
