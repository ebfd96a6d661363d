"""The best layer for a real box, and the best pinwheels beside it."""

import os
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass

from pinwheel_catalog.geometry.layout import Rect, shifted
from pinwheel_catalog.geometry.physics.stability import areas_on_deck, as_edges
from pinwheel_catalog.geometry.space import LayerSpace, Placement
from pinwheel_catalog.inputs.numbers import Value, format_share, parse_count, parse_share
from pinwheel_catalog.inputs.units import SizeValue
from pinwheel_catalog.layers.carried import CarriedLayers
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.layers.deck import equivalent_of, overhang_warnings
from pinwheel_catalog.layers.overhang import near_miss
from pinwheel_catalog.layers.request import LayerRequest
from pinwheel_catalog.mentions import Remark
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.candidates import Candidate
from pinwheel_catalog.store.database import Database


@dataclass(frozen=True, slots=True)
class FitOption:
    """One layer that `fit` offers.

    `pinwheel` is true for a catalog pattern, and for an asymmetric one within the jag.
    """

    notation: str | None
    category: str
    pinwheel: bool
    boxes: int
    loss: int
    rigid: bool
    jag: float
    length: float
    width: float
    utilization: float
    placements: tuple[Placement, ...]


@dataclass(frozen=True, slots=True)
class FitPlan:
    """What `fit` returns.

    `most_boxes` is above `boxes` only if `rigid` left the fullest layer out.

    Attributes:
        boxes, upper_bound, proven, cut_short, warnings: For the top option.
        equivalent: As in `solve`.
        notes: A slight overhang that would give 10% more boxes.
        most_boxes: The best count of any kind; above `boxes` only with `rigid=True`.
        options: Best first. Each has `boxes`, `loss`, `pinwheel`, and the kind and layer as in
            `solve`.
    """

    boxes: int
    upper_bound: int
    proven: bool
    cut_short: bool
    most_boxes: int
    warnings: tuple[str, ...]
    options: tuple[FitOption, ...]
    equivalent: tuple[int, int, int, int]
    notes: tuple[str, ...] = ()


def fit(
    box: SizeValue,
    pallet: SizeValue,
    *,
    overhang: Value | SizeValue = 0,
    gap: Value = 0,
    max_jag: Value = "3%",
    rigid: bool = False,
    time_limit: Value = 2,
    limit: Value | None = None,
    unit: str | None = None,
    db: os.PathLike[str] | str | None = None,
    progress: Callable[[float], None] | None = None,
) -> FitPlan:
    """Find the best layer for a box, and the best pinwheels beside it.

    Args:
        box: Length and width, as "400x300" or two values.
        pallet: A code such as "P1208", or a size.
        overhang: Allowed past each edge, or for ends and sides apart; negative for a margin.
        gap: Clearance between neighbouring boxes.
        max_jag: How far a pinwheel's opposite edges may differ, as a share.
        rigid: Keeps only layers in which no box can slide.
        time_limit: The longest that the search may take, in seconds.
        limit: The most options to return.
        unit: The unit of bare lengths; mm by default.
        db: A catalog to use instead of the shipped one.
        progress: Is called with the share of the time limit that is used, once the search is slow.

    Raises:
        InputError: If a value cannot be read, or no box fits.
        FileError: If the catalog cannot be read.
    """
    request = LayerRequest.parse(box, pallet, overhang, gap, time_limit, unit)
    return plan_fit(request, max_jag=max_jag, rigid=rigid, limit=limit, db=db, progress=progress)


def plan_fit(
    request: LayerRequest,
    *,
    max_jag: Value,
    rigid: bool,
    limit: Value | None,
    db: os.PathLike[str] | str | None,
    progress: Callable[[float], None] | None,
) -> FitPlan:
    size, deck = request.box, request.deck
    jag = parse_share(max_jag, "jag")
    most_options = None if limit is None else parse_count(limit, "limit")
    budget = Budget(request.seconds, progress)
    space = deck.checked_space(size.base, size.unit)
    with closing(Database(db)) as database:
        choices = (finder := LayerFinder(database)).choices(space, budget, jag)
        shortlist = choices.shortlist
        listed = [each for each in shortlist if each.rigid or not rigid][:most_options]
        best = listed[0]
        boxes = space.centred_boxes(best.layout, best.boxes)
        weak = list(_support_warnings(request, boxes, finder, budget))
    missed = near_miss(deck, size.base, shortlist[0].boxes, budget, finder.memo)
    return FitPlan(
        best.boxes,
        choices.upper_bound,
        best.boxes == choices.upper_bound,
        choices.cut_short,
        shortlist[0].boxes,
        (*overhang_warnings(space, boxes, size.unit), *weak, *map(str, request.doubts)),
        tuple(_option(each, space, best.boxes) for each in listed),
        equivalent_of(space),
        (str(Remark(missed.note(size.unit))),) if missed else (),
    )


def _support_warnings(
    request: LayerRequest, boxes: list[Rect], finder: LayerFinder, budget: Budget
) -> Iterator[str]:
    """Warn if a load could not use this layer, because the deck carries too little of a box."""
    space, support = request.deck.space(request.box.base), request.min_support
    centred = as_edges(shifted(boxes, -space.deck_length // 2, -space.deck_width // 2))
    if areas_on_deck(centred, space.deck).min() < support * space.box_area:
        count, _ = CarriedLayers(finder, budget, support).best(*request.spaces(request.box.base))
        yield (
            f"A load needs {format_share(support)} of every box's base on the deck, which this "
            f"layer lacks. With that much support, `stack` finds {count:,} per layer."
        )


def _option(candidate: Candidate, space: LayerSpace, most: int) -> FitOption:
    layout = candidate.layout
    return FitOption(
        candidate.notation,
        candidate.category,
        candidate.is_pinwheel,
        layout.count,
        most - layout.count,
        candidate.rigid,
        float(candidate.jag),
        *space.footprint(layout),
        space.utilization(layout.count),
        space.placements(layout, layout.count),
    )
