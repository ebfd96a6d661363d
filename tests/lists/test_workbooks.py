"""books/cartons.xls and .ods are `awkward_workbook()` as LibreOffice saves it."""

import io
import re
import zipfile
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

from pinwheel_catalog.lists.reading import Reading, read_sku_list

BOOKS = Path(__file__).with_name("books")


def awkward_workbook():
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Cartons")
    sheet.append(["SKU", "Piece (mm)", None, None, "Carton (cm)", None, None, "Gross\nweight"])
    sheet.append([None, *["Length", "Width", "Height"] * 2])
    sheet.append([417, 90, 60, 40, 38, 29, 21.5, 15])
    sheet.append(["B", 90, 60, 40, 40, 30, 25])
    for cells in ("A1:A2", "B1:D1", "E1:G1", "H1:H2", "H3:H4"):
        sheet.merge_cells(cells)
    sheet["A3"].number_format, sheet["H3"].number_format = "00000", '0.0" lb"'
    sheet.row_dimensions[4].hidden = True
    return saved(book)


def saved(book):
    with io.BytesIO() as file:
        book.save(file)
        return file.getvalue()


def rewritten(data, change):
    with io.BytesIO() as file, zipfile.ZipFile(io.BytesIO(data)) as source:
        with zipfile.ZipFile(file, "w") as copy:
            for name in source.namelist():
                copy.writestr(name, change(name, source.read(name)))
        return file.getvalue()


def strict(_, xml):
    usual, other = b"http://schemas.openxmlformats.org/", b"http://purl.oclc.org/ooxml/"
    xml = xml.replace(usual + b"spreadsheetml/2006/main", other + b"spreadsheetml/main")
    return xml.replace(
        usual + b"officeDocument/2006/relationships", other + b"officeDocument/relationships"
    )


def prefixed(name, xml):
    if "worksheets/sheet" not in name:
        return xml
    return re.sub(rb"<(/?)(?=[a-z])", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")


KINDS = {
    "xlsx": awkward_workbook,
    "strict": lambda: rewritten(awkward_workbook(), strict),
    "prefixed": lambda: rewritten(awkward_workbook(), prefixed),
    "xls": (BOOKS / "cartons.xls").read_bytes,
    "ods": (BOOKS / "cartons.ods").read_bytes,
}


def read(data):
    return read_sku_list(io.BytesIO(data), Reading({}))


@pytest.mark.parametrize("kind", KINDS)
def test_merges_two_header_rows_formats_and_hidden_rows(kind):
    pounds = 15 * Fraction("0.45359237")
    assert [
        (i.sku, i.carton.box[:3], i.carton.weight, i.row.is_hidden)
        for i in read(KINDS[kind]()).items
    ] == [
        ("00417", (380, 290, 215), pounds, False),
        ("B", (400, 300, 250), pounds, True),
    ]


def one_sheet(*rows, number_format="General"):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.active["C2"].number_format = number_format
    return saved(book)


@pytest.mark.parametrize(
    ("number_format", "kg"),
    [
        ("0\\ \\g", Fraction(1, 2)),
        ('#,##0.00 "g";[Red]-0 "g"', Fraction(1, 2)),
        ('0.0,"kg"', Fraction(1, 2)),
        ('General" g"_)', Fraction(1, 2)),
        ('"approx. "0', 500),
    ],
)
def test_units_in_number_formats(number_format, kg):
    data = one_sheet(["L", "W", "Weight"], [380, 290, 500], number_format=number_format)
    assert read(data).items[0].carton.weight == kg


def test_an_escaped_line_break_is_one():
    (item,) = read(
        one_sheet(["SKU", "L_x000D_\n(cm)", "W_x000D_\n(cm)"], ["A_x000D_\nB", 38, 29])
    ).items
    assert (item.sku, item.carton.box.base) == ("A\r\nB", (380, 290))


def test_a_formula_with_no_saved_value_in_prefixed_xml_is_not_blank():
    data = rewritten(one_sheet(["L", "W", "kg"], [380, 290, "=A2/50"]), prefixed)
    assert "=A2/50" in read(data).items[0].carton


def test_hidden_rows_are_counted_and_a_cut_cell_is_named(cli):
    Path("list.xlsx").write_bytes(awkward_workbook())
    outcome = cli("batch list.xlsx --pallet EUR")
    assert "1 hidden in the workbook" in outcome.err
    assert re.search(r"Height,.*Load,\n.*cm +lb", outcome.out)
    Path("list.csv").write_text(f"l,w,note\n380,290,{'x' * 40_000}")
    assert (
        "row 2, a cell was cut to Excel's 32,767"
        in cli("batch list.csv --pallet EUR --output out.xlsx").err
    )
