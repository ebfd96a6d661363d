"""Format 4: the pallet chart, and the cookbook inside the file."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

_PALLET_CHART = """CREATE VIEW pallet_chart AS
SELECT pallet, boxes, beta_min, beta_max, lengths, widths,
       CASE WHEN side = 0 THEN length_mm ELSE width_mm END AS side_mm,
       least_area_mm2, layer, swapped
FROM chart_pallets JOIN chart_lines ON chart_lines.shape = chart_pallets.shape"""


def _columns(kind: type[sa.types.TypeEngine[Any]], *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind(), nullable=False) for name in names]


def upgrade() -> None:
    op.create_table(
        "chart_pallets",
        *_columns(sa.Text, "pallet", "shape"),
        *_columns(sa.REAL, "length_mm", "width_mm", "least_area_mm2"),
        sa.ForeignKeyConstraint(["pallet"], ["pallets.code"], name=op.f("fk_chart_pallets_pallet")),
        sa.PrimaryKeyConstraint("pallet", name=op.f("pk_chart_pallets")),
    )
    op.create_table(
        "chart_lines",
        *_columns(sa.Text, "shape"),
        *_columns(sa.REAL, "beta_max"),
        *_columns(sa.Integer, "boxes"),
        *_columns(sa.REAL, "beta_min"),
        *_columns(sa.Integer, "lengths", "widths", "side", "layer", "swapped"),
        sa.CheckConstraint(
            "0 < beta_min AND beta_min < beta_max", name=op.f("ck_chart_lines_ordered")
        ),
        sa.CheckConstraint(
            "side IN (0, 1) AND swapped IN (0, 1)", name=op.f("ck_chart_lines_axes")
        ),
        sa.ForeignKeyConstraint(["layer"], ["layers.id"], name=op.f("fk_chart_lines_layer")),
        sa.PrimaryKeyConstraint("shape", "beta_max", "boxes", name=op.f("pk_chart_lines")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "recipes",
        *_columns(sa.Text, "name", "question", "sql"),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_recipes")),
    )
    op.execute(_PALLET_CHART)
    op.execute("PRAGMA user_version = 4")
