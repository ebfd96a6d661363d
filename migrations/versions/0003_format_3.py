"""Format 3: the views of coordinates, in SQL that SQLite and DuckDB read alike."""

from alembic import op

revision = "0003"
down_revision = "0002"

_VIEWS = {
    "placements": """SELECT notation,
       x_a + across.step * (1 - turned) AS x_a, x_b + across.step * turned AS x_b,
       y_a + up.step * turned AS y_a, y_b + up.step * (1 - turned) AS y_b, turned, leaf
FROM patterns CROSS JOIN leaves CROSS JOIN steps AS up CROSS JOIN steps AS across
WHERE leaves.pattern_id = patterns.id AND up.step < box_rows AND across.step < box_columns""",
    "layer_placements": """SELECT layer, first_box + step AS box, turned, axis,
       u + CASE WHEN axis <> turned THEN 0 WHEN axis = 0 THEN step % box_columns
           ELSE CAST((step - step % box_columns) / box_columns AS INTEGER) END AS u,
       v + CASE WHEN axis = turned THEN 0 WHEN axis = 0 THEN step % box_columns
           ELSE CAST((step - step % box_columns) / box_columns AS INTEGER) END AS v
FROM layer_blocks CROSS JOIN layer_steps
WHERE step < box_columns * box_rows""",
}


def upgrade() -> None:
    for name, select in _VIEWS.items():
        op.execute(f"DROP VIEW IF EXISTS {name}")
        op.execute(f"CREATE VIEW {name} AS\n{select}")
    op.execute("PRAGMA user_version = 3")
