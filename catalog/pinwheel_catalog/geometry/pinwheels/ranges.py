"""The box ratios β at which a pattern exists, and is rigid. All ends are exact."""

from fractions import Fraction
from typing import NamedTuple, TypeAlias

from pinwheel_catalog.geometry.pinwheels.patterns import Embedded, Pattern, Pinwheel
from pinwheel_catalog.geometry.pinwheels.surd import Real, roots

ONE = Fraction(1)

Span: TypeAlias = tuple[Real, Real]
"""A closed interval of β."""


class RigidInterval(NamedTuple):
    low: Real
    high: Real
    low_open: bool = False
    high_open: bool = False

    def meets(self, span: Span) -> bool:
        starts_in_time = self.low < span[1] if self.low_open else self.low <= span[1]
        return starts_in_time and (span[0] < self.high if self.high_open else span[0] <= self.high)


RangeInDoubles: TypeAlias = tuple[
    str, float, float, float | None, float | None, bool | None, bool | None, float | None
]


class BetaRange(NamedTuple):
    style: str
    low: Real
    high: Real
    rigid: RigidInterval | None
    solid: Fraction | None

    def in_doubles(self) -> RangeInDoubles:
        """Return this range's fields with each exact ratio converted to a float, for storing."""
        ends = self.style, float(self.low), float(self.high)
        solid = None if self.solid is None else float(self.solid)
        if self.rigid is None:
            return *ends, None, None, None, None, solid
        low, high, low_open, high_open = self.rigid
        return *ends, float(low), float(high), low_open, high_open, solid

    def is_rigid_somewhere(self, span: Span) -> bool:
        if self.solid is not None and span[0] <= self.solid <= span[1]:
            return True
        return self.rigid is not None and self.rigid.meets(span)


def beta_ranges(pattern: Pattern) -> list[BetaRange]:
    """Return the pattern's ranges in ascending order; empty if it exists at no β ≥ 1."""
    if isinstance(pattern, Embedded):
        return _embedded_ranges(pattern)
    return _symmetric_ranges(pattern)


def _symmetric_ranges(pattern: Pinwheel) -> list[BetaRange]:
    m, n, p, q = pattern.m, pattern.n, pattern.p, pattern.q
    hole_is_one_box = roots(p * n, -(m * n + p * q + 1), m * q)
    assert hole_is_one_box is not None  # The discriminant is (mn − pq + 1)² + 4pq.
    # Between the two ratios that close the hole the leaves overlap: equation (7) misses this.
    closes_first, closes_last = sorted((Fraction(m, p), Fraction(q, n)))
    ranges = []
    if closes_first >= 1:
        low, high = max(ONE, hole_is_one_box[0]), closes_first
        loose_up_to = max(Fraction(q - 1, n), Fraction(m - 1, p))
        rigid = None
        if loose_up_to < high:
            rigid = RigidInterval(max(low, loose_up_to), high, low_open=loose_up_to >= low)
        ranges.append(BetaRange("P3", low, high, rigid, closes_first))
    if hole_is_one_box[1] >= ONE:
        start, end = max(ONE, closes_last), hole_is_one_box[1]
        limits = [Fraction(count, other - 1) for count, other in ((q, n), (m, p)) if other > 1]
        if not limits or min(limits) > end:
            rigid = RigidInterval(start, end)
        elif min(limits) > start:
            rigid = RigidInterval(start, min(limits), high_open=True)
        else:
            rigid = None
        ranges.append(BetaRange("P1", start, end, rigid, closes_last if closes_last >= 1 else None))
    return ranges


