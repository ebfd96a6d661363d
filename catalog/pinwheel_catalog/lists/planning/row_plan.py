"""One row's plan: the options, with what the row says in their place."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from pinwheel_catalog.errors import InputError, LayoutError
from pinwheel_catalog.geometry.space import Placement
from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.plausibility import pallet_warnings
from pinwheel_catalog.inputs.units import MM_PER, format_size, split_unit
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.layers.deck import UsableDeck, overhang_warnings
from pinwheel_catalog.layers.overhang import least_overhang
from pinwheel_catalog.lists.headings.roles import WEIGHT_ROLES
from pinwheel_catalog.lists.reading import SkuList
from pinwheel_catalog.lists.row_fields import RowPlan
from pinwheel_catalog.lists.rows.carton import Carton
from pinwheel_catalog.loads.request.doubts import doubts_about_the_box
from pinwheel_catalog.loads.request.load_request import (
    LoadRequest,
    check_together,
)
from pinwheel_catalog.loads.request.options import OPTIONS, LoadOptions
from pinwheel_catalog.loads.request.profiles import profiles_in
from pinwheel_catalog.loads.request.sources import excluded_by, merged, only_given
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.loads.stack import plan_load
from pinwheel_catalog.mentions import Remark
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.candidates import Candidate
from pinwheel_catalog.store.library.profiles import Profile, profile_among

_LOWEST_LOAD_MM = 300

Detailer: TypeAlias = Callable[[LoadReport | tuple[Placement, ...]], Any]
"""Takes a row's load, or its one layer if the list has no heights. It must pickle."""


class RowSettings(NamedTuple):
    """What all rows share. `titles` holds the heading of each option's column.

    `by_profile` has the `typed` options on top of each profile's, and under None on their own.
    """

    typed: LoadOptions
    titles: Mapping[str, str]
    weight_unit: str
    weight_warning: str | None
    slip: str | None
    profiles: Mapping[str, Profile]
    usual_profile: Profile | None
    by_profile: Mapping[str | None, LoadOptions]

    @classmethod
    def of(
        cls,
        typed: LoadOptions,
        skus: SkuList,
        profile: str | None = None,
        library: Path | None = None,
    ) -> RowSettings:
        profiles = profiles_in(library) if profile or "profile" in skus.columns else {}
        usual, given = (
            profile_among(profiles, profile) if profile else None,
            only_given(typed.typed),
        )
        by_profile: dict[str | None, LoadOptions] = {None: typed}
        for each in profiles.values():
            values = merged(each.options, given)
            by_profile[each.name] = LoadOptions.parse(values, values.keys() - given.keys())
        check_together(options := by_profile[usual.name if usual else None], skus.columns)
        if options.pallet is None and not skus.columns.keys() & {"pallet", "profile"}:
            raise InputError(
                "the list has no pallet column; add [[pallet]], such as P1208", "pallet"
            )
        titles = {
            role: each.title or f"column {each.number}" for role, each in skus.columns.items()
        }
        _check_height_limit(options, skus)
        slip = skus.slip.text if skus.slip else None
        shared = titles, skus.weight_unit, skus.weight_warning, slip
        return cls(typed, *shared, profiles, usual, by_profile)

    @property
    def options(self) -> LoadOptions:
        """Return the options of a row that names no profile."""
        return self.by_profile[self.usual_profile.name if self.usual_profile else None]

    def profile_of(self, carton: Carton) -> Profile | None:
        return (
            profile_among(self.profiles, carton.profile) if carton.profile else self.usual_profile
        )

    def _under(self, carton: Carton) -> LoadOptions:
        profile = self.profile_of(carton)
        return self.by_profile[profile.name if profile else None]

    def own_options(self, carton: Carton) -> dict[str, Any]:
        own: dict[str, Any] = {"weight": carton.weight, **dict(carton.options)}
        if carton.is_upright:
            own |= {"any_side": False, "mix_sides": False}
        if carton.current:
            own["current"] = carton.current
        if carton.pieces:
            own["units_per_box"] = carton.pieces
        if not carton.is_stackable:
            own["pallets_high"] = 1
        shared = self._under(carton)
        excluded = excluded_by(name for name, value in own.items() if value is not False)
        own |= {name: False if OPTIONS[name].is_flag else None for name in excluded}
        if shared.vehicle and own.get("vehicle", shared.vehicle) != shared.vehicle:
            own["payload"] = None  # It was given for another vehicle.
        elif not own.get("vehicle", shared.vehicle):
            own |= {"payload": None, "fill_vehicle": False} if "vehicle" in self.titles else {}
        if "pallet" in own:
            own["pallet"] = _with_figures(own["pallet"], shared.pallet)
            if own["pallet"].max_height and "max_height" not in own and shared.max_height:
                own["max_height"] = min(own["pallet"].max_height, shared.max_height)
            if own["pallet"] != shared.pallet:  # A profile's figures are for its own pallet.
                own |= dict.fromkeys(shared.inherited & {"pallet_height", "pallet_weight"})
        return own

    def options_for(self, carton: Carton) -> LoadOptions:
        own, shared = self.own_options(carton), self._under(carton)
        if own.get("pallet", shared.pallet) is None:
            raise InputError("the pallet is blank; fill it in, or give a default with [[pallet]]")
        return replace(shared, **own)

    def request_for(self, carton: Carton) -> LoadRequest:
        cells = {name: self.titles[name] for name, _ in carton.options}
        cells["weight"] = self.titles.get("weight", "weight")
        request = LoadRequest.of(carton.box, self.options_for(carton), self.weight_unit, cells)
        return replace(request, profile=it.name) if (it := self.profile_of(carton)) else request


