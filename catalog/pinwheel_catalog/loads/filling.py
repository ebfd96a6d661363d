"""The load that gets the most boxes into a vehicle: its tiers, its layers and its overhang."""

from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.units import format_size
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import layer_families
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.plan import VehiclePlan
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.loads.results.vehicle import Trip, floor_places, plan_vehicle
from pinwheel_catalog.loads.search.pairs import ChosenLoad
from pinwheel_catalog.loads.search.planner import Planner
from pinwheel_catalog.solver.budget import Budget


class Filled(NamedTuple):
    """`is_lowered` says that a fuller pallet was possible, but got fewer into the vehicle."""

    planner: Planner
    chosen: ChosenLoad
    vehicle: VehiclePlan
    is_lowered: bool

    @property
    def merit(self) -> tuple[int, int]:
        return self.vehicle.boxes, -self.vehicle.pallets

    @property
    def trip(self) -> Trip:
        why = "Fuller pallets would get fewer boxes into the vehicle."
        return Trip(self.vehicle, [why] * self.is_lowered, self.is_lowered)


def fill_vehicle(request: LoadRequest, finder: LayerFinder, budget: Budget) -> Filled:
    """Of equal loads, the first: with the fewest tiers, and no overhang."""
    search = _Search(finder, budget)
    for overhang in dict.fromkeys(
        [request.deck.without_overhang().overhang, request.deck.overhang]
    ):
        search.try_tiers(request.changed(overhang=overhang))
    if not search.found:
        raise search.refusals[-1]
    return max(search.found, key=lambda each: each.merit)


def notes_on_a_gain(report: LoadReport, finder: LayerFinder, budget: Budget) -> Iterator[str]:
    """What filling the vehicle would gain, for a load that was planned without."""
    request, now = report.request, report.plan.vehicle
    if not now or request.options.fill_vehicle or len(report.load.first) > tuning.BOXES_SEARCHED:
        return
    with suppress(InputError):
        filled = fill_vehicle(request.changed(fill_vehicle=True), finder, budget)
        load, vehicle = filled.chosen.load, filled.vehicle
        if vehicle.boxes >= now.boxes * (1 + tuning.GAIN_WORTH_A_NOTE):
            tiers = f", stacked {vehicle.tiers} high" * (vehicle.tiers > 1)
            yield (
                f"[[fill_vehicle]] carries {vehicle.boxes:,} boxes, not {now.boxes:,}: on pallets "
                f"of {load.boxes:,}, {format_size(load.height, unit=request.unit)} high{tiers}."
            )


@dataclass
class _Search:
    finder: LayerFinder
    budget: Budget
    found: list[Filled] = field(default_factory=list)
    refusals: list[InputError] = field(default_factory=list)

    def try_tiers(self, request: LoadRequest) -> None:
        one_high = request.changed(pallets_high=1)
        try:
            with self.budget.sharing(tuning.SHARE_BEFORE_THE_FLOOR):
                planner = Planner(one_high, layer_families(one_high, self.finder, self.budget))
            for tiers in range(1, request.options.pallets_high + 1):
                self._try_layers(planner.changed(pallets_high=tiers))
        except InputError as refusal:  # What allows no load allows none with more on top.
            self.refusals.append(refusal)

    def _try_layers(self, planner: Planner) -> None:
        """Lighter pallets gain only where the payload binds."""
        fullest = planner.best()
        places = floor_places(fullest.load, self.budget, self.finder.memo)
        filled = self._keep(planner, fullest, is_lowered=False)
        if filled and filled.vehicle.limited_by != "payload":
            return
        for boxes, limit in _lighter_loads(planner, fullest, places)[: tuning.MOST_LIGHTER_LOADS]:
            if boxes * places >= max((each.vehicle.boxes for each in self.found), default=0):
                lower = planner.changed(**limit)
                with suppress(InputError):
                    self._keep(lower, lower.best(), is_lowered=True)

    def _keep(self, planner: Planner, chosen: ChosenLoad, *, is_lowered: bool) -> Filled | None:
        try:
            vehicle = plan_vehicle(chosen.load, self.budget, self.finder.memo)
        except InputError as refusal:
            self.refusals.append(refusal)
            return None
        self.found.append(Filled(planner, chosen, vehicle, is_lowered))
        return self.found[-1]


def _lighter_loads(
    planner: Planner, fullest: ChosenLoad, places: int
) -> list[tuple[int, dict[str, Any]]]:
    """Limits to add, each with the most boxes that it leaves a pallet; the most promising first."""
    request, load = planner.request, fullest.load
    payload, weight, pallet = request.payload, request.options.weight, request.pallet_weight or 0
    assert payload is not None
    assert weight is not None

    def gross(boxes: int) -> Fraction:
        pads = load.pads * Fraction(boxes, load.boxes) * (request.options.pad_weight or 0)
        return boxes * weight + pads + pallet

    def limits() -> Iterator[tuple[int, dict[str, Any]]]:
        layers = len(load.layers)
        for fewer in range(layers - 1, 0, -max(1, layers // tuning.MOST_LAYER_COUNTS)):
            yield planner.changed(max_layers=fewer).most_boxes(), {"max_layers": fewer}
        for pallets in range(places, 0, -1) if request.fills_part_layer else ():
            fitting = bisect_right(range(1, load.boxes), Fraction(payload) / pallets, key=gross)
            yield fitting, {"max_boxes": fitting}

    def promise(candidate: tuple[int, dict[str, Any]]) -> tuple[int, int]:
        boxes = candidate[0]
        return boxes * min(places, payload // gross(boxes)), boxes

    return sorted((each for each in limits() if each[0]), key=promise, reverse=True)
