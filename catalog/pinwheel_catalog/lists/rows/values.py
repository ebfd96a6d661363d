"""Turns one row's cells into checked values."""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.grid import NumberCell, Row, UnsavedFormula
from pinwheel_catalog.inputs.numbers import (
    AmbiguousNumberError,
    DecimalMark,
    parse_number,
    parse_ti_hi,
)
from pinwheel_catalog.inputs.pallets import Pallet, parse_pallet
from pinwheel_catalog.inputs.plausibility import USUAL_PALLET_MM
from pinwheel_catalog.inputs.units import (
    KG_PER,
    MM_PER,
    Size,
    parse_length,
    parse_sides,
    parse_weight,
    split_unit,
)
from pinwheel_catalog.inputs.vehicles import parse_vehicle
from pinwheel_catalog.lists.columns.cells import (
    answer_in,
    is_blank,
    is_filled,
    is_negated,
    says_stackable,
    split_weight,
    yes_means_upright,
)
from pinwheel_catalog.lists.columns.unit_columns import unit_column_of, unit_in
from pinwheel_catalog.lists.headings.roles import OPTION_ROLES, WEIGHT_ROLES
from pinwheel_catalog.lists.rows.carton import Carton
from pinwheel_catalog.lists.rows.list_units import ListUnits
from pinwheel_catalog.lists.rows.unseen import SAVE_IT
from pinwheel_catalog.lists.table.header import Column
from pinwheel_catalog.loads.request import kinds
from pinwheel_catalog.loads.request.options import OPTIONS

_USUAL_FRACTION = re.compile(r"(?<![0-9.,])(1/[2348]|2/3|3/4|[357]/8)(?![0-9.,])")
_cached_length = lru_cache(maxsize=20_000)(parse_length)
_cached_weight = lru_cache(maxsize=20_000)(parse_weight)


