"""The library's file, under everything that can go wrong with a file."""

import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import duckdb
import pytest

from pinwheel_catalog import FileError, Library
from pinwheel_catalog.store.cookbook import cookbook
from pinwheel_catalog.store.database import connect
from pinwheel_catalog.store.library import file, schema
from pinwheel_catalog.store.migrating import migrate
from tests.paths import SHIPPED
from tests.store.test_file import definitions

RELEASED = Path(__file__).parents[1] / "release" / "library-1.db"
SAVE = "library save B --box 300x200x100 --pallet EUR"


@pytest.fixture
def path(own_library):
    shutil.copyfile(RELEASED, own_library)
    return own_library


def python(code):
    prelude = f"import sys; sys.path.insert(0, {str(SHIPPED.with_name('catalog'))!r})\n"
    imports = "import os; from pinwheel_catalog import Library\n"
    return subprocess.Popen([sys.executable, "-c", prelude + imports + code])


def is_whole(cli, path):
    return cli("info --check --db", path).code == 0


def test_the_released_library_opens_whole(cli, path):
    assert is_whole(cli, path)
    rows = [(it.revision, it.boxes, it.height) for it in Library().history("00417")]
    assert rows == [(1, 45, 1394), (2, 45, 1404)]
    shown = Library().show("00417", revision=1)
    assert (len(shown.placements), shown.gross_weight, shown.spec.name) == (45, 565, "Tomato soup")
    assert [it.status for it in Library().check()] == ["ok", "ok"]


