from typing import Any

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.load_options import with_load_options
from pinwheel_catalog.commands.options import Format
from pinwheel_catalog.loads.request.options import OPTIONS


@with_load_options(
    OPTIONS,
    after="box",
    with_files=True,
    everyday="interlock layouts layout current quantity vehicle sheet details",
)
def stack(
    box: options.LoadBox = None,
    profile: options.Profile = None,
    columns: options.LayoutMap = None,
    format: options.OutputFormat = Format.table,
    library: options.Library = None,
    db: options.SearchDb = None,
    **given: Any,
) -> None:
    """Plan a whole pallet load.

    Example: pinwheel-catalog stack --box 400x300x250 --pallet P1208 --weight 12kg
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.commands.load_output import LoadOutput, inputs_of
    from pinwheel_catalog.loads.request.doubts import doubts_about
    from pinwheel_catalog.loads.request.profiles import profile_named, request_under
    from pinwheel_catalog.loads.stack import plan_with_catalog

    output = LoadOutput(given, format, inputs_of(given, db, library))
    request = request_under(profile_named(profile, library), box, given | {"map": columns})
    output.check(request)
    with common.searching(doubts := doubts_about(request)) as progress:
        report = plan_with_catalog(request, db, progress, with_trade_offs=format is Format.table)
    output.deliver(report, doubts)
