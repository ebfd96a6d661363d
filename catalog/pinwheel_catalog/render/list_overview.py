"""A list's plans for people: the page's table, the index of sheets, and a workbook's overview."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from pinwheel_catalog.inputs.units import format_size, format_weight
from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.loads.request.load_request import USUAL_MAX_HEIGHT
from pinwheel_catalog.loads.request.options import HANDOVER, LIST_OPTIONS, OPTIONS, SEARCH
from pinwheel_catalog.render.labels import label_of
from pinwheel_catalog.render.list_text import figures

_TEXT_FIELDS = "sku", "name", "profile", "box", "pallet", "bonded", "current_faults", "remarks"
_ALWAYS_STATED = "pallet", "max_height", "max_weight"


class Overview(NamedTuple):
    """A list's plans as a table for people.

    `titles` and each row are keyed by field. Fields that are blank in every row are left out.
    """

    titles: dict[str, str]
    rows: list[dict[str, str]]

    @classmethod
    def of(cls, results: ListResults) -> "Overview":
        skus = results.skus
        titles = {
            "row": "Row",
            "sku": "SKU",
            "name": "Name",
            "box": f"Box, {skus.unit}",
            "profile": "Profile",
            "pallet": "Pallet",
            "boxes_per_layer": "Boxes per layer",
            "layers": "Layers",
            "boxes": "Boxes per pallet",
            "current": "Today's Ti × Hi",
            "current_boxes": "Today's boxes",
            "current_gain": "Gain",
            "current_faults": "Today's faults",
            "current_overhang": f"Today's overhang, {skus.unit}",
            "current_over_height": f"Too high by, {skus.unit}",
            "current_over_weight": f"Too heavy by, {skus.load_unit}",
            "units": "Pieces per pallet",
            "stack_height": f"Height, {skus.unit}",
            "stack_weight": f"Load, {skus.load_unit}",
            "gross_weight": f"Gross, {skus.load_unit}",
            "tilt_angle": "Tilt",
            "bonded": "Bonded",
            "quantity": "Quantity",
            "current_pallets": "Pallets today",
            "order_pallets": "Pallets to ship",
            "pallets_saved": "Pallets saved",
            "order_last_boxes": "Boxes left over",
            "vehicle_pallets": "Pallets per vehicle",
            "vehicle_boxes": "Boxes per vehicle",
            "remarks": "Remarks",
        }
        every = (figures(results, *pair) for pair in results.pairs)
        rows = [{field: row[field] for field in titles} for row in every]
        kept = {field for field in titles if any(row[field] for row in rows)} | {"row", "sku"}
        kept -= set() if skus.columns.keys() & {"pallet", "profile"} else {"pallet"}
        return cls({field: title for field, title in titles.items() if field in kept}, rows)

    @staticmethod
    def is_text(field: str) -> bool:
        return field in _TEXT_FIELDS


def totals_of(results: ListResults) -> Iterator[tuple[str, int]]:
    """Yield the counts and totals that the list has, each with its label."""
    plans = [plan for _, plan in results.pairs]
    yield "Rows planned", len(plans) - len(results.failures)
    yield "Rows failed", len(results.failures)
    yield "Rows with warnings", sum(bool(plan.warnings) for plan in plans)
    if today := [plan for plan in plans if plan.current_boxes]:
        yield "Loads that could hold more", sum((plan.current_gain or 0) > 0 for plan in today)
        yield "Today's loads over a limit", sum(bool(plan.current_exceeds) for plan in today)
    if ordered := [plan for plan in plans if plan.order_pallets]:
        yield "Boxes ordered", sum(plan.ordered_boxes for plan in ordered)
        yield "Pallets to ship", sum(plan.order_pallets or 0 for plan in ordered)
    if compared := [plan for plan in ordered if plan.current_pallets]:
        if len(compared) < len(ordered):  # Otherwise the three totals would not add up.
            unknown = (plan.order_pallets or 0 for plan in ordered if not plan.current_pallets)
            yield "Of those, not compared", sum(unknown)
        yield "Pallets today", sum(plan.current_pallets or 0 for plan in compared)
        yield "Pallets saved", sum(plan.pallets_saved or 0 for plan in compared)


def settings_of(results: ListResults) -> Iterator[tuple[str, str]]:
    """Yield the label and value of the pallet, the limits, and any option that shaped a load."""
    options, columns = results.options, results.skus.columns
    for name in LIST_OPTIONS:
        if OPTIONS[name].topic in (HANDOVER, SEARCH) or name == "details":
            continue
        is_given = options.typed.get(name) not in (None, False, OPTIONS[name].default)
        stated = [f"as in the column “{columns[name].title}”"] if name in columns else []
        stated += (
            ["as in each row's profile"]
            if "profile" in columns and name in _ALWAYS_STATED and not stated and not is_given
            else []
        )
        if is_given or name in _ALWAYS_STATED:
            stated.append(_stated(name, getattr(options, name), results))
        if words := ", or else ".join(filter(None, stated)):
            yield label_of(name), words


def _stated(name: str, value: Any, results: ListResults) -> str:
    options, unit, kind = results.options, results.skus.unit, OPTIONS[name].kind
    pallet = options.pallet
    if name == "pallet":
        return pallet.in_words(unit) if pallet else ""
    if name == "vehicle":
        return str(value.label(unit))
    if name == "max_height":
        given = value or (pallet and pallet.max_height)
        if options.fill_vehicle and not given:
            return "what the vehicle's door allows"
        return f"{format_size(given or USUAL_MAX_HEIGHT, unit=unit)}, with the deck"
    if name == "max_weight" and value is None:
        if "pallet" in results.skus.columns:
            return "each pallet's safe load, where that is known"
        safe = pallet and pallet.safe_load
        return format_weight(safe, results.skus.load_unit) if safe else "not known"
    if kind.measure == "length":
        return format_size(*(value if isinstance(value, tuple) else [value]), unit=unit)
    if kind.measure == "weight":
        return format_weight(value, results.skus.load_unit)
    return "yes" if value is True else str(kind.write(value, ()))
