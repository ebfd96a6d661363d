"""The reader proposes, and the user sees the reading and can confirm it."""

import errno
import io
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import openpyxl
import pytest

from pinwheel_catalog.lists.files.sheet import text_of
from tests.lists.lists import carton, read
from tests.paths import ROOT

HEADLESS = "W-1,Basket,18 x 14 x 12\nW-2,Lamp,22 x 15 x 10"


@pytest.fixture
def batch(cli):
    def run(text, options=""):
        Path("a.csv").write_text(text, encoding="utf-8")
        return cli(f"batch a.csv --pallet EUR {options}")

    return run


def test_check_shows_the_reading_and_its_options_leave_nothing_to_guess(batch, cli):
    text = "Ref;L;W;H;CBM;Gross (kg);Sales rank\nAB-1;40;30;25;0,03;7;4\nAB-2;60;40;20;0,048;9;2"
    shown = batch(text, "--check --format json")
    length = {"role": "length", "column": 2, "heading": "L", "unit": "cm", "source": "values"}
    assert (shown.code, shown.json["columns"][1]) == (0, length | {"values": ["40", "60"]})
    assert [each["heading"] for each in shown.json["unused"]] == ["CBM", "Sales rank"]
    fixed = cli("batch a.csv --check --format json", *shown.json["options"]).json
    assert {each["source"] for each in fixed["columns"]} == {"option"}
    assert [each["unit"] for each in fixed["columns"]] == [
        it["unit"] for it in shown.json["columns"]
    ]
    table = batch(text, "--check").out
    assert all(words in table for words in ("(guessed)", "40 × 30 × 25 cm, 7 kg", "--unit cm"))
    assert "planned" not in table


def test_check_fails_on_an_open_question_and_gives_the_likeliest_reading(batch):
    shown = batch(HEADLESS, "--check --format json")
    assert (shown.code, len(shown.json["questions"])) == (2, 1)
    assert shown.json["options"][-4:] == ["--map", "size=3", "--unit", "cm"]


@pytest.mark.parametrize(
    ("text", "typed", "boxes"),
    [
        (HEADLESS, "x\n2\n", 4),
        (HEADLESS, "3\n", None),
        (HEADLESS, "", None),
        ("L,W\n18,14", "2\n", 4),
    ],
)
def test_an_open_question_is_asked_at_a_terminal(batch, monkeypatch, text, typed, boxes):
    monkeypatch.setattr(sys, "stdin", keyboard := io.StringIO(typed))
    for stream in (keyboard, sys.stderr):
        monkeypatch.setattr(stream, "isatty", lambda: True, raising=False)
    outcome = batch(text, "--format json")
    assert "2. The first box is 18 × 14" in outcome.err
    assert (outcome.json[0]["boxes_per_layer"] if outcome.out else None) == boxes


@pytest.mark.parametrize(
    ("text", "said", "not_said"),
    [
        ("L,W,H\n11,9,13\n13,11,15\n12,9,12\n55,38,11\n52,44,9", "--unit in", "--unit m."),
        ("L,W,H,G.W.(KGS)\n105,95,125,38", "--unit cm", "grams"),
        ("L,W,H,Weight\n2.35,1.05,0.9,88", "--unit m.", "--unit cm"),
        ("L,W,H,Packaging weight (kg)\n400,300,200,0.46", "empty packaging", "--map"),
        ("L,W,H,Stackable\n400,300,200,no", "Max layers", "--map"),
    ],
)
def test_a_doubt_offers_what_is_believable_and_nothing_else(text, said, not_said):
    (warning,) = read(text).warnings
    assert said in warning
    assert not_said not in warning


@pytest.mark.parametrize("heading", ["Sales rank", "Shelf facings", "Stock", "height_max"])
def test_a_column_that_is_something_else_is_only_shown_as_unused(heading):
    skus = read(f"L,W,H,{heading}\n390,260,180,{182 if 'max' in heading else 9}")
    assert (skus.warnings, skus.shown[-1].use.role, carton(skus).options) == ([], None, ())


def test_a_description_is_no_sku_whatever_its_heading():
    skus = read("Material,Material number,L,W\n412,PEAR JUICE 1L C12,310,205")
    assert (skus.items[0].sku, skus.items[0].name) == ("412", "PEAR JUICE 1L C12")


def test_a_rows_own_overhang_interlock_and_layout_are_named_as_its_cells(batch):
    rows = '400,260,200,,yes,"2x3H@70,10"\n400,260,200,20,,"2x3H@-50,10"'
    unbonded, wide = batch(f"L,W,H,Overhang,Interlock,Layout\n{rows}", "--format json").json
    assert "clear the cell 'Interlock', or try without the cell 'Layout'" in unbonded["error"]
    assert "Boxes reach 30 mm further than the cell 'Overhang' allows." in wide["warnings"]


