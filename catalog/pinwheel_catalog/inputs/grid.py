"""What every kind of file is read into: numbered rows of cells."""

import os
from collections.abc import Container, Iterable
from pathlib import Path
from typing import BinaryIO, NamedTuple, TypeAlias

from pinwheel_catalog import limits
from pinwheel_catalog.errors import FileError, InputError
from pinwheel_catalog.files import shown

HEADER_WITHIN = 100
"""The header must be among this many rows that are not empty."""


class NumberCell(str):
    """The text of a workbook's number, whose point is surely a decimal point. A unit may follow."""

    __slots__ = ()


class UnsavedFormula(str):
    """The text of a formula whose value the workbook does not hold."""

    __slots__ = ()


class Row(NamedTuple):
    number: int
    cells: tuple[str, ...]
    is_hidden: bool = False
    has_merged_cells: bool = False

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


Rows: TypeAlias = list[Row]


class Grid(NamedTuple):
    """A file's cells. `delimiter` is None for a workbook, and `notes` say how the file was read.

    `code_page` is the encoding, where it had to be guessed.
    """

    rows: Rows
    delimiter: str | None
    notes: list[str]
    code_page: str | None = None
    hidden_columns: Container[int] = ()


def filled(rows: Iterable[Row], at_most: int | None = None) -> Rows:
    """Keep the rows that hold something more than a line of dashes."""
    kept = []
    for row in rows:
        if any(cell.strip("-–—=") for cell in row.cells):
            kept.append(row)
            if len(kept) == at_most:
                break
            check_row_count(len(kept) - HEADER_WITHIN)
    return kept


def check_row_count(count: int) -> None:
    if count > limits.SKU_ROWS:
        raise InputError(f"the list exceeds the limit of {limits.SKU_ROWS:,} rows; split it")


def check_size(size: int, state: str = "") -> None:
    if size > limits.SKU_BYTES:
        raise InputError(
            f"the list exceeds the limit of {limits.SKU_BYTES // 10**6} MB{state}; split it"
        )


def contents_of(source: Path | BinaryIO) -> bytes:
    try:
        if isinstance(source, Path):
            with source.open("rb") as file:
                check_size(os.fstat(file.fileno()).st_size)
                return contents_of(file)
        data = source.read(limits.SKU_BYTES + 1)
    except OSError as error:
        name = shown(source) if isinstance(source, Path) else "the list"
        raise FileError(f"cannot read {name}: {error.strerror}") from error
    check_size(len(data))
    return data
