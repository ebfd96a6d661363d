"""The one type for a load that is given, kept or converted: its product, rules and build."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from pinwheel_catalog.geometry.layout import Rect

Sides: TypeAlias = tuple[Fraction, Fraction, Fraction]
"""A box as it stands, in mm: its length, its width and the side that is upright."""

ROUNDING_MM = 1.001
"""Robot programs round their places and sizes to a millimetre."""

LABEL_SIDES = "front", "left", "back", "right"
"""A box's sides, counter-clockwise from the short side that faces +x at angle 0."""


class Handling(NamedTuple):
    """How one box is placed.

    Boxes with the same `pick` are placed together. `angle` is the robot's, `approach` is the side
    along x and y from which the box comes in, and `label_angle` is where its label faces.
    """

    pick: int
    angle: int
    approach: tuple[int, int] | None = None
    label_angle: int | None = None


class BuiltLayer(NamedTuple):
    """One layer's boxes in the order of placing, in ticks from the deck's corner.

    `name` is what a Pally pattern calls the layer. `is_full` is None where only the layer below
    can tell whether this is a part layer.
    """

    sides: Sides
    boxes: tuple[Rect, ...]
    handling: tuple[Handling, ...]
    name: str | None = None
    is_full: bool | None = None


@dataclass(frozen=True, eq=False)
class WholeLoad:
    """All that is known of a load before it is measured.

    `options` hold the product and the rules, as keywords of `stack`. `drawings` are the different
    layers, and `sequence` indexes them from the bottom. `pads` gives the thickness of each pad that
    lies on so many layers, with 0 for one that is not known.

    `free_height` is a height limit that leaves out the deck. `pally` is the pattern from which the
    load was read, for the fields that are not interpreted. If `is_planned_anew`, the order, the
    angles and the picks follow the options and not the drawings.
    """

    options: Mapping[str, Any]
    box: Sides
    per_mm: int
    drawings: tuple[BuiltLayer, ...]
    sequence: tuple[int, ...]
    gap: Fraction = Fraction(0)
    pads: Mapping[int, tuple[Fraction, ...]] = field(default_factory=dict)
    free_height: Fraction | None = None
    pally: Mapping[str, Any] | None = None
    is_planned_anew: bool = False
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def lowest(self, layers: int) -> WholeLoad:
        """Return the load with at most so many layers. Its pads must be in the options by now."""
        used = list(dict.fromkeys(self.sequence[:layers]))
        drawings = tuple(self.drawings[at] for at in used)
        return replace(
            self, drawings=drawings, sequence=tuple(map(used.index, self.sequence[:layers]))
        )


def on_each_side(box: Sides) -> list[Sides]:
    """List the box upright, on its long side and on its end."""
    length, width, height = box
    lying = (length, width), (width, length)
    return [box, *((max(side, height), min(side, height), up) for side, up in lying)]
