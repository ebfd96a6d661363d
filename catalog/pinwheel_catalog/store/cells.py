"""A grid over (β, δ), so that one index look-up finds the ranges near a query.

An ordinary index cannot serve "β lies between two columns", and R*Tree is an extension that not
every client has. Cells come from a double's own bits, so they are the same on every platform.
"""

from collections.abc import Iterator
from math import frexp, ldexp

from pinwheel_catalog.geometry.pinwheels.patterns import Contour

PER_OCTAVE = 16
SLACK = 1e-9
"""Doubles only choose candidates. This much slack makes sure that they lose none."""


def cell(ratio: float) -> int:
    mantissa, exponent = frexp(ratio)
    return PER_OCTAVE * (exponent - 1) + int((2 * mantissa - 1) * PER_OCTAVE)


def _start(index: int) -> float:
    octave, step = divmod(index, PER_OCTAVE)
    return ldexp(1 + step / PER_OCTAVE, octave)


def ratio_span(contour: Contour, low: float, high: float) -> tuple[float, float]:
    """Return the least and greatest δ between two values of β. δ is monotone in β."""
    length_a, length_b, width_a, width_b = contour
    first = (length_a * low + length_b) / (width_a * low + width_b)
    last = (length_a * high + length_b) / (width_a * high + width_b)
    return (first, last) if first <= last else (last, first)


def cells_crossed(contour: Contour, low: float, high: float) -> Iterator[tuple[int, int]]:
    """Return the cells with δ ≥ 1 through which a range passes."""
    for beta_cell in range(cell(low), cell(high) + 1):
        part = max(low, _start(beta_cell)), min(high, _start(beta_cell + 1))
        least, most = ratio_span(contour, *part)
        for ratio_cell in range(max(0, cell(least * (1 - SLACK))), cell(most * (1 + SLACK)) + 1):
            yield beta_cell, ratio_cell
