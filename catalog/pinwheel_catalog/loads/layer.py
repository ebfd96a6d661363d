"""One layer of a load in exact numbers: its boxes, and how they are picked and placed."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property
from itertools import groupby

import numpy as np

from pinwheel_catalog.geometry import separating
from pinwheel_catalog.geometry.blocks import blocks_of
from pinwheel_catalog.geometry.layout import Block, Rect, outline_of
from pinwheel_catalog.geometry.physics import stability
from pinwheel_catalog.geometry.physics.resting import FLIPS, flipped
from pinwheel_catalog.geometry.physics.stability import Joint
from pinwheel_catalog.geometry.picks import picks_in_order
from pinwheel_catalog.geometry.sequence import placing_order
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.geometry.spreading import Ints
from pinwheel_catalog.inputs.layouts.whole import Handling
from pinwheel_catalog.loads.request.load_request import Orientation
from pinwheel_catalog.loads.request.options import LoadOptions


class Layer:
    """The boxes of one layer.

    `centred_edges` is shaped [box, edge], in ticks from the deck's centre. A layer that was given
    has `kept`, the handling of each box under its index and in the order of placing. Layers that
    differ only in their handling share one `shape`.
    """

    def __init__(
        self, space: LayerSpace, orientation: Orientation, edges: Ints, *, is_full: bool = True
    ) -> None:
        self.space, self.orientation, self.is_full = space, orientation, is_full
        # One order of the boxes, so that equal layers give equal plans wherever they came from.
        self.centred_edges: Ints = edges[np.lexsort((edges[:, 1], edges[:, 0]))]
        self.kept: dict[int, Handling] | None = None
        self.name: str | None = None
        self._shape: Layer | None = None
        self._boxes: list[Rect] | None = None
        self._picks: dict[object, list[list[int]]] = {}
        self._joints: dict[Layer, Joint] = {}

    @classmethod
    def of(cls, space: LayerSpace, orientation: Orientation, boxes: Sequence[Rect]) -> Layer:
        """Make a layer of boxes that are measured from the deck's corner."""
        x, y = space.deck_length // 2, space.deck_width // 2
        centred = [Rect(it.left - x, it.bottom - y, it.right - x, it.top - y) for it in boxes]
        return cls(space, orientation, stability.as_edges(centred))

    def flipped(self, flip: int) -> Layer:
        """Return the layer's image under one of FLIPS, about the deck's centre."""
        return Layer(self.space, self.orientation, flipped(self.centred_edges, flip))

    @property
    def shape(self) -> Layer:
        return self._shape or self

    def handled(
        self, boxes: Sequence[Rect], handling: Sequence[Handling], name: str | None
    ) -> Layer:
        """Return this layer with its boxes placed in this order, and in this way."""
        index_of, layer = {box: at for at, box in enumerate(self.boxes)}, copy(self)
        layer.kept = {index_of[box]: each for box, each in zip(boxes, handling, strict=True)}
        layer.name, layer._shape, layer._picks = name, self, {}
        return layer

    @property
    def kept_key(self) -> tuple[object, ...]:
        """Return a key that is equal for layers of one shape that are also placed alike."""
        return self.name, *(self.kept or {}).items()

    def __len__(self) -> int:
        return len(self.centred_edges)

    def verify(self) -> list[Rect]:
        """Return the boxes in ticks from the deck's corner, or raise LayoutError."""
        if self._boxes is None:
            boxes = [Rect(*edges) for edges in self.edges.tolist()]
            self.space.layout_on_deck(boxes)
            self._boxes = boxes
        return self._boxes

    @property
    def boxes(self) -> list[Rect]:
        """Return the verified boxes.

        Every output goes through these, so none shows an unverified layer.
        """
        return self.verify()

    @cached_property
    def edges(self) -> Ints:
        middle = [self.space.deck_length // 2, self.space.deck_width // 2] * 2
        kind = self.centred_edges.dtype if max(middle) < 2**29 else object
        return np.asarray(self.centred_edges + np.array(middle, kind))

    @cached_property
    def outline(self) -> Rect:
        lefts, bottoms, rights, tops = self.edges.T
        return Rect(int(lefts.min()), int(bottoms.min()), int(rights.max()), int(tops.max()))

    @property
    def footprint(self) -> tuple[Fraction, Fraction]:
        left, bottom, right, top = self.outline
        return Fraction(right - left, self.space.per_mm), Fraction(top - bottom, self.space.per_mm)

    @cached_property
    def has_filled_corners(self) -> bool:
        reach = stability.CORNER_REACH_MM * self.space.per_mm
        return bool(stability.have_filled_corners(self.edges[None], reach)[0])

    @cached_property
    def blocks(self) -> list[Block]:
        """Return the blocks that make the layer, in ticks from the deck's corner."""
        return blocks_of(self.edges, self.space.gap)

    @cached_property
    def block_count(self) -> int:
        """Count the blocks. A pool sets this for its layers, since it counts them all at once."""
        return len(self.blocks)

    @cached_property
    def drawing(self) -> object:
        """Return a key that is equal for this layer and its mirror images, and for no other."""
        images = (flipped(self.centred_edges, flip).tolist() for flip in range(len(FLIPS)))
        return tuple(map(tuple, min(map(sorted, images))))

    @cached_property
    def overhanging(self) -> np.typing.NDArray[np.bool_]:
        """Mark the boxes that reach past the deck."""
        lefts, bottoms, rights, tops = self.edges.T
        is_past = (rights > self.space.deck_length) | (tops > self.space.deck_width)
        return np.asarray(is_past | (lefts < 0) | (bottoms < 0), dtype=bool)

    @cached_property
    def deck_support(self) -> Fraction:
        """Return the least share of a box's base that lies on the deck."""
        areas = stability.areas_on_deck(self.centred_edges, self.space.deck)
        return Fraction(int(areas.min()), self.space.box_area)

    def picks(self, options: LoadOptions) -> list[list[int]]:
        """Return the indices of the boxes of each pick, all in the order of placing."""
        space, grip, corner = self.space, options.grip, options.start_corner

        def longest(side: int, other: int) -> int:
            """Return the most boxes in a pick that runs along `side`, with `other` touching."""
            if side != other and options.grip_side == ("long" if side > other else "short"):
                return 1
            reach = (options.grip_length or 0) * space.per_mm + space.gap
            return max(1, min(grip, reach // (side + space.gap))) if options.grip_length else grip

        key = grip, options.grip_side, options.grip_length, corner
        if key not in self._picks and (kept := self.kept):
            self._picks[key] = [[*it] for _, it in groupby(kept, key=lambda at: kept[at].pick)]
        elif key not in self._picks and grip == 1:
            self._picks[key] = [[at] for at in placing_order(self.boxes, corner)]
        elif key not in self._picks:
            self._picks[key] = picks_in_order(
                self.boxes, space.gap, lambda dx, dy: (longest(dx, dy), longest(dy, dx)), corner
            )
        return self._picks[key]

    def pick_outlines(self, options: LoadOptions) -> list[Rect]:
        return [outline_of([self.boxes[at] for at in pick]) for pick in self.picks(options)]

    def first_blocked(self, options: LoadOptions, approach: tuple[int, int] | None = None) -> int:
        """Return the number of the first kept pick whose way in is barred, or 0 if none is."""
        if not self.kept:
            return 0
        sides = [approach or self.kept[pick[0]].approach or (0, 0) for pick in self.picks(options)]
        found = separating.first_blocked(stability.as_edges(self.pick_outlines(options)), sides)
        return 0 if found is None else found + 1

    def is_same_as(self, other: Layer) -> bool:
        return np.array_equal(self.centred_edges, other.centred_edges)

    def is_aligned_on(self, below: Layer) -> bool:
        """Return whether each box stands squarely on one other."""
        ours, theirs = (map(tuple, each.centred_edges.tolist()) for each in (self, below))
        return self is below or set(ours) <= set(theirs)

    def on(self, below: Layer) -> Joint:
        if below not in self._joints:
            self._joints[below] = stability.joint(self.edges, below.edges)
        return self._joints[below]
