"""The leading cases of `design`: each with its items, beside its first layer."""

from itertools import product

from pinwheel_catalog.loads.design.design import DesignOption, DesignReport
from pinwheel_catalog.render.design_text import arrangement, case_size, design_title
from pinwheel_catalog.render.pictures.isometric import Cuboid, faces, project
from pinwheel_catalog.render.pictures.svg import (
    INK,
    LYING,
    Panel,
    document,
    layer_shapes,
    number,
    text,
)
from pinwheel_catalog.render.words import degrees

_MOST_CASES, _ACROSS = 6, 2
_CELL, _PICTURE, _PITCH = 440, 180, 270


def case_sheet(report: DesignReport) -> str:
    shown = list(zip(report.plan.options, report.loads, strict=True))[:_MOST_CASES]
    title, unit = design_title(report, len(shown)), report.loads[0].request.unit
    # One scale for all cases, so that they can be compared.
    scale = min(
        _PICTURE
        / max((o.box_length + o.box_width) * 0.87, (o.box_length + o.box_width) / 2 + o.box_height)
        for o, _ in shown
    )
    parts = [text(_ACROSS * _CELL / 2, 26, title, 15, 'font-weight="bold"')]
    for at, (option, load) in enumerate(shown):
        left, base = at % _ACROSS * _CELL, 50 + at // _ACROSS * _PITCH + _PICTURE
        parts.append(_items(option, left + 115, base, scale))
        panel = Panel(load.placed[load.load.first], load.request.pallet.outline)
        x0, y0, x1, y1 = panel.bounds()
        zoom = _PICTURE / max(x1 - x0, y1 - y0)
        shift = f"{number(left + 230 - x0 * zoom)} {number(base + y0 * zoom)}"
        layer = layer_shapes(panel, 0.8 / zoom)
        parts.append(f'<g transform="translate({shift}) scale({zoom:.6g})">{layer}</g>')
        tilt = "" if option.tilt_angle is None else f", tilt {degrees(option.tilt_angle)}"
        load_text = f"Ti × Hi {option.boxes_per_layer} × {option.layers}{tilt}"
        captions = (
            f"{at + 1}. {option.items:,} items: {option.count} per case, as {arrangement(option)}",
            f"Case {case_size(option, unit)} {unit}; {load_text}",
        )
        parts += [
            text(
                left + _CELL / 2,
                base + 24 + 18 * line,
                words,
                13,
                "" if line else 'font-weight="bold"',
            )
            for line, words in enumerate(captions)
        ]
    height = 40 + -(-len(shown) // _ACROSS) * _PITCH
    return document((0, 0, _ACROSS * _CELL, height), _ACROSS * _CELL, title, "\n".join(parts))


def case_picture(option: DesignOption) -> str:
    """Draw the items of one case."""
    along, across, high = option.arrangement
    base = along * option.item_length + across * option.item_width
    scale = _PICTURE / max(base * 0.87, base / 2 + high * option.item_height)
    view = -_PICTURE / 2 - 2, -_PICTURE - 2, _PICTURE + 4, _PICTURE + 4
    return document(view, _PICTURE, "The items in their case", _items(option, 0, 0, scale))


def _items(option: DesignOption, middle: float, base: float, scale: float) -> str:
    dx, dy, dz = (
        side * scale for side in (option.item_length, option.item_width, option.item_height)
    )
    along, across, high = option.arrangement
    items = (
        Cuboid(i * dx, j * dy, k * dz, dx, dy, dz, LYING)
        for k, j, i in product(range(high), reversed(range(across)), reversed(range(along)))
        if k == high - 1 or not i or not j
    )
    shift = f"{number(middle - project(along * dx, across * dy, 0)[0] / 2)} {number(base)}"
    style = f'class="case" stroke="{INK}" stroke-width="0.6"'
    return f'<g {style} transform="translate({shift})">{faces(items)}</g>'
