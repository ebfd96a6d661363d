"""A pattern for Pally, Rocketfarm's palletizing program. Only fields of known meaning are written.

Pally's x runs along the pallet's width and its y along the length, so our (cx, cy) is its
(width − cy, cx): a quarter turn, not a mirror image.
"""

import json
from fractions import Fraction

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.units import format_size
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.mentions import Remark
from pinwheel_catalog.render.load_text import load_title
from pinwheel_catalog.render.stacking_text import letters


def check_request(request: LoadRequest) -> None:
    options = request.options
    for name in ("pad_every", "mix_sides"):
        if getattr(options, name):
            raise InputError(
                f"a Pally pattern cannot be written with [[{name}]]; drop that, or use [[robot]]",
                name,
            )
    if options.weight is None:
        raise InputError("a Pally pattern needs the box's weight; add [[weight]]", "weight")


def pally_warnings(report: LoadReport) -> list[str]:
    load, unit = report.load, report.request.unit
    ends, sides = (
        (taken - deck) / 2
        for taken, deck in zip(load.floor_space, report.request.pallet.deck, strict=True)
    )
    if not ends and not sides:
        return []
    return [
        f"The load overhangs by {format_size(ends, unit=unit)} at each end and "
        f"{format_size(sides, unit=unit)} at each side. The Pally pattern does not say so; allow "
        "for it in Pally before the pattern is run."
    ]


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
    pattern = {
        "name": report.plan.title or load_title(report),
        "description": load_title(report),
        "dimensions": {name: _plain(value) for name, value in dimensions.items()},
        "productDimensions": {name: _plain(value) for name, value in product.items()},
        "maxGrip": 1,
        "guiSettings": {"boxPadding": _plain(request.options.gap / 2), "units": "metric"},
        "labelOrientation": None,
        "layerTypes": [
            {
                "name": name,
                "pattern": [
                    {
                        "x": _plain(float(width) - box.cy),
                        "y": _plain(box.cx),
                        "r": [box.rotation, box.rotation + 180],
                    }
                    for box in report.placed[layer]
                ],
                "class": "layer",
            }
            for layer, name in names.items()
        ],
        "layers": [names[layer] for layer in load.layers],
    }
    return json.dumps(pattern, indent=1) + "\n"


def _plain(value: Fraction | float) -> int | float:
    number = round(float(value), 9)
    return int(number) if number.is_integer() else number
