import io
import re
import zipfile
from contextlib import suppress
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import FileError, InputError, PinwheelError, limits
from pinwheel_catalog.lists.reading import Reading, read_sku_list
from tests.effort import examples
from tests.lists.lists import read


def only(content, **options):
    (item,) = read(content, **options).items
    assert not isinstance(item.carton, str), item.carton
    return item.sku, *item.carton.box[:3], item.carton.weight


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_delimiters_and_line_ends(encoding, delimiter, line_end):
    lines = [
        "Packliste, Werk Süd",
        "",
        "|Artikel|Länge|Breite|Höhe|",
        "| Pâté 007 |380|290|210|",
        "|||||",
    ]
    skus = read(line_end.join(lines).replace("|", delimiter).encode(encoding))
    assert [(item.row.number, item.sku, item.carton.box[:3]) for item in skus.items] == [
        (4, "Pâté 007", (380, 290, 210))
    ]


def test_a_cyrillic_code_page():
    assert only("sku;l;w\nКоробка для печенья;380;290".encode("cp1251"))[0] == "Коробка для печенья"


def test_a_named_code_page():
    assert only("sku;l;w\nŽďár;380;290".encode("cp1250"), encoding="cp1250")[0] == "Žďár"


def test_one_bad_byte_does_not_garble_a_utf_8_list():
    with pytest.raises(InputError, match="line 3"):
        read("sku,l,w\nCrème brûlée,380,290\n".encode() + b"\xff,380,290")


@pytest.mark.parametrize(
    "content",
    [
        "sep=;\nSKU;L;W;H;Weight\nA;380;290;210;7,5",
        "HEIGHT ,  width,Length,Item No.,gross_kg,net_kg\n210,380,290,A,7.5,7",
        "Name,product_length_cm,product_width_cm,product_height_cm,product_weight_g\n"
        "A,38,29,21,7500",
        "sku,Length,Width,Depth,kg\nA,380,290,210,7.5",
        "sku,Height,Width,Depth,Wt\nA,210,380,290,7.5",
        "Art.-Nr.;Kartonbreite in cm;Tiefe in cm;Hoehe in cm;Bruttogewicht\nA;38;29;21;7,5",
        "Référence;Longueur (m);Largeur (m);Hauteur (m);Poids brut\nA;0,38;0,29;0,21;7,5",
        "Código;Largo;Ancho;Alto;Peso\nA;38 cm;29 cm;21 cm;7.500,0 g",
        "sku,Dimensions,Weight\nA,380 x 290 x 210,7.500",
        "sku,Size (H x W x D) cm,Weight\nA,21x38x29,7.5",
        "sku,Size,Height,Weight\nA,380x290,210,7.5",
        'sku,Size,lengthMm,widthMm,heightMm,grams\nA,XL,380,290,210,"7,500"',
        "sku,L,W,H,Unit,Weight\nA,38,29,21,cm,7.5",
        "sku,L,W,H,Weight\n-,(cm),(cm),(cm),g\nA,38,29,21,7500",
        'sku,L,W,H,Weight,Pallet height,Cases per pallet\n="A",380,290,210,7.5,144,60',
    ],
)
def test_headings_and_units(content):
    assert only(content) == ("A", 380, 290, 210, Fraction(15, 2))


def test_inches_and_pounds_are_exact():
    content = "SKU,Case Length (in),Case Width (in),Case Weight (lb)\nA,15 3/4,12,10"
    assert only(content)[1:] == (Fraction("400.05"), Fraction("304.8"), None, Fraction("4.5359237"))


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("l;w\n1.100;290,5", {}),
        ("l;w\n1,100;290.5", {}),
        ("l;w\n1 100;290", {}),
        ('l,w\n"1,100",290', {}),
        ("l;w\n1.100;290", {"mark": ","}),
    ],
)
def test_thousands_separators(content, options):
    assert only(content, **options)[1] == 1100


@pytest.mark.parametrize("content", ["l;w\n1.100;290", "l,w\n1.100,290", "l;w\n1,100;1\n2.5;2,5"])
def test_a_mark_that_may_mean_either_is_not_guessed(content):
    assert "--decimal" in read(content).items[0].carton


