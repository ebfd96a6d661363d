import os
import sqlite3
from contextlib import closing
from pathlib import Path

import openpyxl
import pytest

from pinwheel_catalog import stack
from pinwheel_catalog.files import whole_folder

LIST = """sku,L,W,H,kg,Status,"a""b",code
00417,313,169,200,3,new,'); DROP TABLE plans; --,007
B,313,169,200,3,,,8
C,400,300,250,12,,,9
D,x,1,1,,,,
"""


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_database_of_plans(cli, jobs):
    Path("list.csv").write_text(LIST)
    assert (
        cli(f"batch list.csv --pallet EUR --pad-every 3 --output plans.db --jobs {jobs}").code == 1
    )
    with closing(sqlite3.connect("plans.db")) as connection:
        rows = connection.execute(
            'SELECT sku, status, boxes, input_Status, "a""b", kg, code FROM plans'
        )
        assert rows.fetchmany(2) == [
            ("00417", "ok", 136, "new", "'); DROP TABLE plans; --", 3, "007"),
            ("B", "ok", 136, None, None, 3, "8"),
        ]
        boxes = connection.execute(
            "SELECT layer, x, y, z, dx, dy, dz FROM placements WHERE sku = 'B' ORDER BY "
            "layer, sequence"
        )
        plan = stack("313x169x200", "EUR", weight=3, pad_every=3)
        assert boxes.fetchall() == [
            (b.layer, b.x, b.y, b.z, b.dx, b.dy, b.dz) for b in plan.placements
        ]
        assert connection.execute("SELECT count(*) FROM tier_boxes").fetchone() == (2 * 17 + 8,)
        columns = (
            "SELECT m.name, c.name FROM sqlite_master m, pragma_table_info(m.name) c "
            "WHERE m.name NOT LIKE 'sqlite%'"
        )
        documented = "SELECT table_name, column_name FROM column_docs"
        assert sorted(connection.execute(columns)) == sorted(connection.execute(documented))
    total = cli("sql --db plans.db --format json", "SELECT count(*) AS n FROM placements").json
    assert total == [{"n": 2 * 136 + 48}]
    assert cli("query --db plans.db").refuses(1, "read it with `sql`")


def test_each_row_gets_a_sheet_with_a_safe_and_distinct_name(cli):
    skus = [
        "../x",
        "CON",
        "ab",
        "AB",
        "ab",
        "index",
        "",
        "<script>x</script>",
        "a" * 300,
        "ab-5",
        ".",
    ]
    Path("list.csv").write_text("sku,l,w,h\n" + "".join(f"{sku},400,300,250\n" for sku in skus))
    assert cli("batch list.csv --pallet EUR --sheets out").code == 0
    names = os.listdir("out")
    assert (sorted(os.listdir()), len({name.lower() for name in names})) == (
        ["list.csv", "out"],
        len(skus) + 1,
    )
    assert "con.html" not in map(str.lower, names)
    index = Path("out/index.html").read_text(encoding="utf-8")
    assert all(f'href="./{name}"' in index for name in names if name != "index.html")
    assert "<h1>../x</h1>" in Path("out/x.html").read_text(encoding="utf-8")
    assert not any("<script" in Path("out", name).read_text(encoding="utf-8") for name in names)


