"""Standard pallets, and pallets given by size."""

import re
from fractions import Fraction
from typing import NamedTuple

from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.numbers import DecimalMark, typed_text
from pinwheel_catalog.inputs.units import SizeValue, format_size, parse_sides


class Pallet(NamedTuple):
    """In mm and kg, length ≥ width. None stands for a figure that is not known."""

    code: str | None
    length: Fraction
    width: Fraction
    aliases: tuple[str, ...] = ()
    deck_height: int | None = None
    weight: int | None = None
    safe_load: int | None = None
    unit: str = "mm"

    @property
    def deck(self) -> tuple[Fraction, Fraction]:
        return self.length, self.width

    @property
    def outline(self) -> tuple[float, float]:
        """The deck in doubles, for drawing."""
        return float(self.length), float(self.width)

    @property
    def alpha(self) -> Fraction:
        return self.length / self.width

    def label(self, unit: str | None = None) -> str:
        size = format_size(self.length, self.width, unit=unit or self.unit)
        return f"{self.code} ({size})" if self.code else size


# Typical published values: EPAL for the Euro pallets, JIS Z 0601, and CHEP for 48 × 40 in.
PALLETS = (
    Pallet("P1208", Fraction(1200), Fraction(800), ("EUR", "EUR1", "EPAL"), 144, 25, 1500),
    Pallet("P1210", Fraction(1200), Fraction(1000), ("EUR2", "ISO"), 162, 35, 1250),
    Pallet("P1111", Fraction(1100), Fraction(1100), ("T11", "JIS"), 144, None, 1000),
    Pallet("GMA", Fraction("1219.2"), Fraction(1016), ("US",), 141, None, 1270),
    Pallet("P0806", Fraction(800), Fraction(600), ("EUR6", "HALF"), 144),
    Pallet("P0604", Fraction(600), Fraction(400), ("QUARTER",)),
    Pallet("P1140", Fraction(1140), Fraction(1140), ("CP3",)),
    Pallet("P1165", Fraction(1165), Fraction(1165), ("AU",), 150),
    Pallet("P1067", Fraction("1066.8"), Fraction("1066.8")),
    Pallet("P1311", Fraction(1300), Fraction(1100), ("CP4",)),
)
_NAMED = {name: pallet for pallet in PALLETS for name in (str(pallet.code), *pallet.aliases)}


def parse_pallet(value: SizeValue, mark: DecimalMark = "typed", unit: str = "mm") -> Pallet:
    if isinstance(value, str):
        name = typed_text(value, "pallet").upper()
        if pallet := _NAMED.get(re.sub("[ -]", "", name)):
            return pallet
        if not re.match(r"[-+.,]?[0-9].*[X×*✕B]", name):
            raise _unknown(value, name)
    sides, unit = parse_sides(value, "pallet", unit=unit, mark=mark)
    if len(sides) == 3:
        raise InputError(
            f"the pallet {quoted(value)} has three sides; give length x width, and the deck's "
            "height with --pallet-height"
        )
    return Pallet(None, max(sides), min(sides), unit=unit)


def _unknown(value: str, name: str) -> InputError:
    from difflib import get_close_matches

    nearest = ", ".join(get_close_matches(name, _NAMED, n=3, cutoff=0))
    return InputError(
        f"unknown pallet {quoted(value)}; the nearest names are {nearest}, "
        "or give a size like 1200x800"
    )
