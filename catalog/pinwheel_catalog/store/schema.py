"""The declared tables, with the text that fills `column_docs`. Migrations must build just this."""

from typing import Any

from sqlalchemy import (
    REAL,
    CheckConstraint,
    Column,
    ForeignKey,
    Index,
    Integer,
    Table,
    Text,
)

from pinwheel_catalog.store.columns import column, new_metadata

tables = new_metadata()


def _kind_columns() -> list[Column[Any]]:
    return [
        column("category", Text, "simple, block, nested or embedded"),
        column("subtype", Text, "1DL/S, 1DL/B, 2DL/S or 2DL/B; NULL unless nested", nullable=True),
        column("boxes", Integer, "Boxes in the layer", unit="boxes"),
    ]


_LEAF_SIZES = {
    "m": "Rows of an H-leaf",
    "n": "Columns of an H-leaf",
    "p": "Rows of a V-leaf",
    "q": "Columns of a V-leaf",
}

patterns = Table(
    "patterns",
    tables,
    column("id", Integer, "Key within this file; use notation across files", primary_key=True),
    column("notation", Text, "[i,j-]mxn-pxq, or inner@outer if embedded", unique=True),
    *_kind_columns(),
    column("i", Integer, "H-leaves along each edge"),
    column("j", Integer, "V-leaves along each edge"),
    *(column(key, Integer, f"{doc} (outer, if embedded)") for key, doc in _LEAF_SIZES.items()),
    *(
        column(f"inner_{key}", Integer, f"{doc} of the inner pinwheel, or NULL", nullable=True)
        for key, doc in _LEAF_SIZES.items()
    ),
    column("first_twin", Integer, "1 for the twin to list when the contour is square, else 0"),
    CheckConstraint("category IN ('simple', 'block', 'nested', 'embedded')", name="category"),
    CheckConstraint("(subtype IS NOT NULL) = (category = 'nested')", name="subtype"),
    CheckConstraint("(inner_m IS NOT NULL) = (category = 'embedded')", name="inner"),
    CheckConstraint("min(i, j, m, n, p, q) >= 1", name="positive"),
    CheckConstraint(
        "boxes = (i + j) * (i * m * n + j * p * q)"
        " + coalesce(2 * (inner_m * inner_n + inner_p * inner_q), 0)",
        name="boxes",
    ),
    Index(None, "boxes"),
    comment="One row per symmetric pattern, even if it exists at no beta, and per embedded "
    "pattern that exists.",
)

beta_ranges = Table(
    "beta_ranges",
    tables,
    column("id", Integer, "Key within this file", primary_key=True),
    column("pattern_id", Integer, "The pattern", ForeignKey("patterns.id"), index=True),
    column("style", Text, "P1 (n*a >= q*b and p*a >= m*b) or P3 (both reversed)"),
    column(
        "beta_min",
        REAL,
        "Least box ratio at which it exists, included. Ranges may touch, so use DISTINCT",
        unit="a/b",
    ),
    column(
        "beta_max",
        REAL,
        "Greatest box ratio at which it exists, included. Write 4.0/3: in SQLite, 4/3 is 1",
        unit="a/b",
    ),
    column("rigid_min", REAL, "Start of the rigid part; NULL if none", unit="a/b", nullable=True),
    column("rigid_max", REAL, "End of the rigid part; NULL if none", unit="a/b", nullable=True),
    column("rigid_min_open", Integer, "1 if rigid_min itself is not rigid", nullable=True),
    column("rigid_max_open", Integer, "1 if rigid_max itself is not rigid", nullable=True),
    column(
        "solid_beta",
        REAL,
        "Where the hole closes, or NULL; rigid there even outside the rigid part",
        unit="a/b",
        nullable=True,
    ),
    column("ratio_min", REAL, "Least contour ratio in the range, within 1e-9", unit="L/W"),
    column("ratio_max", REAL, "Greatest contour ratio in the range, within 1e-9", unit="L/W"),
    CheckConstraint("style IN ('P1', 'P3')", name="style"),
    CheckConstraint("1 <= beta_min AND beta_min <= beta_max", name="ordered"),
    CheckConstraint(
        "beta_min <= rigid_min AND rigid_min <= rigid_max AND rigid_max <= beta_max", name="rigid"
    ),
    CheckConstraint("solid_beta IN (beta_min, beta_max)", name="solid"),
    Index(None, "beta_min", "beta_max"),
    Index(None, "ratio_max", "ratio_min"),
    comment="One row per range of box ratios in which a pattern exists. Read it through pinwheels.",
)

