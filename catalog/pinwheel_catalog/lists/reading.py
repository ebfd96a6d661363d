"""Reads a SKU list: the file, its table, its columns, and then its rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from itertools import islice
from pathlib import Path
from typing import BinaryIO, NamedTuple

from pinwheel_catalog.errors import InputError, listed, quoted
from pinwheel_catalog.inputs.grid import Grid, check_row_count, contents_of
from pinwheel_catalog.inputs.mapping import parse_mapping
from pinwheel_catalog.inputs.numbers import DecimalMark, parse_choice
from pinwheel_catalog.inputs.text_file import read_text
from pinwheel_catalog.inputs.units import KG_PER, load_unit, parse_unit
from pinwheel_catalog.lists.columns.cells import Cells, is_filled
from pinwheel_catalog.lists.columns.choice import ColumnChoice, ColumnUse, Hint, Question
from pinwheel_catalog.lists.columns.choose import choose_columns
from pinwheel_catalog.lists.files.workbook import is_workbook, read_workbook
from pinwheel_catalog.lists.headings.heading import Level
from pinwheel_catalog.lists.headings.roles import LENGTH_ROLES, OPTION_ROLES, ROLES, WEIGHT_ROLES
from pinwheel_catalog.lists.hints.trial import Outcome, Trial
from pinwheel_catalog.lists.hints.wording import Warned, error_for, warnings_for
from pinwheel_catalog.lists.rows.carton import Carton
from pinwheel_catalog.lists.rows.items import Item, has_heights, read_items
from pinwheel_catalog.lists.rows.list_units import ListUnits
from pinwheel_catalog.lists.rows.other_levels import rows_of_other_levels
from pinwheel_catalog.lists.rows.shown import ShownColumn, shown_columns
from pinwheel_catalog.lists.rows.totals import total_rows
from pinwheel_catalog.lists.rows.unseen import warnings_on_unseen
from pinwheel_catalog.lists.table.header import Column, Table, find_table, header_score
from pinwheel_catalog.lists.table.own_output import without_results
from pinwheel_catalog.loads.request.profiles import profiles_in
from pinwheel_catalog.mentions import Remark, flag_of
from pinwheel_catalog.store.library.profiles import folded

_ROWS_TRIED = 100
_NO_LISTS = {b"%PDF": "a PDF", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture"}
_MAY_BE_BLANK = "weight", "upright", "stackable", *OPTION_ROLES
_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ",", ".": ".", ",": ","}


class Reading(NamedTuple):
    """What the user said about the file. None leaves it to be found out.

    `library` holds the profiles that a column may name.
    """

    mapping: Mapping[str, str]
    unit: str | None = None
    weight_unit: str | None = None
    mark: DecimalMark | None = None
    encoding: str | None = None
    sheet_name: str | None = None
    library: Path | None = None

    @classmethod
    def parse(
        cls,
        mapping: Iterable[str] | Mapping[str, object],
        unit: str | None,
        weight_unit: str | None,
        decimal: str | None,
        encoding: str | None,
        sheet_name: str | None,
        library: Path | None = None,
    ) -> Reading:
        units = parse_unit(unit or None), parse_unit(weight_unit or None, KG_PER)
        mark = _MARKS[parse_choice(decimal, "decimal mark", tuple(_MARKS))] if decimal else None
        return cls(parse_mapping(mapping, ROLES), *units, mark, encoding, sheet_name, library)

    def arguments(self) -> list[str]:
        """Write the reading as arguments of `batch`."""
        maps = [("map", f"{role}={column}") for role, column in self.mapping.items()]
        marks = {".": "point", ",": "comma"}
        others = self._asdict() | {
            "mapping": None,
            "mark": None,
            "library": None,
            "decimal": marks.get(self.mark or ""),
        }
        pairs = [*maps, *((name, value) for name, value in others.items() if value)]
        return [word for name, value in pairs for word in (flag_of(name), value)]

    def hinted(self, hint: Hint) -> Reading:
        return self._replace(
            mapping={**self.mapping, **hint.mapping},
            unit=hint.options.get("unit", self.unit),
            weight_unit=hint.options.get("weight_unit", self.weight_unit),
        )


class SkuList(NamedTuple):
    """A list as it was read.

    `titles` holds the title of each column that has a heading or a value, by position.
    `weight_warning` applies to every row with a weight, and `slip` warns that the whole list seems
    to be in another unit. `fixed` is this reading with every role and unit stated.
    """

    titles: dict[int, str]
    columns: Mapping[str, Column]
    unit: str
    weight_unit: str
    has_heights: bool
    items: list[Item]
    total_rows: list[int]
    other_levels: list[int]
    notes: list[Remark]
    warnings: list[Remark]
    weight_warning: str | None
    slip: Warned | None
    shown: list[ShownColumn]
    fixed: Reading

    @property
    def load_unit(self) -> str:
        return load_unit(self.weight_unit)


def read_sku_list(source: Path | BinaryIO, reading: Reading) -> SkuList:
    grid = read_grid(source, reading)
    return list_from(grid, find_table(grid.rows, reading.mapping), reading)


def read_grid(source: Path | BinaryIO, reading: Reading) -> Grid:
    data, score = contents_of(source), partial(header_score, mapping=reading.mapping)
    if kind := next((name for start, name in _NO_LISTS.items() if data.startswith(start)), None):
        raise InputError(f"this file is {kind}; a list is read from CSV, text, .xlsx, .xls or .ods")
    if is_workbook(data):
        return without_results(read_workbook(data, reading.sheet_name, score))
    if reading.sheet_name is not None:
        raise InputError("[[sheet_name]] is for workbooks, and this list is text")
    return without_results(read_text(data, reading.encoding, score))


def list_from(grid: Grid, table: Table, reading: Reading) -> SkuList:
    check_row_count(len(table.body))
    reading = _with_profiles(table, reading)
    uses, choice, units, questions = _columns_and_units(table, reading)
    given = {name for name in ("unit", "weight_unit") if getattr(reading, name)}
    trial = Trial(partial(_read_with, grid, table, reading), given)
    if questions:
        # A guessed encoding may have garbled the headings.
        guess = f" (the text was read as {grid.code_page}; see [[encoding]])"
        raise error_for(questions, guess if grid.code_page else "", trial, units.cells)
    totals = total_rows(table.body, choice.columns)
    other_levels = rows_of_other_levels(table.body, choice.columns)
    items = read_items(grid, table, {*totals, *other_levels}, units, reading.mark)
    cartons = [item.carton for item in items if isinstance(item.carton, Carton)]
    per_piece = _weight_warning(choice)
    slips = warnings_for(units.slips(cartons), trial, units.cells)
    signs = [] if slips else units.doubts(table, cartons)  # The values say it more surely.
    warnings = [
        *(each.text for each in warnings_for([*choice.doubts, *signs], trial, units.cells)),
        *filter(None, [per_piece, *(each.text for each in slips)]),
        *warnings_on_unseen(grid, table, choice.columns.values()),
    ]
    notes = [*grid.notes, *_notes(table, choice, units, reading)]
    return SkuList(
        table.output_titles(),
        choice.columns,
        *units.as_written([each.box for each in cartons]),
        has_heights(units),
        items,
        totals,
        other_levels,
        list(map(Remark, notes)),
        list(map(Remark, warnings)),
        per_piece,
        next(iter(slips), None),
        list(shown_columns(uses, units, [item.row for item in items])),
        _fixed(reading, grid, table, units),
    )


def _with_profiles(table: Table, reading: Reading) -> Reading:
    """Use a column headed Profile only if it names one. In many lists, that word means a shape."""
    column = next((it for it in table.columns if folded(it.title) == "profile"), None)
    if column is None or reading.library is None or "profile" in reading.mapping:
        return reading
    if (
        profiles_in(reading.library)
        .keys()
        .isdisjoint(folded(row.cell(column.at)) for row in table.body)
    ):
        return reading
    return reading._replace(mapping={**reading.mapping, "profile": str(column.number)})


def _fixed(reading: Reading, grid: Grid, table: Table, units: ListUnits) -> Reading:
    """Return the reading with every role and unit stated, so that nothing is left to guess.

    A column is named by its heading, or by its number if the heading is ambiguous.
    """
    titles, mapping = Counter(each.title for each in table.columns), dict(reading.mapping)
    for role, column in units.columns.items():
        is_clear = titles[column.title] == 1 and column.title.strip('"0123456789')
        mapping[role] = column.title if is_clear else str(column.number)
    spare = {each.heading.role for each in table.columns} - units.columns.keys()
    mapping |= {role: "" for role in ("height", "weight") if role in spare}
    weight = units.columns.get("weight")
    if weight and weight.heading.level <= Level.RETAIL_PACK and not units.is_weight_per_piece:
        mapping.pop("units_per_box", None)  # Naming both would multiply the weight by the pieces.
    stated = {role for role, it in units.columns.items() if table.columns[it.at].heading.unit}
    bare = {
        role: units.of(role) for role in units.columns.keys() - stated if units.has_own_unit(role)
    }
    return reading._replace(
        mapping=mapping,
        unit=next((bare[role] for role in LENGTH_ROLES if role in bare), reading.unit),
        weight_unit=next(
            (bare[role] for role in WEIGHT_ROLES if role in bare), reading.weight_unit
        ),
        encoding=reading.encoding or grid.code_page,
    )


def _columns_and_units(
    table: Table, reading: Reading
) -> tuple[list[ColumnUse], ColumnChoice, ListUnits, list[Question]]:
    cells = Cells(table.body, reading.unit, reading.weight_unit)
    uses, choice = choose_columns(table, reading.mapping, cells)
    units = ListUnits(choice.columns, cells, choice.is_weight_per_piece)
    return uses, choice, units, [*choice.questions, *units.questions()]


def _read_with(grid: Grid, table: Table, reading: Reading, hint: Hint) -> Outcome:
    """Read the first rows with a hint. A column that may be blank is judged by its filled rows."""
    optional = [int(at) - 1 for role, at in hint.mapping.items() if at and role in _MAY_BE_BLANK]
    rows = (row for row in table.body if all(is_filled(row.cell(at)) for at in optional))
    sample = table._replace(body=list(islice(rows, _ROWS_TRIED)))
    *_, units, questions = _columns_and_units(sample, reading.hinted(hint))
    if questions:
        return questions, []
    body, columns = sample.body, units.columns
    skipped = {*total_rows(body, columns), *rows_of_other_levels(body, columns)}
    return [], [item.carton for item in read_items(grid, sample, skipped, units, reading.mark)]


def _notes(table: Table, choice: ColumnChoice, units: ListUnits, reading: Reading) -> Iterator[str]:
    if "sku" not in {*choice.columns, *reading.mapping}:
        yield "No column was found for the SKU; name one with [[map]], as sku=NUMBER."
    if table.header_row != 1:
        yield (
            f"The header is row {table.header_row}." if table.header_row else "There is no header."
        )
    if rows := table.explaining_rows:
        yield f"Passed over, as part of the header: row {listed([*map(str, rows)])}."
    yield from choice.notes
    if "level" in choice.columns:
        yield "Only each SKU's outermost carton is planned; [[map level=]] plans every row."
    if not has_heights(units):
        yield "The list has no heights, so single layers are planned."


def _weight_warning(choice: ColumnChoice) -> str | None:
    if not choice.is_weight_per_piece:
        return None
    weight, pieces = (quoted(choice.columns[role].title) for role in ("weight", "units_per_box"))
    return f"A carton's weight is {weight} times {pieces}; its packaging is not counted."
