"""Gathers the layers worth considering for one box, from the catalog and the searches."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from pinwheel_catalog.geometry.site import Site
from pinwheel_catalog.geometry.structure import is_same_layout
from pinwheel_catalog.planning import candidates
from pinwheel_catalog.planning.candidates import DEFAULT_JAG, Candidate
from pinwheel_catalog.planning.deck import instance_of
from pinwheel_catalog.solver.asymmetric import BestAsymmetric
from pinwheel_catalog.solver.bounds import barnes
from pinwheel_catalog.solver.budget import SECONDS_TO_FINISH_A_BOX, Budget
from pinwheel_catalog.solver.search import Memo, best_layout
from pinwheel_catalog.solver.symmetric import BestPatterns
from pinwheel_catalog.solver.two_block import grid
from pinwheel_catalog.store.database import Database
from pinwheel_catalog.store.queries import find_fitting


@dataclass(frozen=True)
class Layers:
    """Each list of pinwheels holds those that tie for the most boxes, in rank order."""

    site: Site
    symmetric: list[Candidate]
    asymmetric: list[Candidate]
    rigid: list[Candidate]
    searched: Candidate
    grid: Candidate
    upper_bound: int
    cut_short: bool

    def everything(self) -> list[Candidate]:
        found = [*self.symmetric, *self.asymmetric, *self.rigid, self.searched, self.grid]
        return sorted(dict.fromkeys(found), key=Candidate.rank)

    @cached_property
    def shortlist(self) -> list[Candidate]:
        """The best of each kind in rank order, no layout twice."""
        best = [*self.symmetric[:1], *self.asymmetric[:1], *self.rigid[:1]]
        rival = min(best, key=Candidate.rank, default=self.grid)
        is_simpler = self.searched.boxes == rival.boxes and self.searched.has_straight_cuts_only
        if is_simpler or self.searched.rank()[:3] < rival.rank()[:3]:
            best.append(self.searched)
        # The grid goes first, so that square boxes are not called a pinwheel.
        listed = [self.grid]
        for each in sorted(best, key=Candidate.rank):
            if not any(is_same_layout(each.layout, other.layout) for other in listed):
                listed.append(each)
        return sorted(listed, key=Candidate.rank)


@dataclass
class Sources:
    """An open catalog, and the solutions found so far."""

    database: Database
    memo: Memo = field(default_factory=dict)
    _latest: tuple[Fraction, Layers] | None = None

    def best_layer(self, site: Site, budget: Budget) -> Candidate:
        """The top option; once time is up, the plain search's, which is quick to name."""
        if budget.is_spent:
            return candidates.of_layout(best_layout(instance_of(site), budget, self.memo).layout)
        return self.layers(site, budget).shortlist[0]

    def layers(self, site: Site, budget: Budget, max_jag: Fraction = DEFAULT_JAG) -> Layers:
        """The latest answer is kept, as a sorted list often asks for one base many times."""
        if not self._latest or (self._latest[0], self._latest[1].site) != (max_jag, site):
            self._latest = max_jag, self._gather(site, budget, max_jag)
        return self._latest[1]

    def _gather(self, site: Site, budget: Budget, max_jag: Fraction) -> Layers:
        instance, a, b = instance_of(site), site.a, site.b
        at_most, time_outs = barnes(instance), budget.time_outs
        patterns = BestPatterns(instance)
        patterns.offer_descending(find_fitting(self.database, a, b, site.length, site.width))
        if at_most > self.database.max_boxes:
            with budget.spending(1 / 3):
                patterns.search(at_most, budget)
        blocks = BestAsymmetric(instance, max((p.boxes for p in patterns.of_any_kind), default=0))
        with budget.spending(1 / 2):
            blocks.search(max_jag, at_most, budget, rigid_from=patterns.worth_offering)
        budget.keep_back(at_most * SECONDS_TO_FINISH_A_BOX)
        solution = best_layout(instance, budget, self.memo)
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
        return Layers(
            site,
            sorted((made[each] for each in patterns.of_any_kind), key=Candidate.rank),
            sorted((asymmetric[each] for each in blocks.of_any_kind), key=Candidate.rank),
            sorted(rigid, key=Candidate.rank),
            candidates.of_layout(solution.layout, max_jag),
            Candidate(grid(instance), None, "grid", True, Fraction(0), False),
            solution.upper_bound,
            solution.cut_short or budget.time_outs > time_outs,
        )
