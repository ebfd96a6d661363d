"""Exact roots of quadratics: the irrational ends of β ranges."""

from __future__ import annotations

from fractions import Fraction
from math import isqrt
from typing import TypeAlias

_GUARD_BITS = 192


class Surd:
    """The irrational number (whole + sign·√radicand) / divisor, with divisor > 0."""

    __slots__ = ("divisor", "radicand", "sign", "whole")

    def __init__(self, whole: int, sign: int, radicand: int, divisor: int) -> None:
        self.whole, self.sign, self.radicand, self.divisor = whole, sign, radicand, divisor

    def _compare(self, other: Real) -> int:
        if not isinstance(other, Surd):
            rational = self.whole * other.denominator - other.numerator * self.divisor
            return _sign(rational, self.sign * other.denominator, self.radicand)
        # The difference, cleared of divisors, is (rational + mine·√r) − theirs·√s.
        rational = self.whole * other.divisor - other.whole * self.divisor
        mine, theirs = self.sign * other.divisor, other.sign * self.divisor
        left = _sign(rational, mine, self.radicand)
        if left != other.sign:
            return -other.sign
        squares = rational**2 + mine**2 * self.radicand - theirs**2 * other.radicand
        return left * _sign(squares, 2 * rational * mine, self.radicand)

    def __lt__(self, other: Real) -> bool:
        return self._compare(other) < 0

    def __le__(self, other: Real) -> bool:
        return self._compare(other) <= 0

    def __gt__(self, other: Real) -> bool:
        return self._compare(other) > 0

    def __ge__(self, other: Real) -> bool:
        return self._compare(other) >= 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Surd) and self._compare(other) == 0

    def __float__(self) -> float:
        """Return the nearest double, the same on every platform."""
        root = isqrt(self.radicand << 2 * _GUARD_BITS)
        return ((self.whole << _GUARD_BITS) + self.sign * root) / (self.divisor << _GUARD_BITS)

    def __repr__(self) -> str:
        return f"({self.whole} {'+' if self.sign > 0 else '-'} √{self.radicand})/{self.divisor}"


Real: TypeAlias = Fraction | Surd


def _sign(rational: int, factor: int, radicand: int) -> int:
    """Return the sign of rational + factor·√radicand."""
    signed_squares = rational * abs(rational) + factor * abs(factor) * radicand
    return (signed_squares > 0) - (signed_squares < 0)


def roots(square: int, linear: int, constant: int) -> tuple[Real, Real] | None:
    """Return the real roots of square·x² + linear·x + constant, smaller first.

    `square` is not 0.
    """
    if square < 0:
        square, linear, constant = -square, -linear, -constant
    discriminant = linear * linear - 4 * square * constant
    if discriminant < 0:
        return None
    root = isqrt(discriminant)
    if root * root == discriminant:
        return Fraction(-linear - root, 2 * square), Fraction(-linear + root, 2 * square)
    return Surd(-linear, -1, discriminant, 2 * square), Surd(-linear, 1, discriminant, 2 * square)
