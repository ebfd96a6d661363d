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
    time_limit: options.TimeLimit = "2",
    limit: options.Limit = None,
    draw: options.Draw = None,
    format: options.OutputFormat = Format.table,
    db: options.Db = None,
) -> None:
    """Find the best layer for a box, and what a pinwheel costs.

    Example: pinwheel-catalog fit --box 257x114 --pallet P1210
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.inputs.units import parse_size
    from pinwheel_catalog.planning import fit as planning
    from pinwheel_catalog.planning.deck import Deck
    from pinwheel_catalog.render.options import fit_sheet, print_fit
    from pinwheel_catalog.render.records import field_names, record
    from pinwheel_catalog.render.terminal import progress_bar

    common.check_drawing(draw, db)
    with progress_bar("Searching") as progress:
        plan = planning.fit(
            box,
            pallet,
            overhang=overhang,
            gap=gap,
            max_jag=max_jag,
            rigid=rigid,
            time_limit=time_limit,
            limit=limit,
            db=db,
            progress=progress,
        )
    size, deck = parse_size(box), Deck.parse(pallet, overhang, gap)
    if draw:
        common.write_drawing(draw, fit_sheet(plan, size, deck.pallet), db)
    if format is Format.table:
        print_fit(plan, size, deck.pallet, deck.site(size.base))
    else:
        rows = [
            record(each)
            | {"upper_bound": plan.upper_bound, "proven": each.boxes == plan.upper_bound}
            for each in plan.options
        ]
        columns = [*field_names(planning.FitOption)[:-1], "upper_bound", "proven"]
        common.print_result(plan, rows, columns, format)
    common.warn(plan.warnings)
    common.note_cut_short(plan.cut_short)
