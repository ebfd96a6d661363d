"""What `stack` returns: lengths in mm, weights in kg, forces in N and shares from 0 to 1."""

from dataclasses import dataclass, field
from typing import Any

from pinwheel_catalog.geometry.space import Placement


@dataclass(frozen=True, slots=True)
class StackPlacement:
    """One box's place.

    z is from the top of the deck. `rotation` is 0 with the length along x, else 90.
    """

    layer: int
    x: float
    y: float
    z: float
    dx: float
    dy: float
    dz: float
    cx: float
    cy: float
    rotation: int
    label_angle: int | None = None
    pick: int = 0
    angle: int = 0
    approach_dx: int = 0
    approach_dy: int = 0


@dataclass(frozen=True, slots=True)
class LayerPlan:
    layer: int
    boxes: int
    z: float
    box_height: float
    pad_below: bool
    full: bool = True


@dataclass(frozen=True, slots=True)
class PadPlan:
    """One pad, which lies on the layer `after`, or on the deck if that is 0."""

    after: int
    z: float
    thickness: float | None


@dataclass(frozen=True, slots=True)
class Alternative:
    """Another way to load the box. `loss` is per layer; `boxes` is for the pallet."""

    notation: str | None
    category: str
    boxes_per_layer: int
    loss: int
    boxes: int
    interlock: float
    min_support: float
    bonded: bool
    box_height: float
    tilt_angle: float | None


@dataclass(frozen=True, slots=True)
class LayoutRow:
    """One load of the gallery. `best_at` names what it does best among loads with as many boxes."""

    number: int | None
    layout: str | None
    boxes: int
    boxes_per_layer: int
    layers: int
    category: str
    notation: str | None
    arrangement: str
    blocks: int
    tilt_angle: float | None
    bonded: bool
    min_support: float
    corners_filled: bool
    labels_out: float | None
    picks: int
    best_at: tuple[str, ...]
    flat_sides: float


@dataclass(frozen=True, slots=True)
class TradeOff(LayoutRow):
    """A steadier load with `loss` fewer boxes per layer. It has a code, and no number."""

    loss: int


@dataclass(frozen=True, slots=True)
class Strength:
    """The strength of the box with the least `margin`. That is None if no box carries anything."""

    box_strength: float | None
    factor: float
    allowed_load: float
    margin: float | None


@dataclass(frozen=True, slots=True)
class VehiclePlan:
    """One loaded vehicle. `placements` are the floor's places from the front wall on.

    `weight` includes the pallets.
    """

    floor_pallets: int
    tiers: int
    pallets: int
    boxes: int
    weight: float | None
    limited_by: str
    proven: bool
    placements: tuple[Placement, ...]

    @property
    def loaded_places(self) -> tuple[Placement, ...]:
        """Return the places that hold a pallet. If the payload binds, some by the door do not."""
        return self.placements[: self.pallets]


@dataclass(frozen=True, slots=True)
class OrderPlan:
    """An order's pallets. `last_boxes` are left over after the full ones.

    If none are, the other `last_` fields are None.
    """

    boxes: int
    pallets: int
    full_pallets: int
    last_boxes: int
    last_height: float | None
    last_gross_weight: float | None
    vehicles: int | None
    gross_weight: float | None = None
    last_vehicle_pallets: int | None = None


@dataclass(frozen=True, slots=True)
class CurrentLoad:
    """The load that is built today. `fits` is False only where a bound proves it.

    The figures hold with the side upright that is `box_height` high. `overhang` is the larger of
    `overhang_ends` and `overhang_sides`, rounded up to a whole millimetre.
    """

    boxes_per_layer: int
    layers: int
    boxes: int
    fits: bool | None
    overhang: int | None
    height: float
    weight: float | None
    exceeds: tuple[str, ...]
    gain: int
    box_height: float = 0.0
    overhang_ends: float | None = None
    overhang_sides: float | None = None