def _check_height_limit(options: LoadOptions, skus: SkuList) -> None:
    """Refuse a bare height limit that would fail every row, since it is read as mm."""
    typed, most = options.typed.get("max_height", 0), options.max_height
    if not most or most >= _LOWEST_LOAD_MM or split_unit(typed, "height")[1]:
        return
    heights = [it.carton.box.height for it in skus.items if isinstance(it.carton, Carton)]
    deck = options.pallet_height or (options.pallet.deck_height if options.pallet else 0) or 0
    if any(heights) and all(height + deck > most for height in heights if height):
        units = (it for it in (skus.unit, "cm", "in", "m") if 600 <= most * MM_PER[it] <= 3000)
        raise InputError(
            f"the height limit was read as {format_size(most)}, as [[unit]] is for the list",
            "max_height",
            cure=f"write it with its unit, as in [[max_height {typed}{next(units, 'cm')}]]",
        )


def _with_figures(own: Pallet, default: Pallet | None) -> Pallet:
    """Give a row's pallet the default one's deck height and safe load, if their sizes match."""
    if own.code or default is None or own.deck != default.deck or own.deck_height:
        return own
    return default._replace(max_height=own.max_height or default.max_height)


def plan_row(
    carton: Carton,
    settings: RowSettings,
    finder: LayerFinder,
    detailer: Detailer | None,
    progress: Callable[[float], None] | None = None,
) -> tuple[RowPlan, Any]:
    budget = Budget(settings.options.time_limit, progress, passes_interrupt=True)
    result: LoadReport | tuple[Placement, ...]
    try:
        if carton.box.height is None:
            plan, result = _one_layer(carton, settings.options_for(carton), finder, budget)
            plan = plan._replace(profile=it.name) if (it := settings.profile_of(carton)) else plan
        else:
            request = settings.request_for(carton)
            result = plan_load(request, finder, budget)
            plan = _of_load(result, settings)
    except (InputError, LayoutError) as error:
        if (
            settings.slip
            and isinstance(error, InputError)
            and error.option in ("box", *WEIGHT_ROLES)
        ):
            error = InputError(f"{error.problem}. {settings.slip}")
        return RowPlan("error", error.remark), None
    return _with_todays(plan, carton), detailer(result) if detailer else None


