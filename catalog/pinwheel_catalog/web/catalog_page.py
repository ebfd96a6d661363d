"""The catalog's page, which shows matches as thumbnails, or one pattern with its β axis."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

from flask import render_template, request
from markupsafe import Markup

from pinwheel_catalog.errors import InputError, blaming
from pinwheel_catalog.geometry.pinwheels.notation import parse_notation
from pinwheel_catalog.geometry.pinwheels.patterns import CATEGORIES
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.inputs import plausibility
from pinwheel_catalog.inputs.numbers import (
    format_ratio,
)
from pinwheel_catalog.inputs.pallets import TALLEST_DECK_MM, Pallet, parse_pallet, usual_deck_height
from pinwheel_catalog.inputs.units import (
    MM_PER,
    Size,
    format_size,
    parse_box_height,
    parse_length,
    parse_size,
    parse_unit,
    typed_size,
)
from pinwheel_catalog.layers.placing import layout_for
from pinwheel_catalog.limits import SHORTEST_SIDE_MM
from pinwheel_catalog.loads.request.load_request import USUAL_MAX_HEIGHT
from pinwheel_catalog.lookup.catalog import Catalog
from pinwheel_catalog.lookup.matches import Match
from pinwheel_catalog.lookup.request import QueryRequest
from pinwheel_catalog.lookup.shortlist import fullest_patterns, matches_for
from pinwheel_catalog.lookup.show import PatternView, Range, ranges_of, show, show_match
from pinwheel_catalog.render import pattern_text
from pinwheel_catalog.render.pictures.beta_axis import axis_ends, beta_axis
from pinwheel_catalog.render.pictures.load_layers import Figure
from pinwheel_catalog.render.pictures.patterns import match_panel, pattern_panels
from pinwheel_catalog.render.pictures.svg import thumbnail
from pinwheel_catalog.web.fields import Field
from pinwheel_catalog.web.forms import (
    Backend,
    Form,
    form_or_example,
    is_set,
    link,
    load_box,
    sentence,
)
from pinwheel_catalog.web.guards import within_the_time_limit

_EXAMPLES = {
    "metric": {"box": "350x150x200"},
    "us": {"box": "13x7x8"},
}
_MOST_THUMBNAILS, _MOST_STACKED = 120, 36
_SLIDER = 1.0, 8.0
_ORDERS: dict[str, tuple[str, Callable[[Match], Any]]] = {
    "": ("Box count", lambda match: 0),
    "most": ("Most boxes", lambda match: -match.boxes),
    "tilt": ("Steadiest first", lambda match: 0),
    "type": ("Type", lambda match: CATEGORIES.index(match.category)),
    "rigid": ("Rigid first", lambda match: not _is_rigid(match)),
    "utilization": ("Best use of the pallet", lambda match: -(match.utilization or 0)),
}


class _Wanted(NamedTuple):
    """What the page was asked for. `given` has the values as they were typed."""

    beta: Fraction | None
    box: Size | None
    pallet: Pallet | None
    height: Fraction | None
    unit: str
    given: dict[str, Any]

    def is_held_by(self, notation: str) -> bool:
        """Return whether the user gave a box and a pallet, and this pattern of the box fits it."""
        if self.box is None or self.pallet is None:
            return False
        space = LayerSpace.of(self.box.base, self.pallet.deck)
        layout = layout_for(parse_notation(notation), space.a, space.b)
        return space.holds(layout) or space.holds(layout.transposed())


def page(backend: Backend) -> tuple[str, int]:
    form, shown = _form(), dict[str, Any](slider=_SLIDER)
    beta_text = form.typed.get("beta") or form.text("at")
    with form.showing_errors("box" if form.text("box") else "beta"):
        wanted = _wanted(form)
        shown["beta"], shown["warnings"] = (
            float(wanted.beta or 1),
            [*_size_warnings(wanted), *_deck_warnings(wanted)],
        )
        if wanted.box and wanted.beta and not form.example:
            beta_text = format_ratio(wanted.beta)
        with backend.workload.search():
            shown |= (
                _pattern(form, wanted) if form.text("pattern") else _matches(backend, form, wanted)
            )
    beta = form.field("beta", "β", "The box's length over its width: 3.5 or 7/2.")
    shown["first"], shown["by_ratio"] = _fields(form, beta._replace(value=beta_text))
    form.put(beta_shown=beta_text)
    return render_template("catalog.html", form=form, **shown), form.status


def _form() -> Form:
    """Read the form. β follows the box, unless the user has typed a β of their own."""
    typed = request.args.to_dict()
    if typed.get("beta", "").strip() not in ("", typed.get("beta_shown", typed.get("beta"))):
        typed["box"] = ""
    wants_example = typed.keys() <= {"units"} or "example" in typed
    if wants_example and not typed.get("beta", "").strip():
        form = form_or_example(typed, "box", _EXAMPLES, needs_pallet="example" not in typed)
    else:
        form = Form(typed)
    _keep_the_exact_box(form, typed)
    return form


def _keep_the_exact_box(form: Form, typed: dict[str, str]) -> None:
    """Use the size from before a switch of units, since rounding it would change β.

    `exact` holds the text that is shown, and the size that it stands for.
    """
    shown, _, size = form.text("exact").partition("=")
    size = size if shown == typed.get("box") else ""
    if not size and form.typed.get("box") != typed.get("box"):
        before = Form(dict(parse_qsl(typed["shown"]))).text("unit") or "mm"
        with suppress(InputError):
            size = typed_size(parse_size(typed["box"], unit=before)[:3], "mm")
    form.put(exact=size and f"{form.text('box')}={size}")
    if size:
        form.values["box"] = size


def _size_warnings(wanted: _Wanted) -> list[str]:
    if not (wanted.box and wanted.pallet):
        return []
    is_bare = plausibility.is_bare(wanted.given["box"], wanted.box, wanted.given.get("unit"))
    return list(plausibility.size_warnings(wanted.box, wanted.pallet, is_bare=is_bare))


def _deck_warnings(wanted: _Wanted) -> list[str]:
    if not (wanted.pallet and wanted.height) or wanted.pallet.deck_height is not None:
        return []
    limit = parse_length(
        wanted.given["max_height"], "height limit", unit=wanted.given.get("unit", "mm")
    )
    deck = usual_deck_height(wanted.pallet)
    if limit // wanted.height == (limit - deck) // wanted.height:
        return []
    return [
        f"The deck's height is not known. With a deck of {format_size(deck, unit=wanted.unit)}, "
        "these loads would exceed the height limit. Choose “Own size”, and give “Deck height”."
    ]


def _fields(form: Form, beta: Field) -> tuple[list[Field], list[Field]]:
    """Return the fields for everyone, and those for readers of the paper."""
    types = [("", "All"), *((each, each.capitalize()) for each in CATEGORIES)]
    slack = "How far the layer's shape may be from the pallet's: 5%, unless it must hold your box."
    pallet = form.menu("pallet", blank="Any")
    first = [
        form.unit_menu(),
        form.field("box", "Box", "Length x width x height.", "length"),
        pallet._replace(own=pallet.own[:2]),
        form.option("max_height"),
        form.field("boxes", "Boxes per layer", "24, or 20-40, or 30- for at least 30."),
        form.select("sort", "Sort by", ((name, label) for name, (label, _) in _ORDERS.items())),
    ]
    return first, [
        beta,
        form.field("box_height", "Box height", "To see how the patterns of a β stack.", "length"),
        form.select(
            "fits", "With a box, list", [("", "Those that hold it"), ("0", "All of its β")]
        ),
        form.field("tolerance", "λ", slack),
        form.select("category", "Type", types),
        form.flag("rigid", "Rigid only", "No box can slide."),
    ]


def _wanted(form: Form) -> _Wanted:
    names = "box" if form.text("box") else "beta", "pallet", "box_height", "max_height", "unit"
    given = form.given(names)
    if "box" not in given and "beta" not in given and form.text("at"):
        given["beta"] = form.text("at")  # The β at which a card was drawn.
    with blaming("unit"):
        unit = parse_unit(given.get("unit"))
    asked = QueryRequest.parse({it: given.get(it) for it in ("beta", "box", "pallet", "unit")})
    pallet, bare = asked.pallet, unit or "mm"
    if pallet and form.text("pallet_height"):
        pallet = _with_deck(pallet, form.text("pallet_height"), bare)
        given["pallet"] = typed_size(
            [*pallet.deck, pallet.deck_height or SHORTEST_SIDE_MM], pallet.unit
        )
    if height := parse_box_height(given.get("box_height"), asked.box, bare):
        if pallet:  # Asked for outright, a box that is too high is refused with the reason.
            given.setdefault("max_height", f"{pallet.max_height or USUAL_MAX_HEIGHT}mm")
    else:
        given.pop("max_height", None)
    return _Wanted(asked.beta, asked.box, pallet, height, asked.unit, given)


def _with_deck(pallet: Pallet, height: str, unit: str) -> Pallet:
    with blaming("pallet_height"):
        deck = parse_length(height, "deck height", unit=unit, least=Fraction(0))
        if deck >= TALLEST_DECK_MM:
            raise InputError(f"a deck is lower than {format_size(TALLEST_DECK_MM, unit=unit)}")
    return pallet._replace(deck_height=deck)


def _matches(backend: Backend, form: Form, wanted: _Wanted) -> dict[str, Any]:
    tolerance, boxes, order = form.text("tolerance") or None, form.text("boxes"), form.text("sort")
    fits = bool(wanted.box and wanted.pallet) and is_set("fits", form.text("fits"))
    held, is_stacked = (
        wanted.box if fits else None,
        bool(wanted.height and wanted.pallet and wanted.beta),
    )
    given = wanted.given if is_stacked else wanted.given | {"box_height": None, "max_height": None}
    by_tilt, most = (
        is_stacked and order == "tilt",
        _MOST_STACKED if is_stacked else _MOST_THUMBNAILS,
    )
    filters = {
        "tolerance": tolerance,
        "boxes": boxes or None,
        "category": form.text("category") or None,
    }
    rigid, progress = is_set("rigid", form.typed.get("rigid", "0")), within_the_time_limit()
    asked = QueryRequest.parse(
        {**given, **filters, "fits": fits, "rigid": rigid, "sort": "tilt" if by_tilt else None}
    )
    with Catalog(backend.db) as catalog:
        if fits:
            matches, in_all = fullest_patterns(catalog, asked, progress)
        else:
            matches, in_all = matches_for(catalog, asked, progress), 0
        most_boxes = catalog.max_boxes
    matches.sort(key=_ORDERS.get(order, _ORDERS[""])[1])
    cards, kept = [], _example_of(form)
    for match in matches[:most]:
        view = show_match(match, wanted.beta, wanted.pallet, held)
        panel, at = match_panel(match, view, wanted.beta, wanted.unit, held), _beta_of(view)
        cards.append(
            {
                "link": form.link(
                    "/catalog", **kept, pattern=match.notation, at=None if wanted.beta else at
                ),
                "pictures": [Markup(thumbnail(panel))],
                "title": match.notation,
                "lines": panel.captions[1:],
            }
        )
    title = pattern_text.query_title(
        matches[:most], wanted.beta, wanted.pallet, tolerance, wanted.unit, held=held
    )
    if wanted.pallet:
        title = title.replace(wanted.pallet.label(wanted.unit), wanted.pallet.heading(wanted.unit))
    is_cut = max(in_all, len(matches)) > len(cards)
    return {
        "title": pattern_text.first_of(title, len(cards)) if is_cut else title,
        "cards": cards,
        "is_cut": is_cut,
        "has_one_count": boxes.isdecimal(),
        "most_boxes": most_boxes,
        "fits": fits,
        "is_stacked": is_stacked,
    }


def _example_of(form: Form) -> dict[str, Any]:
    """Return what keeps a link on the example."""
    return {"example": bool(form.example)}


def _beta_of(view: PatternView) -> Fraction:
    return Fraction(view._space.a, view._space.b)


def _is_rigid(match: Match) -> bool:
    """Return whether a match is rigid at the query's β, or at some β if the query has none."""
    return match.rigid_min is not None if match.rigid is None else match.rigid


