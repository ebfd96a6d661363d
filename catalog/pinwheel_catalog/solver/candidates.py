"""A layout with its name and kind."""

from fractions import Fraction
from typing import NamedTuple

from pinwheel_catalog.geometry import structure
from pinwheel_catalog.geometry.layout import Layout
from pinwheel_catalog.geometry.pinwheels.asymmetric import AsymmetricBlock
from pinwheel_catalog.geometry.pinwheels.notation import parse_notation
from pinwheel_catalog.geometry.pinwheels.patterns import CATEGORIES, Pattern, lay_out

DEFAULT_JAG = Fraction(3, 100)
_ASYMMETRIC = "asymmetric-block", "asymmetric-nested"
_SIMPLEST_FIRST = ("grid", "guillotine", *CATEGORIES, *_ASYMMETRIC, "incomplete")


class Candidate(NamedTuple):
    layout: Layout
    notation: str | None
    category: str
    rigid: bool
    jag: Fraction
    is_pinwheel: bool

    @property
    def boxes(self) -> int:
        return self.layout.count

    @property
    def has_straight_cuts_only(self) -> bool:
        return self.category in ("grid", "guillotine")

    def class_rank(self) -> tuple[int, bool, bool]:
        """Return a sort key: most boxes first, then a rigid pinwheel, then any pinwheel."""
        return -self.boxes, not (self.is_pinwheel and self.rigid), not self.is_pinwheel

    def rank(self) -> tuple[object, ...]:
        """Return a sort key that puts the simplest layout first among those of one class."""
        return (
            *self.class_rank(),
            _SIMPLEST_FIRST.index(self.category),
            len(self.layout.blocks),
            self.jag,
            self.notation or "",
        )


def of_pattern(pattern: Pattern, a: int, b: int) -> Candidate:
    names = pattern.notation, pattern.category
    return Candidate(lay_out(pattern, a, b), *names, pattern.is_rigid(a, b), Fraction(0), True)


def of_grid(layout: Layout) -> Candidate:
    return Candidate(layout, None, "grid", True, Fraction(0), False)


def of_asymmetric(pinwheel: AsymmetricBlock, a: int, b: int, max_jag: Fraction) -> Candidate:
    """Make a candidate of four leaves that are known to close one loop."""
    layout = pinwheel.lay_out(a, b)
    jag = structure.jag(layout)
    rigid = not jag and structure.is_rigid(layout)
    return Candidate(layout, pinwheel.notation, "asymmetric-block", rigid, jag, jag <= max_jag)


def transposed(candidate: Candidate, max_jag: Fraction) -> Candidate:
    """Exchange a candidate's x and y, and give it the name that it has then."""
    layout = candidate.layout.transposed()
    pattern = parse_notation(candidate.notation) if candidate.notation else None
    if isinstance(pattern, AsymmetricBlock):
        return of_layout(layout, max_jag)
    if pattern:
        return of_pattern(pattern.twin, layout.a, layout.b)
    return candidate._replace(layout=layout)


def of_layout(layout: Layout, max_jag: Fraction = DEFAULT_JAG, *, as_is: bool = False) -> Candidate:
    """Classify a layout.

    Unless `as_is`, a block pinwheel is mirrored to lie as its notation says.
    """
    category = structure.cut_category(layout)
    if category == "asymmetric-block" and (pinwheel := structure.as_block_pinwheel(layout)):
        named = of_asymmetric(pinwheel, layout.a, layout.b, max_jag)
        return named._replace(layout=layout) if as_is else named
    jag = structure.jag(layout)
    is_pinwheel = category in _ASYMMETRIC and jag <= max_jag
    return Candidate(layout, None, category, structure.is_rigid(layout), jag, is_pinwheel)


def under_its_best_name(layout: Layout) -> Candidate:
    """Classify a layout, and name four equal leaves as the catalog's pattern if they are one."""
    named = of_layout(layout, as_is=True)
    leaves = structure.as_block_pinwheel(layout) if named.notation else None
    symmetric = leaves.as_symmetric(layout.a, layout.b) if leaves else None
    return of_pattern(symmetric, layout.a, layout.b)._replace(layout=layout) if symmetric else named
