"""Slow, plain answers that share no code with the package. A box is (left, bottom, right, top)."""

from fractions import Fraction
from functools import cache
from itertools import combinations
from math import lcm

import numpy as np


def shared_area(one, other):
    if one[2] <= other[0] or other[2] <= one[0]:
        return 0
    across = min(one[2], other[2]) - max(one[0], other[0])
    up = min(one[3], other[3]) - max(one[1], other[1])
    return across * up if across > 0 and up > 0 else 0


def in_whole_numbers(*layers):
    """The same boxes at a scale that needs no fractions, which are slow."""
    scale = lcm(*{Fraction(edge).denominator for layer in layers for box in layer for edge in box})
    return [[tuple(int(Fraction(edge) * scale) for edge in box) for box in it] for it in layers]


def overlap(boxes):
    (boxes,) = in_whole_numbers(boxes)
    return any(shared_area(one, other) for one, other in combinations(boxes, 2))


def extent(boxes):
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    return min(lefts), min(bottoms), max(rights), max(tops)


def can_slide(boxes):
    return overlap_and_slide(boxes)[1]


def has_straight_cut(boxes):
    (boxes,) = in_whole_numbers(boxes)
    bounds = extent(boxes)
    return any(
        not any(box[axis] < cut < box[axis + 2] for box in boxes)
        for axis in (0, 1)
        for cut in {box[axis + 2] for box in boxes} - {bounds[axis + 2]}
    )


@cache
def exact(number):
    return Fraction(number).limit_denominator(10**5)


def rectangles(placements):
    return [(exact(p.x), exact(p.y), exact(p.x + p.dx), exact(p.y + p.dy)) for p in placements]


def assert_valid(placements, count, box, deck, overhang=0, gap=0):
    boxes = rectangles(placements)
    assert len(boxes) == count
    sides = sorted(map(exact, box))
    assert all(sorted((r - x, t - y)) == sides for x, y, r, t in boxes)
    left, bottom, right, top = extent(boxes)
    assert min(left, bottom) >= -overhang
    assert (left + right, bottom + top) == tuple(map(exact, deck)), "not centred"
    assert not overlap([(x, y, r + gap, t + gap) for x, y, r, t in boxes])


def most_boxes(length, width, a, b):
    """The true optimum: at the lowest, leftmost free cell, place a box or waste the cell."""

    @cache
    def best(heights):
        low = min(heights)
        if low + b > width:
            return 0
        at = heights.index(low)
        found = best((*heights[:at], low + 1, *heights[at + 1 :]))
        for dx, dy in {(a, b), (b, a)}:
            if heights[at : at + dx] == (low,) * dx and low + dy <= width:
                found = max(found, 1 + best(heights[:at] + (low + dy,) * dx + heights[at + dx :]))
        return found

    return best((0,) * length)


def best_two_block(length, width, a, b):
    return max(
        columns * (y // b) + (x - columns * a) // b * (y // a)
        for x, y in ((length, width), (width, length))
        for columns in range(x // a + 1)
    )


def rests_on(upper, lower):
    """(interlock, least support) of one layer on another."""
    base = shared_area(upper[0], upper[0])
    shares = [[shared_area(box, below) / base for below in lower] for box in upper]
    bridging = sum(sum(share >= Fraction(1, 20) for share in row) >= 2 for row in shares)
    return Fraction(bridging, len(upper)), min(map(sum, shares))


def overlap_and_slide(boxes):
    """For whole coordinates: do two boxes overlap, and can one move half a unit in any direction
    without meeting another or leaving the bounding rectangle?"""
    boxes = 2 * np.array(boxes)
    low, high = boxes[:, :2].T, boxes[:, 2:].T
    others = ~np.eye(len(boxes), dtype=bool)

    def meets(axis, step):
        return (low[axis, :, None] + step < high[axis]) & (high[axis, :, None] + step > low[axis])

    level = [meets(axis, 0) & others for axis in (0, 1)]
    slides = any(
        (
            ~(meets(axis, step) & level[1 - axis]).any(axis=1)
            & (low[axis] + step >= low[axis].min())
            & (high[axis] + step <= high[axis].max())
        ).any()
        for axis in (0, 1)
        for step in (1, -1)
    )
    return bool((level[0] & level[1]).any()), slides
