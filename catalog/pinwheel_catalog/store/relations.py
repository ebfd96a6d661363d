"""The tables and views of every file on a connection, and which of those files is at fault."""

import re
import sqlite3
from collections.abc import Iterable
from typing import NamedTuple

from pinwheel_catalog.errors import FileError, quoted
from pinwheel_catalog.files import shown


class Relation(NamedTuple):
    """A table or view, with its columns' names and types, or else the `fault` that it has."""

    schema: str
    file: str
    name: str
    kind: str
    columns: list[tuple[str, str]]
    fault: str = ""

    @property
    def full_name(self) -> str:
        return self.name if self.schema in ("main", "temp") else f"{self.schema}.{self.name}"

    def is_called(self, name: str) -> bool:
        return name.lower() in (self.name.lower(), f"{self.schema}.{self.name}".lower())


def relations_of(driver: sqlite3.Connection) -> list[Relation]:
    found = []
    for _, schema, file in driver.execute("PRAGMA database_list").fetchall():
        listed = f"""SELECT name, type FROM "{schema}".sqlite_master
            WHERE type IN ('table', 'view') AND substr(name, 1, 7) <> 'sqlite_'"""
        for name, kind in driver.execute(listed).fetchall():
            try:
                described = "SELECT name, type FROM pragma_table_info(?, ?)"
                columns = driver.execute(described, [name, schema]).fetchall()
                found.append(Relation(schema, file, name, kind, columns))
            except sqlite3.Error as error:
                found.append(Relation(schema, file, name, kind, [], str(error)))
    return found


def check_named(relations: Iterable[Relation], sql: str) -> None:
    """Raise FileError if the statement names a table or view that cannot be read."""
    for each in relations:
        if each.fault and re.search(rf"(?<!\w){re.escape(each.name)}(?!\w)", sql, re.IGNORECASE):
            raise FileError(
                f"the {each.kind} {quoted(each.name)} of {shown(each.file)} is broken "
                f"({quoted(each.fault, longest=100)}); mend it in that file"
            )


def check_attached(driver: sqlite3.Connection) -> None:
    """Raise FileError if an attached file is damaged or locked."""
    for _, schema, file in driver.execute("PRAGMA database_list").fetchall():
        if schema not in ("main", "temp"):
            try:
                verdict = driver.execute(f'PRAGMA "{schema}".quick_check(1)').fetchone()[0]
            except sqlite3.Error as error:
                verdict = str(error)
            if verdict != "ok":
                raise FileError(f"cannot read the attached {shown(file)} ({quoted(verdict)})")
