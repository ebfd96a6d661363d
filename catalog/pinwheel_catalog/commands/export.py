import os
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pinwheel_catalog.commands import options
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.files import (
    COLUMNAR_SUFFIXES,
    DATABASE_SUFFIXES,
    FORMATS,
    shown,
    whole_file,
    whole_folder,
)

if TYPE_CHECKING:
    from pinwheel_catalog.store.database import Database, ReadOnlyFile


def export(
    target: Annotated[
        str,
        typer.Argument(help="FILE.db, FILE.xlsx, FILE.sql for PostgreSQL, FILE.csv or a FOLDER."),
    ],
    table: Annotated[str | None, options.option("NAME", "The table or view for FILE.csv.")] = None,
    force: options.Force = False,
    db: options.AnyDb = None,
) -> None:
    """Copy the catalog or a library, or write it for another program.

    Example: pinwheel-catalog export pinwheels.csv --table pinwheels
    """
    from pinwheel_catalog.commands.common import catalog_files
    from pinwheel_catalog.inputs.numbers import parse_choice
    from pinwheel_catalog.render.terminal.console import note, progress_bar
    from pinwheel_catalog.store.copies import copy_database, relations
    from pinwheel_catalog.store.database import Database
    from pinwheel_catalog.store.format import is_library
    from pinwheel_catalog.store.library import schema
    from pinwheel_catalog.store.library.file import LibraryFile
    from pinwheel_catalog.store.replacing import whole_database

    path, written = Path(target), target
    is_folder = os.path.isdir(path) or target.endswith(("/", os.sep))
    suffix = "" if is_folder else path.suffix.lower()
    opened = LibraryFile(db) if is_library(db) else Database(db)
    with closing(opened) as database, progress_bar("Writing") as progress:
        if isinstance(database, Database):
            names = relations(database.format_version)
        else:
            names = [*(view.name for view in schema.VIEWS), *schema.tables.tables]
            database.hold_still()
        if table and suffix == ".csv":
            name = parse_choice(table, "table", tuple(names))
            with whole_file(path, inputs=catalog_files(db), replace=force) as draft:
                _write_csv_files(database, {name: draft}, progress)
        elif suffix in (".sql", ".xlsx") and not table and isinstance(database, Database):
            with whole_file(path, inputs=catalog_files(db), replace=force) as draft:
                _write_for_another_program(database, suffix, draft, progress)
        elif suffix in COLUMNAR_SUFFIXES:
            raise InputError(
                f"cannot export to {shown(path)}; export FILE.db, and let DuckDB convert it: "
                "ATTACH 'FILE.db' AS p (TYPE sqlite); COPY (FROM p.pinwheels) TO 'FILE.parquet'"
            )
        elif table or (suffix in (*FORMATS, ".txt") and suffix not in DATABASE_SUFFIXES):
            others = "FILE.xlsx or FILE.sql, " if isinstance(database, Database) else ""
            raise InputError(
                f"cannot export to {shown(path)}; give FILE.db, {others}a folder "
                f"for every table as CSV, or FILE.csv with --table and one of {', '.join(names)}"
            )
        elif suffix in DATABASE_SUFFIXES:
            with whole_database(
                path, inputs=catalog_files(db), replace=force, is_a_library=is_library(db)
            ) as draft:
                copy_database(database, draft)
        else:
            files = [f"{name}.csv" for name in names]
            with whole_folder(path, files, [database.path], replace=force) as draft:
                _write_csv_files(
                    database, {name: draft / f"{name}.csv" for name in names}, progress
                )
            written = f"{len(names)} CSV files into {path}"
    note(f"Wrote {written}", label="")


def _write_for_another_program(
    database: "Database", suffix: str, path: Path, progress: Callable[[float], None]
) -> None:
    from pinwheel_catalog.render.exports.catalog_workbook import write_workbook
    from pinwheel_catalog.store.postgres import write_script

    if suffix == ".xlsx":
        write_workbook(database, path)
    else:
        with path.open("w", encoding="utf-8", newline="") as stream:
            write_script(database, stream, progress)


def _write_csv_files(
    database: "ReadOnlyFile", files: dict[str, Path], progress: Callable[[float], None]
) -> None:
    from pinwheel_catalog.render.exports.records import sql_value, write_csv
    from pinwheel_catalog.store.copies import count_rows, read_relation

    total, done = sum(count_rows(database, name) for name in files), 0

    def counted(rows: Iterator[Any]) -> Iterator[Any]:
        nonlocal done
        for row in rows:
            if (done := done + 1) % 5000 == 0:
                progress(done / total)
            yield map(sql_value, row)

    for name, path in files.items():
        with (
            path.open("w", encoding="utf-8", newline="") as stream,
            read_relation(database, name) as result,
        ):
            write_csv(result.columns, counted(result.rows), stream)
