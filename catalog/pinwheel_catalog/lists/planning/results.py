"""A list's plans, beside the user's own columns."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from typing import Any

from pinwheel_catalog.lists.planning.row_plan import RowSettings
from pinwheel_catalog.lists.reading import SkuList
from pinwheel_catalog.lists.row_fields import FIRST_FIELDS, RowPlan
from pinwheel_catalog.lists.rows.carton import Carton


def distinct_names(
    names: Iterable[str], taken: Iterable[str], prefix: str, key: Callable[[str], str] = str
) -> list[str]:
    """Make names distinct.

    One that is taken gets the prefix, and if that is taken too, a number.
    """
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
    def __init__(self, skus: SkuList, plans: Sequence[RowPlan], settings: RowSettings) -> None:
        self.skus, self.options, self._by_profile = skus, settings.options, settings.by_profile
        self.pairs = list(zip(skus.items, plans, strict=True))
        self.sku_at = skus.columns["sku"].at if "sku" in skus.columns else None
        self.own = {
            at: title for at, title in skus.titles.items() if (at, title) != (self.sku_at, "sku")
        }
        self.columns = self.names(before_own=FIRST_FIELDS)

    def option_of(self, name: str, carton: Carton, plan: RowPlan) -> Any:
        """Return an option's value for one row: from its cell, its profile or the command."""
        shared = self._by_profile[plan.profile] if plan.profile else self.options
        return dict(carton.options).get(name, getattr(shared, name))

    def names(self, before_own: int, key: Callable[[str], str] = str) -> list[str]:
        """Return the output's column names, with the user's own after the first `before_own`."""
        names = ["row", "sku", *RowPlan._fields[:before_own]]
        names += distinct_names(self.own.values(), names, "input_", key)
        return names + distinct_names(RowPlan._fields[before_own:], names, "plan_", key)

    def rows(self, before_own: int = FIRST_FIELDS) -> Iterator[list[Any]]:
        for item, plan in self.pairs:
            own = map(item.row.cell, self.own)
            yield [item.row.number, item.sku, *plan[:before_own], *own, *plan[before_own:]]

    @property
    def failures(self) -> list[tuple[int, str]]:
        return [(item.row.number, plan.error) for item, plan in self.pairs if plan.error]
