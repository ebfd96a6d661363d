"""Measures a load that is given whole, and names the refit where that would cure a fault."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.layout_code import LayoutCode
from pinwheel_catalog.loads.candidates.brought import fits_if_refitted
from pinwheel_catalog.loads.candidates.given import source_of
from pinwheel_catalog.loads.candidates.refit import refitted_code
from pinwheel_catalog.loads.limits.acceptance import shortfalls
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.plan import VehiclePlan
from pinwheel_catalog.loads.search.vehicle import plan_vehicle
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.search import Memo


def with_refitted_code(request: LoadRequest) -> tuple[LoadRequest, tuple[str, ...]]:
    """Refit the request's layout code, if it asks for that. Return it with a note on the moves."""
    if not (request.options.refit and isinstance(request.options.layout, LayoutCode)):
        return request, ()
    code, note = refitted_code(request, request.options.layout)
    return request.changed(layout=code), (note,)


def would_a_refit_fit(request: LoadRequest) -> bool:
    """Return whether the request's layout, which is not being refitted, would fit if it were."""
    if request.options.refit or not isinstance(code := request.options.layout, LayoutCode):
        return fits_if_refitted(request)
    with suppress(InputError):
        request = request.changed(refit=True)
        code, _ = refitted_code(request, code)
        return all(it.is_within_its_overhang for it in source_of(request, code).samples(request))
    return False


@contextmanager
def offering_a_refit(request: LoadRequest) -> Iterator[None]:
    """Where a layout is refused within the block, name the refit as its cure if it is one."""
    try:
        yield
    except InputError as error:
        is_open = error.option == "layout" and "[[refit]]" not in error.cure
        if is_open and would_a_refit_fit(request):
            raise InputError(error.problem, "layout", cure="add [[refit]]") from None
        raise


def with_its_vehicle(
    load: Load, budget: Budget, memo: Memo
) -> tuple[Load, VehiclePlan | None, tuple[str, ...]]:
    """Return a given load with its vehicle, or with a warning if it cannot go into that."""
    try:
        return (
            (*_in_its_vehicle(load, budget, memo), ())
            if load.request.options.vehicle
            else (load, None, ())
        )
    except InputError as refusal:
        return load, None, (f"The vehicle was not planned: {refusal.problem}.",)


def _in_its_vehicle(load: Load, budget: Budget, memo: Memo) -> tuple[Load, VehiclePlan]:
    """Plan the vehicle for a given load, or raise InputError.

    To fill the vehicle, loads stand as many high as carries the most boxes within their limits.
    """
    options, ways = load.request.options, []
    if not options.fill_vehicle:
        return load, plan_vehicle(load, budget, memo)
    for tiers in range(1, options.pallets_high + 1):
        way = load.under(load.request.changed(pallets_high=tiers))
        if tiers > 1 and (not load.top.is_full or {"height", "strength"} & {*shortfalls(way)}):
            break
        ways.append((way, plan_vehicle(way, budget, memo)))
    return max(ways, key=lambda each: each[1].boxes)