@pytest.mark.parametrize(
    ("content", "cure"),
    [
        ("sku,length,width,length\nA,100,290,380", "--map length=4"),
        ("sku,L,W,H,Dimensions\nA,380,290,210,90x90x90", "--map size=$"),
        ("sku,Length (cm),Width,Height\nA,38,29,21", "--unit cm"),
        ("sku,side 1,side 2\nA,380,290", "--map length="),
        ("380,290,210\n400,300,250", "header"),
        ("", "empty"),
    ],
)
def test_what_cannot_be_guessed_names_the_cure(content, cure):
    with pytest.raises(InputError, match=cure):
        read(content)


def test_a_mapping_settles_it_by_heading_or_number():
    content = "sku,Inner L,Outer L,side,length\nA,370,380,290,1"
    assert only(content, mapping={"length": "outer  l", "width": "4"})[1:3] == (380, 290)


@pytest.mark.parametrize(
    ("row", "units"), [("38,29", ["cm", "in"]), ("0.38,0.29", ["m"]), ("3800,2900", [])]
)
def test_sizes_that_look_like_another_unit_are_warned_of(row, units):
    (warning,) = read(f"l,w\n{row}").warnings
    assert re.findall(r"add --unit (\w+)", warning) == units


def test_inner_sizes_and_net_weights_are_warned_of():
    assert len(read("Inner length,Inner width,Net weight\n380,290,7").warnings) == 2


def test_quotes_never_swallow_rows():
    content = 'name,l,w\n"Big box,380,290\n"two\nlines",380,290\n'
    content += '"Odd,380,290\nPipe 12",380,290\n"Big" one,380,290'
    items = read(content).items
    assert [item.sku for item in items] == ['"Big box', "two\nlines", '"Odd', 'Pipe 12"', "Big one"]
    assert {item.carton.box.base for item in items} == {(380, 290)}


def test_shifted_cells_are_an_error_not_a_box():
    assert "shifted" in read("sku,l,w,h\nA,380,5,290,210").items[0].carton


def test_workbooks():
    rows = [["Cartons"], [], [None, "SKU", "L", "W", "H"], [None, "00417", 12 * 25.4, "290", 1.125]]
    data = workbook(Notes=[["Read me"]], Spring=rows, Autumn=[["L", "W"], [500, 400]])
    assert only(data) == ("00417", Fraction("304.8"), 290, Fraction("1.125"), None)
    assert "'Autumn' was not read" in read(data).notes[1]
    assert only(data, sheet_name="autumn")[1] == 500
    with pytest.raises(InputError, match="'Spring'"):
        read(data, sheet_name="Winter")


@pytest.mark.parametrize(
    "data", [workbook(List=[["L", "W"]])[:900], b"\xd0\xcf\x11\xe0" + bytes(99)], ids=["cut", "xls"]
)
def test_a_broken_workbook_is_a_file_error(data):
    with pytest.raises(FileError, match="xlsx"):
        read(data)


def test_a_workbook_that_unpacks_too_large_is_refused():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(limits.SKU_BYTES + 1))
    with pytest.raises(InputError, match="200 MB when unpacked"):
        read(file.getvalue())


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.SKU_BYTES + 1)
    with pytest.raises(InputError, match="200 MB"):
        read_sku_list(tmp_path / "huge.csv", Reading({}))


def test_the_row_limit(monkeypatch):
    monkeypatch.setattr(limits, "SKU_ROWS", 300)
    assert len(read("l,w\n" + "380,290\n\n" * 300).items) == 300
    for rows in (301, 900):
        with pytest.raises(InputError, match="300 rows"):
            read("l,w\n" + "380,290\n" * rows)


@settings(max_examples=examples(100, 300))
@given(
    st.binary()
    | st.text('LWH,;\t"\r\n 019.x=', max_size=60).map(lambda text: f"L,W\n{text}".encode())
)
def test_any_bytes_give_rows_in_order_or_our_own_error(data):
    with suppress(PinwheelError):
        numbers = [item.row.number for item in read(data).items]
        assert numbers == sorted(set(numbers))


def test_a_formula_with_no_saved_value_is_not_taken_for_blank():
    rows = [["SKU", "L", "W", "kg"], ["=1+1", 380, 290], ["B", 380, 290, "=B3/50"]]
    first, second = read(workbook(List=rows)).items
    assert (first.sku, first.carton.box.base) == ("=1+1", (380, 290))
    assert "=B3/50" in second.carton


def test_a_pdf_is_called_one(cli, tmp_path):
    (tmp_path / "list.csv").write_bytes(b"%PDF-1.7\n\xe2\xe3\xcf\xd3\x00")
    assert cli("batch list.csv --pallet P1208").refuses(2, "is a PDF", ".xlsx")
