"""What a source of layouts hands to the search: families of layers, and pools of pairs."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple, Protocol

from pinwheel_catalog.geometry.physics.tilt_bounds import Floats
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.geometry.spreading import Ints, Marks
from pinwheel_catalog.inputs.layout_code import IMAGES, CodeBlock, LayoutCode
from pinwheel_catalog.loads.candidates.upright import with_its_side
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.limits.capacity import Capacity
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation
from pinwheel_catalog.solver.candidates import Candidate

ARRANGEMENTS = "column", *IMAGES
"""The even layer's name under each of FLIPS."""


class LayerFamily(NamedTuple):
    """The layers of up to `most` boxes that stand in one orientation, within the deck or past it.

    An even layer may have up to `surplus` boxes more than the count that is asked for.
    """

    orientation: Orientation
    most: int
    overhangs: bool
    surplus: int = 0


class Step(NamedTuple):
    """A number of layers and of boxes per layer, to be built from one family's layouts."""

    family: LayerFamily
    allowed: Capacity

    @property
    def most_boxes(self) -> int:
        return self.allowed.boxes + self.family.surplus * self.allowed.layers

    def rank(self) -> tuple[int, bool]:
        """Return a sort key: the fullest first, and an overhang only if it gains boxes."""
        return -self.most_boxes, self.family.overhangs

    def changed(self, **figures: int) -> Step:
        return self._replace(allowed=self.allowed._replace(**figures))  # type: ignore[arg-type]


class LayerPair(NamedTuple):
    """Two layers that take turns. `name` returns the odd layer's kind and notation."""

    odd: Layer
    even: Layer
    arrangement: str
    name: Callable[[], Candidate]

    def stacked(self, layers: int, column_layers: int = 1) -> list[Layer]:
        """List the layers from the bottom. The lowest `column_layers` are all the odd one."""
        lowest = min(layers, column_layers)
        return [self.odd] * lowest + ([self.even, self.odd] * (layers // 2))[: layers - lowest]

    def in_columns(self) -> LayerPair:
        return self._replace(even=self.odd, arrangement="column")

    def code_for(self, load: Load) -> str | None:
        """Return the pair's layout code, or None if that code would give another load."""
        full = [layer.shape for layer in load.layers if layer.is_full]
        is_mixed = load.top.orientation != self.odd.orientation
        if is_mixed or full != self.stacked(len(full), load.column_layers):
            return None
        even = _written(self.even) if self.arrangement == "paired" else self.arrangement
        code = LayoutCode(_written(self.odd), None if self.even is self.odd else even)
        if code.even and load.column_layers > 1:
            code = code._replace(columns=load.column_layers)
        return str(with_its_side(load.request, code, self.odd.orientation))


def _written(layer: Layer) -> tuple[CodeBlock, ...]:
    per_mm = layer.space.per_mm
    return tuple(
        CodeBlock(columns, rows, is_turned, Fraction(x, per_mm), Fraction(y, per_mm))
        for x, y, columns, rows, is_turned in layer.blocks
    )


class PairMarks(NamedTuple):
    """What is known of each pair of a pool before its load is built."""

    is_bonded: Marks
    has_filled_corners: Marks
    blocks: Ints
    support: Floats
    is_pinwheel: Marks
    is_tight: Marks
    flat_sides: Floats


class Pool(Protocol):
    """Pairs of layers that all alternate, or that all stand in columns."""

    def pair(self, at: int) -> LayerPair: ...

    def layouts_of(self, at: int) -> object:
        """Return a key that is equal for pairs which differ only by images or by their spread."""

    def marks(self, layers: int, column_layers: int) -> PairMarks: ...

    def forces(self, which: Ints, layers: int, column_layers: int) -> Floats:
        """Return an upper bound on the sideways force that each of these pairs withstands."""


class Source(Protocol):
    """Where layouts come from. They are searched or given, and later stages cannot tell which.

    `waived` names the limits that a load from this source is warned of and not refused for.
    """

    waived: tuple[str, ...]

    @property
    def families(self) -> list[LayerFamily]: ...

    def counts(self, request: LoadRequest, family: LayerFamily) -> list[int]:
        """List the numbers of boxes per layer that are to be tried, from the highest."""

    def rooms(self, family: LayerFamily, count: int) -> list[LayerSpace]:
        """List the rectangles on the deck in which layers of this count are laid."""

    def pool(
        self, request: LoadRequest, step: Step, room: LayerSpace, *, alternate: bool
    ) -> Pool | None:
        """Return a step's alternating pairs, or its columns."""
