"""The loads that one pool makes at one height. Each is measured only if its bound could win."""

from __future__ import annotations

from bisect import bisect_left
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pinwheel_catalog import limits
from pinwheel_catalog.geometry.spreading import Ints, Marks
from pinwheel_catalog.geometry.tilt import FRICTION
from pinwheel_catalog.geometry.tilt_bounds import Floats
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import LayerFamily
from pinwheel_catalog.loads.candidates.labels import share_outside
from pinwheel_catalog.loads.candidates.pool import LEEWAY, LayerPair, Pool
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.limits.capacity import Capacity
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.request.options import LoadOptions
from pinwheel_catalog.loads.search.part_layer import with_part_layer
from pinwheel_catalog.solver.budget import Budget

_OUT = -1.0  # The bound of a pair that makes no sound load.


class ChosenLoad(NamedTuple):
    """A load, with the `pair` and the `family` of its first layer.

    `too_weak` is a pair that the cartons would not have carried if it alternated throughout.
    """

    load: Load
    pair: LayerPair
    family: LayerFamily
    too_weak: LayerPair | None = None

    @property
    def force(self) -> float:
        """Return the sideways force that the load stands.

        If that cannot be measured, a bond counts as steady.
        """
        return float(self.load.tilt.force if self.load.tilt else FRICTION * self.load.is_bonded)


