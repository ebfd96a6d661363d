"""The queries that a database carries in its table `recipes`."""

import re
import tomllib
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

_GIVEN = re.compile(r"(given\((.*?)\) AS \(VALUES \()(.*?)(?=\)\))")


class Query(NamedTuple):
    name: str
    title: str
    question: str
    sql: str


def cookbook(database: str) -> list[Query]:
    """Read the queries for the "catalog" or for the "library"."""
    text = (Path(__file__).parent / "cookbooks" / f"{database}.toml").read_text(encoding="utf-8")
    return [
        Query(name, each["title"], " ".join(each["question"].split()), each["sql"])
        for name, each in tomllib.loads(text).items()
    ]


def given_names(sql: str) -> list[str]:
    """Name the values that a query states at its start, for its reader to change."""
    return found[2].split(", ") if (found := _GIVEN.search(sql)) else []


def with_parameters(sql: str, names: Collection[str]) -> str:
    """Replace the given values of these names with parameters."""

    def values(found: re.Match[str]) -> str:
        pairs = zip(found[2].split(", "), found[3].split(", "), strict=False)
        return found[1] + ", ".join(f":{name}" if name in names else it for name, it in pairs)

    return _GIVEN.sub(values, sql, count=1)
