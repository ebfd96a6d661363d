"""Judges a load from its coordinates alone, with no code of the package."""

from fractions import Fraction
from itertools import groupby, pairwise, product
from math import radians, tan

import pytest

from tests.oracles import (
    exact,
    extent,
    in_whole_numbers,
    overlap,
    rectangles,
    shared_area,
)


def layers_of(plan):
    return [list(boxes) for _, boxes in groupby(plan.placements, key=lambda box: box.layer)]


def shares(upper, lower):
    """For each upper box, the share of its base on each lower one."""
    upper, lower = in_whole_numbers(upper, lower)
    areas = ([shared_area(box, under) for under in lower] for box in upper)
    base = shared_area(upper[0], upper[0])
    return [[area and Fraction(area, base) for area in row] for row in areas]


def bridging(layers, least):
    rows = [row for lower, upper in pairwise(layers) for row in shares(upper, lower)]
    return Fraction(sum(sum(share >= least for share in row) > 1 for row in rows), len(rows) or 1)


def has_seam(boxes):
    """A plane at one box's face, with boxes on both sides, that no box crosses by 2 mm."""
    return any(
        any(box[axis] > cut - 2 for box in boxes)
        and all(box[axis + 2] <= cut or box[axis] > cut - 2 for box in boxes)
        for axis in (0, 1)
        for cut in {box[axis + 2] for box in boxes}
    )


def flat_sides(layers):
    """The mean share of the outline along which some box's face lies within 10 mm."""
    outline = extent([box for layer in layers for box in layer])
    covered = 0
    for layer, side in product(layers, range(4)):
        along = 1 - side % 2
        faces = [(b[along], b[along + 2]) for b in layer if abs(b[side] - outline[side]) <= 10]
        for low, high in pairwise(sorted({end for face in faces for end in face})):
            covered += (high - low) * any(a <= low and high <= b for a, b in faces)
    return covered / len(layers) / (2 * (outline[2] - outline[0] + outline[3] - outline[1]))


def is_bonded(layers):
    everything = [box for layer in layers for box in layer]
    return bridging(layers, Fraction(1, 10)) >= 0.75 and not has_seam(everything)


def has_filled_corners(layer):
    bounds = extent(layer)
    return all(
        any((box[x] - bounds[x]) ** 2 + (box[y] - bounds[y]) ** 2 <= 100 for box in layer)
        for x in (0, 2)
        for y in (1, 3)
    )


def is_one_group(boxes, reach):
    group = boxes[:1]
    for left, bottom, right, top in group:
        grown = (
            (left - reach, bottom, right + reach, top),
            (left, bottom - reach, right, top + reach),
        )
        group += [
            b for b in boxes if b not in group and any(shared_area(b, each) for each in grown)
        ]
    return len(group) == len(boxes)


def carried(layers, weight, on_top=0, pads=None):
    """From the bottom: the kg on each box. `pads` holds the kg of a pad under each layer."""
    loads = [[Fraction(on_top) / len(layers[-1])] * len(layers[-1])]
    for at in reversed(range(1, len(layers))):
        rows = shares(layers[at], layers[at - 1])
        handed = [
            [s and (load + weight) * s / whole for s in row]
            for load, row, whole in zip(loads[0], rows, map(sum, rows), strict=True)
        ]
        pad = Fraction(pads[at] if pads else 0) / len(layers[at - 1])
        loads.insert(0, [sum(column) + pad for column in zip(*handed, strict=True)])
    return loads


