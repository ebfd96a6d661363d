"""Opens a user's own files beside a database, for reading only."""

import re
import sqlite3
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from pinwheel_catalog.errors import FileError, InputError, quoted
from pinwheel_catalog.files import shown
from pinwheel_catalog.inputs.grid import Rows, contents_of
from pinwheel_catalog.inputs.marks import decimal_mark
from pinwheel_catalog.inputs.numbers import DecimalMark, parse_number
from pinwheel_catalog.inputs.text_file import read_text
from pinwheel_catalog.store.database import ReadOnlyFile
from pinwheel_catalog.store.format import sqlite_uri
from pinwheel_catalog.store.relations import relations_of
from pinwheel_catalog.store.statements import distinct_names

_NAME = re.compile("[A-Za-z_][A-Za-z0-9_]*")
# Only what reads back as typed is a number: 00417, 1E5 and a 20-digit code stay text.
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})([.,][0-9]+([eE][+-][0-9]{1,2})?)?")
_CODES = re.compile(r"(?i)sku|code|^(item|article|part)\W*(no|nr|number)?\W*$|(^|[ _])id$")
_WORKBOOKS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DIGITS_AND_MARKS = re.compile(r"-?\d[\d.,'\s]*")


def attach(database: ReadOnlyFile, setting: str) -> list[str]:
    """Attach the SQLite or CSV file of a NAME=FILE setting, and return any warnings."""
    name, _, file = setting.partition("=")
    if not file or not _NAME.fullmatch(name):
        raise InputError(f"cannot read [[attach]] {quoted(setting)}; write it like items=list.csv")
    driver, path = database.driver, Path(file)
    with database.reading():
        taken = [each[1] for each in driver.execute("PRAGMA database_list")]
        taken += [each.name for each in relations_of(driver)]
    if name.lower() in {"temp", *map(str.lower, taken)} or name.lower().startswith("sqlite_"):
        raise InputError(f"the name {quoted(name)} is taken; give [[attach]] another")
    try:
        if not (uri := sqlite_uri(path)):
            return _load_text(driver, name, path)
        driver.execute(f'ATTACH ? AS "{name}"', [uri])
        driver.execute(f'SELECT count(*) FROM "{name}".sqlite_master')
        return []
    except sqlite3.Error as error:
        raise FileError(f"cannot attach {shown(path)}: {error}") from error


def _regularity(rows: Rows) -> float:
    """Rate a delimiter. It scores more for a wider header, and for more rows of that width."""
    widths = [len(row.cells) for row in rows] or [1]
    return (widths[0] - 1) * widths.count(widths[0])


def _is_number(cell: str, mark: DecimalMark) -> bool:
    """Return whether a cell is a plain number, with no mark that could separate thousands."""
    with suppress(InputError):
        if _NUMBER.fullmatch(cell):
            return parse_number(cell, "cell", mark) == Fraction(cell.replace(",", "."))
    return False


def _would_lose_a_code(title: str, cells: list[str]) -> bool:
    """Return whether a column holds codes, such as 1.10 and 1.1, that numbers would not keep."""
    if _CODES.search(title):
        return any(re.search("[.,].*0$|[eE]", cell) for cell in cells)
    numbers = {Fraction(cell.replace(",", ".")) for cell in cells}
    return len(numbers) < len(set(cells)) == len(cells)


def _load_text(driver: sqlite3.Connection, name: str, path: Path) -> list[str]:
    data = contents_of(path)
    if data.startswith(_WORKBOOKS):
        raise InputError(f"{shown(path)} is a workbook; save its sheet as CSV, and attach that")
    try:
        grid = read_text(data, None, _regularity)
    except InputError:
        raise InputError(
            f"{shown(path)} is neither SQLite nor CSV text in a known encoding"
        ) from None
    if not grid.rows:
        raise InputError(f"{shown(path)} is empty; it needs a row of headings")
    header, *rows = grid.rows
    if wide := next((row for row in rows if any(row.cells[len(header.cells) :])), None):
        raise InputError(f"row {wide.number} of {shown(path)} has more cells than its header")
    titles = [cell or f"column{at}" for at, cell in enumerate(header.cells, 1)]
    mark = "." if grid.delimiter == "," else decimal_mark(it for row in rows for it in row.cells)
    declared, columns, warnings = [], [], []
    if header.cells.count("") > 1:
        warnings.append(f"The first row of {shown(path)} should hold its headings, but has gaps.")
    for at, title in enumerate(distinct_names(titles, str.lower)):
        cells = [row.cell(at) for row in rows]
        texts = [row for row in rows if row.cell(at) and not _is_number(row.cell(at), mark)]
        is_numeric, filled = not texts, list(filter(None, cells))
        stray = next((row for row in texts if not re.fullmatch("[0-9]+", row.cell(at))), None)
        if stray and 2 * sum(bool(_DIGITS_AND_MARKS.fullmatch(it)) for it in filled) >= len(filled):
            warnings.append(
                f"The column {quoted(title)} of {shown(path)} was read as text, because "
                f"{quoted(stray.cell(at))} in row {stray.number} is not clearly a plain number. "
                "Sums and comparisons with this column may be wrong."
            )
        if is_numeric and _would_lose_a_code(title, filled):
            is_numeric = False
            if not _CODES.search(title):
                warnings.append(
                    f"The column {quoted(title)} of {shown(path)} was read as text, because "
                    "different cells of it would become the same number."
                )
        escaped = title.replace('"', '""').replace("\0", " ")
        declared.append(f'"{escaped}" {"NUMERIC" if is_numeric else "TEXT"}')
        columns.append([(it.replace(",", ".") if is_numeric else it) or None for it in cells])
    driver.execute(f'CREATE TEMP TABLE "{name}" ({", ".join(declared)})')
    marks = ", ".join("?" * len(columns))
    driver.executemany(f'INSERT INTO temp."{name}" VALUES ({marks})', zip(*columns, strict=True))
    driver.commit()
    return warnings
