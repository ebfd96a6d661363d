"""Ranks cases by their items on a pallet, and plans only those that could lead."""

from collections.abc import Iterator
from fractions import Fraction
from heapq import heapify, heappop, heappush

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.layers.deck import problem_of
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.design.cases import Case
from pinwheel_catalog.loads.design.request import DesignRequest
from pinwheel_catalog.loads.limits.capacity import fewest_per_layer, most_boxes, plain_boxes
from pinwheel_catalog.loads.request.load_request import (
    LoadRequest,
)
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.loads.stack import plan_load
from pinwheel_catalog.solver.bounds import barnes
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.search import least_solution
from pinwheel_catalog.solver.two_block import grid

_BOUND_BY_AREA, _BOUND_BY_SOLVER, _PLANNED = range(3)


def ranked(
    request: DesignRequest, finder: LayerFinder, budget: Budget
) -> Iterator[tuple[Case, LoadReport]]:
    """Yield the cases with their loads, the best first.

    Each case starts with a rough upper bound on its items. The bound is refined, and at last the
    load is planned, only while that case leads the others.
    """
    requests = [request.request_for(case) for case in request.cases]
    spaces = [each.deck.space(each.box.base) for each in requests]
    reports: dict[int, LoadReport] = {}

    def entry(at: int, boxes: int, stage: int) -> tuple[int, Fraction, int, int]:
        case = request.cases[at]
        return -boxes * case.count, case.board_area / case.count, at, stage

    bounds = [barnes(problem_of(space)) if space.holds_a_box else 0 for space in spaces]
    queue = [
        entry(at, _most_boxes_possible(each, bound), _BOUND_BY_AREA)
        for at, (each, bound) in enumerate(zip(requests, bounds, strict=True))
        if 0 < bound <= 2 * limits.LAYER_BOXES
    ]
    heapify(queue)
    while queue:
        minus_items, _, at, stage = heappop(queue)
        if not minus_items:
            return
        if stage == _PLANNED:
            yield request.cases[at], reports[at]
            continue
        with budget.sharing(1 / 4):
            if stage == _BOUND_BY_AREA:
                count = least_solution(problem_of(spaces[at]), budget, finder.memo).layout.count
                boxes = _most_boxes_possible(requests[at], count)
            else:
                try:
                    reports[at] = plan_load(_as_planned(requests[at]), finder, budget)
                except InputError:
                    continue
                boxes = reports[at].plan.boxes
        heappush(queue, entry(at, boxes, stage + 1))


def _as_planned(request: LoadRequest) -> LoadRequest:
    """Rank a very full load in columns. They hold as many boxes, and need no search."""
    is_large = plain_boxes(request) > tuning.MOST_BOXES_STEADIED_IN_A_DESIGN
    return request.changed(column=True) if is_large and not request.asks_for_steadiness else request


def _most_boxes_possible(request: LoadRequest, most: int) -> int:
    """Return an upper bound on a load's boxes, if a layer holds at most `most`."""
    least = grid(problem_of(request.deck.without_overhang().space(request.box.base))).count
    return most_boxes(request, request.box, most, fewest_per_layer(request, least))
