"""The catalog of symmetric and embedded pinwheels."""

import os
from bisect import insort
from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from math import prod
from typing import Any, NamedTuple, Self

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.pinwheels.patterns import CATEGORIES, Pattern
from pinwheel_catalog.inputs.numbers import (
    Value,
)
from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.units import (
    Size,
    SizeValue,
)
from pinwheel_catalog.lookup import selection
from pinwheel_catalog.lookup.matches import Match, describe, holds, largest_base
from pinwheel_catalog.lookup.request import QueryRequest
from pinwheel_catalog.store.database import Database
from pinwheel_catalog.store.queries import RangeFilter, count_by_category, count_layers, find_ranges


@dataclass(frozen=True, slots=True)
class CatalogInfo:
    """What `Catalog.info` returns.

    `patterns` counts the stored patterns by category, and `existing` those with a β range.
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


class _Row(NamedTuple):
    match: Match
    pattern: Pattern
    beta: Fraction | None


class Catalog:
    """A catalog file, open for reading. Use it in a `with` block, or call `close`.

    Args:
        path: The file to open. By default it is the one that ships with the package.

    Raises:
        FileError: If the file is no catalog, or is of a newer format.
    """

    def __init__(self, path: os.PathLike[str] | str | None = None) -> None:
        self._database = Database(path)

    @property
    def max_boxes(self) -> int:
        """Return the most boxes that a pattern of this catalog has."""
        return self._database.max_boxes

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
        tolerance: Value | None = None,
        *,
        box: SizeValue | None = None,
        fits: bool = False,
        box_height: Value | None = None,
        max_height: Value | None = None,
        boxes: Value | tuple[int, int] | None = None,
        category: str | None = None,
        rigid: bool = False,
        perfect: bool = False,
        sort: str = "boxes",
        limit: Value | None = None,
        unit: str | None = None,
        progress: Callable[[float], None] | None = None,
    ) -> list[Match]:
        """List the patterns that exist at β and have the pallet's shape, within the tolerance.

        Args:
            beta: The box's length over its width: 3.5, "7/2" or "7:2".
            pallet: A code such as "P1208", or a size.
            tolerance: How far the layer's shape may be from the pallet's, as a share. It is 5% by
                default, and with `fits` it applies only if it is given.
            box: A size whose ratio stands in for `beta`. A third number is its height.
            fits: Lists the patterns that hold this very `box` on the pallet, the fullest first.
            box_height: Adds how each pattern stacks: of `box` with `fits`, else of its largest box.
            max_height: The height limit for that, deck included; 1,800 mm by default.
            boxes: Box counts: 24, "20-40" or (20, 40).
            category: simple, block, nested or embedded.
            rigid: Keeps only layers in which no box can slide.
            perfect: Keeps only layers of just the pallet's shape.
            sort: boxes, utilization, deviation or tilt.
            limit: The most matches to return.
            unit: The unit of bare lengths; mm by default.
            progress: Is called with the share of the patterns that have been stacked.

        Raises:
            InputError: If a value cannot be read, or an option lacks another that it needs.
            FileError: If the catalog cannot be read.
        """
        return self._matches(QueryRequest.parse(locals()), progress)

    def _matches(
        self, asked: QueryRequest, progress: Callable[[float], None] | None = None
    ) -> list[Match]:
        deck, by_tilt = asked.pallet, asked.order == "tilt"
        rows = self._rows(asked.range_filter, deck, asked.held, perfect=asked.perfect)
        if asked.order == "utilization":
            rows.sort(key=lambda row: -(row.match.utilization or 0))
        elif asked.order == "deviation":
            rows.sort(key=lambda row: abs(row.match.deviation or 0))
        rows = rows if by_tilt else rows[: asked.limit]
        matches = [row.match for row in rows]
        if asked.height and deck and asked.has_a_size:
            # A third number alone was always accepted, also if no layer of it can be stacked.
            with nullcontext() if asked.must_stack else suppress(InputError):
                given, best = dict(asked.for_stacking), asked.limit if by_tilt else None
                matches = self._stacked(rows, deck, asked.held, asked.height, given, progress, best)
        if by_tilt:
            matches.sort(key=lambda match: -round(match.tilt_angle or 0, 9))
        return matches[: asked.limit]

    def _rows(
        self, wanted: RangeFilter, deck: Pallet | None, held: Size | None, *, perfect: bool
    ) -> list[_Row]:
        """List the matches by their box count; the fullest first if they must hold a box."""
        candidates = find_ranges(self._database, wanted)
        if wanted.beta is not None:
            selected = selection.at_beta(candidates, wanted, wanted.beta)
        elif perfect and deck is not None:
            selected = selection.perfect(candidates, wanted, deck.alpha)
        else:
            selected = selection.at_some_beta(candidates, wanted)
        rows, changes = [], dict[str, Any]()
        if perfect and deck:
            changes = {"contour_ratio": float(deck.alpha), "deviation": 0.0}
        for pattern, stored, beta in selected:
            if held and deck:
                if not holds(pattern, held, deck):
                    continue
                changes["utilization"] = float(pattern.boxes * prod(held.base) / prod(deck.deck))
            match = describe(pattern, stored, beta, deck)
            rows.append(_Row(replace(match, **changes) if changes else match, pattern, beta))
        return sorted(rows, key=lambda row: -row.match.boxes) if held else rows

    def _stacked(
        self,
        rows: list[_Row],
        deck: Pallet,
        held: Size | None,
        height: Fraction,
        given: dict[str, Any],
        progress: Callable[[float], None] | None,
        best: int | None,
    ) -> list[Match]:
        """Return the rows' matches with their stacking figures.

        With `best`, only the rows that could be among that many steadiest ones are stacked.
        """
        from pinwheel_catalog.lookup.stacking import stacked, tilt_bound

        def arguments(row: _Row) -> tuple[Database, str, Size, dict[str, Any]]:
            assert row.beta is not None
            base = held.base if held else largest_base(row.pattern, row.beta, deck)
            box = Size(*base, height, held.unit if held else deck.unit)
            return self._database, row.match.notation, box, given

        matches, tilts = [row.match for row in rows], list[float]()
        bounds = {
            at: tilt_bound(*arguments(row)) if best and best < len(rows) else 90
            for at, row in enumerate(rows)
            if row.beta is not None
        }
        for at in sorted(bounds, key=lambda at: -bounds[at]):
            if best and len(tilts) >= best and bounds[at] < tilts[-best]:
                break
            if progress:
                progress(len(tilts) / len(rows))
            matches[at] = replace(matches[at], **stacked(*arguments(rows[at])).figures)
            insort(tilts, matches[at].tilt_angle or 0)
        return matches

    def info(self, *, check: bool = False) -> CatalogInfo:
        """Return the catalog's versions and counts.

        Args:
            check: Also reads the whole file, and compares it with the hash from its build.

        Raises:
            FileError: If `check` finds that the file was damaged or changed.
        """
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
