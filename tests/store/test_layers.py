"""The stored best layers, read by plain SQL."""

import random
import shutil
import sqlite3
import subprocess
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pinwheel_catalog import solve
from pinwheel_catalog.builder.build import build
from tests import oracles
from tests.effort import examples
from tests.paths import FORMAT_1, SHIPPED
from tests.test_docs import RECIPES

RECIPE = RECIPES["The best layer for a box"]
BEST = RECIPE.replace("(270, 165, 1200, 800)", "(?, ?, ?, ?)")


def assert_valid(rows, a, b, x, y):
    boxes = [[round(100 * edge) for edge in (r[2], r[3], r[2] + r[4], r[3] + r[5])] for r in rows]
    assert len(rows) == rows[0][0]
    assert all(sorted(row[4:]) == sorted((a, b)) for row in rows)
    left, bottom, right, top = oracles.extent(boxes)
    assert (min(left, bottom), right <= round(100 * x), top <= round(100 * y)) == (0, True, True)
    assert not oracles.overlap_and_slide(boxes)[0]


def real_case(chance):
    """Half of them near the domain's edges."""
    while True:
        y = chance.randint(6000, 12000) / 10
        x = round(y * chance.choice([chance.uniform(1, 2), chance.uniform(1.9, 2)]), 1)
        beta = chance.choice([chance.uniform(1, 4), chance.uniform(4, 10)] * 2 + [1, 4, 10])
        b = round((x * y / chance.uniform(2, 77) / beta) ** 0.5, 1)
        a = round(b * beta, 1)
        if x * y < 76.999 * a * b and a <= min(x, 10 * b) and b <= y and x <= 2 * y:
            return (a, b, x, y) if chance.random() < 0.5 else (b, a, y, x)


@pytest.mark.parametrize("seed", range(4))
def test_plain_sql_gives_the_solvers_count_and_valid_boxes(sql, seed):
    chance = random.Random(seed)
    for a, b, x, y in (real_case(chance) for _ in range(examples(75, 500))):
        rows = sql(BEST, (a, b, x, y))
        assert rows[0][0] == solve(x, y, a, b, time_limit=120).boxes, (a, b, x, y)
        assert_valid(rows, a, b, x, y)


def test_a_small_build_against_exhaustive_search(tmp_path):
    build(tmp_path / "small.db", 4, 12)
    with closing(sqlite3.connect(tmp_path / "small.db")) as connection:
        for a, b in ((2, 1), (3, 2), (4, 1), (4, 3), (5, 2)):
            for x in range(a, examples(11, 13)):
                for y in range(max(b, -(-x // 2)), x + 1):
                    rows = connection.execute(BEST, (a, b, x, y)).fetchall()
                    assert len(rows) == (
                        oracles.most_boxes(y, x, a, b) if x * y < 13 * a * b else 0
                    )


@pytest.mark.parametrize(
    ("given", "count"),
    [
        ((400, 100, 1200, 800), 24),
        ((400.1, 100, 1200, 800), 20),
        ((600, 60, 1200, 800), 26),
        ((600.1, 60, 1200, 800), 0),
        ((300, 200, 1200, 600), 12),
        ((300, 200, 1200.1, 600), 0),
        ((100, 100, 1099.9, 700), 70),
        ((100, 100, 1100, 700), 0),
        ((406.4, 304.8, 1219.2, 1016), 10),
        ((1300, 700, 1200, 800), 0),
    ],
)
def test_outside_the_domain_there_is_no_row(sql, given, count):
    assert len(sql(BEST, given)) == count


@given(st.integers(1, 7000), st.integers(1, 50), st.fractions(1, 9, max_denominator=9))
def test_a_stored_layer_is_valid_for_any_box(sql, layer, b, beta):
    a, b = (b * side for side in Fraction(beta).as_integer_ratio())
    rows = sql(
        "SELECT max((1 - axis) * (u * :a + v * :b)), max(axis * (u * :a + v * :b)), turned "
        "FROM layer_placements WHERE layer = :layer GROUP BY box",
        {"a": a, "b": b, "layer": layer},
    )
    boxes = [(x, y, x + (b if turned else a), y + (a if turned else b)) for x, y, turned in rows]
    spans = sql(
        "SELECT max(u * ? + v * ?) FROM layer_spans WHERE layer = ? GROUP BY axis", (a, b, layer)
    )
    assert not oracles.overlap_and_slide(boxes)[0]
    assert oracles.extent(boxes) == (0, 0, spans[0][0], spans[1][0])


@pytest.mark.skipif(not shutil.which("sqlite3"), reason="the sqlite3 shell is not installed")
def test_the_recipe_in_the_shell():
    lines = subprocess.check_output(["sqlite3", "-readonly", SHIPPED], input=RECIPE, text=True)
    assert [line.split("|")[0] for line in lines.splitlines()] == ["20"] * 20


def old_file(script=""):
    shutil.copyfile(FORMAT_1, "old.db")
    with closing(sqlite3.connect("old.db")) as connection:
        connection.executescript(script)
    return Path("old.db").read_bytes()


def test_upgrade_keeps_everything_and_never_touches_its_input(cli):
    before = old_file(
        "CREATE TABLE mine (x); INSERT INTO mine VALUES (7); CREATE VIEW v AS SELECT x FROM mine"
    )
    assert cli("upgrade old.db --output new.db").code == 0
    assert Path("old.db").read_bytes() == before
    facts = cli("info --check --db new.db --format json").json
    assert (facts["format_version"], facts["layer_boxes"]) == (4, 12)
    with closing(sqlite3.connect("new.db")) as new, closing(sqlite3.connect("old.db")) as old:
        for name in ("v", "pinwheels", "placements", "pallets", "perfect_pinwheels", "steps"):
            ours, theirs = (it.execute(f"SELECT * FROM {name}").fetchall() for it in (new, old))
            assert (
                set(theirs) <= set(ours)
                if "pallets" in name or "perfect" in name
                else ours == theirs
            )
        assert len(new.execute(BEST, (400, 300, 1200, 1000)).fetchall()) == 10
    assert cli("upgrade old.db --output new.db").refuses(1, "--force")
    assert cli("upgrade old.db --output old.db --force").refuses(2, "is an input")
    assert cli("upgrade new.db --output newer.db").code == 0


def test_upgrade_does_not_bless_an_edited_file_or_replace_a_users_table(cli):
    old_file("UPDATE pallets SET safe_load_kg = 9999")
    assert "edited" in cli("upgrade old.db --output new.db").err
    assert cli("info --check --db new.db").refuses(1, "content hash")
    old_file("CREATE TABLE Layers (x)")
    assert cli("upgrade old.db --output other.db").refuses(1, "'Layers'", "rename")


def test_the_limit_on_stored_layers(cli):
    assert cli("build --output new.db --layer-boxes 101").refuses(2, "0 to 100")
