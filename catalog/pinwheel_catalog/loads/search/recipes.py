"""How many layers of a mixed load may stand on each side."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.geometry.spreading import Ints
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import LayerFamily
from pinwheel_catalog.loads.limits.rules import allowance
from pinwheel_catalog.loads.request.load_request import LoadRequest


class Side(NamedTuple):
    """Layers of one count, with the box on one of its sides."""

    family: LayerFamily
    boxes: int
    room: LayerSpace


class Group(NamedTuple):
    side: Side
    layers: int


class Recipe(NamedTuple):
    """The groups of layers of a mixed load, in no order yet.

    `boxes` is less than the groups hold if the top layer is to be a part layer.
    """

    boxes: int
    overhangs: bool
    groups: tuple[Group, ...]


def recipes(request: LoadRequest, sides: list[list[Side]]) -> Iterator[Recipe]:
    """Yield the recipes that are within the limits, the fullest and then the simplest first.

    `sides` lists the layers to choose among for each way that the box may stand.
    """
    if len(sides) < 2:
        return
    numbers = _numbers_of_layers(request, sides)
    totals, at_total = np.unique(numbers.sum(axis=1), return_inverse=True)
    allowed = np.array([allowance(request, each) for each in totals.tolist()], float)
    most_boxes, most_layers, most_height = allowed.reshape(-1, 3)[at_total].T
    heights = numbers @ [float(each[0].family.orientation.height) for each in sides]
    fits = (heights <= most_height * (1 + 1e-12)) & (totals[at_total] <= most_layers)
    choices, rows = list(product(*sides)), []
    for choice, chosen in enumerate(choices):
        counts = [side.boxes for side in chosen]
        boxes, slack = numbers @ counts, max(counts) - 1 if request.fills_part_layer else 0
        is_later = [side is not each[0] for side, each in zip(chosen, sides, strict=True)]
        at = np.flatnonzero(fits & (boxes <= most_boxes + slack) & numbers[:, is_later].all(axis=1))
        overhangs = numbers[at] @ [side.family.overhangs for side in chosen] > 0
        boxes, groups = np.minimum(boxes, most_boxes)[at], (numbers[at] > 0).sum(axis=1)
        rows.append(np.stack([at, 0 * at + choice, overhangs, groups, -boxes]).astype(int))
    found = np.concatenate(rows, axis=1)
    for at, choice, overhangs, _, rank in map(np.ndarray.tolist, found.T[np.lexsort(found)]):
        layers = zip(choices[choice], numbers[at].tolist(), strict=True)
        yield Recipe(-rank, bool(overhangs), tuple(Group(*each) for each in layers if each[1]))


def _numbers_of_layers(request: LoadRequest, sides: list[list[Side]]) -> Ints:
    """List the numbers of layers on each side. Only one side may have many."""
    allowed, few, parts = allowance(request, 1), range(tuning.MOST_LAYERS_OF_OTHER_SIDES + 1), []
    for main, (side, *_) in enumerate(sides):
        most = min(
            allowed.height // side.family.orientation.height, allowed.boxes // side.boxes + 1
        )
        many = range(most + 1)[-tuning.MOST_NUMBERS_OF_LAYERS :]
        ranges = [many if at == main else few for at in range(len(sides))]
        parts.append(np.stack(np.meshgrid(*ranges), axis=-1).reshape(-1, len(sides)))
    numbers = np.unique(np.concatenate(parts).astype(int), axis=0)
    return np.asarray(numbers[(numbers > 0).sum(axis=1) > 1])
