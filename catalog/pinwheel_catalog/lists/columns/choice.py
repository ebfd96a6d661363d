"""What a step found out about the columns: their roles, its doubts, and questions for the user."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from pinwheel_catalog.errors import quoted
from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.table.header import Column


class ColumnUse(NamedTuple):
    """How one column is used. Its level and its unit are in the column's heading.

    A column that has a `role` also has the `source` of that role. Any other column has the `reason`
    why it is not used.
    """

    column: Column
    role: str | None
    source: Literal["heading", "values", "option"] | None = None
    reason: str = ""


class Hint(NamedTuple):
    """A suggestion for the user: the column number to give each role, and the units to state."""

    mapping: Mapping[str, str] = {}
    options: Mapping[str, str] = {}

    def __or__(self, later: Hint) -> Hint:
        return Hint({**self.mapping, **later.mapping}, {**self.options, **later.options})

    def __str__(self) -> str:
        cures = [f"[[map {role}={column}]]" for role, column in self.mapping.items()]
        return " ".join([*cures, *(f"[[{name} {value}]]" for name, value in self.options.items())])


def naming(**columns: Column | None) -> Hint:
    """Make a hint that gives each role its column. None says that no column has the role."""
    return Hint({role: str(each.number) if each else "" for role, each in columns.items()})


class Doubt(NamedTuple):
    """A warning about a column, with hints that are each offered under a condition.

    If `needs_a_cure` is set, the warning is dropped when none of its hints works.
    """

    text: str
    about: Column | None = None
    hints: Mapping[str, Hint] = {}
    needs_a_cure: bool = False


class Question(NamedTuple):
    """What the user must decide. `answers` start with the likeliest.

    If none of them works, the user is shown the `candidates`.
    """

    problem: str
    answers: Sequence[Hint]
    candidates: Sequence[Column]


@dataclass(frozen=True)
class ColumnChoice:
    """The result of one step: the roles that it gave, and why it left other columns unused."""

    columns: Mapping[str, Column] = field(default_factory=dict)
    reasons: Mapping[int, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    questions: tuple[Question, ...] = ()
    is_weight_per_piece: bool = False

    def __add__(self, later: ColumnChoice) -> ColumnChoice:
        """Add a later step, which can overrule neither a role nor a reason."""
        return ColumnChoice(
            {**later.columns, **self.columns},
            {**later.reasons, **self.reasons},
            self.notes + later.notes,
            self.doubts + later.doubts,
            self.questions + later.questions,
            self.is_weight_per_piece or later.is_weight_per_piece,
        )


def leaving(columns: Iterable[Column], reason: str) -> ColumnChoice:
    return ColumnChoice(reasons={each.at: reason for each in columns})


def doubting(text: str, about: Column | None = None, hint: Hint | None = None) -> ColumnChoice:
    return ColumnChoice(doubts=(Doubt(text, about, {"If so": hint} if hint else {}),))


def asking(problem: str, candidates: Sequence[Column], **likeliest: Column | None) -> ColumnChoice:
    """Record a question for the user, and assume its likeliest answer for now.

    The reading then goes on, so that all open questions can be asked together.
    """
    columns = {role: each for role, each in likeliest.items() if each}
    return ColumnChoice(columns, questions=(Question(problem, [naming(**likeliest)], candidates),))


def best_of(
    role: str,
    rivals: list[Column],
    cells: Cells,
    *,
    unit: str | None = None,
    likeliest: Column | None = None,
) -> ColumnChoice:
    """Choose the best ranked column for a role.

    If several tie and their values agree, take the fullest, and then the one in `unit`. If they
    disagree, ask.
    """
    lowest = min(column.heading.rank for column in rivals)
    first, *others = best = [column for column in rivals if column.heading.rank == lowest]

    def merit(column: Column) -> tuple[int, bool, int]:
        return len(cells.filled(column)), column.heading.unit == unit, -cells.digits(column)

    if all(_agree(role, first, other, cells) for other in others):
        taken = max(best, key=merit) if others else first
        return ColumnChoice({role: taken}) + leaving(
            rivals, f"{quoted(taken.title)} was taken instead"
        )
    safer = min if role.startswith("max_") else max
    problem = f"the {role.replace('_', ' ')} could be {' or '.join(each.name for each in best[:4])}"
    return asking(problem, best, **{role: likeliest or safer(best, key=cells.typical)})


def _agree(role: str, one: Column, other: Column, cells: Cells) -> bool:
    if cells.holds_numbers(one) and role != "pallet":
        return cells.first_disagreement([one], [other]) is None
    return all(row.cell(one.at).lower() == row.cell(other.at).lower() for row in cells.rows)
