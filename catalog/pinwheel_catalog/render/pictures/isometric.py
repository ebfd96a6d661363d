"""Cuboids seen from above a corner: a load, and the items in a case."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from pinwheel_catalog.geometry.layout import Rect
from pinwheel_catalog.geometry.sequence import placing_order
from pinwheel_catalog.inputs.pallets import usual_deck_height
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.render.pictures.svg import (
    DECK,
    FALLING,
    INK,
    LYING,
    TURNED,
    document,
    number,
    text,
)

VIEWS = "front-left", "front-right", "back-right", "back-left"
"""The corners from which a load can be seen, each a quarter turn after the last."""

PAD = "#7a4a22"
_SLANT = 3**0.5 / 2
_SHADES = {
    LYING: (LYING, "#d9a95c", "#bd8f46"),
    TURNED: (TURNED, "#72a1c0", "#5b88a5"),
    DECK: ("#eadfc8", "#d2c3a3", "#b8a885"),
    FALLING: (FALLING, "#c85a4a", "#ab493b"),
    PAD: (PAD, PAD, PAD),
}
_BOXES_DRAWN_INSIDE = 2000
_LOWEST_PALLET_MM = 40  # A lower one is drawn as a sheet.


class Cuboid(NamedTuple):
    x: float
    y: float
    z: float
    dx: float
    dy: float
    dz: float
    colour: str


def project(x: float, y: float, z: float) -> tuple[float, float]:
    return (x - y) * _SLANT, -(x + y) / 2 - z


def faces(cuboids: Iterable[Cuboid]) -> str:
    """Draw the visible faces of cuboids, which must be listed from the farthest."""
    return "".join(_faces(*each) for each in cuboids)


def _faces(x: float, y: float, z: float, dx: float, dy: float, dz: float, colour: str) -> str:
    far_x, far_y, top = x + dx, y + dy, z + dz
    seen = (
        ((x, y, top), (far_x, y, top), (far_x, far_y, top), (x, far_y, top)),
        ((x, y, z), (far_x, y, z), (far_x, y, top), (x, y, top)),
        ((x, y, z), (x, far_y, z), (x, far_y, top), (x, y, top)),
    )
    return "".join(
        f'<path d="M{" ".join(number(at) for corner in face for at in project(*corner))}z" '
        f'fill="{shade}"/>'
        for face, shade in zip(seen, _SHADES[colour], strict=True)
    )


def _cuboids(layer: Layer, turns: int, falling: frozenset[int]) -> list[Cuboid]:
    """Return a layer's boxes, centred and turned towards the viewer, the farthest first."""
    boxes = [Rect(*edges) for edges in layer.centred_edges.tolist()]
    for _ in range(turns):
        boxes = [Rect(bottom, -right, top, -left) for left, bottom, right, top in boxes]
    scale, height = layer.space.per_mm, float(layer.orientation.height)
    cuboids = []
    for at in reversed(placing_order(boxes, "front-left")):
        left, bottom, right, top = boxes[at]
        dx, dy = (right - left) / scale, (top - bottom) / scale
        is_turned = dx > dy if turns % 2 else dx < dy
        colour = FALLING if at in falling else TURNED if is_turned else LYING
        cuboids.append(Cuboid(left / scale, bottom / scale, 0, dx, dy, height, colour))
    return cuboids


def _pallet(length: float, width: float, height: float) -> list[Cuboid]:
    """Return the boards and blocks of a usual pallet, the lowest and farthest first."""
    board, plank = height * 0.15, min(length, width) / 7
    if height < _LOWEST_PALLET_MM:
        return [Cuboid(-length / 2, -width / 2, -height, length, width, height, DECK)]

    def strips(side: float, count: int) -> list[tuple[float, float]]:
        starts = (side / 2 - plank - at * (side - plank) / (count - 1) for at in range(count))
        return [(-side / 2, side)] if count == 1 else [(start, plank) for start in starts]

    is_along_x, parts, z = length >= width, [], -height
    for along, across, dz in (
        (1, 3, board),
        (3, 3, height - 3 * board),
        (3, 1, board),
        (1, 5, board),
    ):
        xs, ys = (along, across) if is_along_x else (across, along)
        places = product(strips(length, xs), strips(width, ys))
        parts += [Cuboid(x, y, z, dx, dy, dz, DECK) for (x, dx), (y, dy) in places]
        z += dz
    return parts


