"""The options of `fit`, side by side."""

from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.layers.fit import FitPlan
from pinwheel_catalog.layers.request import LayerRequest
from pinwheel_catalog.render.layer_text import fit_title
from pinwheel_catalog.render.pictures.svg import Panel, contact_sheet
from pinwheel_catalog.render.words import kind_of, percent, rigidity


def fit_sheet(plan: FitPlan, request: LayerRequest) -> str:
    panels = [
        Panel(
            option.placements,
            request.deck.pallet.outline,
            (
                counted(option.boxes, "box") + (f", {option.loss} fewer" if option.loss else ""),
                " ".join(filter(None, [kind_of(option.category), option.notation])),
                f"{rigidity(option.rigid)}, {percent(option.utilization)} covered",
            ),
        )
        for option in plan.options
    ]
    return contact_sheet(panels, fit_title(plan, request), cell=320)
