"""Values of a request that were probably meant in another unit. None of this needs a search."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from fractions import Fraction
from math import log
from typing import Any, NamedTuple

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs import plausibility
from pinwheel_catalog.inputs.numbers import format_exactly
from pinwheel_catalog.inputs.plausibility import UNIT_WORDS
from pinwheel_catalog.inputs.units import (
    KG_PER,
    MM_PER,
    Size,
    format_size,
    format_weight,
    split_unit,
)
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.request.options import LoadOptions
from pinwheel_catalog.mentions import Remark, source_of

_USUAL_HEIGHT_LIMIT_MM = 300, 3_000
_LEAST_USUAL_KG = {"max_weight": 3, "max_gross_weight": 3, "payload": 50}
_TINY_ROW_MM, _LONGEST_USUAL_MM = 40, 1000
_IN_ITS_CELLS = "write the unit in their cells"
_VEHICLE_WIDTH_MM = 2_400
_ANY_BOX = Size(Fraction(400), Fraction(300), Fraction(250))


class Doubt(NamedTuple):
    """A likely slip of units.

    `explains` names the options that would be blamed for it if no load fits.
    """

    text: str
    explains: tuple[str | None, ...] = ()


def doubts_about(request: LoadRequest) -> list[str]:
    return [Remark(each.text) for each in _doubts(request)]


def doubts_about_options(given: Mapping[str, Any]) -> list[str]:
    """Return the doubts about a pallet and limits that are given without a box, as in a profile."""
    typed = {
        name: value for name, value in given.items() if value is not None and value is not False
    }
    options = LoadOptions.parse({"pallet": "P1208"} | typed)
    with suppress(InputError):
        return doubts_about(LoadRequest.of(_ANY_BOX, options, "kg"))
    return []


def doubts_about_the_box(request: LoadRequest) -> list[str]:
    return [Remark(each.text) for each in _about_the_box(request)]


@contextmanager
def explaining_slips(request: LoadRequest) -> Iterator[None]:
    """Rewrite a refusal within the block if a value in the wrong unit is its likely cause."""
    try:
        yield
    except InputError as error:
        for doubt in _doubts(request):
            if error.option in doubt.explains:
                explained = InputError(f"{error.problem}. {doubt.text}", doubt.explains[0])
                explained.problem, explained.cure = error.problem, doubt.text
                raise explained from None
        raise


def _doubts(request: LoadRequest) -> Iterator[Doubt]:
    for text in plausibility.pallet_warnings(request.pallet, follows_unit=not request.cells):
        yield Doubt(source_of(text))
    yield from _about_the_box(request)
    yield from _about_the_limits(request)


def _about_the_box(request: LoadRequest) -> Iterator[Doubt]:
    if request.is_of_an_item and request.typed_size is None:
        return  # A case is doubted by its item.
    options, size = request.options, request.box.as_size(request.unit)
    weight, unit = options.weight, request.weight_unit
    verdict = plausibility.density_verdict(size, weight) if weight else None
    blamed = ("max_weight", "max_gross_weight", "payload", "pallets_high") if verdict else ()
    if request.typed_size is not None:
        option = "item" if request.is_of_an_item else "box"
        is_bare = plausibility.is_bare(request.typed_size, size, options.unit)
        others = list(options.typed.values())
        for text in plausibility.size_warnings(
            size, request.pallet, is_bare=is_bare, others=others, option=option
        ):
            also = (
                f" At {format_weight(weight, unit)} it is {verdict}." if weight and verdict else ""
            )
            yield Doubt(source_of(text) + also, (option, *blamed))
            return
    elif size.unit == "mm" and not verdict and max(size.length, request.box.height) < _TINY_ROW_MM:
        yield Doubt(
            f"The box is very small, so its sizes may be in another unit; if so, {_IN_ITS_CELLS}.",
            ("box",),
        )
    if weight and verdict:
        cures = filter(None, [_cure_by_size(request, weight), _cure_for_density(request, weight)])
        text = plausibility.density_warning(size, weight, unit, "; or ".join(cures))
        yield Doubt(source_of(text), ("weight", *blamed))
    elif weight and request.unit in ("in", "ft") and _is_bare(request, "weight"):
        yield Doubt(
            f"The box is in inches, but its bare weight was read as {format_weight(weight)}; for "
            "pounds, add [[weight_unit lb]]."
        )


def _cure_by_size(request: LoadRequest, weight: Fraction) -> str | None:
    """Offer the units in which the same sides would make a usual box of this weight."""
    size, typed = request.box.as_size(request.unit), request.typed_size
    if size.unit != "mm" or (typed and not plausibility.is_bare(typed, size, request.options.unit)):
        return None
    sides, option = (*size.base, request.box.height), "item" if request.is_of_an_item else "box"
    units = [
        unit
        for unit in plausibility.units_to_suspect(request.pallet, *request.options.typed.values())[
            :2
        ]
        if max(sides) * MM_PER[unit] <= min(request.pallet.length, Fraction(_LONGEST_USUAL_MM))
        and not plausibility.density_verdict(
            Size(sides[0] * MM_PER[unit], sides[1] * MM_PER[unit], sides[2] * MM_PER[unit]), weight
        )
    ]
    if typed is None:
        named = " or ".join(UNIT_WORDS.get(unit, unit) for unit in units)
        return f"if its sizes are in {named}, {_IN_ITS_CELLS}" if units else None
    written = "x".join(map(format_exactly, sides))
    return "; ".join(
        f"if you meant {UNIT_WORDS.get(it, it)}, write [[{option} {written}{it}]]" for it in units
    )


def _cure_for_density(request: LoadRequest, weight: Fraction) -> str:
    size, unit = request.box.as_size(request.unit), request.weight_unit
    likely = plausibility.likely_weight_unit(size, weight, unit)
    if likely and _is_bare(request, "weight"):
        option = "item_weight" if request.is_of_an_item else "weight"
        written = format_exactly(weight / KG_PER[unit]) + likely
        return f"if you meant {UNIT_WORDS.get(likely, likely)}, write [[{option} {written}]]"
    pieces = request.options.units_per_box or 1
    if pieces > 1 and not plausibility.density_verdict(size, weight / pieces):
        return "the sizes may be those of one piece, and the weight that of the whole case"
    if "weight" in request.cells:
        hint = f", which looks like {UNIT_WORDS.get(likely, likely)}" if likely else ""
        return f"check the units, and {request.name_of('weight')}{hint}"
    return "check [[unit]] and [[weight_unit]]"


def _about_the_limits(request: LoadRequest) -> Iterator[Doubt]:
    options = request.options
    least, most = _USUAL_HEIGHT_LIMIT_MM
    if options.max_height and options.max_height < least and _is_bare(request, "max_height"):
        suspects = plausibility.units_to_suspect(
            request.pallet, request.unit, *options.typed.values()
        )
        for unit in suspects:
            if 2 * least <= options.max_height * MM_PER[unit] <= most:
                read = f"The height limit was read as {format_size(options.max_height)}"
                yield _meant(read, "max_height", format_exactly(options.max_height), unit)
                break
    for name, lightest in _LEAST_USUAL_KG.items():
        if (kg := getattr(options, name)) and kg < lightest and _is_bare(request, name):
            yield _meant(
                f"The limit was read as {format_weight(kg)}", name, format_exactly(kg), "t"
            )
    vehicle = options.vehicle
    if vehicle and vehicle.width < least and _is_bare(request, "vehicle"):
        sides = vehicle.length, vehicle.width, vehicle.height
        unit = min(
            MM_PER, key=lambda each: abs(log(vehicle.width * MM_PER[each] / _VEHICLE_WIDTH_MM))
        )
        read = f"The vehicle was read as {format_size(*sides)}"
        doubt = _meant(read, "vehicle", "x".join(map(format_exactly, sides)), unit)
        yield doubt._replace(explains=("vehicle", "max_height"))


def _meant(reading: str, option: str, number: str, unit: str) -> Doubt:
    cure = f"if you meant {UNIT_WORDS.get(unit, unit)}, write [[{option} {number}{unit}]]"
    return Doubt(f"{reading}; {cure}.", (option,))


def _is_bare(request: LoadRequest, option: str) -> bool:
    """Return whether the option was typed with no unit, and no other option named one for it."""
    options, typed = request.options, request.options.typed.get(option)
    named = options.unit if option in ("max_height", "vehicle") else options.weight_unit
    if typed is None or option in request.cells:
        return False
    return not named and not split_unit(typed, option)[1]
