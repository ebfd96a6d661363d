import re
import shlex
import shutil
import sqlite3
from contextlib import closing
from dataclasses import fields, is_dataclass
from fractions import Fraction
from pathlib import Path

import pytest

from docs.generate import DOCS, generated
from pinwheel_catalog import design, fit, resize, solve, stack
from pinwheel_catalog.store.cookbook import cookbook
from tests import oracles
from tests.paths import FORMAT_1, ROOT, SHIPPED

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(DOCS.glob("*.md"))]


def text_of(name):
    return (DOCS / name).read_text(encoding="utf-8")


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


RECIPES = {each.title: each.sql for each in cookbook("catalog")}


def test_generated_pages_and_example_output_are_current():
    for path, text in generated().items():
        assert path.read_text(encoding="utf-8") == text, f"{path.name}: run python -m docs.generate"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_commands_run(cli, page):
    text = page.read_text(encoding="utf-8")
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
    Path("docs").mkdir()
    shutil.copy(DOCS / "today.csv", "docs")
    Path("docs/cartons.csv").write_text("l,w,h\n400,300,250")
    shutil.copy(FORMAT_1, "old.db")
    cli("library profile acme --pallet EUR")
    script = "".join(blocks(text, "sh"))
    for line in re.findall(r"^pinwheel-catalog (?!serve)(.*)", script, re.MULTILINE):
        line = line.replace("--max-boxes 100", "--max-boxes 12 --layer-boxes 8")
        line = line.replace("csv-folder", "csv-folder --db old.db")  # A small catalog is quicker.
        assert cli("", *shlex.split(line)).code == 0


def test_the_short_select_gives_the_best_count(sql):
    statement = RECIPES["The best count alone"]
    assert sql(statement) == [(20,)]
    assert sql(statement.replace("270, 165", "207, 160")) == [(28,)]
    assert sql(statement.replace("270, 165", "70, 30")) == []


def test_the_walk_from_item_to_truck_says_what_its_output_shows():
    case, weak, strong = blocks(text_of("item-to-truck.md"), "console")
    assert re.search(r"\n2,880 +24 .*\n2,880 +24 +4×3×2 +286×156×252 .* 10.8 ", case)
    assert "stand in columns, for strength" in weak
    assert all(words in strong for words in ("120 boxes", "; bonded", "2 vehicles"))


def test_the_python_example_holds():
    names = {}
    exec(blocks(text_of("python.md"), "python")[0], names)
    assert names["layer"].boxes == 20


def field_names(result):
    if isinstance(result, tuple | list):
        return field_names(result[0]) if result else set()
    if not is_dataclass(result):
        return set()
    return {
        name
        for each in fields(result)
        for name in {each.name, *field_names(getattr(result, each.name))}
    }


def test_every_result_field_is_documented(catalog):
    results = [catalog.query(2), catalog.info(), solve(14, 10, 3, 2), fit("400x300", "EUR")]
    results += [stack("400x300x250", "EUR"), resize("305x205", "EUR"), design("7x5x9cm", 12, "EUR")]
    results.append(stack("400x300x250", "EUR", weight=5, box_strength=4000, vehicle="20ft"))
    assert set().union(*map(field_names, results)) <= set(
        re.findall(r"`(\w+)`", text_of("python.md") + text_of("fields.md"))
    )


@pytest.mark.parametrize("name", [each.name for each in cookbook("catalog")])
def test_every_recipe_runs_through_the_sql_command(cli, name):
    Path("items.csv").write_text("sku,length,width,height\nA,400,300,250")
    assert cli(f"sql --format json --attach items=items.csv --recipe {name}").json


@pytest.mark.parametrize(
    "given",
    [
        (7, 2, 1200, 800, 5),
        (7, 2, 1200, 800, 0),
        (4, 3, 1200, 800, 5),
        (2, 1, 1200, 1000, 5),
        (5, 2, 1100, 1100, 5),
        (1, 1, 1100, 1100, 10),
    ],
)
def test_the_query_in_pure_sql_gives_the_same_rows(sql, catalog, given):
    a, b, x, y, percent = given
    rows = sql(RECIPES["The CLI's query"].replace("(7, 2, 1200, 800, 5)", str(given)))
    matches = catalog.query(Fraction(a, b), (x, y), f"{percent}%")
    assert sorted(row[:3] for row in rows) == sorted(
        (m.notation, m.boxes, m.rigid) for m in matches
    )


def test_the_best_pinwheel_and_its_coordinates(sql):
    best = sql(RECIPES["The best pinwheel for a real box"])
    assert best[0][1] == 40
    assert ("2,3-1x1-1x2", 40, 1198, 999) in best
    boxes = [(x, y, x + dx, y + dy) for x, y, dx, dy in sql(RECIPES["Every box's coordinates"])]
    assert (len(boxes), oracles.extent(boxes), oracles.overlap(boxes)) == (
        40,
        (0, 0, 1198, 999),
        False,
    )


def test_the_papers_table_and_figure(sql):
    table = sql(RECIPES["The paper's Table 1"])
    assert [row[2] for row in table] == [142, 26, 44, 87, 18, 89, 97, 14, 56]
    assert [row[5] for row in table] == [11, 3, 4, 12, 8, 29, 76 / 7, 33 / 8, 25]
    figure = sql(RECIPES["The data behind its Figure 3"])
    assert sum(row[3] for row in figure) == sum(row[2] for row in table)
    assert ("P1208", 74, 29, 1) in figure


def test_the_other_recipes(sql):
    primes = [(n,) for n in range(5, 77) if all(n % d for d in range(2, n))]
    assert sql(RECIPES["Box counts with no symmetric pattern"]) == primes
    assert ("2x1-1x4", 12, 400, 200) in sql(RECIPES["Boxes that fill a pallet in a rigid pinwheel"])
    assert sum(row[2] for row in sql(RECIPES["What the catalog holds"])) == 7963 + 7123


def test_the_views_work_for_a_client_that_distrusts_the_schema():
    with closing(sqlite3.connect(f"{SHIPPED.as_uri()}?mode=ro", uri=True)) as connection:
        connection.execute("PRAGMA trusted_schema = OFF")
        assert len(connection.execute(RECIPES["Every box's coordinates"]).fetchall()) == 40


def test_the_written_pages_stay_short():
    texts = (page.read_text(encoding="utf-8") for page in PAGES)
    assert sum(len(it.split()) for it in texts if not it.startswith("<!-- Written by")) < 22_500
