"""Reads a whole catalog, for export."""

import sqlite3
from contextlib import AbstractContextManager, closing
from pathlib import Path

from pinwheel_catalog.store.database import Database
from pinwheel_catalog.store.schema import tables
from pinwheel_catalog.store.statements import Result, run_statement
from pinwheel_catalog.store.views import VIEWS

RELATIONS = (*(view.name for view in VIEWS), *tables.tables, "alembic_version")


def read_relation(database: Database, name: str) -> AbstractContextManager[Result]:
    """Every row of one of RELATIONS."""
    return run_statement(database, f"SELECT * FROM {name}")


def copy_database(database: Database, target: Path) -> None:
    try:
        with closing(sqlite3.connect(target)) as copy:
            database.driver.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")
    except sqlite3.Error as error:
        raise OSError(str(error)) from error
