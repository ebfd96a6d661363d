"""Different loads with the same number of boxes, for the user to choose among."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from pinwheel_catalog.loads.candidates.labels import share_outside
from pinwheel_catalog.loads.search.planner import Planner
from pinwheel_catalog.loads.search.score import Order, Traits, score
from pinwheel_catalog.loads.search.stream import ChosenLoad

_FIRST = 10**7  # More than any cost. Loads with this merit come before all others.


class _Title(NamedTuple):
    """Something that a load can be best at. Only a load for which `is_held_by` is true gets it."""

    name: str
    order: Order
    is_held_by: Callable[[Traits], object] = lambda traits: True

    def rating(self, chosen: ChosenLoad) -> float:
        merit = self.order.merit(chosen.load.force, chosen.traits)
        return float(merit - self.order.cost(chosen.load))


def _preferring(name: str, has: Callable[[Traits], Any]) -> _Title:
    return _Title(name, Order(lambda force, it: has(it) + score(force, it)), has)


def _titles(planner: Planner) -> Iterator[_Title]:
    options = planner.request.options
    yield _preferring("columns", lambda it: not it.alternates)
    yield _Title("fewest blocks", Order(lambda force, it: score(force, it) - it.blocks))
    yield _Title("steadiest", Order(lambda force, it: force + 1e-9 * score(force, it)))
    yield _preferring("best bond", lambda it: it.is_bonded)
    yield _Title("flattest", Order(lambda force, it: it.flat_sides + 1e-9 * score(force, it)))
    if planner.source is planner.stock:
        yield _preferring("best pinwheel", lambda it: it.is_pinwheel)
    # No pair of layers beats the better of the two in columns, so those are tried first.
    in_columns = Order(lambda force, it: score(force, it) + (0 if it.alternates else _FIRST))
    if options.label_side:
        yield _Title(
            "most labels out",
            in_columns._replace(cost=lambda load: 1e6 * (1 - float(share_outside(load) or 0))),
        )
    if options.grip > 1:
        yield _Title("fewest picks", in_columns._replace(cost=lambda load: load.picks))


def gallery(planner: Planner, default: ChosenLoad, most: int) -> list[tuple[ChosenLoad, list[str]]]:
    """List the default, then the loads that are best at something, and then others by score.

    Each comes with what it is best at. The first rows do not depend on `most`.
    """
    rows: list[tuple[ChosenLoad, list[str]]] = [(default, [])]
    for title in _titles(planner):
        best = next(planner.loads(title.order, default.load.boxes), None)
        if best and title.is_held_by(best.traits):
            rating = title.rating(best) - 1e-12
            holder = next((row for row in rows if title.rating(row[0]) >= rating), None)
            if holder is None:
                rows.append(holder := (best, []))
            holder[1].append(title.name)
    seen = {each.traits.layouts() for each, _ in rows}

    def others() -> Iterator[tuple[ChosenLoad, list[str]]]:
        for each in planner.loads(Order(seen=seen), default.load.boxes):
            if (kind := each.traits.layouts()) not in seen:
                seen.add(kind)
                yield each, []

    return [*rows, *islice(others(), max(0, most - len(rows)))][:most]
