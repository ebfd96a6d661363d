"""How far a stack of layers can be tilted, unwrapped, before its first boxes fall."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import accumulate
from math import atan, degrees, lcm
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.geometry.spreading import Ints
from pinwheel_catalog.geometry.stability import joint
from pinwheel_catalog.geometry.wedges import DECK, Contact, Stack, weakest_wedge

FRICTION = Fraction(1, 2)
"""Of cardboard on cardboard and on wood: IMO/ILO/UNECE CTU Code, Annex 7, Appendix 2."""

CONTACT_MM, CONTACT_SHARE = 20, Fraction(1, 5)
"""Cartons are not placed more exactly: a narrower contact does not count. The share of a box's
width stands in where it is less."""

PUSH_MM = 30
"""A box that starts to topple closes a gap as wide as this."""

SIDES = "right", "left", "back", "front"
"""Towards +x, −x, +y and −y."""


class Slab(NamedTuple):
    """One layer: its boxes, shaped [box, edge] in ticks from the deck's centre, and its z in mm."""

    edges: Ints
    bottom: Fraction
    top: Fraction


class Tilt(NamedTuple):
    """`force` is sideways, in g. `boxes` are those that fall, each as its layer and its number.

    Where the load slides first, there is no side and no box.
    """

    force: Fraction
    side: str | None = None
    boxes: Sequence[tuple[int, int]] = ()

    @property
    def angle(self) -> float:
        return degrees(atan(self.force))


def facing(edges: Ints, side: int) -> Ints:
    """Turned or mirrored so that this one of SIDES lies towards +x."""
    if side >= 2:
        edges = edges[..., [1, 0, 3, 2]]
    return edges[..., [2, 1, 0, 3]] * np.array([-1, 1, -1, 1]) if side % 2 else edges


def least_contact(edges: Ints, per_mm: int) -> int:
    left, bottom, right, top = edges.reshape(-1, 4)[0].tolist()
    return int(-(-min(CONTACT_MM * per_mm, CONTACT_SHARE * min(right - left, top - bottom)) // 1))


def tilt_of(slabs: Sequence[Slab], deck: tuple[int, int], per_mm: int) -> Tilt:
    """By the wedge estimate. Layers that are alike should share their `edges`, for speed."""
    pile = _Pile(slabs, deck, per_mm)
    found = ((side, *weakest_wedge(pile.facing(side))) for side in pile.different_sides())
    side, ratio, boxes = min(found, key=lambda each: each[1])
    return _unless_sliding(
        ratio * pile.z_per_mm / (2 * per_mm), side, [pile.places[at] for at in boxes]
    )


def tilt_of_columns(slabs: Sequence[Slab], deck: tuple[int, int], per_mm: int) -> Tilt:
    """The same for a layer that is repeated: some outer column always falls alone."""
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


class _Pile:
    """Numbers the boxes of all layers, and finds what touches what. x is in half ticks."""

    def __init__(self, slabs: Sequence[Slab], deck: tuple[int, int], per_mm: int) -> None:
        self._deck, self._per_mm = deck, per_mm
        self._edges = {id(slab.edges): slab.edges for slab in slabs}
        self._kinds = [id(slab.edges) for slab in slabs]
        self._starts = [0, *accumulate(len(slab.edges) for slab in slabs)]
        self.places = [(k, at) for k, slab in enumerate(slabs) for at in range(len(slab.edges))]
        self.z_per_mm = 2 * lcm(*(z.denominator for slab in slabs for z in slab[1:]))
        bases = [int(slab.bottom * self.z_per_mm) for slab in slabs]
        middles = [int((slab.bottom + slab.top) * self.z_per_mm) // 2 for slab in slabs]
        self._bases, self._zs = ([each[k] for k, _ in self.places] for each in (bases, middles))
        self._resting = cache(self._firm_contacts)

    def different_sides(self) -> Iterator[int]:
        """Of two opposite sides that look alike, one is enough."""
        for side in (0, 2):
            yield side
            ahead = [set(map(tuple, facing(each, side).tolist())) for each in self._edges.values()]
            behind = [facing(each, side + 1).tolist() for each in self._edges.values()]
            mirrored = [set(map(tuple, each)) for each in behind]
            turned = [{(x, -top, far, -y) for x, y, far, top in each} for each in behind]
            if ahead not in (mirrored, turned):
                yield side + 1

    def facing(self, side: int) -> Stack:
        layers = {
            kind: _Row(facing(edges, side), self._per_mm) for kind, edges in self._edges.items()
        }
        xs, pushed, order = [], [], []
        for kind, start in zip(self._kinds, self._starts, strict=False):
            xs += layers[kind].xs
            pushed += [[start + at for at in ahead] for ahead in layers[kind].pushed]
            order += [start + at for at in layers[kind].from_behind]
        contacts = list(self._contacts([layers[kind].fronts for kind in self._kinds], side))
        return Stack(xs, self._zs, self._bases, contacts, pushed, order[::-1])

    def _contacts(self, fronts: list[list[int]], side: int) -> Iterator[Contact]:
        edge = self._deck[side // 2]
        yield from ((min(front, edge), at, DECK) for at, front in enumerate(fronts[0]))
        for k in range(1, len(fronts)):
            above, below, up, down = fronts[k], fronts[k - 1], self._starts[k], self._starts[k - 1]
            yield from [
                (min(above[upper], below[lower]), up + upper, down + lower)
                for upper, lower in self._resting(self._kinds[k], self._kinds[k - 1])
            ]

    def _firm_contacts(self, upper: int, lower: int) -> list[tuple[int, int]]:
        """A box with only narrow contacts does rest on those."""
        above, below = self._edges[upper], self._edges[lower]
        touching = joint(above, below)
        ours, theirs = above[touching.uppers], below[touching.lowers]
        shared = np.minimum(ours[:, 2:], theirs[:, 2:]) - np.maximum(ours[:, :2], theirs[:, :2])
        is_firm = shared.min(axis=1) >= min(
            least_contact(each, self._per_mm) for each in (above, below)
        )
        has_none = np.bincount(touching.uppers[is_firm], minlength=len(above)) == 0
        counts = is_firm | has_none[touching.uppers]
        return list(
            zip(touching.uppers[counts].tolist(), touching.lowers[counts].tolist(), strict=True)
        )


class _Row:
    """One layer as a push along +x meets it."""

    def __init__(self, edges: Ints, per_mm: int) -> None:
        left, bottom, right, top = edges.T
        self.xs, self.fronts = (left + right).tolist(), (2 * right).tolist()
        self.from_behind = left.argsort(kind="stable").tolist()
        gaps = left - right[:, None]
        behind, ahead = np.nonzero((gaps >= 0) & (gaps <= PUSH_MM * per_mm))
        shared = np.minimum(top[behind], top[ahead]) - np.maximum(bottom[behind], bottom[ahead])
        faces = shared >= least_contact(edges, per_mm)
        self.pushed: list[list[int]] = [[] for _ in self.xs]
        for one, other in zip(behind[faces].tolist(), ahead[faces].tolist(), strict=True):
            self.pushed[one].append(other)