def test_a_row_has_its_own_overhang_interlock_and_layout(batch):
    rows = ["410,300,250,20,,", "400,300,250,,yes,", '400,300,250,0,no,"2x2H@200,100"']
    outcome = batch("\n".join(["L,W,H,Overhang,Interlock,Layout", *rows]), "--column --format json")
    assert [(row["boxes"], row["bonded"]) for row in outcome.json] == [
        (48, False),
        (42, True),
        (24, False),
    ]
    assert outcome.json[2]["layout"] == "2x2H@200,100"


def test_a_bad_quantity_or_ti_costs_a_row_only_what_needs_it(batch):
    rows = ["400,300,250,0,7,4", "400,300,250,lots,7,4", "400,300,250,100,seven,4"]
    outcome = batch("\n".join(["L,W,H,Cartons ordered,Ti,Hi", *rows]), "--format json")
    figures = [(it["boxes"], it["order_pallets"], it["current_gain"]) for it in outcome.json]
    assert figures == [(48, None, 20), (48, None, 20), (48, 3, None)]
    assert [bool(row["warnings"]) for row in outcome.json] == [False, True, False]
    assert "because Ti or Hi cannot be read: row 4" in outcome.err


def test_todays_cases_per_pallet_give_the_gain(batch):
    (row,) = batch("L,W,H,Carton/PLT,Cartons ordered\n400,300,250,30,240", "--format json").json
    assert (row["current_gain"], row["current_pallets"], row["pallets_saved"]) == (18, 8, 3)


def test_the_table_shows_todays_cases_per_pallet_beside_the_gain(batch):
    outcome = batch("SKU,L,W,H,Carton/PLT\nA,400,300,250,30\nB,400,300,250,50")
    rows = [line.split()[5:8] for line in outcome.out.splitlines() if "400×300×250" in line]
    assert rows == [["48", "30", "18"], ["48", "50", "-2"]]
    assert "faults" not in outcome.out  # They cannot be told without a Ti × Hi.
    assert "1 could hold more, and 1 holds more than could be planned" in outcome.err


def test_a_height_limit_in_the_wrong_unit_is_refused_once(batch):
    text = "L,W,H\n16,12,10\n12,10,8"
    assert batch(text, "--unit in --max-height 58").refuses(2, "--max-height 58in")
    assert batch(text, "--unit in --max-height 58in").code == 0


@pytest.mark.parametrize(
    ("value", "shown", "text"),
    [
        (24, '[=0]"-";0" lb"', "24 lb"),
        (900, '[>=1000]0," kg";0" g"', "900 g"),
        (2000, '[>=1000]0," kg";0" g"', "2 kg"),
    ],
)
def test_a_number_format_is_read_by_the_section_that_shows_the_number(value, shown, text):
    assert text_of(value, shown) == text


def test_a_full_disk_names_the_file_that_could_not_be_written(batch, monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    write_bytes = Path.write_bytes
    monkeypatch.setattr(
        Path,
        "write_bytes",
        lambda it, *a, **k: (full if it.suffix == ".html" else write_bytes)(it, *a, **k),
    )
    assert batch("SKU,L,W,H\nA1,400,300,250", "--output o.csv --sheets s").refuses(1, "A1.html")


def test_the_workbook_has_numbers_to_sum_and_the_database_has_the_options(cli):
    for output in ("a.xlsx", "a.db"):
        cli(f"batch --pallet GMA --gap 0mm --tight --output {output}", ROOT / "docs" / "today.csv")
    book = openpyxl.load_workbook("a.xlsx")
    columns = zip(*book.active[book.active.auto_filter.ref], strict=True)
    table = {title.value: [cell.value for cell in cells] for title, *cells in columns}
    assert table["Quantity"] == [1200, 900, 2000, 600, 400]
    assert table["Pallets today"] == [23, 15, 25, 8, None]
    assert table["Pallets saved"] == [3, -4, 9, -1, None]
    assert table["Too heavy by, lb"][3] == pytest.approx(84 * 36 - 1270 / 0.45359237, abs=0.1)
    comments = {cell.value: cell.comment.text for cell in book["Plans"][1]}
    assert "(in kg)" in comments["stack_weight"]
    with closing(sqlite3.connect("a.db")) as plans:
        settings = dict(plans.execute("SELECT name, value FROM settings"))
    assert settings.items() >= {("pallet", "GMA"), ("gap", "0mm"), ("tight", "true")}