class Contenders:
    """Either the columns of a pool, or its alternating pairs, stacked as `allowed` says.

    Only the limits of `request` are read. What is measured here serves every wish.
    """

    def __init__(
        self,
        request: LoadRequest,
        family: LayerFamily,
        pool: Pool,
        allowed: Capacity,
        *,
        alternate: bool,
    ) -> None:
        self._request, self._family, self._pool, self._allowed = request, family, pool, allowed
        self._alternate, self._lowest = alternate, request.options.column_layers or 1
        self._pairs = pool.alternating if alternate else pool.columns
        self._loads: dict[int, ChosenLoad | None] = {}
        self._has_missed = False
        self.boxes = allowed.boxes
        self.too_weak: LayerPair | None = None
        variants, pairs = pool.layouts.variants, self._pairs
        self._support = pairs.up_support
        if allowed.layers > self._lowest + 1:
            self._support = np.minimum(pairs.up_support, pairs.down_support)
        self._is_carried = self._support >= float(request.options.min_support) - LEEWAY
        self._is_bonded = pool.bonded(allowed.layers, self._lowest) if alternate else pairs.odds < 0
        self._is_filled, self._is_tight = (
            marks[pairs.odds] & marks[pairs.evens]
            for marks in (variants.has_filled_corners, variants.is_tight)
        )
        self._is_pinwheel = variants.is_pinwheel[pairs.odds] & (pairs.odds == pairs.evens)
        self._is_measurable = allowed.boxes <= limits.TILT_BOXES
        # The pool's bounds are for two whole layers that take turns all the way up.
        self._is_regular = not allowed.part_layer and not strength.may_need_columns(
            request, allowed.layers - self._lowest, overhangs=family.overhangs
        )

    def wished(self, options: LoadOptions, has_filled_corners: bool | None) -> Marks:
        """Mark the pairs that meet the wishes.

        A pattern that no image carries takes the best one.
        """
        marks = self._is_carried.copy()
        if options.pattern and len(marks) and not marks.any():
            marks = self._support >= self._support.max() - LEEWAY
        if options.interlock:
            marks &= self._is_bonded
        if options.pinwheel and not options.pattern:
            marks &= self._is_pinwheel
        elif options.tight and not options.pattern:
            marks &= self._is_tight
        if options.min_tilt and self._alternate:
            marks &= self._is_measurable
        return (
            marks if has_filled_corners is None else marks & (self._is_filled == has_filled_corners)
        )

    def reaching(
        self, options: LoadOptions, marks: Marks, force: float, budget: Budget, *, plainest: bool
    ) -> ChosenLoad | None:
        """Return a marked load that stands this force: the plainest, or else the likeliest.

        Raise OutOfTime if the budget ends while a force is asked for.
        """
        while marks.any() and len(live := np.flatnonzero(marks & (self._bounds >= force))):
            live = live[np.lexsort((-self._support[live].round(3), ~self._is_bonded[live]))]
            bounds = self._bounds[live]
            at = int(live[0 if plainest else (bounds >= bounds.max() * 0.99).argmax()])
            if force and (self._alternate or self._allowed.part_layer) and at not in self._loads:
                budget.check()
            if self._tighten(at, live):
                continue
            found = self._measured(at, force)
            if found and _meets(found.load, options):
                return self._with_most_labels_out(found, at, live, options)
            marks[at] &= found is None
        return None

    @cached_property
    def _bounds(self) -> Floats:
        """Bound the force that each pair's load stands. Once measured, it is exact."""
        allowed, pool, box = self._allowed, self._pool, self._pool.orientation
        bounds = np.full(len(self._support), float(FRICTION))
        if not self._alternate:
            height = max(1, allowed.full_layers) * box.height
            bounds = bounds.clip(None, float(box.width / height))
        elif not self._is_measurable:
            bounds *= self._is_bonded
        if not self._is_regular:
            listed = self._shortlist()
            if self._alternate and self._is_measurable and allowed.full_layers > self._lowest:
                whole = pool.forces(listed, allowed.full_layers, self._lowest, closely=True)[-1]
                bounds[listed] = bounds[listed].clip(None, whole * tuning.PART_LAYER_GAIN)
            bounds[np.setdiff1d(range(len(bounds)), listed)] = _OUT
        return bounds

    def _shortlist(self) -> Ints:
        """Choose the few pairs to measure when a load is slow to build.

        The choice is the same for every wish. For each set of marks, it takes the pair that
        promises most, and the plainest that comes near it.
        """
        pinwheels = self._is_pinwheel & (self._pairs.odds < tuning.MOST_PINWHEELS)
        listed = np.flatnonzero(pinwheels).tolist()
        order = np.lexsort((-self._support.round(3), ~self._is_carried))
        promise = self._pool.promise[order] if self._alternate else np.ones(len(order))
        marks = (self._is_carried, self._is_filled, self._is_bonded, self._is_tight)
        kinds = np.packbits(marks, axis=0)[0, order]
        for kind in np.unique(kinds):
            ours, forces = order[kinds == kind], promise[kinds == kind]
            listed += [ours[forces.argmax()], ours[(forces >= 0.95 * forces.max()).argmax()]]
        return np.unique(np.array(listed, dtype=int))

    def _tighten(self, at: int, live: Ints) -> bool:
        """Bound the pairs more closely, if that is worth doing before this one is measured."""
        if not (self._alternate and self._is_regular and self._is_measurable) or at in self._loads:
            return False
        known = self._pool.bounds(self._allowed.layers, self._lowest)
        row, passes = known.forces[self._allowed.layers - 1], known.passes[at]
        if row[at] >= self._bounds[at]:
            if passes > self._has_missed:
                return False
            which = live[known.passes[live] == passes]
            if passes:
                which = np.union1d(which[row[which].argsort()[-tuning.PAIRS_AT_ONCE :]], [at])
            forces = self._pool.forces(which, len(known.forces), self._lowest, closely=bool(passes))
            known.forces[:, which] = forces
            known.passes[which] += 1
        np.minimum(self._bounds, row, out=self._bounds)
        return True

    def _measured(self, at: int, force: float) -> ChosenLoad | None:
        """Return the pair's load if it stands the force. It is dropped at its first weaker side."""
        if at not in self._loads:
            self._loads[at] = self._built(at)
        if (found := self._loads[at]) is None:
            self._bounds[at] = _OUT
            return None
        weaker = next((each for each in found.load.tilts() if float(each.force) < force), None)
        measured = float(weaker.force) if weaker else found.force
        if not weaker and self._alternate and not self._is_regular and measured > self._bounds[at]:
            measured = _OUT  # Such a load would be found only by those who ask for less.
        self._bounds[at] = measured
        self._has_missed |= measured < force
        return found if measured >= force else None

    def _built(self, at: int) -> ChosenLoad | None:
        """Stack a pair. Interlocking weakens cartons, so it starts only where they carry it."""
        pair = self._pool.pair(*(int(each[at]) for each in self._pairs[:3]))
        load = self._stacked(pair, self._lowest)
        if strength.holds(load):
            return ChosenLoad(load, pair, self._family)
        if not self._alternate:
            return None
        self.too_weak = self.too_weak or pair
        more = range(self._lowest + 1, self._allowed.layers)
        least = bisect_left(more, True, key=lambda n: strength.holds(self._stacked(pair, n)))
        if least == len(more):
            return None
        return ChosenLoad(self._stacked(pair, more[least]), pair, self._family, pair)

    def _stacked(self, pair: LayerPair, column_layers: int) -> Load:
        layers = pair.stacked(self._allowed.layers, column_layers)
        if not self._allowed.part_layer:
            return Load(self._request, layers)
        return with_part_layer(self._request, layers[:-1], layers[-1], self._allowed.part_layer)

    def _with_most_labels_out(
        self, found: ChosenLoad, at: int, live: Ints, options: LoadOptions
    ) -> ChosenLoad:
        """Return the load that shows most labels, among those that equal this one."""
        if options.label_side is None or (not self._is_measurable and self._alternate):
            return found
        alike = (self._is_bonded == self._is_bonded[at]) & (self._support == self._support[at])
        alike &= (self._bounds >= found.force) & (self._bounds <= found.force * 1.001)
        equals = (
            self._measured(each, found.force) for each in live[alike[live]][: tuning.PAIRS_AT_ONCE]
        )
        loads = [each for each in equals if each and _meets(each.load, options)]
        return max([found, *loads], key=lambda each: share_outside(each.load) or 0)


def _meets(load: Load, options: LoadOptions) -> bool:
    """Check exactly what the pool's marks only proposed. A forced pattern may lack support."""
    is_carried = load.stands or (options.pattern is not None and load.min_support > 0)
    return is_carried and (load.is_bonded or not options.interlock)
