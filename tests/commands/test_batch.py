import csv
import io
import json
import os
import signal
import subprocess
from pathlib import Path

import openpyxl
import pytest

from pinwheel_catalog import fit, stack
from pinwheel_catalog.lists.planning import batch
from pinwheel_catalog.solver import search
from tests.effort import sample
from tests.paths import PROGRAM

CARTONS = """sku,name,length,width,height,weight
00417,=1+1,380,290,210,7.5
1E5,[red]Rice[/red],257,114,180,30
C,"Salt, \x1b[2Jfine",412,343,300,
D,<r><t>Oats</t></r>,380,290,210,7.5
"""


@pytest.fixture
def planned(cli):
    def invoke(content, options="--pallet P1208 --format json"):
        Path("list.csv").write_text(content, encoding="utf-8")
        return cli(f"batch list.csv {options}")

    return invoke


@pytest.mark.parametrize(
    ("options", "keywords"),
    [
        ("", {}),
        ("--gap 2 --overhang 10 --max-height 1.2m", {"gap": 2, "overhang": 10, "max_height": 1200}),
        (
            "--any-side --partial-top --column",
            {"any_side": True, "partial_top": True, "column": True},
        ),
    ],
)
def test_the_numbers_are_those_of_stack(planned, options, keywords):
    outcome = planned(CARTONS, f"--pallet P1208 --format json {options}")
    assert (outcome.code, [row["row"] for row in outcome.json]) == (0, [2, 3, 4, 5])
    for row in outcome.json:
        box = row["length"], row["width"], row["height"]
        plan = stack(box, "P1208", weight=row["weight"] or None, **keywords)
        for name in (
            "boxes_per_layer",
            "layers",
            "boxes",
            "notation",
            "proven",
            "interlock",
            "min_support",
        ):
            assert row[name] == getattr(plan, name)
        assert (row["stack_height"], row["stack_weight"]) == (plan.height, plan.weight)
    assert "length mm (guessed)" in " ".join(outcome.err.split())


def test_with_no_heights_the_numbers_are_those_of_fit(planned):
    (row,) = planned("L,W\n400,300").json
    assert (row["boxes_per_layer"], row["layers"], row["sku"]) == (
        fit("400x300", "EUR").boxes,
        None,
        None,
    )
    assert (row["pinwheel_notation"], row["pinwheel_loss"]) == ("1x2-1x1", 2)


def test_rows_may_have_their_own_pallet_and_limits(planned):
    content = """L,W,H,kg,Pallet,Max height,Max weight
        400,300,250,10,P1210,,
        400,300,250,10,,700,
        400,300,250,10,,,165"""
    assert [(row["boxes_per_layer"], row["layers"]) for row in planned(content).json] == [
        (10, 6),
        (8, 2),
        (8, 2),
    ]
    assert [row["status"] for row in planned(content, "--format json").json] == [
        "ok",
        "error",
        "error",
    ]
    assert planned("L,W\n400,300", "").refuses(2, "--pallet")


def test_bad_rows_keep_their_place_and_the_rest_go_on(planned):
    rows = [
        "A,ND,300,1",
        "B,,300,1",
        "",
        "C,0,300,1",
        "D,-4,300,1",
        "E,400,300,250",
        "F,4000,300,1",
        "G,400,300",
    ]
    outcome = planned("\n".join(["sku,l,w,h", *rows]))
    assert [(row["row"], row["sku"]) for row in outcome.json] == list(
        zip([2, 3, 5, 6, 7, 8, 9], "ABCDEFG", strict=True)
    )
    reasons = ["'ND'", "blank", "'0'", "'-4'", "None", "too long", "height is blank"]
    assert all(
        reason in str(row["error"]) for reason, row in zip(reasons, outcome.json, strict=True)
    )
    assert outcome.code == 1
    assert "7 rows: 1 planned, 6 failed." in outcome.err.splitlines()[-2:]


def test_text_stays_text_in_csv(planned):
    assert planned(CARTONS, "--pallet P1208 --output plans.csv").code == 0
    rows = list(csv.DictReader(io.StringIO(Path("plans.csv").read_text(encoding="utf-8"))))
    assert [(row["sku"], row["name"]) for row in rows[:2]] == [
        ("00417", "'=1+1"),
        ("1E5", "[red]Rice[/red]"),
    ]


