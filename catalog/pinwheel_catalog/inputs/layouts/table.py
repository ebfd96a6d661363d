"""Reads a table of positions: a robot list, the CSV of `stack`, or another program's.

With `dx` and `dy`, a row gives a box's front-left corner and its underside. Without them, it gives
the centre of the box's top, as a robot needs it.
"""

from collections.abc import Iterator, Mapping
from math import degrees, pi

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, listed, quoted
from pinwheel_catalog.inputs.grid import HEADER_WITHIN, Row, Rows
from pinwheel_catalog.inputs.layouts.columns import (
    LENGTHS,
    ONE_BOX_COLUMNS,
    ROLES,
    Found,
    find_columns,
    refusal_for,
    split_heading,
)
from pinwheel_catalog.inputs.layouts.stated import (
    Entry,
    LayoutFile,
    StatedPad,
    in_mm,
    number_of,
    too_many_boxes,
)
from pinwheel_catalog.inputs.numbers import DecimalMark
from pinwheel_catalog.inputs.text_file import read_text
from pinwheel_catalog.inputs.units import MM_PER, UNIT_NAMED

KINDS = "a Pally pattern, a table of positions, or the JSON of `stack`"

_PADS = "pad", "sheet", "slipsheet", "slip sheet", "separator", "interlayer"
_LEAST_LOAD_MM = 130  # A deck is at most this long in cm, and no load is this short in mm.
_MOST_CELLS_SCORED = 500
_UNUSED_SHOWN = 6


def read_table(data: bytes, mapping: Mapping[str, str], unit: str | None) -> LayoutFile:
    known = {*ROLES, *(split_heading(it)[0] for it in mapping.values() if not it.isdecimal())}

    def header_score(rows: Rows) -> float:
        """Count the known headings. A table with none is still told from a title by its width."""

        def score(cells: tuple[str, ...]) -> float:
            return len(known & {split_heading(it)[0] for it in cells}) + min(len(cells), 4) / 5

        return max((score(row.cells[:_MOST_CELLS_SCORED]) for row in rows), default=0)

    if data.count(b"\n") > 2 * limits.LAYOUT_FILE_BOXES:
        raise too_many_boxes()
    try:
        grid = read_text(data, None, header_score)
    except InputError:
        raise InputError(f"the layout file is not {KINDS}; save a workbook as CSV") from None
    header = max(grid.rows[:HEADER_WITHIN], key=lambda row: header_score([row]), default=None)
    if header is None:
        raise InputError(f"the layout file is not {KINDS}: it is empty")
    columns = find_columns(header.cells, mapping)
    if refusal := refusal_for(columns, header.cells):
        raise InputError(f"the layout file is not {KINDS}: {refusal}")
    # A file with no header has its columns named by number, and its first row is a box too.
    is_headless = not any(cell[:1].isalpha() for cell in header.cells)
    rows = [
        row
        for row in grid.rows
        if (row.number > header.number and row.cells != header.cells)
        or (is_headless and row.number >= header.number)
    ]
    table = _Table(rows, columns, grid.delimiter, unit)
    table.found.add(table.entries())
    used = {each.at for each in columns.values()}
    unused = [it for at, it in enumerate(header.cells) if it and at not in used and not is_headless]
    if unused:
        named = [quoted(each, longest=25) for each in unused[:_UNUSED_SHOWN]]
        named += [f"{len(unused) - len(named):,} more"] * (len(unused) > len(named))
        table.found.notes.append(f"These columns of the file were not used: {listed(named)}.")
    return table.found


