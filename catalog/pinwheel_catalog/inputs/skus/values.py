"""Turns one row's cells into checked values."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.numbers import AmbiguousNumberError, DecimalMark
from pinwheel_catalog.inputs.pallets import Pallet, parse_pallet
from pinwheel_catalog.inputs.skus.columns import Column
from pinwheel_catalog.inputs.skus.grid import NumberCell, Row
from pinwheel_catalog.inputs.units import (
    KG_PER,
    MM_PER,
    UNIT_NAMED,
    Size,
    parse_length,
    parse_sides,
    parse_weight,
    split_unit,
)

_cached_length = lru_cache(maxsize=20_000)(parse_length)
_cached_weight = lru_cache(maxsize=20_000)(parse_weight)


class Carton(NamedTuple):
    """None stands for a value that the row leaves to the options."""

    box: Size
    weight: Fraction | None
    pallet: Pallet | None
    max_height: Fraction | None
    max_weight: Fraction | None


class RowReader(NamedTuple):
    """`units` holds, by role, the unit of a bare number."""

    columns: dict[str, Column]
    units: dict[str, str]
    mark: DecimalMark
    is_comma_separated: bool
    has_heights: bool

    def read(self, row: Row) -> Carton:
        try:
            return Carton(
                self._box(row),
                self._quantity(row, "weight", _cached_weight),
                self._pallet(row),
                self._quantity(row, "max_height", _cached_length),
                self._quantity(row, "max_weight", _cached_weight),
            )
        except AmbiguousNumberError as error:
            raise InputError(f"{error}, or name the decimal mark with --decimal") from None

    def _cell(self, row: Row, role: str) -> str:
        return row.cell(self.columns[role].at) if role in self.columns else ""

    def _unit(self, row: Row, role: str) -> str:
        kind, known = ("weight", KG_PER) if "weight" in role else ("length", MM_PER)
        named = self._cell(row, f"{kind}_unit")
        if not named or self.columns[role].heading.unit:
            return self.units[role]
        if (unit := UNIT_NAMED.get(named.lower(), "")) not in known:
            raise InputError(f"unknown unit {quoted(named)}; write {', '.join(known)}")
        return unit

    def _quantity(self, row: Row, role: str, parse: Callable[..., Fraction]) -> Fraction | None:
        if not (cell := self._cell(row, role)):
            return None
        what, unit = role.replace("max_", "maximum "), self._unit(row, role)
        return parse(cell, what, unit=unit, mark=self._mark(cell, unit))

    def _mark(self, cell: str, unit: str) -> DecimalMark:
        if isinstance(cell, NumberCell):
            return "."
        if self.mark != "unknown" or not self.is_comma_separated:
            return self.mark
        # Commas between cells hint at a decimal point. That is trusted where the unit agrees:
        # 1.250 kg is a decimal and "1,100" mm is thousands, but 1.100 mm could be either.
        is_small_unit = (split_unit(cell, "value")[1] or unit) in ("mm", "g")
        return "." if is_small_unit == ("," in cell) else "unknown"

    def _side(self, row: Row, role: str) -> Fraction:
        side = self._quantity(row, role, _cached_length)
        if side is None:
            raise InputError(f"the {role} is blank")
        return side

    def _box(self, row: Row) -> Size:
        height = None
        if "size" in self.columns:
            if not (cell := self._cell(row, "size")):
                raise InputError("the size is blank")
            unit = self._unit(row, "size")
            sides, unit = parse_sides(cell, "size", unit=unit, mark=self._mark(cell, unit))
            if len(sides) == 3:
                height = sides.pop(self.columns["size"].heading.height_at)
        else:
            sides = [self._side(row, "length"), self._side(row, "width")]
            unit = split_unit(self._cell(row, "length"), "length")[1] or self._unit(row, "length")
        if height is None and self.has_heights:
            height = self._side(row, "height")
        elif height and self._quantity(row, "height", _cached_length) not in (None, height):
            raise InputError("the size and the height column give two heights; keep one")
        return Size(max(sides), min(sides), height, unit)

    def _pallet(self, row: Row) -> Pallet | None:
        cell = self._cell(row, "pallet")
        if not cell:
            return None
        return parse_pallet(cell, self.mark, self.columns["pallet"].heading.unit or "mm")
