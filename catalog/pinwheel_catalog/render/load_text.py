"""A load's figures in words, for the terminal, the sheet and the page alike."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby

from pinwheel_catalog import limits
from pinwheel_catalog.errors import listed
from pinwheel_catalog.geometry.physics.tilt import Tilt
from pinwheel_catalog.inputs.board import N_PER_LBF
from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.inputs.units import (
    format_amount,
    format_length,
    format_size,
    format_weight,
)
from pinwheel_catalog.loads.limits.rules import wording_of
from pinwheel_catalog.loads.model import BONDED_SHARE, Load
from pinwheel_catalog.loads.results.plan import Alternative
from pinwheel_catalog.loads.results.remarks import shortfall_warnings
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.mentions import Remark
from pinwheel_catalog.render.order_text import capacity_facts, order_facts
from pinwheel_catalog.render.words import (
    ARRANGEMENTS,
    Fact,
    degrees,
    kind_of,
    percent,
    percent_at_least,
    proof,
)

_OTHER_LIMITS = {
    "payload": "the vehicle's payload: fuller pallets would ship fewer boxes",
    "order": "the order",
    "layout": "the layout that was given",
    "tilt": "the tilt that was asked for",
}
_RAGGED = 0.8
# Directive 2014/47/EU, Annex III.
_ROAD_SIDEWAYS, _ROAD_FORWARD = Tilt(Fraction(1, 2)), Tilt(Fraction(4, 5))


def load_title(report: LoadReport) -> str:
    request, box = report.request, report.load.first.orientation
    size = format_size(box.length, box.width, box.height, unit=request.unit)
    return (
        f"{counted(report.plan.boxes, 'box')} of {size} on {request.pallet.heading(request.unit)}"
    )


def main_facts(report: LoadReport) -> list[Fact]:
    """List the figures that every reader wants, the most wanted first."""
    plan = report.plan
    limit = _OTHER_LIMITS.get(plan.limited_by) or wording_of(report.request, plan.limited_by)
    return [
        *([("Profile", plan.profile)] if plan.profile else []),
        ("Ti × Hi", ti_hi_in_words(report.load)),
        *_height_and_weight(report),
        ("Limited by", limit),
        ("Pattern", _pattern(report)),
        ("Tilt", _steadiness(report)),
    ]


def further_facts(report: LoadReport) -> list[Fact]:
    """List the figures that an option asks for. With `details`, these are all the others."""
    options, plan = report.request.options, report.plan
    facts = [*building_facts(report), *_allowed_load(report)]
    if plan.labels_out is not None:
        facts.append(("Labels", f"{percent_at_least(plan.labels_out)} face the outside"))
    if options.details:
        facts += [
            *stacking_facts(report),
            *_stability(report),
            *_strength(report),
            *_alternatives(report),
        ]
    if plan.searched_alternative:
        facts.append(("Our plan", _compared(report, plan.searched_alternative)))
    facts += [*order_facts(report), *capacity_facts(report)]
    if options.details or options.vehicle:
        facts.append(("On the road", _road_advice(report)))
    return facts


def load_facts(report: LoadReport) -> list[Fact]:
    return [*main_facts(report), *further_facts(report)]


def use_fact(report: LoadReport) -> Fact:
    first, (length, width) = report.load.first, report.request.pallet.deck
    area = len(first) * first.orientation.length * first.orientation.width / (length * width)
    cube = f"{percent(report.plan.volume_use)} of the cube up to the height limit"
    return "Space used", f"{percent(float(area))} of the deck's area, and {cube}"


def ti_hi_of(report: LoadReport) -> str:
    """Write Ti × Hi briefly. A load of unequal layers has an asterisk, as its total differs."""
    plan = report.plan
    mark = "" if plan.boxes == plan.boxes_per_layer * plan.layers else "*"
    return f"{plan.boxes_per_layer:,} × {plan.layers:,}{mark}"


def ti_hi_in_words(load: Load) -> str:
    full = [layer for layer in load.layers if layer.is_full]
    groups = [list(layers) for _, layers in groupby(full, key=lambda layer: layer.orientation)]
    parts = []
    for layers in groups:
        ti, *others = (f"{it:,}" for it in dict.fromkeys(map(len, layers)))
        words = f"{counted(len(layers), 'layer')} of {listed([ti, *others])} box"
        words += "es in turn" if others else "" if ti == "1" else "es"
        if groups[1:]:
            height = format_size(layers[0].orientation.height, unit=load.request.unit)
            parts.append(f"{words if others else f'{ti} × {len(layers):,}'} ({height} high)")
        else:
            parts.append(words if others else f"{ti} × {len(layers):,}: {words}")
    if not load.top.is_full:
        parts.append(f"a part layer of {len(load.top):,}")
    return ", then ".join(parts)


def _pattern(report: LoadReport) -> str:
    plan = report.plan
    verdict = proof(plan.boxes_per_layer, plan.upper_bound)
    if plan.boxes_per_layer < plan.most_per_layer:
        verdict = f"a layer could hold {plan.most_per_layer:,}"
    elif "overhang" in plan.exceeds:
        verdict = "with an overhang"
    return f"{' '.join(filter(None, [kind_of(plan.category), plan.notation]))} ({verdict})"


def _steadiness(report: LoadReport) -> str:
    tilt, plan = report.load.tilt, report.plan
    words = f"not measured, since there are over {limits.TILT_BOXES:,} boxes"
    if tilt:
        words = f"leans {degrees(tilt.angle)} unwrapped before it falls, by estimate"
    return f"{words}; {'bonded' if plan.bonded else 'not bonded'}" if plan.layers > 1 else words


def _height_and_weight(report: LoadReport) -> Iterator[Fact]:
    plan, request, unit = report.plan, report.request, report.request.unit
    deck = "deck not counted" if plan.pallet_height is None else "with the deck"
    height, limit = (format_size(mm, unit=unit) for mm in (plan.height, plan.max_height))
    yield "Height", f"{height}, {deck} (limit {limit})"
    if plan.weight is not None and plan.gross_weight is not None:
        load, gross = (
            format_weight(kg, request.load_unit) for kg in (plan.weight, plan.gross_weight)
        )
        load_limit, gross_limit = (
            f" (limit {format_weight(kg, request.load_unit)})" if kg else ""
            for kg in (request.safe_load, request.options.max_gross_weight)
        )
        is_known = request.pallet_weight is not None
        whole = f"{gross} gross{gross_limit}" if is_known else "pallet not counted"
        yield "Weight", f"{load} load{load_limit}, {whole}"


def stacking_facts(report: LoadReport) -> Iterator[Fact]:
    """Yield a fact that says whether the layers alternate, and how, or stand in columns."""
    load, plan = report.load, report.plan
    alike = sum(it.is_full and it.orientation == load.first.orientation for it in load.layers)
    arrangement = ARRANGEMENTS[plan.arrangement]
    if 1 < plan.column_layers < alike:
        yield "Stacking", f"{plan.column_layers} layers in columns, then every other {arrangement}"
    elif alike > 1:
        yield "Even layers", arrangement


def building_facts(report: LoadReport) -> Iterator[Fact]:
    load, grip = report.load, report.request.options.grip
    if load.pads:
        yield "Pads", f"{load.pads:,}: {_pad_places(load)}"
    if grip > 1:
        yield "Picks", f"{report.plan.picks:,}, of up to {grip} boxes each"


def _pad_places(load: Load) -> str:
    places, layers, every = load.pad_places, len(load.layers), load.request.options.pad_every
    between = [at for at in places if 0 < at < layers]
    others = [f"{at:,}" for at in between if not every or at % every]
    words = {
        "on the deck": 0 in places,
        f"after every {'layer' if every == 1 else f'{every} layers'}": len(others) < len(between),
        f"after layer{'s' if len(others) > 1 else ''} {', '.join(others)}": others,
        "on top": layers in places,
    }
    return listed([place for place, is_used in words.items() if is_used]) + _thicknesses(load)


def _thicknesses(load: Load) -> str:
    """Say how thick the pads are from the bottom up, if they are not all alike."""
    runs = [(mm, len(list(run))) for mm, run in groupby(it.thickness for it in load.placed_pads())]
    sizes = [
        f"{times:,} of {format_size(mm, unit=load.request.unit) if mm else 'unknown thickness'}"
        for mm, times in runs
    ]
    return f". From the bottom: {', then '.join(sizes)}" if len(runs) > 1 else ""


def _road_advice(report: LoadReport) -> str:
    """Say how the wrapped load must be secured, by the forces that it meets on the road."""
    angle, high = report.plan.stack_tip_angle, report.request.options.pallets_high
    tips = f"{'it tips' if high == 1 else f'stacked {high} high, it tips'} at {degrees(angle)}"
    if angle < _ROAD_SIDEWAYS.angle:
        return f"Block or lash the load: {tips}"
    if angle < _ROAD_FORWARD.angle:
        return f"Block or lash the load against hard braking: {tips}"
    return f"Secure the load against sliding; {tips}, which the road does not reach"


def _bond(load: Load) -> str:
    """Say whether a load is bonded, and if not, give the reason."""
    if load.is_bonded:
        return "yes"
    if not load.interlock:
        return "no: each box rests on one other"
    if load.has_seam:
        return "no: a straight seam runs through all layers"
    if load.interlock >= BONDED_SHARE:
        return "no: many boxes overlap a second box by under 10%"
    return f"no: under {float(BONDED_SHARE):.0%} of the boxes rest on two or more"


def _stability(report: LoadReport) -> Iterator[Fact]:
    load, plan, unit, tilt = report.load, report.plan, report.request.unit, report.load.tilt
    if tilt:
        first = f"{counted(len(tilt.boxes), 'box')}, to the {tilt.side}"
        first = "the whole pallet tips" if tilt.force == load.tip.force else first
        yield "Falls first", first if tilt.side else "boxes slide"
    if load.alternates:
        yield "In columns", f"the same layer would lean {degrees(load.column_tilt.angle)}"
    if plan.layers > 1:
        yield "Bonded", _bond(load)
    if plan.interlock:
        yield (
            "Overlap",
            f"{percent(plan.interlock)} of the boxes overlap a second box by 5% or more",
        )
    yield "Support", f"at least {percent_at_least(plan.min_support)} of every box's base is carried"
    offset = format_length(plan.cog_offset, unit, coarse=True)
    centre = "weight centred" if offset == "0" else f"weight {offset} {unit} off centre"
    yield "Corners", f"{'filled' if plan.corners_filled else 'not all filled'}; {centre}"
    flat = f"{percent_at_least(plan.flat_sides)} of the outline is flat"
    yield "Sides", f"{flat}{'; ragged' if plan.flat_sides < _RAGGED else ''}"
    yield "Blocks", f"{plan.blocks:,} to build"
    yield "Footprint", format_size(plan.load_length, plan.load_width, unit=unit)
    yield "Volume use", f"{percent(plan.volume_use)} of the space above the deck"


def _strength(report: LoadReport) -> Iterator[Fact]:
    plan, strain, unit = report.plan, report.strain, report.request.load_unit
    if plan.top_load:
        yield "Top load", f"{format_weight(plan.top_load, unit)} on the most loaded box"
    if plan.strength and strain and (newtons := plan.strength.box_strength):
        force = f"{format_amount(newtons)} N"
        if unit == "lb":
            force = f"{format_amount(newtons / N_PER_LBF)} lbf"
        source = "McKee's estimate from the ECT" if report.request.options.ect else "as given"
        yield "Strength", f"{force}, {source}"
        each = " × ".join(f"{factor.value:.3g} ({factor.cause})" for factor in strain.factors)
        yield "Factors", f"{each} = {plan.strength.factor:.3g}" if len(strain.factors) > 1 else each


def _allowed_load(report: LoadReport) -> Iterator[Fact]:
    strength, strain, unit = report.plan.strength, report.strain, report.request.load_unit
    if strength and strain:
        allowed = f"{format_weight(strain.allowed, unit)} on a box"
        if margin := strength.margin:
            allowed += (
                f" of layer {strain.layer}, which carries {format_weight(strain.carried, unit)}"
            )
            allowed += f"; margin {int(margin * 100 + 1e-6) / 100:.2f}"
        yield "Allowed", allowed


def _compared(report: LoadReport, other: Alternative) -> str:
    gain = other.boxes - report.plan.boxes
    cost = f"{abs(gain):,} {'more' if gain > 0 else 'fewer'}" if gain else "as many"
    tilt = "" if other.tilt_angle is None else f", tilt {degrees(other.tilt_angle)}"
    height = format_size(other.box_height, unit=report.request.unit)
    side = f" ({height} high)" if other.box_height != report.plan.box_height else ""
    return f"{other.boxes_per_layer:,} per layer{side}, {other.boxes:,} in all ({cost}){tilt}"


def _alternatives(report: LoadReport) -> Iterator[Fact]:
    plan = report.plan
    if plan.bonded_alternative:
        yield Remark("[[interlock]]"), _compared(report, plan.bonded_alternative)
    if plan.alternative:
        yield "Pinwheel", f"{plan.alternative.notation}: {_compared(report, plan.alternative)}"


def excess_text(report: LoadReport) -> str:
    """Say which limits a load exceeds, for a file that travels without its warnings."""
    if not report.plan.exceeds:
        return ""
    faults = shortfall_warnings(report.load, list(report.plan.exceeds), can_refit=False)
    reasons = " ".join(Remark(each).for_reader for each in faults)
    return f"WARNING: this load exceeds its limits. {reasons}"


def disclaimer(report: LoadReport) -> str:
    """Return the caveats on the tilt and on the cartons' strength, where those are shown."""
    words = "The tilt is an estimate for rigid, unwrapped boxes, and not a EUMOS test."
    words = words if report.request.options.details else ""
    return f"{words} {_strength_caveat(report)}".strip()


def _strength_caveat(report: LoadReport) -> str:
    options = report.request.options
    if not report.request.must_stay_upright:
        return ""
    sources = ["McKee, Gander and Wachuta (1963)"] if options.ect else []
    if not options.safety_factor:
        sources.append("factors that box makers credit to the Fibre Box Handbook")
    origin = f", from {' and '.join(sources)}" if sources else ""
    return f"The allowed load is an estimate, not a rating{origin}."
