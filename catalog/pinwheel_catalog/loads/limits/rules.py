"""The limits on a load's height, weight, layers and boxes, each stated once."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from pinwheel_catalog import limits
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
    """One limit, of `most`.

    Each unit of a tally's `measure` uses up `each`, and each pad `per_pad`.
    """

    name: str
    most: Fraction | int
    measure: str
    each: Fraction | int = 1
    per_pad: Fraction | int = 0

    def room(self, pads: int) -> Fraction:
        """Return how much of its measure the limit allows beside so many pads."""
        return Fraction(self.most - pads * self.per_pad) / self.each

    def is_passed_by(self, tally: Tally, pads: int) -> bool:
        return bool(getattr(tally, self.measure) > self.room(pads))

    def layers_allowed(self, layer: Tally, pad_every: int) -> int:
        """Return how many such layers are allowed, with a pad after every so many."""
        use, pad = getattr(layer, self.measure) * self.each, self.per_pad
        if not pad:
            return int(max(0, self.most // use))
        periods, rest = divmod(self.most + pad, pad_every * use + pad)
        return int(max(0, periods * pad_every + max(0, (rest - pad) // use)))


def limits_of(request: LoadRequest) -> Iterator[Limit]:
    options = request.options
    yield Limit("height", request.free_height, "height", per_pad=options.pad_thickness or 0)
    if options.weight and request.max_weight is not None:
        yield Limit("weight", request.max_weight, "boxes", options.weight, options.pad_weight or 0)
    if options.max_layers:
        yield Limit("layers", options.max_layers, "layers")
    if options.max_boxes:
        yield Limit("boxes", options.max_boxes, "boxes")


def passed_limits(request: LoadRequest, tally: Tally) -> list[str]:
    """Name the limits that a load with these totals would break."""
    pads = request.pads_among(tally.layers)
    return [each.name for each in limits_of(request) if each.is_passed_by(tally, pads)]


def room_for(request: LoadRequest, layers: int) -> Tally:
    """Return the most boxes, layers and height allowed beside the pads of so many layers."""
    most = {"boxes": Fraction(limits.STACK_BOXES), "layers": Fraction(limits.STACK_BOXES)}
    for limit in limits_of(request):
        room = limit.room(request.pads_among(layers))
        most[limit.measure] = min(room, most.get(limit.measure, room))
    return Tally(most["boxes"] // 1, most["layers"] // 1, most["height"])
