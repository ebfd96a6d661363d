"""A pattern's ranges, and their rigid parts, on an axis of β."""

from collections.abc import Sequence
from math import ceil, floor

from pinwheel_catalog.inputs.numbers import format_ratio
from pinwheel_catalog.lookup.show import Range
from pinwheel_catalog.render.pictures.svg import INK, LYING, document, number, text

_LEFT, _WIDTH = 20, 440


def axis_ends(ranges: Sequence[Range]) -> tuple[float, float]:
    """Choose the ends of the axis a little beyond the ranges, in whole hundredths."""
    low, high = ranges[0].beta_min, ranges[-1].beta_max
    margin = max(0.05, (high - low) / 8)
    return max(1, floor(100 * (low - margin)) / 100), ceil(100 * (high + margin)) / 100


def beta_axis(ranges: Sequence[Range], beta: float) -> str:
    first, last = axis_ends(ranges)

    def at(value: float) -> float:
        return _LEFT + _WIDTH * (min(max(value, first), last) - first) / (last - first)

    def bar(low: float, high: float, y: int, height: int, fill: str, kind: str) -> str:
        return (
            f'<rect class="{kind}" x="{number(at(low) - 1)}" y="{y}" height="{height}" '
            f'width="{number(at(high) - at(low) + 2)}" fill="{fill}" stroke="{INK}"/>'
        )

    parts = [f'<path d="M{_LEFT} 52h{_WIDTH}" stroke="{INK}"/>']
    for each in ranges:
        parts.append(bar(each.beta_min, each.beta_max, 32, 20, LYING, "range"))
        if each.rigid_min is not None and each.rigid_max is not None:
            parts.append(bar(each.rigid_min, each.rigid_max, 44, 8, INK, "rigid"))
        if each.solid_beta:
            parts.append(bar(each.solid_beta, each.solid_beta, 32, 20, INK, "solid"))
    ends = {
        end for r in ranges for end in (r.beta_min, r.beta_max, r.rigid_min, r.rigid_max) if end
    }
    taken = -_WIDTH * 1.0
    for end in sorted(ends):
        if at(end) - taken > 46:
            parts.append(text(taken := at(end), 69, format_ratio(end), 13))
    pointer = f'<path class="pointer" d="M{number(at(beta))} 31l-6-11h12z"/>'
    label = text(min(max(at(beta), 45), 435), 15, f"β = {format_ratio(beta)}", 13)
    key = text(240, 90, "Light: it exists. Dark: it is rigid. A full line: its hole closes.", 12)
    return document((0, 0, 480, 98), 480, "Ranges of β", "".join([*parts, pointer, label, key]))
