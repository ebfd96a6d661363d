"""Warnings about columns that were used, though they were understood only in part."""

import re
from collections.abc import Container, Iterator
from itertools import permutations

from pinwheel_catalog.errors import listed, quoted
from pinwheel_catalog.lists.columns.cells import Cells, answer_in, is_negated
from pinwheel_catalog.lists.columns.choice import ColumnChoice, Doubt, naming
from pinwheel_catalog.lists.columns.unit_columns import has_bare_numbers
from pinwheel_catalog.lists.headings.heading import MEASURES, SIDES, Heading, Level
from pinwheel_catalog.lists.table.header import Column

_OF_PALLETS = re.compile("pal|double", re.IGNORECASE)
_CARDBOARD_KG_A_M2 = 1.2  # Of a carton's surface, with its flaps.


def doubts_about(
    choice: ColumnChoice,
    columns: list[Column],
    pieces: Column | None,
    mapped: Container[str],
    cells: Cells,
) -> ColumnChoice:
    found = {role: column for role, column in choice.columns.items() if role not in mapped}
    texts = (
        *_about_measures(found, choice, pieces, cells),
        *_about_counts(found, choice, columns, cells),
    )
    return ColumnChoice(doubts=(*map(Doubt, texts), *_about_limits(found, cells)))


def _about_measures(
    found: dict[str, Column], choice: ColumnChoice, pieces: Column | None, cells: Cells
) -> Iterator[str]:
    levels = {
        choice.columns[side].heading.level for side in (*SIDES, "size") if side in choice.columns
    }
    is_in_cases = pieces is not None or len(levels) > 1
    by_cause: dict[tuple[str, bool], dict[str, str]] = {}
    for role, column in found.items():
        heading = column.heading
        if role not in MEASURES or (role == "weight" and choice.is_weight_per_piece):
            continue
        odd = f" ({quoted(heading.unknown[0])} is not understood)" if heading.unknown else ""
        if odd and has_bare_numbers(role, choice.columns, cells):
            odd += f", in {cells.weight_unit or 'kg' if role == 'weight' else cells.unit or 'mm'}"
        if odd or _is_of_a_part(heading, is_in_cases):
            by_cause.setdefault((odd, heading.is_net), {})[role] = quoted(column.title)
    for (odd, _), titles in by_cause.items():
        taken = f"{listed([*titles.values()])} {'were' if len(titles) > 1 else 'was'} taken"
        yield f"{taken} as the whole carton's {listed([*titles])}{odd}; if not, use [[map]]."


def _is_of_a_part(heading: Heading, is_in_cases: bool) -> bool:
    is_of_a_piece = heading.level == Level.PIECE and is_in_cases
    return (
        is_of_a_piece or heading.level == Level.INNER or (heading.is_net and not heading.is_gross)
    )


def _about_limits(found: dict[str, Column], cells: Cells) -> Iterator[Doubt]:
    if (column := found.get("stackable")) and not _OF_PALLETS.search(column.title):
        answers = (answer_in(row.cell(column.at)) for row in cells.rows)
        if is_negated(column.title) in answers:
            yield Doubt(
                f"{column.name} was read as saying whether a pallet may go on top. If the boxes "
                "themselves are not stackable, give those rows 1 in a column 'Max layers'."
            )
    if (column := found.get("max_layers")) and "height" in column.heading.meanings:
        yield Doubt(f"{column.name} was read as a number of layers.")
    if (column := found.get("max_top_load")) and "top" not in column.heading.meanings:
        text = f"{column.name} was taken as the most that one box may carry."
        yield Doubt(text, column, {"If it limits the whole load": naming(max_weight=column)})


def _about_counts(
    found: dict[str, Column], choice: ColumnChoice, columns: list[Column], cells: Cells
) -> Iterator[str]:
    """Warn if measures beside a count do not say whether they are of one piece or of all."""
    unnamed = {role: each for role, each in found.items() if each.heading.level == Level.UNNAMED}
    sizes, weight = unnamed.get("size") or unnamed.get("length"), unnamed.get("weight")
    pieces = None if choice.is_weight_per_piece else choice.columns.get("units_per_box")
    if sizes and pieces and cells.typical(pieces, "mm") > 1:
        yield (
            f"{pieces.name} counts the pieces in a case, but {quoted(sizes.title)} names no "
            "packaging. The sizes were taken as the case's; if they are a piece's, so are the "
            "plans."
        )
    sides = [cells.typical(found[side]) / 1000 for side in SIDES if side in found]
    own = found.get("weight")
    if own and own.heading.level == Level.PACK and not own.heading.is_gross and len(sides) == 3:
        surface = sum(one * other for one, other in permutations(sides, 2))
        if cells.typical(own) < _CARDBOARD_KG_A_M2 * surface:
            yield f"{own.name} is so light that it may be the weight of the empty packaging."
    is_a_sum = own and "+" in own.title and own.heading.level >= Level.PACK
    if own and is_a_sum and own.heading.meanings.isdisjoint({"gross", "net", "article", "thing"}):
        yield f"{own.name} adds up packagings, so it may be their weight when they are empty."
    counts = (each for each in columns if each.heading.role == "quantity")
    # A packing list often gives totals; an order gives the carton's own figures.
    packed = (each for each in counts if "order" not in each.heading.meanings)
    cartons = [each for each in packed if cells.typical(each, "mm") > 1]
    if weight and cartons:
        yield (
            f"{weight.name} was taken as one carton's weight; if it is that of all those under "
            f"{quoted(cartons[0].title)}, the loads are lighter than planned."
        )
