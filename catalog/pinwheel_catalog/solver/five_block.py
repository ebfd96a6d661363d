"""Recursive five-block search (Morabito and Morales, 1998), over raster points.

A rectangle is a grid, two rectangles, or four that turn around a fifth. One table holds the best
count for every rectangle; the layout is worked out from it afterwards.
"""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from pinwheel_catalog.geometry.layout import Block, Layout
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.problem import PackingProblem
from pinwheel_catalog.solver.raster import Axis, Counts, Ints
from pinwheel_catalog.solver.two_block import grid_blocks

Part: TypeAlias = tuple[int, int, int, int]
"""A rectangle's corner (x, y), then the indices of its size."""

_CELLS_AT_ONCE = 1 << 20
_PAIRS_AT_ONCE = 4096
_FIRST_REVIEW = 64


class FiveBlock:
    def __init__(self, problem: PackingProblem, budget: Budget) -> None:
        length, width, a, b = self.problem = problem
        self.x, self.y = Axis(length, a, b), Axis(width, a, b)
        self._budget = budget
        xs, ys = self.x.points[:, None], self.y.points
        self._grids: Counts = np.maximum(xs // a * (ys // b), xs // b * (ys // a)).astype(np.int16)
        self.counts = self._grids.copy()
        self._loops: dict[tuple[int, int], list[Part]] = {}

    @property
    def best(self) -> int:
        return int(self.counts[-1, -1])

    @property
    def is_complete(self) -> bool:
        return self.x.is_complete and self.y.is_complete

    @property
    def is_large(self) -> bool:
        """Return whether trying one loop around the pallet is slower than computing the bounds."""
        return self.x.last * self.y.last > 1000

    def cut_straight(self, enough: int) -> None:
        """Try guillotine cuts in every rectangle, until none gains or `enough` is reached."""
        total = -1
        while self.best < enough and total != (total := int(self.counts.sum())):
            self._cut_across(self.x, self.counts)
            self._cut_across(self.y, self.counts.T)

    def _cut_across(self, axis: Axis, counts: Counts) -> None:
        step = max(1, _CELLS_AT_ONCE // 16 // counts.size)
        for start in range(0, len(counts), step):
            self._budget.check()
            sizes = axis.points[start : start + step, None]
            cuts = int(np.searchsorted(axis.points, sizes[-1, 0] // 2, "right"))
            halves = counts[axis.minus[start : start + step, :cuts]] + counts[:cuts]
            halves[axis.points[:cuts] > sizes] = 0
            np.maximum(
                counts[start : start + step], halves.max(axis=1), out=counts[start : start + step]
            )

    def turn_once(self, enough: int) -> None:
        """Try one loop of five rectangles around the whole pallet."""
        if self.best < enough:
            self._improve(self.x.last, self.y.last, enough)

    def turn_everywhere(self, bounds: Counts) -> None:
        """Try loops within loops, in each rectangle that could be part of a better layout."""
        length, width, a, b = self.problem
        enough = int(bounds[-1, -1])
        areas = np.outer(self.x.points, self.y.points)
        # A part can do no better than its bound, nor the rest of the pallet than its area.
        at_most = bounds + (length * width - areas) // (a * b)
        is_open = (self.counts < bounds) & (at_most > self.best)
        smallest_first = np.argwhere(is_open)[areas[is_open].argsort(kind="stable")]
        total, next_review = self.counts.sum(), _FIRST_REVIEW
        for done, (i, j) in enumerate(smallest_first.tolist()):
            if at_most[i, j] > self.best:
                self._improve(i, j, int(bounds[i, j]))
            if done == next_review:
                # Small gains often suffice, and must reach the pallet before time runs out.
                next_review *= 2
                if total != self.counts.sum():
                    self.cut_straight(enough)
                    self.turn_once(enough)
                    total = self.counts.sum()
                if self.best >= enough:
                    return

    def _improve(self, i: int, j: int, enough: int) -> None:
        self.counts[i, j] = max(self.counts[i, j], *(sums.max() for sums in self._halves(i, j)))
        if self.counts[i, j] >= enough:
            return
        for xs, ys, sums in self._five_sums(i, j):
            if (most := sums.max()) > self.counts[i, j]:
                self._loops[i, j] = self._plainest_loop(xs, ys, sums == most)
                self.counts[i, j] = most
                if most >= enough:
                    return

    def _halves(self, i: int, j: int, counts: Counts | None = None) -> tuple[Counts, Counts]:
        counts = self.counts if counts is None else counts
        return (
            counts[: i + 1, j] + counts[self.x.minus[i, : i + 1], j],
            counts[i, : j + 1] + counts[i, self.y.minus[j, : j + 1]],
        )

    def _five_sums(self, i: int, j: int) -> Iterator[tuple[Ints, Ints, Counts]]:
        """Yield the box counts for all pairs of x cuts and pairs of y cuts, a batch at a time.

        The five parts are lower left, lower right, upper right, upper left and centre.
        """
        (x1, x2), (y1, y2) = self.x.cut_pairs(i), self.y.cut_pairs(j)
        left_of, below = self.x.minus, self.y.minus
        widths = np.array([x2, left_of[i, x2], left_of[i, x1], x1, left_of[x2, x1]])
        heights = np.array([y1, y2, below[j, y2], below[j, y1], below[y2, y1]])
        for y_start in range(0, len(y1), _PAIRS_AT_ONCE):
            ys = heights[:, y_start : y_start + _PAIRS_AT_ONCE]
            columns = [self.counts[: i + 1].take(part, axis=1) for part in ys]
            step = _CELLS_AT_ONCE // ys.shape[1]
            for x_start in range(0, len(x1), step):
                self._budget.check()
                xs = widths[:, x_start : x_start + step]
                sums = columns[0].take(xs[0], axis=0)
                for part in range(1, 5):
                    sums += columns[part].take(xs[part], axis=0)
                yield xs, ys, sums

    def _plainest_loop(
        self, xs: Ints, ys: Ints, is_best: np.typing.NDArray[np.bool_]
    ) -> list[Part]:
        rows, columns = np.divmod(np.flatnonzero(is_best)[:_PAIRS_AT_ONCE], ys.shape[1])
        sizes = xs[:, rows], ys[:, columns]
        counts = self.counts[sizes]
        choice = (2 * (counts > self._grids[sizes]) + (counts > 0)).sum(axis=0).argmin()
        return self._loop(sizes[0][:, choice].tolist(), sizes[1][:, choice].tolist())

    def _loop(self, widths: list[int], heights: list[int]) -> list[Part]:
        x2, x1 = self.x.places[widths[0]], self.x.places[widths[3]]
        y1, y2 = self.y.places[heights[0]], self.y.places[heights[1]]
        corners = (0, 0), (x2, 0), (x1, y2), (0, y1), (x1, y1)
        return [(x, y, i, j) for (x, y), i, j in zip(corners, widths, heights, strict=True)]

    def loops_of(self, i: int, j: int, count: int, at_most: int) -> list[list[Part]]:
        """Return up to `at_most` loops of five rectangles that hold exactly `count` boxes.

        Only the first batch of cuts is tried, and the loops are sampled evenly from it.
        """
        for xs, ys, sums in self._five_sums(i, j):
            rows, columns = np.nonzero(sums == count)
            is_loop = self.counts[xs[:4, rows], ys[:4, columns]].all(axis=0)
            step = 1 + int(is_loop.sum()) // at_most
            widths, heights = xs[:, rows[is_loop][::step]], ys[:, columns[is_loop][::step]]
            return list(map(self._loop, widths.T.tolist(), heights.T.tolist()))
        return []

    def _parts(self, i: int, j: int) -> list[Part]:
        """Divide a rectangle into two grids if they will do, else by a cut, else by a loop."""
        for counts in (self._grids, self.counts):
            along, across = (sums[1:-1] >= self.counts[i, j] for sums in self._halves(i, j, counts))
            if along.any():
                cut = int(np.flatnonzero(along)[-1]) + 1
                return [(0, 0, cut, j), (int(self.x.points[cut]), 0, int(self.x.minus[i, cut]), j)]
            if across.any():
                cut = int(np.flatnonzero(across)[-1]) + 1
                return [(0, 0, i, cut), (0, int(self.y.points[cut]), i, int(self.y.minus[j, cut]))]
        return self._loops[i, j]

    def blocks(self, i: int, j: int, x: int = 0, y: int = 0) -> list[Block]:
        """Return the best layout found for a rectangle, with its corner at (x, y)."""
        a, b = self.problem.box
        blocks: list[Block] = []
        waiting = [(x, y, i, j)]
        while waiting:
            x, y, i, j = waiting.pop()
            if self.counts[i, j] > self._grids[i, j]:
                waiting += [(x + dx, y + dy, k, h) for dx, dy, k, h in self._parts(i, j)]
            else:
                grid = grid_blocks(int(self.x.points[i]), int(self.y.points[j]), a, b)
                blocks += [block.at(x, y) for block in grid]
        return blocks

    def layout(self) -> Layout:
        return Layout(*self.problem.box, self.blocks(self.x.last, self.y.last))
