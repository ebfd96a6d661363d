"""The table of a batch."""

from collections.abc import Iterable
from typing import Any

from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.lists.headings.roles import TODAYS_ROLES
from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.render.list_terms import COLUMNS, IN_A_TERMINAL_ONLY
from pinwheel_catalog.render.list_text import figures, warned_rows
from pinwheel_catalog.render.terminal.console import say
from pinwheel_catalog.render.terminal.tables import Column, print_table

_LONGEST_NAME = 18
# The columns, each with how minor it is.
_ALWAYS = {
    **{"row": 0, "sku": 0, "name": 2, "box": 1, "boxes_per_layer": 0, "layers": 0, "boxes": 0},
    **{"pattern": 7, "proven": 5, "tilt_angle": 3, "bonded": 6, "pinwheel_loss": 8},
    **{"min_support": 8, "stack_height": 3, "stack_weight": 4, "pinwheel_notation": 10},
}
_WHERE_KNOWN = {
    **{"profile": 2, "units": 3, "order_pallets": 0, "order_last_boxes": 1, "vehicle_boxes": 0}
}


def print_plans(results: ListResults) -> None:
    def column(field: str, minor: int = 0, **more: Any) -> Column:
        each, skus = (COLUMNS | IN_A_TERMINAL_ONLY)[field], results.skus
        title = (each.narrow or each.title).format(unit=skus.unit, load_unit=skus.load_unit)
        return Column(title, not each.is_text, minor, **more)

    shown = {field: column(field, minor) for field, minor in _ALWAYS.items()}
    for field, minor in _WHERE_KNOWN.items():
        if any(getattr(plan, field) is not None for _, plan in results.pairs):
            shown[field] = column(field, minor)
    if any(plan.current_boxes for _, plan in results.pairs):
        today = {field: column(field) for field in ("current", "current_gain")}
        if results.skus.columns.keys() & (set(TODAYS_ROLES) - {"current_boxes"}):
            today["current_faults"] = column("current_faults", wrap_at=24)
        first = list(shown.items())[: list(shown).index("boxes") + 1]
        shown = dict(first) | today | shown
    name = results.skus.columns.get("name")
    if name is None:
        del shown["name"]
    own = {
        at: title
        for at, title in results.own.items()
        if at not in (results.sku_at, name and name.at)
    }
    columns = [*shown.values(), *(Column(title, minor=11 + at) for at, title in own.items())]
    rows = (
        [*_cells(figures(results, item, plan), shown), *map(item.row.cell, own)]
        for item, plan in results.pairs
    )
    dropped = print_table(columns, rows)
    for number, error in results.failures:
        say(f"Row {number}: {error}")
    for warning in warned_rows(results):
        say(warning)
    if dropped:
        say(f"{counted(len(dropped), 'more column')} in --output and --format csv.", "dim")


def _cells(figures: dict[str, str], fields: Iterable[str]) -> list[str]:
    """Return a row's cells. To save space, a long name is cut, and today's load has one cell."""
    name = figures["name"]
    shown = figures | {
        "name": name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 3]}...",
        "current": figures["current"] or figures["current_boxes"],
    }
    return [shown[field] for field in fields]
