"""The least overhang with which a layer holds a number of boxes."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.inputs.units import format_at_least
from pinwheel_catalog.layers.deck import UsableDeck, problem_of
from pinwheel_catalog.solver.bounds import quick_bound
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.search import Memo, least_solution
from pinwheel_catalog.solver.two_block import two_block

MOST_OVERHANG_MM = 100
_SLIGHT_MM, _CLEAR_GAIN = 6, Fraction(11, 10)  # A quarter of an inch, and a tenth more boxes.
_MOST_BOXES = 1000  # Smaller boxes gain a tenth only if they are needles, which are slow to solve.


class Overhang(NamedTuple):
    """How far a layer reaches past each end and each side of the deck, in mm."""

    ends: Fraction
    sides: Fraction

    @property
    def whole_mm(self) -> int:
        return ceil(max(self))

    def typed(self, unit: str) -> str:
        """Write the value of the option that allows this overhang."""
        return "x".join(format_at_least(mm, unit) for mm in dict.fromkeys(self)) + unit


class NearMiss(NamedTuple):
    """A slight overhang with which a layer holds `boxes`, where it holds fewer `without`."""

    overhang: Overhang
    boxes: int
    without: int

    def note(self, unit: str) -> str:
        option = f"[[overhang {self.overhang.typed(unit)}]]"
        return f"With {option} a layer holds {self.boxes} boxes, not {self.without}."


def holds(space: LayerSpace, boxes: int, budget: Budget, memo: Memo) -> bool | None:
    """Return whether a layer can hold so many boxes.

    True means that one was found, and False that a bound rules it out. Otherwise it is None.
    """
    if not space.holds_a_box or quick_bound(problem := problem_of(space)) < boxes:
        return False
    if two_block(problem).count >= boxes:
        return True
    solution = least_solution(problem, budget, memo)
    return solution.layout.count >= boxes or (False if solution.upper_bound < boxes else None)


def least_overhang(
    deck: UsableDeck, base: tuple[Fraction, Fraction], boxes: int, budget: Budget, memo: Memo
) -> Overhang | None:
    """Return the least overhang with which a layer of so many boxes is found.

    It is None past MOST_OVERHANG_MM. The deck's own overhang is not looked at, but its gap is.
    """

    def is_possible(mm: int) -> bool:
        space = _overhanging(deck, base, mm)
        return space.holds_a_box and quick_bound(problem_of(space)) >= boxes

    def is_enough(space: LayerSpace) -> bool | None:
        return holds(space, boxes, budget, memo)

    every = range(MOST_OVERHANG_MM + 1)
    possible = every[0 if is_possible(0) else bisect_left(every, True, key=is_possible) :]
    spaces = (_overhanging(deck, base, mm) for mm in possible)
    if (enough := next(filter(is_enough, spaces), None)) is None:
        return None
    rooms = list(least_rooms(_overhanging(deck, base, 0), enough, is_enough)) or [enough]
    return Overhang(*min((room.overhang for room in rooms), key=lambda it: (max(it), sum(it))))


def near_miss(
    deck: UsableDeck, base: tuple[Fraction, Fraction], boxes: int, budget: Budget, memo: Memo
) -> NearMiss | None:
    """Find an overhang of a few mm that gives at least 10% more than `boxes` per layer."""
    space = _overhanging(deck, base, _SLIGHT_MM)
    may_overhang = min(deck.overhang) >= 0 and max(deck.overhang) < _SLIGHT_MM
    if not (
        may_overhang
        and boxes <= _MOST_BOXES
        and holds(space, ceil(boxes * _CLEAR_GAIN), budget, memo)
    ):
        return None
    more = least_solution(problem_of(space), budget, memo).layout.count
    overhang = least_overhang(deck, base, more, budget, memo)
    return NearMiss(overhang, more, boxes) if overhang and any(overhang) else None


def _overhanging(deck: UsableDeck, base: tuple[Fraction, Fraction], mm: int) -> LayerSpace:
    return deck._replace(overhang=(Fraction(mm), Fraction(mm))).space(base)


def usable_room(space: LayerSpace, least_support: Fraction) -> LayerSpace:
    """Limit the overhang so that a box whose length points outwards keeps this support."""
    return _cut_back(space, int((1 - least_support) * (space.a - space.gap)))


def safe_room(space: LayerSpace, least_support: Fraction) -> LayerSpace:
    """Limit the overhang so that every box of any layout keeps this support, even at a corner."""
    long, short = space.a - space.gap, space.b - space.gap

    def is_too_far(reach: int) -> bool:
        x, y = (min(reach, max(0, int(each * space.per_mm))) for each in space.overhang)
        on_deck = (long - min(x, y)) * (short - max(x, y))
        return on_deck <= 0 or on_deck < least_support * space.box_area

    stride = max(1, short // 2**20)  # A range cannot be longer than a machine integer.
    reaches = range(stride, short + stride, stride)
    return _cut_back(space, stride * bisect_left(reaches, True, key=is_too_far))


def _cut_back(space: LayerSpace, reach: int) -> LayerSpace:
    length, width = (side + space.gap + 2 * reach for side in space.deck)
    return replace(space, length=min(space.length, length), width=min(space.width, width))


def least_rooms(
    smallest: LayerSpace, largest: LayerSpace, is_enough: Callable[[LayerSpace], object]
) -> Iterator[LayerSpace]:
    """Yield the smallest rooms, from `smallest` up to `largest`, for which `is_enough` is true.

    No room is yielded that could be shorter or narrower. Raising `largest` only adds rooms, and
    never changes the others.
    """
    widths = _row_lengths(largest, smallest.width, largest.width)
    for length in _row_lengths(largest, smallest.length, largest.length):
        least = None
        while widths and is_enough(room := replace(largest, length=length, width=widths[-1])):
            least = room
            widths.pop()
        if least:
            yield least


def all_rooms(smallest: LayerSpace, largest: LayerSpace) -> list[LayerSpace]:
    """List the rooms that rows of boxes can fill, the one with the least overhang first."""
    rooms = (
        replace(largest, length=length, width=width)
        for length in _row_lengths(largest, smallest.length, largest.length)
        for width in _row_lengths(largest, smallest.width, largest.width)
    )
    return sorted(rooms, key=lambda room: (max(room.overhang), sum(room.overhang)))


def _row_lengths(space: LayerSpace, shortest: int, longest: int) -> list[int]:
    """List `shortest`, and each length up to `longest` that a row of boxes can have."""
    a, b = space.a, space.b
    rows = {
        length
        for start in range(0, longest + 1, a)
        for length in range(start + max(0, (shortest - start) // b + 1) * b, longest + 1, b)
    }
    return [shortest, *sorted(rows)]
