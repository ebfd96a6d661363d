"""Reads the option that names a table's columns."""

import re
from collections.abc import Collection, Iterable, Mapping

from pinwheel_catalog.errors import InputError, quoted


def parse_mapping(
    settings: Iterable[str] | Mapping[str, object], roles: Collection[str]
) -> dict[str, str]:
    """Read role=heading pairs. An empty heading says that no column has the role."""
    mapping = {}
    if isinstance(settings, Mapping):
        settings = [f"{role}={column}" for role, column in settings.items()]
    for setting in [settings] if isinstance(settings, str) else settings:
        role, equals, title = setting.partition("=")
        role = re.sub("[ -]", "_", role.strip().lower())
        if not equals or role not in roles:
            raise InputError(
                f'cannot read [[map]] {quoted(setting)}; write it like length="Outer L", with '
                f"one of {', '.join(roles)}"
            )
        is_quoted = len(title) > 1 and title[0] == title[-1] == '"'
        mapping[role] = title[1:-1] if is_quoted else title.strip()
    return mapping
