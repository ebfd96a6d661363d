"""A request whose layout is a file, which may also give the box, the pallet and the pads."""

import os
from collections import Counter
from collections.abc import Mapping
from itertools import groupby
from pathlib import Path
from statistics import median_low
from typing import Any

from pinwheel_catalog.errors import InputError, blaming
from pinwheel_catalog.inputs.layout_files import Entry, LayoutFile, exact_of, open_layout_file
from pinwheel_catalog.inputs.pads import Pads, parse_pads
from pinwheel_catalog.inputs.units import SizeValue, typed_size
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.request.options import OPTIONS

ROUNDING_MM = 1.001
"""Robot programs round their places to a millimetre."""

_THICKEST_PAD_MM = 50


def names_a_file(layout: object) -> bool:
    """Return whether a layout is a file's name, and not a code or the number of a listed load."""
    if not isinstance(layout, str):
        return isinstance(layout, os.PathLike)
    if layout.strip().isdecimal():
        return False
    is_like_a_code = "@" in layout or (layout.strip()[:1].isdigit() and "x" in layout.lower()[:5])
    return (
        os.path.isfile(layout) or layout.lower().endswith((".csv", ".json")) or not is_like_a_code
    )


def parse_request(box: SizeValue | None, given: Mapping[str, Any]) -> LoadRequest:
    """Read a request. Where it names a layout file, that file supplies what is not given."""
    given = {name: value for name, value in given.items() if name in OPTIONS and value is not None}
    if names_a_file(given.get("layout")):
        with blaming("layout"):
            given["layout"] = open_layout_file(Path(given["layout"]))
    if not isinstance(file := given.get("layout"), LayoutFile):
        if box is None:
            raise InputError("no box is given", "box", cure="add [[box]], such as 400x300x250")
        return LoadRequest.parse(box, given)
    implied = dict(file.options)
    if "pallet" in given:
        implied.pop("pallet_height", None)
    elif "pallet" not in implied:
        raise InputError("the layout file names no pallet", "pallet", cure="add [[pallet]]")
    given = {name: it for name, it in given.items() if str(it) != OPTIONS[name].default}
    given = implied | given | _pads(file, given)
    return LoadRequest.parse(_box_of(file.entries) if box is None else box, given)


def layers_of(file: LayoutFile) -> dict[int, list[Entry]]:
    """Return each layer's entries under its number in the file, from the bottom."""
    entries = sorted(file.entries, key=lambda each: each.layer)
    return {layer: list(found) for layer, found in groupby(entries, key=lambda each: each.layer)}


def _pads(file: LayoutFile, given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options for the file's pads, and refuse a box that floats above the layer below.

    A file that cannot list pads shows them as a thin space between two layers.
    """
    layers, pads, top = layers_of(file), dict(file.pads), 0.0
    for number, entries in layers.items():
        heights = [each.z for each in entries if each.z is not None]
        z = median_low(heights) if heights else top + pads.get(number, 0)
        space = round(z - top, 6)
        is_a_pad = 1e-3 < space <= _THICKEST_PAD_MM and not pads.get(number)
        if is_a_pad and all(abs(space - it) <= ROUNDING_MM for it in pads.values() if it):
            pads[number] = space
        for at, each in enumerate(heights, 1):
            if abs(lift := each - top - pads.get(number, 0)) > ROUNDING_MM:
                fault = f"floats {lift:g} mm above" if lift > 0 else f"sinks {-lift:g} mm into"
                raise InputError(
                    f"in layer {number}, box {at} {fault} what is under it; correct its z", "layout"
                )
        top = z + entries[0].dz
    if not pads:
        return {}
    with blaming("pads"):
        own = parse_pads(given.get("pads", ()))
    after = {at for at, number in enumerate(layers) if number in pads}
    options: dict[str, Any] = {
        "pads": Pads(own.after | after, own.on_top or max(pads) > max(layers))
    }
    if "pad_thickness" not in given and (thickness := max(pads.values())):
        options["pad_thickness"] = typed_size([exact_of(thickness)], "mm")
    return options


def _box_of(entries: list[Entry]) -> str:
    """Return the size that most of a file's boxes have, or raise InputError if it shows none."""
    bases = ((each.base if each.boxes > 1 else (each.dx, each.dy), each.dz) for each in entries)
    sizes = Counter((round(max(base), 9), round(min(base), 9), dz) for base, dz in bases if base)
    if not sizes:
        raise InputError("the robot list does not show one box's size", "box", cure="add [[box]]")
    size = sizes.most_common(1)[0][0]
    if min(size) <= 0:
        raise InputError("the layout file has boxes with no size", "layout")
    return typed_size(map(exact_of, size), "mm")
