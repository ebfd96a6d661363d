"""A list's plans, beside the user's own columns."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from typing import Any

from pinwheel_catalog.lists.planning.row_fields import RowPlan
from pinwheel_catalog.lists.reading import SkuList

_FIRST_FIELDS = RowPlan._fields.index("notes") + 1
"""Later fields come after the user's columns, whose names and places programs rely on."""


def distinct_names(
    names: Iterable[str], taken: Iterable[str], prefix: str, key: Callable[[str], str] = str
) -> list[str]:
    """A name that is taken gets the prefix; and if that is taken too, a number."""
    used, numbers, distinct = set(map(key, taken)), count(2), []
    for name in names:
        candidate = name
        for times in (1, 2):
            if key(candidate) in used:
                candidate = prefix * times + name
        while key(candidate) in used:
            candidate = f"{prefix}{name}_{next(numbers)}"
        used.add(key(candidate))
        distinct.append(candidate)
    return distinct


class ListResults:
    def __init__(self, skus: SkuList, plans: Sequence[RowPlan]) -> None:
        self.skus = skus
        self.pairs = list(zip(skus.items, plans, strict=True))
        self.sku_at = skus.columns["sku"].at if "sku" in skus.columns else None
        self.own = {
            at: title for at, title in skus.titles.items() if (at, title) != (self.sku_at, "sku")
        }
        self.columns = ["row", "sku", *RowPlan._fields[:_FIRST_FIELDS]]
        self.columns += distinct_names(self.own.values(), self.columns, "input_")
        self.columns += distinct_names(RowPlan._fields[_FIRST_FIELDS:], self.columns, "plan_")

    def rows(self) -> Iterator[list[Any]]:
        for item, plan in self.pairs:
            own = map(item.row.cell, self.own)
            yield [item.row.number, item.sku, *plan[:_FIRST_FIELDS], *own, *plan[_FIRST_FIELDS:]]

    @property
    def failures(self) -> list[tuple[int, str]]:
        return [(item.row.number, plan.error) for item, plan in self.pairs if plan.error]
