"""A load's options, declared once: the commands, `batch` and the page are made from this class."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any

from pinwheel_catalog import limits
from pinwheel_catalog.errors import blaming
from pinwheel_catalog.geometry.pinwheels.asymmetric import AsymmetricBlock
from pinwheel_catalog.geometry.pinwheels.patterns import Pattern
from pinwheel_catalog.geometry.sequence import APPROACH
from pinwheel_catalog.inputs.layout_code import LayoutCode
from pinwheel_catalog.inputs.layouts.whole import LABEL_SIDES, WholeLoad
from pinwheel_catalog.inputs.pads import Pads
from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.units import KG_PER, MM_PER
from pinwheel_catalog.inputs.vehicles import Vehicle
from pinwheel_catalog.loads.request import kinds
from pinwheel_catalog.loads.request.declaring import Option, option
from pinwheel_catalog.loads.request.kinds import (
    FLAG,
    LENGTH,
    LENGTH_OR_0,
    SHARE,
    WEIGHT,
    WEIGHT_OR_0,
    bare_units,
    count,
)
from pinwheel_catalog.loads.request.topics import (
    BASICS,
    HANDOVER,
    LAYERS,
    LIMITS,
    ORDER,
    PADS,
    SEARCH,
    STRENGTH,
    VEHICLE,
)

STRENGTH_SOURCES = "max_top_load", "box_strength", "ect"
HANDLING = "grip", "grip_side", "grip_length", "start_corner", "label_side"
"""The options from which a load's order, angles and picks are planned."""


_BATCH, _DESIGN = ("batch",), ("design",)


