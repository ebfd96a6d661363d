"""Warnings for values that can be read, but were probably meant in another unit."""

from fractions import Fraction

from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.units import MM_PER, Size, format_size, format_weight
from pinwheel_catalog.mentions import Remark

USUAL_PALLET_MM = 300, 5_000  # From a display pallet to one for pipes.
_USUAL_KG_A_LITRE = Fraction(1, 500), 8  # From nearly air to steel.
_MM3_A_LITRE = 10**6


def pallet_warnings(pallet: Pallet, *, follows_unit: bool = True) -> list[Remark]:
    """`follows_unit` says whether the option `unit` sets this pallet's unit."""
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


def density_warnings(box: Size, weight: Fraction, weight_unit: str) -> list[str]:
    if box.height is None:
        return []
    density = weight * _MM3_A_LITRE / (box.length * box.width * box.height)
    least, most = _USUAL_KG_A_LITRE
    if least <= density <= most:
        return []
    size = format_size(box.length, box.width, box.height, unit=box.unit)
    verdict = "denser than steel" if density > most else "about as light as air"
    return [
        f"A box of {size} at {format_weight(weight, weight_unit)} is {verdict}; check the units "
        "([[unit]], [[weight_unit]])."
    ]
