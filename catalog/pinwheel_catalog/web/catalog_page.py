"""The catalog, seen: matches as thumbnails, and one pattern on its β axis."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from flask import render_template, request
from markupsafe import Markup

from pinwheel_catalog.errors import InputError, blaming
from pinwheel_catalog.geometry.notation import parse_notation
from pinwheel_catalog.geometry.patterns import CATEGORIES
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.inputs.numbers import format_ratio, parse_count_range, parse_share
from pinwheel_catalog.inputs.pallets import Pallet, parse_pallet
from pinwheel_catalog.inputs.units import MM_PER, Size, parse_beta_or_box, parse_unit
from pinwheel_catalog.lookup.catalog import Catalog
from pinwheel_catalog.lookup.matches import Match
from pinwheel_catalog.lookup.placing import layout_for
from pinwheel_catalog.lookup.show import PatternView, Range, ranges_of, show
from pinwheel_catalog.render import pattern_text
from pinwheel_catalog.render.pictures.beta_axis import axis_ends, beta_axis
from pinwheel_catalog.render.pictures.patterns import match_panel
from pinwheel_catalog.render.pictures.svg import Panel, thumbnail
from pinwheel_catalog.web.fields import Field
from pinwheel_catalog.web.forms import Backend, Form, is_set, link, load_box, sentence

_EXAMPLE = {"beta": "3.5", "pallet": "P1208"}
_MOST_THUMBNAILS = 120
_SLIDER = 1.0, 8.0
_ORDERS: dict[str, tuple[str, Callable[[Match], Any]]] = {
    "": ("Fewest boxes", lambda match: match.boxes),
    "most": ("Most boxes", lambda match: -match.boxes),
    "type": ("Type", lambda match: CATEGORIES.index(match.category)),
    "rigid": ("Rigid first", lambda match: not _is_rigid(match)),
    "utilization": ("Best use of the pallet", lambda match: -(match.utilization or 0)),
}


class _Wanted(NamedTuple):
    beta: Fraction | None
    box: Size | None
    pallet: Pallet | None
    unit: str

    def is_held_by(self, notation: str) -> bool:
        """Whether the user's box in this pattern fits the pallet; so it does if either is open."""
        if self.box is None or self.pallet is None:
            return True
        space = LayerSpace.of(self.box.base, self.pallet.deck)
        layout = layout_for(parse_notation(notation), space.a, space.b)
        return space.holds(layout) or space.holds(layout.transposed())


def page(backend: Backend) -> tuple[str, int]:
    is_blank = request.args.keys() <= {"units"}
    form = Form((_EXAMPLE if is_blank else {}) | request.args.to_dict())
    shown: dict[str, Any] = {"slider": _SLIDER}
    beta_text = form.typed.get("beta", "")
    with form.showing_errors("beta"):
        wanted = _wanted(form)
        shown["beta"] = float(wanted.beta or 1)
        if wanted.box and wanted.beta:
            beta_text = format_ratio(wanted.beta)
        with backend.workload.search():
            shown |= (
                _pattern(form, wanted) if form.text("pattern") else _matches(backend, form, wanted)
            )
    beta = form.field("beta", "β", "The box's length over its width: 3.5 or 7/2.")
    shown["first"] = [beta._replace(value=beta_text), *_fields(form)]
    return render_template("catalog.html", form=form, **shown), form.status


def _fields(form: Form) -> list[Field]:
    types = [("", "All"), *((each, each.capitalize()) for each in CATEGORIES)]
    slack = "How far the layer's shape may be from the pallet's."
    pallet = form.menu("pallet", blank="Any")
    return [
        form.field("box", "Or a box", "Length x width; it then gives β.", "length"),
        pallet._replace(own=pallet.own[:1]),
        form.field("tolerance", "λ", slack, placeholder="5%"),
        form.field("boxes", "Boxes a layer", "24, or 20-40."),
        form.select("category", "Type", types),
        form.flag("rigid", "Rigid only", "No box can slide."),
        form.select("sort", "Sort by", ((name, label) for name, (label, _) in _ORDERS.items())),
        form.unit_menu(),
    ]


def _wanted(form: Form) -> _Wanted:
    with blaming("unit"):
        unit = parse_unit(form.text("unit") or None)
    with blaming("box" if form.text("box") else "beta"):
        typed = None if form.text("box") else form.text("beta") or None
        beta, box = parse_beta_or_box(typed, form.text("box") or None, unit or "mm")
    with blaming("pallet"):
        text = form.given(["pallet"]).get("pallet")
        pallet = parse_pallet(text, unit=unit or "mm") if text else None
    return _Wanted(beta, box, pallet, unit or (pallet.unit if pallet else "mm"))


