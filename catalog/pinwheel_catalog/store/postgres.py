"""Writes a catalog as a script that `psql -f` loads into an empty PostgreSQL database."""

from collections.abc import Callable, Iterator
from typing import Any, TextIO

from sqlalchemy import REAL, CheckConstraint, Integer, Table, Text

from pinwheel_catalog.store.copies import read_relation
from pinwheel_catalog.store.database import Database
from pinwheel_catalog.store.schema import tables_of
from pinwheel_catalog.store.views import views_of

# PostgreSQL's REAL has single precision, and its usual order of text is not SQLite's.
_TYPES: dict[type, str] = {Integer: "INTEGER", REAL: "DOUBLE PRECISION", Text: 'TEXT COLLATE "C"'}
_ESCAPES = str.maketrans({"\\": r"\\", "\t": r"\t", "\n": r"\n", "\r": r"\r", "\0": ""})
_START = """\\set ON_ERROR_STOP on
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
BEGIN;
CREATE TABLE alembic_version (version_num TEXT PRIMARY KEY);
"""


def write_script(database: Database, stream: TextIO, progress: Callable[[float], None]) -> None:
    tables, views = tables_of(database.format_version), views_of(database.format_version)
    stream.write(_START)
    stream.writelines(map(_created, tables))
    for done, name in enumerate([*(table.name for table in tables), "alembic_version"]):
        known = [column.name for table in tables if table.name == name for column in table.columns]
        with read_relation(database, name, known) as result:
            stream.write(f"COPY {name} ({', '.join(result.columns)}) FROM stdin;\n")
            stream.writelines("\t".join(map(_cell, row)) + "\n" for row in result.rows)
        stream.write("\\.\n")
        progress(done / len(tables))
    for table in tables:
        stream.writelines(f"{statement};\n" for statement in _links_and_indexes(table))
        stream.write(f"COMMENT ON TABLE {table.name} IS {_literal(str(table.comment))};\n")
    for view in views:
        stream.write(f"CREATE VIEW {view.name} AS\n{view.select};\n")
        stream.write(f"COMMENT ON VIEW {view.name} IS {_literal(view.comment)};\n")
    described = [(view.name, *column) for view in views for column in view.columns]
    described += [
        (it.name, c.name, c.info["unit"], str(c.doc)) for it in tables for c in it.columns
    ]
    for relation, column, unit, words in described:
        comment = _literal(f"{words} ({unit})" if unit else words)
        stream.write(f"COMMENT ON COLUMN {relation}.{column} IS {comment};\n")
    names = ", ".join(table.name for table in tables)
    stream.write(f"ANALYZE {names};\nCOMMIT;\n")


def _created(table: Table) -> str:
    lines = [
        f"{it.name} {_TYPES[type(it.type)]}{'' if it.nullable else ' NOT NULL'}"
        + (" UNIQUE" if it.unique else "")
        for it in table.columns
    ]
    lines.append(f"PRIMARY KEY ({', '.join(column.name for column in table.primary_key)})")
    lines += sorted(
        f"CONSTRAINT {it.name} CHECK ({str(it.sqltext).replace('min(', 'least(')})"
        for it in table.constraints
        if isinstance(it, CheckConstraint)
    )
    body = ",\n  ".join(lines)
    return f"CREATE TABLE {table.name} (\n  {body}\n);\n"


def _links_and_indexes(table: Table) -> Iterator[str]:
    for column in table.columns:
        for key in column.foreign_keys:
            target = f"{key.column.table.name} ({key.column.name})"
            yield f"ALTER TABLE {table.name} ADD FOREIGN KEY ({column.name}) REFERENCES {target}"
    for index in sorted(table.indexes, key=lambda each: str(each.name)):
        columns = ", ".join(column.name for column in index.columns)
        yield f"CREATE INDEX {index.name} ON {table.name} ({columns})"


def _cell(value: Any) -> str:
    return r"\N" if value is None else str(value).translate(_ESCAPES)


def _literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"
