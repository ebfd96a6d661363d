"""Gathers the layers worth considering for one box, from the catalog and the searches."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial

from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.geometry.structure import is_same_layout
from pinwheel_catalog.layers.deck import problem_of
from pinwheel_catalog.solver import candidates
from pinwheel_catalog.solver.asymmetric import BestAsymmetric
from pinwheel_catalog.solver.bounds import barnes
from pinwheel_catalog.solver.budget import SECONDS_TO_FINISH_A_BOX, Budget
from pinwheel_catalog.solver.candidates import DEFAULT_JAG, Candidate
from pinwheel_catalog.solver.search import Memo, best_layout
from pinwheel_catalog.solver.symmetric import BestPatterns
from pinwheel_catalog.solver.two_block import grid
from pinwheel_catalog.store.database import Database
from pinwheel_catalog.store.queries import find_fitting

_RECENT_KEPT = 8


@dataclass(frozen=True, eq=False)
class LayerChoices:
    """The layers found for one box.

    Each list of pinwheels holds those that tie for the most boxes.
    """

    space: LayerSpace
    symmetric: list[Candidate]
    asymmetric: list[Candidate]
    rigid: list[Candidate]
    searched: Candidate
    grid: Candidate
    upper_bound: int
    cut_short: bool

    def transposed(self, max_jag: Fraction) -> LayerChoices:
        turn = partial(candidates.transposed, max_jag=max_jag)
        return replace(
            self,
            space=self.space.transposed(),
            symmetric=list(map(turn, self.symmetric)),
            asymmetric=list(map(turn, self.asymmetric)),
            rigid=list(map(turn, self.rigid)),
            searched=turn(self.searched),
            grid=turn(self.grid),
        )

    @cached_property
    def everything(self) -> list[Candidate]:
        found = [*self.symmetric, *self.asymmetric, *self.rigid, self.searched, self.grid]
        return sorted(dict.fromkeys(found), key=Candidate.rank)

    def best_pinwheel(self) -> Candidate | None:
        found = next((each for each in self.shortlist if each.is_pinwheel), None)
        if found:
            self.space.verified(found.layout, found.boxes)
        return found

    @cached_property
    def shortlist(self) -> list[Candidate]:
        """Return the best layer of each kind, the best first, with no layout twice."""
        best = [*self.symmetric[:1], *self.asymmetric[:1], *self.rigid[:1]]
        rival = min(best, key=Candidate.rank, default=self.grid)
        is_simpler = self.searched.boxes == rival.boxes and self.searched.has_straight_cuts_only
        if is_simpler or self.searched.class_rank() < rival.class_rank():
            best.append(self.searched)
        # The grid goes first, so that square boxes are not called a pinwheel.
        listed = [self.grid]
        for each in sorted(best, key=Candidate.rank):
            if not any(is_same_layout(each.layout, other.layout) for other in listed):
                listed.append(each)
        return sorted(listed, key=Candidate.rank)


@dataclass
class LayerFinder:
    """An open catalog, and the solutions found so far."""

    database: Database
    memo: Memo = field(default_factory=dict)
    _recent: dict[tuple[LayerSpace, Fraction], LayerChoices] = field(default_factory=dict)

    def best_layer(self, space: LayerSpace, budget: Budget) -> Candidate:
        """Return the best layer.

        Once time is up, take the plain search's, which is quick to name.
        """
        if budget.is_spent:
            return candidates.of_layout(best_layout(problem_of(space), budget, self.memo).layout)
        return self.choices(space, budget).shortlist[0]

    def choices(
        self, space: LayerSpace, budget: Budget, max_jag: Fraction = DEFAULT_JAG
    ) -> LayerChoices:
        """Gather the layers for a box.

        Recent answers are kept, since a sorted list often repeats a base.
        """
        if (space, max_jag) not in self._recent:
            if len(self._recent) == _RECENT_KEPT:
                del self._recent[next(iter(self._recent))]
            self._recent[space, max_jag] = self._gather(space, budget, max_jag)
        return self._recent[space, max_jag]

    def _gather(self, space: LayerSpace, budget: Budget, max_jag: Fraction) -> LayerChoices:
        if space.length < space.width:  # The catalog's patterns lie lengthwise.
            return self._gather(space.transposed(), budget, max_jag).transposed(max_jag)
        problem, a, b = problem_of(space), space.a, space.b
        at_most, time_outs = barnes(problem), budget.time_outs
        patterns = BestPatterns(problem)
        patterns.offer_descending(find_fitting(self.database, a, b, space.length, space.width))
        if at_most > self.database.max_boxes:
            with budget.spending(1 / 3):
                patterns.search(at_most, budget)
        blocks = BestAsymmetric(problem, max((p.boxes for p in patterns.of_any_kind), default=0))
        with budget.spending(1 / 2):
            blocks.search(max_jag, at_most, budget, rigid_from=patterns.worth_offering)
        budget.keep_back(at_most * SECONDS_TO_FINISH_A_BOX)
        solution = best_layout(problem, budget, self.memo)
        made = {
            pattern: candidates.of_pattern(pattern, a, b)
            for pattern in {*patterns.of_any_kind, *patterns.rigid}
        }
        asymmetric = {
            pinwheel: candidates.of_asymmetric(pinwheel, a, b, max_jag)
            for pinwheel in {*blocks.of_any_kind, *blocks.rigid}
        }
        rigid = [made[each] for each in patterns.rigid] + [
            asymmetric[each] for each in blocks.rigid
        ]
        return LayerChoices(
            space,
            sorted((made[each] for each in patterns.of_any_kind), key=Candidate.rank),
            sorted((asymmetric[each] for each in blocks.of_any_kind), key=Candidate.rank),
            sorted(rigid, key=Candidate.rank),
            candidates.of_layout(solution.layout, max_jag),
            candidates.of_grid(grid(problem)),
            solution.upper_bound,
            solution.cut_short or budget.time_outs > time_outs,
        )
