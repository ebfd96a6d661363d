"""The units of a list's bare numbers, and the signs that they are wrong."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import islice
from statistics import median
from typing import NamedTuple

from pinwheel_catalog.errors import quoted
from pinwheel_catalog.inputs.plausibility import (
    TOO_DENSE,
    UNIT_WORDS,
    USUAL_CARTON_MM,
    density_verdict,
)
from pinwheel_catalog.inputs.units import KG_PER, MM_PER, Size, format_size, format_weight
from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.columns.choice import Doubt, Hint, Question, naming
from pinwheel_catalog.lists.columns.unit_columns import (
    has_bare_numbers,
    names_units,
    unit_in,
)
from pinwheel_catalog.lists.headings.heading import MEASURES
from pinwheel_catalog.lists.headings.reader import read_heading
from pinwheel_catalog.lists.headings.roles import LENGTH_ROLES, WEIGHT_ROLES
from pinwheel_catalog.lists.rows.carton import Carton
from pinwheel_catalog.lists.table.header import Column, Table

_HEAVIEST_USUAL_KG = 100


class ListUnits(NamedTuple):
    columns: Mapping[str, Column]
    cells: Cells
    is_weight_per_piece: bool

    def of(self, role: str) -> str:
        """Return the unit of a bare number: the heading's, else the option's, else mm or kg."""
        own = self.columns[role].heading.unit if role in self.columns else None
        return own or self._given(role) or ("kg" if role in WEIGHT_ROLES else "mm")

    def _given(self, role: str) -> str | None:
        return self.cells.weight_unit if role in WEIGHT_ROLES else self.cells.unit

    def has_bare_numbers(self, role: str) -> bool:
        return has_bare_numbers(role, self.columns, self.cells)

    def _is_assumed(self, role: str) -> bool:
        return not self._given(role) and self.has_bare_numbers(role)

    def questions(self) -> Iterator[Question]:
        """Ask for the unit of bare numbers that stand beside columns in another unit."""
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
                likeliest = Hint(options={option: usual if is_too_large else other})
                yield Question(problem, [likeliest], [column])

    def doubts(self, table: Table, cartons: list[Carton]) -> Iterator[Doubt]:
        if self._is_assumed("weight") and any(each.box.unit in ("in", "ft") for each in cartons):
            title = quoted(self.columns["weight"].title)
            text = f"The sizes are in inches, but {title} has no unit and was read as kg."
            yield Doubt(text, None, Hint(options={"weight_unit": "lb"}), "For pounds")
        for role in filter(self._is_assumed, ("size", "length", "weight")):
            yield from islice(self._signs_of_another_unit(table, role), 1)

    def odd_sizes(self, cartons: list[Carton]) -> Iterator[Doubt]:
        """Doubt sizes that are tiny, huge, or too small for their weight, and suggest units."""
        least, most = USUAL_CARTON_MM
        typical = median([float(each.box.length) for each in cartons] or [least])
        dense = [
            it
            for it in cartons
            if _is_denser_than_steel(it) and (it.weight or 0) < _HEAVIEST_USUAL_KG
        ]
        is_bare = self._is_assumed("size") or self._is_assumed("length")
        if least <= typical <= most and not (is_bare and 2 * len(dense) > len(cartons)):
            return
        likely, units = ("mm", ["mm"]) if typical > most else ("m", ["m"])
        if 2 <= typical <= most:
            likely, units = (
                "cm or inches",
                ["cm", "in"][:: -1 if self.of("weight") in ("lb", "oz") else 1],
            )
        text = (
            f"A typical box here is {format_size(typical)} long. The sizes look like {likely}; "
            "check the headings and [[unit]]."
        )
        for unit in units:
            condition = f"If they are in {UNIT_WORDS.get(unit, unit)}"
            yield Doubt(text, None, Hint(options={"unit": unit}), condition, "unit")

    def heavy_weights(self, cartons: list[Carton]) -> Iterator[Doubt]:
        """Doubt the unit of the weights, if most are heavier than cartons are."""
        typical = median([float(each.weight) for each in cartons if each.weight] or [0])
        if "weight" not in self.columns or typical < _HEAVIEST_USUAL_KG:
            return
        if not self.has_bare_numbers("weight") and not any(map(_is_denser_than_steel, cartons)):
            return
        text = (
            f"A typical box here weighs {format_weight(typical)}; check the unit of "
            f"{self.columns['weight'].name}."
        )
        yield Doubt(text, None, Hint(options={"weight_unit": "g"}), "If it is grams")

    def _signs_of_another_unit(self, table: Table, role: str) -> Iterator[Doubt]:
        """Doubt the unit of a column of bare numbers, if the rest of the list names another."""
        taken, is_weight = self.of(role), role == "weight"
        others = (KG_PER if is_weight else MM_PER).keys() - {taken}
        option, unit_role = ("weight_unit", "weight_unit") if is_weight else ("unit", "length_unit")
        for number, unit in _units_above_the_header(table):
            if unit and unit in others:
                text = f"Row {number} speaks of {unit}, but the headings name no unit."
                yield Doubt(text, None, Hint(options={option: unit}), "If it applies to them")
        read_as = f"{quoted(self.columns[role].title)} has no unit and was read as {taken}"
        for column in table.columns:
            heading, units = column.heading, self._units_held(column)
            if heading.unit in others and heading.role in MEASURES and not heading.unknown:
                text = f"{read_as}, though {column.name} is in {heading.unit}."
                yield Doubt(text, None, Hint(options={option: str(heading.unit)}), "If both are")
            if units & others and units <= {taken, *others}:
                text = f"{read_as}, though {column.name} holds units."
                yield Doubt(text, None, naming(**{unit_role: column}), "If they are its own")

    def _units_held(self, column: Column) -> set[str | None]:
        cells = {cell for row in self.cells.rows[:100] if (cell := row.cell(column.at))}
        # A lone M or G is as likely a size or a grade.
        is_clear = any(len(cell) > 1 for cell in cells) or names_units(column.title)
        return set(map(unit_in, cells)) if is_clear else set()

    def as_written(self, boxes: list[Size]) -> tuple[str, str]:
        """Return the list's own units of length and weight, for tables and messages."""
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


def _is_denser_than_steel(carton: Carton) -> bool:
    return bool(carton.weight and density_verdict(carton.box, carton.weight) == TOO_DENSE)


def _units_above_the_header(table: Table) -> Iterator[tuple[int, str | None]]:
    for row in table.preamble:
        for cell in dict.fromkeys(row.cells):
            yield from (
                (row.number, read_heading(part).unit) for part in re.split("[,;/]", cell[:500])
            )
