"""Plan a load."""

from contextlib import suppress
from typing import Any

from flask import Response, redirect, render_template, request
from flask.typing import ResponseReturnValue
from markupsafe import Markup

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.loads.limits.capacity import plain_boxes
from pinwheel_catalog.loads.request.load_request import LoadRequest, MissingHeightError
from pinwheel_catalog.loads.request.options import OPTIONS
from pinwheel_catalog.loads.request.sources import OF_THE_RUN, written_request
from pinwheel_catalog.loads.results.report import LoadReport, layout_row, trade_off_row
from pinwheel_catalog.loads.stack import plan_with_catalog
from pinwheel_catalog.render import current_text, load_text, stacking_text
from pinwheel_catalog.render.gallery_text import best_at, loss_in_percent, summary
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
    load_form,
    request_of,
    stamp,
    todays_own,
    with_another_pattern,
)
from pinwheel_catalog.web.downloads import file_of, file_response, offered_files
from pinwheel_catalog.web.forms import Backend, Form, link
from pinwheel_catalog.web.guards import check_size, stop_if_abandoned

_CARDS = 8
_FIRST = (
    "weight",
    "pallet",
    "max_height",
    "quantity",
    "vehicle",
    "pallets_high",
    "current",
    "interlock",
)
_PICKS = "123456"
_CARRIED = "layout_for", "file", "file_name", "today", "sku", "based_on"


def page(backend: Backend) -> ResponseReturnValue:
    """Show the load of the address. A POST brings a layout file, and is sent on to its address."""
    form = load_form(backend, request.form or request.args)
    view = form.text("view") if form.text("view") in VIEWS else VIEWS[0]
    shown: dict[str, Any] = {"was_dropped": drop_if_outdated(form), "view": view}
    with form.showing_errors("box"):
        if request.method == "POST":
            return redirect(address_with_upload(form, request.files.get("upload")) + "#result", 303)
        load = request_of(form)
        cards = load.options.layouts or (_CARDS if plain_boxes(load) <= limits.TILT_BOXES else None)
        with backend.workload.search():
            listed = load.changed(layouts=None if load.brought else cards)
            report = others = report_within_limits(backend, listed, with_rivals=True)
            if load.brought:
                with suppress(InputError):
                    listed = with_another_pattern(load).changed(layouts=cards)
                    others = report_within_limits(backend, listed, with_rivals=True)
            shown["result"] = _result(report, form, view) | _cards(others, form)
        form.put(layout_for=stamp(form))
    box = form.field("box", "Box", "Length x width x height.", "length")
    first = [form.profile_menu(), form.unit_menu(), box, *map(form.option, _FIRST)]
    shown |= {
        "first": first,
        "topics": form.topics(OPTIONS, first),
        "carried": _CARRIED,
        "upload": form.field("upload", "Or a load of your own", "A Pally pattern or a robot list."),
        "drop_layout": form.link("/", **NO_LAYOUT),
        "lacks_height": isinstance(form.error, MissingHeightError),
    }
    return render_template("load.html", form=form, **shown), form.status


def download(backend: Backend, kind: str) -> Response:
    load = request_of(load_form(backend, request.args))
    file_of(kind).check(load)
    with backend.workload.search():
        return file_response(kind, report_within_limits(backend, load))


def report_within_limits(
    backend: Backend, load: LoadRequest, *, with_rivals: bool = False
) -> LoadReport:
    check_size(load)
    return plan_with_catalog(load, backend.db, stop_if_abandoned, with_rivals=with_rivals)


