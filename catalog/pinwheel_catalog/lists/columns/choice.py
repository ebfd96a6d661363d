"""What a step found out about the columns: their roles, its doubts, and questions for the user."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.table.header import Column


class Hint(NamedTuple):
    """What the user might add: column numbers by role, and options about units."""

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
    """A warning; the column that it accounts for; and the hint to offer under a condition.

    Doubts with one `cause` make one warning. One that `needs_a_cure` is dropped if its hint fails.
    """

    text: str
    about: Column | None = None
    hint: Hint | None = None
    condition: str = "If so"
    cause: str | None = None
    needs_a_cure: bool = False


class Unused(NamedTuple):
    """A column of measures that nothing depends on."""

    column: Column
    reason: str
    hint: Hint | None


class Question(NamedTuple):
    """What the user must decide. `answers` start with the likeliest.

    If none of them works, the user is shown the `candidates`.
    """

    problem: str
    answers: Sequence[Hint]
    candidates: Sequence[Column]


@dataclass(frozen=True)
class ColumnChoice:
    columns: Mapping[str, Column] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    questions: tuple[Question, ...] = ()
    unused: tuple[Unused, ...] = ()
    is_weight_per_piece: bool = False

    def __add__(self, later: ColumnChoice) -> ColumnChoice:
        return ColumnChoice(
            {**self.columns, **later.columns},
            self.notes + later.notes,
            self.doubts + later.doubts,
            self.questions + later.questions,
            self.unused + later.unused,
            self.is_weight_per_piece or later.is_weight_per_piece,
        )


def doubting(
    text: str, about: Column | None = None, hint: Hint | None = None, condition: str = "If so"
) -> ColumnChoice:
    return ColumnChoice(doubts=(Doubt(text, about, hint, condition),))


def asking(problem: str, candidates: Sequence[Column], **likeliest: Column | None) -> ColumnChoice:
    """Ask a question, and go on with its likeliest answer, so that one error can ask them all."""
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
    if not others:
        return ColumnChoice({role: first})

    def merit(column: Column) -> tuple[int, bool, int]:
        return len(cells.filled(column)), column.heading.unit == unit, -cells.digits(column)

    if all(_agree(role, first, other, cells) for other in others):
        return ColumnChoice({role: max(best, key=merit)})
    safer = min if role.startswith("max_") else max
    problem = f"the {role.replace('_', ' ')} could be {' or '.join(each.name for each in best[:4])}"
    return asking(problem, best, **{role: likeliest or safer(best, key=cells.typical)})


def _agree(role: str, one: Column, other: Column, cells: Cells) -> bool:
    if cells.holds_numbers(one) and role != "pallet":
        return cells.first_disagreement([one], [other]) is None
    return all(row.cell(one.at).lower() == row.cell(other.at).lower() for row in cells.rows)
