"""A pattern for Pally, Rocketfarm's palletizing program. Only fields of known meaning are written.

Pally's x runs along the pallet's width and its y along the length, so our (cx, cy) is its
(width − cy, cx): a quarter turn, not a mirror image.
"""

import json
from fractions import Fraction
from itertools import zip_longest
from typing import Any

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.units import format_size
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.placements import layer_placements
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.mentions import Remark
from pinwheel_catalog.render.load_text import load_title
from pinwheel_catalog.render.stacking_text import letters

_APPROACHES = {"front-left": "normal", "back-left": "inverse"}
_SEPARATOR = "Pad"


def _start_corner(request: LoadRequest) -> str:
    """Return the corner to start from. Both of Pally's approaches start at our left."""
    return request.options.start_corner.replace("right", "left")


def check_request(request: LoadRequest) -> None:
    options = request.options
    if options.mix_sides:
        raise InputError(
            "a Pally pattern cannot be written with [[mix_sides]]; drop that, or use [[robot]]",
            "mix_sides",
        )
    if options.weight is None:
        raise InputError("a Pally pattern needs the box's weight; add [[weight]]", "weight")


def pally_warnings(report: LoadReport) -> list[str]:
    request, warnings = report.request, []
    if max(report.load.overhang) > 0:
        ends, sides = (
            format_size(max(it, Fraction(0)), unit=request.unit) for it in report.load.overhang
        )
        warnings.append(
            f"The load overhangs by {ends} at each end and {sides} at each side. The Pally pattern "
            "does not say so; allow for it in Pally before the pattern is run."
        )
    if (corner := _start_corner(request)) != request.options.start_corner:
        warnings.append(
            f"Pally cannot start at the {request.options.start_corner} corner, so its pattern "
            f"starts at the {corner} one. The sheet and the other exports have another order."
        )
    return warnings


def pally_notes(request: LoadRequest) -> list[str]:
    notes = [
        "No Pally file from this program has been run on a robot; test-run the pattern on the "
        "cell, as its vendor asks."
    ]
    if not request.options.gap:
        gap = request.cure("gap", 4)
        notes.append(f"The boxes touch, and grippers need clearance; consider {gap}.")
    if request.options.label_side:
        notes.append(
            "The Pally pattern leaves each box's half turn free, so labels may face inward."
        )
    return list(map(Remark, notes))


def pally_pattern(report: LoadReport) -> str:
    request, load, orientation = report.request, report.load, report.load.first.orientation
    check_request(request.changed(mix_sides=load.is_mixed))
    length, width = request.pallet.deck
    names = letters(load)
    dimensions = {"height": request.free_height, "length": length, "width": width}
    if request.deck_height is not None:
        dimensions["palletHeight"] = Fraction(request.deck_height)
    product = {
        "width": orientation.width,
        "height": orientation.height,
        "length": orientation.length,
    }
    product["weight"] = 1000 * Fraction(request.options.weight or 0)
    order: list[str] = []
    for at, layer in enumerate([*load.layers, None]):
        order += [_SEPARATOR] if load.has_pad_below(at) else []
        order += [names[layer]] if layer else []
    pattern: dict[str, Any] = {
        "name": report.plan.title or load_title(report),
        "description": ". ".join(filter(None, [load_title(report), report.plan.note])),
        "dimensions": {name: _plain(value) for name, value in dimensions.items()},
        "productDimensions": {name: _plain(value) for name, value in product.items()},
        "maxGrip": request.options.grip,
        "guiSettings": {"boxPadding": _plain(request.options.gap / 2), "units": "metric"},
        "labelOrientation": None,
        "layerTypes": [_layer_type(request, layer, name) for layer, name in names.items()],
        "layers": order,
    }
    if load.pads:
        thickness = _plain(request.options.pad_thickness or 0)
        pattern["layerTypes"].append(
            {"name": _SEPARATOR, "class": "separator", "height": thickness}
        )
    return json.dumps(pattern, indent=1) + "\n"


def _layer_type(request: LoadRequest, layer: Layer, name: str) -> dict[str, Any]:
    corner, width = _start_corner(request), float(request.pallet.width)
    boxes = layer_placements(layer, request.changed(start_corner=corner))
    pattern = [
        {
            "x": _plain(width - box.cy),
            "y": _plain(box.cx),
            "r": [box.rotation, box.rotation + 180],
            "f": int(following is not None and following.pick == box.pick),
        }
        for box, following in zip_longest(boxes, boxes[1:])
    ]
    return {"name": name, "pattern": pattern, "class": "layer", "approach": _APPROACHES[corner]}


def _plain(value: Fraction | float) -> int | float:
    number = round(float(value), 9)
    return int(number) if number.is_integer() else number
