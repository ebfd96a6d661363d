"""The table of a batch."""

from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.render.list_text import figures, warned_rows
from pinwheel_catalog.render.terminal.console import say
from pinwheel_catalog.render.terminal.tables import Column, print_table
from pinwheel_catalog.render.words import counted


def print_plans(results: ListResults) -> None:
    shown = {
        "row": Column("Row", right=True),
        "sku": Column("SKU"),
        "boxes_per_layer": Column("Per\nlayer", right=True),
        "layers": Column("Lay-\ners", right=True),
        "boxes": Column("Boxes", right=True),
        "pattern": Column("Pattern", minor=5),
        "proven": Column("Opti-\nmal"),
        "tilt_angle": Column("Tilt", right=True, minor=1),
        "bonded": Column("Bond-\ned", minor=4),
        "pinwheel_loss": Column("Pinwheel\nloss", right=True, minor=6),
        "interlock": Column("Inter-\nlock", right=True, minor=7),
        "min_support": Column("Sup-\nport", right=True, minor=6),
        "stack_height": Column(f"Height,\n{results.skus.unit}", right=True, minor=2),
        "stack_weight": Column(f"Load,\n{results.skus.load_unit}", right=True, minor=3),
        "pinwheel_notation": Column("Best\npinwheel", minor=8),
    }
    where_known = {
        "units": Column("Pieces", right=True, minor=3),
        "order_pallets": Column("Pal-\nlets", right=True),
        "order_last_boxes": Column("Last\nhas", right=True, minor=1),
        "vehicle_boxes": Column("Boxes a\nvehicle", right=True),
    }
    for field, column in where_known.items():
        if any(getattr(plan, field) is not None for _, plan in results.pairs):
            shown[field] = column
    own = {at: title for at, title in results.own.items() if at != results.sku_at}
    columns = [*shown.values(), *(Column(title, minor=9 + at) for at, title in own.items())]
    rows = (
        [*map(figures(results, item, plan).__getitem__, shown), *map(item.row.cell, own)]
        for item, plan in results.pairs
    )
    dropped = print_table(columns, rows)
    for number, error in results.failures:
        say(f"Row {number}: {error}")
    for warning in warned_rows(results):
        say(warning)
    if dropped:
        say(f"{counted(len(dropped), 'more column')} in --output and --format csv.", "dim")
