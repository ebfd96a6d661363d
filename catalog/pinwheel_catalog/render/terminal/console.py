"""Text for people: safe on any terminal, whatever it can encode and whatever users typed."""

import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Literal, TextIO

from rich.console import Console
from rich.text import Text

_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_STAND_INS = {
    **dict(zip("×–−─│░·²", "x---|#.2", strict=True)),
    **{sign: f" {Fraction(at, 8)}" for at, sign in enumerate("⅛¼⅜½⅝¾⅞", 1)},
    **dict.fromkeys("┌┐└┘├┤┬┴┼", "+"),
    **{"β": "beta", "λ": "lambda", "≥": ">=", "≤": "<=", "°": " degrees"},
}


def printable(text: str, stream: TextIO | None = None) -> str:
    """Spell out control characters, and replace what the stream cannot encode."""
    text = _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], text)
    encoding = getattr(stream or sys.stdout, "encoding", None) or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return "".join(
            letter if letter.encode(encoding, "ignore") else _STAND_INS.get(letter, "?")
            for letter in text
        )
    return text


def console(*, stderr: bool = False) -> Console:
    styles: Literal["auto"] | None = None if os.environ.get("NO_COLOR") else "auto"
    # Rich takes a pipe on Windows for an old console, which loses its last column.
    is_old = None if (sys.stderr if stderr else sys.stdout).isatty() else False
    return Console(
        legacy_windows=is_old,
        stderr=stderr,
        color_system=styles,
        markup=False,
        highlight=False,
        emoji=False,
    )


def say(text: str = "", style: str = "") -> None:
    """Print a result, wrapped between words."""
    screen = console()
    for line in Text(printable(text), style).wrap(screen, screen.width):
        line.rstrip()
        screen.print(line, soft_wrap=True)


def note(text: str, label: str = "Note") -> None:
    print(printable(f"{label}: {text}" if label else text, sys.stderr), file=sys.stderr)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Yield a function to call with the share that is done. The bar shows on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda share: None
        return
    from rich.progress import Progress

    bar = Progress(
        console=console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
    )
    task = bar.add_task(label, total=1)

    def advance(share: float) -> None:
        if not bar.live.is_started or abs(share - bar.tasks[0].completed) >= 0.005:
            bar.start()
            bar.update(task, completed=share, refresh=True)

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
