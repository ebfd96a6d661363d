"""The catalog of symmetric and embedded pinwheels."""

import os
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Self

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.patterns import CATEGORIES
from pinwheel_catalog.inputs.numbers import (
    Value,
    parse_choice,
    parse_count,
    parse_count_range,
    parse_share,
)
from pinwheel_catalog.inputs.pallets import parse_pallet
from pinwheel_catalog.inputs.units import SizeValue, parse_beta_or_box, parse_unit
from pinwheel_catalog.lookup import selection
from pinwheel_catalog.lookup.matches import Match, describe
from pinwheel_catalog.store.database import Database
from pinwheel_catalog.store.queries import RangeFilter, count_by_category, count_layers, find_ranges

SORT_ORDERS = ("boxes", "utilization", "deviation")


@dataclass(frozen=True, slots=True)
class CatalogInfo:
    """`patterns` counts the stored patterns by category, and `existing` those with a β range.

    `layers` counts the stored best layers, for pallets of up to `layer_boxes` boxes.
    """

    path: str
    format_version: int
    software_version: str | None
    max_boxes: int
    content_hash: str | None
    citation: str | None
    patterns: dict[str, int]
    existing: dict[str, int]
    checked: bool
    layers: int
    layer_boxes: int


class Catalog:
    """A catalog file, open for reading. With no path, the one that ships with the package."""

    def __init__(self, path: os.PathLike[str] | str | None = None) -> None:
        self._database = Database(path)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._database.close()

    def query(
        self,
        beta: Value | None = None,
        pallet: SizeValue | None = None,
        tolerance: Value = "5%",
        *,
        box: SizeValue | None = None,
        boxes: Value | tuple[int, int] | None = None,
        category: str | None = None,
        rigid: bool = False,
        perfect: bool = False,
        sort: str = "boxes",
        limit: Value | None = None,
        unit: str | None = None,
    ) -> list[Match]:
        """The patterns that exist at β and have the pallet's shape, within the tolerance.

        Args:
            beta: The box's length over its width: 3.5, "7/2" or "7:2".
            pallet: A code such as "P1208", or a size.
            tolerance: How far the layer's shape may be from the pallet's, as a share.
            box: A size whose ratio stands in for `beta`.
            boxes: Box counts: 24, "20-40" or (20, 40).
            category: simple, block, nested or embedded.
            rigid: Keeps only layers in which no box can slide.
            perfect: Keeps only layers of just the pallet's shape.
            sort: boxes, utilization or deviation.
            limit: The most matches to return.
            unit: That of bare lengths; mm by default.
        """
        bare = parse_unit(unit) or "mm"
        ratio, _ = parse_beta_or_box(beta, box, bare)
        deck = None if pallet is None else parse_pallet(pallet, unit=bare)
        slack = parse_share(tolerance, "tolerance")
        order = parse_choice(sort, "sort order", SORT_ORDERS)
        most_rows = None if limit is None else parse_count(limit, "limit")
        if perfect and deck is None:
            raise InputError("--perfect needs a pallet to fill; add --pallet, such as P1208")
        if order != "boxes" and (deck is None or not (ratio or perfect)):
            raise InputError(f"--sort {order} needs --pallet, with --beta, --box or --perfect")
        ratios = None
        if deck is not None:
            reach = 0 if perfect else slack * deck.alpha
            ratios = max(Fraction(1), deck.alpha - reach), deck.alpha + reach
        wanted = RangeFilter(
            ratio,
            ratios,
            None if boxes is None else parse_count_range(boxes),
            None if category is None else parse_choice(category, "category", CATEGORIES),
            rigid,
        )
        candidates = find_ranges(self._database, wanted)
        if ratio is not None:
            selected = selection.at_beta(candidates, wanted, ratio)
        elif perfect and deck is not None:
            selected = selection.perfect(candidates, wanted, deck.alpha)
        else:
            selected = selection.at_some_beta(candidates, wanted)
        matches = [describe(*row, deck) for row in selected]
        if perfect and deck is not None:
            shape = float(deck.alpha)
            matches = [replace(match, contour_ratio=shape, deviation=0.0) for match in matches]
        if order == "utilization":
            matches.sort(key=lambda match: -(match.utilization or 0))
        elif order == "deviation":
            matches.sort(key=lambda match: abs(match.deviation or 0))
        return matches[:most_rows]

    def info(self, *, check: bool = False) -> CatalogInfo:
        """Versions and counts. `check` raises FileError if the file was damaged or changed."""
        database = self._database
        if check:
            from pinwheel_catalog.store import integrity

            integrity.check(database)
        counts = count_by_category(database)
        return CatalogInfo(
            path=str(database.path.resolve()),
            format_version=database.format_version,
            software_version=database.metadata.get("software_version"),
            max_boxes=database.max_boxes,
            content_hash=database.metadata.get("content_hash"),
            citation=database.metadata.get("citation"),
            patterns={name: counts.get(name, (0, 0))[0] for name in CATEGORIES},
            existing={name: counts.get(name, (0, 0))[1] for name in CATEGORIES},
            checked=check,
            layers=count_layers(database),
            layer_boxes=int(str(database.metadata.get("layer_boxes", 0))),
        )
