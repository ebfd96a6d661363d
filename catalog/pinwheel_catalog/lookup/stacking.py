"""How one pattern stacks, by the code of `stack --pattern`. Only a query with a height imports
this."""

from math import inf
from typing import Any, NamedTuple

from pinwheel_catalog.inputs.units import Size
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.loads.candidates.stock import Stock
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.request.options import LoadOptions
from pinwheel_catalog.loads.search.planner import Planner
from pinwheel_catalog.loads.search.refusal import best_or_refusal
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.store.database import Database


class Stacked(NamedTuple):
    """A pattern's load, and its figures under the names that a query's rows give them."""

    load: Load
    figures: dict[str, Any]


def stacked(database: Database, notation: str, box: Size, given: dict[str, Any]) -> Stacked:
    """Stack a pattern of this box. `given` holds the options of `stack`, as they were typed."""
    options = LoadOptions.parse(given | {"pattern": notation})
    request = LoadRequest.of(box, options, "kg")
    stock = Stock(request, LayerFinder(database), Budget(inf, passes_interrupt=True))
    load, pair, *_ = best_or_refusal(Planner(request, stock))
    figures = {
        "layers": len(load.layers),
        "arrangement": pair.arrangement,
        "min_support": float(load.min_support),
        "tilt_angle": load.tilt.angle if load.tilt else None,
        "column_tilt_angle": load.column_tilt.angle,
    }
    return Stacked(load, figures)
