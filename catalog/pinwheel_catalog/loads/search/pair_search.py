"""Searches the layers of one count for the two that bond best when they alternate."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from math import isqrt
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.geometry.spreading import Ints
from pinwheel_catalog.geometry.stability import have_seams
from pinwheel_catalog.layers.choices import LayerChoices
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.labels import share_outside
from pinwheel_catalog.loads.candidates.screening import FLIPS, screened
from pinwheel_catalog.loads.candidates.variants import LayoutPool, Variants, flipped
from pinwheel_catalog.loads.model import BONDED_SHARE, Layer, Load
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation
from pinwheel_catalog.loads.search.pairs import ARRANGEMENTS, LayerPair

_LEEWAY = 1e-3  # Screening rounds sizes with many digits.


class Proposal(NamedTuple):
    """Two variants by index, and one of FLIPS for the even one. `worth` is corners and support."""

    worth: tuple[bool, float]
    odd: int
    even: int
    flip: int


class PairSearch:
    def __init__(
        self, request: LoadRequest, orientation: Orientation, choices: LayerChoices, count: int
    ) -> None:
        self._request, self._stance, self._space = request, orientation, choices.space
        self._count = count
        self._pool = LayoutPool(choices, count, tight=request.options.tight)
        self._pairs: dict[tuple[int, int], LayerPair | None] = {}

    @cached_property
    def columns(self) -> LayerPair:
        """The plainest layer with filled corners."""
        seen = []
        for variants in self._pool.rounds():
            seen.append(variants)
            if variants.has_filled_corners.any():
                break
        variants = Variants.joined(seen)
        best = variants.has_filled_corners == variants.has_filled_corners.max()
        return self._with_most_labels_out(
            self.pair(variants, at, at, 0) for at in np.flatnonzero(best).tolist()
        )

    @cached_property
    def variants(self) -> Variants:
        """All that are tried; of very full layers, the first few."""
        return Variants.joined(list(islice(self._pool.rounds(), 2)))

    def best(self, layers: int, column_layers: int = 1) -> LayerPair | None:
        """The pair that makes the best bonded load of so many layers; None if none is found."""
        if (layers, column_layers) not in self._pairs:
            can_bond = layers - column_layers >= BONDED_SHARE * (layers - 1) > 0
            search = self._among_many if self._pool.is_small else self._one_by_one
            found = search(layers, column_layers) if can_bond and self._count > 1 else None
            self._pairs[layers, column_layers] = found
        return self._pairs[layers, column_layers]

    def pair(self, variants: Variants, odd: int, even: int, flip: int) -> LayerPair:
        lower = upper = Layer.around_centre(self._space, self._stance, variants.edges[odd])
        if even != odd or flip:
            edges = flipped(variants.edges[even], *FLIPS[flip])
            upper = Layer.around_centre(self._space, self._stance, edges)
        source = int(variants.sources[odd])
        arrangement = ARRANGEMENTS[flip] if even == odd else "paired"
        return LayerPair(lower, upper, arrangement, lambda: self._pool.name(source))

    def _among_many(self, layers: int, column_layers: int) -> LayerPair | None:
        """Images of each layer, then pairs of different ones, until the corners are filled too."""
        best, worth = None, (False, 0.0)
        for variants, odds, evens in self._pairings():
            proposals = self._proposals(variants, odds, evens, layers, column_layers)
            for at, first in enumerate(proposals[: tuning.MOST_CONFIRMED]):
                if best and first.worth <= worth:
                    break
                equals = (each for each in proposals[at:] if each.worth == first.worth)
                pairs = (self.pair(variants, each.odd, each.even, each.flip) for each in equals)
                pair = self._with_most_labels_out(pairs)
                if self._is_sound(pair, layers, column_layers):
                    best, worth = pair, first.worth
            if best and best.odd.has_filled_corners and best.even.has_filled_corners:
                break
        return best

    def _pairings(self) -> Iterator[tuple[Variants, Ints, Ints]]:
        for variants in self._pool.rounds():
            each = np.arange(len(variants.edges))
            yield variants, each, each
        variants = self.variants
        most = isqrt(2 * tuning.CONTACTS_AMONG_PAIRS) // self._count
        # Variants of different layouts pair best, so each layout's first variant comes early.
        firsts = np.zeros(len(variants.edges), dtype=bool)
        firsts[np.unique(variants.sources, return_index=True)[1]] = True
        chosen = np.lexsort((~firsts, ~variants.has_filled_corners))[:most]
        if len(chosen) > 1:
            odds, evens = np.triu_indices(len(chosen), 1)
            yield variants, chosen[odds], chosen[evens]

    def _proposals(
        self, variants: Variants, odds: Ints, evens: Ints, layers: int, column_layers: int
    ) -> list[Proposal]:
        """The bonded pairs: with filled corners first, then by support, then the plainest."""
        support, bridging, is_tied = self._screened(variants, odds, evens, layers, column_layers)
        flips, pairs = np.nonzero(is_tied)
        if not len(pairs):
            return []
        is_whole = ~_have_seams(variants, odds[pairs], evens[pairs], flips)
        flips, pairs = flips[is_whole], pairs[is_whole]
        corners = (
            variants.has_filled_corners[odds[pairs]] & variants.has_filled_corners[evens[pairs]]
        )
        supports, bridging = support[flips, pairs], bridging[flips, pairs]
        order = np.lexsort((flips, -bridging, pairs, -supports, ~corners))[: tuning.MOST_EQUALS]
        return [
            Proposal(
                (bool(corners[at]), float(supports[at])),
                int(odds[pairs[at]]),
                int(evens[pairs[at]]),
                int(flips[at]),
            )
            for at in order
        ]

    def _screened(
        self, variants: Variants, odds: Ints, evens: Ints, layers: int, column_layers: int
    ) -> tuple[Ints, Ints, Ints]:
        """Shaped [flip, pair]: support, bridging boxes, and whether both are enough for a bond."""
        up, down = screened(variants.edges[evens], variants.edges[odds])
        downs = (layers - column_layers) // 2
        ups = layers - column_layers - downs
        support = np.minimum(up.support, down.support) if downs else up.support
        is_carried = support >= float(self._request.options.min_support) - _LEEWAY
        needed = float(BONDED_SHARE * (layers - 1) * self._count)
        return (
            support,
            up.bridging,
            is_carried & (ups * up.bridging + downs * down.bridging >= needed),
        )

    def _one_by_one(self, layers: int, column_layers: int) -> LayerPair | None:
        """For very full layers: the images of a few layouts, measured exactly."""
        crossed = min(self._count, self._space.a // self._space.b)
        if self._count * crossed > tuning.MOST_CONTACTS:
            return None
        images = (
            (variants, flip)
            for variants in self._pool.rounds()
            for flip in (3, 1, 2)
            if not have_seams(
                np.concatenate([variants.edges, flipped(variants.edges, *FLIPS[flip])], axis=1)
            )[0]
        )
        best = None
        for variants, flip in islice(
            images, max(1, tuning.BOXES_MEASURED_ONE_BY_ONE // self._count)
        ):
            pair = self.pair(variants, 0, 0, flip)
            if self._is_sound(pair, layers, column_layers):
                best = best if best and not pair.odd.has_filled_corners else pair
                if pair.odd.has_filled_corners:
                    break
        return best

    def _is_sound(self, pair: LayerPair, layers: int, column_layers: int) -> bool:
        load = Load(self._request, pair.stacked(layers, column_layers))
        return load.stands and load.is_bonded

    def _with_most_labels_out(self, equals: Iterator[LayerPair]) -> LayerPair:
        if self._request.options.label_side is None:
            return next(equals)
        return max(
            islice(equals, tuning.MOST_EQUALS),
            key=lambda pair: share_outside(Load(self._request, pair.stacked(2))) or 0,
        )


def _have_seams(variants: Variants, odds: Ints, evens: Ints, flips: Ints) -> Ints:
    uppers = variants.edges[evens]
    for flip, (x, y) in enumerate(FLIPS):
        uppers[flips == flip] = flipped(uppers[flips == flip], x, y)
    return have_seams(np.concatenate([variants.edges[odds], uppers], axis=1))
