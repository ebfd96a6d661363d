"""The places of a load's pads, as a user lists them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.numbers import Value, parse_count, typed_text


class Pads(NamedTuple):
    """The layers after which a pad lies, where 0 is the deck; and whether one lies on top."""

    after: frozenset[int] = frozenset()
    on_top: bool = False

    def __str__(self) -> str:
        return ",".join([*map(str, sorted(self.after)), *(["top"] if self.on_top else [])])


def parse_pads(value: Value | Iterable[Value]) -> Pads:
    """Read places such as 0,3,top, or a list of them."""
    if isinstance(value, Pads):
        return value
    parts = list(value) if isinstance(value, Iterable) else [value]
    if isinstance(value, str):
        parts = [*re.split("[,; ]+", typed_text(value, "pads").strip(",; "))]
    try:
        numbers = (each for each in parts if each != "top")
        after = {parse_count(each, "pad", least=0, most=limits.STACK_BOXES) for each in numbers}
    except InputError:
        raise InputError(
            f"cannot read the pads {quoted(value)}; write them like 0,3,top for a pad on the deck, "
            "after layer 3 and on top"
        ) from None
    return Pads(frozenset(after), "top" in parts)
