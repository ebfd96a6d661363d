"""Delimited text: finds its encoding and delimiter, and splits it into rows."""

from __future__ import annotations

import codecs
import csv
import re
from collections.abc import Callable, Iterator

from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.skus.grid import HEADER_WITHIN, Grid, Row, Rows, filled

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gbk", "cp949", "cp950"]
_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_LINE = re.compile(r"[^\r\n]*(?:\r\r\n|\r\n|\r|\n)|[^\r\n]+")
_PADDING = "\ufeff\u200b\x1a"


def read_text(data: bytes, encoding: str | None, header_score: Callable[[Rows], int]) -> Grid:
    """The delimiter is the one under which the header makes most sense."""
    notes = []
    if encoding is None and not (encoding := _marked_encoding(data)):
        encoding = _code_page(data)
        notes.append(f"The text is not Unicode; if names look wrong as {encoding}, use --encoding.")
    try:
        text = data.decode(encoding).lstrip("\ufeff")
    except LookupError:
        raise InputError(f"unknown encoding {quoted(encoding)}; try utf-8 or cp1252") from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"line {line} is not valid {quoted(encoding)} text; mend it, or name the --encoding"
        ) from None
    if text.rstrip("\x00")[:1000].count("\x00") > 3:
        raise InputError("the list is not text; save it as CSV, TSV or .xlsx")
    lines = _LINE.findall(text.rstrip("\x00"))
    declared = re.match(r'"?sep=(.)', lines[0], re.IGNORECASE) if lines else None
    if declared and declared[1] not in '"\r':
        delimiter, lines[0] = declared[1], "\n"
    else:
        delimiter = max(
            _DELIMITERS, key=lambda each: header_score(filled(_rows(lines, each), HEADER_WITHIN))
        )
    name = _DELIMITERS.get(delimiter, quoted(delimiter))
    notes.insert(0, f"Read as {encoding.removesuffix('-sig')} text with {name}.")
    return Grid(filled(_rows(lines, delimiter)), delimiter, notes)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    if start.count(0) > len(start) // 4:
        return "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    # A few stray bytes make damaged UTF-8, not a code page.
    readable = data.decode("utf-8", "ignore")
    stray = len(data) - len(readable.encode())
    accented = len(readable) - len(readable.encode("ascii", "ignore"))
    return "utf-8" if 2 * stray <= accented else None


def _code_page(data: bytes) -> str:
    """Western, unless it reads clearly worse: a few accents cannot tell Latin pages apart."""
    from charset_normalizer import from_bytes

    accented = (line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(line for line, _ in zip(accented, range(500), strict=False))
    matches = from_bytes(sample, cp_isolation=_CODE_PAGES, threshold=1.0)
    best = matches.best()
    western = [match for match in matches if "cp1252" in match.could_be_from_charset]
    has_foreign_words = re.search(rb"[\x80-\xff]{4}", sample)
    if best is None or (
        western and (not has_foreign_words and western[0].chaos < best.chaos + 0.2)
    ):
        return "cp1252"
    return best.encoding


def _rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    """Rows numbered as a spreadsheet would. A stray quote never swallows the rows after it."""
    at = number = 0
    while at < len(lines):
        cells, taken = None, 1
        if '"' in lines[at]:
            cells, taken = _quoted_record(lines, at, delimiter)
        number += 1
        cells = cells or lines[at].split(delimiter)
        yield Row(number, tuple([_unwrapped(cell.strip().strip(_PADDING)) for cell in cells]))
        at += taken


def _quoted_record(lines: list[str], at: int, delimiter: str) -> tuple[list[str] | None, int]:
    def reader(end: int, *, strict: bool) -> Iterator[list[str]]:
        source = (lines[line] for line in range(at, end))
        return csv.reader(
            source, delimiter=delimiter, strict=strict, skipinitialspace=delimiter != " "
        )

    try:
        cells = next(reader(len(lines), strict=True))
    except csv.Error:
        try:
            # Text after a closing quote is harmless; a quote left open is taken as a letter.
            is_closed = lines[at].count('"') % 2 == 0
            return (next(reader(at + 1, strict=False)) if is_closed else None), 1
        except csv.Error:
            return None, 1
    taken = 1 + sum(len(_LINE.findall(cell + ".")) - 1 for cell in cells)
    spanned = lines[at : at + taken]
    if taken > 1 and all(line.count(delimiter) >= max(1, len(cells) - 1) for line in spanned):
        return None, 1
    return cells, taken


def _unwrapped(cell: str) -> str:
    """Exports write ="00417" to stop a spreadsheet from dropping the zeros."""
    is_wrapped = cell.startswith('="') and cell.endswith('"') and cell[2:-1].isalnum()
    return cell[2:-1] if is_wrapped else cell
