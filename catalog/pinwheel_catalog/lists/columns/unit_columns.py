"""Columns that hold each row's unit."""

from collections.abc import Mapping

from pinwheel_catalog.inputs.plausibility import USUAL_CARTON_MM
from pinwheel_catalog.inputs.units import KG_PER, MM_PER, UNIT_NAMED
from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.headings.heading import MEASURES, SIDES, Heading
from pinwheel_catalog.lists.headings.meanings import level_of
from pinwheel_catalog.lists.headings.reader import read_heading
from pinwheel_catalog.lists.headings.roles import WEIGHT_ROLES
from pinwheel_catalog.lists.headings.vocabulary import foreign_words, words_of
from pinwheel_catalog.lists.table.header import Column
from pinwheel_catalog.words import key_of, marked

_UNIT_OR_CODE = UNIT_NAMED | key_of("unit_codes")


def unit_in(cell: str) -> str | None:
    return _UNIT_OR_CODE.get(cell[:40].lower().rstrip("."))


def names_units(title: str) -> bool:
    return not marked("unit").isdisjoint(words_of(title))


def as_unit_column(column: Column, before: Column | None, cells: Cells) -> Column | None:
    """Return the column with the role of a unit, if it holds units."""
    if not names_units(column.title) or cells.holds_numbers(column):
        return None
    role = _unit_role(column, before, [unit_in(cell) for cell in cells.filled(column)])
    level = level_of(set(column.heading.meanings) - {"unit"})  # Here that word is no piece.
    unknown = foreign_words(column.heading.unknown)
    heading = Heading(role, level=level, rank=column.heading.rank, unknown=unknown)
    return column._replace(heading=heading) if role else None


def may_serve(column: Column, chosen: Mapping[str, Column], cells: Cells) -> bool:
    """Return whether a column of units can be about the carton.

    An unknown word, as in "Display size unit", may name something else.
    Such a column serves only sizes that share the word, or that cannot be in mm.
    """
    sizes = chosen.get("size") or chosen["length"]
    is_theirs = set(column.heading.unknown) <= set(sizes.heading.unknown)
    return is_theirs or cells.typical(sizes) < USUAL_CARTON_MM[0]


def _unit_role(column: Column, before: Column | None, units: list[str | None]) -> str | None:
    """Decide whether a column of units is for lengths or weights, or for neither.

    A bare "Unit" may also say how the goods are sold.
    """
    lengths, weights = (sum(unit in known for unit in units) for known in (MM_PER, KG_PER))
    measure = column.heading.role or column.heading.resembles
    is_sure = bool(units) and measure in MEASURES and _is_plainly_a_unit(column)
    if measure == "weight":
        return "weight_unit" if weights or (is_sure and not lengths) else None
    if is_sure or (lengths and (measure in MEASURES or 2 * lengths >= len(units))):
        return "length_unit"
    follows_weight = before is not None and before.heading.role == "weight"
    return "weight_unit" if follows_weight and 2 * weights >= len(units) > 0 else None


def _is_plainly_a_unit(column: Column) -> bool:
    """Return whether a column surely gives units, so that an unknown one fails its row.

    "Weight UOM" does, but "Size UOM" and "Net weight UOM" may be about the content, in ml or fl oz.
    """
    words = words_of(column.title)
    if marked("content").intersection(words) or column.heading.is_net:
        return False
    return words[-1] in marked("unit") or not marked("unit_of_measure").isdisjoint(words)


def one_for_each_side(chosen: Mapping[str, Column], rivals: list[Column]) -> dict[str, Column]:
    """Match a column of units to each side: by a heading such as "Width unit", or by its place."""
    sides = {side: chosen[side] for side in SIDES if side in chosen}
    by_name = {read_heading(each.title).role: each for each in rivals}
    by_place = {each.at - 1: each for each in rivals}
    for found in (
        {side: by_name.get(column.heading.role) for side, column in sides.items()},
        {side: by_place.get(column.at) for side, column in sides.items()},
    ):
        own = {f"{side}_unit": column for side, column in found.items() if column}
        if len(set(own.values())) == len(sides) > 1:
            return own
    return {}


def unit_column_of(role: str, columns: Mapping[str, Column]) -> Column | None:
    """Return the column with this role's unit.

    `length_unit` serves every length without its own.
    """
    if role in WEIGHT_ROLES:
        return columns.get("weight_unit")
    return columns.get(f"{role}_unit") or columns.get("length_unit")


def has_bare_numbers(role: str, columns: Mapping[str, Column], cells: Cells) -> bool:
    """Return whether nothing in the list gives the unit of some of this role's numbers."""
    column = columns.get(role)
    if not column or column.heading.unit or unit_column_of(role, columns):
        return False
    return cells.holds_bare_numbers(column)
