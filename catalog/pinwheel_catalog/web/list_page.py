"""A SKU list. The file travels in the form, so the server keeps nothing between requests."""

import binascii
import io
from base64 import b64decode, b64encode
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from itertools import islice
from typing import Any
from urllib.parse import parse_qsl, urlencode

from flask import Response, render_template, request, stream_template
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge, ServiceUnavailable

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, PinwheelError
from pinwheel_catalog.inputs.units import KG_PER, MM_PER
from pinwheel_catalog.library.from_list import ListSaver, storable
from pinwheel_catalog.library.keeper import Keeper
from pinwheel_catalog.library.labels import stamp_of
from pinwheel_catalog.library.library import check
from pinwheel_catalog.lists.files.workbook import sheet_names
from pinwheel_catalog.lists.headings.roles import ROLES
from pinwheel_catalog.lists.hints.wording import UnclearColumnsError, meaning
from pinwheel_catalog.lists.planning.row_plan import RowSettings
from pinwheel_catalog.lists.reading import Reading, SkuList, list_from, read_grid
from pinwheel_catalog.lists.table.header import Table, find_table
from pinwheel_catalog.loads.request.option_sets import LIST_OPTIONS
from pinwheel_catalog.loads.request.options import LoadOptions
from pinwheel_catalog.render.labels import label_of
from pinwheel_catalog.render.reading_text import reading_lines, unit_text
from pinwheel_catalog.web.fields import UNIT_SYSTEMS, Field
from pinwheel_catalog.web.forms import Backend, Form, sentence, usual_pallet
from pinwheel_catalog.web.guards import check_write, stop_if_abandoned
from pinwheel_catalog.web.library_page import listing
from pinwheel_catalog.web.list_downloads import download
from pinwheel_catalog.web.list_planning import Planning, shown_steps

_READING: dict[str, tuple[str, ...]] = {
    "unit": tuple(MM_PER),
    "weight_unit": tuple(KG_PER),
    "decimal": ("point", "comma"),
    "encoding": (),
    "sheet_name": (),
}
"""The fields that say how to read one file, each with its choices."""
_KEPT_FOR_BACK = {"Cache-Control": "private, no-cache"}  # Else the browser asks to send it again.
_MAIN_ROLES = "sku", "length", "width", "height", "size", "weight"
_NO_COLUMN = "none"
_COLUMNS_IN_A_MENU, _VALUES_SHOWN = 300, 3


def page(backend: Backend) -> ResponseReturnValue:
    if request.method != "POST":
        usual = {} if request.args.get("profile") else usual_pallet(request.args)
        return render_template("list.html", **_form(backend, usual | request.args.to_dict()))
    parameters: dict[str, str] = {}
    table = skus = None
    with ExitStack() as turn:
        try:
            parameters = _parameters()
            kind = parameters.get("download")
            turn.enter_context(backend.workload.one_list(is_download=bool(kind)))
            form = _options_form(backend, parameters)
            given = form.given((*LIST_OPTIONS, "unit", "weight_unit", "profile"))
            reading = _reading(parameters, given)._replace(library=backend.library)
            grid = read_grid(io.BytesIO(_content(parameters)), reading)
            table = find_table(grid.rows, reading.mapping)
            if len(table.body) > limits.WEB_ROWS:
                raise RequestEntityTooLarge(
                    f"A list has at most {limits.WEB_ROWS:,} rows here; `batch` takes more."
                )
            skus = list_from(grid, table, reading)
            profile = form.profile.name if form.profile else None
            settings = RowSettings.of(LoadOptions.parse(given), skus, profile, backend.library)
            planning = Planning(backend, skus, settings, [item.carton for item in skus.items])
            if kind in ("save", "check"):
                return _to_the_library(kind, planning, form)
            if kind:
                return download(kind, skus, planning.to_the_end)
        except (PinwheelError, RequestEntityTooLarge, ServiceUnavailable) as refusal:
            error, status = refusal, 400
            if isinstance(refusal, HTTPException):
                error = InputError(str(refusal.description), getattr(refusal, "option", None))
                status = refusal.code or status
            assert isinstance(error, PinwheelError)
            if status == 413 and not getattr(error, "option", None):
                parameters |= {"content": "", "name": ""}
            shown = _form(backend, parameters, table, skus, error)
            return render_template("list.html", **shown), status, _KEPT_FOR_BACK
        shown = _form(backend, parameters, table, skus) | {"skus": skus, "planned_with": parameters}
        steps = shown_steps(planning, given)
        response = Response(
            stream_template("list.html", **shown, steps=steps), headers=_KEPT_FOR_BACK
        )
        response.call_on_close(turn.pop_all().close)
        return response


def _parameters() -> dict[str, str]:
    """Return the form's values. A new file drops those that were about reading the last one."""
    parameters, upload = request.form.to_dict(), request.files.get("file")
    if not upload or not upload.filename:
        return parameters
    of_the_last = parse_qsl(parameters.get("read_with", ""))
    kept = {
        name: text
        for name, text in parameters.items()
        if not name.startswith("map_") and (name, text) not in of_the_last
    }
    return kept | {"name": upload.filename, "content": b64encode(upload.read()).decode()}


