"""The library's declared tables and views. Its migrations must build just this.

They also add triggers, which refuse to change or delete a row that is only ever to be added.
"""

from collections.abc import Iterator
from typing import Any

from sqlalchemy import (
    REAL,
    CheckConstraint,
    Column,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    Table,
    Text,
    UniqueConstraint,
    text,
)

from pinwheel_catalog.store import schema as catalog
from pinwheel_catalog.store.columns import column, new_metadata
from pinwheel_catalog.store.views import View, docs_of

tables = new_metadata()


def _key() -> Column[Any]:
    return column("id", Integer, "Key within this file", primary_key=True)


def _optional(name: str, kind: Any, doc: str, unit: str | None = None) -> Column[Any]:
    return column(name, kind, doc, unit=unit, nullable=True)


_TIME = "in UTC, as 2026-01-31T09:30:00Z"

profiles = Table(
    "profiles",
    tables,
    _key(),
    column("name", Text, "The profile's name, as it was first typed"),
    column("folded_name", Text, "The name without letter case", unique=True),
    CheckConstraint("name <> ''", name="named"),
    comment="One row per profile. Its options are those of its last row in profile_changes.",
)

profile_changes = Table(
    "profile_changes",
    tables,
    _key(),
    column("profile_id", Integer, "The profile", ForeignKey("profiles.id"), index=True),
    column("changed_at", Text, f"When it was created or changed, {_TIME}"),
    column("options", Text, "All its options from then on, as JSON"),
    column("changes", Text, "What changed, in words"),
    comment="One row per change of a profile. Rows are only ever added.",
)

spec_keys = Table(
    "spec_keys",
    tables,
    _key(),
    column("sku", Text, "The product's code, as text"),
    column("profile_id", Integer, "The profile, or NULL", ForeignKey("profiles.id"), nullable=True),
    column("revision", Integer, "The number of the current revision"),
    _optional("retired_at", Text, f"When it was retired, {_TIME}; NULL while it is in use"),
    column("search_text", Text, "The SKU, name, GTIN and profile without letter case"),
    UniqueConstraint("sku", "profile_id"),
    Index(
        "ix_spec_keys_without_profile", "sku", unique=True, sqlite_where=text("profile_id IS NULL")
    ),
    CheckConstraint("sku <> '' AND revision >= 1", name="named"),
    comment="One row per SKU and profile. Read it through specs.",
)

FIGURES = (
    column("pallet", Text, "The pallet's code, or else its size"),
    column("pallet_length", REAL, "The deck's longer side", unit="mm"),
    column("pallet_width", REAL, "The deck's shorter side", unit="mm"),
    column("box_length", REAL, "The box as it stands in layer 1", unit="mm"),
    column("box_width", REAL, "See box_length", unit="mm"),
    column("box_height", REAL, "See box_length", unit="mm"),
    _optional("box_weight", REAL, "One box with its contents", "kg"),
    _optional("net_weight", REAL, "One box's contents", "kg"),
    column("boxes_per_layer", Integer, "Ti: the boxes of a full first layer", unit="boxes"),
    column("layers", Integer, "Hi, which counts a part layer"),
    column("boxes", Integer, "On the pallet", unit="boxes"),
    _optional("units", Integer, "On the pallet", "pieces"),
    column("height", REAL, "With the deck, if its height is known", unit="mm"),
    _optional("weight", REAL, "The boxes and pads", "kg"),
    _optional("gross_weight", REAL, "With the pallet, if its weight is known", "kg"),
    _optional("tilt_angle", REAL, "At which the unwrapped load falls, by estimate", "degrees"),
    column("bonded", Integer, "1 if the layers tie each other together"),
    column("pallets_high", Integer, "Loads that are to stand on each other"),
    _optional("strength_margin", REAL, "Allowed over carried, at worst; NULL if not checked"),
    _optional("stacking_factor", Integer, "pallets_high, if the cartons were found to carry that"),
    column("exceeds", Text, "The limits that it exceeded when it was saved, separated by spaces"),
    _optional("layout", Text, "The layout code, if the load has one"),
)

revisions = Table(
    "revisions",
    tables,
    _key(),
    column("spec_id", Integer, "The spec", ForeignKey("spec_keys.id")),
    column("revision", Integer, "Numbered from 1 within a spec"),
    _optional("name", Text, "The product's name"),
    _optional("gtin", Text, "The product's GTIN, as text"),
    column("saved_at", Text, f"When it was saved, {_TIME}"),
    _optional("saved_by", Text, "Who saved it"),
    _optional("reason", Text, "Why it was saved"),
    column("changes", Text, "What differs from the revision before, in words"),
    *FIGURES,
    column("request", Text, "The options that were given, with the profile's, as JSON"),
    column("details", Text, "The source of each option, the defaults, and more, as JSON"),
    column("digest", Text, "SHA-256 of its request, details, layers and boxes"),
    UniqueConstraint("spec_id", "revision"),
    CheckConstraint("revision >= 1 AND layers >= 1 AND boxes >= layers", name="filled"),
    CheckConstraint("length(gtin) IN (8, 12, 13, 14)", name="gtin"),
    comment="One row per save of a spec, with its figures as they were. Rows are only ever added.",
)


def _of_a_revision() -> Column[Any]:
    return column(
        "revision_id", Integer, "The revision", ForeignKey("revisions.id"), primary_key=True
    )


