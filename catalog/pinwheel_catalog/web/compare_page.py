"""One load on every standard pallet, or under every profile."""

from typing import Any

from flask import render_template, request

from pinwheel_catalog.loads.compare.compare import plan_each
from pinwheel_catalog.render.compare_text import legend_of, table_of, warnings_of
from pinwheel_catalog.web.chosen_layout import given_by, load_form
from pinwheel_catalog.web.fields import MENUS
from pinwheel_catalog.web.forms import Backend
from pinwheel_catalog.web.guards import check_size, stop_if_abandoned

_OF_ONE_PALLET = "pallet_height", "pallet_weight", "own_pallet", "own_deck", "own_safe_load"


def page(backend: Backend) -> tuple[str, int]:
    typed = {name: it for name, it in request.args.items() if name not in _OF_ONE_PALLET}
    form, shown = load_form(backend, typed), dict[str, Any]()
    by_profile = form.text("by") == "profile"
    with form.showing_errors("box"), backend.workload.search():
        given = given_by(form) | {"pallet": request.args.get("pallet"), "layouts": None}
        if by_profile:
            given |= {"profile": [each.name for each in form.profiles.values()], "pallet": None}
        elif not given["pallet"]:
            given["pallet"] = [each.code for each in MENUS["pallet"]]
        rows = list(plan_each(given, backend.library, backend.db, stop_if_abandoned, check_size))
        titles, table = table_of(rows)
        shown = {
            "titles": titles,
            "rows": [
                (row, cells, form.link("/", by=None, **row.choice))
                for row, cells in zip(rows, table, strict=True)
            ],
            "legend": list(legend_of(table)),
            "warnings": list(warnings_of(rows)),
        }
    shown["other"] = form.link("/compare", pallet=None, by=None if by_profile else "profile")
    return render_template("compare.html", form=form, by_profile=by_profile, **shown), form.status