def _embedded_ranges(pattern: Embedded) -> list[BetaRange]:
    inner, outer = pattern.inner, pattern.outer
    inner_spans = _joined([(each.low, each.high) for each in _symmetric_ranges(inner)])
    # w·h − L·W − a·b, over b², as a polynomial in β.
    gap_over_one_box = (
        outer.n * outer.p - inner.n * inner.p,
        -(pattern.boxes // 2 + 1),
        outer.m * outer.q - inner.m * inner.q,
    )
    ranges = []
    for style, sign in (("P3", -1), ("P1", 1)):
        spare_x = (sign * outer.n - inner.n, -sign * outer.q - inner.q)
        spare_y = (sign * outer.p - inner.p, -sign * outer.m - inner.m)
        for inner_span in inner_spans:
            fitting = where_not_negative(*spare_y, where_not_negative(*spare_x, inner_span))
            if fitting is None:
                continue
            snug = Fraction(-spare_x[1], spare_x[0])
            for low, high in _where_not_positive(*gap_over_one_box, fitting):
                is_rigid = low <= snug <= high and pattern.is_rigid(*snug.as_integer_ratio())
                rigid = RigidInterval(snug, snug) if is_rigid else None
                ranges.append(BetaRange(style, low, high, rigid, None))
    return ranges


def _joined(spans: list[Span]) -> list[Span]:
    if len(spans) == 2 and spans[0][1] == spans[1][0]:
        return [(spans[0][0], spans[1][1])]
    return spans


def where_not_negative(slope: int, offset: int, span: Span | None) -> Span | None:
    """Return the part of the span in which slope·β + offset ≥ 0."""
    if span is None or (slope <= 0 and offset < 0):
        return None
    if slope == 0:
        return span
    zero = Fraction(-offset, slope)
    low, high = (max(span[0], zero), span[1]) if slope > 0 else (span[0], min(span[1], zero))
    return (low, high) if low <= high else None


def _where_not_positive(square: int, linear: int, constant: int, span: Span) -> list[Span]:
    if square == 0:
        part = where_not_negative(-linear, -constant, span)
        return [part] if part else []
    zeros = roots(square, linear, constant)
    if square < 0 and (zeros is None or zeros[0] == zeros[1]):
        return [span]
    if zeros is None:
        return []
    low, high = span
    if square > 0:
        parts = [(max(low, zeros[0]), min(high, zeros[1]))]
    else:
        parts = [(low, min(high, zeros[0])), (max(low, zeros[1]), high)]
    return [part for part in parts if part[0] <= part[1]]


def where_contour_ratio(
    pattern: Pattern, lowest: Fraction, highest: Fraction, span: Span
) -> Span | None:
    """Return the part of the span in which lowest ≤ δ ≤ highest."""
    slope, offset = pattern.contour.excess(highest)
    return where_not_negative(
        -slope, -offset, where_not_negative(*pattern.contour.excess(lowest), span)
    )


def is_always_perfect(pattern: Pattern, alpha: Fraction) -> bool:
    """Return whether the contour has the pallet's shape whatever the box."""
    return pattern.contour.excess(alpha) == (0, 0)


def perfect_beta(pattern: Pattern, alpha: Fraction) -> Fraction | None:
    """Return the one β at which the pattern has the pallet's shape (equation 9), if any."""
    slope, offset = pattern.contour.excess(alpha)
    a, b = (-offset, slope) if slope > 0 else (offset, -slope)
    if b == 0 or a < b or pattern.obstacle(a, b):
        return None
    return Fraction(a, b)


def typical_beta(ranges: list[BetaRange]) -> Fraction:
    """Choose a plain ratio at which to draw a pattern: rigid if possible, and with an open hole."""
    spans: list[Span] = [(each.rigid.low, each.rigid.high) for each in ranges if each.rigid]
    spans = spans or [(each.solid, each.solid) for each in ranges if each.solid]
    spans = spans or [(each.low, each.high) for each in ranges]
    low, high = max(spans, key=lambda span: (float(span[1]) - float(span[0]), float(span[0])))
    if low == high and isinstance(low, Fraction):
        return low
    middle = Fraction((float(low) + float(high)) / 2)
    return next(beta for digits in range(17) if low < (beta := round(middle, digits)) < high)
