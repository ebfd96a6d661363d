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
