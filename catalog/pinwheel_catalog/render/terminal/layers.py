"""The options of `fit` and `resize`."""

from pinwheel_catalog.inputs.units import format_at_most, format_length
from pinwheel_catalog.layers.fit import FitOption, FitPlan
from pinwheel_catalog.layers.request import LayerRequest
from pinwheel_catalog.layers.resize import ResizePlan
from pinwheel_catalog.render.layer_text import fit_title, resize_title
from pinwheel_catalog.render.terminal.console import say
from pinwheel_catalog.render.terminal.drawing import print_layers
from pinwheel_catalog.render.terminal.tables import Column, print_table
from pinwheel_catalog.render.words import kind_of, percent, yes_no


def _jag(option: FitOption) -> str:
    if option.category in ("guillotine", "incomplete"):
        return "-"
    return "0" if not option.jag else percent(max(option.jag, 0.001))


def print_fit(plan: FitPlan, request: LayerRequest, *, details: bool) -> None:
    box = request.box
    say(fit_title(plan, request), "bold")
    columns = [
        Column("Kind"),
        Column("Notation"),
        Column("Boxes", right=True),
        Column("Loss", right=True),
        Column("Rigid"),
        *([Column("Jag", right=True, minor=1)] if details else []),
        Column(f"Size, {box.unit}", right=True, minor=3),
        Column("Util.", right=True, minor=2),
    ]
    rows = [
        [
            kind_of(option.category),
            option.notation or "-",
            str(option.boxes),
            str(option.loss),
            yes_no(option.rigid),
            *([_jag(option)] if details else []),
            "×".join(
                format_length(s, box.unit, coarse=True) for s in (option.length, option.width)
            ),
            percent(option.utilization),
        ]
        for option in plan.options
    ]
    print_table(columns, rows)
    length, width, a, b = plan.equivalent
    if details:
        say(f"Least equivalent instance: {a} × {b} on {length} × {width}.", "dim")
    say()
    print_layers([("", request.deck.space(box.base).layout_of(plan.options[0].placements))])


def print_resize(plan: ResizePlan, request: LayerRequest) -> None:
    box = request.box
    say(resize_title(plan, request), "bold")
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
            "×".join(format_at_most(s, box.unit) for s in (option.box_length, option.box_width)),
            f"{-option.footprint_loss:.1%}",
            kind_of(option.category),
            option.notation or "-",
            str(option.upper_bound),
        ]
        for option in plan.options
    ]
    print_table(columns, rows)
