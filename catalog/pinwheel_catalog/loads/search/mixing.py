"""Loads whose layers stand on different sides, to use the height that equal layers leave."""

from collections import Counter
from collections.abc import Iterator
from functools import cache, partial
from itertools import chain, groupby, islice, permutations, product
from math import isqrt

import numpy as np

from pinwheel_catalog import limits
from pinwheel_catalog.geometry.physics.resting import FLIPS, resting
from pinwheel_catalog.geometry.spreading import Ints
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import ARRANGEMENTS, LayerPair
from pinwheel_catalog.loads.candidates.pool import SearchedPool
from pinwheel_catalog.loads.candidates.stock import Stock
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.search.part_layer import with_part_layer
from pinwheel_catalog.loads.search.recipes import Group, Recipe, Side, recipes
from pinwheel_catalog.loads.search.score import Traits
from pinwheel_catalog.loads.search.stream import ChosenLoad, Judge, Lead, Rank, one_by_one


class Mixer:
    """Builds the loads whose layers stand on different sides, once for all options."""

    def __init__(self, request: LoadRequest, stock: Stock) -> None:
        self._request, self._stock = request, stock
        self._ranked, self._meeting = cache(self._rank), cache(self._meet)
        self._alternation, self._built = cache(self._alternate), cache(self._build)

    def leads(self, judge: Judge, sides: list[list[Side]]) -> Iterator[Lead]:
        """Yield leads to the loads with mixed sides, those with the most boxes first."""
        if len(sides) < 2:
            return
        budget = self._stock.budget
        late = max(0, budget.seconds_left) * (1 - tuning.SHARE_FOR_MIXED_SIDES)

        def equals() -> Iterator[Lead]:
            for boxes, found in groupby(recipes(judge.request, sides), key=lambda each: each.boxes):
                if budget.is_past(late):
                    return
                equal = list(found)
                for overhangs in (False, True):
                    if alike := [each for each in equal if each.overhangs == overhangs]:
                        follow = partial(self._leads, judge, Traits(boxes, overhangs), alike)
                        yield Lead(Rank(-boxes, overhangs), follow)

        yield from one_by_one(equals())

    def _leads(self, judge: Judge, common: Traits, equal: list[Recipe]) -> Iterator[Lead]:
        """Yield leads to the plainest few loads of recipes that have the same number of boxes."""
        most, kinds = max(1, tuning.BOXES_MEASURED // max(common.boxes, 100)), Counter[object]()
        built = islice(filter(None, map(self._built, equal)), tuning.MOST_RECIPES)
        for chosen, is_tight in sorted(chain(*built), key=lambda each: each[0].load.blocks):
            load = chosen.load
            kind = load.alternates, load.is_bonded, is_tight
            kinds[kind] += 1
            if kinds[kind] <= most and not (load.alternates and judge.request.options.column):
                traits = common._replace(
                    alternates=load.alternates,
                    is_pinwheel=False,
                    is_tight=is_tight,
                    layouts=partial(_layouts_of, load),
                )
                yield from judge.measuring(chosen, traits, _force_bound(load))

    def _build(self, recipe: Recipe) -> list[tuple[ChosenLoad, bool]]:
        """List the loads of one recipe that have enough support and strength.

        Each load comes with a flag that says whether its boxes were pushed together.
        """
        return [
            (chosen, is_tight)
            for order in permutations(recipe.groups)
            for alternate, is_tight in product([False, True], repeat=2)
            if (chosen := self._stacked(order, recipe.boxes, alternate, is_tight))
            and chosen.load.alternates == alternate
            and chosen.load.stands
            and strength.holds(chosen.load)
        ]

    def _stacked(
        self, order: tuple[Group, ...], boxes: int, alternate: bool, is_tight: bool
    ) -> ChosenLoad | None:
        """Stack the groups of layers in this order, or return None if one would lack support."""
        (lowest, *higher), columns = order, self._request.column_layers
        meeting = self._meeting(lowest.side, None, higher[0].side, is_tight)
        if meeting is None or lowest.layers < columns:
            return None
        pair = self._alternation(meeting[0]) if alternate else meeting[0]
        if (lowest.layers - columns) % 2:
            pair = pair._replace(odd=pair.even, even=pair.odd)
        layers, below = pair.stacked(lowest.layers, columns), lowest
        for group in higher:
            if below is not lowest:
                meeting = self._meeting(below.side, layers[-1], group.side, is_tight)
                if meeting is None:
                    return None
            upper = self._alternation(meeting[1]) if alternate else meeting[1]
            layers += upper.stacked(group.layers)
            below = group
        load = Load(self._request, layers)
        if load.boxes > boxes:
            *full, last = layers
            part = len(last) - (load.boxes - boxes)
            # Nothing is gained by turning only a part layer onto a side that makes it taller.
            is_taller = last.orientation.height > full[-1].orientation.height
            if part < 1 or (is_taller and part <= len(full[-1])):
                return None
            load = with_part_layer(self._request, full, last, part)
        return ChosenLoad(load, pair, lowest.side.family)

    def _rank(self, pool: SearchedPool, is_tight: bool) -> Ints:
        """Sort a side's layers. Plain ones with filled corners that can bond come first."""
        variants = pool.layouts.variants
        if pool.count**2 > tuning.CONTACTS_A_JOINT:
            return np.arange(1)
        up, _ = resting(variants.edges, variants.edges)
        stands = up.support >= float(self._request.options.min_support)
        bonds = (stands & (4 * up.bridging >= 3 * pool.count)).any(axis=0)
        is_intricate = variants.blocks > tuning.FREE_BLOCKS
        order = np.lexsort((is_intricate, ~variants.has_filled_corners, ~bonds))
        return order[variants.is_tight[order]] if is_tight else order

    def _meet(
        self, lower: Side, given: Layer | None, upper: Side, is_tight: bool
    ) -> tuple[LayerPair, LayerPair] | None:
        """Find one layer for each of two sides, such that the lower one carries the upper one.

        If the lower layer is already chosen, it is passed as `given`.
        """
        below, above = (self._stock.columns(*side) for side in (lower, upper))
        if not (below and above and all(len(self._ranked(it, is_tight)) for it in (below, above))):
            return None
        pairs = tuning.CONTACTS_A_JOINT // (lower.boxes * upper.boxes)
        lows = _sample(self._ranked(below, is_tight), 1 if given else isqrt(pairs))
        highs = _sample(self._ranked(above, is_tight), pairs // len(lows))
        options = [(0, 0, flip) for flip in range(len(FLIPS))]
        if pairs:
            i, j = np.divmod(np.arange(len(lows) * len(highs)), len(highs))
            bases = given.centred_edges[None] if given else below.layouts.variants.edges[lows]
            support = resting(above.layouts.variants.edges[highs[j]], bases[i])[0].support
            flips, at = np.nonzero(support >= max(1e-6, float(self._request.options.min_support)))
            order = np.lexsort((-support[flips, at], i[at] + j[at]))[:4]
            options = [(int(i[at[k]]), int(j[at[k]]), int(flips[k])) for k in order]
        for low, high, flip in options:
            base, top = below.pair(lows[low]), above.pair(highs[high])
            top = top._replace(odd=top.odd.flipped(flip)).in_columns()
            if Load(self._request, [given or base.odd, top.odd]).stands:
                return base, top
        return None

    def _alternate(self, columns: LayerPair) -> LayerPair:
        """Pair a layer with the mirror image that bonds best with it.

        If no image has enough support, the layer stays in columns.
        """
        odd, loads = columns.odd, {}
        for flip in range(1, len(FLIPS)):
            image = odd.flipped(flip)
            if not image.is_aligned_on(odd) and (load := Load(self._request, [odd, image])).stands:
                pair = columns._replace(even=image, arrangement=ARRANGEMENTS[flip])
                loads[pair] = load.is_bonded, load.interlock, load.min_support
        return max(loads, key=loads.__getitem__, default=columns)


def _layouts_of(load: Load) -> object:
    return load.alternates, tuple((layer.orientation, len(layer)) for layer in load.layers)


def _force_bound(load: Load) -> float:
    """Return an upper bound on the sideways force that a mixed load withstands.

    Equal layers at the top stand in columns, so the load fails no later than one such column falls.
    """
    box, layers = load.top.orientation, len(list(next(groupby(load.layers[::-1]))[1]))
    column = float(box.width / (layers * box.height))
    return load.force_bound if load.boxes > limits.TILT_BOXES else min(load.force_bound, column)


def _sample(ranked: Ints, most: int) -> Ints:
    """Pick `most` of the ranked items: half from the top, and half spread over the rest.

    The best layers are much alike, so the others add variety.
    """
    half = max(1, most // 2)
    rest = ranked[half:]
    return np.concatenate([ranked[:half], rest[:: 1 + len(rest) // half][: max(0, most - half)]])
