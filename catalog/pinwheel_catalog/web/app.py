"""The routes."""

from functools import partial
from pathlib import Path

from flask import Flask, Response, jsonify, render_template, request, send_from_directory
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException, NotFound

from pinwheel_catalog.errors import InputError, PinwheelError
from pinwheel_catalog.store.library.file import library_path
from pinwheel_catalog.web import (
    api,
    catalog_page,
    compare_page,
    design_page,
    editor_page,
    guards,
    library_page,
    list_page,
    load_page,
    resize_page,
    save_page,
    spec_page,
)
from pinwheel_catalog.web.forms import Backend, for_a_page

_STATIC_TYPES = {
    "page.css": "text/css",
    "page.js": "text/javascript",
    "editor.js": "text/javascript",
}


def make_app(
    db: Path | None = None,
    host: str = "localhost",
    *,
    is_public: bool = False,
    library: Path | None = None,
    allow_writes: bool = False,
) -> Flask:
    """Make the web app.

    `host` is what it listens on, and `is_public` says that this is not loopback. The library
    is then read-only, unless `allow_writes` is set.
    """
    app = Flask(__package__, static_folder=None)
    backend = Backend(db, guards.Workload(), library_path(library), allow_writes or not is_public)
    app.request_class = guards.InMemoryRequest
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.add_template_filter(for_a_page, "worded")
    app.jinja_env.globals["may_write"] = backend.may_write
    app.before_request(partial(guards.check_origin, host, is_public))
    app.after_request(guards.add_headers)
    app.register_error_handler(HTTPException, _refusal)
    app.register_error_handler(PinwheelError, _refusal)
    app.add_url_rule("/", "load", partial(load_page.page, backend), methods=["GET", "POST"])
    app.add_url_rule("/edit", "edit", partial(editor_page.page, backend))
    app.add_url_rule("/download/<kind>", "download", partial(load_page.download, backend))
    app.add_url_rule("/design", "design", partial(design_page.page, backend))
    app.add_url_rule("/resize", "resize", partial(resize_page.page, backend))
    app.add_url_rule("/catalog", "catalog", partial(catalog_page.page, backend))
    app.add_url_rule("/list", "list", partial(list_page.page, backend), methods=["GET", "POST"])
    app.add_url_rule("/compare", "compare", partial(compare_page.page, backend))
    for path, page in {
        "/library": library_page.page,
        "/library/profile": library_page.profile,
        "/library/spec": spec_page.page,
        "/library/save": save_page.page,
    }.items():
        app.add_url_rule(path, path, partial(page, backend), methods=["GET", "POST"])
    app.add_url_rule("/library/download/<kind>", "spec_file", partial(spec_page.download, backend))
    app.add_url_rule("/api/<name>", "api", partial(api.answer, backend))
    app.add_url_rule("/static/<path:filename>", "static", _static_file)
    app.add_url_rule("/favicon.ico", "icon", lambda: ("", 204))
    return app


def _static_file(filename: str) -> Response:
    """Send a static file with its type, since Windows often calls a script plain text."""
    if filename not in _STATIC_TYPES:
        raise NotFound("There is no such file.")
    return send_from_directory("static", filename, mimetype=_STATIC_TYPES[filename])


def _refusal(error: HTTPException | PinwheelError) -> ResponseReturnValue:
    headers = []
    if isinstance(error, HTTPException):
        status, message = error.code or 500, error.description or ""
        headers = [each for each in error.get_headers() if each[0] != "Content-Type"]
    else:
        status, message = 400 if isinstance(error, InputError) else 500, error.remark
    if request.path.startswith("/api/"):
        return jsonify(error=message), status, headers
    return render_template("refusal.html", message=message), status, headers
