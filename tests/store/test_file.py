import os
import shutil
import sqlite3
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest

from pinwheel_catalog import Catalog, FileError
from pinwheel_catalog.store.database import connect
from pinwheel_catalog.store.migrating import migrate
from pinwheel_catalog.store.queries import RangeFilter
from pinwheel_catalog.store.schema import tables
from pinwheel_catalog.store.views import VIEWS
from tests.effort import sample
from tests.paths import SHIPPED


def changed_copy(path, script):
    shutil.copyfile(SHIPPED, path)
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def definitions(connection):
    """Each object's SQL, without regard to the order of a table's constraints."""
    rows = connection.exec_driver_sql("SELECT name, sql FROM sqlite_master WHERE sql IS NOT NULL")
    return {
        name: sorted(line.strip(" \t,") for line in sql.splitlines())
        for name, sql in rows
        if name != "alembic_version" and not name.startswith("sqlite_")
    }


def test_the_migrations_build_exactly_the_declared_schema():
    with connect(":memory:") as migrated, connect(":memory:") as declared:
        migrate(migrated)
        tables.create_all(declared)
        for view in VIEWS:
            declared.exec_driver_sql(f"CREATE VIEW {view.name} AS\n{view.select}")
        assert definitions(migrated) == definitions(declared)


def test_every_column_is_documented(sql):
    actual = sql(
        "SELECT m.name, c.name FROM sqlite_master m, pragma_table_info(m.name) c "
        "WHERE m.name NOT LIKE 'sqlite%'"
    )
    assert sorted(actual) == sorted(sql("SELECT table_name, column_name FROM column_docs"))


def test_the_file_is_plain_sqlite_that_names_itself(sql):
    pragmas = "journal_mode", "user_version", "application_id", "foreign_key_check"
    assert [sql(f"PRAGMA {name}") for name in pragmas] == [
        [("delete",)],
        [(4,)],
        [(0x50494E57,)],
        [],
    ]
    assert SHIPPED.stat().st_size <= 16_000_000


def test_a_named_constraint_refuses_a_wrong_count(tmp_path):
    with pytest.raises(sqlite3.IntegrityError, match="ck_patterns_boxes"):
        changed_copy(tmp_path / "copy.db", "UPDATE patterns SET boxes = 5 WHERE id = 1")


@pytest.mark.parametrize(
    ("statement", "values", "index"),
    [
        (*RangeFilter(Fraction(7, 2), (Fraction(7, 5), Fraction(8, 5))).statement(), "range_cells"),
        (*RangeFilter(Fraction(7, 2), boxes=(20, 40)).statement(), "range_cells"),
        ("SELECT * FROM placements WHERE notation = '4x1-1x6'", {}, "patterns USING"),
        ("SELECT * FROM pinwheels WHERE 3.5 BETWEEN beta_min AND beta_max", {}, "ix_beta_ranges"),
    ],
)
def test_query_plans_search_an_index_and_scan_nothing(sql, statement, values, index):
    plan = " | ".join(step[-1] for step in sql(f"EXPLAIN QUERY PLAN {statement}", values))
    assert index in plan
    assert "SCAN" not in plan


def someone_elses(path):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE recipes (name)")


BAD_FILES = {
    "no catalog": lambda path: None,
    "not a file": Path.mkdir,
    "not an SQLite": lambda path: path.write_text("sku,length,width"),
    "not an SQLite database": Path.touch,
    "truncated": lambda path: path.write_bytes(SHIPPED.read_bytes()[:-4096]),
    "another program's": someone_elses,
    "format 5 and this program reads up to format 4": lambda p: changed_copy(
        p, "PRAGMA user_version = 5"
    ),
    "metadata": lambda path: changed_copy(path, "DROP TABLE metadata"),
}


@pytest.mark.parametrize("reason", BAD_FILES)
@pytest.mark.parametrize("command", ["query --beta 2", "info", "fit --box 3x2 --pallet 14x10"])
def test_a_bad_file_gets_one_line_and_leaves_nothing_behind(cli, tmp_path, reason, command):
    BAD_FILES[reason](tmp_path / "bad.db")
    before = os.listdir(tmp_path)
    outcome = cli(f"{command} --db bad.db")
    assert outcome.refuses(1, reason, "bad.db")
    assert outcome.err.count("\n") == 1
    assert os.listdir(tmp_path) == before


@pytest.mark.parametrize("script", ["", "PRAGMA journal_mode = WAL"])
def test_a_catalog_opens_in_a_read_only_folder_with_an_awkward_name(tmp_path, script):
    folder = tmp_path / "Crème #1 100% a&b"
    folder.mkdir()
    changed_copy(folder / "my catalog.db", script)
    folder.chmod(0o555)
    with Catalog(folder / "my catalog.db") as catalog:
        assert len(catalog.query("7/2", "P1208")) == 18
    assert os.listdir(folder) == ["my catalog.db"]
    folder.chmod(0o755)


def test_a_closed_catalog_says_so():
    with Catalog() as catalog:
        pass
    with pytest.raises(FileError, match="closed"):
        catalog.query(2)


def test_the_shipped_file_passes_its_check(cli):
    facts = cli("info --check --format json").json
    assert (facts["checked"], facts["max_boxes"], facts["patterns"]["embedded"]) == (True, 76, 7123)


@pytest.mark.parametrize(
    "script",
    sample(
        [
            "UPDATE leaves SET x_a = x_a + 1 WHERE pattern_id = 9 AND leaf = 3",
            "DELETE FROM range_cells WHERE range_id = 2",
            "UPDATE layer_spans SET v = v + 1 WHERE layer = 900",
            "DROP VIEW placements; CREATE VIEW placements AS SELECT 1",
        ],
        4,
    ),
)
def test_the_check_finds_changed_content(cli, tmp_path, script):
    changed_copy(tmp_path / "copy.db", script)
    assert cli("info --check --db copy.db").refuses(1, "content hash")


def test_the_check_finds_damaged_pages(cli, tmp_path):
    data = bytearray(SHIPPED.read_bytes())
    data[3_000_000:3_020_000] = bytes(20_000)
    (tmp_path / "copy.db").write_bytes(data)
    assert cli("info --check --db copy.db").refuses(1, "copy.db")
