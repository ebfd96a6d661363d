"""The least overhang with which a layer holds a number of boxes."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.layers.deck import problem_of
from pinwheel_catalog.solver.bounds import quick_bound
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.search import Memo, least_solution


def holds(space: LayerSpace, boxes: int, budget: Budget, memo: Memo) -> bool | None:
    """Return True if a layer of so many boxes is found, False if a bound proves that there is
    none, and None otherwise."""
    if not space.holds_a_box or quick_bound(problem := problem_of(space)) < boxes:
        return False
    solution = least_solution(problem, budget, memo)
    return solution.layout.count >= boxes or (False if solution.upper_bound < boxes else None)


def least_rooms(
    smallest: LayerSpace, largest: LayerSpace, is_enough: Callable[[LayerSpace], object]
) -> Iterator[LayerSpace]:
    """Yield each room between the two that is enough, but would not be if shorter or narrower.

    A larger `largest` only adds rooms, and never changes those that a smaller one gives.
    """
    widths = _row_lengths(largest, smallest.width, largest.width)
    for length in _row_lengths(largest, smallest.length, largest.length):
        least = None
        while widths and is_enough(room := replace(largest, length=length, width=widths[-1])):
            least = room
            widths.pop()
        if least:
            yield least


def _row_lengths(space: LayerSpace, shortest: int, longest: int) -> list[int]:
    """List `shortest`, and each length up to `longest` that a row of boxes can have."""
    a, b = space.a, space.b
    rows = {
        length
        for start in range(0, longest + 1, a)
        for length in range(start + max(0, (shortest - start) // b + 1) * b, longest + 1, b)
    }
    return [shortest, *sorted(rows)]
