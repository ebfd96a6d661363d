"""Lists whose values tell what their headings do not."""

import io
from zipfile import ZipFile

import openpyxl
import pytest

from pinwheel_catalog import InputError, stack
from tests.lists.lists import carton, read
from tests.paths import ROOT


def first(skus):
    found = skus.items[0].carton
    return (*found.box[:3], found.weight and float(found.weight))


@pytest.mark.parametrize(
    "text",
    [
        "Firm,,,\nSize chart,,,\nPACKING LIST,,,\nItem No.,Name,Packing,G.W. (kg)\n"
        "H-1,Cups,40x30x25 cm,12",
        "SKU,L (cm),W (cm),H (cm),Weight\nneeded,needed,needed,needed,optional\n"
        "F-A,F-B,F-C,F-D,F-E\n"
        "Your code,Outer length,Outer width,Outer height,Weight packed\nH-1,40,30,25,12",
        "sku,length,width,height,weight\nYour SKU,Length in cm,Width in cm,Height in cm,In kg\n"
        "H-1,40,30,25,12",
        "SKU,Carton size (cm),,,Gross weight (kg)\nH-1,40,30,25,12",
        "SKU,MEAS (cm),,,,,G.W.\nH-1,40,x,30,x,25,12",
        "SKU,Weight,Size HxWxL (cm)\nH-1,12,25,30,40",
        "Category,Internal code,Description,L,W,H,Weight\nTools,H-1,Clamp,400,300,250,12",
        "No.,Model,L,W,H,Weight\n1,H-1,400,300,250,12\n2,H-2,400,300,250,12",
        "SKU,Carton size (mm),Tins in height,Weight\nH-1,400x300x250,2,12",
        "SKU,Item height (cm),Carton size (cm),Carton weight\nH-1,11,40x30x25,12",
        "SKU,Size,CBM,Weight (kg)\nH-1,40x30x25,0.030,12",
        "SKU,L,W,H,Volume,Weight (kg)\nH-1,40,30,25,0.03,12",
        "SKU,Length 1,Width 1,Height 1,Weight 1,Length 2,Width 2,Height 2,Weight 2\n"
        "H-1,95,70,115,.25,400,300,250,12",
        "sku,lengthL2,widthL2,heightL2,weightL2,lengthL3,widthL3,heightL3,weightL3\n"
        "H-1,400,300,250,12,1200,800,1650,600",
    ],
)
def test_these_are_read_right_and_without_a_warning(text):
    skus = read(text)
    assert (skus.items[0].sku, first(skus), skus.warnings) == ("H-1", (400, 300, 250, 12), [])


def test_a_first_row_of_words_with_a_real_sku_keeps_its_place():
    skus = read("SKU,L,W,H\nA-1,see drawing,see drawing,see drawing\nA-2,400,300,250")
    assert [isinstance(item.carton, str) for item in skus.items] == [True, False]


def test_cubic_feet_tell_inches():
    assert (
        float(carton(read("SKU,Dimensions,Volume (cu ft)\nA,24 x 12 x 12,2.0")).box.length) == 609.6
    )


def test_the_weight_follows_the_numbered_level_that_is_mapped():
    titles = ",".join(
        f"{word} {level}" for level in (1, 2) for word in ("Length", "Width", "Height", "Weight")
    )
    mapping = {"length": "1", "width": "2", "height": "3"}
    assert first(read(f"{titles}\n200,150,120,2,400,300,250,12", mapping=mapping)) == (
        200,
        150,
        120,
        2,
    )


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        (
            "K-1,40,30,25,38.5\nK-2,60,40,20,46.2",
            "length=2 --map width=3 --map height=4 --map weight=5 --unit cm",
        ),
        ("N-2;Nails;300;200;250;7,5\nB-4;Bolts;400;300;250;12,5", "height=5 --map weight=6"),
        ("12.5\t400\t300\t250\n8.2\t300\t200\t250", "height=4 --map weight=1"),
        (
            "SKU,Dimension 1,Dimension 2,Dimension 3\nA,400,300,250",
            "length=2 --map width=3 --map height=4",
        ),
    ],
)
def test_a_hint_names_the_sizes_and_the_weight_together(text, hint):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert str(refusal.value).endswith(hint)
    assert ("; with --map" in str(refusal.value)) == ("--unit" in hint)  # It may be in inches.


def test_two_believable_readings_are_both_printed():
    with pytest.raises(
        InputError, match=r"18 × 14 × 12 cm; with .*--unit in it is 18 × 14 × 12 in"
    ):
        read("W-1,Basket,18 x 14 x 12\nW-2,Lamp,22 x 15 x 10")
    (warning,) = read("L,W,H\n18,14,12").warnings
    assert all(cure in warning for cure in ("--unit cm", "--unit in"))


def test_a_hint_never_overrides_a_unit_that_was_given():
    with pytest.raises(InputError) as refusal:
        read("W-1,Basket,18 x 14 x 12", unit="mm")
    assert "--unit cm" not in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (
            "K-1,400,300,250,38.5",
            {"mapping": {"length": "2", "width": "3", "height": "4"}},
            "weight=5",
        ),
        ("SKU,Unit length,Unit width,Unit height,Case size\nA,195,140,160,6", {}, "whole carton's"),
        ("SKU,Item height (cm),Carton size (cm)\nA,11,40x30", {}, "what the carton holds"),
        ("SKU,L,W,H,Weight\nA,60,40,40,12", {}, "--unit cm"),
    ],
)
def test_one_cause_gets_one_warning(text, options, words):
    (warning,) = read(text, **options).warnings
    assert words in warning


