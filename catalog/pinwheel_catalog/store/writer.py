"""Creates a catalog through the migrations, and fills it."""

import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, TypeAlias

from sqlalchemy import Connection, Table
from sqlalchemy.exc import OperationalError

from pinwheel_catalog.store import schema
from pinwheel_catalog.store.database import connect
from pinwheel_catalog.store.format import FORMAT_VERSION, file_uri
from pinwheel_catalog.store.integrity import content_hash
from pinwheel_catalog.store.migrating import migrate

Rows: TypeAlias = Mapping[Table, Sequence[tuple[Any, ...]]]
GrowingRows: TypeAlias = dict[Table, list[tuple[Any, ...]]]


def write_catalog(path: Path, batches: Iterable[Rows]) -> None:
    """Write a whole catalog into an empty scratch file.

    SQLite's journal is turned off, because the file is thrown away if writing fails.
    """
    with _disk_errors(), closing(connect(file_uri(path))) as connection:
        for pragma in ("journal_mode = OFF", "synchronous = OFF", "foreign_keys = ON"):
            connection.exec_driver_sql(f"PRAGMA {pragma}")
        connection.exec_driver_sql("PRAGMA cache_size = -100000")
        migrate(connection)
        for batch in batches:
            _insert(connection, batch)
        _insert(
            connection,
            {schema.metadata: [("content_hash", content_hash(connection, FORMAT_VERSION))]},
        )
        connection.exec_driver_sql("ANALYZE")
        connection.commit()
        connection.exec_driver_sql("VACUUM")


def upgrade_catalog(path: Path, batches: Iterable[Rows], *, is_as_built: bool) -> None:
    """Migrate a scratch copy, and add the new rows.

    A file that had been edited keeps its old hash, so that its check goes on failing.
    """
    with _disk_errors(), closing(connect(file_uri(path))) as connection:
        migrate(connection)
        connection.execute(schema.chart_lines.delete())  # The chart is always made anew.
        for batch in batches:
            _insert(connection, batch, "OR REPLACE")
        if is_as_built:
            fact = "content_hash", content_hash(connection, FORMAT_VERSION)
            _insert(connection, {schema.metadata: [fact]}, "OR REPLACE")
        connection.exec_driver_sql("ANALYZE")
        connection.commit()


def _insert(connection: Connection, batch: Rows, *prefixes: str) -> None:
    for table in schema.tables.sorted_tables:
        if rows := batch.get(table):
            # Tuples go to the compiled statement as they are: dictionaries would double the time.
            statement = table.insert().prefix_with(*prefixes).compile(connection)
            connection.exec_driver_sql(str(statement), list(rows))


@contextmanager
def _disk_errors() -> Iterator[None]:
    try:
        yield
    except (OperationalError, sqlite3.OperationalError) as error:
        raise OSError(str(getattr(error, "orig", error))) from error
