"""The catalog, seen: matches as thumbnails, and one pattern on its β axis."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from flask import render_template, request
from markupsafe import Markup

from pinwheel_catalog.errors import InputError, blaming
from pinwheel_catalog.inputs.numbers import format_ratio, parse_share
from pinwheel_catalog.inputs.pallets import Pallet, parse_pallet
from pinwheel_catalog.inputs.units import parse_beta_or_box
from pinwheel_catalog.lookup.catalog import Catalog
from pinwheel_catalog.lookup.show import Range, ranges_of, show
from pinwheel_catalog.render import pattern_text
from pinwheel_catalog.render.pictures.beta_axis import axis_ends, beta_axis
from pinwheel_catalog.render.pictures.patterns import match_panel
from pinwheel_catalog.render.pictures.svg import Panel, thumbnail
from pinwheel_catalog.web import forms
from pinwheel_catalog.web.forms import Backend, Field, link

_EXAMPLE = {"beta": "3.5", "pallet": "P1208"}
_FIELDS = {
    "beta": ("β", "The box's length over its width: 3.5 or 7/2.", ""),
    "box": ("Or a box", "Such as 400x300; it then gives β.", ""),
    "pallet": ("Pallet", "A code, or a size such as 48x40in.", ""),
    "tolerance": ("λ", "How far the layer's shape may be from the pallet's.", "5%"),
}
_MOST_THUMBNAILS = 120
_SLIDER = 1.0, 8.0


def page(backend: Backend) -> tuple[str, int]:
    parameters: Mapping[str, str] = request.args or _EXAMPLE
    given = {name: parameters.get(name, "").strip() for name in (*_FIELDS, "pattern")}
    shown: dict[str, Any] = {"slider": _SLIDER}
    error = None
    try:
        is_rigid = forms.is_set("rigid", parameters.get("rigid", "0"))
        state = {**given, "rigid": is_rigid}
        with blaming("box" if given["box"] else "beta"):
            beta, _ = parse_beta_or_box(
                None if given["box"] else given["beta"] or None, given["box"] or None
            )
        with blaming("pallet"):
            pallet = parse_pallet(given["pallet"]) if given["pallet"] else None
        with blaming("tolerance"):
            parse_share(given["tolerance"] or "5%", "tolerance")
        shown["beta"] = float(beta or 1)
        with backend.workload.search(), blaming("beta"):
            if given["pattern"]:
                shown |= _pattern(state, beta)
            else:
                shown |= _matches(backend, state, beta, pallet)
    except InputError as refusal:
        error = refusal
    fields = [
        Field(
            name,
            label,
            parameters.get(name, ""),
            help,
            default,
            (),
            forms.suggestions_for(name),
            forms.error_for(name, error),
        )
        for name, (label, help, default) in _FIELDS.items()
    ]
    is_checked = parameters.get("rigid", "0") not in ("0", "false", "off", "no")
    fields.append(
        Field(
            "rigid",
            "Rigid only",
            is_checked,
            "No box can slide.",
            error=forms.error_for("rigid", error),
        )
    )
    html = render_template(
        "catalog.html",
        fields=fields,
        notation=given["pattern"],
        error=error and forms.sentence(error),
        **shown,
    )
    return html, 400 if error else 200


def _matches(
    backend: Backend, state: dict[str, Any], beta: Fraction | None, pallet: Pallet | None
) -> dict[str, Any]:
    tolerance, unit = state["tolerance"] or "5%", pallet.unit if pallet else "mm"
    with Catalog(backend.db) as catalog:
        matches = catalog.query(beta, state["pallet"] or None, tolerance, rigid=state["rigid"])
    cards = []
    for match in matches[:_MOST_THUMBNAILS]:
        panel = match_panel(match, beta, pallet, unit)
        target = link("/catalog", state | {"pattern": match.notation})
        cards.append((target, Markup(thumbnail(panel)), panel.captions))
    title = pattern_text.query_title(matches, beta, pallet, tolerance, unit, perfect=False)
    return {"title": title, "cards": cards, "left_out": len(matches) - len(cards)}


def _pattern(state: dict[str, Any], beta: Fraction | None) -> dict[str, Any]:
    ranges = ranges_of(state["pattern"])
    shown: dict[str, Any] = {
        "title": state["pattern"],
        "back": link("/catalog", state | {"pattern": None}),
        "slider": axis_ends(ranges) if ranges else _SLIDER,
        "stops": [
            (format_ratio(stop), link("/catalog", state | {"box": None, "beta": str(stop)}))
            for stop in _exact_stops(ranges)
        ],
    }
    try:
        view = show(state["pattern"], beta, pallet=state["pallet"] or None)
    except InputError as error:
        shown["obstacle"] = str(error)
    else:
        shown["title"], shown["beta"] = pattern_text.pattern_title(view), view.beta
        shown["facts"] = pattern_text.pattern_facts(view)
        shown["picture"] = Markup(thumbnail(Panel(view.placements, view.deck, (view.notation,))))
    at = shown.get("beta") or float(beta or 1)
    return shown | {"axis": Markup(beta_axis(ranges, at)) if ranges else ""}


def _exact_stops(ranges: tuple[Range, ...]) -> list[Fraction]:
    """The ends that are plain fractions, such as 4/3, which no slider lands on."""
    ends = {
        end
        for each in ranges
        for end in (each.beta_min, each.beta_max, each.rigid_min, each.rigid_max)
        if end
    }
    plain = (Fraction(end).limit_denominator(1000) for end in sorted(ends))
    return [each for each in plain if float(each) in ends]
