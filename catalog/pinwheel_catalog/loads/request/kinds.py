"""The kinds of value that an option may take: how each is read, and written back exactly."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.geometry.notation import parse_notation
from pinwheel_catalog.inputs import board, numbers, units
from pinwheel_catalog.inputs.layout_code import LayoutCode, parse_layout_code
from pinwheel_catalog.inputs.layout_files import LayoutFile
from pinwheel_catalog.inputs.numbers import DecimalMark, format_exactly
from pinwheel_catalog.inputs.pads import parse_pads
from pinwheel_catalog.inputs.pallets import parse_pallet
from pinwheel_catalog.inputs.vehicles import parse_vehicle


class Entry(NamedTuple):
    """A value as given; what messages call it; and how to read a bare number in it."""

    value: Any
    what: str
    unit: str = ""
    mark: DecimalMark = "typed"


class Kind(NamedTuple):
    """How to read and write one kind of value.

    `metavar` is None for a flag. `measure` says which unit a bare number takes, if any.
    """

    metavar: str | None
    parse: Callable[[Entry], Any]
    measure: str | None = None
    write: Callable[[Any], str] = format_exactly
    choices: tuple[str, ...] = ()


def bare_units(length: str | None, weight: str | None) -> dict[str | None, str]:
    """Return, for each measure, the unit of a number that names none."""
    known = {"length": length or "mm", "weight": weight or "kg", "edge crush": "lb/in", None: ""}
    return known | {"force": board.force_unit(known["weight"])}


def _length(entry: Entry, least: Fraction = limits.SHORTEST_SIDE_MM) -> Fraction:
    value, what, unit, mark = entry
    return units.parse_length(value, what, unit=unit, mark=mark, least=least)


def _weight(entry: Entry, zero: bool = False) -> Fraction:
    value, what, unit, mark = entry
    return units.parse_weight(value, what, unit=unit, mark=mark, zero=zero)


def _text(entry: Entry) -> str:
    if len(text := str(entry.value)) > limits.TYPED_CHARACTERS:
        raise InputError(
            f"the {entry.what} {quoted(text)} exceeds the limit of {limits.TYPED_CHARACTERS} "
            "characters"
        )
    return text


def _layout(entry: Entry) -> LayoutCode | LayoutFile | int:
    """Read a layout code, or the number of a listed load. A file must have been read already."""
    if isinstance(entry.value, LayoutCode | LayoutFile):
        return entry.value
    if isinstance(entry.value, str) and not entry.value.strip().isdecimal():
        return parse_layout_code(entry.value)
    return numbers.parse_count(entry.value, "layout's number", most=limits.GALLERY_LOADS)


def count(**bounds: int) -> Kind:
    return Kind("N", lambda it: numbers.parse_count(it.value, it.what, mark=it.mark, **bounds))


def one_of(names: tuple[str, ...]) -> Kind:
    return Kind("NAME", lambda it: numbers.parse_choice(it.value, it.what, names), None, str, names)


def unit_of(known: Mapping[str, Fraction]) -> Kind:
    return one_of(tuple(known))._replace(parse=lambda it: units.parse_unit(it.value, known))


FLAG = Kind(None, lambda it: bool(it.value))
TEXT = Kind("TEXT", _text, write=str)
LENGTH = Kind("LENGTH", _length, "length")
LENGTH_OR_0 = LENGTH._replace(parse=partial(_length, least=Fraction(0)))
OVERHANG = LENGTH._replace(parse=lambda it: units.parse_overhang(it.value, it.unit))
WEIGHT = Kind("WEIGHT", _weight, "weight")
WEIGHT_OR_0 = WEIGHT._replace(parse=partial(_weight, zero=True))
SHARE = Kind(
    "SHARE",
    lambda it: numbers.parse_share(it.value, it.what),
    write=numbers.format_share,
)
FORCE = Kind(
    "FORCE",
    lambda it: board.parse_box_strength(it.value, it.unit, it.mark),
    "force",
    lambda newtons: f"{format_exactly(newtons)}N",
)
ECT = Kind(
    "VALUE",
    lambda it: board.parse_ect(it.value, it.unit, it.mark),
    "edge crush",
    lambda strength: f"{format_exactly(strength)}kN/m",
)
FLUTE = one_of(tuple(board.CALIPER_MM))._replace(parse=lambda it: board.parse_flute(it.value))
FACTOR = Kind("NUMBER", lambda it: board.parse_safety_factor(it.value, it.mark))
DEGREES = Kind("DEGREES", lambda it: numbers.parse_degrees(it.value, it.what, it.mark))
SECONDS = Kind("SECONDS", lambda it: numbers.parse_seconds(it.value))
PALLET = Kind("PALLET", lambda it: parse_pallet(it.value, it.mark, it.unit), "length")
VEHICLE = Kind("VEHICLE", lambda it: parse_vehicle(it.value, it.unit), "length")
TI_HI = Kind("TIxHI", lambda it: numbers.parse_ti_hi(it.value), write="{0[0]}x{0[1]}".format)
LAYOUT = Kind("LAYOUT", _layout, write=str)
PADS = Kind("PLACES", lambda it: parse_pads(it.value), write=str)
PATTERN = Kind("NOTATION", lambda it: parse_notation(it.value))
