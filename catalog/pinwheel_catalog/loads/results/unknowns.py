"""Warns where a figure that is not known would break a limit if it had its usual value."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from pinwheel_catalog.inputs.pallets import standard_of, usual_deck_height
from pinwheel_catalog.inputs.units import format_size, format_weight
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.plan import VehiclePlan

# For a pallet of no standard size; for a pad of corrugated board; and for a trailer.
_PALLET_KG, _SAFE_LOAD_KG = 25, 1500
_PAD_MM, _PAD_KG = 4, Fraction(1, 2)
_PAYLOAD_KG = 24_000


class Uncounted(NamedTuple):
    """What a load's height or weight leaves out, how much that usually is, and the cure."""

    what: str
    amount: Fraction | int
    cure: str
    option: str


Warned: TypeAlias = tuple[str, list[str]]
"""A warning, and the options of the unknown figures that it is about."""


def warnings_on_unknowns(load: Load, trip: VehiclePlan | None) -> Iterator[Warned]:
    yield from _too_high(load)
    if load.weight is not None:
        yield from _too_heavy(load, load.weight)
        if trip and trip.weight:
            yield from _too_much_cargo(load, trip.pallets, Fraction(trip.weight))


def _too_high(load: Load) -> Iterator[Warned]:
    request, unit, left_out = load.request, load.request.unit, []
    is_free = request.brought and request.brought.free_height == request.max_height
    if request.deck_height is None and not is_free:
        deck = usual_deck_height(request.pallet)
        cure = _naming_the_pallet(request, "deck_height") or request.cure("pallet_height", deck)
        cure += ", or [[pallet_height 0]] if the limit is without the deck"
        left_out.append(
            Uncounted(f"a deck of {format_size(deck, unit=unit)}", deck, cure, "pallet_height")
        )
    if pads := load.unmeasured_pads:
        what = f"pads of {format_size(_PAD_MM, unit=unit)}"
        left_out.append(
            Uncounted(what, pads * _PAD_MM, request.cure("pad_thickness", _PAD_MM), "pad_thickness")
        )
    height = load.height + sum(each.amount for each in left_out)
    if height > request.max_height >= load.height:
        whose = "the door's" if request.max_height < request.asked_height else "the"
        total, most = (format_size(mm, unit=unit) for mm in (height, request.max_height))
        yield _broken(left_out, f"the load would be {total} high, over {whose} limit of {most}")


def _too_heavy(load: Load, weight: Fraction) -> Iterator[Warned]:
    request, unit = load.request, load.request.load_unit
    if request.safe_load is None:
        safe = standard_of(request.pallet).safe_load or _SAFE_LOAD_KG
        if weight > safe:
            cure = _naming_the_pallet(request, "safe_load") or request.cure("max_weight", safe)
            text = (
                f"The load weighs {format_weight(weight, unit)}, and such a pallet usually carries "
                f"{format_weight(safe, unit)}. Use {cure}, or give its own limit with "
                f"{request.name_of('max_weight')}."
            )
            yield text, ["max_weight"]
    total = weight + sum(each.amount for each in _pads(load))
    if request.max_weight is not None and total > request.max_weight >= weight:
        heavy, most = (format_weight(kg, unit) for kg in (total, request.max_weight))
        yield _broken(_pads(load), f"the load would weigh {heavy}, over the limit of {most}")


def _too_much_cargo(load: Load, pallets: int, weight: Fraction) -> Iterator[Warned]:
    request, unit, left_out = load.request, load.request.load_unit, _pads(load)
    if request.payload is None:
        if weight > _PAYLOAD_KG:
            text = (
                f"The cargo weighs {format_weight(weight, unit)}, and a trailer usually carries "
                f"{format_weight(_PAYLOAD_KG, unit)}. Give the vehicle's limit with [[payload]]."
            )
            yield text, ["payload"]
        return
    if request.pallet_weight is None:
        kg = standard_of(request.pallet).weight or _PALLET_KG
        cure = _naming_the_pallet(request, "weight") or request.cure("pallet_weight", kg)
        left_out.append(
            Uncounted(f"pallets of {format_weight(kg, unit)}", kg, cure, "pallet_weight")
        )
    total = weight + pallets * sum(each.amount for each in left_out)
    if left_out and total > request.payload:
        heavy, most = (format_weight(kg, unit) for kg in (total, request.payload))
        yield _broken(left_out, f"the cargo would weigh {heavy}, over the payload of {most}")


def _pads(load: Load) -> list[Uncounted]:
    if not load.pads or load.request.options.pad_weight is not None:
        return []
    what = f"pads of {format_weight(_PAD_KG, load.request.load_unit)}"
    return [
        Uncounted(what, load.pads * _PAD_KG, load.request.cure("pad_weight", _PAD_KG), "pad_weight")
    ]


def _naming_the_pallet(request: LoadRequest, figure: str) -> str | None:
    """Suggest the code of the standard pallet of this size, if that supplies the figure."""
    standard = standard_of(request.pallet)
    if getattr(standard, figure) is None or request.pallet.max_height:
        return None
    if "pallet" in request.cells:
        return f"{standard.code} in {request.name_of('pallet')}"
    return f"[[pallet {standard.code}]]"


def _broken(left_out: list[Uncounted], outcome: str) -> Warned:
    what = " and ".join(each.what for each in left_out)
    cures = "; and ".join(each.cure for each in left_out)
    return f"With {what}, {outcome}. Use {cures}.", [each.option for each in left_out]
