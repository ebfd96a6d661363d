"""Reads a whole catalog, for export."""

import sqlite3
from collections.abc import Sequence
from contextlib import AbstractContextManager, closing
from pathlib import Path

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.files import shown
from pinwheel_catalog.store.database import Database, ReadOnlyFile
from pinwheel_catalog.store.format import FORMAT_VERSION
from pinwheel_catalog.store.schema import tables_of
from pinwheel_catalog.store.statements import Result, run_statement
from pinwheel_catalog.store.views import views_of


def relations(version: int) -> list[str]:
    """Return the names of a format's views and tables."""
    views, tables = views_of(version), tables_of(version)
    return [*(view.name for view in views), *(table.name for table in tables), "alembic_version"]


def read_relation(
    database: ReadOnlyFile, name: str, columns: Sequence[str] = ()
) -> AbstractContextManager[Result]:
    """Read every row of a view or table, with these columns or with all."""
    return run_statement(database, f"SELECT {', '.join(columns) or '*'} FROM {name}")


def read_chart(database: Database) -> AbstractContextManager[Result]:
    """Read the pallet chart for boxes with the longer side first, one pallet after the other."""
    if database.format_version < 4:
        raise InputError(f"{shown(database.path)} has no pallet chart; `upgrade` it first")
    select = "SELECT * FROM pallet_chart WHERE beta_min >= 1 ORDER BY pallet, boxes, beta_min"
    return run_statement(database, select)


def count_rows(database: ReadOnlyFile, name: str) -> int:
    return int(database.rows(f"SELECT count(*) FROM {name}")[0][0])


def copy_database(database: ReadOnlyFile, target: Path) -> None:
    try:
        with closing(sqlite3.connect(target)) as copy:
            database.driver.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")
    except sqlite3.Error as error:
        raise OSError(str(error)) from error


def names_in_the_way(database: Database) -> list[str]:
    """Return the names that a user has added to the file and that the newest format needs."""
    needed = set(relations(FORMAT_VERSION)) - set(relations(database.format_version))
    needed |= {"ix_layers_boxes"} if "layers" in needed else set()
    present = (name for (name,) in database.rows("SELECT name FROM sqlite_master"))
    return [name for name in present if name.lower() in needed]
