"""Layout codes: two layers that take turns, as one line of text.

A code is a stored format. Whatever a release has written must keep its meaning.
"""

import re
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.numbers import format_exactly

IMAGES = "mirror-x", "mirror-y", "half-turn"

_FINEST_STEP = 10**60  # The common denominator. Finer places would overflow a float.
_COUNT = "[1-9][0-9]{0,8}"
_NUMBER = r"-?[0-9]{1,70}(?:/[1-9][0-9]{0,69}|\.[0-9]{1,70})?(?![0-9./])"
_BLOCK = (
    (_COUNT, "a number of columns, as in 2x3H@70,10"),
    ("[x×]", "an x"),
    (_COUNT, "a number of rows"),
    ("[hv]", "H or V"),
    ("@", "an @"),
    (_NUMBER, "a distance from the left in mm"),
    (",", "a comma"),
    (_NUMBER, "a distance from the front in mm"),
)


class CodeBlock(NamedTuple):
    """A block by its front-left corner, in mm from the deck's."""

    columns: int
    rows: int
    is_turned: bool
    x: Fraction
    y: Fraction

    def __str__(self) -> str:
        place = f"{format_exactly(self.x)},{format_exactly(self.y)}"
        return f"{self.columns}x{self.rows}{'V' if self.is_turned else 'H'}@{place}"


class LayoutCode(NamedTuple):
    """The odd layer, and the even one: its blocks, or one of IMAGES, or None for columns.

    `upright` is the side of the box that stands upright, in mm, if the code states it. The lowest
    `columns` layers stand in columns.
    """

    odd: tuple[CodeBlock, ...]
    even: tuple[CodeBlock, ...] | str | None = None
    upright: Fraction | None = None
    columns: int | None = None

    def __str__(self) -> str:
        layers = (it if isinstance(it, str) else "+".join(map(str, it)) for it in self[:2] if it)
        upright = f":up={format_exactly(self.upright)}" if self.upright else ""
        return ":".join(layers) + upright + (f":columns={self.columns}" if self.columns else "")

    @property
    def layers(self) -> list[tuple[CodeBlock, ...]]:
        """List the layers that are written out as blocks."""
        return [self.odd, self.even] if isinstance(self.even, tuple) else [self.odd]

    @property
    def denominator(self) -> int:
        """Return the least number of steps per mm in which every place is whole."""
        return lcm(
            *{at.denominator for layer in self.layers for it in layer for at in (it.x, it.y)}
        )


def parse_layout_code(text: str) -> LayoutCode:
    """Read a code, or raise an InputError that names the place of the fault."""
    if len(text) > limits.LAYOUT_CHARACTERS:
        raise InputError(
            f"the layout code exceeds the limit of {limits.LAYOUT_CHARACTERS:,} characters; "
            "give the load as a file"
        )
    reader = _Reader(text.strip())
    code = LayoutCode(reader.layer())
    if reader.take(r"\s*:(?!\s*(up|columns)=)\s*"):
        code = code._replace(
            even=reader.take("|".join(IMAGES)).lower() or reader.layer(is_even=True)
        )
    for _ in ("up", "columns"):  # They may come in either order.
        if not code.upright and reader.take(r"\s*:\s*up="):
            if not (side := reader.take(rf"(?=[0-9.]*[1-9]){_NUMBER}")):
                raise reader.fault("the length of the upright side in mm")
            code = code._replace(upright=Fraction(side))
        elif not code.columns and reader.take(r"\s*:\s*columns="):
            if not (layers := reader.take(_COUNT)):
                raise reader.fault("the number of layers that stand in columns")
            code = code._replace(columns=int(layers))
    if reader.at < len(reader.text):
        is_closed = code.upright or code.columns or isinstance(code.even, str)
        raise reader.fault("the end" if is_closed else "a + and another block")
    if code.denominator > _FINEST_STEP:
        raise InputError("the layout code's places have too many digits; round them")
    return code


class _Reader:
    def __init__(self, text: str) -> None:
        self.text, self.at = text, 0

    def take(self, pattern: str) -> str:
        """Move past the pattern and return its text, which is empty if it does not come next."""
        found = re.compile(pattern, re.IGNORECASE | re.ASCII).match(self.text, self.at)
        self.at = found.end() if found else self.at
        return found[0] if found else ""

    def fault(self, expected: str) -> InputError:
        before, rest = self.text[max(0, self.at - 15) : self.at], self.text[self.at :]
        after = f", after {quoted(before)}" if before else ""
        found = quoted(rest, longest=15) if rest else "nothing"
        return InputError(
            f"cannot read the layout code at character {self.at + 1}{after}: expected {expected}, "
            f"but found {found}"
        )

    def layer(self, *, is_even: bool = False) -> tuple[CodeBlock, ...]:
        if is_even and not self.text[self.at : self.at + 1].isdigit():
            raise self.fault(f"blocks, or one of {', '.join(IMAGES)}")
        blocks = [self._block()]
        while self.take(r"\s*\+\s*|\s+(?![\s:])"):
            blocks.append(self._block())
        if sum(block.columns * block.rows for block in blocks) > limits.LAYER_BOXES:
            raise InputError(
                f"a layer of the layout code exceeds the limit of {limits.LAYER_BOXES:,} boxes"
            )
        return tuple(blocks)

    def _block(self) -> CodeBlock:
        parts = []
        for pattern, expected in _BLOCK:
            if not (part := self.take(pattern)):
                raise self.fault(expected)
            if pattern is _NUMBER and abs(Fraction(part)) > limits.LONGEST_SIDE_MM:
                self.at -= len(part)
                raise self.fault(f"a distance of at most {int(limits.LONGEST_SIDE_MM):,} mm")
            parts.append(part)
        columns, _, rows, way, _, x, _, y = parts
        return CodeBlock(int(columns), int(rows), way in "vV", Fraction(x), Fraction(y))