def _result(report: LoadReport, form: Form, view: str) -> dict[str, Any]:
    stop_if_abandoned()
    today, options = report.today and report.today.options, report.request.options
    given = given_by(form) | {
        name: form.text(name) for name in ("file", "today") if form.text(name)
    }
    is_editable = report.plan.layout and len(report.load.first) <= limits.WEB_EDITED_BOXES
    is_marked = options.show_falling
    notes = *report.plan.notes, report.plan.cut_short and CUT_SHORT, load_text.disclaimer(report)
    return {
        "title": report.plan.title,
        "order": order_title(report),
        "sheet": link("/download/sheet", given),
        "save": not form.example and form.link("/library/save"),
        "compare": form.link("/compare", **NO_LAYOUT, pallet=None),
        "edit": is_editable and form.link("/edit", layout=report.plan.layout),
        "is_marked": is_marked,
        "has_details": options.details,
        "details": form.link("/", details=not options.details),
        "falling": (
            is_marked or (report.load.tilt and report.load.tilt.boxes and not report.load.falling)
        )
        and form.link("/", show_falling=not is_marked),
        "heading": load_text.load_title(report),
        "verdict": current_text.verdict(report),
        "today": today and form.link("/", **NO_LAYOUT | {"today": todays_own(today, form)}),
        "warnings": report.plan.warnings,
        "notes": list(filter(None, notes)),
        "stack": Markup(isometric(report.load, view)),
        "views": [(each, form.link("/", view=each)) for each in VIEWS],
        "facts": [*load_text.load_facts(report), load_text.use_fact(report)],
        "runs": stacking_text.layer_runs(report.load),
        "has_top_pad": report.load.has_pad_below(len(report.load.layers)),
        "layers": layer_figures(report),
        "last": _last_pallet(report.on_last_pallet, view) if report.on_last_pallet else None,
        "floor": floor_figure(report),
        "files": list(offered_files(report, "/download", given)),
        "picks": [(it, form.link("/", grip=it), int(it) == options.grip) for it in _PICKS],
        "command": _command(report, form),
    }


def _command(report: LoadReport, form: Form) -> str:
    given = given_by(form)
    if report.request.brought:
        given["layout"] = form.text("file_name")
    elif form.text("file") or form.text("today"):  # The form holds only a part of such a request.
        given = written_request(report.request.changed(layouts=None))
        given |= form.given(OF_THE_RUN)
    return command_line(given)


def _cards(report: LoadReport, form: Form) -> dict[str, list[dict[str, Any]]]:
    """Return cards for the loads that are best at something and the trade-offs; and for the rest.

    The best bonded load and the best pinwheel are among the first if they hold another count.
    """
    is_chosen, seen = form.text("layout") or form.text("file"), set[object]()
    cards: dict[str, list[dict[str, Any]]] = {"cards": [], "more_cards": []}
    losses = {id(it.listed): loss_in_percent(trade_off_row(it)) for it in report.trade_offs}
    every = *report.gallery, *report.rivals, *(it.listed for it in report.trade_offs)
    for number, listed in enumerate(every, 1):
        row = layout_row(number, listed)
        layout = row.layout or (str(number) if number <= len(report.gallery) else None)
        if layout is None or (layout, row.boxes) in seen:
            continue
        seen.add((layout, row.boxes))
        is_current = form.text("layout") in (layout, str(number)) and row.boxes == report.plan.boxes
        titles = [f"{losses[id(listed)]} fewer per layer"] if id(listed) in losses else best_at(row)
        title, *others = titles or [f"layout {number}"]
        if any(it.load.force > listed.load.force for it in report.rivals):
            others = [each for each in others if each != "steadiest"]
        is_default = number == 1 and not form.text("file")
        cards["cards" if titles else "more_cards"].append(
            {
                "number": number,
                "link": form.link("/", layout="" if is_default else layout),
                "pictures": [Markup(thumbnail(it)) for it in pair_panels(listed, ("Odd layers",))],
                "title": title.capitalize(),
                "lines": [
                    f"{row.boxes_per_layer:,} × {row.layers:,}",
                    counted(row.boxes, "box"),
                    summary(row),
                    ", ".join(others),
                ],
                "is_current": is_current if is_chosen else number == 1,
            }
        )
    return cards


def _last_pallet(last: LoadReport, view: str) -> list[Figure]:
    whole = Figure(counted(last.plan.boxes, "box"), "", isometric(last.load, view, "last"))
    return [whole, *([] if last.load.top.is_full else layer_figures(last)[-1:])]
