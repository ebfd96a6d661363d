"""From an item to its case: every arrangement, ranked by the items on a pallet."""

import os
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.numbers import Value
from pinwheel_catalog.inputs.units import (
    SizeValue,
    format_size,
)
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.loads.design.cases import Case
from pinwheel_catalog.loads.design.ranking import ranked
from pinwheel_catalog.loads.design.request import DesignRequest
from pinwheel_catalog.loads.request.doubts import doubts_about, explaining_slips
from pinwheel_catalog.loads.request.load_request import (
    LoadRequest,
    Orientation,
)
from pinwheel_catalog.loads.request.option_sets import DESIGN_OPTIONS, explaining
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.loads.stack import plan_load
from pinwheel_catalog.mentions import Remark, source_of
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.store.database import Database


@dataclass(frozen=True, slots=True)
class DesignOption:
    """One case and its load. `box_*` is the case's outside, and `item_*` the item as it stands.

    `board_area` is in mm². `bonded` and `tilt_angle` are None if there was no time to find them.

    Attributes:
        count, arrangement: Items in a case; and how many lie along their own length, along their
            width, and high.
        item_length, item_width, item_height: The item as it stands.
        box_length, box_width, box_height, board_area, case_weight: The case's outside, its board in
            mm², and its items' weight or None.
        boxes_per_layer, layers, boxes, items, bonded, load_proven, tilt_angle: The load, as `stack`
            gives it. `bonded` and `tilt_angle` are None where time ran out.
        pinwheel_notation, pinwheel_boxes: The best pinwheel layer, or None.
    """

    count: int
    arrangement: tuple[int, int, int]
    box_length: float
    box_width: float
    box_height: float
    boxes_per_layer: int
    layers: int
    boxes: int
    items: int
    board_area: float
    case_weight: float | None
    bonded: bool | None
    load_proven: bool
    pinwheel_notation: str | None
    pinwheel_boxes: int | None
    item_length: float
    item_width: float
    item_height: float
    tilt_angle: float | None


@dataclass(frozen=True, slots=True)
class DesignPlan:
    """What `design` returns. `cases` counts all that were considered.

    `warnings` and `notes` are for the first option.

    Attributes:
        cases, cut_short, warnings, notes, profile: How many cases were considered; the remarks are
            for the first option.
        options: Best first, each a `DesignOption`.
    """

    cases: int
    cut_short: bool
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    options: tuple[DesignOption, ...]
    profile: str | None = None


class DesignReport(NamedTuple):
    """A `DesignPlan` with each option's load, for drawing."""

    item: Orientation
    plan: DesignPlan
    loads: list[LoadReport]


@explaining(DESIGN_OPTIONS)
def design(
    item: SizeValue,
    count: Value | Iterable[Value],
    pallet: SizeValue | None = None,
    *,
    profile: str | None = None,
    library: os.PathLike[str] | str | None = None,
    item_weight: Value | None = None,
    wall: Value | None = None,
    max_case_weight: Value | None = None,
    any_side: bool = False,
    limit: Value = 12,
    max_height: Value | None = None,
    interlock: bool = False,
    unit: str | None = None,
    weight_unit: str | None = None,
    max_weight: Value | None = None,
    max_gross_weight: Value | None = None,
    max_layers: Value | None = None,
    max_boxes: Value | None = None,
    pallet_height: Value | None = None,
    pallet_weight: Value | None = None,
    overhang: Value | SizeValue | None = None,
    min_support: Value | None = None,
    min_tilt: Value | None = None,
    partial_top: bool = False,
    column: bool = False,
    tight: bool = False,
    column_layers: Value | None = None,
    gap: Value | None = None,
    pad_every: Value | None = None,
    pads: Value | Iterable[Value] | None = None,
    pad_thickness: Value | None = None,
    pad_weight: Value | None = None,
    max_top_load: Value | None = None,
    box_strength: Value | None = None,
    ect: Value | None = None,
    flute: str | None = None,
    caliper: Value | None = None,
    humidity: Value | None = None,
    storage_days: Value | None = None,
    safety_factor: Value | None = None,
    pallets_high: Value | None = None,
    time_limit: Value = 2,
    db: os.PathLike[str] | str | None = None,
    progress: Callable[[float], None] | None = None,
) -> DesignPlan:
    """Rank the cases for an item by the items that they get on a pallet.

    Args:
        item: Length, width and height, as "70x50x120" or three values.
        count: The items that a case may hold: 12, "12,24", "6-24" or several values.
        profile: The name of a profile in the library, whose options are then the defaults.
        library: The library that holds it, if not the usual one.
        item_weight: One item's weight.
        wall: The board's thickness. By default that of `caliper` or `flute`, or else 3 mm.
        max_case_weight: Heavier cases are left out.
        any_side: Lets the item lie down. The case stays upright.
        limit: The most cases to return.
        db: A catalog to use instead of the shipped one.
        progress: Is called with the share of the time limit that is used, once the search is slow.

    Raises:
        InputError: If a value cannot be read, or no case can be loaded.
        FileError: If the catalog cannot be read.
    """
    plan = plan_design(DesignRequest.parse(locals()), db, progress).plan
    return replace(plan, warnings=tuple(map(str, plan.warnings)), notes=tuple(map(str, plan.notes)))


