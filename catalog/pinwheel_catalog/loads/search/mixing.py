"""Loads whose layers stand on different sides, to use the height that equal layers leave."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache, partial
from itertools import islice, permutations, product
from math import isqrt
from typing import NamedTuple, TypeAlias

import numpy as np

from pinwheel_catalog.geometry.spreading import Ints
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import LayerFamily
from pinwheel_catalog.loads.candidates.screening import FLIPS, screened
from pinwheel_catalog.loads.limits.rules import Tally, passed_limits, room_for
from pinwheel_catalog.loads.model import Layer, Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.search.pair_search import PairSearch
from pinwheel_catalog.loads.search.pairs import ChosenLoad, LayerPair, with_best_image
from pinwheel_catalog.loads.search.part_layer import with_part_layer
from pinwheel_catalog.loads.search.ranking import best_of, is_acceptable

Numbers: TypeAlias = tuple[int, ...]
"""For each side, how many layers stand on it."""


class Group(NamedTuple):
    """Layers that stand on one side."""

    family: LayerFamily
    layers: int


class Meeting(NamedTuple):
    """A layer of one side, and a layer of another that it carries; each as columns."""

    lower: LayerPair
    upper: LayerPair


def mixed_load(
    request: LoadRequest, searches: Mapping[LayerFamily, PairSearch], to_beat: int
) -> ChosenLoad | None:
    """The fullest that is acceptable and holds more than `to_beat`; of those, the best."""
    mixer, found, measured = _Mixer(request, searches), list[ChosenLoad](), 0
    for boxes, groups in islice(_recipes(request, list(searches), to_beat), tuning.MOST_RECIPES):
        most = min(tuning.MOST_MIXED_MEASURED, 1 + tuning.BOXES_MEASURED // boxes)
        if found and (boxes < found[0].load.boxes or len(found) >= most):
            break
        ways = product(permutations(groups), [False] if request.options.column else [False, True])
        for each in filter(
            None, (mixer.stacked(order, boxes, alternate) for order, alternate in ways)
        ):
            measured += boxes
            if len(found) <= most and is_acceptable(each.load):
                found.append(each._replace(intricacy=len(each.load.layers)))
        if (
            request.options.min_tilt
            and measured > tuning.MOST_MIXED_MEASURED * tuning.BOXES_MEASURED
        ):
            break
    return best_of(found)


def _recipes(
    request: LoadRequest, families: list[LayerFamily], to_beat: int
) -> Iterator[tuple[int, list[Group]]]:
    """Numbers of layers for two or three sides that keep the limits, the most boxes first."""
    sides = [
        Tally(request.options.per_layer or each.most, 1, each.orientation.height)
        for each in families
    ]
    room = cache(partial(room_for, request))
    slack = max(side.boxes for side in sides) - 1 if request.fills_part_layer else 0
    found = dict(
        recipe
        for main in range(len(sides))
        for others in _layers_of_other_sides(sides, main, request.free_height)
        if (recipe := _filled_up(others, main, sides, room, slack))
    )
    for numbers in sorted(found, key=lambda each: (-found[each], -each.count(0))):
        groups = [Group(each, n) for each, n in zip(families, numbers, strict=True) if n]
        if len(groups) > 1 and found[numbers] > to_beat:
            yield found[numbers], groups


def _layers_of_other_sides(sides: list[Tally], main: int, height: Fraction) -> Iterator[Numbers]:
    most = [min(tuning.MOST_LAYERS_OF_OTHER_SIDES, height // side.height) for side in sides]
    most[main] = 0
    return product(*(range(each + 1) for each in most))


def _filled_up(
    others: Numbers, main: int, sides: list[Tally], room: Callable[[int], Tally], slack: int
) -> tuple[Numbers, int] | None:
    """The numbers with as many layers of the main side as fit, and the boxes that they hold.

    The top layer may be cut short by up to `slack` boxes.
    """
    boxes = sum(number * side.boxes for number, side in zip(others, sides, strict=True))
    height = sum(number * side.height for number, side in zip(others, sides, strict=True))
    layer, unpadded = sides[main], room(1)
    at_most = min(
        (unpadded.height - height) // layer.height,
        (unpadded.boxes + slack - boxes) // layer.boxes,
        unpadded.layers - sum(others),
    )
    for number in range(at_most, 0, -1):
        most, held = room(sum(others) + number), boxes + number * layer.boxes
        if height + number * layer.height <= most.height and held <= most.boxes + slack:
            return (*others[:main], number, *others[main + 1 :]), min(held, most.boxes)
    return None


class _Mixer:
    def __init__(self, request: LoadRequest, searches: Mapping[LayerFamily, PairSearch]) -> None:
        self._request, self._searches = request, searches
        self._ranked = cache(self._rank)
        self._meeting = cache(self._meet)
        self._alternation = cache(self._alternate)

    def stacked(self, order: tuple[Group, ...], boxes: int, alternate: bool) -> ChosenLoad | None:
        """Each group's first layer must be carried by the last of the group below."""
        options, (lowest, *higher) = self._request.options, order
        columns = options.column_layers or 1
        meeting = self._meeting(lowest.family, None, higher[0].family)
        if meeting is None or lowest.layers < columns:
            return None
        pair = self._alternation(meeting.lower) if alternate else meeting.lower
        if (lowest.layers - columns) % 2:
            pair = pair._replace(odd=pair.even, even=pair.odd)
        layers, below = pair.stacked(lowest.layers, columns), lowest
        for group in higher:
            if below is not lowest:
                meeting = self._meeting(below.family, layers[-1], group.family)
                if meeting is None:
                    return None
            upper = self._alternation(meeting.upper) if alternate else meeting.upper
            layers += upper.stacked(group.layers)
            below = group
        load = Load(self._request, layers)
        if load.boxes > boxes:
            *full, last = layers
            if load.boxes - boxes >= len(last):
                return None
            load = with_part_layer(self._request, full, last, len(last) - (load.boxes - boxes))
        is_within = load.boxes == boxes and not passed_limits(self._request, Tally.of(load))
        is_new = load.alternates == alternate
        return ChosenLoad(load, pair, lowest.family) if is_within and is_new else None

    def _rank(self, family: LayerFamily) -> Ints:
        """A side's variants: those that bond with their own image first, with filled corners."""
        variants = self._searches[family].variants
        if variants.edges.shape[1] ** 2 > tuning.CONTACTS_A_JOINT:
            return np.arange(1)
        up, _ = screened(variants.edges, variants.edges)
        stands = up.support >= float(self._request.options.min_support)
        pairs = (stands & (4 * up.bridging >= 3 * variants.edges.shape[1])).any(axis=0)
        return np.lexsort((~variants.has_filled_corners, ~pairs))

    def _meet(self, lower: LayerFamily, given: Layer | None, upper: LayerFamily) -> Meeting | None:
        """A layer of each side such that the upper is carried; the lower may be `given`."""
        below, above = (self._searches[each].variants for each in (lower, upper))
        pairs = tuning.CONTACTS_A_JOINT // (below.edges.shape[1] * above.edges.shape[1])
        lows = _sample(self._ranked(lower), 1 if given else isqrt(pairs))
        highs = _sample(self._ranked(upper), pairs // len(lows))
        options = [(0, 0, flip) for flip in range(len(FLIPS))]
        if pairs:
            i, j = np.divmod(np.arange(len(lows) * len(highs)), len(highs))
            bases = given.centred_edges[None][i] if given else below.edges[lows[i]]
            support = screened(above.edges[highs[j]], bases)[0].support
            flips, at = np.nonzero(support >= max(1e-6, float(self._request.options.min_support)))
            order = np.lexsort((-support[flips, at], i[at] + j[at]))[:4]
            options = [(int(i[at[k]]), int(j[at[k]]), int(flips[k])) for k in order]
        for low, high, flip in options:
            base = self._searches[lower].pair(below, lows[low], lows[low], 0)
            top = self._searches[upper].pair(above, highs[high], highs[high], flip)
            if Load(self._request, [given or base.odd, top.even]).stands:
                return Meeting(base, top._replace(odd=top.even).in_columns())
        return None

    def _alternate(self, columns: LayerPair) -> LayerPair:
        """The layer with its best image, if that is carried."""
        pair = with_best_image(self._request, columns)
        return pair if pair and Load(self._request, pair.stacked(2)).stands else columns


def _sample(ranked: Ints, most: int) -> Ints:
    """The best half of so many, and the rest from all over: good layers are much alike."""
    half = max(1, most // 2)
    rest = ranked[half:]
    return np.concatenate([ranked[:half], rest[:: 1 + len(rest) // half][: max(0, most - half)]])
