"""Decides which column holds what. Between two readings it asks, and offers the likelier."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from pinwheel_catalog.lists.columns import packaging, unit_columns
from pinwheel_catalog.lists.columns.bare_cells import with_units_of_their_cells
from pinwheel_catalog.lists.columns.cells import Cells, count_sides, yes_means_upright
from pinwheel_catalog.lists.columns.choice import ColumnChoice, ColumnUse, best_of, leaving
from pinwheel_catalog.lists.columns.doubts import doubts_about
from pinwheel_catalog.lists.columns.guessing import question_of_sizes
from pinwheel_catalog.lists.columns.levels import level_column, with_numbered_levels
from pinwheel_catalog.lists.columns.mapping import mapped_columns
from pinwheel_catalog.lists.columns.open_headings import as_its_cells_say
from pinwheel_catalog.lists.columns.packaging import Packaging
from pinwheel_catalog.lists.columns.suiting import suits
from pinwheel_catalog.lists.columns.unused import doubts_about_unused
from pinwheel_catalog.lists.columns.volume import unit_by_volume
from pinwheel_catalog.lists.columns.weights import choose_weight
from pinwheel_catalog.lists.headings.heading import MEASURES, SIDES, Heading, Level
from pinwheel_catalog.lists.headings.roles import NAMED_ROLES, ROLES, TODAYS_ROLES
from pinwheel_catalog.lists.table.header import Column, Table
from pinwheel_catalog.words import marked, plain

_NO_CODE = {"order", "price", "pallet", "count", "type", "derived", *MEASURES}
_MAY_BE_0 = (
    *("sku", "upright", "stackable", "max_top_load", "storage_days", "quantity"),
    *("overhang", "interlock"),
)
_CHOSEN_APART = (*MEASURES, "sku", "name", "level")
_ONE_LAYER = 1.1  # A height limit this near a box's height leaves no space even for the deck.


def choose_columns(
    table: Table, mapping: Mapping[str, str], cells: Cells
) -> tuple[list[ColumnUse], ColumnChoice]:
    """Return each column's record, and the choice that it came from.

    This is the only place where roles are given: first the user's, then the sizes, the other roles
    and the weight. Each is given once, and a column that loses gets its reason then.
    """
    columns = with_numbered_levels(table.columns, cells)
    choice = ColumnChoice(mapped_columns(table._replace(columns=columns), mapping))
    read = _as_read(columns, choice, cells)
    headed = [column for column in read if column.heading.role or column.heading.resembles]
    free = [column for column in headed if _is_usable(column, cells)]
    choice += ColumnChoice(reasons={it.at: why for it in read if (why := it.heading.objection)})
    choice += leaving({*headed} - {*free}, "its values do not suit its heading")
    choice += leaving((it for it in free if it.heading.role in mapping), "[[map]] leaves it out")
    groups = packaging.groups_of(free, headed, choice.columns)
    sizes, levels = packaging.choose_sizes(choice.columns, groups, mapping, cells)
    choice += sizes
    if not packaging.has_a_base(choice.columns):
        question = question_of_sizes(table._replace(columns=columns), choice.columns, read, cells)
        return [], ColumnChoice(questions=(question,))
    choice += _other_roles(choice.columns, free, levels, mapping, cells)
    pieces = _pieces_among(choice.columns, free, levels, mapping)
    choice += choose_weight(choice.columns, pieces, free, levels, mapping, cells)
    base = choice.columns.get("size") or choice.columns["length"]
    if pieces and (base.heading.level != Level.PIECE or choice.is_weight_per_piece):
        choice += ColumnChoice({"units_per_box": pieces})  # Otherwise the boxes are the pieces.
    choice += _identifiers(choice.columns, read, free, mapping, cells)
    if "level" not in mapping and (level := level_column(read, choice.columns, cells)):
        choice += ColumnChoice({"level": level})
    unit, evidence = unit_by_volume(choice.columns, read, cells)
    uses = list(_records(columns, read, choice, mapping, unit))
    uses, of_bare_cells = with_units_of_their_cells(uses, choice.columns, cells)
    used = {use.role: use.column for use in uses if use.role}
    choice = replace(choice, columns={role: used[role] for role in ROLES if role in used})
    choice += evidence + of_bare_cells + doubts_about(choice, columns, pieces, mapping, cells)
    return uses, choice + doubts_about_unused(uses, choice, mapping, cells)


def _records(
    columns: list[Column],
    read: list[Column],
    choice: ColumnChoice,
    mapped: Container[str],
    unit: str | None,
) -> Iterator[ColumnUse]:
    """Yield a ColumnUse for each column. `unit` is the sizes' unit, if a volume revealed it."""
    roles = {each.at: role for role, each in choice.columns.items()}
    as_read = {each.at: each for each in read}
    for titled in columns:
        column, role = as_read.get(titled.at, titled), roles.get(titled.at)
        if unit and role in (*SIDES, "size"):
            column = column._replace(heading=column.heading._replace(unit=unit))
        if role is None:
            yield ColumnUse(column, None, reason=choice.reasons.get(column.at, ""))
        elif role in mapped:
            yield ColumnUse(column, role, "option")
        else:
            is_named = titled.heading.role and column == titled
            yield ColumnUse(column, role, "heading" if is_named else "values")


