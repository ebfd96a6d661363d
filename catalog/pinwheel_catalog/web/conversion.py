"""Converts what a form holds when its units are switched."""

import re
from contextlib import suppress
from fractions import Fraction
from math import ceil, floor

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs import labelled_sides
from pinwheel_catalog.inputs.board import N_PER
from pinwheel_catalog.inputs.numbers import format_exactly, parse_number
from pinwheel_catalog.inputs.units import KG_PER, MM_PER, SIZE_SEPARATOR, UNIT_NAMED, format_length
from pinwheel_catalog.loads.request.options import OPTIONS
from pinwheel_catalog.web.fields import OWN_FIELDS

MEASURE_OF = {
    **{
        name: it.kind.measure
        for name, it in OPTIONS.items()
        if it.kind.measure in ("length", "weight", "force")
    },
    **{name: own.measure for fields in OWN_FIELDS.values() for name, own in fields.items()},
    **dict.fromkeys(("box", "box_height", "item", "wall", "step"), "length"),
    **dict.fromkeys(("item_weight", "max_case_weight"), "weight"),
}
"""The fields whose bare numbers follow the units."""

_PER_UNIT = {"length": MM_PER, "weight": KG_PER, "force": N_PER}
_LIMITS = re.compile(
    "max_.*|own_(pallet|vehicle|safe_load)|payload|overhang|box_strength|pallet|vehicle"
)
_STEP = Fraction(1, 10_000)


def converted(name: str, text: str, old: str, new: str) -> str:
    """Restate a field's bare numbers in a new unit. Text that names its own unit stays as it is.

    A limit is rounded up and any other value down, by a ten-thousandth, so that the same boxes fit.
    """
    per = _PER_UNIT[str(MEASURE_OF[name])]

    def restated(number: Fraction) -> str:
        factor = Fraction(per[old]) / Fraction(per[new])
        exact, rounder = number * factor, round(number * factor, 2)
        if abs(exact - rounder) <= _STEP * factor:  # It was converted from that.
            return format_exactly(rounder)
        return format_exactly((ceil if _LIMITS.fullmatch(name) else floor)(exact / _STEP) * _STEP)

    with suppress(InputError, KeyError):
        parts = labelled_sides.in_order(text.lower(), UNIT_NAMED) or SIZE_SEPARATOR.split(
            text.lower()
        )
        numbers = [parse_number(part.strip(), name) for part in parts]
        if old != new and None not in numbers:
            return "x".join(restated(each or Fraction(0)) for each in numbers)
    return text


def in_inches(text: str) -> str:
    """Restate the millimetres of a help text or a placeholder, and drop its metric examples."""
    text = re.sub(r", [0-9.]+(g|kg|N|kN)(?= or )| or [0-9.]+kN/m", "", text)
    text = re.sub(r"[0-9.]+(g|kg|N|kN)(, | or )", "", text)
    return re.sub(
        r"([0-9]+)( ?)mm",
        lambda it: f"{format_length(int(it[1]), 'in', coarse=True)}{it[2]}in",
        text,
    )
