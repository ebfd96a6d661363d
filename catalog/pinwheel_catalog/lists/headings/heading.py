"""What a column's heading means: its role, its unit, and the packaging that it describes."""

from enum import IntEnum
from typing import NamedTuple

from pinwheel_catalog.errors import quoted
from pinwheel_catalog.lists.headings.vocabulary import foreign_words

SIDES = "length", "width", "height"
MEASURES = (*SIDES, "depth", "size", "weight")


class Level(IntEnum):
    """Levels of packaging, from the inside out. A heading that names none stands in the middle."""

    PIECE = 0
    INNER = 1
    UNNAMED = 2
    RETAIL_PACK = 3
    PACK = 4
    BOX = 5
    CASE = 6
    OUTER_CARTON = 7
    PALLET = 8

    @property
    def label(self) -> str:
        return {1: "inside or inner pack", 2: "box"}.get(self, self.name.lower().replace("_", " "))


class Heading(NamedTuple):
    """What a heading means. Among columns of one role and level, the lowest `rank` is chosen."""

    role: str | None
    unit: str | None = None
    level: Level = Level.UNNAMED
    rank: int = 0
    unknown: tuple[str, ...] = ()
    """Words that were not understood, in a heading that has a role or nearly has one."""
    height_at: int = 2
    """In a size column: which of three numbers is the height."""
    resembles: str | None = None
    """With no role: one that the heading may have been meant to have."""
    meanings: frozenset[str] = frozenset()
    """Those of its words, as the language files name them."""

    @property
    def objection(self) -> str:
        """Return what speaks against using the column, going by its heading alone."""
        if "pallet" in self.meanings and not self.role and not self.resembles:
            return "it is about the pallet"
        if "derived" in self.meanings:
            return "it is not the carton's own measure"
        if self.is_a_bare_count:
            return "it may count pieces, boxes or a case pack"
        if unknown := foreign_words(self.unknown):
            return f"{quoted(unknown[0])} is not understood"
        return "the heading is only half understood" if self.unknown or not self.role else ""

    @property
    def is_a_bare_count(self) -> bool:
        """Return whether the heading, like "Qty", does not say what is counted."""
        return not self.role and not self.unknown and self.meanings - {"order"} == {"count"}

    @property
    def is_net(self) -> bool:
        return "net" in self.meanings

    @property
    def is_gross(self) -> bool:
        return "gross" in self.meanings
