"""Every box's place in mm, in the order of placing."""

from itertools import accumulate

from pinwheel_catalog.geometry.sequence import placing_order
from pinwheel_catalog.loads.candidates.labels import labels_of
from pinwheel_catalog.loads.model import Layer, Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.plan import LayerPlan, StackPlacement


def layer_placements(layer: Layer, request: LoadRequest) -> list[StackPlacement]:
    """Return a layer's boxes in the order of placing, as if it were layer 1."""
    scale, height, labels = (
        layer.space.per_mm,
        float(layer.orientation.height),
        labels_of(layer, request),
    )
    placements = []
    for at in placing_order(layer.boxes, request.options.start_corner):
        left, bottom, right, top = layer.boxes[at]
        placements.append(
            StackPlacement(
                layer=1,
                x=left / scale,
                y=bottom / scale,
                z=0.0,
                dx=(right - left) / scale,
                dy=(top - bottom) / scale,
                dz=height,
                cx=(left + right) / (2 * scale),
                cy=(bottom + top) / (2 * scale),
                rotation=90 * (right - left < top - bottom),
                label_angle=labels[at].angle,
            )
        )
    return placements


def layer_plans(load: Load) -> tuple[LayerPlan, ...]:
    heights = {layer: float(layer.orientation.height) for layer in load.distinct_layers}
    return tuple(
        LayerPlan(number, len(layer), float(z), heights[layer], has_pad)
        for number, (layer, z, has_pad) in enumerate(load.levels(), 1)
    )


def all_placements(
    load: Load, plans: tuple[LayerPlan, ...], placed: dict[Layer, list[StackPlacement]]
) -> tuple[StackPlacement, ...]:
    # The fields after z, which are the same wherever a layer is repeated.
    rests = {
        layer: [
            (at.x, at.y, (at.dx, at.dy, at.dz, at.cx, at.cy, at.rotation, at.label_angle))
            for at in boxes
        ]
        for layer, boxes in placed.items()
    }
    return tuple(
        StackPlacement(plan.layer, x, y, plan.z, *rest)
        for plan, layer in zip(plans, load.layers, strict=True)
        for x, y, rest in rests[layer]
    )


def falling_boxes(load: Load) -> tuple[int, ...]:
    """Return the boxes that fall first in a tilt, by their indices among all placements."""
    corner = load.request.options.start_corner
    places = {
        layer: {box: place for place, box in enumerate(placing_order(layer.boxes, corner))}
        for layer in load.distinct_layers
    }
    starts = [0, *accumulate(map(len, load.layers))]
    falling = load.tilt.boxes if load.tilt else ()
    return tuple(sorted(starts[at] + places[load.layers[at]][box] for at, box in falling))
