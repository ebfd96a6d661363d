"""A pallet with its overhang and gap, and what may be said about a box on it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.layout import Rect
from pinwheel_catalog.geometry.space import NO_OVERHANG, LayerSpace
from pinwheel_catalog.inputs.numbers import Value
from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.units import format_at_least, format_length, format_size, parse_length
from pinwheel_catalog.layers.placing import excess
from pinwheel_catalog.solver.problem import PackingProblem, least_equivalent
from pinwheel_catalog.solver.two_block import grid, two_block


class UsableDeck(NamedTuple):
    """A pallet with the gap between boxes, and the overhang past each end and past each side."""

    pallet: Pallet
    overhang: tuple[Fraction, Fraction] = NO_OVERHANG
    gap: Fraction = Fraction(0)

    def space(
        self, base: tuple[Fraction, Fraction], also_whole: Sequence[Fraction] = ()
    ) -> LayerSpace:
        return LayerSpace.of(base, self.pallet.deck, self.overhang, self.gap, also_whole)

    def without_overhang(self) -> "UsableDeck":
        """Return the deck with no overhang. A margin, which is a negative overhang, stays."""
        ends, sides = (min(each, Fraction(0)) for each in self.overhang)
        return self._replace(overhang=(ends, sides))

    def checked_space(
        self, base: tuple[Fraction, Fraction], unit: str, also_whole: Sequence[Fraction] = ()
    ) -> LayerSpace:
        """Return the space for a box, or raise InputError if no box fits or too many do."""
        space = self.space(base, also_whole)
        if misses := excess(space, space.a, space.b, unit):
            cure = "a smaller margin" if min(self.overhang) < 0 else "[[overhang]]"
            if self.pallet.code is None and self.pallet.unit == "mm" != unit:
                size = "x".join(format_length(side) for side in self.pallet.deck)
                cure = f"write it {size}{unit}, as it was read as mm"
            raise InputError(
                f"the box {format_size(*base, unit=unit)} does not fit {self.pallet.label(unit)}: "
                f"it is {misses}",
                cure=f"try a larger pallet or {cure}",
            )
        problem = problem_of(space)
        if any(plan(problem).count > limits.LAYER_BOXES for plan in (grid, two_block)):
            raise InputError(
                f"a layer of {format_size(*base, unit=unit)} boxes exceeds the limit of "
                f"{limits.LAYER_BOXES:,} boxes",
                cure="check the unit, or plan a smaller area",
            )
        return space


def parse_gap(gap: Value, unit: str = "mm") -> Fraction:
    return parse_length(gap, "gap", unit=unit, least=Fraction(0))


def problem_of(space: LayerSpace) -> PackingProblem:
    return PackingProblem(space.length, space.width, space.a, space.b)


def equivalent_of(space: LayerSpace) -> tuple[int, int, int, int]:
    """Return the least equivalent instance, as X ≥ Y and a ≥ b."""
    least = least_equivalent(problem_of(space))
    return max(least.sides), min(least.sides), least.a, least.b


def overhang_warnings(
    space: LayerSpace, boxes: Sequence[Rect], unit: str, above: Sequence[Rect] = ()
) -> list[str]:
    """Warn if a box on the deck, or one of those `above` them, reaches past the deck."""
    lefts, bottoms, rights, tops = zip(*boxes, *above, strict=True)
    reaches = {
        "ends": max(-min(lefts), max(rights) - space.deck_length),
        "sides": max(-min(bottoms), max(tops) - space.deck_width),
    }
    edges = [
        f"{format_at_least(Fraction(ticks, space.per_mm), unit)} {unit} at the {edge}"
        for edge, ticks in reaches.items()
        if ticks > 0
    ]
    if not edges:
        return []
    on_deck = min(
        max(0, min(right, space.deck_length) - max(left, 0))
        * max(0, min(top, space.deck_width) - max(bottom, 0))
        for left, bottom, right, top in boxes
    )
    percent = 100 * on_deck // space.box_area
    worst = f"the worst has {percent}% of its base on the deck"
    return [
        f"Boxes overhang the deck by up to {' and '.join(edges)}; "
        f"{worst if percent < 100 else 'they are above layer 1'}."
        + (" It may fall: reduce the overhang." if percent <= 50 else "")
    ]
