"""No measure or limit goes unused in silence. It is a warning where a plan may depend on it."""

from collections.abc import Container

from pinwheel_catalog.errors import quoted
from pinwheel_catalog.inputs.units import KG_PER, MM_PER
from pinwheel_catalog.lists.columns.cells import Cells, count_sides, split_weight
from pinwheel_catalog.lists.columns.choice import ColumnChoice, Doubt, Unused, naming
from pinwheel_catalog.lists.columns.guessing import may_be_a_measure
from pinwheel_catalog.lists.headings.heading import MEASURES, SIDES, Heading, Level
from pinwheel_catalog.lists.headings.meanings import HARMLESS
from pinwheel_catalog.lists.headings.roles import LENGTH_ROLES, WEIGHT_ROLES
from pinwheel_catalog.lists.headings.vocabulary import foreign_words
from pinwheel_catalog.lists.table.header import Column

_SOME_LENGTH = "some length"
_A_BARE_QUANTITY = {"count", "order", "derived", "filler"}
_CLEARLY_HEAVIER = 1.02


def unused_columns(
    choice: ColumnChoice, columns: list[Column], mapped: Container[str], cells: Cells
) -> ColumnChoice:
    """Account for each unused column of measures, with a warning if a plan may depend on it.

    `columns` are all that have a heading and a value.
    """
    explained = {each.at for each in choice.columns.values()}
    explained |= {doubt.about.at for doubt in choice.doubts if doubt.about}
    given, found = _given(choice, cells), ColumnChoice()
    for column in columns:
        if column.at in explained or not (role := _role_to_fill(column, given, cells)):
            continue
        can_be_named = role != _SOME_LENGTH and cells.holds_numbers(column)
        hint = naming(**{role: column}) if can_be_named else None
        reason = _reason(column.heading, role, choice)
        if role not in mapped and _matters(column, role, given, choice, cells):
            effect = ", so weight is not limited" * (role == "weight" and role not in given)
            what = f"whole carton's {role}" if role in MEASURES else role.replace("_", " ")
            text = f"{column.name} was not used{effect}: {reason}."
            found += ColumnChoice(doubts=(Doubt(text, column, hint, f"If it is the {what}", role),))
        elif cells.holds_numbers(column):
            found += ColumnChoice(unused=(Unused(column, reason, hint),))
    return found


def weight_left_over(
    choice: ColumnChoice, columns: list[Column], mapped: Container[str], cells: Cells
) -> ColumnChoice:
    """Warn of columns that could be the weight by their values, if no weight is used."""
    named = {each.at for each in choice.columns.values()} | {
        each.column.at for each in choice.unused
    }
    is_warned = any(each.hint and "weight" in each.hint.mapping for each in choice.doubts)
    given = _given(choice, cells)
    if "weight" in given or "weight" in mapped or "height" not in given or is_warned:
        return ColumnChoice()
    spare = (each for each in columns if each.at not in named and not each.heading.role)
    return ColumnChoice(
        doubts=tuple(
            Doubt(
                f"No weight is used, so weight is not limited, but {it.name} could be one.",
                None,
                naming(weight=it),
                "If it is",
                cause="weight",
                needs_a_cure=True,
            )
            for it in spare
            if it.heading.meanings <= {"other", *HARMLESS}
            and cells.filled(it)
            and cells.holds_numbers(it)
            and may_be_a_measure(it, cells)
        )
    )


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
    if {"count"} <= heading.meanings <= _A_BARE_QUANTITY and "quantity" not in given:
        return "quantity"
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

    A limit that was half understood does, and so does a measure if no better one was found.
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


def _reason(heading: Heading, role: str, choice: ColumnChoice) -> str:
    sizes = next(choice.columns[each] for each in ("size", *SIDES) if each in choice.columns)
    if role == "quantity":
        return "it may count pieces, boxes or a case pack"
    if "pallet" in heading.meanings and not heading.role and not heading.resembles:
        return "it is about the pallet"
    if "derived" in heading.meanings:
        return "it is not the carton's own measure"
    if unknown := foreign_words(heading.unknown):
        return f"{quoted(unknown[0])} is not understood"
    if not heading.role or heading.unknown:
        return "the heading is only half understood"
    if role == "height" and heading.level < Level.UNNAMED < sizes.heading.level:
        return "it is the height of what the carton holds"
    if role in (*SIDES, "size") and (role != "height" or choice.columns.keys() & {role, "size"}):
        return "other sizes were taken"
    if rival := choice.columns.get(role):
        return f"{quoted(rival.title) if rival.title else rival.name} was taken instead"
    if role == "weight" and heading.level < sizes.heading.level:
        return "it is a piece's weight, and no column gives the pieces in a case"
    is_left_out = role != "weight" or heading.level == sizes.heading.level
    return "[[map]] leaves it out" if is_left_out else "it is the weight of other packaging"
