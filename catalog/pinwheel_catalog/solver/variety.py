"""Many different layouts of one count: strips in any order, and loops of five.

They are drawn by a seeded sampler from the five-block table, so they are the same on every run.
"""

from copy import deepcopy
from functools import lru_cache
from math import inf
from random import Random
from typing import NamedTuple, TypeAlias

import numpy as np

from pinwheel_catalog.geometry.layout import Block
from pinwheel_catalog.geometry.spreading import Ints
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.five_block import FiveBlock, Part
from pinwheel_catalog.solver.piece_bounds import rectangle_bounds
from pinwheel_catalog.solver.problem import PackingProblem, least_equivalent, longest, partitions

Codes: TypeAlias = list[int]
"""Boxes as (x · stride + y) · 2 + turned, so that moving a layout is one addition a box."""

_MOST_LOOPS = 24
_REPEATS_TO_GIVE_UP = 14


class Way(NamedTuple):
    """One way for a rectangle to hold a count: as a grid of boxes, or divided into parts."""

    boxes: Codes
    parts: list[tuple[int, tuple[int, int, int]]]


def varied_layouts(problem: PackingProblem, count: int, draws: int) -> Ints:
    """Draw different layouts of `count` boxes, shaped [layout, box, edge].

    The edges are left, bottom, right and top.
    """
    least = least_equivalent(problem)
    if least.a == least.b and problem.a > problem.b:
        # Nearly square boxes count like square ones, but turning one makes another layout.
        least = least.restated(max(least.sides) + 2, max(least.sides) + 1)
    places, xs, ys, turned = _sampled(least, count, draws)
    kind = np.int64 if max(problem.sides) < 2**30 else object
    moved = np.array([longest(partitions(at, *least.box), *problem.box) for at in places], kind)
    sides = np.array(problem.box, kind)
    left, bottom = moved[xs], moved[ys]
    return np.stack([left, bottom, left + sides[turned], bottom + sides[1 - turned]], axis=-1)


@lru_cache(maxsize=2048)
def _sampled(least: PackingProblem, count: int, draws: int) -> tuple[list[int], Ints, Ints, Ints]:
    """Draw layouts.

    Return the places that occur, each box's x and y as indices into those, and whether it is
    turned.
    """
    sampler = _Sampler(_table(least, count), count)
    found: dict[tuple[int, ...], None] = {}
    repeats = 0
    for _ in range(draws if sampler.starts else 0):
        codes = tuple(sorted(sampler.draw()))
        repeats = repeats + 1 if codes in found else 0
        found[codes] = None
        if repeats > _REPEATS_TO_GIVE_UP + len(found):
            break
    corners, turned = np.divmod(np.array(list(found), dtype=np.int64).reshape(-1, count), 2)
    places, indices = np.unique(np.divmod(corners, sampler.stride), return_inverse=True)
    xs, ys = indices.reshape(2, -1, count).astype(np.int16)
    return places.tolist(), xs, ys, turned.astype(np.int8)


def _table(least: PackingProblem, count: int) -> FiveBlock:
    """Return a five-block table of straight cuts, with nested loops if the count needs them."""
    table = _straight_cuts(least)
    if table.best < count and not table.loops_of(table.x.last, table.y.last, count, 1):
        table = deepcopy(table)
        bounds = rectangle_bounds(table.x, table.y, [least.box])
        bounds[-1, -1] = count
        table.turn_everywhere(bounds)
    return table


@lru_cache(maxsize=8)
def _straight_cuts(least: PackingProblem) -> FiveBlock:
    table = FiveBlock(least, Budget(inf, passes_interrupt=True))
    table.cut_straight(enough=least.length * least.width)
    return table


