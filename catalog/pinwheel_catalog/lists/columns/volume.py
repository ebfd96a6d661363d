"""A column of volumes tells the unit of sides that name none."""

from collections.abc import Mapping
from math import prod
from statistics import median

from pinwheel_catalog.inputs.plausibility import LARGEST_GOODS_MM, USUAL_CARTON_MM
from pinwheel_catalog.inputs.units import MM_PER
from pinwheel_catalog.lists.columns.cells import Cells, figures_in
from pinwheel_catalog.lists.columns.choice import ColumnChoice
from pinwheel_catalog.lists.columns.unit_columns import has_bare_numbers
from pinwheel_catalog.lists.headings.heading import SIDES
from pinwheel_catalog.lists.table.header import Column
from pinwheel_catalog.words import phrase, plain

_EDGE_MM = {"m": 1000, "ft": 304.8, "dm": 100, "in": 25.4, "cm": 10}  # Of a unit of volume.
_ROUNDING = 1.15


def unit_by_volume(
    chosen: Mapping[str, Column], read: list[Column], cells: Cells
) -> tuple[str | None, ColumnChoice]:
    """Return the one unit in which bare sides make a box of the listed volume, and a note on it."""
    sized = {role: chosen[role] for role in (*SIDES, "size") if role in chosen}
    if cells.unit or not all(has_bare_numbers(role, chosen, cells) for role in sized):
        return None, ColumnChoice()
    longest = max(map(cells.typical, sized.values()))
    for column in read:
        title = plain(column.title)
        edges = [mm for unit, mm in _EDGE_MM.items() if phrase(unit, "volumes").search(title)]
        if not (edges or phrase("any", "volumes").search(title)):
            continue
        ratios = [
            volume[0].value / prod(sides)
            for row in cells.rows[:100]
            for sides in [
                [it.value for each in sized.values() for it in figures_in(row.cell(each.at), "mm")]
            ]
            if len(sides) == 3 and all(sides) and (volume := figures_in(row.cell(column.at), "mm"))
        ]
        units = {
            unit
            for unit, mm in MM_PER.items()
            for edge in edges or _EDGE_MM.values()
            if ratios
            and 1 / _ROUNDING < median(ratios) * (edge / mm) ** 3 < _ROUNDING
            and USUAL_CARTON_MM[0] <= longest * mm <= LARGEST_GOODS_MM
        }
        if len(units) == 1 and (unit := units.pop()) != "mm":
            return unit, ColumnChoice(notes=(f"{column.name} shows that the sizes are in {unit}.",))
    return None, ColumnChoice()
