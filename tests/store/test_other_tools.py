"""The catalog in DuckDB, and beside a user's own tables."""

import csv
import sqlite3
from contextlib import closing
from pathlib import Path

import duckdb
import pytest

from pinwheel_catalog import fit
from pinwheel_catalog.commands.app import run
from tests.paths import ROOT, SHIPPED
from tests.test_docs import PAGES, blocks, text_of

_OF_THE_CATALOG = [page for page in PAGES if page.name != "library-sql.md"]
STATEMENTS = [
    sql for page in _OF_THE_CATALOG for sql in blocks(page.read_text(encoding="utf-8"), "sql")
]
OWN_BOXES = blocks(PAGES[0].read_text(encoding="utf-8"), "sql")[0]
TWO_RUNS = blocks(text_of("batch.md"), "sql")[-1]
ITEMS = "sku;length;width\n007;165;270\nB;304,8;203,2\nC;60;30\n"
TYPES = {"INTEGER": "BIGINT", "REAL": "DOUBLE"}


def copy_into(duck, name, path, folder):
    """Load an SQLite file's tables and its views' own SQL, as DuckDB's extension would."""
    duck.execute(f"ATTACH ':memory:' AS {name}; USE {name}")
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as source:
        relations = "SELECT name, type, sql FROM sqlite_master WHERE name NOT LIKE 'sqlite%'"
        for table, kind, sql in source.execute(f"{relations} ORDER BY type").fetchall():
            if kind == "view":
                duck.execute(sql)
            elif kind == "table":
                fields = source.execute(f"PRAGMA table_info({table})")
                columns = ", ".join(f'"{it[1]}" {TYPES.get(it[2], "TEXT")}' for it in fields)
                with (file := folder / f"{name}-{table}.csv").open(
                    "w", newline="", encoding="utf-8"
                ) as out:
                    csv.writer(out).writerows(source.execute(f"SELECT * FROM {table}"))
                duck.execute(
                    f"CREATE TABLE {table} ({columns}); COPY {table} FROM '{file}' "
                    "(HEADER false, AUTO_DETECT false, NEW_LINE '\\r\\n', STRICT_MODE false)"
                )


@pytest.fixture(scope="module")
def engines(tmp_path_factory):
    folder = tmp_path_factory.mktemp("engines")
    files = {"low": folder / "low.db", "high": folder / "high.db", "p": SHIPPED}
    for name, height in (("low", "1200"), ("high", "1800")):
        line = [
            "batch",
            str(ROOT / "docs" / "today.csv"),
            "--pallet",
            "GMA",
            "--max-height",
            height,
        ]
        run([*line, "--output", str(files[name])])
    with (
        duckdb.connect(config={"autoinstall_known_extensions": False}) as duck,
        closing(sqlite3.connect(f"{SHIPPED.as_uri()}?mode=ro", uri=True)) as lite,
    ):
        for name, path in files.items():
            lite.execute(f"ATTACH '{path.as_uri()}?mode=ro' AS {name}")
            try:
                duck.execute(f"ATTACH '{path}' AS {name} (TYPE sqlite, READ_ONLY); USE {name}")
            except duckdb.Error:  # The extension is a download.
                copy_into(duck, name, path, folder)
        for each in (duck, lite):
            each.execute(
                "CREATE TEMP TABLE items (sku TEXT, length DOUBLE, width DOUBLE, height TEXT)"
            )
            each.execute(
                "INSERT INTO items VALUES ('A', 165, 270, '207'), ('B', 304.8, 203.2, 'x')"
            )
        yield duck, lite


VIEWS = [
    "SELECT * FROM layer_placements WHERE layer % 50 = 7",
    "SELECT * FROM placements WHERE notation LIKE '2,3-%'",
    "SELECT * FROM low.placements",
]


def test_every_documented_query_gives_the_same_rows_in_duckdb(engines):
    def rows(engine, statement):
        found = engine.execute(statement).fetchall()
        plain = (
            [it if isinstance(it, str | None) else round(float(it), 9) + 0 for it in row]
            for row in found
        )
        return sorted(map(repr, plain))

    assert len(STATEMENTS) > 10
    for statement in (*STATEMENTS, *VIEWS):
        duck, lite = (rows(engine, statement) for engine in engines)
        assert duck == lite != [], statement


