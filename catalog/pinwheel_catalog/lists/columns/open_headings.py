"""Some headings leave the role open, and the cells decide: Carton (cm), Masse, Max stack."""

import re

from pinwheel_catalog.inputs.units import MM_PER
from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.headings.heading import Heading, Level
from pinwheel_catalog.lists.headings.reader import read_heading, respelled
from pinwheel_catalog.lists.headings.vocabulary import words_of
from pinwheel_catalog.lists.table.header import Column
from pinwheel_catalog.words import marked

_ONE_NUMBER = re.compile("-?[0-9][0-9., ]*")


def as_its_cells_say(column: Column, cells: Cells) -> Column:
    for reading in (_size_of_packaging, _size_or_weight, _misspelt, _about_stacking, _of_cases):
        if heading := reading(column, cells):
            return column._replace(heading=heading)
    return column


def _size_of_packaging(column: Column, cells: Cells) -> Heading | None:
    heading = column.heading
    is_of_a_case = heading.level >= Level.PACK and not (heading.unit or heading.unknown)
    if (
        heading.role == "size"
        and is_of_a_case
        and all(map(str.isdecimal, cells.filled(column) or "-"))
    ):
        return heading._replace(role="units_per_box")  # A "Case size" of 6 counts the pieces.
    is_open = heading.role is None or (heading.role == "sku" and heading.unit is not None)
    if is_open and heading.level != Level.UNNAMED and cells.holds_numbers(column):
        return read_heading(f"{column.title} size") if cells.starts_with_sizes(column) else None
    return None


def _size_or_weight(column: Column, cells: Cells) -> Heading | None:
    heading, words = column.heading, words_of(column.title)
    either = marked("size_or_weight").intersection(words)
    if not either or (heading.role or heading.resembles) not in ("size", "weight"):
        return None
    meant = "size" if heading.unit in MM_PER or cells.starts_with_sizes(column) else "weight"
    reread = read_heading(" ".join(meant if word in either else word for word in words))
    return None if reread.role == heading.role else reread


def _misspelt(column: Column, cells: Cells) -> Heading | None:
    heading = column.heading
    if heading.role or heading.resembles or not heading.unknown:
        return None
    return heading._replace(resembles=respelled(column.title).role)


def _about_stacking(column: Column, cells: Cells) -> Heading | None:
    """Decide from the cells whether a "stack" column gives a height, layers, or yes and no."""
    heading = column.heading
    if heading.role == "max_height" and not heading.unit and "stack" in heading.meanings:
        is_count = cells.holds_small_counts(column)
        return Heading("max_layers", meanings=heading.meanings) if is_count else None
    if heading.role == "max_layers" and "layers" not in heading.meanings:
        return None if cells.holds_small_counts(column) else Heading(None, resembles="max_layers")
    if heading.role == "stackable" and not cells.holds_answers(column):
        return Heading(None, resembles="max_layers")
    return None


def _of_cases(column: Column, cells: Cells) -> Heading | None:
    """Drop a "Cartons" column that numbers the cartons, as in 1-20, instead of counting them."""
    if column.heading.role != "quantity" or "order" in column.heading.meanings:
        return None
    filled = cells.filled(column, 100)
    numbers = sum(bool(_ONE_NUMBER.fullmatch(cell)) for cell in filled)
    return None if 2 * numbers > len(filled) else Heading(None)
