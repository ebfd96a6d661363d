"""A whole load in exact numbers: a list of layers, and the figures that follow from them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from pinwheel_catalog import limits
from pinwheel_catalog.geometry import stability
from pinwheel_catalog.geometry.layout import Rect
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.geometry.spreading import Ints
from pinwheel_catalog.geometry.stability import BOND_CONTACT, INTERLOCK_CONTACT, Joint
from pinwheel_catalog.geometry.tilt import Slab, Tilt, tilt_of, tilt_of_columns
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation

BONDED_SHARE = Fraction(3, 4)
CORNER_REACH_MM = 10


class Layer:
    """The verified boxes of one layer, in ticks from the deck's corner."""

    def __init__(
        self,
        space: LayerSpace,
        orientation: Orientation,
        boxes: Sequence[Rect],
        *,
        is_full: bool = True,
    ) -> None:
        self.space, self.orientation, self.boxes, self.is_full = space, orientation, boxes, is_full
        self.layout = space.layout_on_deck(boxes)
        self.edges = stability.as_edges(boxes)
        self._joints: dict[Layer, Joint] = {}

    @classmethod
    def around_centre(
        cls, space: LayerSpace, orientation: Orientation, edges: Ints, *, is_full: bool = True
    ) -> Layer:
        """From edges that are measured from the deck's centre."""
        x, y = space.deck_length // 2, space.deck_width // 2
        boxes = [
            Rect(left + x, bottom + y, right + x, top + y)
            for left, bottom, right, top in edges.tolist()
        ]
        return cls(space, orientation, boxes, is_full=is_full)

    def __len__(self) -> int:
        return len(self.boxes)

    @cached_property
    def centred_edges(self) -> Ints:
        middle = [self.space.deck_length // 2, self.space.deck_width // 2] * 2
        return np.asarray(self.edges - np.array(middle, self.edges.dtype))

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
        reach = CORNER_REACH_MM * self.space.per_mm
        return bool(stability.have_filled_corners(self.edges[None], reach)[0])

    @cached_property
    def overhanging(self) -> np.typing.NDArray[np.bool_]:
        """For each box, whether it reaches past the deck."""
        lefts, bottoms, rights, tops = self.edges.T
        is_past = (rights > self.space.deck_length) | (tops > self.space.deck_width)
        return np.asarray(is_past | (lefts < 0) | (bottoms < 0), dtype=bool)

    def is_aligned_on(self, below: Layer) -> bool:
        """Whether each box stands squarely on one other."""
        return self is below or set(self.boxes) <= set(below.boxes)

    def on(self, below: Layer) -> Joint:
        if below not in self._joints:
            self._joints[below] = stability.joint(self.edges, below.edges)
        return self._joints[below]


class Level(NamedTuple):
    """A layer in its place: `z` is the height of its underside above the deck."""

    layer: Layer
    z: Fraction
    has_pad_below: bool


class Load:
    """`layers` runs from the bottom. Those that are alike are one object, in `distinct_layers`."""

    def __init__(self, request: LoadRequest, layers: Iterable[Layer]) -> None:
        self.request, self.layers = request, list(layers)
        self.distinct_layers = Counter(self.layers)
        self.boxes = sum(len(layer) * times for layer, times in self.distinct_layers.items())
        self.pads = request.pads_among(len(self.layers))

    @property
    def first(self) -> Layer:
        return self.layers[0]

    @property
    def top(self) -> Layer:
        return self.layers[-1]

    @cached_property
    def height_of_boxes(self) -> Fraction:
        counted = self.distinct_layers.items()
        return Fraction(sum(layer.orientation.height * times for layer, times in counted))

    @cached_property
    def height(self) -> Fraction:
        """With the pads and the deck."""
        pads = self.pads * (self.request.options.pad_thickness or 0)
        return self.height_of_boxes + pads + (self.request.deck_height or 0)

    @property
    def weight(self) -> Fraction | None:
        """Boxes and pads, without the pallet."""
        options = self.request.options
        if options.weight is None:
            return None
        return self.boxes * options.weight + self.pads * (options.pad_weight or 0)

    @property
    def gross_weight(self) -> Fraction | None:
        return None if self.weight is None else self.weight + (self.request.pallet_weight or 0)

    @property
    def footprint(self) -> tuple[Fraction, Fraction]:
        """Of all layers together."""
        lefts, bottoms, rights, tops = zip(
            *(each.outline for each in self.distinct_layers), strict=True
        )
        per_mm = self.first.space.per_mm
        return Fraction(max(rights) - min(lefts), per_mm), Fraction(
            max(tops) - min(bottoms), per_mm
        )

    @property
    def floor_space(self) -> tuple[Fraction, Fraction]:
        """What the deck and all layers take, whichever way round the pallet is put down."""
        length, width = self.request.pallet.deck
        for layer in self.distinct_layers:
            along, across = (
                Fraction(2 * int(abs(layer.centred_edges[:, axis::2]).max()), layer.space.per_mm)
                for axis in (0, 1)
            )
            length, width = max(length, along), max(width, across)
        return length, width

    def has_pad_below(self, at: int) -> bool:
        every = self.request.options.pad_every
        return bool(every and at and at % every == 0)

    def levels(self) -> Iterator[Level]:
        z, pad = Fraction(0), self.request.options.pad_thickness or 0
        for at, layer in enumerate(self.layers):
            if has_pad := self.has_pad_below(at):
                z += pad
            yield Level(layer, z, has_pad)
            z += layer.orientation.height

    @cached_property
    def joints(self) -> list[tuple[Joint, int]]:
        """With how often each occurs. Pads are passed over: no figure takes credit for them."""
        kinds = Counter(pairwise(self.layers)).items()
        return [(upper.on(lower), times) for (lower, upper), times in kinds]

    def bridging(self, least_contact: Fraction) -> Fraction:
        """The share of boxes above layer 1 that rest on two or more, each by this contact."""
        bridging = sum(joint.bridging(least_contact) * times for joint, times in self.joints)
        return Fraction(bridging, max(1, self.boxes - len(self.first)))

    @cached_property
    def interlock(self) -> Fraction:
        return self.bridging(INTERLOCK_CONTACT)

    @cached_property
    def min_support(self) -> Fraction:
        return min((joint.min_support for joint, _ in self.joints), default=Fraction(1))

    @property
    def stands(self) -> bool:
        return self.min_support >= self.request.options.min_support and self.min_support > 0

    @cached_property
    def has_seam(self) -> bool:
        return bool(
            stability.have_seams(np.concatenate([t.edges for t in self.distinct_layers])[None])[0]
        )

    @cached_property
    def is_bonded(self) -> bool:
        return self.bridging(BOND_CONTACT) >= BONDED_SHARE and not self.has_seam

    @property
    def has_filled_corners(self) -> bool:
        return all(layer.has_filled_corners for layer in self.distinct_layers if layer.is_full)

    @property
    def column_layers(self) -> int:
        """How many of the lowest layers stand in columns; 1 if the second does not."""
        others = (at for at, layer in enumerate(self.layers) if layer is not self.first)
        return next(others, len(self.layers))

    @cached_property
    def alternates(self) -> bool:
        """Whether a full layer lies on a different one of boxes that stand on the same side."""
        return any(
            upper is not lower and upper.is_full and upper.orientation == lower.orientation
            for lower, upper in set(pairwise(self.layers))
        )

    @cached_property
    def tilt(self) -> Tilt | None:
        """None for a load that is too large to measure, unless it stands in columns."""
        space, is_small = self.first.space, self.boxes <= limits.TILT_BOXES
        if not is_small and not all(
            upper.is_aligned_on(lower) for lower, upper in set(pairwise(self.layers))
        ):
            return None
        slabs = [
            Slab(layer.centred_edges, z, z + layer.orientation.height)
            for layer, z, _ in self.levels()
        ]
        # Past the size, columns under a part layer count as if they were all the taller.
        measure = tilt_of if is_small and len(self.distinct_layers) > 1 else tilt_of_columns
        return measure(slabs, (space.deck_length, space.deck_width), space.per_mm)

    @cached_property
    def falling(self) -> dict[int, frozenset[int]]:
        """By the index of each layer that has some, the boxes that go first in a tilt."""
        by_layer = groupby(sorted(self.tilt.boxes if self.tilt else ()), key=lambda each: each[0])
        return {at: frozenset(box for _, box in boxes) for at, boxes in by_layer}
