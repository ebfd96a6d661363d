"""Puts a named pattern on a pallet, or says why it cannot go there."""

from fractions import Fraction

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.layout import Layout
from pinwheel_catalog.geometry.pinwheels.asymmetric import AsymmetricBlock
from pinwheel_catalog.geometry.pinwheels.patterns import Pattern, lay_out
from pinwheel_catalog.geometry.pinwheels.ranges import BetaRange, beta_ranges
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.inputs.numbers import format_ratio
from pinwheel_catalog.inputs.units import format_excess


def existing(pattern: Pattern | AsymmetricBlock, beta: Fraction) -> Pattern | AsymmetricBlock:
    """Return the pattern under its catalog name, or raise InputError if it fails at this β."""
    a, b = beta.as_integer_ratio()
    if obstacle := pattern.obstacle(a, b):
        problem = f"{pattern.notation} does not exist at β = {format_ratio(beta)}: {obstacle}"
        if isinstance(pattern, AsymmetricBlock):
            raise InputError(f"{problem}; `fit` finds the patterns for a box")
        spans = " and ".join(_span_text(each) for each in beta_ranges(pattern))
        raise InputError(f"{problem}\nIt exists at {f'β = {spans}' if spans else 'no β ≥ 1'}")
    if isinstance(pattern, AsymmetricBlock):
        return pattern.as_symmetric(a, b) or pattern
    return pattern


def place(pattern: Pattern | AsymmetricBlock, space: LayerSpace, unit: str) -> tuple[Layout, bool]:
    """Lay a pattern out in the space. Return it, and whether it had to be turned by 90° to fit."""
    layout = layout_for(pattern, space.a, space.b)
    if space.holds(layout):
        return layout, False
    if space.holds(layout.transposed()):
        return layout.transposed(), True
    raise InputError(
        f"{pattern.notation} is {excess(space, layout.length, layout.width, unit)} for this "
        "pallet; choose a smaller box or another pattern"
    )


def layout_for(pattern: Pattern | AsymmetricBlock, a: int, b: int) -> Layout:
    return pattern.lay_out(a, b) if isinstance(pattern, AsymmetricBlock) else lay_out(pattern, a, b)


def excess(space: LayerSpace, one_side: int, other_side: int, unit: str) -> str:
    """Say by how much a rectangle is too large, the better way round.

    The text is empty if it fits.
    """
    misses = {
        "long": max(one_side, other_side) - max(space.length, space.width),
        "wide": min(one_side, other_side) - min(space.length, space.width),
    }
    return " and ".join(
        f"{format_excess(Fraction(ticks, space.per_mm), unit)} too {word}"
        for word, ticks in misses.items()
        if ticks > 0
    )


def _span_text(each: BetaRange) -> str:
    low, high = format_ratio(each.low), format_ratio(each.high)
    return f"{low} ({each.style})" if each.low == each.high else f"{low} to {high} ({each.style})"
