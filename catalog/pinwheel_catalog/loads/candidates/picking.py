"""Checks the picks that a given layer states, and finds the side from which they come in."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from pinwheel_catalog.geometry.layout import Rect, outline_of
from pinwheel_catalog.geometry.physics.stability import as_edges
from pinwheel_catalog.geometry.separating import first_blocked
from pinwheel_catalog.geometry.sequence import APPROACH
from pinwheel_catalog.inputs.layouts.whole import BuiltLayer, Handling


class RowRule(NamedTuple):
    """How far apart and out of line a pick's boxes may be, and how long it may be, in ticks."""

    widest_gap: int
    slack: int
    longest: int | None

    def allows(self, boxes: Sequence[Rect]) -> bool:
        if len({it.right - it.left for it in boxes}) > 1:
            return False
        outline, first = outline_of(boxes), boxes[0]
        spare = [outline[at + 2] - outline[at] - first[at + 2] + first[at] for at in (0, 1)]
        axis = int(spare[1] > spare[0])
        row = sorted(boxes, key=lambda each: each[axis])
        gaps = [far[axis] - near[axis + 2] for near, far in pairwise(row)]
        is_even = max(gaps) <= self.widest_gap and max(gaps) - min(gaps) <= self.slack
        is_short = self.longest is None or outline[axis + 2] - outline[axis] <= self.longest
        return spare[1 - axis] <= self.slack and is_even and is_short


def handling_of(layer: BuiltLayer, rule: RowRule, start_corner: str) -> tuple[list[Handling], bool]:
    """Return each box's handling, and whether a pick had to be split because it is no row.

    Where the layer states no approach, it gets the first one that its order leaves free.
    """
    picks: list[list[int]] = []
    stated = 0
    for _, group in groupby(range(len(layer.boxes)), key=lambda at: layer.handling[at].pick):
        stated, members = stated + 1, list(group)
        if len(members) == 1 or _is_one_pick(layer, members, rule):
            picks.append(members)
            continue
        picks.append(members[:1])
        for at in members[1:]:
            if _is_one_pick(layer, [*picks[-1], at], rule):
                picks[-1].append(at)
            else:
                picks.append([at])
    usual = APPROACH[start_corner]
    if any(each.approach is None for each in layer.handling):
        outlines = as_edges([outline_of([layer.boxes[at] for at in pick]) for pick in picks])
        sides = dict.fromkeys([usual, *APPROACH.values()])
        usual = next(
            (it for it in sides if first_blocked(outlines, [it] * len(picks)) is None), usual
        )
    handling = [
        layer.handling[at]._replace(pick=number, approach=layer.handling[at].approach or usual)
        for number, pick in enumerate(picks, 1)
        for at in pick
    ]
    return handling, len(picks) > stated


def _is_one_pick(layer: BuiltLayer, members: list[int], rule: RowRule) -> bool:
    is_alike = len({layer.handling[at].angle for at in members}) == 1
    return is_alike and rule.allows([layer.boxes[at] for at in members])
