"""The pool of one count: every pair of layers that a load of it may be made of, with its marks.

A pool does not depend on what the user wishes for. That is why no wish finds a load that another
cannot see.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from math import isqrt
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.geometry import tilt_bounds
from pinwheel_catalog.geometry.resting import FLIPS, flipped, resting
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.geometry.spreading import Ints, Marks
from pinwheel_catalog.geometry.stability import have_seams
from pinwheel_catalog.geometry.tilt_bounds import Floats, TiltBounds
from pinwheel_catalog.layers.variants import Layouts
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.model import BONDED_SHARE, Layer
from pinwheel_catalog.loads.request.load_request import Orientation
from pinwheel_catalog.solver.candidates import Candidate

ARRANGEMENTS = "column", "mirror-x", "mirror-y", "half-turn"
"""The even layer's name under each of FLIPS."""

_USUAL_LAYERS = 5

LEEWAY = 1e-3
"""The error that a share of support may have before it is measured exactly."""


class LayerPair(NamedTuple):
    """Two layers that take turns. `name` returns the odd layer's kind and notation."""

    odd: Layer
    even: Layer
    arrangement: str
    name: Callable[[], Candidate]

    def stacked(self, layers: int, column_layers: int = 1) -> list[Layer]:
        """List the layers from the bottom. The lowest `column_layers` are all the odd one."""
        lowest = min(layers, column_layers)
        return [self.odd] * lowest + ([self.even, self.odd] * (layers // 2))[: layers - lowest]

    def in_columns(self) -> LayerPair:
        return self._replace(even=self.odd, arrangement="column")


class Pairs(NamedTuple):
    """Pairs of variants by their indices, the plainest first. The even one lies under a flip.

    `up` is the even layer on the odd one, and `down` the odd layer on the even one.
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


class Bounds(NamedTuple):
    """Upper bounds on what pairs stand.

    `forces` is shaped [layers − 1, pair]. `passes` counts how often each pair was bounded.
    """

    forces: Floats
    passes: Ints


class Pool:
    """The pairs of layers of one count. `space` is all the room that is allowed.

    Pairs with less than `least_support` are left out.
    """

    def __init__(
        self, space: LayerSpace, orientation: Orientation, layouts: Layouts, least_support: float
    ) -> None:
        self.space, self.orientation, self.layouts = space, orientation, layouts
        self.count, self._least_support = layouts.count, max(least_support - LEEWAY, LEEWAY)
        self._bounds: dict[int, Bounds] = {}

    def pair(self, odd: int, even: int, flip: int) -> LayerPair:
        variants = self.layouts.variants
        lower = upper = Layer(self.space, self.orientation, variants.edges[odd])
        if even != odd or flip:
            upper = Layer(self.space, self.orientation, flipped(variants.edges[even], flip))
        arrangement = ARRANGEMENTS[flip] if even == odd else "paired"
        return LayerPair(
            lower, upper, arrangement, partial(self.layouts.name, int(variants.sources[odd]))
        )

    @cached_property
    def columns(self) -> Pairs:
        """Pair each variant with itself."""
        each = np.arange(len(self.layouts.variants.edges))
        return Pairs(each, each, 0 * each, *(np.ones(len(each)), 0 * each) * 2)

    @cached_property
    def alternating(self) -> Pairs:
        """Pair each variant with its own images, and then some different variants either way up."""
        variants = self.layouts.variants
        own, chosen = self._mirrored_variants(), self._variants_to_pair()
        other, one = np.tril_indices(len(chosen), -1)
        odds, evens = np.concatenate([own, chosen[one]]), np.concatenate([own, chosen[other]])
        if not len(odds):
            return self.columns.taken(odds)
        up, down = resting(variants.edges[evens], variants.edges[odds])
        at, flips = np.nonzero(self._least_support <= np.maximum(up.support, down.support).T)
        # Flips combine as bits do. Of those that give the same load, only the first is kept.
        each = np.arange(len(FLIPS))
        is_same = variants.symmetries[odds[at], :, None] & variants.symmetries[evens[at], None]
        first = np.where(is_same, flips[:, None, None] ^ each[:, None] ^ each, len(FLIPS)).min(
            axis=(1, 2)
        )
        is_new = (first == flips) & ((flips > 0) | (at >= len(own)))
        at, flips = at[is_new], flips[is_new]
        ups, downs = ([figure[flips, at] for figure in way] for way in (up, down))
        given = Pairs(odds[at], evens[at], flips, *ups, *downs)
        swapped = Pairs(evens[at], odds[at], flips, *downs, *ups).taken(at >= len(own))
        pairs = Pairs(*map(np.concatenate, zip(given, swapped, strict=True)))
        return self._most_promising(pairs.taken(pairs.up_support >= self._least_support))

    def _most_promising(self, pairs: Pairs) -> Pairs:
        """Keep the pinwheels; and of each kind, the plainest pairs and those with the most ties."""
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
        """Choose the variants that meet their own images. Of very full layers, only a few can."""
        variants, space = self.layouts.variants, self.space
        if self.count * min(self.count, space.a // space.b) > tuning.MOST_CONTACTS:
            return np.arange(0)
        if self.layouts.is_small:
            return np.arange(len(variants.edges))
        images = (flipped(variants.edges, flip) for flip in range(1, len(FLIPS)))
        seams = [have_seams(np.concatenate([variants.edges, each], axis=1)) for each in images]
        order = np.lexsort((~variants.has_filled_corners, np.all(seams, axis=0)))
        most = max(1, tuning.BOXES_SEARCHED // self.count)
        return np.union1d(order[:most], np.flatnonzero(variants.is_pinwheel))

    def _variants_to_pair(self) -> Ints:
        """Choose the variants that meet each other.

        Later ones are kept only where they may bond.
        """
        variants = self.layouts.variants
        most = isqrt(self.layouts.contacts) // max(10, self.count) * self.layouts.is_varied
        # Variants of different layouts pair best, so each layout's first variant comes early.
        firsts = np.zeros(len(variants.edges), dtype=bool)
        firsts[np.unique(variants.sources, return_index=True)[1]] = True
        return np.lexsort((~firsts, ~variants.has_filled_corners))[:most]

    def bonded(self, layers: int, column_layers: int) -> Marks:
        """Mark the alternating pairs that bond a load of so many layers."""
        pairs, downs = self.alternating, (layers - column_layers) // 2
        bridging = (
            layers - column_layers - downs
        ) * pairs.up_bridging + downs * pairs.down_bridging
        is_tied: Marks = bridging >= float(BONDED_SHARE * (layers - 1) * self.count)
        return is_tied & self._has_no_seam

    @cached_property
    def _has_no_seam(self) -> Marks:
        """Mark the pairs with no seam. Only those with enough ties for a bond are looked at."""
        (images, odds, evens), pairs = self._images, self.alternating
        tied = np.maximum(pairs.up_bridging, pairs.down_bridging) >= float(
            BONDED_SHARE * self.count
        )
        tied[tied] = ~have_seams(np.concatenate([images[odds[tied]], images[evens[tied]]], axis=1))
        return tied

    @cached_property
    def _images(self) -> tuple[Ints, Ints, Ints]:
        """Return the alternating pairs' different layers, and each pair's two indices."""
        pairs, edges = self.alternating, self.layouts.variants.edges
        codes = np.concatenate([len(FLIPS) * pairs.odds, len(FLIPS) * pairs.evens + pairs.flips])
        used, indices = np.unique(codes, return_inverse=True)
        images = edges[used // len(FLIPS)]
        for flip in range(1, len(FLIPS)):
            images[used % len(FLIPS) == flip] = flipped(images[used % len(FLIPS) == flip], flip)
        return images, indices[: len(pairs.odds)], indices[len(pairs.odds) :]

    @cached_property
    def _tilt_bounds(self) -> TiltBounds:
        return TiltBounds(self._images[0], self.space.deck, self.space.per_mm)

    def forces(self, which: Ints, layers: int, column_layers: int, *, closely: bool) -> Floats:
        """Bound the force that some alternating pairs stand, by [layers − 1, pair]."""
        if self.count > tilt_bounds.MOST_BOXES or layers <= column_layers or not len(which):
            return np.full((layers, len(which)), np.inf)
        (_, odds, evens), height = self._images, float(self.orientation.height)
        pairs = odds[which], evens[which]
        return self._tilt_bounds.forces(*pairs, column_layers, layers, height, closely=closely)

    def bounds(self, layers: int, column_layers: int) -> Bounds:
        """Return what is known of the alternating pairs. Lower loads share that of a higher one."""
        if column_layers not in self._bounds or len(self._bounds[column_layers].forces) < layers:
            pairs = len(self.alternating.odds)
            self._bounds[column_layers] = Bounds(
                np.full((layers, pairs), np.inf), np.zeros(pairs, int)
            )
        return self._bounds[column_layers]

    @cached_property
    def promise(self) -> Floats:
        """Estimate how steady each alternating pair is, whatever the load's height."""
        every = np.arange(len(self.alternating.odds))
        return np.asarray(self.forces(every, _USUAL_LAYERS, 1, closely=False)[-1].round(3))