def test_text_stays_text_in_a_workbook(planned):
    assert planned(CARTONS, "--pallet P1208 --output plans.xlsx").code == 0
    header, *rows = openpyxl.load_workbook("plans.xlsx")["Plans"].iter_rows()
    cells = [dict(zip((cell.value for cell in header), row, strict=True)) for row in rows]
    assert [row["sku"].value for row in cells] == ["00417", "1E5", "C", "D"]
    assert (cells[0]["name"].value, cells[0]["name"].data_type) == ("=1+1", "s")
    assert cells[3]["name"].value == "<r><t>Oats</t></r>"
    assert cells[0]["boxes_per_layer"].value == 8


def test_text_stays_text_in_the_terminal(planned):
    out = planned(
        "sku,l,w\n[red]A[/red],400,300\n\x1b[2JB,400,300\n:smile:,400,x", "--pallet EUR"
    ).out
    assert all(
        text in out for text in ("[red]A[/red]", r"\x1b[2JB", ":smile:", "Row 4: cannot read")
    )
    assert "\x1b" not in out
    assert max(map(len, out.splitlines())) <= 80


def test_own_columns_that_clash_are_kept_under_another_name(planned):
    (row,) = planned("sku,l,w,status,note,note,\nA,400,300,new,1,2,3").json
    assert (row["status"], row["input_status"]) == ("ok", "new")
    assert (row["note"], row["input_note"], row["column 7"]) == ("1", "2", "3")


def test_the_list_is_never_overwritten(planned):
    assert planned(CARTONS, "--pallet P1208 --output ./list.csv").refuses(2, "is an input")
    assert Path("list.csv").read_text(encoding="utf-8") == CARTONS


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ("--output plans.pdf", 2),
        ("--output no/plans.csv", 1),
        ("--map girth=L", 2),
        ("--unit kg", 2),
        ("--jobs 0", 2),
    ],
)
def test_bad_options(planned, options, code):
    assert planned(CARTONS, f"--pallet P1208 {options}").refuses(code)


def test_repeated_sizes_are_solved_once(planned, monkeypatch):
    searches, run = [], search._Search.run
    monkeypatch.setattr(search._Search, "run", lambda *given: searches.append(1) or run(*given))
    rows = [f"400,300,{100 + at % 7}\n257,114,{100 + at}" for at in range(15)]
    assert len(planned("\n".join(["l,w,h", *rows])).json) == 30
    assert len(searches) == 2


@pytest.mark.parametrize("suffix", ["csv", "json", "xlsx"])
def test_ctrl_c_while_writing_leaves_the_old_file(planned, monkeypatch, suffix):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    Path(f"plans.{suffix}").write_text("old")
    assert planned(CARTONS, f"--pallet P1208 --output plans.{suffix}").code == 130
    assert Path(f"plans.{suffix}").read_text() == "old"
    assert sorted(os.listdir()) == ["list.csv", f"plans.{suffix}"]


def test_ctrl_c_in_a_search_stops_the_batch(planned, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(search, "FiveBlock", interrupt)
    assert planned(CARTONS, "--pallet P1208 --output plans.csv").code == 130
    assert os.listdir() == ["list.csv"]


def test_spawned_workers_on_stdin_give_the_same_plans(planned, monkeypatch):
    monkeypatch.delattr(batch, "run_in_workers")
    command = [*PROGRAM, "batch", "-", "--pallet", "P1208", "--format", "json", "--jobs", "2"]
    done = subprocess.run(command, input=CARTONS.encode("utf-16"), capture_output=True, check=True)
    assert json.loads(done.stdout) == planned(CARTONS, "--pallet P1208 --format json --jobs 1").json


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
@pytest.mark.parametrize("pause", sample([0.3, 2], 2))
def test_ctrl_c_with_workers_leaves_no_file_and_no_traceback(tmp_path, pause):
    (tmp_path / "list.csv").write_text(
        "l,w\n" + "".join(f"{12 + at / 100},8.03\n" for at in range(200))
    )
    command = [
        *PROGRAM,
        "batch",
        "list.csv",
        "--pallet",
        "EUR",
        "--jobs",
        "2",
        "--output",
        "out.csv",
    ]
    with subprocess.Popen(
        command, cwd=tmp_path, stderr=subprocess.PIPE, start_new_session=True
    ) as child:
        child.stderr.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            child.wait(pause)
        os.killpg(child.pid, signal.SIGINT)
        assert b"Traceback" not in child.stderr.read()
    assert (child.returncode, os.listdir(tmp_path)) == (130, ["list.csv"])
