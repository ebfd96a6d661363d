"""A list's plans in words."""

import re
from math import ceil

from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.inputs.units import KG_PER, format_amount, format_length, format_size
from pinwheel_catalog.lists.headings.roles import TODAYS_ROLES
from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.lists.planning.row_fields import RowPlan
from pinwheel_catalog.lists.rows.carton import Carton
from pinwheel_catalog.lists.rows.items import Item
from pinwheel_catalog.render.labels import with_labels
from pinwheel_catalog.render.words import degrees, kind_of, percent, percent_at_least, yes_no

_ROWS_NAMED = 5


def row_numbers(numbers: list[int]) -> str:
    listed = ", ".join(map(str, numbers[:_ROWS_NAMED]))
    more = f" and {len(numbers) - _ROWS_NAMED:,} more" * (len(numbers) > _ROWS_NAMED)
    return f"row{'s' * (len(numbers) > 1)} {listed}{more}"


def summary(results: ListResults) -> str:
    planned = [(item, plan) for item, plan in results.pairs if not plan.error]
    plans = [plan for _, plan in planned]
    counts = {
        "proven optimal": sum(
            bool(plan.load_proven if plan.layers else plan.proven) for plan in plans
        ),
        "with warnings": sum(bool(plan.warnings) for plan in plans),
        "with no weight": sum(bool(plan.layers and not plan.stack_weight) for plan in plans),
        "cut short by the time limit": sum(bool(plan.cut_short) for plan in plans),
        "hidden in the workbook": sum(item.row.is_hidden for item, _ in planned),
    }
    details = ", ".join(f"{count:,} {words}" for words, count in counts.items() if count)
    totals, others = results.skus.total_rows, len(results.skus.other_levels)
    return (
        f"{counted(len(results.pairs), 'row')}: {len(plans):,} planned"
        f"{f' ({details})' if details else ''}, {len(results.pairs) - len(plans):,} failed."
        + (f" Not planned, as a total: {row_numbers(totals)}." if totals else "")
        + (f" Not planned, as other packaging levels: {counted(others, 'row')}." if others else "")
        + _order_totals(results)
        + _todays_totals(results)
    )


def _order_totals(results: ListResults) -> str:
    ordered = [plan for _, plan in results.pairs if plan.order_pallets]
    if not ordered:
        return ""
    pallets = sum(plan.order_pallets or 0 for plan in ordered)
    part = sum(bool(plan.order_last_boxes) for plan in ordered)
    boxes = sum(map(ordered_boxes, ordered))
    return (
        f" The order of {counted(len(ordered), 'row')}: {counted(boxes, 'box')} on "
        f"{counted(pallets, 'pallet')}, {part:,} of them not full."
    )


def _todays_totals(results: ListResults) -> str:
    columns = results.skus.columns
    if not columns.keys() & TODAYS_ROLES:
        return ""
    planned = [(item, plan) for item, plan in results.pairs if not plan.error]
    checked = [(today[0], plan) for item, plan in planned if (today := _today(item))]
    gains = [(ti, plan) for ti, plan in checked if (plan.current_gain or 0) > 0]
    by_layers = sum(ti >= (plan.boxes_per_layer or 0) for ti, plan in gains)
    overhanging = sum(plan.current_overhang != 0 for _, plan in checked)
    passing = sum(bool(plan.current_exceeds) for _, plan in checked)
    words = f" Of today's {counted(len(checked), 'load')}, {len(gains):,} could hold more"
    words += f" ({by_layers:,} only with more layers, if the cartons bear it)" * bool(by_layers)
    words += f", {overhanging:,} overhang{'s' * (overhanging == 1)} the deck"
    words += f", and {passing:,} pass{'es' * (passing == 1)} a limit."
    if unchecked := [item.row.number for item, _ in planned if not _today(item)]:
        words += f" Not checked, for want of a Ti and a Hi: {row_numbers(unchecked)}."
    saved = [
        ceil(ordered_boxes(plan) / plan.current_boxes) - plan.order_pallets
        for _, plan in checked
        if plan.order_pallets and plan.current_boxes
    ]
    if saved:
        fewer, more = (sum(max(0, sign * each) for each in saved) for sign in (1, -1))
        words += f" The fuller loads save {counted(fewer, 'pallet')}"
        words += f"; those that must hold less take {more:,} more." if more else "."
    return words


