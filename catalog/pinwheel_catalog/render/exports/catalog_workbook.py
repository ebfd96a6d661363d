"""The catalog as a workbook, whose first sheet says how many boxes fit, by formulas alone."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.files import shown
from pinwheel_catalog.store.copies import read_chart, read_relation
from pinwheel_catalog.store.database import Database

_BOXES = 200
_FIRST_ROW = 8
_OF_THE_CHART = {"boxes": "B", "from": "C", "to": "D", "lengths": "E", "widths": "F", "side": "G"}


def write_workbook(database: Database, path: Path) -> None:
    tables = {}
    for title, reading in {
        "Pinwheels": read_relation(database, "pinwheels"),
        "Pallets": read_relation(database, "pallets"),
        "Chart": read_chart(database),
    }.items():
        with reading as result:
            tables[title] = result.columns, list(result.rows)
    if not tables["Chart"][1]:
        raise InputError(
            f"{shown(database.path)} has no best layers; `upgrade --layer-boxes 76` adds them"
        )
    if len(tables["Pinwheels"][1]) >= 2**20:
        raise InputError("the catalog has more pinwheels than a sheet has rows; export it as CSV")
    _add_places_in_the_chart(tables["Pallets"], tables["Chart"][1])
    plain_text = dict.fromkeys(("strings_to_formulas", "strings_to_urls"), False)
    book = xlsxwriter.Workbook(str(path), plain_text)
    _calculator(book, len(tables["Pallets"][1]), database.metadata)
    for title, (columns, rows) in tables.items():
        sheet = book.add_worksheet(title)
        sheet.write_row(0, 0, columns, book.add_format({"bold": True}))
        for at, row in enumerate(rows, 1):
            sheet.write_row(at, 0, row)
        sheet.freeze_panes(1, 1)
        sheet.set_column(0, len(columns), 16)
        sheet.set_column(0, 1, 22)
        if title == "Pinwheels":  # The formulas rely on the order of the chart's rows.
            sheet.autofilter(0, 0, len(rows), len(columns) - 1)
        elif title == "Chart":
            sheet.protect()
    try:
        book.close()
    except FileCreateError as error:
        raise OSError(str(error)) from error


def _add_places_in_the_chart(
    pallets: tuple[list[str], list[tuple[Any, ...]]], chart: Sequence[tuple[Any, ...]]
) -> None:
    """Give each pallet the numbers of its first and last row on the chart's sheet."""
    numbers: dict[str, list[int]] = defaultdict(list)
    for number, row in enumerate(chart, 2):
        numbers[row[0]].append(number)
    columns, rows = pallets
    columns[7:] = "first_chart_row", "last_chart_row"
    rows[:] = [(*row[:7], *numbers[row[0]][:1], *numbers[row[0]][-1:]) for row in rows]


def _calculator(book: Any, pallets: int, metadata: dict[str, str]) -> None:
    sheet = book.add_worksheet("How many fit")
    bold, typed = book.add_format({"bold": True}), {"bg_color": "#FFF8DC", "border": 1}
    entry = book.add_format(typed | {"border_color": "#CCCCCC"})
    code = book.add_format(typed | {"border_color": "#CCCCCC", "num_format": "@"})
    count = book.add_format({"bold": True, "align": "center"})
    sheet.write("A1", "How many boxes fit in a layer?", book.add_format({"bold": True, "size": 14}))
    sheet.write("A2", f"Choose a pallet and a unit, and type or paste up to {_BOXES} boxes below.")
    sheet.write(
        "A3", "The count is for the fullest layer with no overhang. Stability is not checked."
    )
    choices = [("Pallet", "P1208", f"=Pallets!$A$2:$A${pallets + 1}"), ("Unit", "mm", ["mm", "in"])]
    for row, (label, usual, source) in enumerate(choices, 3):
        sheet.write(row, 0, label, bold)
        sheet.write(row, 1, usual, entry)
        sheet.data_validation(row, 1, row, 1, {"validate": "list", "source": source})

    def of_the_pallet(column: int) -> str:
        return f"VLOOKUP($B$4,Pallets!$A:$I,{column},FALSE)"

    def in_the_chart(letter: str) -> str:
        return f"INDEX(Chart!${letter}:${letter},$I$4):INDEX(Chart!${letter}:${letter},$J$4)"

    size = f'{of_the_pallet(3)}&" × "&{of_the_pallet(4)}&" mm"'
    sheet.write_formula("C4", f'=IFERROR({size},"Choose a pallet from the list")', None, "")
    helpers = {
        "I4": of_the_pallet(8),
        "J4": of_the_pallet(9),
        "K4": "INDEX(Chart!$H:$H,$I$4)",
        "L4": 'IF($B$5="mm",1,IF($B$5="in",25.4,NA()))',
    }
    for cell, formula in helpers.items():
        sheet.write_formula(cell, f"={formula}", None, "")
    titles = "SKU", "Length", "Width", "Boxes per layer", "If there is no count"
    sheet.write_row(_FIRST_ROW - 2, 0, titles, book.add_format({"bold": True, "bottom": 1}))
    chart = {name: in_the_chart(letter) for name, letter in _OF_THE_CHART.items()}
    most, beta = int(metadata["layer_boxes"]), int(metadata["layer_max_beta"])
    for row in range(_FIRST_ROW, _FIRST_ROW + _BOXES):
        sheet.write_blank(f"A{row}", None, code)
        sheet.write_row(f"B{row}", [None, None], entry)
        a, b, found = f"I{row}", f"J{row}", f"K{row}"
        fits = (
            f"({a}/{b}>={chart['from']})*({a}/{b}<={chart['to']})"
            f"*({chart['lengths']}*{a}+{chart['widths']}*{b}<={chart['side']})"
        )
        reasons = [
            (f'B{row}&C{row}=""', ""),
            ("ISERROR($K$4*$L$4)", "Choose a pallet and a unit from their lists."),
            (f"{b}<=0", "The length and the width must be numbers above 0."),
            (f"{found}>0", ""),
            (f"{a}>{beta}*{b}", f"It is over {beta} times as long as it is wide."),
            (f"{a}*{b}<=$K$4", f"It is too small: the chart ends at {most} boxes."),
        ]
        why = "".join(f'IF({test},"{words}",' for test, words in reasons)
        sides = f"VALUE(B{row}),VALUE(C{row})"
        formulas = {
            a: f"IFERROR(MAX({sides})*$L$4,0)",
            b: f"IFERROR(MIN({sides})*$L$4,0)",
            found: f"IF({b}>0,IFERROR(({a}*{b}>$K$4)*MAX({fits}*{chart['boxes']}),0),0)",
            f"E{row}": f'{why}"It does not fit on the pallet."{")" * len(reasons)}',
        }
        for cell, formula in formulas.items():
            if cell == found:
                sheet.write_array_formula(f"{cell}:{cell}", f"={formula}", None, "")
            else:
                sheet.write_formula(cell, f"={formula}", None, "")
        sheet.write_formula(f"D{row}", f'=IF({found}>0,{found},"")', count, "")
    sheet.set_column("A:A", 18)
    sheet.set_column("B:C", 10)
    sheet.set_column("D:D", 16)
    sheet.set_column("E:E", 46)
    sheet.set_column("I:L", None, None, {"hidden": True})
    sheet.freeze_panes(_FIRST_ROW - 1, 0)
    sheet.print_area(0, 0, _FIRST_ROW + _BOXES - 2, 4)
    sheet.fit_to_pages(1, 0)
