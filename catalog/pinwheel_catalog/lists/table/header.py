"""Finds a list's header, which may take several rows, and the rows of cartons under it."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import takewhile
from statistics import median_high
from typing import NamedTuple

from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.grid import HEADER_WITHIN, Row, Rows
from pinwheel_catalog.inputs.units import MM_PER, SIZE_SEPARATOR, UNIT_NAMED
from pinwheel_catalog.lists.headings.heading import MEASURES, SIDES, Heading
from pinwheel_catalog.lists.headings.reader import read_heading
from pinwheel_catalog.lists.table.data import Data, figures_at, find_data, is_numbering
from pinwheel_catalog.lists.table.groups import is_row_of_groups, under_groups
from pinwheel_catalog.words import marked, phrase, plain

_STARTS_LIKE_A_NUMBER = re.compile(r"[-+(]?[.,]?[0-9]")
_NUMBER_OR_SIZE = re.compile(r"[-+.,0-9x×* ]*[0-9][-+.,0-9x×* ]*")


class Column(NamedTuple):
    """One column.

    `title` has the words of every header row, and `own_title` only those of the lowest.
    """

    at: int
    title: str
    own_title: str
    heading: Heading

    @property
    def number(self) -> int:
        return self.at + 1

    @property
    def name(self) -> str:
        """Return the column's name for a message."""
        return (
            f"{quoted(self.title)} (column {self.number})"
            if self.title
            else f"column {self.number}"
        )

    def is_titled(self, title: str) -> bool:
        return plain(title).split() in (plain(self.title).split(), plain(self.own_title).split())


class Table(NamedTuple):
    """A list's columns and rows. `header_row` is None if there is no header.

    `preamble` holds the rows above the header.
    """

    header_row: int | None
    columns: list[Column]
    body: Rows
    preamble: Rows
    explaining_rows: Sequence[int] = ()

    def output_titles(self) -> dict[int, str]:
        """Return, by position, the titles of the columns that have a heading or a value."""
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
    """Rate a row as a header by how many roles it names.

    The score is 0 unless the row names at least two sides of the box, or its whole size.
    """
    texts = {cell for cell in row.cells if cell and not _NUMBER_OR_SIZE.fullmatch(cell[:40])}
    roles = {read_heading(cell).role for cell in texts} - {None}
    titles = {tuple(plain(cell[:1000]).split()) for cell in texts} if mapping else set()
    named = {role for role, title in mapping.items() if tuple(plain(title).split()) in titles}
    sides = (roles | named) & {*SIDES, "depth"}
    if len(sides) < 2 and "size" not in roles | named:
        return 0
    return 1 + len(roles | named) + len(named)


def is_header(row: Row) -> bool:
    """Return whether a row starts another table, by naming sides and having no numbers."""
    roles = {read_heading(cell).role for cell in row.cells} if _is_words(row) else set()
    return len(roles & {*SIDES, "depth"}) > 1 or {"size", "sku"} <= roles


def header_score(rows: Rows, mapping: Mapping[str, str]) -> float:
    """Score the best header among the rows.

    Without one, the score is below 1, and grows with regular data.
    """
    best = max((_score(row, mapping) for row in rows[:HEADER_WITHIN]), default=0)
    return best or 1 - 1 / (1 + find_data(rows).cells + any(len(row.cells) > 1 for row in rows[:1]))


def find_table(rows: Rows, mapping: Mapping[str, str]) -> Table:
    if not rows:
        raise InputError("the list is empty; it needs a header, such as sku,length,width,height")
    data = find_data(rows)
    at = _header_index(rows[:HEADER_WITHIN], mapping, data)
    if at is None:
        width = max(len(row.cells) for row in rows[:HEADER_WITHIN])
        preamble = list(
            takewhile(lambda row: not figures_at(row) & data.columns, rows[: data.start])
        )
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
    ends_in_a_span = (
        read_heading(next(filter(None, titles[::-1]), "")).role == "size"
        and {len(titles) - 1, len(titles), len(titles) + 1} <= data.columns
    )
    if ends_in_a_span or not _score(header, {}) or max(_numbers(mapping), default=0) > len(titles):
        # The row may be a mere title, and shorter than the data.
        titles = titles + [""] * (_width_of(body, mapping) - len(titles))
    own, explaining = own + [""] * (len(titles) - len(own)), []
    while body:
        if _is_units_row(body[0], titles):
            titles, own = (_with_units(each, body[0]) for each in (titles, own))
        elif _explains(body[0], titles, data, body[-1]):
            explaining.append(body[0])
        elif not is_numbering(body[0]):
            break
        body = body[1:]
    columns = [
        Column(at, title, own[at], _heading_of(title, at, explaining))
        for at, title in enumerate(titles)
    ]
    columns = _with_spans(_with_french_width(columns), body, data)
    return Table(header.number, columns, body, rows[:top], [row.number for row in explaining])


