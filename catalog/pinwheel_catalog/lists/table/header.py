"""Finds a list's header, which may take several rows, and the rows of cartons under it."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import takewhile
from statistics import median_high
from typing import NamedTuple

from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.units import UNIT_NAMED
from pinwheel_catalog.lists.files.grid import HEADER_WITHIN, Row, Rows
from pinwheel_catalog.lists.headings.heading import MEASURES, SIDES, Heading
from pinwheel_catalog.lists.headings.reader import read_heading
from pinwheel_catalog.lists.table.groups import is_row_of_groups, under_groups
from pinwheel_catalog.words import marked, plain

_STARTS_LIKE_A_NUMBER = re.compile(r"[-+(]?[.,]?[0-9]")
_STARTS_LIKE_A_SIZE = re.compile(r"[0-9][0-9.,]* ?[x×*] ?[0-9]", re.IGNORECASE)
_NUMBER_OR_SIZE = re.compile(r"[-+.,0-9x×* ]*[0-9][-+.,0-9x×* ]*")


class Column(NamedTuple):
    """`title` has the words of every header row; `own_title` only those of the lowest."""

    at: int
    title: str
    own_title: str
    heading: Heading

    @property
    def number(self) -> int:
        return self.at + 1

    @property
    def name(self) -> str:
        """As a message calls it."""
        return (
            f"{quoted(self.title)} (column {self.number})"
            if self.title
            else f"column {self.number}"
        )

    def is_titled(self, title: str) -> bool:
        return plain(title).split() in (plain(self.title).split(), plain(self.own_title).split())


class Table(NamedTuple):
    """`header_row` is None for a list with no header. `preamble` holds the rows above it."""

    header_row: int | None
    columns: list[Column]
    body: Rows
    preamble: Rows

    def output_titles(self) -> dict[int, str]:
        """By position, the columns that have a heading or a value."""
        uses = Counter(column.own_title for column in self.columns)
        titles = {
            column.at: column.own_title
            if column.own_title and uses[column.own_title] == 1
            else column.title
            for column in self.columns
            if column.title
        }
        filled = {at for row in self.body for at, cell in enumerate(row.cells) if cell}
        return {at: titles.get(at) or f"column {at + 1}" for at in sorted(filled | set(titles))}


def _score(row: Row, mapping: Mapping[str, str]) -> int:
    """Above 1 for a row that names two sides, or a size. Column numbers name nothing."""
    texts = {cell for cell in row.cells if cell and not _NUMBER_OR_SIZE.fullmatch(cell[:40])}
    roles = {read_heading(cell).role for cell in texts} - {None}
    titles = {tuple(plain(cell[:1000]).split()) for cell in texts} if mapping else set()
    named = {role for role, title in mapping.items() if tuple(plain(title).split()) in titles}
    sides = (roles | named) & {*SIDES, "depth"}
    if len(sides) < 2 and "size" not in roles | named:
        return 0
    return 1 + len(roles | named) + len(named)


def is_header(row: Row) -> bool:
    """Whether a row among the cartons starts another table: it has no numbers, and names sides."""
    roles = {read_heading(cell).role for cell in row.cells} if _is_words(row) else set()
    return len(roles & {*SIDES, "depth"}) > 1 or {"size", "sku"} <= roles


def header_score(rows: Rows, mapping: Mapping[str, str]) -> int:
    """How much of a header the rows hold. With none, 1 if the first has several cells."""
    best = max((_score(row, mapping) for row in rows[:HEADER_WITHIN]), default=0)
    return best or int(bool(rows) and len(rows[0].cells) > 1)


def find_table(rows: Rows, mapping: Mapping[str, str]) -> Table:
    if not rows:
        raise InputError("the list is empty; it needs a header, such as sku,length,width,height")
    at = _header_index(rows[:HEADER_WITHIN], mapping)
    if at is None:
        width = max(len(row.cells) for row in rows[:HEADER_WITHIN])
        preamble = list(takewhile(lambda row: _is_words(row) and len(row.cells) < width, rows))
        columns = [Column(at, "", "", Heading(None)) for at in range(width)]
        return Table(None, columns, rows[len(preamble) :], preamble)
    header, body, top = rows[at], rows[at + 1 :], at
    titles = own = list(header.cells)
    # A header may have several rows of groups above its lowest.
    while (
        top
        and rows[top - 1].number == rows[top].number - 1
        and is_row_of_groups(rows[top - 1], header)
    ):
        top -= 1
        titles = under_groups(rows[top], titles)
    if not _score(header, {}) or max(_numbers(mapping), default=0) > len(titles):
        # The row may be a mere title, and shorter than the data.
        titles = titles + [""] * (_width_of(body, mapping) - len(titles))
    own = own + [""] * (len(titles) - len(own))
    while body and (_is_units_row(body[0], titles) or _is_numbering(body[0])):
        if not _is_numbering(body[0]):
            titles, own = (_with_units(each, body[0]) for each in (titles, own))
        body = body[1:]
    columns = [Column(at, title, own[at], read_heading(title)) for at, title in enumerate(titles)]
    return Table(header.number, _with_french_width(columns), body, rows[:top])


def _numbers(mapping: Mapping[str, str]) -> list[int]:
    return [int(each[:9]) for each in mapping.values() if each.isdecimal()]


def _width_of(rows: Rows, mapping: Mapping[str, str]) -> int:
    """That which half of the rows reach; or more, up to a column that the user names."""
    widths = [len(row.cells) for row in rows] or [0]
    return max([median_high(widths), *(each for each in _numbers(mapping) if each <= max(widths))])


def _with_french_width(columns: list[Column]) -> list[Column]:
    """In L, l, H the small letter is the largeur."""
    letters = [re.match(r"[Ll](?![^\W_])|", each.own_title) for each in columns]
    found = [letter[0] if letter else "" for letter in letters]
    if "L" not in found or any(each.heading.role == "width" for each in columns):
        return columns
    return [
        each._replace(heading=each.heading._replace(role="width"))
        if letter == "l" and each.heading.role == "length"
        else each
        for each, letter in zip(columns, found, strict=True)
    ]


def _header_index(rows: Rows, mapping: Mapping[str, str]) -> int | None:
    """The first row that makes the best header, or the row of sides right under it."""
    scores = [_score(row, mapping) for row in rows]
    if max(scores):
        at = scores.index(max(scores))
        while at + 1 < len(rows) and scores[at + 1] and _is_words(rows[at + 1]):
            at += 1
        return at
    widths = [sum(map(bool, row.cells)) for row in rows]
    wide = (
        at for at, row in enumerate(rows) if 2 * widths[at] > max(widths) and not _is_numbering(row)
    )
    first = next(wide, None)
    if first is None:
        return None
    cells = rows[first].cells
    numbers = sum(bool(_NUMBER_OR_SIZE.fullmatch(cell[:40])) for cell in cells)
    return None if numbers > 1 or any(map(_STARTS_LIKE_A_SIZE.match, cells)) else first


def _is_words(row: Row) -> bool:
    return not any(_STARTS_LIKE_A_NUMBER.match(cell) for cell in row.cells)


def _is_numbering(row: Row) -> bool:
    """1, 2, 3 and so on across the columns, as forms have."""
    cells = [cell.strip("().") for cell in row.cells if cell]
    return len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]


def _is_units_row(row: Row, titles: list[str]) -> bool:
    words = [row.cell(at).strip("()[]-. ").lower() for at in range(len(titles))]
    words = [re.sub(f"^({'|'.join(marked('before_a_unit'))}) ", "", word) for word in words]
    measured = {
        word
        for word, title in zip(words, titles, strict=True)
        if read_heading(title).role in MEASURES
    }
    has_units = any(word in UNIT_NAMED for word in words)
    return has_units and _is_words(row) and measured - {""} <= UNIT_NAMED.keys()


def _with_units(titles: list[str], units: Row) -> list[str]:
    cells = (units.cell(at) for at in range(len(titles)))
    return [
        f"{title} {cell}".strip() if cell != title and read_heading(cell).unit else title
        for title, cell in zip(titles, cells, strict=True)
    ]
