"""The sideways force at which a stack of rigid boxes starts to fall, in whole numbers.

The push is along +x. A box's *wedge* is the box, all that rests on a member, and all that a member
pushes. Members that rest on each other form a *part*, which turns about the foremost point where it
rests on something else, at the height of its lowest base. docs/tilt.md has the model's evidence.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from heapq import nsmallest
from math import gcd
from typing import NamedTuple, TypeAlias

DECK = -1
_WEDGES_JOINED = 3

Part: TypeAlias = int
"""A set of bits: one for each box, each contact under a box, and each contact on top of one."""


Contact: TypeAlias = tuple[int, int, int]
"""The foremost x that two boxes share; the upper box; and the lower, which may be DECK."""


class Stack(NamedTuple):
    """By box, numbered from the bottom layer up: its centre's x and z, and its base's z.

    `pushed` holds the boxes that each one pushes. `order` has each box after those.
    """

    xs: Sequence[int]
    zs: Sequence[int]
    bases: Sequence[int]
    contacts: Sequence[Contact]
    pushed: Sequence[Sequence[int]]
    order: Sequence[int]


class Wedge(NamedTuple):
    """It falls once the sideways force, in g, passes `holding` over `toppling`."""

    holding: int
    toppling: int
    parts: list[Part]

    @property
    def force(self) -> float:
        return self.holding / self.toppling


def weakest_wedge(stack: Stack) -> tuple[Fraction, list[int]]:
    """The least force that topples any boxes, as x over z; and those boxes."""
    measure = _Measure(stack)
    wedges = [measure.wedge(parts) for parts in _parts_by_box(stack, measure.own_bits)]
    bottom = [wedges[at] for at in stack.order if stack.bases[at] == stack.bases[0]]
    weakest = nsmallest(_WEDGES_JOINED, wedges, key=lambda each: each.force)
    first = min((measure.joined(each, bottom) for each in weakest), key=lambda each: each.force)
    members = sum(first.parts)
    boxes = [at for at in range(len(stack.xs)) if members >> at & 1]
    return Fraction(first.holding, first.toppling), boxes


def _parts_by_box(stack: Stack, own_bits: list[int]) -> list[list[Part]]:
    """Each box's wedge is the box with the wedges of those on it and of those that it pushes."""
    above: list[list[int]] = [[] for _ in stack.xs]
    for _, upper, lower in stack.contacts:
        if lower != DECK:
            above[lower].append(upper)
    parts: list[list[Part]] = [[] for _ in stack.xs]
    for at in stack.order:
        own, others = own_bits[at], []
        for upper in above[at]:
            own |= parts[upper][0]
            others += parts[upper][1:]
        for ahead in stack.pushed[at]:
            others += parts[ahead]
        parts[at] = _merged([own], others)
    return parts


def _merged(parts: list[Part], others: Iterable[Part]) -> list[Part]:
    """Parts that share a box are one. The first stays first."""
    for other in others:
        if other in parts:
            continue
        first, *rest = parts
        apart = []
        for part in rest:
            if part & other:
                other |= part
            else:
                apart.append(part)
        parts = [first | other, *apart] if first & other else [first, *apart, other]
    return parts


class _Measure:
    """Weighs wedges by operations on their bits, which is what makes a whole load quick."""

    def __init__(self, stack: Stack) -> None:
        self._stack, count = stack, len(stack.xs)
        contacts = sorted(stack.contacts)
        self._fronts = [front for front, _, _ in contacts]
        self._under_at, self._on_top_at = count, count + len(contacts)
        self._boxes, self._contacts = (1 << count) - 1, (1 << len(contacts)) - 1
        self.own_bits = [1 << at for at in range(count)]
        for at, (_, upper, lower) in enumerate(contacts):
            self.own_bits[upper] |= 1 << self._under_at + at
            if lower != DECK:
                self.own_bits[lower] |= 1 << self._on_top_at + at
        self._x_digits, self._z_digits = _binary_digits(stack.xs), _binary_digits(stack.zs)
        self._known: dict[Part, tuple[int, int]] = {}

    def wedge(self, parts: list[Part]) -> Wedge:
        holding = toppling = 0
        for part in parts:
            if (moments := self._known.get(part)) is None:
                moments = self._known[part] = self._moments(part)
            holding += moments[0]
            toppling += moments[1]
        return Wedge(holding, toppling, parts)

    def _moments(self, part: Part) -> tuple[int, int]:
        """What holds the part, and what topples it, about its own line."""
        boxes = part & self._boxes
        footing = (part >> self._under_at) & ~(part >> self._on_top_at) & self._contacts
        holding = boxes.bit_count() * self._fronts[footing.bit_length() - 1]
        toppling = -boxes.bit_count() * self._stack.bases[(boxes & -boxes).bit_length() - 1]
        for value, with_digit in self._x_digits:
            holding -= value * (boxes & with_digit).bit_count()
        for value, with_digit in self._z_digits:
            toppling += value * (boxes & with_digit).bit_count()
        return holding, toppling

    def joined(self, wedge: Wedge, others: list[Wedge]) -> Wedge:
        """With each of the others that weakens it: inner columns lean together on a wall."""
        for other in others:
            if other.parts[0] & ~sum(wedge.parts):
                both = self.wedge(_merged(wedge.parts, other.parts))
                if both.holding * wedge.toppling < wedge.holding * both.toppling:
                    wedge = both
        return wedge


def _binary_digits(values: Sequence[int]) -> list[tuple[int, int]]:
    """Each digit's worth, with the boxes whose value has it. A sum is then a count of bits."""
    boxes_with: dict[int, int] = {}
    for at, value in enumerate(values):
        boxes_with[value] = boxes_with.get(value, 0) | 1 << at
    least = min(values)
    step = gcd(*(value - least for value in boxes_with)) or 1
    digits = [
        (
            step << digit,
            sum(
                boxes for value, boxes in boxes_with.items() if (value - least) // step >> digit & 1
            ),
        )
        for digit in range(((max(values) - least) // step).bit_length())
    ]
    return [(least, (1 << len(values)) - 1), *digits]