def _as_read(columns: list[Column], mapped: ColumnChoice, cells: Cells) -> list[Column]:
    """Return the columns that the user did not map, with headings refined by their cells."""
    read = [
        unit_columns.as_unit_column(column, before, cells) or as_its_cells_say(column, cells)
        for before, column in pairwise([None, *columns])
        if column and column.title and column not in mapped.columns.values()
    ]
    if "ti" not in {*mapped.columns, *(each.heading.role for each in read)}:
        return read
    return [
        each._replace(heading=Heading("hi", rank=1))
        if plain(each.title).strip(" .:") in marked("hi")
        else each
        for each in read
    ]


def _is_usable(column: Column, cells: Cells) -> bool:
    """Return False for an empty column, and for a "Size" that holds S, M and L."""
    if not cells.rows:
        return True
    role = column.heading.role or ""
    if role in (*NAMED_ROLES, "overhang", "interlock") and not suits(role, column, cells):
        return False
    if role == "upright" and yes_means_upright(column.title) is False:
        return suits(role, column, cells)
    if role == "current_boxes" and cells.filled(column):
        return cells.holds_numbers(column)
    if column.heading.role in _MAY_BE_0:
        return any(row.cell(column.at) for row in cells.rows)
    filled = cells.filled(column)
    return any(map(count_sides, filled)) if column.heading.role == "size" else bool(filled)


def _other_roles(
    chosen: Mapping[str, Column],
    free: list[Column],
    levels: Packaging,
    mapping: Mapping[str, str],
    cells: Cells,
) -> ColumnChoice:
    choice = ColumnChoice()
    for role in (it for it in ROLES if it not in (*_CHOSEN_APART, "units_per_box")):
        rivals = [column for column in free if column.heading.role == role]
        if role == "length_unit":
            rivals = [each for each in rivals if unit_columns.may_serve(each, chosen, cells)]
        if role in ("length_unit", "weight_unit"):
            rivals = _of_the_carton(role, rivals, levels)
        if role == "max_height" and "height" in chosen:
            least = _ONE_LAYER * cells.typical(chosen["height"])
            low = [it for it in rivals if it.heading.unit == chosen["height"].heading.unit]
            low = [each for each in low if cells.typical(each) < least]
            choice += leaving(low, "its values are about one box's height, and not a load's")
            rivals = [each for each in rivals if each not in low]
        if role == "length_unit" and (each_side := unit_columns.one_for_each_side(chosen, rivals)):
            choice += ColumnChoice({r: each for r, each in each_side.items() if r not in mapping})
        elif rivals and role in TODAYS_ROLES and role not in mapping:  # No plan depends on it.
            choice += ColumnChoice({role: min(rivals, key=lambda each: each.heading.rank)})
        elif rivals and role not in mapping:
            choice += best_of(role, rivals, cells)
    return choice


def _pieces_among(
    chosen: Mapping[str, Column], free: list[Column], levels: Packaging, mapped: Container[str]
) -> Column | None:
    """Return the column that counts the pieces in a carton, or None if there is none."""
    if "units_per_box" in mapped:
        return chosen.get("units_per_box")
    rivals = [each for each in free if each.heading.role == "units_per_box"]
    return next(iter(_of_the_carton("units_per_box", rivals, levels)), None)


def _identifiers(
    chosen: Mapping[str, Column],
    read: list[Column],
    free: list[Column],
    mapped: Container[str],
    cells: Cells,
) -> ColumnChoice:
    """Choose the SKU and the product's name. No plan depends on them, so nothing is asked."""
    named = sorted((it for it in free if it.heading.role == "sku"), key=lambda it: it.heading.rank)
    found: dict[str, Column] = {}
    if "sku" not in mapped and (sku := _sku_among(named, read, cells)):
        found["sku"] = sku
    names = [
        each
        for each in named
        if each not in (*found.values(), *chosen.values())
        and (
            "name" in each.heading.meanings
            or each.heading.meanings == {"article"}
            or cells.holds_words(each)
        )
    ]
    if names and "name" not in mapped:
        found["name"] = min(names, key=lambda each: "name" not in each.heading.meanings)
    return ColumnChoice(found)


def _sku_among(named: list[Column], read: list[Column], cells: Cells) -> Column | None:
    """Take the best ranked column that is not mostly empty, or else one that holds codes."""
    filled = {each: sum(bool(row.cell(each.at)) for row in cells.rows) for each in named}
    usable = [each for each in named if 3 * filled[each] >= max(filled.values())]
    sku = min(
        usable, key=lambda it: cells.holds_words(it) or "name" in it.heading.meanings, default=None
    )
    if (
        sku
        and "name" not in sku.heading.meanings
        and cells.share_distinct(sku) >= 1 / 4
        and (sku.heading.rank < 2 or not cells.counts_rows(sku))
    ):
        return sku
    spare = (each for each in read if each.heading.role in (None, "sku") and each != sku)
    codes = [
        it for it in spare if cells.holds_codes(it) and it.heading.meanings.isdisjoint(_NO_CODE)
    ]
    return min(codes, key=lambda it: it.heading.meanings.isdisjoint({"sku", "number"}), default=sku)


def _of_the_carton(role: str, rivals: list[Column], levels: Packaging) -> list[Column]:
    """Keep the columns that describe the chosen carton, and not another level of packaging."""
    own = [each for each in rivals if each.heading.level == levels.carton]
    free = [each for each in rivals if each.heading.level not in levels.others]
    fitting = own or free or (rivals if role != "units_per_box" else [])
    outermost = max((each.heading.level for each in fitting), default=None)
    return [each for each in fitting if each.heading.level == outermost]
