"""The limits on a load's height, weight, layers and boxes, each stated once."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.inputs.units import format_excess, format_weight
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest


class Tally(NamedTuple):
    """The totals of a load that the limits look at. `height` is that of the boxes alone."""

    boxes: int
    layers: int
    height: Fraction

    @classmethod
    def of(cls, load: Load) -> Tally:
        return cls(load.boxes, len(load.layers), load.height_of_boxes)


class Limit(NamedTuple):
    """One limit on a load, with the words for it.

    The load may use up `most`. Each unit of a tally's `measure` uses `each`, and `of_pads` says
    what the pads of so many layers use. Of several limits that stop a load together, the one with
    the lowest `rank` is named. `wording` names the limit in a sentence, and `amount` writes an
    excess over it.
    """

    name: str
    rank: int
    wording: str
    amount: Callable[[Fraction], str]
    most: Fraction | int
    measure: str
    each: Fraction | int = 1
    of_pads: Callable[[int], Fraction | int] = lambda layers: 0

    def allowance(self, layers: int) -> Fraction:
        """Return how much of its measure the limit allows beside the pads of so many layers."""
        return Fraction(self.most - self.of_pads(layers)) / self.each

    def excess(self, tally: Tally) -> Fraction:
        """Return by how much a load exceeds the limit, or 0 if it is within it."""
        used = getattr(tally, self.measure) * self.each + self.of_pads(tally.layers)
        return Fraction(max(0, used - self.most))

    def exceeded_by(self, excess: Fraction) -> str:
        return f"{self.amount(excess)} over {self.wording}"

    def layers_allowed(self, layer: Tally) -> int:
        """Return how many such layers the limit allows, with the pads that they need."""
        use = getattr(layer, self.measure) * self.each
        unpadded = int(max(0, self.most // use))
        if not self.of_pads(unpadded):
            return unpadded

        def is_too_many(layers: int) -> bool:
            return bool(layers * use + self.of_pads(layers) > self.most)

        return bisect_left(range(1, unpadded + 1), True, key=is_too_many)


def limits_of(request: LoadRequest) -> Iterator[Limit]:
    """Yield each limit that applies to a request, apart from the strength of its cartons."""
    options, mm = request.options, partial(format_excess, unit=request.unit)
    pad_mm, pad_kg = request.height_of_pads, request.weight_of_pads
    yield Limit("height", 1, "the height limit", mm, request.free_height, "height", 1, pad_mm)
    if options.weight and (most := request.max_weight) is not None:
        kg = partial(format_weight, unit=request.load_unit)
        yield Limit("weight", 2, "the weight limit", kg, most, "boxes", options.weight, pad_kg)
    if most := options.max_layers:
        yield Limit("layers", 4, "the layer limit", _number_of("layer"), most, "layers")
    if most := options.max_boxes:
        yield Limit("boxes", 5, "the box limit", _number_of("box"), most, "boxes")


def _number_of(noun: str) -> Callable[[Fraction], str]:
    return lambda number: counted(int(number), noun)


def exceeded_limits(request: LoadRequest, tally: Tally) -> list[Limit]:
    """List the limits that a load with these totals would exceed."""
    return [each for each in limits_of(request) if each.excess(tally)]


def wording_of(request: LoadRequest, limited_by: str) -> str:
    """Put into words what a plan's `limited_by` names."""
    others = {"both": "the height and weight limits", "strength": "the cartons' strength"}
    return (others | {each.name: each.wording for each in limits_of(request)})[limited_by]


def allowance(request: LoadRequest, layers: int) -> Tally:
    """Return the most boxes, layers and height allowed beside the pads of so many layers."""
    most = {"boxes": Fraction(limits.STACK_BOXES), "layers": Fraction(limits.STACK_BOXES)}
    for limit in limits_of(request):
        allowed = limit.allowance(layers)
        most[limit.measure] = min(allowed, most.get(limit.measure, allowed))
    return Tally(most["boxes"] // 1, most["layers"] // 1, most["height"])
