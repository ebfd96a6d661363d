"""What a step found out about the columns: their roles, its doubts, and questions for the user."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.table.header import Column


class Doubt(NamedTuple):
    """A warning, and the column that it explains, if any."""

    text: str
    about: Column | None = None


class Question(NamedTuple):
    """`mapping` and `options` are the likeliest answer, as the user would give it."""

    problem: str
    mapping: Mapping[str, str] = {}
    options: Mapping[str, str] = {}


class UnclearColumnsError(InputError):
    """Every question at once, with the likeliest answers in `mapping` and `options`."""

    def __init__(self, questions: tuple[Question, ...], remark: str = "") -> None:
        self.mapping = {role: at for each in questions for role, at in each.mapping.items()}
        self.options = {name: text for each in questions for name, text in each.options.items()}
        cures = [f"[[map {role}={column}]]" for role, column in self.mapping.items()]
        cures += [f"[[{name} {value}]]" for name, value in self.options.items()]
        problems = "; ".join(each.problem for each in questions) + remark
        super().__init__(f"{problems}\nIf the likeliest reading is right, add: {' '.join(cures)}")


@dataclass(frozen=True)
class ColumnChoice:
    columns: Mapping[str, Column] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    questions: tuple[Question, ...] = ()
    is_weight_per_piece: bool = False

    def __add__(self, later: ColumnChoice) -> ColumnChoice:
        return ColumnChoice(
            {**self.columns, **later.columns},
            self.notes + later.notes,
            self.doubts + later.doubts,
            self.questions + later.questions,
            self.is_weight_per_piece or later.is_weight_per_piece,
        )


def doubting(text: str, about: Column | None = None) -> ColumnChoice:
    return ColumnChoice(doubts=(Doubt(text, about),))


def asking(problem: str, **likeliest: Column | None) -> ColumnChoice:
    """Reading goes on as if the user had agreed, so that one error can hold every question."""
    mapping = {role: str(each.number) if each else "" for role, each in likeliest.items()}
    columns = {role: each for role, each in likeliest.items() if each}
    return ColumnChoice(columns, questions=(Question(problem, mapping),))


def best_of(
    role: str,
    rivals: list[Column],
    cells: Cells,
    *,
    unit: str | None = None,
    likeliest: Column | None = None,
) -> ColumnChoice:
    """The best ranked. Of several that agree, the fullest, then that in `unit`; else a question."""
    lowest = min(column.heading.rank for column in rivals)
    first, *others = best = [column for column in rivals if column.heading.rank == lowest]
    if not others or role == "sku":
        return ColumnChoice({role: first})

    def merit(column: Column) -> tuple[int, bool, int]:
        return len(cells.filled(column)), column.heading.unit == unit, -cells.digits(column)

    if all(_agree(role, first, other, cells) for other in others):
        return ColumnChoice({role: max(best, key=merit)})
    safer = min if role.startswith("max_") else max
    problem = f"the {role.replace('_', ' ')} could be {' or '.join(each.name for each in best[:4])}"
    return asking(problem, **{role: likeliest or safer(best, key=cells.typical)})


def _agree(role: str, one: Column, other: Column, cells: Cells) -> bool:
    if cells.holds_numbers(one) and role != "pallet":
        return cells.first_disagreement([one], [other]) is None
    return all(row.cell(one.at).lower() == row.cell(other.at).lower() for row in cells.rows)
