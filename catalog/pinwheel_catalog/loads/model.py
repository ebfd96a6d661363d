"""A whole load in exact numbers: a list of layers, and the figures that follow from them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from copy import copy
from fractions import Fraction
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from pinwheel_catalog import limits
from pinwheel_catalog.geometry.layout import outline_of
from pinwheel_catalog.geometry.physics import stability
from pinwheel_catalog.geometry.physics.stability import BOND_CONTACT, INTERLOCK_CONTACT, Joint
from pinwheel_catalog.geometry.physics.tilt import (
    FRICTION,
    SIDES,
    Pile,
    Slab,
    Tilt,
    tilt_of_columns,
)
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.request.load_request import LoadRequest

BONDED_SHARE = Fraction(3, 4)


class Level(NamedTuple):
    """A layer in its place: `z` is the height of its underside above the deck."""

    layer: Layer
    z: Fraction
    has_pad_below: bool


class PlacedPad(NamedTuple):
    """A pad in its place: the number of the layer that it follows, and its underside's height."""

    after: int
    z: Fraction
    thickness: Fraction | None


class Load:
    """A list of layers from the bottom.

    Layers that are alike are one object, in `distinct_layers`.
    """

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
        """Return the height with the pads and the deck."""
        pads = self.request.height_of_pads(len(self.layers))
        return self.height_of_boxes + pads + (self.request.deck_height or 0)

    @property
    def weight(self) -> Fraction | None:
        """Return the weight of the boxes and the pads, without the pallet."""
        options = self.request.options
        if options.weight is None:
            return None
        return self.boxes * options.weight + self.pads * (options.pad_weight or 0)

    @property
    def gross_weight(self) -> Fraction | None:
        return None if self.weight is None else self.weight + (self.request.pallet_weight or 0)

    @property
    def footprint(self) -> tuple[Fraction, Fraction]:
        """Return the length and width of all layers together."""
        lefts, bottoms, rights, tops = zip(
            *(each.outline for each in self.distinct_layers), strict=True
        )
        per_mm = self.first.space.per_mm
        return Fraction(max(rights) - min(lefts), per_mm), Fraction(
            max(tops) - min(bottoms), per_mm
        )

    @property
    def overhang(self) -> tuple[Fraction, Fraction]:
        """Return how far boxes reach past the deck's ends and sides. A margin is negative."""
        space = self.first.space
        ends, sides = (
            max(int(abs(layer.centred_edges[:, axis::2]).max()) for layer in self.distinct_layers)
            - space.deck[axis] // 2
            for axis in (0, 1)
        )
        return Fraction(ends, space.per_mm), Fraction(sides, space.per_mm)

    @property
    def is_within_its_overhang(self) -> bool:
        reaches = zip(self.overhang, self.request.options.overhang, strict=True)
        return all(reach <= most for reach, most in reaches)

    @property
    def floor_space(self) -> tuple[Fraction, Fraction]:
        """Return the length and width of floor that the loaded pallet needs, with any overhang."""
        (length, width), (ends, sides) = self.request.pallet.deck, self.overhang
        return max(length, length + 2 * ends), max(width, width + 2 * sides)

    def has_pad_below(self, at: int) -> bool:
        """Return whether a pad lies under the layer at this index, or on top if there is none."""
        return self.request.has_pad_after(at, len(self.layers))

    def pads_below(self, at: int) -> tuple[Fraction | None, ...]:
        """Return the thickness of each pad at that place, with None if it is not known."""
        return self.request.pads_after(at, len(self.layers))

    @property
    def unmeasured_pads(self) -> int:
        """Count the pads whose thickness is not known."""
        is_known = self.request.options.pad_thickness is not None
        return 0 if is_known else self.request.usual_pads_among(len(self.layers))

    def placed_pads(self) -> Iterator[PlacedPad]:
        """Yield every pad, from the bottom."""
        z = Fraction(0)
        for at in range(len(self.layers) + 1) if self.pads else ():
            for thickness in self.pads_below(at):
                yield PlacedPad(at, z, thickness)
                z += thickness or 0
            z += self.layers[at].orientation.height if at < len(self.layers) else 0

    @property
    def pad_places(self) -> tuple[int, ...]:
        """Return the numbers of the layers on which a pad lies, with 0 for the deck."""
        return tuple(filter(self.has_pad_below, range(len(self.layers) + 1))) if self.pads else ()

    def levels(self) -> Iterator[Level]:
        z = Fraction(0)
        for at, layer in enumerate(self.layers):
            if has_pad := self.has_pad_below(at):
                z += sum(filter(None, self.pads_below(at)))
            yield Level(layer, z, has_pad)
            z += layer.orientation.height

    @cached_property
    def joints(self) -> list[tuple[Joint, int]]:
        """List the different joints between layers, with how often each occurs.

        Pads get no credit.
        """
        kinds = Counter(pairwise(self.layers)).items()
        return [(upper.on(lower), times) for (lower, upper), times in kinds]

    def bridging(self, least_contact: Fraction) -> Fraction:
        """Return the share of the boxes above layer 1 that rest on two or more boxes.

        A contact counts only if it covers `least_contact` of the upper box's base.
        """
        bridging = sum(joint.bridging(least_contact) * times for joint, times in self.joints)
        return Fraction(bridging, max(1, self.boxes - len(self.first)))

    @cached_property
    def interlock(self) -> Fraction:
        return self.bridging(INTERLOCK_CONTACT)

    @cached_property
    def min_support(self) -> Fraction:
        """Return the least share of a box's base that is carried, by the deck or by boxes."""
        return min([self.first.deck_support, *(joint.min_support for joint, _ in self.joints)])

    @property
    def stands(self) -> bool:
        return self.min_support >= self.request.options.min_support and self.min_support > 0

    @cached_property
    def has_seam(self) -> bool:
        edges = np.concatenate([layer.edges for layer in self.distinct_layers])
        return bool(stability.have_seams(edges[None], self.first.space.per_mm)[0])

    @cached_property
    def flat_sides(self) -> Fraction:
        """Return the share of the outline around all full layers that has a box's face near it."""
        layers = {it.shape for it in self.distinct_layers if it.is_full} or {self.first}
        outline = outline_of([layer.outline for layer in layers])
        reach = stability.FLAT_REACH_MM * self.first.space.per_mm
        shares = (stability.flat_share(layer.edges, outline, reach) for layer in layers)
        return Fraction(sum(shares), len(layers))

    @cached_property
    def is_bonded(self) -> bool:
        return self.bridging(BOND_CONTACT) >= BONDED_SHARE and not self.has_seam

    @property
    def has_filled_corners(self) -> bool:
        return all(layer.has_filled_corners for layer in self.distinct_layers if layer.is_full)

    @cached_property
    def blocks(self) -> int:
        """Count the blocks of the load's different drawings. An image of a layer adds nothing."""
        counts = {layer: layer.block_count for layer in self.distinct_layers}
        if len(set(counts.values())) == len(counts):
            return sum(counts.values())
        return sum({layer.drawing: count for layer, count in counts.items()}.values())

    @property
    def column_layers(self) -> int:
        """Return how many of the lowest layers stand in columns; 1 if the second does not."""
        others = (at for at, layer in enumerate(self.layers) if layer.shape is not self.first.shape)
        return next(others, len(self.layers))

    @property
    def picks(self) -> int:
        if (options := self.request.options).grip == 1 and not self.first.kept:
            return self.boxes
        return sum(len(layer.picks(options)) * it for layer, it in self.distinct_layers.items())

    @property
    def is_mixed(self) -> bool:
        """Return whether the layers stand on different sides of the box."""
        return len({layer.orientation for layer in self.distinct_layers}) > 1

    @cached_property
    def alternates(self) -> bool:
        """Return whether a full layer lies on a different one of the same orientation."""
        return any(
            upper.shape is not lower.shape
            and upper.is_full
            and upper.orientation == lower.orientation
            for lower, upper in set(pairwise(self.layers))
        )

    def under(self, request: LoadRequest) -> Load:
        """Return the same load under another request, without measuring it again."""
        load = copy(self)
        load.request = request
        return load

    @cached_property
    def centre_of_gravity(self) -> tuple[Fraction, Fraction, Fraction]:
        """Return the centre of gravity of the boxes, in mm from the centre of the deck's top."""
        x, y = (
            sum(
                Fraction(int(layer.centred_edges[:, axis::2].sum()) * times, 2 * layer.space.per_mm)
                for layer, times in self.distinct_layers.items()
            )
            for axis in (0, 1)
        )
        z = sum(len(slab.edges) * (slab.bottom + slab.top) for slab in self._slabs) / Fraction(2)
        return Fraction(x, self.boxes), Fraction(y, self.boxes), Fraction(z, self.boxes)

    @cached_property
    def tip(self) -> Tilt:
        """Return the tilt at which the load and its pallet tip over as one body."""
        return self._tip(*self.centre_of_gravity)

    @property
    def stack_tip(self) -> Tilt:
        """Return the tilt at which all the loads that stand on each other tip over together."""
        rise = (self.request.options.pallets_high - 1) * self.height / 2
        return self._tip(*self.centre_of_gravity, rise)

    @cached_property
    def force_bound(self) -> float:
        """Return an upper bound on the force for any load with these layer heights and counts.

        At that force its boxes slide, or it tips over even with its weight centred.
        """
        centred = self._tip(Fraction(0), Fraction(0), self.centre_of_gravity[2])
        return float(min(FRICTION, centred.force))

    @property
    def force(self) -> float:
        """Return the sideways force that the load withstands.

        If the load is too large to measure, it counts as steady only when it is bonded.
        """
        if self.tilt:
            return float(self.tilt.force)
        return self.force_bound if self.is_bonded else 0.0

    def _tip(self, x: Fraction, y: Fraction, z: Fraction, rise: Fraction = Fraction(0)) -> Tilt:
        deck, (length, width) = Fraction(self.request.deck_height or 0), self.request.pallet.deck
        share = self.weight / self.gross_weight if self.weight and self.gross_weight else 1
        arms = [
            half - sign * at * share
            for half, at in ((length / 2, x), (width / 2, y))
            for sign in (1, -1)
        ]
        height = share * (deck + z) + (1 - share) * deck / 2 + rise
        return Tilt(max(Fraction(0), min(arms) / height), SIDES[arms.index(min(arms))])

    @cached_property
    def _slabs(self) -> list[Slab]:
        return [
            Slab(layer.centred_edges, z, z + layer.orientation.height)
            for layer, z, _ in self.levels()
        ]

    @cached_property
    def _pile(self) -> Pile:
        return Pile(self._slabs, self.first.space.deck, self.first.space.per_mm)

    def tilts(self) -> Iterator[Tilt]:
        """Yield the ways in which the load can fall, each measured only once it is asked for.

        There are none for a load that is too large to measure, unless it stands in columns.
        """
        if self.boxes <= limits.TILT_BOXES and len({it.shape for it in self.distinct_layers}) > 1:
            yield from self._pile.tilts()
        elif all(upper.is_aligned_on(lower) for lower, upper in set(pairwise(self.layers))):
            # Past the size, columns under a part layer count as if they were all the taller.
            yield tilt_of_columns(self._slabs, self.first.space.deck, self.first.space.per_mm)
        else:
            return
        yield self.tip

    @cached_property
    def tilt(self) -> Tilt | None:
        """Return the least tilt at which anything falls, with the boxes that fall then."""
        first = min(self.tilts(), key=lambda each: each.force, default=None)
        if first is None or first is not self.tip:
            return first
        boxes = [(at, box) for at, layer in enumerate(self.layers) for box in range(len(layer))]
        return first._replace(boxes=boxes)

    @cached_property
    def column_tilt(self) -> Tilt:
        """Return the tilt of the first layer, stacked as high in columns."""
        layers = max(1, round(self.height_of_boxes / self.first.orientation.height))
        return min(Load(self.request, [self.first] * layers).tilts(), key=lambda each: each.force)

    @cached_property
    def falling(self) -> dict[int, frozenset[int]]:
        """Return the boxes to draw as the first to fall, by layer.

        There are none unless the user asks for them, or the tilt is low enough to be warned of.
        """
        tilt, is_asked = self.tilt, self.request.options.show_falling
        boxes = tilt.boxes if tilt and (is_asked or tilt.angle < tuning.LEAST_SAFE_TILT) else ()
        by_layer = groupby(sorted(boxes), key=lambda each: each[0])
        return {at: frozenset(box for _, box in boxes) for at, boxes in by_layer}
