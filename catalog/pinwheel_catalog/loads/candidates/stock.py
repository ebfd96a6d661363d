"""The searched layouts of one request, as a source: its families, their rooms, and the pools."""

from collections import defaultdict
from functools import cache, cached_property
from typing import NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.layers.carried import CarriedLayers, bound_of
from pinwheel_catalog.layers.choices import LayerChoices, LayerFinder
from pinwheel_catalog.layers.deck import problem_of
from pinwheel_catalog.layers.overhang import least_rooms, usable_room
from pinwheel_catalog.layers.variants import MOST_BOXES_SPREAD, Layouts, is_named_pinwheel
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import LayerFamily, Step
from pinwheel_catalog.loads.candidates.pool import SearchedPool
from pinwheel_catalog.loads.limits.capacity import capacity, fewest_per_layer
from pinwheel_catalog.loads.limits.refusals import check_capacity
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.two_block import grid


class _Searched(NamedTuple):
    """The layers found for one family. `allowed` is the deck with all the overhang allowed."""

    choices: LayerChoices
    allowed: LayerSpace
    within_deck: LayerSpace


class Stock:
    """Searches for layouts. Each family, room and pool is made when it is first asked for."""

    waived: tuple[str, ...] = ()

    def __init__(self, request: LoadRequest, finder: LayerFinder, budget: Budget) -> None:
        self.request, self.finder, self.budget = request, finder, budget
        self.refusals: list[InputError] = []
        self._late = 0.0
        self._started: dict[LayerFamily, set[int]] = defaultdict(set)
        self._carried = CarriedLayers(finder, budget, request.options.min_support)
        self._known_rooms, self._known_pools = cache(self._rooms), cache(self._pool)
        self.layouts = self._carried.layouts

    @cached_property
    def _searched(self) -> dict[LayerFamily, _Searched]:
        """Find the layers for each way that the box may stand, the given way first."""
        found: dict[LayerFamily, _Searched] = {}
        ways, options = self.request.orientations(), self.request.options
        with self.budget.sharing(tuning.SHARE_BEFORE_THE_FLOOR if options.vehicle else 1):
            for done, orientation in enumerate(ways):
                try:
                    with self.budget.sharing(1 / (len(ways) - done)):
                        found |= self._search(orientation)
                except InputError as refusal:
                    self.refusals.append(refusal)
        left = max(0, min(self.budget.seconds_left, options.time_limit))
        self._late = left * (1 - tuning.SHARE_FOR_NEW_POOLS)
        return found

    def _search(self, orientation: Orientation) -> dict[LayerFamily, _Searched]:
        """Return the family within the deck, and then the one that overhangs, if there is one."""
        request, (allowed, within_deck) = self.request, self.request.spaces(orientation)
        in_rows = grid(problem_of(allowed)).count
        roughly = capacity(request, orientation, request.asked_per_layer or in_rows)
        if roughly.boxes or orientation.height > request.free_height:
            check_capacity(request, orientation, roughly)  # Before any slow search.
        measured = 0 if request.options.column else min(roughly.boxes, limits.TILT_BOXES)
        self.budget.keep_back((roughly.per_layer + measured) * tuning.SECONDS_TO_STACK_A_BOX)
        usable = self._carried.usable(allowed, within_deck)
        rooms = [each for each in dict.fromkeys([within_deck, usable]) if each.holds_a_box]
        found = {}
        for room in rooms:
            with self.budget.sharing(1 if room is rooms[-1] else 0.5):
                choices = self._carried.known[room] = self.finder.choices(room, self.budget)
            family = LayerFamily(orientation, choices.shortlist[0].boxes, room != within_deck)
            found[family] = _Searched(choices, allowed, within_deck)
        return found

    @property
    def families(self) -> list[LayerFamily]:
        return list(self._searched)

    @property
    def cut_short(self) -> bool:
        return any(each.choices.cut_short for each in self._searched.values())

    def _of(self, orientation: Orientation) -> list[LayerFamily]:
        return [each for each in self._searched if each.orientation == orientation]

    def best_count(self, orientation: Orientation) -> int:
        """Return the most boxes that were found for a layer which the deck carries."""
        carried = (
            next((count for count in range(each.most, 0, -1) if self.rooms(each, count)), 0)
            for each in self._of(orientation)
        )
        return max(carried, default=0)

    def upper_bound(self, orientation: Orientation) -> int:
        """Return a count that no layer exceeds if the deck is to carry it."""
        allowed = self.request.deck.space(orientation.base)
        usable = usable_room(allowed, self.request.options.min_support)
        widest = self.widest_choices(orientation)
        if widest and widest.space.overhang == usable.overhang:
            return widest.upper_bound
        return bound_of(usable) if usable.holds_a_box else 0

    def widest_choices(self, orientation: Orientation) -> LayerChoices | None:
        return next((self._searched[each].choices for each in self._of(orientation)[::-1]), None)

    def most_within_deck(self, orientation: Orientation) -> int:
        """Return the most boxes per layer within the deck, or past it if no box fits within."""
        first = self._of(orientation)[0]
        return self.best_count(orientation) if first.overhangs else first.most

    def counts(self, request: LoadRequest, family: LayerFamily) -> list[int]:
        if asked := request.options.per_layer:
            return [asked] if asked <= family.most else []
        found = self._searched[family].choices.everything
        pinwheels = {each.boxes for each in found if is_named_pinwheel(each)}
        if family.overhangs and family.most <= MOST_BOXES_SPREAD:
            pinwheels = {*range(self._within_deck(family)[1] + 1, max(pinwheels, default=0) + 1)}
        if request.options.pinwheel:
            return sorted(pinwheels, reverse=True)
        fewest = max(1, fewest_per_layer(request, self.most_within_deck(family.orientation)))
        counts = {*range(fewest, family.most + 1)}
        return sorted(counts | pinwheels if request.asks_for_steadiness else counts, reverse=True)

    def _within_deck(self, family: LayerFamily) -> tuple[int, int]:
        """Return the most boxes of any layer, and of a pinwheel, that need no overhang."""
        first = self._of(family.orientation)[0]
        if first.overhangs:
            return 0, 0
        return first.most, _fullest_pinwheel(self._searched[first].choices)

    def rooms(self, family: LayerFamily, count: int) -> list[LayerSpace]:
        return self._known_rooms(family, count)

    def _rooms(self, family: LayerFamily, count: int) -> list[LayerSpace]:
        """List the smallest rooms that hold this count, and those that hold a pinwheel of it.

        They do not depend on the overhang that is allowed, so allowing more never loses a load.
        """
        choices, _, within_deck = self._searched[family]
        if not family.overhangs:
            return [within_deck]
        (most, pinwheel), space, carried = self._within_deck(family), choices.space, self._carried
        rooms = list(carried.rooms(within_deck, space, count)) if count > most else []

        def holds_a_pinwheel(room: LayerSpace) -> bool | None:
            return carried.holds(room, count) and _fullest_pinwheel(carried.choices(room)) >= count

        if pinwheel < count <= _fullest_pinwheel(choices):
            is_full = family.most > MOST_BOXES_SPREAD
            least = [space] if is_full else least_rooms(within_deck, space, holds_a_pinwheel)
            rooms += (room for room in least if carried.carries(room, count))
        return list(dict.fromkeys(rooms))

    def pool(
        self, request: LoadRequest, step: Step, room: LayerSpace, *, alternate: bool
    ) -> SearchedPool | None:
        """Return a step's alternating pairs or its columns, or None if time is too short."""
        family, allowed = step
        started, count = self._started[family], allowed.per_layer
        if started and count not in started and self.budget.is_past(self._late):
            return None
        started.add(count)
        layouts = self.layouts(room, count, not request.options.pinwheel)
        return self._known_pools(family, layouts, alternate) if layouts else None

    def columns(self, family: LayerFamily, count: int, room: LayerSpace) -> SearchedPool | None:
        """Return every layer of a count, each in columns."""
        layouts = self.layouts(room, count, True)
        return self._known_pools(family, layouts, False) if layouts else None

    def _pool(self, family: LayerFamily, layouts: Layouts, alternate: bool) -> SearchedPool:
        space, support = self._searched[family].allowed, float(self.request.options.min_support)
        return SearchedPool(space, family.orientation, layouts, support, alternate=alternate)


def _fullest_pinwheel(choices: LayerChoices) -> int:
    return max((each.boxes for each in choices.everything if is_named_pinwheel(each)), default=0)
