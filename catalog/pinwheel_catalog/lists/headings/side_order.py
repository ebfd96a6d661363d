"""The order of the sides in a heading such as H × W × D, or Alto / Ancho / Fondo."""

import re
from itertools import permutations

from pinwheel_catalog import words
from pinwheel_catalog.lists.headings.vocabulary import MEANING_OF

_SIDES = "length", "width", "height", "depth"
_SIDE_OF = {word: side for word, side in MEANING_OF.items() if side in _SIDES}
_SIDE_OF |= words.key_of("sides_in_a_row")
_WORD = f"({'|'.join(sorted(_SIDE_OF, key=len, reverse=True))})"
_UNIT = r"(?:\W*\b(?:mm|cm|m|in|inch)\b)?"
_TIMES = rf"{_UNIT}\W*(?:[x×*]|\b(?:{'|'.join(words.marked('times'))})\b)\W*"
_BESIDE = rf"{_UNIT}[^\w×*]+"
_GLUED = ["".join(each) for three in words.marked("glued_sides") for each in permutations(three)]
_ROWS_OF_SIDES = [
    re.compile(rf"(?<![a-z]){pattern}\b")
    for pattern in (
        rf"{_WORD}{_TIMES}{_WORD}(?:{_TIMES}{_WORD})?",
        rf"{_WORD}{_BESIDE}{_WORD}{_BESIDE}{_WORD}",
        f"(?=(?:{'|'.join(_GLUED)})\\b)(.)(.)(.)",
    )
]


def without_side_order(text: str) -> tuple[str, int]:
    """Replace a heading's row of sides with "size".

    Return it, and which of the three is the height.
    """
    for pattern in _ROWS_OF_SIDES:
        if row := pattern.search(text):
            sides = [_SIDE_OF[word] for word in row.groups() if word]
            upright = (sides.index(side) for side in ("height", "depth") if side in sides)
            units = " ".join(re.findall(r"\b(?:mm|cm|m|in|inch)\b", row[0])[:1])
            rest = f"{text[: row.start()]} size {units} {text[row.end() :]}"
            return rest, next(upright, 2) if len(sides) == 3 else 2
    return text, 2
