"""Questions and doubts in words. Only a hint that works is printed."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.units import MM_PER, format_size, format_weight
from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.columns.choice import Doubt, Hint, Question
from pinwheel_catalog.lists.hints.trial import Answer, Trial
from pinwheel_catalog.lists.table.header import Column

_VALUES_SHOWN, _CANDIDATES_SHOWN, _ANSWERS_SHOWN = 3, 12, 4
_MOST_DOUBTS = 60  # Each costs a reading.


class UnclearColumnsError(InputError):
    """The columns are unclear. `answers` are the readings that work, the likeliest first."""

    def __init__(self, question: str, more: str, answers: Sequence[Answer]) -> None:
        self.question, self.answers = question, answers
        super().__init__(question + more)


class Warned(NamedTuple):
    """A doubt in words, and the answers that it offers."""

    text: str
    answers: list[Answer]


def error_for(
    questions: Sequence[Question], remark: str, trial: Trial, cells: Cells
) -> UnclearColumnsError:
    """Return one error that asks all the open questions and offers the likeliest answer."""
    problems = "; ".join(each.problem for each in questions) + remark
    found = [each for hint in questions[0].answers for each in trial.answers(hint)]
    by_box = {each.first.box: each for each in found[::-1]}
    if answers := [each for each in found if by_box[each.first.box] is each][:_ANSWERS_SHOWN]:
        likeliest, *others = answers
        more = f". Most likely, the first box is {meaning(likeliest)}"
        more += "".join(f"; with {each.hint} it is {meaning(each)}" for each in others)
        more += f"\nIf the likeliest reading is right, add: {likeliest.hint}"
        return UnclearColumnsError(problems, more, answers)
    candidates = sorted({column for each in questions for column in each.candidates})
    shown = [f"  {each.name}: {_values(each, cells)}" for each in candidates[:_CANDIDATES_SHOWN]]
    cure = (
        "Name the carton's columns with [[map]], and their unit with [[unit]]; or give them the "
        f"headings length, width and height, in {', '.join(MM_PER)}"
    )
    return UnclearColumnsError(problems, "\n".join(["", *shown, cure]), [])


def meaning(answer: Answer) -> str:
    """Describe the first box that an answer gives."""
    box, weight, *_ = answer.first
    size = format_size(*filter(None, (*box.base, box.height)), unit=box.unit)
    unit = answer.hint.options.get("weight_unit", "kg")
    return f"{size}, {format_weight(weight, unit)}" if weight else size


def warnings_for(doubts: Iterable[Doubt], trial: Trial, cells: Cells) -> list[Warned]:
    """Turn doubts into warnings. A doubt is dropped if an earlier warning offers its cures."""
    warned, offered = [], list[Hint]()
    for text, about, hints, needs_a_cure in islice(doubts, _MOST_DOUBTS):
        tried = {condition: trial.answers(hint)[:1] for condition, hint in hints.items()}
        working = {condition: it for condition, found in tried.items() for it in found}
        if needs_a_cure:  # Any number is believable in some unit.
            working = {condition: it for condition, it in working.items() if not it.hint.options}
        cures = {condition: it for condition, it in working.items() if it.hint not in offered}
        offered += (each.hint for each in cures.values())
        said = [text, *(f"{condition}, add {it.hint}." for condition, it in cures.items())]
        if hints and about and not working:
            said.append(f"It holds {_values(about, cells)}; see [[map]].")
        elif not cures and (working or needs_a_cure or (hints and trial.answers(Hint()))):
            continue  # It was said already, or the list is believable only as it was read.
        warned.append(Warned(" ".join(said), list(cures.values())))
    return warned


def _values(column: Column, cells: Cells) -> str:
    distinct = islice(dict.fromkeys(cells.filled(column, 100)), _VALUES_SHOWN)
    return ", ".join(quoted(cell, 24) for cell in distinct) or "nothing"
