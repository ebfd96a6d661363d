"""Messages that name an option, which each medium then words in its own way.

A message writes `[[max_weight]]`, or with a value `[[unit cm]]`. A terminal shows these as
`--max-weight` and `--unit cm`; a page shows the labels of its fields.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import takewhile

MENTION = re.compile(r"\[\[([a-z_]+)(?: ([^][]*))?]]")


def flag_of(option: str, value: str | None = None) -> str:
    flag = f"--{option.replace('_', '-')}"
    return flag if value is None else f"{flag} {value}"


def worded(message: str, name: Callable[[str, str | None], str]) -> str:
    """Replace each option in a message with what `name` returns for that option and its value."""
    return MENTION.sub(lambda mention: name(mention[1], mention[2]), source_of(message))


def source_of(message: str) -> str:
    """Return the message as it was written, to build another on."""
    return message.source if isinstance(message, Remark) else message


class Remark(str):
    """A message worded with flags, which keeps its `source` for other media.

    `for_reader` is its wording for someone who cannot change the options, such as a packer. Unless
    that is given, it is the message without the clauses that name an option or a list's cell.
    """

    source: str
    _for_reader: str | None

    def __new__(cls, message: str, for_reader: str | None = None) -> Remark:
        remark = super().__new__(cls, worded(message, flag_of))
        remark.source = source_of(message)
        is_inherited = for_reader is None and isinstance(message, Remark)
        remark._for_reader = getattr(message, "_for_reader", None) if is_inherited else for_reader
        return remark

    @property
    def for_reader(self) -> str:
        if self._for_reader is not None:
            return self._for_reader
        sentences = re.split(r"(?<=\.) (?=[A-Z\[])", self.source)
        kept = ("; ".join(takewhile(_names_no_input, each.split("; "))) for each in sentences)
        return " ".join(each if each.endswith(".") else f"{each}." for each in kept if each)


def _names_no_input(clause: str) -> bool:
    return not (MENTION.search(clause) or re.search("the cell ['\"]|their cells", clause))
