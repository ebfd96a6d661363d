"""How one option of a load is declared."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any, NamedTuple

from pinwheel_catalog.loads.request.kinds import Entry, Kind


class Option(NamedTuple):
    """One option of a load. `default` is written as the user would type it.

    `by_row` lets a list's column give the option. `not_for` names the commands that lack it.
    """

    topic: str
    label: str
    kind: Kind
    help: str
    default: str | None = None
    by_row: bool = False
    not_for: tuple[str, ...] = ()

    @property
    def is_flag(self) -> bool:
        return self.kind.metavar is None

    @property
    def full_help(self) -> str:
        return f"{self.help} Default: {self.default}." if self.default else self.help

    def parse(self, value: Any, units: Mapping[str | None, str]) -> Any:
        return self.kind.parse(Entry(value, self.label.lower(), units[self.kind.measure]))


def option(*declared: Any, **more: Any) -> Any:
    """Declare a field of LoadOptions, from the arguments of an Option."""
    return field(default=None, metadata={"option": Option(*declared, **more)})
