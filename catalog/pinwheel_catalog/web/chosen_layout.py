"""The layout that a user chose or uploaded: how it travels, and how long it stays in force."""

import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode
from contextlib import suppress
from typing import Any

from werkzeug.datastructures import FileStorage

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, blaming
from pinwheel_catalog.inputs.layouts.reading import read_layout_file
from pinwheel_catalog.inputs.pallets import parse_pallet
from pinwheel_catalog.inputs.units import parse_size, typed_size
from pinwheel_catalog.loads.request.from_file import parse_request
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.request.options import OPTIONS
from pinwheel_catalog.web.forms import Form
from pinwheel_catalog.web.guards import PastLimit

NO_LAYOUT = {"layout": "", "file": "", "file_name": ""}


def given_by(form: Form) -> dict[str, Any]:
    """Return the box and the options of a form, as a command would get them."""
    return {"box": form.text("box"), **form.given(OPTIONS)}


def request_of(form: Form) -> LoadRequest:
    """Read a form's request. Only an upload counts as a file: a typed name is never opened."""
    given = given_by(form)
    if form.text("file") and "layout" not in given:
        return parse_request(given["box"], given | {"layout": _unpacked(form.text("file"))})
    return LoadRequest.parse(given["box"], given)


def stamp(form: Form) -> str:
    """Return a text that tells which layout a form has, and for which box and pallet.

    The form sends it back. Sizes are rounded, so that a switch of units does not change it.
    """
    unit = form.text("unit") or "mm"
    box, pallet = (
        parse_size(form.text("box"), unit=unit),
        parse_pallet(form.text("pallet"), unit=unit),
    )
    layout = zlib.crc32((form.text("layout") + form.text("file")).encode(errors="replace"))
    return f"{layout}:{','.join(f'{float(it or 0):.1f}' for it in (*box[:3], *pallet.deck))}"


def drop_if_outdated(form: Form) -> bool:
    """Drop a layout that was chosen for another box or pallet, and return whether there was one."""
    if form.text("layout"):
        form.put(file="", file_name="")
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
        given |= form.given(("pallet", "unit"))
    try:
        load = parse_request(None, given)
    except InputError as error:
        if error.option != "box" or form.example:
            raise
        load = parse_request(typed["box"], given | form.given(("unit",)))
    changes = {**NO_LAYOUT, "file": packed, "file_name": upload.filename, "pattern": ""}
    changes |= dict.fromkeys(form.example, "")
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