range_cells = Table(
    "range_cells",
    tables,
    column("beta_cell", Integer, "16*e + floor(16*f), for beta = (1+f) * 2^e", primary_key=True),
    column("ratio_cell", Integer, "The same for the contour ratio, from 1 up", primary_key=True),
    column("range_id", Integer, "The range", ForeignKey("beta_ranges.id"), primary_key=True),
    sqlite_with_rowid=False,
    comment="The program's search index: the cells of a grid that each range crosses.",
)

leaves = Table(
    "leaves",
    tables,
    column("pattern_id", Integer, "The pattern", ForeignKey("patterns.id"), primary_key=True),
    column("leaf", Integer, "Leaf number from 0, row by row, inner ones last", primary_key=True),
    column("x_a", REAL, "The lower left corner has x = x_a*a + x_b*b", unit="box lengths"),
    column("x_b", REAL, "See x_a", unit="box widths"),
    column("y_a", REAL, "The lower left corner has y = y_a*a + y_b*b", unit="box lengths"),
    column("y_b", REAL, "See y_a", unit="box widths"),
    column("box_columns", Integer, "Boxes along x", unit="boxes"),
    column("box_rows", Integer, "Boxes along y", unit="boxes"),
    column("turned", Integer, "0 if the box's length a lies along x, 1 if along y"),
    CheckConstraint("box_columns >= 1 AND box_rows >= 1", name="filled"),
    CheckConstraint("turned IN (0, 1)", name="turned"),
    sqlite_with_rowid=False,
    comment="One row per leaf of a pattern that exists. Read it through placements.",
)

steps = Table(
    "steps",
    tables,
    column("step", Integer, "0, 1, 2, ...", primary_key=True),
    comment="Whole numbers, with which placements unfolds leaves into boxes.",
)

pallets = Table(
    "pallets",
    tables,
    column("code", Text, "The pallet's name", primary_key=True),
    column("aliases", Text, "Other names, separated by spaces"),
    column("length_mm", REAL, "Longer side of the deck", unit="mm"),
    column("width_mm", REAL, "Shorter side of the deck", unit="mm"),
    column("deck_height_mm", REAL, "Typical height; NULL if unknown", unit="mm", nullable=True),
    column("weight_kg", REAL, "Typical own weight; NULL if unknown", unit="kg", nullable=True),
    column("safe_load_kg", REAL, "Typical safe load; NULL if unknown", unit="kg", nullable=True),
    CheckConstraint("length_mm >= width_mm AND width_mm > 0", name="sides"),
    comment="One row per standard pallet.",
)

perfect_pinwheels = Table(
    "perfect_pinwheels",
    tables,
    column("pallet", Text, "The pallet", ForeignKey("pallets.code"), primary_key=True),
    column("notation", Text, "The pattern", ForeignKey("patterns.notation"), primary_key=True),
    *_kind_columns(),
    column("beta", REAL, "Box ratio that fills it; NULL if all do", unit="a/b", nullable=True),
    column("rigid", Integer, "1 if rigid at beta, else 0; NULL with beta", nullable=True),
    CheckConstraint("beta >= 1", name="beta"),
    CheckConstraint("(beta IS NULL) = (rigid IS NULL)", name="rigid"),
    Index(None, "notation"),
    comment="One row per pattern and pallet whose shapes can be equal. Both twins are listed.",
)

_LAYER = "The stored layer"
_AXIS = "0 for x, 1 for y"

layers = Table(
    "layers",
    tables,
    column("id", Integer, "Key within this file", primary_key=True),
    column(
        "boxes",
        Integer,
        "Boxes in the layer. The most among those that fit, either way round, is the best count "
        "only within the layer_ limits in metadata",
        unit="boxes",
        index=True,
    ),
    column("category", Text, "Its kind by its cuts, for the box that it was found for"),
    column("notation", Text, "Its notation, if it is a pinwheel with one", nullable=True),
    CheckConstraint("boxes >= 1", name="boxes"),
    info={"format": 2},
    comment="One row per stored layer. It is valid for any a >= b, and fits where its spans do.",
)

layer_spans = Table(
    "layer_spans",
    tables,
    column("layer", Integer, _LAYER, ForeignKey("layers.id"), primary_key=True),
    column(
        "axis",
        Integer,
        f"{_AXIS}. A layer may have to be turned, so try the pallet both ways round",
        primary_key=True,
    ),
    column(
        "u",
        Integer,
        "In every row of a layer, u*a + v*b must be within that side. a is the box's longer side",
        unit="box lengths",
        primary_key=True,
    ),
    column("v", Integer, "See u", unit="box widths"),
    CheckConstraint("axis IN (0, 1)", name="axis"),
    sqlite_with_rowid=False,
    info={"format": 2},
    comment="One row per chain of blocks across a layer that can be the longest.",
)

