"""Lengths, sizes and weights with their units, converted exactly to mm and kg."""

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from pinwheel_catalog import limits, words
from pinwheel_catalog.errors import InputError, blaming, quoted
from pinwheel_catalog.inputs import labelled_sides
from pinwheel_catalog.inputs.numbers import (
    DecimalMark,
    Value,
    format_exactly,
    parse_beta,
    parse_choice,
    parse_number,
    typed_text,
)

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
UNIT_NAMED = {unit: unit for unit in MM_PER | KG_PER} | words.key_of("units")
_TRAILING_UNIT = re.compile(r"(.*?) ?([^\W\d_]+|\"|''?)\.?")
_SMALLER_UNITS = {"ft": "in", "lb": "oz", "m": "cm", "kg": "g"}
SIZE_SEPARATOR = re.compile("|".join(["[x×*✕]", *(f" {word} " for word in words.marked("times"))]))


class Size(NamedTuple):
    """A size in mm, with its length at least its width, and the unit in which it was typed."""

    length: Fraction
    width: Fraction
    height: Fraction | None = None
    unit: str = "mm"

    @property
    def base(self) -> tuple[Fraction, Fraction]:
        return self.length, self.width


class Sides(NamedTuple):
    """Two or three lengths in mm, in the order written.

    If they were labelled, the height is last.
    """

    lengths: list[Fraction]
    unit: str
    is_labelled: bool

    def as_size(self, height_at: int = 2) -> Size:
        base = list(self.lengths)
        height = base.pop(2 if self.is_labelled else height_at) if len(base) == 3 else None
        return Size(max(base), min(base), height, self.unit)


def typed_size(sides: Iterable[Fraction | int | None], unit: str) -> str:
    """Write a size exactly, as one would type it: 400x300x250mm."""
    return "x".join(format_exactly(side / MM_PER[unit]) for side in sides if side) + unit


def typed_amount(
    amounts: Sequence[Fraction | int], factors: Mapping[str, Fraction], *units: str | None
) -> str:
    """Write amounts exactly, joined by x, in the first of these units that needs no fraction."""
    texts = [
        "x".join(format_exactly(amount / factors[unit]) for amount in amounts) + unit
        for unit in units
        if unit and unit in factors
    ]
    return min(texts, key=lambda text: bool(re.search("[0-9]/", text)))


def typed_length(mm: Fraction | int) -> str:
    return typed_amount([mm], MM_PER, "mm")


def parse_unit(name: str | None, known: Mapping[str, Fraction] = MM_PER) -> str | None:
    if name is None:
        return None
    return parse_choice(UNIT_NAMED.get(typed_text(name, "unit"), name), "unit", tuple(known))


def _names_of(*units: str) -> str:
    names = (re.escape(name) for name, unit in UNIT_NAMED.items() if unit in units)
    return "|".join(sorted(names, key=len, reverse=True))


_TWO_UNITS = re.compile(
    rf"(?<![0-9.,/])([0-9]+) ?({_names_of(*_SMALLER_UNITS)})\.?[-, ]*"
    rf"([0-9]+(?![0-9/]))?([0-9.,/ ]*?)({_names_of(*_SMALLER_UNITS.values())})",
    re.IGNORECASE,
)


def in_one_unit(text: str) -> str:
    """Restate amounts of two units in the smaller one: 12 lb 8 oz becomes 200 oz."""

    def joined(match: re.Match[str]) -> str:
        large, _, small, rest, _ = match.groups("")
        large_unit, unit = (UNIT_NAMED.get(match[at].lower(), "") for at in (2, 5))
        if _SMALLER_UNITS.get(large_unit) != unit or not (small or "/" in rest):
            return match[0]
        ratio = (MM_PER | KG_PER)[large_unit] / (MM_PER | KG_PER)[unit]
        whole = int(large) * ratio + int(small or 0)
        return f"{whole}{'' if small else ' '}{rest}{unit}" if int(small or 0) < ratio else match[0]

    return _TWO_UNITS.sub(joined, text)


def split_unit(value: Value, what: str) -> tuple[Value, str | None]:
    """Split a value into its number and the unit that is written after it, if any."""
    if not isinstance(value, str):
        return value, None
    text = in_one_unit(typed_text(value, what))
    match = _TRAILING_UNIT.fullmatch(text)
    if match and (unit := UNIT_NAMED.get(match[2])):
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
) -> Sides:
    parts: list[Value] = []
    labelled = None
    if isinstance(value, str):
        text = in_one_unit(typed_text(value, what))
        labelled = labelled_sides.in_order(text, UNIT_NAMED)
        parts = [part.strip() for part in labelled or SIZE_SEPARATOR.split(text)]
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
    lengths = [parse_length(part, f"{what} side", unit=unit, mark=mark) for part in parts]
    return Sides(lengths, unit, labelled is not None)


def parse_size(value: SizeValue, what: str = "box", *, unit: str = "mm") -> Size:
    return parse_sides(value, what, unit=unit).as_size()