def _matches(backend: Backend, form: Form, wanted: _Wanted) -> dict[str, Any]:
    tolerance, boxes = form.text("tolerance") or "5%", form.text("boxes") or None
    with blaming("tolerance"):
        parse_share(tolerance, "tolerance")
    with blaming("boxes"):
        counts = parse_count_range(boxes) if boxes else None
    with Catalog(backend.db) as catalog, blaming("category"):
        matches = catalog.query(
            wanted.beta,
            wanted.pallet.deck if wanted.pallet else None,
            tolerance,
            boxes=counts,
            category=form.text("category") or None,
            rigid=is_set("rigid", form.typed.get("rigid", "0")),
        )
    matches.sort(key=_ORDERS.get(form.text("sort"), _ORDERS[""])[1])
    holding = {each.notation for each in matches if wanted.is_held_by(each.notation)}
    matches.sort(key=lambda each: each.notation not in holding)
    groups: dict[str, list[dict[str, Any]]] = {}
    for match in matches[:_MOST_THUMBNAILS]:
        panel = match_panel(match, wanted.beta, wanted.pallet, wanted.unit)
        card = {
            "link": form.link("/catalog", pattern=match.notation),
            "pictures": [Markup(thumbnail(panel))],
            "title": match.notation,
            "lines": panel.captions[1:],
        }
        group = "These hold your box" if match.notation in holding else "These need a smaller box"
        groups.setdefault(group if wanted.box and wanted.pallet else "", []).append(card)
    title = pattern_text.query_title(
        matches, wanted.beta, wanted.pallet, tolerance, wanted.unit, perfect=False
    )
    return {"title": title, "groups": groups, "left_out": max(0, len(matches) - _MOST_THUMBNAILS)}


def _is_rigid(match: Match) -> bool:
    """With no β: at some."""
    return match.rigid_min is not None if match.rigid is None else match.rigid


def _pattern(form: Form, wanted: _Wanted) -> dict[str, Any]:
    notation = form.text("pattern")
    ranges = ranges_of(notation)
    shown: dict[str, Any] = {
        "title": notation,
        "back": form.link("/catalog", pattern=None),
        "slider": axis_ends(ranges) if ranges else _SLIDER,
        "stops": [
            (format_ratio(stop), form.link("/catalog", box=None, beta=str(stop)))
            for stop in _exact_stops(ranges)
        ],
    }
    try:
        view = show(
            notation,
            wanted.beta,
            pallet=form.text("pallet") or None,
            unit=form.text("unit") or None,
        )
    except InputError as error:
        shown["obstacle"] = sentence(error)
    else:
        shown["title"], shown["beta"] = pattern_text.pattern_title(view), view.beta
        shown["facts"] = pattern_text.pattern_facts(view)
        shown["picture"] = Markup(thumbnail(Panel(view.placements, view.deck, (view.notation,))))
        shown["is_too_large"] = not wanted.is_held_by(notation)
        shown["load"] = _load_link(form, wanted, view)
    at = shown.get("beta") or float(wanted.beta or 1)
    return shown | {"axis": Markup(beta_axis(ranges, at)) if ranges else ""}


def _load_link(form: Form, wanted: _Wanted, view: PatternView) -> str:
    """With the user's box if the pattern holds it, and else with about the largest that it does."""
    given = {"pallet": "P1208"} | form.given(("pallet", "unit", "weight_unit"))
    wanted = wanted._replace(pallet=wanted.pallet or parse_pallet(given["pallet"]))
    box = wanted.box
    if box is None or not wanted.is_held_by(view.notation):
        assert wanted.pallet is not None
        beta = Fraction(view._space.a, view._space.b)
        length, width = _round_box(view.notation, beta, wanted.pallet, wanted.unit)
        box = Size(length, width, box.height if box else None, wanted.unit)
    return link("/", load_box(box) | given | {"pattern": view.notation})


def _round_box(
    notation: str, beta: Fraction, pallet: Pallet, unit: str
) -> tuple[Fraction, Fraction]:
    """Of exactly this β, with as few decimals as leave it within 2% of the largest."""
    layout = layout_for(parse_notation(notation), *beta.as_integer_ratio())
    longer, shorter = sorted((layout.length, layout.width), reverse=True)
    largest, step = min(pallet.length / longer, pallet.width / shorter), MM_PER[unit]
    while largest % step > largest / 50:
        step /= 10
    scale = largest - largest % step
    return beta.numerator * scale, beta.denominator * scale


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
