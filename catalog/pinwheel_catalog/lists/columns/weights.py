"""Chooses the weight that belongs to the carton whose sizes were taken."""

from collections import defaultdict
from collections.abc import Container, Mapping
from math import prod

from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.columns.choice import (
    ColumnChoice,
    asking,
    best_of,
    doubting,
    leaving,
    naming,
)
from pinwheel_catalog.lists.columns.packaging import Packaging
from pinwheel_catalog.lists.headings.heading import Level
from pinwheel_catalog.lists.table.header import Column

_OF_A_PIECE = Level.RETAIL_PACK, Level.UNNAMED, Level.PIECE
_ROUNDING = 1.1  # A piece's rounded weight, times many, may exceed the carton's by this much.


def choose_weight(
    chosen: Mapping[str, Column],
    pieces: Column | None,
    free: list[Column],
    levels: Packaging,
    mapping: Container[str],
    cells: Cells,
) -> ColumnChoice:
    """Choose the carton's own weight, or else that of a piece if the pieces are counted."""
    if "weight" in mapping:
        is_a_pieces = "weight" in chosen and chosen["weight"].heading.level <= Level.RETAIL_PACK
        return ColumnChoice(
            is_weight_per_piece=is_a_pieces and bool(pieces) and "units_per_box" in mapping
        )
    weights = [each for each in free if each.heading.role == "weight"]
    usable = _understood(weights, chosen.get("size") or chosen["length"], cells)
    by_level: dict[Level, list[Column]] = defaultdict(list)
    for column in usable:
        by_level[column.heading.level].append(column)
    inner = (each for each in weights if each.heading.level < levels.carton and not pieces)
    others = leaving(inner, "it is a piece's weight, and no column gives the pieces in a case")
    others += leaving(weights, "it is the weight of other packaging")
    if (own := _own_level(by_level, levels, pieces)) is not None:
        choice = best_of("weight", by_level[own], cells) + others
        choice += _against_contents(choice.columns["weight"], usable, pieces, cells)
        return choice + _doubts(choice.columns["weight"], levels, set(by_level), pieces)
    of_a_piece = next(
        (by_level[each] for each in _OF_A_PIECE if each in by_level and each < levels.carton), []
    )
    if of_a_piece and pieces:
        return (
            best_of("weight", of_a_piece, cells) + ColumnChoice(is_weight_per_piece=True) + others
        )
    return others


def _understood(weights: list[Column], sizes: Column, cells: Cells) -> list[Column]:
    """Keep the weight columns whose headings have no unknown word, since that may be a unit.

    An unknown word is accepted if the headings of the sizes have it too, because it then names the
    packaging.
    """
    return (
        [each for each in weights if each.heading.unknown == sizes.heading.unknown != ()]
        or [each for each in weights if not each.heading.unknown]
        or [each for each in weights if each.heading.unit or cells.weight_unit]
    )


def _own_level(
    by_level: dict[Level, list[Column]], levels: Packaging, pieces: Column | None
) -> Level | None:
    """Choose the level of packaging whose weight to use.

    That is the level of the sizes if it has a weight, and otherwise the outermost level that has no
    sizes of its own.
    """
    level, taken = levels
    if level in by_level and level != Level.UNNAMED:
        return level
    if level < Level.UNNAMED:
        possible = {Level.UNNAMED}
    else:
        possible = {each for each in Level if each >= Level.UNNAMED} - {Level.RETAIL_PACK}
    # Beside a carton's sizes, a bare "Gross weight" is the carton's, whatever else is listed.
    if not pieces and any(each.heading.is_gross for each in by_level.get(Level.UNNAMED, [])):
        taken = taken - {Level.UNNAMED}
    return max((each for each in by_level if each in possible - taken), default=None)


def _against_contents(
    chosen: Column, weights: list[Column], pieces: Column | None, cells: Cells
) -> ColumnChoice:
    """Doubt a "Carton weight" that is less than its contents: it is likely the empty carton's."""

    def factors(column: Column) -> dict[str, Column]:
        if (
            pieces
            and pieces.heading.level <= chosen.heading.level
            and column.heading.level == Level.PIECE
        ):
            return {"weight": column, "units_per_box": pieces}
        return {"weight": column}

    def kilograms(column: Column) -> float:
        return prod(map(cells.typical, factors(column).values()))

    inner = [each for each in weights if each.heading.level < chosen.heading.level]
    heaviest = max(inner, key=kilograms, default=chosen)
    if kilograms(heaviest) <= _ROUNDING * kilograms(chosen):
        return ColumnChoice()
    contents = " times ".join(each.name for each in factors(heaviest).values())
    problem = f"{chosen.name} is less than {contents}, and may be the empty packaging's weight"
    # Bare numbers may differ only in their units.
    if chosen.heading.unit and heaviest.heading.unit and not chosen.heading.is_gross:
        return asking(problem, [chosen, heaviest], **factors(heaviest))
    return doubting(f"{problem}.", heaviest, naming(**factors(heaviest)))


def _doubts(
    column: Column, levels: Packaging, weighed: set[Level], pieces: Column | None
) -> ColumnChoice:
    level, others = levels
    is_sure = column.heading.level >= min(level, Level.CASE) or (
        column.heading.is_gross and column.heading.level not in others
    )
    if level > Level.UNNAMED and (pieces or others - {Level.INNER}) and not is_sure:
        return doubting(
            f"{column.name} was taken as the whole carton's weight; if it is a piece's, the "
            "loads are heavier than planned. Use [[map]]."
        )
    if level <= Level.UNNAMED and len(weighed) > 1 and max(weighed) >= Level.CASE:
        return doubting(
            "The list has weights for a piece and a carton, but one set of sizes; if those are a "
            "piece's, the plans are for pieces."
        )
    return ColumnChoice()
