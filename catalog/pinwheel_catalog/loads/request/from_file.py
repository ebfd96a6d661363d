"""A request whose options may also come from a profile or from a layout file."""

import os
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from pinwheel_catalog.errors import InputError, blaming, listed
from pinwheel_catalog.inputs.layouts.assembly import assembled
from pinwheel_catalog.inputs.layouts.columns import ROLES
from pinwheel_catalog.inputs.layouts.reading import contents_of_layout, read_layout_file
from pinwheel_catalog.inputs.layouts.whole import WholeLoad
from pinwheel_catalog.inputs.mapping import parse_mapping
from pinwheel_catalog.inputs.pads import TOP, Pads
from pinwheel_catalog.inputs.units import SizeValue, parse_size, parse_unit, typed_length
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.request.options import HANDLING, OPTIONS, LoadOptions
from pinwheel_catalog.loads.request.sources import OF_THE_RUN, merged, only_given, pallet_in

_OF_THE_PADS = "pads", "pad_every", "pad_thickness", "unit"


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


def parse_request(
    box: SizeValue | None,
    given: Mapping[str, Any],
    profile: Mapping[str, Any] = {},
    *,
    opens_files: bool = True,
) -> LoadRequest:
    """Read a request. A profile's options, and then a layout file's, supply what is not given.

    The layout may also be the bytes of a file, or a whole load. `given` may hold `map`.
    A server turns `opens_files` off, so that no typed name is ever opened.
    """
    typed = only_given(given if box is None else {**given, "box": box})
    mapping = parse_mapping(given.get("map") or (), ROLES)
    layout, whole = typed.get("layout"), None
    if (opens_files and names_a_file(layout)) or isinstance(layout, bytes):
        data = layout if isinstance(layout, bytes) else contents_of_layout(Path(typed["layout"]))
        whole = _read(data, mapping, typed)
    elif mapping:
        raise InputError("[[map]] needs a table of positions", "layout", cure="add [[layout FILE]]")
    elif isinstance(layout, WholeLoad):
        whole = layout
    elif layout is None and "refit" in typed:
        raise InputError("[[refit]] needs a layout", "layout", cure="add [[layout]]")
    options = _with_build(whole, profile, typed) if whole else merged(profile, typed)
    if "box" not in options:
        raise InputError("no box is given", "box", cure="add [[box]], such as 400x300x250")
    request = LoadRequest.parse(options["box"], options, options.keys() - typed.keys())
    if (
        whole
        and whole.free_height
        and not (request.options.max_height or request.pallet.max_height)
    ):
        return request.changed(max_height=whole.free_height + (request.deck_height or 0))
    return request


def _read(data: bytes, mapping: Mapping[str, str], typed: Mapping[str, Any]) -> WholeLoad:
    with blaming("unit"):
        unit = parse_unit(typed.get("unit"))
    with blaming("box"):
        size = parse_size(typed["box"], unit=unit or "mm") if "box" in typed else None
    if size and size.height is None:
        LoadRequest.parse(typed["box"], {})  # This raises the usual error.
    with blaming("layout"):
        file = read_layout_file(data, mapping, unit)
        sides = (*size.base, size.height) if size and size.height else None
        try:
            return assembled(file, sides, may_move="refit" in typed)
        except InputError as error:
            if not file.doubt:
                raise
            raise InputError(f"{error.problem}. {file.doubt}", error.option) from None


def _with_build(
    whole: WholeLoad, profile: Mapping[str, Any], typed: Mapping[str, Any]
) -> dict[str, Any]:
    """Return all the options for a given load, with the load itself as the layout."""
    own = only_given(whole.options)
    for name in OF_THE_RUN:
        own.pop(name, None)
    options = merged(own, profile, typed)
    if (pallet := pallet_in(options)) is None:
        raise InputError("the layout file names no pallet", "pallet", cure="add [[pallet]]")
    warnings, theirs = whole.warnings, pallet_in(own)
    if theirs and theirs.deck != pallet.deck and "refit" not in typed:
        statement = f"The layout is for a pallet of {theirs.label()}, and not {pallet.label()}."
        warnings += (f"{statement} To centre it on this one, add [[refit]].",)
    changed = [
        name
        for name in HANDLING
        if name in typed
        or (name in profile and str(profile[name]) != str(own.get(name, OPTIONS[name].default)))
    ]
    notes = whole.notes
    if changed:
        named = listed([f"[[{name}]]" for name in changed])
        notes += (f"The order, the angles and the picks were planned anew, for {named}.",)
    is_anew = whole.is_planned_anew or bool(changed)
    layout = replace(whole, is_planned_anew=is_anew, notes=notes, warnings=warnings)
    is_thickness_given = "pad_thickness" in {**profile, **typed}
    return options | _pads(whole, options, typed, is_thickness_given) | {"layout": layout}


def _pads(
    whole: WholeLoad, options: Mapping[str, Any], typed: Mapping[str, Any], is_overruled: bool
) -> dict[str, Any]:
    """Return the options that add the load's own pads to those that are asked for.

    If `is_overruled`, a stronger source has set the thickness of every pad.
    """
    if not whole.pads:
        return {}
    asked = LoadOptions.parse({name: options.get(name) for name in _OF_THE_PADS})
    pads, usual, found = asked.pads or Pads(), asked.pad_thickness, dict[str, Any]()
    thicknesses = {mm for place in whole.pads.values() for mm in place}
    if usual is None and len(thicknesses) == 1 and (usual := thicknesses.pop() or None):
        found["pad_thickness"] = typed_length(usual)
    places, own = set(pads.places), dict[int, tuple[Fraction, ...]]()
    for at, stated in whole.pads.items():
        place = TOP if at == len(whole.sequence) else at
        if "pads" in typed and pads.thicknesses_at(place):
            continue
        stated = (usual or Fraction(0),) * len(stated) if is_overruled else stated
        own[place] = () if stated == (usual or 0,) else stated
        is_regular = asked.pad_every and 0 < place < TOP and place % asked.pad_every == 0
        places |= {place} if own[place] or not is_regular else set()
    kept = [each for each in pads.own if each[0] not in own]
    kept += [(place, mm) for place, stated in own.items() for mm in stated]
    if places:
        found["pads"] = Pads(frozenset(places), tuple(sorted(kept, key=lambda each: each[0])))
    return found
