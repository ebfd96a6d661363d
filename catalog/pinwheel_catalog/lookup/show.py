"""One pattern, explained and laid out."""

from contextlib import closing, nullcontext, suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry import structure
from pinwheel_catalog.geometry.layout import Layout
from pinwheel_catalog.geometry.pinwheels.asymmetric import AsymmetricBlock
from pinwheel_catalog.geometry.pinwheels.notation import parse_notation
from pinwheel_catalog.geometry.pinwheels.patterns import Embedded, Pattern, style_at
from pinwheel_catalog.geometry.pinwheels.ranges import beta_ranges, perfect_beta, typical_beta
from pinwheel_catalog.geometry.space import LayerSpace, Placement
from pinwheel_catalog.inputs.numbers import Value
from pinwheel_catalog.inputs.pallets import Pallet, parse_pallet
from pinwheel_catalog.inputs.units import (
    Size,
    SizeValue,
    parse_beta_or_box,
    parse_box_height,
    parse_unit,
)
from pinwheel_catalog.layers.placing import existing, layout_for, place
from pinwheel_catalog.lookup.matches import Match


@dataclass(frozen=True, slots=True)
class Range:
    style: str
    beta_min: float
    beta_max: float
    rigid_min: float | None
    rigid_max: float | None
    rigid_min_open: bool | None
    rigid_max_open: bool | None
    solid_beta: float | None


@dataclass(frozen=True, slots=True)
class PatternView:
    """One pattern, laid out.

    Lengths are in mm, or in box widths if there is no box and no pallet.
    """

    notation: str
    category: str
    subtype: str | None
    boxes: int
    ranges: tuple[Range, ...]
    beta: float
    style: str | None
    rigid: bool
    jag: float
    symmetry: str | None
    cut_order: str
    twin: str | None
    turned: bool
    box_length: float
    box_width: float
    length: float
    width: float
    utilization: float | None
    placements: tuple[Placement, ...]
    # For the renderers; not printed.
    _pattern: Pattern | AsymmetricBlock
    _space: LayerSpace
    _layout: Layout
    _pallet: Pallet | None
    _unit: str | None
    _is_largest_box: bool
    # With a height and a pallet.
    layers: int | None = None
    arrangement: str | None = None
    min_support: float | None = None
    tilt_angle: float | None = None
    column_tilt_angle: float | None = None
    even_placements: tuple[Placement, ...] | None = None
    _box_height: Fraction | None = None

    @property
    def deck(self) -> tuple[float, float] | None:
        return self._pallet.outline if self._pallet else None


def show(
    notation: str,
    beta: Value | None = None,
    *,
    box: SizeValue | None = None,
    pallet: SizeValue | None = None,
    unit: str | None = None,
    box_height: Value | None = None,
    max_height: Value | None = None,
) -> PatternView:
    """Lay a pattern out. With no β and no box, choose a β at which it is rigid, if there is one."""
    pattern = parse_notation(notation)
    unit = parse_unit(unit)
    ratio, size = parse_beta_or_box(beta, box, unit or "mm")
    chosen = None if pallet is None else parse_pallet(pallet, unit=unit or "mm")
    height, given = parse_box_height(box_height, size, unit or "mm"), {"unit": unit}
    asks_to_stack = box_height is not None or max_height is not None
    if asks_to_stack and not (height and chosen):
        raise InputError("stacking needs a height and a pallet; give [[box_height]] and [[pallet]]")
    measured = size or chosen
    unit = (unit or measured.unit) if measured else None
    deck = chosen.deck if chosen else None
    ratio = ratio or _default_beta(pattern)
    pattern = existing(pattern, ratio)
    a, b = ratio.as_integer_ratio()
    contour = layout_for(pattern, a, b)
    if size is not None:
        scale = size.width / b
    else:
        scale = min(deck[0] / contour.length, deck[1] / contour.width) if deck else Fraction(1, b)
    space = LayerSpace.of(
        (a * scale, b * scale), deck or (contour.length * scale, contour.width * scale)
    )
    layout, turned = place(pattern, space, unit or "mm")
    length, width = space.footprint(layout)
    symmetric = None if isinstance(pattern, AsymmetricBlock) else pattern
    is_lattice = min(symmetric.outer.i, symmetric.outer.j) > 1 if symmetric else False
    view = PatternView(
        notation=pattern.notation,
        category=symmetric.category if symmetric else structure.cut_category(layout),
        subtype=symmetric.subtype if symmetric else None,
        boxes=pattern.boxes,
        ranges=ranges_of(pattern.notation),
        beta=float(ratio),
        style=style_at(symmetric, a, b) if symmetric else None,
        rigid=structure.is_rigid(layout),
        jag=float(structure.jag(layout)),
        symmetry=_symmetry(symmetric) if symmetric else None,
        cut_order="superior" if is_lattice else "first",
        twin=symmetric.twin.notation if symmetric else None,
        turned=turned,
        box_length=space.a / space.per_mm,
        box_width=space.b / space.per_mm,
        length=length,
        width=width,
        utilization=space.utilization(pattern.boxes) if deck else None,
        placements=space.placements(layout, pattern.boxes),
        _pattern=pattern,
        _space=space,
        _layout=layout,
        _pallet=chosen,
        _unit=unit,
        _is_largest_box=size is None,
    )
    if height and chosen:
        upright = Size(a * scale, b * scale, height, unit or "mm")
        # A third number alone was always accepted, also if no layer of it can be stacked.
        with nullcontext() if asks_to_stack else suppress(InputError):
            return _with_stacking(
                view, upright, given | {"pallet": pallet, "max_height": max_height}
            )
    return view


