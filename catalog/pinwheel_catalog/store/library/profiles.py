"""The rows of profiles, and of the company."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from difflib import get_close_matches
from hashlib import sha256
from typing import Any, NamedTuple

from sqlalchemy import Connection

from pinwheel_catalog.errors import InputError, listed, quoted

_CURRENT = """SELECT profiles.id, name, options, changed_at
FROM profiles JOIN profile_changes AS c
  ON c.id = (SELECT max(id) FROM profile_changes WHERE profile_id = profiles.id)
ORDER BY folded_name"""


@dataclass(frozen=True)
class Profile:
    """A named set of load options, as text with units."""

    name: str
    options: dict[str, Any]
    changed_at: str
    _key: int = field(default=0, repr=False, compare=False)

    @property
    def key(self) -> int:
        return self._key

    @property
    def version(self) -> str:
        """Return a text that changes whenever the options do."""
        return sha256(json.dumps(self.options).encode()).hexdigest()[:16]


class Company(NamedTuple):
    name: str
    logo: bytes | None


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def folded(name: str) -> str:
    return " ".join(name.casefold().split())


def all_profiles(connection: Connection | None) -> dict[str, Profile]:
    """Return every profile as it is today, under its folded name."""
    rows = connection.exec_driver_sql(_CURRENT) if connection else ()
    return {folded(name): Profile(name, json.loads(text), at, key) for key, name, text, at in rows}


def profile_among(profiles: Mapping[str, Profile], name: str) -> Profile:
    if folded(name) not in profiles:
        cure = nearest(name, (each.name for each in profiles.values()))
        raise InputError(
            f"there is no profile {quoted(name)}",
            "profile",
            cure=cure or "`library profile NAME` creates one",
        )
    return profiles[folded(name)]


def nearest(name: str, names: Iterable[str]) -> str:
    """Offer the names that are most like one that was not found. It is empty if there are none."""
    known = {folded(each): each for each in names}
    close = get_close_matches(folded(name), known, n=3, cutoff=0)
    return f"the nearest: {listed([quoted(known[each]) for each in close])}" if close else ""


def add_change(
    connection: Connection, name: str, old: Profile | None, options: Mapping[str, Any], changes: str
) -> None:
    key = (
        old.key
        if old
        else connection.exec_driver_sql(
            "INSERT INTO profiles (name, folded_name) VALUES (?, ?)", (name, folded(name))
        ).lastrowid
    )
    connection.exec_driver_sql(
        "INSERT INTO profile_changes (profile_id, changed_at, options, changes) "
        "VALUES (?, ?, ?, ?)",
        (key, now(), json.dumps(options), changes),
    )


def company_of(connection: Connection | None) -> Company | None:
    row = (
        connection.exec_driver_sql("SELECT name, logo FROM company").first() if connection else None
    )
    return Company(*row) if row else None


def set_company(connection: Connection, company: Company) -> None:
    connection.exec_driver_sql("INSERT OR REPLACE INTO company VALUES (1, ?, ?)", tuple(company))
