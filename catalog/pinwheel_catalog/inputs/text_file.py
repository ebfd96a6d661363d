"""Delimited text: finds its encoding and delimiter, and splits it into rows."""

import codecs
import csv
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.grid import HEADER_WITHIN, Grid, Row, Rows, filled

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gbk", "cp949", "cp950"]
_WESTERN_PAGES = "cp1252", "cp850", "mac_roman"
_HEADER_BYTES = 50_000
_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_LINE = re.compile(r"[^\r\n]*(?:\r\r\n|\r\n|\r|\n)|[^\r\n]+")
_PADDING = "\ufeff\u200b\x1a"


def read_text(data: bytes, encoding: str | None, header_score: Callable[[Rows], float]) -> Grid:
    """Read delimited text, with the delimiter under which the header makes most sense."""
    with _cells_of_any_length():
        if encoding or (encoding := _marked_encoding(data)):
            return _read(data, encoding, header_score)
        encoding = _best_code_page(data, header_score)
        grid = _read(data, encoding, header_score)
    note = f"The text is not Unicode; if names look wrong as {encoding}, use [[encoding]]."
    return grid._replace(notes=[*grid.notes, note], code_page=encoding)


@contextmanager
def _cells_of_any_length() -> Iterator[None]:
    usual = csv.field_size_limit(limits.SKU_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(usual)


def _best_code_page(data: bytes, header_score: Callable[[Rows], float]) -> str:
    """Choose the likeliest encoding, or another one if it makes more headings readable."""

    def merit(encoding: str) -> tuple[float, bool]:
        lines = _LINE.findall(data[:_HEADER_BYTES].decode(encoding, "replace"))
        score = max(header_score(filled(_rows(lines, each), HEADER_WITHIN)) for each in _DELIMITERS)
        return score, "\ufffd" not in data.decode(encoding, "replace")

    return max(dict.fromkeys([_code_page(data), *_WESTERN_PAGES, *_CODE_PAGES]), key=merit)


def _read(data: bytes, encoding: str, header_score: Callable[[Rows], float]) -> Grid:
    try:
        text = data.decode(encoding).lstrip("\ufeff")
    except LookupError:
        raise InputError(f"unknown encoding {quoted(encoding)}; try utf-8 or cp1252") from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"line {line} is not valid {quoted(encoding)} text; mend it, or name the [[encoding]]"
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
    notes = [f"Read as {encoding.removesuffix('-sig')} text with {name}."]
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
    """Guess the encoding.

    Prefer the Western one, since a few accents cannot tell Latin pages apart.
    """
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
    """Yield rows numbered as a spreadsheet would.

    A stray quote never swallows the rows after it.
    """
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
    if taken > 1 and _are_rows(lines[at : at + taken], delimiter, len(cells)):
        return None, 1
    return cells, taken


def _are_rows(lines: list[str], delimiter: str, width: int) -> bool:
    """Return whether the lines between two quotes are rows of the table, and not one cell."""
    numbers = re.compile(rf'(?:^|{re.escape(delimiter)}) *"?[0-9]')
    counts = [
        line.count(delimiter) if numbers.search(line) else 0 for line in lines if line.strip()
    ]
    are_wide = min(counts[0], counts[-1]) >= max(1, width - 1)
    return are_wide and 2 * counts.count(counts[0]) >= len(counts)


def _unwrapped(cell: str) -> str:
    """Turn ="00417" into 00417.

    Exports write that to stop a spreadsheet from dropping the zeros.
    """
    is_wrapped = cell.startswith('="') and cell.endswith('"') and cell[2:-1].isalnum()
    return cell[2:-1] if is_wrapped else cell
