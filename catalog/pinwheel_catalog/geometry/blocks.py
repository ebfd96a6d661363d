"""Covers layers with blocks: rectangles of boxes that lie the same way and touch.

A packer builds a block without measuring, so a layer with fewer blocks is easier to build.
"""

import numpy as np

from pinwheel_catalog.geometry.layout import Block
from pinwheel_catalog.geometry.spreading import Ints


def count_blocks(layers: Ints, gap: int) -> Ints:
    """Count the blocks of each layer in an array that is shaped [layer, box, edge]."""
    if not len(layers):
        return np.zeros(0, int)
    return np.bincount(_cover(layers, gap)[0].astype(int), minlength=len(layers))


def shapes_of(layers: Ints, gap: int) -> list[tuple[tuple[int, ...], ...]]:
    """List each layer's blocks without their places: as columns, rows and whether turned."""
    layer, _, _, *figures = _cover(layers, gap).tolist()
    shapes: list[list[tuple[int, ...]]] = [[] for _ in layers]
    for at, shape in zip(layer, zip(*figures, strict=True), strict=True):
        shapes[at].append(shape)
    return [tuple(sorted(each)) for each in shapes]


def blocks_of(edges: Ints, gap: int) -> list[Block]:
    """List the blocks of one layer, from left to right and then from front to back."""
    _, *fields = _cover(edges[None], gap).tolist()
    found = zip(*fields, strict=True)
    return sorted(Block(x, y, columns, rows, bool(turned)) for x, y, columns, rows, turned in found)


def _cover(layers: Ints, gap: int) -> Ints:
    """Return six rows, which hold each block's layer and then the five fields of a Block.

    Boxes can share a block only if they lie on the same grid. The boxes of each grid are joined
    into rows first, and also into columns first, and the way that gives fewer blocks is kept.
    Neither way has a direction, so all images of a layer get the same count.
    """
    left, bottom, right, top = layers.reshape(-1, 4).T
    layer = np.arange(len(layers)).repeat(layers.shape[1])
    dx, dy = right - left + gap, top - bottom + gap
    keys = np.array([dx, left % dx, bottom % dy, layer])
    order = np.lexsort(keys)
    keys, grid = keys[:, order], np.zeros(len(order), int)
    grid[order[1:]] = (keys[:, 1:] != keys[:, :-1]).any(axis=0).cumsum()
    column, row = (left // dx).astype(int), (bottom // dy).astype(int)
    by_rows, by_columns = _joined(grid, column, row), _joined(grid, row, column)[[0, 2, 1]]
    takes_rows = np.bincount(grid[by_rows[0]]) <= np.bincount(grid[by_columns[0]])
    kept = by_rows[:, takes_rows[grid[by_rows[0]]]], by_columns[:, ~takes_rows[grid[by_columns[0]]]]
    box, columns, rows = np.concatenate(kept, axis=1)
    return np.stack([layer[box], left[box], bottom[box], columns, rows, dx[box] < dy[box]])


def _joined(grid: Ints, along: Ints, across: Ints) -> Ints:
    """Join neighbouring boxes into rows along one axis, and then equal rows into blocks.

    Return each block's first box, and its number of boxes along that axis and across it.
    """
    runs, lengths = _runs(along, [across, grid])
    blocks, widths = _runs(across[runs], [lengths, along[runs], grid[runs]])
    return np.array([runs[blocks], lengths[blocks], widths])


def _runs(places: Ints, lanes: list[Ints]) -> tuple[Ints, Ints]:
    """Find the runs of consecutive places in each lane. Return their first members and lengths."""
    keys = np.array([places, *lanes])
    order = np.lexsort(keys)
    keys = keys.take(order, axis=1)
    keys[0] -= np.arange(len(order))  # Consecutive places thus become equal.
    is_edge = np.ones(len(order) + 1, bool)
    is_edge[1:-1] = (keys[:, 1:] != keys[:, :-1]).any(axis=0)
    edges = is_edge.nonzero()[0]
    return order[edges[:-1]], edges[1:] - edges[:-1]
