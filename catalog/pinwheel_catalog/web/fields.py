"""One field of a form, and the menus that stand in for typed codes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pinwheel_catalog.inputs.pallets import PALLETS, Pallet
from pinwheel_catalog.inputs.vehicles import VEHICLES, Vehicle

OWN = "own"
"""The choice of a menu under which further fields describe the pallet or the vehicle."""

UNIT_SYSTEMS: dict[str, tuple[str, str]] = {"metric": ("", ""), "us": ("in", "lb")}
"""The units of length and weight. Metric sets none, so that results follow a typed unit."""


class Field(NamedTuple):
    """One field. `value` is the text as typed, or whether a flag is set.

    `own` holds the fields that show when the choice is OWN.
    """

    name: str
    label: str
    value: str | bool
    help: str = ""
    placeholder: str = ""
    choices: Iterable[tuple[str, str]] = ()
    error: str = ""
    unit: str = ""
    own: Sequence[Field] = ()


class OwnField(NamedTuple):
    """One figure of a pallet or vehicle of the user's own.

    It gives `option`, unless that is set itself.
    """

    option: str
    label: str
    measure: str
    help: str


OWN_FIELDS = {
    "pallet": {
        "own_pallet": OwnField("pallet", "Pallet size", "length", "Length x width."),
        "own_deck": OwnField("pallet_height", "Deck height", "length", "From the floor."),
        "own_safe_load": OwnField("max_weight", "Safe load", "weight", "What it may carry."),
    },
    "vehicle": {
        "own_vehicle": OwnField("vehicle", "Inside size", "length", "Length x width x height."),
    },
}


MENUS: dict[str, Sequence[Pallet | Vehicle]] = {"pallet": PALLETS, "vehicle": VEHICLES}