@pytest.mark.parametrize("version", [1, 2, 3])
def test_an_upgraded_catalog_is_what_the_builder_makes(cli, version):
    cli("build --max-boxes 12 --output built.db")
    cli("upgrade --output new.db", ROOT / "tests" / "release" / f"format-{version}.db")
    views = "placements layer_placements pallet_chart perfect_pinwheels recipes column_docs"
    for view in views.split():
        built, new = (
            cli(f"sql --format csv --db {it}", f"SELECT * FROM {view}").out
            for it in ("built.db", "new.db")
        )
        assert sorted(built.splitlines()) == sorted(new.splitlines())
    assert cli("info --check --format json --db new.db").json["format_version"] == 4


def test_the_views_give_the_rows_of_format_2(cli):
    old = ROOT / "tests" / "release" / "format-2.db"
    cli("upgrade --output new.db", old)
    for view in ("placements", "layer_placements"):
        before = cli("sql --format csv", f"SELECT * FROM {view}", "--db", old).out
        assert cli("sql --format csv --db new.db", f"SELECT * FROM {view}").out.startswith(before)


def test_the_best_count_of_each_row_of_a_csv_file(cli):
    Path("items.csv").write_text(ITEMS)
    rows = cli("sql --format json --attach items=items.csv", OWN_BOXES).json
    sizes = {"007": "270x165", "B": "304.8x203.2"}
    assert len(rows) == 2 * 18
    for sku, code, boxes in map(dict.values, rows):
        assert boxes == fit(sizes[sku], code).boxes


def test_codes_in_an_attached_csv_stay_as_typed(cli):
    Path("items.csv").write_text("sku,serial,mm\n00417,12345678901234567890,400\n12,7,2.5\n")
    rows = cli("sql --format json --attach items=items.csv", "SELECT * FROM items").json
    assert [tuple(row.values()) for row in rows] == [
        ("00417", "12345678901234567890", 400),
        ("12", "7", 2.5),
    ]


@pytest.mark.parametrize(
    ("rows", "first", "is_warned_of"),
    [
        ('sku,mm\nA,"1,200"\nB,300', "1,200", True),
        ("sku;mm\nA;1.200\nB;304,8", "1.200", True),
        ("sku;mm\nA;1,200\nB;300", "1,200", True),
        ("sku;mm\nA;1 200\nB;300", "1 200", True),
        ("sku,mm\nA,n/a\nB,300", "n/a", True),
        ("sku;mm\nA;1,200\nB;304,8", 1.2, False),
        ("sku,mm\nA,1.200\nB,300", 1.2, False),
        ("sku,mm\nA,007\nB,300", "007", False),
    ],
)
def test_an_attached_number_is_read_rightly_or_warned_of(cli, rows, first, is_warned_of):
    Path("items.csv").write_text(rows)
    result = cli("sql --format json --attach items=items.csv", "SELECT mm FROM items")
    assert result.json[0] == {"mm": first}
    assert (f"'{first}' in row 2" in " ".join(result.err.split())) == is_warned_of
    assert bool(result.err) == is_warned_of


def test_a_title_above_an_attached_table_is_warned_of(cli):
    Path("items.csv").write_text("Our items,,\nsku,length,width\nA,400,300")
    assert "should hold its headings" in cli("sql --attach i=items.csv", "SELECT * FROM i").err


def test_attached_files_are_only_read(cli):
    Path("items.csv").write_text(ITEMS)
    for name, layers in (("a", 2), ("b", 3)):
        cli(
            f"batch --pallet GMA --max-layers {layers} --output {name}.db",
            ROOT / "docs" / "today.csv",
        )
    line, before = (
        "sql --format json --attach low=a.db --attach high=b.db --attach i=items.csv",
        Path("a.db").read_bytes(),
    )
    assert cli(line, TWO_RUNS).json[0] == {
        "sku": "1005",
        "low_boxes": 40,
        "high_boxes": 60,
        "gain": 20,
    }
    assert {"low.plans", "i"} <= {row["name"] for row in cli(line, ".tables").json}
    for statement in ("DELETE FROM low.plans", "DELETE FROM i", "DETACH low", "ATTACH 'c.db' AS c"):
        assert cli(line, statement).refuses(2, "only statements that read")
    assert Path("a.db").read_bytes() == before


