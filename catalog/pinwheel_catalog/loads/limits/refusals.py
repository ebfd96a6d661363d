"""The error for limits that allow no load: which one, by how much, and the cure."""

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.units import (
    format_excess,
    format_size,
    format_weight,
)
from pinwheel_catalog.loads.limits.capacity import Capacity
from pinwheel_catalog.loads.limits.rules import wording_of
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation


def check_capacity(request: LoadRequest, orientation: Orientation, found: Capacity) -> None:
    """Refuse a capacity of no boxes, or of too many."""
    if found.boxes > limits.STACK_BOXES:
        raise InputError(
            f"the load would exceed the limit of {limits.STACK_BOXES:,} boxes",
            "box",
            cure=f"check the unit, or lower {request.name_of('max_height')}",
        )
    if found.boxes:
        return
    if found.limited_by in ("height", "both"):
        raise _too_high(request, orientation)
    options = request.options
    can_be_part = not options.partial_top and options.pallets_high == 1
    if found.limited_by == "boxes":
        raise InputError(
            f"one layer holds {found.per_layer} boxes, over the limit of {options.max_boxes}",
            "max_boxes",
            cure=f"raise {request.name_of('max_boxes')}"
            + (" or add [[partial_top]]" if can_be_part else ""),
        )
    if found.limited_by == "strength":
        raise InputError(
            "even one layer cannot carry the pallets on top of it",
            "pallets_high",
            cure=f"lower "
            f"{request.name_of('pallets_high')}, or raise "
            f"{request.name_of(str(options.strength_source))}",
        )
    if found.limited_by == "weight":
        raise _too_heavy(request, found, can_be_part)
    raise InputError(f"even one layer exceeds {wording_of(request, found.limited_by)}; raise it")


def _too_heavy(request: LoadRequest, found: Capacity, can_be_part: bool) -> InputError:
    options, unit = request.options, request.load_unit
    assert options.weight is not None
    assert request.max_weight is not None
    pads = request.weight_of_pads(1)
    is_one_box = request.fills_part_layer or options.weight + pads > request.max_weight
    weight = options.weight * (1 if is_one_box else found.per_layer) + pads
    option = request.weight_option
    pallet = (request.pallet_weight or 0) if option == "max_gross_weight" else 0
    heavy, over, most = (
        format_weight(kg, unit)
        for kg in (weight + pallet, weight - request.max_weight, request.max_weight + pallet)
    )
    cure = " or add [[partial_top]]" if can_be_part and not is_one_box else ""
    if "weight" in request.cells:
        cure += f", or correct {request.name_of('weight')}"
    return InputError(
        f"one {'box' if is_one_box else f'layer of {found.per_layer}'} weighs {heavy}"
        f"{' with the pallet' if pallet else ''}, {over} over the weight limit of {most}",
        option,
        cure=f"raise {request.name_of(option)}{cure}",
    )


def _too_high(request: LoadRequest, orientation: Orientation) -> InputError:
    unit, options = request.unit, request.options
    pads = request.height_of_pads(1)
    total = orientation.height + (request.deck_height or 0) + pads
    under = "the deck and its pads" if pads else "the deck"
    limit = f"the height limit of {format_size(request.max_height, unit=unit)}"
    cure = f"raise {request.name_of('max_height')}"
    if request.max_height < request.asked_height:
        limit += ", which the vehicle's door sets"
        cure = (
            "lower [[pallets_high]]" if options.pallets_high > 1 else "choose a higher [[vehicle]]"
        )
    elif options.max_height is None and request.pallet.max_height:
        limit += ", the pallet's third number"
        cure += " or correct the pallet"
    return InputError(
        f"one layer stands {format_size(total, unit=unit)} high with {under}, "
        f"{format_excess(total - request.max_height, unit)} over {limit}",
        "max_height",
        cure=cure,
    )
