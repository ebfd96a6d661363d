"""The read-only connection to a catalog."""

import os
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from threading import RLock
from typing import Any

from sqlalchemy import Connection, Engine, NullPool, create_engine
from sqlalchemy.exc import DBAPIError

from pinwheel_catalog.errors import FileError, quoted
from pinwheel_catalog.files import shipped, shown
from pinwheel_catalog.store.format import REBUILD, is_lock, read_only_uri


def connect(uri: str) -> Connection:
    return _engine(uri).connect()


@lru_cache(maxsize=8)
def _engine(uri: str) -> Engine:
    """Return an engine for the file.

    It is slow to make, and opens the file anew for each connection.
    """

    def open_sqlite() -> sqlite3.Connection:
        return sqlite3.connect(uri, uri=True, check_same_thread=False, timeout=2)

    return create_engine("sqlite://", creator=open_sqlite, poolclass=NullPool)


class ReadOnlyFile:
    """An open catalog. With `or_plans`, a database of a list's plans is accepted too."""

    cure = REBUILD

    def __init__(self, path: os.PathLike[str] | str | None, *, or_plans: bool = False) -> None:
        self.path = shipped("pinwheel.db") if path is None else Path(path)
        self._lock, self._or_plans = RLock(), or_plans
        with self.reading():
            self.connection = self._connect()

    def _connect(self) -> Connection:
        return connect(read_only_uri(self.path, or_plans=self._or_plans))

    @property
    def driver(self) -> sqlite3.Connection:
        driver = self.connection.connection.driver_connection
        assert isinstance(driver, sqlite3.Connection)
        return driver

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Turn SQLite's complaints about the file into our own error."""
        try:
            with self._lock:
                yield
        except (DBAPIError, sqlite3.Error) as error:
            if is_lock(error):
                raise FileError(
                    f"{shown(self.path)} is locked by another program that is writing to it; "
                    "close that, or try again later"
                ) from error
            reason = quoted(getattr(error, "orig", error), longest=100)
            raise FileError(f"cannot read {shown(self.path)} ({reason}); {self.cure}") from error

    def rows(self, sql: str, parameters: Mapping[str, Any] | None = None) -> Sequence[Any]:
        if self.connection.closed:
            raise FileError(f"the catalog {shown(self.path)} is closed; open it again")
        with self.reading():
            return self.connection.exec_driver_sql(sql, parameters).all()

    def close(self) -> None:
        self.connection.close()


class Database(ReadOnlyFile):
    """A connection to a catalog, by default the shipped one."""

    def __init__(self, path: os.PathLike[str] | str | None = None) -> None:
        super().__init__(path)
        try:
            self.format_version: int = self.rows("PRAGMA user_version")[0][0]
            self.metadata: dict[str, str] = {
                row.key: row.value for row in self.rows("SELECT key, value FROM metadata")
            }
            if not str(self.metadata.get("max_boxes")).isdecimal():
                raise FileError(f"{shown(self.path)} has lost its metadata; {REBUILD}")
        except FileError:
            self.close()
            raise
        self.max_boxes = int(self.metadata["max_boxes"])