@pytest.mark.parametrize(
    ("setting", "code", "words"),
    [
        ("x", 2, "like items="),
        ('a"b=x', 2, "like items="),
        ("pallets=x", 2, "taken"),
        ("a=x.db", 1, "x.db"),
    ],
)
def test_a_wrong_attachment_is_refused(cli, setting, code, words):
    assert cli("sql", "SELECT 1", "--attach", setting).refuses(code, words)
    assert not Path("x.db").exists()


def test_a_table_of_stacked_patterns_has_only_the_fuller_ones(cli):
    line = "query --box 250x160x400 --pallet P1210 --fits --sort tilt"
    every, table = cli(f"{line} --format json").json, cli(line)
    fuller = [
        it["notation"] for it in every if it["boxes"] >= 0.75 * max(m["boxes"] for m in every)
    ]
    shown = [row.split()[0] for row in table.out.splitlines() if "°" in row]
    assert shown == fuller[:30] != [it["notation"] for it in every]
    assert f"{len(every)} patterns hold this box" in table.err


@pytest.mark.parametrize(
    ("rows", "values", "is_warned_of"),
    [
        ("sku\n1.10\n1.1", ["1.10", "1.1"], False),
        ("sku\n1.10\n2.5", ["1.10", "2.5"], False),
        ("ref\n1.10\n1.1", ["1.10", "1.1"], True),
        ("kg\n7.5E+00\n1.10", [7.5, 1.1], False),
    ],
)
def test_an_attached_code_stays_a_code_and_a_number_a_number(cli, rows, values, is_warned_of):
    Path("items.csv").write_text(rows)
    result = cli("sql --format json --attach items=items.csv", "SELECT * FROM items")
    assert [value for row in result.json for value in row.values()] == values
    assert bool(result.err) == is_warned_of


def test_an_attached_file_answers_for_its_own_tables_and_faults(cli):
    with closing(sqlite3.connect("mine.db")) as mine:
        mine.executescript(
            """CREATE TABLE t (x TEXT); CREATE TABLE gone (x); CREATE VIEW v AS SELECT x FROM gone;
            DROP TABLE gone; CREATE VIRTUAL TABLE words USING fts5(w);
            INSERT INTO words VALUES ('a box'); CREATE VIRTUAL TABLE r USING rtree(id, low, high);
            INSERT INTO r VALUES (7, 1, 2); CREATE TABLE big (x);
            INSERT INTO big VALUES (zeroblob(3000)), (zeroblob(3000)), (zeroblob(3000));"""
        )
    line = "sql --format json --attach a=mine.db"
    assert cli(line, "SELECT w FROM a.words('box')").json == [{"w": "a box"}]
    assert cli(line, "SELECT id FROM a.r WHERE low < 2").json == [{"id": 7}]
    assert cli(line, "INSERT INTO a.words VALUES ('x')").refuses(2, "only statements that read")
    assert cli(line, ".schema a.t").json[0]["type"] == "TEXT"
    assert cli(line, "SELECT * FROM a.v").refuses(1, "view 'v' of", "mine.db")
    assert cli(line, "SELECT * FROM palets").refuses(2, "nearest names are pallets")
    data = Path("mine.db").read_bytes()
    Path("mine.db").write_bytes(data[:-8192] + b"\xff" * 8192)
    error = cli(line, "SELECT sum(length(x)) FROM a.big")
    assert (error.code, "mine.db" in error.err, "pinwheel.db" in error.err) == (1, True, False)
    Path("list.xlsx").write_bytes(b"PK\x03\x04" + bytes(99))
    assert cli("sql --attach a=list.xlsx", "SELECT 1").refuses(2, "save its sheet as CSV")
