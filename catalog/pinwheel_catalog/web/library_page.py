"""The library's list of specs, its profiles, and the company."""

from collections.abc import Mapping
from typing import Any

from flask import redirect, render_template, request
from flask.typing import ResponseReturnValue

from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.units import format_size, format_weight
from pinwheel_catalog.library import library as verbs
from pinwheel_catalog.library.keeper import Keeper
from pinwheel_catalog.library.results import CheckRow, CheckRows
from pinwheel_catalog.library.saving import StaleError
from pinwheel_catalog.loads.request.doubts import doubts_about_options
from pinwheel_catalog.loads.request.option_sets import PROFILE_OPTIONS
from pinwheel_catalog.loads.request.profiles import profiles_in
from pinwheel_catalog.render.library_text import STATUSES, check_summary, option_facts
from pinwheel_catalog.store.library.file import reading
from pinwheel_catalog.store.library.profiles import company_of, folded
from pinwheel_catalog.web.forms import Backend, Form, as_typed, link
from pinwheel_catalog.web.guards import check_write, stop_if_abandoned

_ROWS_SHOWN, _ROWS_CHECKED_UNASKED = 200, 1000
_FIRST = "pallet", "max_height", "max_weight", "overhang", "interlock", "vehicle", "pallets_high"


def page(backend: Backend) -> ResponseReturnValue:
    """List the specs, with those that need attention first. A POST sets the company."""
    form = Form(request.form or request.args)
    if request.method == "POST":
        check_write(backend.may_write)
        with form.showing_errors("name"):
            logo = request.files.get("logo")
            verbs.set_company(backend.library, form.text("name"), logo.read() if logo else None)
            return redirect(form.link("/library", name=None), 303)
    with backend.workload.search():
        return listing(backend, form), form.status


def listing(backend: Backend, form: Form, checked: CheckRows | None = None, said: str = "") -> str:
    """Draw the library's page. `checked` replaces the usual check, which knows of no list."""
    form.offer_profiles(backend.library)
    text, profile = form.text("q"), form.text("profile")
    rows = verbs.Library(backend.library).list(text, profile=profile)
    if checked is None:
        most = None if form.text("all") else _ROWS_CHECKED_UNASKED
        keeper, checked = Keeper(backend.library), CheckRows()
        checked = (
            verbs.check(keeper, None, profile, stop_if_abandoned, text, most) if rows else checked
        )
    faults = {(it.sku, it.profile): it for it in checked if it.status != "ok"}
    rows.sort(key=lambda row: (row.sku, row.profile) not in faults)
    unit, kg = form.length_unit or "mm", "lb" if form.length_unit else "kg"
    with reading(backend.library) as connection:
        company = company_of(connection) if connection else None
    form.typed.setdefault("name", company.name if company else "")
    units = {"units": form.text("units")}
    shown = [
        {
            "spec": row,
            "height": format_size(row.height, unit=unit),
            "weight": format_weight(row.gross_weight, kg) if row.gross_weight else "",
            "status": STATUSES[fault.status] if fault else "",
            "faults": fault.faults if fault else "",
            "link": spec_link(row.sku, row.profile, units | _mending(fault)),
        }
        for row in rows[:_ROWS_SHOWN]
        for fault in [faults.get((row.sku, row.profile))]
    ]
    choices = [("", "All"), *((it.name, it.name) for it in form.profiles.values())]
    return render_template(
        "library.html",
        form=form,
        said=said,
        fields=[
            form.field("q", "Search", "Words of a SKU, name, GTIN or profile."),
            form.select("profile", "Profile", choices),
        ],
        company=form.field("name", "Company", "It heads the sheets of specs."),
        rows=shown,
        in_all=len(rows),
        summary=check_summary(checked),
        check_all=len(checked) < len(rows) and form.link("/library", all=True, name=None),
        profiles=[
            (it.name, link("/library/profile", {"name": it.name} | units), option_facts(it.options))
            for it in form.profiles.values()
        ],
        new_profile=link("/library/profile", units),
        path=backend.library,
    )


def _mending(fault: CheckRow | None) -> dict[str, Any]:
    """Return the values that a spec's form is to start with: a list's carton, or fewer layers."""
    verb, options = fault.cure if fault else ("", {})
    return {
        name: it for name, it in options.items() if verb == "revise" or name in ("box", "weight")
    }


def spec_link(sku: str, profile: str | None, more: Mapping[str, Any] = {}) -> str:
    return link("/library/spec", {"sku": sku, "profile": profile, **more})


def profile(backend: Backend) -> ResponseReturnValue:
    """Show a profile's form, or an empty one. A POST saves it, unless it has changed meanwhile."""
    name = request.values.get("name", "")
    old = profiles_in(backend.library).get(folded(name))
    stored = {**as_typed(old.options), "seen": old.version} if old else {}
    form = Form(request.form or request.args.to_dict() | stored, is_partial=True)
    if request.method == "POST":
        check_write(backend.may_write)
        with form.showing_errors("name"):
            given = form.given([*PROFILE_OPTIONS, "unit", "weight_unit"])
            unset = [it for it in (old.options if old else ()) if it not in given]
            try:
                verbs.change_profile(backend.library, name, given, unset, form.text("seen"))
            except StaleError:
                if form.text("seen"):
                    raise
                raise InputError(
                    f"there is a profile {quoted(name)}; choose another name"
                ) from None
            saved = {"name": name, "units": form.text("units"), "saved": True}
            return redirect(link("/library/profile", saved), 303)
    first = list(map(form.option, _FIRST))
    return render_template(
        "profile.html",
        form=form,
        name=form.field("name", "Name", "Such as the customer's."),
        first=first,
        topics=form.topics(PROFILE_OPTIONS, first),
        warnings=doubts_about_options(old.options) if old else [],
        links=old
        and [
            link(it, {"profile": old.name, "units": form.text("units")}) for it in ("/", "/library")
        ],
    ), form.status
