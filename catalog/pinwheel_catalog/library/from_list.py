"""Stores the planned rows of a list as specs, in one transaction."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.library.content import content_for
from pinwheel_catalog.library.labels import parse_name
from pinwheel_catalog.library.rules import Rules, faults_of
from pinwheel_catalog.library.saving import Product, store
from pinwheel_catalog.lists.planning.row_plan import RowSettings
from pinwheel_catalog.lists.reading import SkuList
from pinwheel_catalog.lists.rows.carton import Carton
from pinwheel_catalog.lists.rows.items import Item
from pinwheel_catalog.loads.request.sources import only_given
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.store.library import specs
from pinwheel_catalog.store.library.file import Transaction, reading, writing
from pinwheel_catalog.store.library.specs import Content, Stamp


class Tally(NamedTuple):
    saved: int
    unchanged: int
    kept: int
    exceeding: int
    failed: int

    def __str__(self) -> str:
        others = {
            "the same as before": self.unchanged,
            "kept as they were, since they have a spec": self.kept,
            "left out, since they exceed a limit": self.exceeding,
            "left out, since they failed": self.failed,
        }
        parts = [f"{count:,} {words}" for words, count in others.items() if count]
        return "; ".join([f"Saved {counted(self.saved, 'spec')}", *parts]) + "."


def storable(report: LoadReport) -> Content | None:
    """Return a row's load as a revision stores it, or None if it exceeds a limit."""
    with suppress(InputError):
        return None if faults_of(report.load, {}) else content_for(report, {})
    return None


class ListSaver:
    """Gathers a list's loads as they are planned, and then stores them."""

    def __init__(self, path: Path, skus: SkuList, settings: RowSettings) -> None:
        if not skus.has_heights or "sku" not in skus.columns:
            lacking = "a column for the SKU" if skus.has_heights else "the boxes' heights"
            raise InputError(f"[[save]] needs {lacking}; name it with [[map]]", "save")
        with reading(path):  # A file that is no library is refused before the long work.
            pass
        self._path, self._items, self._settings = path, skus.items, settings
        self._contents: dict[int, Content | None] = {}

    def cartons(self) -> list[Carton | str]:
        """Return each row's carton, or the reason why the row cannot have a spec of its own."""
        keys = [self._key(item) for item in self._items]
        times = Counter(keys)
        return [
            key
            if isinstance(key, str)
            else item.carton
            if times[key] == 1
            else f"the SKU {quoted(key[0])} is listed twice under one profile; keep one row"
            for item, key in zip(self._items, keys, strict=True)
        ]

    def _key(self, item: Item) -> tuple[str, str | None] | str:
        if isinstance(item.carton, str):
            return item.carton
        try:
            profile = self._settings.profile_of(item.carton)
            return parse_name(item.sku, "sku"), profile.name if profile else None
        except InputError as error:
            return error.remark

    def receive(self, indices: Sequence[int], content: Content | None) -> None:
        self._contents |= dict.fromkeys(indices, content)

    def save(self, stamp: Stamp, *, replace: bool) -> Tally:
        counts = Counter[str]()
        loads = {at: content for at, content in sorted(self._contents.items()) if content}
        if loads:
            with writing(self._path) as connection:
                counts.update(
                    self._save(connection, self._items[at], it, stamp, replace)
                    for at, it in loads.items()
                )
        left_out = len(self._contents) - len(loads), len(self._items) - len(self._contents)
        return Tally(counts["saved"], counts["unchanged"], counts["kept"], *left_out)

    def _save(
        self, connection: Transaction, item: Item, content: Content, stamp: Stamp, replace: bool
    ) -> str:
        assert isinstance(item.carton, Carton)
        sku, profile = parse_name(item.sku, "sku"), self._settings.profile_of(item.carton)
        latest = specs.latest_row(connection, sku, profile)
        if latest and not latest.retired_at and not replace:
            return "kept"
        typed = [
            "box",
            *only_given(self._settings.typed.typed),
            *self._settings.own_options(item.carton),
        ]
        sources = Rules({}, profile, {}).sources(typed)
        details = {
            **content.details,
            "sources": {it: sources[it] for it in content.request if it in sources},
        }
        name = item.name.replace("\0", " ").strip()[: limits.TYPED_CHARACTERS] or None
        product = Product.parse(name, None, None, None)
        changes = store(connection, sku, profile, content._replace(details=details), product, stamp)
        return "saved" if changes else "unchanged"
