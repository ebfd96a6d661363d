"""`stack`: from a request to a whole load, with every box's place."""

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing

from pinwheel_catalog.inputs.numbers import Value
from pinwheel_catalog.inputs.units import SizeValue
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.loads.request.doubts import explaining_slips
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.request.option_sets import explaining
from pinwheel_catalog.loads.request.options import OPTIONS
from pinwheel_catalog.loads.request.profiles import profile_named, request_under
from pinwheel_catalog.loads.results.plan import StackPlan
from pinwheel_catalog.loads.results.report import LoadReport, report_on
from pinwheel_catalog.loads.survey.survey import survey
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.store.database import Database


def plan_load(
    request: LoadRequest,
    finder: LayerFinder,
    budget: Budget,
    *,
    compare: bool = False,
    with_rivals: bool = False,
    with_trade_offs: bool = False,
) -> LoadReport:
    """Search for the load, and then report on it.

    `compare` adds the load's alternatives, and `with_rivals` those for the gallery.
    `with_trade_offs` looks for a steadier load with a few boxes fewer if this one is unsteady.
    """
    with explaining_slips(request):
        return report_on(
            survey(
                request,
                finder,
                budget,
                compare=compare,
                with_rivals=with_rivals,
                with_trade_offs=with_trade_offs,
            )
        )


@explaining(OPTIONS)
def stack(
    box: SizeValue | None = None,
    pallet: SizeValue | None = None,
    *,
    profile: str | None = None,
    library: os.PathLike[str] | str | None = None,
    weight: Value | None = None,
    max_height: Value | None = None,
    interlock: bool = False,
    layouts: Value | None = None,
    layout: os.PathLike[str] | str | int | None = None,
    refit: bool = False,
    map: Mapping[str, str | int] | Iterable[str] | None = None,
    current: str | tuple[int, int] | None = None,
    details: bool = False,
    unit: str | None = None,
    weight_unit: str | None = None,
    quantity: Value | None = None,
    units_per_box: Value | None = None,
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
    any_side: bool = False,
    mix_sides: bool = False,
    column: bool = False,
    pinwheel: bool = False,
    tight: bool = False,
    column_layers: Value | None = None,
    per_layer: Value | None = None,
    pattern: str | None = None,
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
    vehicle: SizeValue | None = None,
    fill_vehicle: bool = False,
    payload: Value | None = None,
    pallet_gap: Value | None = None,
    title: str | None = None,
    note: str | None = None,
    paper: str | None = None,
    both_units: bool = False,
    start_corner: str | None = None,
    grip: Value | None = None,
    grip_side: str | None = None,
    grip_length: Value | None = None,
    last_pallet: bool = False,
    label_side: str | None = None,
    show_falling: bool = False,
    time_limit: Value = 2,
    db: os.PathLike[str] | str | None = None,
    progress: Callable[[float], None] | None = None,
) -> StackPlan:
    """Plan a whole pallet load. Bare numbers are mm and kg; text may name its unit.

    Args:
        box: Length, width and height, as "400x300x250" or three values. The last stays upright.
            It and the pallet may be left out where a layout file has them.
        profile: The name of a profile in the library, whose options are then the defaults.
        library: The library that holds it, if not the usual one.
        map: The columns of a table of positions, as {"x": "PosX"} or ["x=PosX"].
        db: A catalog to use instead of the shipped one.
        progress: Is called with the share of the time limit that is used, once the search is slow.

    Raises:
        InputError: If a value cannot be read, or no load meets the limits.
        FileError: If the catalog or a layout file cannot be read.
    """
    request = request_under(profile_named(profile, library), box, locals())
    return plan_with_catalog(request, db, progress).with_placements()


def plan_with_catalog(
    request: LoadRequest,
    db: os.PathLike[str] | str | None,
    progress: Callable[[float], None] | None = None,
    *,
    with_rivals: bool = False,
    with_trade_offs: bool = False,
) -> LoadReport:
    budget = Budget(request.options.time_limit, progress)
    with closing(Database(db)) as database:
        return plan_load(
            request,
            LayerFinder(database),
            budget,
            compare=True,
            with_rivals=with_rivals,
            with_trade_offs=with_trade_offs,
        )
