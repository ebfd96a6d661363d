"""The most boxes on a layer: cheap searches first, each only while the bound leaves a gap."""

from math import inf
from typing import NamedTuple, TypeAlias

from pinwheel_catalog.geometry.layout import Layout
from pinwheel_catalog.geometry.pinwheels.patterns import lay_out
from pinwheel_catalog.geometry.settling import settled
from pinwheel_catalog.solver.bounds import quick_bound, small_box_bound
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.five_block import FiveBlock
from pinwheel_catalog.solver.l_approach import LApproach, is_within_reach
from pinwheel_catalog.solver.piece_bounds import rectangle_bounds, tightest_boxes
from pinwheel_catalog.solver.problem import PackingProblem, least_equivalent, rescaled
from pinwheel_catalog.solver.relaxation import Relaxation
from pinwheel_catalog.solver.symmetric import BestPatterns
from pinwheel_catalog.solver.two_block import two_block

_PRUNING_BOXES = 4


class Solution(NamedTuple):
    layout: Layout
    upper_bound: int
    cut_short: bool


Memo: TypeAlias = dict[PackingProblem, Solution]
"""Solutions by least equivalent instance, which many real boxes share."""


def best_layout(
    problem: PackingProblem, budget: Budget, memo: Memo | None = None, *, l_share: float = 1
) -> Solution:
    """Find the fullest layout, and a bound on it.

    `l_share` is the share of the time left that L-shaped cuts may take; 0 leaves them out.
    """
    solution = least_solution(problem, budget, memo, l_share=l_share)
    return solution._replace(layout=settled(rescaled(solution.layout, problem.a, problem.b)))


def least_solution(
    problem: PackingProblem, budget: Budget, memo: Memo | None = None, *, l_share: float = 1
) -> Solution:
    """Solve the least equivalent problem, which is enough to count the boxes."""
    least = least_equivalent(problem)
    memo = {} if memo is None else memo
    if least not in memo:
        memo[least] = _Search(least, budget).run(l_share)
    return memo[least]


def fullest_layout(problem: PackingProblem) -> Layout:
    """Run every search to its end, with no time limit, and spend no effort on a proof."""
    return _Search(problem, Budget(inf, passes_interrupt=True), may_relax=False).run(1).layout


class _Search:
    def __init__(self, problem: PackingProblem, budget: Budget, *, may_relax: bool = True) -> None:
        self._problem, self._budget, self._may_relax = problem, budget, may_relax
        self._best = two_block(problem)
        self._bound, self._is_tightened = quick_bound(problem), False

    @property
    def _has_gap(self) -> bool:
        return self._best.count < self._bound

    def run(self, l_share: float) -> Solution:
        time_outs = self._budget.time_outs
        with self._budget.spending():
            if self._has_gap:
                self._budget.check()
                self._close_gap(FiveBlock(self._problem, self._budget), l_share)
        if self._has_gap:
            self._tighten_bound()
        cut_short = self._has_gap and self._budget.time_outs > time_outs
        return Solution(self._best, self._bound, cut_short)

    def _tighten_bound(self) -> int:
        if not self._is_tightened:
            self._bound = min(self._bound, small_box_bound(self._problem))
            self._is_tightened = True
        return self._bound

    def _close_gap(self, rectangles: FiveBlock, l_share: float) -> None:
        problem, bound = self._problem, self._bound
        try:
            rectangles.cut_straight(bound)
            if rectangles.best < bound and rectangles.is_large:
                bound = self._tighten_bound()
            rectangles.turn_once(bound)
            if rectangles.best == bound or rectangles.best == (bound := self._tighten_bound()):
                return
            boxes = tightest_boxes(problem, _PRUNING_BOXES)
            bounds = rectangle_bounds(rectangles.x, rectangles.y, boxes)
            bounds[-1, -1] = bound
            rectangles.turn_everywhere(bounds)
        finally:
            if rectangles.best > self._best.count:
                self._best = rectangles.layout()
        if not l_share or not self._has_gap:
            return
        relaxation = (
            Relaxation.of(problem, self._budget)
            if self._may_relax and rectangles.is_complete
            else None
        )
        if relaxation and relaxation.is_quick:
            self._relax(relaxation, l_share / 2)
        if not self._has_gap:
            return
        patterns = BestPatterns(problem)
        patterns.search(self._bound, self._budget, at_least=self._best.count + 1)
        for pattern in patterns.of_any_kind[:1]:
            self._best = max(
                self._best, lay_out(pattern, *problem.box), key=lambda each: each.count
            )
        if self._has_gap and is_within_reach(rectangles):
            with self._budget.spending(l_share):
                pieces = LApproach(rectangles, bounds, boxes, self._budget)
                while self._has_gap and (better := pieces.reach(self._best.count + 1)):
                    self._best = better
        if self._has_gap and relaxation and not relaxation.is_quick:
            self._relax(relaxation, l_share)

    def _relax(self, relaxation: Relaxation, share: float) -> None:
        with self._budget.spending(share):
            relaxed = relaxation.bound(self._budget, self._bound)
            self._bound = min(self._bound, relaxed or self._bound)
