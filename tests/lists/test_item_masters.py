"""Lists that describe several levels of packaging, or that a plain reading gets wrong."""

import re
import shlex
from fractions import Fraction
from pathlib import Path

import pytest

from pinwheel_catalog import InputError
from tests.lists.lists import carton, read

CARTON = 380, 290, 210


@pytest.mark.parametrize(
    "content",
    [
        "SKU,Each L,Each W,Each H,Each Wt,Case L,Case W,Case H,Case Wt\n"
        "A,90,60,200,0.5,380,290,210,7",
        "SKU,Inner Pack Length,Inner Pack Width,Inner Pack Height,Master Carton Length,"
        "Master Carton Width,Master Carton Height,Master Carton Gross Weight\n"
        "A,190,90,60,380,290,210,7",
        "SKU,Retail Box Size,Retail Box Weight,Shipping Carton Size,G.W.,N.W.\n"
        "A,9x9x9,1,380x290x210,7,6",
        "Nr;Stück Länge;Stück "
        "Breite;Stückgewicht;Kartonlänge;Kartonbreite;Kartonhöhe;Kartongewicht\n"
        "A;90;60;1;380;290;210;7",
        "Réf;Longueur UVC;Largeur UVC;Poids UVC;Longueur colis;Largeur "
        "colis;Hauteur colis;Poids colis\n"
        "A;90;60;1;380;290;210;7",
        "Código;Largo unidad;Ancho unidad;Peso unidad;Largo caja;Ancho caja;Alto caja;Peso caja\n"
        "A;90;60;1;380;290;210;7",
        "SKU,Case L,Case W,Case H,Case kg,Pallet L,Pallet W,Pallet H,Pallet kg\n"
        "A,380,290,210,7,1200,800,1600,500",
        "SKU,L,W,H,Weight,Master L,Master W,Master H,Master Weight\nA,380,290,210,7,,,0,N/A",
        "SKU,Inner L,Outer L,W,H,kg\nA,370,380,290,210,7",
        "SKU,L (in),W (in),H (in),Wt (lb),L (cm),W (cm),H (cm),Wt (kg)\n"
        "A,14.96,11.42,8.27,15.43,38,29,21,7",
        "SKU,Case Size (cm),Case Size (in),Weight_gms\nA,38x29x21,15x11.4x8.3,7000",
        "SKU,L,W,H,Weight,Dim Weight,Tare weight\nA,380,290,210,7,5,0.4",
        "SKU,Case L,Case W,Case H,Case UOM,Item L,Item W,Item UOM,Case weight\n"
        "A,38,29,21,cm,3,2,in,7",
        ",Item (cm),,,Carton (cm),,,\nSKU,L,W,H,L,W,H,Weight\nA,9,6,20,38,29,21,7",
        "SKU,Dimensions (cm),,,Weight (g)\n,L,W,H,\nA,38,29,21,7000",
        "1,2,3,4,5\nSKU,L,W,H,kg\n1,2,3,4,5\nA,380,290,210,7",
        "Réf,L,l,H,Poids\nA,380,290,210,7",
        ",,Item (mm),,,Carton (cm),,\nSKU,L,W,H,L,W,H,kg\n-,-,-\nA,90,60,200,38,29,21,7",
        "SKU,Case L,Case W,Depth,Case kg\nA,380,290,210,7",
        "Customer:,Master Foods\nSKU,L,W,H,Weight\nA,380,290,210,7",
        "Carton list\n,SKU,L,W,H,Weight\n,A,380,290,210,7",
        "SKU,Measurements\nA,H210 L380 W290 - 7 kg",
        "Item No,Gift box (cm),Export carton (cm),Export carton GW (kg)\nA,11*6*5,38*29*21,7",
        "Nr;Innenmaß (mm);Außenmaß (mm);Gewicht (g)\nA;374x284x198;380x290x210;7000",
        "SKU,Case ID L,Case ID W,Case ID H,Case O.D. L,Case O.D. W,Case O.D. H,kg\n"
        "A,374,284,198,380,290,210,7",
        "SKU,Length,Width,Thickness,Weight\nA,380,290,210,7",
        "SKU,Carton size,N.W./G.W.\nA,38*29*21cm,6/7kg",
        "MATNR,LAENG,BREIT,HOEHE,MEABM,BRGEW,NTGEW,GEWEI\nA,38,29,21,CM,7000,6000,G",
        "gtin,depth,width,height,measurementUnitCode,grossWeight,weight_uom\n"
        "1,38,29,21,CMT,0.007,TNE",
        "SKU,L,W,H,units,Weight,units\nA,38,29,21,cm,7000,g",
        "Nr;L;B;H;Gewicht;Gewichtseinheit\nA;380;290;210;7000;g",
        "SKU,L,UOM,W,UOM,H,UOM,kg\nA,38,cm,290,mm,0.21,m,7",
        "SKU,L,W,H,Height unit,Width unit,Length unit,kg\nA,38,290,0.21,m,mm,cm,7",
        "SKU,Size,Size UOM,L,W,H,Weight\nA,750,ML,380,290,210,7",
        "SKU,L,W,H,Net weight,Net weight UOM,Gross weight,Gross weight UOM\n"
        "A,380,290,210,6000,g,7,kg",
        "SKU,Unit,L,W,H,kg\nA,EA,380,290,210,7",
    ],
)
def test_the_outermost_carton_is_taken_whole(content):
    skus = read(content)
    assert (carton(skus).box[:3], carton(skus).weight) == (CARTON, 7)
    assert skus.warnings == []


