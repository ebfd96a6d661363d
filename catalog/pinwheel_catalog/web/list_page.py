"""A SKU list. The file travels in the form, so the server keeps nothing between requests."""

import binascii
import io
from base64 import b64decode, b64encode
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from time import monotonic
from typing import Any

from flask import Response, render_template, request, stream_template
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import RequestEntityTooLarge

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, PinwheelError
from pinwheel_catalog.inputs.units import KG_PER, MM_PER
from pinwheel_catalog.lists.headings.roles import ROLES
from pinwheel_catalog.lists.hints.wording import UnclearColumnsError
from pinwheel_catalog.lists.planning.batch import plan_all
from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.lists.planning.row_fields import RowPlan
from pinwheel_catalog.lists.planning.row_plan import RowSettings
from pinwheel_catalog.lists.planning.typed import typed_options
from pinwheel_catalog.lists.reading import Reading, SkuList, list_from, read_grid
from pinwheel_catalog.lists.rows.carton import Carton
from pinwheel_catalog.lists.table.header import Table, find_table
from pinwheel_catalog.loads.request.options import BASICS, LIST_OPTIONS, LoadOptions
from pinwheel_catalog.render.exports import sku_plans
from pinwheel_catalog.render.exports.workbook import write_workbook
from pinwheel_catalog.render.labels import label_of, with_labels
from pinwheel_catalog.render.list_text import figures, summary
from pinwheel_catalog.web import forms
from pinwheel_catalog.web.forms import Backend, Field, link
from pinwheel_catalog.web.guards import check_seconds

_READING = {
    "unit": ("Bare lengths are in", tuple(MM_PER)),
    "weight_unit": ("Bare weights are in", tuple(KG_PER)),
    "decimal": ("Decimal mark", ("point", "comma")),
    "encoding": ("Text encoding", ()),
    "sheet_name": ("Sheet", ()),
}
_MAIN_ROLES = "sku", "length", "width", "height", "size", "weight"
_NO_COLUMN = "none"
_ROWS_A_STEP = 20
_COLUMNS_IN_A_MENU = 300


def page(backend: Backend) -> ResponseReturnValue:
    if request.method != "POST":
        return render_template("list.html", **_form({"pallet": "P1208"} | request.args.to_dict()))
    parameters, upload = request.form.to_dict(), request.files.get("file")
    if upload and upload.filename:
        parameters = {
            name: text for name, text in parameters.items() if not name.startswith("map_")
        }
        parameters |= {"name": upload.filename, "content": b64encode(upload.read()).decode()}
    table = skus = None
    with ExitStack() as turn:
        turn.enter_context(backend.workload.one_list())
        try:
            given = forms.given_options(parameters, LIST_OPTIONS)
            check_seconds(given.get("time_limit"))
            reading = _reading(parameters)
            grid = read_grid(io.BytesIO(_content(parameters)), reading)
            table = find_table(grid.rows, reading.mapping)
            if len(table.body) > limits.WEB_ROWS:
                raise RequestEntityTooLarge(
                    f"A list has at most {limits.WEB_ROWS:,} rows here; `batch` takes more."
                )
            skus = list_from(grid, table, reading)
            settings = RowSettings.of(LoadOptions.parse(given), skus)
        except PinwheelError as error:
            return render_template("list.html", **_form(parameters, table, skus, error)), 400
        steps = _planned(backend, skus, settings, given)
        response = Response(
            stream_template("list.html", **_form(parameters, table, skus), skus=skus, steps=steps)
        )
        response.call_on_close(turn.pop_all().close)
        return response


def _content(parameters: Mapping[str, str]) -> bytes:
    try:
        data = b64decode(parameters.get("content", ""))
    except (binascii.Error, ValueError):
        data = b""
    if len(data) > limits.WEB_UPLOAD_BYTES:
        raise RequestEntityTooLarge(
            f"A list has at most {limits.WEB_UPLOAD_BYTES // 10**6} MB here; `batch` takes more."
        )
    if not data:
        raise InputError("choose a file that holds a list of cartons")
    return data


