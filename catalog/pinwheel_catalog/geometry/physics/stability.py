"""How one layer rests on another, measured exactly from the coordinates."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pinwheel_catalog.geometry.layout import Rect
from pinwheel_catalog.geometry.spreading import Ints

INTERLOCK_CONTACT = Fraction(1, 20)
BOND_CONTACT = Fraction(1, 10)
"""The least share of a base with which a box ties down another, for each of the two figures."""

CORNER_REACH_MM = FLAT_REACH_MM = 10
SEAM_CROSSING_MM = 2
"""A box that crosses a seam by less than this does not close it."""
_BOXES_AT_ONCE = 200


def as_edges(boxes: Sequence[Rect]) -> Ints:
    """Return the boxes as an array of [box, edge], of Python's integers if they are large."""
    if not (columns := list(zip(*boxes, strict=True))):
        return np.zeros((0, 4), dtype=np.int64)
    is_small = max(max(max(each), -min(each)) for each in columns) < 2**30
    return np.array(columns, dtype=np.int64 if is_small else object).T


class Joint(NamedTuple):
    """Every contact between two layers: the upper box, the lower box and their shared area."""

    base: int
    uppers: Ints
    lowers: Ints
    areas: Ints
    carried: Ints
    """For each upper box, its area that is carried."""

    @property
    def boxes(self) -> int:
        return len(self.carried)

    @property
    def min_support(self) -> Fraction:
        return Fraction(int(self.carried.min()), self.base)

    def bridging(self, least_contact: Fraction) -> int:
        """Count the upper boxes that rest on two or more, each by this share of their base."""
        is_firm = self.areas >= -(-self.base * least_contact.numerator // least_contact.denominator)
        return int((np.bincount(self.uppers[is_firm]) > 1).sum())

    def upside_down(self, lower: Ints) -> "Joint":
        """Return the joint with the `lower` layer on top, which has the same contacts."""
        left, bottom, right, top = lower[0].tolist()
        carried = np.zeros(len(lower), self.areas.dtype)
        np.add.at(carried, self.lowers, self.areas)
        return Joint((right - left) * (top - bottom), self.lowers, self.uppers, self.areas, carried)


def joint(upper: Ints, lower: Ints) -> Joint:
    left, bottom, right, top = upper[0].tolist()
    base = (right - left) * (top - bottom)
    if upper is lower:
        each, whole = np.arange(len(upper)), np.full(len(upper), base, upper.dtype)
        return Joint(base, each, each, whole, whole)
    parts = zip(*_contacts(upper.T, lower.T), strict=True)
    return Joint(base, *map(np.concatenate, parts))


def _contacts(above: Ints, below: Ints) -> Iterator[tuple[Ints, Ints, Ints, Ints]]:
    """Yield the contacts of a group of upper boxes at a time, with the lower boxes near them."""
    for start in range(0, above.shape[1], _BOXES_AT_ONCE):
        left, bottom, right, top = above[:, start : start + _BOXES_AT_ONCE, None]
        (lefts, bottoms, rights, tops), near = below, np.arange(below.shape[1])
        if above.shape[1] > _BOXES_AT_ONCE:
            is_near = (lefts < right.max()) & (rights > left.min())
            near = np.flatnonzero(is_near & (bottoms < top.max()) & (tops > bottom.min()))
            lefts, bottoms, rights, tops = below[:, near]
        areas = np.maximum(np.minimum(right, rights) - np.maximum(left, lefts), 0)
        areas = areas * np.maximum(np.minimum(top, tops) - np.maximum(bottom, bottoms), 0)
        uppers, lowers = np.nonzero(areas)
        yield uppers + start, near[lowers], areas[uppers, lowers], areas.sum(axis=1)


def areas_on_deck(edges: Ints, deck: tuple[int, int]) -> Ints:
    """Return the area of each box that lies on the deck. Edges are from the deck's centre."""
    halves = np.array([side // 2 for side in deck], edges.dtype if max(deck) < 2**30 else object)
    sides = np.minimum(edges[..., 2:], halves) - np.maximum(edges[..., :2], -halves)
    return np.asarray(np.maximum(sides, 0).prod(axis=-1))


def have_seams(stacks: Ints, per_mm: int) -> NDArray[np.bool_]:
    """Return, for each stack, whether an upright plane parts it without cutting a box.

    `stacks` is shaped [stack, box, edge].
    """
    found, rows = np.zeros(len(stacks), dtype=bool), np.arange(len(stacks))[:, None]
    # Boxes that are themselves so thin must still be side by side to have a seam between them.
    crossing = np.minimum(
        SEAM_CROSSING_MM * per_mm, (stacks[:, :1, 2:] - stacks[:, :1, :2]).min(axis=2)
    )
    for axis in (0, 1):
        order = stacks[:, :, axis].argsort(axis=1)
        reach = np.maximum.accumulate(stacks[rows, order, axis + 2], axis=1)
        found |= (stacks[rows, order, axis][:, 1:] > reach[:, :-1] - crossing).any(axis=1)
    return found


def have_filled_corners(layers: Ints, reach: int) -> NDArray[np.bool_]:
    """Return, for each layer, whether every corner of its footprint has a box within reach.

    `layers` is shaped [layer, box, edge].
    """
    near, far = np.split(np.ascontiguousarray(layers.T), 2)
    insets = np.stack([near - near.min(axis=1)[:, None], far.max(axis=1)[:, None] - far], axis=1)
    x, y = np.minimum(insets, reach + 1) ** 2
    return np.asarray((x[:, None] + y <= reach**2).any(axis=2).all(axis=(0, 1)))


def flat_share(layer: Ints, outline: Rect, reach: int) -> Fraction:
    """Return the share of an outline along which a box's face lies within `reach`."""
    covered = 0
    for side, edge in enumerate(outline):
        along, end = 1 - side % 2, None
        faces = layer[abs(layer[:, side] - edge) <= reach][:, along::2]
        for low, high in sorted(faces.tolist()):
            start = low if end is None else max(low, end)
            covered, end = covered + max(0, high - start), max(high, start)
    return Fraction(covered, 2 * (outline.right - outline.left + outline.top - outline.bottom))


def flat_shares(odds: Ints, evens: Ints, reach: int) -> NDArray[np.float64]:
    """Return the mean `flat_share` of each pair of layers, or more if boxes are under `reach` thin.

    Both are shaped [pair, box, edge], and centred on the origin. Mirroring changes nothing.
    """
    halves = np.maximum(odds[:, :, 2:].max(axis=1), evens[:, :, 2:].max(axis=1))
    covered = 0
    for layers in (odds, evens):
        inner = (halves - reach)[:, None]
        faces = (layers[:, :, 2:] >= inner) * 1 + (layers[:, :, :2] <= -inner)
        covered += (faces * (layers[:, :, :1:-1] - layers[:, :, 1::-1])).sum(axis=(1, 2))
    return np.asarray(covered / (8 * halves.sum(axis=1)), float).clip(None, 1)


def is_one_group(boxes: Ints, reach: int) -> bool:
    """Return whether all boxes are linked, side to side, across gaps of at most `reach`."""
    return bool(are_one_group(boxes[None], reach)[0])


def are_one_group(layers: Ints, reach: int) -> NDArray[np.bool_]:
    """Return, for each layer of [layer, box, edge], whether its boxes form one linked group."""
    edges = np.ascontiguousarray(layers.T)
    x, y = (
        np.maximum(near[:, None], near) - np.minimum(far[:, None], far)
        for near, far in (edges[::2], edges[1::2])
    )
    is_linked = (np.maximum(x, y) <= reach) & (np.minimum(x, y) < 0)
    group = is_linked[0]
    while ((grown := (is_linked & group[:, None]).any(axis=0)) != group).any():
        group = grown
    return np.asarray(group.all(axis=0))