class _Table:
    """A table's rows, with what must be known of all of them to read one."""

    def __init__(
        self, rows: Rows, columns: Mapping[str, Found], delimiter: str | None, unit: str | None
    ) -> None:
        self.rows, self.columns = rows, columns
        self.has_extents = {"dx", "dy"} <= columns.keys()
        by_corner = self.has_extents and {"x", "y"} <= columns.keys()
        self.place = [it if it in columns else f"c{it}" for it in "xy"]
        if not by_corner and {"cx", "cy"} <= columns.keys():
            self.place = ["cx", "cy"]
        self.angle = next((it for it in ("angle", "rotation") if it in columns), None)
        self.found = LayoutFile(is_by_corner=by_corner, z_at_top=not self.has_extents)
        roles = [role for role in (*LENGTHS, "angle") if role in columns]
        cells = [self.text(row, role) for row in rows for role in roles]
        has_commas, has_points = (any(mark in cell for cell in cells) for mark in ",.")
        self.mark: DecimalMark = "," if has_commas and (delimiter != "," or not has_points) else "."
        stated = next(filter(MM_PER.__contains__, (str(it.unit) for it in columns.values())), None)
        self.unit = stated or self._believable_unit(unit)
        self.is_in_radians = self._is_in_radians()

    def text(self, row: Row, role: str) -> str:
        return row.cell(self.columns[role].at) if role in self.columns else ""

    def number(self, row: Row, role: str) -> float:
        text = self.text(row, role).removesuffix("°")
        return number_of(text, f"the {role} in row {row.number}", self.mark)

    def whole(self, row: Row, role: str) -> int | None:
        return int(self.number(row, role)) if self.text(row, role) else None

    def length(self, row: Row, role: str) -> float:
        own = self.text(row, "unit").lower()
        unit = self.columns[role].unit or UNIT_NAMED.get(own, own) or self.unit
        if unit not in MM_PER:
            raise InputError(f"the unit in row {row.number} is {quoted(unit)}; write mm, m or in")
        return round(self.number(row, role) * float(MM_PER[unit]), 9)

    def optional(self, row: Row, *roles: str) -> float | None:
        return next((self.length(row, role) for role in roles if role in self.columns), None)

    def _believable_unit(self, typed: str | None) -> str:
        """Return mm, unless the whole load would then be tiny and the user names another unit."""
        roles = [it for it in (*self.place, "dx", "dy", "length", "width") if it in self.columns]
        sizes = (abs(self.number(row, role)) for row in self.rows for role in roles)
        largest = max(sizes, default=_LEAST_LOAD_MM)
        if largest >= _LEAST_LOAD_MM or any(self.text(row, "unit") for row in self.rows):
            return "mm"
        if typed is None:
            likely = "m" if largest < 3 else "in" if largest <= 50 else "cm"
            self.found.doubt = (
                f"The file's boxes lie within {largest:g} mm, so it may be in another unit; if it "
                f"is in {likely}, add [[unit {likely}]]"
            )
        return typed or "mm"

    def _is_in_radians(self) -> bool:
        """Return whether the heading says so, or the angles are quarter turns only in radians."""
        if self.angle is None or self.columns[self.angle].unit:
            return bool(self.angle) and self.columns[str(self.angle)].unit == "rad"
        turns = {abs(self.number(it, self.angle)) for it in self.rows if self.text(it, self.angle)}
        is_radians = 1 < max(turns, default=0) < 7 and all(
            abs(it / (pi / 2) - round(it / (pi / 2))) < 0.005 for it in turns
        )
        if is_radians:
            self.found.notes.append("The file's angles were read as radians.")
        return is_radians

    def entries(self) -> Iterator[Entry]:
        rows, found = self.rows, self.found
        if "sequence" in self.columns and all(self.text(row, "sequence") for row in rows):
            rows = sorted(rows, key=lambda row: self.number(row, "sequence"))
        for row in rows:
            layer = int(self.number(row, "layer")) if "layer" in self.columns else None
            if self.text(row, "item").lower() not in _PADS:
                yield self._entry(row, layer)
                continue
            thickness = self.optional(row, "height", "dz") or 0
            found.pads.append(StatedPad(layer, thickness, self.optional(row, "z")))
            if {"length", "width"} <= self.columns.keys():  # Our own pads have the deck's size.
                found.options["pallet"] = in_mm(
                    *(self.length(row, it) for it in ("length", "width"))
                )

    def _entry(self, row: Row, layer: int | None) -> Entry:
        angle, label_angle = (self._turn(row, role) for role in (self.angle, "label_angle"))
        dx, dy = self.optional(row, "dx"), self.optional(row, "dy")
        if not self.has_extents:
            if angle is None:
                raise InputError(f"the angle in row {row.number} is blank; fill it in")
            sides = self.optional(row, "length"), self.optional(row, "width")
            dx, dy = (None, None) if None in sides else sides[:: -1 if angle % 180 else 1]
        elif self.angle == "rotation" and not (angle or 0) // 180:
            angle = None  # The extents tell as much, and a user who turns a box changes only them.
        if title := self.text(row, "title"):
            self.found.options.setdefault("title", _as_typed(title))
        boxes = max(1, self.whole(row, "boxes") or 1)
        has_base = boxes > 1 and all(self.text(row, role) for role in ONE_BOX_COLUMNS)
        along, across = (self.whole(row, f"approach_d{axis}") for axis in "xy")
        x, y = (self.length(row, role) for role in self.place)
        return Entry(
            *(layer, x, y, self.optional(row, "z"), dx, dy, self.optional(row, "dz", "height")),
            angle=angle,
            boxes=boxes,
            base=tuple(self.length(row, role) for role in ONE_BOX_COLUMNS if has_base),
            pick=self.whole(row, "pick"),
            approach=None if along is None or across is None else (along, across),
            label_angle=label_angle,
        )

    def _turn(self, row: Row, role: str | None) -> int | None:
        if role is None or not self.text(row, role):
            return None
        angle = self.number(row, role)
        angle = degrees(angle) if self.is_in_radians and role == self.angle else angle
        return self.found.quarter_turns(angle, f"the box in row {row.number}")


def _as_typed(title: str) -> str:
    """Remove the apostrophe with which our CSV keeps a title from being run as a formula."""
    is_escaped = title[0] == "'" and title[1:].lstrip()[:1] in tuple("=+@-")
    return title[is_escaped:][: limits.TYPED_CHARACTERS]