def test_the_choice_is_explained():
    skus = read("Item L,Item W,Case L,Case W\n90,60,380,290")
    assert "the case's, as that is the outermost packaging listed" in " ".join(skus.notes)
    assert skus.shown[0].use.reason == "other sizes were taken"


@pytest.mark.parametrize(
    "headings",
    [
        "Case L,Case W,Case H,Unit weight,Units per case",
        "Case L,Case W,Case H,Item wt,Case pack",
        "Carton L,Carton W,Carton H,Piece weight,Pcs/Ctn",
        "Kartonlänge,Kartonbreite,Kartonhöhe,Stückgewicht,Stück pro Karton",
        "Longueur colis,Largeur colis,Hauteur colis,Poids unitaire,PCB",
        "Largo caja,Ancho caja,Alto caja,Peso unitario,Unidades por caja",
        "Carton L,Carton W,Carton H,G.W./PCS,Qty/Ctn",
        "Carton L,Carton W,Carton H,Weight/pc (kg),Pc/Ctn",
        "Case L,Case W,Case H,Bottle weight (kg),Bottles per case",
        "Umkarton L,Umkarton B,Umkarton H,Gewicht Stück,Stück/Umkarton",
    ],
)
def test_a_pieces_weight_is_multiplied_with_a_warning_or_not_used(headings):
    skus = read(f"{headings}\n380,290,210,0.5,14")
    assert (carton(skus).weight, len(skus.warnings)) == (7, 1)
    assert "packaging is not counted" in skus.warnings[0]
    skus = read(f"{headings.rpartition(',')[0]}\n380,290,210,0.5")
    assert carton(skus).weight is None
    assert "piece's weight" in skus.warnings[0]


@pytest.mark.parametrize(
    "heading",
    [
        "weight_xq",
        "Weight (stone)",
        "Total weight",
        "Stackable",
        "Can rotate",
        "Max stack",
        "Wieght",
        "Strength",
        "Max weight per case",
        "Max carton height",
        "Max hieght",
    ],
)
def test_a_half_understood_heading_is_warned_of_and_not_used(heading):
    skus = read(f"L,W,H,{heading}\n380,290,210,90")
    assert carton(skus)[1:5] == (None, False, (), True)
    assert heading in skus.warnings[0]


