"""How many equal layers the limits allow, and which limit binds."""

from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

from pinwheel_catalog.inputs.units import format_weight
from pinwheel_catalog.layers.deck import problem_of
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.limits.rules import Limit, Tally, exceeded_limits, limits_of
from pinwheel_catalog.loads.limits.strength import allowed_load
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation
from pinwheel_catalog.solver.two_block import grid


class Capacity(NamedTuple):
    per_layer: int
    full_layers: int
    part_layer: int
    limited_by: str

    @property
    def boxes(self) -> int:
        return self.per_layer * self.full_layers + self.part_layer

    @property
    def layers(self) -> int:
        return self.full_layers + bool(self.part_layer)


def capacity(
    request: LoadRequest, orientation: Orientation, per_layer: int, *, overhangs: bool = False
) -> Capacity:
    """Return how many layers of `per_layer` boxes the limits allow.

    `overhangs` says whether any box reaches past the deck.
    """
    layer = Tally(per_layer, 1, orientation.height)
    limits = [*limits_of(request), *strength_limit(request, per_layer, overhangs=overhangs)]
    layers = [limit.layers_allowed(layer) for limit in limits]
    full, boxes = min(layers), [count * per_layer for count in layers]
    for at, limit in enumerate(limits if request.fills_part_layer else ()):
        if limit.measure == "boxes" and limit.name != "strength":
            boxes[at] = max(full * per_layer, limit.allowance(full + 1) // 1)
    most = min(boxes)
    binding = [limit for limit, count in zip(limits, boxes, strict=True) if count == most]
    return Capacity(per_layer, full, most - full * per_layer, _limited_by(binding))


def strength_limit(request: LoadRequest, per_layer: int, *, overhangs: bool) -> Iterator[Limit]:
    """Yield the limit that the cartons' strength sets in columns, where they are strongest."""
    options, allowed = request.options, allowed_load(request, in_columns=True, overhangs=overhangs)
    if options.weight and allowed is not None:
        # A bottom box carries its column, and its share of the pads and of the loads on top.
        high, weight = options.pallets_high, options.weight
        most = (allowed + weight) * per_layer - (high - 1) * (request.pallet_weight or 0)
        most += len(request.pads_after(0, 1)) * (options.pad_weight or 0)  # Those lie under it.
        yield Limit(
            "strength",
            3,
            "what a bottom carton may carry",
            lambda kg: format_weight(kg / per_layer, request.load_unit),
            most,
            "boxes",
            high * weight,
            lambda layers: high * request.weight_of_pads(layers),
        )


def _limited_by(binding: list[Limit]) -> str:
    if {"height", "weight"} <= {each.name for each in binding}:
        return "both"
    return min(binding, key=lambda each: each.rank).name


def fewest_per_layer(request: LoadRequest, best_count: int) -> int:
    """Return the fewest boxes per layer that the planner tries."""
    share = (
        tuning.LEAST_SHARE_OF_A_STEADY_LAYER
        if request.asks_for_steadiness
        else tuning.LEAST_SHARE_OF_A_LAYER
    )
    return ceil(best_count * share)


def most_boxes(
    request: LoadRequest, orientation: Orientation, per_layer: int, fewest: int = 1
) -> int:
    """Bound the boxes of any load of equal layers, with `fewest` to `per_layer` in each."""
    most = 0
    for count in range(per_layer, max(1, fewest) - 1, -1):
        allowed = capacity(request, orientation, count)
        # A part layer that is spread over the columns might be carried; none is searched for.
        is_open = request.fills_part_layer and allowed.limited_by == "strength"
        most = max(most, allowed.boxes + is_open)
        if request.fills_part_layer or allowed.limited_by in ("height", "layers"):
            break  # Fewer boxes per layer give no more.
    return most


def binding_limit(load: Load) -> str:
    """Name the limit that the load would exceed with one more layer, or one more box."""
    request, top = load.request, load.top
    one_more = Tally(
        load.boxes + (1 if request.fills_part_layer else len(top)),
        len(load.layers) + top.is_full,
        load.height_of_boxes + (top.orientation.height if top.is_full else 0),
    )
    if exceeded := exceeded_limits(request, one_more):
        return _limited_by(exceeded)
    if allowed_load(request, in_columns=True, overhangs=False) is not None:
        return "strength"
    # Only the search stopped this load: name the limit that it came nearest to.
    return capacity(request, top.orientation, len(load.first)).limited_by


def plain_boxes(request: LoadRequest) -> int:
    """Count the boxes of a plain grid in columns, which gives a load's size before any search."""
    counts = (
        (each, grid(problem_of(request.deck.space(each.base))).count)
        for each in request.orientations()
    )
    return max((capacity(request, each, count).boxes for each, count in counts if count), default=0)
