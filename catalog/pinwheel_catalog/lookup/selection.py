"""Decides in exact numbers which of the candidates that SQL found really match a query."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TypeAlias

from pinwheel_catalog.geometry.pinwheels.patterns import Pattern
from pinwheel_catalog.geometry.pinwheels.ranges import (
    beta_ranges,
    is_always_perfect,
    perfect_beta,
    where_contour_ratio,
)
from pinwheel_catalog.store.queries import RangeFilter, StoredRange

Candidates: TypeAlias = list[tuple[Pattern, StoredRange]]
Selected: TypeAlias = Iterator[tuple[Pattern, StoredRange, Fraction | None]]


def at_beta(candidates: Candidates, wanted: RangeFilter, beta: Fraction) -> Selected:
    a, b = beta.as_integer_ratio()
    least, most = wanted.ratios or (Fraction(1), None)
    # Where two ranges touch, the later one, P1, is kept.
    for pattern, stored in dict(candidates).items():
        length, width = pattern.contour.size(a, b)
        if (
            length * least.denominator >= width * least.numerator
            and (most is None or length * most.denominator <= width * most.numerator)
            and (length > width or stored.first_twin)
            and pattern.obstacle(a, b) is None
            and (not wanted.rigid or pattern.is_rigid(a, b))
        ):
            yield pattern, stored, beta


def at_some_beta(candidates: Candidates, wanted: RangeFilter) -> Selected:
    if wanted.ratios is None:
        yield from ((pattern, stored, None) for pattern, stored in candidates)
        return
    for pattern, stored in candidates:
        for exact in beta_ranges(pattern):
            if (exact.style, float(exact.low)) != (stored.style, stored.beta_min):
                continue
            span = where_contour_ratio(pattern, *wanted.ratios, (exact.low, exact.high))
            if span is None or (wanted.rigid and not exact.is_rigid_somewhere(span)):
                continue
            is_only_square = span == where_contour_ratio(pattern, Fraction(1), Fraction(1), span)
            if not is_only_square or stored.first_twin:
                yield pattern, stored, None


def perfect(candidates: Candidates, wanted: RangeFilter, alpha: Fraction) -> Selected:
    chosen: dict[Pattern, tuple[StoredRange, Fraction | None]] = {}
    for pattern, stored in candidates:
        if alpha == 1 and not stored.first_twin:
            continue
        beta = perfect_beta(pattern, alpha)
        if is_always_perfect(pattern, alpha) or (
            beta is not None
            and stored.beta_min <= float(beta) <= stored.beta_max
            and (not wanted.rigid or pattern.is_rigid(*beta.as_integer_ratio()))
        ):
            chosen[pattern] = stored, beta
    yield from ((pattern, stored, beta) for pattern, (stored, beta) in chosen.items())
