"""The table of a batch."""

from collections.abc import Iterable

from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.lists.headings.roles import TODAYS_ROLES
from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.render.list_text import figures, warned_rows
from pinwheel_catalog.render.terminal.console import say
from pinwheel_catalog.render.terminal.tables import Column, print_table

_LONGEST_NAME = 18


def print_plans(results: ListResults) -> None:
    shown = {
        "row": Column("Row", right=True),
        "sku": Column("SKU"),
        "name": Column("Name", minor=2),
        "box": Column(f"Box, {results.skus.unit}", minor=1),
        "boxes_per_layer": Column("Per\nlayer", right=True),
        "layers": Column("Lay-\ners", right=True),
        "boxes": Column("Boxes", right=True),
        "pattern": Column("Pattern", minor=7),
        "proven": Column("Opti-\nmal", minor=5),
        "tilt_angle": Column("Tilt", right=True, minor=3),
        "bonded": Column("Bond-\ned", minor=6),
        "pinwheel_loss": Column("Pinwheel\nloss", right=True, minor=8),
        "min_support": Column("Sup-\nport", right=True, minor=8),
        "stack_height": Column(f"Height,\n{results.skus.unit}", right=True, minor=3),
        "stack_weight": Column(f"Load,\n{results.skus.load_unit}", right=True, minor=4),
        "pinwheel_notation": Column("Best\npinwheel", minor=10),
    }
    where_known = {
        "profile": Column("Profile", minor=2),
        "units": Column("Pieces", right=True, minor=3),
        "order_pallets": Column("Pal-\nlets", right=True),
        "order_last_boxes": Column("Last\nhas", right=True, minor=1),
        "vehicle_boxes": Column("Boxes per\nvehicle", right=True),
    }
    for field, column in where_known.items():
        if any(getattr(plan, field) is not None for _, plan in results.pairs):
            shown[field] = column
    if any(plan.current_boxes for _, plan in results.pairs):
        today = {"current": Column("Today", right=True), "current_gain": Column("Gain", right=True)}
        if results.skus.columns.keys() & (set(TODAYS_ROLES) - {"current_boxes"}):
            today["current_faults"] = Column("Today's\nfaults", wrap_at=24)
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
