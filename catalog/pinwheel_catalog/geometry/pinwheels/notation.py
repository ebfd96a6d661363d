"""Reads the paper's notation, as people type it."""

import re

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.geometry.pinwheels.asymmetric import AsymmetricBlock
from pinwheel_catalog.geometry.pinwheels.patterns import Embedded, Pattern, Pinwheel

_SPELLINGS = str.maketrans("×X*–—−‑→", "xxx----@")
_LEAF_PAIR = r"([0-9]+)x([0-9]+)-([0-9]+)x([0-9]+)"
_SYMMETRIC = rf"(?:([0-9]+),([0-9]+)-)?{_LEAF_PAIR}"
_EMBEDDED = rf"(?:1,1-)?{_LEAF_PAIR}@(?:1,1-)?{_LEAF_PAIR}"
_ASYMMETRIC = rf"{_LEAF_PAIR}-{_LEAF_PAIR}"


def parse_notation(notation: str) -> Pattern | AsymmetricBlock:
    text = str(notation)
    if len(text) > limits.TYPED_CHARACTERS:
        raise InputError(f"a notation may have at most {limits.TYPED_CHARACTERS} characters")
    # A space between two digits stays, so that "1 2" is refused rather than read as 12.
    plain = re.sub(r" ?([^0-9 ]) ?", r"\1", " ".join(text.translate(_SPELLINGS).split()))
    plain = plain.replace("->", "@")
    pattern: Pattern | AsymmetricBlock
    if match := re.fullmatch(_SYMMETRIC, plain):
        pattern = Pinwheel(*_counts(match))
    elif match := re.fullmatch(_EMBEDDED, plain):
        counts = _counts(match)
        pattern = Embedded(Pinwheel(1, 1, *counts[:4]), Pinwheel(1, 1, *counts[4:]))
    elif match := re.fullmatch(_ASYMMETRIC, plain):
        pattern = AsymmetricBlock(*_counts(match))
    else:
        raise InputError(
            f"cannot read the notation {quoted(text)}; write it like 4x1-1x6, 2,3-1x1-1x2, "
            "3x1-2x2@1x4-5x2 or 2x2-1x4-3x1-2x3"
        )
    if pattern.boxes > limits.LAYER_BOXES:
        raise InputError(
            f"{quoted(text)} exceeds the limit of {limits.LAYER_BOXES:,} boxes per layer"
        )
    return pattern


def _counts(match: re.Match[str]) -> list[int]:
    counts = [int(group) for group in match.groups("1")]
    if 0 in counts:
        raise InputError(f"every number in the notation {quoted(match.string)} must be at least 1")
    return counts
