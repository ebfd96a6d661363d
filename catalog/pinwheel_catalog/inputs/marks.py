"""Whether 1.100 and 1,100 are decimals or thousands, going by the rest of the list."""

import re
from collections.abc import Iterable

from pinwheel_catalog.inputs.grid import NumberCell
from pinwheel_catalog.inputs.numbers import DecimalMark

_MARKED_NUMBER = re.compile(r"[0-9]*[.,][0-9.,]*[0-9]")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


def decimal_mark(cells: Iterable[str]) -> DecimalMark:
    """Return the decimal mark that the unambiguous numbers use, if they all agree."""
    seen = set()
    for cell in cells:
        if ("." in cell or "," in cell) and not isinstance(cell, NumberCell):
            for number in _MARKED_NUMBER.findall(cell[:200]):
                marks = re.sub("[0-9]", "", number)
                # Repeated marks may as well be a date, so they are no evidence.
                if not _EITHER.fullmatch(number) and marks.count(marks[-1]) == 1:
                    seen.add(marks[-1])
    return "." if seen == {"."} else "," if seen == {","} else "unknown"
