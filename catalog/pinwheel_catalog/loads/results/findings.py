"""What the search hands on to the report. It is plain data, from which no search can be started."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from pinwheel_catalog.loads.candidates.families import LayerPair
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.results.plan import Alternative, CurrentLoad, VehiclePlan
from pinwheel_catalog.solver.candidates import Candidate


class Listed(NamedTuple):
    """A load of the gallery, with its pair of layers and what it is best at."""

    load: Load
    pair: LayerPair
    best_at: tuple[str, ...]


class Traded(NamedTuple):
    """A steadier load, which has `loss` fewer boxes per layer than the default."""

    listed: Listed
    loss: int


class LayerFacts(NamedTuple):
    """A load's first layer, and how it compares with the best layer and the best pinwheel."""

    pattern: Candidate
    arrangement: str
    footprint: tuple[Fraction, Fraction]
    best_count: int
    upper_bound: int
    best_pinwheel: Candidate | None
    code: str | None = None


class Today(NamedTuple):
    """The verdict on today's load: its figures, and its `excesses` over the limits in words.

    `options` are those of a `stack` command that gives such a load, if one was found.
    """

    load: CurrentLoad
    excesses: tuple[str, ...]
    options: dict[str, Any] | None = None


class Findings(NamedTuple):
    """All that the search found.

    `reasons` are notes on the choice, and `risks` are warnings.
    `last` is an order's last pallet, if that is not full. `rivals` are loads with another number of
    boxes, to be shown beside the `gallery`. `request` is what was asked for, written down.
    `can_refit` says that a refit would bring a given layout within its overhang.
    """

    load: Load
    layer: LayerFacts
    limited_by: str
    is_proven: bool = False
    cut_short: bool = False
    reasons: tuple[str, ...] = ()
    vehicle: VehiclePlan | None = None
    last: Load | None = None
    pinwheel: Alternative | None = None
    bonded: Alternative | None = None
    today: Today | None = None
    rivals: tuple[Listed, ...] = ()
    gallery: tuple[Listed, ...] = ()
    searched: Alternative | None = None
    risks: tuple[str, ...] = ()
    request: Mapping[str, Any] = {}
    can_refit: bool = False
    trade_offs: tuple[Traded, ...] = ()
