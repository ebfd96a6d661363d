"""Symmetric and embedded pinwheels (Yi, Chen and Zhou, 2009, sections 3 to 5).

Methods take the box as whole numbers a ≥ b, so every decision is exact.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import NamedTuple, TypeAlias

from pinwheel_catalog.geometry.layout import Block, Layout

CATEGORIES = ("simple", "block", "nested", "embedded")


class Contour(NamedTuple):
    """A pattern's outer size. Its length is length_a·a + length_b·b, and its width likewise."""

    length_a: int
    length_b: int
    width_a: int
    width_b: int

    def size(self, a: int, b: int) -> tuple[int, int]:
        return self.length_a * a + self.length_b * b, self.width_a * a + self.width_b * b

    def excess(self, ratio: Fraction) -> tuple[int, int]:
        """Return the slope and offset for which slope·β + offset has the sign of δ − ratio."""
        return (
            self.length_a * ratio.denominator - self.width_a * ratio.numerator,
            self.length_b * ratio.denominator - self.width_b * ratio.numerator,
        )


class Leaf(NamedTuple):
    """A block whose corner is x = (x_a·a + x_b·b)/2, and y likewise: centring needs halves."""

    x_a: int
    x_b: int
    y_a: int
    y_b: int
    columns: int
    rows: int
    turned: bool


@dataclass(frozen=True, slots=True)
class Pinwheel:
    """i × j loops of H-leaves (m rows × n columns) and V-leaves (p rows × q columns)."""

    i: int
    j: int
    m: int
    n: int
    p: int
    q: int

    @property
    def parameters(self) -> tuple[int, ...]:
        return self.i, self.j, self.m, self.n, self.p, self.q

    @property
    def outer(self) -> Pinwheel:
        """Return the pinwheel that makes the contour."""
        return self

    @property
    def notation(self) -> str:
        loops = "" if self.i == self.j == 1 else f"{self.i},{self.j}-"
        return f"{loops}{self.m}x{self.n}-{self.p}x{self.q}"

    @property
    def boxes(self) -> int:
        return (self.i + self.j) * (self.i * self.m * self.n + self.j * self.p * self.q)

    @property
    def _has_single_box_leaves(self) -> bool:
        return self.m == self.n == self.p == self.q == 1

    @property
    def category(self) -> str:
        if self.i > 1 or self.j > 1:
            return "nested"
        return "simple" if self._has_single_box_leaves else "block"

    @property
    def subtype(self) -> str | None:
        if self.i == self.j == 1:
            return None
        lattice = "1DL" if self.i == 1 or self.j == 1 else "2DL"
        return f"{lattice}/{'S' if self._has_single_box_leaves else 'B'}"

    @property
    def twin(self) -> Pinwheel:
        return Pinwheel(self.j, self.i, self.q, self.p, self.n, self.m)

    @property
    def contour(self) -> Contour:
        return Contour(self.i * self.n, self.j * self.q, self.j * self.p, self.i * self.m)

    def hole(self, a: int, b: int) -> tuple[int, int]:
        """Return the signed sides (w, h) of each hole."""
        return self.n * a - self.q * b, self.p * a - self.m * b

    def obstacle(self, a: int, b: int) -> str | None:
        """Return why the pattern does not exist for this box, or None if it does."""
        w, h = self.hole(a, b)
        if w * h < 0:
            return "its leaves overlap"
        return "its hole is larger than a box" if w * h > a * b else None

    def is_rigid(self, a: int, b: int) -> bool:
        w, h = self.hole(a, b)
        if w * h == 0:
            return True
        return max(w, h) < a if w > 0 else max(-w, -h) < b

    def leaves(self) -> list[Leaf]:
        m, n, p, q = self.m, self.n, self.p, self.q
        return [
            Leaf(2 * h_left * n, 2 * v_left * q, 2 * v_below * p, 2 * h_below * m, *shape)
            for turned, h_left, v_left, h_below, v_below in _cells(self.i, self.j)
            for shape in [(q, p, True) if turned else (n, m, False)]
        ]


@dataclass(frozen=True, slots=True)
class Embedded:
    """A block pinwheel centred in the hole of another (section 5.4)."""

    inner: Pinwheel
    outer: Pinwheel

    @property
    def parameters(self) -> tuple[int, ...]:
        return self.outer.parameters + self.inner.parameters[2:]

    @property
    def notation(self) -> str:
        return f"{self.inner.notation}@{self.outer.notation}"

    @property
    def boxes(self) -> int:
        return self.inner.boxes + self.outer.boxes

    @property
    def category(self) -> str:
        return "embedded"

    @property
    def subtype(self) -> None:
        return None

    @property
    def twin(self) -> Embedded:
        return Embedded(self.inner.twin, self.outer.twin)

    @property
    def contour(self) -> Contour:
        return self.outer.contour

    def obstacle(self, a: int, b: int) -> str | None:
        w, h = self.outer.hole(a, b)
        length, width = self.inner.contour.size(a, b)
        if w * h < 0:
            return "its outer leaves overlap"
        if inner_obstacle := self.inner.obstacle(a, b):
            return f"in the inner pinwheel, {inner_obstacle}"
        if length > abs(w) or width > abs(h):
            return "the inner pinwheel overlaps the outer leaves"
        if w * h - length * width > a * b:
            return "the gap around the inner pinwheel is larger than a box"
        return None

    def is_rigid(self, a: int, b: int) -> bool:
        w, h = self.outer.hole(a, b)
        return self.inner.contour.size(a, b) == (abs(w), abs(h)) and self.inner.is_rigid(a, b)

    def leaves(self) -> list[Leaf]:
        x_a, x_b, y_a, y_b = (
            outside - inside
            for outside, inside in zip(self.contour, self.inner.contour, strict=True)
        )
        return self.outer.leaves() + [
            Leaf(leaf.x_a + x_a, leaf.x_b + x_b, leaf.y_a + y_a, leaf.y_b + y_b, *leaf[4:])
            for leaf in self.inner.leaves()
        ]


Pattern: TypeAlias = Pinwheel | Embedded


def is_first_twin(pattern: Pattern) -> bool:
    """Return whether this is the twin to list when both have the same contour."""
    return pattern.parameters <= pattern.twin.parameters


def style_at(pattern: Pattern, a: int, b: int) -> str:
    w, h = pattern.outer.hole(a, b)
    if w * h == 0:
        return "solid"
    return "P1" if w > 0 else "P3"


def lay_out(pattern: Pattern, a: int, b: int) -> Layout:
    """Place the pattern's boxes. With even a and b an inner pinwheel is centred exactly."""
    return Layout(
        a,
        b,
        (
            Block((x_a * a + x_b * b) // 2, (y_a * a + y_b * b) // 2, columns, rows, turned)
            for x_a, x_b, y_a, y_b, columns, rows, turned in pattern.leaves()
        ),
    )


@cache
def _cells(i: int, j: int) -> list[tuple[bool, int, int, int, int]]:
    """Yield the place of each leaf in a pattern of i × j loops.

    An entry says whether the leaf is a V-leaf, and how many H- and V-leaves lie to its left and
    below it.
    """
    side = i + j
    cells = []
    v_below = [0] * side
    for row in range(side):
        v_left = 0
        for column in range(side):
            in_h_corner = not i <= row + column < i + 2 * j - 1
            turned = not in_h_corner and (abs(column - row) >= i or (row + column - i) % 2 == 0)
            cells.append((turned, column - v_left, v_left, row - v_below[column], v_below[column]))
            v_left += turned
            v_below[column] += turned
    return cells
