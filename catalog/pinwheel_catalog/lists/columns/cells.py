"""What a column's cells say about it, where its heading is not enough."""

import re
from fractions import Fraction
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from pinwheel_catalog.inputs import labelled_sides
from pinwheel_catalog.inputs.grid import Row, Rows
from pinwheel_catalog.inputs.units import (
    KG_PER,
    MM_PER,
    SIZE_SEPARATOR,
    UNIT_NAMED,
    in_one_unit,
    split_unit,
)
from pinwheel_catalog.lists.headings.reader import read_heading
from pinwheel_catalog.lists.headings.roles import LENGTH_ROLES, WEIGHT_ROLES
from pinwheel_catalog.lists.headings.vocabulary import spelled_out
from pinwheel_catalog.lists.table.header import Column
from pinwheel_catalog.words import marked, phrase, plain

_NOTHING = re.compile(f"[-–0.,?]*|{phrase('not_known').pattern}", re.IGNORECASE)
_BLANK = re.compile(f"[-–—]*|{phrase('not_known').pattern}", re.IGNORECASE)
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?|(?<!\w)[.,][0-9]+")
_LOOKS_LIKE_SIZE = re.compile(rf"[0-9][^0-9]{{0,10}}(?:{SIZE_SEPARATOR.pattern})[^0-9]{{0,8}}[0-9]")
_WEIGHT_AFTER_SIZE = re.compile(
    r"(.*[^-–;,/( 0-9.]|.*[0-9](?= ?[-–;(]| ))[-–;,/( ]+([0-9.,]+ ?([a-z]+))\.?\)?", re.I
)
_BARE = re.compile("[lwbhd]?[0-9][-0-9.,/x×* lwbhd]*(?<!lb)", re.IGNORECASE)
_FACTORS = {unit: float(factor) for unit, factor in (MM_PER | KG_PER).items()}
_SMALL_COUNT = re.compile(r"([12]?[0-9]|30)([.,]0{1,2})?")
_CODE = re.compile(r"(?=.*[0-9])[A-Za-z][\w./#-]+|0[0-9]{2,}|[0-9]{6,}|[0-9]+-[\w-]+")
_ROWS_SAMPLED = 1000


class RoughValue(NamedTuple):
    """A rough value in mm or kg, and how far rounding may have moved it."""

    value: float
    leeway: float


def is_filled(cell: str) -> bool:
    """Return whether a cell has a value. Exports write 0 or N/A for what is not known."""
    return bool(cell) and not _NOTHING.fullmatch(cell[:20])


def is_blank(cell: str) -> bool:
    """Return whether an option's cell says nothing, as "-" and "TBD" do. A 0 is a value."""
    return bool(_BLANK.fullmatch(cell[:20]))


def answer_in(cell: str) -> bool | None:
    """Read a cell as yes or no. Return None for anything else."""
    answer = plain(cell[:40])
    return True if answer in marked("yes") else False if answer in marked("no") else None


def says_stackable(text: str) -> bool | None:
    """Read a heading or a cell such as Stackable or Non-stackable.

    Return None for anything else.
    """
    if read_heading(text).role != "stackable":
        return None
    return not is_negated(text)


def is_negated(title: str) -> bool:
    return bool(phrase("negation").search(phrase("either_answer").sub("", spelled_out(title))))


def yes_means_upright(title: str) -> bool | None:
    """Return False under a heading such as "May be turned", and None if it does not tell."""
    text = spelled_out(title)
    if phrase("turning").search(text):
        return is_negated(title)
    is_clear = phrase("upright", "headings").search(text) or read_heading(title).role == "upright"
    return not is_negated(title) or read_heading(title).role == "upright" if is_clear else None


def split_weight(cell: str) -> tuple[str, str]:
    """Split a cell such as "16 x 12 x 10 - 20 lbs" into its size and its weight."""
    match = _WEIGHT_AFTER_SIZE.fullmatch(in_one_unit(cell)) if len(cell) <= 200 else None
    if match and UNIT_NAMED.get(match[3].lower()) in KG_PER:
        return match[1], match[2]
    return cell, ""


def count_sides(cell: str) -> int:
    """Count the sides of the size in a cell. A cell such as XL has none."""
    size = split_weight(cell)[0][:200].lower()
    if sides := labelled_sides.in_order(size, UNIT_NAMED):
        return len(sides)
    return len(SIZE_SEPARATOR.split(size)) if _LOOKS_LIKE_SIZE.search(size) else 0


def figures_in(cell: str, unit: str) -> list[RoughValue]:
    """Read every number in a cell, roughly. That is good enough to compare columns, and no more."""
    cell = split_weight(in_one_unit(cell[:200].lower()))[0]
    own = [UNIT_NAMED[word] for word in re.findall(r'[^\W\d_x]+|"', cell) if word in UNIT_NAMED]
    factor = _FACTORS.get(own[-1] if own else unit, 1)
    cell = re.sub(
        r"(?:([0-9]+)[ -])?([0-9]+)/([1-9][0-9]*)",
        lambda match: f"{int(match[1] or 0) + float(Fraction(int(match[2]), int(match[3]))):.3f}",
        cell,
    )
    return [
        RoughValue(float(number) * factor, factor / 2 / 10 ** len(number.partition(".")[2]))
        for number in (each.replace(",", ".") for each in _NUMBER.findall(cell))
    ]


