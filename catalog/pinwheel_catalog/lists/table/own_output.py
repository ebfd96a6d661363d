"""A list that this program wrote: the user's columns, with the results of an earlier run."""

from pinwheel_catalog.inputs.grid import Grid
from pinwheel_catalog.lists.row_fields import FIRST_FIELDS, RowPlan

_START = "row", "sku", *RowPlan._fields[:FIRST_FIELDS]
_KEPT = "sku", "profile"


def without_results(grid: Grid) -> Grid:
    """Blank the columns of results, so that none is read as a carton's own figure or as a limit."""
    header = grid.rows[0].cells if grid.rows else ()
    if header[: len(_START)] != _START:
        return grid
    later = (
        f"plan_{it}" if f"plan_{it}" in header else it for it in RowPlan._fields[FIRST_FIELDS:]
    )
    ours = {*_START, *later} - {*_KEPT}
    titles = tuple(each.removeprefix("input_") for each in header)
    rows = [
        row._replace(
            cells=tuple(
                "" if name in ours else it for name, it in zip(header, row.cells, strict=False)
            )
        )
        for row in (grid.rows[0]._replace(cells=titles), *grid.rows[1:])
    ]
    return grid._replace(
        rows=rows, notes=[*grid.notes, "The columns of earlier plans were left out."]
    )
