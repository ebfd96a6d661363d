"""A planned load with its figures: everything that a renderer needs."""

from __future__ import annotations

from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import hypot, prod

from pinwheel_catalog.inputs.units import typed_size
from pinwheel_catalog.loads.candidates.labels import share_outside
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.limits.acceptance import shortfalls
from pinwheel_catalog.loads.limits.strength import Strain
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results import placements, remarks
from pinwheel_catalog.loads.results.findings import Findings, LayerFacts, Listed, Today, Traded
from pinwheel_catalog.loads.results.order import plan_order
from pinwheel_catalog.loads.results.plan import (
    LayoutRow,
    PadPlan,
    StackPlacement,
    StackPlan,
    Strength,
    TradeOff,
)
from pinwheel_catalog.mentions import Remark

_OF_THE_ORDER = "order", "vehicle", "cut_short", "layout", "layouts", "trade_offs", "request"


@dataclass(frozen=True)
class LoadReport:
    """A load with its figures. `plan` has no placements, since a million are made only on demand.

    `on_last_pallet` is the report on an order's last pallet, if that is not full.
    """

    load: Load
    plan: StackPlan
    strain: Strain | None
    layer: LayerFacts
    rivals: tuple[Listed, ...]
    on_last_pallet: LoadReport | None
    today: Today | None
    gallery: tuple[Listed, ...]
    trade_offs: tuple[Traded, ...]

    @property
    def request(self) -> LoadRequest:
        return self.load.request

    @property
    def last(self) -> Load | None:
        return self.on_last_pallet.load if self.on_last_pallet else None

    @cached_property
    def placed(self) -> dict[Layer, list[StackPlacement]]:
        """Return each different layer's boxes, in the order of placing."""
        return {
            layer: placements.layer_placements(layer, self.request)
            for layer in self.load.distinct_layers
        }

    @property
    def exported(self) -> LoadReport:
        """Return the report on the pallet that exports are of: a full one, or an order's last."""
        if not (self.request.options.last_pallet and (last := self.on_last_pallet)):
            return self
        kept = {name: getattr(self.plan, name) for name in _OF_THE_ORDER}
        notes = self.plan.notes
        if set(self.plan.warnings) - set(last.plan.warnings):
            notes += (
                Remark("The full pallets have other warnings; drop [[last_pallet]] to see them."),
            )
        return replace(last, plan=replace(last.plan, notes=notes, **kept))

    def with_placements(self) -> StackPlan:
        """Return the public result, with every box's place and with its remarks as plain text."""
        report = self.exported
        plan, falling = report.plan, placements.falling_boxes(report.load)
        boxes = placements.all_placements(report.load, plan.layer_plans, report.placed)
        warnings, notes = tuple(map(str, plan.warnings)), tuple(map(str, plan.notes))
        return replace(plan, warnings=warnings, notes=notes, placements=boxes, tilt_boxes=falling)


def report_on(found: Findings) -> LoadReport:
    strain = strength.worst_strain(found.load)
    last = (
        report_on(Findings(found.last, found.layer._replace(code=None), "order"))
        if found.last
        else None
    )
    return LoadReport(
        found.load,
        _figures(found, strain),
        strain,
        found.layer,
        found.rivals,
        last,
        found.today,
        found.gallery,
        found.trade_offs,
    )


