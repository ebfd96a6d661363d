"""Asymmetric block pinwheels: four unequal leaves in one loop (section 6 of the paper)."""

from dataclasses import dataclass

from pinwheel_catalog.geometry.layout import Block, Layout, has_overlap
from pinwheel_catalog.geometry.pinwheels.patterns import Pinwheel


@dataclass(frozen=True, slots=True)
class AsymmetricBlock:
    """A loop of four leaves.

    From the lower left, counter-clockwise, they are H m1×n1, V p1×q1, H m2×n2 and V p2×q2.
    """

    m1: int
    n1: int
    p1: int
    q1: int
    m2: int
    n2: int
    p2: int
    q2: int

    @property
    def notation(self) -> str:
        return f"{self.m1}x{self.n1}-{self.p1}x{self.q1}-{self.m2}x{self.n2}-{self.p2}x{self.q2}"

    @property
    def boxes(self) -> int:
        return self.m1 * self.n1 + self.p1 * self.q1 + self.m2 * self.n2 + self.p2 * self.q2

    @property
    def halves(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        return (self.m1, self.n1, self.p1, self.q1), (self.m2, self.n2, self.p2, self.q2)

    def as_symmetric(self, a: int, b: int) -> Pinwheel | None:
        """Return the catalog's pattern with these leaves, or None if this box has none."""
        first, second = self.halves
        pattern = Pinwheel(1, 1, *first)
        return None if first != second or pattern.obstacle(a, b) else pattern

    def lay_out(self, a: int, b: int) -> Layout:
        """Place each leaf in its corner of the bounding rectangle."""
        length = max(self.n1 * a + self.q1 * b, self.n2 * a + self.q2 * b)
        width = max(self.p1 * a + self.m2 * b, self.m1 * b + self.p2 * a)
        leaves = (
            Block(0, 0, self.n1, self.m1, False),
            Block(length - self.q1 * b, 0, self.q1, self.p1, True),
            Block(length - self.n2 * a, width - self.m2 * b, self.n2, self.m2, False),
            Block(0, width - self.p2 * a, self.q2, self.p2, True),
        )
        return Layout(a, b, leaves)

    def obstacle(self, a: int, b: int) -> str | None:
        return "its leaves overlap" if has_overlap(self.lay_out(a, b)) else None
