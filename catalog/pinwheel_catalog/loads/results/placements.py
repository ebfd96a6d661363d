"""Every box's place in mm, in the order of placing."""

from dataclasses import fields
from itertools import accumulate, chain
from operator import attrgetter

from pinwheel_catalog.geometry.space import Placement
from pinwheel_catalog.loads.candidates.labels import handling_in
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.request.options import LoadOptions
from pinwheel_catalog.loads.results.plan import LayerPlan, StackPlacement

_AFTER_Z = attrgetter(*(each.name for each in fields(StackPlacement)[4:]))


def layer_placements(layer: Layer, request: LoadRequest) -> list[StackPlacement]:
    """Return a layer's boxes in the order of placing, as if it were layer 1."""
    scale, height, placements = layer.space.per_mm, float(layer.orientation.height), []
    for at, (pick, angle, approach, label_angle) in handling_in(layer, request).items():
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
                rotation=90 if right - left < top - bottom else 0,
                label_angle=label_angle,
                pick=pick,
                angle=angle,
                approach_dx=approach[0] if approach else 0,
                approach_dy=approach[1] if approach else 0,
            )
        )
    return placements


def pick_outlines(layer: Layer, options: LoadOptions) -> list[Placement]:
    """Return the rectangle around each pick, in order. There are none without a wider grip."""
    return list(map(layer.space.in_mm, layer.pick_outlines(options))) if options.grip > 1 else []


def layer_plans(load: Load) -> tuple[LayerPlan, ...]:
    heights = {layer: float(layer.orientation.height) for layer in load.distinct_layers}
    return tuple(
        LayerPlan(number, len(layer), float(z), heights[layer], has_pad, layer.is_full)
        for number, (layer, z, has_pad) in enumerate(load.levels(), 1)
    )


def all_placements(
    load: Load, plans: tuple[LayerPlan, ...], placed: dict[Layer, list[StackPlacement]]
) -> tuple[StackPlacement, ...]:
    # The fields after z, which are the same wherever a layer is repeated.
    rests = {layer: [(at.x, at.y, _AFTER_Z(at)) for at in boxes] for layer, boxes in placed.items()}
    return tuple(
        StackPlacement(plan.layer, x, y, plan.z, *rest)
        for plan, layer in zip(plans, load.layers, strict=True)
        for x, y, rest in rests[layer]
    )


def falling_boxes(load: Load) -> tuple[int, ...]:
    """Return the boxes that fall first in a tilt, by their indices among all placements."""
    places = {
        layer: {box: place for place, box in enumerate(chain(*layer.picks(load.request.options)))}
        for layer in load.distinct_layers
    }
    starts = [0, *accumulate(map(len, load.layers))]
    falling = load.tilt.boxes if load.tilt else ()
    return tuple(sorted(starts[at] + places[load.layers[at]][box] for at, box in falling))
