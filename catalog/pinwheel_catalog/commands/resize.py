from pathlib import Path
from typing import Annotated

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.options import Format, file_option, option


def resize(
    box: options.Box,
    pallet: options.Pallet,
    within: Annotated[str, option("SHARE", "How much each side may shrink.")] = "3%",
    step: Annotated[str, option("LENGTH", "Sides shrink by multiples of this.")] = "1mm",
    overhang: options.Overhang = "0",
    gap: options.Gap = "0",
    min_support: Annotated[
        str, option("SHARE", "The share of each box's base that the deck must carry.")
    ] = "75%",
    time_limit: options.TimeLimit = "2",
    draw: Annotated[Path | None, file_option("FILE.svg", "Also draw the pallet chart.")] = None,
    unit: options.Unit = None,
    weight_unit: options.NoWeights = None,
    format: options.OutputFormat = Format.table,
    db: options.Db = None,
) -> None:
    """Find slightly smaller boxes that get more per layer.

    Example: pinwheel-catalog resize --box 305x205 --pallet P1208
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.inputs.units import KG_PER, parse_unit
    from pinwheel_catalog.layers.request import LayerRequest
    from pinwheel_catalog.layers.resize import ResizeOption, plan_resize
    from pinwheel_catalog.render.exports.records import field_names
    from pinwheel_catalog.render.terminal.console import note
    from pinwheel_catalog.render.terminal.layers import print_resize

    common.check_drawing(draw, db)
    parse_unit(weight_unit, KG_PER)
    request = LayerRequest.parse(box, pallet, overhang, gap, time_limit, unit, min_support)
    common.note_third_side(request.deck.pallet)
    with common.searching(request.doubts) as progress:
        plan, _ = plan_resize(request, within=within, step=step, db=db, progress=progress)
    cut_short = plan.cut_short
    if draw:
        from pinwheel_catalog.layers.chart import pallet_chart
        from pinwheel_catalog.render.pictures.chart import chart_picture

        chart = pallet_chart(request, within, step, db)
        common.write_drawing(draw, chart_picture(chart, plan, request), db)
        cut_short |= chart.cut_short
    if format is Format.table:
        print_resize(plan, request)
    else:
        common.print_result(plan, plan.options, field_names(ResizeOption), format)
    if not plan.options:
        note(f"No box within {within} was found to get more per layer; try a wider --within.", "")
    common.note_cut_short(cut_short)
