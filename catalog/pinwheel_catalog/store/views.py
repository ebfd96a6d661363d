"""The declared views, and the documentation of every column."""

from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

from sqlalchemy import Column

from pinwheel_catalog.store.schema import (
    beta_ranges,
    chart_lines,
    chart_pallets,
    layer_blocks,
    leaves,
    patterns,
    tables,
)

ColumnDoc: TypeAlias = tuple[str, str | None, str]


class View(NamedTuple):
    name: str
    comment: str
    select: str
    columns: tuple[ColumnDoc, ...]
    format_version: int = 1


def docs_of(*columns: Column[Any]) -> tuple[ColumnDoc, ...]:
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
        *docs_of(*(patterns.c[name] for name in ("notation", "category", "subtype", "boxes"))),
        *docs_of(*(beta_ranges.c[name] for name in _RANGE_COLUMNS.split())),
        (
            "length_a",
            "box lengths",
            "The contour's length is L = length_a*a + length_b*b. "
            "Both twins are stored, so L may be under W",
        ),
        ("length_b", "box widths", "See length_a"),
        ("width_a", "box lengths", "The contour's width is W = width_a*a + width_b*b"),
        ("width_b", "box widths", "See width_a"),
        *docs_of(patterns.c.first_twin),
    ),
)

# CROSS JOIN fixes the order of the loops, so SQLite does not start from the steps.
# DuckDB reads these views too. It takes no ON after CROSS JOIN, and its / does not round down.
PLACEMENTS = View(
    "placements",
    "One row per box of a pattern. At a ratio outside its ranges, the boxes overlap.",
    """SELECT notation,
       x_a + across.step * (1 - turned) AS x_a, x_b + across.step * turned AS x_b,
       y_a + up.step * turned AS y_a, y_b + up.step * (1 - turned) AS y_b, turned, leaf
FROM patterns CROSS JOIN leaves CROSS JOIN steps AS up CROSS JOIN steps AS across
WHERE leaves.pattern_id = patterns.id AND up.step < box_rows AND across.step < box_columns""",
    docs_of(
        patterns.c.notation,
        *(leaves.c[name] for name in ("x_a", "x_b", "y_a", "y_b", "turned", "leaf")),
    ),
)

LAYER_PLACEMENTS = View(
    "layer_placements",
    "One row per box of a stored layer and chain that leads to it.",
    """SELECT layer, first_box + step AS box, turned, axis,
       u + CASE WHEN axis <> turned THEN 0 WHEN axis = 0 THEN step % box_columns
           ELSE CAST((step - step % box_columns) / box_columns AS INTEGER) END AS u,
       v + CASE WHEN axis = turned THEN 0 WHEN axis = 0 THEN step % box_columns
           ELSE CAST((step - step % box_columns) / box_columns AS INTEGER) END AS v
FROM layer_blocks CROSS JOIN layer_steps
WHERE step < box_columns * box_rows""",
    (
        *docs_of(layer_blocks.c.layer),
        ("box", None, "The box's number within the layer, from 0"),
        *docs_of(layer_blocks.c.turned, layer_blocks.c.axis),
        (
            "u",
            "box lengths",
            "The box's x or y is the greatest u*a + v*b of its rows, so group by box and axis",
        ),
        ("v", "box widths", "See u"),
    ),
    format_version=2,
)

PALLET_CHART = View(
    "pallet_chart",
    "How many boxes of any size fit in a layer of each standard pallet, in one join.",
    """SELECT pallet, boxes, beta_min, beta_max, lengths, widths,
       CASE WHEN side = 0 THEN length_mm ELSE width_mm END AS side_mm,
       least_area_mm2, layer, swapped
FROM chart_pallets JOIN chart_lines ON chart_lines.shape = chart_pallets.shape""",
    (
        *docs_of(chart_pallets.c.pallet),
        *docs_of(
            *(chart_lines.c[it] for it in ("boxes", "beta_min", "beta_max", "lengths", "widths"))
        ),
        ("side_mm", "mm", "A side of the deck, with a millionth of a mm so that exact fits count"),
        *docs_of(chart_pallets.c.least_area_mm2, chart_lines.c.layer, chart_lines.c.swapped),
    ),
    format_version=4,
)

VIEWS = (PINWHEELS, PLACEMENTS, LAYER_PLACEMENTS, PALLET_CHART)


def views_of(format_version: int) -> list[View]:
    return [view for view in VIEWS if view.format_version <= format_version]


def documented_columns() -> Iterator[tuple[str, str, str | None, str]]:
    for view in VIEWS:
        yield from ((view.name, *column) for column in view.columns)
    for table in tables.tables.values():
        yield from ((table.name, *column) for column in docs_of(*table.columns))
    yield "alembic_version", "version_num", None, "The last schema migration applied"
