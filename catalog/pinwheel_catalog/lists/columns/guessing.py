"""Where no heading names the sizes: the likeliest columns, to offer as a question."""

from collections.abc import Mapping

from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.units import MM_PER
from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.columns.choice import ColumnChoice, asking
from pinwheel_catalog.lists.headings.heading import SIDES
from pinwheel_catalog.lists.table.header import Column, Table

_COLUMNS_LOOKED_AT = 200


def guessed_sizes(
    table: Table, chosen: Mapping[str, Column], free: list[Column], cells: Cells
) -> ColumnChoice:
    """The largest sizes that are no pallet's, or else the first columns of numbers."""
    spare = _spare_columns(table, chosen, free)
    numeric = [each for each in spare if cells.holds_numbers(each)]
    sides = {
        str(each.heading.role): each for each in reversed(numeric) if each.heading.role in SIDES
    }
    missing = [side for side in SIDES if side not in chosen and side not in sides]
    problem = _nothing_found(table, missing)
    if sizes := [each for each in spare if cells.starts_with_sizes(each)]:
        return asking(problem, size=max(sizes, key=cells.typical))
    sides |= _in_turn(missing, [each for each in numeric if not each.heading.role])
    if {"length", "width"} <= {*sides, *chosen} and not any(
        each.heading.resembles in SIDES for each in free
    ):
        return asking(problem, **{side: sides[side] for side in SIDES if side in sides})
    raise InputError(
        f"{problem}\nGive the sides the headings length, width and height, in "
        f"{', '.join(MM_PER)}; or name their columns with [[map]]"
    )


def _spare_columns(table: Table, chosen: Mapping[str, Column], free: list[Column]) -> list[Column]:
    taken = {each.at for each in chosen.values()}
    taken |= {each.at for each in free if each.heading.role not in (None, *SIDES, "depth")}
    first = table.columns[:_COLUMNS_LOOKED_AT]
    return [
        each for each in first if each.at not in taken and "pallet" not in each.heading.meanings
    ]


def _in_turn(sides: list[str], columns: list[Column]) -> dict[str, Column]:
    starts_with_article_numbers = len(columns) > len(sides) and columns[0].at == 0
    return dict(zip(sides, columns[starts_with_article_numbers:], strict=False))


def _nothing_found(table: Table, missing: list[str]) -> str:
    if table.header_row is None:
        return "the list has no header, such as sku,length,width,height"
    lacking = " or ".join(side for side in missing if side != "height") or "length and width"
    titles = ", ".join(quoted(each.title, 30) for each in table.columns[:12] if each.title)
    return f"found no {lacking} column in row {table.header_row} ({titles})"
