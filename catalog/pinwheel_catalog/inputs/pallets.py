"""Standard pallets, and pallets given by size."""

import re
from fractions import Fraction
from typing import NamedTuple

from pinwheel_catalog import words
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.numbers import DecimalMark, typed_text
from pinwheel_catalog.inputs.units import SizeValue, format_size, parse_sides

TALLEST_DECK_MM = 300
_USUAL_DECK_MM = 150
_SAME_SIZE_MM = 5  # 48 × 40 in is also written 1219 × 1016 and 1220 × 1020.


class Pallet(NamedTuple):
    """A pallet in mm and kg, with its length at least its width. An unknown figure is None."""

    code: str | None
    length: Fraction
    width: Fraction
    aliases: tuple[str, ...] = ()
    deck_height: Fraction | int | None = None
    weight: int | None = None
    safe_load: int | None = None
    unit: str = "mm"
    max_height: Fraction | None = None

    @property
    def deck(self) -> tuple[Fraction, Fraction]:
        return self.length, self.width

    @property
    def outline(self) -> tuple[float, float]:
        """Return the deck's size as floats, for drawing."""
        return float(self.length), float(self.width)

    @property
    def figures(self) -> tuple[Fraction | int | None, ...]:
        return self.deck_height, self.weight, self.safe_load

    @property
    def alpha(self) -> Fraction:
        return self.length / self.width

    @property
    def own_unit(self) -> str:
        return "in" if self.code in _MADE_IN_INCHES else self.unit

    def label(self, unit: str | None = None) -> str:
        size = format_size(self.length, self.width, unit=unit or self.unit)
        return f"{self.code} ({size})" if self.code else size

    def heading(self, unit: str | None = None) -> str:
        """Describe the pallet for a heading: a Euro pallet (P1208, 1200 × 800 mm)."""
        size = format_size(*self.deck, unit=unit or self.unit)
        if self.code is None:
            return f"a pallet of {size}"
        name = _USUAL_NAMES[self.code].partition(" (")[0]
        article = "an" if name[0] in "AI" or name.startswith("EPAL") else "a"
        return f"{article} {name} pallet ({self.code}, {size})"

    def in_words(self, unit: str | None = None) -> str:
        """Describe the pallet without its code: Euro, 1200 × 800 mm."""
        size = format_size(*self.deck, unit=unit or self.own_unit)
        return f"{_USUAL_NAMES.get(self.code, self.code)}, {size}" if self.code else size


