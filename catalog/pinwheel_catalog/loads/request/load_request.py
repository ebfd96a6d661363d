"""One box with its options, checked against each other, and the limits that follow from them."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import Any

from pinwheel_catalog.errors import InputError, blaming, quoted
from pinwheel_catalog.geometry.pinwheels.asymmetric import AsymmetricBlock
from pinwheel_catalog.geometry.pinwheels.patterns import Pattern
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.inputs.layout_code import LayoutCode
from pinwheel_catalog.inputs.layouts.whole import Sides, WholeLoad, on_each_side
from pinwheel_catalog.inputs.pads import TOP, Pads
from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.units import (
    KG_PER,
    MM_PER,
    Size,
    SizeValue,
    format_weight,
    load_unit,
    parse_size,
    split_unit,
)
from pinwheel_catalog.layers.deck import UsableDeck
from pinwheel_catalog.loads.request.options import OPTIONS, STRENGTH_SOURCES, LoadOptions

USUAL_MAX_HEIGHT = Fraction(1800)
_CLEARANCE_TO_LIFT_MM = 100
EXCLUSIVE = (
    ("interlock", "column"),
    ("pinwheel", "per_layer"),
    ("max_top_load", "box_strength"),
    ("max_top_load", "ect"),
    ("box_strength", "ect"),
)
NEEDS = {
    "pad_thickness": ("pad_every", "pads"),
    "pad_weight": ("pad_every", "pads"),
    "last_pallet": ("quantity",),
    "payload": ("vehicle",),
    "fill_vehicle": ("vehicle",),
}
"""Options that mean nothing without one of some others."""


class MissingHeightError(InputError):
    """The box was given without a height. A page then asks for it."""


@dataclass(frozen=True)
class Orientation:
    """A box as it stands, in mm: length ≥ width, and the side that is upright."""

    length: Fraction
    width: Fraction
    height: Fraction

    @property
    def base(self) -> tuple[Fraction, Fraction]:
        return self.length, self.width

    @property
    def sides(self) -> Sides:
        return self.length, self.width, self.height

    def on_each_side(self) -> list[Orientation]:
        """List the different ways in which the box can stand, this one first."""
        return [Orientation(*sides) for sides in dict.fromkeys(on_each_side(self.sides))]

    def as_size(self, unit: str) -> Size:
        return Size(self.length, self.width, self.height, unit)


@dataclass(frozen=True)
class LoadRequest:
    """A box and its checked options.

    `cells` holds the headings of the options that a list's row gave itself. `typed_size` is the box
    as the user typed it, or the item for which a case is designed. `profile` names the profile
    from which options were taken.
    """

    box: Orientation
    options: LoadOptions
    unit: str
    weight_unit: str
    cells: Mapping[str, str] = field(default_factory=dict, hash=False)
    typed_size: SizeValue | None = field(default=None, compare=False)
    is_of_an_item: bool = False
    profile: str | None = None

    @classmethod
    def parse(
        cls, box: SizeValue, given: Mapping[str, Any], inherited: Iterable[str] = ()
    ) -> LoadRequest:
        options = LoadOptions.parse(given, inherited)
        with blaming("box"):
            size = parse_size(box, unit=options.unit or "mm")
            if size.height is None:
                raise MissingHeightError(
                    f"the box {quoted(box)} has no height; add it, as in 400x300x250"
                )
        weight_unit = options.weight_unit or typed_weight_unit(given.get("weight"))
        return replace(cls.of(size, options, weight_unit), typed_size=box)

    @classmethod
    def of(
        cls, size: Size, options: LoadOptions, weight_unit: str, cells: Mapping[str, str] = {}
    ) -> LoadRequest:
        assert size.height is not None
        orientation = Orientation(size.length, size.width, size.height)
        return cls(orientation, options, options.unit or size.unit, weight_unit, cells)

    def __post_init__(self) -> None:
        options = self.options
        if options.pallet is None:
            raise InputError("no pallet is given", "pallet", cure="add [[pallet]], such as P1208")
        check_together(options)
        if (source := options.strength_source) and options.weight is None:
            raise InputError(
                f"{self.name_of(source)} needs the box's weight",
                "weight",
                cure=f"give {self.name_of('weight')}",
            )
        if options.ect and not (options.flute or options.caliper):
            raise InputError(
                f"{self.name_of('ect')} needs the board's thickness",
                "flute",
                cure="add [[flute C]], or [[caliper]]",
            )
        if options.max_gross_weight:
            self._check_gross_weight(options.max_gross_weight)

    def _check_gross_weight(self, most: Fraction) -> None:
        name = self.name_of("max_gross_weight")
        if self.pallet_weight is None:
            raise InputError(
                f"{name} needs the pallet's weight, which is not known",
                "pallet_weight",
                cure="add it, as [[pallet_weight 25kg]]",
            )
        if self.pallet_weight >= most:
            pallet, limit = (format_weight(kg, self.load_unit) for kg in (self.pallet_weight, most))
            raise InputError(
                f"the pallet alone weighs {pallet}, and the limit is {limit}",
                "max_gross_weight",
                cure=f"raise {name}",
            )

    def changed(self, **options: Any) -> LoadRequest:
        return replace(self, options=replace(self.options, **options))

    def name_of(self, option: str) -> str:
        """Name an option for a message: by its cell if a row gave it, and else by its flag."""
        return f"the cell {quoted(self.cells[option])}" if option in self.cells else f"[[{option}]]"

    def cure(self, option: str, amount: Fraction | int) -> str:
        """Write an option with an amount of mm or kg, converted to the user's units."""
        if OPTIONS[option].kind.measure == "length":
            unit = "in" if self.options.unit in ("in", "ft") else "mm"
        else:
            unit = "lb" if self.options.weight_unit in ("lb", "oz") else "kg"
        return f"[[{option} {ceil(100 * amount / (MM_PER | KG_PER)[unit]) / 100:g}{unit}]]"

    @property
    def pallet(self) -> Pallet:
        assert self.options.pallet is not None
        return self.options.pallet

    @property
    def deck(self) -> UsableDeck:
        return UsableDeck(self.pallet, self.options.overhang, self.options.gap)

    @property
    def load_unit(self) -> str:
        return load_unit(self.weight_unit)

    @property
    def deck_height(self) -> Fraction | int | None:
        return _given(self.options.pallet_height, self.pallet.deck_height)

    @property
    def pallet_weight(self) -> Fraction | int | None:
        return _given(self.options.pallet_weight, self.pallet.weight)

    @property
    def safe_load(self) -> Fraction | int | None:
        """Return what the pallet may carry."""
        return _given(self.options.max_weight, self.pallet.safe_load)

    @cached_property
    def max_weight(self) -> Fraction | int | None:
        """Return what the load alone may weigh, by the safe load and the gross limit."""
        if (gross := self.options.max_gross_weight) is None:
            return self.safe_load
        return min(gross - (self.pallet_weight or 0), self.safe_load or gross)

    @property
    def weight_option(self) -> str:
        """Return the option that sets `max_weight`."""
        return "max_weight" if self.max_weight == self.safe_load else "max_gross_weight"

    @property
    def asked_height(self) -> Fraction:
        return self._given_height or self._height_to_fill or USUAL_MAX_HEIGHT

    @property
    def _given_height(self) -> Fraction | None:
        return self.options.max_height or self.pallet.max_height

    @property
    def _height_to_fill(self) -> Fraction | None:
        vehicle = self.options.vehicle
        if vehicle is None or not self.options.fill_vehicle or self._given_height:
            return None
        return max(vehicle.door_height - _CLEARANCE_TO_LIFT_MM, vehicle.door_height / 2)

    @cached_property
    def max_height(self) -> Fraction:
        """Return the height limit.

        In a vehicle, loads that stand on each other go through the door together.
        """
        if vehicle := self.options.vehicle:
            usable = self._height_to_fill or vehicle.door_height
            return min(self.asked_height, usable / self.options.pallets_high)
        return self.asked_height

    @cached_property
    def free_height(self) -> Fraction:
        return self.max_height - (self.deck_height or 0)

    @property
    def payload(self) -> Fraction | int | None:
        vehicle = self.options.vehicle
        return self.options.payload or (vehicle.payload if vehicle else None)

    @property
    def fills_part_layer(self) -> bool:
        """Return whether to add a part layer.

        A pallet on top rules it out, as it needs a whole one.
        """
        return self.options.partial_top and self.options.pallets_high == 1

    @property
    def asks_for_steadiness(self) -> bool:
        """Return whether the user demands a bond or a least tilt, even at the cost of boxes."""
        return bool(self.options.interlock or self.options.min_tilt)

    @property
    def asked_per_layer(self) -> int | None:
        """Return the number of boxes per layer, if an option fixes it."""
        return self.options.pattern.boxes if self.options.pattern else self.options.per_layer

    @property
    def given_layout(self) -> LayoutCode | Pattern | AsymmetricBlock | None:
        """Return the layout that is to be stacked without a search. A code overrules a pattern."""
        layout = self.options.layout
        return layout if isinstance(layout, LayoutCode) else self.options.pattern

    @property
    def brought(self) -> WholeLoad | None:
        """Return the whole load that is to be measured as it is, if one is given."""
        return self.options.layout if isinstance(self.options.layout, WholeLoad) else None

    @property
    def names_its_layouts(self) -> bool:
        """Return whether an option names the layouts. They then alternate wherever they can."""
        return bool(self.given_layout or self.options.pinwheel)

    @property
    def must_stay_upright(self) -> bool:
        """Return whether a strength is given that holds for upright flutes only."""
        return bool(self.options.box_strength or self.options.ect)

    def orientations(self) -> list[Orientation]:
        """Return the ways that the box may stand, the given one first."""
        may_lie = (self.options.any_side or self.options.mix_sides) and not self.must_stay_upright
        return self.box.on_each_side() if may_lie else [self.box]

    def space(self, orientation: Orientation) -> LayerSpace:
        """Return the box on the deck, with the overhang that is allowed."""
        return self.deck.space(orientation.base, self._whole_lengths(orientation))

    def spaces(self, orientation: Orientation) -> tuple[LayerSpace, LayerSpace]:
        """Return the box on the deck with and without overhang, or refuse it as too large."""
        lengths = self._whole_lengths(orientation)
        with blaming("box"):
            space = self.deck.checked_space(orientation.base, self.unit, lengths)
        return space, self.deck.without_overhang().space(orientation.base, lengths)

    def _whole_lengths(self, orientation: Orientation) -> list[Fraction]:
        # Layers that stand on different sides must be measured in the same ticks.
        return [*self.options.overhang, *([orientation.height] if self.options.mix_sides else [])]

    @property
    def column_layers(self) -> int:
        """Return how many of the lowest layers are to stand in columns, by an option or a code."""
        asked, layout = self.options.column_layers, self.options.layout
        return (layout.columns if asked is None and isinstance(layout, LayoutCode) else asked) or 1

    def has_pad_after(self, layer: int, layers: int) -> bool:
        """Return whether a pad lies on this layer of a load. Layer 0 is the deck."""
        every, pads = self.options.pad_every, self.options.pads or Pads()
        if layer == layers:
            return TOP in pads.places and layers > 0
        return layer in pads.places or bool(every and layer and layer % every == 0)

    def pads_after(self, layer: int, layers: int) -> tuple[Fraction | None, ...]:
        """Return the thickness of each pad that lies on this layer, with None if it is unknown."""
        if not self.has_pad_after(layer, layers):
            return ()
        own = (self.options.pads or Pads()).thicknesses_at(TOP if layer == layers else layer)
        return own or (self.options.pad_thickness,)

    def pads_among(self, layers: int) -> int:
        """Count the pads of a load with so many layers."""
        return self.usual_pads_among(layers) + len(self._own_pads_among(layers))

    def usual_pads_among(self, layers: int) -> int:
        """Count the pads that have no thickness of their own, and so take `pad_thickness`."""
        every, pads = self.options.pad_every, self.options.pads
        regular = max(0, layers - 1) // every if every else 0
        if pads is None or not layers:
            return regular
        others = sum(
            at == TOP or (at < layers and not (every and at and at % every == 0))
            for at in pads.places
        )
        return regular + others - len(dict(self._own_pads_among(layers)))

    def _own_pads_among(self, layers: int) -> list[tuple[int, Fraction]]:
        own = self.options.pads.own if self.options.pads and layers else ()
        return [(at, mm) for at, mm in own if at < layers or at == TOP]

    def height_of_pads(self, layers: int) -> Fraction | int:
        """Return the thickness of all the pads of a load with so many layers."""
        usual = self.usual_pads_among(layers) * (self.options.pad_thickness or 0)
        return sum((mm for _, mm in self._own_pads_among(layers)), usual)

    def weight_of_pads(self, layers: int) -> Fraction | int:
        return self.pads_among(layers) * (self.options.pad_weight or 0)