def test_if_the_results_cannot_be_written_no_sheet_is(cli, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    Path("list.csv").write_text(LIST)
    monkeypatch.setattr(os, "fsync", fail)
    assert cli("batch list.csv --pallet EUR --sheets out --output plans.db").refuses(1, "No space")
    assert os.listdir() == ["list.csv"]


def test_rows_give_their_own_strength_and_way_up(cli):
    Path("list.csv").write_text(
        "L,W,H,kg,Max top load,ECT,Flute,This way up\n"
        "400,300,250,12,24,,,yes\n400,300,250,30,,23,B,\n600,550,1050,20,,,,"
        "yes\n600,550,1050,20,,,,no"
    )
    rows = cli("batch list.csv --pallet EUR --any-side --max-top-load 500 --format json").json
    estimate = stack("400x300x250", "EUR", weight=30, ect=23, flute="B")
    assert [row["boxes"] for row in rows] == [24, estimate.boxes, 2, 3]
    assert rows[1]["strength_margin"] == estimate.strength.margin


def test_a_loaded_pallets_size_keeps_the_deck_of_the_default(cli):
    Path("list.csv").write_text("Case size (in),Pallet size (in)\n16 x 12 x 10,48 x 40 x 55")
    (row,) = cli("batch list.csv --pallet GMA --format json").json
    assert (row["layers"], row["stack_height"]) == (4, 141 + 4 * 254)


def test_a_workbook_has_an_overview_in_the_lists_units_behind_the_programs_sheet(cli, tmp_path):
    content = "SKU,Description,L (in),W (in),H (in),Weight (lb)\n007,=Soap,16,12,10,25"
    (tmp_path / "a.csv").write_text(content)
    cli("batch a.csv --pallet GMA --max-height 60in --min-tilt 5 --output a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert (book.sheetnames, book.active.title) == (["Plans", "Overview"], "Overview")
    *above, titles, cells = book["Overview"].values
    stated = [cell for row in above for cell in row]
    assert "Pallet: North American (GMA), 48 × 40 in" in stated
    assert {"Maximum height: 60 in, with the deck", "Minimum tilt: 5"} <= set(stated)
    row = dict(zip(titles, cells, strict=True))
    assert [row[title] for title in ("SKU", "Name", "Box, in")] == ["007", "=Soap", "16×12×10"]
    assert (row["Boxes per pallet"], row["Load, lb"]) == (50, 1250)
    assert book["Overview"].cell(len(above) + 2, 3).data_type == "s"


FULL_LIST = """SKU,Description,L (in),W (in),H (in),Weight (lb),Ti,Hi,Cartons ordered
A-100,Tomato sauce 12/24oz,15.5,11.75,8.25,31,10,6,1200
B-201,Tortillas,12.25,8.5,6.5,14,19,9,2500
E-1,Spice,8,6,5,4,,,900
E-2,Huge,60,50,20,100,1,2,3
"""


def test_a_wide_overview_prints_what_matters_and_keeps_the_rest_beside_it(cli, tmp_path):
    (tmp_path / "a.csv").write_text(FULL_LIST)
    cli("batch a.csv --pallet GMA --max-height 60in --output a.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["Overview"]
    titles = sheet[sheet.auto_filter.ref][0]
    *_, last_column, _ = openpyxl.utils.range_boundaries(sheet.print_area.split("!")[1])
    printed = {cell.value for cell in titles[:last_column]}
    assert {"SKU", "Quantity", "Pallets saved", "Too high by, in", "Remarks"} <= printed
    assert "Gross, lb" in {cell.value for cell in titles[last_column:]}
    columns = [it for it in sheet.column_dimensions.values() if it.max <= last_column]
    points = sum(5.25 * it.width * (it.max - it.min + 1) for it in columns)
    assert 10 * 734 / points >= 8  # 10 pt type, shrunk to the 734 pt that a Letter page prints.


def test_a_load_with_many_faults_leaves_the_table_within_80_columns(cli, tmp_path):
    (tmp_path / "a.csv").write_text(FULL_LIST)
    lines = cli("batch a.csv --pallet GMA --max-height 60in").out.splitlines()
    assert max(map(len, lines)) <= 80
    at = next(at for at, line in enumerate(lines) if "B-201" in line)
    assert "overhang: ends 1 in and" in lines[at]
    assert lines[at + 1].strip() == "sides 0.75 in, height"


def test_the_overviews_pallets_add_up_where_a_row_has_no_load_of_today(cli, tmp_path):
    (tmp_path / "a.csv").write_text(FULL_LIST)
    cli("batch a.csv --pallet GMA --max-height 60in --output a.xlsx")
    rows = openpyxl.load_workbook(tmp_path / "a.xlsx")["Overview"].values
    totals = {row[0]: next((it for it in row[1:] if it is not None), None) for row in rows}
    # Ours are 20, 20 and 3 pallets, and today's 20 and 15.
    labels = "Pallets to ship", "Of those, not compared", "Pallets today", "Pallets saved"
    assert [totals[label] for label in labels] == [43, 3, 35, 0]
    assert totals["Pallets added by smaller loads"] == 5


def test_a_row_of_the_overview_is_as_tall_as_its_wrapped_remark(cli, tmp_path):
    (tmp_path / "a.csv").write_text("SKU,L (in),W (in),H (in)\nA,16,12,10\nB,60,50,30")
    cli("batch a.csv --pallet GMA --output a.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["Overview"]
    remark = sheet.cell(sheet.max_row, sheet.max_column)
    lines = len(remark.value) / sheet.column_dimensions[remark.column_letter].width
    assert sheet.row_dimensions[remark.row].height >= remark.font.size * lines > 30
    assert (remark.alignment.horizontal, remark.alignment.indent) == ("left", 1)


@pytest.mark.skipif(os.name != "posix", reason="needs file modes")
def test_sheets_are_made_in_a_folder_with_the_usual_rights(tmp_path):
    (tmp_path / "usual").mkdir()
    with whole_folder(tmp_path / "sheets", ["a.html"]) as scratch:
        assert scratch.stat().st_mode == (tmp_path / "usual").stat().st_mode
        (scratch / "a.html").write_text("")
    assert [each.name for each in (tmp_path / "sheets").iterdir()] == ["a.html"]
