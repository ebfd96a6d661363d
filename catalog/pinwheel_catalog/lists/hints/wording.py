"""Questions, doubts and unused columns in words. Only a hint that works is printed."""

from collections.abc import Iterator, Sequence
from itertools import islice

from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.units import MM_PER, Size, format_size, format_weight
from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.columns.choice import Doubt, Hint, Question, Unused
from pinwheel_catalog.lists.hints.trial import Trial
from pinwheel_catalog.lists.table.header import Column

_VALUES_SHOWN, _CANDIDATES_SHOWN = 3, 12
_MOST_NAMED = 60  # Each costs a reading.


class UnclearColumnsError(InputError):
    """The columns are unclear.

    The message asks every question at once, with the likeliest answer.
    """

    def __init__(self, problems: str, answer: Hint) -> None:
        self.answer = answer
        super().__init__(f"{problems}\nIf the likeliest reading is right, add: {answer}")


def error_for(questions: Sequence[Question], remark: str, trial: Trial, cells: Cells) -> InputError:
    problems = "; ".join(each.problem for each in questions) + remark
    by_box: dict[Size, Hint] = {}
    for reading in (it for answer in questions[0].answers for it in trial.readings(answer)):
        if not by_box or trial.is_usual(reading):
            by_box.setdefault(trial.first_carton(reading).box, reading)
    if by_box:
        likeliest, *others = by_box.values()
        meaning = f". Most likely, the first box is {_meaning(likeliest, trial)}"
        meaning += "".join(f"; with {each} it is {_meaning(each, trial)}" for each in others[:2])
        return UnclearColumnsError(problems + meaning, likeliest)
    candidates = sorted({column for each in questions for column in each.candidates})
    shown = [f"  {each.name}: {_values(each, cells)}" for each in candidates[:_CANDIDATES_SHOWN]]
    cure = (
        "Name the carton's columns with [[map]], and their unit with [[unit]]; or give them the "
        f"headings length, width and height, in {', '.join(MM_PER)}"
    )
    return InputError("\n".join([problems, *shown, cure]))


def _meaning(hint: Hint, trial: Trial) -> str:
    box, weight, *_ = trial.first_carton(hint)
    size = format_size(*filter(None, (*box.base, box.height)), unit=box.unit)
    return (
        f"{size}, {format_weight(weight, hint.options.get('weight_unit', 'kg'))}"
        if weight
        else size
    )


def warnings_for(doubts: Sequence[Doubt], trial: Trial, cells: Cells) -> Iterator[str]:
    """Word the doubts, one warning for each cause.

    A suspicion about units is dropped if the list is believable only as it was read.
    """
    by_cause: dict[object, list[str]] = {}
    for at, (text, about, hint, condition, cause, needs_a_cure) in enumerate(doubts[:_MOST_NAMED]):
        said = by_cause.get(cause, [])
        if hint and (readings := trial.readings(hint)):
            if cause == "unit" and said and not trial.is_usual(readings[0]):
                continue
            if needs_a_cure and not trial.is_usually_heavy(readings[0]):
                continue
            cure = f"{condition}, add {readings[0]}."
            text = cure if cause == "unit" and said else f"{text} {cure}"
        elif hint and about:
            text = f"{text} It holds {_values(about, cells)}; see [[map]]."
        elif hint and (needs_a_cure or said or trial.is_right_without(hint)):
            continue
        if not (hint and f" {hint}." in " ".join(said)):
            by_cause.setdefault(cause or at, []).append(text)
    return map(" ".join, by_cause.values())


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
