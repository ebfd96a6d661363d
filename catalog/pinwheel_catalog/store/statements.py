"""Runs a user's own SQL, which may read and do nothing else."""

import re
import sqlite3
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from difflib import get_close_matches
from typing import Any, NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.files import shown
from pinwheel_catalog.store.database import ReadOnlyFile
from pinwheel_catalog.store.format import is_lock
from pinwheel_catalog.store.relations import Relation, check_attached, check_named, relations_of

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
    "data_version",  # A full-text table reads this.
}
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
        # A virtual table prepares statements that write when it is first opened, but runs none.
        relations = relations_of(driver)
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
            driver.set_authorizer(None)
            if code in _FILE_FAULTS or is_lock(error):
                check_attached(driver)
                raise
            if code == sqlite3.SQLITE_TOOBIG:
                raise _too_big() from None
            if refused or code == sqlite3.SQLITE_READONLY:
                raise InputError(
                    "only statements that read are allowed; to change the data, export a copy"
                ) from None
            check_named(relations, sql)
            cure = _cure_for(str(error), relations)
            raise InputError(f"SQL: {' '.join(str(error).split()).rstrip('.')}{cure}") from None
        except MemoryError:
            raise _too_big() from None
        finally:
            driver.set_authorizer(None)
            driver.set_progress_handler(None, 0)


def _cure_for(message: str, relations: list[Relation]) -> str:
    """Suggest a cure for SQLite's message, such as the names nearest to an unknown one."""
    if unknown := re.match(r"no such (table|column): (?:\w+[.])?(.*)", message):
        columns = (name for each in relations for name, _ in each.columns)
        names = dict.fromkeys(columns if unknown[1] == "column" else (it.name for it in relations))
        nearest = get_close_matches(unknown[2].lower(), names, cutoff=0.3) or list(names)[:3]
        if unknown[2] == "items":
            return "; attach your own with [[attach items=FILE.csv]]"
        more = (
            "sql .tables lists all"
            if unknown[1] == "table"
            else "sql '.schema NAME' lists a table's"
        )
        return f"; the nearest names are {', '.join(nearest)}. {more}"
    return "; give it with --param name=value" if "binding" in message else ""


def shell_command(database: ReadOnlyFile, text: str) -> Result:
    """Answer .recipes, or one of the dot commands of SQLite's shell."""
    command, _, name = text.strip().rstrip(";").partition(" ")
    if command == ".recipes":
        return Result(["name", "question"], (row[:2] for row in recipes_in(database)))
    if command not in (".tables", ".schema"):
        raise InputError(
            f"{quoted(command)} is not SQL; of such commands, .recipes, .tables and .schema work"
        )
    with database.reading():
        relations = relations_of(database.driver)
    if command == ".tables":
        rows = sorted((it.kind != "view", it.full_name, it.kind) for it in relations)
        return Result(["name", "type"], (row[1:] for row in rows))
    if not (name := name.strip().strip("'\"")):
        pairs = ((each.name, column) for each in relations for column, _ in each.columns)
        return Result(["table", "column"], pairs)
    if not (found := next((it for it in relations if it.is_called(name)), None)):
        problem = f"no such table: {name}"
        raise InputError(f"SQL: {problem}{_cure_for(problem, relations)}")
    check_named([found], found.name)
    docs: dict[str, Sequence[Any]] = {}
    with suppress(sqlite3.Error):  # Another program's file does not describe its columns.
        described = f'SELECT column_name, unit, description FROM "{found.schema}".column_docs'
        known = database.driver.execute(
            f"{described} WHERE table_name = ?", [found.name]
        ).fetchall()
        docs = {row[0]: row[1:] for row in known}
    columns = ((*each, *docs.get(each[0], (None, None))) for each in found.columns)
    return Result(["name", "type", "unit", "description"], columns)


def recipes_in(database: ReadOnlyFile) -> Sequence[Any]:
    """Return the name, the question and the SQL of each of the file's own recipes."""
    if not database.rows("SELECT 1 FROM sqlite_master WHERE name = 'recipes'"):
        raise InputError(f"{shown(database.path)} has no recipes; `upgrade` adds them to a catalog")
    return database.rows("SELECT name, question, sql FROM recipes ORDER BY rowid")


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