def test_a_column_that_no_carton_would_weigh_is_no_weight():
    assert read("SKU,L,W,H,Shelf life\nA,400,300,250,365").warnings == []


def test_rows_that_share_a_cause_share_a_warning(cli, tmp_path):
    (tmp_path / "a.csv").write_text("L,W,H\n400,300,250\n400,300,290\n400,300,245")
    (warning,) = (
        it
        for it in cli("batch a.csv --pallet 1200x800 --format csv").err.splitlines()
        if "Warning" in it
    )
    assert warning.startswith("Warning: Rows 2, 3, 4 (with the figures of row 2): With a deck")


def test_one_row_in_another_unit_is_told_so(cli, tmp_path):
    (tmp_path / "a.csv").write_text(
        "L,W,H,Weight\n400,300,250,10\n15.75,11.75,9.5,11\n300,200,250,6"
    )
    assert (
        "if its sizes are in cm or inches"
        in cli("batch a.csv --pallet EUR --format json").json[1]["error"]
    )


def test_a_box_that_is_too_dense_is_offered_centimetres_first():
    with pytest.raises(InputError, match=r"--box 60x40x40cm.*--weight 12g") as refusal:
        stack("60x40x40", "EUR", weight=12)
    assert refusal.value.problem.endswith("over the weight limit of 1,500 kg")


@pytest.mark.parametrize(("typed", "boxes"), [("1.000", 1000), ("1,700", 1700), ("12 000", 12000)])
def test_a_count_has_no_decimals(typed, boxes):
    assert stack("400x300x900", "EUR", quantity=typed).order.boxes == boxes


def test_an_error_quotes_a_count_as_it_was_typed():
    assert "'2.5'" in read("L,W,H,Cartons ordered\n400,300,250,2.5").items[0].carton.unread[0][1]


def ods(cell, styles="", other_sheet=""):
    names = {
        "office": "office",
        "table": "table",
        "text": "text",
        "style": "style",
        "number": "datastyle",
    }
    spaces = " ".join(
        f'xmlns:{it}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for it, name in names.items()
    )

    def row(*texts, more=""):
        cells = "".join(
            f"<table:table-cell><text:p>{it}</text:p></table:table-cell>" for it in texts
        )
        return f"<table:table-row>{cells}{more}</table:table-row>"

    style = '<style:style style:name="c" style:data-style-name="n"/>'
    with ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>{style}"
            f'<number:number-style style:name="n">{styles}</number:number-style>'
            f"</office:automatic-styles>"
            f"<table:table>"
            f"{row('L', 'W', 'H', 'Weight')}{row(400, 300, 250, more=cell)}</table:table>"
            f"{other_sheet}</office:document-content>",
        )
    return file.getvalue()


@pytest.mark.parametrize(
    ("value", "shown", "style", "kg"),
    [
        (44, "lb 44.0", "<number:text>lb </number:text><number:number/>", 19.958),
        (
            36,
            "0.036 t",
            '<number:number number:display-factor="1000"/><number:text> t</number:text>',
            36,
        ),
        (1250, "1'250 g", "<number:number/><number:text> g</number:text>", 1.25),
    ],
)
def test_an_ods_number_format_means_what_it_does_in_xlsx(value, shown, style, kg):
    cell = (
        f'<table:table-cell table:style-name="c" office:value="{value}"><text:p>{shown}</text:p>'
        f"</table:table-cell>"
    )
    assert float(carton(read(ods(cell, style))).weight) == pytest.approx(kg, abs=0.001)


def test_a_sheet_that_is_not_read_cannot_refuse_the_file():
    cell = (
        '<table:table-cell table:number-columns-repeated="16000"><text:p>x</text:p>'
        "</table:table-cell>"
    )
    vast = (
        f'<table:table><table:table-row table:number-rows-repeated="1048000">'
        f"{cell}</table:table-row></table:table>"
    )
    assert carton(read(ods("", other_sheet=vast))).box.length == 400


@pytest.mark.parametrize(
    ("escaped", "name"), [("_xD83D__xDE00_", "\U0001f600"), ("_xD83D_", "\ufffd")]
)
def test_an_escaped_surrogate_is_one_character(escaped, name):
    book = openpyxl.Workbook()
    for row in (["SKU", "L", "W"], [escaped, 400, 300]):
        book.active.append(row)
    book.save(file := io.BytesIO())
    assert read(file.getvalue()).items[0].sku == name


def test_a_date_out_of_range_does_not_refuse_an_xls(monkeypatch):
    import xlrd

    opened = xlrd.open_workbook

    def with_a_bad_date(**options):
        book = opened(**options)
        sheet = book.sheet_by_index(0)
        sheet.put_cell(sheet.nrows - 1, sheet.ncols, xlrd.XL_CELL_DATE, 4e12, 0)
        return book

    data = (ROOT / "tests" / "lists" / "books" / "cartons.xls").read_bytes()
    before = [item.carton for item in read(data).items]
    monkeypatch.setattr(xlrd, "open_workbook", with_a_bad_date)
    assert [item.carton for item in read(data).items] == before
