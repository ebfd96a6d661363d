"""The sideways force at which a stack of rigid boxes starts to fall, in whole numbers.

The push is along +x. A box's *wedge* is the box, all that rests on a member, and all that a member
pushes. Members that rest on each other form a *part*, which turns about the foremost point where it
rests on something else, at the height of its lowest base. docs/tilt.md has the model's evidence.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from heapq import nsmallest
from typing import NamedTuple, TypeAlias

import numpy as np

from pinwheel_catalog.geometry.spreading import Ints

DECK = -1
_WEDGES_JOINED = 3

Part: TypeAlias = int
"""A set of bits: one for each box, each contact under a box, and each contact on top of one."""


class Stack(NamedTuple):
    """A load's boxes, numbered from the bottom layer up.

    `boxes` has a row for each box: 1, its centre's x and z, and its base's z. `contacts` has a row
    for each contact: the foremost x that two boxes share, the upper box, and the lower box or DECK.
    `pushed` holds the boxes that each one pushes, and `order` has each box after those.
    """

    boxes: Ints
    contacts: Ints
    pushed: Sequence[Sequence[int]]
    order: Sequence[int]


def weakest_wedge(stack: Stack) -> tuple[Fraction, list[int]]:
    """Return the least force that topples any boxes, as x over z; and those boxes."""
    scale = _Scale(stack)
    wedges = _parts_by_box(stack, scale.own_bits, scale.above)
    scale.weigh([part for parts in wedges for part in parts])
    bottom = [wedges[at] for at in stack.order if scale.bases[at] == scale.bases[0]]
    weakest = nsmallest(_WEDGES_JOINED, wedges, key=scale.force)
    first = min((scale.joined(each, bottom) for each in weakest), key=scale.force)
    members = sum(first)
    return Fraction(*scale.moments(first)), [at for at in range(len(wedges)) if members >> at & 1]


def _parts_by_box(stack: Stack, own_bits: list[int], above: list[list[int]]) -> list[list[Part]]:
    """Return each box's wedge, built from those of the boxes that it carries or pushes."""
    parts: list[list[Part]] = [[]] * len(own_bits)
    for at in stack.order:
        own, others = own_bits[at], []
        for upper in above[at]:
            wedge = parts[upper]
            own |= wedge[0]
            others += wedge[1:]
        for ahead in stack.pushed[at]:
            others += parts[ahead]
        parts[at] = _merged([own], others) if others else [own]
    return parts


def _merged(parts: list[Part], others: Iterable[Part]) -> list[Part]:
    """Add parts to a wedge. Parts that share a box become one, and the first stays first."""
    first, rest = parts[0], parts[1:]
    for other in others:
        if other in rest:
            continue
        if rest:
            apart = []
            for part in rest:
                if part & other:
                    other |= part
                else:
                    apart.append(part)
            rest = apart
        if first & other:
            first |= other
        else:
            rest.append(other)
    return [first, *rest]


class _Scale:
    """Computes the moments of wedges. A wedge is a set of bits, which makes this quick."""

    def __init__(self, stack: Stack) -> None:
        count, contacts = len(stack.boxes), stack.contacts
        self._fronts, uppers, lowers = contacts[contacts[:, 0].argsort(kind="stable")].T.tolist()
        self._figures, self.bases = stack.boxes[:, :3], stack.boxes[:, 3].tolist()
        self._under_at, self._on_top_at = count, count + len(contacts)
        self._boxes, self._contacts = (1 << count) - 1, (1 << len(contacts)) - 1
        self.own_bits = own = [1 << at for at in range(count)]
        self.above: list[list[int]] = [[] for _ in own]
        under, on_top = 1 << self._under_at, 1 << self._on_top_at
        for at, (upper, lower) in enumerate(zip(uppers, lowers, strict=True)):
            own[upper] |= under << at
            if lower != DECK:
                own[lower] |= on_top << at
                self.above[lower].append(upper)
        self._known: dict[Part, tuple[int, int]] = {}

    def weigh(self, parts: Iterable[Part]) -> None:
        """Store each part's holding moment and toppling moment about the line on which it turns."""
        parts, count = [each for each in set(parts) if each not in self._known], len(self.bases)
        size = (count + 7) // 8
        packed = b"".join([(part & self._boxes).to_bytes(size, "little") for part in parts])
        rows = np.frombuffer(packed, np.uint8).reshape(-1, size)
        members = np.unpackbits(rows, axis=1, count=count, bitorder="little")
        sums, lowest = (members @ self._figures).tolist(), members.argmax(axis=1).tolist()
        for part, (boxes, xs, zs), at in zip(parts, sums, lowest, strict=True):
            footing = (part >> self._under_at ^ part >> self._on_top_at) & part >> self._under_at
            line = self._fronts[(footing & self._contacts).bit_length() - 1]
            self._known[part] = boxes * line - xs, zs - boxes * self.bases[at]

    def moments(self, wedge: list[Part]) -> tuple[int, int]:
        """Return a wedge's holding and toppling moments. Their ratio is the force, in g."""
        holding = toppling = 0
        for part in wedge:
            if part not in self._known:
                self.weigh(wedge)
            holds, topples = self._known[part]
            holding += holds
            toppling += topples
        return holding, toppling

    def force(self, wedge: list[Part]) -> float:
        holding, toppling = self.moments(wedge)
        return holding / toppling

    def joined(self, wedge: list[Part], others: list[list[Part]]) -> list[Part]:
        """Add to a wedge each other wedge that makes it fall sooner, as leaning columns do."""
        while others:
            members, (holding, toppling) = sum(wedge), self.moments(wedge)
            others = [other for other in others if other[0] & ~members]
            unions = [_merged(wedge, other) for other in others]
            self.weigh(part for union in unions for part in union)
            for at, union in enumerate(unions):
                holds, topples = self.moments(union)
                if holds * toppling < holding * topples:
                    wedge, others = union, others[at + 1 :]
                    break
            else:
                break
        return wedge
