"""Saves the load of an address as a spec."""

from hashlib import sha256
from typing import Any

from flask import redirect, render_template, request
from flask.typing import ResponseReturnValue
from markupsafe import Markup

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.numbers import parse_count
from pinwheel_catalog.library.keeper import Keeper
from pinwheel_catalog.library.labels import stamp_of
from pinwheel_catalog.library.rules import faults_of
from pinwheel_catalog.library.saving import Product, StaleError
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render.load_text import load_facts, load_title, use_fact
from pinwheel_catalog.render.pictures.isometric import isometric
from pinwheel_catalog.web.chosen_layout import load_form, request_of
from pinwheel_catalog.web.fields import Field
from pinwheel_catalog.web.forms import Backend, Form
from pinwheel_catalog.web.guards import check_write
from pinwheel_catalog.web.library_page import spec_link
from pinwheel_catalog.web.load_page import report_within_limits


def page(backend: Backend) -> ResponseReturnValue:
    """Show the load with the product's form. The load is in the address, also for the POST."""
    load, keeper = load_form(backend, request.args), Keeper(backend.library, backend.db)
    if load.example:
        raise InputError("plan a load of your own first")
    form = Form(request.form or {it: load.text(it) for it in ("sku", "based_on", "units")})
    with backend.workload.search():
        report = report_within_limits(backend, request_of(load))
    seen, existing = _fingerprint(report), None
    if request.method == "POST":
        check_write(backend.may_write)
        if form.text("sku") != form.text("based_on_sku"):  # That revision was of another SKU.
            form.put(based_on="")
        with form.showing_errors("sku"):
            if form.text("seen") != seen:
                raise InputError(
                    "the load has changed meanwhile; look at it, and save again", "seen"
                )
            try:
                saved = keeper.save(
                    form.text("sku"),
                    load.profile,
                    report,
                    product_of(form, keeps_blanks=False),
                    stamp_of(form.text("by") or None, form.text("reason")),
                    force=bool(form.text("force")),
                    based_on=parse_count(form.text("based_on"), "revision")
                    if form.text("based_on")
                    else 0,
                )
            except StaleError:
                existing = keeper.show(form.text("sku"), load.text("profile"))
                form.put(based_on=str(existing.spec.revision))
                form.status = 409
            else:
                units = {"units": form.text("units"), "saved": True}
                return redirect(spec_link(saved.spec.sku, saved.spec.profile, units), 303)
    shown: dict[str, Any] = {
        "fields": [form.field("sku", "SKU", "The product's code."), *product_fields(form)],
        "force": faults_of(report.load, {}) and force_field(form),
        "existing": existing and (existing, spec_link(existing.spec.sku, existing.spec.profile)),
        "back": load.link("/"),
    }
    return render_template(
        "save.html", form=form, seen=seen, **shown, **overview_of(report)
    ), form.status


def overview_of(report: LoadReport) -> dict[str, Any]:
    return {
        "heading": load_title(report),
        "warnings": report.plan.warnings,
        "stack": Markup(isometric(report.load)),
        "facts": [*load_facts(report), use_fact(report)],
    }


def product_fields(form: Form) -> list[Field]:
    return [
        form.field("name", "Name", ""),
        form.field("gtin", "GTIN", ""),
        form.field("net_weight", "Net weight", "One box's contents.", "weight"),
        form.field("by", "Saved by", ""),
        form.field("reason", "Reason", ""),
    ]


def force_field(form: Form) -> Field:
    return form.flag("force", "Force", "Save the load although it exceeds a limit.")


def product_of(form: Form, *, keeps_blanks: bool) -> Product:
    """Read the product's fields. A blank one removes the stored value only if `keeps_blanks`."""
    name, gtin, net = (
        form.text(it) or ("" if keeps_blanks else None) for it in ("name", "gtin", "net_weight")
    )
    return Product.parse(name, gtin, net, form.text("weight_unit") or None)


def _fingerprint(report: LoadReport) -> str:
    """Return a text that changes with the load and its rules, as after a change of the profile."""
    state = report.plan.request, report.plan.layer_plans, list(report.placed.values())
    return sha256(repr(state).encode(errors="replace")).hexdigest()[:16]
