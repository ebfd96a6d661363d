"""Decides which column holds what. Between two readings it asks, and offers the likelier."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from pinwheel_catalog.lists.columns import packaging, unit_columns
from pinwheel_catalog.lists.columns.cells import Cells, count_sides
from pinwheel_catalog.lists.columns.choice import ColumnChoice, best_of
from pinwheel_catalog.lists.columns.doubts import doubts_about
from pinwheel_catalog.lists.columns.guessing import question_of_sizes
from pinwheel_catalog.lists.columns.levels import level_column, with_numbered_levels
from pinwheel_catalog.lists.columns.mapping import mapped_columns
from pinwheel_catalog.lists.columns.open_headings import as_its_cells_say
from pinwheel_catalog.lists.columns.packaging import Packaging
from pinwheel_catalog.lists.columns.unused import unused_columns, weight_left_over
from pinwheel_catalog.lists.columns.volume import unit_by_volume
from pinwheel_catalog.lists.columns.weights import choose_weight
from pinwheel_catalog.lists.headings.heading import MEASURES, Heading, Level
from pinwheel_catalog.lists.headings.roles import ROLES, TODAYS_ROLES
from pinwheel_catalog.lists.table.header import Column, Table
from pinwheel_catalog.words import marked, plain

_LISTED_BY_LEVEL = "units_per_box", "length_unit", "weight_unit"
_NO_CODE = {"order", "price", "pallet", "count", "type", "derived", *MEASURES}
_MAY_BE_0 = "sku", "upright", "stackable", "max_top_load", "storage_days", "quantity"


def choose_columns(table: Table, mapping: Mapping[str, str], cells: Cells) -> ColumnChoice:
    """Give the columns their roles: first the user's, then sizes, other roles and the weight."""
    table = table._replace(columns=with_numbered_levels(table.columns, cells))
    choice = ColumnChoice(mapped_columns(table, mapping))
    read = _as_read(table, choice, cells)
    headed = [column for column in read if column.heading.role or column.heading.resembles]
    free = [column for column in headed if _is_usable(column, cells)]
    groups = packaging.groups_of(free, headed, choice.columns)
    sizes, levels = packaging.choose_sizes(choice.columns, groups, mapping, cells)
    choice += sizes
    if not packaging.has_a_base(choice.columns):
        return ColumnChoice(questions=(question_of_sizes(table, choice.columns, read, cells),))
    choice += _other_roles(choice.columns, free, levels, mapping, cells)
    choice += unit_by_volume(choice.columns, read, cells)
    choice += choose_weight(choice.columns, free, levels, mapping, cells)
    if "sku" not in mapping:
        choice += _code_among(read, choice.columns, cells)
    if "name" not in mapping:
        choice += _name_among(free, choice.columns)
    if "level" not in mapping and (level := level_column(read, choice.columns, cells)):
        choice += ColumnChoice({"level": level})
    choice += doubts_about(choice, table.columns, mapping, cells)
    choice = replace(choice, columns=_in_use(choice))
    filled = [column for column in read if cells.filled(column)]
    choice += unused_columns(choice, filled, mapping, cells)
    return choice + weight_left_over(choice, table.columns, mapping, cells)


def _as_read(table: Table, mapped: ColumnChoice, cells: Cells) -> list[Column]:
    """Return the columns that the user did not name, as their headings and cells describe them."""
    read = [
        unit_columns.as_unit_column(column, before, cells) or as_its_cells_say(column, cells)
        for before, column in pairwise([None, *table.columns])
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
    for role in (each for each in ROLES if each not in (*MEASURES, "level", "name")):
        rivals = [column for column in free if column.heading.role == role]
        if role == "length_unit":
            rivals = [each for each in rivals if unit_columns.may_serve(each, chosen, cells)]
        if role in _LISTED_BY_LEVEL:
            rivals = _of_the_carton(role, rivals, levels)
        if role == "length_unit" and (each_side := unit_columns.one_for_each_side(chosen, rivals)):
            choice += ColumnChoice({r: each for r, each in each_side.items() if r not in mapping})
        elif rivals and role in TODAYS_ROLES and role not in mapping:  # No plan depends on it.
            choice += ColumnChoice({role: min(rivals, key=lambda each: each.heading.rank)})
        elif rivals and role not in mapping:
            choice += _sku_among(rivals, cells) if role == "sku" else best_of(role, rivals, cells)
    return choice


def _sku_among(rivals: list[Column], cells: Cells) -> ColumnChoice:
    """Choose the best ranked SKU column that is not mostly empty.

    No plan depends on it, so never ask.
    """
    filled = {each: sum(bool(row.cell(each.at)) for row in cells.rows) for each in rivals}
    usable = [each for each in rivals if 3 * filled[each] >= max(filled.values())]
    return ColumnChoice({"sku": min(usable, key=lambda each: each.heading.rank)})


def _code_among(read: list[Column], chosen: Mapping[str, Column], cells: Cells) -> ColumnChoice:
    """Take a column of codes as the SKU, if the headings gave at best a name or a category."""
    sku = chosen.get("sku")
    if (
        sku
        and "name" not in sku.heading.meanings
        and cells.share_distinct(sku) >= 1 / 4
        and (sku.heading.rank < 2 or not cells.counts_rows(sku))
    ):
        return ColumnChoice()
    spare = (each for each in read if each.heading.role in (None, "sku") and each != sku)
    codes = [
        each
        for each in spare
        if cells.holds_codes(each) and each.heading.meanings.isdisjoint(_NO_CODE)
    ]
    codes.sort(key=lambda each: each.heading.meanings.isdisjoint({"sku", "number"}))
    return ColumnChoice({"sku": codes[0]} if codes else {})


def _name_among(free: list[Column], chosen: Mapping[str, Column]) -> ColumnChoice:
    """Choose the column of the product's name, which is shown beside its SKU."""
    spare = (each for each in free if each.heading.role == "sku" and each not in chosen.values())
    names = [
        it for it in spare if "name" in it.heading.meanings or it.heading.meanings == {"article"}
    ]
    names.sort(key=lambda each: ("name" not in each.heading.meanings, each.heading.rank))
    return ColumnChoice({"name": names[0]} if names else {})


def _of_the_carton(role: str, rivals: list[Column], levels: Packaging) -> list[Column]:
    """Keep the rivals that describe the chosen carton, and not another level of packaging."""
    own = [each for each in rivals if each.heading.level == levels.carton]
    free = [each for each in rivals if each.heading.level not in levels.others]
    fitting = own or free or (rivals if role != "units_per_box" else [])
    outermost = max((each.heading.level for each in fitting), default=None)
    fitting = [each for each in fitting if each.heading.level == outermost]
    # A count limits a load only beside a piece's weight, and the warning then names it.
    return fitting[:1] if role == "units_per_box" else fitting


def _in_use(choice: ColumnChoice) -> dict[str, Column]:
    """Return the chosen columns in the order of ROLES, without those that are needless."""
    needless = {"length", "width"} if "size" in choice.columns else set()
    sizes = choice.columns.get("size") or choice.columns["length"]
    if sizes.heading.level == Level.PIECE and not choice.is_weight_per_piece:
        needless.add("units_per_box")  # The boxes that are planned are the pieces.
    return {
        role: choice.columns[role] for role in ROLES if role in choice.columns.keys() - needless
    }
