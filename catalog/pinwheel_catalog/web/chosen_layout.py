"""The layout that a user chose or uploaded: how it travels, and how long it stays in force."""

import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode
from collections.abc import Mapping
from contextlib import suppress
from typing import Any
from urllib.parse import parse_qsl, urlencode

from werkzeug.datastructures import FileStorage

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, blaming
from pinwheel_catalog.inputs.layouts.reading import read_layout_file
from pinwheel_catalog.inputs.pallets import parse_pallet
from pinwheel_catalog.inputs.units import parse_size, typed_size
from pinwheel_catalog.loads.request.from_file import parse_request
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.request.options import HANDLING, OPTIONS, LoadOptions
from pinwheel_catalog.loads.request.profiles import request_under
from pinwheel_catalog.loads.request.sources import OF_THE_RUN, merged
from pinwheel_catalog.loads.survey.current import ABOUT_THE_GOODS
from pinwheel_catalog.web.forms import Backend, Form, form_or_example
from pinwheel_catalog.web.guards import PastLimit

NO_LAYOUT = {"layout": "", "file": "", "file_name": "", "today": ""}
EXAMPLES = {
    "metric": {"box": "380x240x210", "weight": "7.5"},
    "us": {"box": "15x9.5x8", "weight": "16"},
}
_BESIDE_TODAYS = "box", *ABOUT_THE_GOODS, *OF_THE_RUN, *HANDLING, "quantity", "note", "show_falling"


def load_form(backend: Backend, typed: Mapping[str, str]) -> Form:
    """Read the form of a load. Every page that shows, edits or saves one starts here."""
    form = form_or_example(typed, "box", EXAMPLES)
    form.offer_profiles(backend.library)
    return form


def given_by(form: Form) -> dict[str, Any]:
    """Return the box, the profile and the options of a form, as a command would get them."""
    return {"box": form.text("box"), **form.given(("profile", *OPTIONS))}


def request_of(form: Form) -> LoadRequest:
    """Read a form's request. Only an upload counts as a file: a typed name is never opened.

    A layout that is chosen for an uploaded load replaces its pattern, and keeps all the rest.
    """
    given, profile = given_by(form), form.profile
    if form.text("today"):
        # Today's load may exceed the limits, so it has its own.
        stated = merged(profile.options if profile else {}, given)
        given = {name: stated[name] for name in (*_BESIDE_TODAYS, "layout") if name in stated}
        given, profile = given | dict(parse_qsl(form.text("today"))), None
    if not form.text("file"):
        return request_under(profile, None, given, opens_files=False)
    load = request_under(profile, None, given | {"layout": _unpacked(form.text("file"))})
    if "layout" not in given:
        return load
    return with_another_pattern(load).changed(layout=LoadOptions.parse(given).layout)


def with_another_pattern(load: LoadRequest) -> LoadRequest:
    """Ask for a load with the product, the rules and the layer count of an uploaded one."""
    assert load.brought is not None
    layers = len(load.brought.sequence)
    return load.changed(layout=None, max_layers=min(layers, load.options.max_layers or layers))


def todays_own(options: Mapping[str, Any], form: Form) -> str:
    """Write those options of today's load that the form does not hold."""
    own = {name: it for name, it in options.items() if name not in ABOUT_THE_GOODS}
    return urlencode({name: it for name, it in own.items() if it != form.text("box")})


def stamp(form: Form) -> str:
    """Return a text that tells which layout a form has, and for which box and pallet.

    The form sends it back. Sizes are rounded, so that a switch of units does not change it.
    """
    unit, rules = form.text("unit") or "mm", form.profile.options if form.profile else {}
    box, pallet = (
        parse_size(form.text("box"), unit=unit),
        parse_pallet(form.text("pallet") or rules.get("pallet", ""), unit=unit),
    )
    layout = zlib.crc32("".join(map(form.text, NO_LAYOUT)).encode(errors="replace"))
    sizes = ",".join(f"{float(it or 0):.1f}" for it in (*box[:3], *pallet.deck))
    return f"{layout}:{sizes}{form.text('today') and form.text('current')}"


def drop_if_outdated(form: Form) -> bool:
    """Drop a layout that was chosen for another box or pallet, and return whether there was one."""
    with suppress(InputError):  # The page reports a value that cannot be read.
        layout, _, sizes = stamp(form).partition(":")
        old_layout, _, old_sizes = form.text("layout_for").partition(":")
        if any(map(form.text, NO_LAYOUT)) and layout == old_layout and sizes != old_sizes:
            form.put(**NO_LAYOUT)
            return True
    return False


def address_with_upload(form: Form, upload: FileStorage | None) -> str:
    """Return the address of an uploaded layout, with the box and the pallet that the file has."""
    if not upload or not upload.filename:
        raise InputError("choose a file to upload", "upload")
    data = upload.read()
    packed = urlsafe_b64encode(zlib.compress(data, 9)).decode()
    if len(data) > limits.WEB_UPLOAD_BYTES or len(packed) > limits.WEB_PACKED_LAYOUT_CHARACTERS:
        raise PastLimit("This file is too large for the page; use the command line.", "upload")
    with blaming("upload"):
        file = read_layout_file(data, {}, form.text("unit") or None)
    typed, given = given_by(form), {"layout": data}
    if not file.options.get("pallet"):
        given |= merged(
            form.profile.options if form.profile else {}, form.given(("pallet", "unit"))
        )
    try:
        load = parse_request(None, given)
    except InputError as error:
        if error.option != "box" or form.example:
            raise
        load = parse_request(typed["box"], given | form.given(("unit",)))
    changes = {**NO_LAYOUT, "file": packed, "file_name": upload.filename, "pattern": ""}
    is_same_box = is_same_deck = False
    with suppress(InputError):
        before = LoadRequest.parse(typed["box"], form.given(("pallet", "unit")))
        is_same_box = not form.example and load.box in before.box.on_each_side()
        is_same_deck = load.pallet.deck == before.pallet.deck
    if not is_same_box:
        changes |= {"box": typed_size(load.box.as_size("mm")[:3], "mm"), "weight": ""}
    if not is_same_deck:
        changes["pallet"] = load.pallet.code or typed_size(load.pallet.deck, "mm")
    return form.link("/", **changes)


def _unpacked(packed: str) -> bytes:
    try:
        return zlib.decompressobj().decompress(urlsafe_b64decode(packed), limits.WEB_UPLOAD_BYTES)
    except (ValueError, zlib.error):
        raise InputError("the address is damaged; upload the layout again", "upload") from None