class _Sampler:
    def __init__(self, table: FiveBlock, count: int) -> None:
        self._table, self._count = table, count
        self._chance = Random(count)
        self._counts: list[list[int]] = table.counts.tolist()
        self._xs, self._ys = table.x.places, table.y.places
        self.stride = self._ys[-1] + 1
        self._known: dict[tuple[int, int, int], list[list[Way]]] = {}
        whole = table.x.last, table.y.last
        smaller = []
        if count < table.best:
            # The largest rectangles that hold just this many: they cover most of the deck.
            above = np.pad(table.counts, (0, 1), constant_values=count + 1) > count
            is_largest = (table.counts == count) & above[1:, :-1] & above[:-1, 1:]
            smaller = [(i, j) for i, j in np.argwhere(is_largest).tolist()]
        self.starts = [(*size, count) for size in [whole, *smaller] if self._kinds(*size, count)]

    def draw(self) -> Codes:
        # Only random() is promised to give the same numbers in every Python.
        chance, known = self._chance.random, self._known
        codes: Codes = []
        waiting = [(0, self.starts[int(chance() * len(self.starts))])]
        while waiting:
            shift, piece = waiting.pop()
            kinds = known.get(piece) or self._kinds(*piece)
            ways = kinds[int(chance() * len(kinds))]
            boxes, parts = ways[int(chance() * len(ways))]
            for code in boxes:
                codes.append(code + shift)
            for more, part in parts:
                waiting.append((shift + more, part))
        return codes

    def _kinds(self, i: int, j: int, count: int) -> list[list[Way]]:
        """List the ways to hold a count, by kind: grids, straight cuts and loops.

        A kind that is listed twice is drawn twice as often.
        """
        whole = self._grids(self._xs[i], self._ys[j], count)
        is_one_row = min(self._xs[i], self._ys[j]) < self._table.problem.a
        cuts = [] if whole and (is_one_row or count == 1) else self._cuts(i, j, count)
        has_loops = not (whole or cuts) or (count >= self._count // 2 and not is_one_row)
        loops = self._table.loops_of(i, j, count, _MOST_LOOPS) if has_loops else []
        if not (whole or cuts or loops) and count == self._counts[i][j]:
            whole = [self._codes(self._table.blocks(i, j))]
        grids = [Way(boxes, []) for boxes in whole]
        straight, turning = (list(map(self._divided, each)) for each in (cuts, loops))
        is_part = count < self._count
        kinds = [
            each for each in (grids, grids if is_part else [], straight, straight, turning) if each
        ]
        self._known[i, j, count] = kinds
        return kinds

    def _divided(self, parts: list[Part]) -> Way:
        counts, stride = self._counts, self.stride
        return Way(
            [],
            [(2 * (x * stride + y), (i, j, counts[i][j])) for x, y, i, j in parts if counts[i][j]],
        )

    def _codes(self, blocks: list[Block]) -> Codes:
        a, b = self._table.problem.box
        return [
            2 * ((x + column * dx) * self.stride + y + row * dy) + turned
            for x, y, columns, rows, turned in blocks
            for dx, dy in [(b, a) if turned else (a, b)]
            for column in range(columns)
            for row in range(rows)
        ]

    def _grids(self, length: int, width: int, count: int) -> list[Codes]:
        a, b = self._table.problem.box
        return [
            self._codes([Block(0, 0, length // dx, width // dy, bool(turned))])
            for turned, (dx, dy) in enumerate(dict.fromkeys([(a, b), (b, a)]))
            if (length // dx) * (width // dy) == count
        ]

    def _cuts(self, i: int, j: int, count: int) -> list[list[Part]]:
        """List the straight cuts whose first part has no space to spare."""
        counts = self._counts
        along = [
            [(0, 0, cut, j), (self._xs[cut], 0, rest, j)]
            for cut, rest in enumerate(self._table.x.minus[i, :i].tolist())
            if cut and counts[cut - 1][j] < counts[cut][j] == count - counts[rest][j] < count
        ]
        across = [
            [(0, 0, i, cut), (0, self._ys[cut], i, rest)]
            for cut, rest in enumerate(self._table.y.minus[j, :j].tolist())
            if cut and counts[i][cut - 1] < counts[i][cut] == count - counts[i][rest] < count
        ]
        return along + across
