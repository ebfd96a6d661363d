"""How one pattern stacks, by the code of `stack --pattern`. Only a query with a height imports
this."""

from math import atan, degrees, inf
from typing import Any, NamedTuple

import numpy as np

from pinwheel_catalog.geometry.physics import tilt_bounds
from pinwheel_catalog.inputs.units import Size
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.loads.candidates.given import FixedPool
from pinwheel_catalog.loads.candidates.stock import Stock
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.request.options import LoadOptions
from pinwheel_catalog.loads.search.no_load import best_or_refusal
from pinwheel_catalog.loads.search.planner import Planner
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.store.database import Database


class Stacked(NamedTuple):
    """A pattern's load, and its figures under the names that a query's rows give them."""

    load: Load
    figures: dict[str, Any]


def _planner(database: Database, notation: str, box: Size, given: dict[str, Any]) -> Planner:
    request = LoadRequest.of(box, LoadOptions.parse(given | {"pattern": notation}), "kg")
    return Planner(
        request, Stock(request, LayerFinder(database), Budget(inf, passes_interrupt=True))
    )


def tilt_bound(database: Database, notation: str, box: Size, given: dict[str, Any]) -> float:
    """Return an angle that a pattern's load does not exceed, far more quickly than stacking it."""
    planner, forces = _planner(database, notation, box, given), [0.0]
    for step in planner.fullest_steps:
        (room,), layers = planner.rooms(step), step.allowed.layers
        pool = planner.source.pool(planner.request, step, room, alternate=True)
        assert isinstance(pool, FixedPool)
        if step.allowed.per_layer > tilt_bounds.MOST_BOXES:
            return 90
        if not pool or layers < 2:
            forces.append(float(box.width / (max(1, layers) * step.family.orientation.height)))
            continue
        edges = np.stack([pool[0].odd.centred_edges, *(it.even.centred_edges for it in pool)])
        bounds, evens = (
            tilt_bounds.TiltBounds(edges, room.deck, room.per_mm),
            np.arange(1, len(edges)),
        )
        height = float(step.family.orientation.height)
        forces.append(bounds.forces(0 * evens, evens, 1, layers, height)[-1].max())
    return degrees(atan(max(forces))) + 1e-6


def stacked(database: Database, notation: str, box: Size, given: dict[str, Any]) -> Stacked:
    """Stack a pattern of this box. `given` holds the options of `stack`, as they were typed."""
    load, pair, *_ = best_or_refusal(_planner(database, notation, box, given))
    figures = {
        "layers": len(load.layers),
        "arrangement": pair.arrangement,
        "min_support": float(load.min_support),
        "tilt_angle": load.tilt.angle if load.tilt else None,
        "column_tilt_angle": load.column_tilt.angle,
    }
    return Stacked(load, figures)
