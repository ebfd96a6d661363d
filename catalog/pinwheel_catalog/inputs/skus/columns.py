"""Finds the header row, and which column holds what. It refuses to guess between two readings."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.skus.grid import HEADER_WITHIN, Row, Rows
from pinwheel_catalog.inputs.skus.headings import Heading, may_name_units, plain, read_heading
from pinwheel_catalog.inputs.units import KG_PER, MM_PER, UNIT_NAMED

SIDES = "length", "width", "height"
ROLES = ("sku", *SIDES, "size", "weight", "pallet", "max_height", "max_weight")
_ALL_ROLES = (*ROLES, "length_unit", "weight_unit")
_LOOKS_LIKE_SIZE = re.compile(r"[0-9][^0-9]{0,8}[x×*✕][^0-9]{0,3}[0-9]", re.IGNORECASE)


class Column(NamedTuple):
    at: int
    title: str
    heading: Heading


def parse_mapping(settings: Sequence[str]) -> dict[str, str]:
    """role=heading pairs. An empty heading says that no column has the role."""
    mapping = {}
    for setting in settings:
        role, equals, title = setting.partition("=")
        role = re.sub("[ -]", "_", role.strip().lower())
        if not equals or role not in ROLES:
            raise InputError(
                f'cannot read --map {quoted(setting)}; write it like length="Outer L", with '
                f"one of {', '.join(ROLES)}"
            )
        is_quoted = len(title) > 1 and title[0] == title[-1] == '"'
        mapping[role] = title[1:-1] if is_quoted else title.strip()
    return mapping


def _titled(row: Row, title: str) -> list[int]:
    exact = [at for at, cell in enumerate(row.cells) if cell == title]
    words = plain(title).split()
    return exact or [at for at, cell in enumerate(row.cells) if plain(cell).split() == words]


def _score(row: Row, mapping: Mapping[str, str]) -> int:
    """Above 1 for a row that names two sides, or a size."""
    headings = [read_heading(cell) for cell in row.cells if cell]
    roles = {heading.role for heading in headings} - {None}
    named = {role for role, title in mapping.items() if title and _titled(row, title)}
    sides = (roles | named) & {*SIDES, "depth"}
    if len(sides) < 2 and "size" not in roles | named:
        return 0
    return 1 + len(roles | named) + len(named)


def header_score(rows: Rows, mapping: Mapping[str, str]) -> int:
    """Failing a header, the delimiter that splits the first row scores 1."""
    best = max((_score(row, mapping) for row in rows[:HEADER_WITHIN]), default=0)
    return best or int(bool(rows) and len(rows[0].cells) > 1)


def find_header(rows: Rows, mapping: Mapping[str, str]) -> int:
    """The index of the first row that makes the best header."""
    if not rows:
        raise InputError("the list is empty; it needs a header, such as sku,length,width,height")
    start = rows[:HEADER_WITHIN]
    scores = [_score(row, mapping) for row in start]
    if max(scores):
        return scores.index(max(scores))
    widths = [sum(map(bool, row.cells)) for row in start]
    return next(at for at, width in enumerate(widths) if 2 * width > max(widths))


def choose_columns(header: Row, body: Rows, mapping: Mapping[str, str]) -> dict[str, Column]:
    """By role; also "length_unit" and "weight_unit", for columns that name each row's unit."""
    chosen = {role: _mapped(header, role, title) for role, title in mapping.items() if title}
    taken = {column.at for column in chosen.values()}
    if len(taken) < len(chosen):
        raise InputError("--map gives one column two roles; name a column for each")
    offers: dict[str, list[Column]] = defaultdict(list)
    for at, title in enumerate(header.cells):
        column = Column(at, title, read_heading(title))
        role = _unit_role(column, body) or column.heading.role
        if role and at not in taken and _is_usable(role, column, body):
            offers[role].append(column)
    _place_depth(offers, set(mapping))
    if "size" in chosen:
        offers = {role: each for role, each in offers.items() if role not in SIDES[:2]}
    elif {"length", "width"} <= {*offers, *chosen}:
        rivals = offers.pop("size", [])
        if not set(SIDES) & set(chosen):
            _refuse_rival_sizes(rivals, offers, body)
    for role in _ALL_ROLES:
        if role in offers and role not in mapping:
            chosen[role] = _only(role, offers[role])
    if "size" not in chosen and (missing := [each for each in SIDES[:2] if each not in chosen]):
        titles = ", ".join(quoted(title, 30) for title in header.cells[:12] if title)
        raise InputError(
            f"found no {' or '.join(missing)} column in row {header.number} ({titles})\n"
            f'Add a header, or name the column, as in --map {missing[0]}="Outer L"'
        )
    unused = SIDES[:2] if "size" in chosen else ()
    return {role: chosen[role] for role in _ALL_ROLES if role in chosen and role not in unused}