def plan_design(
    request: DesignRequest,
    db: os.PathLike[str] | str | None,
    progress: Callable[[float], None] | None = None,
) -> DesignReport:
    given = request.of_one_item.options
    budget = Budget(given.time_limit, progress)
    with closing(Database(db)) as database:
        finder = LayerFinder(database)
        best = list(islice(ranked(request, finder, budget), request.limit))
        if not best:
            with explaining_slips(request.of_one_item):
                raise _refusal(request, finder, budget)
        best = [
            (case, _in_full(request.request_for(case), it, finder, budget)) for case, it in best
        ]
    loads = [report for _, report in best]
    first = loads[0].plan
    notes: list[str] = [
        Remark(source_of(note).replace("[[weight]]", "[[item_weight]]")) for note in first.notes
    ]
    if first.weight:
        notes.append("A case weighs as its items; the board is not counted.")
    options = tuple(
        _option(*each, is_whole=each[1].request.options.column == given.column) for each in best
    )
    if any(each.bonded is None for each in options):
        notes.append("Loads that there was no time to steady stand in columns, and show no tilt.")
    warnings = tuple(dict.fromkeys([*doubts_about(request.of_one_item), *first.warnings]))
    plan = DesignPlan(
        len(request.cases),
        budget.time_outs > 0,
        warnings,
        tuple(notes),
        options,
        request.of_one_item.profile,
    )
    return DesignReport(request.of_one_item.box, plan, loads)


def _in_full(
    request: LoadRequest, ranked_as: LoadReport, finder: LayerFinder, budget: Budget
) -> LoadReport:
    """Plan a load that was ranked in columns as `stack` would, if the time allows."""
    time_outs = budget.time_outs
    if ranked_as.request.options.column == request.options.column or budget.is_past():
        return ranked_as
    report = plan_load(request, finder, budget)
    return report if budget.time_outs == time_outs else ranked_as


def _refusal(request: DesignRequest, finder: LayerFinder, budget: Budget) -> InputError:
    """Return the error that says why even the smallest case cannot be loaded."""
    case = min(
        request.cases, key=lambda each: (each.count, max(each.outside.length, each.outside.height))
    )
    load, box = request.request_for(case), case.outside
    size = format_size(box.length, box.width, box.height, unit=load.unit)
    try:
        plan_load(load, finder, budget)
    except InputError as error:
        return InputError(
            f"no case can be loaded. For the smallest, {size}: {error.remark.source}", error.option
        )
    return InputError(f"no case can be loaded, not even {size}; relax the limits")


def _option(case: Case, report: LoadReport, *, is_whole: bool) -> DesignOption:
    plan, weight = report.plan, report.request.options.weight
    pinwheel = report.layer.best_pinwheel
    return DesignOption(
        count=case.count,
        arrangement=case.arrangement,
        box_length=plan.box_length,
        box_width=plan.box_width,
        box_height=plan.box_height,
        boxes_per_layer=plan.boxes_per_layer,
        layers=plan.layers,
        boxes=plan.boxes,
        items=plan.boxes * case.count,
        board_area=float(case.board_area),
        case_weight=None if weight is None else float(weight),
        bonded=plan.bonded if is_whole else None,
        load_proven=plan.load_proven,
        pinwheel_notation=pinwheel.notation if pinwheel else None,
        pinwheel_boxes=pinwheel.boxes if pinwheel else None,
        item_length=float(case.item.length),
        item_width=float(case.item.width),
        item_height=float(case.item.height),
        tilt_angle=plan.tilt_angle if is_whole else None,
    )
