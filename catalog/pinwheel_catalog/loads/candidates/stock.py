"""All the layers that one request may be built from: its families, their rooms, and the pools."""

from dataclasses import replace
from functools import cache

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.asymmetric import AsymmetricBlock
from pinwheel_catalog.geometry.patterns import Pattern
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.layers.choices import LayerChoices, LayerFinder
from pinwheel_catalog.layers.overhang import holds, least_rooms
from pinwheel_catalog.layers.variants import MOST_BOXES_SPREAD, Layouts, is_named_pinwheel
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import LayerFamily, layer_families, named_layer
from pinwheel_catalog.loads.candidates.pool import Pool
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation
from pinwheel_catalog.loads.request.options import LoadOptions
from pinwheel_catalog.solver.budget import Budget


class Stock:
    """Finds the families at once, and makes each room and pool when it is first asked for."""

    def __init__(self, request: LoadRequest, finder: LayerFinder, budget: Budget) -> None:
        self._request, self.finder, self.budget = request, finder, budget
        with budget.sharing(tuning.SHARE_BEFORE_THE_FLOOR if request.options.vehicle else 1):
            self.families = layer_families(request, finder, budget)
        self._late = max(0, min(budget.seconds_left, request.options.time_limit)) * (
            1 - tuning.SHARE_FOR_NEW_POOLS
        )
        self._started: dict[LayerFamily, set[int]] = {each: set() for each in self.families}
        self.rooms, self.pool, self._choices = (
            cache(self._rooms),
            cache(self._pool),
            cache(self._find),
        )

    def most_within_deck(self, orientation: Orientation) -> int:
        """Return the most boxes a layer within the deck, or past it if no box fits within."""
        return min(each.most for each in self.families if each.orientation == orientation)

    def pinwheel_counts(self, family: LayerFamily) -> list[int]:
        """List the counts at which a family may have a named pinwheel, from the highest."""
        counts = {each.boxes for each in family.searched.everything if is_named_pinwheel(each)}
        if family.overhangs and family.most <= MOST_BOXES_SPREAD:
            counts = {*range(self._within_deck(family)[1] + 1, max(counts, default=0) + 1)}
        return sorted(counts, reverse=True)

    def _within_deck(self, family: LayerFamily) -> tuple[int, int]:
        """Return the most boxes of any layer, and of a pinwheel, that need no overhang."""
        for other in self.families:
            if other.orientation == family.orientation and not other.overhangs:
                return other.most, _fullest_pinwheel(other.searched)
        return 0, 0

    def _rooms(
        self, family: LayerFamily, count: int, pattern: Pattern | AsymmetricBlock | None
    ) -> list[LayerSpace]:
        """List the least rooms that hold a count, and those that hold a pinwheel of it.

        They do not depend on the overhang that is allowed, so more of it never loses a load.
        """
        space, within_deck = family.searched.space, family.within_deck
        if pattern:
            try:
                layout = named_layer(pattern, space, self._request.unit).layout
            except InputError:
                return []
            if within_deck is None:
                return [space]
            length, width = (
                max(layout.length, within_deck.length),
                max(layout.width, within_deck.width),
            )
            room = replace(space, length=length, width=width)
            return [room] * (room != within_deck)
        if within_deck is None:
            return [space]
        (most, pinwheel), rooms = self._within_deck(family), list[LayerSpace]()
        has_pinwheel = pinwheel < count <= _fullest_pinwheel(family.searched)
        if family.most > MOST_BOXES_SPREAD:
            return [space] * (count > most or has_pinwheel)
        memo = self.finder.memo
        if count > most:
            with self.budget.sharing(1 / 2):
                rooms += least_rooms(
                    within_deck, space, lambda it: holds(it, count, self.budget, memo)
                )
            rooms = rooms or [space]
        if has_pinwheel:
            rooms += least_rooms(
                within_deck,
                space,
                lambda it: (
                    holds(it, count, self.budget, memo)
                    and _fullest_pinwheel(self._choices(it)) >= count
                ),
            )
        return list(dict.fromkeys(rooms))

    def _find(self, room: LayerSpace) -> LayerChoices:
        known = (each.searched for each in self.families if each.searched.space == room)
        with self.budget.sharing(1 / 2):
            return next(known, None) or self.finder.choices(room, self.budget)

    def pool_for(
        self,
        options: LoadOptions,
        family: LayerFamily,
        count: int,
        room: LayerSpace,
        *,
        alternate: bool,
    ) -> Pool | None:
        """Return the part of a count's pool that these wishes need; None once it is too late."""
        started = self._started[family]
        if started and count not in started and self.budget.is_past(self._late):
            return None
        started.add(count)
        if options.pattern:
            return self.pool(family, count, room, options.pattern, is_varied=False)
        named = self.pool(family, count, room, is_varied=False)
        if options.pinwheel:
            return named
        # Within the deck all columns stand alike, and a named layout is the plainest of them.
        is_plain = not (alternate or family.overhangs or options.tight or options.label_side)
        if is_plain and named and named.layouts.variants.has_filled_corners.any():
            return named
        return self.pool(family, count, room)

    def _pool(
        self,
        family: LayerFamily,
        count: int,
        room: LayerSpace,
        pattern: Pattern | AsymmetricBlock | None = None,
        *,
        is_varied: bool = True,
    ) -> Pool | None:
        space, box = family.choices.space, family.orientation
        if pattern:
            named = [named_layer(pattern, room, self._request.unit)._replace(is_pinwheel=True)]
            return Pool(space, box, Layouts(room, count, named, None), least_support=0)
        choices = self._choices(room)
        named = [
            each
            for each in dict.fromkeys([choices.shortlist[0], *choices.everything])
            if each.boxes == count
        ]
        if count > choices.shortlist[0].boxes or not (named or is_varied):
            return None
        layouts = Layouts(room, count, named, choices if is_varied else None)
        return Pool(space, box, layouts, float(self._request.options.min_support))


def _fullest_pinwheel(choices: LayerChoices) -> int:
    return max((each.boxes for each in choices.everything if is_named_pinwheel(each)), default=0)
