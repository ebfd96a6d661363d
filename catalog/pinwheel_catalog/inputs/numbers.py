"""Exact numbers from typed text or Python values."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal, localcontext
from fractions import Fraction
from numbers import Integral, Real
from typing import Literal, SupportsFloat, TypeAlias

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted

Value: TypeAlias = str | int | float | Fraction | Decimal

DecimalMark: TypeAlias = Literal[".", ",", "typed", "unknown"]
"""How to read 1.100 and 1,100. "typed" takes the first as a decimal and refuses the second."""

_SPELLINGS = {
    **dict(zip("−–″”“’‘′", "--\"\"\"'''", strict=True)),
    **{"⁄": "/", "½": " 1/2", "¼": " 1/4", "¾": " 3/4"},
    **dict(zip("０１２３４５６７８９．，", "0123456789.,", strict=True)),
    **{"⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"},
}
_PLAIN = str.maketrans(_SPELLINGS)
_EITHER_MARK = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_DECIMAL = re.compile(r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[+-]?[0-9]{1,2})?")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([., '])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)([.,])([0-9]+))?")
_FRACTION = re.compile(r"(?:([0-9]+)[ -])?([0-9]+) ?/ ?([0-9]+)")
_TI_HI = re.compile(
    r"(?:tie?:? ?)?([0-9]+) ?(?:tie? ?)?(?:[x×*/]|by) ?(?:hi(?:gh)?:? ?)?([0-9]+)(?: ?hi(?:gh)?)?"
)


class AmbiguousNumberError(InputError):
    """A mark that may be a decimal mark or a thousands separator."""


def typed_text(value: object, what: str) -> str:
    """Return the value as text in lower case, with plain signs and single spaces."""
    if isinstance(value, Fraction | int) and max(map(abs, value.as_integer_ratio())) >> 640:
        raise InputError(f"the {what} has more than {limits.TYPED_CHARACTERS} characters")
    text = str(value)
    if len(text) > limits.TYPED_CHARACTERS:
        raise InputError(f"the {what} has more than {limits.TYPED_CHARACTERS} characters")
    return " ".join(text.translate(_PLAIN).lower().split())


def parse_number(value: Value, what: str, mark: DecimalMark = "typed") -> Fraction | None:
    """Return the exact value, or None if it is not a number."""
    text = typed_text(value, what)
    if isinstance(value, bool):
        return None
    if isinstance(value, Fraction):
        return value
    if isinstance(value, Integral):
        return Fraction(int(value))
    if isinstance(value, Real):
        return _meant_by(float(value))
    sign = -1 if text.startswith("-") else 1
    magnitude = _magnitude(text[1:].lstrip() if text[:1] in "+-" else text, what, mark)
    return None if magnitude is None else sign * magnitude


def _meant_by(value: float) -> Fraction | None:
    """Return the plain fraction that rounds to this float: 4/3 for 1.3333333333333333."""
    if not math.isfinite(value):
        return None
    plain = Fraction(value).limit_denominator(10**6)
    return plain if float(plain) == value else Fraction(repr(value))


def _magnitude(text: str, what: str, mark: DecimalMark) -> Fraction | None:
    if match := _EITHER_MARK.fullmatch(text):
        whole = int(text.replace(match[1], ""))
        if mark == match[1] or (mark, match[1]) == ("typed", "."):
            return Fraction(whole, 1000)
        if mark in (".", ","):
            return Fraction(whole)
        raise AmbiguousNumberError(
            f"the {what} {quoted(text)} may mean {whole} or {whole / 1000:g}; write one of those"
        )
    if _DECIMAL.fullmatch(text):
        return Fraction(text.replace(",", "."))
    if match := _GROUPED.fullmatch(text):
        return Fraction(f"{match[1].replace(match[2], '')}.{match[4] or 0}")
    if (match := _FRACTION.fullmatch(text)) and int(match[3]):
        return int(match[1] or 0) + Fraction(int(match[2]), int(match[3]))
    return None


def parse_ratio(value: Value) -> Fraction:
    """Read a positive ratio, such as 3.5, 3,5, 7/2 or 7:2. The result may be less than 1."""
    terms: list[Value] = [value]
    if isinstance(value, str | Decimal):
        text = typed_text(value, "ratio").replace(",", ".")
        terms = [text] if _FRACTION.fullmatch(text) else [*re.split("[/:]", text)]
    numbers = [parse_number(term, "ratio") for term in terms]
    positive = [number for number in numbers if number is not None and number > 0]
    if len(positive) != len(numbers) or len(numbers) > 2:
        raise InputError(
            f"the ratio {quoted(value)} is not a positive number; write it like 3.5, 7/2 or 7:2"
        )
    ratio = positive[0] / positive[1] if len(positive) == 2 else positive[0]
    steepest = limits.LONGEST_SIDE_MM / limits.SHORTEST_SIDE_MM
    if not 1 / steepest <= ratio <= steepest:
        raise InputError(f"the ratio {quoted(value)} exceeds the limit of {int(steepest):,} to 1")
    return ratio


def parse_beta(value: Value) -> Fraction:
    ratio = parse_ratio(value)
    return max(ratio, 1 / ratio)


def parse_share(value: Value, what: str) -> Fraction:
    """Read a share from 0 to 1, written as 5% or 0.05."""
    text = typed_text(value, what)
    is_percent = text.endswith("%")
    bare = text.removesuffix("%").replace(",", ".") if isinstance(value, str) else value
    number = parse_number(bare, what)
    if number is None or not 0 <= number <= 100:
        raise InputError(f"the {what} {quoted(value)} must be 0% to 100%; write it like 5% or 0.05")
    if is_percent:
        return number / 100
    # A typed 1 may mean 1% or all; the Python number 1 is a share.
    if number > 1 or (number == 1 and text == value == "1"):
        raise InputError(
            f"the {what} {quoted(value)} is unclear; write {text}% or {float(number / 100):g}"
        )
    return number


def parse_count(
    value: Value, what: str, *, least: int = 1, most: int = 10**9, mark: DecimalMark = "typed"
) -> int:
    text = typed_text(value, what)
    # A count has no decimals: 1.000 and 1,000 are thousands, unless a list has shown its mark.
    is_grouped = isinstance(value, str) and mark not in ".," and _EITHER_MARK.fullmatch(text)
    number = parse_number(re.sub("[.,]", "", text) if is_grouped else value, what, mark)
    if number is None or number.denominator != 1 or not least <= number <= most:
        raise InputError(
            f"the {what} {quoted(value)} must be a whole number from {least} to {most}"
        )
    return int(number)


def parse_counts(
    value: Value | Iterable[Value], what: str, largest: int, how_many: int
) -> list[int]:
    """Read counts such as 12, or 12,24, or 6-24, and return them in ascending order."""
    counts: set[int] = set()
    parts: Iterable[Value] = value if isinstance(value, Iterable) else [value]
    if isinstance(value, str):
        parts = re.split("[,; ]+", re.sub(" ?- ?", "-", typed_text(value, what)).strip(",; "))
    for part in parts:
        ends = part.split("-", 1) if isinstance(part, str) and "-" in part[1:] else [part]
        first, last = sorted(parse_count(end, what, most=largest) for end in (ends[0], ends[-1]))
        counts.update(range(first, last + 1))
        if len(counts) > how_many:
            raise InputError(
                f"the {what} exceeds the limit of {how_many} different values; give fewer"
            )
    if not counts:
        raise InputError(f"no {what} is given; write it like 12,24")
    return sorted(counts)


def parse_count_range(value: Value | tuple[int, int]) -> tuple[int, int]:
    """Read a range of box counts: 24, 20-40, 20- or -40."""
    text = "-".join(map(str, value)) if isinstance(value, tuple) else typed_text(value, "box count")
    match = re.fullmatch(r"([0-9]{0,9}) ?(-|\.\.)? ?([0-9]{0,9})", text)
    if match and (match[1] or match[3]) and (match[2] or not match[3]):
        fewest = int(match[1] or 0)
        most = int(match[3] or 10**9) if match[2] else fewest
        if fewest <= most:
            return fewest, most
    raise InputError(f"cannot read the box count {quoted(text)}; write it like 24 or 20-40")


def parse_ti_hi(value: str | Iterable[Value]) -> tuple[int, int]:
    """Read boxes per layer × layers: 15x6, 15/6, "15 Ti x 6 Hi", or two values."""
    parts = list(value) if isinstance(value, Iterable) else []
    if isinstance(value, str):
        found = _TI_HI.fullmatch(typed_text(value, "Ti × Hi"))
        parts = [found[1], found[2]] if found else []
    if len(parts) != 2:
        raise InputError(
            f"cannot read the Ti × Hi {quoted(value)}; write boxes per layer × layers, like 15x6"
        )
    ti = parse_count(parts[0], "Ti", most=limits.LAYER_BOXES)
    return ti, parse_count(parts[1], "Hi", most=limits.STACK_BOXES)


def parse_seconds(value: Value) -> float:
    bare = typed_text(value, "time limit").removesuffix("s") if isinstance(value, str) else value
    number = parse_number(bare, "time limit")
    if number is None or not 0 <= number <= 10**9:
        raise InputError(f"the time limit {quoted(value)} must be a number of seconds, such as 2")
    return float(number)


def parse_degrees(value: Value, what: str, mark: DecimalMark = "typed") -> Fraction:
    bare = (
        re.sub(" ?(°|deg(rees?)?)$", "", typed_text(value, what))
        if isinstance(value, str)
        else value
    )
    number = parse_number(bare, what, mark)
    if number is None or not 0 <= number < 90:
        raise InputError(f"the {what} {quoted(value)} must be degrees under 90, such as 15")
    return number


def parse_choice(value: str, what: str, choices: tuple[str, ...]) -> str:
    text, named = typed_text(value, what), {each.lower(): each for each in choices}
    if text not in named:
        raise InputError(f"unknown {what} {quoted(value)}; choose from {', '.join(choices)}")
    return named[text]


def format_ratio(ratio: SupportsFloat) -> str:
    """Write a ratio as 3.5, 4/3 or 2.618: exactly, where that is short."""
    value = float(ratio)
    plain = Fraction(value).limit_denominator(100)
    if float(plain) == value and round(value, 4) != value:
        return str(plain)
    return f"{value:.4f}".rstrip("0").rstrip(".")


def format_exactly(number: Fraction | int) -> str:
    """Write a number as a decimal if one is exact, and else as a fraction."""
    with localcontext(prec=20):
        decimal = (Decimal(number.numerator) / number.denominator).normalize()
    return f"{decimal:f}" if Fraction(decimal) == number else str(number)


def format_degrees(angle: float) -> str:
    """Write an angle, rounded down because users rely on it."""
    return f"{int(angle * 10 + 1e-9) / 10:.1f}°"


def counted(number: int, noun: str) -> str:
    """Write a number with its noun, which is in the plural unless the number is 1."""
    return f"{number:,} {noun}{'' if number == 1 else 'es' if noun.endswith('x') else 's'}"


def format_share(share: Fraction) -> str:
    """Write a share as a percentage that reads back exactly."""
    return f"{format_exactly(100 * share)}%"
