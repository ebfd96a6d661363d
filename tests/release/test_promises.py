"""Nothing that a release offered may be lost.

Each format-N.db is a release's `build --max-boxes 12`, and each plans-N.db a release's
`batch docs/cartons.csv`. Each stack-N.json is a release's output of `stack`.
"""

import json
import shutil
from pathlib import Path

import pytest

from tests.paths import FORMAT_1
from tests.release.surface import surface

HERE = Path(__file__).parent
CATALOGS = {1: FORMAT_1, 2: HERE / "format-2.db", 3: HERE / "format-3.db"}


@pytest.fixture(params=["7be6a2f", "62558ae", "b0d8950", "fa91737", "a9e1c15"])
def released(request):
    return json.loads((HERE / f"{request.param}.json").read_text())


@pytest.fixture(scope="module")
def offered():
    return surface()


@pytest.mark.parametrize("kind", ["flags", "json", "routes"])
def test_no_command_flag_route_or_json_field_is_lost(released, offered, kind):
    for command, names in released.get(kind, {}).items():
        assert set(names) <= set(offered[kind][command]), command


@pytest.mark.parametrize("kind", ["csv", "sql", "plans"])
def test_columns_keep_their_names_and_places(released, offered, kind):
    for name, columns in released.get(kind, {}).items():
        assert offered[kind][name][: len(columns)] == columns, name


def test_every_released_call_still_binds(released, offered):
    for name, parameters in released["python"].items():
        now = offered["python"][name]
        positional = [each for each in parameters if each[1] != "KEYWORD_ONLY"]
        assert [each[:2] for each in now[: len(positional)]] == [it[:2] for it in positional], name
        # A parameter may gain a default, but it may not lose one.
        assert all(each in now or [*each[:2], True] in now for each in parameters), name
        assert all(each[2] for each in now if each not in parameters), name


@pytest.mark.parametrize(
    "line",
    [
        "info --check",
        "query --beta 3.5 --pallet P1208",
        "show 1x1-1x3",
        "fit --box 400x300 --pallet P1208",
        "stack --box 400x300x250 --pallet P1208",
        "resize --box 305x205 --pallet P1208",
        "batch list.csv --pallet P1208",
        "export copy.db",
        "export folder",
        "pallets",
    ],
)
@pytest.mark.parametrize("old", CATALOGS.values(), ids=CATALOGS)
def test_a_released_catalog_opens_unchanged(cli, old, line):
    shutil.copyfile(old, "old.db")
    Path("list.csv").write_text("l,w,h\n400,300,250")
    assert cli(f"{line} --db old.db").code == 0
    assert Path("old.db").read_bytes() == old.read_bytes()


@pytest.mark.parametrize(("version", "old"), CATALOGS.items())
def test_a_released_catalog_is_whole(cli, version, old):
    facts = cli("info --format json --db", old).json
    assert (facts["format_version"], facts["max_boxes"]) == (version, 12)
    rows = cli("query --format json --db", old).json
    assert rows == cli("query --boxes -12 --format json").json
    count = "SELECT count(*) AS boxes FROM placements WHERE notation = '1x1-1x3'"
    assert cli("sql --format json", count, "--db", old).json == [{"boxes": 8}]


@pytest.mark.parametrize("name", ["plans-1.db", "plans-2.db"])
def test_a_released_database_of_plans_is_whole(cli, name):
    count = "SELECT sku, count(*) AS boxes FROM placements GROUP BY row"
    rows = cli("sql --format json", count, "--db", HERE / name).json
    assert [tuple(row.values()) for row in rows] == [("00112", 56), ("00385", 288), ("01220", 154)]


def test_the_json_of_a_release_reads_back_as_the_same_load(cli):
    written = json.loads((HERE / "stack-1.json").read_text())
    read = cli("stack --format json --layout", HERE / "stack-1.json").json
    for name in ("boxes", "height", "weight", "pads", "gap", "layout", "max_height"):
        assert read[name] == written[name], name
    for ours, theirs in zip(read["placements"], written["placements"], strict=True):
        assert theirs.items() <= ours.items()
