"""The search against measuring every pair of its pool."""

from contextlib import closing
from math import atan, degrees

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import solve, stack
from pinwheel_catalog.geometry.physics.resting import flipped, resting
from pinwheel_catalog.geometry.physics.tilt_bounds import TiltBounds
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.layers.overhang import holds, least_rooms
from pinwheel_catalog.loads.candidates.families import Step
from pinwheel_catalog.loads.candidates.stock import Stock
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.limits.capacity import Capacity
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.stack import plan_with_catalog
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.store.database import Database
from tests.effort import examples


def pool_of(box, fewer=0, **options):
    request = LoadRequest.parse(box, {"pallet": "P1208", **options})
    with closing(Database(None)) as database:
        stock = Stock(request, LayerFinder(database), Budget(120))
        family = stock.families[-1]
        count = max(1, stock.best_count(family.orientation) - fewer)
        rooms = stock.rooms(family, count) or stock.rooms(family := stock.families[0], count)
        step = Step(family, Capacity(count, 2, 0, ""))
        return request, stock.pool(request, step, rooms[0], alternate=True)


def load_of(request, pool, at, layers, columns=1):
    return Load(request, pool.pair(at).stacked(layers, columns))


@settings(max_examples=examples(18, 40))
@given(
    st.tuples(st.integers(160, 600), st.integers(110, 400), st.integers(100, 400)),
    st.sampled_from(
        [
            {},
            {"gap": 35},
            {"overhang": 40},
            {"min_support": 0.2},
            {"gap": "0.123456789"},
            {"pad_every": 2, "pad_thickness": 30},
        ]
    ),
    st.integers(0, 2),
    st.integers(1, 3),
    st.randoms(use_true_random=False),
)
def test_a_bound_is_never_below_the_exact_figure(box, options, fewer, columns, chance):
    request, pool = pool_of(box, fewer, **options)
    pairs = range(len(pool.pairs.odds))
    which = np.array(chance.sample(pairs, min(4, len(pairs))), dtype=int)
    pool.forces(which[:1], 12, columns)
    layers = chance.randint(columns + 1, 12)
    for bound, at in zip(pool.forces(which, layers, columns), which, strict=True):
        assert bound >= load_of(request, pool, at, layers, columns).tilt.force


@pytest.mark.parametrize(
    "box", [(400, 300, 250), (380, 240, 300), (466, 266, 330), (310, 235, 400)]
)
def test_the_steadiest_pair_of_the_pool_is_found_and_no_steadier(box):
    request, pool = pool_of(box)
    layers = 1656 // box[2]
    loads = [load_of(request, pool, at, layers) for at in range(len(pool.pairs.odds))]
    columns = degrees(atan(box[1] / box[2] / layers))
    most = max([columns, *(load.tilt.angle for load in loads if load.stands)])
    assert stack(box, "P1208", min_tilt=most).boxes == pool.count * layers
    assert stack(box, "P1208", min_tilt=most + 0.01).boxes < pool.count * layers


@pytest.mark.parametrize(
    ("box", "pattern"), [("257x114x200", "2,3-1x1-1x2"), ("200x150x125", "4x3-2x4")]
)
def test_a_pattern_lies_on_its_steadiest_image_that_is_carried(box, pattern):
    load = plan_with_catalog(
        LoadRequest.parse(box, {"pallet": "P1210", "pattern": pattern}), None
    ).load
    odd = load.first
    images = [Layer(odd.space, odd.orientation, flipped(odd.centred_edges, at)) for at in (1, 2, 3)]
    loads = [Load(load.request, ([odd, each] * 9)[: len(load.layers)]) for each in images]
    assert load.tilt.force == max(each.tilt.force for each in loads if each.stands)


@pytest.mark.parametrize("base", [(305, 205), (410, 272), (580, 175)])
def test_the_least_rooms_are_those_that_trying_every_overhang_finds(base):
    request = LoadRequest.parse((*base, 100), {"pallet": "P1208", "overhang": 20})
    smallest, largest = (
        deck.space(request.box.base) for deck in (request.deck.without_overhang(), request.deck)
    )
    count = solve(1200, 800, *base).boxes + 1
    rooms = list(least_rooms(smallest, largest, lambda it: holds(it, count, Budget(120), {})))
    assert rooms
    for x, y in np.ndindex(11, 11):
        is_enough = any(room.overhang[0] <= 2 * x and room.overhang[1] <= 2 * y for room in rooms)
        assert is_enough == (solve(1200 + 4 * x, 800 + 4 * y, *base).boxes >= count)


def test_very_full_layers_are_measured_as_others_are(monkeypatch):
    edges = pool_of((310, 195, 200))[1].layouts.variants.edges[:6]
    lowers = np.concatenate([edges[:3], edges[:3]])
    at_once = resting(edges, lowers)
    monkeypatch.setattr("pinwheel_catalog.geometry.physics.resting._MOST_CELLS", 0)
    for ours, theirs in zip(resting(edges, lowers), at_once, strict=True):
        assert ours.support == pytest.approx(theirs.support)
        assert (ours.bridging == theirs.bridging).all()


def test_a_bound_holds_where_a_box_rests_on_narrow_contacts_alone():
    lower = np.array([[-205, -100, -5, 100], [185, -100, 385, 100]])
    upper = np.array([[-10, -100, 190, 100], [195, -100, 395, 100]])
    bounds = TiltBounds(np.stack([lower, upper]), (1200, 800), 1)
    one = np.array([0]), np.array([1])
    assert np.isinf(bounds.forces(*one, 1, 3, 400)).all()
