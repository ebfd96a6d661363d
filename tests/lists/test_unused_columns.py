"""No column that would change a plan is dropped in silence."""

import re
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader

from tests.office import converted, needs_libreoffice

CODE = "2x3H@70,10+1x2V@870,0:mirror-x"


def planned(cli, text, options=""):
    Path("list.csv").write_text(text, encoding="utf-8")
    return cli(f"batch list.csv --pallet EUR --format json {options}")


def boxes(result):
    return [row["boxes"] for row in result.json]


@pytest.mark.parametrize(
    ("heading", "cell", "role", "option"),
    [
        ("Approved layout code", f'"{CODE}"', "layout", f"--layout {CODE}"),
        ("Agreed with QA", f'"{CODE}"', "layout", f"--layout {CODE}"),
        ("Overhang per side (mm)", "-30", "overhang", "--overhang -30"),
        ("Zulässiger Überstand", "-30", "overhang", "--overhang -30"),
        ("Ships on", "P1210", "pallet", "--pallet P1210"),
        ("Customer wants interlock", "yes", "interlock", "--interlock"),
        ("Goes by", "40HC", "vehicle", "--vehicle 40HC"),
    ],
)
def test_an_unused_column_is_warned_of_with_a_cure_that_works(cli, heading, cell, role, option):
    text = f"sku,l,w,h,{heading}\nA,400,260,200,{cell}"
    assert f"--map {role}=5" in planned(cli, text).err
    (row,) = planned(cli, text, f"--map {role}=5").json
    alone = cli(f"stack --box 400x260x200 --pallet EUR {option} --format json").json
    vehicle = alone["vehicle"] and alone["vehicle"]["boxes"]
    assert (row["boxes"], row["layout"], row["vehicle_boxes"]) == (
        alone["boxes"],
        alone["layout"],
        vehicle,
    )


def test_columns_that_change_nothing_get_no_warning(cli):
    text = "sku,l,w,h,Country,Currency,Weekly sales,Supplier\nA,400,260,200,US,EUR,3.4,Euro Foods"
    assert "Warning" not in planned(cli, text).err


def test_pallet_numbers_do_not_overrule_the_pallet(cli):
    result = planned(cli, "sku,l,w,h,pallet_no\nA,400,300,250,LP-70031")
    assert (boxes(result), "'pallet_no' (column 5) was not used" in result.err) == ([48], True)


@pytest.mark.parametrize(
    ("heading", "stays"),
    [
        *(
            ("Rotatable", "N"),
            ("May be turned", "no"),
            ("FLAG_RUOTABILE", "N"),
            ("Kippbar", "nein"),
        ),
        *(("Do not rotate", "yes"), ("Rotation allowed yes/no", "no"), ("This way up", "yes")),
        *(("Carton can lie on its side", "0"), ("Rotation restricted", "Y")),
    ],
)
def test_a_flag_is_never_reversed(cli, heading, stays):
    other = "no" if stays in ("yes", "Y") else "yes"
    text = f"sku,l,w,h,{heading}\nA,400,300,900,{stays}\nB,400,300,900,{other}"
    result = planned(cli, text, "--any-side")
    if "--map upright=5" in result.err:
        result = planned(cli, text, "--any-side --map upright=5")
    assert [row["box_height"] == 900 for row in result.json] == [True, False]


def test_no_map_is_offered_for_a_flag_whose_sense_is_not_known(cli):
    result = planned(cli, "sku,l,w,h,Orientation\nA,500,380,430,N", "--any-side")
    assert ("'Orientation' (column 5) was not used" in result.err, "upright=" in result.err) == (
        True,
        False,
    )


def test_interlock_is_not_offered_for_a_heading_that_means_the_opposite(cli):
    said = planned(cli, "sku,l,w,h,Do not interlock\nA,400,260,200,yes").err
    assert "'Do not interlock' (column 5) was not used" in said
    assert "interlock=" not in said


def test_a_flag_of_zeros_is_warned_of(cli):
    said = planned(cli, "sku,l,w,h,Orientation\nA,500,380,430,0", "--any-side").err
    assert "'Orientation' (column 5) was not used" in said


def test_blanks_keep_the_option_and_none_is_no_overhang(cli):
    cells = "-", "n/a", "TBD", "none", "no", "-10"
    rows = "".join(f"\nA,410,305,250,{cell},{cells[0]}" for cell in cells)
    found = boxes(planned(cli, f"sku,l,w,h,overhang,max height{rows}", "--overhang 20"))
    assert found == [48, 48, 48, 36, 36, 36]


