"""A list's plans in words."""

import re
from collections.abc import Iterator
from typing import Self

from pinwheel_catalog.errors import listed
from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.inputs.units import (
    KG_PER,
    format_amount,
    format_at_least,
    format_length,
    format_size,
)
from pinwheel_catalog.lists.headings.roles import TODAYS_ROLES
from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.lists.row_fields import RowPlan
from pinwheel_catalog.lists.rows.carton import Carton
from pinwheel_catalog.lists.rows.items import Item
from pinwheel_catalog.render.labels import with_labels
from pinwheel_catalog.render.list_terms import Total
from pinwheel_catalog.render.words import degrees, kind_of, percent_at_least, yes_no

_ROWS_NAMED = 5
_COUNTS = (
    *("layers", "boxes", "pinwheel_loss", "vehicle_pallets", "vehicle_boxes", "units"),
    *("order_pallets", "order_last_boxes", "current_boxes", "current_gain", "current_pallets"),
    "pallets_saved",
)


class ShownNumber(str):
    """A number as people read it, which keeps its `value` for a workbook."""

    value: float

    def __new__(cls, value: float, text: str) -> Self:
        figure = super().__new__(cls, text)
        figure.value = value
        return figure


def row_numbers(numbers: list[int]) -> str:
    listed = ", ".join(map(str, numbers[:_ROWS_NAMED]))
    more = f" and {len(numbers) - _ROWS_NAMED:,} more" if len(numbers) > _ROWS_NAMED else ""
    return f"row{'s' if len(numbers) > 1 else ''} {listed}{more}"


def totals_of(results: ListResults) -> dict[Total, int]:
    """Return the counts and totals that the list has."""
    planned = [(item, plan) for item, plan in results.pairs if not plan.error]
    plans = [plan for _, plan in planned]
    totals = {
        Total.planned: len(plans),
        Total.failed: len(results.failures),
        Total.warned: sum(bool(plan.warnings) for plan in plans),
        Total.weightless: sum(bool(plan.layers and not plan.stack_weight) for plan in plans),
    }
    if today := [plan for plan in plans if plan.current_boxes]:
        totals[Total.could_hold_more] = sum((plan.current_gain or 0) > 0 for plan in today)
    if laid_out := [(item, plan) for item, plan in planned if plan.current_boxes and _today(item)]:
        totals[Total.overhanging] = sum(_overhangs(results, *pair) for pair in laid_out)
        totals[Total.over_a_limit] = sum(bool(plan.current_exceeds) for _, plan in laid_out)
    if ordered := [plan for plan in plans if plan.order_pallets]:
        totals[Total.boxes] = sum(plan.ordered_boxes for plan in ordered)
        totals[Total.pallets] = sum(plan.order_pallets or 0 for plan in ordered)
    if compared := [plan for plan in ordered if plan.current_pallets]:
        if unknown := [plan.order_pallets or 0 for plan in ordered if not plan.current_pallets]:
            totals[Total.not_compared] = sum(unknown)  # Otherwise the totals would not add up.
        totals[Total.pallets_today] = sum(plan.current_pallets or 0 for plan in compared)
        totals[Total.saved] = sum(max(0, plan.pallets_saved or 0) for plan in compared)
        if added := sum(max(0, -(plan.pallets_saved or 0)) for plan in compared):
            totals[Total.added] = added
    return totals


def summary(results: ListResults) -> list[str]:
    """Sum up a list's plans in a few short lines."""
    totals, plans = totals_of(results), [plan for _, plan in results.pairs]
    rows = counted(len(plans), "row")
    lines = [f"{rows}: {totals[Total.planned]:,} planned, {totals[Total.failed]:,} failed."]
    lines += _of_the_rows(results, totals)
    if ordered := [plan for plan in plans if plan.order_pallets]:
        lines.append(
            f"The order of {counted(len(ordered), 'row')}: {counted(totals[Total.boxes], 'box')} "
            f"on {counted(totals[Total.pallets], 'pallet')}, "
            f"{sum(bool(it.order_last_boxes) for it in ordered):,} of them not full."
        )
    return [*lines, *_todays_totals(results, totals), *_not_checked(results)]


