"""The database alone says how many boxes fit: in SQLite, in PostgreSQL and in a workbook."""

import csv
import io
import os
import random
import shutil
import sqlite3
import subprocess
from contextlib import closing
from fractions import Fraction
from itertools import product
from pathlib import Path

import openpyxl
import pytest

from pinwheel_catalog import InputError, solve, stack
from pinwheel_catalog.inputs.pallets import PALLETS
from pinwheel_catalog.store.cookbook import cookbook
from pinwheel_catalog.store.views import VIEWS
from tests import oracles
from tests.effort import examples
from tests.office import converted, needs_libreoffice
from tests.paths import FORMAT_1, SHIPPED

FITTING = """SELECT boxes, layer, swapped FROM pallet_chart WHERE pallet = :pallet
  AND 1.0 * :l / :w BETWEEN beta_min AND beta_max AND lengths * :l + widths * :w <= side_mm
  AND :l * :w > least_area_mm2 ORDER BY boxes DESC LIMIT 1"""
INCH = Fraction("25.4")


def random_size(chance, pallet):
    beta = chance.choice([chance.uniform(1, 3), chance.uniform(1, 10.5)])
    width = (pallet.length * pallet.width / chance.uniform(1, 85) / beta) ** 0.5
    return Fraction(round(10 * width * beta), 10), Fraction(round(10 * width), 10)


def exact_fit(chance, pallet):
    return chance.choice(pallet.deck) / chance.randint(1, 7), pallet.width / chance.randint(2, 14)


def inches(chance, pallet):
    width = Fraction(chance.randint(3, 30), 2)
    return INCH * chance.choice([10 * width, Fraction(chance.randint(10, 60), 2)]), INCH * width


@pytest.mark.parametrize("size_for", [random_size, exact_fit, inches])
def test_the_chart_gives_the_solvers_count_and_a_layer_that_fits(sql, size_for):
    chance = random.Random(4)
    for _ in range(examples(150, 1500)):
        pallet = chance.choice(PALLETS)
        (x, y), sides = pallet.deck, chance.sample(size_for(chance, pallet), 2)
        a, b = max(sides), min(sides)
        rows = sql(FITTING, {"pallet": pallet.code, "l": float(sides[0]), "w": float(sides[1])})
        if a > 10 * b or x * y >= 77 * a * b or a > x or b > y:
            assert rows == [], (pallet.code, sides)
            continue
        ((boxes, layer, swapped),) = rows
        assert boxes == solve(x, y, a, b, time_limit=120).boxes, (pallet.code, sides)
        spans = sql("SELECT axis, u, v FROM layer_spans WHERE layer = ?", [layer])
        assert all(u * a + v * b <= (x, y)[axis ^ swapped] for axis, u, v in spans)


def test_a_small_builds_chart_against_exhaustive_search(cli):
    cli("build --max-boxes 4 --layer-boxes 16 --output small.db")
    with closing(sqlite3.connect("small.db")) as connection:
        for a, b in product(range(2, 9), repeat=2):
            given = {"pallet": "P1208", "l": 100 * a, "w": 100 * b}
            counts = [row[0] for row in connection.execute(FITTING, given)]
            is_covered = 17 * a * b > 96
            assert counts == (
                [oracles.most_boxes(8, 12, max(a, b), min(a, b))] if is_covered else []
            )


ITEMS = [
    ("A", " 270", "165.0", "207"),
    ("B", "20", "10", "10"),
    ("C", "1100", "50", "10"),
    ("D", "1300", "900", "10"),
    ("E", "304,8", "200", "10"),
    ("F", "400", "300", ""),
    ("G", "400", "300", "1657"),
    ("H", "0", "300", "100"),
]


def test_the_first_recipe_reads_text_and_gives_a_reason_for_each_gap(tmp_path):
    with closing(sqlite3.connect(f"{SHIPPED.as_uri()}?mode=ro", uri=True)) as connection:
        connection.execute(
            "CREATE TEMP TABLE items (sku TEXT, length TEXT, width TEXT, height TEXT)"
        )
        connection.executemany("INSERT INTO items VALUES (?, ?, ?, ?)", ITEMS)
        (recipe,) = connection.execute("SELECT sql FROM recipes").fetchone()
        rows = connection.execute(recipe).fetchall()
    assert rows[0] == ("A", "P1208", 20, 8, 160, None)
    assert [row[2] for row in rows[1:]] == [None, None, None, None, 8, 8, None]
    assert {row[3:5] for row in rows[1:]} == {(None, None)}
    words = "too small", "too narrow", "not fit", "plain number", "height is", "exceeds", "above 0"
    assert all(word in row[5] for word, row in zip(words, rows[1:], strict=True))


@pytest.mark.parametrize(("beta", "count"), [(1.5, 20), (2.37, 31), (7, 12)])
def test_the_largest_box_reaches_its_count_and_a_larger_one_does_not(cli, beta, count):
    line = f"sql --format json --recipe largest_box --param beta={beta} --param at_least={count}"
    length, width = cli(line).json[0].values()
    assert solve(1200, 800, length, width).boxes >= count
    assert solve(1200, 800, length + 0.2 * beta, width + 0.2).boxes < count