def _mapped(header: Row, role: str, title: str) -> Column:
    places = _titled(header, title)
    if not places and title.isdecimal() and 0 < int(title[:9]) <= len(header.cells):
        places = [int(title) - 1]
    if len(places) != 1:
        problem = "several columns" if places else "no column"
        raise InputError(
            f"row {header.number} has {problem} {quoted(title)}; give --map {role}= a heading "
            "that stands once, or a column number"
        )
    title = header.cells[places[0]]
    return Column(places[0], title, read_heading(title)._replace(is_doubtful=False))


def _unit_role(column: Column, body: Rows) -> str | None:
    if may_name_units(column.title):
        units = {UNIT_NAMED.get(row.cell(column.at).lower()) for row in body}
        if units & MM_PER.keys():
            return "length_unit"
        if units & KG_PER.keys() and "weight" in (
            column.heading.role,
            *plain(column.title).split(),
        ):
            return "weight_unit"
    return None


def _is_usable(role: str, column: Column, body: Rows) -> bool:
    """An empty column is no column, and "Size" may well hold S, M and L."""
    if role in SIDES[:2] or not body:
        return True
    test = _LOOKS_LIKE_SIZE.search if role == "size" else bool
    return any(test(row.cell(column.at)[:200]) for row in body)


def _place_depth(offers: dict[str, list[Column]], mapped: set[str]) -> None:
    """Depth is whichever side is missing: the height in L × W × D, a side in W × D × H."""
    depths = offers.pop("depth", [])
    sure = mapped | {role for role, each in offers.items() if any(c.heading.rank < 3 for c in each)}
    missing = [side for side in SIDES if side not in sure]
    if depths and missing:
        offers[missing[0]] += depths


def _refuse_rival_sizes(rivals: list[Column], offers: dict[str, list[Column]], body: Rows) -> None:
    def numbers(*texts: str) -> list[str]:
        return sorted(re.findall("[0-9]+(?:[.,][0-9]+)?", " ".join(texts)))

    sides = [offers[side][0].at for side in SIDES if side in offers]
    for rival in rivals:
        for row in body:
            own = numbers(row.cell(rival.at))
            if len(own) == 3 and own != numbers(*map(row.cell, sides)):
                raise InputError(
                    f"in row {row.number}, {quoted(rival.title)} differs from the columns of "
                    f"the sides\nUse it with --map size={rival.at + 1}, or them with --map size="
                )


def _only(role: str, columns: list[Column]) -> Column:
    lowest = min(column.heading.rank for column in columns)
    best = [column for column in columns if column.heading.rank == lowest]
    if len(best) > 1 and role != "sku":
        listed = " and ".join(f"{quoted(each.title)} (column {each.at + 1})" for each in best[:4])
        raise InputError(
            f"the {role.replace('_', ' ')} could be {listed}\n"
            f"Choose by heading or number, as in --map {role}={best[-1].at + 1}"
        )
    return best[0]
