"""Warns of unused columns, where a plan may depend on them."""

from collections.abc import Container

from pinwheel_catalog import limits
from pinwheel_catalog.inputs.units import KG_PER, MM_PER
from pinwheel_catalog.lists.columns.cells import (
    Cells,
    count_sides,
    is_negated,
    split_weight,
    yes_means_upright,
)
from pinwheel_catalog.lists.columns.choice import ColumnChoice, ColumnUse, Doubt, naming
from pinwheel_catalog.lists.columns.guessing import may_be_a_measure
from pinwheel_catalog.lists.columns.suiting import FLAG_ROLES, role_by_values, suits
from pinwheel_catalog.lists.headings.heading import MEASURES, Heading, Level
from pinwheel_catalog.lists.headings.roles import (
    LENGTH_ROLES,
    NAMED_ROLES,
    OPTION_ROLES,
    WEIGHT_ROLES,
)
from pinwheel_catalog.lists.headings.vocabulary import foreign_words, spelled_out
from pinwheel_catalog.lists.table.header import Column
from pinwheel_catalog.words import phrase

_SOME_LENGTH = "some length"
_UNSUITED = "its values do not suit its heading"
_CLEARLY_HEAVIER = 1.02


def doubts_about_unused(
    uses: list[ColumnUse], choice: ColumnChoice, mapped: Container[str], cells: Cells
) -> ColumnChoice:
    """Warn of each unused column that a plan may depend on."""
    explained = {doubt.about.at for doubt in choice.doubts if doubt.about}
    given, doubts = _given(choice, cells), []
    spare = [it for it in uses if not it.role and it.column.at not in explained]
    for column, _, _, reason in (each for each in spare if _says_something(each.column, cells)):
        role = _role_to_fill(column, given, cells)
        if not (role and _matters(column, role, given, choice, cells)):
            role = _option_named(column, given, cells)
            is_readable = role and suits(role, column, cells)
            reason = "its heading is not a usual one" if is_readable else _UNSUITED
        if role and role not in mapped:
            effect = ", so weight is not limited" if role == "weight" and role not in given else ""
            what = f"whole carton's {role}" if role in MEASURES else role.replace("_", " ")
            condition = "To use it" if role in FLAG_ROLES else f"If it is the {what}"
            hint = {condition: naming(**{role: column})} if _can_map(role, column, cells) else {}
            text = f"{column.name} was not used{effect}: {reason}."
            doubts.append(Doubt(text, column, hint))
    hints = (hint for doubt in (*choice.doubts, *doubts) for hint in doubt.hints.values())
    is_settled = "weight" in (*given, *(role for hint in hints for role in hint.mapping))
    if "height" in given and not is_settled and "weight" not in mapped:
        nameless = (it.column for it in spare if not it.column.title)
        weights = [it for it in nameless if cells.holds_numbers(it) and may_be_a_measure(it, cells)]
        hints_by_column = {f"If {it.name} is one": naming(weight=it) for it in weights[:3]}
        text = "No weight is used, so weight is not limited."
        doubts.append(Doubt(text, None, hints_by_column, needs_a_cure=True))
    return ColumnChoice(doubts=tuple(doubts))


def _says_something(column: Column, cells: Cells) -> bool:
    """Return whether a column has a value. A 0 is one only where it may mean "no"."""
    is_a_flag = column.heading.resembles in FLAG_ROLES
    return bool(cells.filled(column)) or (
        is_a_flag and any(it.cell(column.at) == "0" for it in cells.rows)
    )


def _option_named(column: Column, given: set[str], cells: Cells) -> str | None:
    """Return an unfilled role that a word of the heading names, or that the values plainly have."""
    heading, text = column.heading, spelled_out(column.title[: limits.TYPED_CHARACTERS])
    roles = "upright", "stackable", *OPTION_ROLES
    own = heading.role if heading.role in (*NAMED_ROLES, *FLAG_ROLES) else None
    named = (it for it in roles if it == own or phrase(it, "role_words").search(text))
    is_other = heading.role == "sku" or "price" in heading.meanings or "currency" in text
    role = next(named, None) or (None if is_other else role_by_values(column, cells))
    return None if role in given else role


def _can_map(role: str, column: Column, cells: Cells) -> bool:
    """Return whether a column would be read rightly in this role. A flag must not be reversed."""
    if role == "upright" and yes_means_upright(column.title) is None:
        return False
    if role == "interlock" and (is_negated(column.title) or "column" in column.title.lower()):
        return False
    return cells.holds_numbers(column) if role in MEASURES else suits(role, column, cells)


def _given(choice: ColumnChoice, cells: Cells) -> set[str]:
    """Return the roles that are filled.

    A column of sizes may give the height and the weight too.
    """
    given = {*choice.columns, "length", "width", "size", _SOME_LENGTH}
    sizes = cells.filled(choice.columns["size"], 100) if "size" in choice.columns else []
    given |= {"height"} if 3 in map(count_sides, sizes) else set()
    return given | {"weight" for cell in sizes if split_weight(cell)[1]}


def _role_to_fill(column: Column, given: set[str], cells: Cells) -> str | None:
    """Return the role that a column might have, or None if it is neither a measure nor a limit."""
    heading = column.heading
    named = heading.role or heading.resembles
    if heading.resembles and named not in (*MEASURES, "sku"):
        return named
    if "price" in heading.meanings or not cells.holds_numbers(column):
        return "weight" if heading.role == "weight" else None
    unit, is_a_pallets = heading.unit or cells.own_unit(column), "pallet" in heading.meanings
    if named in WEIGHT_ROLES or (named in LENGTH_ROLES and unit not in KG_PER):
        return named
    if unit in KG_PER or "weight" in heading.meanings or (not unit and _is_gross_or_net(heading)):
        return "max_weight" if is_a_pallets and "weight" in given else "weight"
    if unit not in MM_PER and heading.meanings.isdisjoint(MEASURES):
        return None
    if cells.starts_with_sizes(column):
        return "pallet" if is_a_pallets else "size"
    if is_a_pallets:
        return "max_height" if "height" in heading.meanings else _SOME_LENGTH
    return _SOME_LENGTH if "height" in given else "height"


def _is_gross_or_net(heading: Heading) -> bool:
    """Return whether a heading is just "Gross" or "Net", which packing lists use for weights."""
    is_of_something_else = heading.unknown or heading.meanings & {*MEASURES, "derived", "count"}
    return (heading.is_gross or heading.is_net) and not is_of_something_else


def _matters(
    column: Column, role: str, given: set[str], choice: ColumnChoice, cells: Cells
) -> bool:
    """Return whether leaving a column unused needs a warning.

    It does if the heading resembles a limit's, or if the column is a measure for which no better
    column was found.
    """
    heading = column.heading
    if role not in MEASURES:
        return bool(heading.resembles) and role != _SOME_LENGTH
    if role not in given:
        return True
    if role != "weight" or role not in choice.columns:
        return False
    if heading.role and heading.level >= Level.CASE:
        return bool(heading.unknown)
    is_heavier = cells.typical(column) > _CLEARLY_HEAVIER * cells.typical(choice.columns[role])
    return is_heavier and bool(foreign_words(heading.unknown)) and "derived" not in heading.meanings