def check_together(options: LoadOptions, by_row: Container[str] = ()) -> None:
    """Refuse options that contradict each other, whatever the box. A list gives some `by_row`."""

    def is_given(name: str) -> bool:
        return getattr(options, name) is not None and getattr(options, name) is not False

    for one, other in EXCLUSIVE:
        if is_given(one) and is_given(other):
            why = "are two sources of strength" if one in STRENGTH_SOURCES else "exclude each other"
            raise InputError(f"[[{one}]] and [[{other}]] {why}", other, cure="drop one")
    for name, needed in NEEDS.items():
        if is_given(name) and not any(is_given(it) or it in by_row for it in needed):
            either = " or ".join(f"[[{each}]]" for each in needed)
            raise InputError(f"[[{name}]] needs {either}", needed[0], cure="add that too")
    if options.pattern and options.per_layer not in (None, options.pattern.boxes):
        raise InputError(
            f"{options.pattern.notation} holds {options.pattern.boxes} boxes",
            "per_layer",
            cure="drop [[per_layer]]",
        )


def typed_weight_unit(weight: Any) -> str:
    """Return lb if the weight was typed in pounds or ounces, and else kg."""
    return "lb" if weight is not None and split_unit(weight, "weight")[1] in ("lb", "oz") else "kg"


def _given(own: Fraction | None, typical: Fraction | int | None) -> Fraction | int | None:
    return typical if own is None else own