def _pattern(form: Form, wanted: _Wanted) -> dict[str, Any]:
    notation = form.text("pattern")
    ranges = ranges_of(notation)
    shown: dict[str, Any] = {
        "title": notation,
        "back": form.link("/catalog", **_example_of(form), pattern=None, at=None),
        "slider": axis_ends(ranges) if ranges else _SLIDER,
        "stops": [
            (format_ratio(stop), form.link("/catalog", box=None, at=None, beta=str(stop)))
            for stop in _exact_stops(ranges)
        ],
    }
    try:
        is_held = wanted.is_held_by(notation) and is_set("fits", form.text("fits"))
        given = wanted.given
        if not is_held:  # It is then drawn with the largest box of that ratio.
            height = f"{wanted.height}mm" if wanted.height and wanted.pallet else None
            given = given | {"box": None, "beta": wanted.beta, "box_height": height}
            given["max_height"] = height and given.get("max_height")
        view = show(notation, **given)
    except InputError as error:
        shown["obstacle"] = sentence(error)
    else:
        shown["title"], shown["beta"] = pattern_text.pattern_title(view), view.beta
        shown["facts"] = pattern_text.pattern_facts(view)
        panels = pattern_panels(view)
        shown["figures"] = [
            Figure(it.captions[0] if len(panels) > 1 else "", "", thumbnail(it)) for it in panels
        ]
        shown |= _load_link(form, wanted, view)
    at = shown.get("beta") or float(wanted.beta or 1)
    return shown | {"axis": Markup(beta_axis(ranges, at)) if ranges else ""}