def _with_stacking(view: PatternView, box: Size, given: dict[str, Any]) -> PatternView:
    from pinwheel_catalog.lookup.stacking import stacked
    from pinwheel_catalog.store.database import Database

    with closing(Database()) as database:
        load, figures = stacked(database, view.notation, box, given)
    even = load.layers[:2][-1]
    return replace(
        view,
        **figures,
        even_placements=tuple(map(even.space.in_mm, even.boxes)),
        _box_height=box.height,
    )


def ranges_of(notation: str) -> tuple[Range, ...]:
    """Return a pattern's β ranges. An asymmetric pinwheel has none, as they are not worked out."""
    pattern = parse_notation(notation)
    ranges = [] if isinstance(pattern, AsymmetricBlock) else beta_ranges(pattern)
    return tuple(Range(*each.in_doubles()) for each in ranges)


def show_match(
    match: Match, beta: Fraction | None, pallet: Pallet | None, held: Size | None = None
) -> PatternView:
    """Lay out a query's row: with the box that it must hold, or else with its largest box.

    Without a β, the one of its range that suits the pallet best is taken.
    """
    if held and pallet:
        return show(match.notation, box=held.base, pallet=pallet.deck)
    pattern = parse_notation(match.notation)
    assert not isinstance(pattern, AsymmetricBlock)
    if beta is None:
        own = [each for each in beta_ranges(pattern) if float(each.low) == match.beta_min][-1]
        choices = [typical_beta([own])]
        if pallet is not None:
            ends = [end for end in (own.low, own.high) if isinstance(end, Fraction)]
            exact = perfect_beta(pattern, pallet.alpha)
            choices += ends + ([exact] if exact and own.low <= exact <= own.high else [])
            choices.sort(
                key=lambda each: abs(
                    Fraction(*pattern.contour.size(*each.as_integer_ratio())) - pallet.alpha
                )
            )
        beta = choices[0]
    return show(match.notation, beta, pallet=pallet.deck if pallet else None)


def _default_beta(pattern: Pattern | AsymmetricBlock) -> Fraction:
    if isinstance(pattern, AsymmetricBlock):
        raise InputError(f"{pattern.notation} is asymmetric; give it a [[box]] or [[beta]]")
    ranges = beta_ranges(pattern)
    if not ranges:
        raise InputError(
            f"{pattern.notation} exists at no β ≥ 1 (at β = 1, {pattern.obstacle(1, 1)}); "
            "`query` lists the patterns that do"
        )
    return typical_beta(ranges)


def _symmetry(pattern: Pattern) -> str:
    parts = (pattern.inner, pattern.outer) if isinstance(pattern, Embedded) else (pattern,)
    has_quarter_turn = all(part.i == 1 and part == part.twin for part in parts)
    return "R(90)" if has_quarter_turn else "R(180)"
