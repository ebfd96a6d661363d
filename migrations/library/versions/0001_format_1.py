"""Library format 1: profiles, specs and their revisions."""

from alembic import op

revision = "0001"
down_revision = None

_ONLY_ADDED_TO = (
    "profile_changes",
    "revisions",
    "revision_layers",
    "revision_boxes",
    "retirements",
)
_STATEMENTS = (
    """CREATE TABLE column_docs (
    table_name TEXT NOT NULL,
    column_name TEXT NOT NULL,
    unit TEXT,
    description TEXT NOT NULL,
    CONSTRAINT pk_column_docs PRIMARY KEY (table_name, column_name)
)""",
    """CREATE TABLE company (
    id INTEGER NOT NULL,
    name TEXT NOT NULL,
    logo BLOB,
    CONSTRAINT pk_company PRIMARY KEY (id),
    CONSTRAINT ck_company_one CHECK (id = 1)
)""",
    """CREATE TABLE profiles (
    id INTEGER NOT NULL,
    name TEXT NOT NULL,
    folded_name TEXT NOT NULL,
    CONSTRAINT pk_profiles PRIMARY KEY (id),
    CONSTRAINT ck_profiles_named CHECK (name <> ''),
    CONSTRAINT uq_profiles_folded_name UNIQUE (folded_name)
)""",
    """CREATE TABLE recipes (
    name TEXT NOT NULL,
    question TEXT NOT NULL,
    sql TEXT NOT NULL,
    CONSTRAINT pk_recipes PRIMARY KEY (name)
)""",
    """CREATE TABLE profile_changes (
    id INTEGER NOT NULL,
    profile_id INTEGER NOT NULL,
    changed_at TEXT NOT NULL,
    options TEXT NOT NULL,
    changes TEXT NOT NULL,
    CONSTRAINT pk_profile_changes PRIMARY KEY (id),
    CONSTRAINT fk_profile_changes_profile_id FOREIGN KEY(profile_id) REFERENCES profiles
       (id)
)""",
    """CREATE INDEX ix_profile_changes_profile_id ON profile_changes (profile_id)""",
    """CREATE TABLE spec_keys (
    id INTEGER NOT NULL,
    sku TEXT NOT NULL,
    profile_id INTEGER,
    revision INTEGER NOT NULL,
    retired_at TEXT,
    search_text TEXT NOT NULL,
    CONSTRAINT pk_spec_keys PRIMARY KEY (id),
    CONSTRAINT uq_spec_keys_sku UNIQUE (sku, profile_id),
    CONSTRAINT ck_spec_keys_named CHECK (sku <> '' AND revision >= 1),
    CONSTRAINT fk_spec_keys_profile_id FOREIGN KEY(profile_id) REFERENCES profiles (id)
)""",
    "CREATE UNIQUE INDEX ix_spec_keys_without_profile ON spec_keys (sku) WHERE profile_id IS NULL",
    """CREATE TABLE retirements (
    id INTEGER NOT NULL,
    spec_id INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    event TEXT NOT NULL,
    changed_at TEXT NOT NULL,
    changed_by TEXT,
    reason TEXT,
    CONSTRAINT pk_retirements PRIMARY KEY (id),
    CONSTRAINT ck_retirements_event CHECK (event IN ('retired', 'restored')),
    CONSTRAINT fk_retirements_spec_id FOREIGN KEY(spec_id) REFERENCES spec_keys (id)
)""",
    """CREATE INDEX ix_retirements_spec_id ON retirements (spec_id)""",
    """CREATE TABLE revisions (
    id INTEGER NOT NULL,
    spec_id INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    name TEXT,
    gtin TEXT,
    saved_at TEXT NOT NULL,
    saved_by TEXT,
    reason TEXT,
    changes TEXT NOT NULL,
    pallet TEXT NOT NULL,
    pallet_length REAL NOT NULL,
    pallet_width REAL NOT NULL,
    box_length REAL NOT NULL,
    box_width REAL NOT NULL,
    box_height REAL NOT NULL,
    box_weight REAL,
    net_weight REAL,
    boxes_per_layer INTEGER NOT NULL,
    layers INTEGER NOT NULL,
    boxes INTEGER NOT NULL,
    units INTEGER,
    height REAL NOT NULL,
    weight REAL,
    gross_weight REAL,
    tilt_angle REAL,
    bonded INTEGER NOT NULL,
    pallets_high INTEGER NOT NULL,
    strength_margin REAL,
    stacking_factor INTEGER,
    exceeds TEXT NOT NULL,
    layout TEXT,
    request TEXT NOT NULL,
    details TEXT NOT NULL,
    digest TEXT NOT NULL,
    CONSTRAINT pk_revisions PRIMARY KEY (id),
    CONSTRAINT uq_revisions_spec_id UNIQUE (spec_id, revision),
    CONSTRAINT ck_revisions_filled CHECK (revision >= 1 AND layers >= 1 AND boxes >=
       layers),
    CONSTRAINT ck_revisions_gtin CHECK (length(gtin) IN (8, 12, 13, 14)),
    CONSTRAINT fk_revisions_spec_id FOREIGN KEY(spec_id) REFERENCES spec_keys (id)
)""",
    """CREATE TABLE revision_boxes (
    revision_id INTEGER NOT NULL,
    drawing INTEGER NOT NULL,
    box INTEGER NOT NULL,
    x REAL NOT NULL,
    y REAL NOT NULL,
    dx REAL NOT NULL,
    dy REAL NOT NULL,
    pick INTEGER NOT NULL,
    angle INTEGER NOT NULL,
    approach_dx INTEGER NOT NULL,
    approach_dy INTEGER NOT NULL,
    label_angle INTEGER,
    CONSTRAINT pk_revision_boxes PRIMARY KEY (revision_id, drawing, box),
    CONSTRAINT ck_revision_boxes_placed CHECK (dx > 0 AND dy > 0 AND angle IN (0, 90, 180,
       270)),
    CONSTRAINT fk_revision_boxes_revision_id FOREIGN KEY(revision_id) REFERENCES revisions
       (id)
) WITHOUT ROWID""",
    """CREATE TABLE revision_layers (
    revision_id INTEGER NOT NULL,
    layer INTEGER NOT NULL,
    drawing INTEGER NOT NULL,
    z REAL NOT NULL,
    dz REAL NOT NULL,
    CONSTRAINT pk_revision_layers PRIMARY KEY (revision_id, layer),
    CONSTRAINT ck_revision_layers_placed CHECK (layer >= 1 AND z >= 0 AND dz > 0),
    CONSTRAINT fk_revision_layers_revision_id FOREIGN KEY(revision_id) REFERENCES revisions
       (id)
) WITHOUT ROWID""",
    """CREATE VIEW specs AS
SELECT k.sku, p.name AS profile, r.revision, r.name, r.gtin, r.saved_at, r.saved_by,
       r.reason, r.pallet, r.pallet_length, r.pallet_width, r.box_length, r.box_width,
       r.box_height, r.box_weight, r.net_weight, r.boxes_per_layer, r.layers, r.boxes,
       r.units, r.height, r.weight, r.gross_weight, r.tilt_angle, r.bonded, r.pallets_high,
       r.strength_margin, r.stacking_factor, r.exceeds, r.layout, r.request
FROM spec_keys AS k
JOIN revisions AS r ON r.spec_id = k.id AND r.revision = k.revision
LEFT JOIN profiles AS p ON p.id = k.profile_id
WHERE k.retired_at IS NULL""",
    """CREATE VIEW placements AS
SELECT k.sku, p.name AS profile, r.revision, l.layer, l.z, l.dz, b.box, b.x, b.y, b.dx,
       b.dy, b.pick, b.angle, b.label_angle
FROM spec_keys AS k
JOIN revisions AS r ON r.spec_id = k.id AND r.revision = k.revision
LEFT JOIN profiles AS p ON p.id = k.profile_id
JOIN revision_layers AS l ON l.revision_id = r.id
JOIN revision_boxes AS b ON b.revision_id = r.id AND b.drawing = l.drawing
WHERE k.retired_at IS NULL""",
    """CREATE VIEW gs1 AS
SELECT sku, profile, gtin, boxes_per_layer AS quantityOfTradeItemsPerPalletLayer,
       layers AS quantityOfLayersPerPallet, boxes AS quantityOfTradeItemsPerPallet,
       boxes <> boxes_per_layer * layers AS isNonGTINLogisticsUnitPackedIrregularly,
       stacking_factor AS stackingFactor
FROM specs""",
)


def upgrade() -> None:
    for statement in _STATEMENTS:
        op.execute(statement)
    for table in _ONLY_ADDED_TO:
        for change in ("update", "delete"):
            op.execute(
                f"CREATE TRIGGER no_{change}_on_{table} BEFORE {change} ON {table} "
                f"BEGIN SELECT RAISE(ABORT, 'rows of {table} are only ever added'); END"
            )
    op.execute(f"PRAGMA application_id = {int.from_bytes(b'PINL')}")
    op.execute("PRAGMA user_version = 1")
