"""The table of `design`."""

from pinwheel_catalog.inputs.units import KG_PER, format_amount, format_length
from pinwheel_catalog.loads.design.design import DesignReport
from pinwheel_catalog.render.design_text import (
    area_unit,
    arrangement,
    board_an_item,
    case_size,
    design_title,
)
from pinwheel_catalog.render.terminal.console import say
from pinwheel_catalog.render.terminal.tables import Column, print_table
from pinwheel_catalog.render.words import degrees, yes_no


def print_design(report: DesignReport) -> None:
    request, options = report.loads[0].request, report.plan.options
    unit, weight_unit = request.unit, request.load_unit
    columns = {
        Column("Items", right=True): [f"{each.items:,}" for each in options],
        Column("Per\ncase", right=True): [str(each.count) for each in options],
        Column("Grid"): list(map(arrangement, options)),
        Column(f"Up,\n{unit}", right=True): [format_length(o.item_height, unit) for o in options],
        Column(f"Case, {unit}"): [case_size(each, unit) for each in options],
        Column("Ti×Hi", right=True): [f"{o.boxes_per_layer}×{o.layers}" for o in options],
        Column(f"Board per\nitem, {area_unit(unit)}²", right=True, minor=1): [
            board_an_item(each, unit) for each in options
        ],
        Column(f"Case,\n{weight_unit}", right=True, minor=2): [
            format_amount(o.case_weight / KG_PER[weight_unit]) if o.case_weight else ""
            for o in options
        ],
        Column("Tilt", right=True): [degrees(each.tilt_angle) for each in options],
        Column("Bond-\ned", minor=3): [yes_no(each.bonded) for each in options],
        Column("Pinwheel\nper layer", right=True, minor=4): [
            str(o.pinwheel_boxes or "-") for o in options
        ],
    }
    is_upright = all(each.item_height == float(report.item.height) for each in options)
    shown = {
        column: cells
        for column, cells in columns.items()
        if any(cells) and not (is_upright and column.title.startswith("Up,"))
    }
    say(design_title(report, len(options)), "bold")
    print_table(list(shown), zip(*shown.values(), strict=True))
    say("Grid: items along their length × along their width × high.", "dim")
