"""The options of `fit` and `resize`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pinwheel_catalog.geometry.site import Site
from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.units import Size, format_length, format_size
from pinwheel_catalog.render.drawing import print_layer
from pinwheel_catalog.render.svg import Panel, contact_sheet
from pinwheel_catalog.render.tables import Column, percent, print_table, rigidity, yes_no
from pinwheel_catalog.render.terminal import counted, say

if TYPE_CHECKING:
    from pinwheel_catalog.planning.fit import FitOption, FitPlan
    from pinwheel_catalog.planning.resize import ResizePlan


def proof(boxes: int, upper_bound: int) -> str:
    return "optimal" if boxes == upper_bound else f"best found; at most {upper_bound:,}"


def _setting(box: Size, pallet: Pallet) -> str:
    return f"{format_size(*box.base, unit=box.unit)} on {pallet.label(box.unit)}"


def _fit_title(plan: FitPlan, box: Size, pallet: Pallet) -> str:
    verdict = proof(plan.boxes, plan.upper_bound)
    if plan.most_boxes > plan.boxes:
        verdict = f"best rigid layer found; a loose one holds {plan.most_boxes:,}"
    return f"{_setting(box, pallet)}: {counted(plan.boxes, 'box')}, {verdict}"


def _jag(option: FitOption) -> str:
    if option.category in ("guillotine", "incomplete"):
        return "-"
    return "0" if not option.jag else percent(max(option.jag, 0.001))


def print_fit(plan: FitPlan, box: Size, pallet: Pallet, site: Site) -> None:
    say(_fit_title(plan, box, pallet), "bold")
    columns = [
        Column("Kind"),
        Column("Notation"),
        Column("Boxes", right=True),
        Column("Loss", right=True),
        Column("Rigid"),
        Column("Jag", right=True, minor=1),
        Column(f"Size, {box.unit}", right=True, minor=3),
        Column("Util.", right=True, minor=2),
    ]
    rows = [
        [
            option.category,
            option.notation or "-",
            str(option.boxes),
            str(option.loss),
            yes_no(option.rigid),
            _jag(option),
            "×".join(
                format_length(s, box.unit, coarse=True) for s in (option.length, option.width)
            ),
            percent(option.utilization),
        ]
        for option in plan.options
    ]
    print_table(columns, rows)
    say()
    print_layer(site.layout_of(plan.options[0].placements))


def fit_sheet(plan: FitPlan, box: Size, pallet: Pallet) -> str:
    panels = [
        Panel(
            option.placements,
            pallet.outline,
            (
                counted(option.boxes, "box") + (f", {option.loss} fewer" if option.loss else ""),
                " ".join(filter(None, [option.category, option.notation])),
                f"{rigidity(option.rigid)}, {percent(option.utilization)} covered",
            ),
        )
        for option in plan.options
    ]
    return contact_sheet(panels, _fit_title(plan, box, pallet), cell=320)


def print_resize(plan: ResizePlan, box: Size, pallet: Pallet) -> None:
    now = f"{counted(plan.boxes, 'box')}, {proof(plan.boxes, plan.upper_bound)}"
    say(f"{_setting(box, pallet)}: {now if plan.boxes else 'does not fit'}", "bold")
    if not plan.options:
        return
    columns = [
        Column("Boxes", right=True),
        Column("Gain", right=True),
        Column(f"Box, {box.unit}", right=True),
        Column("Footprint", right=True, minor=1),
        Column("Kind"),
        Column("Notation", minor=2),
        Column("At most", right=True, minor=3),
    ]
    rows = [
        [
            str(option.boxes),
            f"+{option.gain}",
            "×".join(format_length(s, box.unit) for s in (option.box_length, option.box_width)),
            f"{-option.footprint_loss:.1%}",
            option.category,
            option.notation or "-",
            str(option.upper_bound),
        ]
        for option in plan.options
    ]
    print_table(columns, rows)
