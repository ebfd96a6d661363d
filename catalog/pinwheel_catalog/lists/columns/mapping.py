"""The columns that the user names."""

from collections.abc import Mapping

from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.lists.table.header import Column, Table


def mapped_columns(table: Table, mapping: Mapping[str, str]) -> dict[str, Column]:
    columns = {role: _column(table, role, title) for role, title in mapping.items() if title}
    if len(set(columns.values())) < len(columns):
        raise InputError("[[map]] gives one column two roles; name a column for each")
    return columns


def _column(table: Table, role: str, title: str) -> Column:
    """Find the column that the user names.

    A number means a column's number, if there is such a column.
    """
    if title.isdecimal() and 0 < int(title[:9]) <= len(table.columns):
        return table.columns[int(title) - 1]
    found = [each for each in table.columns if each.title == title]
    found = found or [each for each in table.columns if each.title and each.is_titled(title)]
    if len(found) > 1:
        raise InputError(
            f"row {table.header_row} has several columns {quoted(title)}; give the number of one, "
            f"as in [[map {role}={found[-1].number}]]"
        )
    if not found:
        raise InputError(
            f"{f'row {table.header_row}' if table.header_row else 'the list'} has no column "
            f"{quoted(title)}; give [[map {role}=]] a heading, or a number up to "
            f"{len(table.columns)}"
        )
    return found[0]
