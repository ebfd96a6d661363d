"""The results of `fit` and `resize` in words."""

from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.inputs.units import format_size
from pinwheel_catalog.layers.fit import FitPlan
from pinwheel_catalog.layers.request import LayerRequest
from pinwheel_catalog.layers.resize import ResizePlan
from pinwheel_catalog.render.words import proof


def _setting(request: LayerRequest) -> str:
    box, unit = request.box, request.box.unit
    return f"{format_size(*box.base, unit=unit)} on {request.deck.pallet.heading(unit)}"


def fit_title(plan: FitPlan, request: LayerRequest) -> str:
    verdict = proof(plan.boxes, plan.upper_bound)
    if plan.most_boxes > plan.boxes:
        verdict = f"best rigid layer found; a loose one holds {plan.most_boxes:,}"
    return f"{_setting(request)}: {counted(plan.boxes, 'box')}, {verdict}"


def resize_title(plan: ResizePlan, request: LayerRequest) -> str:
    now = f"{counted(plan.boxes, 'box')}, {proof(plan.boxes, plan.upper_bound)}"
    return f"{_setting(request)}: {now if plan.boxes else 'does not fit'}"
