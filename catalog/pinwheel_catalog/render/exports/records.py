"""JSON and CSV: results for programs, always in UTF-8."""

import csv
import io
import json
import math
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from typing import Any, TextIO

_FORMULA = re.compile(r"\s*[=+@-]|[\t\r]")
_SIGNED_NUMBER = re.compile(r"\s*[+-][0-9.,]*\s*")


def field_names(result: Any) -> list[str]:
    """Return the public fields of a result, or of its class."""
    return [field.name for field in fields(result) if not field.name.startswith("_")]


def record(result: Any) -> dict[str, Any]:
    return {name: getattr(result, name) for name in field_names(result)}


def machine_stdout() -> TextIO:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
    return sys.stdout


def write_json(result: Any, stream: TextIO) -> None:
    """Write a result as one JSON object, with each item of its lists on a line of its own."""
    separator = "{\n"
    for name, value in record(result).items():
        stream.write(f"{separator}  {_json(name)}: ")
        if isinstance(value, tuple | list) and not (value and isinstance(value[0], int)):
            _write_items(value, stream, indent="  ")
        else:
            stream.write(_json(value))
        separator = ",\n"
    stream.write("\n}\n")


def write_json_list(items: Iterable[Any], stream: TextIO) -> None:
    _write_items(items, stream, indent="")
    stream.write("\n")


def _write_items(items: Iterable[Any], stream: TextIO, indent: str) -> None:
    is_empty = True
    for item in items:
        stream.write(f"{'[' if is_empty else ','}\n{indent}  {_json(item)}")
        is_empty = False
    stream.write("[]" if is_empty else f"\n{indent}]")


_json = json.JSONEncoder(default=record, allow_nan=False).encode


def sql_value(value: Any) -> Any:
    """Convert a value from SQLite for JSON: a blob to hex, and an infinity to text."""
    if isinstance(value, bytes):
        return value.hex()
    return str(value) if isinstance(value, float) and math.isinf(value) else value


def _csv_cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, tuple):
        value = "; ".join(value)
    # A spreadsheet would run such text as a formula; the apostrophe keeps it text.
    if isinstance(value, str) and _FORMULA.match(value) and not _SIGNED_NUMBER.fullmatch(value):
        return "'" + value
    return value


def write_csv(columns: Sequence[str], rows: Iterable[Iterable[Any]], stream: TextIO) -> None:
    if stream.isatty():
        from pinwheel_catalog.render.terminal.console import printable

        rows = (
            [printable(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
        )
        columns = [printable(name) for name in columns]
    writer = csv.writer(stream)
    writer.writerow(map(_csv_cell, columns))
    writer.writerows(map(_csv_cell, row) for row in rows)


def write_csv_records(columns: Sequence[str], items: Iterable[Any], stream: TextIO) -> None:
    """Write one CSV row for each result or mapping."""
    rows = (
        [item[name] if isinstance(item, Mapping) else getattr(item, name) for name in columns]
        for item in items
    )
    write_csv(columns, rows, stream)