def _reading(parameters: Mapping[str, str]) -> Reading:
    chosen = ((role, parameters.get(f"map_{role}")) for role in ROLES)
    mapping = [f"{role}={'' if text == _NO_COLUMN else text}" for role, text in chosen if text]
    unit, weight_unit, decimal, encoding, sheet = (
        parameters.get(name) or None for name in _READING
    )
    return Reading.parse(mapping, unit, weight_unit, decimal, encoding, sheet)


def _form(
    parameters: dict[str, str],
    table: Table | None = None,
    skus: SkuList | None = None,
    error: PinwheelError | None = None,
) -> dict[str, Any]:
    blamed = error if isinstance(error, InputError) and error.option in LIST_OPTIONS else None
    message = forms.sentence(error) if error and not blamed else ""
    if isinstance(error, UnclearColumnsError):
        likeliest = {f"map_{role}": at or _NO_COLUMN for role, at in error.answer.mapping.items()}
        parameters = parameters | likeliest | dict(error.answer.options)
        cure = "The likeliest reading is now chosen below: check it, and plan again."
        message = f"{message.splitlines()[0]}. {cure}"
    topics = forms.by_topic(forms.option_field(name, parameters, blamed) for name in LIST_OPTIONS)
    menus = [_menu(role, parameters, table, skus) for role in ROLES] if table else []
    used = {f"map_{role}" for role in (*_MAIN_ROLES, *(skus.columns if skus else ()))}
    reading = [
        Field(
            name,
            label,
            parameters.get(name, ""),
            choices=[("", "found out"), *zip(each, each, strict=True)] if each else (),
        )
        for name, (label, each) in _READING.items()
    ]
    return {
        "first": topics.pop(BASICS),
        "menus": [menu for menu in menus if menu.name in used or menu.value],
        "topics": {
            "More columns": [menu for menu in menus if menu.name not in used and not menu.value],
            "Reading the file": reading,
            **topics,
        },
        "name": parameters.get("name", ""),
        "content": parameters.get("content", ""),
        "error": message,
        "limits": limits,
    }


def _menu(role: str, parameters: Mapping[str, str], table: Table, skus: SkuList | None) -> Field:
    columns = {
        str(each.number): f"{each.number}: {each.title[:60]}"
        for each in table.columns[:_COLUMNS_IN_A_MENU]
    }
    value = parameters.get(f"map_{role}", "")
    found = skus.columns.get(role) if skus and not value else None
    automatic = f"{found.number}: {found.title[:60]} (found)" if found else "–"
    choices = [("", automatic), (_NO_COLUMN, "No column"), *columns.items()]
    return Field(f"map_{role}", label_of(role), value, choices=choices)


def _planned(
    backend: Backend, skus: SkuList, settings: RowSettings, given: dict[str, Any]
) -> Iterator[int | dict[str, Any]]:
    """The number of rows done, now and then; at last the result."""
    cartons, deadline = [item.carton for item in skus.items], monotonic() + limits.WEB_LIST_SECONDS
    late = RowPlan("error", f"not planned within {limits.WEB_LIST_SECONDS} s; use `batch`")
    plans: list[RowPlan] = []
    for start in range(0, len(cartons), _ROWS_A_STEP):
        yield start
        chunk = cartons[start : start + _ROWS_A_STEP]
        plans += (
            plan_all(chunk, settings, backend.db) if monotonic() < deadline else [late] * len(chunk)
        )
    results = ListResults(skus, plans, settings.options)
    text, book = io.StringIO(newline=""), io.BytesIO()
    sku_plans.write_csv(results, text)
    warnings = write_workbook(results, book) if len(results.columns) < 10_000 else []
    rows = []
    for item, plan in results.pairs:
        target = ""
        if isinstance(item.carton, Carton) and item.carton.box.height:
            own = typed_options(item.carton, settings)
            target = link("/", given | own | {"title": (item.sku or "")[: limits.TYPED_CHARACTERS]})
        rows.append(
            (
                figures(results, item, plan),
                target,
                " ".join(map(with_labels, [plan.error] if plan.error else plan.warnings)),
            )
        )
    yield {
        "summary": summary(results),
        "warnings": warnings,
        "rows": rows,
        "csv": b64encode(text.getvalue().encode(errors="backslashreplace")).decode(),
        "xlsx": b64encode(book.getvalue()).decode(),
    }
