"""Opens a library. Everything that one command reads or writes is one transaction."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TypeAlias

from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError

from pinwheel_catalog.errors import FileError, quoted
from pinwheel_catalog.files import shown
from pinwheel_catalog.store.cookbook import cookbook
from pinwheel_catalog.store.database import ReadOnlyFile, connect
from pinwheel_catalog.store.format import (
    LIBRARY_APPLICATION_ID,
    LIBRARY_FORMAT_VERSION,
    file_uri,
    is_library,
    is_lock,
)
from pinwheel_catalog.store.library import schema

Transaction: TypeAlias = Connection

WAIT_SECONDS = 10
RESTORE = "go back to a copy of it"


def library_path(given: os.PathLike[str] | str | None = None) -> Path:
    """Return the given file, or that of PINWHEEL_LIBRARY, or the one in the user's data folder."""
    if named := given or os.environ.get("PINWHEEL_LIBRARY"):
        return Path(named).expanduser()
    return _usual_path()


def _usual_path() -> Path:
    from platformdirs import user_data_path

    return user_data_path("pinwheel-catalog", appauthor=False) / "library.db"


@contextmanager
def reading(path: Path) -> Iterator[Connection | None]:
    """Yield a view of the library that no writer changes, or None if there is no library yet."""
    with _explained(path, "read"):
        if not _exists(path):
            yield None
            return
        with closing(_connected(path, "rw")) as connection:
            connection.exec_driver_sql("PRAGMA query_only = ON")
            connection.exec_driver_sql("BEGIN")
            yield connection if _format_of(connection, path) else None


@contextmanager
def writing(path: Path) -> Iterator[Connection]:
    """Yield the library for changes, which are all kept if the block succeeds, and else none is."""
    with _explained(path, "write"):
        if not _exists(path) and path == _usual_path():
            path.parent.mkdir(parents=True, exist_ok=True)
        if not path.absolute().parent.is_dir():
            raise FileError(f"cannot write {shown(path)}: its folder does not exist")
        if path.exists() and not path.stat().st_mode & 0o222:
            raise FileError(f"the library {shown(path)} is read-only; nothing was changed")
        with closing(_connected(path, "rwc")) as connection:
            connection.exec_driver_sql("PRAGMA foreign_keys = ON")
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            if _format_of(connection, path) < LIBRARY_FORMAT_VERSION:
                _migrate(connection)
            yield connection
            connection.commit()


class LibraryFile(ReadOnlyFile):
    """A library that is open for a user's own SQL, or to be copied."""

    cure = RESTORE

    def hold_still(self) -> None:
        """Keep writers from committing until this is closed, so that all reads agree."""
        with self.reading():
            self.driver.execute("BEGIN")
        self.rows("SELECT count(*) FROM sqlite_master")

    def _connect(self) -> Connection:
        with reading(self.path):  # This checks the format, and undoes a write that was killed.
            pass
        return _connected(self.path, "ro")


def _connected(path: Path, mode: str) -> Connection:
    # Even a reader opens the file for writing where it may, since only then can SQLite undo the
    # work of a writer that was killed.
    connection = connect(f"{file_uri(path)}?mode={mode}")
    connection.exec_driver_sql(f"PRAGMA busy_timeout = {int(1000 * WAIT_SECONDS)}")
    return connection


def _exists(path: Path) -> bool:
    """Return whether there is a file with content. Refuse one that is no library, unopened."""
    if not path.exists() or (path.is_file() and not path.stat().st_size):
        return False
    if not _is_being_created(path) and not is_library(path):
        raise _no_library(path)
    return True


def _is_being_created(path: Path) -> bool:
    """Return whether the file has a journal and no header yet, as during its first transaction."""
    if not (path.is_file() and Path(f"{path.resolve()}-journal").exists()):
        return False
    with path.open("rb") as file:
        return not any(file.read(100))


def _no_library(path: Path) -> FileError:
    return FileError(f"{shown(path)} is not a library; give --library a library, or a new file")


def _format_of(connection: Connection, path: Path) -> int:
    """Return the library's format, or 0 for a file that is still empty."""
    if not connection.exec_driver_sql("SELECT count(*) FROM sqlite_master").scalar():
        return 0
    if connection.exec_driver_sql("PRAGMA application_id").scalar() != LIBRARY_APPLICATION_ID:
        raise _no_library(path)
    version = int(connection.exec_driver_sql("PRAGMA user_version").scalar() or 0)
    if not 1 <= version <= LIBRARY_FORMAT_VERSION:
        raise FileError(
            f"the library {shown(path)} has format {version}, and this program reads up to format "
            f"{LIBRARY_FORMAT_VERSION}; {'upgrade pinwheel-catalog' if version > 0 else RESTORE}"
        )
    return version


def _migrate(connection: Connection) -> None:
    from pinwheel_catalog.store.migrating import migrate

    migrate(connection, "migrations/library")
    queries = [(each.name, each.question, each.sql) for each in cookbook("library")]
    for table, rows in (
        (schema.recipes, queries),
        (schema.column_docs, schema.documented_columns()),
    ):
        connection.execute(table.delete())
        connection.exec_driver_sql(str(table.insert().compile(connection)), list(rows))


@contextmanager
def _explained(path: Path, verb: str) -> Iterator[None]:
    unchanged = "; nothing was changed" if verb == "write" else ""
    try:
        yield
    except (DBAPIError, sqlite3.Error) as error:
        if is_lock(error):
            raise FileError(
                f"the library {shown(path)} is locked by another program{unchanged}; try again"
            ) from error
        cause = getattr(error, "orig", error)
        code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
        if code == sqlite3.SQLITE_READONLY and verb == "write":
            raise FileError(f"the library {shown(path)} is read-only{unchanged}") from error
        cures = {sqlite3.SQLITE_CORRUPT: RESTORE, sqlite3.SQLITE_NOTADB: RESTORE}
        cures |= dict.fromkeys((sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR), "is the disk full?")
        cure = f"; {cures[code]}" if code in cures else ""
        reason = quoted(cause, longest=100)
        raise FileError(
            f"cannot {verb} the library {shown(path)} ({reason}){unchanged}{cure}"
        ) from error
    except OSError as error:
        raise FileError(f"cannot {verb} the library {shown(path)}: {error.strerror}") from error
