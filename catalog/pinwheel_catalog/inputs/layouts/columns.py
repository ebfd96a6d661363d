"""Finds the columns of a table of positions, or says which are missing."""

import re
import shlex
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pinwheel_catalog.errors import InputError, listed, quoted
from pinwheel_catalog.inputs.units import MM_PER, UNIT_NAMED

LENGTHS = "x", "y", "z", "cx", "cy", "dx", "dy", "dz", "length", "width", "height"
ONE_BOX_COLUMNS = "box_length", "box_width"
ROLES = (
    *LENGTHS,
    *ONE_BOX_COLUMNS,
    *("angle", "rotation", "label_angle", "approach_dx", "approach_dy"),
    *("layer", "sequence", "pick", "boxes", "item", "title", "unit", "warning"),
)
_HEADINGS_SHOWN = 20
_WITH_A_UNIT = re.compile(r"(.*?)[ _]*[(\[ _]([a-z°]+)[)\]]?")
# These only make the hint. A column is never read under a name that the user did not confirm.
_LIKELY = {
    "x": r"(pos|position|coord|place|centre|center|box)?x(pos|position|coord|centre|center)?",
    "y": r"(pos|position|coord|place|centre|center|box)?y(pos|position|coord|centre|center)?",
    "z": r"(pos|position|coord|place|centre|center|box)?z(pos|position|coord|centre|center)?",
    "layer": r"(layer|level|tier|lage|ebene|couche|capa)(no|nr|id|index|number)?",
    "angle": r"r|rz|rot.*|yaw|theta|orient.*|winkel|drehung|angle.*",
}


class Found(NamedTuple):
    """A column's index, and the unit that its heading names."""

    at: int
    unit: str | None


def split_heading(heading: str) -> tuple[str, str | None]:
    """Split a heading such as "X (mm)" into its name in lower case and its unit."""
    name = heading.strip().lower()[:200]
    if name not in ROLES and (match := _WITH_A_UNIT.fullmatch(name)):
        unit = UNIT_NAMED.get(match[2], match[2])
        if unit in (*MM_PER, "rad", "deg", "degrees", "°"):
            return match[1].replace(" ", "_"), unit
    return name.replace(" ", "_"), None


def find_columns(headings: Sequence[str], mapping: Mapping[str, str]) -> dict[str, Found]:
    """Give each role its column: the one that the user names, or else the one of its own name."""
    mapped = {role: _named(headings, role, title) for role, title in mapping.items() if title}
    if len(set(mapped.values())) < len(mapped):
        raise InputError("[[map]] gives one column two roles; name a column for each", "map")
    columns = {role: Found(at, split_heading(headings[at])[1]) for role, at in mapped.items()}
    for at, (name, unit) in enumerate(map(split_heading, headings)):
        if name in ROLES and name not in mapping and at not in mapped.values():
            if name in columns and name in LENGTHS:
                raise InputError(
                    f"the layout file has several columns {quoted(name)}",
                    cure=f"give the number of one, as in [[map {name}={at + 1}]]",
                )
            columns.setdefault(name, Found(at, unit))
    return columns


def _named(headings: Sequence[str], role: str, title: str) -> int:
    if title.isdecimal() and 0 < int(title[:9]) <= len(headings):
        return int(title) - 1
    for key in (str, str.casefold, lambda text: split_heading(text)[0]):
        if key(title) in (keys := list(map(key, headings))):
            return keys.index(key(title))
    raise InputError(
        f"the layout file has no column {quoted(title)}; {_found(headings)}",
        "map",
        cure=f"give [[map {role}=]] one of those, or a column's number",
    )


def refusal_for(columns: Mapping[str, Found], headings: Sequence[str]) -> str:
    """Say which of the needed columns are missing and how to name them. It is empty if none is."""
    needed = {
        "x": {"x", "cx"} & columns.keys(),
        "y": {"y", "cy"} & columns.keys(),
        "angle (or dx and dy)": {"angle", "rotation"} & columns.keys()
        or {"dx", "dy"} <= columns.keys(),
        "z or layer": {"z", "layer"} & columns.keys(),
    }
    if not (missing := [what for what, is_there in needed.items() if not is_there]):
        return ""
    hints = {}
    for at, heading in enumerate(headings):
        bare = re.sub(r"[\W_]", "", split_heading(heading)[0])
        for role, pattern in _LIKELY.items():
            if role not in columns and role not in hints and re.fullmatch(pattern, bare):
                is_plain = re.fullmatch(r"[\w ]+", heading) and not heading.isdecimal()
                hints[role] = shlex.quote(f"{role}={heading if is_plain else at + 1}")
    roles = [what.split()[0] for what in missing]
    if all(role in hints or (role == "z" and "layer" in hints) for role in roles):
        cure = f"if they are these, add {' '.join(f'[[map {it}]]' for it in hints.values())}"
    else:
        cure = f"name each by its heading or number, as in [[map {roles[0]}=COLUMN]]"
    return f"it has no column for {listed(missing)}; {_found(headings)}; {cure}"


def _found(headings: Sequence[str]) -> str:
    shown = [quoted(each, longest=25) for each in headings[:_HEADINGS_SHOWN]]
    more = len(headings) - len(shown)
    return f"its headings are {listed([*shown, f'{more:,} more'] if more else shown)}"
