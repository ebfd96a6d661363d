"""The kinds of value that an option may take: how each is read, and written back exactly."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.geometry.pinwheels.notation import parse_notation
from pinwheel_catalog.inputs import board, numbers, units
from pinwheel_catalog.inputs.layout_code import LayoutCode, parse_layout_code
from pinwheel_catalog.inputs.layouts.whole import WholeLoad
from pinwheel_catalog.inputs.numbers import DecimalMark, format_exactly
from pinwheel_catalog.inputs.pads import parse_pads
from pinwheel_catalog.inputs.pallets import Pallet, parse_pallet
from pinwheel_catalog.inputs.vehicles import Vehicle, parse_vehicle


class Entry(NamedTuple):
    """A value as given; what messages call it; and how to read a bare number in it."""

    value: Any
    what: str
    unit: str = ""
    mark: DecimalMark = "typed"


class Kind(NamedTuple):
    """How to read and write one kind of value.

    `metavar` is None for a flag. `measure` says which unit a bare number takes, if any.
    `write` gives text that reads back exactly, in the first of some units that suits the value.
    """

    metavar: str | None
    parse: Callable[[Entry], Any]
    measure: str | None = None
    write: Callable[[Any, Sequence[str | None]], Any] = lambda value, units: format_exactly(value)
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


def _layout(entry: Entry) -> LayoutCode | WholeLoad | int:
    """Read a layout code, or the number of a listed load. A file must have been read already."""
    if isinstance(entry.value, LayoutCode | WholeLoad):
        return entry.value
    if isinstance(entry.value, str) and not entry.value.strip().isdecimal():
        return parse_layout_code(entry.value)
    return numbers.parse_count(entry.value, "layout's number", most=limits.GALLERY_LOADS)


def _as_is(value: Any, _: object) -> str:
    return str(value)


def _in(factors: Mapping[str, Fraction], *usual: str) -> Callable[[Any, Sequence[str | None]], str]:
    """Return a function that writes one amount, or several, with a unit."""

    def write(value: Any, preferred: Sequence[str | None]) -> str:
        amounts = list(value) if isinstance(value, tuple) else [value]
        return units.typed_amount(amounts, factors, *preferred, *usual)

    return write


_LENGTHS = _in(units.MM_PER, "mm", "in")
_FORCES = {"N": board.N_PER["n"], "lbf": board.N_PER["lbf"], "kg": board.N_PER["kg"]}
_EDGE_CRUSH = {"kN/m": board.N_A_MM_PER["kn/m"], "lb/in": board.N_A_MM_PER["lb/in"]}


def _shortest(factors: Mapping[str, Fraction]) -> Callable[[Any, object], str]:
    return lambda value, _: min((_in(factors, unit)(value, ()) for unit in factors), key=len)


def _pallet(pallet: Pallet, preferred: Sequence[str | None]) -> str:
    sides = (*pallet.deck, pallet.deck_height or pallet.max_height)
    return pallet.code or _LENGTHS(tuple(filter(None, sides)), [pallet.unit])


def _vehicle(vehicle: Vehicle, preferred: Sequence[str | None]) -> str:
    return vehicle.code or _LENGTHS((vehicle.length, vehicle.width, vehicle.height), preferred)


def _overhang(overhang: tuple[Fraction, Fraction], preferred: Sequence[str | None]) -> str:
    return _LENGTHS(tuple(dict.fromkeys(overhang)), preferred)


def count(**bounds: int) -> Kind:
    return Kind("N", lambda it: numbers.parse_count(it.value, it.what, mark=it.mark, **bounds))


def one_of(names: tuple[str, ...]) -> Kind:
    return Kind(
        "NAME", lambda it: numbers.parse_choice(it.value, it.what, names), None, _as_is, names
    )


def unit_of(known: Mapping[str, Fraction]) -> Kind:
    return one_of(tuple(known))._replace(parse=lambda it: units.parse_unit(it.value, known))


FLAG = Kind(None, lambda it: bool(it.value), write=lambda value, _: value)
TEXT = Kind("TEXT", _text, write=_as_is)
LENGTH = Kind("LENGTH", _length, "length", _LENGTHS)
LENGTH_OR_0 = LENGTH._replace(parse=partial(_length, least=Fraction(0)))
OVERHANG = LENGTH._replace(
    parse=lambda it: units.parse_overhang(it.value, it.unit), write=_overhang
)
WEIGHT = Kind("WEIGHT", _weight, "weight", _in(units.KG_PER, "kg", "lb"))
WEIGHT_OR_0 = WEIGHT._replace(parse=partial(_weight, zero=True))
SHARE = Kind(
    "SHARE",
    lambda it: numbers.parse_share(it.value, it.what),
    write=lambda share, _: numbers.format_share(share),
)
FORCE = Kind(
    "FORCE",
    lambda it: board.parse_box_strength(it.value, it.unit, it.mark),
    "force",
    _shortest(_FORCES),
)
ECT = Kind(
    "VALUE",
    lambda it: board.parse_ect(it.value, it.unit, it.mark),
    "edge crush",
    _shortest(_EDGE_CRUSH),
)
FLUTE = one_of(tuple(board.CALIPER_MM))._replace(parse=lambda it: board.parse_flute(it.value))
FACTOR = Kind("NUMBER", lambda it: board.parse_safety_factor(it.value, it.mark))
DEGREES = Kind("DEGREES", lambda it: numbers.parse_degrees(it.value, it.what, it.mark))
SECONDS = Kind("SECONDS", lambda it: numbers.parse_seconds(it.value))
PALLET = Kind("PALLET", lambda it: parse_pallet(it.value, it.mark, it.unit), "length", _pallet)
VEHICLE = Kind("VEHICLE", lambda it: parse_vehicle(it.value, it.unit), "length", _vehicle)
TI_HI = Kind("TIxHI", lambda it: numbers.parse_ti_hi(it.value), write="{0[0]}x{0[1]}".format)
LAYOUT = Kind("LAYOUT", _layout, write=_as_is)
PADS = Kind("PLACES", lambda it: parse_pads(it.value), write=_as_is)
PATTERN = Kind("NOTATION", lambda it: parse_notation(it.value), write=lambda it, _: it.notation)
