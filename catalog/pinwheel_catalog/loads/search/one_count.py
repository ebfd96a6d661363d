"""The best load of a given number of layers, each with a given number of boxes."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from math import atan, degrees, radians, tan

from pinwheel_catalog.geometry.tilt import FRICTION
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import LayerFamily
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.limits.capacity import Capacity, capacity
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.search.pair_search import PairSearch, Proposal
from pinwheel_catalog.loads.search.pairs import (
    ChosenLoad,
    LayerPair,
    forced_columns,
    with_best_image,
)
from pinwheel_catalog.loads.search.part_layer import with_part_layer
from pinwheel_catalog.loads.search.ranking import (
    best_of,
    force_to_replace,
    is_acceptable,
    steadiness,
)


@dataclass
class CountSearch:
    request: LoadRequest
    family: LayerFamily
    pairs: PairSearch
    allowed: Capacity
    _measured: dict[int, ChosenLoad | None] = field(default_factory=dict)
    _too_weak: list[LayerPair] = field(default_factory=list)

    @property
    def _lowest(self) -> int:
        """How many layers must stand in columns."""
        options = self.request.options
        return self.allowed.layers if options.column else options.column_layers or 1

    def best(self) -> ChosenLoad | None:
        """Columns, unless alternating layers are worth it. None if no load is acceptable."""
        if self.family.forced:
            return self._of_the_forced_pattern()
        found = list(filter(None, [self._in_columns(self.pairs.columns)]))
        if self._bar(found) <= FRICTION:
            proposals = self.pairs.proposals(
                self.allowed.layers, self._lowest, bonded=self.request.options.interlock
            )
            for has_filled_corners in (True, False):
                kind = [each for each in proposals if each.has_filled_corners == has_filled_corners]
                found += self._promising(kind, self._bar(found))
        best = best_of(found)
        if best and not best.load.alternates and self._too_weak:
            return best._replace(interlocked=self._too_weak[0])
        return best

    def _of_the_forced_pattern(self) -> ChosenLoad | None:
        """It alternates wherever it can, since that is what a pattern is named for."""
        columns = forced_columns(self.family)
        pair = (
            with_best_image(self.request, columns) if self._lowest < self.allowed.layers else None
        )
        if pair and (found := self._alternating(pair)):
            return found
        found = self._in_columns(columns)
        return found and found._replace(interlocked=next(iter(self._too_weak), None))

    def _bar(self, found: list[ChosenLoad]) -> float:
        """The force that a load of a later kind must stand."""
        best = best_of(found)
        if best and best.load.boxes == self.allowed.boxes:
            return float(force_to_replace(best.load))
        return tan(radians(self.request.options.min_tilt or 0))

    def _promising(self, proposals: list[Proposal], bar: float) -> Iterator[ChosenLoad]:
        """The steadiest that is found, and the plainest that is about as steady."""
        most = max(1, tuning.BOXES_MEASURED // self.allowed.boxes)
        proposals = [each for each in proposals if each.force >= bar * (1 - 1e-6)]
        by_force = sorted(proposals, key=lambda each: (-round(each.force, 4), _plainness(each)))
        steadiest = 0.0
        for proposal in by_force[: min(most, tuning.MOST_STEADY_MEASURED)]:
            if degrees(atan(proposal.force)) > steadiest + 0.1 and (
                found := self._measure(proposal, proposals)
            ):
                steadiest = max(steadiest, steadiness(found.load).angle)
                yield found
        enough = tan(radians(steadiest - tuning.ABOUT_AS_STEADY))
        plain = [each for each in proposals if each.force >= enough]
        if plain and most > 1 and (found := self._measure(min(plain, key=_plainness), proposals)):
            yield found

    def _measure(self, proposal: Proposal, others: list[Proposal]) -> ChosenLoad | None:
        if proposal.intricacy not in self._measured:
            equals = (
                each
                for each in others
                if each is not proposal and _figures(each) == _figures(proposal)
            )
            pair = self.pairs.with_most_labels_out(
                each.make() for each in chain([proposal], equals)
            )
            found = self._alternating(pair)
            self._measured[proposal.intricacy] = found and found._replace(
                intricacy=proposal.intricacy
            )
        return self._measured[proposal.intricacy]

    def _in_columns(self, columns: LayerPair) -> ChosenLoad | None:
        allowed = self.allowed
        if self.request.options.interlock:
            return None
        if columns.odd.overhanging.any():
            weakened = capacity(
                self.request, self.family.orientation, allowed.per_layer, overhangs=True
            )
            allowed = min(allowed, weakened, key=lambda each: each.boxes)
        load = self._stacked(columns, allowed, 1) if allowed.boxes else None
        return ChosenLoad(load, columns, self.family) if load and is_acceptable(load) else None

    def _alternating(self, pair: LayerPair) -> ChosenLoad | None:
        """Interlocking halves a carton's strength, so it starts only where little lies on top."""
        load, interlocked = self._stacked(pair, self.allowed, self._lowest), None
        if not strength.holds(load):
            self._too_weak.append(interlocked := pair)
            more = range(self._lowest + 1, self.allowed.layers)
            at = bisect_left(
                more, True, key=lambda n: strength.holds(self._stacked(pair, self.allowed, n))
            )
            if at == len(more):
                return None
            load = self._stacked(pair, self.allowed, more[at])
        return ChosenLoad(load, pair, self.family, interlocked) if is_acceptable(load) else None

    def _stacked(self, pair: LayerPair, allowed: Capacity, column_layers: int) -> Load:
        layers = pair.stacked(allowed.layers, column_layers)
        if not allowed.part_layer:
            return Load(self.request, layers)
        *full, following = layers
        return with_part_layer(self.request, full, following, allowed.part_layer)


def _plainness(proposal: Proposal) -> tuple[bool, float, int]:
    """The least comes first."""
    return not proposal.is_bonded, -proposal.support, proposal.intricacy


def _figures(proposal: Proposal) -> tuple[float, bool, float]:
    return round(proposal.force, 4), proposal.is_bonded, proposal.support
