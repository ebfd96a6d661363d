"""Reads a pattern of Pally, Rocketfarm's palletizing program.

Its x runs along the pallet's width, and its y along the length.
"""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from pinwheel_catalog import limits
from pinwheel_catalog.errors import listed, quoted
from pinwheel_catalog.geometry.sequence import APPROACH
from pinwheel_catalog.inputs.layouts.stated import (
    Entry,
    LayoutFile,
    StatedPad,
    as_weight,
    exact_of,
    in_mm,
    number_of,
    too_many_boxes,
)

CORNERS = {"normal": "front-left", "inverse": "back-left"}
OUR_HEADING = re.compile(
    r"[0-9,]+ box(es)? of .*? on an? .*?pallet( \(.*?\)| of .*? [a-z]+)(\. |$)"
)
"""Matches the start of a description that this program wrote."""
OUR_WARNING = re.compile(r"(\. )?WARNING: this load .*", re.DOTALL)

_OF_A_BOX = "x", "y", "r", "f"
_OF_A_LAYER = "name", "class", "pattern", "approach"


def read_pally(pattern: Mapping[str, Any]) -> LayoutFile:
    pallet, product = pattern["dimensions"], pattern["productDimensions"]
    length, width = (number_of(pallet[it], f"the pallet's {it}") for it in ("length", "width"))
    grip = pattern.get("maxGrip")
    grip = int(number_of(grip, "maxGrip")) if re.fullmatch(r"[1-9][0-9.]*", str(grip)) else None
    found = LayoutFile(pally=pattern)
    found.add(_entries(found, pattern, length, width, grip))
    if free_height := number_of(pallet.get("height") or 0, "the pallet's height"):
        found.free_height = exact_of(free_height)
    padding = number_of((pattern.get("guiSettings") or {}).get("boxPadding") or 0, "the padding")
    name, description = (str(pattern.get(it) or "") for it in ("name", "description"))
    has_no_title = OUR_HEADING.fullmatch(name)
    found.options = {
        "pallet": in_mm(length, width),
        "pallet_height": in_mm(pallet.get("palletHeight")),
        "weight": as_weight(product.get("weight") or None, "g"),
        "gap": in_mm(2 * padding) if padding else None,
        "title": None if has_no_title else name[: limits.TYPED_CHARACTERS] or None,
        "note": note_in(description),
        "grip": grip and min(grip, limits.GRIP_BOXES),
    }
    if fields := fields_that_follow_the_boxes(pattern):
        found.notes.append(
            f"The Pally pattern's {listed([quoted(it) for it in fields])} "
            f"{'are' if len(fields) > 1 else 'is'} not interpreted, and only a Pally pattern can "
            f"keep {'them' if len(fields) > 1 else 'it'}."
        )
    return found


def note_in(description: str) -> str | None:
    """Return what a description says, apart from the words that this program adds to it."""
    text = OUR_WARNING.sub("", description)
    heading = OUR_HEADING.match(text)
    return text[heading.end() if heading else 0 :][: limits.TYPED_CHARACTERS] or None


def fields_that_follow_the_boxes(pattern: Mapping[str, Any]) -> list[str]:
    """Name the fields that are not interpreted, and that are wrong once boxes move or reorder."""
    names = ["zones"] if pattern.get("zones") else []
    for kind in pattern["layerTypes"]:
        if kind.get("class") != "separator":
            names += (name for name, value in kind.items() if value and name not in _OF_A_LAYER)
            for box in kind.get("pattern") or ():
                names += (name for name, it in box.items() if it and name not in _OF_A_BOX)
    return list(dict.fromkeys(names))


def _entries(
    found: LayoutFile, pattern: Mapping[str, Any], length: float, width: float, grip: int | None
) -> Iterator[Entry]:
    product, kinds = pattern["productDimensions"], {it["name"]: it for it in pattern["layerTypes"]}
    a, b, height = (
        number_of(product[it], f"the box's {it}") for it in ("length", "width", "height")
    )
    if len(pattern["layers"]) > 2 * limits.LAYOUT_FILE_BOXES:
        raise too_many_boxes()
    layer = 1
    for kind in map(kinds.__getitem__, pattern["layers"]):
        if kind.get("class") == "separator":
            thickness = number_of(kind.get("height") or 0, "a separator's height")
            found.pads.append(StatedPad(layer, thickness))
            continue
        along, across = APPROACH[CORNERS.get(kind.get("approach"), "front-left")]
        found.names[layer], pick, held = kind["name"], 1, 0
        for at, box in enumerate(kind["pattern"], 1):
            where = f"box {at} of the layer type {quoted(kind['name'])}"
            x, y = (number_of(box[name], f"the {name} of {where}") for name in "xy")
            angle = found.quarter_turns(number_of(turns_of(box)[0], f"the r of {where}"), where)
            if length >= width:  # Our x runs along the longer side.
                x, y, approach = y, width - x, (along, across)
            else:
                angle, approach = (angle + 90) % 360, (-across, along)
            dx, dy = (b, a) if angle % 180 else (a, b)
            yield Entry(layer, x, y, None, dx, dy, height, angle, pick=pick, approach=approach)
            held += 1
            if not number_of(box.get("f") or 0, f"the f of {where}") or held == grip:
                pick, held = pick + 1, 0
        layer += bool(kind["pattern"])


def turns_of(box: Mapping[str, Any]) -> list[Any]:
    """Return the angles at which a box of a pattern may be placed."""
    turns = box.get("r") or [0]
    return turns if isinstance(turns, list) else [turns]
