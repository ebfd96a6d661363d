import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated, Any

import typer

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.load_options import with_load_options
from pinwheel_catalog.commands.options import Format, file_option, option
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.loads.request.option_sets import LIST_OPTIONS
from pinwheel_catalog.loads.request.topics import SEARCH

_MOST_JOBS = 60  # Windows waits on at most 61 processes.


@with_load_options(LIST_OPTIONS, everyday="output sheets check save columns unit weight_unit")
def batch(
    file: Annotated[
        str,
        typer.Argument(help="A CSV, text, .xlsx, .xls or .ods list; from stdin if missing or -."),
    ] = "-",
    output: Annotated[
        Path | None, file_option("FILE", "Write a .csv, .xlsx, .json or .db file, not a table.")
    ] = None,
    sheets: Annotated[
        Path | None, file_option("FOLDER", "Also write a load sheet for each row, and an index.")
    ] = None,
    pdf: options.Pdf = False,
    check: Annotated[
        bool, options.flag("--check", "Only show how the list is read, and how to fix that.")
    ] = False,
    profile: options.Profile = None,
    save: Annotated[bool, options.flag("--save", "Store the planned rows in the library.")] = False,
    replace: Annotated[
        bool, options.flag("--replace", "With --save, also revise the SKUs that have a spec.")
    ] = False,
    by: options.By = None,
    reason: options.Reason = None,
    library: options.Library = None,
    unit: options.ListUnit = None,
    weight_unit: options.ListWeightUnit = None,
    columns: options.ListMap = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    sheet_name: options.SheetName = None,
    jobs: Annotated[
        str | None, option("N", "Processes to use. Default: every core.", topic=SEARCH)
    ] = None,
    format: options.OutputFormat = Format.table,
    db: Annotated[Path | None, file_option("FILE", options.DB_HELP, topic=SEARCH)] = None,
    **given: Any,
) -> None:
    """Plan every carton of a SKU list. The time limit is for each row.

    Example: pinwheel-catalog batch cartons.csv --pallet P1208 --output plans.xlsx
    """
    from pinwheel_catalog.commands import common, list_reading
    from pinwheel_catalog.files import replacing_together
    from pinwheel_catalog.inputs.grid import contents_of
    from pinwheel_catalog.inputs.numbers import parse_count
    from pinwheel_catalog.library.from_list import ListSaver
    from pinwheel_catalog.library.labels import stamp_of
    from pinwheel_catalog.lists.planning.batch import plan_all
    from pinwheel_catalog.lists.planning.results import ListResults
    from pinwheel_catalog.lists.planning.row_plan import RowSettings
    from pinwheel_catalog.lists.reading import Reading
    from pinwheel_catalog.loads.request.options import LoadOptions
    from pinwheel_catalog.render.exports import sku_plans
    from pinwheel_catalog.render.exports.records import machine_stdout
    from pinwheel_catalog.render.list_files import ListFiles, check_target
    from pinwheel_catalog.render.list_text import summary, warned_rows
    from pinwheel_catalog.render.pictures.pdf import suffix_of_sheets
    from pinwheel_catalog.render.terminal.console import note, progress_bar
    from pinwheel_catalog.render.terminal.reading import print_reading
    from pinwheel_catalog.render.terminal.sku_plans import print_plans
    from pinwheel_catalog.store.library.file import library_path
    from pinwheel_catalog.workers import available_cores

    load_options, path, stamp = (
        LoadOptions.parse(given),
        library_path(library),
        stamp_of(by, reason),
    )
    if not save and (replace or by or reason):
        raise InputError(
            "[[replace]], [[by]] and [[reason]] need [[save]]", "save", cure="add that"
        )
    if pdf and not sheets:
        raise InputError("[[pdf]] needs [[sheets]]", "sheets", cure="add [[sheets FOLDER]]")
    reading = Reading.parse(columns or [], unit, weight_unit, decimal, encoding, sheet_name, path)
    processes = min(_MOST_JOBS, available_cores() if jobs is None else parse_count(jobs, "jobs"))
    if file == "-" and (sys.stdin is None or sys.stdin.isatty()):
        raise InputError("give the list's file name, or pipe a list in")
    inputs = [Path("/dev/stdin" if file == "-" else file), *common.catalog_files(db), path]
    if output:
        check_target(output, inputs)
    data = contents_of(sys.stdin.buffer if file == "-" else Path(file))
    may_ask = all(each is not None and each.isatty() for each in (sys.stdin, sys.stderr))
    if check:
        checked = list_reading.check(data, reading, format, may_ask=may_ask)
        if checked and (load_options.pallet or profile):
            RowSettings.of(load_options, checked, profile, path)
        raise typer.Exit(0 if checked else 2)
    skus = list_reading.read_asking(data, reading, may_ask=may_ask)
    settings = RowSettings.of(load_options, skus, profile, path)
    saver = ListSaver(path, skus, settings) if save else None
    with redirect_stdout(sys.stderr):
        print_reading(skus)
        print()
    common.warn(skus.warnings)
    with replacing_together() as open_files:
        files = ListFiles(open_files, skus, output, sheets, inputs, saver, suffix_of_sheets(pdf))
        with progress_bar("Planning") as progress:
            plans = plan_all(
                saver.cartons() if saver else [item.carton for item in skus.items],
                settings,
                db,
                jobs=processes,
                always_parallel=jobs is not None,
                progress=progress,
                detailer=files.detailer,
                receive=files.receive,
            )
        results = ListResults(skus, plans, settings)
        common.warn(files.finish(results))
        tally = saver.save(stamp, replace=replace) if saver else None
    if output is None and format is Format.table:
        print_plans(results)
    else:
        if output is None:
            write = sku_plans.write_csv if format is Format.csv else sku_plans.write_json
            write(results, machine_stdout())
        for number, error in results.failures[: common.FAILURES_SHOWN]:
            note(error, label=f"Row {number}")
        common.warn(warned_rows(results)[: common.FAILURES_SHOWN])
    sys.stdout.flush()
    written = " and ".join(str(path) for path in (output, sheets) if path)
    for line in summary(results):
        note(line, label="")
    if tally:
        note(f"{tally} The library is {path}", label="")
    if tally and tally.kept:
        note("to give those a new revision, add --replace.")
    if written:
        note(f"Wrote {written}", label="")
    raise typer.Exit(1 if results.failures else 0)