def _heading_of(title: str, at: int, explaining: Rows) -> Heading:
    """Read a title. A measure that names no unit takes one that its explanation names."""
    heading = read_heading(title)
    fuller = (
        read_heading(f"{title} {read_heading(row.cell(at)).unit or ''}") for row in explaining
    )
    with_unit = (each for each in fuller if each.unit and each.role == heading.role)
    return next(with_unit, heading) if heading.role in MEASURES and not heading.unit else heading


def _numbers(mapping: Mapping[str, str]) -> list[int]:
    return [int(each[:9]) for each in mapping.values() if each.isdecimal()]


def _width_of(rows: Rows, mapping: Mapping[str, str]) -> int:
    """Return the number of columns that half of the rows fill, or that the user maps."""
    widths = [len(row.cells) for row in rows] or [0]
    return max([median_high(widths), *(each for each in _numbers(mapping) if each <= max(widths))])


def _with_french_width(columns: list[Column]) -> list[Column]:
    """Read a small l beside a capital L as the width, which is the French largeur."""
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


def _header_index(rows: Rows, mapping: Mapping[str, str], data: Data) -> int | None:
    """Find the row that best names the sizes; or else the nearest that stands over the data."""

    def over_the_data(row: Row) -> Row:
        cells = (
            cell if at in data.columns or read_heading(cell).role not in MEASURES else ""
            for at, cell in enumerate(row.cells)
        )
        return row._replace(cells=tuple(cells))

    def is_over_the_data(row: Row) -> bool:
        titles = {row.cell(at) for at in data.columns} - {""}
        is_a_title = len(set(filter(None, row.cells))) < 2 and len(rows[data.start].cells) > 1
        return 3 * len(titles) >= len(data.columns) and not (
            is_a_title or figures_at(row) & data.columns or is_numbering(row)
        )

    above = [at for at in range(data.start if data.cells else 0) if is_over_the_data(rows[at])]
    # A letterhead may speak of sizes too, but not over the columns that hold them.
    scores = [_score(over_the_data(row), mapping) for row in rows]
    if not max(scores):
        scores = [
            _score(row, mapping) if not above or at in above else 0 for at, row in enumerate(rows)
        ]
    if max(scores):
        at = scores.index(max(scores))
        while (
            at + 1 < len(rows)
            and scores[at + 1]
            and _is_words(rows[at + 1])
            and not _names_sides(rows[at])
        ):
            at += 1
        return at
    if data.cells:
        return max(
            above[::-1],
            key=lambda at: len({read_heading(cell).role for cell in rows[at].cells}),
            default=None,
        )
    widths = [0 if is_numbering(row) else len(set(filter(None, row.cells))) for row in rows]
    return next((at for at, width in enumerate(widths) if 2 * width > max(widths)), None)


def _names_sides(row: Row) -> bool:
    return len({read_heading(cell).role for cell in row.cells} & {*SIDES, "depth"}) > 1


def _explains(row: Row, titles: list[str], data: Data, last: Row) -> bool:
    """Return whether a row explains the headings above it, and so is not a carton.

    Such a row has words where the data has sizes, and has no SKU that is like the `last` row's.
    """
    if (
        len({re.sub("[^\\W\\d]", "a", re.sub("[0-9]+", "9", it.cell(0))) for it in (row, last)})
        == 1
    ):
        return False
    roles = [read_heading(title).role for title in titles]
    sized = [at for at in data.columns if at < len(roles) and roles[at] in (*SIDES, "size")]
    cells = [row.cell(at) for at in sized or data.columns]
    is_worded = all(
        cell[:1].isalpha() and not phrase("not_known").fullmatch(cell.lower()) for cell in cells
    )
    return len(cells) > 1 and is_worded and not figures_at(row) & data.columns


def _with_spans(columns: list[Column], body: Rows, data: Data) -> list[Column]:
    """Read three columns of numbers under one heading, such as "Carton size", as the sides."""
    columns = columns.copy()
    for first in columns.copy():
        heading = first.heading
        if not (heading.role == "size" or (heading.role is None and heading.unit in MM_PER)):
            continue
        others = (each.at for each in columns[first.at :] if each.title not in ("", first.title))
        sides = [each for each in columns[first.at : next(others, None)] if each.at in data.columns]
        if len(sides) == 3 and not any(
            SIZE_SEPARATOR.search(row.cell(sides[0].at).lower()) for row in body[:20]
        ):
            roles = ["length", "width"]
            roles.insert(heading.height_at, "height")
            for each, role in zip(sides, roles, strict=True):
                columns[each.at] = each._replace(
                    title=first.title, heading=heading._replace(role=role)
                )
    return columns


def _is_words(row: Row) -> bool:
    return not any(_STARTS_LIKE_A_NUMBER.match(cell) for cell in row.cells)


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
