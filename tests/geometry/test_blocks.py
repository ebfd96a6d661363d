"""The blocks of a layer, against trying every way to cover it."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import stack
from pinwheel_catalog.geometry.blocks import blocks_of, count_blocks
from pinwheel_catalog.geometry.physics.resting import flipped
from tests.effort import examples

CELLS = st.frozensets(st.tuples(st.integers(-2, 1), st.integers(-2, 1)), min_size=1)


def cells_of(x, y, columns, rows):
    return {(x + i, y + j) for i in range(columns) for j in range(rows)}


@cache
def fewest(cells):
    if not cells:
        return 0
    blocks = (cells_of(*min(cells), i, j) for i in range(1, 5) for j in range(1, 5))
    return 1 + min(fewest(cells - block) for block in blocks if block <= cells)


@settings(max_examples=examples(60, 400))
@given(CELLS, CELLS, st.integers(0, 2), st.sampled_from([1, 10**20]))
def test_blocks_cover_each_box_once_and_are_nearly_the_fewest(lying, turned, gap, scale):
    boxes = [(7 * x, 5 * y, 7 * x + 7 - gap, 5 * y + 5 - gap) for x, y in lying]
    boxes += [(50 + 5 * x, 7 * y, 55 + 5 * x - gap, 7 * y + 7 - gap) for x, y in turned]
    edges = np.array([[scale * each for each in box] for box in boxes])
    found, covered = blocks_of(edges, gap * scale), []
    for x, y, columns, rows, is_turned in found:
        dx, dy = (5, 7) if is_turned else (7, 5)
        cells = cells_of(0, 0, columns, rows)
        covered += [(x // scale + i * dx, y // scale + j * dy, is_turned) for i, j in cells]
    assert sorted(covered) == sorted((x, y, r - x < t - y) for x, y, r, t in boxes)
    assert 0 <= len(found) - fewest(lying) - fewest(turned) <= 3
    images = np.stack([flipped(edges, flip) for flip in range(4)])
    assert count_blocks(images, gap * scale).tolist() == [len(found)] * 4


def test_boxes_that_do_not_touch_are_separate_blocks():
    row = np.array([[0, 0, 7, 5], [7, 0, 14, 5], [15, 0, 22, 5]])
    assert [block.columns for block in blocks_of(row, 0)] == [2, 1]


def test_the_better_of_rows_and_columns_is_kept():
    comb = [(0, 0), (0, 1), (0, 2), (0, 3), (0, 4), (1, 1), (1, 3)]
    for cells in (comb, [(y, x) for x, y in comb]):
        edges = np.array([(7 * x, 5 * y, 7 * x + 7, 5 * y + 5) for x, y in cells])
        assert len(blocks_of(edges, 0)) == 3


@pytest.mark.parametrize(
    ("options", "blocks"),
    [({"column": True, "per_layer": 6, "pattern": "1x2-1x1"}, 4), ({"pattern": "1x2-1x1"}, 4)],
)
def test_an_image_of_a_layer_adds_no_blocks(options, blocks):
    assert stack("400x300x250", "P1208", **options).blocks == blocks
