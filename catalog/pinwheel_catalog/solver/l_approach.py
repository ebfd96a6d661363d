"""The L-approach (Lins, Lins and Morabito, 2003; Birgin, Lobato and Morabito, 2010).

It asks one question: does the pallet hold one box more? So little waste is then allowed that the
bounds rule out nearly every division. Each piece keeps a lower and an upper count, which every
answer draws closer together. A piece's number is its x span times all y spans, plus its y span.
"""

from collections.abc import Generator
from typing import TypeAlias

import numpy as np

from pinwheel_catalog.geometry.layout import Block, Layout
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.five_block import FiveBlock
from pinwheel_catalog.solver.l_pieces import L_DIVISIONS, RECTANGLE_DIVISIONS, Spans
from pinwheel_catalog.solver.piece_bounds import l_bounds
from pinwheel_catalog.solver.raster import Counts, Ints

Questions: TypeAlias = Generator[tuple[int, int], None, None]
"""Yields (piece, count) to have it settled whether that piece holds that many."""

Frame: TypeAlias = tuple[int, bool]
"""Along one axis: where a piece's corner lies, and whether the piece runs backwards."""

_MOST_PIECES = 100_000_000  # Four bytes each.
_PIECES_AT_ONCE = 1 << 19
_NEVER = -16_000


def is_within_reach(rectangles: FiveBlock) -> bool:
    x, y = (Spans.number(len(axis.points), 0) for axis in (rectangles.x, rectangles.y))
    return rectangles.x.is_complete and rectangles.y.is_complete and x * y <= _MOST_PIECES


