"""A planned load with its figures: everything that a renderer needs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import hypot, prod

from pinwheel_catalog.layers.deck import problem_of
from pinwheel_catalog.loads.candidates.labels import share_outside
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.limits.capacity import binding_limit, capacity, most_boxes
from pinwheel_catalog.loads.limits.strength import Strain
from pinwheel_catalog.loads.model import Layer, Load
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation
from pinwheel_catalog.loads.results import balance, placements, remarks
from pinwheel_catalog.loads.results.alternatives import alternatives
from pinwheel_catalog.loads.results.order import Order, plan_order
from pinwheel_catalog.loads.results.plan import StackPlacement, StackPlan, Strength
from pinwheel_catalog.loads.results.vehicle import Trip
from pinwheel_catalog.loads.search.pairs import ChosenLoad
from pinwheel_catalog.loads.search.planner import Planner
from pinwheel_catalog.mentions import Remark
from pinwheel_catalog.solver.bounds import barnes


@dataclass(frozen=True)
class LoadReport:
    """`plan` has no placements, nor indices into them: a million are made only on demand.

    `last` is an order's last pallet, if that is not full.
    """

    planner: Planner
    chosen: ChosenLoad
    strain: Strain | None
    plan: StackPlan
    last: Load | None = None

    @property
    def load(self) -> Load:
        return self.chosen.load

    @property
    def request(self) -> LoadRequest:
        return self.planner.request

    @cached_property
    def placed(self) -> dict[Layer, list[StackPlacement]]:
        """Each different layer's boxes, in the order of placing."""
        return {
            layer: placements.layer_placements(layer, self.request)
            for layer in self.load.distinct_layers
        }

    @cached_property
    def on_last_pallet(self) -> LoadReport | None:
        if self.last is None:
            return None
        planner = self.planner.changed(quantity=None, pallets_high=1, vehicle=None, payload=None)
        chosen = ChosenLoad(
            Load(planner.request, self.last.layers), self.chosen.pair, self.chosen.family
        )
        return report_on(planner, chosen, None, cut_short=False)

    def with_alternatives(self) -> LoadReport:
        pinwheel, bonded = alternatives(self.planner, self.chosen)
        return replace(
            self, plan=replace(self.plan, alternative=pinwheel, bonded_alternative=bonded)
        )

    def with_notes(self, notes: Iterable[str]) -> LoadReport:
        return replace(self, plan=replace(self.plan, notes=(*self.plan.notes, *map(Remark, notes))))

    def with_placements(self) -> StackPlan:
        """The public result, whose remarks are plain text."""
        plan = self.plan
        boxes = placements.all_placements(self.load, plan.layer_plans, self.placed)
        warnings, notes = tuple(map(str, plan.warnings)), tuple(map(str, plan.notes))
        falling = placements.falling_boxes(self.load)
        return replace(plan, warnings=warnings, notes=notes, placements=boxes, tilt_boxes=falling)


def report_on(
    planner: Planner, chosen: ChosenLoad, trip: Trip | None, *, cut_short: bool
) -> LoadReport:
    strain = strength.worst_strain(chosen.load)
    order = plan_order(chosen.load, trip.plan if trip else None)
    plan = _figures(planner, chosen, strain, trip, order, cut_short)
    return LoadReport(planner, chosen, strain, plan, order.last if order else None)


def _figures(
    planner: Planner,
    chosen: ChosenLoad,
    strain: Strain | None,
    trip: Trip | None,
    order: Order | None,
    cut_short: bool,
) -> StackPlan:
    load, request, choices = chosen.load, planner.request, chosen.family.choices
    named, orientation = chosen.pair.name(), load.first.orientation
    length, width = (load.first if load.first.is_full else chosen.pair.odd).footprint
    tilt, pieces = load.tilt, request.options.units_per_box
    is_lightened = trip is not None and trip.limits_the_load
    volume = load.boxes * orientation.length * orientation.width * orientation.height
    return StackPlan(
        boxes=load.boxes,
        boxes_per_layer=named.boxes,
        layers=len(load.layers),
        top_layer_boxes=len(load.top),
        notation=named.notation,
        category=named.category,
        arrangement=chosen.pair.arrangement,
        upper_bound=choices.upper_bound,
        proven=named.boxes == choices.upper_bound,
        cut_short=cut_short or any(family.choices.cut_short for family in planner.families),
        box_length=float(orientation.length),
        box_width=float(orientation.width),
        box_height=float(orientation.height),
        length=float(length),
        width=float(width),
        height=float(load.height),
        pallet_height=_float(request.deck_height),
        max_height=float(request.max_height),
        weight=_float(load.weight),
        gross_weight=_float(load.gross_weight),
        max_weight=_float(request.max_weight),
        volume_use=float(volume / (prod(request.pallet.deck) * request.free_height)),
        limited_by="payload" if is_lightened else binding_limit(load),
        interlock=float(load.interlock),
        min_support=float(load.min_support),
        seam=load.has_seam,
        cog_offset=hypot(*balance.centre_of_gravity(load)[:2]),
        bonded=load.is_bonded,
        corners_filled=load.has_filled_corners,
        column_layers=load.column_layers,
        most_per_layer=max(named.boxes, chosen.family.best_count),
        load_proven=not is_lightened and all(boxes <= load.boxes for boxes in _bounds(planner)),
        top_load=strength.top_load(load),
        strength=_strength(request, strain) if strain else None,
        vehicle=trip.plan if trip else None,
        labels_out=_float(share_outside(load)),
        title=request.options.title,
        alternative=None,
        bonded_alternative=None,
        warnings=tuple(map(Remark, remarks.warnings_on(load, trip, order))),
        notes=tuple(map(Remark, remarks.notes_on(planner, chosen, trip))),
        layer_plans=placements.layer_plans(load),
        placements=(),
        tilt_angle=tilt.angle if tilt else None,
        tilt_side=tilt.side if tilt else None,
        tilt_boxes=(),
        tip_angle=balance.tip_angle(load),
        load_length=float(load.footprint[0]),
        load_width=float(load.footprint[1]),
        units=pieces and load.boxes * pieces,
        order=order.plan if order else None,
    )


def _float(value: Fraction | int | None) -> float | None:
    return None if value is None else float(value)


def _strength(request: LoadRequest, strain: Strain) -> Strength:
    return Strength(
        box_strength=strength.box_strength(request),
        factor=prod((factor.value for factor in strain.factors), start=1.0),
        allowed_load=strain.allowed,
        margin=round(strain.allowed / strain.carried, 8) if strain.carried else None,
    )


def _bounds(planner: Planner) -> Iterator[int]:
    """For each way to stand, what no load of equal layers can pass."""
    request = planner.request
    for orientation, most in _layer_bounds(planner):
        is_fixed = request.options.per_layer or request.options.pattern
        yield (
            capacity(request, orientation, most).boxes
            if is_fixed
            else most_boxes(request, orientation, most)
        )


def _layer_bounds(planner: Planner) -> Iterator[tuple[Orientation, int]]:
    request, options = planner.request, planner.request.options
    known = {family.orientation: family.choices.upper_bound for family in planner.families}
    for orientation in request.orientations():
        space = request.deck.space(orientation.base)
        most = known.get(orientation) or (barnes(problem_of(space)) if space.holds_a_box else 0)
        if options.pattern:
            most = options.pattern.boxes * (orientation in known)
        elif options.per_layer:
            most = options.per_layer * (options.per_layer <= most)
        if most:
            yield orientation, most
