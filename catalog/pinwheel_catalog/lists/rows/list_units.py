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

    def has_own_unit(self, role: str) -> bool:
        """Return whether a role is a length or a weight whose column has a single unit."""
        is_measure = role in (*LENGTH_ROLES, *WEIGHT_ROLES)
        return is_measure and bool(self.columns[role].heading.unit or self.has_bare_numbers(role))

    def is_assumed(self, role: str) -> bool:
        return not self._given(role) and self.has_bare_numbers(role)

    def questions(self) -> Iterator[Question]:
        """Ask for the unit of bare numbers that stand beside columns in another unit."""
        for roles, usual, option in (
            (LENGTH_ROLES, "mm", "unit"),
            (WEIGHT_ROLES, "kg", "weight_unit"),
        ):
            other = min({self.of(role) for role in roles} - {usual}, default=None)
            if other and (role := next(filter(self.is_assumed, roles), None)):
                column = self.columns[role]
                is_length = role in MEASURES and role not in WEIGHT_ROLES
                is_too_large = is_length and self.cells.typical(column, other) > USUAL_CARTON_MM[1]
                problem = f"{quoted(column.title)} has no unit, while other columns are in {other}"
                likeliest = Hint(options={option: usual if is_too_large else other})
                yield Question(problem, [likeliest], [column])

    def doubts(self, table: Table, cartons: list[Carton]) -> Iterator[Doubt]:
        if self.is_assumed("weight") and any(each.box.unit in ("in", "ft") for each in cartons):
            title = quoted(self.columns["weight"].title)
            text = f"The sizes are in inches, but {title} has no unit and was read as kg."
            yield Doubt(text, None, {"For pounds": Hint(options={"weight_unit": "lb"})})
        for role in filter(self.is_assumed, ("size", "length", "weight")):
            yield from islice(self._signs_of_another_unit(table, role), 1)

    def slips(self, cartons: list[Carton]) -> Iterator[Doubt]:
        """Warn that the sizes or the weights may be in another unit, if the typical box is odd.

        If sizes and weights do not fit each other, the one whose unit is not stated is suspected
        first.
        """
        least, most = USUAL_CARTON_MM
        length = median([float(each.box.length) for each in cartons] or [least])
        weight = median([float(each.weight) for each in cartons if each.weight] or [0])
        is_heavy = "weight" in self.columns and weight >= _HEAVIEST_USUAL_KG
        is_bare = self.is_assumed("size") or self.is_assumed("length")
        is_dense = 2 * sum(map(_is_denser_than_steel, cartons)) > len(cartons)
        may_be_grams = is_heavy and self.has_bare_numbers("weight")
        if not least <= length <= most or (is_bare and is_dense and not may_be_grams):
            units = ["in", "cm"] if self.of("weight") in ("lb", "oz") else ["cm", "in"]
            yield Doubt(
                f"A typical box here is {format_size(length)} long, so the sizes may be in "
                "another unit; check the headings and [[unit]].",
                hints={
                    f"If they are in {UNIT_WORDS.get(unit, unit)}": Hint(options={"unit": unit})
                    for unit in (["mm"] if length > most else [*units, "m"])
                },
            )
        elif may_be_grams or (is_heavy and is_dense):
            yield Doubt(
                f"A typical box here weighs {format_weight(weight)}; check the unit of "
                f"{self.columns['weight'].name}.",
                hints={"If it is grams": Hint(options={"weight_unit": "g"})},
            )

    def _signs_of_another_unit(self, table: Table, role: str) -> Iterator[Doubt]:
        """Doubt the unit of a column of bare numbers, if the rest of the list names another."""
        taken, is_weight = self.of(role), role == "weight"
        others = (KG_PER if is_weight else MM_PER).keys() - {taken}
        option, unit_role = ("weight_unit", "weight_unit") if is_weight else ("unit", "length_unit")
        for number, unit in _units_above_the_header(table):
            if unit and unit in others:
                text = f"Row {number} speaks of {unit}, but the headings name no unit."
                yield Doubt(text, None, {"If it applies to them": Hint(options={option: unit})})
        read_as = f"{quoted(self.columns[role].title)} has no unit and was read as {taken}"
        for column in table.columns:
            heading, units = column.heading, self._units_held(column)
            if heading.unit in others and heading.role in MEASURES and not heading.unknown:
                text = f"{read_as}, though {column.name} is in {heading.unit}."
                yield Doubt(text, None, {"If both are": Hint(options={option: str(heading.unit)})})
            if units & others and units <= {taken, *others}:
                text = f"{read_as}, though {column.name} holds units."
                yield Doubt(text, None, {"If they are its own": naming(**{unit_role: column})})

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
