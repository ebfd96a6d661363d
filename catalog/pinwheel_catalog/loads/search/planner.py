"""Chooses the load: tries each number of boxes a layer, fewer layers, and mixed sides."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from heapq import merge
from itertools import groupby, islice
from math import ceil

from pinwheel_catalog.errors import InputError, LayoutError
from pinwheel_catalog.geometry.notation import parse_notation
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import LayerFamily
from pinwheel_catalog.loads.limits.capacity import Capacity, capacity, thinnest_layer
from pinwheel_catalog.loads.limits.refusals import check_capacity
from pinwheel_catalog.loads.limits.rules import Tally, passed_limits
from pinwheel_catalog.loads.model import BONDED_SHARE, Load
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation
from pinwheel_catalog.loads.search.mixing import mixed_load
from pinwheel_catalog.loads.search.one_count import CountSearch
from pinwheel_catalog.loads.search.pair_search import PairSearch
from pinwheel_catalog.loads.search.pairs import (
    ChosenLoad,
)
from pinwheel_catalog.loads.search.ranking import best_of, is_acceptable
from pinwheel_catalog.solver.candidates import Candidate


@dataclass
class Planner:
    """Keeps its searches, so that other ways to load the same box cost little."""

    request: LoadRequest
    families: list[LayerFamily]
    _searches: dict[tuple[LayerFamily, int], PairSearch] = field(default_factory=dict)

    def changed(self, **options: object) -> Planner:
        """For options that leave the layers to choose from as they are."""
        return replace(self, request=self.request.changed(**options))

    def best(self) -> ChosenLoad:
        """An overhang weakens boxes and takes floor space, so it is used only to gain boxes."""
        if self.request.options.pinwheel and not self.request.options.pattern:
            return self._best_pinwheel()
        flush = [each for each in self.families if each.leaves_out_overhang]
        best = self._best_among(flush, 0) if flush else None
        others = [each for each in self.families if not each.leaves_out_overhang]
        if fuller := self._best_among(others, best.load.boxes if best else 0):
            best = fuller._replace(within_deck=best.load if best else None)
        if best is None:
            raise self._refusal()
        _verify(best.load)
        return best

    def _best_among(self, families: list[LayerFamily], to_beat: int) -> ChosenLoad | None:
        best = self._best_of_equal_layers(families, to_beat)
        if not self.request.options.mix_sides:
            return best
        searches = {
            family: self._search(family, self.request.options.per_layer or family.most)
            for family in families
            if family.most <= tuning.BOXES_SEARCHED
        }
        return mixed_load(self.request, searches, best.load.boxes if best else to_beat) or best

    def _best_pinwheel(self) -> ChosenLoad:
        loads = self.pinwheel_loads(self.families)
        if not (best := best_of(islice(loads, tuning.MOST_PINWHEELS))):
            self.changed(pinwheel=False).best()  # Any other refusal goes first.
            raise InputError(
                "no pinwheel was found for this box and these limits; drop [[pinwheel]]", "pinwheel"
            )
        _verify(best.load)
        return best

    def pinwheel_loads(self, families: list[LayerFamily]) -> Iterator[ChosenLoad]:
        """The best load of each family and count that has a named pinwheel; the fullest first."""
        return merge(*map(self._pinwheels_on, families), key=lambda each: -each.load.boxes)

    def _pinwheels_on(self, family: LayerFamily) -> Iterator[ChosenLoad]:
        named = (each for each in family.searched.everything if each.is_pinwheel and each.notation)
        for count, equals in groupby(named, key=lambda each: each.boxes):
            most = max(1, min(tuning.MOST_PINWHEELS, tuning.BOXES_SEARCHED // count))
            found = (self._with_pinwheel(family, each) for each in islice(equals, most))
            if loads := list(filter(None, found)):
                yield max(
                    loads, key=lambda it: (it.load.boxes, it.load.is_bonded, it.load.min_support)
                )

    def _with_pinwheel(self, family: LayerFamily, pinwheel: Candidate) -> ChosenLoad | None:
        """What naming this pinwheel as the pattern would give."""
        named = self.changed(
            pattern=parse_notation(str(pinwheel.notation)), mix_sides=False, per_layer=None
        )
        allowed = capacity(self.request, family.orientation, pinwheel.boxes)
        return (
            named._fullest(family._replace(forced=pinwheel), allowed, 1) if allowed.boxes else None
        )

    def _counts_to_try(self, families: list[LayerFamily]) -> list[tuple[LayerFamily, Capacity]]:
        """Each number of boxes a layer that is worth a search; the fullest load first."""
        found = [
            (family, allowed)
            for family in families
            for allowed in self._capacities(family)
            if allowed.boxes
        ]
        return sorted(found, key=lambda each: -each[1].boxes)

    def most_boxes(self) -> int:
        """What the limits allow equal layers, known before any search."""
        return max((allowed.boxes for _, allowed in self._counts_to_try(self.families)), default=0)

    def fullest_of_too_thin_layers(self) -> Capacity | None:
        """Of the counts that are left to the user to ask for, since they make a narrow load."""
        options = self.request.options
        is_laid_down = options.pattern or options.per_layer or options.pinwheel
        if is_laid_down or self.request.asks_for_steadiness:
            return None
        found = []
        for family in self.families:
            most = self._most_within_deck(family.orientation)
            if capacity(self.request, family.orientation, most).limited_by in ("height", "layers"):
                continue
            counts = range(
                ceil(most * tuning.THINNEST_STEADY_LAYER), thinnest_layer(self.request, most)
            )
            found += [capacity(self.request, family.orientation, count) for count in counts[::-1]]
        return max(found, key=lambda each: each.boxes, default=None)

    def _most_within_deck(self, orientation: Orientation) -> int:
        """The boxes a layer; with the overhang only if none fits without it."""
        return min(each.most for each in self.families if each.orientation == orientation)

    def _capacities(self, family: LayerFamily) -> Iterator[Capacity]:
        options = self.request.options
        most = family.forced.boxes if family.forced else options.per_layer or family.most
        yield (fullest := capacity(self.request, family.orientation, most))
        is_free = not family.forced and not options.per_layer
        if is_free and (
            self.request.asks_for_steadiness or fullest.limited_by not in ("height", "layers")
        ):
            thinnest = thinnest_layer(self.request, self._most_within_deck(family.orientation))
            for count in reversed(range(thinnest, most)):
                yield capacity(self.request, family.orientation, count)

    def _best_of_equal_layers(self, families: list[LayerFamily], to_beat: int) -> ChosenLoad | None:
        found: list[ChosenLoad] = []
        ties, fullest = 0, max(family.most for family in families)
        searches = min(tuning.MOST_COUNTS, max(len(families), tuning.BOXES_SEARCHED // fullest))
        for family, allowed in self._counts_to_try(families)[:searches]:
            most = max((each.load.boxes for each in found if each.load.stands), default=0)
            ties += allowed.boxes == most
            if allowed.boxes < most or allowed.boxes <= to_beat or ties > tuning.MOST_TIES:
                break
            check_capacity(self.request, family.orientation, allowed)
            chosen = self._fullest(family, allowed, max(most, to_beat + 1))
            if chosen and chosen.load.boxes > to_beat:
                found.append(chosen)
        return best_of(each._replace(intricacy=at) for at, each in enumerate(found))

    def _search(self, family: LayerFamily, count: int) -> PairSearch:
        if (family, count) not in self._searches:
            search = PairSearch(self.request, family.orientation, family.searched, count)
            self._searches[family, count] = search
        return self._searches[family, count]

    def _fullest(self, family: LayerFamily, allowed: Capacity, at_least: int) -> ChosenLoad | None:
        """With fewer layers, where that can give the tilt or the bond that was asked for."""
        options, count = self.request.options, allowed.per_layer

        @cache
        def best(layers: int) -> ChosenLoad | None:
            lower = allowed._replace(full_layers=layers, part_layer=0)
            chosen = allowed if layers == allowed.layers else lower
            return CountSearch(self.request, family, self._search(family, count), chosen).best()

        may_lower = options.min_tilt or (
            options.interlock and (options.strength_source or allowed.part_layer)
        )
        if best(allowed.layers) or not may_lower:
            return best(allowed.layers)
        fewer = range(max(self._fewest_layers, ceil(at_least / count)), allowed.layers)
        if not fewer or not best(fewer[0]):
            return None
        # What stands is taken to stand with fewer layers too.
        return best(fewer[bisect_left(fewer, True, lo=1, key=lambda layers: not best(layers)) - 1])

    @property
    def _fewest_layers(self) -> int:
        """Layers in columns count against a bond, so enough must lie above them."""
        options = self.request.options
        lowest = options.column_layers or 1
        return (
            max(2, ceil((lowest - BONDED_SHARE) / (1 - BONDED_SHARE))) if options.interlock else 1
        )

    def _refusal(self) -> InputError:
        options = self.request.options
        if options.min_tilt:
            return self._too_little_tilt()
        if not self._counts_to_try(self.families) or not options.interlock:
            family = self.families[0]
            thinnest = list(self._capacities(family))[-1].per_layer
            nothing = capacity(self.request, family.orientation, thinnest, overhangs=True)
            check_capacity(self.request, family.orientation, nothing)
        layers = max(allowed.layers for _, allowed in self._counts_to_try(self.families))
        if layers == 1:
            return InputError(
                "the limits allow only one layer, which cannot be bonded; drop [[interlock]]",
                "interlock",
            )
        given = ("column_layers", "pattern", "per_layer", "tight")
        cures = [self.request.name_of(name) for name in given if getattr(options, name)]
        return InputError(
            "no bonded load was found for this box and these limits; drop [[interlock]]"
            + (f", or try without {' or '.join(cures)}" if cures else ""),
            "interlock",
        )

    def _too_little_tilt(self) -> InputError:
        """The lowest loads stand the most. Any other refusal goes first."""
        options = self.request.options
        layers = min(self._fewest_layers, options.max_layers or self._fewest_layers)
        lowest = self.changed(min_tilt=None, max_layers=layers)
        loads = filter(None, (lowest._best_of_equal_layers([each], 0) for each in self.families))
        angles = [each.load.tilt.angle for each in loads if each.load.tilt]
        if not angles:
            self.changed(min_tilt=None).best()
        most = int(10 * max(angles, default=0)) / 10
        return InputError(
            f"no load was found that stands {float(options.min_tilt or 0):g}°; the most is "
            f"{most:g}°, so lower {self.request.name_of('min_tilt')} to that",
            "min_tilt",
        )


def _verify(load: Load) -> None:
    """Each layer was verified when it was made; this checks the stack against the limits."""
    passed = passed_limits(load.request, Tally.of(load))
    passed += ["support, strength or tilt"] * (not is_acceptable(load))
    if passed:
        raise LayoutError(f"a load passed its {passed[0]} limit; please report this input")
