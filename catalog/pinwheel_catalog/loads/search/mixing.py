"""Loads whose layers stand on different sides, to use the height that equal layers leave."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache, partial
from itertools import islice, permutations, product
from math import isqrt
from typing import NamedTuple, TypeAlias

import numpy as np

from pinwheel_catalog.geometry.resting import FLIPS, flipped, resting
from pinwheel_catalog.geometry.spreading import Ints
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import LayerFamily
from pinwheel_catalog.loads.candidates.pool import ARRANGEMENTS, LayerPair, Pool
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.limits.rules import Tally, allowance, exceeded_limits
from pinwheel_catalog.loads.model import Layer, Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.search.contenders import ChosenLoad
from pinwheel_catalog.loads.search.part_layer import with_part_layer
from pinwheel_catalog.loads.search.ranking import Kind, best_of, least_force
from pinwheel_catalog.solver.budget import Budget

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
    request: LoadRequest, pools: Mapping[LayerFamily, Pool], to_beat: int, budget: Budget
) -> ChosenLoad | None:
    """Return the best of the fullest loads that meet the wishes and hold more than `to_beat`."""
    options, mixer, found = request.options, _Mixer(request, pools), list[ChosenLoad]()
    least = least_force(options.min_tilt or 0)
    recipes = _recipes(request, list(pools), to_beat) if len(pools) > 1 else iter(())
    for boxes, groups in islice(recipes, tuning.MOST_RECIPES):
        most = 1 + tuning.BOXES_MEASURED // max(boxes, 200)
        if (found and (boxes < found[0].load.boxes or len(found) >= most)) or budget.is_past():
            break
        ways = product(permutations(groups), [False] if options.column else [False, True])
        loads = filter(None, (mixer.stacked(order, boxes, alternate) for order, alternate in ways))
        found += islice((each for each in loads if _is_acceptable(each.load, least)), most)

    def reaching(chosen: ChosenLoad, force: float, *, plainest: bool) -> ChosenLoad | None:
        return chosen if chosen.force >= force else None

    kinds = [Kind(not each.load.has_filled_corners, each.load.alternates, False) for each in found]
    return best_of(zip(kinds, (partial(reaching, each) for each in found), strict=True), least)


def _is_acceptable(load: Load, force: float) -> bool:
    if not (
        load.stands and strength.holds(load) and load.is_bonded >= load.request.options.interlock
    ):
        return False
    return not force or (
        all(each.force >= force for each in load.tilts()) and load.tilt is not None
    )


def _recipes(
    request: LoadRequest, families: list[LayerFamily], to_beat: int
) -> Iterator[tuple[int, list[Group]]]:
    """Yield the numbers of layers of two or three sides that keep the limits, fullest first."""
    sides = [
        Tally(request.options.per_layer or each.most, 1, each.orientation.height)
        for each in families
    ]
    room = cache(partial(allowance, request))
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
    """Add as many layers of the main side as fit. Return the numbers of layers, and their boxes.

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
    def __init__(self, request: LoadRequest, pools: Mapping[LayerFamily, Pool]) -> None:
        self._request, self._pools = request, pools
        self._ranked = cache(self._rank)
        self._meeting = cache(self._meet)
        self._alternation = cache(self._alternate)

    def stacked(self, order: tuple[Group, ...], boxes: int, alternate: bool) -> ChosenLoad | None:
        """Stack the groups in this order, or return None if one is not carried."""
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
        is_within = load.boxes == boxes and not exceeded_limits(self._request, Tally.of(load))
        is_new = load.alternates == alternate
        return ChosenLoad(load, pair, lowest.family) if is_within and is_new else None

    def _rank(self, family: LayerFamily) -> Ints:
        """Sort a side's variants, first those with filled corners that bond with an image."""
        variants = self._pools[family].layouts.variants
        if variants.edges.shape[1] ** 2 > tuning.CONTACTS_A_JOINT:
            return np.arange(1)
        up, _ = resting(variants.edges, variants.edges)
        stands = up.support >= float(self._request.options.min_support)
        pairs = (stands & (4 * up.bridging >= 3 * variants.edges.shape[1])).any(axis=0)
        order = np.lexsort((~variants.has_filled_corners, ~pairs))
        return order[variants.is_tight[order]] if self._request.options.tight else order

    def _meet(self, lower: LayerFamily, given: Layer | None, upper: LayerFamily) -> Meeting | None:
        """Find a layer of each side such that the upper one is carried.

        The lower one may be `given`.
        """
        below, above = (self._pools[each].layouts.variants for each in (lower, upper))
        pairs = tuning.CONTACTS_A_JOINT // (below.edges.shape[1] * above.edges.shape[1])
        lows = _sample(self._ranked(lower), 1 if given else isqrt(pairs))
        highs = _sample(self._ranked(upper), pairs // len(lows))
        options = [(0, 0, flip) for flip in range(len(FLIPS))]
        if pairs:
            i, j = np.divmod(np.arange(len(lows) * len(highs)), len(highs))
            bases = given.centred_edges[None][i] if given else below.edges[lows[i]]
            support = resting(above.edges[highs[j]], bases)[0].support
            flips, at = np.nonzero(support >= max(1e-6, float(self._request.options.min_support)))
            order = np.lexsort((-support[flips, at], i[at] + j[at]))[:4]
            options = [(int(i[at[k]]), int(j[at[k]]), int(flips[k])) for k in order]
        for low, high, flip in options:
            base = self._pools[lower].pair(lows[low], lows[low], 0)
            top = self._pools[upper].pair(highs[high], highs[high], flip)
            if Load(self._request, [given or base.odd, top.even]).stands:
                return Meeting(base, top._replace(odd=top.even).in_columns())
        return None

    def _alternate(self, columns: LayerPair) -> LayerPair:
        """Return the layer with the image that bonds it best, if any is carried."""
        odd, loads = columns.odd, {}
        for flip in range(1, len(FLIPS)):
            image = Layer(odd.space, odd.orientation, flipped(odd.centred_edges, flip))
            if not image.is_aligned_on(odd) and (load := Load(self._request, [odd, image])).stands:
                pair = columns._replace(even=image, arrangement=ARRANGEMENTS[flip])
                loads[pair] = load.is_bonded, load.interlock, load.min_support
        return max(loads, key=loads.__getitem__, default=columns)


def _sample(ranked: Ints, most: int) -> Ints:
    """Take the best half of `most`, and the rest from all over, as good layers are much alike."""
    half = max(1, most // 2)
    rest = ranked[half:]
    return np.concatenate([ranked[:half], rest[:: 1 + len(rest) // half][: max(0, most - half)]])
