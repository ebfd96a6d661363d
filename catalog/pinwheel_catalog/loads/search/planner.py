"""Chooses the load: it stands, holds the most boxes, is bonded, and has its corners filled."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import ceil

from pinwheel_catalog.errors import InputError, LayoutError
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import LayerFamily
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.limits.capacity import Capacity, capacity, thinnest_layer
from pinwheel_catalog.loads.limits.refusals import check_capacity
from pinwheel_catalog.loads.limits.rules import Tally, passed_limits
from pinwheel_catalog.loads.model import BONDED_SHARE, Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.search.mixing import mixed_load
from pinwheel_catalog.loads.search.pair_search import PairSearch
from pinwheel_catalog.loads.search.pairs import (
    ChosenLoad,
    LayerPair,
    forced_columns,
    with_best_image,
)
from pinwheel_catalog.loads.search.part_layer import with_part_layer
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
        best = self._best_of_equal_layers()
        if self.request.options.mix_sides:
            searches = {
                family: self._search(family, self.request.options.per_layer or family.most)
                for family in self.families
                if family.searched is family.choices and family.most <= tuning.BOXES_SEARCHED
            }
            if mixed := mixed_load(self.request, searches, best.load.boxes if best else 0):
                best = mixed
        if best is None:
            raise self._refusal()
        _verify(best.load)
        return best

    def with_pinwheel(self, family: LayerFamily, pinwheel: Candidate) -> ChosenLoad | None:
        allowed = capacity(self.request, family.orientation, pinwheel.boxes)
        return (
            self._best_of_count(family._replace(forced=pinwheel), allowed)
            if allowed.boxes
            else None
        )

    def counts_to_try(self) -> list[tuple[LayerFamily, Capacity]]:
        """Each number of boxes a layer that is worth a search; the fullest load first."""
        found = [
            (family, allowed)
            for family in self.families
            for allowed in self._capacities(family)
            if allowed.boxes
        ]
        return sorted(found, key=lambda each: -each[1].boxes)

    def _capacities(self, family: LayerFamily) -> Iterator[Capacity]:
        options = self.request.options
        most = family.forced.boxes if family.forced else options.per_layer or family.most
        yield (fullest := capacity(self.request, family.orientation, most))
        is_free = not family.forced and not options.per_layer
        if is_free and (options.interlock or fullest.limited_by not in ("height", "layers")):
            for count in reversed(range(thinnest_layer(self.request, family.best_count), most)):
                yield capacity(self.request, family.orientation, count)

    def _best_of_equal_layers(self) -> ChosenLoad | None:
        best, ties = None, 0
        fullest = max(family.most for family in self.families)
        searches = min(
            tuning.MOST_COUNTS, max(len(self.families), tuning.BOXES_SEARCHED // fullest)
        )
        for family, allowed in self.counts_to_try()[:searches]:
            if best and best.load.stands and allowed.boxes <= best.load.boxes:
                ties += 1
                is_final = best.load.is_bonded and best.load.has_filled_corners
                if is_final or allowed.boxes < best.load.boxes or ties > tuning.MOST_TIES:
                    break
            check_capacity(self.request, family.orientation, allowed)
            found = self._best_of_count(family, allowed)
            if found and (best is None or _is_better(found, best)):
                best = found
        return best

    def _search(self, family: LayerFamily, count: int) -> PairSearch:
        if (family, count) not in self._searches:
            search = PairSearch(self.request, family.orientation, family.searched, count)
            self._searches[family, count] = search
        return self._searches[family, count]

    def _best_of_count(self, family: LayerFamily, allowed: Capacity) -> ChosenLoad | None:
        """The best load with so many boxes a layer; None if `interlock` cannot be met."""
        options = self.request.options
        lowest = allowed.layers if options.column else options.column_layers or 1
        pair = self._alternation(family, allowed, lowest)
        if pair:
            stack = self._fullest_bonded if options.interlock else self._with_fewest_columns
            if load := stack(pair, allowed, lowest):
                has_more_columns = load.column_layers > lowest
                return ChosenLoad(load, pair, family, pair if has_more_columns else None)
        if options.interlock:
            return None
        if family.forced:
            columns = forced_columns(family)
        else:
            columns = self._search(family, allowed.per_layer).columns
        if columns.odd.overhanging.any():
            allowed = capacity(self.request, family.orientation, allowed.per_layer, overhangs=True)
        return (
            ChosenLoad(self._stacked(columns, allowed, 1), columns, family, pair)
            if allowed.boxes
            else None
        )

    def _alternation(self, family: LayerFamily, allowed: Capacity, lowest: int) -> LayerPair | None:
        """Two layers to take turns above the `lowest`, which stand in columns."""
        if lowest >= allowed.layers:
            return None
        if family.forced:
            return with_best_image(self.request, forced_columns(family))
        search = self._search(family, allowed.per_layer)
        pair = search.best(allowed.layers, lowest)
        if pair is None and not self.request.options.interlock:
            return search.best(allowed.layers - lowest + 1)  # The upper layers, at least.
        return pair

    def _stacked(self, pair: LayerPair, allowed: Capacity, column_layers: int) -> Load:
        layers = pair.stacked(allowed.layers, column_layers)
        if not allowed.part_layer:
            return Load(self.request, layers)
        *full, following = layers
        return with_part_layer(self.request, full, following, allowed.part_layer)

    def _with_fewest_columns(self, pair: LayerPair, allowed: Capacity, lowest: int) -> Load | None:
        """Interlocking halves a carton's strength, so it starts only where little lies on top."""
        load = self._stacked(pair, allowed, lowest)
        if strength.holds(load):
            return load
        return _first(
            range(lowest + 1, allowed.layers),
            lambda count: self._stacked(pair, allowed, count),
            strength.holds,
        )

    def _fullest_bonded(self, pair: LayerPair, allowed: Capacity, lowest: int) -> Load | None:
        """Where the cartons cannot carry every layer bonded, the load is lower."""

        def is_sound(load: Load) -> bool:
            return load.is_bonded and (load.stands or bool(self.request.options.pattern))

        if (load := self._with_fewest_columns(pair, allowed, lowest)) and is_sound(load):
            return load
        whole = allowed._replace(part_layer=0)
        fewest = max(2, ceil((lowest - BONDED_SHARE) / (1 - BONDED_SHARE)))
        return _first(
            range(allowed.layers - 1, fewest - 1, -1),
            lambda count: self._with_fewest_columns(
                pair, whole._replace(full_layers=count), lowest
            ),
            is_sound,
        )

    def _refusal(self) -> InputError:
        options = self.request.options
        if not self.counts_to_try() or not options.interlock:
            family = self.families[0]
            thinnest = list(self._capacities(family))[-1].per_layer
            nothing = capacity(self.request, family.orientation, thinnest, overhangs=True)
            check_capacity(self.request, family.orientation, nothing)
        layers = max(allowed.layers for _, allowed in self.counts_to_try())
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


def _verify(load: Load) -> None:
    """Each layer was verified when it was made; this checks the stack against the limits."""
    passed = passed_limits(load.request, Tally.of(load))
    passed += ["support"] * (not load.stands and not load.request.options.pattern)
    passed += ["strength"] * (not strength.holds(load))
    if passed:
        raise LayoutError(f"a load passed its {passed[0]} limit; please report this input")


def _is_better(found: ChosenLoad, best: ChosenLoad) -> bool:
    """Thinner layers make a narrower and taller load, which a little support does not pay for."""
    merit = found.load.merit()
    if found.family.orientation == best.family.orientation and len(found.pair.odd) < len(
        best.pair.odd
    ):
        merit = merit._replace(min_support=Fraction(0))
    return merit > best.load.merit()


def _first(
    counts: range, make: Callable[[int], Load | None], is_good: Callable[[Load], bool]
) -> Load | None:
    """The load of the first good count, where all later ones are good too."""
    at = bisect_left(counts, True, key=lambda count: bool((load := make(count)) and is_good(load)))
    return make(counts[at]) if at < len(counts) else None