def isometric(
    load: Load, view: str = VIEWS[0], name: str = "layer", *, is_small: bool = False
) -> str:
    """Draw a load from above one corner. `name` keeps the ids of several pictures on a page apart.

    A small picture leaves out the boxes that fall first, since it has no space to explain them.
    """
    marked = {} if is_small else load.falling
    turns, request = VIEWS.index(view), load.request
    order = -1 if turns % 2 else 1
    length, width = request.pallet.outline[::order]
    reach_x, reach_y = (float(side) / 2 for side in load.floor_space[::order])
    deck_height = float(request.deck_height or min(length, width) / 50)
    if request.deck_height is None:
        deck_height = min(min(length, width) / 5, float(usual_deck_height(request.pallet)))
    right, top = project(reach_x, -reach_y, 0)[0], project(reach_x, reach_y, 0)[1]
    top -= float(load.height - (request.deck_height or 0))
    bottom = project(-reach_x, -reach_y, -deck_height)[1]
    size = max(2 * right, bottom - top) / 32
    shapes = [f'<g class="pallet">{faces(_pallet(length, width, deck_height))}</g>']

    def pad_under(at: int, level: Fraction) -> str:
        thickness = max(float(sum(filter(None, load.pads_below(at)))), size / 5)
        pad = Cuboid(
            -length / 2, -width / 2, float(level) - thickness, length, width, thickness, PAD
        )
        return f'<g class="pad">{faces([pad])}</g>'

    drawn: dict[tuple[Layer, bool, frozenset[int]], str] = {}
    for at, (layer, level, has_pad) in enumerate(load.levels()):
        above = load.layers[at + 1] if at + 1 < len(load.layers) else None
        is_covered = above is not None and above.is_full and above.orientation == layer.orientation
        is_hollow = is_covered and load.boxes > _BOXES_DRAWN_INSIDE
        falling = marked.get(at, frozenset())
        kind = layer, is_hollow, falling
        lift = f'transform="translate(0 {number(-float(level))})"'
        if has_pad:
            shapes.append(pad_under(at, level))
        if kind not in drawn:
            drawn[kind] = f"{name}-{len(drawn)}"
            cuboids = _cuboids(layer, turns, falling)
            cuboids = _near_sides(cuboids) if is_hollow else cuboids
            shapes.append(f'<defs><g id="{drawn[kind]}">{faces(cuboids)}</g></defs>')
        shapes.append(f'<use href="#{drawn[kind]}" {lift}/>')
    if load.has_pad_below(len(load.layers)):  # It lets the top layer show through.
        cap = pad_under(len(load.layers), load.height - (request.deck_height or 0))
        shapes.append(f'<g opacity="0.5">{cap}</g>')
    line = number(min(size / 12, float(min(request.box.width, request.box.height)) / 10))
    body = f'<g stroke="{INK}" stroke-width="{line}" stroke-linejoin="round">{"".join(shapes)}</g>'
    sides = "front", "right", "back", "left"
    for words, x, y in ((sides[turns], 0, -reach_y), (sides[turns - 1], -reach_x, 0)):
        across, down = project(x, y, -deck_height)
        body += text(across * 1.15, down + 2 * size, words, size)
    if marked:
        bottom += 2 * size
        body += text(0, bottom, "Red: the first boxes to fall in a tilt", 1.1 * size)
    frame = -right - size, top - size, 2 * right + 2 * size, bottom - top + 2 * size
    return document(frame, 600, f"The load from its {view} corner", body)


def _near_sides(cuboids: list[Cuboid]) -> list[Cuboid]:
    """Keep the boxes along the two near sides, since only those can be seen under another layer."""
    x, y = min(each.x for each in cuboids), min(each.y for each in cuboids)
    rim = 2 * max(cuboids[0].dx, cuboids[0].dy)
    return [each for each in cuboids if min(each.x - x, each.y - y) <= rim]
