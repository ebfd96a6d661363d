"""From an item to its case."""

from collections.abc import Iterator
from typing import Any

from flask import render_template, request
from markupsafe import Markup

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.inputs.units import KG_PER, format_size, format_weight, typed_amount
from pinwheel_catalog.loads.design.design import DesignReport, plan_design
from pinwheel_catalog.loads.design.request import DesignRequest
from pinwheel_catalog.loads.request.option_sets import DESIGN_OPTIONS
from pinwheel_catalog.loads.results.plan import StackPlan
from pinwheel_catalog.render import design_text
from pinwheel_catalog.render.pictures.cases import case_picture
from pinwheel_catalog.render.pictures.isometric import isometric
from pinwheel_catalog.render.words import CUT_SHORT, degrees
from pinwheel_catalog.web.fields import Field
from pinwheel_catalog.web.forms import Backend, Form, form_or_example, is_set, link, load_box
from pinwheel_catalog.web.guards import PastLimit, stop_if_abandoned

_EXAMPLES = {
    "metric": {"item": "70x50x120", "count": "12,24", "item_weight": "0.45"},
    "us": {"item": "2.75x2x4.75", "count": "12,24", "item_weight": "1"},
}
_TYPED = "item", "count", "item_weight", "wall", "max_case_weight", "limit"


def page(backend: Backend) -> tuple[str, int]:
    form, result = form_or_example(request.args, "item", _EXAMPLES), None
    form.offer_profiles(backend.library)
    with form.showing_errors("item"):
        given = form.given(DESIGN_OPTIONS)
        profile = {"profile": form.profile and form.profile.name}
        design = _request(form, given | profile | {"library": backend.library})
        with backend.workload.search():
            report = plan_design(design, backend.db, stop_if_abandoned)
            result = {
                "heading": design_text.design_title(report, len(report.loads)),
                "warnings": report.plan.warnings,
                "notes": [*report.plan.notes, *([CUT_SHORT] if report.plan.cut_short else [])],
                "cards": list(_cards(report, given, profile)),
            }
    first = [
        form.profile_menu(),
        form.unit_menu(),
        form.field("item", "Item", "Length x width x height.", "length"),
        form.field("count", "Items in a case", "12, or 12,24, or 6-24."),
        form.field("item_weight", "Item weight", "One item's weight.", "weight"),
        *map(form.option, ("pallet", "max_height", "interlock")),
    ]
    topics = {"The case": _case_fields(form), **form.topics(DESIGN_OPTIONS, first)}
    shown = {"first": first, "topics": topics, "result": result}
    return render_template("design.html", form=form, **shown), form.status


def _case_fields(form: Form) -> list[Field]:
    return [
        form.field(
            "wall", "Wall", "The board's thickness. Default: the flute's, or 3 mm.", "length"
        ),
        form.field("max_case_weight", "Maximum case weight", "Leave out heavier cases.", "weight"),
        form.flag("any_side", "Any side up", "Let the item lie on any side."),
        form.field("limit", "Cases to show", "", placeholder="12"),
    ]


def _request(form: Form, given: dict[str, Any]) -> DesignRequest:
    own = dict.fromkeys(_TYPED) | {"item": "", "count": "", "limit": 12} | form.given(_TYPED)
    if not own["count"]:
        raise InputError("say how many items go into a case, such as 12, or 6-24", "count")
    any_side = is_set("any_side", form.typed.get("any_side", "0"))
    design = DesignRequest.parse(given | own | {"any_side": any_side})
    if design.limit > limits.WEB_CASES:
        raise PastLimit(f"At most {limits.WEB_CASES} cases are shown here.", "limit")
    return design


def _layers(plan: StackPlan) -> str:
    per_layer, top = counted(plan.boxes_per_layer, "case"), plan.top_layer_boxes
    if top == plan.boxes_per_layer:
        return f"{counted(plan.layers, 'layer')} of {per_layer}"
    full = f"{counted(plan.layers - 1, 'layer')} of {per_layer} and a" if plan.layers > 1 else "A"
    return f"{full} part layer of {top:,}"


def _cards(
    report: DesignReport, given: dict[str, Any], profile: dict[str, Any]
) -> Iterator[dict[str, Any]]:
    for at, (option, load) in enumerate(zip(report.plan.options, report.loads, strict=True)):
        case, unit, weight = load.request, load.request.unit, load.request.options.weight
        used = {name: given[name] for name in given if getattr(case.options, name) is not None}
        own: dict[str, object] = {"units_per_box": option.count}
        board = f"{design_text.board_an_item(option, unit)} {design_text.area_unit(unit)}²"
        lines = [
            f"{option.count} per case, as {design_text.arrangement(option)}",
            f"Case {design_text.case_size(option, unit)} {unit}",
            _layers(load.plan),
            f"The item's {format_size(option.item_height, unit=unit)} side is up",
            f"Board per item: {board}",
        ]
        if weight:
            own["weight"] = typed_amount([weight], KG_PER, case.weight_unit, "kg")
            lines[1] += f", {format_weight(weight, case.weight_unit)}"
        if option.tilt_angle is not None:
            lines[2] += f", tilt {degrees(option.tilt_angle)}"
        whole = isometric(load.load, name=f"case{at}", is_small=True)
        yield {
            "link": link("/", load_box(case.box.as_size(unit)) | profile | used | own),
            "pictures": map(Markup, (case_picture(option), whole)),
            "title": f"{counted(option.items, 'item')} per pallet",
            "lines": lines,
        }
