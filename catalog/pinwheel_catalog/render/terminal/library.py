"""The library's tables."""

from collections.abc import Sequence

from pinwheel_catalog.inputs.units import KG_PER, format_amount, format_length, parse_unit
from pinwheel_catalog.library.results import CheckRow, SpecRow
from pinwheel_catalog.render.library_text import STATUSES, revision_text, spec_name
from pinwheel_catalog.render.terminal.console import printable, say
from pinwheel_catalog.render.terminal.tables import Column, print_facts, print_table


def print_specs(rows: Sequence[SpecRow], unit: str | None, weight_unit: str | None) -> None:
    unit, weight_unit = parse_unit(unit) or "mm", parse_unit(weight_unit, KG_PER) or "kg"
    per_kg = float(1 / KG_PER[weight_unit])
    columns = {
        Column("SKU"): [row.sku for row in rows],
        Column("Name", minor=1, wrap_at=20): [row.name or "" for row in rows],
        Column("Profile"): [row.profile or "" for row in rows],
        Column("Rev.", right=True): [str(row.revision) for row in rows],
        Column("Ti×Hi", right=True): [f"{row.boxes_per_layer}×{row.layers}" for row in rows],
        Column("Boxes", right=True): [f"{row.boxes:,}" for row in rows],
        Column(f"Height,\n{unit}", True, 2): [
            format_length(it.height, unit, coarse=True) for it in rows
        ],
        Column(f"Gross,\n{weight_unit}", True, 3): [
            format_amount(row.gross_weight * per_kg) if row.gross_weight else "" for row in rows
        ],
        Column("Saved", minor=4): [row.saved_at[:10] for row in rows],
    }
    shown = {column: cells for column, cells in columns.items() if any(cells)}
    print_table(list(shown), zip(*shown.values(), strict=True))


def print_history(rows: Sequence[SpecRow]) -> None:
    say(spec_name(rows[0].sku, rows[0].profile), "bold")
    for row in rows:
        say()
        load = f"{row.boxes_per_layer} × {row.layers}, {row.boxes:,} boxes on {row.pallet}"
        facts = {"Revision": revision_text(row), "Load": load, "Reason": row.reason}
        print_facts(
            (name, text) for name, text in (facts | {"Changes": row.changes}).items() if text
        )


def print_check(rows: Sequence[CheckRow]) -> None:
    """Print each spec that needs attention. Its command stays on one line, to be copied."""
    for row in rows:
        if row.status != "ok":
            say(f"{spec_name(row.sku, row.profile)}: {STATUSES[row.status]}", "bold")
            say(row.problems.removesuffix(f" {row.command}"))
            print(printable(f"  {row.command}\n" if row.command else ""))
        elif row.exceptions:
            named = ", ".join(row.exceptions)
            say(f"{spec_name(row.sku, row.profile)}: ok, with its exceptions {named}")
