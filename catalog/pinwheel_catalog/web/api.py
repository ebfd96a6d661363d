"""The commands' JSON, for other languages."""

import io
from collections.abc import Callable
from inspect import Parameter, signature
from typing import Any

from flask import Response, request
from werkzeug.exceptions import NotFound, RequestEntityTooLarge

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.numbers import parse_count
from pinwheel_catalog.layers.fit import fit
from pinwheel_catalog.layers.resize import resize
from pinwheel_catalog.loads.compare.compare import plan_each
from pinwheel_catalog.loads.design.design import design
from pinwheel_catalog.loads.request.profiles import profile_named, request_under
from pinwheel_catalog.loads.stack import stack
from pinwheel_catalog.lookup.catalog import Catalog
from pinwheel_catalog.render.compare_text import json_record
from pinwheel_catalog.render.exports import records
from pinwheel_catalog.web.forms import Backend, is_set
from pinwheel_catalog.web.guards import (
    check_seconds,
    check_size,
    stop_if_abandoned,
    within_the_time_limit,
)
from pinwheel_catalog.web.load_page import report_within_limits

_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "query": Catalog.query,
    "fit": fit,
    "stack": stack,
    "compare": stack,  # It takes the same parameters.
    "resize": resize,
    "design": design,
}
_NOT_OFFERED = "self", "db", "progress", "map", "library"


def answer(backend: Backend, name: str) -> Response:
    if name not in _FUNCTIONS:
        raise NotFound(f"There is no such route; choose from {', '.join(_FUNCTIONS)}.")
    given, stream = _keywords(_FUNCTIONS[name], name in ("stack", "design")), io.StringIO()
    check_seconds(given.get("time_limit"))
    if name == "design" and parse_count(given.get("limit", 1), "limit") > limits.WEB_CASES:
        raise RequestEntityTooLarge(f"The limit is at most {limits.WEB_CASES} here.")
    with backend.workload.search():
        if name == "query":
            with Catalog(backend.db) as catalog:
                records.write_json_list(
                    catalog.query(**given, progress=within_the_time_limit()), stream
                )
        elif name == "compare":
            rows = plan_each(given, backend.library, backend.db, stop_if_abandoned, check_size)
            records.write_json_list(list(map(json_record, rows)), stream)
        elif name == "stack":
            profile = profile_named(given.get("profile"), backend.library)
            report = report_within_limits(
                backend, request_under(profile, given["box"], given, opens_files=False)
            )
            records.write_json(report.with_placements(), stream)
        else:
            given |= {"library": backend.library} if name == "design" else {}
            records.write_json(
                _FUNCTIONS[name](**given, db=backend.db, progress=stop_if_abandoned), stream
            )
    return Response(stream.getvalue(), mimetype="application/json")


def _keywords(function: Callable[..., Any], needs_pallet: bool) -> dict[str, Any]:
    known = {
        name: each
        for name, each in signature(function).parameters.items()
        if name not in _NOT_OFFERED
    }
    given: dict[str, Any] = {}
    for name, texts in request.args.lists():
        name = "tolerance" if name == "lambda" else name
        if name not in known:
            raise InputError(f"unknown parameter {quoted(name)}; choose from {', '.join(known)}")
        if known[name].default is False:
            given[name] = is_set(name, texts[-1])
        elif texts[-1].strip():
            given[name] = texts[-1]
    for name, parameter in known.items():
        is_needed = parameter.default is Parameter.empty or (function is stack and name == "box")
        is_needed |= needs_pallet and name == "pallet" and "profile" not in given
        if is_needed and name not in given:
            raise InputError(f"the parameter {name} is missing; add it")
    return given
