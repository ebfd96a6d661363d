"""The best asymmetric block pinwheels for a box and a pallet.

Every rule but the count and the hole concerns one axis alone. So each axis lists its pairs of
opposite edges, and one matrix product counts the boxes of all combinations.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.geometry.pinwheels.asymmetric import AsymmetricBlock
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.problem import PackingProblem, partitions

_SHORTFALLS = 1, 4, 16, 64, 256
# These two cut the search only on layers of several hundred boxes.
_MOST_PAIRS = 2500
_MOST_PARTNERS = 100
_MOST_TIES = 8


class EdgePair(NamedTuple):
    """Two opposite edges, each of u box lengths and v box widths."""

    u1: int
    v1: int
    u2: int
    v2: int
    lengths_overlap: bool
    """True for P1, where the leaves that show box lengths pass each other; false for P3."""
    hole_takes: int
    """2 if the hole is as wide as a box's length, 1 if only as its width, else 0."""
    is_tight: bool


class BestAsymmetric:
    """Collects the asymmetric pinwheels with the most boxes, and the fullest rigid ones.

    Four equal leaves around a hole that is too large for the catalog are not really asymmetric.
    They are kept only if they hold more boxes than `symmetric_best`.
    """

    def __init__(self, problem: PackingProblem, symmetric_best: int = 0) -> None:
        self._problem, self._symmetric_best = problem, symmetric_best
        self.of_any_kind: list[AsymmetricBlock] = []
        self.rigid: list[AsymmetricBlock] = []

    def search(self, max_jag: Fraction, at_most: int, budget: Budget, rigid_from: int = 4) -> None:
        """Search for the fullest pinwheels, and for the fullest rigid ones.

        Rigid pinwheels with fewer boxes than `rigid_from` are left out.
        """
        self.of_any_kind = self._descend(max_jag, at_most, 4, budget)
        if self.of_any_kind:
            most = self.of_any_kind[0].boxes
            self.rigid = self._descend(None, most, rigid_from, budget)

    def _descend(
        self, jag: Fraction | None, at_most: int, at_least: int, budget: Budget
    ) -> list[AsymmetricBlock]:
        """Return the fullest pinwheels, trying the edges that nearly fill the pallet first.

        If `jag` is None, only rigid pinwheels count.
        """
        length, width, a, b = self._problem
        floor = at_most + 1
        for shortfall in _SHORTFALLS:
            if floor <= at_least or a == b or width < a + b:
                break
            floor = max(at_least, at_most - shortfall)
            xs, ys = (
                [
                    pair
                    for pair in _edge_pairs(
                        -(-floor * a * b // other), side, a, b, jag or 0, budget
                    )
                    if jag is not None or pair.is_tight
                ]
                for side, other in ((length, width), (width, length))
            )
            if found := _fullest(xs, ys, floor, self._is_wanted):
                return found
        return []

    def _is_wanted(self, pinwheel: AsymmetricBlock) -> bool:
        first, second = pinwheel.halves
        if first != second:
            return first < second  # The other order is the same layout, turned by 180°.
        is_better = pinwheel.boxes > self._symmetric_best
        return is_better and not pinwheel.as_symmetric(*self._problem.box)


def _edge_pairs(
    least: int, most: int, a: int, b: int, jag: Fraction | int, budget: Budget
) -> list[EdgePair]:
    """List the pairs of opposite edges that are within the jag, and that no straight cut crosses.

    The longer edge of a pair measures from `least` to `most`.
    """
    kept, whole = (1 - jag).as_integer_ratio()
    shortest = least * kept // whole
    fullest = partitions(most, a, b)[1:]
    depth = 1 + _MOST_PARTNERS**2 // (1 + len(fullest))
    edges = sorted(
        (
            (u * a + v * b, u, v)
            for u, widths in fullest
            for v in range(max(1, -((u * a - shortest) // b), widths - depth), widths + 1)
        ),
        reverse=True,
    )
    pairs: list[EdgePair] = []
    for at, (length, u1, v1) in enumerate(edges[: 2 * _MOST_PARTNERS]):
        if length < least or len(pairs) >= _MOST_PAIRS:
            break
        budget.check()
        for other, u2, v2 in edges[at : at + _MOST_PARTNERS]:
            if other * whole < length * kept:
                break
            overlap = (u1 + u2) * a > length
            hole = length - ((v1 + v2) * b if overlap else (u1 + u2) * a)
            if (overlap or (v1 + v2) * b > length) and not _has_cut(length, u1, v1, u2, v2, a, b):
                is_tight = other == length and hole < (a if overlap else b)
                rest = overlap, (hole >= a) + (hole >= b), is_tight
                pairs.append(EdgePair(u1, v1, u2, v2, *rest))
                if (u1, v1) != (u2, v2):
                    pairs.append(EdgePair(u2, v2, u1, v1, *rest))
    return pairs


def _has_cut(length: int, u1: int, v1: int, u2: int, v2: int, a: int, b: int) -> bool:
    """Return whether some line passes between the boxes of both edges."""

    def is_between(x: int, u: int, v: int) -> bool:
        return x % a == 0 if x < u * a else x <= length - v * b or (length - x) % b == 0

    # A cut can be moved to touch a box, so it lies at a joint of one of the edges.
    return any(
        is_between(length - joint, *opposite)
        for (u, v), opposite in (((u1, v1), (u2, v2)), ((u2, v2), (u1, v1)))
        for joints in (range(a, u * a + 1, a), range(length - v * b, length, b))
        for joint in joints
    )


def _fullest(
    xs: list[EdgePair], ys: list[EdgePair], floor: int, is_wanted: Callable[[AsymmetricBlock], bool]
) -> list[AsymmetricBlock]:
    if not xs or not ys:
        return []
    x, y = np.array(xs, dtype=np.int32), np.array(ys, dtype=np.int32)
    # Along x a pair is (n1, q1, n2, q2); along y it is (p1, m2, p2, m1).
    counts = x[:, :4] @ y[:, [3, 0, 1, 2]].T
    counts *= (x[:, 4:5] == y[:, 4]) & (x[:, 5:6] + y[:, 5] < 3)
    found: list[AsymmetricBlock] = []
    while not found and (most := counts.max()) >= floor:
        for row, column in np.argwhere(counts == most).tolist():
            (n1, q1, n2, q2), (p1, m2, p2, m1) = xs[row][:4], ys[column][:4]
            pinwheel = AsymmetricBlock(m1, n1, p1, q1, m2, n2, p2, q2)
            if is_wanted(pinwheel):
                found.append(pinwheel)
                if len(found) == _MOST_TIES:
                    break
        counts[counts == most] = 0
    return found
