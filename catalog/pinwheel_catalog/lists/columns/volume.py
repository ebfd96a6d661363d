"""A column of volumes tells the unit of sides that name none."""

from collections.abc import Collection, Iterable, Mapping
from math import prod

from pinwheel_catalog.inputs.plausibility import LARGEST_GOODS_MM, USUAL_CARTON_MM
from pinwheel_catalog.inputs.units import MM_PER
from pinwheel_catalog.lists.columns.cells import Cells, figures_in
from pinwheel_catalog.lists.columns.choice import ColumnChoice
from pinwheel_catalog.lists.columns.unit_columns import has_bare_numbers
from pinwheel_catalog.lists.headings.heading import SIDES
from pinwheel_catalog.lists.table.header import Column
from pinwheel_catalog.words import phrase, plain

_EDGE_MM = {"m": 1000, "ft": 304.8, "dm": 100, "in": 25.4, "cm": 10}  # Of a unit of volume.
_USUAL_EDGES = _EDGE_MM["m"], _EDGE_MM["ft"]
_ROUNDING = 1.15


def unit_by_volume(
    chosen: Mapping[str, Column], read: list[Column], cells: Cells
) -> tuple[str | None, ColumnChoice]:
    """Return the one unit in which bare sides make a box of the listed volume, and a note on it."""
    sized = {role: chosen[role] for role in (*SIDES, "size") if role in chosen}
    if cells.unit or not all(has_bare_numbers(role, chosen, cells) for role in sized):
        return None, ColumnChoice()
    for column in read:
        title = plain(column.title)
        edges = [mm for unit, mm in _EDGE_MM.items() if phrase(unit, "volumes").search(title)]
        is_volume = edges or phrase("any", "volumes").search(title)
        unit = is_volume and unit_of_sides(
            sized.values(), column, cells, edges or _EDGE_MM.values()
        )
        if unit and unit != "mm":
            return unit, ColumnChoice(notes=(f"{column.name} shows that the sizes are in {unit}.",))
    return None, ColumnChoice()


def unit_of_sides(
    sized: Collection[Column], volumes: Column, cells: Cells, edges: Iterable[float] = _USUAL_EDGES
) -> str | None:
    """Return the only unit in which the sides give these volumes, in cubes with these edges."""
    longest = max(map(cells.typical, sized))
    ratios = [
        volume[0].value / prod(sides)
        for row in cells.rows[:100]
        for sides in [[it.value for each in sized for it in figures_in(row.cell(each.at), "mm")]]
        if len(sides) == 3 and all(sides) and (volume := figures_in(row.cell(volumes.at), "mm"))
    ]
    units = {
        unit
        for edge in edges
        for unit, mm in MM_PER.items()
        if 2 * sum(1 / _ROUNDING < it * (edge / mm) ** 3 < _ROUNDING for it in ratios) > len(ratios)
        and USUAL_CARTON_MM[0] <= longest * mm <= LARGEST_GOODS_MM
    }
    return units.pop() if len(units) == 1 else None
