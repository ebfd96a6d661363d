"""A database of a list's plans. A layer that repeats is stored once, and a view unfolds it."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from pinwheel_catalog.store.format import PLANS_APPLICATION_ID, PLANS_FORMAT_VERSION
from pinwheel_catalog.version import __version__

MOST_COLUMNS = 2000  # SQLite's usual limit.


class Field(NamedTuple):
    name: str
    kind: str
    unit: str | None
    description: str


class StoredLoad(NamedTuple):
    """A load as it is stored.

    `drawings` holds the boxes of each different layer, and `layers` holds each layer's index into
    those, its z and whether a pad lies under it.
    """

    drawings: list[list[tuple[Any, ...]]]
    layers: list[tuple[int, float, bool]]


BOX = (
    Field("x", "REAL", "mm", "The box's left edge, from the deck's left edge"),
    Field("y", "REAL", "mm", "The box's front edge, from the deck's front edge"),
    Field("dx", "REAL", "mm", "Its extent along x"),
    Field("dy", "REAL", "mm", "Its extent along y"),
    Field("dz", "REAL", "mm", "Its height; NULL if the list has none"),
    Field("cx", "REAL", "mm", "Its centre's x"),
    Field("cy", "REAL", "mm", "Its centre's y"),
    Field("rotation", "INTEGER", "degrees", "0 with its length along x, else 90"),
    Field("label_angle", "INTEGER", "degrees", "Where its label faces, counter-clockwise from +x"),
    Field("pick", "INTEGER", None, "The robot's pick within the layer, from 1"),
)
ROW = Field("row", "INTEGER", None, "The row's number in the list")
SKU = Field("sku", "TEXT", None, "The row's SKU")
_LOAD = Field("load", "INTEGER", None, "A load, which rows with equal values share")
# This released name means a drawing of a layer. Elsewhere a tier is a level of pallets.
_TIER = Field("tier", "INTEGER", None, "A layout of boxes, which a load's layers share")
_LAYER = Field("layer", "INTEGER", None, "The layer, from 1 at the bottom")
_SEQUENCE = Field("sequence", "INTEGER", None, "The order of placing within the layer, from 1")
_Z = Field("z", "REAL", "mm", "The layer's underside, above the deck")
_PAD = Field("pad_below", "INTEGER", None, "1 if a pad lies under the layer")
_TABLES = {
    "plan_loads": ((ROW, _LOAD), 1),
    "load_layers": ((_LOAD, _LAYER, _TIER, _Z, _PAD), 2),
    "tier_boxes": ((_TIER, _SEQUENCE, *BOX), 2),
    "metadata": (
        (Field("key", "TEXT", None, "A fact's name"), Field("value", "TEXT", None, "Its value")),
        1,
    ),
    "settings": (
        (
            Field("name", "TEXT", None, "An option of the run"),
            Field("value", "TEXT", None, "As typed"),
        ),
        1,
    ),
    "column_docs": (
        (
            Field("table_name", "TEXT", None, "A table or view"),
            Field("column_name", "TEXT", None, "One of its columns"),
            Field("unit", "TEXT", None, "The unit, or NULL"),
            Field("description", "TEXT", None, "What the column holds"),
        ),
        2,
    ),
}
"""Each table's fields, and how many of the first make its key."""

_PLACEMENTS = (ROW, SKU, _LAYER, _SEQUENCE, *BOX[:2], _Z, *BOX[2:-1], _PAD, BOX[-1])
_PLACEMENTS_VIEW = f"""CREATE VIEW placements AS
SELECT plans."row", plans.sku, layer.layer, box.sequence, box.x, box.y, layer.z,
       {", ".join(f"box.{field.name}" for field in BOX[2:-1])}, layer.pad_below, box.pick
FROM plans
JOIN plan_loads ON plan_loads."row" = plans."row"
JOIN load_layers AS layer ON layer.load = plan_loads.load
JOIN tier_boxes AS box ON box.tier = layer.tier"""


@contextmanager
def writing_plans(path: Path) -> Iterator[PlansWriter]:
    """Yield a writer that fills an empty scratch file with plans, and commit when it is done."""
    try:
        with closing(sqlite3.connect(path)) as connection:
            yield PlansWriter(connection)
            connection.execute("ANALYZE")
            connection.commit()
    except sqlite3.OperationalError as error:
        raise OSError(str(error)) from error


class PlansWriter:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection, self._loads, self._drawings = connection, 0, 0
        # No journal is needed, because the file is thrown away if writing fails.
        connection.executescript(
            "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; "
            f"PRAGMA application_id = {PLANS_APPLICATION_ID}; "
            f"PRAGMA user_version = {PLANS_FORMAT_VERSION}"
        )
        for name, (fields, keys) in _TABLES.items():
            self._create(name, fields, keys)
        for name, (fields, _) in _TABLES.items():
            self._document(name, fields)
        facts = {"format_version": str(PLANS_FORMAT_VERSION), "software_version": __version__}
        self._insert("metadata", 2, facts.items())

    def add_load(self, rows: Iterable[int], load: StoredLoad) -> None:
        self._loads += 1
        first, self._drawings = self._drawings + 1, self._drawings + len(load.drawings)
        self._insert("plan_loads", 2, ((row, self._loads) for row in rows))
        layers = (
            (self._loads, number, first + drawing, z, pad)
            for number, (drawing, z, pad) in enumerate(load.layers, 1)
        )
        self._insert("load_layers", 5, layers)
        for number, boxes in enumerate(load.drawings, first):
            numbered = ((number, sequence, *box) for sequence, box in enumerate(boxes, 1))
            self._insert("tier_boxes", 2 + len(BOX), numbered)

    def add_settings(self, settings: dict[str, str]) -> None:
        texts = (
            (name, it.encode(errors="backslashreplace").decode()) for name, it in settings.items()
        )
        self._insert("settings", 2, texts)

    def add_plans(self, fields: Sequence[Field], rows: Iterable[Sequence[Any]]) -> None:
        """Write the table of plans. Call it once, with ROW and SKU as the first fields."""
        self._create("plans", fields, 1)
        self._insert("plans", len(fields), rows)
        self._connection.execute("CREATE INDEX ix_plans_sku ON plans (sku)")
        self._connection.execute(_PLACEMENTS_VIEW)
        self._document("plans", fields)
        self._document("placements", _PLACEMENTS)

    def _create(self, table: str, fields: Sequence[Field], keys: int) -> None:
        names = ['"' + field.name.replace('"', '""') + '"' for field in fields]
        columns = ", ".join(
            f"{name} {field.kind}" for name, field in zip(names, fields, strict=True)
        )
        key = f"PRIMARY KEY ({', '.join(names[:keys])})"
        self._connection.execute(
            f"CREATE TABLE {table} ({columns}, {key}){' WITHOUT ROWID' if keys > 1 else ''}"
        )

    def _document(self, table: str, fields: Sequence[Field]) -> None:
        docs = ((table, field.name, field.unit, field.description) for field in fields)
        self._insert("column_docs", 4, docs)

    def _insert(self, table: str, width: int, rows: Iterable[Sequence[Any]]) -> None:
        self._connection.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * width)})", rows)
