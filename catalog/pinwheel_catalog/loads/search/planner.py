"""Chooses the load: walks down counts and layers from the fullest, until one meets the wishes."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from heapq import merge, nsmallest
from itertools import groupby
from math import ceil
from typing import NamedTuple

from pinwheel_catalog.errors import LayoutError
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.layers.variants import MOST_BOXES_SPREAD
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import LayerFamily
from pinwheel_catalog.loads.candidates.pool import LayerPair, Pool
from pinwheel_catalog.loads.candidates.stock import Stock
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.limits.capacity import Capacity, capacity, fewest_per_layer
from pinwheel_catalog.loads.limits.refusals import check_capacity
from pinwheel_catalog.loads.limits.rules import Tally, exceeded_limits
from pinwheel_catalog.loads.model import BONDED_SHARE, Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.search.contenders import ChosenLoad, Contenders
from pinwheel_catalog.loads.search.mixing import mixed_load
from pinwheel_catalog.loads.search.ranking import Kind, Source, best_of, least_force, steadiest_of


class Step(NamedTuple):
    """So many layers of so many boxes, from one family."""

    family: LayerFamily
    allowed: Capacity

    def rank(self) -> tuple[int, bool]:
        """Return a sort key: the fullest first, and an overhang only if it gains boxes."""
        return -self.allowed.boxes, self.family.overhangs


@dataclass
class Planner:
    """Keeps what it measures, so that other wishes and limits for the same box cost little."""

    request: LoadRequest
    stock: Stock
    _contenders: dict[object, Contenders] = field(default_factory=dict)

    def changed(self, **options: object) -> Planner:
        """Return a planner for other wishes or tighter limits, which shares this one's work."""
        return replace(self, request=self.request.changed(**options))

    def best(self) -> ChosenLoad | None:
        """Return the first load in the order of choice, or None if none meets the request."""
        options, best = self.request.options, self._best_of_equal_layers()
        if options.mix_sides and not (options.pinwheel or options.pattern):
            for overhangs in (False, True):
                to_beat = best.load.boxes if best else 0
                pools = self._fullest_pools(overhangs)
                best = mixed_load(self.request, pools, to_beat, self.stock.budget) or best
        return best and best._replace(load=_verified(best.load.under(self.request)))

    def most_boxes(self) -> int:
        """Return the boxes that the limits allow equal layers, which needs no search."""
        return next((step.allowed.boxes for step in self.steps() if self.rooms(step)), 0)

    def steps(self) -> Iterator[Step]:
        """Yield every count and number of layers that the limits allow, the fullest load first."""
        return merge(*map(self._lower_and_lower, self.fullest_steps), key=Step.rank)

    @cached_property
    def fullest_steps(self) -> list[Step]:
        """List what the limits allow for each family and each count, from the highest."""
        steps: list[Step] = []
        for family in self.stock.families:
            fullest = partial(
                capacity, self.request, family.orientation, overhangs=family.overhangs
            )
            found = [Step(family, fullest(count)) for count in self._counts(family)]
            if family.most > MOST_BOXES_SPREAD and not self.request.options.pinwheel:
                found = nsmallest(
                    max(1, tuning.BOXES_SEARCHED // family.most), found, key=Step.rank
                )
            steps += found
        return steps

    def _counts(self, family: LayerFamily) -> list[int]:
        options = self.request.options
        if asked := options.pattern.boxes if options.pattern else options.per_layer:
            return [asked] * (asked <= family.most)
        pinwheels = self.stock.pinwheel_counts(family)
        if options.pinwheel:
            return pinwheels
        most = self.stock.most_within_deck(family.orientation)
        counts = {*range(fewest_per_layer(self.request, most), family.most + 1)}
        return sorted(counts | {*pinwheels * self.request.asks_for_steadiness}, reverse=True)

    def _lower_and_lower(self, step: Step) -> Iterator[Step]:
        """Yield the step, and then the same with fewer and fewer layers.

        Layers in columns count against a bond, so with `interlock` enough others must lie above
        them.
        """
        options, allowed = self.request.options, step.allowed
        bonded = ceil(((options.column_layers or 1) - BONDED_SHARE) / (1 - BONDED_SHARE))
        fewest = max(2, bonded) if options.interlock else 1
        if allowed.layers >= fewest:
            yield step
        for layers in range(allowed.layers - 1, fewest - 1, -1):
            yield step._replace(allowed=allowed._replace(full_layers=layers, part_layer=0))

    def rooms(self, step: Step) -> list[LayerSpace]:
        """List the rooms in which a step's layers are laid, within the overhang that is allowed."""
        rooms = self.stock.rooms(step.family, step.allowed.per_layer, self.request.options.pattern)
        ends, sides = self.request.options.overhang
        return [room for room in rooms if room.overhang[0] <= ends and room.overhang[1] <= sides]

    def _fullest_pools(self, overhangs: bool) -> dict[LayerFamily, Pool]:
        """Return a pool for each side that the box may stand on: of its fullest layer."""
        pools = {}
        for family in self.stock.families:
            count = self.request.options.per_layer or family.most
            if family.overhangs <= overhangs and count <= family.most <= tuning.BOXES_SEARCHED:
                for room in self.rooms(Step(family, Capacity(count, 1, 0, "")))[:1]:
                    if pool := self.stock.pool(family, count, room):
                        pools[family.orientation] = family, pool
        is_new = any(family.overhangs == overhangs for family, _ in pools.values())
        return dict(pools.values()) if is_new else {}

    def _best_of_equal_layers(self) -> ChosenLoad | None:
        for _, equals in groupby(self.steps(), key=Step.rank):
            if best := self.best_of_steps(equals):
                break
        else:
            return None
        if not best.load.stands:  # A forced pattern may be carried if the box lies on another side.
            others = (
                self.best_of_steps([step])
                for step in sorted(self.fullest_steps, key=Step.rank)
                if step.allowed.boxes
            )
            best = next((each for each in others if each and each.load.stands), best)
        if self.request.fills_part_layer and best.load.boxes < self.most_boxes():
            widest = max(family.most for family in self.stock.families)
            for step in self.steps():
                if step.allowed.boxes + widest <= best.load.boxes:
                    break
                best = self._topped_up(step, best.load.boxes) or best
        return best

    def _topped_up(self, step: Step, to_beat: int) -> ChosenLoad | None:
        """Add the fullest part layer with which a lowered load still meets the wishes."""
        family, allowed = step
        most = capacity(
            self.request, family.orientation, allowed.per_layer, overhangs=family.overhangs
        )
        parts = range(1, min(allowed.per_layer, most.boxes - allowed.boxes + 1))
        if allowed.part_layer or not parts or allowed.boxes + parts[-1] <= to_beat:
            return None

        def load(part: int) -> ChosenLoad | None:
            return self.best_of_steps([step._replace(allowed=allowed._replace(part_layer=part))])

        part = bisect_left(parts, True, key=lambda each: not load(each)) if load(0) else 0
        return load(part) if allowed.boxes + part > to_beat else None

    def best_of_steps(self, steps: Iterable[Step]) -> ChosenLoad | None:
        """Choose among steps with as many boxes. A pinwheel alternates wherever it can."""
        options, steps = self.request.options, [step for step in steps if self.rooms(step)]
        least, is_named = least_force(options.min_tilt or 0), options.pinwheel or options.pattern
        sources: list[tuple[Kind, Source]] = []
        for step in steps:
            check_capacity(self.request, step.family.orientation, step.allowed)
            has_fewer_per_layer = any(
                family == step.family and allowed.per_layer > step.allowed.per_layer
                for family, allowed in steps
            )
            may_alternate = not options.column and step.allowed.layers > (
                options.column_layers or 1
            )
            sources += [
                (
                    Kind(filled is False, alternate, has_fewer_per_layer),
                    partial(self._reaching, step, room, alternate, filled),
                )
                for room in self.rooms(step)
                for alternate in [False] * (not options.interlock) + [True] * may_alternate
                for filled in ([None] if is_named else [True, False])
            ]
        if is_named:
            turning, columns = (
                [it for kind, it in sources if kind.alternates == way] for way in (True, False)
            )
            best = steadiest_of(turning, least, within=0) or steadiest_of(columns, least)
        else:
            best = best_of(sources, least)
        return best and best._replace(too_weak=best.too_weak or self._too_weak(best))

    def _reaching(
        self,
        step: Step,
        room: LayerSpace,
        alternate: bool,
        filled: bool | None,
        force: float,
        *,
        plainest: bool,
    ) -> ChosenLoad | None:
        """Ask one step's columns, or its alternating pairs, for a load that stands a force."""
        (family, allowed), options, box = step, self.request.options, step.family.orientation
        if not alternate and force > box.width / (max(1, allowed.full_layers) * box.height) * 1.001:
            return None
        pool = self.stock.pool_for(options, family, allowed.per_layer, room, alternate=alternate)
        if pool is None:
            return None
        key = pool, allowed.full_layers, allowed.part_layer, alternate, options.pallets_high
        if key not in self._contenders:
            self._contenders[key] = Contenders(
                self.request, family, pool, allowed, alternate=alternate
            )
        contenders, budget = self._contenders[key], self.stock.budget
        with budget.spending():
            marks = contenders.wished(options, filled)
            return contenders.reaching(options, marks, force, budget, plainest=plainest)
        return None

    def _too_weak(self, chosen: ChosenLoad) -> LayerPair | None:
        """For a load in columns, find a pair of as many boxes that the cartons would not carry."""
        load, options = chosen.load, self.request.options
        if load.alternates or options.column or not options.strength_source:
            return None
        found = (each.too_weak for each in self._contenders.values() if each.boxes == load.boxes)
        return next(filter(None, found), None)


def _verified(load: Load) -> Load:
    """Check each layer's boxes, and the whole load against its limits and wishes."""
    options = load.request.options
    passed = [each.name for each in exceeded_limits(load.request, Tally.of(load))]
    for layer in load.distinct_layers:
        layer.verify()
    passed += ["support"] * (not load.stands and not options.pattern)
    passed += ["strength"] * (not strength.holds(load))
    if options.min_tilt and not (load.tilt and load.tilt.force >= least_force(options.min_tilt)):
        passed.append("tilt")
    if passed:
        raise LayoutError(f"a load passed its {passed[0]} limit; please report this input")
    return load
