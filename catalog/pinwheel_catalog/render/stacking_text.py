"""A load's layers in words: their letters, their order and their gaps."""

from itertools import accumulate, chain, count, pairwise
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.geometry.sequence import neighbours
from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.inputs.units import (
    format_for_a_packer,
    format_size_for_a_packer,
    packers_unit,
)
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.options import LoadOptions

_LEAST_MEASURED_MM = 2.5
_MOST_GAPS_LISTED = 3
_MOST_LAYERS_LISTED = 20
_MOST_NUMBERS_LISTED = 4


def letters(load: Load) -> dict[Layer, str]:
    """Give each different layer a letter, from the bottom."""
    names = (f"{letter}{turn or ''}" for turn in count() for letter in ascii_uppercase)
    return dict(zip(load.distinct_layers, names, strict=False))


def layer_numbers(load: Load, layer: Layer) -> str:
    """Say where in a load one of its different layers is used, such as "Layers 1, 3, 5"."""
    numbers = [at for at, each in enumerate(load.layers, 1) if each is layer]
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    if steps == {1}:
        return f"Layers {numbers[0]} to {numbers[-1]:,}"
    if steps == {2} and len(numbers) > _MOST_NUMBERS_LISTED:
        return f"Layers {numbers[0]}, {numbers[1]}, ... {numbers[-1]:,}"
    shown = ", ".join(map(str, numbers[: 2 * _MOST_NUMBERS_LISTED]))
    more = " and more" if len(numbers) > 2 * _MOST_NUMBERS_LISTED else ""
    return f"{'Layers' if steps else 'Layer'} {shown}{more}"


def gaps_text(layer: Layer, unit: str) -> str:
    """Describe the gaps between boxes that face each other.

    One that could take a box counts as a hole.
    """
    parts = []
    for axis, name in enumerate(("left to right", "front to back")):
        nearest: dict[tuple[int, bool], int] = {}
        for near, far in neighbours(layer.boxes, axis):
            gap = layer.boxes[far][axis] - layer.boxes[near][axis + 2]
            for side in ((near, True), (far, False)):
                nearest[side] = min(gap, nearest.get(side, gap))
        ticks = sorted({gap for gap in nearest.values() if 0 < gap < layer.space.b})
        ticks = [it for it in ticks if it == layer.space.gap or _is_measured(it, layer)]
        written = (format_size_for_a_packer(gap / layer.space.per_mm, unit) for gap in ticks)
        if sizes := [size for size in dict.fromkeys(written) if not size.startswith("0 ")]:
            is_few = len(sizes) <= _MOST_GAPS_LISTED
            parts.append(f"{' or '.join(sizes) if is_few else f'{sizes[0]} to {sizes[-1]}'} {name}")
    left, bottom, right, top = layer.outline
    is_solid = len(layer) * layer.space.box_area == (right - left) * (top - bottom)
    without = "No gaps" if is_solid else "The boxes touch, and the empty places stay open"
    return f"Gaps of {', and of '.join(parts)}" if parts else without


def _is_measured(ticks: int, layer: Layer) -> bool:
    return abs(ticks) >= _LEAST_MEASURED_MM * layer.space.per_mm


def offsets_text(layer: Layer, options: LoadOptions, unit: str) -> str:
    """Give the distances of each box that is neither at the deck's edges nor at an earlier box."""
    edges, space = layer.edges[[*chain(*layer.picks(options))]], layer.space
    entries, noun = [], "box" if options.grip == 1 else "first\u00a0box\u00a0of\u00a0pick"
    firsts = accumulate(map(len, layer.picks(options)[:-1]), initial=0)
    number_of = {first: number for number, first in enumerate(firsts, 1)}
    for at, box in enumerate(edges):
        earlier = edges[:at]
        apart = np.maximum(earlier[:, :2] - box[2:], box[:2] - earlier[:, 2:])
        touches = (apart == space.gap) & (apart[:, ::-1] < 0)
        is_in_line = (earlier[:, :2] == box[:2]) | (earlier[:, 2:] == box[2:])
        is_fixed = (touches | (touches[:, ::-1] & is_in_line)).any(axis=0)
        margins = np.minimum(abs(box[:2]), abs(box[2:] - space.deck)).tolist()
        if at in number_of and (~is_fixed & [_is_measured(it, layer) for it in margins]).any():
            x, y = (
                format_for_a_packer(side / space.per_mm, unit) if _is_measured(side, layer) else "0"
                for side in box[:2].tolist()
            )
            entries.append(f"{noun}\u00a0{number_of[at]}\u00a0at\u00a0{x}\u00a0/\u00a0{y}")
    units = "inches" if packers_unit(unit) == "in" else "mm"
    lead = f"From the deck's left / front edge, in {units}: "
    return lead + "; ".join(entries) + "." if entries else ""


class LayerRun(NamedTuple):
    """One layer, or a stretch of many that repeat."""

    layers: str
    letters: str
    boxes: str
    pads: str


def layer_runs(load: Load) -> list[LayerRun]:
    """List the layers from the bottom. In a tall load, those that repeat are listed together."""
    names, layers = letters(load), load.layers
    runs, start = [], 0
    while start < len(layers):
        end = start + 1
        if len(layers) > _MOST_LAYERS_LISTED:
            kind = layers[start].orientation, layers[start].is_full
            while (
                end < len(layers)
                and (layers[end].orientation, layers[end].is_full) == kind
                and (end == start + 1 or layers[end] is layers[end - 2])
            ):
                end += 1
        used = [names[layer] for layer in dict.fromkeys(layers[start:end])]
        pads = sum(map(load.has_pad_below, range(start, end)))
        is_one = end == start + 1
        runs.append(
            LayerRun(
                f"{end:,}" if is_one else f"{start + 1:,}–{end:,}",
                used[0] if len(used) == 1 else f"{' and '.join(used)} in turn",
                f"{len(layers[start]):,}",
                "" if not pads else "pad" if is_one else counted(pads, "pad"),
            )
        )
        start = end
    return runs
