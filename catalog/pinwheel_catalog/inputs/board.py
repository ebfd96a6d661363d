"""A carton's strength and its board, converted exactly to N and mm."""

import re
from collections.abc import Mapping
from fractions import Fraction

from pinwheel_catalog import words
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.numbers import DecimalMark, Value, parse_number, typed_text
from pinwheel_catalog.inputs.units import KG_PER, MM_PER

N_PER_KG = Fraction("9.80665")
N_PER_LBF = N_PER_KG * KG_PER["lb"]
N_PER = {
    "n": Fraction(1),
    "dan": Fraction(10),
    "kn": Fraction(1000),
    **dict.fromkeys(("kg", "kgf"), N_PER_KG),
    **dict.fromkeys(("lbf", "lb", "lbs"), N_PER_LBF),
}
N_A_MM_PER = {
    **dict.fromkeys(("lb/in", "lbs/in", "lbf/in", "ect"), N_PER_LBF / MM_PER["in"]),
    **dict.fromkeys(("kn/m", "n/mm"), Fraction(1)),
}
CALIPER_MM = {
    "A": Fraction("4.8"),
    "B": Fraction(3),
    "C": Fraction(4),
    "E": Fraction("1.6"),
    "BC": Fraction("6.5"),
}


def _positive(
    value: Value, what: str, factors: Mapping[str, Fraction], unit: str, mark: DecimalMark
) -> Fraction | None:
    if isinstance(value, str):
        match = re.fullmatch(r"(.*?) ?([a-z][a-z/]*)", text := typed_text(value, what))
        value, unit = (match[1], match[2]) if match else (text, unit)
    number = parse_number(value, what, mark)
    if number is None or unit not in factors or not 0 < number <= 10**9:
        return None
    return number * factors[unit]


def parse_box_strength(value: Value, unit: str = "n", mark: DecimalMark = "typed") -> Fraction:
    newtons = _positive(value, "box strength", N_PER, unit, mark)
    if newtons is None:
        raise InputError(
            f"cannot read the box strength {quoted(value)}; write it like 2500N, 2.5kN, 255kg "
            "or 560lbf"
        )
    return newtons


def parse_ect(value: Value, unit: str = "lb/in", mark: DecimalMark = "typed") -> Fraction:
    """Read an edge crush strength, and return it in N/mm, which equals kN/m."""
    strength = _positive(value, "ECT", N_A_MM_PER, unit, mark)
    if strength is None:
        raise InputError(f"cannot read the ECT {quoted(value)}; write it like 32 or 5.6kN/m")
    return strength


def parse_flute(value: Value) -> str:
    padding = "|".join([*words.marked("flute"), "[ /-]"])
    name = re.sub(padding, "", words.plain(typed_text(value, "flute"))).upper()
    name = "BC" if name == "CB" else name
    if name not in CALIPER_MM:
        raise InputError(
            f"unknown flute {quoted(value)}; choose from {', '.join(CALIPER_MM)}, or give the "
            "board's thickness with [[caliper]]"
        )
    return name


def parse_safety_factor(value: Value, mark: DecimalMark = "typed") -> Fraction:
    factor = parse_number(value, "safety factor", mark)
    if factor is None or not 1 <= factor <= 100:
        raise InputError(f"the safety factor {quoted(value)} must be from 1 to 100, such as 4")
    return factor


def force_unit(weight_unit: str) -> str:
    """Return the unit of a bare strength: lbf for those who weigh in pounds."""
    return "lbf" if weight_unit in ("lb", "oz") else "n"
