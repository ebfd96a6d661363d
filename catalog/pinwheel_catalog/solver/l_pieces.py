"""How a rectangle or an L divides in two (Lins, Lins and Morabito, 2003).

An L is the union of X × y and x × Y, both at the origin. So each axis gives it a *span*: an outer
and an inner size. A cut bends at one point, and each axis of each part depends only on that axis
of the whole and of the bend. The divisions of a piece are thus a product of two short lists.
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.solver.raster import Axis, Ints

ZERO, INNER, OUTER, CUT = range(4)


class Form(NamedTuple):
    """Along one axis, a part starts at its own corner; its arm and its column end further on."""

    corner: int
    arm_end: int
    column_end: int
    is_reversed: bool = False


_KEEPS_OUTER = Form(ZERO, OUTER, CUT)
_KEEPS_INNER = Form(ZERO, INNER, CUT)
_PAST_CUT = Form(CUT, OUTER, INNER)
_UP_TO_CUT = Form(ZERO, CUT, INNER)
_BACK_TO_CUT = Form(OUTER, CUT, INNER, True)
_BACK_TO_INNER = Form(OUTER, INNER, CUT, True)
_OUTER_REVERSED = Form(OUTER, ZERO, CUT, True)
_INNER_REVERSED = Form(INNER, ZERO, CUT, True)


class Half(NamedTuple):
    """One axis of a division: whether the bend lies past the inner size, and both parts' forms."""

    bends_outside: bool
    first: Form
    second: Form


_PEEL = Half(False, _KEEPS_OUTER, _PAST_CUT)
_STEP = Half(False, _KEEPS_INNER, _BACK_TO_CUT)
_ACROSS = Half(False, _KEEPS_INNER, _OUTER_REVERSED)
_ACROSS_BACK = Half(False, _OUTER_REVERSED, _KEEPS_INNER)
_SLIDE = Half(False, _KEEPS_INNER, _PAST_CUT), Half(True, _OUTER_REVERSED, _UP_TO_CUT)
_HOOK = Half(False, _KEEPS_OUTER, _INNER_REVERSED), Half(True, _UP_TO_CUT, _BACK_TO_INNER)

# Each division as its x half and its y half.
L_DIVISIONS = (
    (_PEEL, _PEEL),
    (_STEP, _ACROSS_BACK),
    (_ACROSS_BACK, _STEP),
    _SLIDE,
    _SLIDE[::-1],
    _HOOK,
    _HOOK[::-1],
)
RECTANGLE_DIVISIONS = (_STEP, _ACROSS), (_ACROSS, _STEP)


class Spans:
    """Numbers the spans of one axis, and lists what each divides into. Span 0 is empty."""

    def __init__(self, axis: Axis, which: int) -> None:
        self.axis, self._which = axis, which
        self.outer, self.inner = np.tril_indices(len(axis.points))
        self.count = len(self.outer)
        # Each cache stays within about 100 MB.
        self.of_l = lru_cache(1_000_000 // len(axis.points))(self._of_l)
        self.of_side = lru_cache(3_000_000 // self.count)(self._of_side)

    @staticmethod
    def number(outer: int, inner: int) -> int:
        return outer * (outer + 1) // 2 + inner

    def _parts(self, half: Half, outer: int, inner: Ints | int, cuts: Ints) -> Ints:
        marks: tuple[Ints | int, ...] = 0, inner, outer, cuts
        parts = []
        for corner, arm_end, column_end, is_reversed in half[1:]:
            arm, column = (
                self.axis.minus[marks[corner], marks[end]]
                if is_reversed
                else self.axis.minus[marks[end], marks[corner]]
                for end in (arm_end, column_end)
            )
            parts.append(arm * (arm + 1) // 2 + column)
        return np.array(parts)

    def _of_l(self, span: int) -> Ints:
        """The parts' spans by [part, division, bend], padded with the empty span."""
        outer, inner = int(self.outer[span]), int(self.inner[span])
        parts = np.zeros((2, len(L_DIVISIONS), max(inner, outer - inner) + 1), dtype=np.int64)
        for at, division in enumerate(L_DIVISIONS):
            half = division[self._which]
            cuts = np.arange(inner, outer + 1) if half.bends_outside else np.arange(inner + 1)
            parts[:, at, : len(cuts)] = self._parts(half, outer, inner, cuts)
        return parts

    def _of_side(self, size: int, division: int) -> tuple[Ints, Ints, Ints]:
        """For a rectangle: the parts' spans by [part, choice], and each choice's two cuts."""
        half = RECTANGLE_DIVISIONS[division][self._which]
        cuts = self.axis.cuts(size)
        inners = np.full_like(cuts, size)
        if half is _STEP:
            inners, cuts = (cuts[at] for at in np.tril_indices(len(cuts)))
        return self._parts(half, size, inners, cuts), inners, cuts

    def origins(self, half: Half, outer: int, inner: int, cut: int) -> list[tuple[int, bool]]:
        """Where each part's corner lies, and whether the part runs backwards from there."""
        marks = 0, inner, outer, cut
        return [(int(self.axis.points[marks[form.corner]]), form.is_reversed) for form in half[1:]]
