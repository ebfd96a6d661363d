"""Lengths, sizes and weights with their units, converted exactly to mm and kg."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.numbers import DecimalMark, Value, parse_beta, parse_number, typed_text

SizeValue: TypeAlias = str | Sequence[Value]

MM_PER = {
    "mm": Fraction(1),
    "cm": Fraction(10),
    "m": Fraction(1000),
    "in": Fraction("25.4"),
    "ft": Fraction("304.8"),
}
KG_PER = {
    "kg": Fraction(1),
    "g": Fraction(1, 1000),
    "t": Fraction(1000),
    "lb": Fraction("0.45359237"),
    "oz": Fraction("0.45359237") / 16,
}
_COARSE_DIGITS = {"mm": 1, "cm": 2, "m": 4, "in": 2, "ft": 4}
_UNIT_WORDS = {
    "mm": "millimeter millimeters millimetre millimetres",
    "cm": "cms centimeter centimeters centimetre centimetres zentimeter",
    "m": "meter meters metre metres",
    "in": "\" '' inch inches ins zoll pouce pouces pulgada pulgadas",
    "ft": "foot feet",
    "kg": "kgs kilo kilos kilogram kilograms kilogramm",
    "g": "gr gram grams gramm gramme grammes gramos",
    "t": "tonne tonnes",
    "lb": "lbs pound pounds",
    "oz": "ounce ounces",
}
UNIT_NAMED = {word: unit for unit, words in _UNIT_WORDS.items() for word in [unit, *words.split()]}
_TRAILING_UNIT = re.compile(r"(.*?) ?(?:([a-z]+)\.?|(\"|''))")
SIZE_SEPARATOR = re.compile(r"[x×*✕]| by ")


class Size(NamedTuple):
    """Length ≥ width, in mm, and the unit in which they were typed."""

    length: Fraction
    width: Fraction
    height: Fraction | None = None
    unit: str = "mm"

    @property
    def base(self) -> tuple[Fraction, Fraction]:
        return self.length, self.width


def split_unit(value: Value, what: str) -> tuple[Value, str | None]:
    """The number, and the unit written after it."""
    if not isinstance(value, str):
        return value, None
    text = typed_text(value, what)
    match = _TRAILING_UNIT.fullmatch(text)
    if match and (unit := UNIT_NAMED.get(match[2] or match[3])):
        return match[1], unit
    return text, None


def _quantity(
    value: Value, what: str, factors: Mapping[str, Fraction], unit: str, mark: DecimalMark
) -> Fraction:
    bare, own_unit = split_unit(value, what)
    number = parse_number(bare, what, mark)
    if number is None or (own_unit or unit) not in factors:
        raise InputError(
            f"cannot read the {what} {quoted(value)}; write a number, with "
            f"{', '.join(factors)} or no unit"
        )
    return number * factors[own_unit or unit]


def parse_length(
    value: Value,
    what: str,
    *,
    unit: str = "mm",
    mark: DecimalMark = "typed",
    least: Fraction = limits.SHORTEST_SIDE_MM,
) -> Fraction:
    length = _quantity(value, what, MM_PER, unit, mark)
    if not least <= length <= limits.LONGEST_SIDE_MM:
        raise InputError(f"the {what} {quoted(value)} must be from {float(least):g} mm to 100 m")
    return length


def parse_weight(
    value: Value, what: str, *, unit: str = "kg", mark: DecimalMark = "typed", zero: bool = False
) -> Fraction:
    weight = _quantity(value, what, KG_PER, unit, mark)
    if not 0 <= weight <= 10**9 or not (weight or zero):
        raise InputError(f"the {what} {quoted(value)} must be above 0 and at most 1,000,000 t")
    return weight


def parse_sides(
    value: SizeValue, what: str, *, unit: str = "mm", mark: DecimalMark = "typed"
) -> tuple[list[Fraction], str]:
    """Two or three sides in the order written, and their unit."""
    parts: list[Value] = []
    if isinstance(value, str):
        parts = [part.strip() for part in SIZE_SEPARATOR.split(typed_text(value, what))]
    elif isinstance(value, Sequence):
        parts = list(value)
    if len(parts) not in (2, 3) or "" in parts:
        raise InputError(
            f"cannot read the {what} {quoted(value)}; write it like 400x300, 40x30x25cm or 16x12in"
        )
    units = [split_unit(part, what)[1] for part in parts]
    named = [each for each in units if each]
    if len(set(named)) > 1 and None in units:
        raise InputError(f"the {what} {quoted(value)} mixes units; give every side its own")
    unit = named[0] if named else unit
    return [parse_length(part, f"{what} side", unit=unit, mark=mark) for part in parts], unit


def parse_size(value: SizeValue, what: str = "box") -> Size:
    sides, unit = parse_sides(value, what)
    return Size(max(sides[:2]), min(sides[:2]), sides[2] if len(sides) == 3 else None, unit)


def parse_beta_or_box(
    beta: Value | None, box: SizeValue | None
) -> tuple[Fraction | None, Size | None]:
    if box is None:
        return (None if beta is None else parse_beta(beta)), None
    if beta is not None:
        raise InputError("give --beta or --box, not both: a box has its own ratio")
    size = parse_size(box)
    return size.length / size.width, size


def format_length(mm: Fraction | float, unit: str = "mm", *, coarse: bool = False) -> str:
    """The number of units, to about a thousandth of a millimetre, or a tenth if coarse."""
    digits = _COARSE_DIGITS[unit] + (0 if coarse else 2)
    return f"{float(mm / MM_PER[unit]):.{digits}f}".rstrip("0").rstrip(".")


def format_size(*sides: Fraction | float, unit: str = "mm") -> str:
    return f"{' × '.join(format_length(side, unit) for side in sides)} {unit}"


def format_largest(*sides: float, unit: str = "mm") -> list[str]:
    """Sides rounded down, so that a box made to them still fits."""
    digits = _COARSE_DIGITS[unit]
    steps = [Fraction(repr(side)) / MM_PER[unit] * 10**digits // 1 for side in sides]
    return [f"{step / 10**digits:.{digits}f}" for step in steps]


def format_weight(kg: Fraction | float, unit: str = "kg") -> str:
    amount = float(kg / KG_PER[unit])
    text = f"{amount:.1g}" if 0 < amount < 0.001 else f"{amount:.3f}".rstrip("0").rstrip(".")
    return f"{text} {unit}"


def format_excess(mm: Fraction, unit: str = "mm") -> str:
    """A shortfall, which must never read as 0."""
    if format_length(mm, unit) == "0":
        return f"{float(mm / MM_PER[unit]):.1g} {unit}"
    return format_size(mm, unit=unit)
