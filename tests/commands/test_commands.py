import csv
import io
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import pinwheel_catalog
from pinwheel_catalog.commands.app import COMMANDS
from pinwheel_catalog.commands.library import NAMES as LIBRARY_VERBS
from pinwheel_catalog.loads.request.options import OPTIONS
from tests import oracles
from tests.effort import sample
from tests.paths import PROGRAM, SHIPPED
from tests.release.surface import paths

QUERY = "query --beta 3.5 --pallet P1208"
CONTRACT = {
    QUERY: "notation category subtype boxes style beta_min beta_max rigid rigid_min rigid_max "
    "rigid_min_open rigid_max_open contour_ratio deviation box_length box_width utilization",
    "show 4x1-1x6": """notation category subtype boxes rigid length width ranges.style
        ranges.beta_min ranges.beta_max ranges.rigid_min ranges.rigid_max
        placements.x placements.y placements.dx placements.dy""",
    "fit --box 257x114 --pallet P1210": """boxes upper_bound proven options.notation
        options.category options.boxes options.loss options.rigid options.jag options.length
        options.width options.utilization options.placements.dx""",
    "stack --box 400x300x250 --pallet P1208": """boxes boxes_per_layer layers height weight
        limited_by interlock min_support warnings placements.layer placements.z placements.dz
        placements.cx placements.cy placements.rotation""",
    "resize --box 305x205 --pallet P1208": """boxes options.boxes options.box_length
        options.box_width options.notation""",
    "pallets": "code length_mm width_mm",
    "info": "path format_version software_version max_boxes content_hash patterns",
}
MORE_TABLES = [
    "query --beta 1.4 --pallet GMA --tolerance 30%",
    "query --beta 12 --pallet 48x40in --lambda 50%",
    "query --perfect --pallet P1210",
    "query --boxes 20-24",
    "show 9,9-1x1-1x1",
    "show 2x2-1x5@9x1-1x16 --beta 3.5",
    "show 2x2-1x4-3x1-2x3 --box 7x3",
    "fit --box 37x23 --pallet P1208",
    "fit --box 2.7x1.65in --pallet GMA",
    "stack --box 16x12x10in --pallet GMA --weight 26lb",
]


@pytest.mark.parametrize("line", CONTRACT)
def test_json_has_the_promised_fields_and_csv_is_regular(cli, line):
    assert set(CONTRACT[line].split()) <= paths(cli(f"{line} --format json").json)
    rows = list(csv.reader(io.StringIO(cli(f"{line} --format csv").out)))
    assert len(rows) > 1
    assert len({len(row) for row in rows}) == 1


@pytest.mark.parametrize("line", [*CONTRACT, *MORE_TABLES])
def test_tables_are_whole_at_80_columns(cli, line):
    outcome = cli(line)
    assert outcome.code == 0
    assert max(len(row) for row in outcome.out.splitlines() if str(SHIPPED) not in row) <= 80
    assert "…" not in outcome.out


def test_the_query_table_has_every_column(cli):
    lines = cli(QUERY).out.splitlines()
    assert lines[4].split() == [
        "1x1-1x3",
        "block",
        "8",
        "3–4.3",
        "[3,4.3]",
        "yes",
        "-3.7%",
        "622.2×177.7",
        "92.2%",
    ]
    assert len(lines) == 5 + 18


def test_a_narrow_terminal_loses_columns_and_cuts_no_notation(cli, monkeypatch):
    notations = [row["notation"] for row in cli(f"{QUERY} --format json").json]
    monkeypatch.setenv("COLUMNS", "30")
    assert [line.split()[0] for line in cli(QUERY).out.splitlines()[-18:]] == notations


def test_no_match_is_a_success_that_says_what_would_match(cli):
    outcome = cli("query --beta 3.37 --pallet P1210 --tolerance 0 --format json")
    assert (outcome.code, outcome.json) == (0, [])
    assert "--tolerance 5%" in outcome.err


def test_a_limited_list_is_not_titled_as_the_whole(cli):
    assert cli(f"{QUERY} --limit 2").out.startswith("The first 2 pinwheels")
    assert cli(f"{QUERY} --limit 20").out.startswith("18 pinwheels")


