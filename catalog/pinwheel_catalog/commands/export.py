import os
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pinwheel_catalog.commands import options
from pinwheel_catalog.files import DATABASE_SUFFIXES, whole_folder

if TYPE_CHECKING:
    from pinwheel_catalog.store.database import Database


def export(
    target: Annotated[str, typer.Argument(help="FILE.db for a copy, or a FOLDER for CSV files.")],
    force: options.Force = False,
    db: options.Db = None,
) -> None:
    """Copy the catalog, or write its tables and views as CSV.

    Example: pinwheel-catalog export copy.db
    """
    from pinwheel_catalog.commands.common import catalog_files
    from pinwheel_catalog.render.terminal.console import note
    from pinwheel_catalog.store.copies import copy_database, relations
    from pinwheel_catalog.store.database import Database
    from pinwheel_catalog.store.replacing import whole_database

    path = Path(target)
    is_folder = os.path.isdir(path) or target.endswith(("/", os.sep))
    with closing(Database(db)) as database:
        if path.suffix.lower() in DATABASE_SUFFIXES and not is_folder:
            with whole_database(path, inputs=catalog_files(db), replace=force) as draft:
                copy_database(database, draft)
            note(f"Wrote {path}", label="")
        else:
            _write_csv_files(database, path, force)
            note(f"Wrote {len(relations(database.format_version))} CSV files into {path}", label="")


def _write_csv_files(database: "Database", folder: Path, force: bool) -> None:
    """No file takes its place until all are written."""
    from pinwheel_catalog.render.exports.records import write_csv
    from pinwheel_catalog.store.copies import read_relation, relations

    files = {name: f"{name}.csv" for name in relations(database.format_version)}
    with whole_folder(folder, files.values(), [database.path], replace=force) as draft:
        for name, file in files.items():
            with (
                (draft / file).open("w", encoding="utf-8", newline="") as stream,
                read_relation(database, name) as result,
            ):
                write_csv(result.columns, result.rows, stream)