class Cells(NamedTuple):
    """A table's rows. `unit` and `weight_unit` are those that the user gave for bare numbers."""

    rows: Rows
    unit: str | None
    weight_unit: str | None

    def filled(self, column: Column, at_most: int | None = None) -> list[str]:
        return [cell for row in self.rows[:at_most] if is_filled(cell := row.cell(column.at))]

    def typical(self, column: Column, unit: str | None = None) -> float:
        """Return the median of the cells' largest numbers, in mm or kg; 0 if there are none."""
        bare = unit or self._unit_of(column)
        found = [figures_in(cell, bare) for cell in self.filled(column, _ROWS_SAMPLED)]
        return median([max(each).value for each in found if each] or [0])

    def _unit_of(self, column: Column) -> str:
        role = column.heading.role
        given = (
            self.weight_unit
            if role in WEIGHT_ROLES
            else self.unit
            if role in (*LENGTH_ROLES, "depth", None)
            else None
        )
        return column.heading.unit or given or "mm"

    def digits(self, column: Column) -> int:
        """Count a column's significant digits. Converted values have more than measured ones."""
        numbers = _NUMBER.findall(
            " ".join(cell[:200] for cell in self.filled(column, _ROWS_SAMPLED))
        )
        return sum(len(re.sub("[.,]", "", number).strip("0")) for number in numbers)

    def holds_numbers(self, column: Column) -> bool:
        cells = self.filled(column, _ROWS_SAMPLED)
        return 2 * sum(cell.lstrip(".,")[:1].isdigit() for cell in cells) > len(cells)

    def holds_bare_numbers(self, column: Column) -> bool:
        return any(_BARE.fullmatch(row.cell(column.at)[:200]) for row in self.rows)

    def own_unit(self, column: Column) -> str | None:
        """Return the unit that the column's first cell names, as in 12 kg."""
        first = next((cell for row in self.rows if is_filled(cell := row.cell(column.at))), "")
        return split_unit(first[:40], "value")[1]

    def starts_with_sizes(self, column: Column) -> bool:
        return any(map(count_sides, self.filled(column, 20)))

    def holds_small_counts(self, column: Column) -> bool:
        cells = self.filled(column)
        return bool(cells) and all(map(_SMALL_COUNT.fullmatch, cells))

    def counts_rows(self, column: Column) -> bool:
        numbers = [
            int(cell) for cell in self.filled(column, 10) if cell.isdecimal() and len(cell) < 20
        ]
        return {later - earlier for earlier, later in pairwise(numbers)} == {1}

    def share_distinct(self, column: Column) -> float:
        cells = self.filled(column, _ROWS_SAMPLED)
        return len(set(cells)) / max(1, len(cells))

    def holds_codes(self, column: Column) -> bool:
        """Return whether most rows have a code of their own here, such as GC-1041 or 00417."""
        codes = {cell for cell in self.filled(column, _ROWS_SAMPLED) if _CODE.fullmatch(cell[:40])}
        return 2 * len(codes) > len(self.rows[:_ROWS_SAMPLED]) and not self.starts_with_sizes(
            column
        )

    def holds_words(self, column: Column) -> bool:
        """Return whether most cells have several words, as a description does and a code not."""
        cells = self.filled(column, _ROWS_SAMPLED)
        return 2 * sum(cell.count(" ") > 1 for cell in cells) > len(cells)

    def holds_answers(self, column: Column) -> bool:
        cells = [cell for row in self.rows[:_ROWS_SAMPLED] if (cell := row.cell(column.at))]
        others = [
            cell for cell in cells if answer_in(cell) is None and says_stackable(cell) is None
        ]
        return 2 * len(others) <= len(cells) and not any(map(str.isdecimal, others))

    def first_disagreement(self, one: list[Column], other: list[Column]) -> int | None:
        """Return the first row in which two sets of columns differ by more than rounding."""
        is_converted = {each.heading.unit for each in one} != {each.heading.unit for each in other}
        for row in self.rows:
            ours, theirs = self._figures(row, one), self._figures(row, other)
            if len(ours) == len(theirs) and any(
                abs(a.value - b.value)
                > 1e-9 + (min(a.leeway + b.leeway, a.value / 10) if is_converted else 0)
                for a, b in zip(ours, theirs, strict=True)
            ):
                return row.number
        return None

    def _figures(self, row: Row, columns: list[Column]) -> list[RoughValue]:
        filled = (each for each in columns if is_filled(row.cell(each.at)))
        return sorted(
            it for each in filled for it in figures_in(row.cell(each.at), self._unit_of(each))
        )
