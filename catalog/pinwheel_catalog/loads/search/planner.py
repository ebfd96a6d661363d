"""Chooses the load. Equal, topped-up and mixed loads are all candidates of one stream."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from heapq import merge, nsmallest
from itertools import groupby, islice
from math import ceil

from pinwheel_catalog.geometry.physics.tilt import FRICTION
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.layers.variants import MOST_BOXES_SPREAD
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import Source, Step
from pinwheel_catalog.loads.candidates.given import source_of
from pinwheel_catalog.loads.candidates.stock import Stock
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.limits.capacity import capacity
from pinwheel_catalog.loads.limits.refusals import check_capacity
from pinwheel_catalog.loads.model import BONDED_SHARE
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.request.options import STRENGTH_SOURCES
from pinwheel_catalog.loads.search.contenders import Contenders
from pinwheel_catalog.loads.search.mixing import Mixer
from pinwheel_catalog.loads.search.recipes import Side, recipes
from pinwheel_catalog.loads.search.score import BY_SCORE, Order, Traits
from pinwheel_catalog.loads.search.stream import ChosenLoad, Judge, Lead, Rank, in_order, one_by_one

_SAFE_TO_CHANGE = {
    *("interlock", "pinwheel", "min_tilt", "per_layer", "pattern", "layout"),
    *("fill_vehicle", "pallets_high", "max_weight", "overhang", *STRENGTH_SOURCES),
}


@dataclass
class Planner:
    """Finds the loads for a request. It keeps what it measures, to reuse with other options."""

    request: LoadRequest
    stock: Stock
    _given: dict[object, Source] = field(default_factory=dict)
    _contenders: dict[object, Contenders] = field(default_factory=dict)
    _mixers: dict[int, Mixer] = field(default_factory=dict)

    def changed(self, **options: object) -> Planner:
        """Return a planner with other options or tighter limits, which shares this one's work.

        Only options on which the layouts do not depend may change; `afresh` takes any other.
        """
        request = self.request.changed(**options)
        reaches = zip(request.options.overhang, self.stock.request.options.overhang, strict=True)
        if options.keys() - _SAFE_TO_CHANGE or any(now > most for now, most in reaches):
            raise ValueError(f"a planner's layouts do not hold with other {', '.join(options)}")
        return replace(self, request=request)

    def afresh(self, request: LoadRequest) -> Planner:
        """Return a planner for any other request, which shares only this one's time limit."""
        return Planner(request, Stock(request, self.stock.finder, self.stock.budget))

    @cached_property
    def source(self) -> Source:
        if (given := self.request.given_layout) is None:
            return self.stock
        if given not in self._given:
            self._given[given] = source_of(self.stock.request, given)
        return self._given[given]

    def best(self) -> ChosenLoad | None:
        """Return the first load in the order of choice, or None if none meets the request."""
        return next(self.loads(), None)

    def loads(self, order: Order = BY_SCORE, boxes: int = 0) -> Iterator[ChosenLoad]:
        """Yield the loads that meet the request, the fullest first and then in this order.

        With `boxes`, only the loads with just that many are looked for.
        """
        judge = Judge(self.request, order, self.source.waived)
        groups = groupby(self.steps(), key=Step.rank)
        equal = (
            Lead(Rank(*rank), partial(self._leads, judge, list(steps))) for rank, steps in groups
        )
        leads = [*one_by_one(equal), *self._mixer.leads(judge, self._sides_to_mix)]
        for step in self.fullest_steps if self.request.fills_part_layer else ():
            leads += one_by_one(self._topped_up(judge, step))
        loads = in_order(leads, self.stock.budget, boxes)
        return (each for each in loads if boxes in (0, each.load.boxes))

    def best_of(self, steps: list[Step]) -> ChosenLoad | None:
        """Return the best load of these steps alone."""
        judge = Judge(self.request, BY_SCORE, self.source.waived)
        return next(in_order(self._leads(judge, steps), self.stock.budget), None)

    def most_boxes(self) -> int:
        """Return a number of boxes that no load of the stream exceeds. Nothing is measured."""
        equal = next((step.most_boxes for step in self.steps() if self.rooms(step)), 0)
        mixed = next((each.boxes for each in recipes(self.request, self._sides_to_mix)), 0)
        return max(equal, mixed)

    def steps(self) -> Iterator[Step]:
        """Yield every count and number of layers that the limits allow, the fullest load first."""
        return merge(*map(self._lower_and_lower, self.fullest_steps), key=Step.rank)

    @cached_property
    def fullest_steps(self) -> list[Step]:
        """List the tallest step that the limits allow for each family and count."""
        request, steps = self.request, list[Step]()
        for family in self.source.families:
            fullest = partial(capacity, request, family.orientation, overhangs=family.overhangs)
            found = [Step(family, fullest(count)) for count in self.source.counts(request, family)]
            if family.most > MOST_BOXES_SPREAD and not request.options.pinwheel:
                most = max(1, tuning.BOXES_SEARCHED // family.most)
                found = nsmallest(most, found, key=Step.rank)
            steps += found
        return steps

    def _lower_and_lower(self, step: Step) -> Iterator[Step]:
        """Yield the step, and then the same with fewer and fewer layers.

        Layers in columns count against a bond, so with `interlock` enough others must lie above
        them.
        """
        options, allowed = self.request.options, step.allowed
        bonded = ceil((self.request.column_layers - BONDED_SHARE) / (1 - BONDED_SHARE))
        fewest = max(2, bonded) if options.interlock else 1
        if allowed.layers >= fewest:
            yield step
        for layers in range(allowed.layers - 1, fewest - 1, -1):
            yield step.changed(full_layers=layers, part_layer=0)

    def rooms(self, step: Step) -> list[LayerSpace]:
        """List the rooms in which a step's layers are laid, within the overhang that is allowed."""
        rooms = self.source.rooms(step.family, step.allowed.per_layer)
        ends, sides = self.request.options.overhang
        return [room for room in rooms if room.overhang[0] <= ends and room.overhang[1] <= sides]

    def _leads(self, judge: Judge, steps: Iterable[Step]) -> Iterator[Lead]:
        """Yield leads to the loads of these steps, which all have the same number of boxes."""
        request, options = self.request, self.request.options
        steps = list(filter(self.rooms, steps))
        for step in steps:
            family, allowed = step
            check_capacity(request, family.orientation, allowed)
            # With a part layer, any count can give this number of boxes.
            rivals = self.fullest_steps if request.fills_part_layer else steps
            has_fewer = any(
                it.family == family and it.allowed.per_layer > allowed.per_layer and self.rooms(it)
                for it in rivals
            )
            common = Traits(step.most_boxes, family.overhangs, has_fewer_per_layer=has_fewer)
            box, kinds = family.orientation, []
            if not options.interlock:
                column = box.width / (max(1, allowed.full_layers) * box.height)
                kinds.append((common._replace(is_bonded=False), min(FRICTION, column)))
            lowest = strength.fewest_column_layers(request, allowed.boxes, allowed.per_layer)
            if not options.column and allowed.layers > lowest:
                kinds.append((common._replace(alternates=True), FRICTION))
            for room in self.rooms(step):
                for traits, force in kinds:
                    follow = partial(self._pool_leads, judge, step, room, traits)
                    yield from judge.lead(traits, float(force), follow)

    def _pool_leads(
        self, judge: Judge, step: Step, room: LayerSpace, traits: Traits
    ) -> Iterator[Lead]:
        options, alternate = self.request.options, traits.alternates
        if pool := self.source.pool(self.request, step, room, alternate=alternate):
            key = pool, step.allowed[:3], options.pallets_high, options.strength_source
            if key not in self._contenders:
                self._contenders[key] = Contenders(self.request, step, pool, alternate=alternate)
            yield from self._contenders[key].leads(judge, traits)

    def _topped_up(self, judge: Judge, fullest: Step) -> Iterator[Lead]:
        """Yield leads to loads with fewer full layers, each with the largest possible part layer.

        The part layer's size is found by halving, since measuring every size would take too long.
        """

        def follow(step: Step, parts: range) -> Iterator[Lead]:
            def fails(part: int) -> bool:
                return self.best_of([step.changed(part_layer=part)]) is None

            if not fails(0) and (part := bisect_left(parts, True, key=fails)):
                yield from self._leads(judge, [step.changed(part_layer=part)])

        for step in self._lower_and_lower(fullest):
            parts = range(
                1, min(step.allowed.per_layer, fullest.allowed.boxes - step.allowed.boxes)
            )
            if parts:
                rank = Rank(*step.changed(part_layer=parts[-1]).rank())
                yield Lead(rank, partial(follow, step, parts), can_be_dropped=True)

    @property
    def _mixer(self) -> Mixer:
        """Return the Mixer for this number of stacked pallets, on which strength depends."""
        high = self.request.options.pallets_high
        if high not in self._mixers:
            self._mixers[high] = Mixer(self.request, self.stock)
        return self._mixers[high]

    @cached_property
    def _sides_to_mix(self) -> list[list[Side]]:
        """List the fullest layers of each orientation, within the deck and past it."""
        if not self.request.options.mix_sides or self.request.names_its_layouts:
            return []
        found: dict[object, list[Side]] = {}
        for family, steps in groupby(self.fullest_steps, key=lambda step: step.family):
            sides = found.setdefault(family.orientation, [])
            within = sides[0].boxes if sides else 0
            fuller = (
                Side(family, step.allowed.per_layer, room)
                for step in sorted(steps, key=lambda step: -step.allowed.per_layer)
                if within < step.allowed.per_layer <= tuning.BOXES_SEARCHED
                for room in self.rooms(step)[:1]
            )
            sides += islice(fuller, tuning.MOST_OVERHANGING_COUNTS if family.overhangs else 1)
        return list(filter(None, found.values()))