class RowReader(NamedTuple):
    columns: Mapping[str, Column]
    units: ListUnits
    mark: DecimalMark
    is_comma_separated: bool
    has_heights: bool

    def read(self, row: Row) -> Carton:
        try:
            faults: dict[str, str] = {}
            given = (role for role in OPTION_ROLES if self._is_given(row, role))
            options = [(role, self._option(row, role)) for role in given]
            if self._cell(row, "quantity"):
                options.append(("quantity", self._optional(row, "quantity", faults)))
            return Carton(
                self._box(row),
                self._weight(row),
                self._is_upright(row),
                tuple(options),
                self._is_stackable(row),
                self._pieces(row),
                self._current(row, faults),
                self._optional(row, "current_boxes", faults),
                tuple(faults.items()),
                cell if is_filled(cell := self._cell(row, "profile")) else None,
            )
        except AmbiguousNumberError as error:
            raise InputError(
                f"{error}, or name the decimal mark with [[decimal point]] or [[decimal comma]]"
            ) from None

    def _cell(self, row: Row, role: str) -> str:
        cell = row.cell(self.columns[role].at) if role in self.columns else ""
        if isinstance(cell, UnsavedFormula):
            raise InputError(f"the formula {quoted(cell)} has no saved value; {SAVE_IT}")
        return cell

    def _is_given(self, row: Row, role: str) -> bool:
        """Return whether a cell replaces an option. An overhang of "none" does so with 0."""
        cell = self._cell(row, role) if role != "quantity" else ""
        return not is_blank(cell) or (role == "overhang" and cell.lower() == "none")

    def _unit(self, row: Row, role: str) -> str:
        known = KG_PER if role in WEIGHT_ROLES else MM_PER
        column = unit_column_of(role, self.columns)
        named = row.cell(column.at) if column else ""
        if not named or self.columns[role].heading.unit:
            return self.units.of(role)
        if (unit := unit_in(named) or "") not in known:
            raise InputError(f"unknown unit {quoted(named)}; write {', '.join(known)}")
        return unit

    def _quantity(self, row: Row, role: str, parse: Callable[..., Fraction]) -> Fraction | None:
        if not (cell := self._cell(row, role)):
            return None
        unit = self._unit(row, role)
        return parse(cell, role, unit=unit, mark=self._mark(cell, unit))

    def _mark(self, cell: str, unit: str) -> DecimalMark:
        if isinstance(cell, NumberCell):
            return "."
        if self.mark != "unknown" or not self.is_comma_separated:
            return self.mark
        # Commas between cells hint at a decimal point. That is trusted where the unit agrees:
        # 1.250 kg is a decimal and "1,100" mm is thousands, but 1.100 mm could be either.
        is_small_unit = (split_unit(cell, "value")[1] or unit) in ("mm", "g", "n")
        return "." if is_small_unit == ("," in cell) else "unknown"

    def _side(self, row: Row, role: str) -> Fraction:
        side = self._quantity(row, role, _cached_length)
        if side is None:
            raise InputError(f"the {role} is blank")
        return side

    def _box(self, row: Row) -> Size:
        if "size" in self.columns:
            if not (cell := self._cell(row, "size")):
                raise InputError("the size is blank")
            size, unit = split_weight(cell)[0], self._unit(row, "size")
            sides = parse_sides(size, "size", unit=unit, mark=self._mark(size, unit))
            box = sides.as_size(self.columns["size"].heading.height_at)
        else:
            base = self._side(row, "length"), self._side(row, "width")
            unit = split_unit(self._cell(row, "length"), "length")[1] or self._unit(row, "length")
            box = Size(max(base), min(base), None, unit)
        if box.height is None:
            return box._replace(height=self._side(row, "height")) if self.has_heights else box
        if self._quantity(row, "height", _cached_length) not in (None, box.height):
            raise InputError("the size and the height column give two heights; keep one")
        return box

    def _weight(self, row: Row) -> Fraction | None:
        weight = self._listed_weight(row)
        if weight and self.units.is_weight_per_piece:
            pieces = self._pieces(row)
            return weight * pieces if pieces else None
        if weight is None and (after_size := split_weight(self._cell(row, "size"))[1]):
            return parse_weight(after_size, "weight", mark=self._mark(after_size, "kg"))
        return weight

    def _pieces(self, row: Row) -> int | None:
        """Read the pieces in a case.

        An unreadable count fails the row only if the weight depends on it.
        """
        try:
            cell = self._cell(row, "units_per_box")
            return self._count(cell, "number of pieces in a case", kinds.count()) if cell else None
        except InputError:
            if self.units.is_weight_per_piece and self._cell(row, "weight"):
                raise
            return None

    def _optional(self, row: Row, role: str, faults: dict[str, str]) -> Any:
        """Read a cell that no plan depends on. If that fails, note why and return None."""
        try:
            if not is_filled(cell := self._cell(row, role)):
                return None
            if role == "ti_hi":
                return parse_ti_hi(cell)
            most = limits.LAYER_BOXES if role == "ti" else limits.STACK_BOXES
            kind = OPTIONS[role].kind if role in OPTIONS else kinds.count(most=most)
            return self._count(cell, self.columns[role].title or role, kind)
        except InputError as error:
            faults[role] = error.problem
            return None

    def _current(self, row: Row, faults: dict[str, str]) -> Any:
        both, ti, hi = (self._optional(row, role, faults) for role in ("ti_hi", "ti", "hi"))
        return both or ((ti, hi) if ti and hi else None)

    def _listed_weight(self, row: Row) -> Fraction | None:
        """Read the weight.

        Packing lists write the net and the gross as 11/12, which is no fraction.
        """
        cell = self._cell(row, "weight")
        if "/" not in cell:
            return self._quantity(row, "weight", _cached_weight)
        parts, heading = cell.split("/"), self.columns["weight"].heading
        unit = split_unit(cell, "weight")[1] or self._unit(row, "weight")
        if heading.is_net and heading.is_gross and len(parts) == 2:
            return max(
                parse_weight(part, "weight", unit=unit, mark=self._mark(part, unit))
                for part in parts
            )
        weight = self._quantity(row, "weight", _cached_weight)
        if not _USUAL_FRACTION.search(cell):
            raise InputError(
                f"the weight {quoted(cell)} may be a fraction or two weights; write the gross "
                "weight alone"
            )
        return weight

    def _count(self, cell: str, what: str, kind: kinds.Kind) -> int:
        if "/" in cell:
            raise InputError(f"cannot read the {what} {quoted(cell)}; write one whole number")
        return int(kind.parse(kinds.Entry(cell, what, mark=self._mark(cell, "g"))))

    def _answer(self, row: Row, role: str) -> bool | None:
        """Read a cell as yes or no. A blank one gives None."""
        answer = answer_in(cell := self._cell(row, role))
        if answer is None and not is_blank(cell):
            title = quoted(self.columns[role].title)
            raise InputError(f"cannot read {quoted(cell)} under {title}; write yes or no")
        return answer

    def _is_upright(self, row: Row) -> bool:
        """Read whether the box must stay upright. Under "May be turned", no means that it must."""
        answer = self._answer(row, "upright") if not is_blank(self._cell(row, "upright")) else None
        return answer is not None and answer != (
            yes_means_upright(self.columns["upright"].title) is False
        )

    def _is_stackable(self, row: Row) -> bool:
        """Read whether another pallet may go on top.

        Under "Non-stackable", yes means that it may not.
        """
        if not (cell := self._cell(row, "stackable")):
            return True
        if (in_words := says_stackable(cell)) is not None:
            return in_words
        return self._answer(row, "stackable") != is_negated(self.columns["stackable"].title)

    def _option(self, row: Row, role: str) -> Any:
        try:
            return self._parsed_option(row, role)
        except InputError as error:
            if role == "pallet" or isinstance(error, AmbiguousNumberError):
                raise
            raise InputError(f"{error}; or leave the column out with [[map {role}=]]") from None

    def _parsed_option(self, row: Row, role: str) -> Any:
        """Read an option's cell as if it were typed, but with the list's units and decimal mark."""
        cell, kind, what = self._cell(row, role), OPTIONS[role].kind, OPTIONS[role].label.lower()
        if kind is kinds.PALLET:
            return self._pallet(cell)
        if kind is kinds.VEHICLE:
            return parse_vehicle(cell, self.columns[role].heading.unit or "mm")
        if role == "overhang" and (cell.lower() == "none" or answer_in(cell) is False):
            cell = "0"
        if kind is kinds.FLAG:
            return self._answer(row, role)
        if kind.metavar == "N":
            return self._count(cell, what, kind)
        if kind is kinds.SHARE and (parse_number(cell, what) or 0) > 1:
            cell += "%"
        unit = self._option_unit(row, role, kind.measure)
        return kind.parse(kinds.Entry(cell, what, unit, self._mark(cell, unit)))

    def _option_unit(self, row: Row, role: str, measure: str | None) -> str:
        if measure in ("length", "weight"):
            return self._unit(row, role)
        own, bare = self.columns[role].heading.unit, kinds.bare_units(None, self.units.of("weight"))
        return own if own and (measure, own) != ("edge crush", "lb") else bare[measure]

    def _pallet(self, cell: str) -> Pallet:
        """Read a pallet.

        Lists in cm mostly give pallets in mm, so only a tiny one takes the list's unit.
        """
        pallet = parse_pallet(cell, self.mark, self.columns["pallet"].heading.unit or "mm")
        is_tiny = pallet.length < USUAL_PALLET_MM[0]
        return parse_pallet(cell, self.mark, self.units.of("pallet")) if is_tiny else pallet
