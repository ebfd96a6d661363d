"""Lists one box and pallet for each class of problems that have the same layouts.

With a box width of 1, a side of the pallet matters only through the longest row u·β + v that fits
in it. These rows change their order only where β is a simple fraction. So one β between each two
such fractions stands for all the others, and for the fractions themselves too.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from math import isqrt

import numpy as np

from pinwheel_catalog.solver.problem import PackingProblem
from pinwheel_catalog.store.cells import SLACK

MAX_BETA, MAX_ALPHA = 10, 2

_STEPS = 16


def beta_stretches(most_boxes: int, max_beta: int) -> list[tuple[Fraction, Fraction]]:
    """Split the range of β into stretches within which no two sums change their order.

    Two sums are equal at p/q only if one of them is at least p long.
    """
    betas = {
        Fraction(p, q)
        for p in range(1, _longest_side(most_boxes, max_beta) + 1)
        for q in range(-(-p // max_beta), p + 1)
        if p <= _longest_side(most_boxes, p / q)
    }
    return list(pairwise(sorted(betas | {Fraction(1), Fraction(max_beta)})))


def _longest_side(most_boxes: int, beta: float) -> int:
    """Return a length beyond which no side of a stored pallet, or its next row, reaches."""
    return isqrt(int(MAX_ALPHA * (most_boxes + 1) * beta)) + 3


def problems_between(low: Fraction, high: Fraction, most_boxes: int) -> Iterator[PackingProblem]:
    """Yield one problem for each class that has a β between `low` and `high`.

    The pallet has α ≤ 2, and less area than `most_boxes` + 1 boxes.

    Doubles only widen the domain a little, so that no class is lost.
    """
    a, b = low.numerator + high.numerator, low.denominator + high.denominator
    reach = (_longest_side(most_boxes, a / b) - 1) * b
    sums = [(u, v) for u in range(reach // a + 1) for v in range((reach - u * a) // b + 1)]
    sums = sorted((each for each in sums if each != (0, 0)), key=lambda s: s[0] * a + s[1] * b)
    us, vs = np.array(sums).T
    lengths = us * a + vs * b
    is_reached = np.zeros((len(sums) - 1,) * 2, dtype=bool)
    for first, last in pairwise(np.linspace(float(low), float(high), _STEPS + 1)):
        least, next_most = (us * first + vs)[:-1], (us * last + vs)[1:]
        # A real pallet may be wider than its class's least one, and so have a smaller α.
        narrowest = np.maximum(least, least[:, None] / MAX_ALPHA)
        is_small = least[:, None] * narrowest < (most_boxes + 1) * last * (1 + SLACK)
        is_reached |= is_small & (narrowest <= next_most * (1 + SLACK))
    for x, y in np.argwhere(np.tril(is_reached)).tolist():
        if lengths[x] >= a:
            yield PackingProblem(int(lengths[x]), int(lengths[y]), a, b)
