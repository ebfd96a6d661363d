"""Shows how a list was read, and asks what is open."""

import sys
from collections.abc import Sequence
from contextlib import redirect_stdout

from pinwheel_catalog.lists.hints.trial import Answer
from pinwheel_catalog.lists.hints.wording import meaning
from pinwheel_catalog.lists.reading import SkuList
from pinwheel_catalog.mentions import Remark
from pinwheel_catalog.render.reading_text import reading_lines, unit_text
from pinwheel_catalog.render.terminal.console import say
from pinwheel_catalog.render.terminal.tables import Column, print_table

_LONGEST_HEADING, _LONGEST_VALUES = 22, 24


def _short(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[: longest - 3]}..."


def print_reading(skus: SkuList) -> None:
    rows = (
        [
            f"{role} (guessed)" if source == "values" else role,
            f"{column.number}: {_short(column.title, _LONGEST_HEADING)}".removesuffix(": "),
            unit_text(each),
            _short(" | ".join(each.values), _LONGEST_VALUES),
        ]
        for each in skus.shown
        for column, role, source, _ in [each.use]
        if role
    )
    print_table([Column(title) for title in ("Read as", "Column", "Unit", "First values")], rows)
    for line in (*reading_lines(skus), *skus.notes):
        say(line)


def ask(question: str, answers: Sequence[Answer], otherwise: str) -> Answer | None:
    """Ask with numbered answers. Return None for the last, which `otherwise` describes."""
    texts = [f"The first box is {meaning(each)} ({Remark(str(each.hint))})" for each in answers]
    numbers = [str(number) for number in range(1, len(texts) + 2)]
    with redirect_stdout(sys.stderr):
        say(Remark(f"{question[:1].upper()}{question[1:].removesuffix('.')}."))
        for number, text in zip(numbers, [*texts, otherwise], strict=True):
            say(f"  {number}. {text}")
        while True:
            print(f"Which is right? [1-{numbers[-1]}] ", end="", flush=True)
            typed = sys.stdin.readline()
            if not typed or typed.strip() in numbers:  # No text at all is the end of the input.
                return dict(zip(numbers, answers, strict=False)).get(typed.strip())
