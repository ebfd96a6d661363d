"""The figures of a load sheet, in words for a packer and for a customer."""

import re
from collections.abc import Iterator
from dataclasses import replace

from pinwheel_catalog.inputs.units import (
    format_size,
    format_size_for_a_packer,
    format_weight,
    packers_unit,
)
from pinwheel_catalog.library.results import Spec
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.mentions import Remark
from pinwheel_catalog.render import load_text
from pinwheel_catalog.render.labels import with_labels
from pinwheel_catalog.render.library_text import revision_text
from pinwheel_catalog.render.order_text import order_facts
from pinwheel_catalog.render.words import Fact

_NUMBER = r"(?:[0-9](?:[0-9,.]*[0-9])?[⅛¼⅜½⅝¾⅞]?|[⅛¼⅜½⅝¾⅞])"
_AMOUNT = re.compile(rf"{_NUMBER}(?: × {_NUMBER})* (?:mm|cm|m|in|ft|kg|g|t|lb|oz)\b(?! all)")


def in_other_units(report: LoadReport) -> LoadReport:
    """Return the report in inches and pounds, or in mm and kg where it has those."""
    request = report.request
    other = replace(
        request,
        unit="mm" if packers_unit(request.unit) == "in" else "in",
        weight_unit="kg" if request.load_unit == "lb" else "lb",
    )
    return replace(report, load=report.load.under(other))


def side_by_side(text: str, other: str) -> str:
    """Put after each amount of a text the same amount from its wording in other units."""
    amounts = _AMOUNT.findall(other)
    if len(amounts) != len(_AMOUNT.findall(text)):  # Two gaps may round to one.
        return f"{text} [{other}]"
    return _AMOUNT.sub(lambda found: f"{found[0]} [{amounts.pop(0)}]", text)


def sheet_facts(report: LoadReport, spec: Spec | None, *, is_last: bool) -> list[Fact]:
    """List what to build. How the load was chosen and how it stands is added only by `details`."""
    request, box, weight = report.request, report.request.box, report.request.options.weight
    size = format_size(box.length, box.width, box.height, unit=request.unit)
    each = f", {format_weight(weight, request.weight_unit)}" if weight else ""
    facts = [("Pallet", request.pallet.in_words(request.unit)), ("One box", size + each)]
    if len(request.orientations()) > 1 and not report.load.is_mixed:
        side = format_size(report.plan.box_height, unit=request.unit)
        facts.append(("Upright", f"the {side} side"))
    facts += [
        ("Ti × Hi", load_text.ti_hi_in_words(report.load)),
        *load_text.stacking_facts(report),
        *load_text.building_facts(report),
        _overall_size(report),
        *_weights(report, spec.net_weight if spec else None),
        ("On top", "no other pallet" if is_last else _on_top(report)),
        load_text.use_fact(report),
        *order_facts(report, for_a_packer=not request.options.details),
    ]
    if request.options.details:
        shown = {"Profile", *(name for name, _ in facts)}
        more = load_text.load_facts(report)
        facts += [(with_labels(name).strip("“”"), it) for name, it in more if name not in shown]
    return facts


def _overall_size(report: LoadReport) -> Fact:
    plan, unit = report.plan, report.request.unit
    length, width, height = (
        format_size_for_a_packer(mm, unit) for mm in (*report.load.floor_space, plan.height)
    )
    deck = "deck not counted" if plan.pallet_height is None else "with the deck"
    return "Overall size", f"{length} long, {width} wide, {height} high, {deck}"


def _weights(report: LoadReport, contents: float | None) -> Iterator[Fact]:
    plan, unit = report.plan, report.request.load_unit
    net = [f"{format_weight(contents * plan.boxes, unit)} of product"] if contents else []
    if plan.weight is not None:
        net.append(f"{format_weight(plan.weight, unit)} of load, without the pallet")
    if net:
        yield "Net weight", "; ".join(net)
    if plan.gross_weight is not None and report.request.pallet_weight is not None:
        yield "Gross weight", f"{format_weight(plan.gross_weight, unit)}, with the pallet"


def _on_top(report: LoadReport) -> str:
    high, plan = report.request.options.pallets_high, report.plan
    stacked = f"loads are stacked up to {high} high" if high > 1 else "no other pallet"
    verdict = "is too low" if "strength" in plan.exceeds else "was checked"
    return f"{stacked}; carton strength {verdict if plan.strength else 'was not checked'} for that"


def readers_warnings(report: LoadReport) -> list[str]:
    return list(dict.fromkeys(filter(None, (Remark(it).for_reader for it in report.plan.warnings))))


def spec_facts(spec: Spec) -> list[Fact]:
    facts = {"SKU": spec.sku, "GTIN": spec.gtin, "Profile": spec.profile}
    return [(name, it) for name, it in (facts | {"Revision": revision_text(spec)}).items() if it]


def mark_of(spec: Spec) -> str:
    """Return the words that keep an old revision from being built, or "" for the current one."""
    why = (
        "This spec is retired" if spec.state == "retired" else "A later revision replaces this one"
    )
    return "" if spec.state == "current" else f"{spec.state.upper()}: DO NOT BUILD. {why}."