layer_blocks = Table(
    "layer_blocks",
    tables,
    column("layer", Integer, _LAYER, ForeignKey("layers.id"), primary_key=True),
    column("first_box", Integer, "The number of its first box, from 0", primary_key=True),
    column("axis", Integer, _AXIS, primary_key=True),
    column(
        "u", Integer, "It starts at the greatest u*a + v*b", unit="box lengths", primary_key=True
    ),
    column("v", Integer, "See u", unit="box widths"),
    column("box_columns", Integer, "Boxes along x", unit="boxes"),
    column("box_rows", Integer, "Boxes along y", unit="boxes"),
    column("turned", Integer, "0 if the box's length a lies along x, 1 if along y"),
    CheckConstraint("box_columns >= 1 AND box_rows >= 1", name="filled"),
    sqlite_with_rowid=False,
    info={"format": 2},
    comment="One row per block of a layer and chain that leads to it. Read layer_placements.",
)

layer_steps = Table(
    "layer_steps",
    tables,
    column("step", Integer, "0, 1, 2, ...", primary_key=True),
    info={"format": 2},
    comment="Whole numbers, with which layer_placements unfolds blocks into boxes.",
)

_SHAPE = "The deck's length to its width, such as 3:2"

chart_pallets = Table(
    "chart_pallets",
    tables,
    column("pallet", Text, "The standard pallet", ForeignKey("pallets.code"), primary_key=True),
    column("shape", Text, _SHAPE),
    column("length_mm", REAL, "The longer side, and a millionth of a mm", unit="mm"),
    column("width_mm", REAL, "The shorter side, and a millionth of a mm", unit="mm"),
    column(
        "least_area_mm2",
        REAL,
        "length * width must be greater than this. A smaller box is outside the chart",
        unit="mm²",
    ),
    info={"format": 4},
    comment="One row per pallet that has a chart. Read it through pallet_chart.",
)

chart_lines = Table(
    "chart_lines",
    tables,
    column("shape", Text, _SHAPE, primary_key=True),
    column("beta_max", REAL, "See beta_min", unit="length/width", primary_key=True),
    column(
        "boxes",
        Integer,
        "So many boxes fit, if the row's three conditions hold. Take the greatest",
        unit="boxes",
        primary_key=True,
    ),
    column(
        "beta_min",
        REAL,
        "1.0 * length / width must be between this and beta_max. Either side may be the longer",
        unit="length/width",
    ),
    column(
        "lengths",
        Integer,
        "lengths * length + widths * width must be at most side_mm",
        unit="box lengths",
    ),
    column("widths", Integer, "See lengths", unit="box widths"),
    column("side", Integer, "0 if that row lies along the deck's longer side, 1 if across it"),
    column("layer", Integer, "The stored layer that does it", ForeignKey("layers.id")),
    column("swapped", Integer, "1 if that layer's x lies along the deck's shorter side, else 0"),
    CheckConstraint("0 < beta_min AND beta_min < beta_max", name="ordered"),
    CheckConstraint("side IN (0, 1) AND swapped IN (0, 1)", name="axes"),
    sqlite_with_rowid=False,
    info={"format": 4},
    comment="One row per shape of deck, count and range of box ratios. Read pallet_chart.",
)

recipes = Table(
    "recipes",
    tables,
    column("name", Text, "As `sql --recipe` takes it", primary_key=True),
    column("question", Text, "What the query answers, and what it needs"),
    column("sql", Text, "The query, for SQLite, DuckDB and PostgreSQL alike"),
    info={"format": 4},
    comment="One row per query of the cookbook. Start with the first.",
)

metadata = Table(
    "metadata",
    tables,
    column(
        "key",
        Text,
        "format_version, software_version, max_boxes, content_hash, citation, layer_boxes, "
        "layer_max_beta or layer_max_alpha",
        primary_key=True,
    ),
    column("value", Text, "The value, as text. Cast it to compare it with a number"),
    comment="Facts about this file.",
)

column_docs = Table(
    "column_docs",
    tables,
    column("table_name", Text, "A table or view", primary_key=True),
    column("column_name", Text, "One of its columns", primary_key=True),
    column("unit", Text, "The unit, or NULL", nullable=True),
    column("description", Text, "What the column holds"),
    comment="One row per column of every table and view.",
)


def tables_of(format_version: int) -> list[Table]:
    return [each for each in tables.tables.values() if each.info.get("format", 1) <= format_version]
