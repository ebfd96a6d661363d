"""One spec: its load, its history and its files, and the forms that revise and retire it."""

from typing import Any

from flask import Response, redirect, render_template, request
from flask.typing import ResponseReturnValue

from pinwheel_catalog import limits
from pinwheel_catalog.inputs.numbers import parse_count
from pinwheel_catalog.library import library as verbs
from pinwheel_catalog.library.keeper import Keeper, SpecReport
from pinwheel_catalog.library.labels import stamp_of
from pinwheel_catalog.loads.request.option_sets import OF_ONE_RUN, REVISE_OPTIONS
from pinwheel_catalog.render.pictures.load_layers import layer_figures
from pinwheel_catalog.render.sheet_text import mark_of, spec_facts
from pinwheel_catalog.web.downloads import file_response, offered_files
from pinwheel_catalog.web.forms import Backend, Form, as_typed, link
from pinwheel_catalog.web.guards import check_write
from pinwheel_catalog.web.library_page import spec_link
from pinwheel_catalog.web.save_page import force_field, overview_of, product_fields, product_of

_OPTIONS = [name for name in REVISE_OPTIONS if name not in OF_ONE_RUN]
_OF_THE_VIEW = "unit", "weight_unit", "details", "paper", "both_units"


def _shown(backend: Backend, revision: str | None) -> SpecReport:
    address = Form(request.args)
    return Keeper(backend.library).show(
        address.text("sku"), address.text("profile"), revision or None, address.given(_OF_THE_VIEW)
    )


def download(backend: Backend, kind: str) -> Response:
    with backend.workload.search():
        saved = _shown(backend, request.args.get("revision"))
        return file_response(kind, saved.report, saved)


def page(backend: Backend) -> ResponseReturnValue:
    with backend.workload.search():
        saved = _shown(backend, request.args.get("revision"))
    spec, units = saved.spec, {"units": request.args.get("units", "")}
    product = {"name": spec.name or "", "gtin": spec.gtin or "", "based_on": str(spec.revision)}
    product["net_weight"] = f"{spec.net_weight!r}kg" if spec.net_weight else ""
    form = Form(
        request.form or as_typed(saved.own) | product | request.args.to_dict(), is_partial=True
    )
    form.put(profile=spec.profile or "")
    form.offer_profiles(backend.library)
    if request.method == "POST":
        check_write(backend.may_write)
        with form.showing_errors("force"), backend.workload.search():
            _change(backend, form)
            return redirect(spec_link(spec.sku, spec.profile, units | {"saved": True}), 303)
    first = [
        form.field("box", "Box", "The pattern is refitted to it.", "length"),
        form.option("weight"),
    ]
    this = {"sku": spec.sku, "profile": spec.profile, "revision": spec.revision, **units}
    history = verbs.Library(backend.library).history(spec.sku, profile=spec.profile or "")
    return render_template(
        "spec.html",
        form=form,
        spec=spec,
        mark=mark_of(spec),
        about=spec_facts(spec),
        fields=[*first, *product_fields(form)],
        topics=form.topics(_OPTIONS, first),
        force=force_field(form),
        action=spec_link(spec.sku, spec.profile, units),
        layers=layer_figures(saved.report),
        sheet=link("/library/download/sheet", this),
        files=list(offered_files(saved.report, "/library/download", this)),
        history=[
            (it, link("/library/spec", this | {"revision": it.revision})) for it in history[::-1]
        ],
        notes=saved.report.plan.notes,
        **overview_of(saved.report),
        **_ways_to_another_load(saved, form),
    ), form.status


def _change(backend: Backend, form: Form) -> None:
    """Retire the spec, or revise it with the fields that differ from the revision that was seen."""
    old = _shown(backend, form.text("based_on"))
    sku, profile = old.spec.sku, old.spec.profile or ""
    based_on = parse_count(form.text("based_on"), "revision")
    stamp = stamp_of(form.text("by") or None, form.text("reason"))
    if form.text("retire"):
        verbs.retire(backend.library, sku, profile, stamp, based_on)
        return
    given, before = form.given(["box", *_OPTIONS]), Form(as_typed(old.own), is_partial=True)
    stored = before.given(["box", *_OPTIONS])
    changed = {name: it for name, it in given.items() if it != stored.get(name)}
    Keeper(backend.library, backend.db).revise(
        sku,
        profile,
        changed | form.given(["unit", "weight_unit"]),
        product_of(form, keeps_blanks=True),
        stamp,
        unset=[name for name in stored if name not in (*given, "box")],
        force=bool(form.text("force")),
        based_on=based_on,
    )


def _ways_to_another_load(saved: SpecReport, form: Form) -> dict[str, Any]:
    """Return the addresses at which the product is planned afresh, and its layout is edited."""
    spec, plan = saved.spec, saved.report.plan
    asked = {"sku": spec.sku, "based_on": spec.revision, "profile": spec.profile}
    asked |= {"units": form.text("units"), **saved.own}
    carton = {name: form.text(name) for name in ("box", "weight")}
    is_editable = plan.layout and plan.boxes_per_layer <= limits.WEB_EDITED_BOXES
    layers = {"max_layers": plan.layers} if plan.limited_by == "layout" else {}
    return {
        "afresh": link("/", asked | carton | {"per_layer": None, "pattern": None}),
        "edit": is_editable
        and link("/edit", asked | layers | {"layout": plan.layout, "pattern": None}),
    }
