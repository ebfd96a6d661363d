"""The sideways force at which a stack of rigid boxes starts to fall, in whole numbers.

The push is along +x. A box's *wedge* is the box, all that rests on a member, and all that a member
pushes. Members that rest on each other form a *part*, which turns about the foremost point where it
rests on something else, at the height of its lowest base. docs/tilt.md has the model's evidence.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from heapq import nsmallest
from itertools import chain
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.geometry.spreading import Ints

DECK = -1
_WEDGES_JOINED = 3
_BITS_OF_BYTES = np.arange(256) >> np.arange(8)[:, None] & 1


class _Part:
    """Boxes that rest on each other, as sets of bits.

    `contacts` has a bit for each contact under a member, and then one for each on top of a member.
    The moments about the part's turning line are set by `_Scale.weigh`.
    """

    __slots__ = "boxes", "contacts", "holding", "toppling"

    def __init__(self, boxes: int, contacts: int) -> None:
        self.boxes, self.contacts, self.holding, self.toppling = boxes, contacts, 0, 0

    def joined(self, other: "_Part") -> "_Part":
        """Return the union of two parts. If one holds the other, it is reused with its moments."""
        boxes = self.boxes | other.boxes
        if boxes == self.boxes:
            return self
        return other if boxes == other.boxes else _Part(boxes, self.contacts | other.contacts)


class Stack(NamedTuple):
    """A load's boxes, numbered from the bottom layer up.

    `boxes` has a row for each box: its centre's x and z, and its base's z. `contacts` has a row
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
    wedges = _parts_by_box(stack, scale.own_contacts, scale.above)
    scale.weigh(chain.from_iterable(wedges))
    bottom = [wedges[at] for at in stack.order if scale.bases[at] == scale.bases[0]]
    weakest = nsmallest(_WEDGES_JOINED, wedges, key=_force)
    first = min((scale.joined(each, bottom) for each in weakest), key=_force)
    members = sum(part.boxes for part in first)
    return Fraction(*_moments(first)), [at for at in range(len(wedges)) if members >> at & 1]


def _parts_by_box(stack: Stack, contacts: list[int], above: list[list[int]]) -> list[list[_Part]]:
    """Return each box's wedge, built from those of the boxes that it carries or pushes."""
    parts: list[list[_Part]] = [[]] * len(contacts)
    for at in stack.order:
        own, others = _Part(1 << at, contacts[at]), []
        for ahead in stack.pushed[at]:
            others += parts[ahead]
        for upper in above[at]:
            wedge = parts[upper]
            own.boxes |= wedge[0].boxes
            own.contacts |= wedge[0].contacts
            if len(wedge) > 1:
                others += wedge[1:]
        parts[at] = _merged([own], others) if others else [own]
    return parts


def _merged(parts: list[_Part], others: Iterable[_Part]) -> list[_Part]:
    """Add parts to a wedge. Parts that share a box become one, and the first stays first."""
    first, rest, members = parts[0], parts[1:], 0
    for part in parts:
        members |= part.boxes
    for other in others:
        boxes = other.boxes
        # A part holds all that rests on it, so one with no new box lies within a single part.
        if boxes & members == boxes:
            continue
        if boxes & members:
            apart = []
            for part in rest:
                if part.boxes & boxes:
                    other = part.joined(other)
                else:
                    apart.append(part)
            rest = apart
        if first.boxes & other.boxes:
            first = first.joined(other)
        else:
            rest.append(other)
        members |= boxes
    return [first, *rest]


def _moments(wedge: list[_Part]) -> tuple[int, int]:
    """Return a wedge's holding and toppling moments. Their ratio is the force, in g."""
    holding = toppling = 0
    for part in wedge:
        holding += part.holding
        toppling += part.toppling
    return holding, toppling


def _force(wedge: list[_Part]) -> float:
    holding, toppling = _moments(wedge)
    return holding / toppling


class _Scale:
    """Computes the moments of parts from their bits."""

    def __init__(self, stack: Stack) -> None:
        count, contacts = len(stack.boxes), stack.contacts
        self._fronts, uppers, lowers = contacts[contacts[:, 0].argsort(kind="stable")].T.tolist()
        self.bases, self._on_top_at = stack.boxes[:, 2].tolist(), len(contacts)
        self._under = (1 << len(contacts)) - 1
        self.own_contacts = own = [0] * count
        self.above: list[list[int]] = [[] for _ in own]
        for at, (upper, lower) in enumerate(zip(uppers, lowers, strict=True)):
            own[upper] |= 1 << at
            if lower != DECK:
                own[lower] |= 1 << at + self._on_top_at
                self.above[lower].append(upper)
        # A part's x and z are summed a byte of its bits at a time, from a table of all such sums.
        self._starts = 256 * np.arange((count + 7) // 8)
        figures = np.zeros((2, 8 * len(self._starts)), stack.boxes.dtype)
        figures[:, :count] = stack.boxes[:, :2].T
        self._sums = (figures.reshape(-1, 8) @ _BITS_OF_BYTES).reshape(2, -1)

    def weigh(self, parts: Iterable[_Part]) -> None:
        """Set each part's moments about the line on which it turns, unless they are known."""
        parts, size = [each for each in set(parts) if not each.toppling], len(self._starts)
        packed = b"".join([part.boxes.to_bytes(size, "little") for part in parts])
        places = np.frombuffer(packed, np.uint8).reshape(-1, size) + self._starts
        xs, zs = (sums.take(places).sum(axis=1).tolist() for sums in self._sums)
        for part, x, z in zip(parts, xs, zs, strict=True):
            count, lowest = part.boxes.bit_count(), (part.boxes & -part.boxes).bit_length() - 1
            footing = part.contacts & self._under ^ part.contacts >> self._on_top_at
            part.holding = count * self._fronts[footing.bit_length() - 1] - x
            part.toppling = z - count * self.bases[lowest]

    def joined(self, wedge: list[_Part], others: list[list[_Part]]) -> list[_Part]:
        """Add to a wedge each other wedge that makes it fall sooner, as leaning columns do."""
        while others:
            members, (holding, toppling) = sum(part.boxes for part in wedge), _moments(wedge)
            others = [other for other in others if other[0].boxes & ~members]
            unions = [_merged(wedge, other) for other in others]
            self.weigh(chain.from_iterable(unions))
            for at, union in enumerate(unions):
                holds, topples = _moments(union)
                if holds * toppling < holding * topples:
                    wedge, others = union, others[at + 1 :]
                    break
            else:
                break
        return wedge
