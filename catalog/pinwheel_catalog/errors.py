"""Every error the library raises on purpose."""

from collections.abc import Iterator
from contextlib import contextmanager

from pinwheel_catalog.mentions import MENTION, Remark, source_of


class PinwheelError(Exception):
    """The base of every error here. Its message names the value at fault, and the cure."""

    def __init__(self, message: str = "") -> None:
        self.remark = Remark(message)
        super().__init__(str(self.remark))


class InputError(PinwheelError, ValueError):
    """A value that cannot be read, or a request that cannot be met.

    `option` is the keyword to change, where one is to blame. A caller that knows a better `cure`
    can put it after the `problem`.
    """

    def __init__(self, message: str = "", option: str | None = None, *, cure: str = "") -> None:
        super().__init__(f"{source_of(message)}; {cure}" if cure else message)
        self.option, self.problem, self.cure = option, source_of(message), cure


class FileError(PinwheelError):
    """A file or database that cannot be read or written."""


class LayoutError(PinwheelError):
    """The verifier refused a layout: a fault in this program, never in the input."""


def quoted(value: object, longest: int = 60) -> str:
    """Return a user's value, made short and printable for a one-line message."""
    text = str(value)
    short = repr(text if len(text) <= longest else text[: longest - 3] + "...")
    # A user's own [[unit]] names no option.
    return MENTION.sub(lambda found: rf"\x5b{found[0][1:]}", short)


def listed(phrases: list[str]) -> str:
    """Join phrases as a, b and c."""
    return " and ".join(filter(None, [", ".join(phrases[:-1]), *phrases[-1:]]))


@contextmanager
def blaming(option: str) -> Iterator[None]:
    """Blame this option for bad input within the block, unless the error already names another."""
    try:
        yield
    except InputError as error:
        error.option = error.option or option
        raise


def missing_extra(what: str, extra: str) -> InputError:
    return InputError(
        f'{what} needs the extra "{extra}"; in the project\'s folder, run: pip install ".[{extra}]"'
    )
