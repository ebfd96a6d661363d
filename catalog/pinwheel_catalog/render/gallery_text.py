"""The loads of the gallery, in words."""

from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.loads.results.plan import LayoutRow, TradeOff
from pinwheel_catalog.mentions import Remark
from pinwheel_catalog.render.words import degrees

NOT_ALL = "These are different loads with as many boxes, but not every layout that exists."

EVEN_LAYERS = {
    "column": "columns",
    "mirror-x": "mirrored",
    "mirror-y": "mirrored",
    "half-turn": "turned",
    "paired": "different",
}


def best_at(row: LayoutRow) -> list[str]:
    return ["recommended", *row.best_at] if row.number == 1 else list(row.best_at)


def summary(row: LayoutRow) -> str:
    tilt = "" if row.tilt_angle is None else f", tilt {degrees(row.tilt_angle)}"
    picks = f", {row.picks:,} picks" if row.picks < row.boxes else ""
    return f"{counted(row.blocks, 'block')}{picks}{tilt}{', bonded' if row.bonded else ''}"


def loss_in_percent(row: TradeOff) -> str:
    return f"{row.loss / (row.boxes_per_layer + row.loss):.1%}"


def trade_off_text(row: TradeOff) -> str:
    """Describe a trade-off in a line that says how to get it."""
    return Remark(
        f"With {loss_in_percent(row)} fewer boxes per layer, [[per_layer {row.boxes_per_layer}]] "
        f"leans {degrees(row.tilt_angle)} ({counted(row.boxes, 'box')})."
    )
