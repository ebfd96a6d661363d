"""Small phrases that every medium shares."""

import shlex
from collections.abc import Mapping
from typing import Any, TypeAlias

from pinwheel_catalog.inputs.numbers import format_degrees
from pinwheel_catalog.mentions import flag_of

Fact: TypeAlias = tuple[str, str]
"""The name of a figure, and its value in words."""

CUT_SHORT = "The search was cut short; a longer time limit may find more."
ARRANGEMENTS = {
    "mirror-x": "mirrored left to right",
    "mirror-y": "mirrored front to back",
    "half-turn": "turned by 180°",
    "column": "the same, in columns",
    "paired": "another layout",
}
LEAST_SUPPORT = 0.75
_KINDS = {"grid": "grid", "guillotine": "rows", "incomplete": "part pinwheel"}


def kind_of(category: str) -> str:
    """Name a layer's category as a packer would say it."""
    name = "uneven" if category.startswith("asymmetric") else category
    return _KINDS.get(category, f"{name} pinwheel")


def yes_no(value: bool | None) -> str:
    return "" if value is None else "yes" if value else "no"


def rigidity(rigid: bool) -> str:
    return "rigid" if rigid else "not rigid"


def percent(share: float | None) -> str:
    """Write a share as a percentage. What falls short of 100% never shows as that."""
    if share is None:
        return ""
    return f"{share:.0%}" if share in (0, 1) else f"{min(share, 0.999) if share < 1 else share:.1%}"


def percent_at_least(share: float | None) -> str:
    """Write a share as a percentage that is rounded down, for a figure that a user relies on."""
    return percent(share and int(share * 1000 + 1e-9) / 1000)


def proof(boxes: int, upper_bound: int) -> str:
    return "optimal" if boxes == upper_bound else f"best found; at most {upper_bound:,}"


def degrees(angle: float | None) -> str:
    return "" if angle is None else format_degrees(angle)


def command_line(given: Mapping[str, Any]) -> str:
    words = ["pinwheel-catalog", "stack"]
    for name, value in given.items():
        words += [flag_of(name)] if value is True else [flag_of(name), str(value)]
    return shlex.join(words)
