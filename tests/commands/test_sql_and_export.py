import csv
import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from tests.effort import sample
from tests.paths import PROGRAM, SHIPPED

ENDLESS = "WITH RECURSIVE n(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM n) SELECT x FROM n"


def test_parameters_are_values_and_never_sql(cli):
    settings = ["a=4/3", "b=7", "c=007", "d='7'", "e=x'; DROP TABLE pallets; --", "f=2.5"]
    options = [word for setting in settings for word in ("--param", setting)]
    (row,) = cli("sql --format json", *options, "SELECT :a, :b, :c, :d, :e, :f").json
    assert list(row.values()) == [4 / 3, 7, "007", "7", "x'; DROP TABLE pallets; --", 2.5]


def test_odd_values_and_repeated_names_survive(cli):
    rows = cli("sql --format json", "SELECT x'00ff' AS v, 1e999 AS v, NULL AS v").json
    assert rows == [{"v": "00ff", "v:2": "inf", "v:3": None}]
    assert "[bold]a\\x1b" in cli("sql", "SELECT '[bold]a' || char(27)").out
    assert cli("sql --format csv", "SELECT '=1+1' AS a, -1 AS b").out.split() == ["a,b", "'=1+1,-1"]


@pytest.mark.parametrize(
    "statement",
    [
        "PRAGMA table_info(pallets)",
        "PRAGMA user_version",
        "SELECT name FROM pragma_table_info('pallets')",
        "EXPLAIN QUERY PLAN SELECT * FROM pinwheels",
        "-- a comment\nSELECT value FROM json_each('[1]');",
    ],
)
def test_reading_statements_run(cli, statement):
    assert cli("sql --format json --", statement).json


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM steps",
        "WITH x AS (SELECT 1) UPDATE pallets SET width_mm = 1 RETURNING code",
        "UPDATE sqlite_master SET sql = ''",
        "DROP VIEW pinwheels",
        "CREATE TEMP TABLE t (x)",
        "ATTACH 'other.db' AS other",
        "VACUUM INTO 'other.db'",
        "PRAGMA journal_mode = WAL",
        "PRAGMA user_version = 9",
        "SELECT 1; DELETE FROM steps",
        "SELEC 1",
        "SELECT :missing",
        "",
    ],
)
def test_everything_else_is_refused_in_one_line(cli, statement):
    shutil.copyfile(SHIPPED, "mine.db")
    outcome = cli("sql --db mine.db", statement)
    assert outcome.refuses(2)
    assert outcome.err.count("\n") == 1
    assert (os.listdir(), Path("mine.db").read_bytes() == SHIPPED.read_bytes()) == (
        ["mine.db"],
        True,
    )


def test_a_statement_from_stdin():
    statement = "SELECT count(*) AS n FROM pallets".encode("utf-8-sig")
    done = subprocess.run(
        [*PROGRAM, "sql", "--format", "csv"], input=statement, capture_output=True, check=True
    )
    assert done.stdout.split() == [b"n", b"18"]


@pytest.mark.parametrize("format", sample(["table", "csv", "json"], 3))
def test_an_endless_result_streams(format):
    with subprocess.Popen(
        [*PROGRAM, "sql", ENDLESS, "--format", format], stdout=subprocess.PIPE
    ) as child:
        lines = [child.stdout.readline() for _ in range(60_000)]
        child.kill()
    assert b"5999" in lines[-1]


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_stops_a_query_that_yields_no_more_rows():
    command = [*PROGRAM, "sql", f"{ENDLESS} WHERE x < 9000", "--format", "csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            child.communicate(timeout=0.5)
        child.send_signal(signal.SIGINT)
        assert b"Traceback" not in child.communicate()[1]
    assert child.returncode == 130


def test_export_copies_the_database(cli):
    assert cli("export copy.db").code == 0
    assert cli("info --check --db copy.db").code == 0
    assert cli("export copy.db").refuses(1, "--force")
    assert cli("export copy.db --db copy.db --force").refuses(2, "is an input")


def test_export_writes_every_table_and_view(cli):
    cli("build --max-boxes 20 --output small.db")
    assert cli("export folder --db small.db").code == 0
    names = cli("sql --format csv", "SELECT DISTINCT table_name FROM column_docs").out.split()[1:]
    assert sorted(os.listdir("folder")) == sorted(f"{name}.csv" for name in names)
    for name in names:
        (counted,) = cli(
            "sql --db small.db --format json", f"SELECT count(*) AS n FROM {name}"
        ).json
        with open(f"folder/{name}.csv", encoding="utf-8", newline="") as file:
            assert len(list(csv.DictReader(file))) == counted["n"]


def test_export_that_meets_a_file_writes_none(cli):
    cli("build --max-boxes 8 --output small.db")
    Path("folder").mkdir()
    Path("folder/pallets.csv").write_text("mine")
    assert cli("export folder --db small.db").refuses(1, "--force")
    assert (os.listdir("folder"), Path("folder/pallets.csv").read_text()) == (
        ["pallets.csv"],
        "mine",
    )


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("SELECT * FROM pinwheel", "nearest names are pinwheels"),
        ("SELECT p.bxes FROM pinwheels p", "nearest names are boxes"),
        (".schema palets", "nearest names are pallets"),
        (".mode csv", ".tables and .schema"),
    ],
)
def test_an_unknown_name_gets_the_nearest(cli, statement, words):
    assert cli("sql", statement).refuses(2, words)


def test_the_shells_tables_and_schema_work(cli):
    assert {"name": "pinwheels", "type": "view"} in cli("sql --format json .tables").json
    columns = cli("sql --format json", ".schema pallets").json
    assert (columns[2]["name"], columns[2]["unit"]) == ("length_mm", "mm")
    assert "Longer side of the deck (mm)" in cli("sql", ".schema pallets").out


def test_one_table_is_exported_to_one_file(cli, tmp_path):
    assert cli("export out.csv --table pallets").code == 0
    assert (tmp_path / "out.csv").read_text().splitlines()[1].startswith("P1208,")
    assert cli("export out.csv --table pallets").refuses(1, "--force")
    assert cli("export other.csv --table palets").refuses(2, "pallets")


@pytest.mark.parametrize("target", ["out.ods", "out.csv", "out.json", "out --table pallets"])
def test_a_target_of_another_kind_makes_no_folder(cli, tmp_path, target):
    assert cli(f"export {target}").refuses(2, "FILE.db", "--table")
    assert not list(tmp_path.iterdir())
