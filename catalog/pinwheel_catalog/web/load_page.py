"""Plan a load."""

import re
from base64 import b64encode
from collections.abc import Iterator
from hashlib import sha256
from typing import Any

from flask import Response, redirect, render_template, request
from flask.typing import ResponseReturnValue
from markupsafe import Markup
from werkzeug.exceptions import NotFound

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.loads.limits.capacity import plain_boxes
from pinwheel_catalog.loads.request.load_request import LoadRequest, MissingHeightError
from pinwheel_catalog.loads.request.options import OPTIONS
from pinwheel_catalog.loads.results.report import LoadReport, layout_row
from pinwheel_catalog.loads.stack import plan_with_catalog
from pinwheel_catalog.render import current_text, load_text, stacking_text
from pinwheel_catalog.render.gallery_text import best_at, summary
from pinwheel_catalog.render.load_files import LOAD_FILES, export_notes
from pinwheel_catalog.render.order_text import order_title
from pinwheel_catalog.render.pictures.isometric import VIEWS, isometric
from pinwheel_catalog.render.pictures.load_layers import (
    Figure,
    floor_figure,
    layer_figures,
    pair_panels,
)
from pinwheel_catalog.render.pictures.svg import thumbnail
from pinwheel_catalog.render.words import CUT_SHORT, command_line
from pinwheel_catalog.web.chosen_layout import (
    NO_LAYOUT,
    address_with_upload,
    drop_if_outdated,
    given_by,
    request_of,
    stamp,
)
from pinwheel_catalog.web.forms import Backend, Form, form_or_example, link, sentence
from pinwheel_catalog.web.guards import POLICY, check_size, stop_if_abandoned

_EXAMPLES = {
    "metric": {"box": "380x240x210", "weight": "7.5"},
    "us": {"box": "15x9.5x8", "weight": "16"},
}
_CARDS = 8
_FIRST = "weight", "pallet", "max_height", "quantity", "vehicle", "current", "interlock"


def page(backend: Backend) -> ResponseReturnValue:
    """Show the load of the address. A POST brings a layout file, and is sent on to its address."""
    form = form_or_example(request.form or request.args, "box", _EXAMPLES)
    view = form.text("view") if form.text("view") in VIEWS else VIEWS[0]
    shown: dict[str, Any] = {"was_dropped": drop_if_outdated(form), "view": view}
    with form.showing_errors("box"):
        if request.method == "POST":
            return redirect(address_with_upload(form, request.files.get("upload")) + "#result", 303)
        load = request_of(form)
        if not load.options.layouts and plain_boxes(load) <= limits.TILT_BOXES:
            load = load.changed(layouts=_CARDS)
        with backend.workload.search():
            shown["result"] = _result(
                report_within_limits(backend, load, with_rivals=True), form, view
            )
        form.put(layout_for=stamp(form))
    box = form.field("box", "Box", "Length x width x height.", "length")
    first = [form.unit_menu(), box, *map(form.option, _FIRST)]
    shown |= {
        "first": first,
        "topics": form.topics(OPTIONS, first),
        "upload": form.field("upload", "Your own layout", "A Pally pattern or a robot list."),
        "drop_layout": form.link("/", **NO_LAYOUT),
        "lacks_height": isinstance(form.error, MissingHeightError),
    }
    return render_template("load.html", form=form, **shown), form.status


def download(backend: Backend, kind: str) -> Response:
    if kind not in LOAD_FILES:
        raise NotFound("There is no such file.")
    load, file = request_of(Form(request.args)), LOAD_FILES[kind]
    file.check(load)
    with backend.workload.search():
        data = file.contents(report_within_limits(backend, load))
    response = Response(data, mimetype=file.media_type)
    if kind == "sheet" and (style := re.search(b"<style>(.*?)</style>", data, re.DOTALL)):
        # The sheet must need no other file, so its one style is allowed by its hash.
        digest = b64encode(sha256(style[1]).digest()).decode()
        policy = POLICY.replace("style-src 'self'", f"style-src 'sha256-{digest}'")
        response.headers["Content-Security-Policy"] = policy
    else:
        response.headers["Content-Disposition"] = f"attachment; filename=load{file.suffix}"
    return response


