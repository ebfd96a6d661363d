from contextlib import ExitStack

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from threadpoolctl import threadpool_info, threadpool_limits

from pinwheel_catalog import fit, solve
from pinwheel_catalog.solver import bounds, interior_point, relaxation
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.problem import PackingProblem
from pinwheel_catalog.solver.relaxation import Relaxation, _side
from tests import oracles
from tests.effort import examples

SMALL = st.builds(
    PackingProblem, st.integers(7, 13), st.integers(5, 9), st.integers(3, 5), st.integers(2, 3)
)


@settings(max_examples=examples(20, 40))
@given(SMALL, st.integers(0, 99))
def test_no_weights_give_a_bound_below_the_true_optimum(problem, seed):
    relaxation, optimum = (
        Relaxation(problem),
        oracles.most_boxes(problem.width, problem.length, *problem.box),
    )
    assert (
        optimum
        <= relaxation.bound(Budget(60))
        <= problem.length * problem.width // (problem.a * problem.b)
    )
    assert optimum <= relaxation.bound_from(
        np.random.default_rng(seed).integers(1, 9, relaxation.shape)
    )


def test_it_proves_what_the_other_bounds_cannot():
    problem = PackingProblem(14, 13, 5, 3)
    layer = solve(*problem, time_limit=120)
    assert layer.proven
    assert min(bounds.quick_bound(problem), bounds.small_box_bound(problem)) == layer.boxes + 1


def test_wrong_weights_prove_nothing(monkeypatch):
    monkeypatch.setattr(Relaxation, "_proposed_weights", lambda self, *_: np.full(self.shape, 1e-9))
    assert not solve(14, 13, 5, 3, time_limit=120).proven


@pytest.mark.parametrize("box", [(400, 300), (610, 590), (463, 328)])
def test_the_least_equivalent_instance_is_reported(box):
    def partitions(side, a, b):
        return [(side - u * a) // b for u in range(side // a + 1)]

    equivalent = solve(800, 1200, *box).equivalent
    assert equivalent == fit(box, "P1208").equivalent
    smaller = (
        (x, y, a, b)
        for b in range(1, 9)
        for a in range(b, 9)
        for x in range(1, 25)
        for y in range(1, x + 1)
        if [partitions(s, a, b) for s in (x, y)] == [partitions(s, *box) for s in (1200, 800)]
    )
    assert equivalent == next(smaller)


@settings(max_examples=examples(25, 60))
@given(st.integers(20, 90), st.integers(3, 19), st.integers(2, 11))
def test_the_places_of_a_box_mirror_each_other(side, a, b):
    points, *ways = _side(side, max(a, b), min(a, b))
    for first, after in ways:
        assert list(first) == list(points - after[::-1])


def test_a_large_relaxation_can_be_interrupted_within_each_step():
    class Counting(Budget):
        checks = 0

        def check(self):
            self.checks += 1
            if self.checks == 5:
                raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as stop:
        Relaxation(PackingProblem(230, 116, 13, 9)).bound(Counting(60))
    assert stop.traceback[-2].locals["start"] == 4 * interior_point._BLOCK


def test_numpys_threads_are_restored_by_the_last_of_two_searches_that_overlap():
    def threads():
        return {pool["num_threads"] for pool in threadpool_info()}

    with threadpool_limits(2):
        before, first, second = threads(), ExitStack(), ExitStack()
        first.enter_context(relaxation._ONE_THREAD)
        second.enter_context(relaxation._ONE_THREAD)
        first.close()
        assert threads() <= {1}
        second.close()
        assert threads() == before
