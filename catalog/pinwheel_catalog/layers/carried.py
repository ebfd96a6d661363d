"""The layers that overhang the deck, and of whose every box the deck still carries enough."""

from fractions import Fraction
from functools import cache
from itertools import islice

from pinwheel_catalog.geometry.layout import Block, Layout
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.layers.choices import LayerChoices, LayerFinder
from pinwheel_catalog.layers.deck import problem_of
from pinwheel_catalog.layers.overhang import all_rooms, holds, least_rooms, safe_room, usable_room
from pinwheel_catalog.layers.variants import MOST_BOXES_SPREAD, Layouts
from pinwheel_catalog.solver.bounds import quick_bound
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.candidates import Candidate
from pinwheel_catalog.solver.search import least_solution

USUAL_SUPPORT = Fraction(3, 4)

_LARGER_ROOMS_TRIED = 6


class CarriedLayers:
    """Finds layouts for rooms on the deck, and keeps those that have `least_support`.

    `stack` and `resize` both count through this, so a count that one offers the other gives.
    """

    def __init__(self, finder: LayerFinder, budget: Budget, least_support: Fraction) -> None:
        self._finder, self._budget, self._support = finder, budget, least_support
        self.known: dict[LayerSpace, LayerChoices] = {}
        self.layouts, self.rooms = cache(self._layouts), cache(self._rooms)

    def usable(self, allowed: LayerSpace, within_deck: LayerSpace) -> LayerSpace:
        """Cut the overhang that is allowed back to what a box can use."""
        # Very full layers have too few layouts to choose among, so any of them must be carried.
        is_full = within_deck.holds_a_box and bound_of(within_deck) > MOST_BOXES_SPREAD
        return (safe_room if is_full else usable_room)(allowed, self._support)

    def upper_bound(self, allowed: LayerSpace) -> int:
        """Return a count that no carried layer exceeds."""
        room = usable_room(allowed, self._support)
        if not room.holds_a_box:
            return 0
        return least_solution(problem_of(room), self._budget, self._finder.memo).upper_bound

    def choices(self, room: LayerSpace) -> LayerChoices:
        if room not in self.known:
            with self._budget.sharing(1 / 2):
                self.known[room] = self._finder.choices(room, self._budget)
        return self.known[room]

    def holds(self, room: LayerSpace, count: int) -> bool | None:
        return holds(room, count, self._budget, self._finder.memo)

    def carries(self, room: LayerSpace, count: int) -> bool:
        """Return whether a room that holds this count has a layout that the deck carries."""
        return safe_room(room, self._support) == room or bool(self.layouts(room, count, True))

    def best(self, allowed: LayerSpace, within_deck: LayerSpace) -> tuple[int, LayerSpace]:
        """Return the most boxes that are found for a carried layer, and a room that holds them."""
        usable = self.usable(allowed, within_deck)
        flush, most = self._count(within_deck), self._count(usable)
        if most > flush and safe_room(usable, self._support) == usable:
            return most, usable
        for count in range(most, flush, -1):
            if not self._budget.is_past() and (rooms := self.rooms(within_deck, usable, count)):
                return count, rooms[0]
        safe = safe_room(usable, self._support)
        return max((flush, within_deck), (self._count(safe), safe), key=lambda each: each[0])

    def layer(self, room: LayerSpace, count: int) -> Candidate | None:
        """Return a carried layer of this count, or None if the room's every layout is carried."""
        is_safe = safe_room(room, self._support) == room
        if is_safe or not (layouts := self.layouts(room, count, True)):
            return None
        edges, source = layouts.variants.edges[0], int(layouts.variants.sources[0])
        x, y = edges[:, :2].min(axis=0).tolist()
        cells = (Block(a - x, b - y, 1, 1, c - a < d - b) for a, b, c, d in edges.tolist())
        return layouts.name(source)._replace(layout=Layout(room.a, room.b, cells))

    def _count(self, room: LayerSpace) -> int:
        if not room.holds_a_box:
            return 0
        return least_solution(problem_of(room), self._budget, self._finder.memo).layout.count

    def _rooms(self, within_deck: LayerSpace, usable: LayerSpace, count: int) -> list[LayerSpace]:
        """List the smallest rooms in which this count, which needs an overhang, is carried.

        They do not depend on the overhang that is allowed, so allowing more never loses a load.
        """
        least = [usable]
        if self._count(usable) <= MOST_BOXES_SPREAD:
            with self._budget.sharing(1 / 2):
                least = [
                    *least_rooms(within_deck, usable, lambda it: self.holds(it, count))
                ] or least
        if found := [room for room in least if self.carries(room, count)]:
            return found
        # The least room may force a box onto a corner, where a slightly larger one does not.
        is_next = count - 1 <= self._count(within_deck) or self.rooms(
            within_deck, usable, count - 1
        )
        others = (room for room in all_rooms(within_deck, usable) if room not in least)
        larger = (room for room in (others if is_next else ()) if self.holds(room, count))
        carried = (it for it in islice(larger, _LARGER_ROOMS_TRIED) if self.carries(it, count))
        return list(islice(carried, 1))

    def _layouts(self, room: LayerSpace, count: int, is_varied: bool) -> Layouts | None:
        """Return the layouts of a count: all of them, or only those with a name."""
        choices = self.choices(room)
        found = dict.fromkeys([choices.shortlist[0], *choices.everything])
        named = [each for each in found if each.boxes == count]
        if count > choices.shortlist[0].boxes or not (named or is_varied):
            return None
        layouts = Layouts(room, count, named, choices if is_varied else None, self._support)
        return layouts if len(layouts.variants.edges) else None


def bound_of(space: LayerSpace) -> int:
    return quick_bound(problem_of(space))
