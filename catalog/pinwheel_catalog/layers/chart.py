"""The pallet chart: boxes per layer for every size around a box."""

from collections.abc import Callable
from contextlib import closing
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.inputs.numbers import Value
from pinwheel_catalog.layers.carried import CarriedLayers
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.layers.request import LayerRequest
from pinwheel_catalog.layers.resize import count_for, parse_reach
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.store.database import Database

_MOST_STEPS, _FEWEST_STEPS = 50, 3


class Chart(NamedTuple):
    """The boxes per layer for a range of sizes.

    `counts[i][j]` is for lengths[i] × widths[j], in mm.
    """

    lengths: list[Fraction]
    widths: list[Fraction]
    counts: list[list[int]]
    cut_short: bool


def pallet_chart(
    request: LayerRequest, within: Value, step: Value, db: Path | None = None
) -> Chart:
    """Count the boxes per layer for sizes around the box, up to `within` larger or smaller."""
    share, stride = parse_reach(request, within, step)
    lengths, widths = (_sizes(side, share, stride) for side in request.box.base)
    budget, counts = Budget(request.seconds), [[0] * len(widths) for _ in lengths]
    with closing(Database(db)) as database:
        finder = LayerFinder(database)
        carried = CarriedLayers(finder, budget, request.min_support)

        @cache
        def count(i: int, j: int) -> int:
            return count_for(request, (lengths[i], widths[j]), carried, budget, finder.memo).boxes

        _fill(counts, count)
    return Chart(lengths, widths, counts, budget.time_outs > 0)


def _fill(counts: list[list[int]], count: Callable[[int, int], int]) -> None:
    # Counts fall as a box grows, so a patch whose corners agree needs no more look.
    patches = [(0, 0, len(counts) - 1, len(counts[0]) - 1)]
    for i, j, last_i, last_j in patches:
        if count(i, j) == count(last_i, last_j):
            for row in counts[i : last_i + 1]:
                row[j : last_j + 1] = [count(last_i, last_j)] * (last_j + 1 - j)
        elif last_i - i >= last_j - j:
            middle = (i + last_i) // 2
            patches += [(i, j, middle, last_j), (middle + 1, j, last_i, last_j)]
        else:
            middle = (j + last_j) // 2
            patches += [(i, j, last_i, middle), (i, middle + 1, last_i, last_j)]


def _sizes(side: Fraction, share: Fraction, stride: Fraction) -> list[Fraction]:
    steps = max(_FEWEST_STEPS, side * share // stride)
    skip = -(-steps // _MOST_STEPS)
    reach = -(-steps // skip)
    sizes = (side + at * skip * stride for at in range(-reach, reach + 1))
    # Far below the sizes that resize looks at, a layer could exceed the limit on boxes.
    least = max(
        limits.SHORTEST_SIDE_MM, side * min(1 - share, Fraction(3, 4)) - (skip - 1) * stride
    )
    return [size for size in sizes if size >= least]
