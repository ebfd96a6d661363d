"""books/cartons.xls and .ods are `awkward_workbook()` as LibreOffice saves it."""

import io
import re
import zipfile
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from tests.lists.lists import carton, read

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


def by_xlsxwriter(*rows, hidden=None):
    with io.BytesIO() as file:
        with xlsxwriter.Workbook(file) as book:
            sheet = book.add_worksheet()
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
            if hidden:
                sheet.set_column(hidden, None, None, {"hidden": True})
        return file.getvalue()


def ods(*cells, columns=""):
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    head = "".join(f"<table:table-cell><text:p>{x}</text:p></table:table-cell>" for x in "LW")
    body = "".join(
        f'<table:table-cell office:value="{value}"><text:p>{shown}</text:p></table:table-cell>'
        for value, shown in cells
    )
    rows = "".join(f"<table:table-row>{row}</table:table-row>" for row in (head, body))
    with io.BytesIO() as file:
        with zipfile.ZipFile(file, "w") as book:
            table = f"<table:table>{columns}{rows}</table:table>"
            book.writestr("content.xml", f"<office:body {names}>{table}</office:body>")
        return file.getvalue()


@pytest.mark.parametrize("sku", ["BOX_x1200_A", "_x005F_", "A_x000D_B", "A\rB"])
def test_text_that_looks_like_an_escape_is_unescaped_once(sku):
    assert read(by_xlsxwriter(["SKU", "L", "W"], [sku, 380, 290])).items[0].sku == sku


def test_a_placeholder_0_is_no_saved_value():
    header = ["SKU", "L", "W", "Max top load"]
    skus = read(by_xlsxwriter(header, ["A", 380, 290, "=B2/10"], ['="B"', 380, 290, 0]))
    assert "'=B2/10' has no saved value" in skus.items[0].carton
    assert skus.items[1].carton.options == (("max_top_load", 0),)
    assert "'SKU' (column 1) has formulas with no saved value, first in row 3" in skus.warnings[0]


def test_a_hidden_column_is_warned_of_if_it_is_used():
    rows = ["SKU", "L", "W", "Remark"], ["A", 380, 290, "x"]
    assert "used: 'W' (column 3)" in read(by_xlsxwriter(*rows, hidden="C:D")).warnings[0]
    assert read(by_xlsxwriter(*rows, hidden="D:D")).warnings == []
    columns = '<table:table-column/><table:table-column table:visibility="collapse"/>'
    assert "used: 'W' (column 2)" in read(ods((380, 380), (290, 290), columns=columns)).warnings[0]


def test_fractional_inches_in_an_ods():
    box = carton(read(ods((15.5, '15 1/2"'), (11.75, "11 3/4 in")))).box
    assert box.base == (Fraction("393.7"), Fraction("298.45"))
