"""Patterns and queries in words."""

from collections.abc import Sequence
from fractions import Fraction

from pinwheel_catalog.geometry.pinwheels.asymmetric import AsymmetricBlock
from pinwheel_catalog.geometry.pinwheels.patterns import Embedded, Pinwheel
from pinwheel_catalog.inputs.numbers import counted, format_ratio, parse_share
from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.units import Size, format_largest, format_length, format_size
from pinwheel_catalog.lookup.matches import Match
from pinwheel_catalog.lookup.show import PatternView, Range
from pinwheel_catalog.render.words import (
    ARRANGEMENTS,
    LEAST_SUPPORT,
    degrees,
    percent,
    percent_at_least,
    rigidity,
)


def first_of(title: str, shown: int) -> str:
    """Put "The first" before a query's title, for a list that shows only some of the matches."""
    return f"The first {title.removeprefix('1 ') if shown == 1 else title}"


def query_title(
    matches: Sequence[Match],
    beta: Fraction | None,
    pallet: Pallet | None,
    tolerance: str | None,
    unit: str,
    *,
    perfect: bool = False,
    held: Size | None = None,
) -> str:
    """Write a query's title.

    `held` is the box that the matches hold, if they were chosen for that.
    """
    noun = "perfect pinwheel" if perfect else "pinwheel" if beta else "range"
    title = counted(len(matches), noun)
    if held:
        title += f" for {format_size(*held.base, unit=unit)}"
    elif beta:
        title += f" for β = {format_ratio(beta)}"
    if pallet:
        title += f" on {pallet.label(unit)}"
    if pallet and not perfect and (tolerance or not held):
        title += (
            f", within {float(100 * parse_share(tolerance or '5%', 'tolerance')):g}% of its shape"
        )
    layers = next((match.layers for match in matches if match.layers), None)
    return f"{title}, in {counted(layers, 'layer')}" if layers else title


def is_weak(stacked: Match | PatternView) -> bool:
    return stacked.min_support is not None and stacked.min_support < LEAST_SUPPORT


def stacking_lines(stacked: Match | PatternView) -> list[str]:
    """Describe a pattern's tilt beside that of its columns, and its support if it is weak."""
    if stacked.layers is None:
        return []
    tilt = degrees(stacked.tilt_angle) or "not measured"
    weak = f"weak: a box only {percent_at_least(stacked.min_support)} carried"
    return [
        f"tilt {tilt}; in columns {degrees(stacked.column_tilt_angle)}",
        *([weak] if is_weak(stacked) else []),
    ]


def largest_box(match: Match, unit: str) -> str:
    if match.box_length is None or match.box_width is None:
        return ""
    return "×".join(format_largest(match.box_length, match.box_width, unit=unit))


def pattern_title(view: PatternView) -> str:
    kind = f"{view.category} {view.subtype}" if view.subtype else view.category
    return f"{view.notation}: {kind}, {counted(view.boxes, 'box')}"


def pattern_facts(view: PatternView) -> list[tuple[str, str]]:
    pattern, pallet, unit = view._pattern, view._pallet, view._unit
    state = ", ".join(filter(None, [view.style, rigidity(view.rigid)]))
    facts = [(f"At β = {format_ratio(view.beta)}", state), ("Box", box_text(view))]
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
            ("Contour", f"{formula}{', turned' if view.turned else ''} = {contour}"),
            ("Symmetry", f"{view.symmetry}; its twin is {view.twin}"),
            ("Cut order", view.cut_order),
            *((f"Range {each.style}", _range(each)) for each in view.ranges),
        ]
    if pallet:
        facts.append(("Pallet", f"{pallet.label(unit)}, {percent(view.utilization)} covered"))
    if view.layers and view._box_height:
        height = format_size(view._box_height, unit=unit or "mm")
        support = (
            f"the least carried box has {percent_at_least(view.min_support)} of its base carried"
        )
        facts += [
            (
                "Stack",
                f"{counted(view.layers, 'layer')} of {height}, {view.layers * view.boxes:,} boxes",
            ),
            ("Even layers", ARRANGEMENTS[str(view.arrangement)]),
            ("Tilt", stacking_lines(view)[0].removeprefix("tilt ")),
            ("Support", f"{'too little: ' if is_weak(view) else ''}{support}"),
        ]
    return facts


def box_text(view: PatternView) -> str:
    unit = view._unit
    if view._is_largest_box and unit:
        sides = format_largest(view.box_length, view.box_width, unit=unit)
        return f"up to {' × '.join(sides)} {unit}"
    sides = [format_length(side, unit or "mm") for side in (view.box_length, view.box_width)]
    return f"{' × '.join(sides)} {unit or 'box widths'}"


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
    space = view._space

    def hole(part: Pinwheel) -> str:
        w, h = (abs(side) / space.per_mm for side in part.hole(space.a, space.b))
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
        end = f"{'below ' if each.rigid_max_open else ''}{format_ratio(each.rigid_max)}"
        words += f"rigid {start} to {end}"
    return words + (f"; solid at {format_ratio(each.solid_beta)}" if each.solid_beta else "")
