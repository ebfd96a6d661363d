"""Computes upper bounds on the tilt of thousands of two-layer loads at once.

A load falls no later than any one of its wedges (see `wedges`), so a few wedges at the front of its
lowest layers give a bound. Each box has one bit for each of those wedges, which is set if the box
belongs to it. To keep the bound safe, every wedge is assumed to turn about its foremost support,
and a box that is only pushed is assumed to stand on its own base.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pinwheel_catalog.geometry.physics.tilt import PUSH_MM, SIDES, least_contact
from pinwheel_catalog.geometry.spreading import Ints

Floats: TypeAlias = NDArray[np.floating]
Bits: TypeAlias = NDArray[np.uint32]

MOST_BOXES = 500
ROUNDING = 1e-4
"""The share that each bound is raised by, since its sums are rounded."""

# Each side has a byte. Four of its wedges start in the bottom layer, two in the first layer that
# differs from it, and two in the layer above that.
_STARTS, _RANKS = (0, 0, 0, 0, 1, 1, 2, 2), (0, 1, 2, 3, 0, 1, 0, 1)
_BY_START = [np.uint32(byte * 0x01010101) for byte in (0x0F, 0x30, 0xC0)]
_BITS = np.dtype("<u4")
_BYTES_OF_SIDES = np.array(
    [sum(0xFF << 8 * side for side in range(4) if sides >> side & 1) for sides in range(16)], _BITS
)
_HALF_FORWARD = np.repeat(np.array([0.5, -0.5, 0.5, -0.5], np.float32), 8)
_CELLS_AT_ONCE = 30_000


class TiltBounds:
    """Prepares layers to be paired.

    They are shaped [layer, box, edge], in ticks from the centre of the deck, and have at most
    MOST_BOXES boxes.
    """

    def __init__(self, layers: Ints, deck: tuple[int, int], per_mm: int) -> None:
        self._per_mm = per_mm
        largest = int(abs(layers).max())
        kind = np.float32 if largest < 2**22 else np.float64
        # Sizes with more digits than a double holds get some leeway where two are compared.
        self._leeway = 0.25 + largest * 1e-15
        self._least = float(least_contact(layers, per_mm)) - self._leeway
        self._edges = np.ascontiguousarray(layers.astype(kind).T)
        left, bottom, right, top = (self._edges / per_mm).astype(np.float32)
        self._fronts = np.stack([right, -left, top, -bottom], axis=-1)
        self._figures = np.stack([np.ones_like(left), left + right, bottom + top]).transpose(
            2, 0, 1
        )
        self._deck_edges = np.repeat(np.array([side / per_mm / 2 for side in deck], np.float32), 16)
        self._pushing = self._pushed_boxes()
        self._seeds = self._foremost_boxes(right - left, top - bottom)

    def forces(self, odds: Ints, evens: Ints, lowest: int, layers: int, height: float) -> Floats:
        """Return the sideways force in g that each load cannot exceed, shaped [layers − 1, pair].

        The `lowest` layers are all the odd one, and then the two take turns. `height` is a box's,
        in mm.
        """
        count, loads = self._edges.shape[1], np.array([odds, evens])
        kinds = [max(0, at - lowest + 1) % 2 for at in range(layers)]
        step = max(1, _CELLS_AT_ONCE // (count * max(count // 8, layers)))
        parts = [
            self._forces(loads[:, at : at + step], kinds) for at in range(0, loads.shape[1], step)
        ]
        least = np.concatenate(parts, axis=1)
        return np.asarray((least.clip(0, None) + 1e-3) * (1 + ROUNDING) / height)

    def _pushed_boxes(self) -> NDArray[np.uint8]:
        """Return which boxes push which, shaped [box, box, layer], with one bit for each side."""
        edges, count = self._edges, self._edges.shape[1]
        reach = np.eye(count, dtype=np.uint8)[:, :, None] * np.uint8(15)
        for axis in (0, 1):
            gaps = edges[axis] - edges[axis + 2][:, None]
            is_near = (gaps >= -self._leeway) & (gaps <= PUSH_MM * self._per_mm + self._leeway)
            ahead = (is_near & (_overlap(edges, edges, 1 - axis) >= self._least)).view(np.uint8)
            reach = (
                reach
                | ahead * np.uint8(1 << 2 * axis)
                | ahead.swapaxes(0, 1) * np.uint8(2 << 2 * axis)
            )
        if count > edges.shape[2]:  # numpy is quickest along the axis that is innermost in memory.
            reach = np.asfortranarray(reach)
        for between in range(count):
            reach |= reach[:, between, None] & reach[between]
        return np.ascontiguousarray(reach)

    def _foremost_boxes(self, lengths: Floats, widths: Floats) -> Bits:
        """Choose the boxes at which wedges start, which are those that push the fewest others.

        The result is shaped [box, layer], and holds the bits of the wedges that start at each box.
        """
        count = len(lengths)
        by_rank = np.zeros(count, _BITS)
        for bit, rank in enumerate(_RANKS):
            by_rank[rank % count] |= np.uint32(1 << bit)
        seeds = np.zeros(lengths.shape, _BITS)
        for side, depths in enumerate((lengths, lengths, widths, widths)):
            pushed = (self._pushing & np.uint8(1 << side)).sum(axis=1, dtype=np.uint16)
            order = (pushed + depths / (2 * depths.max())).argsort(axis=0, kind="stable")
            ranks = np.empty_like(order)
            ranks[order, np.arange(order.shape[1])] = np.arange(count)[:, None]
            seeds |= (by_rank << np.uint32(8 * side)).take(ranks)
        return seeds

    def _forces(self, loads: Ints, kinds: list[int]) -> Floats:
        """Return the force bounds of loads whose boxes are 1 mm high.

        `loads` holds each load's odd layer and its even layer.
        """
        odd, even = (self._edges.take(each, axis=2) for each in loads)
        is_firm = np.minimum(_overlap(odd, even, 0), _overlap(odd, even, 1)) >= self._least
        members, carried, footings = self._grow(loads, is_firm, kinds)
        far_back = -2 * abs(self._fronts).max()

        def foremost(boxes: Bits, kind: int) -> Floats:
            fronts = (self._fronts.take(loads[kind], axis=1) - far_back).repeat(8, axis=2)
            return np.asarray((_unpacked(boxes) * fronts).max(axis=0) + far_back)

        line = np.minimum(foremost(members[0], 0), self._deck_edges)
        for kind in (0, 1):
            above = np.bitwise_or.reduce(members[np.not_equal(kinds, kind)], axis=0)
            rests_at = np.minimum(foremost(footings[kind], kind), foremost(above, 1 - kind))
            line = np.maximum(line, rests_at)

        sums = self._figures[loads[kinds]] @ _unpacked(members.swapaxes(1, 2)).astype(np.float32)
        boxes, xs = sums[:, :, 0], np.concatenate([sums[:, :, 1, :16], sums[:, :, 2, 16:]], axis=2)
        starts = [start and kinds.index(1) + start - 1 for start in _STARTS * len(SIDES)]
        levels = np.subtract.outer(range(len(kinds)), starts).astype(np.float32)[:, None]
        holding = boxes * line - xs * _HALF_FORWARD
        toppling = boxes / 2 + _unpacked(carried).sum(axis=1, dtype=np.uint16) * levels
        for at in range(1, len(kinds)):
            holding[at] += holding[at - 1]
            toppling[at] += toppling[at - 1]
        forces = np.divide(holding, toppling, out=np.full_like(holding, np.inf), where=toppling > 0)
        forces = np.ascontiguousarray(forces.transpose(2, 0, 1)).reshape(
            len(SIDES), 8, len(kinds), -1
        )
        bottom, higher = forces[:, :4].min(axis=(0, 1)), forces[:, 4:].min(axis=(0, 1))
        for at in range(2, len(kinds)):  # The top of a load repeats that of one two layers lower.
            higher[at] = np.minimum(higher[at], higher[at - 2])
        # A box with no firm contact rests on its narrow ones, which are not followed here.
        is_followed = is_firm.any(axis=0).all(axis=0) & is_firm.any(axis=1).all(axis=0)
        return np.where(is_followed, np.minimum(bottom, higher), np.inf)

    def _grow(
        self, loads: Ints, is_firm: NDArray[np.bool_], kinds: list[int]
    ) -> tuple[Bits, Bits, Bits]:
        """Find the members of the wedges, layer by layer. `kinds` is 0 for odd and 1 for even.

        Return three arrays of bits. Two are shaped [layer, box, pair]: all members, and the members
        that rest on the wedge's own lowest boxes. The third is shaped [kind, box, pair], and marks
        the boxes outside the wedge on which members rest.
        """
        on_odd = np.negative(is_firm.astype(_BITS))
        rests = on_odd, on_odd.swapaxes(0, 1)
        pushing = [_BYTES_OF_SIDES.take(self._pushing.take(each, axis=2)) for each in loads]
        seeds = [self._seeds.take(each, axis=1) for each in loads]
        lowest = kinds.index(1)
        members = [_reached(seeds[0] & _BY_START[0], pushing[0])] * lowest
        carried, footings = members.copy(), np.zeros((2, *members[0].shape), _BITS)
        starting = dict(enumerate(_BY_START[1:], lowest))
        for at, kind in enumerate(kinds[lowest:], lowest):
            fresh = starting.get(at, np.uint32(0))
            resting = _reached(members[-1], rests[1 - kind])
            members.append(_reached(resting | seeds[kind] & fresh, pushing[kind]))
            carried.append(_reached(carried[-1], rests[1 - kind]) | members[-1] & fresh)
            footings[1 - kind] |= _reached(members[-1], rests[kind]) & ~members[-2]
        return np.stack(members), np.stack(carried), footings


def _overlap(ours: Floats, theirs: Floats, axis: int) -> Floats:
    """Return the length that each two boxes share, from [edge, box, pair] to [box, box, pair]."""
    far = np.minimum(ours[axis + 2][:, None], theirs[axis + 2])
    return np.asarray(far - np.maximum(ours[axis][:, None], theirs[axis]))


def _reached(boxes: Bits, links: Bits) -> Bits:
    """Return the wedge bits that each box receives from the boxes which are linked to it."""
    return np.asarray(np.bitwise_or.reduce(links & boxes[:, None], axis=0))


def _unpacked(bits: Bits) -> NDArray[np.uint8]:
    """Split each 32-bit word into its bits, which become a new last axis of zeros and ones."""
    by_side = np.ascontiguousarray(bits, _BITS).view(np.uint8)
    return np.unpackbits(by_side.ravel(), bitorder="little").reshape(*bits.shape, 32)