def report_within_limits(
    backend: Backend, load: LoadRequest, *, with_rivals: bool = False
) -> LoadReport:
    check_size(load)
    return plan_with_catalog(load, backend.db, stop_if_abandoned, with_rivals=with_rivals)


def _result(report: LoadReport, form: Form, view: str) -> dict[str, Any]:
    stop_if_abandoned()
    today = report.today and report.today.options
    given, upload = given_by(form), {"file": form.text("file")}
    is_editable = report.plan.layout and len(report.load.first) <= limits.WEB_EDITED_BOXES
    is_marked = report.request.options.show_falling
    notes = *report.plan.notes, report.plan.cut_short and CUT_SHORT, load_text.disclaimer(report)
    return {
        "title": report.plan.title,
        "order": order_title(report),
        "sheet": link("/download/sheet", given | upload),
        "edit": is_editable and form.link("/edit", **NO_LAYOUT | {"layout": report.plan.layout}),
        "is_marked": is_marked,
        "has_details": (details := report.request.options.details),
        "details": form.link("/", details=not details),
        "falling": (
            is_marked or (report.load.tilt and report.load.tilt.boxes and not report.load.falling)
        )
        and form.link("/", show_falling=not is_marked),
        "heading": load_text.load_title(report),
        "verdict": current_text.verdict(report),
        "today": today and link("/", today),
        "warnings": report.plan.warnings,
        "notes": list(filter(None, notes)),
        "stack": Markup(isometric(report.load, view)),
        "views": [(each, form.link("/", view=each)) for each in VIEWS],
        "cards": list(_cards(report, form)),
        "facts": load_text.load_facts(report),
        "runs": stacking_text.layer_runs(report.load),
        "has_top_pad": report.load.has_pad_below(len(report.load.layers)),
        "layers": layer_figures(report),
        "last": _last_pallet(report.on_last_pallet, view) if report.on_last_pallet else None,
        "floor": floor_figure(report),
        "files": list(_files(report, given | upload)),
        "command": command_line(
            given | ({"layout": form.text("file_name")} if form.text("file") else {})
        ),
    }


def _cards(report: LoadReport, form: Form) -> Iterator[dict[str, Any]]:
    """Yield a card for each load of the gallery.

    The best bonded load and the best pinwheel follow if they hold a different number of boxes.
    """
    is_chosen, seen = any(map(form.text, NO_LAYOUT)), set[object]()
    for number, listed in enumerate((*report.gallery, *report.rivals), 1):
        row = layout_row(number, listed)
        layout = row.layout or (str(number) if number <= len(report.gallery) else None)
        if layout is None or (layout, row.boxes) in seen:
            continue
        seen.add((layout, row.boxes))
        is_current = form.text("layout") in (layout, str(number)) and row.boxes == report.plan.boxes
        title, *others = best_at(row) or [f"layout {number}"]
        if any(it.load.force > listed.load.force for it in report.rivals):
            others = [each for each in others if each != "steadiest"]
        yield {
            "link": form.link("/", **NO_LAYOUT | {"layout": layout if number > 1 else ""}),
            "pictures": [Markup(thumbnail(it)) for it in pair_panels(listed, ("Odd layers",))],
            "title": title.capitalize(),
            "lines": [counted(row.boxes, "box"), summary(row), ", ".join(others)],
            "is_current": is_current if is_chosen else number == 1,
        }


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
            remarks = file.warnings(file.shown(report)) + file.notes(report)
            remarks += export_notes(report) if kind == "robot" else []
            yield (
                f"{file.label} ({file.units})" if file.units else file.label,
                link(f"/download/{kind}", given),
                remarks,
            )
