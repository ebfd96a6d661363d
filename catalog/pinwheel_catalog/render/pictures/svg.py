"""Layers as SVG, seen from above and true to scale."""

from collections.abc import Sequence
from functools import partial
from html import escape
from math import ceil
from textwrap import wrap
from typing import NamedTuple

from pinwheel_catalog.geometry.space import Footprint
from pinwheel_catalog.inputs.units import format_length, format_size_for_a_packer

LYING, TURNED, DECK, INK = "#f2c57c", "#8fbcd9", "#ece8e1", "#2b2b2b"
FALLING = "#e0705f"


class Panel(NamedTuple):
    """A layer and its captions. With no `unit`, lengths are in box widths."""

    boxes: Sequence[Footprint]
    deck: tuple[float, float] | None
    captions: tuple[str, ...] = ()
    unit: str | None = "mm"
    below: Sequence[Footprint] = ()
    """The layer underneath, drawn faintly."""
    label_angles: Sequence[int | None] = ()
    deck_name: str = "pallet"
    falling: Sequence[Footprint] = ()
    """Those of the boxes that go first in a tilt."""
    picks: Sequence[Footprint] = ()
    """The rows of boxes that a robot takes at once, in order."""
    other_unit: str | None = None

    def bounds(self, *, with_deck: bool = True) -> tuple[float, float, float, float]:
        corners = [(box.x, box.y) for box in self.boxes]
        corners += [(box.x + box.dx, box.y + box.dy) for box in self.boxes]
        if self.deck and with_deck:
            corners += [(0, 0), self.deck]
        if self.below and with_deck:
            left, bottom, right, top = Panel(self.below, None).bounds()
            corners += [(left, bottom), (right, top)]
        xs, ys = zip(*corners, strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def length_text(self, length: float, *, for_a_packer: bool) -> str:
        if for_a_packer and self.unit:
            other = self.other_unit and f" [{format_size_for_a_packer(length, self.other_unit)}]"
            return format_size_for_a_packer(length, self.unit) + (other or "")
        return f"{format_length(length, self.unit or 'mm', coarse=True)} {self.unit or 'b'}"


def number(value: float) -> str:
    return f"{value:.4f}".rstrip("0").rstrip(".")


def text(x: float, y: float, words: str, size: float, extra: str = "") -> str:
    return (
        f'<text x="{number(x)}" y="{number(y)}" font-size="{number(size)}" {extra}>'
        f"{escape(words)}</text>"
    )


def document(view: tuple[float, float, float, float], pixels: float, title: str, body: str) -> str:
    x, y, width, height = map(number, view)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{x} {y} {width} {height}" '
        f'width="{pixels:.0f}" height="{pixels * view[3] / view[2]:.0f}" role="img" '
        'preserveAspectRatio="xMidYMin" '
        f'font-family="sans-serif" text-anchor="middle" fill="{INK}">\n'
        f"<title>{escape(title)}</title>\n"
        f'<path d="M{x} {y}h{width}v{height}h-{width}z" fill="#fff"/>\n{body}\n</svg>\n'
    )


def _rect(x: float, y: float, dx: float, dy: float, kind: str, fill: str) -> str:
    # SVG's y axis points down and ours up, so y is negated throughout.
    return (
        f'<rect class="{kind}" x="{number(x)}" y="{number(-y - dy)}" width="{number(dx)}" '
        f'height="{number(dy)}" fill="{fill}"/>'
    )


def label_bar(box: Footprint, angle: int) -> tuple[float, float, float, float]:
    """Return the corner and the extents of a bar just inside the side that faces this way."""
    depth = min(box.dx, box.dy) / 10
    if angle % 180:
        y = box.y + box.dy - depth if angle == 90 else box.y
        return box.x + box.dx / 4, y, box.dx / 2, depth
    x = box.x + box.dx - depth if angle == 0 else box.x
    return x, box.y + box.dy / 4, depth, box.dy / 2


def _falling_mark(box: Footprint, line: float) -> str:
    """Draw a frame just inside the box, which also shows when it is printed in grey."""
    rim = min(4 * line, box.dx / 8, box.dy / 8)
    frame = _rect(box.x + rim, box.y + rim, box.dx - 2 * rim, box.dy - 2 * rim, "falling", "none")
    return f'<g stroke="{FALLING}" stroke-width="{number(rim)}">{frame}</g>'


def layer_shapes(panel: Panel, line: float) -> str:
    line = min(line, min(panel.boxes[0].dx, panel.boxes[0].dy) / 8)
    shapes = [_rect(0, 0, *panel.deck, "deck", DECK)] if panel.deck else []
    if panel.below:
        faint = (_rect(box.x, box.y, box.dx, box.dy, "below", "#fff") for box in panel.below)
        shapes.append(f'<g stroke="#aaa">{"".join(faint)}</g>')
    shapes += [
        _rect(box.x, box.y, box.dx, box.dy, "box", LYING if box.dx >= box.dy else TURNED)
        for box in panel.boxes
    ]
    shapes += [
        _rect(*label_bar(box, angle), "label", INK)
        for box, angle in zip(panel.boxes, panel.label_angles, strict=False)
        if angle is not None
    ]
    if panel.picks:
        frames = "".join(_rect(it.x, it.y, it.dx, it.dy, "pick", "none") for it in panel.picks)
        numbers = "".join(_box_numbers(panel.picks, 14 * line))
        shapes.append(f'<g stroke-width="{number(3 * line)}">{frames}</g>')
        shapes.append(
            f'<g stroke="#fff" stroke-width="{number(4 * line)}" paint-order="stroke">{numbers}</g>'
        )
    shapes += [_falling_mark(box, line) for box in panel.falling]
    if panel.deck:
        # The deck's edge again, so that it shows through boxes that overhang.
        length, width = map(number, panel.deck)
        dashes = f'fill="none" stroke-dasharray="{number(4 * line)}"'
        shapes.append(f'<path d="M0 0h{length}v-{width}H0z" {dashes}/>')
    return "\n".join([f'<g stroke="{INK}" stroke-width="{number(line)}">', *shapes, "</g>"])


