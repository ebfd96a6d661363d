"""Warnings for values that can be read, but were probably meant in another unit."""

import re
from collections.abc import Sequence
from fractions import Fraction

from pinwheel_catalog.inputs.numbers import format_exactly
from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.units import KG_PER, MM_PER, Size, format_size, format_weight
from pinwheel_catalog.mentions import Remark

USUAL_PALLET_MM = 300, 5_000  # From a display pallet to one for pipes.
USUAL_CARTON_MM = 60, 2_000  # Its longer side, as it stands.
LARGEST_GOODS_MM = 3_000  # Furniture and machines.
USUAL_ITEM_MM = 20, 2_000
_USUAL_KG_A_LITRE = Fraction(1, 500), 8  # From nearly air to steel.
_MM3_A_LITRE = 10**6
_US_UNIT = re.compile(r'(?:^|[0-9] ?)(?:in|ft|lbs?|oz|")$', re.IGNORECASE)
TOO_DENSE = "denser than steel"
UNIT_WORDS = {"in": "inches", "m": "metres", "g": "grams", "t": "tonnes", "lb": "pounds"}


def pallet_warnings(pallet: Pallet, *, follows_unit: bool = True) -> list[Remark]:
    """Warn of a pallet that is too small or too large to be meant.

    `follows_unit` says whether the option `unit` sets this pallet's unit.
    """
    least, most = USUAL_PALLET_MM
    if least <= pallet.length <= most:
        return []
    typed = [side / MM_PER[pallet.unit] for side in pallet.deck]
    likely = [unit for unit in ("in", "cm", "m", "mm") if 600 <= typed[0] * MM_PER[unit] <= 1700]
    size = "x".join(f"{float(side):g}" for side in typed)
    cures = [
        f"add [[unit {unit}]]" if follows_unit else f"write it {size}{unit}" for unit in likely
    ]
    cure = " or ".join(cures) or ("set [[unit]]" if follows_unit else "write its unit after it")
    return [Remark(f"A pallet of {pallet.label()} is not plausible; if the unit is wrong, {cure}.")]


def is_bare(typed: object, size: Size, unit: str | None) -> bool:
    """Return whether a size was read as mm only because nothing named its unit."""
    return not unit and size.unit == "mm" and "mm" not in str(typed).lower()


def units_to_suspect(pallet: Pallet, *others: object) -> tuple[str, ...]:
    """List the units that a number without one may be in, the likeliest first.

    Inches come first if the pallet or another value is American.
    """
    is_us = pallet.code == "GMA" or any(
        _US_UNIT.search(str(each)) for each in (pallet.unit, *others)
    )
    return ("in", "cm", "m", "mm") if is_us else ("cm", "in", "m", "mm")


def size_warnings(
    size: Size,
    pallet: Pallet,
    *,
    is_bare: bool,
    others: Sequence[object] = (),
    option: str = "box",
) -> list[Remark]:
    """Warn of a tiny size with no unit, or of a huge one, that would be usual in another unit."""
    least, most = USUAL_ITEM_MM if option == "item" else USUAL_CARTON_MM
    sides = [side for side in (*size.base, size.height) if side]
    is_tiny = is_bare and size.length < least and max(sides) < 2 * least
    is_huge = size.length > most and size.length > 2 * pallet.length
    if pallet_warnings(pallet) or not (is_tiny or is_huge):
        return []
    typed = [side / MM_PER[size.unit] for side in sides]
    for unit in units_to_suspect(pallet, *others):
        if least <= typed[0] * MM_PER[unit] <= pallet.length:
            written = "x".join(map(format_exactly, typed)) + unit
            return [
                Remark(
                    f"The {option}, {format_size(*sides, unit=size.unit)}, is very "
                    f"{'small' if is_tiny else 'large'}; if you meant "
                    f"{UNIT_WORDS.get(unit, unit)}, write [[{option} {written}]]."
                )
            ]
    return []


def density_verdict(box: Size, weight: Fraction) -> str | None:
    """Say what is odd about this box at this weight, or return None if nothing is."""
    if box.height is None:
        return None
    density = weight * _MM3_A_LITRE / (box.length * box.width * box.height)
    least, most = _USUAL_KG_A_LITRE
    if least <= density <= most:
        return None
    return TOO_DENSE if density > most else "about as light as air"


def likely_weight_unit(box: Size, weight: Fraction, unit: str) -> str | None:
    """Return the unit in which the same number would be a usual weight for the box."""
    number = weight / KG_PER[unit]
    others = ("oz",) if unit == "lb" else ("g", "kg")
    return next((each for each in others if not density_verdict(box, number * KG_PER[each])), None)


def density_warning(box: Size, weight: Fraction, weight_unit: str, cure: str) -> Remark:
    size = format_size(box.length, box.width, box.height or 0, unit=box.unit)
    verdict = density_verdict(box, weight)
    return Remark(f"A box of {size} at {format_weight(weight, weight_unit)} is {verdict}; {cure}.")