def _today(item: Item) -> tuple[int, int] | None:
    return item.carton.current if isinstance(item.carton, Carton) else None


def _todays_faults(plan: RowPlan, unit: str) -> str:
    if plan.current_boxes is None:
        return ""
    mm = plan.current_overhang
    overhang = "no fit" if mm is None else f"{format_size(mm, unit=unit)} overhang" * bool(mm)
    faults = ", ".join(filter(None, [overhang, *plan.current_exceeds])) or "none"
    if plan.current_box_height in (None, plan.box_height):
        return faults
    return f"{faults} ({format_size(plan.current_box_height or 0, unit=unit)} upright)"


def ordered_boxes(plan: RowPlan) -> int:
    last = plan.order_last_boxes or 0
    return ((plan.order_pallets or 0) - bool(last)) * (plan.boxes or 0) + last


def warned_rows(results: ListResults) -> list[str]:
    """Write each warning once, with its rows.

    Warnings that differ only in figures show the first one's. A warning that the whole list shares
    has been given already.
    """
    warned: dict[str, dict[int, str]] = {}
    for item, plan in results.pairs:
        for warning in plan.warnings:
            if warning not in results.skus.warnings:
                warned.setdefault(re.sub("[0-9][0-9.,]*", "", warning), {})[item.row.number] = (
                    warning
                )
    return [
        row_numbers(list(rows)).capitalize()
        + f" (with the figures of row {min(rows)})" * (len(set(rows.values())) > 1)
        + f": {rows[min(rows)]}"
        for rows in warned.values()
    ]


def figures(results: ListResults, item: Item, plan: RowPlan) -> dict[str, str]:
    """Write a row's figures by field, in the list's own units."""
    skus, carton = results.skus, item.carton if isinstance(item.carton, Carton) else None
    unit, per_kg = skus.unit, 1 / KG_PER[skus.load_unit]
    sides = filter(None, (*carton.box.base, carton.box.height) if carton else ())
    pallet = dict(carton.options).get("pallet", results.options.pallet) if carton else None

    def text(value: object) -> str:
        return "" if value is None else str(value)

    return {
        "row": str(item.row.number),
        "sku": text(item.sku),
        "name": item.name,
        "box": "×".join(format_length(side, unit, coarse=True) for side in sides),
        "pallet": pallet.in_words(unit) if pallet else "",
        "boxes_per_layer": text(plan.boxes_per_layer) or plan.status,
        "layers": text(plan.layers),
        "boxes": text(plan.boxes),
        "pattern": plan.notation or (kind_of(plan.category) if plan.category else ""),
        "proven": yes_no(plan.load_proven if plan.layers else plan.proven).replace("no", "?"),
        "bonded": yes_no(plan.bonded),
        "tilt_angle": degrees(plan.tilt_angle),
        "pinwheel_loss": text(plan.pinwheel_loss),
        "interlock": percent(plan.interlock),
        "min_support": percent_at_least(plan.min_support),
        "stack_height": format_length(plan.stack_height, unit, coarse=True)
        if plan.stack_height
        else "",
        "stack_weight": format_amount(plan.stack_weight * per_kg) if plan.stack_weight else "",
        "gross_weight": format_amount(plan.gross_weight * per_kg) if plan.gross_weight else "",
        "vehicle_pallets": text(plan.vehicle_pallets),
        "vehicle_boxes": text(plan.vehicle_boxes),
        "units": text(plan.units),
        "order_pallets": text(plan.order_pallets),
        "order_last_boxes": text(plan.order_last_boxes),
        "pinwheel_notation": text(plan.pinwheel_notation),
        "current": "{}×{}".format(*today) if (today := _today(item)) else "",
        "current_boxes": text(plan.current_boxes),
        "current_gain": text(plan.current_gain),
        "current_faults": _todays_faults(plan, unit),
        "remarks": " ".join(map(with_labels, [plan.error] if plan.error else plan.warnings)),
    }
