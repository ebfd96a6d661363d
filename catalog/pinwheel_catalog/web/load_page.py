"""Plan a load."""

import re
from base64 import b64encode
from collections.abc import Iterator
from hashlib import sha256
from typing import Any

from flask import Response, render_template, request
from markupsafe import Markup
from werkzeug.exceptions import NotFound

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.loads.limits.capacity import plain_boxes
from pinwheel_catalog.loads.request.doubts import doubts_about
from pinwheel_catalog.loads.request.load_request import LoadRequest, MissingHeightError
from pinwheel_catalog.loads.request.options import OPTIONS
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.loads.stack import plan_with_catalog
from pinwheel_catalog.mentions import Remark, source_of
from pinwheel_catalog.render import current_text, load_text, stacking_text
from pinwheel_catalog.render.load_files import LOAD_FILES, export_notes
from pinwheel_catalog.render.pictures.isometric import VIEWS, isometric
from pinwheel_catalog.render.pictures.load_layers import Figure, floor_figure, layer_figures
from pinwheel_catalog.render.words import CUT_SHORT, command_line, degrees
from pinwheel_catalog.web.forms import Backend, Form, form_or_example, link, sentence
from pinwheel_catalog.web.guards import POLICY, PastLimit, stop_if_abandoned

_EXAMPLES = {
    "metric": {"box": "380x240x210", "weight": "7.5", "pallet": "P1208"},
    "us": {"box": "15x9.5x8", "weight": "16", "pallet": "GMA"},
}
_FIRST = "weight", "pallet", "max_height", "quantity", "vehicle", "current", "interlock"


def page(backend: Backend) -> tuple[str, int]:
    form, result = form_or_example(request.args, "box", _EXAMPLES), None
    view = form.text("view") if form.text("view") in VIEWS else VIEWS[0]
    with form.showing_errors("box"):
        given = _given(form)
        load = LoadRequest.parse(given["box"], given)
        with backend.workload.search():
            result = _result(report_within_limits(backend, load, with_ways=True), form, view)
    box = form.field("box", "Box", "Length x width x height.", "length")
    first = [form.unit_menu(), box, *map(form.option, _FIRST)]
    shown: dict[str, Any] = {
        "first": first,
        "topics": form.topics(OPTIONS, first),
        "examples": _EXAMPLES,
    }
    shown["lacks_height"] = isinstance(form.error, MissingHeightError)
    return render_template("load.html", form=form, view=view, result=result, **shown), form.status


def download(backend: Backend, kind: str) -> Response:
    if kind not in LOAD_FILES:
        raise NotFound("There is no such file.")
    given, file = _given(Form(request.args)), LOAD_FILES[kind]
    load = LoadRequest.parse(given["box"], given)
    file.check(load)
    with backend.workload.search():
        text = file.text(file.shown(report_within_limits(backend, load)))
    response = Response(text.encode(errors="backslashreplace"), mimetype=file.media_type)
    if kind == "sheet" and (style := re.search("<style>(.*?)</style>", text, re.DOTALL)):
        # The sheet must need no other file, so its one style is allowed by its hash.
        digest = b64encode(sha256(style[1].encode()).digest()).decode()
        policy = POLICY.replace("style-src 'self'", f"style-src 'sha256-{digest}'")
        response.headers["Content-Security-Policy"] = policy
    else:
        response.headers["Content-Disposition"] = f"attachment; filename=load{file.suffix}"
    return response


def report_within_limits(
    backend: Backend, load: LoadRequest, *, with_ways: bool = False
) -> LoadReport:
    if plain_boxes(load) > limits.WEB_BOXES:
        cure = (
            " ".join(map(source_of, doubts_about(load)))
            or "Check the units, or use the command line."
        )
        raise PastLimit(
            Remark(f"A load has at most {limits.WEB_BOXES:,} boxes here. {cure}"), "box"
        )
    return plan_with_catalog(load, backend.db, stop_if_abandoned, with_ways=with_ways)


def _given(form: Form) -> dict[str, Any]:
    return {"box": form.text("box"), **form.given(OPTIONS)}


def _result(report: LoadReport, form: Form, view: str) -> dict[str, Any]:
    stop_if_abandoned()
    today = report.today and report.today.options
    ways = list(_cards(report, form, view))
    notes = *report.plan.notes, *[CUT_SHORT] * report.plan.cut_short, load_text.disclaimer(report)
    return {
        "title": report.plan.title,
        "order": load_text.order_title(report),
        "sheet": link("/download/sheet", _given(form)),
        "falling": report.load.tilt
        and report.load.tilt.boxes
        and not report.load.falling
        and form.link("/", show_falling=True),
        "heading": load_text.load_title(report),
        "verdict": current_text.verdict(report),
        "today": today and link("/", today),
        "warnings": report.plan.warnings,
        "notes": notes,
        "stack": Markup(isometric(report.load, view)),
        "views": [(each, form.link("/", view=each)) for each in VIEWS],
        "ways": ways,
        "facts": load_text.load_facts(report, with_alternatives=not ways),
        "runs": stacking_text.layer_runs(report.load),
        "layers": layer_figures(report),
        "last": _last_pallet(report.on_last_pallet, view) if report.on_last_pallet else None,
        "floor": floor_figure(report),
        "files": list(_files(report, _given(form))),
        "command": command_line(_given(form)),
    }


def _cards(report: LoadReport, form: Form, view: str) -> Iterator[dict[str, Any]]:
    given = _given(form)

    def is_made(wish: dict[str, object]) -> bool:
        return all((given.get(name) or None) == (value or None) for name, value in wish.items())

    for at, (wishes, load) in enumerate(report.ways):
        card: dict[str, Any] = {"name": ", ".join(wishes)}
        if load:
            card |= {
                "link": form.link("/", **next(iter(wishes.values()))),
                "boxes": counted(load.boxes, "box") + ", weakly supported" * (not load.stands),
                "tilt": degrees(load.tilt.angle if load.tilt else None),
                "picture": Markup(isometric(load, view, f"way{at}", is_small=True)),
                "is_current": any(map(is_made, wishes.values())),
            }
        yield card


def _last_pallet(last: LoadReport, view: str) -> list[Figure]:
    whole = Figure(counted(last.plan.boxes, "box"), "", isometric(last.load, view, "last"))
    return [whole, *([] if last.load.top.is_full else layer_figures(last)[-1:])]


def _files(report: LoadReport, given: dict[str, Any]) -> Iterator[tuple[str, str, list[str]]]:
    """Yield each file's label, its address if it can be made, and what to know about it."""
    for kind, file in LOAD_FILES.items():
        if kind == "sheet":
            continue  # It has a button of its own.
        try:
            file.check(report.request)
        except InputError as error:
            yield file.label, "", [sentence(error)]
        else:
            remarks = file.warnings(file.shown(report)) + file.notes(report.request)
            remarks += export_notes(report) if kind == "robot" else []
            yield file.label, link(f"/download/{kind}", given), remarks
