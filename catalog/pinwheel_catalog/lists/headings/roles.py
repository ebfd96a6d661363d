"""The roles that a list's column may have."""

from pinwheel_catalog.lists.headings.heading import SIDES
from pinwheel_catalog.loads.request.options import OPTIONS

OPTION_ROLES = tuple(name for name, option in OPTIONS.items() if option.by_row)
"""Columns that stand in for the option of the same name."""

NAMED_ROLES = "layout", "pallet", "vehicle"
"""Their values are names or codes, which no other column is likely to hold."""

UNIT_ROLES = "length_unit", "width_unit", "height_unit", "weight_unit"
TODAYS_ROLES = "ti", "hi", "ti_hi", "current_boxes"
"""The load that is built today. It is checked, and never changes a plan."""

ROLES = (
    *("sku", "name", *SIDES, "size", "weight", "units_per_box", "level", "upright", "stackable"),
    *OPTION_ROLES,
    *UNIT_ROLES,
    *TODAYS_ROLES,
    "profile",
)


def _measured_as(measure: str) -> list[str]:
    plain = (role for role in OPTION_ROLES if role not in NAMED_ROLES)
    return [role for role in plain if OPTIONS[role].kind.measure == measure]


LENGTH_ROLES = *SIDES, "size", *_measured_as("length")
WEIGHT_ROLES = "weight", *_measured_as("weight")
