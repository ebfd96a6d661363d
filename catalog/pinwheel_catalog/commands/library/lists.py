import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.library import shared
from pinwheel_catalog.commands.load_options import with_load_options
from pinwheel_catalog.commands.options import Format


def list_specs(
    text: Annotated[
        str | None, typer.Argument(help="Words of a SKU, name, GTIN or profile.")
    ] = None,
    profile: shared.Only = None,
    unit: options.Unit = None,
    weight_unit: options.WeightUnit = None,
    format: options.OutputFormat = Format.table,
    library: options.Library = None,
) -> None:
    """List the specs that are in use.

    Example: pinwheel-catalog library list soap
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.library.library import Library
    from pinwheel_catalog.library.results import SpecRow
    from pinwheel_catalog.render.exports.records import field_names
    from pinwheel_catalog.render.terminal.console import note
    from pinwheel_catalog.render.terminal.library import print_specs

    rows = (opened := Library(library)).list(text, profile=profile)
    if format is not Format.table:
        common.print_list(rows, field_names(SpecRow), format)
    elif rows:
        print_specs(rows, unit, weight_unit)
    if not rows:
        note(f"no spec was found in {opened.path}")


def history(
    sku: shared.Sku,
    profile: shared.Selected = None,
    format: options.OutputFormat = Format.table,
    library: options.Library = None,
) -> None:
    """List a spec's revisions, and what changed in each.

    Example: pinwheel-catalog library history 00417
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.library.library import Library
    from pinwheel_catalog.library.results import SpecRow
    from pinwheel_catalog.render.exports.records import field_names
    from pinwheel_catalog.render.terminal.library import print_history

    rows = Library(library).history(sku, profile=profile)
    if format is Format.table:
        print_history(rows)
    else:
        common.print_list(rows, field_names(SpecRow), format)


def retire(
    sku: shared.Sku,
    profile: shared.Selected = None,
    by: options.By = None,
    reason: options.Reason = None,
    format: options.OutputFormat = Format.table,
    library: options.Library = None,
) -> None:
    """Take a spec out of the list, and keep its history.

    Example: pinwheel-catalog library retire 00417 --reason discontinued
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.library.library import Library
    from pinwheel_catalog.render.exports.records import field_names
    from pinwheel_catalog.render.library_text import spec_name
    from pinwheel_catalog.render.terminal.console import say

    row = (opened := Library(library)).retire(sku, profile=profile, by=by, reason=reason)
    if format is Format.table:
        say(f"{spec_name(row.sku, row.profile)} is retired. Saving it again restores it.")
    else:
        common.print_result(row, [row], field_names(row), format)
    shared.note_library(opened.path)


def check(
    file: Annotated[
        str | None,
        typer.Argument(help="A list of today's cartons, or - for stdin.", metavar="LIST"),
    ] = None,
    profile: shared.Only = None,
    unit: options.ListUnit = None,
    weight_unit: options.ListWeightUnit = None,
    columns: options.ListMap = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    sheet_name: options.SheetName = None,
    format: options.OutputFormat = Format.table,
    library: options.Library = None,
) -> None:
    """Find the specs that a new rule or a new carton breaks.

    Example: pinwheel-catalog library check cartons.csv
    """
    from contextlib import redirect_stdout

    from pinwheel_catalog.commands import common, list_reading
    from pinwheel_catalog.inputs.grid import contents_of
    from pinwheel_catalog.library import library as verbs
    from pinwheel_catalog.library.keeper import Keeper
    from pinwheel_catalog.library.results import CheckRow
    from pinwheel_catalog.lists.reading import Reading
    from pinwheel_catalog.render.exports.records import field_names
    from pinwheel_catalog.render.library_text import check_summary
    from pinwheel_catalog.render.terminal.console import note, progress_bar
    from pinwheel_catalog.render.terminal.library import print_check
    from pinwheel_catalog.render.terminal.reading import print_reading

    keeper, skus = Keeper.at(library), None
    reading = Reading.parse(
        columns or [], unit, weight_unit, decimal, encoding, sheet_name, keeper.path
    )
    if file:
        data = contents_of(sys.stdin.buffer if file == "-" else Path(file))
        may_ask = all(each is not None and each.isatty() for each in (sys.stdin, sys.stderr))
        skus = list_reading.read_asking(data, reading, may_ask=may_ask)
        with redirect_stdout(sys.stderr):
            print_reading(skus)
            print()
        common.warn(skus.warnings)
    with progress_bar("Checking") as progress:
        rows = verbs.check(keeper, skus, profile, progress)
    if format is Format.table:
        print_check(rows)
    else:
        common.print_list(rows, field_names(CheckRow), format)
    sys.stdout.flush()
    note(check_summary(rows), label="")
    raise typer.Exit(int(any(row.status != "ok" for row in rows)))


@with_load_options(("paper", "both_units", "details", "unit", "weight_unit"))
def sheets(
    folder: Annotated[Path, typer.Argument(help="Where the sheets go.", metavar="FOLDER")],
    profile: shared.Only = None,
    pdf: options.Pdf = False,
    format: options.OutputFormat = Format.table,
    library: options.Library = None,
    **given: Any,
) -> None:
    """Write a sheet for each spec that is in use.

    Example: pinwheel-catalog library sheets acme --profile acme --pdf
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.inputs.numbers import counted
    from pinwheel_catalog.library.library import Library
    from pinwheel_catalog.render.terminal.console import note, progress_bar

    with progress_bar("Writing") as progress:
        files = Library(library).sheets(
            folder, profile=profile, pdf=pdf, progress=progress, **given
        )
    if format is not Format.table:
        common.print_list([{"file": str(each)} for each in files], ["file"], format)
    note(f"Wrote {counted(len(files), 'sheet')} into {folder}", label="")
