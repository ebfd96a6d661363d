from typing import Annotated

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.options import Format, option


def resize(
    box: options.Box,
    pallet: options.Pallet,
    within: Annotated[str, option("SHARE", "How much each side may shrink.")] = "3%",
    step: Annotated[str, option("LENGTH", "Sides shrink by multiples of this.")] = "1mm",
    overhang: options.Overhang = "0",
    gap: options.Gap = "0",
    time_limit: options.TimeLimit = "2",
    format: options.OutputFormat = Format.table,
    db: options.Db = None,
) -> None:
    """Find slightly smaller boxes that get more on a layer.

    Example: pinwheel-catalog resize --box 305x205 --pallet P1208
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.inputs.pallets import parse_pallet
    from pinwheel_catalog.inputs.units import parse_size
    from pinwheel_catalog.planning import resize as planning
    from pinwheel_catalog.render.options import print_resize
    from pinwheel_catalog.render.records import field_names
    from pinwheel_catalog.render.terminal import note, progress_bar

    with progress_bar("Searching") as progress:
        plan = planning.resize(
            box,
            pallet,
            within=within,
            step=step,
            overhang=overhang,
            gap=gap,
            time_limit=time_limit,
            db=db,
            progress=progress,
        )
    if format is Format.table:
        print_resize(plan, parse_size(box), parse_pallet(pallet))
    else:
        common.print_result(plan, plan.options, field_names(planning.ResizeOption), format)
    if not plan.options:
        note(f"No box within {within} was found to get more on a layer; try a wider --within.", "")
    common.note_cut_short(plan.cut_short)
