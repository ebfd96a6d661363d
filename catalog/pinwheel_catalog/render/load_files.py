"""The files that a load can be written as. The command and the page both offer this list."""

from collections.abc import Callable
from typing import NamedTuple

from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render.exports import dxf, pally, robot
from pinwheel_catalog.render.pictures.load_layers import gallery_drawing
from pinwheel_catalog.render.pictures.sheet import load_sheet


class LoadFile(NamedTuple):
    """One kind of file. `check` refuses a request that the file cannot hold, before any search."""

    label: str
    suffix: str
    media_type: str
    text: Callable[[LoadReport], str]
    check: Callable[[LoadRequest], None] = lambda request: None
    notes: Callable[[LoadRequest], list[str]] = lambda request: []
    warnings: Callable[[LoadReport], list[str]] = lambda report: []


LOAD_FILES = {
    "sheet": LoadFile("Load sheet", ".html", "text/html", load_sheet),
    "draw": LoadFile("Drawing", ".svg", "image/svg+xml", gallery_drawing),
    "robot": LoadFile("Robot list", ".csv", "text/csv", robot.placing_list),
    "pally": LoadFile(
        "Pally pattern",
        ".json",
        "application/json",
        pally.pally_pattern,
        pally.check_request,
        pally.pally_notes,
        pally.pally_warnings,
    ),
    "dxf": LoadFile(
        "DXF drawing", ".dxf", "image/vnd.dxf", dxf.layer_plans, lambda _: dxf.check_installed()
    ),
}