class LApproach:
    def __init__(
        self, rectangles: FiveBlock, bounds: Counts, boxes: list[tuple[int, int]], budget: Budget
    ) -> None:
        self._rectangles, self._budget = rectangles, budget
        y = self._y = Spans(rectangles.y, 1)
        x = self._x = Spans(rectangles.x, 0, stride=y.count)
        at_least, at_most = np.empty((2, x.count, y.count), dtype=np.int16)
        counts = rectangles.counts
        notch_x, notch_y = x.axis.minus[x.outer, x.inner], y.axis.minus[y.outer, y.inner]
        tall, low, notch = counts[:, y.outer], counts[:, y.inner], counts[:, notch_y]
        step = max(1, _PIECES_AT_ONCE // y.count)
        for rows in (slice(start, start + step) for start in range(0, x.count, step)):
            outer, inner, rest = x.outer[rows], x.inner[rows], notch_x[rows]
            at_least[rows] = np.maximum(tall[inner] + low[rest], low[outer] + notch[inner])
            at_most[rows] = bounds[outer][:, y.outer] - notch[rest]
            for a, b in boxes:
                budget.check()
                np.minimum(at_most[rows], l_bounds(x, y, rows, a, b), out=at_most[rows])
            # Cutting off a part that holds no box gains nothing, and could go on for ever.
            at_most[rows][at_most[rows] <= 0] = _NEVER
        self._at_most = at_most.ravel()
        # A memory view reads a single entry several times faster than numpy does.
        self._least, self._most = at_least.ravel().data, self._at_most.data
        self._chosen: dict[int, int] = {}

    def reach(self, count: int) -> Layout | None:
        """Return a layout of at least this many boxes, or None if the divisions allow none."""
        pallet = len(self._least) - 1
        stack = [self._settle(pallet, count)]
        while stack:
            if question := next(stack[-1], None):
                stack.append(self._settle(*question))
            else:
                stack.pop()
        return self._layout(pallet) if self._least[pallet] >= count else None

    def _sizes(self, piece: int) -> tuple[int, int, int, int]:
        x, y = divmod(piece, self._y.count)
        outer_x, inner_x = self._x.outer.item(x), self._x.inner.item(x)
        return outer_x, inner_x, self._y.outer.item(y), self._y.inner.item(y)

    def _as_rectangle(self, piece: int) -> int | None:
        """Return the rectangle's number if the L has no arm or no notch, and else None."""
        outer_x, inner_x, outer_y, inner_y = self._sizes(piece)
        if 0 < inner_x < outer_x and 0 < inner_y < outer_y:
            return None
        length = outer_x if inner_y else inner_x
        width = outer_y if inner_x else inner_y
        return Spans.number(length, length) * self._y.count + Spans.number(width, width)

    def _divisions(self, piece: int, is_rectangle: bool) -> Ints:
        """Return the numbers of the two parts of each division, shaped [part, division]."""
        stride = self._y.count
        if not is_rectangle:
            x, y = self._x.of_l(piece // stride), self._y.of_l(piece % stride)
            return (x[..., None] + y[:, :, None]).reshape(2, -1)
        length, _, width, _ = self._sizes(piece)
        sides = [(self._x.of_side(length, at)[0], self._y.of_side(width, at)[0]) for at in (0, 1)]
        return np.hstack([(x[..., None] + y[:, None]).reshape(2, -1) for x, y in sides])

    def _settle(self, piece: int, count: int) -> Questions:
        least, most = self._least, self._most
        if not least[piece] < count <= most[piece]:
            return
        rectangle = self._as_rectangle(piece)
        if rectangle is not None and rectangle != piece:
            yield rectangle, count
            least[piece] = least[rectangle]
            most[piece] = min(most[piece], most[rectangle])
            return
        self._budget.check()
        for _, small, large, division in self._promising(piece, rectangle is not None, count):
            while most[small] + most[large] >= count > least[small] + least[large]:
                # The small part is quick to settle, and mostly rules the division out.
                if least[small] < most[small]:
                    yield small, most[small]
                else:
                    yield large, count - least[small]
            if least[small] + least[large] >= count:
                least[piece], self._chosen[piece] = least[small] + least[large], division
                return
        most[piece] = count - 1

    def _promising(self, piece: int, is_rectangle: bool, count: int) -> list[tuple[int, ...]]:
        """List the ways to divide a piece whose bounds allow `count` boxes.

        Each is given as its bound, its smaller part, its larger part and its index.
        """
        least, most = self._least, self._most
        parts = self._divisions(piece, is_rectangle)
        bounds = self._at_most.take(parts)
        (allowed,) = (bounds[0] + bounds[1] >= count).nonzero()
        promising: list[tuple[int, ...]] = []
        for division, one, other in zip(
            allowed.tolist(), *parts.take(allowed, 1).tolist(), strict=True
        ):
            small, large = (one, other) if most[one] <= most[other] else (other, one)
            if least[small] + least[large] >= count:
                return [(0, small, large, division)]
            promising.append((most[small], small, large, division))
        promising.sort()
        return promising

    def _layout(self, pallet: int) -> Layout:
        a, b = self._rectangles.problem.box
        blocks: list[Block] = []
        waiting: list[tuple[int, Frame, Frame]] = [(pallet, (0, False), (0, False))]
        while waiting:
            piece, along, across = waiting.pop()
            piece = piece if (rectangle := self._as_rectangle(piece)) is None else rectangle
            if piece in self._chosen:
                waiting += [
                    (part, _within(along, x), _within(across, y))
                    for part, x, y in self._chosen_parts(piece, rectangle is not None)
                ]
                continue
            seed = Layout(a, b, self._two_rectangles(piece))
            for block, (left, bottom, right, top) in zip(seed.blocks, seed.outlines, strict=True):
                x = along[0] - right if along[1] else along[0] + left
                y = across[0] - top if across[1] else across[0] + bottom
                blocks.append(block.at(x, y))
        return Layout(a, b, blocks)

    def _chosen_parts(self, piece: int, is_rectangle: bool) -> list[tuple[int, Frame, Frame]]:
        choice = self._chosen[piece]
        parts = self._divisions(piece, is_rectangle)[:, choice].tolist()
        outer_x, inner_x, outer_y, inner_y = self._sizes(piece)
        if is_rectangle:
            first_kind = len(self._x.of_side(outer_x, 0)[2]) * len(self._y.of_side(outer_y, 0)[2])
            kind = int(choice >= first_kind)
            _, inners_x, cuts_x = self._x.of_side(outer_x, kind)
            _, inners_y, cuts_y = self._y.of_side(outer_y, kind)
            at_x, at_y = divmod(choice - kind * first_kind, len(cuts_y))
            inner_x, inner_y, cut_x, cut_y = (
                inners_x[at_x],
                inners_y[at_y],
                cuts_x[at_x],
                cuts_y[at_y],
            )
            half_x, half_y = RECTANGLE_DIVISIONS[kind]
        else:
            bends_x = self._x.of_l(piece // self._y.count).shape[-1]
            bends_y = self._y.of_l(piece % self._y.count).shape[-1]
            kind, bend = divmod(choice, bends_x * bends_y)
            half_x, half_y = L_DIVISIONS[kind]
            cut_x = bend // bends_y + inner_x * half_x.bends_outside
            cut_y = bend % bends_y + inner_y * half_y.bends_outside
        along = self._x.origins(half_x, outer_x, inner_x, cut_x)
        across = self._y.origins(half_y, outer_y, inner_y, cut_y)
        return list(zip(parts, along, across, strict=True))

    def _two_rectangles(self, piece: int) -> list[Block]:
        """Return the blocks of the two five-block layouts with which the L was first filled."""
        search = self._rectangles
        outer_x, inner_x, outer_y, inner_y = self._sizes(piece)
        arm = int(search.x.minus[outer_x, inner_x]), inner_y
        cap = inner_x, int(search.y.minus[outer_y, inner_y])
        counts = search.counts
        if counts[inner_x, outer_y] + counts[arm] >= counts[outer_x, inner_y] + counts[cap]:
            beside = search.blocks(*arm, x=int(search.x.points[inner_x]))
            return search.blocks(inner_x, outer_y) + beside
        above = search.blocks(*cap, y=int(search.y.points[inner_y]))
        return search.blocks(outer_x, inner_y) + above


def _within(whole: Frame, part: Frame) -> Frame:
    return whole[0] - part[0] if whole[1] else whole[0] + part[0], whole[1] != part[1]
