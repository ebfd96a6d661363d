"""The pallet chart: for each count, the one row of boxes that limits the box's size at each β.

With a box width of 1, a stored layer needs a deck that is as large as its longest chain u·β + v,
measured against that chain's side. The least such deck over all layers is piecewise linear in β.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.builder.classes import MAX_BETA
from pinwheel_catalog.geometry.spreading import Ints
from pinwheel_catalog.inputs.pallets import PALLETS
from pinwheel_catalog.store import schema
from pinwheel_catalog.store.queries import StoredLayer
from pinwheel_catalog.store.writer import GrowingRows, Rows

_SLACK_MM = Fraction(1, 10**6)  # So that 4 × 304.8 fits 1219.2 in doubles.
_AREA_MARGIN = 1 + Fraction(1, 10**8)  # That slack must not let a box in that is just outside.
_OUTER_MARGIN = 1 + Fraction(1, 10**15)  # In doubles, 762 / 76.2 is a little over 10.


class _Way(NamedTuple):
    """A layer one way round on a deck. Each of its `lines` is u, v and the side of the deck."""

    layer: StoredLayer
    swapped: int
    lines: tuple[tuple[int, int, int], ...]


class _Piece(NamedTuple):
    low: Fraction
    high: Fraction
    way: _Way
    line: tuple[int, int, int]


def chart_rows(layers: Sequence[StoredLayer], most_boxes: int) -> Rows:
    rows: GrowingRows = defaultdict(list)
    for each in PALLETS if layers else ():
        sides = (float(side + _SLACK_MM) for side in each.deck)
        least = each.length * each.width / (most_boxes + 1) * _AREA_MARGIN
        rows[schema.chart_pallets].append((each.code, _name(each.alpha), *sides, float(least)))
    for alpha in sorted({each.alpha for each in PALLETS}):
        for low, high, (layer, swapped, _), (u, v, side) in _pieces(layers, alpha, most_boxes):
            high *= _OUTER_MARGIN if high == MAX_BETA else 1
            rest = side, layer.key, swapped
            rows[schema.chart_lines] += [
                (_name(alpha), float(high), layer.boxes, float(low), u, v, *rest),
                (_name(alpha), float(1 / low), layer.boxes, float(1 / high), v, u, *rest),
            ]
    return rows


def _name(alpha: Fraction) -> str:
    return f"{alpha.numerator}:{alpha.denominator}"


def _pieces(layers: Sequence[StoredLayer], alpha: Fraction, most_boxes: int) -> Iterator[_Piece]:
    """Yield each count's pieces, but not where a layer with more boxes needs no larger deck."""
    ways = defaultdict(list)
    for layer in layers:
        for swapped in (0, 1):
            lines = [(*it, axis ^ swapped) for axis in (0, 1) for it in layer.spans[axis]]
            ways[layer.boxes].append(_Way(layer, swapped, tuple(sorted(lines))))
    fuller: list[_Way] = []
    for count in sorted((it for it in ways if it <= most_boxes), reverse=True):
        pieces = list(_lower_envelope([*fuller, *ways[count]], alpha))
        yield from (each for each in pieces if each.way.layer.boxes == count)
        fuller = list({id(each.way): each.way for each in pieces}.values())


def _lower_envelope(ways: list[_Way], alpha: Fraction) -> Iterator[_Piece]:
    """Sweep over β, following the way that needs the least deck. Of equal ways, the first wins."""
    most = max(len(each.lines) for each in ways)
    us, vs, sides = np.array([(each.lines * most)[:most] for each in ways]).transpose(2, 0, 1)
    per_side = np.where(sides, alpha.numerator, alpha.denominator)
    slopes, offsets, low = us * per_side, vs * per_side, Fraction(1)
    while low < MAX_BETA:
        # Just past `low`, lines compare by their value at it and then by their slope.
        ranks = (slopes * low.numerator + offsets * low.denominator) * (slopes.max() + 1) + slopes
        way = int(ranks.max(axis=1).argmin())
        line = int(ranks[way].argmax())
        high = _next_change(slopes - slopes[way, line], offsets - offsets[way, line], way, low)
        found = int(us[way, line]), int(vs[way, line]), int(sides[way, line])
        yield _Piece(low, high, ways[way], found)
        low = high


def _next_change(slopes: Ints, offsets: Ints, way: int, low: Fraction) -> Fraction:
    """Return the next β at which this way's longest line changes, or another way beats it.

    The lines are given as their excess over the present one. Their crossings are fractions of
    small whole numbers, which doubles tell apart without error.
    """
    crossings = -offsets / np.where(slopes == 0, 1, slopes)
    starts = np.where(slopes < 0, crossings, -np.inf).max(axis=1)
    ends = np.where(slopes > 0, crossings, np.inf).min(axis=1)
    can_beat = (
        (starts < ends) & (starts > float(low)) & ~((slopes == 0) & (offsets >= 0)).any(axis=1)
    )
    change = min(MAX_BETA, ends[way], starts[can_beat].min(initial=np.inf))
    return Fraction(float(change)).limit_denominator(10**6)
