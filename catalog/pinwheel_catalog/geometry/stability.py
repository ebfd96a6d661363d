"""How one layer rests on another, measured exactly from the coordinates."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.geometry.layout import Rect
from pinwheel_catalog.geometry.structure import strips

_LEAST_CONTACT = 20  # A contact under a twentieth of the base does not tie two boxes together.
_BOXES_AT_ONCE = 200


class Joint(NamedTuple):
    """Per upper box: the area that is carried, and whether it rests on two boxes or more."""

    base: int
    carried: list[int]
    bridges: list[bool]

    @property
    def interlock(self) -> Fraction:
        return Fraction(sum(self.bridges), len(self.bridges))

    @property
    def min_support(self) -> Fraction:
        return Fraction(min(self.carried), self.base)


def joint(upper: list[Rect], lower: list[Rect]) -> Joint:
    left, bottom, right, top = upper[0]
    base = (right - left) * (top - bottom)
    carried: list[int] = []
    bridges: list[bool] = []
    for areas in _contacts(upper, lower, base):
        carried += areas.sum(axis=1).tolist()
        bridges += ((areas >= -(-base // _LEAST_CONTACT)).sum(axis=1) > 1).tolist()
    return Joint(base, carried, bridges)


def _contacts(
    upper: list[Rect], lower: list[Rect], base: int
) -> Iterator[np.typing.NDArray[np.int64]]:
    """The areas that upper boxes share with the lower ones near them, a group at a time."""
    # Sizes with very many digits would overflow machine integers.
    kind = np.int64 if max(base, *map(max, upper + lower)) < 2**61 else object
    above, below = (
        np.array(list(zip(*boxes, strict=True)), dtype=kind) for boxes in (upper, lower)
    )
    for start in range(0, len(upper), _BOXES_AT_ONCE):
        group, near = above[:, start : start + _BOXES_AT_ONCE, None], below
        if len(lower) > _BOXES_AT_ONCE:
            is_near = (below[:2] < group[2:].max(axis=1)) & (below[2:] > group[:2].min(axis=1))
            near = below[:, is_near.all(axis=0)]
        sides = np.minimum(group[2:], near[2:, None]) - np.maximum(group[:2], near[:2, None])
        np.maximum(sides, 0, out=sides)
        yield sides[0] * sides[1]


def has_seam(boxes: list[Rect]) -> bool:
    """Whether an upright plane parts these boxes, of whatever layers, without cutting one."""
    return any(len(strips(boxes, axis)) > 1 for axis in (0, 1))


def moment(boxes: list[Rect], deck_length: int, deck_width: int) -> tuple[int, int]:
    """Twice the sum of the boxes' offsets from the deck's centre."""
    return (
        sum(box.left + box.right - deck_length for box in boxes),
        sum(box.bottom + box.top - deck_width for box in boxes),
    )


def balanced_choice(boxes: list[Rect], count: int, deck_length: int, deck_width: int) -> list[Rect]:
    """`count` boxes near the middle, exchanged one by one while that centres their weight."""
    moments = (moment([box], deck_length, deck_width) for box in boxes)
    offsets = np.array([complex(x / deck_length, y / deck_length) for x, y in moments])
    # Distance costs too, or a lone box would be sent to the rim as a counterweight.
    remoteness = abs(offsets) ** 2 / 2
    order = np.argsort(remoteness, kind="stable")
    taken, spare = order[:count][-_BOXES_AT_ONCE:], order[count:][:_BOXES_AT_ONCE]
    while len(spare):
        total = offsets[order[:count]].sum()
        after = abs(total - offsets[taken][:, None] + offsets[spare])
        after += remoteness[spare] - remoteness[taken][:, None]
        out, into = divmod(int(after.argmin()), len(spare))
        if after[out, into] > abs(total) - 1e-9:
            break
        taken[out], spare[into] = spare[into], taken[out]  # Both are views of `order`.
    return [boxes[at] for at in sorted(order[:count])]
