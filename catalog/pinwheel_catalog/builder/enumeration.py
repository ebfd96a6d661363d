"""Lists the parameters of every pattern up to a box count, in numpy."""

from collections.abc import Iterator
from math import isqrt
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pinwheel_catalog.store.cells import SLACK

Ints: TypeAlias = NDArray[np.int64]

_OUTERS_AT_ONCE = 1000


def _extended(rows: Ints, first: Ints | int, last: Ints) -> Ints:
    """Repeat each row for every whole number from first to last, which becomes a new column."""
    counts = np.maximum(last - first + 1, 0)
    offsets = np.repeat(np.cumsum(counts) - counts - first, counts)
    return np.column_stack([np.repeat(rows, counts, axis=0), np.arange(len(offsets)) - offsets])


def symmetric_parameters(max_boxes: int) -> Ints:
    """List in order every (i, j, m, n, p, q) with (i+j)(i·m·n + j·p·q) ≤ max_boxes."""
    side = isqrt(max_boxes)
    rows = np.arange(1, side, dtype=np.int64)[:, None]
    rows = _extended(rows, 1, side - rows[:, 0])
    i, j = rows.T
    rows = _extended(rows, 1, (max_boxes // (i + j) - j) // i)
    i, j, m = rows.T
    rows = _extended(rows, 1, (max_boxes // (i + j) - j) // (i * m))
    i, j, m, n = rows.T
    rows = _extended(rows, 1, (max_boxes // (i + j) - i * m * n) // j)
    i, j, m, n, p = rows.T
    return _extended(rows, 1, (max_boxes // (i + j) - i * m * n) // (j * p))


def embedded_candidates(symmetric: Ints, max_boxes: int) -> Iterator[Ints]:
    """Yield sorted rows of an outer and an inner (m, n, p, q): all that exist, and a few more."""
    blocks = symmetric[(symmetric[:, 0] == 1) & (symmetric[:, 1] == 1), 2:]
    for start in range(0, len(blocks), _OUTERS_AT_ONCE):
        outers = blocks[start : start + _OUTERS_AT_ONCE]
        found = [_snug_inners(outers, max_boxes, sign) for sign in (1, -1)]
        yield np.unique(np.concatenate(found), axis=0)


def _snug_inners(outers: Ints, max_boxes: int, sign: int) -> Ints:
    """List the inner pinwheels that leave under one box width on each axis. `sign` is the hole's.

    The gap along x, (sign·n − n′)·β − sign·q − q′, lies in [0, 1). That pins β once n′ and q′ are
    chosen, and the gap along y then leaves m′ a value or two: pairs are never tried blindly.
    """
    m, n, p, q = outers.T
    rows = np.column_stack([outers, max_boxes // 2 - m * n - p * q])
    m, n, p, q, spare = rows.T
    rows = _extended(rows, 1, np.minimum(spare - 1, n - 1 if sign > 0 else q - n - 1))
    m, n, p, q, spare, n2 = rows.T
    rows = _extended(rows, 1, np.minimum(spare - n2, p - 1 if sign > 0 else m - p - 1))
    m, n, p, q, spare, n2, p2 = rows.T
    most = (spare - n2) // p2
    rows = _extended(rows, 1, most if sign > 0 else np.minimum(most, q - n - n2))
    m, n, p, q, spare, n2, p2, q2 = rows.T
    slope = (sign * p - p2) / (sign * n - n2)
    threshold = slope * (sign * q + q2) - sign * m
    first = np.maximum(1, np.ceil(threshold - 1 - SLACK).astype(np.int64))
    last = np.minimum((spare - p2 * q2) // n2, np.floor(threshold + slope + SLACK).astype(np.int64))
    rows = _extended(rows, first, last)[:, [0, 1, 2, 3, 8, 5, 6, 7]]
    return rows[_may_exist(rows, sign)]


def _may_exist(rows: Ints, sign: int) -> NDArray[np.bool_]:
    """Mark the candidates that may exist, by a quick test in doubles that errs towards yes."""
    m, n, p, q, m2, n2, p2, q2 = rows.T
    slope_x, slope_y = sign * n - n2, sign * p - p2
    snug_x, snug_y = (sign * q + q2) / slope_x, (sign * m + m2) / slope_y
    loose_x, loose_y = snug_x + 1 / slope_x, snug_y + 1 / slope_y
    middle = m2 * n2 + p2 * q2 + 1
    spread = np.sqrt(middle**2 - 4 * m2 * n2 * p2 * q2)
    starts = [np.minimum(snug_x, loose_x), np.minimum(snug_y, loose_y), np.ones(len(rows))]
    ends = [np.maximum(snug_x, loose_x), np.maximum(snug_y, loose_y)]
    low = np.max([*starts, (middle - spread) / (2 * p2 * n2)], axis=0) - SLACK
    high = np.min([*ends, (middle + spread) / (2 * p2 * n2)], axis=0) + SLACK
    overlaps = (low > np.minimum(m2 / p2, q2 / n2)) & (high < np.maximum(m2 / p2, q2 / n2))
    tightest = low if sign > 0 else high
    least_gap = slope_x * (tightest - snug_x) * (p2 * low + m2)
    least_gap += slope_y * (tightest - snug_y) * (n2 * low + q2)
    return np.asarray((low <= high) & ~overlaps & (least_gap <= high))
