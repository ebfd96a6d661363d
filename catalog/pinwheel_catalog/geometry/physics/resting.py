"""Measures how layers rest on each other, for thousands of pairs at once.

Sizes with many digits are rounded here, so these figures only shortlist pairs. The exact figures
come from a `Joint`.
"""

from typing import NamedTuple

import numpy as np

from pinwheel_catalog.geometry.physics.stability import BOND_CONTACT, joint
from pinwheel_catalog.geometry.spreading import Ints

FLIPS = (False, False), (True, False), (False, True), (True, True)
_BITS = 14  # Lengths then fit 16 bits, and areas 32.
_CELLS_AT_ONCE = 200_000
_MOST_CELLS = 1_000_000


class Resting(NamedTuple):
    """How upper layers rest on lower ones, by [flip, pair].

    `support` is the least share of a base that is carried. `bridging` counts the boxes that rest on
    two or more.
    """

    support: np.typing.NDArray[np.float64]
    bridging: Ints


def flipped(edges: Ints, flip: int) -> Ints:
    """Mirror or turn boxes by one of FLIPS. Their edges must be measured from the centre."""
    x, y = FLIPS[flip]
    order = [2 * x, 1 + 2 * y, 2 - 2 * x, 3 - 2 * y]
    return np.asarray(edges[..., order] * np.array([1 - 2 * x, 1 - 2 * y] * 2))


def resting(uppers: Ints, lowers: Ints) -> tuple[Resting, Resting]:
    """Measure how each image of each upper layer rests on its lower layer, and the reverse."""
    if uppers.shape[1] * lowers.shape[1] > _MOST_CELLS:
        return _one_by_one(uppers, lowers)
    shift = max(0, int(max(abs(uppers).max(), abs(lowers).max())).bit_length() - _BITS)
    above, below = (
        np.ascontiguousarray((each >> shift).astype(np.int16).T) for each in (uppers, lowers)
    )
    step = max(1, _CELLS_AT_ONCE // (uppers.shape[1] * lowers.shape[1]))
    parts = [
        _measured(above[:, :, start : start + step], below[:, :, start : start + step])
        for start in range(0, len(uppers), step)
    ]
    up, down = (
        Resting(*(np.concatenate(figures, axis=1) for figures in zip(*way, strict=True)))
        for way in zip(*parts, strict=True)
    )
    return up, down


def _one_by_one(uppers: Ints, lowers: Ints) -> tuple[Resting, Resting]:
    """Measure very full layers, comparing only the boxes that are near each other."""
    figures = np.zeros((2, 2, len(FLIPS), len(uppers)))
    for flip, at in np.ndindex(len(FLIPS), len(uppers)):
        upper, lower = flipped(uppers[at], flip), lowers[at]
        up = joint(lower if np.array_equal(upper, lower) else upper, lower)
        for way, each in enumerate((up, up.upside_down(lower))):
            figures[way, :, flip, at] = float(each.min_support), each.bridging(BOND_CONTACT)
    above, below = (Resting(support, bridging.astype(np.int64)) for support, bridging in figures)
    return above, below


def _measured(above: Ints, below: Ints) -> tuple[Resting, Resting]:
    """Measure all boxes against each other, for layers that are shaped [edge, box, pair]."""

    def shared(axis: int, is_flipped: bool) -> Ints:
        near, far = above[axis][:, None], above[axis + 2][:, None]
        near, far = (-far, -near) if is_flipped else (near, far)
        lengths = np.minimum(far, below[axis + 2]) - np.maximum(near, below[axis])
        return np.asarray(np.maximum(lengths, 0).astype(np.int32))

    along, across = ([shared(axis, False), shared(axis, True)] for axis in (0, 1))
    bases = [
        np.maximum(1, (right - left).astype(np.int32) * (top - bottom))
        for left, bottom, right, top in (above, below)
    ]
    firm = -(-int(bases[0].min()) // BOND_CONTACT.denominator)
    supports: list[list[Ints]] = [[], []]
    bridges: list[list[Ints]] = [[], []]
    for x, y in FLIPS:
        areas = along[x] * across[y]
        is_firm = (areas >= firm).view(np.int8)
        for way, others in enumerate((1, 0)):
            supports[way].append((areas.sum(axis=others, dtype=np.int32) / bases[way]).min(axis=0))
            bridges[way].append((is_firm.sum(axis=others, dtype=np.int8) > 1).sum(axis=0))
    up, down = (Resting(np.array(supports[way]), np.array(bridges[way])) for way in (0, 1))
    return up, down
