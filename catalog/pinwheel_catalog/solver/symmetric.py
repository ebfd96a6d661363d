"""The catalog's geometry computed directly: the best symmetric and embedded pinwheels that fit."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from pinwheel_catalog.geometry.pinwheels.patterns import Embedded, Pattern, Pinwheel, is_first_twin
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.problem import PackingProblem

Edge: TypeAlias = tuple[int, int, int, int, int, int]
"""Along one axis: the size of the innermost hole, the contour's length, the box lengths and
widths in a pair of leaves, and the same for the inner pinwheel."""

_MOST_TIES = 24


class BestPatterns:
    """The patterns with the most boxes so far, and the rigid ones with the most."""

    def __init__(self, problem: PackingProblem) -> None:
        self._problem = problem
        self.of_any_kind: list[Pattern] = []
        self.rigid: list[Pattern] = []

    def offer(self, pattern: Pattern) -> None:
        """Keep the pattern if it exists, fits, and is the twin that lies lengthwise."""
        length, width, a, b = self._problem
        if pattern.boxes < self.worth_offering:
            return
        x, y = pattern.contour.size(a, b)
        if not y <= x <= length or y > width or pattern.obstacle(a, b):
            return
        if x == y and not is_first_twin(pattern):
            return
        for best in (self.of_any_kind, self.rigid)[: 1 + pattern.is_rigid(a, b)]:
            if best and pattern.boxes > best[0].boxes:
                best.clear()
            is_tie = not best or pattern.boxes == best[0].boxes
            if is_tie and len(best) < _MOST_TIES and pattern not in best:
                best.append(pattern)

    @property
    def worth_offering(self) -> int:
        return self.rigid[0].boxes + (len(self.rigid) == _MOST_TIES) if self.rigid else 4

    def offer_descending(self, patterns: Iterable[Pattern]) -> None:
        for pattern in patterns:
            if pattern.boxes < self.worth_offering:
                return
            self.offer(pattern)

    def search(self, at_most: int, budget: Budget, at_least: int = 4) -> None:
        """Collect the best patterns with `at_least` to `at_most` boxes.

        The highest counts are tried first, because few patterns reach them.
        """
        shortfall = 1
        while True:
            floor = max(at_least, self.worth_offering, at_most - shortfall)
            for pattern in self._candidates(floor, budget):
                self.offer(pattern)
            if floor <= max(at_least, self.worth_offering):
                return
            shortfall *= 4

    def _candidates(self, floor: int, budget: Budget) -> Iterator[Pattern]:
        length, width, a, b = self._problem
        for i in range(1, width // b):
            for j in range(1, min((length - i * a) // b, (width - i * b) // a) + 1):
                budget.check()
                area = max(floor, self.worth_offering) * a * b
                xs = _edges(i, j, a, b, -(-area // width), length)
                ys = _edges(j, i, a, b, -(-area // length), width) if xs else []
                for (_, _, n, q, *_), (_, _, p, m, *_) in self._pairs(xs, ys, floor, budget):
                    yield Pinwheel(i, j, m, n, p, q)
                if i == j == 1:
                    ys = _with_inner(ys, a, b, budget)
                    xs = _with_inner(xs, a, b, budget) if ys else []
                    for (*_, n, q, n2, q2), (*_, p, m, p2, m2) in self._pairs(
                        xs, ys, floor, budget
                    ):
                        yield Embedded(Pinwheel(1, 1, m2, n2, p2, q2), Pinwheel(1, 1, m, n, p, q))

    def _pairs(
        self, xs: list[Edge], ys: list[Edge], floor: int, budget: Budget
    ) -> Iterator[tuple[Edge, Edge]]:
        """Yield pairs of edges that enclose enough area, and leave no hole larger than a box."""
        box_area = self._problem.a * self._problem.b
        xs.sort()
        holes = [edge[0] for edge in xs]
        for y in ys:
            budget.check()
            small_enough = bisect_right(holes, box_area // y[0]) if y[0] else len(xs)
            shortest = -(-max(floor, self.worth_offering) * box_area // y[1])
            yield from ((x, y) for x in xs[:small_enough] if x[1] >= shortest)


def _edges(long: int, short: int, a: int, b: int, least: int, most: int) -> list[Edge]:
    """List the edges of `long` leaves that show box lengths and `short` ones that show widths."""
    return [
        (abs(u * a - v * b), long * u * a + short * v * b, u, v, 0, 0)
        for u in range(1, (most - short * b) // (long * a) + 1)
        for v in range(
            max(1, -((long * u * a - least) // (short * b))),
            (most - long * u * a) // (short * b) + 1,
        )
    ]


def _with_inner(edges: list[Edge], a: int, b: int, budget: Budget) -> list[Edge]:
    """Combine each edge with the inner edges that leave less than a box width in its hole."""
    filled = []
    for hole, length, u, v, _, _ in edges:
        budget.check()
        for inner_u in range(1, (hole - b) // a + 1):
            inner_v = (hole - inner_u * a) // b
            filled.append((abs(inner_u * a - inner_v * b), length, u, v, inner_u, inner_v))
    return filled
