"""One pattern, in words and as a picture."""

from __future__ import annotations

from pinwheel_catalog.geometry.asymmetric import AsymmetricBlock
from pinwheel_catalog.geometry.patterns import Embedded, Pinwheel
from pinwheel_catalog.inputs.numbers import format_ratio
from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.units import format_largest, format_length
from pinwheel_catalog.planning.show import PatternView, Range
from pinwheel_catalog.render.drawing import print_layer
from pinwheel_catalog.render.svg import Panel
from pinwheel_catalog.render.tables import percent, print_facts, rigidity
from pinwheel_catalog.render.terminal import counted, say


def _size(length: float, width: float, unit: str | None) -> str:
    sides = (format_length(side, unit or "mm", coarse=bool(unit)) for side in (length, width))
    return f"{' × '.join(sides)} {unit or 'box widths'}"


def _leaves(part: Pinwheel) -> str:
    loops = part.i + part.j
    return (
        f"{part.i * loops} H of {part.m} × {part.n} and {part.j * loops} V of {part.p} × {part.q} "
        "(rows × columns)"
    )


def _holes(view: PatternView, pattern: Pinwheel | Embedded, unit: str | None) -> str:
    site = view._site

    def hole(part: Pinwheel) -> str:
        w, h = (abs(side) / site.per_mm for side in part.hole(site.a, site.b))
        return f"{part.i * part.j} of {_size(w, h, unit)}" if w * h else "closed (solid)"

    if isinstance(pattern, Embedded):
        return f"outer: {hole(pattern.outer)}; inner: {hole(pattern.inner)}"
    return hole(pattern)


def _range(each: Range) -> str:
    words = f"β {format_ratio(each.beta_min)} to {format_ratio(each.beta_max)}; "
    if each.rigid_min is None or each.rigid_max is None:
        words += "no rigid interval"
    elif each.rigid_min == each.rigid_max:
        words += f"rigid at {format_ratio(each.rigid_min)}"
    else:
        start = f"{'above' if each.rigid_min_open else 'from'} {format_ratio(each.rigid_min)}"
        end = f"{'below ' * bool(each.rigid_max_open)}{format_ratio(each.rigid_max)}"
        words += f"rigid {start} to {end}"
    return words + (f"; solid at {format_ratio(each.solid_beta)}" if each.solid_beta else "")


def _box(view: PatternView, unit: str | None, is_largest: bool) -> str:
    if is_largest and unit:
        sides = format_largest(view.box_length, view.box_width, unit=unit)
        return f"up to {' × '.join(sides)} {unit}"
    sides = [format_length(side, unit or "mm") for side in (view.box_length, view.box_width)]
    return f"{' × '.join(sides)} {unit or 'box widths'}"


def print_pattern(
    view: PatternView, pallet: Pallet | None, unit: str | None, *, is_largest: bool
) -> None:
    pattern = view._pattern
    kind = f"{view.category} {view.subtype}" if view.subtype else view.category
    say(f"{view.notation}: {kind}, {counted(view.boxes, 'box')}", "bold")
    state = ", ".join(filter(None, [view.style, rigidity(view.rigid)]))
    facts = [(f"At β = {format_ratio(view.beta)}", state), ("Box", _box(view, unit, is_largest))]
    contour = _size(view.length, view.width, unit)
    if isinstance(pattern, AsymmetricBlock):
        leaves = [
            f"{'HV'[leaf.turned]} {leaf.rows} × {leaf.columns}" for leaf in view._layout.blocks
        ]
        facts.append(("Leaves", f"{', '.join(leaves)} (rows × columns)"))
        facts += [("Contour", contour), ("Jag", percent(view.jag))]
    else:
        if isinstance(pattern, Embedded):
            facts.append(("Outer leaves", _leaves(pattern.outer)))
            facts.append(("Inner leaves", _leaves(pattern.inner)))
        else:
            facts.append(("Leaves", _leaves(pattern)))
        formula = "({}a + {}b) × ({}a + {}b)".format(*pattern.contour)
        facts += [
            ("Holes", _holes(view, pattern, unit)),
            ("Contour", f"{formula}{', turned' * view.turned} = {contour}"),
            ("Symmetry", f"{view.symmetry}; its twin is {view.twin}"),
            ("Cut order", view.cut_order),
            *((f"Range {each.style}", _range(each)) for each in view.ranges),
        ]
    if pallet:
        facts.append(("Pallet", f"{pallet.label()}, {percent(view.utilization)} covered"))
    print_facts(facts)
    say()
    print_layer(view._layout)


def pattern_panel(
    view: PatternView, pallet: Pallet | None, unit: str | None, *, is_largest: bool
) -> Panel:
    captions = (
        f"{view.notation}: {counted(view.boxes, 'box')}, {rigidity(view.rigid)}",
        f"box {_box(view, unit, is_largest)}, β = {format_ratio(view.beta)}",
    )
    deck = pallet.outline if pallet else None
    return Panel(view.placements, deck, captions, unit)
