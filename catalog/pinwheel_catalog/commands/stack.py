from pathlib import Path
from typing import Annotated, Any

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.load_options import with_load_options
from pinwheel_catalog.commands.options import Format, file_option, option
from pinwheel_catalog.loads.request.options import HANDOVER, OPTIONS, SEARCH


@with_load_options(OPTIONS, after="box")
def stack(
    box: Annotated[
        str | None, option("SIZE", "The box with its height last, such as 400x300x250.")
    ] = None,
    draw: Annotated[
        Path | None, file_option("FILE.svg", "Draw the layers, or the loads that are listed.")
    ] = None,
    sheet: Annotated[Path | None, file_option("FILE.html", "Also write a load sheet.")] = None,
    robot: Annotated[
        Path | None, file_option("FILE.csv", "Write a placing list for a robot.", topic=HANDOVER)
    ] = None,
    pally: Annotated[
        Path | None, file_option("FILE.json", "Write a Pally pattern.", topic=HANDOVER)
    ] = None,
    dxf: Annotated[
        Path | None, file_option("FILE.dxf", "Write true-size layer plans.", topic=HANDOVER)
    ] = None,
    columns: Annotated[
        list[str] | None,
        option("ROLE=COLUMN", "Name a column of a table of positions: x=PosX.", "--map"),
    ] = None,
    format: options.OutputFormat = Format.table,
    db: Annotated[Path | None, file_option("FILE", options.DB_HELP, topic=SEARCH)] = None,
    **given: Any,
) -> None:
    """Plan a whole pallet load.

    Example: pinwheel-catalog stack --box 400x300x250 --pallet P1208 --weight 12kg
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.files import check_outputs, check_suffix, write_texts
    from pinwheel_catalog.loads.request.doubts import doubts_about
    from pinwheel_catalog.loads.request.from_file import names_a_file, parse_request
    from pinwheel_catalog.loads.results.plan import StackPlacement
    from pinwheel_catalog.loads.stack import plan_with_catalog
    from pinwheel_catalog.render.current_text import verdict
    from pinwheel_catalog.render.exports.records import field_names
    from pinwheel_catalog.render.load_files import LOAD_FILES, export_notes
    from pinwheel_catalog.render.terminal.console import note
    from pinwheel_catalog.render.terminal.load import print_load

    asked = {"sheet": sheet, "draw": draw, "robot": robot, "pally": pally, "dxf": dxf}
    files = [(path, LOAD_FILES[name]) for name, path in asked.items() if path]
    inputs = common.catalog_files(db)
    if names_a_file(given["layout"]):
        inputs.append(Path(given["layout"]))
    check_outputs([path for path, _ in files], inputs=inputs)
    request = parse_request(box, given | {"map": columns})
    for path, kind in files:
        check_suffix(path, kind.suffix)
        kind.check(request)
    with common.searching(doubts := doubts_about(request)) as progress:
        report = plan_with_catalog(request, db, progress, with_trade_offs=format is Format.table)
    write_texts({path: kind.text(kind.shown(report)) for path, kind in files}, inputs=inputs)
    for path, _ in files:
        note(f"Wrote {path}", label="")
    if format is Format.table:
        print_load(report)
    else:
        plan = report.with_placements()
        if plan.current:
            note(verdict(report), label="")
        common.print_result(plan, plan.placements, field_names(StackPlacement), format)
    common.warn(report.exported.plan.warnings, said=doubts)
    common.warn([text for _, kind in files for text in kind.warnings(kind.shown(report))])
    for each in (
        *report.exported.plan.notes,
        *(it for _, kind in files for it in kind.notes(report)),
    ):
        note(each)
    is_exported = format is Format.csv or any(kind.is_export for _, kind in files)
    for each in export_notes(report) if is_exported else ():
        note(each)
    common.note_cut_short(report.plan.cut_short)
