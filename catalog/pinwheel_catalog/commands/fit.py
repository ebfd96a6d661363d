from typing import Annotated

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.options import Format, flag, option


def fit(
    box: options.Box,
    pallet: options.Pallet,
    overhang: options.Overhang = "0",
    gap: options.Gap = "0",
    max_jag: Annotated[
        str, option("SHARE", "How far a pinwheel's opposite edges may differ.")
    ] = "3%",
    rigid: Annotated[bool, flag("--rigid", "Only layers in which no box can slide.")] = False,
    details: Annotated[
        bool, flag("--details", "Also show the jag and the least equivalent instance.")
    ] = False,
    time_limit: options.TimeLimit = "2",
    limit: options.Limit = None,
    draw: options.Draw = None,
    unit: options.Unit = None,
    weight_unit: options.NoWeights = None,
    format: options.OutputFormat = Format.table,
    db: options.Db = None,
) -> None:
    """Find the best layer for a box, and what a pinwheel costs.

    Example: pinwheel-catalog fit --box 257x114 --pallet P1210
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.inputs.units import KG_PER, parse_unit
    from pinwheel_catalog.layers.fit import FitOption, plan_fit
    from pinwheel_catalog.layers.request import LayerRequest
    from pinwheel_catalog.render.exports.records import field_names, record
    from pinwheel_catalog.render.pictures.layers import fit_sheet
    from pinwheel_catalog.render.terminal.console import note
    from pinwheel_catalog.render.terminal.layers import print_fit

    common.check_drawing(draw, db)
    parse_unit(weight_unit, KG_PER)
    request = LayerRequest.parse(box, pallet, overhang, gap, time_limit, unit)
    with common.searching(request.doubts) as progress:
        plan = plan_fit(
            request, max_jag=max_jag, rigid=rigid, limit=limit, db=db, progress=progress
        )
    if draw:
        common.write_drawing(draw, fit_sheet(plan, request), db)
    if format is Format.table:
        print_fit(plan, request, details=details)
    else:
        rows = [
            record(each)
            | {"upper_bound": plan.upper_bound, "proven": each.boxes == plan.upper_bound}
            for each in plan.options
        ]
        columns = [name for name in field_names(FitOption) if name != "placements"]
        columns += ["upper_bound", "proven"]
        common.print_result(plan, rows, columns, format)
    common.warn(plan.warnings, said=request.doubts)
    for each in plan.notes:
        note(each)
    common.note_third_side(request.deck.pallet)
    common.note_cut_short(plan.cut_short)
