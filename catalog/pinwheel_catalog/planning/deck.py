"""A pallet with its overhang and gap, and what may be said about a box on it."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.layout import Rect
from pinwheel_catalog.geometry.site import Site
from pinwheel_catalog.inputs.numbers import Value
from pinwheel_catalog.inputs.pallets import Pallet, parse_pallet
from pinwheel_catalog.inputs.units import SizeValue, format_excess, format_size, parse_length
from pinwheel_catalog.solver.instance import Instance
from pinwheel_catalog.solver.two_block import grid, two_block


class Deck(NamedTuple):
    pallet: Pallet
    overhang: Fraction = Fraction(0)
    gap: Fraction = Fraction(0)

    @classmethod
    def parse(cls, pallet: SizeValue, overhang: Value, gap: Value) -> Deck:
        return cls(parse_pallet(pallet), *parse_clearances(overhang, gap))

    def site(self, base: tuple[Fraction, Fraction]) -> Site:
        return Site.of(base, self.pallet.deck, self.overhang, self.gap)

    def checked_site(self, base: tuple[Fraction, Fraction], unit: str) -> Site:
        """The site, if at least one box fits and not too many do."""
        site = self.site(base)
        if misses := excess(site, site.a, site.b, unit):
            cure = "a smaller margin" if self.overhang < 0 else "--overhang"
            if self.pallet.code is None and self.pallet.unit == "mm" != unit:
                cure = "a unit after the pallet's size, which was read as mm"
            raise InputError(
                f"the box {format_size(*base, unit=unit)} does not fit {self.pallet.label(unit)}: "
                f"it is {misses}; try a larger pallet or {cure}"
            )
        instance = instance_of(site)
        if any(plan(instance).count > limits.LAYER_BOXES for plan in (grid, two_block)):
            raise InputError(
                f"a layer of {format_size(*base, unit=unit)} boxes is past the limit of "
                f"{limits.LAYER_BOXES:,} boxes; check the unit, or plan a smaller area"
            )
        return site


def parse_clearances(overhang: Value, gap: Value) -> tuple[Fraction, Fraction]:
    return (
        parse_length(overhang, "overhang", least=-limits.LONGEST_SIDE_MM),
        parse_length(gap, "gap", least=Fraction(0)),
    )


def instance_of(site: Site) -> Instance:
    return Instance(site.length, site.width, site.a, site.b)


def excess(site: Site, one_side: int, other_side: int, unit: str) -> str:
    """By how much a rectangle misses the site, the better way round; empty if it fits."""
    misses = {
        "long": max(one_side, other_side) - site.length,
        "wide": min(one_side, other_side) - site.width,
    }
    return " and ".join(
        f"{format_excess(Fraction(ticks, site.per_mm), unit)} too {word}"
        for word, ticks in misses.items()
        if ticks > 0
    )


def overhang_warnings(site: Site, boxes: list[Rect], unit: str) -> list[str]:
    """Nothing if every box stands wholly on the deck."""
    # A layer is centred, so it reaches as far past the near edges as past the far ones.
    reach = -min(min(box.left, box.bottom) for box in boxes)
    if reach <= 0:
        return []
    on_deck = min(
        max(0, min(right, site.deck_length) - max(left, 0))
        * max(0, min(top, site.deck_width) - max(bottom, 0))
        for left, bottom, right, top in boxes
    )
    percent = 100 * on_deck // site.box_area
    return [
        f"Boxes overhang the deck by up to {format_excess(Fraction(reach, site.per_mm), unit)}; "
        f"the worst has {percent}% of its base on the deck."
        + (" It may fall: reduce the overhang." if percent <= 50 else "")
    ]
