"""The table of a catalog query."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction

from pinwheel_catalog.inputs.numbers import format_ratio, parse_share
from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.units import format_largest
from pinwheel_catalog.planning.matches import Match
from pinwheel_catalog.render.tables import Column, percent, print_table, yes_no
from pinwheel_catalog.render.terminal import counted


def _short(beta: float) -> str:
    return f"{beta:.{2 if beta < 10 else 1}f}".rstrip("0").rstrip(".")


def _beta_range(match: Match) -> str:
    if match.beta_min == match.beta_max:
        return format_ratio(match.beta_min)
    return f"{_short(match.beta_min)}–{_short(match.beta_max)}"


def _rigid_interval(match: Match) -> str:
    if match.rigid_min is None or match.rigid_max is None:
        return "solid" if match.style == "solid" else "-"
    if match.rigid_min == match.rigid_max:
        return format_ratio(match.rigid_min)
    opening, closing = "[("[bool(match.rigid_min_open)], "])"[bool(match.rigid_max_open)]
    return f"{opening}{_short(match.rigid_min)},{_short(match.rigid_max)}{closing}"


def _perfect_beta(match: Match) -> str:
    return "any" if match.beta is None else format_ratio(match.beta)


def _deviation(match: Match) -> str:
    return f"{match.deviation:+.1%}" if match.deviation else "0"


def largest_box(match: Match, unit: str) -> str:
    if match.box_length is None or match.box_width is None:
        return ""
    return "×".join(format_largest(match.box_length, match.box_width, unit=unit))


def print_matches(matches: Sequence[Match], unit: str, *, perfect: bool) -> None:
    has_beta = any(match.beta is not None for match in matches)
    has_box = any(match.box_length is not None for match in matches)
    offered: list[tuple[bool, Column, Callable[[Match], str]]] = [
        (True, Column("Notation"), lambda match: match.notation),
        (
            True,
            Column("Type", minor=3),
            lambda m: m.subtype or m.category.replace("embedded", "embed"),
        ),
        (True, Column("Boxes", right=True), lambda match: str(match.boxes)),
        (not has_beta and not perfect, Column("Style"), lambda match: match.style),
        (perfect, Column("β", right=True), _perfect_beta),
        (True, Column("β range", minor=2), _beta_range),
        (True, Column("Rigid\ninterval", minor=4), _rigid_interval),
        (has_beta, Column("Rigid\nhere"), lambda match: yes_no(match.rigid)),
        (has_beta and not has_box, Column("L/W", right=True), lambda m: f"{m.contour_ratio:.3f}"),
        (has_box and not perfect, Column("Dev.", right=True, minor=1), _deviation),
        (has_box, Column(f"Largest\nbox, {unit}", right=True), lambda m: largest_box(m, unit)),
        (has_box, Column("Util.", right=True), lambda match: percent(match.utilization)),
    ]
    shown = [(column, cell) for wanted, column, cell in offered if wanted]
    print_table([column for column, _ in shown], ([cell(m) for _, cell in shown] for m in matches))


def query_title(
    matches: Sequence[Match],
    beta: Fraction | None,
    pallet: Pallet | None,
    tolerance: str,
    *,
    perfect: bool,
) -> str:
    noun = "perfect pinwheel" if perfect else "pinwheel" if beta else "range"
    title = counted(len(matches), noun) + (f" for β = {format_ratio(beta)}" if beta else "")
    if pallet is None:
        return title
    within = f", within {float(100 * parse_share(tolerance, 'tolerance')):g}% of its shape"
    return f"{title} on {pallet.label()}{within * (not perfect)}"
