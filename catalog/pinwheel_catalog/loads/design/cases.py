"""The cases that can hold a number of items in a grid."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from pinwheel_catalog.loads.request.load_request import Orientation

_HIGHEST, _LONGEST = 2, 4  # In widths: past these a case topples, or buckles.


@dataclass(frozen=True)
class Case:
    """A case of items.

    `arrangement` counts them along their length, along their width, and high.
    """

    count: int
    item: Orientation
    arrangement: tuple[int, int, int]
    outside: Orientation

    @property
    def board_area(self) -> Fraction:
        """Return the board area of a regular slotted case, whose flaps meet."""
        box = self.outside
        return 2 * (box.length + box.width) * (box.height + box.width)


def cases_for(
    items: Sequence[Orientation], counts: Sequence[int], wall: Fraction
) -> Iterator[Case]:
    """Yield one case for each count and outside size.

    Its top and bottom are each two walls thick.
    """
    seen = set()
    for item in items:
        for count in counts:
            for i, j, k in _grids(count):
                sides = i * item.length + 2 * wall, j * item.width + 2 * wall
                box = Orientation(max(sides), min(sides), k * item.height + 4 * wall)
                is_sound = box.height <= _HIGHEST * box.width and box.length <= _LONGEST * box.width
                if is_sound and (count, box) not in seen:
                    seen.add((count, box))
                    yield Case(count, item, (i, j, k), box)


def _grids(count: int) -> Iterator[tuple[int, int, int]]:
    divisors = [each for each in range(1, count + 1) if count % each == 0]
    for high in divisors:
        for along in divisors:
            if count % (high * along) == 0:
                yield along, count // (high * along), high