@pytest.mark.parametrize(
    ("heading", "cell", "option", "value"),
    [
        ("Max stack", "3", "max_layers", 3),
        ("Max stack", "3.0", "max_layers", 3),
        ("Max. Lagen", "3", "max_layers", 3),
        ("Couches max", "3", "max_layers", 3),
        ("Máx. capas", "3", "max_layers", 3),
        ("Max stack height", "3", "max_layers", 3),
        ("Max stack height (mm)", "1200", "max_height", 1200),
        ("Max top load (kg)", "40", "max_top_load", 40),
        ("Max. Auflast", "40", "max_top_load", 40),
        ("Max load", "400", "max_weight", 400),
        ("BCT (kN)", "2.5", "box_strength", 2500),
        ("ECT (kN/m)", "5.6", "ect", Fraction("5.6")),
        ("ECT (lb/in)", "25.4", "ect", Fraction("0.45359237") * Fraction("9.80665")),
        ("Flute", "bc", "flute", "BC"),
        ("Humidity (%)", "70", "humidity", Fraction("0.7")),
    ],
)
def test_limits_and_strength_by_row(heading, cell, option, value):
    assert carton(read(f"L,W,H,{heading}\n380,290,210,{cell}")).options == ((option, value),)


@pytest.mark.parametrize("heading", ["This side up", "Upright", "Nicht kippen", "Este lado arriba"])
def test_this_way_up(heading):
    items = read(
        f"L,W,H,{heading}\n" + "".join(f"3,2,1,{x}\n" for x in ("Ja", "oui", "no", "", "?"))
    ).items
    assert [item.carton.is_upright for item in items[:4]] == [True, True, False, False]
    assert "yes or no" in items[4].carton


@pytest.mark.parametrize("label", ["Total", "GRAND TOTAL:", "Summe", "Sous-total", "Average", ""])
def test_a_total_row_is_named_and_not_planned(cli, label):
    Path("list.csv").write_text(
        f"SKU,Brand,L,W\nTotal Care,x,380,290\nB,Total,200,100\n{label},,580,390"
    )
    outcome = cli("batch list.csv --pallet EUR --format json")
    assert [row["sku"] for row in outcome.json] == ["Total Care", "B"]
    assert "Not planned, as a total: row 4." in outcome.err


@pytest.mark.parametrize(
    "content",
    [
        "sku,length,width,height,length,width,height\nA,100,75,60,380,290,210",
        "1,2,3,4,5,6,7\nsku,L,W,H,L,W,H\nA,380,290,210,100,75,60",
        "sku,L (cm),W,H,kg,kg\nA,38,29,21,1,7",
        "sku,L,W,H,Dimensions\nA,90,90,90,380x290x210",
        "sku,L,W,H,Dimensions\nA,380,290,210,90x90x90",
        "sku,L,W,H,Pack L,Pack W,Pack H\nA,380,290,210,90,90,90",
        "sku,Crate L,Crate W,Crate H,Display length,Display width,Display height,Crate "
        "length,Crate width,Crate height"
        "\nA,,,,90,90,90,380,290,210",
        "1,2,3,4\nkoodi,pituus,leveys,korkeus\n17,380,290,210",
        "sku,L,W,H,L,W,H\nA,380,290,210,100,75,280",
        "koodi,mitat\n17,380x290x210",
        "koodi,kappale,laatikko,Pallet\n17,90x60x50,380x290x210,1200x800x1800",
        "sku,L,W,H,Max height (cm)\nA,380,290,210,180",
        "A,380,290,210",
    ],
)
def test_one_printed_cure_gives_a_plan(cli, content):
    Path("list.csv").write_text(content)
    line = "batch list.csv --pallet EUR --format json"
    refusal = cli(line)
    assert refusal.refuses(2, "add: ")
    (row,) = cli(line, *shlex.split(refusal.err.split("add: ")[1])).json
    assert (row["boxes_per_layer"], row["layers"]) == (8, 7)


