"""A layout restated for every box: each block starts where the longest chain before it ends.

A chain (u, v) is u box lengths and v box widths. Every two blocks keep one order, along x or along
y, so they overlap for no box.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple, TypeAlias

from pinwheel_catalog.geometry.layout import Layout, Rect

Chain: TypeAlias = tuple[int, int]


class AxisChains(NamedTuple):
    """The chains along one axis. `starts` lead to each block, and `spans` cross the layout."""

    starts: list[list[Chain]]
    spans: list[Chain]


class Order(NamedTuple):
    """Along `axis`, the block `near` ends `gap` before the block `far` starts."""

    gap: int
    axis: int
    near: int
    far: int


def chains_of(layout: Layout) -> tuple[AxisChains, AxisChains]:
    along, across = orders_of(layout.outlines)
    return _chains(layout, 0, along), _chains(layout, 1, across)


def orders_of(outlines: Sequence[Rect]) -> list[list[set[int]]]:
    """Return, for each axis and each block, the blocks that must stay before it."""
    before: list[list[set[int]]] = [[set() for _ in outlines] for _ in (0, 1)]
    choices = [
        [
            Order(gap, axis, near, far)
            for axis in (0, 1)
            for near, far in ((one, other), (other, one))
            if (gap := outlines[far][axis] - outlines[near][axis + 2]) >= 0
        ]
        for one, other in combinations(range(len(outlines)), 2)
    ]
    # Blocks that lie diagonally have two orders, and need one only if neither follows already.
    for orders in sorted(choices, key=len):
        if not any(each.near in before[each.axis][each.far] for each in orders):
            _, axis, near, far = max(orders, key=lambda each: each.gap)
            for block, earlier in enumerate(before[axis]):
                if block == far or far in earlier:
                    earlier |= {near, *before[axis][near]}
    return before


def _chains(layout: Layout, axis: int, before: list[set[int]]) -> AxisChains:
    starts: list[list[Chain]] = [[] for _ in before]
    ends: list[list[Chain]] = [[] for _ in before]
    for at in sorted(range(len(before)), key=lambda at: layout.outlines[at][axis]):
        block = layout.blocks[at]
        count = block.rows if axis else block.columns
        more_u, more_v = (count, 0) if block.turned == axis else (0, count)
        starts[at] = _longest([(0, 0), *(chain for near in before[at] for chain in ends[near])])
        ends[at] = [(u + more_u, v + more_v) for u, v in starts[at]]
    return AxisChains(starts, _longest(chain for chains in ends for chain in chains))


def _longest(chains: Iterable[Chain]) -> list[Chain]:
    """Drop each chain that another one is at least as long as, whatever the box's size."""
    kept: list[Chain] = []
    for u, v in sorted(set(chains), reverse=True):
        if not kept or u + v > sum(kept[-1]):
            kept.append((u, v))
    return kept