def test_the_migration_builds_exactly_the_declared_schema():
    with connect(":memory:") as migrated, connect(":memory:") as declared:
        migrate(migrated, "migrations/library")
        schema.tables.create_all(declared)
        for view in schema.VIEWS:
            declared.exec_driver_sql(f"CREATE VIEW {view.name} AS\n{view.select}")
        triggers = migrated.exec_driver_sql("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        names = set(triggers.scalars())
        found = {name: it for name, it in definitions(migrated).items() if name not in names}
        words = [
            {name: sorted(" ".join(lines).replace(",", " ").split()) for name, lines in it.items()}
            for it in (found, definitions(declared))
        ]
        assert words[0] == words[1]


def test_racing_writers_each_get_a_revision_of_their_own(cli, own_library):
    code = "for h in range(3): Library().save('A', (400, 300, {} + h), 'EUR')"
    writers = [python(code.format(height)) for height in (100, 200, 300)]
    assert [each.wait() for each in writers] == [0, 0, 0]
    assert [it.revision for it in Library().history("A")] == list(range(1, 10))
    assert is_whole(cli, own_library)


@pytest.mark.parametrize("is_new", [False, True])
def test_a_killed_writer_leaves_no_trace(cli, path, is_new):
    before = [] if is_new else Library().list()
    if is_new:
        path.unlink()
    code = """
from pinwheel_catalog.store.library.file import writing
with writing(Library().path) as connection:
    connection.exec_driver_sql("PRAGMA cache_size = 1")
    connection.exec_driver_sql("INSERT INTO recipes VALUES ('x', 'x', hex(zeroblob(900000)))")
    os._exit(9)"""
    assert python(code).wait() == 9
    assert Path(f"{path}-journal").exists()
    assert Library().list() == before
    assert cli(SAVE).code == 0
    assert is_whole(cli, path)


def test_a_writer_holds_the_lock_before_it_reads(path):
    with (
        file.writing(path),
        closing(sqlite3.connect(path, timeout=0)) as other,
        pytest.raises(sqlite3.OperationalError, match="locked"),
    ):
        other.execute("BEGIN IMMEDIATE")


def test_a_full_disk_changes_nothing(cli, path, monkeypatch):
    def without_space(*arguments, connected=file._connected):
        connection = connected(*arguments)
        connection.exec_driver_sql("PRAGMA max_page_count = 1")
        return connection

    monkeypatch.setattr(file, "_connected", without_space)
    assert cli("library save B --box 40x30x100 --pallet EUR").refuses(1, "disk full")
    assert path.read_bytes() == RELEASED.read_bytes()


def test_a_read_only_library_is_read_and_not_written(cli, path):
    path.chmod(0o444)
    assert cli(SAVE).refuses(1, "read-only")
    assert cli("library show 00417").code == 0


def test_a_locked_library_says_so_and_can_be_copied_while_in_use(cli, path, monkeypatch):
    monkeypatch.setattr(file, "WAIT_SECONDS", 0.05)
    with closing(sqlite3.connect(path)) as other:
        other.execute("DELETE FROM recipes")
        assert cli(SAVE).refuses(1, "locked", "nothing was changed")
        assert cli("export copy.db --db", path).code == 0
    assert is_whole(cli, "copy.db")
    assert Library("copy.db").list() == Library().list()
    assert "by_customer" in cli("sql .recipes --db copy.db").out


def test_a_newer_format_is_left_alone(cli, path):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA user_version = 99")
    before = path.read_bytes()
    for line in (SAVE, "library list", "stack --box 1x1x1 --profile acme"):
        assert cli(line).refuses(1, "format 99", "upgrade")
    assert path.read_bytes() == before


@pytest.mark.parametrize("name", ["format-3.db", "plans-2.db", "stack-1.json"])
def test_a_file_that_is_no_library_is_never_written(tmp_path, name):
    copy = Path(shutil.copy(RELEASED.with_name(name), tmp_path))
    with pytest.raises(FileError, match="not a library"):
        Library(copy).profile("Acme", pallet="EUR")
    assert copy.read_bytes() == RELEASED.with_name(name).read_bytes()


def test_no_output_replaces_a_library_and_no_reader_creates_one(cli, path):
    shutil.copy(path, "other.db")
    assert cli("export other.db --force").code != 0
    assert Path("other.db").read_bytes() == RELEASED.read_bytes()
    for line in ("list", "profiles", "show A", "check", "retire A"):
        cli(f"library {line} --library new.db")
    assert not Path("new.db").exists()


def test_info_finds_a_box_that_was_moved(cli, path):
    with closing(sqlite3.connect(path)) as connection:
        triggers = connection.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        script = "".join(f"DROP TRIGGER {name};" for (name,) in triggers.fetchall())
        connection.executescript(f"{script} UPDATE revision_boxes SET x = x + 1 WHERE x = 0")
    assert not is_whole(cli, path)


def test_the_views_agree_with_show_and_duckdb_reads_them(path):
    with closing(sqlite3.connect(path)) as lite, duckdb.connect() as duck:
        boxes = lite.execute("SELECT x, y, z FROM placements WHERE sku = '00417'").fetchall()
        assert sorted(boxes) == sorted(
            (it.x, it.y, it.z) for it in Library().show("00417").placements
        )
        gs1 = lite.execute("SELECT * FROM gs1 WHERE sku = '00417'").fetchall()
        assert gs1 == [("00417", "Acme", "04012345678901", 9, 5, 45, 0, None)]
        for name, table in schema.tables.tables.items():
            columns = ", ".join(f'"{it.name}" {it.type}' for it in table.columns)
            duck.execute(f"CREATE TABLE {name} ({re.sub('FLOAT|REAL', 'DOUBLE', columns)})")
            if rows := lite.execute(f"SELECT * FROM {name}").fetchall():
                duck.executemany(
                    f"INSERT INTO {name} VALUES ({', '.join('?' * len(rows[0]))})", rows
                )
        for (view,) in lite.execute("SELECT sql FROM sqlite_master WHERE type = 'view'").fetchall():
            duck.execute(view)
        for query in [*(it.sql for it in cookbook("library")), "SELECT * FROM placements"]:
            rows = lite.execute(query).fetchall()
            assert rows
            assert set(duck.execute(query).fetchall()) == set(rows)