@dataclass(frozen=True, slots=True)
class StackPlan:
    """What `stack` returns. `height` includes the deck, but `weight` is the load alone.

    `layers` counts a part layer too.

    Attributes:
        boxes, boxes_per_layer, layers, top_layer_boxes: `layers` counts a part layer.
        most_per_layer: The best count found for a layer, which `boxes_per_layer` may be under.
        notation, category, upper_bound, proven, cut_short, length, width: For a full layer;
            `proven` means that `boxes_per_layer` meets the bound.
        load_length, load_width: The footprint of all layers together.
        arrangement: The even layer: `mirror-x` (x reversed), `mirror-y`, `half-turn`, `column`, or
            `paired` for another layout.
        column_layers: How many of the lowest layers are the same.
        box_length, box_width, box_height: The box as it stands. With mixed sides, these and the
            fields above describe layer 1.
        height, pallet_height, max_height: `height` includes the deck.
        weight, gross_weight, max_weight: The load, the load with the pallet, and the limit on the
            load alone; None if not known.
        limited_by: `height`, `weight`, `both` of those, `layers`, `boxes` or `strength`; `tilt`,
            where `min_tilt` cost boxes; `payload`, where `fill_vehicle` made the load lighter;
            `layout` for a file; or `order` for an order's last pallet.
        blocks, bonded, interlock, min_support, seam, flat_sides, corners_filled, cog_offset,
            volume_use, load_proven: See the figures in the manual.
        tilt_angle, tilt_side, tilt_boxes, tip_angle, stack_tip_angle: See the manual on tilt; the
            last is for `pallets_high` loads together. The side is `left`, `right`, `front` or
            `back`, and the boxes are indices in `placements`; there are none where the load slides
            first, and all where the whole pallet tips.
        top_load: kg on the most loaded box; None with no weight.
        strength: None, or for the box with the least margin: `box_strength` (None with
            `max_top_load`), `factor`, `allowed_load`, and `margin`, which is allowed over carried,
            or None if nothing is carried.
        vehicle: None, or `floor_pallets`, whether that is `proven`, `tiers`, `pallets`, `boxes`,
            `weight` with the pallets, `limited_by` (`floor` or `payload`), and the floor's
            `placements` from the front wall.
        units: Pieces on the pallet, or None.
        order: None, or `boxes`, `pallets`, `full_pallets`, `last_boxes`, `last_height`,
            `last_gross_weight`, the whole order's `gross_weight`, `vehicles` and
            `last_vehicle_pallets`. With no boxes left over, `last_boxes` is 0 and the last pallet's
            figures are None.
        current: None, or today's load: `boxes_per_layer`, `layers`, `boxes`, `height`, `weight` and
            the upright `box_height`; `fits`, which is False only if that is proven, and None if it
            is open; the `overhang_ends` and `overhang_sides` that it needs, and the larger of them
            in whole mm as `overhang`, or None past 100; the limits that it `exceeds`, named as in
            `limited_by`; and the plan's `gain`, which is negative if today's load holds more.
        labels_out, title, note: The share of labels that face the outside, and the given texts; or
            None.
        pallet, box_weight, gap, pad_thickness, pad_weight: As given, so that the JSON can be read
            back.
        layout: The layout code, or None if the load is no pair of layers.
        layouts: The gallery. A row has its `number`, what it is `best_at`, and the main figures of
            a plan.
        trade_offs: With `layouts`: rows like those, with no `number`, and with their `loss` in
            boxes per layer.
        exceeds, searched_alternative: For a given layout: the limits that it exceeds, named as in
            `limited_by` or as `overhang` and `support`; and what the search gives, with the fields
            of `alternative`.
        picks: The picks of the whole load.
        pads: The layers on which a pad lies, with 0 for the deck.
        alternative, bonded_alternative: If the load is not bonded, `alternative` is a pinwheel with
            more interlock, and `bonded_alternative` is what `interlock=True` gives. The latter is
            also given if it holds more boxes. Each is None, or has `notation`, `category`,
            `boxes_per_layer`, `loss`, `boxes`, `interlock`, `min_support`, `bonded`, `box_height`,
            `tilt_angle`. If its boxes stand on another side, `loss` is against that side's best
            layer.
        warnings, notes: Warnings name risks. Notes say what was not counted, or why the load is as
            it is.
        layer_plans: From the bottom: `layer`, `boxes`, `z`, `box_height`, `pad_below`, `full`.
        placements: `layer`, `x`, `y`, `z`, `dx`, `dy`, `dz`, `cx`, `cy`, `rotation`, `label_angle`,
            its `pick` within the layer, and the robot's `angle`, `approach_dx` and `approach_dy`.
        pad_plans: Each pad: the layer that it comes `after`, its `z` and its `thickness`.
        profile: The name of the profile that was used, or None.
        request: The options that were given, as text with units. `stack(**plan.request)` plans the
            load again.
    """

    boxes: int
    boxes_per_layer: int
    layers: int
    top_layer_boxes: int
    notation: str | None
    category: str
    arrangement: str
    upper_bound: int
    proven: bool
    cut_short: bool
    box_length: float
    box_width: float
    box_height: float
    length: float
    width: float
    height: float
    pallet_height: float | None
    max_height: float
    weight: float | None
    gross_weight: float | None
    max_weight: float | None
    volume_use: float
    limited_by: str
    interlock: float
    min_support: float
    seam: bool
    cog_offset: float
    bonded: bool
    corners_filled: bool
    column_layers: int
    most_per_layer: int
    load_proven: bool
    top_load: float | None
    strength: Strength | None
    vehicle: VehiclePlan | None
    labels_out: float | None
    title: str | None
    alternative: Alternative | None
    bonded_alternative: Alternative | None
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    layer_plans: tuple[LayerPlan, ...]
    placements: tuple[StackPlacement, ...]
    tilt_angle: float | None
    tilt_side: str | None
    tilt_boxes: tuple[int, ...]
    tip_angle: float
    load_length: float
    load_width: float
    units: int | None
    order: OrderPlan | None
    current: CurrentLoad | None = None
    blocks: int = 0
    pads: tuple[int, ...] = ()
    note: str | None = None
    layout: str | None = None
    layouts: tuple[LayoutRow, ...] = ()
    exceeds: tuple[str, ...] = ()
    searched_alternative: Alternative | None = None
    picks: int = 0
    pallet: str | None = None
    box_weight: float | None = None
    gap: float = 0.0
    pad_thickness: float | None = None
    pad_weight: float | None = None
    pad_plans: tuple[PadPlan, ...] = ()
    flat_sides: float = 1.0
    stack_tip_angle: float = 0.0
    trade_offs: tuple[TradeOff, ...] = ()
    request: dict[str, Any] = field(default_factory=dict, compare=False)
    profile: str | None = None
