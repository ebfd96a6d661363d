"""Turns patterns into table rows."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from typing import Any

from pinwheel_catalog.geometry.pinwheels.patterns import Embedded, Pattern, is_first_twin
from pinwheel_catalog.geometry.pinwheels.ranges import beta_ranges, is_always_perfect, perfect_beta
from pinwheel_catalog.inputs.pallets import PALLETS
from pinwheel_catalog.store import schema
from pinwheel_catalog.store.cells import cells_crossed, ratio_span
from pinwheel_catalog.store.cookbook import cookbook
from pinwheel_catalog.store.format import FORMAT_VERSION
from pinwheel_catalog.store.views import documented_columns
from pinwheel_catalog.store.writer import GrowingRows, Rows
from pinwheel_catalog.version import __version__

CITATION = (
    "Yi, Chen and Zhou (2009). The pinwheel pattern and its application to the manufacturers' "
    "pallet-loading problem. Intl. Trans. in Op. Res. DOI 10.1111/j.1475-3995.2009.00715.x"
)
_SHAPES = [(pallet.code, pallet.alpha) for pallet in PALLETS]


def reference_rows(max_boxes: int) -> Rows:
    """Return the rows that belong to no pattern."""
    return {
        schema.steps: [(step,) for step in range(max_boxes // 2)],
        schema.pallets: pallet_rows(),
        schema.metadata: [("max_boxes", str(max_boxes)), ("citation", CITATION)],
    }


def pallet_rows() -> list[tuple[Any, ...]]:
    return [(each.code, " ".join(each.aliases), *each.outline, *each.figures) for each in PALLETS]


def format_rows() -> Rows:
    """Return the rows that describe the format."""
    return {
        schema.column_docs: list(documented_columns()),
        schema.recipes: [(it.name, it.question, it.sql) for it in cookbook("catalog")],
        schema.metadata: [
            ("format_version", str(FORMAT_VERSION)),
            ("software_version", __version__),
        ],
    }


class PatternRows:
    """Numbers patterns and ranges in the order they arrive."""

    def __init__(self) -> None:
        self._pattern_ids, self._range_ids = count(1), count(1)

    def of(self, patterns: Iterable[Pattern]) -> Rows:
        rows: GrowingRows = defaultdict(list)
        for pattern in patterns:
            ranges = beta_ranges(pattern)
            if isinstance(pattern, Embedded) and not ranges:
                continue
            key = next(self._pattern_ids)
            names = pattern.notation, pattern.category, pattern.subtype, pattern.boxes
            parameters = (*pattern.parameters, None, None, None, None)[:10]
            rows[schema.patterns].append((key, *names, *parameters, is_first_twin(pattern)))
            if not ranges:
                continue
            for each in ranges:
                range_id, columns = next(self._range_ids), each.in_doubles()
                low, high = columns[1:3]
                ratios = ratio_span(pattern.contour, low, high)
                rows[schema.beta_ranges].append((range_id, key, *columns, *ratios))
                rows[schema.range_cells] += [
                    (*cell, range_id) for cell in cells_crossed(pattern.contour, low, high)
                ]
            rows[schema.leaves] += [
                (key, number, x_a / 2, x_b / 2, y_a / 2, y_b / 2, *shape)
                for number, (x_a, x_b, y_a, y_b, *shape) in enumerate(pattern.leaves())
            ]
            for code, alpha in _SHAPES:
                if beta := perfect_beta(pattern, alpha):
                    rigid = pattern.is_rigid(*beta.as_integer_ratio())
                    rows[schema.perfect_pinwheels].append((code, *names, float(beta), rigid))
                elif is_always_perfect(pattern, alpha):
                    rows[schema.perfect_pinwheels].append((code, *names, None, None))
        return rows