def _figures(found: Findings, strain: Strain | None) -> StackPlan:
    load, request, layer = found.load, found.load.request, found.layer
    named, orientation, (length, width) = layer.pattern, load.first.orientation, layer.footprint
    tilt, pieces = load.tilt, request.options.units_per_box
    faults = list(shortfalls(load))
    risks = *remarks.shortfall_warnings(load, faults, found.can_refit), *found.risks
    warnings = tuple(map(Remark, [*risks, *remarks.warnings_on(load, found.vehicle, found.last)]))
    volume = load.boxes * orientation.length * orientation.width * orientation.height
    return StackPlan(
        boxes=load.boxes,
        boxes_per_layer=named.boxes,
        layers=len(load.layers),
        top_layer_boxes=len(load.top),
        notation=named.notation,
        category=named.category,
        arrangement=layer.arrangement,
        upper_bound=layer.upper_bound,
        proven=named.boxes == layer.upper_bound and "overhang" not in faults,
        cut_short=found.cut_short,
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
        limited_by=found.limited_by,
        interlock=float(load.interlock),
        min_support=float(load.min_support),
        seam=load.has_seam,
        cog_offset=hypot(*load.centre_of_gravity[:2]),
        bonded=load.is_bonded,
        corners_filled=load.has_filled_corners,
        column_layers=load.column_layers,
        most_per_layer=max(named.boxes, layer.best_count),
        load_proven=found.is_proven and not faults,
        top_load=strength.top_load(load),
        strength=_strength(request, strain) if strain else None,
        vehicle=found.vehicle,
        labels_out=_float(share_outside(load)),
        title=request.options.title,
        alternative=found.pinwheel,
        bonded_alternative=found.bonded,
        warnings=warnings,
        notes=tuple(map(Remark, remarks.notes_on(load, found.reasons, found.vehicle))),
        layer_plans=placements.layer_plans(load),
        placements=(),
        tilt_angle=tilt.angle if tilt else None,
        tilt_side=tilt.side if tilt else None,
        tilt_boxes=(),
        tip_angle=load.tip.angle,
        load_length=float(load.footprint[0]),
        load_width=float(load.footprint[1]),
        units=pieces and load.boxes * pieces,
        order=plan_order(load, found.last, found.vehicle),
        current=found.today.load if found.today else None,
        blocks=load.blocks,
        pads=load.pad_places,
        note=request.options.note,
        layout=layer.code,
        layouts=tuple(layout_row(number, each) for number, each in enumerate(found.gallery, 1)),
        exceeds=tuple(each for each in faults if each != "bond"),
        searched_alternative=found.searched,
        picks=load.picks,
        pallet=request.pallet.code or typed_size(request.pallet.deck, "mm"),
        box_weight=_float(request.options.weight),
        gap=float(request.options.gap),
        pad_thickness=_float(request.options.pad_thickness),
        pad_weight=_float(request.options.pad_weight),
        flat_sides=float(load.flat_sides),
        stack_tip_angle=load.stack_tip.angle,
        trade_offs=tuple(map(trade_off_row, found.trade_offs if request.options.layouts else ())),
        profile=request.profile,
        request=dict(found.request),
        pad_plans=tuple(PadPlan(at, float(z), _float(mm)) for at, z, mm in load.placed_pads()),
    )


def layout_row(number: int | None, listed: Listed) -> LayoutRow:
    (load, pair, best_at), named = listed, listed.pair.name()
    for layer in load.distinct_layers:
        layer.verify()
    return LayoutRow(
        number=number,
        layout=pair.code_for(load),
        boxes=load.boxes,
        boxes_per_layer=named.boxes,
        layers=len(load.layers),
        category=named.category,
        notation=named.notation,
        arrangement=pair.arrangement,
        blocks=load.blocks,
        tilt_angle=load.tilt.angle if load.tilt else None,
        bonded=load.is_bonded,
        min_support=float(load.min_support),
        corners_filled=load.has_filled_corners,
        labels_out=_float(share_outside(load)),
        picks=load.picks,
        best_at=best_at,
        flat_sides=float(load.flat_sides),
    )


def trade_off_row(traded: Traded) -> TradeOff:
    return TradeOff(**asdict(layout_row(None, traded.listed)), loss=traded.loss)


def _float(value: Fraction | int | None) -> float | None:
    return None if value is None else float(value)


def _strength(request: LoadRequest, strain: Strain) -> Strength:
    return Strength(
        box_strength=strength.box_strength(request),
        factor=prod((factor.value for factor in strain.factors), start=1.0),
        allowed_load=strain.allowed,
        margin=round(strain.allowed / strain.carried, 8) if strain.carried else None,
    )
