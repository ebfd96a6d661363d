"""Yields loads in the order of choice, and measures each only while it could still come next."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import Any, NamedTuple, TypeAlias

from pinwheel_catalog.geometry.physics.tilt import Tilt
from pinwheel_catalog.loads.candidates.families import LayerFamily, LayerPair
from pinwheel_catalog.loads.candidates.labels import share_outside
from pinwheel_catalog.loads.limits.acceptance import least_force, shortfalls
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.search.score import Order, Traits, score, tie_breaks
from pinwheel_catalog.solver.budget import Budget

Follow: TypeAlias = Callable[[], Iterable["Lead"]]


class Rank(NamedTuple):
    """A lead's place in the order of choice. The least comes first.

    The defaults are the best values, so a rank that is only partly known comes before its loads.
    `delay` lets the newest work come first once the time is up, and `demerit` is a load's cost less
    its merit.
    """

    minus_boxes: int
    overhangs: bool
    is_second_best: bool = False
    delay: float = -inf
    demerit: float = -inf
    ties: tuple[Any, ...] = ()

    @property
    def kind(self) -> tuple[int, bool, bool] | None:
        """Return what the loads that compete by merit share, or None before that is known."""
        is_known = self.demerit > -inf
        return (self.minus_boxes, self.overhangs, self.is_second_best) if is_known else None


class ChosenLoad(NamedTuple):
    """A load, with the `pair` and the `family` of its first layer."""

    load: Load
    pair: LayerPair
    family: LayerFamily
    traits: Traits = Traits(0)


class Lead(NamedTuple):
    """An entry of the search's queue: a measured load, or work that leads to more entries.

    `follow` does that work, and no load that comes of it sorts before `rank`. Once the time is up,
    a lead that `can_be_dropped` is skipped, because a load that is quicker to find will do.
    """

    rank: Rank
    follow: Follow = tuple
    chosen: ChosenLoad | None = None
    can_be_dropped: bool = False


def in_order(leads: Iterable[Lead], budget: Budget, fewest_boxes: int = 0) -> Iterator[ChosenLoad]:
    """Yield loads in the order of their ranks, by always following the best lead.

    Once the time is up, the newest lead is followed first, so that some load is reached quickly.
    """
    queue: list[tuple[Rank, int, Lead]] = []
    turns, measured = count(), set[object]()

    def add(found: Iterable[Lead]) -> None:
        delay = -next(turns) if budget.is_spent else 0
        for lead in found:
            rank = lead.rank
            if lead.chosen:
                measured.add(rank.kind)
            elif delay and rank.kind:
                rank = rank._replace(delay=delay)
            heappush(queue, (rank, next(turns), lead))

    add(leads)
    while queue:
        rank, _, lead = heappop(queue)
        if -rank.minus_boxes < fewest_boxes:
            return
        if lead.chosen:
            yield lead.chosen
            continue
        is_optional = lead.can_be_dropped or rank.kind in measured
        if not (is_optional and budget.is_past()):
            with budget.spending():
                add(lead.follow())


def one_by_one(leads: Iterator[Lead]) -> Iterator[Lead]:
    """Hand over sorted leads lazily: each is made only when the one before it is reached."""
    if first := next(leads, None):
        yield Lead(first.rank, lambda: [first, *one_by_one(leads)], None, first.can_be_dropped)


class Judge:
    """Ranks loads for one request, and lets only those through that meet it."""

    def __init__(self, request: LoadRequest, order: Order, waived: tuple[str, ...]) -> None:
        self.request, self.order, self._waived = request, order, {*waived}
        self.least_force = least_force(request.options.min_tilt or 0)

    def is_wished(self, traits: Traits) -> Any:
        """Return whether loads with these traits meet `pinwheel`, `tight` and `interlock`."""
        options = self.request.options
        is_of_kind = traits.is_pinwheel if options.pinwheel else traits.is_tight >= options.tight
        return is_of_kind & (traits.is_bonded >= options.interlock)

    def is_new(self, traits: Traits) -> bool:
        return not self.order.seen or traits.layouts() not in self.order.seen

    def lead(self, traits: Traits, force: float, follow: Follow, cost: float = 0) -> Iterator[Lead]:
        """Yield a lead that is ranked as if its loads withstood `force`, their upper bound.

        Nothing is yielded if that force is too low for `min_tilt`.
        """
        request, options, merit = self.request, self.request.options, self.order.merit
        if force >= self.least_force:
            is_second_best = request.names_its_layouts and merit is score and not traits.alternates
            demerit, ties = cost - merit(force, traits), tie_breaks(traits)
            rank = Rank(-traits.boxes, traits.overhangs, is_second_best, 0, demerit, ties)
            is_needed = (options.interlock or request.names_its_layouts) and not options.min_tilt
            can_be_dropped = traits.alternates and not is_needed
            yield Lead(rank, follow, None, can_be_dropped)

    def measuring(self, chosen: ChosenLoad, traits: Traits, bound: float) -> Iterator[Lead]:
        """Yield a lead that measures a built load's tilt, towards one side at a time."""
        load = chosen.load
        traits = traits._replace(
            boxes=load.boxes,
            height=load.height,
            is_bonded=load.is_bonded,
            has_filled_corners=load.has_filled_corners,
            blocks=load.blocks,
            flat_sides=float(load.flat_sides),
            support=float(load.min_support),
        )
        if self.is_wished(traits):
            chosen, cost = chosen._replace(traits=traits), self.order.cost(load.under(self.request))
            yield from self._next_side(chosen, load.tilts(), bound, cost)

    def _next_side(
        self, chosen: ChosenLoad, tilts: Iterator[Tilt], bound: float, cost: float
    ) -> Iterator[Lead]:
        def follow() -> Iterator[Lead]:
            if not self.is_new(chosen.traits):
                return iter(())
            if tilt := next(tilts, None):
                return self._next_side(chosen, tilts, min(bound, float(tilt.force)), cost)
            return self._accepted(chosen, cost)

        return self.lead(chosen.traits, bound, follow, cost)

    def _accepted(self, chosen: ChosenLoad, cost: float) -> Iterator[Lead]:
        force, load, traits = chosen.load.force, chosen.load.under(self.request), chosen.traits
        if load.min_support and self._waived.issuperset(shortfalls(load)):
            if self.request.options.label_side:  # The gripper must not change which load wins.
                singly = load.under(self.request.changed(grip=1))
                traits = traits._replace(labels_out=float(share_outside(singly) or 0))
            for lead in self.lead(traits, force, tuple, cost):
                yield lead._replace(chosen=chosen._replace(load=load))
