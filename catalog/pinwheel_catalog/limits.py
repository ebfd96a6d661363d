"""Sizes past which a request is refused at once."""

from fractions import Fraction

SHORTEST_SIDE_MM = Fraction(1, 10)
LONGEST_SIDE_MM = Fraction(100_000)
TYPED_CHARACTERS = 200
LAYER_BOXES = 10_000
STACK_BOXES = 1_000_000
CATALOG_BOXES = range(4, 301)
RESIZE_STEPS = 1_000
SKU_ROWS = 1_000_000
SKU_BYTES = 200_000_000
THUMBNAILS = 2_000
