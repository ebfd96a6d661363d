"""How a rectangle or an L divides in two (Lins, Lins and Morabito, 2003).

An L is the union of X × y and x × Y, both at the origin. So each axis gives it a *span*: an outer
and an inner size. A cut bends at one point, and each axis of each part depends only on that axis
of the whole and of the bend. The divisions of a piece are thus a product of two short lists.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.solver.raster import Axis, Ints

ZERO, INNER, OUTER, CUT = range(4)


class Form(NamedTuple):
    """The three marks, along one axis, at which a part starts and its arm and its column end."""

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
    """One axis of a way to divide a piece: where the cut bends, and the Form of each part."""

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


def _ends(halves: list[Half]) -> Ints:
    """Return the indices of the marks at which each part's arm and column start and end.

    A mark is a place along the axis, such as the origin, the cut, or the inner or outer size.
    `Spans` subtracts these marks to get the parts' sizes. The result is shaped [far or near, arm or
    column, part, division].
    """
    pairs = [
        [
            [(form.corner, end) if form.is_reversed else (end, form.corner) for end in form[1:3]]
            for form in half[1:]
        ]
        for half in halves
    ]
    return np.array(pairs).T


class Spans:
    """Numbers the spans of one axis, and lists what each divides into. Span 0 is empty."""

    def __init__(self, axis: Axis, which: int, stride: int = 1) -> None:
        """Number the spans of x (`which` is 0) or of y (1).

        The numbers are multiplied by `stride`.
        """
        self.axis, self._which, self._stride = axis, which, stride
        halves = [division[which] for division in L_DIVISIONS]
        self._l_ends = _ends(halves)
        self._bends_outside = np.array([[half.bends_outside] for half in halves])
        self._first_of = stride * np.arange(len(axis.points)).cumsum()
        self.outer, self.inner = np.tril_indices(len(axis.points))
        self.count = len(self.outer)
        # Each cache stays within about 100 MB.
        self.of_l = lru_cache(1_000_000 // len(axis.points))(self._of_l)
        self.of_side = lru_cache(3_000_000 // self.count)(self._of_side)

    @staticmethod
    def number(outer: int, inner: int) -> int:
        return outer * (outer + 1) // 2 + inner

    def _parts(self, ends: Ints, marks: Ints) -> Ints:
        """Compute the span of each part from the places of the marks that bound it.

        `marks` is shaped [mark, division, choice], and the result [part, division, choice].
        """
        divisions = np.arange(ends.shape[-1])
        arm, column = self.axis.minus[marks[ends[0], divisions], marks[ends[1], divisions]]
        return np.asarray(self._first_of[arm] + self._stride * column)

    def _of_l(self, span: int) -> Ints:
        """Return the spans of an L's parts by [part, division, bend], padded with span 0."""
        outer, inner = self.outer.item(span), self.inner.item(span)
        steps = np.arange(max(inner, outer - inner) + 1)
        marks = np.zeros((4, len(L_DIVISIONS), len(steps)), dtype=np.int64)
        marks[INNER], marks[OUTER], marks[CUT] = inner, outer, steps + inner * self._bends_outside
        marks *= marks[CUT] <= np.where(self._bends_outside, outer, inner)
        return self._parts(self._l_ends, marks)

    def _of_side(self, size: int, division: int) -> tuple[Ints, Ints, Ints]:
        """Return the spans of a rectangle's parts by [part, choice], and each choice's two cuts."""
        half = RECTANGLE_DIVISIONS[division][self._which]
        cuts = self.axis.cuts(size)
        inners = outers = np.full_like(cuts, size)
        if half is _STEP:
            inners, cuts = (cuts[at] for at in np.nonzero(cuts[:, None] >= cuts))
            outers = np.full_like(cuts, size)
        marks = np.array([np.zeros_like(cuts), inners, outers, cuts])[:, None]
        return self._parts(_ends([half]), marks)[:, 0], inners, cuts

    def origins(self, half: Half, outer: int, inner: int, cut: int) -> list[tuple[int, bool]]:
        """Return where each part's corner lies, and whether the part runs backwards from there."""
        marks = 0, inner, outer, cut
        return [(int(self.axis.points[marks[form.corner]]), form.is_reversed) for form in half[1:]]
