from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.library import shared
from pinwheel_catalog.commands.load_options import with_load_options
from pinwheel_catalog.commands.options import Format, option
from pinwheel_catalog.loads.request.option_sets import REVISE_OPTIONS, SHOW_OPTIONS
from pinwheel_catalog.loads.request.options import OPTIONS

if TYPE_CHECKING:
    from pinwheel_catalog.commands.load_output import LoadOutput
    from pinwheel_catalog.library.keeper import SpecReport


def _others(names: Any) -> list[str]:
    return [name for name in OPTIONS if name not in names]


@with_load_options(
    OPTIONS, after="box", with_files=True, everyday="layout net_weight force library"
)
def save(
    sku: shared.Sku,
    box: options.LoadBox = None,
    profile: options.Profile = None,
    name: shared.Name = None,
    gtin: shared.Gtin = None,
    net_weight: shared.NetWeight = None,
    by: options.By = None,
    reason: options.Reason = None,
    force: shared.Force = False,
    columns: options.LayoutMap = None,
    format: options.OutputFormat = Format.table,
    library: options.Library = None,
    db: options.SearchDb = None,
    **given: Any,
) -> None:
    """Plan or read a load, and store it as the SKU's approved one.

    Example: pinwheel-catalog library save 00417 --box 400x300x250 --profile acme
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.commands.load_output import LoadOutput, inputs_of
    from pinwheel_catalog.library.keeper import Keeper
    from pinwheel_catalog.library.labels import stamp_of
    from pinwheel_catalog.library.saving import Product
    from pinwheel_catalog.loads.request.doubts import doubts_about
    from pinwheel_catalog.loads.request.profiles import profile_named, request_under
    from pinwheel_catalog.loads.stack import plan_with_catalog

    keeper, output = (
        Keeper.at(library, db),
        LoadOutput(given, format, inputs_of(given, db, library)),
    )
    product, stamp = (
        Product.parse(name, gtin, net_weight, given["weight_unit"]),
        stamp_of(by, reason),
    )
    chosen = profile_named(profile, library)
    output.check(request := request_under(chosen, box, given | {"map": columns}))
    with common.searching(doubts := doubts_about(request)) as progress:
        report = plan_with_catalog(request, db, progress)
    saved = keeper.save(sku, chosen, report, product, stamp, force=force)
    _print_saved(saved, output, keeper.path, doubts)


@with_load_options(
    SHOW_OPTIONS,
    hidden=_others(SHOW_OPTIONS),
    with_files=True,
    everyday="sheet robot quantity vehicle library",
)
def show(
    sku: shared.Sku,
    profile: shared.Selected = None,
    revision: Annotated[str | None, option("N", "An earlier revision.")] = None,
    format: options.OutputFormat = Format.table,
    library: options.Library = None,
    **given: Any,
) -> None:
    """Print or export a stored load, with no search.

    Example: pinwheel-catalog library show 00417 --sheet 00417.html
    """
    from pinwheel_catalog.commands.load_output import LoadOutput, inputs_of
    from pinwheel_catalog.library.keeper import Keeper

    output = LoadOutput(given, format, inputs_of({}, None, library))
    shown = Keeper.at(library).show(sku, profile, revision, given)
    output.check(shown.report.request)
    output.deliver(shown.report, saved=shown)


@with_load_options(
    REVISE_OPTIONS,
    hidden=_others(REVISE_OPTIONS),
    after="box",
    with_files=True,
    everyday="max_layers force library",
)
def revise(
    sku: shared.Sku,
    box: options.LoadBox = None,
    profile: shared.Selected = None,
    name: shared.Name = None,
    gtin: shared.Gtin = None,
    net_weight: shared.NetWeight = None,
    by: options.By = None,
    reason: options.Reason = None,
    unset: shared.Unset = None,
    force: shared.Force = False,
    format: options.OutputFormat = Format.table,
    library: options.Library = None,
    db: options.SearchDb = None,
    **given: Any,
) -> None:
    """Keep a spec's pattern for another carton, or under today's profile.

    Example: pinwheel-catalog library revise 00417 --box 402x300x250
    """
    from pinwheel_catalog.commands.load_output import LoadOutput, inputs_of
    from pinwheel_catalog.library.keeper import Keeper
    from pinwheel_catalog.library.labels import stamp_of
    from pinwheel_catalog.library.saving import Product

    keeper, output = Keeper.at(library, db), LoadOutput(given, format, inputs_of({}, db, library))
    product, stamp = (
        Product.parse(name, gtin, net_weight, given["weight_unit"]),
        stamp_of(by, reason),
    )
    given["box"] = box
    saved = keeper.revise(sku, profile, given, product, stamp, unset=unset or (), force=force)
    _print_saved(saved, output, keeper.path, [])


def _print_saved(saved: "SpecReport", output: "LoadOutput", path: Path, said: list[str]) -> None:
    from pinwheel_catalog.render.library_text import what_was_saved
    from pinwheel_catalog.render.terminal.console import note

    try:
        output.deliver(saved.report, said, saved)
    finally:  # The revision is stored even if a file cannot be written.
        for line in what_was_saved(saved):
            note(line, label="")
        shared.note_library(path)
