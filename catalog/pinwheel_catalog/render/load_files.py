"""The files that a load can be written as. The command and the page both offer this list."""

from collections.abc import Callable
from typing import NamedTuple

from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.library.keeper import SpecReport
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.mentions import Remark
from pinwheel_catalog.render.exports import dxf, pally, robot
from pinwheel_catalog.render.pictures import pdf
from pinwheel_catalog.render.pictures.load_layers import gallery_drawing
from pinwheel_catalog.render.pictures.sheet import load_sheet


class LoadFile(NamedTuple):
    """One kind of file.

    `check` refuses a request that the file cannot hold, before any search. `units` are those of a
    file that does not follow the user's.
    """

    label: str
    suffix: str
    media_type: str
    write: Callable[..., str | bytes]
    check: Callable[[LoadRequest], None] = lambda request: None
    notes: Callable[[LoadReport], list[str]] = lambda report: []
    warnings: Callable[[LoadReport], list[str]] = lambda report: []
    is_export: bool = True
    units: str = ""

    def contents(self, report: LoadReport, saved: SpecReport | None = None) -> bytes:
        """Make the file. Only a sheet shows the spec that a load was `saved` as."""
        more = (self.suffix, saved) if self.write is load_sheet else ()
        made = self.write(self.shown(report), *more)
        return made.encode(errors="backslashreplace") if isinstance(made, str) else made

    def shown(self, report: LoadReport) -> LoadReport:
        """Return the report that the file is made from. An export may be of the last pallet."""
        return report.exported if self.is_export else report


def export_notes(report: LoadReport) -> list[str]:
    """Say which pallet the exports are of, if an order has a last one that is not full."""
    if report.last is None:
        return []
    full, last = counted(report.load.boxes, "box"), counted(report.last.boxes, "box")
    if report.request.options.last_pallet:
        return [f"The exports are of the order's last pallet, with {last}."]
    cure = f"for the order's last one, with {last}, add [[last_pallet]]"
    return [Remark(f"The exports are of a full pallet, with {full}; {cure}.")]


LOAD_FILES = {
    "sheet": LoadFile("Load sheet", ".html", "text/html", load_sheet, is_export=False),
    "pdf": LoadFile(
        "Sheet as PDF",
        ".pdf",
        "application/pdf",
        load_sheet,
        lambda _: pdf.check_installed(),
        is_export=False,
    ),
    "draw": LoadFile("Drawing", ".svg", "image/svg+xml", gallery_drawing, is_export=False),
    "robot": LoadFile("Robot list", ".csv", "text/csv", robot.placing_list, units="mm"),
    "pally": LoadFile(
        "Pally pattern",
        ".json",
        "application/json",
        pally.pally_pattern,
        pally.check_request,
        pally.pally_notes,
        pally.pally_warnings,
        units="mm and g",
    ),
    "dxf": LoadFile(
        "DXF drawing",
        ".dxf",
        "image/vnd.dxf",
        dxf.layer_plans,
        lambda _: dxf.check_installed(),
        units="mm",
    ),
}
