"""Standard containers and trailers, and vehicles given by size."""

import re
from fractions import Fraction
from typing import NamedTuple

from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.numbers import typed_text
from pinwheel_catalog.inputs.units import MM_PER, SizeValue, format_size, parse_size


class Vehicle(NamedTuple):
    """A vehicle's inside sizes in mm, and its payload in kg if that is known."""

    code: str | None
    name: str
    length: Fraction
    width: Fraction
    height: Fraction
    door_height: Fraction
    payload: int | None = None

    def label(self, unit: str) -> str:
        size = format_size(self.length, self.width, self.height, unit=unit)
        return f"{self.name_in(unit)} ({size})"

    @property
    def noun(self) -> str:
        """Return the word for one such vehicle, as in "2 containers"."""
        return "vehicle" if not self.code else "trailer" if "trailer" in self.name else "container"

    def name_in(self, unit: str | None) -> str:
        return self.name.replace("13.6 m", "European") if unit in ("in", "ft") else self.name

    def in_words(self, unit: str | None = None) -> str:
        """Describe the vehicle for a menu, with its floor to a centimetre or to an inch."""
        if unit == "in":
            return (
                f"{self.name_in(unit)}, {self.length // MM_PER[unit]} × "
                f"{self.width // MM_PER[unit]} in"
            )
        length, width = (f"{float(side) / 1000:.2f}" for side in (self.length, self.width))
        return f"{self.name}, {length} × {width} m"


def _preset(code: str, name: str, inside: str, door_height: int, payload: int) -> Vehicle:
    length, width, height = map(Fraction, inside.split("x"))
    return Vehicle(code, name, length, width, height, Fraction(door_height), payload)


# Typical figures from carriers' and lessors' pages.
VEHICLES = (
    _preset("20ft", "20 ft container", "5898x2350x2392", 2280, 28_200),
    _preset("40ft", "40 ft container", "12032x2350x2392", 2280, 26_700),
    _preset("40hc", "40 ft high cube", "12032x2350x2695", 2585, 26_500),
    _preset("trailer", "13.6 m trailer", "13620x2460x2700", 2700, 24_000),
    _preset("53ft", "53 ft trailer", "16002x2540x2743", 2743, 20_400),
)


def _bare(name: str) -> str:
    return re.sub("[ -]", "", name).replace("'", "ft")


_NAMED = {
    _bare(str(name)): each for each in VEHICLES for name in (each.code, each.name, each.in_words())
}
_NAMED |= {"40fthc": _NAMED["40hc"], "40hq": _NAMED["40hc"]}


def parse_vehicle(value: SizeValue, unit: str = "mm") -> Vehicle:
    problem = InputError(
        f"unknown vehicle {quoted(value)}; choose from "
        f"{', '.join(str(each.code) for each in VEHICLES)}, or give a size like 7200x2450x2400"
    )
    if isinstance(value, str):
        name = _bare(typed_text(value, "vehicle"))
        if name in _NAMED:
            return _NAMED[name]
        if len(re.findall(r"[0-9][0-9.,]*", name)) < 3:
            raise problem
    size = parse_size(value, "vehicle", unit=unit)
    if size.height is None:
        raise problem
    return Vehicle(None, "vehicle", size.length, size.width, size.height, size.height)
