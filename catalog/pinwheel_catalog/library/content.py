"""Turns a planned load into what a revision stores, and that back into a load. Nothing searches."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.layout import Layout, Rect
from pinwheel_catalog.inputs.board import CALIPER_MM
from pinwheel_catalog.inputs.layouts.whole import BuiltLayer, Handling, WholeLoad, on_each_side
from pinwheel_catalog.inputs.numbers import format_exactly
from pinwheel_catalog.loads.candidates.brought import brought_load, whole_of
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.from_file import parse_request
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.request.option_sets import OF_ONE_RUN, PROFILE_OPTIONS
from pinwheel_catalog.loads.request.options import OPTIONS
from pinwheel_catalog.loads.request.sources import merged, written
from pinwheel_catalog.loads.results.findings import Findings, LayerFacts
from pinwheel_catalog.loads.results.report import LoadReport, report_on
from pinwheel_catalog.loads.search.part_layer import last_pallet
from pinwheel_catalog.loads.survey.given import with_its_vehicle
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.candidates import Candidate
from pinwheel_catalog.store.library import schema
from pinwheel_catalog.store.library.specs import Content

_MOST_TICKS_PER_MM = 2**50 // int(limits.LONGEST_SIDE_MM)  # Places then survive as doubles.
_OF_THE_SEARCH = (
    *("notation", "category", "arrangement", "upper_bound", "most_per_layer", "boxes_per_layer"),
    *("length", "width", "limited_by", "load_proven", "layout"),
)


def content_for(report: LoadReport, sources: Mapping[str, str]) -> Content:
    """Return a load as a revision stores it, with no product's name yet.

    `sources` says of each option whether it was "typed" or is the "profile"'s. Others are the
    load's own, as from a file.
    """
    plan, request, whole = report.plan, report.request, whole_of(report.load)
    if whole.per_mm > _MOST_TICKS_PER_MM:
        raise InputError("the sizes have too many digits to be stored exactly; round them", "box")
    is_checked = plan.strength is not None and "strength" not in plan.exceeds
    own = {
        **dict(zip(("pallet_length", "pallet_width"), request.pallet.outline, strict=True)),
        "net_weight": None,
        "pallets_high": request.options.pallets_high,
        "strength_margin": plan.strength and plan.strength.margin,
        "stacking_factor": request.options.pallets_high if is_checked else None,
        "exceeds": " ".join(plan.exceeds),
    }
    figures = {it.name: own.get(it.name, getattr(plan, it.name, None)) for it in schema.FIGURES}
    given = {name: value for name, value in plan.request.items() if name not in OF_ONE_RUN}
    free_height = request.brought and request.brought.free_height
    details = {
        "sources": {name: sources[name] for name in given if name in sources},
        "defaults": {name: it for name, it in _defaults(request).items() if name not in given},
        "search": {name: getattr(plan, name) for name in _OF_THE_SEARCH},
        "box": [format_exactly(side) for side in whole.box],
        "per_mm": whole.per_mm,
        "drawings": [
            [on_each_side(whole.box).index(it.sides), it.is_full, it.name] for it in whole.drawings
        ],
        "free_height": format_exactly(free_height) if free_height else None,
        "pally": whole.pally,
    }
    layers = [
        (each.layer, drawing, each.z, each.box_height)
        for each, drawing in zip(plan.layer_plans, whole.sequence, strict=True)
    ]
    boxes = [
        (
            at,
            number,
            it.x,
            it.y,
            it.dx,
            it.dy,
            it.pick,
            it.angle,
            it.approach_dx,
            it.approach_dy,
            it.label_angle,
        )
        for at, placed in enumerate(report.placed.values())
        for number, it in enumerate(placed, 1)
    ]
    return Content(None, None, figures, given, details, layers, boxes)


def _defaults(request: LoadRequest) -> dict[str, Any]:
    """Write the values that the request took from the program's defaults and presets."""
    options = request.options
    values = {name: getattr(options, name) for name in PROFILE_OPTIONS if OPTIONS[name].default}
    values |= {"pallet_height": request.deck_height, "pallet_weight": request.pallet_weight}
    values |= {"max_weight": request.safe_load, "payload": request.payload}
    if not (options.fill_vehicle or request.pallet.max_height):
        values["max_height"] = request.asked_height
    if request.must_stay_upright and not options.safety_factor:
        values |= {"humidity": strength.USUAL_HUMIDITY, "storage_days": strength.USUAL_DAYS}
    if options.ect and options.flute:
        values["caliper"] = CALIPER_MM[options.flute]
    return {name: OPTIONS[name].kind.write(it, ()) for name, it in values.items() if it is not None}


def values_of(content: Content) -> dict[str, Any]:
    """Return every value that a revision was planned with."""
    return {**content.details["defaults"], **content.request}


def whole_in(content: Content, options: Mapping[str, Any]) -> WholeLoad:
    """Return the stored build, under these options."""
    details, per_mm = content.details, content.details["per_mm"]
    length, width, height = map(Fraction, details["box"])
    placed: dict[int, list[tuple[Rect, Handling]]] = defaultdict(list)
    for drawing, _, x, y, dx, dy, pick, angle, along, across, label_angle in content.boxes:
        left, bottom = round(x * per_mm), round(y * per_mm)
        box = Rect(left, bottom, left + round(dx * per_mm), bottom + round(dy * per_mm))
        placed[drawing].append((box, Handling(pick, angle, (along, across), label_angle)))
    drawings = []
    for at, (side, is_full, name) in enumerate(details["drawings"]):
        boxes, handling = zip(*placed[at], strict=True)
        sides = on_each_side((length, width, height))[side]
        drawings.append(BuiltLayer(sides, boxes, handling, name, is_full))
    return WholeLoad(
        options=options,
        box=(length, width, height),
        per_mm=per_mm,
        drawings=tuple(drawings),
        sequence=tuple(layer[1] for layer in content.layers),
        gap=OPTIONS["gap"].parse(values_of(content)["gap"], {"length": "mm"}),
        free_height=details["free_height"] and Fraction(details["free_height"]),
        pally=details["pally"],
    )


def load_in(content: Content, given: Mapping[str, Any], profile: str | None) -> Load:
    """Lay the stored load out with the values that it was planned with, and the given ones."""
    values = values_of(content)
    whole = whole_in(content, values)
    request = parse_request(None, {**given, "layout": whole})
    return brought_load(replace(request, profile=profile), request.brought or whole)


def report_of(
    content: Content, given: Mapping[str, Any], profile: str | None, risks: tuple[str, ...] = ()
) -> LoadReport:
    """Measure a stored load again. What only a search can tell is taken as it was saved."""
    load, search = load_in(content, given, profile), content.details["search"]
    load, vehicle, refusals = with_its_vehicle(load, Budget(load.request.options.time_limit), {})
    first = Layout(load.first.space.a, load.first.space.b, load.first.blocks)
    first.count = search["boxes_per_layer"]  # A load may be no more than a part layer.
    layer = LayerFacts(
        Candidate(first, search["notation"], search["category"], False, Fraction(0), False),
        search["arrangement"],
        (Fraction(search["length"]), Fraction(search["width"])),
        search["most_per_layer"],
        search["upper_bound"],
        None,
        search["layout"],
    )
    request = merged(content.request, written(load.request.options, given.keys() & OPTIONS.keys()))
    found = Findings(load, layer, search["limited_by"], search["load_proven"], request=request)
    return report_on(
        found._replace(vehicle=vehicle, last=last_pallet(load), risks=risks + refusals)
    )
