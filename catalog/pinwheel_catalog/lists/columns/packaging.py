"""Chooses length, width and height as one group: that of the outermost carton."""

from collections import defaultdict
from collections.abc import Collection, Container, Mapping
from dataclasses import replace
from math import prod
from statistics import mean
from typing import NamedTuple, TypeAlias

from pinwheel_catalog.lists.columns.cells import Cells, count_sides
from pinwheel_catalog.lists.columns.choice import ColumnChoice, asking, best_of, doubting, leaving
from pinwheel_catalog.lists.headings.heading import SIDES, Level
from pinwheel_catalog.lists.table.header import Column

_CLEARLY_LARGER = 1.02  # Less may be rounding, or a sleeve.
_MOST_SLENDER = 10

Offers: TypeAlias = dict[str, list[Column]]
"""By role, the columns that might have it."""


class Packaging(NamedTuple):
    """The level of the sizes that were chosen, and the other levels that have sizes."""

    carton: Level
    others: set[Level]


def has_a_base(roles: Collection[str]) -> bool:
    return "size" in roles or {"length", "width"} <= set(roles)


class Group(NamedTuple):
    """The size columns of one level of packaging. Unknown words make a group of their own."""

    level: Level
    unknown: tuple[str, ...]
    offers: Offers

    @property
    def is_complete(self) -> bool:
        return has_a_base(self.offers)

    @property
    def columns(self) -> list[Column]:
        return sorted(each for columns in self.offers.values() for each in columns)

    @property
    def first(self) -> Column:
        return self.columns[0]

    def standing(self) -> tuple[bool, Level]:
        """Return a key that sorts groups by how likely each is to be the outermost carton."""
        return not self.unknown or self.level >= Level.CASE, self.level


def groups_of(filled: list[Column], columns: list[Column], mapped: Container[str]) -> list[Group]:
    """Group the size columns by their packaging, the outermost first.

    Blank columns count only if no others do, and their rows then fail one by one.
    """
    groups = _groups(filled, mapped)
    if any(group.is_complete for group in groups):
        return groups
    sides = (each for each in columns if each.heading.role in ("length", "width"))
    return _groups([*filled, *(each for each in sides if each not in filled)], mapped)


def _groups(columns: list[Column], mapped: Container[str]) -> list[Group]:
    found: dict[tuple[Level, tuple[str, ...]], Offers] = {}
    for column in columns:
        heading = column.heading
        if heading.role in (*SIDES, "depth", "size"):
            offers = found.setdefault((heading.level, heading.unknown), defaultdict(list))
            offers[str(heading.role)].append(column)
    groups = [
        Group(
            level, unknown, dict(offers) if len(offers) == 1 else _with_depth_placed(offers, mapped)
        )
        for (level, unknown), offers in found.items()
    ]
    return sorted(groups, key=lambda each: (each.standing(), not each.unknown), reverse=True)


def _with_depth_placed(offers: Offers, mapped: Container[str]) -> Offers:
    """Make the depth the side that is missing: the height in L × W × D, but not in W × D × H."""
    placed = {role: columns for role, columns in offers.items() if role != "depth"}
    missing = [side for side in SIDES if side not in offers and side not in mapped]
    return placed | {missing[0]: offers["depth"]} if "depth" in offers and missing else placed


def choose_sizes(
    mapped: Mapping[str, Column], groups: list[Group], mapping: Container[str], cells: Cells
) -> tuple[ColumnChoice, Packaging]:
    """Choose the size columns that the user's mapping leaves open, and return their level too."""
    given = [mapped[role].heading for role in (*SIDES, "size") if role in mapped]
    kinds = {(each.level, each.unknown) for each in given if each.role}
    groups = sorted(groups, key=lambda each: (each.level, each.unknown) not in kinds)
    choice, level = ColumnChoice(), Level.UNNAMED
    for group in groups or [Group(Level.UNNAMED, (), {})]:
        offers = _with_depth_placed(_with_strays(group, groups, cells), mapped)
        offers = {role: each for role, each in offers.items() if role not in mapping}
        if "size" in mapped and 3 in map(count_sides, cells.filled(mapped["size"], 100)):
            offers = {}  # That column gives the height too.
        if has_a_base({*offers, *mapped}):
            choice, level = (
                _best_sizes(offers, mapped, cells),
                given[0].level if given else group.level,
            )
            if not given:
                choice = _against_other_levels(
                    _against_size_columns(choice, offers, cells), group, groups, cells
                )
            break
    columns = [each for group in groups for each in group.columns]
    inside = (
        it
        for it in columns
        if it.heading.role == "height" and it.heading.level < min(level, Level.UNNAMED)
    )
    choice += leaving(inside, "it is the height of what the carton holds")
    choice += leaving(columns, "other sizes were taken")
    return choice, Packaging(level, {each.level for each in groups if each.is_complete} - {level})


