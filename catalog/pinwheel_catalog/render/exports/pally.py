"""A pattern for Pally, Rocketfarm's palletizing program.

Pally's x runs along the pallet's width and its y along the length, so our (cx, cy) is its
(width − cy, cx): a quarter turn, not a mirror image.
"""

import json
from collections.abc import Mapping
from fractions import Fraction
from itertools import count, zip_longest
from typing import Any

from pinwheel_catalog.errors import InputError, listed, quoted
from pinwheel_catalog.geometry.sequence import APPROACH
from pinwheel_catalog.inputs.layouts.assembly import assembled
from pinwheel_catalog.inputs.layouts.pally import (
    CORNERS,
    OUR_HEADING,
    OUR_WARNING,
    fields_that_follow_the_boxes,
    note_in,
    read_pally,
    turns_of,
)
from pinwheel_catalog.inputs.layouts.whole import WholeLoad
from pinwheel_catalog.inputs.pallets import parse_pallet
from pinwheel_catalog.inputs.units import format_size, parse_length
from pinwheel_catalog.loads.candidates.brought import fits_if_refitted, whole_of
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.placements import layer_placements
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.mentions import Remark
from pinwheel_catalog.render.load_text import excess_text, load_title
from pinwheel_catalog.render.stacking_text import letters

_SEPARATOR = "Pad"
_CLEARANCE_MM = 4
_OF_A_PATTERN = "name", "description", "dimensions", "productDimensions", "layerTypes", "layers"


def check_request(request: LoadRequest) -> None:
    options = request.options
    if options.mix_sides and not request.brought:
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
    layers, corner = report.load.distinct_layers, request.options.start_corner
    if _is_as_read(report.load):
        return warnings
    if corner.endswith("right") and not all(layer.kept for layer in layers):
        warnings.append(
            f"Pally cannot start at the {corner} corner, so its pattern starts at the "
            f"{corner.replace('right', 'left')} one. The sheet and the other exports have another "
            "order."
        )
    if any(
        it.first_blocked(request.options, APPROACH[CORNERS[_approach(request, it)]])
        for it in layers
    ):
        warnings.append(
            "In the Pally pattern, an earlier box is in the way of a later one as it comes in. To "
            "plan the order anew, add [[start_corner front-left]]."
        )
    if fields := _source(request) and fields_that_follow_the_boxes(_source(request)):
        warnings.append(
            "Boxes were moved or reordered, so these fields of the Pally pattern were dropped: "
            f"{listed([quoted(each) for each in fields])}."
        )
    return list(map(Remark, warnings))


def pally_notes(report: LoadReport) -> list[str]:
    request = report.request
    notes = [
        "No Pally file from this program has been run on a robot; test-run the pattern on the "
        "cell, as its vendor asks."
    ]
    if not request.options.gap:
        notes.append(f"The boxes touch, and grippers need clearance; {_advice_on_a_gap(report)}.")
    if request.options.label_side:
        notes.append(
            "The Pally pattern leaves each box's half turn free, so labels may face inward."
        )
    elif _has_half_turns(report) and not _source(request):
        notes.append("The sense of Pally's angles is not verified, so check which way boxes face.")
    return list(map(Remark, notes))


def _advice_on_a_gap(report: LoadReport) -> str:
    """Advise a gap, but for a layout that is in force only if it has room for one."""
    request, cure = report.request, report.request.cure("gap", _CLEARANCE_MM)
    if not (request.given_layout or request.brought):
        return f"consider {cure}"
    gap = parse_length(cure.strip("[]").split()[1], "gap")
    if not fits_if_refitted(request.changed(gap=gap, refit=False, layout=whole_of(report.load))):
        return f"this layout has no room for a gap of {format_size(gap, unit=request.unit)}"
    is_moved_anyway = request.options.refit or not request.options.layout
    return f"consider {cure}{'' if is_moved_anyway else ' [[refit]]'}"


def _source(request: LoadRequest) -> Mapping[str, Any]:
    """Return the Pally pattern from which the load was read, or nothing."""
    return (request.brought and request.brought.pally) or {}


def _is_as_read(load: Load) -> bool:
    """Return whether every box and pad is where and when the load's own pattern places it."""
    request, source = load.request, _source(load.request)
    if not source or not all(layer.kept for layer in load.distinct_layers):
        return False
    file = read_pally(source)
    read, ours = assembled(file, None, may_move=False), whole_of(load)

    def boxes(whole: WholeLoad) -> list[object]:
        layers = [
            (it.sides, [[edge / whole.per_mm for edge in box] for box in it.boxes])
            for it in whole.drawings
        ]
        return [layers[at] for at in whole.sequence]

    pads = [(at, mm) for at, thicknesses in read.pads.items() for mm in thicknesses]
    has_its_pads = pads == [(it.after, it.thickness or 0) for it in load.placed_pads()]
    is_on_its_deck = parse_pallet(file.options["pallet"]).deck == request.pallet.deck
    return is_on_its_deck and has_its_pads and boxes(read) == boxes(ours)


def pally_pattern(report: LoadReport) -> str:
    """Write the pattern. What the load's own pattern stated is kept, as far as it still holds."""
    request, load, source = report.request, report.load, _source(report.request)
    check_request(request.changed(mix_sides=load.is_mixed, layout=None))
    pattern = _built(report, source)
    if _is_as_read(load):
        pattern |= {name: source[name] for name in ("layerTypes", "layers")}
        pattern["dimensions"] |= {it: source["dimensions"][it] for it in ("length", "width")}
        pattern["productDimensions"] |= {
            side: source["productDimensions"][side] for side in ("length", "width")
        }
        kept = {name: it for name, it in source.items() if name not in _OF_A_PATTERN}
        padding = {"boxPadding": _plain(request.options.gap / 2)} if request.options.gap else {}
        pattern |= kept | {"guiSettings": (kept.get("guiSettings") or {}) | padding}
    return json.dumps(pattern, indent=1) + "\n"


