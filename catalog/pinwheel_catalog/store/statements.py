"""Runs a user's own SQL, which may read and do nothing else."""

import re
import sqlite3
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from difflib import get_close_matches
from typing import Any, NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.store.database import ReadOnlyFile
from pinwheel_catalog.store.format import is_lock

_READING = {
    sqlite3.SQLITE_SELECT,
    sqlite3.SQLITE_READ,
    sqlite3.SQLITE_FUNCTION,
    sqlite3.SQLITE_RECURSIVE,
}
_PRAGMAS_ON_A_NAME = {
    *("table_info", "table_xinfo", "table_list", "index_info", "index_xinfo", "index_list"),
    *("foreign_key_list", "foreign_key_check", "integrity_check", "quick_check"),
}
_PRAGMAS_WITHOUT_VALUE = {
    *("user_version", "application_id", "schema_version", "page_count", "page_size", "encoding"),
    *("journal_mode", "freelist_count", "database_list", "compile_options", "function_list"),
}
_IS_OURS = "type IN ('table', 'view') AND name NOT LIKE 'sqlite%'"
_COLUMNS = (
    'SELECT t.name AS "table", c.name AS "column" FROM '
    f"(SELECT * FROM pragma_table_list WHERE {_IS_OURS}) t, pragma_table_info(t.name, t.schema) c"
)
_TABLES = (
    "SELECT iif(schema IN ('main', 'temp'), '', schema || '.') || name AS name, type "
    f"FROM pragma_table_list WHERE {_IS_OURS} ORDER BY type DESC, 1"
)
_FILE_FAULTS = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_IOERR)
_STEPS_BETWEEN_SIGNAL_CHECKS = 20_000


class Result(NamedTuple):
    columns: list[str]
    rows: Iterator[tuple[Any, ...]]


def _is_reading(action: int, subject: str | None, argument: str | None) -> bool:
    if action == sqlite3.SQLITE_PRAGMA:
        name = str(subject).lower()
        return name in _PRAGMAS_ON_A_NAME or (name in _PRAGMAS_WITHOUT_VALUE and argument is None)
    # SQLite asks this while it declares a table-valued function such as json_each.
    declares_function = action == sqlite3.SQLITE_UPDATE and subject == "sqlite_master"
    return action in _READING or declares_function


@contextmanager
def run_statement(
    database: ReadOnlyFile, sql: str, parameters: Mapping[str, Any] | None = None
) -> Iterator[Result]:
    """Run a statement that only reads. Its rows stream while the block runs."""
    refused = []

    def authorize(action: int, subject: str | None, argument: str | None, *_: object) -> int:
        if _is_reading(action, subject, argument):
            return sqlite3.SQLITE_OK
        refused.append(action)
        return sqlite3.SQLITE_DENY

    driver = database.driver
    with database.reading():
        driver.set_authorizer(authorize)
        driver.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, limits.SQL_VALUE_BYTES)
        # Python sees a signal only while Python code runs; its exception then stops SQLite.
        driver.set_progress_handler(lambda: 0, _STEPS_BETWEEN_SIGNAL_CHECKS)
        try:
            with closing(driver.execute(sql, dict(parameters or {}))) as cursor:
                if cursor.description is None:
                    raise InputError('there is no query to run; try "SELECT * FROM pallets"')
                yield Result(
                    distinct_names([column[0] for column in cursor.description]),
                    map(_checked, cursor),
                )
        except (sqlite3.Error, UnicodeEncodeError) as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code == sqlite3.SQLITE_INTERRUPT:
                raise KeyboardInterrupt from None
            if code in _FILE_FAULTS or is_lock(error):
                raise
            if code == sqlite3.SQLITE_TOOBIG:
                raise _too_big() from None
            if refused or code == sqlite3.SQLITE_READONLY:
                raise InputError(
                    "only statements that read are allowed; to change the data, export a copy"
                ) from None
            cure = _cure_for(str(error), driver)
            raise InputError(f"SQL: {' '.join(str(error).split()).rstrip('.')}{cure}") from None
        except MemoryError:
            raise _too_big() from None
        finally:
            driver.set_authorizer(None)
            driver.set_progress_handler(None, 0)


def _cure_for(message: str, driver: sqlite3.Connection) -> str:
    """Suggest a cure for SQLite's message, such as the names nearest to an unknown one."""
    if unknown := re.match(r"no such (table|column): (?:\w+[.])?(.*)", message):
        pairs = driver.execute(_COLUMNS).fetchall()
        names = dict.fromkeys(pair[unknown[1] == "column"] for pair in pairs)
        nearest = get_close_matches(unknown[2].lower(), names, cutoff=0.3) or list(names)[:3]
        more = (
            "sql .tables lists all"
            if unknown[1] == "table"
            else "sql '.schema NAME' lists a table's"
        )
        return f"; the nearest names are {', '.join(nearest)}. {more}"
    return "; give it with --param name=value" if "binding" in message else ""


def shell_command(text: str) -> tuple[str, dict[str, str]]:
    """Return the statement, with its parameters, for one of the dot commands of SQLite's shell."""
    command, _, name = text.strip().rstrip(";").partition(" ")
    if command == ".tables":
        return _TABLES, {}
    if command != ".schema":
        raise InputError(
            f"{quoted(command)} is not SQL; of the shell's commands, .tables and .schema work"
        )
    if not (name := name.strip().strip("'\"")):
        return _COLUMNS, {}
    # The last join reads no row, but makes SQLite say so if there is no such table.
    escaped = name.replace('"', '""')
    return (
        "SELECT name, type, unit, description FROM pragma_table_info(:name) LEFT JOIN column_docs "
        "ON table_name = lower(:name) AND column_name = name "
        f'LEFT JOIN (SELECT 1 FROM "{escaped}" LIMIT 0) ORDER BY cid'
    ), {"name": name}


def _too_big() -> InputError:
    return InputError(
        f"a value or a row exceeds the limit of {limits.SQL_VALUE_BYTES // 10**6} MB; select less "
        "of it, as with substr()"
    )


def distinct_names(names: list[str], key: Callable[[str], str] = str) -> list[str]:
    """Make column names distinct, so that they can be JSON keys: a repeat gets :2, :3 and so on."""
    distinct: dict[str, str] = {}
    for name in names:
        candidate, number = name, 1
        while key(candidate) in distinct:
            number += 1
            candidate = f"{name}:{number}"
        distinct[key(candidate)] = candidate
    return list(distinct.values())


def _checked(row: tuple[Any, ...]) -> tuple[Any, ...]:
    if sum(len(value) for value in row if isinstance(value, str | bytes)) > limits.SQL_VALUE_BYTES:
        raise _too_big()
    return row