def _load_link(form: Form, wanted: _Wanted, view: PatternView) -> dict[str, Any]:
    """Return the link to a load of this pattern, and what the page must say about it.

    The load has the user's box if the pattern holds it, and otherwise nearly the largest box.
    """
    given = {"pallet": "P1208"} | form.given(
        ("pallet", "pallet_height", "max_height", "unit", "weight_unit")
    )
    pallet = wanted.pallet or parse_pallet(given["pallet"])
    if wanted.box and wanted._replace(pallet=pallet).is_held_by(view.notation):
        base = wanted.box.base
    else:
        base = _round_box(view.notation, _beta_of(view), pallet, wanted.unit)
    box = load_box(Size(*base, wanted.height, wanted.unit), exactly=True)
    return {
        "load": link("/", box | given | {"pattern": view.notation}),
        "load_pallet": pallet.heading(wanted.unit),
        "smaller_box": wanted.box
        and base != wanted.box.base
        and format_size(*base, unit=wanted.unit),
    }


def _round_box(
    notation: str, beta: Fraction, pallet: Pallet, unit: str
) -> tuple[Fraction, Fraction]:
    """Return a box of exactly this β, as round as it can be within 2% of the largest."""
    layout = layout_for(parse_notation(notation), *beta.as_integer_ratio())
    longer, shorter = sorted((layout.length, layout.width), reverse=True)
    largest, step = min(pallet.length / longer, pallet.width / shorter), MM_PER[unit]
    while largest % step > largest / 50:
        step /= 10
    scale = largest - largest % step
    return beta.numerator * scale, beta.denominator * scale


def _exact_stops(ranges: tuple[Range, ...]) -> list[Fraction]:
    """List the ranges' ends that are plain fractions, such as 4/3, which no slider lands on."""
    ends = {
        end
        for each in ranges
        for end in (each.beta_min, each.beta_max, each.rigid_min, each.rigid_max)
        if end
    }
    plain = (Fraction(end).limit_denominator(1000) for end in sorted(ends))
    return [each for each in plain if float(each) in ends]
