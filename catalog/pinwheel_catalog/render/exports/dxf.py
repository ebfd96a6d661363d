"""True-size layer plans in mm. The first has the deck's corner at the origin; others follow on."""

import io
import re
from collections.abc import Sequence
from importlib.util import find_spec
from textwrap import wrap
from typing import Any

from pinwheel_catalog.errors import missing_extra
from pinwheel_catalog.geometry.space import Placement
from pinwheel_catalog.loads.results.placements import pick_outlines
from pinwheel_catalog.loads.results.plan import StackPlacement
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render.load_text import excess_text, load_facts, load_title
from pinwheel_catalog.render.pictures.svg import Panel, label_bar
from pinwheel_catalog.render.stacking_text import layer_runs, letters

_COLOURS = {
    "DECK": 8,
    "BOXES": 7,
    "NUMBERS": 5,
    "LABELS": 1,
    "DIMENSIONS": 3,
    "TEXT": 7,
    "PICKS": 6,
}


def check_installed() -> None:
    if find_spec("ezdxf") is None:
        raise missing_extra("[[dxf]]", "cad")


def layer_plans(report: LoadReport) -> str:
    check_installed()
    from ezdxf.filemanagement import new

    drawing = new("R2010", setup=["styles", "dimstyles"], units=4)  # 4 stands for mm.
    for name, colour in _COLOURS.items():
        drawing.layers.add(name, color=colour)
    deck = report.request.pallet.outline
    length, width = map(float, report.load.floor_space)
    sheet = _Sheet(drawing.modelspace(), max(deck) / 40)
    runs = layer_runs(report.load)
    for at, (layer, letter) in enumerate(letters(report.load).items()):
        sheet.offset = at * (length + 12 * sheet.size)
        sheet.plan(report.placed[layer], pick_outlines(layer, report.request.options), deck)
        layers = ", ".join(run.layers for run in runs if letter in run.letters.split())
        caption = f"{letter}: {len(layer)} boxes; layers {layers}"
        sheet.text(caption, 0, (deck[1] + width) / 2 + 4 * sheet.size, sheet.size, "TEXT")
    sheet.offset = 0
    pads = [f"{name}: {value}" for name, value in load_facts(report) if name == "Pads"]
    lines = ["Drawing unit: mm", *pads, report.plan.note, load_title(report), report.plan.title]
    lines += wrap(excess_text(report), 100)[::-1]
    for line, words in enumerate(filter(None, lines)):
        y = (deck[1] + width) / 2 + (7 + 2.5 * line) * sheet.size
        sheet.text(words, 0, y, 1.3 * sheet.size, "TEXT")
    _open_on_everything(drawing)
    with io.StringIO() as stream:
        drawing.write(stream)
        return stream.getvalue()


def _open_on_everything(drawing: Any) -> None:
    from ezdxf import bbox

    space = drawing.modelspace()
    # The boxes, which may be thousands, lie within their dimension lines.
    outer = (each for each in space if each.dxf.layer in ("DECK", "DIMENSIONS", "TEXT"))
    extents = bbox.extents(outer, fast=True)
    space.reset_extents(extents.extmin, extents.extmax)
    drawing.header["$EXTMIN"], drawing.header["$EXTMAX"] = extents.extmin, extents.extmax
    # A view is given by its height, so this one shows the whole in any window as wide as 4:3.
    height = 1.1 * max(extents.size.y, extents.size.x * 3 / 4)
    drawing.set_modelspace_vport(height, extents.center.vec2)


class _Sheet:
    def __init__(self, space: Any, size: float) -> None:
        self._space, self.size, self.offset = space, size, 0.0

    def plan(
        self, boxes: Sequence[StackPlacement], picks: Sequence[Placement], deck: tuple[float, float]
    ) -> None:
        self._rectangle(0, 0, *deck, "DECK")
        height = min(1.5 * self.size, min(boxes[0].dx, boxes[0].dy) / (1 + len(str(len(boxes)))))
        for order, it in enumerate(
            [*picks] or [Placement(it.x, it.y, it.dx, it.dy) for it in boxes], 1
        ):
            self.text(
                str(order), it.x + it.dx / 2, it.y + it.dy / 2, height, "NUMBERS", is_centred=True
            )
        for pick in picks:
            self._rectangle(pick.x, pick.y, pick.dx, pick.dy, "PICKS")
        for box in boxes:
            self._rectangle(box.x, box.y, box.dx, box.dy, "BOXES")
            if box.label_angle is not None:
                self._rectangle(*label_bar(box, box.label_angle), "LABELS")
        left, bottom, right, top = Panel(boxes, deck).bounds()
        x0, y0, x1, y1 = Panel(boxes, None).bounds()
        self._dimension((0, 0), (deck[0], 0), (0, bottom - 2.5 * self.size), 0)
        self._dimension((deck[0], 0), deck, (right + 2.5 * self.size, 0), 90)
        self._dimension((x0, y1), (x1, y1), (0, top + self.size), 0)
        self._dimension((x0, y0), (x0, y1), (left - self.size, 0), 90)

    def text(
        self, words: str, x: float, y: float, height: float, layer: str, *, is_centred: bool = False
    ) -> None:
        from ezdxf.enums import TextEntityAlignment as Alignment

        entity = self._space.add_text(_literal(words), height=height, dxfattribs={"layer": layer})
        align = Alignment.MIDDLE_CENTER if is_centred else Alignment.LEFT
        entity.set_placement((self.offset + x, y), align=align)

    def _rectangle(self, x: float, y: float, dx: float, dy: float, layer: str) -> None:
        x += self.offset
        corners = (x, y), (x + dx, y), (x + dx, y + dy), (x, y + dy)
        self._space.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})

    def _dimension(
        self,
        start: tuple[float, float],
        end: tuple[float, float],
        line: tuple[float, float],
        angle: int,
    ) -> None:
        p1, p2, base = ((self.offset + x, y) for x, y in (start, end, line))
        style = {"dimlfac": 1, "dimdec": 1, "dimdsep": ord("."), "dimtxt": self.size}
        style |= dict.fromkeys(("dimasz", "dimgap", "dimexe", "dimexo"), self.size / 3)
        self._space.add_linear_dim(
            base, p1, p2, angle=angle, override=style, dxfattribs={"layer": "DIMENSIONS"}
        ).render()


def _literal(words: str) -> str:
    """Remove line breaks, and spell DXF's codes (%%, ^ and \\U+) so that they stay text."""
    words = re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", words)
    words = re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", words)
    return re.sub("%{2,}", lambda run: "%%%" * len(run[0]), words).replace("^", "^ ")
