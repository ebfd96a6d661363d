"""The pool of one count: every pair of layers that a load with that count may be made of.

A pool does not depend on options such as `interlock` or `tight`. So no option can find a load that
the default search does not see.
"""

from __future__ import annotations

from functools import cached_property, partial
from math import isqrt
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.geometry.physics import tilt_bounds
from pinwheel_catalog.geometry.physics.resting import FLIPS, flipped, resting
from pinwheel_catalog.geometry.physics.stability import FLAT_REACH_MM, flat_shares, have_seams
from pinwheel_catalog.geometry.physics.tilt_bounds import Floats, TiltBounds
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.geometry.spreading import Ints, Marks
from pinwheel_catalog.layers.variants import Layouts
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import ARRANGEMENTS, LayerPair, PairMarks
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.model import BONDED_SHARE
from pinwheel_catalog.loads.request.load_request import Orientation

LEEWAY = 1e-3
"""The error that a share of support may have before it is measured exactly."""


def can_be_paired(space: LayerSpace, count: int) -> bool:
    """Return whether two layers have few enough contacts between them to be measured."""
    return count * min(count, space.a // space.b) <= tuning.MOST_CONTACTS


class Pairs(NamedTuple):
    """Pairs of layers, as indices into the variants, with the plainest first.

    The even layer is mirrored by its entry in `flips`. The `up_` figures are for the even layer on
    the odd one, and the `down_` figures for the odd layer on the even one.
    """

    odds: Ints
    evens: Ints
    flips: Ints
    up_support: Floats
    up_bridging: Ints
    down_support: Floats
    down_bridging: Ints

    def taken(self, which: Ints) -> Pairs:
        return Pairs(*(each[which] for each in self))


class SearchedPool:
    """The columns of one count, or its alternating pairs. `space` is all the room that is allowed.

    Pairs with less than `least_support` are left out.
    """

    def __init__(
        self,
        space: LayerSpace,
        orientation: Orientation,
        layouts: Layouts,
        least_support: float,
        *,
        alternate: bool,
    ) -> None:
        self.space, self.orientation, self.layouts = space, orientation, layouts
        self.count, self._least_support = layouts.count, max(least_support - LEEWAY, LEEWAY)
        each = np.arange(len(layouts.variants.edges))
        self.pairs = Pairs(each, each, 0 * each, *(np.ones(len(each)), 0 * each) * 2)
        self._alternate = alternate
        if alternate:
            self.pairs = self._alternating()
        self._bounds: dict[int, Floats] = {}

    def pair(self, at: int) -> LayerPair:
        variants, (odd, even, flip) = self.layouts.variants, (it[at] for it in self.pairs[:3])
        lower = upper = Layer(self.space, self.orientation, variants.edges[odd])
        if self._alternate:
            upper = Layer(self.space, self.orientation, flipped(variants.edges[even], flip))
        lower.block_count, upper.block_count = variants.blocks[[odd, even]].tolist()
        corners = variants.has_filled_corners[[odd, even]].tolist()
        lower.has_filled_corners, upper.has_filled_corners = corners
        arrangement = ARRANGEMENTS[flip] if even == odd else "paired"
        name = partial(self.layouts.name, int(variants.sources[odd]))
        return LayerPair(lower, upper, arrangement, name)

    def layouts_of(self, at: int) -> object:
        sources = (self.layouts.variants.sources[each[at]] for each in self.pairs[:2])
        return self._alternate, frozenset(self.layouts.kinds[each] for each in sources)

    def marks(self, layers: int, column_layers: int) -> PairMarks:
        variants, pairs = self.layouts.variants, self.pairs
        odds, evens, downs = pairs.odds, pairs.evens, (layers - column_layers) // 2
        ties = (layers - column_layers - downs) * pairs.up_bridging + downs * pairs.down_bridging
        return PairMarks(
            (ties >= float(BONDED_SHARE * (layers - 1) * self.count)) & self._has_no_seam,
            variants.has_filled_corners[odds] & variants.has_filled_corners[evens],
            variants.blocks[odds] + np.where(odds == evens, 0, variants.blocks[evens]),
            np.minimum(pairs.up_support, pairs.down_support) if downs else pairs.up_support,
            variants.is_pinwheel[odds] & (odds == evens),
            variants.is_tight[odds] & variants.is_tight[evens],
            self._flat_sides,
        )

    @cached_property
    def _flat_sides(self) -> Floats:
        edges, reach = self.layouts.variants.edges, FLAT_REACH_MM * self.space.per_mm
        return flat_shares(edges[self.pairs.odds], edges[self.pairs.evens], reach)

    def _alternating(self) -> Pairs:
        """Pair each variant with its own mirror images, and some variants with each other."""
        variants = self.layouts.variants
        own, chosen = self._mirrored_variants(), self._variants_to_pair()
        other, one = np.tril_indices(len(chosen), -1)
        odds, evens = np.concatenate([own, chosen[one]]), np.concatenate([own, chosen[other]])
        if not len(odds):
            return self.pairs.taken(odds)
        up, down = resting(variants.edges[evens], variants.edges[odds])
        at, flips = np.nonzero(self._least_support <= np.maximum(up.support, down.support).T)
        # Flips combine as bits do. Of those that give the same load, only the first is kept.
        is_new = (flips > 0) | (at >= len(own))
        symmetric = variants.symmetries.sum(axis=1) > 1
        some, each = np.flatnonzero((symmetric[odds] | symmetric[evens])[at]), np.arange(len(FLIPS))
        ours, theirs = (variants.symmetries[it[at[some]]] for it in (odds, evens))
        flip = flips[some, None, None]
        is_earlier = flip ^ each[:, None] ^ each < flip
        is_new[some] &= ~(ours[:, :, None] & theirs[:, None] & is_earlier).any(axis=(1, 2))
        at, flips = at[is_new], flips[is_new]
        ups, downs = ([figure[flips, at] for figure in way] for way in (up, down))
        given = Pairs(odds[at], evens[at], flips, *ups, *downs)
        swapped = Pairs(evens[at], odds[at], flips, *downs, *ups).taken(at >= len(own))
        pairs = Pairs(*map(np.concatenate, zip(given, swapped, strict=True)))
        return self._most_promising(pairs.taken(pairs.up_support >= self._least_support))

    def _most_promising(self, pairs: Pairs) -> Pairs:
        """Cut the pairs down to the pinwheels, the plainest, and those that interlock most."""
        variants = self.layouts.variants
        filled, tight = (
            marks[pairs.odds] & marks[pairs.evens]
            for marks in (variants.has_filled_corners, variants.is_tight)
        )
        is_carried, is_own = pairs.down_support >= self._least_support, pairs.odds == pairs.evens
        is_kept = variants.is_pinwheel[pairs.odds] & is_own
        most = min(tuning.MOST_PAIRS, self.layouts.contacts // (75 * self.count))
        ties = pairs.up_bridging + pairs.down_bridging
        for kind in (filled, ~filled, tight):
            members = np.flatnonzero(kind)
            members = members[(~is_carried[members]).argsort(kind="stable")]
            is_kept[members[: most // 2]] = True
            is_kept[members[np.lexsort((-ties[members], ~is_carried[members]))[:most]]] = True
        return pairs.taken(is_kept)

    def _mirrored_variants(self) -> Ints:
        """Choose the variants to pair with their own images. Very full layers get only a few."""
        variants = self.layouts.variants
        if not can_be_paired(self.space, self.count):
            return np.arange(0)
        if self.layouts.is_small:
            return np.arange(len(variants.edges))
        images = (flipped(variants.edges, flip) for flip in range(1, len(FLIPS)))
        seams = [
            have_seams(np.concatenate([variants.edges, each], axis=1), self.space.per_mm)
            for each in images
        ]
        order = np.lexsort((~variants.has_filled_corners, np.all(seams, axis=0)))
        most = max(1, tuning.BOXES_SEARCHED // self.count)
        return np.union1d(order[:most], np.flatnonzero(variants.is_pinwheel))

    def _variants_to_pair(self) -> Ints:
        """Choose the variants to pair with each other, starting with one of each layout."""
        variants = self.layouts.variants
        if not self.layouts.is_varied:
            return np.arange(0)
        most = isqrt(self.layouts.contacts) // max(10, self.count)
        # Variants of different layouts pair best, so each layout's first variant comes early.
        firsts = np.zeros(len(variants.edges), dtype=bool)
        firsts[np.unique(variants.sources, return_index=True)[1]] = True
        order = np.lexsort((~firsts, ~variants.has_filled_corners))
        return order[~variants.is_repeat[order]][:most]

    @cached_property
    def _has_no_seam(self) -> Marks:
        """Mark the pairs with no seam, among those that interlock enough to be bonded."""
        most_ties = np.maximum(self.pairs.up_bridging, self.pairs.down_bridging)
        tied: Marks = most_ties >= float(BONDED_SHARE * self.count)
        if tied.any():
            images, odds, evens = self._images
            both = np.concatenate([images[odds[tied]], images[evens[tied]]], axis=1)
            tied[tied] = ~have_seams(both, self.space.per_mm)
        return tied

    @cached_property
    def _images(self) -> tuple[Ints, Ints, Ints]:
        """Return the distinct layers of all alternating pairs, with the mirroring applied.

        Two arrays follow, which give each pair's odd and even layer as indices into those layers.
        """
        pairs, edges = self.pairs, self.layouts.variants.edges
        codes = np.concatenate([len(FLIPS) * pairs.odds, len(FLIPS) * pairs.evens + pairs.flips])
        used, indices = np.unique(codes, return_inverse=True)
        images = edges[used // len(FLIPS)]
        for flip in range(1, len(FLIPS)):
            images[used % len(FLIPS) == flip] = flipped(images[used % len(FLIPS) == flip], flip)
        return images, indices[: len(pairs.odds)], indices[len(pairs.odds) :]

    @cached_property
    def _tilt_bounds(self) -> TiltBounds:
        return TiltBounds(self._images[0], self.space.deck, self.space.per_mm)

    def forces(self, which: Ints, layers: int, column_layers: int) -> Floats:
        """Return an upper bound on the sideways force that each of these pairs withstands.

        The bounds are kept, and they serve lower loads of the same pairs too.
        """
        if not self._alternate or self.count > tilt_bounds.MOST_BOXES:
            return np.full(len(which), np.inf)
        if column_layers not in self._bounds or len(self._bounds[column_layers]) < layers:
            self._bounds[column_layers] = np.full((layers, len(self.pairs.odds)), np.nan)
        known, (_, odds, evens) = self._bounds[column_layers], self._images
        if len(new := which[np.isnan(known[0, which])]):
            load = column_layers, len(known), float(self.orientation.height)
            known[:, new] = self._tilt_bounds.forces(odds[new], evens[new], *load)
        return np.asarray(known[layers - 1, which])
