"""Searches the layers of one count for pairs that carry each other and promise to be steady."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import islice
from math import isqrt
from typing import NamedTuple

import numpy as np

from pinwheel_catalog.geometry.spreading import Ints
from pinwheel_catalog.geometry.stability import BOND_CONTACT, have_seams
from pinwheel_catalog.geometry.tilt import FRICTION
from pinwheel_catalog.layers.choices import LayerChoices
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.labels import share_outside
from pinwheel_catalog.loads.candidates.screening import FLIPS, screened
from pinwheel_catalog.loads.candidates.tilt_screening import screened_forces
from pinwheel_catalog.loads.candidates.variants import LayoutPool, Variants, flipped
from pinwheel_catalog.loads.model import BONDED_SHARE, Layer, Load
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation
from pinwheel_catalog.loads.search.pairs import ARRANGEMENTS, LayerPair

_LEEWAY = 1e-3  # Screening rounds sizes with many digits.


class Proposal(NamedTuple):
    """A pair of layers with its screened figures. `make` verifies its boxes, which is slow."""

    force: float
    has_filled_corners: bool
    is_bonded: bool
    support: float
    intricacy: int
    make: Callable[[], LayerPair]


class _Pairs(NamedTuple):
    """Pairs of variants by index, the plainest first, with how each layer rests on the other."""

    odds: Ints
    evens: Ints
    flips: Ints
    up_support: Ints
    up_bridging: Ints
    down_support: Ints
    down_bridging: Ints

    def taken(self, indices: Ints) -> "_Pairs":
        return _Pairs(*(each[indices] for each in self))


class PairSearch:
    def __init__(
        self, request: LoadRequest, orientation: Orientation, choices: LayerChoices, count: int
    ) -> None:
        self._request, self._orientation, self._space = request, orientation, choices.space
        self._count = count
        self._pool = LayoutPool(choices, count, tight=request.options.tight)
        self._named_pool = LayoutPool(choices, count, tight=request.options.tight, draws=False)

    @cached_property
    def columns(self) -> LayerPair:
        """The plainest layer with filled corners."""
        seen, options = [], self._request.options
        if options.column and not options.label_side and self._pool.is_small:
            # Named layouts come first, so one that will do spares drawing any others.
            for variants in islice(self._named_pool.rounds(), 1):
                for at in np.flatnonzero(variants.has_filled_corners).tolist():
                    return self.pair(variants, at, at, 0)
        for variants in self._pool.rounds():
            seen.append(variants)
            if variants.has_filled_corners.any():
                break
        variants = Variants.joined(seen)
        best = variants.has_filled_corners == variants.has_filled_corners.max()
        return self.with_most_labels_out(
            self.pair(variants, at, at, 0) for at in np.flatnonzero(best).tolist()
        )

    @cached_property
    def variants(self) -> Variants:
        """All that are tried; of very full layers, the first few."""
        return Variants.joined(list(islice(self._pool.rounds(), 2)))

    def proposals(self, layers: int, column_layers: int, *, bonded: bool) -> list[Proposal]:
        """For so many layers, of which the lowest stand in columns; `bonded` keeps only such."""
        can_bond = layers - column_layers >= BONDED_SHARE * (layers - 1)
        if layers <= column_layers or self._count == 1 or (bonded and not can_bond):
            return []
        if not self._pool.is_small:
            return self._one_by_one(layers, column_layers)
        pairs, support, is_bonded = self._carrying(layers, column_layers)
        corners = (
            self.variants.has_filled_corners[pairs.odds]
            & self.variants.has_filled_corners[pairs.evens]
        )
        chosen = self._worth_screening(corners, is_bonded, bonded)
        if not len(chosen):
            return []
        pairs = pairs.taken(chosen)
        forces = self._forces(pairs, layers, column_layers)
        figures = (
            each.tolist()
            for each in (forces, corners[chosen], is_bonded[chosen], support[chosen], chosen)
        )
        makers = (partial(self.pair, self.variants, *each) for each in zip(*pairs[:3], strict=True))
        return [Proposal(*each) for each in zip(*figures, makers, strict=True)]

    def pair(self, variants: Variants, odd: int, even: int, flip: int) -> LayerPair:
        lower = upper = Layer.around_centre(self._space, self._orientation, variants.edges[odd])
        if even != odd or flip:
            edges = flipped(variants.edges[even], *FLIPS[flip])
            upper = Layer.around_centre(self._space, self._orientation, edges)
        source = int(variants.sources[odd])
        arrangement = ARRANGEMENTS[flip] if even == odd else "paired"
        return LayerPair(lower, upper, arrangement, lambda: self._pool.name(source))

    @cached_property
    def _pairs(self) -> _Pairs:
        """Each variant under its images, then different ones either way up; none that sags."""
        variants = self.variants
        each, (one, other) = np.arange(len(variants.edges)), self._different_variants()
        odds, evens = np.concatenate([each, one]), np.concatenate([each, other])
        up, down = screened(variants.edges[evens], variants.edges[odds])
        at, flips = np.divmod(np.arange(len(odds) * len(FLIPS)), len(FLIPS))
        ups, downs = ([figure[flips, at] for figure in way] for way in (up, down))
        given = _Pairs(odds[at], evens[at], flips, *ups, *downs)
        swapped = _Pairs(evens[at], odds[at], flips, *downs, *ups).taken(
            np.flatnonzero(at >= len(each))
        )
        pairs = _Pairs(*map(np.concatenate, zip(given, swapped, strict=True)))
        least = max(float(self._request.options.min_support) - _LEEWAY, _LEEWAY)
        kept = pairs.up_support >= least
        alike = np.flatnonzero((pairs.up_bridging == 0) & (pairs.up_support == 1))
        lower, upper = map(_sorted_centres, self._edges(pairs.taken(alike)))
        kept[alike] = (lower != upper).any(axis=1)  # The same layer again is only columns.
        return pairs.taken(np.flatnonzero(kept))

    def _different_variants(self) -> tuple[Ints, Ints]:
        variants, most = self.variants, isqrt(2 * tuning.CONTACTS_AMONG_PAIRS) // self._count
        # Variants of different layouts pair best, so each layout's first variant comes early.
        firsts = np.zeros(len(variants.edges), dtype=bool)
        firsts[np.unique(variants.sources, return_index=True)[1]] = True
        chosen = np.lexsort((~firsts, ~variants.has_filled_corners))[:most]
        one, other = np.triu_indices(len(chosen), 1)
        return chosen[one], chosen[other]

    def _carrying(self, layers: int, column_layers: int) -> tuple[_Pairs, Ints, Ints]:
        """The pairs that carry such a load; their least support; and whether they bond it."""
        pairs, downs = self._pairs, (layers - column_layers) // 2
        support = np.minimum(pairs.up_support, pairs.down_support) if downs else pairs.up_support
        kept = np.flatnonzero(support >= float(self._request.options.min_support) - _LEEWAY)
        pairs, ups = pairs.taken(kept), layers - column_layers - downs
        bridging = ups * pairs.up_bridging + downs * pairs.down_bridging
        is_bonded = bridging >= float(BONDED_SHARE * (layers - 1) * self._count)
        tied = np.flatnonzero(is_bonded)
        is_bonded[tied] = ~have_seams(np.concatenate(self._edges(pairs.taken(tied)), axis=1))
        return pairs, support[kept], is_bonded

    def _worth_screening(self, corners: Ints, is_bonded: Ints, only_bonded: bool) -> Ints:
        """Bonded pairs come first. Filled corners get two thirds of the places."""
        most = max(tuning.FEWEST_SCREENED, tuning.CONTACTS_SCREENED_FOR_TILT // self._count**2)
        order = np.flatnonzero(is_bonded) if only_bonded else np.argsort(~is_bonded, kind="stable")
        filled, empty = order[corners[order]], order[~corners[order]]
        filled = filled[: max(most - len(empty), most * 2 // 3)]
        return np.sort(np.concatenate([filled, empty[: most - len(filled)]]))

    def _edges(self, pairs: _Pairs) -> tuple[Ints, Ints]:
        uppers = self.variants.edges[pairs.evens]
        for flip, (x, y) in enumerate(FLIPS):
            uppers[pairs.flips == flip] = flipped(uppers[pairs.flips == flip], x, y)
        return self.variants.edges[pairs.odds], uppers

    def _forces(self, pairs: _Pairs, layers: int, column_layers: int) -> Ints:
        """Of a few layers that together are as high as the load."""
        fewer = min(layers, tuning.LAYERS_SCREENED)
        lowest = max(1, min(column_layers * fewer // layers, fewer - 1))
        sequence = [max(0, at - lowest + 1) % 2 for at in range(fewer)]
        height = float(self._orientation.height) * layers / fewer
        forces = screened_forces(*self._edges(pairs), sequence, height, self._space.per_mm)
        return np.minimum(forces, float(FRICTION))

    def _one_by_one(self, layers: int, column_layers: int) -> list[Proposal]:
        """For very full layers: the images of a few layouts that bond, with no figure for tilt."""
        if self._count * min(self._count, self._space.a // self._space.b) > tuning.MOST_CONTACTS:
            return []
        images = (
            self.pair(variants, 0, 0, flip)
            for variants in self._pool.rounds()
            for flip in (3, 1, 2)
            if not have_seams(
                np.concatenate([variants.edges, flipped(variants.edges, *FLIPS[flip])], axis=1)
            )[0]
        )
        found = []
        for at, pair in enumerate(
            islice(images, max(1, tuning.BOXES_MEASURED_ONE_BY_ONE // self._count))
        ):
            load = Load(self._request, pair.stacked(layers, column_layers))
            if load.stands and load.bridging(BOND_CONTACT) >= BONDED_SHARE * (
                layers - column_layers
            ) / (layers - 1):
                figures = pair.odd.has_filled_corners, load.is_bonded, float(load.min_support)
                found.append(Proposal(float(FRICTION), *figures, at, partial(LayerPair, *pair)))
                if pair.odd.has_filled_corners:
                    break
        return found

    def with_most_labels_out(self, equals: Iterator[LayerPair]) -> LayerPair:
        if self._request.options.label_side is None:
            return next(equals)
        return max(
            islice(equals, tuning.MOST_EQUALS),
            key=lambda pair: share_outside(Load(self._request, pair.stacked(2))) or 0,
        )


def _sorted_centres(edges: Ints) -> Ints:
    """From (layers, boxes, 4) to (layers, boxes): doubled centres, as complex numbers."""
    return np.sort(edges[..., 0] + edges[..., 2] + 1j * (edges[..., 1] + edges[..., 3]), axis=1)
