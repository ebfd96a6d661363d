"""What a layout file states, in its own numbers, before it is put together as a load."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.numbers import DecimalMark, parse_number
from pinwheel_catalog.inputs.units import MM_PER, typed_amount

_LARGEST = 10**7
_ANGLE_NOISE = 0.5
_ROUNDED_ANGLES = "Angles within 0.5° of a quarter turn were rounded to it."


class Entry(NamedTuple):
    """One box of a file, or a straight row of `boxes`. Lengths are in mm, and None if not stated.

    `dx` and `dy` are the extents, and `angle` is the direction of the side that the file calls the
    length. `base` is the length and width of one box of a row. Neighbours in the file that have the
    same `pick` are placed together.
    """

    layer: int | None
    x: float
    y: float
    z: float | None
    dx: float | None
    dy: float | None
    dz: float | None
    angle: int | None = None
    boxes: int = 1
    base: tuple[float, ...] = ()
    pick: int | None = None
    approach: tuple[int, int] | None = None
    label_angle: int | None = None


class StatedPad(NamedTuple):
    """A pad that lies under the layer with this number, or else with its top at `z`."""

    layer: int | None
    thickness: float
    z: float | None = None


@dataclass(eq=False)
class LayoutFile:
    """A file's boxes and pads, and the `options` of `stack` that it implies.

    With `is_by_corner`, x and y are a box's front-left corner and not its centre. `z_at_top` says
    that z is its top and not its underside. `names` are a Pally pattern's for its layers. `doubt`
    says that the file's unit is probably another one. With `has_part_layer`, the file says that
    its top layer is not full.
    """

    entries: list[Entry] = field(default_factory=list)
    pads: list[StatedPad] = field(default_factory=list)
    options: dict[str, Any] = field(default_factory=dict)
    is_by_corner: bool = False
    z_at_top: bool = False
    names: dict[int, str] = field(default_factory=dict)
    free_height: Fraction | None = None
    pally: Mapping[str, Any] | None = None
    notes: list[str] = field(default_factory=list)
    doubt: str = ""
    has_part_layer: bool = False

    def add(self, entries: Iterable[Entry]) -> None:
        boxes = 0
        for entry in entries:
            self.entries.append(entry)
            if (boxes := boxes + entry.boxes) + len(self.pads) > limits.LAYOUT_FILE_BOXES:
                raise too_many_boxes()

    def quarter_turns(self, degrees: float, where: str) -> int:
        """Round an angle to 0, 90, 180 or 270, or refuse one that is not close to any of them."""
        nearest = 90 * round(degrees / 90)
        if abs(degrees - nearest) > _ANGLE_NOISE:
            raise InputError(
                f"{where} is turned by {degrees:g}°; only quarter turns can be measured"
            )
        if degrees != nearest and _ROUNDED_ANGLES not in self.notes:
            self.notes.append(_ROUNDED_ANGLES)
        return nearest % 360


def too_many_boxes() -> InputError:
    return InputError(f"the layout file exceeds the limit of {limits.LAYOUT_FILE_BOXES:,} boxes")


def number_of(value: object, what: str, mark: DecimalMark = ".") -> float:
    number = value if isinstance(value, int | float) else parse_number(str(value), what, mark)
    if number is None or not -_LARGEST <= number <= _LARGEST:
        raise InputError(f"{what} is {quoted(value)}, which is not a usable number")
    return float(number)


@lru_cache(maxsize=4096)
def exact_of(number: float) -> Fraction:
    """Return the plain fraction that a rounded number stands for: 100/3 for 33.333333333."""
    plain = Fraction(number).limit_denominator(1000)
    return plain if abs(plain - number) < 1e-8 else Fraction(f"{number:.9f}")


def in_mm(*numbers: object) -> str | None:
    """Write a file's length, or its size, as an option's value."""
    if None in numbers:
        return None
    return typed_amount([exact_of(number_of(it, "a length")) for it in numbers], MM_PER, "mm")


def as_weight(number: object, unit: str = "kg") -> str | None:
    if number is None:
        return None
    return typed_amount([exact_of(number_of(number, "a weight"))], {unit: Fraction(1)}, unit)