def test_a_rows_error_names_the_cell_that_binds(cli):
    Path("list.csv").write_text(
        "L,W,H,kg,Max height,Max load\n380,290,210,7,300,\n380,290,210,7,,5\n380,290,1700,7,,"
    )
    errors = [row["error"] for row in cli("batch list.csv --pallet EUR --format json").json]
    cures = [re.search("raise ([^,]*)", error)[1] for error in errors]
    assert cures == ["the cell 'Max height'", "the cell 'Max load'", "--max-height"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("L (in),W (in),H (in),Weight\n16,12,10,25", "--weight-unit lb"),
        ("All sizes in cm\nSKU,L,W,H\nA,80,70,65", "--unit cm"),
        ("Case L,Case W,Case H,Case pack,Weight\n380,290,210,24,1", "if it is a piece's"),
        ("Item L,Item W,Item H,Pcs per carton\n380,290,210,4", "whole carton's length"),
        ("L,W,H,Case qty\n90,60,200,24", "if they are a piece's"),
        ("Item,Meas (cm),CTNS,G.W.\nA,38*29*21,10,70", "that of all those under 'CTNS'"),
        ("L,W,H,Gross weight,Net weight (g)\n380,290,210,70,60", "add --weight-unit g"),
        ("Item L (cm),Item W (cm),Case L,Case W\n9,6,80,70", "add --unit cm"),
        ("UOM,L,W,H,Weight\nLB,380,290,210,15", "add --map weight_unit=1"),
        ("L,W,H,Case wt,Unit wt,Case pack\n380,290,210,1,0.5,14", "empty packaging's weight"),
        ("L,W,H,ME\n80,70,65,CM", "add --map length_unit=4"),
    ],
)
def test_doubts_are_warned_of(content, words):
    assert words in " ".join(read(content).warnings)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("L,W,H,Weight,Weight UOM\n380,290,210,7,STN", "unknown unit 'STN'"),
        ("L,W,H,Weight\n380,290,210,11/12", "a fraction or two weights"),
        ("Case L,Case W,Case H,Unit weight,Case pack\n380,290,210,1,24/2", "one whole number"),
    ],
)
def test_a_cell_with_two_readings_is_its_rows_error(content, words):
    assert words in read(content).items[0].carton


def test_a_column_that_cannot_be_read_can_be_left_out(cli):
    Path("list.csv").write_text("L,W,H,Flute\n380,290,210,EB")
    line = "batch list.csv --pallet EUR --format json"
    cure = cli(line).json[0]["error"].rpartition(" with ")[2]
    assert cli(f"{line} {cure}").json[0]["boxes"] == 56


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Maße (B/H/T) cm", "38x21x29"),
        ("Dimensions HWD (cm)", "21x38x29"),
        ("Size (H-L-W)", "210x380x290"),
        ("Dimensions (Height x Width x Depth)", "210x380x290"),
        ("Höhe x Breite x Tiefe (cm)", "21x38x29"),
        ("H (cm) x W (cm) x L (cm)", "21x29x38"),
        ("Longueur / Hauteur / Profondeur", "380x210x290"),
        ("Medidas (An x Al x Pr) cm", "38x21x29"),
        ("Length by Depth by Width", "380x210x290"),
    ],
)
def test_a_heading_gives_the_order_of_the_sides(heading, cell):
    skus = read(f"SKU;{heading}\nA;{cell}")
    assert (carton(skus).box[:3], skus.warnings) == (CARTON, [])


@pytest.mark.parametrize(
    "content",
    [
        "L,W,H,Packaging weight (g),Product weight (kg)\n380,290,210,400,7",
        "L,B,H,Kartongewicht (kg),Bruttogewicht (kg)\n380,290,210,0.4,7",
        "Case L,Case W,Case H,Case wt (kg),Unit wt (g),Case pack\n380,290,210,0.6,500,14",
    ],
)
def test_an_empty_cartons_weight_is_not_taken_for_the_full_ones(content):
    with pytest.raises(InputError, match="empty packaging") as refusal:
        read(content)
    assert carton(read(content, mapping=refusal.value.answers[0].hint.mapping)).weight == 7