def test_a_bare_size_takes_the_unit_of_its_like(cli):
    result = planned(cli, "sku,size\nA,44x31x22cm\nB,40x30x25")
    assert (boxes(result)[1], "read as cm" in result.err) == (48, True)
    assert boxes(planned(cli, "sku,size\nA,44x31x22cm\nB,400x300x250"))[1] == 48


def test_gs1_names_give_todays_load(cli):
    heading = "gtin,depth,width,height,quantityOfTradeItemsPerPalletLayer,quantityOfLayersPerPallet"
    assert planned(cli, f"{heading}\n02000000000015,400,300,250,7,5").json[0]["current_gain"] == 13
    total = "gtin,depth,width,height,quantityOfTradeItemsPerPallet\n02000000000015,400,300,250,40"
    assert planned(cli, total).json[0]["current_gain"] == 8


def test_each_row_may_have_its_vehicle(cli):
    text = "sku,l,w,h,weight,vehicle\nA,400,300,250,5,20ft\nB,400,300,250,5,\nC,400,300,250,5,40ft"
    rows = planned(cli, text, "--fill-vehicle").json
    alone = (
        cli(
            "stack --box 400x300x250 --weight 5 --pallet EUR --fill-vehicle --format json",
            "--vehicle",
            it,
        )
        for it in ("20ft", "40ft")
    )
    small, large = (each.json["vehicle"]["boxes"] for each in alone)
    assert [row["vehicle_boxes"] for row in rows] == [small, None, large]


def test_a_volume_with_no_heading_is_no_weight(cli):
    result = planned(
        cli, "A,Lamp,20 x 14 x 9,1.5\nB,Mirror,36 x 28 x 4,2.3\nC,Stool,18 x 18 x 22,4.1"
    )
    assert result.err.strip().endswith("add: --map size=3 --unit in")


@pytest.mark.parametrize("name", ["plans.csv", "plans.xlsx"])
@pytest.mark.parametrize(
    "text",
    [
        "Item,L (cm),W (cm),H (cm)\n007,38,29,21\nB,40,30,25",
        "sku;L;W;H;Gross weight (kg);layers;TI;interlock;layout\n"
        "A;380;290;210;7,5;5;8;yes;\nB;400;260;200;9;4;9;no;" + CODE,
    ],
)
def test_our_own_output_reads_back_as_the_same_plans(cli, text, name):
    first = planned(cli, text).json
    cli(f"batch list.csv --pallet EUR --output {name}")
    again = cli(f"batch {name} --pallet EUR --format json").json
    fields = "sku", "boxes", "stack_weight", "stack_height", "tilt_angle", "current_boxes"
    assert [[row[it] for it in fields] for row in again] == [
        [row[it] for it in fields] for row in first
    ]


def test_an_allowed_overhang_is_no_fault_and_savings_are_not_netted(cli):
    text = "sku,l,w,h,ti,hi,Cartons ordered\nA,410,305,250,8,3,480\nB,400,300,250,8,12,960"
    result = planned(cli, text, "--overhang 20 --output plans.xlsx")
    assert re.search("0 overhang the deck.*save 10 pallets.*take 10 more", result.err, re.S)
    rows = openpyxl.load_workbook("plans.xlsx")["Overview"].values
    totals = {row[0]: next((it for it in row if isinstance(it, int)), None) for row in rows}
    assert [totals[it] for it in ("Pallets saved", "Pallets added by smaller loads")] == [10, 10]
    assert (totals["Rows with no weight"], totals["Today's loads that overhang"]) == (2, 0)


@needs_libreoffice
def test_a_wide_us_list_prints_only_its_overview_with_every_figure_whole(cli):
    heading = "Item,Description,L (in),W (in),H (in),Weight (lb),Case pack,TI,HI,Cartons ordered"
    rows = [f"{at},Sparkling water 24 x 12 oz,16.5,11.25,9.5,42.5,24,10,8,950000" for at in (1, 2)]
    planned(cli, "\n".join([heading, *rows]), "--output plans.xlsx")
    (page,) = PdfReader(converted(Path("plans.xlsx"), "pdf")).pages
    text = page.extract_text()
    assert ("1,900,000" in text, "###" in text, "boxes_per_layer" in text) == (True, False, False)
