"""What the library's verbs return."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self

from pinwheel_catalog.loads.results.plan import StackPlan


@dataclass(frozen=True)
class Spec:
    """One revision of the approved load of a SKU under a profile.

    `state` is current, superseded by a later revision, or retired. `net_weight` is one box's
    contents in kg.
    """

    sku: str
    name: str | None
    gtin: str | None
    profile: str | None
    revision: int
    saved_at: str
    saved_by: str | None
    reason: str | None
    net_weight: float | None
    state: str

    @classmethod
    def of(cls, row: Any, **more: Any) -> Self:
        state = "retired" if row.retired_at else "current"
        known: dict[str, Any] = {"state": state if row.revision == row.current else "superseded"}
        known |= more
        return cls(
            **{
                it.name: known[it.name] if it.name in known else getattr(row, it.name)
                for it in fields(cls)
            }
        )


@dataclass(frozen=True)
class SpecRow(Spec):
    """A revision with its main figures as they were saved, and what changed in it."""

    pallet: str
    boxes_per_layer: int
    layers: int
    boxes: int
    height: float
    gross_weight: float | None
    changes: str


@dataclass(frozen=True, slots=True, kw_only=True)
class SpecPlan(StackPlan):
    """A stored load. After a save, `changes` lists what it changed; if nothing, it is empty."""

    spec: Spec
    changes: tuple[str, ...] = ()


@dataclass(frozen=True)
class CheckRow:
    """The verdict on one spec. `command` mends it, and `problems` ends with that command."""

    sku: str
    profile: str | None
    status: str
    problems: str
    command: str | None
    exceptions: tuple[str, ...]
    _cure: tuple[str, Mapping[str, Any]] = field(default=("", {}), repr=False, compare=False)

    @property
    def cure(self) -> tuple[str, Mapping[str, Any]]:
        """Return the verb and the options of `command`."""
        return self._cure

    @property
    def faults(self) -> str:
        """Return the problems without the command."""
        return self.problems.removesuffix(f" To mend it: {self.command}")


class CheckRows(list[CheckRow]):
    """A row for each spec. `without_spec` names the SKUs of a list that have none."""

    without_spec: tuple[str, ...] = ()
