"""Moves a layer's blocks as little as they must, after their boxes have changed size.

Every two blocks keep their order along x or along y, so none come to overlap.
"""

from collections.abc import Iterator, Sequence
from itertools import permutations

from pinwheel_catalog.geometry.chains import orders_of
from pinwheel_catalog.geometry.layout import Block, Rect, shifted


class Refit:
    """Blocks that lay as `were`, and that would now lie as `wanted` if they could overlap.

    `spans` are the least length and width that they need.
    """

    def __init__(self, were: Sequence[Rect], wanted: Sequence[Rect]) -> None:
        self._wanted, self._before = wanted, orders_of(were)
        self._order = [sorted(range(len(were)), key=lambda at: were[at][axis]) for axis in (0, 1)]
        self._sizes = [[it[axis + 2] - it[axis] for it in wanted] for axis in (0, 1)]
        self.spans = tuple(
            max(
                map(
                    sum, zip(self._pushed_up(axis, [0] * len(were)), self._sizes[axis], strict=True)
                )
            )
            for axis in (0, 1)
        )

    def within(self, room: Sequence[int]) -> list[Rect]:
        """Place the blocks in a room that is centred on the origin, and at least `spans` large."""
        moves = []
        for axis, sizes in enumerate(self._sizes):
            wanted, half = [each[axis] for each in self._wanted], room[axis] // 2
            # The mean of two valid placings is valid too, and this one moves the farthest block
            # least. The same holds for the larger and the smaller of two.
            up, down = self._pushed_up(axis, wanted), self._pushed_down(axis, wanted)
            first = self._pushed_up(axis, [-half] * len(sizes))
            last = self._pushed_down(axis, [room[axis] - half - size for size in sizes])
            places = zip(wanted, up, down, first, last, strict=True)
            moves.append([max(a, min(b, (u + d) // 2)) - at for at, u, d, a, b in places])
        return [shifted([it], dx, dy)[0] for it, dx, dy in zip(self._wanted, *moves, strict=True)]

    def _pushed_up(self, axis: int, starts: Sequence[int]) -> list[int]:
        moved, sizes = list(starts), self._sizes[axis]
        for at in self._order[axis]:
            moved[at] = max([moved[at], *(moved[it] + sizes[it] for it in self._before[axis][at])])
        return moved

    def _pushed_down(self, axis: int, starts: Sequence[int]) -> list[int]:
        moved, sizes = list(starts), self._sizes[axis]
        for at in reversed(self._order[axis]):
            for near in self._before[axis][at]:
                moved[near] = min(moved[near], moved[at] - sizes[near])
        return moved


def largest_boxes(layers: Sequence[Sequence[Block]], most: int) -> Iterator[tuple[int, int]]:
    """Yield each box a × b that cannot grow without two of these blocks overlapping.

    A layout code does not say for which box it was made, but that box is no larger than one of
    these. Sides are capped at `most`.
    """
    limits: dict[object, tuple[int, int]] = {}
    for blocks in layers:
        for (one, near), (other, far) in permutations(enumerate(blocks), 2):
            key = id(blocks), min(one, other), max(one, other)
            along_x, along_y = (far.x - near.x) // near.columns, (far.y - near.y) // near.rows
            a, b = (along_y, along_x) if near.turned else (along_x, along_y)
            known = limits.get(key, (0, 0))
            limits[key] = max(a, known[0]), max(b, known[1])
    # Two blocks are apart if the length is within their first limit or the width within the second.
    width = most
    for a, b in sorted(limits.values()):
        if b < width and a < most:
            if a > 0 and width > 0:
                yield a, width
            width = b
    if width > 0:
        yield most, width
