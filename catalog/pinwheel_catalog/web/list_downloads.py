"""A list's plans as a file. They are planned again, so that the file is what the form now says."""

import io
from collections.abc import Callable
from zipfile import ZIP_DEFLATED, ZipFile

from flask import Response

from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.geometry.space import Placement
from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.lists.reading import SkuList
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render.exports import sku_plans
from pinwheel_catalog.render.exports.workbook import write_workbook
from pinwheel_catalog.render.pictures.sheet import Sheet, sheet_of
from pinwheel_catalog.render.pictures.sheet_folder import INDEX, file_names, index_page

_MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
    "zip": "application/zip",
}


def download(kind: str, skus: SkuList, plan: Callable[..., ListResults]) -> Response:
    """Send a list's plans as a file. `plan` takes a detailer and a receiver, as `plan_all` does."""
    if kind not in _MEDIA_TYPES:
        raise InputError(f"there is no download {quoted(kind)}")
    file = io.BytesIO()
    if kind == "zip":
        _write_sheets(skus, plan, file)
    elif kind == "xlsx":
        write_workbook(plan(), file)
    else:
        sku_plans.write_csv(plan(), text := io.StringIO(newline=""))
        file.write(_encoded(text.getvalue()))
    name = "load-sheets" if kind == "zip" else "plans"
    headers = {"Content-Disposition": f"attachment; filename={name}.{kind}"}
    return Response(file.getvalue(), mimetype=_MEDIA_TYPES[kind], headers=headers)


def _write_sheets(skus: SkuList, plan: Callable[..., ListResults], file: io.BytesIO) -> None:
    if not skus.has_heights:
        raise InputError("load sheets need the boxes' heights; add them to the list")
    names = file_names(skus.items)
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:

        def receive(rows: list[int], sheet: Sheet) -> None:
            for at in rows:
                archive.writestr(names[at], _encoded(sheet.titled(skus.items[at].title)))

        archive.writestr(INDEX, _encoded(index_page(plan(_sheet, receive), names)))


def _sheet(result: LoadReport | tuple[Placement, ...]) -> Sheet | None:
    return sheet_of(result) if isinstance(result, LoadReport) else None


def _encoded(text: str) -> bytes:
    return text.encode(errors="backslashreplace")
