"""The declared views, and the documentation of every column."""

from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

from sqlalchemy import Column

from pinwheel_catalog.store.schema import beta_ranges, leaves, patterns, tables

ColumnDoc: TypeAlias = tuple[str, str | None, str]


class View(NamedTuple):
    name: str
    comment: str
    select: str
    columns: tuple[ColumnDoc, ...]


def _docs(*columns: Column[Any]) -> tuple[ColumnDoc, ...]:
    return tuple((column.name, column.info["unit"], str(column.doc)) for column in columns)


_RANGE_COLUMNS = (
    "style beta_min beta_max rigid_min rigid_max rigid_min_open rigid_max_open solid_beta"
)

PINWHEELS = View(
    "pinwheels",
    "One row per range of box ratios of a pattern. Ranges that touch keep both rows.",
    """SELECT notation, category, subtype, boxes, style, beta_min, beta_max,
       rigid_min, rigid_max, rigid_min_open, rigid_max_open, solid_beta,
       i * n AS length_a, j * q AS length_b, j * p AS width_a, i * m AS width_b, first_twin
FROM beta_ranges JOIN patterns ON patterns.id = beta_ranges.pattern_id""",
    (
        *_docs(*(patterns.c[name] for name in ("notation", "category", "subtype", "boxes"))),
        *_docs(*(beta_ranges.c[name] for name in _RANGE_COLUMNS.split())),
        ("length_a", "box lengths", "The contour's length is L = length_a*a + length_b*b"),
        ("length_b", "box widths", "See length_a"),
        ("width_a", "box lengths", "The contour's width is W = width_a*a + width_b*b"),
        ("width_b", "box widths", "See width_a"),
        *_docs(patterns.c.first_twin),
    ),
)

# CROSS JOIN fixes the order of the loops, so no client's planner starts from the steps.
PLACEMENTS = View(
    "placements",
    "One row per box of a pattern that exists, from the contour's lower left corner.",
    """SELECT notation,
       x_a + across.step * (1 - turned) AS x_a, x_b + across.step * turned AS x_b,
       y_a + up.step * turned AS y_a, y_b + up.step * (1 - turned) AS y_b, turned, leaf
FROM patterns
CROSS JOIN leaves ON leaves.pattern_id = patterns.id
CROSS JOIN steps AS up ON up.step < box_rows
CROSS JOIN steps AS across ON across.step < box_columns""",
    _docs(
        patterns.c.notation,
        *(leaves.c[name] for name in ("x_a", "x_b", "y_a", "y_b", "turned", "leaf")),
    ),
)

VIEWS = (PINWHEELS, PLACEMENTS)


def documented_columns() -> Iterator[tuple[str, str, str | None, str]]:
    for view in VIEWS:
        yield from ((view.name, *column) for column in view.columns)
    for table in tables.tables.values():
        yield from ((table.name, *column) for column in _docs(*table.columns))
    yield "alembic_version", "version_num", None, "The last schema migration applied"
