"""A load's files: the links to them, and the responses."""

import re
from base64 import b64encode
from collections.abc import Iterator, Mapping
from hashlib import sha256
from typing import Any

from flask import Response
from werkzeug.exceptions import NotFound

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.library.keeper import SpecReport
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render.load_files import LOAD_FILES, LoadFile, export_notes
from pinwheel_catalog.render.pictures.sheet_folder import safe_names
from pinwheel_catalog.web.forms import link, sentence
from pinwheel_catalog.web.guards import POLICY


def file_of(kind: str) -> LoadFile:
    if kind not in LOAD_FILES:
        raise NotFound("There is no such file.")
    return LOAD_FILES[kind]


def file_response(kind: str, report: LoadReport, saved: SpecReport | None = None) -> Response:
    file = file_of(kind)
    file.check(report.request)
    response = Response(data := file.contents(report, saved), mimetype=file.media_type)
    if kind == "sheet" and (style := re.search(b"<style>(.*?)</style>", data, re.DOTALL)):
        # The sheet must need no other file, so its one style is allowed by its hash.
        digest = b64encode(sha256(style[1]).digest()).decode()
        policy = POLICY.replace("style-src 'self'", f"style-src 'sha256-{digest}'")
        response.headers["Content-Security-Policy"] = policy.replace(
            "img-src 'self'", "img-src data:"
        )
    else:
        title = f"{saved.spec.sku}-r{saved.spec.revision}" if saved else "load"
        (name,) = safe_names([(title.encode("ascii", "replace").decode(), 1)], file.suffix)
        response.headers["Content-Disposition"] = f"attachment; filename={name}"
    return response


def offered_files(
    report: LoadReport, path: str, given: Mapping[str, Any]
) -> Iterator[tuple[str, str, list[str]]]:
    """Yield each file's label, its address if it can be made, and what to know about it."""
    for kind, file in LOAD_FILES.items():
        if kind == "sheet":
            continue  # It has a button of its own.
        try:
            file.check(report.request)
        except InputError as error:
            yield file.label, "", [sentence(error)]
        else:
            remarks = file.warnings(file.shown(report)) + file.notes(report)
            remarks += export_notes(report) if kind == "robot" else []
            label = f"{file.label} ({file.units})" if file.units else file.label
            yield label, link(f"{path}/{kind}", given), remarks