def _to_the_library(kind: str, planning: Planning, form: Form) -> str:
    """Save the list's loads, or check the specs against its cartons. Then show the library."""
    backend, skus = planning.backend, planning.skus
    shown = Form({name: form.text(name) for name in ("units", "profile")})
    if kind == "check":
        checked = check(Keeper(backend.library), skus, form.text("profile"), stop_if_abandoned)
        return listing(
            backend, shown, checked, f"The specs were checked against {form.text('name')}."
        )
    check_write(backend.may_write)
    saver = ListSaver(backend.library, skus, planning.settings)
    planning._replace(cartons=saver.cartons()).to_the_end(storable, saver.receive)
    tally = saver.save(stamp_of(None, None), replace=bool(form.text("replace")))
    return listing(backend, Form({"units": form.text("units")}), said=str(tally))


def _options_form(backend: Backend, parameters: Mapping[str, str]) -> Form:
    """Make the form of the options, without the units, which here are about the file's cells."""
    form = Form({name: text for name, text in parameters.items() if name not in _READING})
    form.offer_profiles(backend.library)
    return form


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


def _reading(parameters: Mapping[str, str], given: Mapping[str, Any]) -> Reading:
    chosen = ((role, parameters.get(f"map_{role}")) for role in ROLES)
    mapping = [f"{role}={'' if text == _NO_COLUMN else text}" for role, text in chosen if text]
    unit, weight_unit, decimal, encoding, sheet = (
        parameters.get(name) or given.get(name) for name in _READING
    )
    return Reading.parse(mapping, unit, weight_unit, decimal, encoding, sheet)


def _form(
    backend: Backend,
    parameters: dict[str, str],
    table: Table | None = None,
    skus: SkuList | None = None,
    error: PinwheelError | None = None,
) -> dict[str, Any]:
    form = _options_form(backend, parameters)
    form.error = error if isinstance(error, InputError) and error.option in LIST_OPTIONS else None
    message = sentence(error) if error and not form.error else ""
    if isinstance(error, UnclearColumnsError) and error.answers:
        hint = error.answers[0].hint
        likeliest = {f"map_{role}": at or _NO_COLUMN for role, at in hint.mapping.items()}
        parameters = parameters | likeliest | dict(hint.options)
        cure = "The likeliest reading is now chosen below: check it, and plan again."
        first_box = f"Most likely, the first box is {meaning(error.answers[0])}"
        message = f"{sentence(InputError(error.question))}. {first_box}. {cure}"
    first = [form.profile_menu(), form.unit_menu()]
    first.append(
        form.menu("pallet", blank="As in the list" + " or the profile" * bool(form.profiles))
    )
    first += map(form.option, ("max_height", "vehicle", "pallets_high", "interlock"))
    sheets: list[str] = []
    with suppress(InputError, RequestEntityTooLarge):
        sheets = sheet_names(_content(parameters))
    samples = _samples(table) if table else {}
    menus = [_menu(role, parameters, table, skus, samples) for role in ROLES] if table else []
    used = {f"map_{role}" for role in (*_MAIN_ROLES, *(skus.columns if skus else ()))}
    reading = [
        Field(
            name,
            label_of(name),
            parameters.get(name, ""),
            choices=[("", "found out"), *zip(each, each, strict=True)] if each else (),
        )
        for name, each in (_READING | {"sheet_name": tuple(sheets)}).items()
    ]
    return {
        "form": form,
        "first": first,
        "menus": [menu for menu in menus if menu.name in used or menu.value],
        # Without a table there are no menus, but the corrections must outlast the error.
        "corrections": {} if table else {k: it for k, it in parameters.items() if k[:4] == "map_"},
        "usual_pallets": {it: usual_pallet({"units": it})["pallet"] for it in UNIT_SYSTEMS},
        "samples": samples,
        "reading": reading_lines(skus) if skus else [],
        "topics": {
            "More columns": [menu for menu in menus if menu.name not in used and not menu.value],
            "Reading the file": reading,
            **form.topics(LIST_OPTIONS, first),
        },
        "read_with": urlencode(
            {it.name: it.value for it in reading if it.value and parameters.get("content")}
        ),
        "name": parameters.get("name", ""),
        "content": parameters.get("content", ""),
        "error": message,
        "limits": limits,
    }


def _samples(table: Table) -> dict[str, str]:
    """Return a few values of each column, by the column's number."""
    samples = {}
    for column in table.columns[:_COLUMNS_IN_A_MENU]:
        cells = dict.fromkeys(filter(None, (row.cell(column.at)[:24] for row in table.body[:50])))
        samples[str(column.number)] = " · ".join(islice(cells, _VALUES_SHOWN)) or "(empty)"
    return samples


def _menu(
    role: str,
    parameters: Mapping[str, str],
    table: Table,
    skus: SkuList | None,
    samples: Mapping[str, str],
) -> Field:
    columns = {
        str(each.number): f"{each.number}: {each.title[:60]}"
        for each in table.columns[:_COLUMNS_IN_A_MENU]
    }
    value = parameters.get(f"map_{role}", "")
    found = skus.columns.get(role) if skus and not value else None
    automatic = f"{found.number}: {found.title[:60]} (found)" if found else "–"
    choices = [("", automatic), (_NO_COLUMN, "No column"), *columns.items()]
    values = samples.get(str(found.number) if found else value, "")
    shown = next((it for it in skus.shown if it.use.role == role), None) if skus else None
    if shown and shown.unit:
        values += f"; unit: {unit_text(shown)}"
    if found and shown and shown.use.source == "values":
        choices[0] = "", f"{found.number}: {found.title[:60]} (guessed)"
    label = f"Column of {role.replace('_', ' ')}s" if role.endswith("_unit") else label_of(role)
    return Field(f"map_{role}", label, value, values, choices=choices)