revision_layers = Table(
    "revision_layers",
    tables,
    _of_a_revision(),
    column("layer", Integer, "From 1 at the bottom", primary_key=True),
    column("drawing", Integer, "Which of the revision's different layers it is"),
    column("z", REAL, "The underside, from the top of the deck", unit="mm"),
    column("dz", REAL, "The box's height", unit="mm"),
    CheckConstraint("layer >= 1 AND z >= 0 AND dz > 0", name="placed"),
    sqlite_with_rowid=False,
    comment="One row per layer of a revision. Read it through placements.",
)

revision_boxes = Table(
    "revision_boxes",
    tables,
    _of_a_revision(),
    column("drawing", Integer, "One of the revision's different layers", primary_key=True),
    column("box", Integer, "From 1 within its layer, in the order of placing", primary_key=True),
    column("x", REAL, "The front-left corner, from the deck's left edge", unit="mm"),
    column("y", REAL, "The same corner, from the deck's front edge", unit="mm"),
    column("dx", REAL, "The extent along x", unit="mm"),
    column("dy", REAL, "The extent along y", unit="mm"),
    column("pick", Integer, "Boxes of a layer with the same pick are placed together"),
    column("angle", Integer, "The robot's angle", unit="degrees"),
    column("approach_dx", Integer, "The side along x from which it comes in"),
    column("approach_dy", Integer, "The side along y from which it comes in"),
    _optional("label_angle", Integer, "Where its label faces, or NULL", "degrees"),
    CheckConstraint("dx > 0 AND dy > 0 AND angle IN (0, 90, 180, 270)", name="placed"),
    sqlite_with_rowid=False,
    comment="One row per box of each different layer. Read it through placements.",
)

retirements = Table(
    "retirements",
    tables,
    _key(),
    column("spec_id", Integer, "The spec", ForeignKey("spec_keys.id"), index=True),
    column("revision", Integer, "Its revision at that time"),
    column("event", Text, "retired or restored"),
    column("changed_at", Text, f"When that was, {_TIME}"),
    _optional("changed_by", Text, "Who did it"),
    _optional("reason", Text, "Why"),
    CheckConstraint("event IN ('retired', 'restored')", name="event"),
    comment="One row per time that a spec was retired or restored. Rows are only ever added.",
)

company = Table(
    "company",
    tables,
    _key(),
    column("name", Text, "The name on the sheets"),
    _optional("logo", LargeBinary, "A PNG or JPEG picture"),
    CheckConstraint("id = 1", name="one"),
    comment="At most one row.",
)

recipes, column_docs = (each.to_metadata(tables) for each in (catalog.recipes, catalog.column_docs))

_NAMES = (*docs_of(spec_keys.c.sku), ("profile", None, "The profile's name, or NULL"))
_OF_A_SPEC = "revision", "name", "gtin", "saved_at", "saved_by", "reason"
_CURRENT = """FROM spec_keys AS k
JOIN revisions AS r ON r.spec_id = k.id AND r.revision = k.revision
LEFT JOIN profiles AS p ON p.id = k.profile_id"""
_SHOWN = [*(revisions.c[name] for name in _OF_A_SPEC), *FIGURES, revisions.c.request]
_OF_A_BOX = "box", "x", "y", "dx", "dy", "pick", "angle", "label_angle"

VIEWS = (
    View(
        "specs",
        "One row per spec that is in use, with the figures of its current revision.",
        f"SELECT k.sku, p.name AS profile, {', '.join(f'r.{it.name}' for it in _SHOWN)}\n"
        f"{_CURRENT}\nWHERE k.retired_at IS NULL",
        (*_NAMES, *docs_of(*_SHOWN)),
    ),
    View(
        "placements",
        "One row per box of each spec that is in use.",
        "SELECT k.sku, p.name AS profile, r.revision, l.layer, l.z, l.dz, "
        f"{', '.join(f'b.{name}' for name in _OF_A_BOX)}\n{_CURRENT}\n"
        "JOIN revision_layers AS l ON l.revision_id = r.id\n"
        "JOIN revision_boxes AS b ON b.revision_id = r.id AND b.drawing = l.drawing\n"
        "WHERE k.retired_at IS NULL",
        (
            *_NAMES,
            *docs_of(revisions.c.revision, *(revision_layers.c[it] for it in ("layer", "z", "dz"))),
            *docs_of(*(revision_boxes.c[name] for name in _OF_A_BOX)),
        ),
    ),
    View(
        "gs1",
        "One row per spec that is in use, under the names of GS1's data pool.",
        """SELECT sku, profile, gtin, boxes_per_layer AS quantityOfTradeItemsPerPalletLayer,
       layers AS quantityOfLayersPerPallet, boxes AS quantityOfTradeItemsPerPallet,
       boxes <> boxes_per_layer * layers AS isNonGTINLogisticsUnitPackedIrregularly,
       stacking_factor AS stackingFactor
FROM specs""",
        (
            *_NAMES,
            *docs_of(revisions.c.gtin),
            ("quantityOfTradeItemsPerPalletLayer", "boxes", "Ti"),
            ("quantityOfLayersPerPallet", None, "Hi"),
            ("quantityOfTradeItemsPerPallet", "boxes", "The total"),
            ("isNonGTINLogisticsUnitPackedIrregularly", None, "True if the total is not Ti * Hi"),
            ("stackingFactor", None, "Loads that may stand on each other; NULL if not checked"),
        ),
    ),
)


def documented_columns() -> Iterator[tuple[str, str, str | None, str]]:
    for view in VIEWS:
        yield from ((view.name, *each) for each in view.columns)
    for table in tables.tables.values():
        yield from ((table.name, *each) for each in docs_of(*table.columns))
    yield "alembic_version", "version_num", None, "The last schema migration applied"
