"""How far a stack of layers can be tilted, unwrapped, before its first boxes fall."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import accumulate, pairwise
from math import atan, degrees, lcm
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.geometry.physics.stability import joint
from pinwheel_catalog.geometry.physics.wedges import DECK, Stack, weakest_wedge
from pinwheel_catalog.geometry.spreading import Ints

FRICTION = Fraction(1, 2)
"""The friction of cardboard on cardboard and on wood (CTU Code, Annex 7, Appendix 2)."""

CONTACT_MM, CONTACT_SHARE = 20, Fraction(1, 5)
"""Cartons are not placed more exactly: a narrower contact does not count. The share of a box's
width stands in where it is less."""

PUSH_MM = 30
"""A box that starts to topple closes a gap as wide as this."""

SIDES = "right", "left", "back", "front"
"""The sides towards +x, −x, +y and −y."""


class Slab(NamedTuple):
    """One layer: its boxes, shaped [box, edge] in ticks from the deck's centre, and its z in mm."""

    edges: Ints
    bottom: Fraction
    top: Fraction


class Tilt(NamedTuple):
    """The sideways `force` in g at which a load fails, and what falls then.

    Each of `boxes` is a layer and a box's number in it.

    Where the load slides first, there is no side and no box.
    """

    force: Fraction
    side: str | None = None
    boxes: Sequence[tuple[int, int]] = ()

    @property
    def angle(self) -> float:
        return degrees(atan(self.force))


def facing(edges: Ints, side: int) -> Ints:
    """Turn or mirror the boxes so that the given one of SIDES lies towards +x."""
    if side >= 2:
        edges = edges[..., [1, 0, 3, 2]]
    return edges[..., [2, 1, 0, 3]] * np.array([-1, 1, -1, 1]) if side % 2 else edges


