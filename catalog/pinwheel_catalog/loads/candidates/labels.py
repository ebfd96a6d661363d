"""Which way each box is turned, so that its label shows on the outside of the load."""

from fractions import Fraction
from typing import NamedTuple

from pinwheel_catalog.geometry.sequence import neighbours
from pinwheel_catalog.loads.model import Layer, Load
from pinwheel_catalog.loads.request.load_request import LoadRequest


class Label(NamedTuple):
    """A box's label.

    `angle` is where it faces, counter-clockwise from +x; None means up or down.
    """

    angle: int | None
    is_outside: bool


def labels_of(layer: Layer, request: LoadRequest) -> list[Label]:
    """Turn each box's label to the outside, where no box of its layer stands before that side."""
    box, orientation = request.box, layer.orientation
    is_on_short_side = request.options.label_side in ("front", "back")
    depth = box.length if is_on_short_side else box.width  # From the label to the opposite side.
    if request.options.label_side is None or depth not in orientation.base:
        return [Label(None, False)] * len(layer)
    faces_lengthwise = is_on_short_side if orientation == box else depth == orientation.length
    hidden = set()
    for axis in (0, 1):
        for near, far in neighbours(layer.boxes, axis):
            hidden |= {(near, 90 * axis), (far, 90 * axis + 180)}
    labels = []
    for at, (left, bottom, right, top) in enumerate(layer.centred_edges.tolist()):
        along_y = (right - left < top - bottom) == faces_lengthwise
        middle = bottom + top if along_y else left + right
        outward = 90 * along_y + 180 * (middle < 0)
        shown = [angle for angle in (outward, (outward + 180) % 360) if (at, angle) not in hidden]
        labels.append(Label(shown[0], True) if shown else Label(outward, False))
    return labels


def share_outside(load: Load) -> Fraction | None:
    if load.request.options.label_side is None:
        return None
    outside = sum(
        times * sum(label.is_outside for label in labels_of(layer, load.request))
        for layer, times in load.distinct_layers.items()
    )
    return Fraction(outside, load.boxes)