# Typical published values: EPAL for the Euro pallets, JIS Z 0601, CHEP for 48 × 40 in, and the
# chemical industry's CP sheets. Where sources differ, the safer figure stands.
PALLETS = (
    Pallet("P1208", Fraction(1200), Fraction(800), ("EUR", "EUR1", "EPAL", "ISO1"), 144, 25, 1500),
    Pallet("P1210", Fraction(1200), Fraction(1000), ("EUR2", "ISO", "ISO2", "UK"), 162, 35, 1250),
    Pallet("P1111", Fraction(1100), Fraction(1100), ("T11", "JIS"), 144, None, 1000),
    Pallet("GMA", Fraction("1219.2"), Fraction(1016), ("US",), 141, 30, 1270),
    Pallet("P0806", Fraction(800), Fraction(600), ("EUR6", "HALF"), 144, 10, 500),
    Pallet("P0604", Fraction(600), Fraction(400), ("QUARTER",)),
    Pallet("P1140", Fraction(1140), Fraction(1140), ("CP3",), 138),
    Pallet("P1165", Fraction(1165), Fraction(1165), ("AU",), 150),
    Pallet("P1067", Fraction("1066.8"), Fraction("1066.8")),
    Pallet("P1311", Fraction(1300), Fraction(1100), ("CP4",), 138),
    Pallet("EPAL3", Fraction(1200), Fraction(1000), ("EUR3",), 144, 30, 1500),
    Pallet("EPAL7", Fraction(800), Fraction(600), ("EUR7",), 163, 10, 500),
    Pallet("PECO", Fraction("1219.2"), Fraction(1016)),
    Pallet("DUS", Fraction(800), Fraction(600), ("DUSSELDORFER",)),
    Pallet("CP1", Fraction(1200), Fraction(1000)),
    Pallet("CP2", Fraction(1200), Fraction(800)),
    Pallet("CP5", Fraction(1140), Fraction(760)),
    Pallet("P1219", Fraction("1219.2"), Fraction("1219.2")),
)
_USUAL_NAMES = {
    "P1208": "Euro",
    "P1210": "Industrial (EUR 2)",
    "P1111": "Asian (T11)",
    "GMA": "North American (GMA)",
    "P0806": "Half Euro",
    "P0604": "Quarter Euro",
    "P1140": "Chemical (CP3)",
    "P1165": "Australian",
    "P1067": "North American square",
    "P1311": "Chemical (CP4)",
    "EPAL3": "EPAL 3",
    "EPAL7": "EPAL 7 half",
    "PECO": "PECO",
    "DUS": "Düsseldorfer",
    "CP1": "Chemical (CP1)",
    "CP2": "Chemical (CP2)",
    "CP5": "Chemical (CP5)",
    "P1219": "Drum",
}
_MADE_IN_INCHES = "GMA", "P1067", "PECO", "P1219"
_CHEP = (
    ("GMA", "North America"),
    ("P1208", "Europe"),
    ("P1210", "the UK"),
    ("P1165", "Australia"),
)
_NAMED = {name: pallet for pallet in PALLETS for name in (str(pallet.code), *pallet.aliases)}
_ALSO_NAMED = {name.upper(): _NAMED[code] for name, code in words.key_of("pallets").items()}
_NOT_A_NAME = re.compile("|".join([*sorted(words.marked("pallet"), reverse=True), "[ _/-]"]), re.I)


def parse_pallet(value: SizeValue, mark: DecimalMark = "typed", unit: str = "mm") -> Pallet:
    """Read a pallet's code, name or size.

    A size's third number is the deck's height if it is under 300 mm, and else the height limit.
    """
    if isinstance(value, str):
        name = words.plain(typed_text(value, "pallet")).upper()
        bare = _NOT_A_NAME.sub("", name)
        if pallet := _NAMED.get(bare) or _ALSO_NAMED.get(bare):
            return pallet
        if not re.match(r"(?:[LWBHD] ?[:=]? ?)?[-+.,]?[0-9].*[X×*✕BLW]", name):
            raise _unknown(value, name)
    sides = parse_sides(value, "pallet", unit=unit, mark=mark)
    length, width, height, unit = sides.as_size()
    if height is not None and height < TALLEST_DECK_MM:
        return Pallet(None, length, width, deck_height=height, unit=unit)
    return Pallet(None, length, width, unit=unit, max_height=height)


def standard_of(pallet: Pallet) -> Pallet:
    """Return the standard pallet of this one's size, or this one if there is none."""
    alike = (
        each
        for each in PALLETS
        if max(abs(each.length - pallet.length), abs(each.width - pallet.width)) <= _SAME_SIZE_MM
    )
    return pallet if pallet.code else next(alike, pallet)


def usual_deck_height(pallet: Pallet) -> Fraction | int:
    return standard_of(pallet).deck_height or _USUAL_DECK_MM


def _unknown(value: str, name: str) -> InputError:
    from difflib import get_close_matches

    if "CHEP" in name:
        sizes = ", ".join(
            f"{_NAMED[it].label(_NAMED[it].own_unit)} in {where}" for it, where in _CHEP
        )
        return InputError(f"{quoted(value)} has several sizes; choose from {sizes}")
    nearest = ", ".join(get_close_matches(name, _NAMED, n=3, cutoff=0))
    return InputError(
        f"unknown pallet {quoted(value)}; the nearest names are {nearest}, "
        "or give a size like 1200x800"
    )