def remarks_on(results: ListResults) -> list[str]:
    """Return the lines of the summary that a table of its totals does not replace."""
    return [*_of_the_rows(results, totals_of(results)), *_not_checked(results)]


def _of_the_rows(results: ListResults, totals: dict[Total, int]) -> Iterator[str]:
    planned = [(item, plan) for item, plan in results.pairs if not plan.error]
    plans = [plan for _, plan in planned]
    proven = sum(bool(it.load_proven if it.layers else it.proven) for it in plans)
    counts = {
        "proven optimal": proven if results.options.details else 0,
        "with warnings": totals[Total.warned],
        "with no weight": totals[Total.weightless],
        "cut short by the time limit": sum(bool(plan.cut_short) for plan in plans),
        "hidden in the workbook": sum(item.row.is_hidden for item, _ in planned),
    }
    if details := ", ".join(f"{count:,} {words}" for words, count in counts.items() if count):
        yield f"Of those planned: {details}."
    if names := list(dict.fromkeys(plan.profile for plan in plans if plan.profile)):
        yield f"Planned under the profile{'s' if names[1:] else ''} {listed(names)}."
    if rows := results.skus.total_rows:
        yield f"Not planned, as a total: {row_numbers(rows)}."
    if others := len(results.skus.other_levels):
        yield f"Not planned, as other packaging levels: {counted(others, 'row')}."


def _todays_totals(results: ListResults, totals: dict[Total, int]) -> Iterator[str]:
    checked = [(_today(item), plan) for item, plan in results.pairs if plan.current_boxes]
    gains = [(today, plan) for today, plan in checked if (plan.current_gain or 0) > 0]
    words = f"Of today's {counted(len(checked), 'load')}, {len(gains):,} could hold more"
    if higher := sum(today[0] >= (plan.boxes_per_layer or 0) for today, plan in gains if today):
        words += f" ({higher:,} only with more layers)"
    if fuller := sum((plan.current_gain or 0) < 0 for today, plan in checked if not today):
        words += f", and {fuller:,} hold{'s' if fuller == 1 else ''} more than could be planned"
    if checked:
        yield f"{words}."
    if Total.overhanging in totals:
        overhanging, over = totals[Total.overhanging], totals[Total.over_a_limit]
        yield (
            f"{overhanging:,} overhang{'s' if overhanging == 1 else ''} the deck, and "
            f"{over:,} exceed{'s' if over == 1 else ''} a limit."
        )
    if Total.saved in totals:
        more = totals.get(Total.added)
        others = f"; those that must hold less take {more:,} more" if more else ""
        yield f"The fuller loads save {counted(totals[Total.saved], 'pallet')}{others}."


def _not_checked(results: ListResults) -> Iterator[str]:
    unchecked: dict[str, list[int]] = {}
    for item, plan in results.pairs if results.skus.columns.keys() & TODAYS_ROLES else ():
        if not (plan.error or plan.current_boxes) and isinstance(item.carton, Carton):
            is_unread = any(role in TODAYS_ROLES for role, _ in item.carton.unread)
            unchecked.setdefault("cannot be read" if is_unread else "is missing", []).append(
                item.row.number
            )
    for fault, rows in unchecked.items():
        yield f"Not checked, because Ti or Hi {fault}: {row_numbers(rows)}."


def _overhangs(results: ListResults, item: Item, plan: RowPlan) -> bool:
    """Return whether today's load reaches further out than its row allows."""
    if plan.current_overhang is None or not isinstance(item.carton, Carton):
        return True
    reaches = plan.current_overhang_ends or 0, plan.current_overhang_sides or 0
    allowed = results.option_of("overhang", item.carton, plan)
    return any(mm > max(0, most) + 1e-9 for mm, most in zip(reaches, allowed, strict=True))