def _with_strays(group: Group, groups: list[Group], cells: Cells) -> Offers:
    """Fill in a group's missing sides from other groups that are incomplete too.

    For example, Case length and Case width take a bare Height. A group with a length and a width
    does not take a height that belongs to its contents, or that is a count.
    """
    offers = group.offers

    def suits(column: Column) -> bool:
        heading, longest = column.heading, max(map(cells.typical, group.columns))
        is_inside = heading.level < Level.UNNAMED < group.level and "size" in group.offers
        is_a_count = heading.unknown and cells.holds_small_counts(column) and not heading.unit
        return not (is_inside or (is_a_count and _MOST_SLENDER * cells.typical(column) < longest))

    if any(3 in map(count_sides, cells.filled(each, 100)) for each in offers.get("size", [])):
        strays = [
            each
            for each in groups
            if not each.is_complete and each.level >= group.level and not each.unknown
        ]
    else:
        strays = [
            each
            for each in groups
            if not each.is_complete and (not group.is_complete or all(map(suits, each.columns)))
        ]
    for other in sorted(strays, key=lambda each: each.level < Level.UNNAMED):
        offers = other.offers | offers
    return offers


def _best_sizes(offers: Offers, mapped: Container[str], cells: Cells) -> ColumnChoice:
    has_sides = all(side in offers or side in mapped for side in ("length", "width"))
    unit = _measured_unit([each for columns in offers.values() for each in columns], cells)
    largest, choice = _largest_set(offers, cells), ColumnChoice()
    for role in SIDES if has_sides and "size" not in mapped else ("size", "height"):
        if role in offers:
            choice += best_of(role, offers[role], cells, unit=unit, likeliest=largest.get(role))
    return choice


def _against_size_columns(choice: ColumnChoice, offers: Offers, cells: Cells) -> ColumnChoice:
    """Ask which to use, if a column of whole sizes disagrees with the chosen sides."""
    sides = [choice.columns[side] for side in SIDES if side in choice.columns]
    for size in offers.get("size", []) if "length" in choice.columns else ():
        if len(sides) == 2 and 3 in map(count_sides, cells.filled(size)):
            choice += asking(f"only {size.name} has heights", [*sides, size], size=size)
        elif row := cells.first_disagreement(sides, [size]):
            problem = f"in row {row}, {size.name} differs from the columns of the sides"
            is_larger = cells.typical(size) > max(map(cells.typical, sides))
            likeliest = {"size": size, "height": None} if is_larger else {"size": None}
            choice += asking(problem, [*sides, size], **likeliest)
    return choice


def _largest_set(offers: Offers, cells: Cells) -> dict[str, Column]:
    """Choose the largest set of sides if the same headings occur several times.

    The first length goes with the first width and height, the second with the second, and so on.
    """
    sides = [side for side in SIDES if side in offers]
    if len({len(offers[side]) for side in sides}) != 1 or len(offers[sides[0]]) == 1:
        return {}
    sets = zip(*(offers[side] for side in sides), strict=True)
    return dict(zip(sides, max(sets, key=lambda each: prod(map(cells.typical, each))), strict=True))


def _measured_unit(columns: list[Column], cells: Cells) -> str | None:
    """Choose among columns that give one measure in different units.

    The column with the rounder figures is taken as the measured one. In a tie, the larger unit
    wins.
    """

    def cost(unit: str | None) -> tuple[float, float, str]:
        own = [each for each in columns if each.heading.unit == unit]
        return mean(map(cells.digits, own)), -mean(map(cells.typical, own)), str(unit)

    units = {each.heading.unit for each in columns}
    return min(units, key=cost) if len(units) > 1 else None


def _against_other_levels(
    choice: ColumnChoice, chosen: Group, groups: list[Group], cells: Cells
) -> ColumnChoice:
    """Note which level of packaging was chosen, and ask if another level has larger sizes."""
    rivals = [
        each for each in groups if each is not chosen and each.first not in choice.columns.values()
    ]
    whole = [each for each in rivals if each.is_complete]
    choice += ColumnChoice(notes=(_which_was_taken(chosen),) if whole else ())
    for other in whole:
        is_larger = _is_larger(other, chosen, cells)
        if is_larger and other.level == Level.PIECE:
            choice += doubting(
                f"{other.first.name} is larger than the carton that was planned.", other.first
            )
        elif is_larger or (
            other.standing() == chosen.standing() and other.unknown and chosen.unknown
        ):
            return replace(choice, columns={}) + _which_carton(
                chosen, other, other if is_larger else chosen
            )
    for other in rivals:
        if not other.is_complete and other.level > max(chosen.level, Level.UNNAMED):
            choice += doubting(
                f"{other.first.name} was not used, since its packaging lacks a length or a "
                "width; the sizes taken may be those of what it holds. See [[map]].",
                other.first,
            )
    return choice


def _is_larger(one: Group, other: Group, cells: Cells) -> bool:
    """Return whether one group's sides are clearly longer.

    Bare numbers and units are not compared.
    """
    ours, theirs = (
        max(cells.typical(each[0]) for each in group.offers.values()) for group in (one, other)
    )
    is_comparable = bool(one.first.heading.unit) == bool(other.first.heading.unit)
    return is_comparable and ours > _CLEARLY_LARGER * theirs


def _which_was_taken(chosen: Group) -> str:
    which = "outer ones" if chosen.level == Level.UNNAMED else f"{chosen.level.label}'s"
    return f"The sizes are the {which}, as that is the outermost packaging listed."


def _which_carton(one: Group, other: Group, likelier: Group) -> ColumnChoice:
    roles = SIDES if "length" in likelier.offers else ("size", "height")
    columns = {role: likelier.offers[role][0] for role in roles if role in likelier.offers}
    return asking(
        f"the carton could be that of {one.first.name} or of {other.first.name}",
        [*one.columns, *other.columns],
        **columns,
    )