def parse_overhang(value: Value | SizeValue, unit: str = "mm") -> tuple[Fraction, Fraction]:
    """Read the overhang past each end and past each side: 20x10, or one length for both."""
    parts: list[Value] = []
    if isinstance(value, str):
        parts += SIZE_SEPARATOR.split(typed_text(value, "overhang"))
    else:
        parts += value if isinstance(value, Sequence) else [value]
    if len(parts) not in (1, 2):
        raise InputError(f"cannot read the overhang {quoted(value)}; write it like 20 or 20x10")
    unit = next(filter(None, (split_unit(part, "overhang")[1] for part in parts)), unit)
    ends, sides = (
        parse_length(part, "overhang", unit=unit, least=-limits.LONGEST_SIDE_MM)
        for part in (parts[0], parts[-1])
    )
    return ends, sides


def parse_beta_or_box(
    beta: Value | None, box: SizeValue | None, unit: str = "mm"
) -> tuple[Fraction | None, Size | None]:
    if box is None:
        return (None if beta is None else parse_beta(beta)), None
    if beta is not None:
        raise InputError("give [[beta]] or [[box]], not both: a box has its own ratio")
    size = parse_size(box, unit=unit)
    return size.length / size.width, size


def parse_box_height(height: Value | None, box: Size | None, unit: str) -> Fraction | None:
    """Return a box's height, given apart or as the third number of its size."""
    if height is None:
        return box.height if box else None
    with blaming("box_height"):
        if box and box.height:
            raise InputError("the box has a height already; drop [[box_height]]")
        return parse_length(height, "box height", unit=unit)


def format_length(mm: Fraction | float, unit: str = "mm", *, coarse: bool = False) -> str:
    """Write a length to about a tenth of a millimetre.

    A length that is exact with two more digits, such as 9.875 in, keeps them unless `coarse` is
    set.
    """
    amount, digits = float(mm / MM_PER[unit]), _COARSE_DIGITS[unit]
    if not coarse and abs(amount - round(amount, digits + 2)) < 1e-9:
        digits += 2
    return f"{amount:.{digits}f}".rstrip("0").rstrip(".")


def packers_unit(unit: str) -> str:
    return "in" if unit in ("in", "ft") else "mm"


def format_for_a_packer(mm: Fraction | float, unit: str) -> str:
    """Write a distance as a tape measure shows it: in whole mm, or in eighths of an inch."""
    if packers_unit(unit) == "mm":
        return str(round(mm))
    eighths = round(8 * mm / MM_PER["in"])
    whole, part = divmod(abs(eighths), 8)
    return f"{'-' if eighths < 0 else ''}{whole or ''}{' ⅛¼⅜½⅝¾⅞'[part]}".strip() or "0"


def format_size_for_a_packer(mm: Fraction | float, unit: str) -> str:
    """Write a distance as a tape measure shows it, with its unit."""
    return f"{format_for_a_packer(mm, unit)} {packers_unit(unit)}"


def format_size(*sides: Fraction | float, unit: str = "mm") -> str:
    return f"{' × '.join(format_length(side, unit) for side in sides)} {unit}"


def format_largest(*sides: float, unit: str = "mm") -> list[str]:
    """Write sides rounded down, so that a box made to them still fits."""
    digits = _COARSE_DIGITS[unit]
    steps = [Fraction(repr(side)) / MM_PER[unit] * 10**digits // 1 for side in sides]
    return [f"{step / 10**digits:.{digits}f}" for step in steps]


def format_at_least(mm: Fraction | float, unit: str = "mm") -> str:
    """Write a length exactly if that is short, and else rounded up, so that it still suffices."""
    exact, digits = format_length(mm, unit), _COARSE_DIGITS[unit]
    if float(exact) * MM_PER[unit] > mm - 1e-7:
        return exact
    return f"{float(exact) + 10**-digits:.{digits}f}".rstrip("0").rstrip(".")


def format_overhang(ends: Fraction | float, sides: Fraction | float, unit: str) -> str:
    """Say how far boxes reach past the deck, for the edges where they do."""
    edges = {"edge": ends} if ends == sides else {"end": ends, "side": sides}
    return " and ".join(
        f"{format_at_least(mm, unit)} {unit} at each {edge}" for edge, mm in edges.items() if mm > 0
    )


def format_at_most(mm: float, unit: str = "mm") -> str:
    """Write a side exactly if that is short, and else rounded down, so that it still fits."""
    exact = format_length(mm, unit)
    if abs(float(exact) * MM_PER[unit] - mm) < 1e-7:
        return exact
    return format_largest(mm, unit=unit)[0]


def format_amount(amount: float) -> str:
    """Write a weight or a force as people do: 0.35, 7.25, 653.2 or 2,800."""
    if amount < 1:
        return f"{amount:.3g}"
    if amount >= 1000:
        return f"{amount:,.0f}"
    return f"{amount:.{2 if amount < 100 else 1}f}".rstrip("0").rstrip(".")


def format_weight(kg: Fraction | float, unit: str = "kg") -> str:
    return f"{format_amount(float(kg / KG_PER[unit]))} {unit}"


def format_excess(mm: Fraction | float, unit: str = "mm") -> str:
    """Write a length by which a limit is exceeded, so that it never reads as 0."""
    if format_length(mm, unit) == "0":
        return f"{float(mm / MM_PER[unit]):.1g} {unit}"
    return format_size(mm, unit=unit)


def load_unit(weight_unit: str) -> str:
    """Return the unit for a whole load's weight: kg if boxes are in g, and lb if they are in oz."""
    return {"g": "kg", "oz": "lb"}.get(weight_unit, weight_unit)
