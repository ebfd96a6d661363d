from typing import Annotated, Any

import typer

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.load_options import with_load_options
from pinwheel_catalog.commands.options import Format, option
from pinwheel_catalog.loads.request.options import OPTIONS

_FIGURES = "pallet", "boxes_per_layer", "layers", "boxes", "height", "gross_weight", "volume_use"


@with_load_options(
    [name for name in OPTIONS if name != "pallet"], after="box", everyday="interlock vehicle"
)
def compare(
    box: options.LoadBox = None,
    pallet: Annotated[
        str | None, option("PALLETS", "Such as GMA,EUR. Default: every standard one.", "--pallet")
    ] = None,
    profile: Annotated[
        str | None, option("NAMES", "Profiles of the library, such as acme,north.", "--profile")
    ] = None,
    columns: options.LayoutMap = None,
    format: options.OutputFormat = Format.table,
    library: options.Library = None,
    db: options.SearchDb = None,
    **given: Any,
) -> None:
    """Plan one box on several pallets, or for several customers.

    Example: pinwheel-catalog compare --box 400x300x250 --pallet GMA,EUR
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.loads.compare.compare import plan_each
    from pinwheel_catalog.render.compare_text import json_record, warnings_of
    from pinwheel_catalog.render.terminal.compare import print_comparison
    from pinwheel_catalog.render.terminal.console import note, progress_bar

    given |= {"box": box, "pallet": pallet, "profile": profile, "map": columns}
    with progress_bar("Planning") as progress:
        rows = list(plan_each(given, library, db, progress))
    if format is Format.table:
        print_comparison(rows)
    else:
        records = list(map(json_record, rows))
        for each in records if format is Format.csv else ():
            plan = each["plan"] or {}
            each |= {name: plan.get(name) for name in (*_FIGURES, "tilt_angle")}
            each["vehicle_boxes"] = getattr(plan.get("vehicle"), "boxes", None)
        names = ["name", "error", *_FIGURES, "tilt_angle", "vehicle_boxes"]
        common.print_list(records, names, format)
    for names_of_rows, warning in warnings_of(rows):
        note(f"{names_of_rows}: {warning}", label="Warning")
    common.note_cut_short(any(row.report.plan.cut_short for row in rows if row.report))
    raise typer.Exit(0 if any(row.report for row in rows) else 1)