def _today(item: Item) -> tuple[int, int] | None:
    return item.carton.current if isinstance(item.carton, Carton) else None


def _todays_faults(results: ListResults, item: Item, plan: RowPlan) -> str:
    unit = results.skus.unit
    if plan.current_boxes is None or not _today(item):
        return ""
    edges = {"ends": plan.current_overhang_ends, "sides": plan.current_overhang_sides}
    reaches = [f"{at} {format_at_least(mm, unit)} {unit}" for at, mm in edges.items() if mm]
    overhang = "no fit" if plan.current_overhang is None else ""
    if reaches and _overhangs(results, item, plan):
        overhang = f"overhang: {' and '.join(reaches)}"
    faults = ", ".join(filter(None, [overhang, *plan.current_exceeds])) or "none"
    if plan.current_box_height in (None, plan.box_height):
        return faults
    return f"{faults} ({format_size(plan.current_box_height or 0, unit=unit)} upright)"


def warned_rows(results: ListResults) -> list[str]:
    """Write each warning once, with the numbers of the rows to which it applies.

    Warnings that differ only in their figures are joined, with the figures of the first row.
    Warnings about the whole list are left out, because they were printed earlier.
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
        + (f" (with the figures of row {min(rows)})" if len(set(rows.values())) > 1 else "")
        + f": {rows[min(rows)]}"
        for rows in warned.values()
    ]


def figures(results: ListResults, item: Item, plan: RowPlan) -> dict[str, str]:
    """Write a row's figures by field, in the list's own units."""
    skus, carton = results.skus, item.carton if isinstance(item.carton, Carton) else None
    unit, per_kg = skus.unit, 1 / KG_PER[skus.load_unit]
    sides = filter(None, (*carton.box.base, carton.box.height) if carton else ())
    pallet = results.option_of("pallet", carton, plan) if carton else None

    def whole(value: int | None) -> str:
        return "" if value is None else ShownNumber(value, str(value))

    def length(mm: float | None) -> str:
        text = format_length(mm or 0, unit, coarse=True)
        return ShownNumber(float(text), text) if mm else ""

    def weight(kg: float | None) -> str:
        return (
            ShownNumber(round(kg * per_kg, 1 if kg > 1 else 3), format_amount(kg * per_kg))
            if kg
            else ""
        )

    tilt = plan.tilt_angle
    reach = format_at_least(
        max(plan.current_overhang_ends or 0, plan.current_overhang_sides or 0), unit
    )
    return {name: whole(getattr(plan, name)) for name in _COUNTS} | {
        "row": whole(item.row.number),
        "sku": item.sku or "",
        "name": item.name,
        "profile": plan.profile or "",
        "box": "×".join(format_length(side, unit, coarse=True) for side in sides),
        "pallet": pallet.in_words(unit) if pallet else "",
        "boxes_per_layer": whole(plan.boxes_per_layer) or plan.status,
        "quantity": whole(plan.ordered_boxes or None),
        "pattern": plan.notation or (kind_of(plan.category) if plan.category else ""),
        "proven": yes_no(plan.load_proven if plan.layers else plan.proven).replace("no", "?"),
        "bonded": yes_no(plan.bonded),
        "tilt_angle": ""
        if tilt is None
        else ShownNumber(int(tilt * 10 + 1e-9) / 10, degrees(tilt)),
        "min_support": percent_at_least(plan.min_support),
        "stack_height": length(plan.stack_height),
        "stack_weight": weight(plan.stack_weight),
        "gross_weight": weight(plan.gross_weight),
        "current_overhang": ShownNumber(float(reach), reach) if plan.current_overhang else "",
        "current_over_height": length(plan.current_over_height),
        "current_over_weight": weight(plan.current_over_weight),
        "pinwheel_notation": plan.pinwheel_notation or "",
        "current": "{}×{}".format(*today) if (today := _today(item)) else "",
        "current_faults": _todays_faults(results, item, plan),
        "remarks": " ".join(map(with_labels, [plan.error] if plan.error else plan.warnings)),
    }