def assert_sound(plan, box, deck, overhang=(0, 0), gap=0, pad_thickness=0):
    """The boxes are the box, inside the room and apart, and the figures are as reported."""
    placed = layers_of(plan)
    layers = list(map(rectangles, placed))
    assert (plan.boxes, plan.layers) == (len(plan.placements), len(layers))
    assert plan.top_layer_boxes == len(layers[-1])
    level = 0
    for boxes, layer, listed in zip(placed, layers, plan.layer_plans, strict=True):
        level += pad_thickness * listed.pad_below
        assert all(
            sorted(map(exact, (at.dx, at.dy, at.dz))) == sorted(map(exact, box)) for at in boxes
        )
        assert {(exact(at.z), at.dz) for at in boxes} == {(level, listed.box_height)}
        assert (listed.layer, listed.boxes, exact(listed.z)) == (boxes[0].layer, len(boxes), level)
        level += exact(listed.box_height)
        left, bottom, right, top = extent(layer)
        assert -overhang[0] <= left <= right <= exact(deck[0]) + overhang[0]
        assert -overhang[1] <= bottom <= top <= exact(deck[1]) + overhang[1]
        assert not overlap([(x, y, r + gap, t + gap) for x, y, r, t in layer])
    level += pad_thickness * (len(layers) in plan.pads)
    assert exact(plan.height) == level + exact(plan.pallet_height or 0)
    assert plan.height <= plan.max_height
    supports = [sum(row) for lower, upper in pairwise(layers) for row in shares(upper, lower)]
    supports += [sum(row) for row in shares(layers[0], [(0, 0, *map(exact, deck))])]
    assert plan.min_support == pytest.approx(min(supports))
    assert plan.interlock == pytest.approx(bridging(layers, Fraction(1, 20)))
    assert plan.seam == has_seam([each for layer in layers for each in layer])
    if plan.top_layer_boxes == plan.boxes_per_layer:
        assert plan.flat_sides == pytest.approx(flat_sides({tuple(sorted(it)) for it in layers}))
    assert plan.bonded == is_bonded(layers)
    left, bottom, right, top = extent([each for layer in layers for each in layer])
    assert (plan.load_length, plan.load_width) == pytest.approx((right - left, top - bottom))
    reach = max(-left, -bottom, right - exact(deck[0]), top - exact(deck[1]))
    assert any("overhang the deck" in each for each in plan.warnings) == (reach > 0)
    return layers


def wedges_by_side(plan, deck):
    """For each side, the load as a push towards it meets it."""
    turns = {
        "right": lambda x, y, r, t: (x, y, r, t),
        "left": lambda x, y, r, t: (deck[0] - r, y, deck[0] - x, t),
        "back": lambda x, y, r, t: (y, x, t, r),
        "front": lambda x, y, r, t: (deck[1] - t, x, deck[1] - y, r),
    }
    for side, turn in turns.items():
        boxes = [turn(*box) for box in rectangles(plan.placements)]
        wedges = _Wedges(plan.placements, boxes, deck[side in ("back", "front")])
        yield side, wedges


class _Wedges:
    def __init__(self, placements, boxes, edge):
        self.placements, self.boxes, self.edge = placements, boxes, edge
        least = min(20, min(min(r - x, t - y) for x, y, r, t in boxes) / 5)
        every = range(len(boxes))

        def shared(i, j, axis):
            return min(boxes[i][axis + 2], boxes[j][axis + 2]) - max(boxes[i][axis], boxes[j][axis])

        def near(i, step):
            return [j for j in every if placements[j].layer == placements[i].layer + step]

        self.under = [
            [j for j in near(i, -1) if min(shared(i, j, 0), shared(i, j, 1)) >= least]
            for i in every
        ]
        self.moves = [
            [j for j in near(i, 1) if i in self.under[j]]
            + [
                j
                for j in near(i, 0)
                if 0 <= boxes[j][0] - boxes[i][2] <= 30 and shared(i, j, 1) >= least
            ]
            for i in every
        ]

    def of(self, seed):
        members = [seed]
        for each in members:
            members += [j for j in self.moves[each] if j not in members]
        return set(members)

    def force(self, members):
        holding = toppling = 0
        left = set(members)
        while left:
            part = [left.pop()]
            for i in part:
                linked = {j for j in left if j in self.under[i] or i in self.under[j]}
                part += linked
                left -= linked
            line = max(
                min(self.boxes[i][2], self.edge if j is None else self.boxes[j][2])
                for i in part
                for j in self.under[i] or [None]
                if j not in members
            )
            base = min(exact(self.placements[i].z) for i in part)
            for i in part:
                holding += line - (self.boxes[i][0] + self.boxes[i][2]) / 2
                toppling += exact(self.placements[i].z) + exact(self.placements[i].dz) / 2 - base
        return holding / toppling


def score(plan, fullest_layer):
    """The score of a load of equal layers, as the manual states it."""
    drawbacks = [
        plan.arrangement != "column",
        not plan.corners_filled,
        plan.boxes_per_layer < fullest_layer,
    ]
    bonus = plan.bonded - max(0, plan.blocks - 4)
    flat = min(1, plan.flat_sides / 0.9)
    return flat * tan(radians(plan.tilt_angle)) * 1.05**bonus / 1.25 ** sum(drawbacks)