def _with_todays(plan: RowPlan, carton: Carton) -> RowPlan:
    """Add the gain and the pallets saved against today's load, and report unreadable cells."""
    for role, fault in carton.unread:
        if role == "quantity":
            plan = plan._replace(warnings=(*plan.warnings, f"The order was not counted: {fault}."))
        else:
            plan = plan._replace(notes=(*plan.notes, f"Today's load was not checked: {fault}."))
    today = plan.current_boxes or carton.current_boxes
    if today and plan.boxes:
        plan = plan._replace(current_gain=plan.boxes - today)
    if today and plan.order_pallets:
        pallets = -(-plan.ordered_boxes // today)
        plan = plan._replace(current_pallets=pallets, pallets_saved=pallets - plan.order_pallets)
    return plan._replace(current_boxes=today)


def _one_layer(
    carton: Carton, options: LoadOptions, finder: LayerFinder, budget: Budget
) -> tuple[RowPlan, tuple[Placement, ...]]:
    assert options.pallet is not None
    deck, unit = UsableDeck(options.pallet, options.overhang, options.gap), carton.box.unit
    space = deck.checked_space(carton.box.base, unit)
    choices = finder.choices(space, budget)
    best = choices.shortlist[0]
    boxes = space.centred_boxes(best.layout, best.boxes)
    plan = RowPlan(
        "ok",
        boxes_per_layer=best.boxes,
        notation=best.notation,
        category=best.category,
        proven=best.boxes == choices.upper_bound,
        upper_bound=choices.upper_bound,
        cut_short=choices.cut_short,
        warnings=(
            *overhang_warnings(space, boxes, unit),
            *pallet_warnings(deck.pallet, follows_unit=False),
        ),
        most_per_layer=best.boxes,
    )
    if carton.current:
        ti, hi = carton.current
        plan = plan._replace(current_boxes=ti * hi)
        if overhang := least_overhang(deck, carton.box.base, ti, budget, finder.memo):
            plan = plan._replace(
                current_overhang=overhang.whole_mm,
                current_overhang_ends=float(overhang.ends),
                current_overhang_sides=float(overhang.sides),
            )
    return _with_pinwheel(plan, choices.best_pinwheel(), best.boxes), tuple(map(space.in_mm, boxes))


def _of_load(report: LoadReport, settings: RowSettings) -> RowPlan:
    plan = report.plan
    shared = {name: getattr(plan, name) for name in RowPlan._fields if hasattr(plan, name)}
    if settings.slip and (doubts := doubts_about_the_box(report.request)):  # They have one cause.
        shared["warnings"] = (
            *(it for it in plan.warnings if it not in doubts),
            Remark(settings.slip),
        )
    if settings.weight_warning and plan.weight:
        shared["warnings"] += (settings.weight_warning,)
    row = RowPlan(
        "ok",
        stack_height=plan.height,
        stack_weight=plan.weight,
        strength_margin=plan.strength.margin if plan.strength else None,
        vehicle_pallets=plan.vehicle.pallets if plan.vehicle else None,
        vehicle_boxes=plan.vehicle.boxes if plan.vehicle else None,
        order_pallets=plan.order.pallets if plan.order else None,
        order_last_boxes=plan.order.last_boxes if plan.order else None,
        order_vehicles=plan.order.vehicles if plan.order else None,
        **shared,
    )
    if today := plan.current:
        row = row._replace(
            current_boxes=today.boxes,
            current_overhang=today.overhang,
            current_overhang_ends=today.overhang_ends,
            current_overhang_sides=today.overhang_sides,
            current_exceeds=today.exceeds,
            current_box_height=today.box_height,
            current_over_height=max(0, round(today.height - plan.max_height, 6)),
            current_over_weight=today.weight
            and max(0, round(today.weight - (plan.max_weight or today.weight), 6)),
        )
    return _with_pinwheel(row, report.layer.best_pinwheel, report.layer.best_count)


def _with_pinwheel(plan: RowPlan, pinwheel: Candidate | None, best_count: int) -> RowPlan:
    if pinwheel is None:
        return plan
    return plan._replace(
        pinwheel_notation=pinwheel.notation,
        pinwheel_boxes=pinwheel.boxes,
        pinwheel_loss=best_count - pinwheel.boxes,
    )