@dataclass(frozen=True)
class LoadOptions:
    """Checked values in mm, kg and N. None stands for an option that was not given."""

    pallet: Pallet | None = option(
        BASICS,
        "Pallet",
        kinds.PALLET,
        "A code such as P1208 (see `pallets`), or a size such as 48x40in.",
        by_row=True,
    )
    weight: Fraction | None = option(
        BASICS,
        "Weight",
        WEIGHT,
        "One box's weight, such as 12, 500g or 26lb.",
        not_for=_BATCH + _DESIGN,
    )
    max_height: Fraction | None = option(
        BASICS,
        "Maximum height",
        LENGTH,
        "The height limit, deck included. Default: 1800mm.",
        by_row=True,
    )
    interlock: bool = option(
        BASICS, "Interlock", FLAG, "The fullest bonded load, also if it costs boxes.", by_row=True
    )
    layouts: int | None = option(
        BASICS,
        "Layouts to list",
        count(most=limits.GALLERY_LOADS),
        "Also list up to this many different loads with as many boxes.",
        not_for=_BATCH + _DESIGN,
    )
    layout: LayoutCode | WholeLoad | int | None = option(
        BASICS,
        "Layout",
        kinds.LAYOUT,
        "A layout code, or the number of a listed load. In a terminal, also a file.",
        by_row=True,
        not_for=_DESIGN,
    )
    refit: bool = option(
        BASICS,
        "Refit the layout",
        FLAG,
        "Move the boxes of [[layout]] to suit this box, gap and pallet.",
        not_for=_DESIGN,
    )
    current: tuple[int, int] | None = option(
        BASICS,
        "Today's Ti × Hi",
        kinds.TI_HI,
        "Check the load that you build today: boxes per layer × layers, as 15x6.",
        not_for=_BATCH + _DESIGN,
    )
    details: bool = option(
        BASICS, "Details", FLAG, "Show every figure, also on the sheet.", not_for=_DESIGN
    )
    unit: str | None = option(
        BASICS,
        "Length unit",
        kinds.unit_of(MM_PER),
        "For bare lengths, and tables: mm, cm, m, in or ft.",
        not_for=_BATCH,
    )
    weight_unit: str | None = option(
        BASICS,
        "Weight unit",
        kinds.unit_of(KG_PER),
        "For bare weights, and tables: kg, g, t, lb or oz.",
        not_for=_BATCH,
    )

    quantity: int | None = option(
        ORDER,
        "Quantity",
        count(most=limits.ORDER_BOXES),
        "The boxes of an order, to count its pallets and vehicles.",
        by_row=True,
        not_for=_DESIGN,
    )
    units_per_box: int | None = option(
        ORDER, "Pieces in a box", count(), "To count the pieces on a pallet.", not_for=_DESIGN
    )

    max_weight: Fraction | None = option(
        LIMITS,
        "Maximum weight",
        WEIGHT,
        "The limit for the load alone. Default: the pallet's safe load.",
        by_row=True,
    )
    max_gross_weight: Fraction | None = option(
        LIMITS, "Maximum gross weight", WEIGHT, "The limit with the pallet.", by_row=True
    )
    max_layers: int | None = option(
        LIMITS, "Maximum layers", count(), "At most this many layers.", by_row=True
    )
    max_boxes: int | None = option(
        LIMITS, "Maximum boxes", count(), "At most this many boxes.", by_row=True
    )
    pallet_height: Fraction | None = option(
        LIMITS, "Pallet height", LENGTH_OR_0, "The deck's height, if not the usual one."
    )
    pallet_weight: Fraction | None = option(
        LIMITS, "Pallet weight", WEIGHT_OR_0, "The pallet's weight, if not the usual one."
    )
    overhang: tuple[Fraction, Fraction] = option(
        LIMITS,
        "Overhang",
        kinds.OVERHANG,
        "Allowed past each edge, or 20x10 for ends and sides; negative for a margin.",
        "0",
        by_row=True,
    )
    min_support: Fraction = option(
        LIMITS,
        "Minimum support",
        SHARE,
        "The share of each box's base that must be carried.",
        "75%",
    )
    min_tilt: Fraction | None = option(
        LIMITS,
        "Minimum tilt",
        kinds.DEGREES,
        "The unwrapped load must withstand this tilt, also if it costs boxes.",
        by_row=True,
    )

    partial_top: bool = option(LAYERS, "Part layer", FLAG, "Fill a part layer up to the limits.")
    any_side: bool = option(
        LAYERS, "Any side up", FLAG, "Let any side of the box stand upright.", not_for=_DESIGN
    )
    mix_sides: bool = option(
        LAYERS, "Mix sides", FLAG, "Let layers stand on different sides.", not_for=_DESIGN
    )
    column: bool = option(LAYERS, "Columns", FLAG, "Repeat one layer, for compression strength.")
    pinwheel: bool = option(
        LAYERS, "Pinwheel", FLAG, "The fullest load of pinwheel layers.", not_for=_DESIGN
    )
    tight: bool = option(
        LAYERS, "Tight", FLAG, "Push boxes together instead of out to the corners."
    )
    column_layers: int | None = option(
        LAYERS, "Column layers", count(least=0), "The lowest N layers stand in columns."
    )
    per_layer: int | None = option(
        LAYERS,
        "Boxes per layer",
        count(most=limits.LAYER_BOXES),
        "Just this many boxes per layer.",
        not_for=_DESIGN,
    )
    pattern: Pattern | AsymmetricBlock | None = option(
        LAYERS, "Pattern", kinds.PATTERN, "Use this pattern.", not_for=_BATCH + _DESIGN
    )
    gap: Fraction = option(LAYERS, "Gap", LENGTH_OR_0, "Clearance between neighbouring boxes.", "0")

    pad_every: int | None = option(
        PADS, "Pad interval", count(), "A pad after every N layers, not on top."
    )
    pads: Pads | None = option(
        PADS,
        "Pad places",
        kinds.PADS,
        "0,3,top is on the deck, after layer 3 and on top; 0=20mm sets one's thickness.",
    )
    pad_thickness: Fraction | None = option(
        PADS, "Pad thickness", LENGTH_OR_0, "One pad's thickness."
    )
    pad_weight: Fraction | None = option(PADS, "Pad weight", WEIGHT_OR_0, "One pad's weight.")

    max_top_load: Fraction | None = option(
        STRENGTH, "Maximum top load", WEIGHT_OR_0, "The most that one box may carry.", by_row=True
    )
    box_strength: Fraction | None = option(
        STRENGTH,
        "Box strength",
        kinds.FORCE,
        "The measured compression strength: 2500N, 2.5kN, 255kg or 560lbf.",
        by_row=True,
    )
    ect: Fraction | None = option(
        STRENGTH,
        "ECT",
        kinds.ECT,
        "The board's edge crush strength, for McKee's estimate: 32 (lb/in) or 5.6kN/m.",
        by_row=True,
    )
    flute: str | None = option(
        STRENGTH, "Flute", kinds.FLUTE, "With [[ect]]: A, B, C, E or BC.", by_row=True
    )
    caliper: Fraction | None = option(
        STRENGTH,
        "Caliper",
        LENGTH,
        "The board's thickness, instead of the flute's usual.",
        by_row=True,
    )
    humidity: Fraction | None = option(
        STRENGTH, "Humidity", SHARE, "Relative humidity. Default: 50%.", by_row=True
    )
    storage_days: int | None = option(
        STRENGTH, "Storage days", count(least=0), "Days under load. Default: 30.", by_row=True
    )
    safety_factor: Fraction | None = option(
        STRENGTH,
        "Safety factor",
        kinds.FACTOR,
        "Divide the strength by this, instead of all the factors.",
        by_row=True,
    )
    pallets_high: int = option(
        STRENGTH,
        "Pallets high",
        count(most=limits.PALLETS_HIGH),
        "Loads stacked on each other, for strength and in a vehicle.",
        "1",
        by_row=True,
    )

    vehicle: Vehicle | None = option(
        VEHICLE,
        "Vehicle",
        kinds.VEHICLE,
        "A code such as 40ft (see `vehicles`), or an inside size.",
        by_row=True,
    )
    fill_vehicle: bool = option(
        VEHICLE,
        "Fill the vehicle",
        FLAG,
        "Build the pallets that get the most boxes into it, stacked up to [[pallets_high]].",
    )
    payload: Fraction | None = option(VEHICLE, "Payload", WEIGHT, "What the vehicle may carry.")
    pallet_gap: Fraction = option(
        VEHICLE, "Pallet gap", LENGTH_OR_0, "Between loads on the floor.", "10mm"
    )

    title: str | None = option(
        HANDOVER, "Title", kinds.TEXT, "On the sheet and in exports.", not_for=_BATCH
    )
    note: str | None = option(HANDOVER, "Note", kinds.TEXT, "A line for the packer, on the sheet.")
    paper: str | None = option(
        HANDOVER,
        "Paper",
        kinds.one_of(("A4", "Letter")),
        "For a PDF sheet: A4 or Letter. Default: Letter for inches, and else A4.",
    )
    both_units: bool = option(
        HANDOVER, "Both units", FLAG, "The sheet has inches and pounds beside mm and kg."
    )
    start_corner: str = option(
        HANDOVER,
        "Start corner",
        kinds.one_of(tuple(APPROACH)),
        f"Where placing starts: {', '.join(APPROACH)}.",
        "front-left",
    )
    grip: int = option(
        HANDOVER,
        "Boxes per pick",
        count(most=limits.GRIP_BOXES),
        "The robot takes up to this many boxes at once.",
        "1",
    )
    grip_side: str = option(
        HANDOVER,
        "Sides that touch",
        kinds.one_of(("any", "long", "short")),
        "Which sides of the boxes in one pick touch: any, long or short.",
        "any",
    )
    grip_length: Fraction | None = option(
        HANDOVER, "Gripper length", LENGTH, "The longest row of boxes that the gripper holds."
    )
    last_pallet: bool = option(
        HANDOVER,
        "Export the last pallet",
        FLAG,
        "The exports are of the order's last pallet.",
        not_for=_BATCH,
    )
    show_falling: bool = option(
        HANDOVER, "Mark what falls first", FLAG, "Draw in red the boxes that fall first in a tilt."
    )
    label_side: str | None = option(
        HANDOVER,
        "Label side",
        kinds.one_of(LABEL_SIDES),
        f"The side to show outside; front and back are short: {', '.join(LABEL_SIDES)}.",
    )

    time_limit: float = option(
        SEARCH, "Time limit", kinds.SECONDS, "The longest that the search may take.", "2"
    )

    typed: Mapping[str, Any] = field(compare=False, default_factory=dict)
    """What was given, before it was read: for messages, and the equal command line."""
    inherited: frozenset[str] = field(compare=False, default=frozenset())
    """The options that came from a profile or a layout file, and were not typed."""

    @property
    def strength_source(self) -> str | None:
        """Return the option that says what a carton can carry, if one was given."""
        return next((name for name in STRENGTH_SOURCES if getattr(self, name) is not None), None)

    def is_usual(self, name: str) -> bool:
        """Return whether an option has the value that it has if it is not given."""
        return bool(getattr(self, name) == _DEFAULTS[name])

    @classmethod
    def parse(cls, given: Mapping[str, Any], inherited: Iterable[str] = ()) -> LoadOptions:
        """Read and check the given options. Names that are no option are ignored."""
        typed = {name: given[name] for name in OPTIONS if given.get(name) is not None}

        def read(name: str, units: Mapping[str | None, str]) -> Any:
            if name not in typed:
                return _DEFAULTS[name]
            with blaming(name):
                return OPTIONS[name].parse(typed[name], units)

        units = bare_units(read("unit", _METRIC), read("weight_unit", _METRIC))
        values = _DEFAULTS | {name: read(name, units) for name in typed}
        return cls(**values, typed=typed, inherited=frozenset(inherited))


OPTIONS: dict[str, Option] = {
    each.name: each.metadata["option"] for each in fields(LoadOptions) if each.metadata
}
_METRIC = bare_units("mm", "kg")
_DEFAULTS: dict[str, Any] = {
    name: each.parse(each.default, _METRIC) if each.default or each.is_flag else None
    for name, each in OPTIONS.items()
}