def _dimension(start: float, end: float, offset: float, words: str, size: float) -> str:
    """Draw a dimension line along x, at y = offset."""
    tick = size / 3
    ends = "".join(f"M{number(x)} {number(offset - tick)}v{number(2 * tick)}" for x in (start, end))
    return (
        f'<path d="M{number(start)} {number(offset)}H{number(end)}{ends}" stroke="{INK}" '
        f'stroke-width="{number(size / 14)}"/>'
    ) + text((start + end) / 2, offset - 0.4 * size, words, size)


def dimensioned(panel: Panel, *, numbered: bool = False, letter_share: float = 1 / 48) -> str:
    """Draw one layer with its dimensions. One SVG unit is one millimetre, or one box width.

    A `numbered` drawing is for a packer, so its dimensions are as a tape measure shows them.
    """
    left, bottom, right, top = panel.bounds()
    size = max(right - left, top - bottom) * letter_share
    parts, written = (
        [layer_shapes(panel, size / 14)],
        partial(panel.length_text, for_a_packer=numbered),
    )
    x0, y0, x1, y1 = panel.bounds(with_deck=False)
    parts.append(_dimension(x0, x1, -top - size, written(x1 - x0), size))
    upright = [_dimension(y0, y1, left - size, written(y1 - y0), size)]
    if panel.deck:
        length, width = (f"{panel.deck_name} {written(side)}" for side in panel.deck)
        parts.append(_dimension(0, panel.deck[0], -bottom + 2 * size, length, size))
        upright.append(_dimension(0, panel.deck[1], right + 2 * size, width, size))
    parts.append(f'<g transform="rotate(-90)">{"".join(upright)}</g>')
    if numbered and not panel.picks:
        parts += _box_numbers(panel.boxes, size)
    below = -bottom + (3 if panel.deck else 1) * size
    middle = (left + right) / 2
    for caption in panel.captions:
        below += 1.5 * size
        parts.append(text(middle, below - size / 2, caption, size))
    width_needed = max([right - left + 6 * size, *(0.62 * size * len(c) for c in panel.captions)])
    view = middle - width_needed / 2, -top - 3 * size, width_needed, below + top + 3.3 * size
    return document(view, 900, " ".join(panel.captions) or "Layer", "\n".join(parts))


def _box_numbers(boxes: Sequence[Footprint], largest: float) -> list[str]:
    shorter, longer = sorted((boxes[0].dx, boxes[0].dy))
    digits_wide = 0.7 * len(str(len(boxes)))
    size = min(1.2 * largest, 0.8 * shorter, longer / digits_wide)
    labels = []
    for order, box in enumerate(boxes, 1):
        x, y = box.x + box.dx / 2, -box.y - box.dy / 2
        turn = f'transform="rotate(-90 {number(x)} {number(y)})"'
        labels.append(
            text(x, y + 0.36 * size, str(order), size, turn if size * digits_wide > box.dx else "")
        )
    return labels


def thumbnail(panel: Panel) -> str:
    """Draw one layer small, with no words."""
    left, bottom, right, top = panel.bounds()
    rim = max(right - left, top - bottom) / 100
    view = left - rim, -top - rim, right - left + 2 * rim, top - bottom + 2 * rim
    return document(view, 300, panel.captions[0], layer_shapes(panel, rim / 3))


def contact_sheet(
    panels: Sequence[Panel], title: str, *, cell: int = 230, across: int = 5, warning: str = ""
) -> str:
    """Draw thumbnails in rows, each over its captions."""
    across = max(1, min(across, len(panels)))
    inner = cell - 24
    bounds = [panel.bounds() for panel in panels]
    scales = [inner / max(right - left, top - bottom) for left, bottom, right, top in bounds]
    tallest = max(((b[3] - b[1]) * s for b, s in zip(bounds, scales, strict=True)), default=0)
    pitch = tallest + 24 + 16 * max((len(panel.captions) for panel in panels), default=0)
    width = max(across * cell, 9 * len(title))
    parts = [text(width / 2, 26, title, 15)]
    lines = wrap(warning, width // 7)
    parts += [text(width / 2, 46 + 16 * at, line, 12) for at, line in enumerate(lines)]
    head = 44 + 16 * len(lines)
    for at, (panel, (left, bottom, right, _), scale) in enumerate(
        zip(panels, bounds, scales, strict=True)
    ):
        middle = (width - across * cell) / 2 + (at % across + 0.5) * cell
        base = head + at // across * pitch + tallest
        shift = f"{number(middle - (left + right) / 2 * scale)} {number(base + bottom * scale)}"
        parts.append(f'<g transform="translate({shift}) scale({scale:.6g})">')
        parts += [layer_shapes(panel, 0.8 / scale), "</g>"]
        parts += [
            text(middle, base + 17 + 16 * line, caption, 12, "" if line else 'font-weight="bold"')
            for line, caption in enumerate(panel.captions)
        ]
    height = head + ceil(len(panels) / across) * pitch
    return document((0, 0, width, height), width, title, "\n".join(parts))
