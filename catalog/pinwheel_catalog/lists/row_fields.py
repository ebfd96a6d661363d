"""The result of one row. Each field has its unit and its meaning, for a database of plans."""

from typing import Annotated, NamedTuple


class RowPlan(NamedTuple):
    """One row's result.

    Its height and weight have longer names than `stack`'s, so that they do not clash with a list's
    own.
    """

    status: Annotated[str, None, "ok or error"]
    error: Annotated[str | None, None, "Why the row was not planned"] = None
    boxes_per_layer: Annotated[int | None, "boxes", "In layer 1"] = None
    layers: Annotated[int | None, None, "Counting a part layer"] = None
    boxes: Annotated[int | None, "boxes", "On the pallet"] = None
    notation: Annotated[str | None, None, "Layer 1's pinwheel notation, if it has one"] = None
    category: Annotated[str | None, None, "Layer 1's kind"] = None
    proven: Annotated[bool | None, None, "1 if boxes_per_layer meets upper_bound"] = None
    upper_bound: Annotated[int | None, "boxes", "No layer holds more"] = None
    cut_short: Annotated[bool | None, None, "1 if the time limit ended a search"] = None
    pinwheel_notation: Annotated[str | None, None, "The best pinwheel"] = None
    pinwheel_boxes: Annotated[int | None, "boxes", "In a layer of the best pinwheel"] = None
    pinwheel_loss: Annotated[int | None, "boxes", "How many fewer than most_per_layer"] = None
    interlock: Annotated[float | None, "share", "Boxes above layer 1 on two or more"] = None
    min_support: Annotated[float | None, "share", "The least carried share of a base"] = None
    stack_height: Annotated[float | None, "mm", "With the deck"] = None
    stack_weight: Annotated[float | None, "kg", "Without the pallet"] = None
    gross_weight: Annotated[float | None, "kg", "With the pallet"] = None
    limited_by: Annotated[str | None, None, "The limit that binds, as in `stack`"] = None
    box_height: Annotated[float | None, "mm", "The side that is upright in layer 1"] = None
    warnings: Annotated[tuple[str, ...], None, "Risks"] = ()
    notes: Annotated[tuple[str, ...], None, "What was not counted, and the reasons"] = ()
    bonded: Annotated[bool | None, None, "1 if the layers tie each other together"] = None
    most_per_layer: Annotated[int | None, "boxes", "The best count found for a layer"] = None
    load_proven: Annotated[bool | None, None, "1 if no equal layers hold more"] = None
    top_load: Annotated[float | None, "kg", "On the most loaded box"] = None
    strength_margin: Annotated[float | None, None, "Allowed over carried, at worst"] = None
    labels_out: Annotated[float | None, "share", "Boxes whose label faces the outside"] = None
    vehicle_pallets: Annotated[int | None, None, "Pallets in the vehicle"] = None
    vehicle_boxes: Annotated[int | None, "boxes", "In the vehicle"] = None
    tilt_angle: Annotated[float | None, "degrees", "At which the unwrapped load falls"] = None
    units: Annotated[int | None, "pieces", "On the pallet"] = None
    order_pallets: Annotated[int | None, None, "For the row's quantity, with the last"] = None
    order_last_boxes: Annotated[int | None, "boxes", "Left over after the full pallets"] = None
    order_vehicles: Annotated[int | None, None, "For the row's quantity alone"] = None
    current_boxes: Annotated[int | None, "boxes", "On today's pallet; NULL if not known"] = None
    current_overhang: Annotated[int | None, "mm", "That today's Ti needs; NULL past 100"] = None
    current_exceeds: Annotated[tuple[str, ...], None, "The limits that today's load exceeds"] = ()
    current_gain: Annotated[int | None, "boxes", "boxes less current_boxes"] = None
    current_box_height: Annotated[float | None, "mm", "The side upright in today's load"] = None
    layout: Annotated[str | None, None, "The layout code"] = None
    blocks: Annotated[int | None, None, "Rectangles of boxes in the different layers"] = None
    current_pallets: Annotated[int | None, None, "For the quantity, with today's load"] = None
    pallets_saved: Annotated[int | None, None, "current_pallets less order_pallets"] = None
    current_over_height: Annotated[float | None, "mm", "Today's load over the limit"] = None
    current_over_weight: Annotated[float | None, "kg", "Today's load over the limit"] = None
    picks: Annotated[int | None, None, "Of a robot, for the whole load"] = None
    current_overhang_ends: Annotated[float | None, "mm", "Exactly, past each end"] = None
    current_overhang_sides: Annotated[float | None, "mm", "Exactly, past each side"] = None
    profile: Annotated[str | None, None, "The profile that the row was planned under"] = None

    @property
    def ordered_boxes(self) -> int:
        last = self.order_last_boxes or 0
        return ((self.order_pallets or 0) - bool(last)) * (self.boxes or 0) + last


FIRST_FIELDS = RowPlan._fields.index("notes") + 1
"""So many fields stand before the user's own columns, and the others after them."""