def least_contact(edges: Ints, per_mm: int) -> int:
    left, bottom, right, top = edges.reshape(-1, 4)[0].tolist()
    parts, whole = CONTACT_SHARE.as_integer_ratio()  # Whole numbers are quicker than a Fraction.
    return min(CONTACT_MM * per_mm, int(-(-parts * min(right - left, top - bottom) // whole)))


def tilt_of_columns(slabs: Sequence[Slab], deck: tuple[int, int], per_mm: int) -> Tilt:
    """Return the tilt of a load of exact columns, in which some outer column always falls alone."""
    height = Fraction(sum(slab.bottom + slab.top for slab in slabs), len(slabs))

    def outermost(side: int) -> tuple[int, int, int, int]:
        left, _, right, _ = facing(slabs[0].edges, side).T
        base = 2 * np.minimum(right, deck[side // 2] // 2) - left - right
        narrowest = np.flatnonzero(base == base.min())
        at = narrowest[right[narrowest].argmax()]
        return int(base[at]), int(right.max() - right[at]), side, int(at)

    base, _, side, at = min(map(outermost, range(len(SIDES))))
    return _unless_sliding(
        Fraction(base, per_mm) / height,
        side,
        [(k, at) for k, slab in enumerate(slabs) if slab.edges is slabs[0].edges],
    )


def _unless_sliding(force: Fraction, side: int, boxes: list[tuple[int, int]]) -> Tilt:
    return (
        Tilt(FRICTION) if force >= FRICTION else Tilt(max(force, Fraction(0)), SIDES[side], boxes)
    )


class Pile:
    """The boxes of a whole load with their contacts, from which its tilt is measured.

    Boxes are numbered from the bottom layer up, and x is in half ticks.
    """

    def __init__(self, slabs: Sequence[Slab], deck: tuple[int, int], per_mm: int) -> None:
        self._deck, self._per_mm = deck, per_mm
        self._edges = {id(slab.edges): slab.edges for slab in slabs}
        self._kinds = [id(slab.edges) for slab in slabs]
        self._starts = [0, *accumulate(len(slab.edges) for slab in slabs)]
        self._places = [(k, at) for k, slab in enumerate(slabs) for at in range(len(slab.edges))]
        self._z_per_mm = 2 * lcm(*(z.denominator for slab in slabs for z in slab[1:]))
        zs = [z.numerator * self._z_per_mm // z.denominator for slab in slabs for z in slab[1:]]
        bases = zs[::2]
        middles = [(base + top) // 2 for base, top in zip(bases, zs[1::2], strict=True)]
        is_small = max(*middles, *deck) < 2**40 and slabs[0].edges.dtype != object
        rows = np.array(
            [(0, *each) for each in zip(middles, bases, strict=True)],
            np.int64 if is_small else object,
        )
        self._boxes = rows.repeat(np.diff(self._starts), axis=0)
        joints = {kinds: self._firm_contacts(*kinds) for kinds in set(pairwise(self._kinds))}
        on_deck = np.stack([np.arange(self._starts[1]), np.full(self._starts[1], DECK)], axis=1)
        self._contacts = np.concatenate(
            [on_deck]
            + [
                joints[kinds] + (self._starts[at + 1], self._starts[at])
                for at, kinds in enumerate(pairwise(self._kinds))
            ]
        )
        self._tilt = cache(self._towards)
        self._sides = list(self._different_sides())

    def tilts(self) -> Iterator[Tilt]:
        """Yield the tilt towards each side. A side is measured only once it is asked for."""
        return map(self._tilt, self._sides)

    def _towards(self, side: int) -> Tilt:
        ratio, boxes = weakest_wedge(self._facing(side))
        force = ratio * self._z_per_mm / (2 * self._per_mm)
        return _unless_sliding(force, side, [self._places[at] for at in boxes])

    def _different_sides(self) -> Iterator[int]:
        """Yield the sides to measure. Of two opposite sides that look alike, one is enough."""
        for side in (0, 2):
            yield side
            views = (
                (set(map(tuple, facing(it, side).tolist())), facing(it, side + 1).tolist())
                for it in self._edges.values()
            )
            is_mirrored = is_turned = True
            for ahead, behind in views:
                is_mirrored = is_mirrored and ahead == set(map(tuple, behind))
                is_turned = is_turned and ahead == {(x, -top, far, -y) for x, y, far, top in behind}
                if not (is_mirrored or is_turned):
                    yield side + 1
                    break

    def _facing(self, side: int) -> Stack:
        layers = {
            kind: _Row(facing(edges, side), self._per_mm) for kind, edges in self._edges.items()
        }
        pushed: list[Sequence[int]] = [()] * self._starts[-1]
        order = []
        for kind, start in zip(self._kinds, self._starts, strict=False):
            for behind, ahead in layers[kind].pushes:
                pushed[start + behind] = *pushed[start + behind], start + ahead
            order += [start + at for at in layers[kind].from_behind]
        boxes = self._boxes.copy()
        boxes[:, 0] = np.concatenate([layers[kind].xs for kind in self._kinds])
        # The deck's edge comes last, where the index DECK finds it.
        edge = np.array([self._deck[side // 2]], boxes.dtype)
        fronts = np.concatenate([*(layers[kind].fronts for kind in self._kinds), edge])
        contacts = np.column_stack([fronts[self._contacts].min(axis=1), self._contacts])
        return Stack(boxes, contacts, pushed, order[::-1])

    def _firm_contacts(self, lower: int, upper: int) -> Ints:
        """List the upper and the lower box of each contact that is wide enough to count.

        If all of a box's contacts are narrow, they count all the same, since it must rest on
        something.
        """
        above, below = self._edges[upper], self._edges[lower]
        touching = joint(above, below)
        ours, theirs = above[touching.uppers], below[touching.lowers]
        shared = np.minimum(ours[:, 2:], theirs[:, 2:]) - np.maximum(ours[:, :2], theirs[:, :2])
        is_firm = shared.min(axis=1) >= min(
            least_contact(each, self._per_mm) for each in (above, below)
        )
        has_none = np.bincount(touching.uppers[is_firm], minlength=len(above)) == 0
        counts = is_firm | has_none[touching.uppers]
        return np.stack([touching.uppers[counts], touching.lowers[counts]], axis=1)


class _Row:
    """One layer's boxes, and the pairs in which one box pushes the other under a force along +x."""

    def __init__(self, edges: Ints, per_mm: int) -> None:
        left, bottom, right, top = edges.T
        self.xs, self.fronts = left + right, 2 * right
        self.from_behind = left.argsort(kind="stable").tolist()
        gaps = left - right[:, None]
        behind, ahead = np.nonzero((gaps >= 0) & (gaps <= PUSH_MM * per_mm))
        shared = np.minimum(top[behind], top[ahead]) - np.maximum(bottom[behind], bottom[ahead])
        faces = shared >= least_contact(edges, per_mm)
        self.pushes = list(zip(behind[faces].tolist(), ahead[faces].tolist(), strict=True))
