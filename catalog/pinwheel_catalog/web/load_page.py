"""Plan a load."""

import re
import shlex
from base64 import b64encode
from collections.abc import Mapping
from hashlib import sha256
from typing import Any

from flask import Response, render_template, request
from markupsafe import Markup
from werkzeug.exceptions import NotFound

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.loads.candidates.families import plain_boxes
from pinwheel_catalog.loads.request.doubts import doubts_about
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.request.options import BASICS, OPTIONS
from pinwheel_catalog.loads.results.alternatives import ways_to_load
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.loads.stack import plan_with_catalog
from pinwheel_catalog.mentions import Remark, flag_of, source_of
from pinwheel_catalog.render import load_text
from pinwheel_catalog.render.load_files import LOAD_FILES
from pinwheel_catalog.render.pictures.isometric import VIEWS, isometric
from pinwheel_catalog.render.pictures.load_layers import floor_figure, layer_figures
from pinwheel_catalog.render.words import counted
from pinwheel_catalog.web import forms
from pinwheel_catalog.web.forms import Backend, Field, link
from pinwheel_catalog.web.guards import POLICY, PastLimit, check_seconds, stop_if_abandoned

_EXAMPLE = {"box": "380x240x210", "weight": "7.5", "pallet": "P1208"}


def page(backend: Backend) -> tuple[str, int]:
    parameters: Mapping[str, str] = (
        request.args if "box" in request.args else _EXAMPLE | request.args.to_dict()
    )
    view = parameters["view"] if parameters.get("view") in VIEWS else VIEWS[0]
    result, error, status = None, None, 200
    try:
        given = _given(parameters)
        with backend.workload.search():
            result = _result(
                report_within_limits(backend, LoadRequest.parse(given["box"], given)), given, view
            )
    except InputError as refusal:
        error, status = refusal, 400
        error.option = error.option or "box"
    except PastLimit as refusal:
        error, status = InputError(refusal.message, refusal.option), 413
    box = Field(
        "box",
        "Box",
        parameters["box"],
        "Length x width x height.",
        error=forms.error_for("box", error),
    )
    topics = forms.by_topic(forms.option_field(name, parameters, error) for name in OPTIONS)
    first = [box, *topics.pop(BASICS)]
    return render_template(
        "load.html",
        first=first,
        topics=topics,
        view=view,
        result=result,
        error=error and forms.sentence(error),
    ), status


def download(backend: Backend, kind: str) -> Response:
    if kind not in LOAD_FILES:
        raise NotFound("There is no such file.")
    given, file = _given(request.args), LOAD_FILES[kind]
    load = LoadRequest.parse(given["box"], given)
    file.check(load)
    with backend.workload.search():
        text = file.text(report_within_limits(backend, load))
    response = Response(text.encode(errors="backslashreplace"), mimetype=file.media_type)
    if kind == "sheet" and (style := re.search("<style>(.*?)</style>", text, re.DOTALL)):
        # The sheet must need no other file, so its one style is allowed by its hash.
        digest = b64encode(sha256(style[1].encode()).digest()).decode()
        policy = POLICY.replace("style-src 'self'", f"style-src 'sha256-{digest}'")
        response.headers["Content-Security-Policy"] = policy
    else:
        response.headers["Content-Disposition"] = f"attachment; filename=load{file.suffix}"
    return response


def report_within_limits(backend: Backend, load: LoadRequest) -> LoadReport:
    if plain_boxes(load) > limits.WEB_BOXES:
        cure = (
            " ".join(map(source_of, doubts_about(load))) or "Check the units, or use the command."
        )
        raise PastLimit(
            Remark(f"A load has at most {limits.WEB_BOXES:,} boxes here. {cure}"), "box"
        )
    return plan_with_catalog(load, backend.db, stop_if_abandoned)


def _given(parameters: Mapping[str, str]) -> dict[str, Any]:
    given = {"box": parameters.get("box", ""), **forms.given_options(parameters, OPTIONS)}
    check_seconds(given.get("time_limit"))
    return given


def _result(report: LoadReport, given: dict[str, Any], view: str) -> dict[str, Any]:
    state = given | {"view": view if view != VIEWS[0] else None}
    cut_short = ["The search was cut short; a longer time limit may find more."]
    files = []
    for kind, file in LOAD_FILES.items():
        try:
            file.check(report.request)
            files.append(
                (
                    file.label,
                    link(f"/download/{kind}", given),
                    file.warnings(report) + file.notes(report.request),
                )
            )
        except InputError as error:
            files.append((file.label, "", [forms.sentence(error)]))
    return {
        "title": report.plan.title,
        "heading": load_text.load_title(report),
        "warnings": report.plan.warnings,
        "notes": [
            *report.plan.notes,
            *cut_short * report.plan.cut_short,
            load_text.disclaimer(report),
        ],
        "stack": Markup(isometric(report.load, view)),
        "views": [(each, link("/", given | {"view": each})) for each in VIEWS],
        "ways": [
            {
                "name": ", ".join(way.wishes),
                "link": link("/", state | next(iter(way.wishes.values()))),
                "boxes": counted(way.load.boxes, "box") if way.load else "",
                "is_weak": way.load and not way.load.stands,
                "picture": Markup(isometric(way.load, view, f"way{at}")) if way.load else "",
                "is_current": any(
                    all(
                        (given.get(name) or None) == (value or None) for name, value in wish.items()
                    )
                    for wish in way.wishes.values()
                ),
            }
            for at, way in enumerate(ways_to_load(report.planner, report.chosen))
        ],
        "facts": load_text.load_facts(report),
        "runs": load_text.layer_runs(report.load),
        "layers": layer_figures(report),
        "floor": floor_figure(report),
        "files": files,
        "command": command_line(given),
    }


def command_line(given: Mapping[str, Any]) -> str:
    words = ["pinwheel-catalog", "stack"]
    for name, value in given.items():
        words += [flag_of(name)] if value is True else [flag_of(name), value]
    return shlex.join(words)
