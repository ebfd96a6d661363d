"""Whether a column's values are those of a role, whatever its heading says."""

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.pallets import parse_pallet
from pinwheel_catalog.inputs.vehicles import parse_vehicle
from pinwheel_catalog.lists.columns.cells import Cells, answer_in, count_sides, is_blank
from pinwheel_catalog.lists.headings.roles import NAMED_ROLES
from pinwheel_catalog.lists.table.header import Column

FLAG_ROLES = "upright", "stackable", "interlock"
_ROWS_SAMPLED = 200


def is_value_of(role: str, cell: str) -> bool:
    if role == "layout":  # Other values may be the plant's own names for patterns.
        return cell[:1].isdigit() and "@" in cell
    if role in NAMED_ROLES:
        try:
            (parse_pallet if role == "pallet" else parse_vehicle)(cell)
        except InputError:
            return bool(count_sides(cell)) or "chep" in cell.lower()  # The row's error says more.
        return True
    if role == "overhang" and (cell.lower() == "none" or answer_in(cell) is False):
        return True
    return cell.lstrip("-+−.,")[:1].isdigit()


def suits(role: str, column: Column, cells: Cells) -> bool:
    """Return whether a column can be read as this option: a few bad cells only fail their rows."""
    if role in FLAG_ROLES:
        return cells.holds_answers(column)
    values = dict.fromkeys(it for row in cells.rows if not is_blank(it := row.cell(column.at)))
    fitting = (is_value_of(role, each) for each in list(values)[:_ROWS_SAMPLED])
    return any(fitting) or (not values and role not in NAMED_ROLES)


def role_by_values(column: Column, cells: Cells) -> str | None:
    """Return the role whose names or codes plainly fill a column. US or UK may be a country."""
    values = list(dict.fromkeys(cells.filled(column, _ROWS_SAMPLED)))
    names = [it for it in values if len(it) > 3 or it[-1:].isdigit()]
    names = [it for it in names if "@" in it or not (count_sides(it) or it.isdecimal())]
    for role in NAMED_ROLES:
        if 2 * sum(is_value_of(role, each) for each in names) > len(values):
            return role
    return None