def test_a_ratio_below_one_is_inverted_with_a_note(cli):
    outcome = cli("query --beta 2/7 --pallet P1208")
    assert (outcome.out, "3.5" in outcome.err) == (cli(QUERY).out, True)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"{QUERY} --tolerance 5", ["5%"]),
        ("query --pallet EURP", ["EUR"]),
        ("query --bta 2", ["--beta"]),
        ("fit --box 400x300", ["--pallet"]),
        ("query --format xml", ["json"]),
        ("show 1x1-1x3 --beta 2", ["leaves overlap", "3 to 4.3028"]),
        ("show 1x1-1x1 --beta 3", ["hole is larger than a box", "1 to 2.618"]),
        ("show 1x5-5x1", ["no β"]),
        ("show 1x1-1x1 --box 700x500 --pallet P1208", ["400 mm too wide"]),
        ("fit --box 16x12in --pallet 48x40", ["read as mm"]),
        ("query --draw all.svg", ["2,000"]),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cure(cli, line, words):
    assert cli(line).refuses(2, *words)
    assert os.listdir() == []


def test_show_lays_out_patterns_beyond_the_catalog_at_a_rigid_ratio(cli):
    shown = cli("show 5,6-1x1-1x2 --format json").json
    assert (shown["boxes"], shown["rigid"], shown["box_width"]) == (187, True, 1)
    assert (shown["cut_order"], shown["symmetry"]) == ("superior", "R(180)")
    boxes = [(p["x"], p["y"], p["x"] + p["dx"], p["y"] + p["dy"]) for p in shown["placements"]]
    assert oracles.overlap_and_slide([[round(1000 * edge) for edge in box] for box in boxes]) == (
        False,
        False,
    )


@pytest.mark.parametrize(
    ("line", "lying", "turned", "holes"),
    [
        ("2,3-1x1-1x2 --box 257x114", 10, 30, 6),
        ("3x1-2x2@1x4-5x2", 14, 28, 1),
        ("1x1-1x3 --beta 3", 2, 6, 0),
    ],
)
def test_the_terminal_drawing_shows_every_box_and_hole(cli, line, lying, turned, holes):
    rows = [row for row in cli(f"show {line}").out.splitlines() if row[:1] and row[0] in "┌│├└"]
    shaded = {(x, y) for y, row in enumerate(rows) for x, cell in enumerate(row) if cell == "░"}
    corners = [(x, y) for x, y in shaded if not {(x - 1, y), (x, y - 1)} & shaded]
    assert ("".join(rows).count("H"), "".join(rows).count("V"), len(corners)) == (
        lying,
        turned,
        holes,
    )


def test_the_terminal_drawing_makes_no_hole_of_a_few_spare_millimetres(cli):
    def shaded_rows(code):
        rows = cli(f"stack --box 400x260x250 --pallet P1208 --layout {code}").out.splitlines()
        return [row for row in rows if "░" in row and "empty" not in row]

    assert not shaded_rows("1x3H@10,10+3x2V@410,0")
    assert shaded_rows("1x2H@10,10+3x2V@410,0")


def drawn(path):
    root = ElementTree.parse(path).getroot()
    boxes = [each for each in root.iter() if each.get("class") == "box"]
    return [(float(box.get("width")), float(box.get("height"))) for box in boxes], " ".join(
        root.itertext()
    )


def test_show_draws_to_scale_with_dimensions(cli):
    cli("show 2,3-1x1-1x2 --box 257x114 --pallet P1210 --draw one.svg")
    boxes, text = drawn("one.svg")
    assert sorted(boxes) == [(114, 257)] * 30 + [(257, 114)] * 10
    assert all(size in text for size in ("1198 mm", "999 mm", "1200 mm"))


@pytest.mark.parametrize(
    "line",
    [
        QUERY,
        "query --pallet P1208 --boxes -20",
        "query --perfect --pallet P1111",
        "query --boxes 44",
    ],
)
def test_query_draws_every_match(cli, line):
    matches = cli(f"{line} --draw all.svg --format json").json
    boxes, text = drawn("all.svg")
    assert len(boxes) == sum(match["boxes"] for match in matches)
    assert all(match["notation"] in text for match in matches)


def test_fit_draws_every_option(cli):
    plan = cli("fit --box 7x3 --pallet 43x26 --draw all.svg --format json").json
    assert len(drawn("all.svg")[0]) == sum(option["boxes"] for option in plan["options"])


def test_only_a_met_bound_is_called_optimal(cli):
    assert "23 boxes, optimal" in cli("fit --box 3x2 --pallet 14x10").out
    outcome = cli("fit --box 7x3 --pallet 43x26 --time-limit 0")
    assert "best found; at most 53" in outcome.out
    assert "optimal" not in outcome.out
    assert "cut short" in outcome.err


