"""The loads that one pool makes at one height. Each is built only if its bound could win."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cache, cached_property, partial

import numpy as np

from pinwheel_catalog import limits
from pinwheel_catalog.geometry.physics.tilt_bounds import Floats
from pinwheel_catalog.geometry.spreading import Ints, Marks
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.candidates.families import LayerPair, Pool, Step
from pinwheel_catalog.loads.candidates.pool import LEEWAY
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.search.part_layer import with_part_layer
from pinwheel_catalog.loads.search.score import Traits, score, tie_breaks
from pinwheel_catalog.loads.search.stream import ChosenLoad, Judge, Lead, one_by_one


class Contenders:
    """The loads that one pool's pairs make with a given number of layers.

    They depend only on the request's limits, so they are measured once for all other options.
    """

    def __init__(self, request: LoadRequest, step: Step, pool: Pool, *, alternate: bool) -> None:
        self._request, self._pool, self._alternate = request, pool, alternate
        self._family, self._allowed = family, allowed = step
        self._lowest = request.column_layers
        # The pool's bounds are for two whole layers that take turns all the way up.
        self._is_regular = not allowed.part_layer and not (
            alternate
            and strength.may_need_columns(
                request, allowed.layers - self._lowest, overhangs=family.overhangs
            )
        )
        if alternate:
            self._lowest = strength.fewest_column_layers(request, allowed.boxes, allowed.per_layer)
        self._marks = pool.marks(allowed.layers, self._lowest)
        if allowed.part_layer and allowed.full_layers <= self._lowest:  # No even layer is full.
            self._marks = self._marks._replace(flat_sides=np.ones(len(self._marks.blocks)))
        self._built = cache(self._build)

    def leads(self, judge: Judge, common: Traits) -> Iterator[Lead]:
        """Yield leads to the loads that the options allow. They all have the `common` traits."""
        traits = common._replace(**self._marks._asdict())
        live = np.flatnonzero(self._is_listed & judge.is_wished(traits))
        if not len(live):
            return
        common = common._replace(height=self._sample.height)
        traits = self._traits(common, live)
        bounds = self._bounds(live)
        keys = -judge.order.merit(bounds, traits), *tie_breaks(traits)
        order = np.lexsort([key for key in keys if np.ndim(key)][::-1])
        order = order[bounds[order] >= judge.least_force]

        def each_pair() -> Iterator[Lead]:
            for at, bound in zip(live[order].tolist(), bounds[order].tolist(), strict=True):
                own = self._traits(common, at)
                yield from judge.lead(own, bound, partial(self._measuring, judge, own, at, bound))

        yield from one_by_one(each_pair())

    def _measuring(self, judge: Judge, traits: Traits, at: int, bound: float) -> Iterator[Lead]:
        if judge.is_new(traits) and (chosen := self._built(at)):
            yield from judge.measuring(chosen, traits, bound)

    def _traits(self, common: Traits, which: Ints | int) -> Traits:
        if isinstance(which, int):
            common = common._replace(layouts=partial(self._pool.layouts_of, which))
        return common._replace(**{name: it[which] for name, it in self._marks._asdict().items()})

    @cached_property
    def _sample(self) -> Load:
        """Return a load in columns of the same height, from which quick bounds are taken."""
        layer = self._pool.pair(0).odd
        return Load(self._request, [layer] * max(1, self._allowed.full_layers))

    def _bounds(self, which: Ints) -> Floats:
        """Return an upper bound on the force that each of these pairs withstands."""
        sample, allowed = self._sample, self._allowed
        bounds = np.full(len(which), sample.force_bound)
        if not self._alternate:  # Some outer column falls alone, over its longer edge.
            column = sample.first.orientation.width / (2 * sample.centre_of_gravity[2])
            return bounds.clip(None, float(column))
        if allowed.boxes > limits.TILT_BOXES:
            return np.where(self._marks.is_bonded[which], bounds, 0)
        if not self._is_regular:
            return bounds
        forces = self._pool.forces(which, allowed.layers, self._lowest)
        return np.asarray(np.minimum(bounds, forces))

    @cached_property
    def _is_listed(self) -> Marks:
        """Mark the pairs to consider, which are those with enough support.

        A part layer, or columns for strength, leave the pool's tilt bounds invalid, so every listed
        pair must be measured. Only a shortlist is then marked: the pairs that promise the best
        score, the most force or the fewest blocks. It is the same whatever the options ask for.
        """
        marks = self._marks
        is_carried: Marks = marks.support >= float(self._request.options.min_support) - LEEWAY
        if self._is_regular or not is_carried.any():
            return is_carried
        carried = np.flatnonzero(is_carried)
        traits = self._traits(Traits(0), carried)
        forces = self._pool.forces(carried, tuning.USUAL_LAYERS, 1).clip(0, 10)
        scores, ties = (
            score(forces.round(3), traits),
            [it for it in tie_breaks(traits) if np.ndim(it)],
        )
        listed = np.flatnonzero(traits.is_pinwheel)[: tuning.MOST_PINWHEELS].tolist()
        kinds = True, traits.is_bonded, traits.is_tight, traits.is_bonded & traits.is_tight
        for keys in ([-scores], [-scores, -forces.round(3)], [traits.blocks, -scores]):
            order = np.lexsort([*ties[::-1], *keys])
            for kind in kinds:
                listed += order[np.broadcast_to(kind, len(order))[order]][:1].tolist()
        return np.isin(np.arange(len(is_carried)), carried[listed])

    def _build(self, at: int) -> ChosenLoad | None:
        """Stack a pair, with its lowest layers in columns where the cartons' strength needs it."""
        pair = self._pool.pair(at)
        stacked = cache(partial(self._stacked, pair))
        lowest = self._lowest
        if self._alternate and not strength.holds(stacked(lowest)):
            more = range(lowest + 1, self._allowed.layers)
            lowest += 1 + bisect_left(more, True, key=lambda each: strength.holds(stacked(each)))
            if lowest == self._allowed.layers:
                return None
        return ChosenLoad(stacked(lowest), pair, self._family)

    def _stacked(self, pair: LayerPair, column_layers: int) -> Load:
        layers = pair.stacked(self._allowed.layers, column_layers)
        if not self._allowed.part_layer:
            return Load(self._request, layers)
        return with_part_layer(self._request, layers[:-1], layers[-1], self._allowed.part_layer)
