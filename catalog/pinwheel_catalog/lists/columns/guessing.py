"""Proposes columns for the sizes when no heading names them."""

from collections.abc import Iterator, Mapping

from pinwheel_catalog.errors import quoted
from pinwheel_catalog.inputs.units import KG_PER
from pinwheel_catalog.lists.columns.cells import Cells
from pinwheel_catalog.lists.columns.choice import Hint, Question, naming
from pinwheel_catalog.lists.columns.volume import unit_of_sides
from pinwheel_catalog.lists.headings.heading import SIDES, Heading, Level
from pinwheel_catalog.lists.table.header import Column, Table

_COLUMNS_LOOKED_AT, _MOST_GUESSES = 200, 8
_USUAL_SPREAD = 5  # A carton's longest side over its shortest.
_NO_SIDE = {"pallet", "derived", "count", "pieces", "cases", "number", "price", "order", "layers"}


def question_of_sizes(
    table: Table, chosen: Mapping[str, Column], read: list[Column], cells: Cells
) -> Question:
    """Ask which columns hold the sizes.

    Offer whole sizes first, and then neighbours that hold numbers.
    """
    spare = _spare_columns(table, chosen, read)
    sizes = sorted(filter(cells.starts_with_sizes, spare), key=cells.typical, reverse=True)
    numeric = [each for each in spare if cells.holds_numbers(each) and each not in sizes]
    possible = [each for each in numeric if may_be_a_measure(each, cells)]
    measured = [each for each in possible if each.heading.unit]
    named = _named_sides([each for each in numeric if each.heading.level >= Level.UNNAMED])
    if len(measured) < len(set(SIDES) - {*chosen, *named}):
        named = _named_sides(numeric)  # Only then may a piece's side be the carton's.
    missing = [side for side in SIDES if side not in chosen and side not in named]
    unnamed = measured if len(measured) >= len(missing) else possible
    answers = [naming(size=each) for each in sizes]
    is_weighed = "weight" in chosen or any(each.heading.role == "weight" for each in read)
    weights = [] if is_weighed else [each for each in possible if not each.title]
    if len(weights) == 1 and sizes and (unit := unit_of_sides([sizes[0]], weights[0], cells)):
        answers[0], weights = answers[0] | Hint(options={"unit": unit}), []  # It is their volume.
    unclear = [it for it in read if it.heading.objection and "weight" in it.heading.meanings]
    gross = [each for each in unclear if each.heading.is_gross and "weight" not in chosen]
    likely = gross[:1] or weights
    answers = [each | naming(weight=likely[0]) for each in answers if len(likely) == 1] + answers
    answers += (naming(**named) | each for each in _sides_among(unnamed, missing, weights, cells))
    return Question(
        _nothing_found(table, missing), answers[:_MOST_GUESSES], sorted([*sizes, *numeric])
    )


def _spare_columns(table: Table, chosen: Mapping[str, Column], read: list[Column]) -> list[Column]:
    """Return the columns that have no other role, with their headings as they were read."""
    as_read, taken = {each.at: each for each in read}, {each.at for each in chosen.values()}
    first = (as_read.get(each.at, each) for each in table.columns[:_COLUMNS_LOOKED_AT])
    return [
        each
        for each in first
        if each.at not in taken
        and each.heading.role in (None, *SIDES, "depth", "size")
        and each.heading.unit not in KG_PER
        and "pallet" not in each.heading.meanings
    ]


def _named_sides(columns: list[Column]) -> dict[str, Column]:
    """Return, for each side, the first column of the outermost packaging."""
    ordered = sorted(columns, key=lambda each: (each.heading.level, -each.at))
    return {side: each for each in ordered if (side := _side_named(each.heading))}


def _side_named(heading: Heading) -> str | None:
    """Return the side that a heading names, even by a misspelt word."""
    side = heading.role or heading.resembles
    return side if side in SIDES and not heading.meanings & _NO_SIDE else None


def may_be_a_measure(column: Column, cells: Cells) -> bool:
    """Return False for a count, a price, a code or a running number, and for a named side."""
    heading = column.heading
    is_named = _side_named(heading) or heading.meanings & _NO_SIDE
    return not (is_named or cells.counts_rows(column) or cells.holds_codes(column))


def _sides_among(
    columns: list[Column], sides: list[str], weights: list[Column], cells: Cells
) -> Iterator[Hint]:
    """Yield the neighbouring columns that most look like a box's sides, with a weight column.

    Several are yielded if they are equally likely. The sides of a box are alike in size and in
    their decimals, and its length is at least its width.
    """
    sides = sides if len(columns) >= len(sides) else [each for each in sides if each != "height"]
    typical = {each: cells.typical(each) or 1 for each in columns}

    def faults(run: list[Column]) -> tuple[int, float]:
        sizes = [typical[each] for each in run] or [1]
        decimals = {all(map(str.isdecimal, cells.filled(each, 100))) for each in run}
        is_turned = sides[:2] == ["length", "width"] and sizes[0] < sizes[1]
        spread = max(sizes) / min(sizes)
        return (2 if spread > _USUAL_SPREAD else 0) + (len(decimals) > 1) + is_turned, spread

    runs = [columns[at : at + len(sides)] for at in range(len(columns) - len(sides) + 1)]
    runs.sort(key=faults)
    for run in (each for each in runs[:2] if faults(each)[0] == faults(runs[0])[0]):
        hint = naming(**dict(zip(sides, run, strict=True)))
        beside = [
            it for it in weights if it not in run and any(abs(it.at - each.at) == 1 for each in run)
        ]
        yield from (hint | naming(weight=each) for each in beside[::-1])
        yield hint


def _nothing_found(table: Table, missing: list[str]) -> str:
    if table.header_row is None:
        return "the list has no header, such as sku,length,width,height"
    lacking = " or ".join(side for side in missing if side != "height") or "length and width"
    titles = ", ".join(quoted(each.title, 30) for each in table.columns[:12] if each.title)
    return f"found no {lacking} column in row {table.header_row} ({titles})"
