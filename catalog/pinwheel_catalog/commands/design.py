from pathlib import Path
from typing import Annotated, Any

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.load_options import with_load_options
from pinwheel_catalog.commands.options import Format, file_option, flag, option
from pinwheel_catalog.loads.request.option_sets import DESIGN_OPTIONS
from pinwheel_catalog.loads.request.topics import SEARCH


@with_load_options(DESIGN_OPTIONS, everyday="interlock max_case_weight wall limit draw")
def design(
    item: Annotated[str, option("SIZE", "The item with its height last, such as 70x50x120.")],
    count: Annotated[str, option("COUNTS", "Items a case may hold: 12, 12,24 or 6-24.")],
    item_weight: Annotated[str | None, option("WEIGHT", "One item's weight, such as 300g.")] = None,
    wall: Annotated[
        str | None, option("LENGTH", "The board's thickness. Default: the flute's, or 3mm.")
    ] = None,
    max_case_weight: Annotated[str | None, option("WEIGHT", "Leave out heavier cases.")] = None,
    any_side: Annotated[bool, flag("--any-side", "Let the item lie on any side.")] = False,
    limit: Annotated[str, option("N", "List at most this many.")] = "12",
    profile: options.Profile = None,
    library: options.Library = None,
    draw: options.Draw = None,
    format: options.OutputFormat = Format.table,
    db: Annotated[Path | None, file_option("FILE", options.DB_HELP, topic=SEARCH)] = None,
    **given: Any,
) -> None:
    """Find the case that gets most items on a pallet.

    Example: pinwheel-catalog design --item 70x50x120 --count 12,24 --pallet P1208
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.loads.design.design import DesignOption, plan_design
    from pinwheel_catalog.loads.design.request import DesignRequest
    from pinwheel_catalog.loads.request.doubts import doubts_about
    from pinwheel_catalog.render.design_text import arrangement
    from pinwheel_catalog.render.exports.records import field_names, record
    from pinwheel_catalog.render.pictures.cases import case_sheet
    from pinwheel_catalog.render.terminal.console import note
    from pinwheel_catalog.render.terminal.design import print_design

    common.check_drawing(draw, db)
    given.update(item=item, count=count, item_weight=item_weight, wall=wall)
    given.update(max_case_weight=max_case_weight, any_side=any_side, limit=limit)
    request = DesignRequest.parse(given | {"profile": profile, "library": library})
    with common.searching(doubts := doubts_about(request.of_one_item)) as progress:
        report = plan_design(request, db, progress)
    plan = report.plan
    if draw:
        common.write_drawing(draw, case_sheet(report), db)
    if format is Format.table:
        print_design(report)
    else:
        rows = [
            record(each) | {"arrangement": arrangement(each).replace("×", "x")}
            for each in plan.options
        ]
        common.print_result(plan, rows, field_names(DesignOption), format)
    common.warn(plan.warnings, said=doubts)
    for each in plan.notes:
        note(each)
    common.note_cut_short(plan.cut_short)
