"""A few bare numbers in a column whose other cells name their unit."""

from collections.abc import Mapping
from statistics import median

from pinwheel_catalog.inputs.units import KG_PER, MM_PER, split_unit
from pinwheel_catalog.lists.columns.cells import Cells, figures_in
from pinwheel_catalog.lists.columns.choice import ColumnChoice, ColumnUse, doubting
from pinwheel_catalog.lists.columns.unit_columns import has_bare_numbers
from pinwheel_catalog.lists.headings.heading import SIDES
from pinwheel_catalog.lists.table.header import Column

_ALIKE = 3  # Numbers in one unit differ by less than this factor; mm and cm differ by ten.
_ROWS_SAMPLED = 1000


def with_units_of_their_cells(
    uses: list[ColumnUse], chosen: Mapping[str, Column], cells: Cells
) -> tuple[list[ColumnUse], ColumnChoice]:
    """Give bare numbers the unit of their column's other cells if they look alike, and warn."""
    found, doubts = [], ColumnChoice()
    for use in uses:
        given = cells.weight_unit if use.role == "weight" else cells.unit
        is_open = use.role in (*SIDES, "size", "weight") and not given
        if is_open and has_bare_numbers(str(use.role), chosen, cells):
            column, unit = use.column, _unit_of_the_others(use, cells)
            if unit:
                use = use._replace(
                    column=column._replace(heading=column.heading._replace(unit=unit))
                )
                text = f"In {column.name}, cells with no unit were read as {unit}, like the others."
                doubts += doubting(text)
        found.append(use)
    return found, doubts


def _unit_of_the_others(use: ColumnUse, cells: Cells) -> str | None:
    known, numbers = KG_PER if use.role == "weight" else MM_PER, dict[str | None, list[float]]()
    for cell in cells.filled(use.column, _ROWS_SAMPLED):
        number, unit = split_unit(cell[:200], "value")
        if figures := figures_in(str(number), "mm"):
            numbers.setdefault(unit, []).append(max(figures).value)
    bare, (unit, *others) = numbers.pop(None, None), [*numbers] or [None]
    if not bare or others or unit not in known or known[str(unit)] == 1:
        return None
    return (
        unit
        if median(bare) < _ALIKE * max(numbers[unit]) and _ALIKE * median(bare) > min(numbers[unit])
        else None
    )
