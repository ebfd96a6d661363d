"""The table of a catalog query."""

from collections.abc import Callable, Sequence

from pinwheel_catalog.inputs.numbers import format_ratio
from pinwheel_catalog.lookup.matches import Match
from pinwheel_catalog.render.pattern_text import is_weak, largest_box
from pinwheel_catalog.render.terminal.console import say
from pinwheel_catalog.render.terminal.tables import Column, print_table
from pinwheel_catalog.render.words import LEAST_SUPPORT, degrees, percent, percent_at_least, yes_no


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


def _support(match: Match) -> str:
    return f"{'! ' if is_weak(match) else ''}{percent_at_least(match.min_support)}"


def print_matches(matches: Sequence[Match], unit: str, *, perfect: bool, fits: bool) -> None:
    has_beta = any(match.beta is not None for match in matches)
    has_box = any(match.box_length is not None for match in matches)
    is_stacked = any(match.layers for match in matches)
    has_ranges = not (is_stacked or fits)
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
        (has_ranges, Column("β range", minor=2), _beta_range),
        (has_ranges, Column("Rigid\ninterval", minor=4), _rigid_interval),
        (has_beta, Column("Rigid\nhere"), lambda match: yes_no(match.rigid)),
        (has_beta and not has_box, Column("L/W", right=True), lambda m: f"{m.contour_ratio:.3f}"),
        (has_box and has_ranges and not perfect, Column("Dev.", right=True, minor=1), _deviation),
        (
            has_box,
            Column(f"Largest\nbox, {unit}", right=True, minor=int(fits)),
            lambda m: largest_box(m, unit),
        ),
        (has_box, Column("Util.", right=True), lambda match: percent(match.utilization)),
        (is_stacked, Column("Tilt", right=True), lambda match: degrees(match.tilt_angle)),
        (is_stacked, Column("In\ncolumns", right=True), lambda it: degrees(it.column_tilt_angle)),
        (is_stacked, Column("Least\nsupport", right=True), _support),
    ]
    shown = [(column, cell) for wanted, column, cell in offered if wanted]
    columns = [column for column, _ in shown]
    dropped = print_table(columns, ([cell(match) for _, cell in shown] for match in matches))
    titles, key = {column.title for column in columns} - {*dropped}, []
    if "Type" in titles and any(match.subtype for match in matches):
        key.append("2DL/B: loops repeated in 2 directions, of blocks")
    if "Dev." in titles:
        key.append("Dev.: off the deck's shape")
    if key:
        say(f"{'. '.join(key)}.", "dim")
    if is_stacked:
        say("Tilt is how far the unwrapped load can lean, by estimate.", "dim")
    if any(map(is_weak, matches)):
        say(f"! marks a pattern that leaves a box with under {LEAST_SUPPORT:.0%} support.", "dim")
