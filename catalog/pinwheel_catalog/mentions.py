"""Messages that name an option, which each medium then words in its own way.

A message writes `[[max_weight]]`, or with a value `[[unit cm]]`. A terminal shows these as
`--max-weight` and `--unit cm`; a page shows the labels of its fields.
"""

from __future__ import annotations

import re
from collections.abc import Callable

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
    """A message worded with flags, which keeps its `source` for other media."""

    source: str

    def __new__(cls, message: str) -> Remark:
        remark = super().__new__(cls, worded(message, flag_of))
        remark.source = source_of(message)
        return remark
