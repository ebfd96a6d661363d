import re
import sys
from contextlib import ExitStack, closing
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.options import Format, file_option, option
from pinwheel_catalog.errors import InputError, quoted

if TYPE_CHECKING:
    from pinwheel_catalog.store.database import ReadOnlyFile


def sql(
    statement: Annotated[
        str | None,
        typer.Argument(
            help="One statement, .tables, .recipes or '.schema NAME'; from stdin if missing or -."
        ),
    ] = None,
    recipe: Annotated[
        str | None, option("NAME", "Run one of .recipes; --param changes its given values.")
    ] = None,
    param: Annotated[
        list[str] | None,
        option(
            "NAME=VALUE", "A value for :NAME. 3.5 and 7/2 are numbers; '007' in quotes is text."
        ),
    ] = None,
    attach: Annotated[
        list[str] | None,
        option("NAME=FILE", "Also read an SQLite file as NAME, or a CSV file as the table NAME."),
    ] = None,
    format: options.OutputFormat = Format.table,
    db: Annotated[
        Path | None,
        file_option(
            "FILE", "Another catalog, a library, or a .db from `batch`.", "--db", "--library"
        ),
    ] = None,
) -> None:
    """Run one read-only SQL statement on the catalog, or on your own file.

    Example: pinwheel-catalog sql "SELECT code, length_mm FROM pallets"
    """
    from pinwheel_catalog.render.exports import records
    from pinwheel_catalog.render.terminal.console import note
    from pinwheel_catalog.render.terminal.tables import Column, print_facts, print_table
    from pinwheel_catalog.store import attached
    from pinwheel_catalog.store.database import ReadOnlyFile
    from pinwheel_catalog.store.format import is_library
    from pinwheel_catalog.store.library.file import LibraryFile
    from pinwheel_catalog.store.statements import run_statement, shell_command

    parameters = dict(map(_parameter, param or []))
    if recipe is not None and statement is not None:
        raise InputError("give a statement or [[recipe]], not both")
    text = _from_stdin() if statement in (None, "-") and recipe is None else statement or ""
    is_shell_command = text.lstrip().startswith(".")
    with ExitStack() as open_files:
        opened = LibraryFile(db) if is_library(db) else ReadOnlyFile(db, or_plans=True)
        database = open_files.enter_context(closing(opened))
        for setting in attach or ():
            for warning in attached.attach(database, setting):
                note(warning, "Warning")
        if recipe is not None:
            text = _recipe(database, recipe, list(parameters))
        if is_shell_command:
            result = shell_command(database, text)
        else:
            result = open_files.enter_context(run_statement(database, text, parameters))
        rows = (list(map(records.sql_value, row)) for row in result.rows)
        if format is Format.csv:
            records.write_csv(result.columns, rows, records.machine_stdout())
        elif format is Format.json:
            items = (dict(zip(result.columns, row, strict=True)) for row in rows)
            records.write_json_list(items, records.machine_stdout())
        else:
            first = list(islice(rows, 100))
            columns = [
                Column(name, right=not any(isinstance(row[at], str) for row in first), minor=at)
                for at, name in enumerate(result.columns)
            ]
            cells = (list(map(_cell, row)) for row in chain(first, rows))
            if is_shell_command and "description" in result.columns:
                print_facts(
                    (name, f"{words or kind}{f' ({unit})' if unit else ''}")
                    for name, kind, unit, words in cells
                )
            elif is_shell_command and "question" in result.columns:
                print_facts((name, question) for name, question in cells)
            elif dropped := print_table(columns, cells):
                note(f"no space for {', '.join(dropped)}; --format csv gives every column.")


def _recipe(database: "ReadOnlyFile", name: str, parameters: list[str]) -> str:
    from pinwheel_catalog.inputs.numbers import parse_choice
    from pinwheel_catalog.store.cookbook import given_names, with_parameters
    from pinwheel_catalog.store.statements import recipes_in

    known = {row.name: row.sql for row in recipes_in(database)}
    text = known[parse_choice(name, "recipe", tuple(known))]
    if unknown := [each for each in parameters if each not in given_names(text)]:
        offered = ", ".join(given_names(text)) or "none"
        raise InputError(f"the recipe has no value {quoted(unknown[0])}; it has {offered}")
    return with_parameters(text, parameters)


def _cell(value: object) -> str:
    return "" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)


def _from_stdin() -> str:
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError('give a statement, such as "SELECT * FROM pallets", or pipe one in')
    data = sys.stdin.buffer.read()
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        raise InputError("the statement on stdin is not UTF-8 text; save it as UTF-8") from None


def _parameter(setting: str) -> tuple[str, str | int | float]:
    name, equals, value = setting.partition("=")
    name = name.strip().lstrip(":@$")
    if not name or not equals:
        raise InputError(f"cannot read --param {quoted(setting)}; write it like beta=3.5")
    if re.fullmatch(r"[+-]?(0|[1-9][0-9]{0,17})", value):
        return name, int(value)
    if re.fullmatch(r"[+-]?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]{1,2})?", value):
        return name, float(value)
    if fraction := re.fullmatch(r"([0-9]{1,18})/([1-9][0-9]{0,17})", value):
        return name, int(fraction[1]) / int(fraction[2])
    is_quoted = len(value) > 1 and value[0] == value[-1] == "'"
    return name, value[1:-1] if is_quoted else value
