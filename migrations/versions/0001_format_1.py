"""Format 1, from an empty file."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_PINWHEELS = """CREATE VIEW pinwheels AS
SELECT notation, category, subtype, boxes, style, beta_min, beta_max,
       rigid_min, rigid_max, rigid_min_open, rigid_max_open, solid_beta,
       i * n AS length_a, j * q AS length_b, j * p AS width_a, i * m AS width_b, first_twin
FROM beta_ranges JOIN patterns ON patterns.id = beta_ranges.pattern_id"""

_PLACEMENTS = """CREATE VIEW placements AS
SELECT notation,
       x_a + across.step * (1 - turned) AS x_a, x_b + across.step * turned AS x_b,
       y_a + up.step * turned AS y_a, y_b + up.step * (1 - turned) AS y_b, turned, leaf
FROM patterns
CROSS JOIN leaves ON leaves.pattern_id = patterns.id
CROSS JOIN steps AS up ON up.step < box_rows
CROSS JOIN steps AS across ON across.step < box_columns"""


def upgrade() -> None:
    op.create_table(
        "column_docs",
        sa.Column("table_name", sa.Text(), nullable=False),
        sa.Column("column_name", sa.Text(), nullable=False),
        sa.Column("unit", sa.Text(), nullable=True),
        sa.Column("description", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("table_name", "column_name", name=op.f("pk_column_docs")),
    )
    op.create_table(
        "metadata",
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_metadata")),
    )
    op.create_table(
        "pallets",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("aliases", sa.Text(), nullable=False),
        sa.Column("length_mm", sa.REAL(), nullable=False),
        sa.Column("width_mm", sa.REAL(), nullable=False),
        sa.Column("deck_height_mm", sa.REAL(), nullable=True),
        sa.Column("weight_kg", sa.REAL(), nullable=True),
        sa.Column("safe_load_kg", sa.REAL(), nullable=True),
        sa.CheckConstraint("length_mm >= width_mm AND width_mm > 0", name=op.f("ck_pallets_sides")),
        sa.PrimaryKeyConstraint("code", name=op.f("pk_pallets")),
    )
    op.create_table(
        "patterns",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("notation", sa.Text(), nullable=False),
        sa.Column("category", sa.Text(), nullable=False),
        sa.Column("subtype", sa.Text(), nullable=True),
        sa.Column("boxes", sa.Integer(), nullable=False),
        sa.Column("i", sa.Integer(), nullable=False),
        sa.Column("j", sa.Integer(), nullable=False),
        sa.Column("m", sa.Integer(), nullable=False),
        sa.Column("n", sa.Integer(), nullable=False),
        sa.Column("p", sa.Integer(), nullable=False),
        sa.Column("q", sa.Integer(), nullable=False),
        sa.Column("inner_m", sa.Integer(), nullable=True),
        sa.Column("inner_n", sa.Integer(), nullable=True),
        sa.Column("inner_p", sa.Integer(), nullable=True),
        sa.Column("inner_q", sa.Integer(), nullable=True),
        sa.Column("first_twin", sa.Integer(), nullable=False),
        sa.CheckConstraint(
            "(inner_m IS NOT NULL) = (category = 'embedded')", name=op.f("ck_patterns_inner")
        ),
        sa.CheckConstraint(
            "(subtype IS NOT NULL) = (category = 'nested')", name=op.f("ck_patterns_subtype")
        ),
        sa.CheckConstraint(
            "category IN ('simple', 'block', 'nested', 'embedded')",
            name=op.f("ck_patterns_category"),
        ),
        sa.CheckConstraint(
            "boxes = (i + j) * (i * m * n + j * p * q)"
            " + coalesce(2 * (inner_m * inner_n + inner_p * inner_q), 0)",
            name=op.f("ck_patterns_boxes"),
        ),
        sa.CheckConstraint("min(i, j, m, n, p, q) >= 1", name=op.f("ck_patterns_positive")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_patterns")),
        sa.UniqueConstraint("notation", name=op.f("uq_patterns_notation")),
    )
    op.create_index(op.f("ix_patterns_boxes"), "patterns", ["boxes"])
    op.create_table(
        "steps",
        sa.Column("step", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("step", name=op.f("pk_steps")),
    )
    op.create_table(
        "beta_ranges",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("pattern_id", sa.Integer(), nullable=False),
        sa.Column("style", sa.Text(), nullable=False),
        sa.Column("beta_min", sa.REAL(), nullable=False),
        sa.Column("beta_max", sa.REAL(), nullable=False),
        sa.Column("rigid_min", sa.REAL(), nullable=True),
        sa.Column("rigid_max", sa.REAL(), nullable=True),
        sa.Column("rigid_min_open", sa.Integer(), nullable=True),
        sa.Column("rigid_max_open", sa.Integer(), nullable=True),
        sa.Column("solid_beta", sa.REAL(), nullable=True),
        sa.Column("ratio_min", sa.REAL(), nullable=False),
        sa.Column("ratio_max", sa.REAL(), nullable=False),
        sa.CheckConstraint("style IN ('P1', 'P3')", name=op.f("ck_beta_ranges_style")),
        sa.CheckConstraint(
            "1 <= beta_min AND beta_min <= beta_max", name=op.f("ck_beta_ranges_ordered")
        ),
        sa.CheckConstraint(
            "beta_min <= rigid_min AND rigid_min <= rigid_max AND rigid_max <= beta_max",
            name=op.f("ck_beta_ranges_rigid"),
        ),
        sa.CheckConstraint("solid_beta IN (beta_min, beta_max)", name=op.f("ck_beta_ranges_solid")),
        sa.ForeignKeyConstraint(
            ["pattern_id"], ["patterns.id"], name=op.f("fk_beta_ranges_pattern_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_beta_ranges")),
    )
    op.create_index(op.f("ix_beta_ranges_beta_min"), "beta_ranges", ["beta_min", "beta_max"])
    op.create_index(op.f("ix_beta_ranges_pattern_id"), "beta_ranges", ["pattern_id"])
    op.create_index(op.f("ix_beta_ranges_ratio_max"), "beta_ranges", ["ratio_max", "ratio_min"])
    op.create_table(
        "leaves",
        sa.Column("pattern_id", sa.Integer(), nullable=False),
        sa.Column("leaf", sa.Integer(), nullable=False),
        sa.Column("x_a", sa.REAL(), nullable=False),
        sa.Column("x_b", sa.REAL(), nullable=False),
        sa.Column("y_a", sa.REAL(), nullable=False),
        sa.Column("y_b", sa.REAL(), nullable=False),
        sa.Column("box_columns", sa.Integer(), nullable=False),
        sa.Column("box_rows", sa.Integer(), nullable=False),
        sa.Column("turned", sa.Integer(), nullable=False),
        sa.CheckConstraint("box_columns >= 1 AND box_rows >= 1", name=op.f("ck_leaves_filled")),
        sa.CheckConstraint("turned IN (0, 1)", name=op.f("ck_leaves_turned")),
        sa.ForeignKeyConstraint(["pattern_id"], ["patterns.id"], name=op.f("fk_leaves_pattern_id")),
        sa.PrimaryKeyConstraint("pattern_id", "leaf", name=op.f("pk_leaves")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "perfect_pinwheels",
        sa.Column("pallet", sa.Text(), nullable=False),
        sa.Column("notation", sa.Text(), nullable=False),
        sa.Column("category", sa.Text(), nullable=False),
        sa.Column("subtype", sa.Text(), nullable=True),
        sa.Column("boxes", sa.Integer(), nullable=False),
        sa.Column("beta", sa.REAL(), nullable=True),
        sa.Column("rigid", sa.Integer(), nullable=True),
        sa.CheckConstraint(
            "(beta IS NULL) = (rigid IS NULL)", name=op.f("ck_perfect_pinwheels_rigid")
        ),
        sa.CheckConstraint("beta >= 1", name=op.f("ck_perfect_pinwheels_beta")),
        sa.ForeignKeyConstraint(
            ["notation"], ["patterns.notation"], name=op.f("fk_perfect_pinwheels_notation")
        ),
        sa.ForeignKeyConstraint(
            ["pallet"], ["pallets.code"], name=op.f("fk_perfect_pinwheels_pallet")
        ),
        sa.PrimaryKeyConstraint("pallet", "notation", name=op.f("pk_perfect_pinwheels")),
    )
    op.create_index(op.f("ix_perfect_pinwheels_notation"), "perfect_pinwheels", ["notation"])
    op.create_table(
        "range_cells",
        sa.Column("beta_cell", sa.Integer(), nullable=False),
        sa.Column("ratio_cell", sa.Integer(), nullable=False),
        sa.Column("range_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["range_id"], ["beta_ranges.id"], name=op.f("fk_range_cells_range_id")
        ),
        sa.PrimaryKeyConstraint("beta_cell", "ratio_cell", "range_id", name=op.f("pk_range_cells")),
        sqlite_with_rowid=False,
    )
    op.execute(_PINWHEELS)
    op.execute(_PLACEMENTS)
    op.execute("PRAGMA application_id = 1346981463")
    op.execute("PRAGMA user_version = 1")
