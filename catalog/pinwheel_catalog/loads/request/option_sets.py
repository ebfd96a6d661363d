"""Which of a load's options each command, a profile and a spec take."""

from collections.abc import Callable, Iterable
from inspect import cleandoc
from typing import Any, TypeVar

from pinwheel_catalog.loads.request.options import OPTIONS, STRENGTH_SOURCES
from pinwheel_catalog.loads.request.topics import HANDOVER, VEHICLE
from pinwheel_catalog.mentions import worded

Function = TypeVar("Function", bound=Callable[..., Any])

LIST_OPTIONS = [name for name, each in OPTIONS.items() if "batch" not in each.not_for]
DESIGN_OPTIONS = [
    name
    for name, each in OPTIONS.items()
    if "design" not in each.not_for and each.topic not in (VEHICLE, HANDOVER)
]
OF_ONE_RUN = (
    *("layouts", "layout", "refit", "current", "details", "unit", "weight_unit"),
    *("quantity", "last_pallet", "show_falling", "paper", "both_units", "time_limit"),
)
"""These are about one order, one search or one output. No profile or spec keeps them."""
OF_ONE_PRODUCT = (
    *("weight", "units_per_box", "per_layer", "pattern", "title"),
    *(*STRENGTH_SOURCES, "flute", "caliper"),
)
PROFILE_OPTIONS = [name for name in OPTIONS if name not in (*OF_ONE_RUN, *OF_ONE_PRODUCT)]
SHOW_OPTIONS = (
    *("details", "unit", "weight_unit", "quantity", "units_per_box", "pallets_high", "vehicle"),
    *("payload", "pallet_gap", "title", "note", "last_pallet", "show_falling"),
    *("paper", "both_units"),
)
"""These leave a stored load as it is."""
REVISE_OPTIONS = [
    name
    for name in OPTIONS
    if name not in (*OF_ONE_RUN, "per_layer", "pattern", "pinwheel", "tight", "partial_top")
    or name in ("refit", "details", "unit", "weight_unit", "paper", "both_units", "time_limit")
]


def explaining(names: Iterable[str]) -> Callable[[Function], Function]:
    """Return a decorator that adds these options, with their help, to a docstring's arguments."""

    def decorate(function: Function) -> Function:
        helps = (worded(OPTIONS[name].full_help, lambda other, _: f"`{other}`") for name in names)
        lines = (f"    {name}: {help}" for name, help in zip(names, helps, strict=True))
        start, *raises = cleandoc(function.__doc__ or "").partition("\n\nRaises:")
        function.__doc__ = "\n".join([start, *lines]) + "".join(raises)
        return function

    return decorate
