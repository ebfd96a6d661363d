"""Questions, doubts and unused columns in words. Only a hint that works is printed."""

from collections.abc import Iterator, Sequence
from itertools import islice

from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.units import MM_PER
from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.columns.choice import Doubt, Hint, Question, Unused
from pinwheel_catalog.lists.hints.trial import Trial
from pinwheel_catalog.lists.table.header import Column

_VALUES_SHOWN, _CANDIDATES_SHOWN = 3, 12
_MOST_NAMED = 60  # Each costs a reading.


class UnclearColumnsError(InputError):
    """Every question at once, with the likeliest answer."""

    def __init__(self, problems: str, answer: Hint) -> None:
        self.answer = answer
        super().__init__(f"{problems}\nIf the likeliest reading is right, add: {answer}")


def error_for(questions: Sequence[Question], remark: str, trial: Trial, cells: Cells) -> InputError:
    problems = "; ".join(each.problem for each in questions) + remark
    for answer in questions[0].answers:
        if working := trial.completed(answer):
            return UnclearColumnsError(problems, working)
    candidates = sorted({column for each in questions for column in each.candidates})
    shown = [f"  {each.name}: {_values(each, cells)}" for each in candidates[:_CANDIDATES_SHOWN]]
    cure = (
        "Name the carton's columns with [[map]], and their unit with [[unit]]; or give them the "
        f"headings length, width and height, in {', '.join(MM_PER)}"
    )
    return InputError("\n".join([problems, *shown, cure]))


def warnings_for(doubts: Sequence[Doubt], trial: Trial, cells: Cells) -> Iterator[str]:
    """A suspicion about units is dropped if the list is believable only as it was read."""
    for text, about, hint, condition in doubts[:_MOST_NAMED]:
        if hint is None:
            yield text
        elif working := trial.completed(hint):
            yield f"{text} {condition}, add {working}."
        elif about:
            yield f"{text} It holds {_values(about, cells)}; see [[map]]."
        elif not trial.is_right_without(hint):
            yield text


def notes_on_unused(unused: Sequence[Unused], trial: Trial) -> Iterator[str]:
    by_reason: dict[str, list[str]] = {}
    for column, reason, hint in unused[:_MOST_NAMED]:
        name = f"{quoted(column.title)} ({hint})" if hint and trial.works(hint) else column.name
        by_reason.setdefault(reason, []).append(name)
    for reason, names in by_reason.items():
        yield f"Not used, as {reason}: {', '.join(names)}."
    if len(unused) > _MOST_NAMED:
        yield f"{len(unused) - _MOST_NAMED:,} more columns of measures were not used."


def _values(column: Column, cells: Cells) -> str:
    distinct = islice(dict.fromkeys(cells.filled(column, 100)), _VALUES_SHOWN)
    return ", ".join(quoted(cell, 24) for cell in distinct) or "nothing"
