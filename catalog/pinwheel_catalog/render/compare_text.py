"""A comparison of pallets as a table, for the terminal and the page."""

from collections.abc import Iterator, Sequence
from typing import Any

from pinwheel_catalog.errors import listed
from pinwheel_catalog.inputs.units import KG_PER, format_amount, format_length
from pinwheel_catalog.loads.compare.compare import Compared
from pinwheel_catalog.render.exports.records import record
from pinwheel_catalog.render.load_text import ti_hi_of
from pinwheel_catalog.render.words import degrees, percent


def table_of(rows: Sequence[Compared]) -> tuple[list[str], list[list[str]]]:
    """Return the figures' titles, and each row's cells. A row that failed has none."""
    reports = [row.report for row in rows if row.report]
    unit, kg = (reports[0].request.unit, reports[0].request.load_unit) if reports else ("mm", "kg")
    titles = ["Ti × Hi", "Boxes", f"Height,\n{unit}", f"Gross,\n{kg}", "Cube\nuse", "Tilt"]
    has_vehicle, table = any(each.plan.vehicle for each in reports), list[list[str]]()
    for row in rows:
        table.append(cells := [])
        if row.report:
            plan, request = row.report.plan, row.report.request
            height = format_length(plan.height, unit, coarse=True) + "+" * (
                request.deck_height is None
            )
            gross = format_amount(plan.gross_weight / KG_PER[kg]) if plan.gross_weight else ""
            gross += "+" if gross and request.pallet_weight is None else ""
            cells += [ti_hi_of(row.report), f"{plan.boxes:,}", height, gross]
            cells += [percent(plan.volume_use), degrees(plan.tilt_angle)]
            cells += [f"{plan.vehicle.boxes:,}" if plan.vehicle else ""] * has_vehicle
    return titles + ["Boxes in\nvehicle"] * has_vehicle, table


def legend_of(table: Sequence[Sequence[str]]) -> Iterator[str]:
    marks = {cell[-1:] for cells in table for cell in cells}
    if "*" in marks:
        yield "*: The layers do not all hold as many boxes."
    if "+" in marks:
        yield "+: The pallet's own height or weight is not known, and was not counted."


def warnings_of(rows: Sequence[Compared]) -> Iterator[tuple[str, str]]:
    """Yield each different warning, with the names of the rows that have it."""
    named: dict[str, list[str]] = {}
    for row in rows:
        for warning in row.report.plan.warnings if row.report else ():
            named.setdefault(warning, []).append(row.name)
    return ((listed(names), warning) for warning, names in named.items())


def json_record(row: Compared) -> dict[str, Any]:
    found = row.as_row()
    plan = found.plan and {k: it for k, it in record(found.plan).items() if k != "placements"}
    return record(found) | {"plan": plan}
