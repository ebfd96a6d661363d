"""A query of the catalog, read and checked once."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from pinwheel_catalog.errors import InputError, blaming
from pinwheel_catalog.geometry.pinwheels.patterns import CATEGORIES
from pinwheel_catalog.inputs.numbers import (
    parse_choice,
    parse_count,
    parse_count_range,
    parse_share,
)
from pinwheel_catalog.inputs.pallets import Pallet, parse_pallet
from pinwheel_catalog.inputs.units import (
    Size,
    parse_beta_or_box,
    parse_box_height,
    parse_length,
    parse_unit,
)
from pinwheel_catalog.store.queries import RangeFilter

SORT_ORDERS = ("boxes", "utilization", "deviation", "tilt")
_USUAL_TOLERANCE = Fraction(1, 20)


class QueryRequest(NamedTuple):
    """The arguments of `Catalog.query` as checked values. None stands for one that was not given.

    `for_stacking` holds the pallet, the height limit and the unit as they were typed.
    """

    beta: Fraction | None
    box: Size | None
    pallet: Pallet | None
    height: Fraction | None
    max_height: Fraction | None
    tolerance: Fraction | None
    boxes: tuple[int, int] | None
    category: str | None
    fits: bool
    rigid: bool
    perfect: bool
    order: str
    limit: int | None
    unit: str
    must_stack: bool
    for_stacking: Mapping[str, Any]

    @classmethod
    def parse(cls, given: Mapping[str, Any]) -> QueryRequest:
        def read(name: str, parse: Any, *more: Any, **named: Any) -> Any:
            with blaming(name):
                return None if given.get(name) is None else parse(given[name], *more, **named)

        unit = read("unit", parse_unit)
        bare = unit or "mm"
        beta, box = parse_beta_or_box(given.get("beta"), given.get("box"), bare)
        pallet = read("pallet", parse_pallet, unit=bare)
        order = read("sort", parse_choice, "sort order", SORT_ORDERS) or "boxes"
        heights = given.get("box_height"), given.get("max_height")
        return cls(
            beta,
            box,
            pallet,
            parse_box_height(given.get("box_height"), box, bare),
            read("max_height", parse_length, "height limit", unit=bare),
            read("tolerance", parse_share, "tolerance"),
            read("boxes", parse_count_range),
            read("category", parse_choice, "category", CATEGORIES),
            bool(given.get("fits")),
            bool(given.get("rigid")),
            bool(given.get("perfect")),
            order,
            read("limit", parse_count, "limit"),
            unit or (box.unit if box else pallet.unit if pallet else "mm"),
            order == "tilt" or heights != (None, None),
            {name: given.get(name) for name in ("pallet", "max_height", "unit")},
        )._checked()

    def _checked(self) -> QueryRequest:
        """Raise InputError if an option was given without another that it depends on."""
        if self.perfect and not self.pallet:
            raise InputError("[[perfect]] needs a pallet to fill; add [[pallet]], such as P1208")
        if self.fits and not (self.box and self.pallet):
            raise InputError("[[fits]] needs a box and a pallet; add [[box]] and [[pallet]]")
        if self.must_stack and not self.height:
            raise InputError("stacking needs the box's height; add it, as [[box_height 250]]")
        if (self.must_stack or self.order != "boxes") and not self.has_a_size:
            what = "stacking" if self.must_stack else f"[[sort {self.order}]]"
            raise InputError(f"{what} needs [[pallet]], with [[beta]], [[box]] or [[perfect]]")
        return self

    @property
    def has_a_size(self) -> bool:
        """Return whether each match has a largest box: it needs a pallet, and some β."""
        return bool(self.pallet and (self.beta or self.perfect))

    @property
    def held(self) -> Size | None:
        """Return the box that the patterns must hold, if they must hold one."""
        return self.box if self.fits else None

    @property
    def range_filter(self) -> RangeFilter:
        ratios, deck = None, self.pallet
        if deck and (self.tolerance is not None or self.perfect or not self.fits):
            slack = _USUAL_TOLERANCE if self.tolerance is None else self.tolerance
            reach = 0 if self.perfect else slack * deck.alpha
            ratios = max(Fraction(1), deck.alpha - reach), deck.alpha + reach
        return RangeFilter(self.beta, ratios, self.boxes, self.category, self.rigid)

    def unstacked(self) -> QueryRequest:
        """Return the query for all the matches by their count, with no stacking."""
        return self._replace(height=None, must_stack=False, order="boxes", limit=None)
