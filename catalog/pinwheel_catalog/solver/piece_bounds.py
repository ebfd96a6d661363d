"""Upper bounds for all rectangles, or all Ls, at once. They prune searches and prove nothing."""

from functools import lru_cache

import numpy as np

from pinwheel_catalog.solver.bounds import barnes_area, small_boxes
from pinwheel_catalog.solver.l_pieces import Spans
from pinwheel_catalog.solver.problem import PackingProblem
from pinwheel_catalog.solver.raster import Axis, Counts, Ints

_LONGEST_COLOURED_BAR = 40
_CELLS_AT_ONCE = 1 << 18


def tightest_boxes(problem: PackingProblem, how_many: int) -> list[tuple[int, int]]:
    """Return the small boxes that leave the least waste when the problem is restated for them."""
    ranked = sorted(
        {problem, *small_boxes(problem)},
        key=lambda each: (barnes_area(each) / (each.a * each.b), each),
    )
    return [(each.a, each.b) for each in ranked[:how_many]]


def rectangle_bounds(x: Axis, y: Axis, boxes: list[tuple[int, int]]) -> Counts:
    """Return Barnes' bound for every rectangle, taking the least over the given boxes."""
    bounds = []
    for a, b in boxes:
        lengths, widths = x.restated(a, b)[:, None], y.restated(a, b)
        wastes = [
            np.minimum(lengths % bar * (widths % bar), -lengths % bar * (-widths % bar))
            for bar in (a, b)
        ]
        bounds.append((lengths * widths - np.maximum(*wastes)) // (a * b))
    return np.asarray(np.min(bounds, axis=0), dtype=np.int16)


def l_bounds(x: Spans, y: Spans, rows: slice, a: int, b: int) -> Counts:
    """Return Barnes' bound, carried over to Ls, for some x spans and every y span."""
    lengths, widths = x.axis.restated(a, b), y.axis.restated(a, b)
    if lengths[-1] * widths[-1] < 2**31:
        lengths, widths = lengths.astype(np.int32), widths.astype(np.int32)  # Twice as fast.
    sizes = lengths[x.outer[rows]], lengths[x.inner[rows]], widths[y.outer], widths[y.inner]
    outer_x, inner_x, outer_y, inner_y = sizes
    area = np.outer(outer_x - inner_x, inner_y) + np.outer(inner_x, outer_y)
    if wastes := [_l_waste(bar, *sizes) for bar in (a, b) if bar <= _LONGEST_COLOURED_BAR]:
        area -= np.maximum(wastes[0], wastes[-1])
    return np.asarray(area // (a * b), dtype=np.int16)


def _l_waste(bar: int, outer_x: Ints, inner_x: Ints, outer_y: Ints, inner_y: Ints) -> Counts:
    """Return the waste that bars must leave in each L.

    An L is X × y and x × Y, less x × y, and only the remainders of those sizes matter.
    """
    xs, x_at = np.unique(outer_x % bar * bar + inner_x % bar, return_inverse=True)
    ys, y_at = np.unique(outer_y % bar * bar + inner_y % bar, return_inverse=True)
    waste = np.zeros((len(xs), len(ys)), dtype=np.int16)
    shortages, step = _colour_shortages(bar), max(1, _CELLS_AT_ONCE // waste.size)
    for start in range(0, len(shortages), step):
        arm = shortages[start : start + step].take(ys % bar, axis=2)
        column = shortages[start : start + step].take(ys // bar, axis=2) - arm
        sums = arm.take(xs // bar, axis=1) + column.take(xs % bar, axis=1)
        np.maximum(waste, sums.max(axis=0), out=waste)
    return waste.take(y_at, axis=1).take(x_at, axis=0)


@lru_cache(maxsize=_LONGEST_COLOURED_BAR)
def _colour_shortages(bar: int) -> Counts:
    """Return the waste that bars must leave in an r × s rectangle, by [colour, r, s].

    The unit squares are coloured by x + y, or by x − y, modulo the bar's length. A bar covers each
    colour once, so the squares in excess of one colour's number stay empty.
    """
    steps = np.arange(bar)
    diagonals = steps[:, None] + steps, steps[:, None] - steps
    coloured = np.concatenate([each % bar == steps[:, None, None] for each in diagonals])
    within = np.pad(coloured.cumsum(axis=1).cumsum(axis=2), ((0, 0), (1, 0), (1, 0)))
    return np.asarray(np.outer(steps, steps) - bar * within[:, :bar, :bar], dtype=np.int16)
