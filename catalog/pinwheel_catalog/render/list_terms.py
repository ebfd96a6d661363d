"""What a list's columns and totals are called, in the terminal, on the page and in a workbook."""

from enum import StrEnum
from typing import NamedTuple


class ListColumn(NamedTuple):
    """A column's title, and the narrow one for a terminal. Both may name the list's units."""

    title: str
    narrow: str = ""
    is_text: bool = False


COLUMNS = {
    "row": ListColumn("Row"),
    "sku": ListColumn("SKU", is_text=True),
    "name": ListColumn("Name", is_text=True),
    "box": ListColumn("Box, {unit}", is_text=True),
    "profile": ListColumn("Profile", is_text=True),
    "pallet": ListColumn("Pallet", is_text=True),
    "boxes_per_layer": ListColumn("Boxes per layer", "Per\nlayer"),
    "layers": ListColumn("Layers", "Lay-\ners"),
    "boxes": ListColumn("Boxes per pallet", "Boxes"),
    "current": ListColumn("Today's Ti × Hi", "Today"),
    "current_boxes": ListColumn("Today's boxes"),
    "current_gain": ListColumn("Gain"),
    "current_faults": ListColumn("Today's faults", "Today's\nfaults", is_text=True),
    "current_overhang": ListColumn("Today's overhang, {unit}"),
    "current_over_height": ListColumn("Too high by, {unit}"),
    "current_over_weight": ListColumn("Too heavy by, {load_unit}"),
    "units": ListColumn("Pieces per pallet", "Pieces"),
    "stack_height": ListColumn("Height, {unit}", "Height,\n{unit}"),
    "stack_weight": ListColumn("Load, {load_unit}", "Load,\n{load_unit}"),
    "gross_weight": ListColumn("Gross, {load_unit}"),
    "tilt_angle": ListColumn("Tilt"),
    "bonded": ListColumn("Bonded", "Bond-\ned", is_text=True),
    "quantity": ListColumn("Quantity"),
    "current_pallets": ListColumn("Pallets today"),
    "order_pallets": ListColumn("Pallets to ship", "Pal-\nlets"),
    "pallets_saved": ListColumn("Pallets saved"),
    "order_last_boxes": ListColumn("Boxes left over", "Last\nhas"),
    "vehicle_pallets": ListColumn("Pallets per vehicle"),
    "vehicle_boxes": ListColumn("Boxes per vehicle", "Boxes per\nvehicle"),
    "remarks": ListColumn("Remarks", is_text=True),
}
IN_A_TERMINAL_ONLY = {
    "pattern": ListColumn("Pattern", is_text=True),
    "proven": ListColumn("Opti-\nmal", is_text=True),
    "pinwheel_loss": ListColumn("Pinwheel\nloss"),
    "min_support": ListColumn("Sup-\nport"),
    "pinwheel_notation": ListColumn("Best\npinwheel", is_text=True),
}
FIRST_OUT_OF_VIEW = (
    *("gross_weight", "order_last_boxes", "bonded", "vehicle_pallets", "units", "current_boxes"),
    *("box", "tilt_angle", "current_overhang", "stack_weight", "current_pallets", "stack_height"),
)


class Total(StrEnum):
    planned = "Rows planned"
    failed = "Rows failed"
    warned = "Rows with warnings"
    weightless = "Rows with no weight"
    could_hold_more = "Loads that could hold more"
    overhanging = "Today's loads that overhang"
    over_a_limit = "Today's loads over a limit"
    boxes = "Boxes ordered"
    pallets = "Pallets to ship"
    not_compared = "Of those, not compared"
    pallets_today = "Pallets today"
    saved = "Pallets saved"
    added = "Pallets added by smaller loads"