def test_a_plain_fraction_is_still_a_weight():
    assert carton(read("L,W,H,Weight\n380,290,210,7 1/2")).weight == 7.5


def test_a_weight_goes_with_the_sizes_that_share_its_word():
    content = "L,W,H,Weight,Length 2,Width 2,Height 2,Weight 2\n90,60,200,1,380,290,210,7"
    assert carton(read(content, mapping={"length": "5", "width": "6", "height": "7"})).weight == 7


def test_rows_under_another_header_are_not_read_by_the_first():
    rows = "sku,L,W", "A,380,290", "sku,L (cm),W (cm)", "B,80,70", "sku,L,W", "C,380,290"
    first, _, second, _, third = (item.carton for item in read("\n".join(rows)).items)
    assert first == third
    assert "row 3 has another header" in second


def test_a_last_row_that_totals_other_columns_is_no_carton():
    assert read("SKU,L,W,kg\nA,380,290,7\nB,200,100,1\nTotal cartons:,,,8").total_rows == [4]


@pytest.mark.parametrize("encoding", ["cp850", "mac_roman", "cp1252"])
def test_the_code_page_that_yields_the_header_is_taken(encoding):
    skus = read("Artikel;Länge;Breite;Höhe\nMüsli;380;290;210".encode(encoding))
    assert (skus.items[0].sku, carton(skus).box[:3]) == ("Müsli", CARTON)


def test_an_error_names_the_guessed_code_page():
    with pytest.raises(InputError, match="read as cp1252"):
        read("Größe;Farbe\nXL;grün".encode("cp1252"))


@pytest.mark.parametrize(
    "text", ["a, b, c, " * 20_000, "one, two, three, 4,\n" * 9_000], ids=["commas", "lines"]
)
def test_a_very_long_quoted_cell_stays_one_cell(text):
    skus = read(f'sku,note,l,w\nA,"{text}x",380,290\nB,,400,300')
    assert [(item.sku, len(item.row.cells)) for item in skus.items] == [("A", 4), ("B", 4)]


def test_thousands_of_like_columns_get_short_distinct_names(cli):
    Path("list.csv").write_text(f"l,w{',note' * 5000}\n380,290{',x' * 5000}")
    (row,) = cli("batch list.csv --pallet EUR --format json").json
    assert (list(row.values()).count("x"), max(len(it) for it in row if row[it] == "x") < 20) == (
        5000,
        True,
    )


@pytest.mark.parametrize("cell", ["1200x800", "120x80"])
def test_a_rows_pallet_beside_sizes_in_another_unit(cell):
    ((_, pallet),) = carton(read(f"L,W,H,Pallet\n38,29,21,{cell}", unit="cm")).options
    assert pallet.deck == (1200, 800)


def test_columns_in_two_units_are_rivals_unless_they_agree():
    header = "l,w,h,Weight kg,Weight lb\n380,290,210,"
    assert carton(read(header + "10,22")).weight == 10
    with pytest.raises(InputError, match="the weight could be"):
        read(header + "10,30")


@pytest.mark.parametrize(("last", "rows"), [(",300,200,100", 3), (",780,590,460", 2)])
def test_a_last_row_with_no_sku_is_a_total_only_if_it_sums_up(last, rows):
    assert len(read(f"sku,l,w,h\nA,380,290,210\nB,400,300,250\n{last}").items) == rows


@pytest.mark.parametrize(("values", "safer"), [("1200,1800", 4), ("1800,1200", 5)])
def test_of_two_limits_the_lower_is_offered(values, safer):
    with pytest.raises(InputError, match=f"--map max_height={safer}"):
        read(f"l,w,h,Max height,Height limit\n380,290,210,{values}")


def test_a_box_that_is_clearly_larger_than_its_case_is_a_question():
    header = "Case L,Case W,Case H,Box L,Box W,Box H\n380,290,210,"
    assert carton(read(header + "384,290,210")).box[:3] == CARTON
    with pytest.raises(InputError, match="the carton could be"):
        read(header + "400,290,210")
