"""Slightly smaller boxes that get more per layer."""

from fractions import Fraction
from typing import Any

from flask import render_template, request
from markupsafe import Markup

from pinwheel_catalog.geometry.layout import Layout
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.inputs.units import format_at_most
from pinwheel_catalog.layers.chart import pallet_chart
from pinwheel_catalog.layers.request import LayerRequest
from pinwheel_catalog.layers.resize import ResizeOption, plan_resize
from pinwheel_catalog.render.layer_text import resize_title
from pinwheel_catalog.render.pictures.chart import chart_picture
from pinwheel_catalog.render.pictures.svg import Panel, thumbnail
from pinwheel_catalog.render.words import CUT_SHORT, kind_of, percent
from pinwheel_catalog.web.forms import Backend, Form, form_or_example, link, load_box
from pinwheel_catalog.web.guards import stop_if_abandoned

_EXAMPLES = {
    "metric": {"box": "305x205x250"},
    "us": {"box": "12.25x10.25x10"},
}
_DEFAULTS: dict[str, Any] = {
    "box": "",
    "pallet": "",
    "overhang": "0",
    "gap": "0",
    "time_limit": "2",
    "unit": None,
    "min_support": "75%",
}
_FOR_THE_LOAD = (
    "pallet",
    "pallet_height",
    "max_weight",
    "overhang",
    "gap",
    "unit",
    "weight_unit",
    "min_support",
)
_MOST_CARDS = 48


def page(backend: Backend) -> tuple[str, int]:
    form, result = form_or_example(request.args, "box", _EXAMPLES), None
    unit = form.length_unit
    with form.showing_errors("box"):
        layer = LayerRequest.parse(**_DEFAULTS | form.given(_DEFAULTS))
        unit = layer.box.unit
        with backend.workload.search():
            result = _result(backend, layer, form)
    first = [
        form.unit_menu(),
        form.field("box", "Box", "Length x width x height.", "length"),
        form.option("pallet"),
        form.field("within", "Within", "How much each side may shrink.", placeholder="3%"),
        form.field(
            "step",
            "Step",
            "Sides shrink by multiples of this.",
            "length",
            placeholder=_usual_step(unit),
        ),
    ]
    topics = form.topics(("overhang", "min_support", "gap", "time_limit"))
    shown = {"first": first, "topics": topics, "result": result}
    return render_template("resize.html", form=form, **shown), form.status


def _usual_step(unit: str | None) -> str:
    return "1/16in" if unit in ("in", "ft") else "1mm"


def _result(backend: Backend, layer: LayerRequest, form: Form) -> dict[str, Any]:
    within, step = form.text("within") or "3%", form.text("step") or _usual_step(layer.box.unit)
    plan, layers = plan_resize(
        layer, within=within, step=step, db=backend.db, progress=stop_if_abandoned
    )
    stop_if_abandoned()
    chart = pallet_chart(layer, within, step, backend.db)
    notes = [CUT_SHORT] if plan.cut_short or chart.cut_short else []
    if len(plan.options) > _MOST_CARDS:
        notes.append(f"Only the {_MOST_CARDS} nearest sizes are drawn.")
    if plan.options and layer.box.height is None:
        notes.append("The box has no height, so each load will ask for it.")
    return {
        "heading": resize_title(plan, layer),
        "warnings": layer.doubts,
        "notes": notes,
        "cards": [
            _card(each, *layers[each.boxes], layer, form) for each in plan.options[:_MOST_CARDS]
        ],
        "chart": Markup(chart_picture(chart, plan, layer, is_small=True)),
    }


def _card(
    option: ResizeOption, space: LayerSpace, layout: Layout, layer: LayerRequest, form: Form
) -> dict[str, Any]:
    length, width = (Fraction(side - space.gap, space.per_mm) for side in (space.a, space.b))
    box = layer.box._replace(length=length, width=width)
    title = f"{counted(option.boxes, 'box')} per layer (+{option.gain})"
    boxes = [space.in_mm(each) for each in space.centred_boxes(layout, option.boxes)]
    return {
        "link": link("/", load_box(box) | form.given(_FOR_THE_LOAD)),
        "pictures": [Markup(thumbnail(Panel(boxes, layer.deck.pallet.outline, (title,))))],
        "title": title,
        "lines": [
            f"{' × '.join(format_at_most(float(it), box.unit) for it in box.base)} {box.unit}",
            f"{percent(option.footprint_loss)} less footprint",
            kind_of(option.category),
        ],
    }
