"""The units of a list's bare numbers, and the signs that they are wrong."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import islice
from statistics import median
from typing import NamedTuple

from pinwheel_catalog.errors import quoted
from pinwheel_catalog.inputs.plausibility import USUAL_CARTON_MM
from pinwheel_catalog.inputs.units import KG_PER, MM_PER, Size, format_size
from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.columns.choice import Question
from pinwheel_catalog.lists.columns.unit_columns import names_units, unit_column_of, unit_in
from pinwheel_catalog.lists.headings.heading import MEASURES
from pinwheel_catalog.lists.headings.reader import read_heading
from pinwheel_catalog.lists.headings.roles import LENGTH_ROLES, WEIGHT_ROLES
from pinwheel_catalog.lists.table.header import Column, Table

_BARE = re.compile("[lwbhd]?[0-9][-0-9.,/x×* lwbhd]*(?<!lb)", re.IGNORECASE)


class ListUnits(NamedTuple):
    columns: Mapping[str, Column]
    cells: Cells

    def of(self, role: str) -> str:
        """The unit of a bare number: its heading's, else the option's, else mm or kg."""
        own = self.columns[role].heading.unit if role in self.columns else None
        return own or self._given(role) or ("kg" if role in WEIGHT_ROLES else "mm")

    def _given(self, role: str) -> str | None:
        return self.cells.weight_unit if role in WEIGHT_ROLES else self.cells.unit

    def has_bare_numbers(self, role: str) -> bool:
        column = self.columns.get(role)
        if not column or column.heading.unit or unit_column_of(role, self.columns):
            return False
        return any(_BARE.fullmatch(row.cell(column.at)[:200]) for row in self.cells.rows)

    def _is_assumed(self, role: str) -> bool:
        return not self._given(role) and self.has_bare_numbers(role)

    def questions(self) -> Iterator[Question]:
        """Bare numbers beside columns in another unit could be in either."""
        for roles, usual, option in (
            (LENGTH_ROLES, "mm", "unit"),
            (WEIGHT_ROLES, "kg", "weight_unit"),
        ):
            other = min({self.of(role) for role in roles} - {usual}, default=None)
            if other and (role := next(filter(self._is_assumed, roles), None)):
                column = self.columns[role]
                is_length = role in MEASURES and role not in WEIGHT_ROLES
                is_too_large = is_length and self.cells.typical(column, other) > USUAL_CARTON_MM[1]
                problem = f"{quoted(column.title)} has no unit, while other columns are in {other}"
                yield Question(problem, options={option: usual if is_too_large else other})

    def warnings(self, table: Table, boxes: list[Size]) -> Iterator[str]:
        typical = median(float(box.length) for box in boxes) if boxes else USUAL_CARTON_MM[0]
        if not USUAL_CARTON_MM[0] <= typical <= USUAL_CARTON_MM[1]:
            likely = (
                "mm" if typical > USUAL_CARTON_MM[1] else "m" if typical < 2 else "cm or inches"
            )
            yield (
                f"A typical box here is {format_size(typical)} long. The sizes look like {likely}; "
                "if so, use [[unit]] or correct the headings."
            )
        if self._is_assumed("weight") and any(box.unit in ("in", "ft") for box in boxes):
            yield (
                f"The sizes are in inches, but {quoted(self.columns['weight'].title)} has no unit "
                "and was read as kg. For pounds, add [[weight_unit lb]]."
            )
        for role in filter(self._is_assumed, ("size", "length", "weight")):
            yield from islice(self._signs_of_another_unit(table, role), 1)

    def _signs_of_another_unit(self, table: Table, role: str) -> Iterator[str]:
        """For a column of bare numbers: what the rest of the list says of its unit."""
        taken, is_weight = self.of(role), role == "weight"
        others = (KG_PER if is_weight else MM_PER).keys() - {taken}
        option, unit_role = ("weight_unit", "weight_unit") if is_weight else ("unit", "length_unit")
        for number, unit in _units_above_the_header(table):
            if unit in others:
                yield (
                    f"Row {number} speaks of {unit}, but the headings name no unit; if it "
                    f"applies to them, add [[{option} {unit}]]."
                )
        read_as = f"{quoted(self.columns[role].title)} has no unit and was read as {taken}"
        for column in table.columns:
            heading, units = column.heading, self._units_held(column)
            if heading.unit in others and heading.role in MEASURES and not heading.unknown:
                yield (
                    f"{read_as}, though {column.name} is in {heading.unit}; if both are, add "
                    f"[[{option} {heading.unit}]]."
                )
            if units & others and units <= {taken, *others}:
                yield (
                    f"{read_as}, though {column.name} holds units; if they are its own, add "
                    f"[[map {unit_role}={column.number}]]."
                )

    def _units_held(self, column: Column) -> set[str | None]:
        cells = {cell for row in self.cells.rows[:100] if (cell := row.cell(column.at))}
        # A lone M or G is as likely a size or a grade.
        is_clear = any(len(cell) > 1 for cell in cells) or names_units(column.title)
        return set(map(unit_in, cells)) if is_clear else set()

    def as_written(self, boxes: list[Size]) -> tuple[str, str]:
        """The units of length and weight in which the list is written, for tables and messages."""
        lengths = Counter(box.unit for box in boxes).most_common(1)
        sources = [
            self.columns[each].at
            for each in ("weight_unit", "weight", "size")
            if each in self.columns
        ]
        cells = (row.cell(at)[-20:].lower() for row in self.cells.rows[:100] for at in sources)
        written = (unit_in(word) for cell in cells for word in re.findall("[a-z]+", cell))
        bare = self.of("weight") if "weight" in self.columns else "kg"
        return lengths[0][0] if lengths else "mm", next(
            (each for each in written if each in KG_PER), bare
        )


def _units_above_the_header(table: Table) -> Iterator[tuple[int, str | None]]:
    for row in table.preamble:
        for cell in dict.fromkeys(row.cells):
            yield from (
                (row.number, read_heading(part).unit) for part in re.split("[,;/]", cell[:500])
            )
