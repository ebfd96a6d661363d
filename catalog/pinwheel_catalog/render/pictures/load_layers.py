"""The different layers of a load, and a vehicle's floor, seen from above."""

from functools import partial
from textwrap import wrap
from typing import NamedTuple

from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.inputs.units import format_size
from pinwheel_catalog.loads.results.findings import Listed
from pinwheel_catalog.loads.results.placements import pick_outlines
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render.gallery_text import best_at, summary
from pinwheel_catalog.render.load_text import excess_text, load_title
from pinwheel_catalog.render.order_text import loaded_floor
from pinwheel_catalog.render.pictures.svg import Panel, contact_sheet, dimensioned
from pinwheel_catalog.render.stacking_text import gaps_text, letters, offsets_text


class Figure(NamedTuple):
    """An SVG drawing with the plain texts around it. `offsets` gives distances for the packer."""

    caption: str
    detail: str
    svg: str
    offsets: str = ""


def layer_figures(report: LoadReport, other_unit: str | None = None) -> list[Figure]:
    load, unit, figures = report.load, report.request.unit, []
    for layer, letter in letters(load).items():
        boxes, below = report.placed[layer], load.layers[-2] if len(load.layers) > 1 else None
        falling = {
            box for at, some in load.falling.items() if load.layers[at] is layer for box in some
        }
        panel = Panel(
            boxes,
            report.request.pallet.outline,
            unit=unit,
            below=report.placed[below] if below and not layer.is_full else (),
            label_angles=[box.label_angle for box in boxes],
            picks=pick_outlines(layer, report.request.options),
            falling=[layer.space.in_mm(layer.boxes[at]) for at in sorted(falling)],
            other_unit=other_unit,
        )
        caption = f"{letter}: {counted(len(layer), 'box')}{'' if layer.is_full else ', part layer'}"
        if panel.picks:
            caption += f", {counted(len(panel.picks), 'pick')}"
        if load.is_mixed:
            caption += f", {format_size(layer.orientation.height, unit=unit)} high"
        drawing = dimensioned(panel, numbered=True, letter_share=1 / 28)
        offsets = offsets_text(layer, report.request.options, unit)
        figures.append(Figure(caption, gaps_text(layer, unit), drawing, offsets))
    return figures


def floor_figure(report: LoadReport) -> Figure | None:
    (places, caption), vehicle = loaded_floor(report), report.request.options.vehicle
    if not places or vehicle is None:
        return None
    floor = float(vehicle.length), float(vehicle.width)
    panel = Panel(places, floor, unit=report.request.unit, deck_name="floor")
    return Figure(
        caption,
        "The front wall is on the left, and the door on the right",
        dimensioned(panel, numbered=True, letter_share=1 / 60),
    )


def pair_panels(listed: Listed, captions: tuple[str, ...]) -> list[Panel]:
    """Return a listed load's bottom layer under these captions, and then the next that differs."""
    load, deck = listed.load, listed.load.request.pallet.outline
    odd, even = load.first, next((it for it in load.layers if it is not load.first), load.first)
    outlines = partial(pick_outlines, options=load.request.options)
    name = "Even layers" if even.is_full and even.orientation == odd.orientation else "Higher up"
    return [
        Panel([layer.space.in_mm(box) for box in layer.boxes], deck, words, picks=outlines(layer))
        for layer, words in ((odd, captions), (even, (name,)))
    ]


def gallery_drawing(report: LoadReport) -> str:
    """Draw both layers of each listed load, or of the planned one if none is listed."""
    if not report.gallery:
        deck, names = report.request.pallet.outline, letters(report.load).items()
        panels = [
            Panel(
                report.placed[layer],
                deck,
                (f"Layer {name}",),
                picks=pick_outlines(layer, report.request.options),
            )
            for layer, name in names
        ]
        return contact_sheet(
            panels, load_title(report), cell=450, across=2, warning=excess_text(report)
        )
    panels = []
    for listed, row in zip(report.gallery, report.plan.layouts, strict=True):
        titles = wrap(", ".join(best_at(row)), 36)
        panels += pair_panels(listed, (f"No. {row.number}: odd layers", summary(row), *titles))
    return contact_sheet(panels, load_title(report), cell=250, across=4)