def test_a_drawing_never_replaces_the_catalog(cli):
    shutil.copyfile(SHIPPED, "mine.db")
    assert cli(f"{QUERY} --db mine.db --draw mine.db").refuses(2, "is an input")
    assert Path("mine.db").read_bytes() == SHIPPED.read_bytes()


def test_version_and_an_example_in_every_help(cli):
    assert cli("--version").out == f"pinwheel-catalog {pinwheel_catalog.__version__}\n"
    commands = re.findall(r"^  ([a-z]+)  ", cli("--help").out, re.MULTILINE)
    assert len(commands) == 17
    assert all(
        f"Example: pinwheel-catalog {name}" in cli(f"{name} --help").out for name in commands
    )


@pytest.mark.parametrize(
    ("line", "unwanted"),
    [
        ("--help", "sqlalchemy numpy alembic"),
        (QUERY, "numpy alembic"),
        ("fit --box 3x2 --pallet 14x10", "alembic openpyxl charset_normalizer xlsxwriter"),
    ],
)
def test_commands_import_only_what_they_need(line, unwanted):
    command = [sys.executable, "-X", "importtime", *PROGRAM[1:], *line.split()]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = set(re.findall(r"\| +(\w+)", report))
    assert "typer" in imported
    assert not imported & set(unwanted.split())


@pytest.mark.parametrize(
    "line",
    sample([QUERY, "show 2,3-1x1-1x2", "fit --help", "stack --box 257x114x200 --pallet ISO"], 3),
)
def test_a_console_that_knows_only_ascii(line):
    environment = {**os.environ, "PYTHONIOENCODING": "ascii", "COLUMNS": "80"}
    done = subprocess.run(
        [*PROGRAM, *line.split()], env=environment, capture_output=True, check=True
    )
    assert b"?" not in done.stdout
    assert max(map(len, done.stdout.decode("ascii").splitlines())) <= 80


@pytest.mark.parametrize("format", sample(["csv", "table", "json"], 3))
def test_a_closed_pipe_is_silent(format):
    command = [*PROGRAM, "query", "--format", format]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.readline()
        child.stdout.close()
        assert child.stderr.read() == b""
    assert child.returncode == 0


def test_no_color_is_honoured(cli, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    assert "\x1b[1m" in cli(QUERY).out
    assert "\x1b" not in cli(f"{QUERY} --format json").out
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in cli(QUERY).out


def test_the_library_is_small_and_silent(capsys):
    assert all(getattr(pinwheel_catalog, name) for name in pinwheel_catalog.__all__)
    pinwheel_catalog.stack("466x266x200", "P1210", overhang=20, time_limit=0)
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("command", ["stack --box 400x300x250", "fit --box 400x300", "query"])
def test_a_value_that_a_later_one_replaces_is_warned_of(cli, command):
    result = cli(f"{command} --pallet P1208 --pallet=P1210")
    assert (result.code, "'P1208' is ignored for 'P1210'" in result.err) == (0, True)
    assert "Warning" not in cli(f"{command} --pallet P1208 --pallet P1208").err


@pytest.mark.parametrize(
    ("output", "words"),
    [
        ("stack --draw a.pdf", ("'a.svg'", "print it to PDF")),
        ("stack --robot r.XLSX", ("'r.csv'",)),
        ("stack --dxf a.dwg", ("'a.dxf'",)),
        ("fit --draw a.png", ("'a.svg'",)),
    ],
)
def test_an_extension_of_another_format_is_refused(cli, tmp_path, output, words):
    assert cli(f"{output} --box 400x300x250 --pallet P1208").refuses(2, *words)
    assert not list(tmp_path.iterdir())


def test_an_extension_that_promises_nothing_will_do(cli):
    assert cli("stack --box 400x300x250 --pallet P1208 --robot r.txt --sheet a.HTM").code == 0


def test_each_help_fits_a_screen_and_help_all_has_the_rest(cli):
    for name in (*COMMANDS, *(f"library {verb}" for verb in LIBRARY_VERBS), ""):
        short, whole = (cli(f"{name} {flag}").out for flag in ("--help", "--help-all"))
        assert len(short.splitlines()) <= 40, name
        assert max(map(len, short.splitlines())) <= 80, name
        assert whole.count("\n") <= short.count("\n") + 1 or "--help-all also has" in short, name
    flags = set(re.findall("--[a-z-]+", cli("stack --help-all").out))
    assert flags >= {f"--{name.replace('_', '-')}" for name in OPTIONS}
    assert re.findall(r"^  ([a-z]+)  ", cli("--help").out, re.M)[-3:] == [
        "build",
        "upgrade",
        "info",
    ]
