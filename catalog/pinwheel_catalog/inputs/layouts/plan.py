"""Reads the JSON that `stack` prints, from this release or an earlier one."""

from collections.abc import Mapping
from typing import Any

from pinwheel_catalog.inputs.layouts.stated import (
    Entry,
    LayoutFile,
    StatedPad,
    as_weight,
    in_mm,
    number_of,
)
from pinwheel_catalog.inputs.pallets import parse_pallet

_PLACE = "x", "y", "z", "dx", "dy", "dz"


def read_plan(plan: Mapping[str, Any]) -> LayoutFile:
    found = LayoutFile(is_by_corner=True)
    found.add(_entry(found, box, at) for at, box in enumerate(plan["placements"], 1))
    below = [each["layer"] - 1 for each in plan["layer_plans"] if each["pad_below"]]
    usual = [
        {"after": at, "thickness": plan.get("pad_thickness")} for at in plan.get("pads", below)
    ]
    found.pads = [
        StatedPad(int(pad["after"]) + 1, number_of(pad["thickness"] or 0, "a pad's thickness"))
        for pad in plan.get("pad_plans", usual)
    ]
    found.has_part_layer = any(each.get("full") is False for each in plan["layer_plans"][-1:])
    found.options = dict(plan.get("request") or _options_shown_by(plan, bool(found.pads)))
    if found.options.get("last_pallet"):  # These boxes are no full pallet of that order.
        found.options |= {"last_pallet": None, "quantity": None}
    found.options |= {"layout": None, "refit": None}
    return found


def _entry(found: LayoutFile, box: Mapping[str, Any], at: int) -> Entry:
    def number(name: str) -> float:
        return number_of(box[name], f"the {name} of box {at}")

    def angle(name: str) -> int | None:
        return None if box.get(name) is None else found.quarter_turns(number(name), f"box {at}")

    x, y, z, dx, dy, dz = map(number, _PLACE)
    approach = None
    if "approach_dx" in box:
        approach = int(number("approach_dx")), int(number("approach_dy"))
    return Entry(
        *(int(number("layer")), x, y, z, dx, dy, dz, angle("angle")),
        pick=int(number("pick")) if box.get("pick") else None,
        approach=approach,
        label_angle=angle("label_angle"),
    )


def _options_shown_by(plan: Mapping[str, Any], has_pads: bool) -> dict[str, Any]:
    """Return the options that can be told from the figures of a plan that states no request."""
    weight, pallet = plan.get("box_weight"), plan.get("pallet") and str(plan["pallet"])
    if weight is None and plan.get("weight") and not has_pads:
        weight = plan["weight"] / plan["boxes"]
    options = {"pallet": pallet, "weight": as_weight(weight)}
    options |= {name: in_mm(plan.get(name)) for name in ("gap", "pallet_height", "max_height")}
    if pallet and plan.get("max_weight") != parse_pallet(pallet).safe_load:
        options["max_weight"] = as_weight(plan.get("max_weight"))
    options["pad_weight"] = as_weight(plan.get("pad_weight")) if has_pads else None
    return options | {"title": plan.get("title"), "note": plan.get("note")}