def test_recipes_are_listed_and_a_wrong_one_is_refused(cli):
    assert cli("sql .recipes").out.startswith("all_items ")
    assert cli("sql --recipe nope").refuses(2, "all_items")
    assert cli("sql --recipe all_items").refuses(2, "--attach items=FILE.csv")
    assert cli("sql --recipe largest_box --param x=1").refuses(2, "pallet, beta, at_least")
    assert cli("sql .recipes --db", FORMAT_1).refuses(2, "upgrade")


def test_a_name_that_promises_another_format_is_refused(cli):
    assert cli("export x.parquet").refuses(2, "DuckDB")
    assert cli("upgrade --output x.csv", FORMAT_1).refuses(2, "x.db")
    assert cli("export x.xlsx --db", FORMAT_1).refuses(2, "upgrade")
    assert os.listdir() == []


def test_the_pallets_that_people_name():
    names = {"UK": "P1210", "ISO1": "P1208", "iso 2": "P1210", "Düsseldorfer": "DUS", "CP5": "CP5"}
    for name, code in names.items():
        assert stack("300x200x900", name).pallet == code
    assert stack("300x200x900", "PECO pallet").pallet_height is None
    with pytest.raises(InputError, match=r"GMA \(48 × 40 in\) in North America.*P1165"):
        stack("300x200x900", "CHEP")


@pytest.mark.skipif(
    not (os.environ.get("TEST_POSTGRES") and shutil.which("psql")), reason="there is no PostgreSQL"
)
def test_postgresql_gives_the_rows_of_sqlite(cli):
    def psql(*arguments, database=""):
        server = f"{os.environ['TEST_POSTGRES']} {database}"
        command = ["psql", server, "-X", "-q", "-t", "--csv", "-v", "ON_ERROR_STOP=1", *arguments]
        output = subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8")
        return list(csv.reader(io.StringIO(output.stdout)))

    def plain(rows):
        def cell(value):
            try:
                return round(float(value), 11) + 0.0
            except (TypeError, ValueError):
                return value or ""

        return sorted(repr(list(map(cell, row))) for row in rows)

    name = f"pinwheel_{os.getpid()}"
    items = "CREATE TABLE items (sku TEXT, length TEXT, width TEXT, height TEXT); INSERT INTO items"
    items += f" VALUES {str(ITEMS)[1:-1]}"
    some = {"placements": "WHERE notation LIKE '2,%'", "layer_placements": "WHERE layer % 40 = 7"}
    statements = [f"SELECT * FROM {it.name} {examples(some.get(it.name, ''), '')}" for it in VIEWS]
    statements += [each.sql for each in cookbook("catalog")]
    statements.append("SELECT notation FROM pinwheels WHERE 4.0/3 BETWEEN beta_min AND beta_max")
    cli("export catalog.sql")
    cli("export copy.db")
    psql("-c", f"CREATE DATABASE {name}")
    try:
        psql("-f", "catalog.sql", "-c", items, database=f"dbname={name}")
        with closing(sqlite3.connect("copy.db")) as lite:
            lite.executescript(items)
            for statement in statements:
                theirs = plain(psql("-c", statement, database=f"dbname={name}"))
                assert theirs == plain(lite.execute(statement)) != [], statement
        described = "SELECT col_description('pallet_chart'::regclass, 7)"
        assert "millionth" in psql("-c", described, database=f"dbname={name}")[0][0]
    finally:
        psql("-c", f"DROP DATABASE {name}")


@needs_libreoffice
def test_the_workbooks_formulas_give_the_counts(cli):
    cli("build --max-boxes 4 --layer-boxes 24 --output small.db")
    cli(f"export catalog.xlsx {examples('--db small.db', '')}")
    book = openpyxl.load_workbook("catalog.xlsx")
    assert book.sheetnames == ["How many fit", "Pinwheels", "Pallets", "Chart"]
    sheet = book.active
    sheet["B4"], sheet["B5"] = "GMA", "in"
    boxes = {8: (12, 10), 9: (7.5, 15.25), 10: ("16", 12), 207: (30, 3)}
    faults = {11: (2, 1), 12: (44, 4), 13: (50, 41), 14: ("big", 3), 15: (12, None)}
    for row, sides in (boxes | faults).items():
        sheet[f"B{row}"], sheet[f"C{row}"] = sides
    book.save("filled.xlsx")
    text = converted(Path("filled.xlsx"), "csv").read_text(encoding="utf-8", errors="replace")
    rows = dict(enumerate(csv.reader(io.StringIO(text)), 1))
    for row, sides in boxes.items():
        assert rows[row][3:5] == [str(solve(48, 40, *sides).boxes), ""]
    for row, words in zip(
        faults, ("small", "10 times", "not fit", "numbers", "numbers"), strict=True
    ):
        assert (rows[row][3], words in rows[row][4]) == ("", True)
    assert rows[16][3:5] == ["", ""]