def _built(report: LoadReport, source: Mapping[str, Any]) -> dict[str, Any]:
    request, load, (length, width) = report.request, report.load, report.request.pallet.deck
    dimensions = {"height": request.free_height, "length": length, "width": width}
    if request.deck_height is not None:
        dimensions["palletHeight"] = Fraction(request.deck_height)
    box, first = load.first.orientation, report.placed[load.first][0]
    is_swapped = first.angle % 180 != first.rotation and box.length != box.width
    product = dict(zip(("length", "width"), box.base[:: -1 if is_swapped else 1], strict=True))
    product |= {"height": box.height, "weight": 1000 * Fraction(request.options.weight or 0)}
    names = {layer: layer.name for layer in load.distinct_layers}
    if None in names.values() or len(set(names.values())) < len(names):
        names = {**letters(load)}
    separators = _separators(load, source, taken=set(names.values()))
    order: list[object] = []
    for at, layer in enumerate([*load.layers, None]):
        order += [separators[mm or 0]["name"] for mm in load.pads_below(at)]
        order += [names[layer]] if layer else []
    heading = (
        []
        if source and not OUR_HEADING.match(str(source.get("description")))
        else [load_title(report)]
    )
    settings = {"boxPadding": _plain(request.options.gap / 2)}
    others = {name: it for name, it in source.items() if name not in (*_OF_A_PATTERN, "zones")}
    return {
        "name": report.plan.title or load_title(report),
        "description": ". ".join(filter(None, [*heading, _note(report), excess_text(report)])),
        "dimensions": source.get("dimensions", {}) | _all_plain(dimensions),
        "productDimensions": source.get("productDimensions", {}) | _all_plain(product),
        "labelOrientation": None,
        **others,
        "maxGrip": request.options.grip,
        "guiSettings": (others.get("guiSettings") or {"units": "metric"}) | settings,
        "layerTypes": [
            *(_layer_type(report, layer, name, is_swapped) for layer, name in names.items()),
            *separators.values(),
        ],
        "layers": order,
    }


def _note(report: LoadReport) -> str | None:
    """Return the note. A description that was too long to be one whole is restored."""
    description = str(_source(report.request).get("description") or "")
    is_unchanged = report.plan.note == note_in(description) and not OUR_HEADING.match(description)
    return OUR_WARNING.sub("", description) if is_unchanged else report.plan.note


def _separators(
    load: Load, source: Mapping[str, Any], taken: set[str | None]
) -> dict[Fraction | int, dict[str, Any]]:
    """Return a separator type for each thickness of pad: the source's own, if it has one."""
    known = [it for it in source.get("layerTypes", ()) if it.get("class") == "separator"]
    known = [each for each in known if each["name"] not in taken]
    taken = taken | {each["name"] for each in known}
    names = (
        name for at in count(1) if (name := f"{_SEPARATOR} {at}".removesuffix(" 1")) not in taken
    )
    of_height = {each.get("height"): each for each in reversed(known)}
    return {
        mm: of_height.get(_plain(mm))
        or {"name": next(names), "class": "separator", "height": _plain(mm)}
        for mm in dict.fromkeys(pad.thickness or 0 for pad in load.placed_pads())
    }


def _approach(request: LoadRequest, layer: Layer) -> str:
    """Choose between Pally's two approaches, which both start at our left.

    For an order that is kept, it is one that the order leaves free, if there is one.
    """
    is_back = request.options.start_corner.startswith("back")
    if layer.kept:
        is_back = (next(iter(layer.kept.values())).approach or (1, 1))[1] < 0
    names = list(CORNERS)[:: -1 if is_back else 1]
    return min(
        names, key=lambda it: bool(layer.first_blocked(request.options, APPROACH[CORNERS[it]]))
    )


def _has_half_turns(report: LoadReport) -> bool:
    """Return whether the load was given with angles that say which way each box faces."""
    is_kept = report.load.first.kept and not report.request.options.label_side
    return bool(is_kept) and any(
        it.angle >= 180 for boxes in report.placed.values() for it in boxes
    )


def _layer_type(report: LoadReport, layer: Layer, name: object, is_swapped: bool) -> dict[str, Any]:
    request, approach = report.request, _approach(report.request, layer)
    boxes = layer_placements(layer, request.changed(start_corner=CORNERS[approach]))
    kinds = _source(request).get("layerTypes", ()) if layer.name is not None else ()
    read = next((kind["pattern"] for kind in kinds if kind["name"] == layer.name), None)
    has_half_turns, pattern = _has_half_turns(report), []
    for at, (box, following) in enumerate(zip_longest(boxes, boxes[1:])):
        is_fixed = len(turns_of(read[at])) == 1 if read else has_half_turns
        is_across = box.dx != box.dy and (box.angle % 180 != box.rotation) != is_swapped
        angle = (box.angle + 90 * is_across) % 360
        pattern.append(
            {
                "x": _plain(float(request.pallet.width) - box.cy),
                "y": _plain(box.cx),
                "r": [angle] if is_fixed else [angle % 180, angle % 180 + 180],
                "f": int(following is not None and following.pick == box.pick),
            }
        )
    return {"name": name, "pattern": pattern, "class": "layer", "approach": approach}


def _all_plain(values: Mapping[str, Fraction]) -> dict[str, int | float]:
    return {name: _plain(value) for name, value in values.items()}


def _plain(value: Fraction | float) -> int | float:
    number = round(float(value), 9)
    return int(number) if number.is_integer() else number
