"""The places of a load's pads, as a user lists them."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.numbers import Value, parse_count, typed_text
from pinwheel_catalog.inputs.units import parse_length, split_unit, typed_length

TOP = limits.STACK_BOXES + 1
"""The place of a pad that lies on the top layer, however many layers there are."""


class Pads(NamedTuple):
    """The places at which pads lie: the layers that they follow, with 0 for the deck, or TOP.

    `own` lists the pads that have a thickness of their own, each as its place and its mm. Several
    may lie at one place.
    """

    places: frozenset[int] = frozenset()
    own: tuple[tuple[int, Fraction], ...] = ()

    def thicknesses_at(self, place: int) -> tuple[Fraction, ...]:
        return tuple(mm for at, mm in self.own if at == place)

    def __str__(self) -> str:
        return ",".join(
            f"{'top' if at == TOP else at}{thickness}"
            for at in sorted(self.places)
            for thickness in [f"={typed_length(mm)}" for mm in self.thicknesses_at(at)] or [""]
        )


def parse_pads(value: Value | Iterable[Value]) -> Pads:
    """Read places such as 0,3,top or 0=20mm,3, or a list of them."""
    if isinstance(value, Pads):
        return value
    parts = list(value) if isinstance(value, Iterable) else [value]
    if isinstance(value, str):
        parts = [*re.split(r"[,;\s]+", value[: limits.LAYOUT_CHARACTERS + 1].strip(",; "))]
    places, own = set(), []
    try:
        for part in parts:
            name, equals, thickness = typed_text(part, "pad").partition("=")
            most = limits.STACK_BOXES
            places.add(at := TOP if name == "top" else parse_count(name, "pad", least=0, most=most))
            if equals and not split_unit(thickness, "pad")[1]:
                raise InputError
            own += [(at, parse_length(thickness, "pad", least=Fraction(0)))] if equals else []
        if len(str(value)) > limits.LAYOUT_CHARACTERS:
            raise InputError
    except InputError:
        raise InputError(
            f"cannot read the pads {quoted(value)}; write them like 0,3,top for a pad on the deck, "
            "after layer 3 and on top, or like 0=20mm for one with a thickness of its own"
        ) from None
    return Pads(frozenset(places), tuple(sorted(own, key=lambda each: each[0])))
