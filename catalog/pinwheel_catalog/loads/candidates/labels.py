"""Which way each box is turned, so that its label shows on the outside of the load."""

from fractions import Fraction
from typing import NamedTuple

from pinwheel_catalog.geometry.sequence import APPROACH, neighbours
from pinwheel_catalog.inputs.layouts.whole import LABEL_SIDES, Handling
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest


class Label(NamedTuple):
    """A box's label.

    `angle` is where it faces, counter-clockwise from +x; None means up or down.
    """

    angle: int | None
    is_outside: bool


def labels_of(layer: Layer, request: LoadRequest) -> list[Label]:
    """Turn each box's label to the outside, where no box of its layer stands before that side.

    The boxes of one pick all face the same way: the one that shows most of their labels.
    """
    box, orientation = request.box, layer.orientation
    is_on_short_side = request.options.label_side in ("front", "back")
    depth = box.length if is_on_short_side else box.width  # From the label to the opposite side.
    if not layer.kept and (request.options.label_side is None or depth not in orientation.base):
        return [Label(None, False)] * len(layer)
    faces_lengthwise = is_on_short_side if orientation == box else depth == orientation.length
    hidden = set()
    for axis in (0, 1):
        for near, far in neighbours(layer.boxes, axis):
            hidden |= {(near, 90 * axis), (far, 90 * axis + 180)}
    if layer.kept:
        angles = (layer.kept[at].label_angle for at in range(len(layer)))
        return [
            Label(it, it is not None and (at, it) not in hidden) for at, it in enumerate(angles)
        ]
    labels: dict[int, Label] = {}
    edges = layer.centred_edges.tolist()
    alone = ([at] for at in range(len(layer)))
    for pick in layer.picks(request.options) if request.options.grip > 1 else alone:
        left, bottom, right, top = edges[pick[0]]
        along_y = (right - left < top - bottom) == faces_lengthwise
        middle = sum(edges[at][along_y] + edges[at][along_y + 2] for at in pick)
        outward = (90 if along_y else 0) + (180 if middle < 0 else 0)
        ways = outward, (outward + 180) % 360
        angle = min(ways, key=lambda way: sum((at, way) in hidden for at in pick))
        labels |= {at: Label(angle, (at, angle) not in hidden) for at in pick}
    return [labels[at] for at in range(len(layer))]


def handling_in(layer: Layer, request: LoadRequest) -> dict[int, Handling]:
    """Return how each box is placed, under its index and in the order of placing."""
    if layer.kept:
        return layer.kept
    options, labels, handling = request.options, labels_of(layer, request), {}
    for number, pick in enumerate(layer.picks(options), 1):
        for at in pick:
            left, bottom, right, top = layer.boxes[at]
            rotation, label = 90 * (right - left < top - bottom), labels[at].angle
            angle = _angle(rotation, label, options.label_side)
            handling[at] = Handling(number, angle, APPROACH[options.start_corner], label)
    return handling


def _angle(rotation: int, label_angle: int | None, label_side: str | None) -> int:
    """Return a box's angle for a robot. At 0 its length lies along x, and its front faces +x."""
    if label_angle is None or label_side is None:
        return rotation
    side = LABEL_SIDES.index(label_side)
    if (label_angle - 90 * side - rotation) % 180:
        side ^= 1  # The box lies on another side, where its label's short side is a long one.
    return (label_angle - 90 * side) % 360


def share_outside(load: Load) -> Fraction | None:
    if load.request.options.label_side is None:
        return None
    outside = sum(
        times * sum(label.is_outside for label in labels_of(layer, load.request))
        for layer, times in load.distinct_layers.items()
    )
    return Fraction(outside, load.boxes)
