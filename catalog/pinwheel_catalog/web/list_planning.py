"""Plans a list a few rows at a time, so that its page can show progress."""

from collections.abc import Callable, Iterator
from time import monotonic
from typing import Any, NamedTuple

from werkzeug.exceptions import ClientDisconnected

from pinwheel_catalog import limits
from pinwheel_catalog.lists.planning.batch import plan_all
from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.lists.planning.row_plan import Detailer, RowSettings
from pinwheel_catalog.lists.planning.typed import typed_options
from pinwheel_catalog.lists.reading import SkuList
from pinwheel_catalog.lists.row_fields import RowPlan
from pinwheel_catalog.lists.rows.carton import Carton
from pinwheel_catalog.lists.rows.items import Item
from pinwheel_catalog.render.list_overview import Overview, settings_of
from pinwheel_catalog.render.list_text import remarks_on, summary, totals_of
from pinwheel_catalog.web.forms import Backend, link
from pinwheel_catalog.web.guards import stop_if_abandoned

_ROWS_A_STEP = 20
_LETTERS_IN_VIEW = 108  # On a screen of 1280 px.


class Planning(NamedTuple):
    backend: Backend
    skus: SkuList
    settings: RowSettings
    cartons: list[Carton | str]

    def steps(
        self,
        detailer: Detailer | None = None,
        receive: Callable[[list[int], Any], None] | None = None,
    ) -> Iterator[list[RowPlan]]:
        """Yield the plans so far after every few rows, and at last all of them."""
        cartons = self.cartons
        deadline = monotonic() + limits.WEB_LIST_SECONDS
        late = RowPlan("error", f"not planned within {limits.WEB_LIST_SECONDS} s; use `batch`")
        plans: list[RowPlan] = []

        def receive_rows(rows: list[int], details: Any) -> None:
            if receive:
                receive([len(plans) + at for at in rows], details)

        for start in range(0, len(cartons), _ROWS_A_STEP):
            yield plans
            chunk = cartons[start : start + _ROWS_A_STEP]
            if monotonic() > deadline:
                plans += [late] * len(chunk)
                continue
            plans += plan_all(
                chunk,
                self.settings,
                self.backend.db,
                progress=stop_if_abandoned,
                detailer=detailer,
                receive=receive_rows,
            )
        yield plans

    def to_the_end(self, *hooks: Any) -> ListResults:
        *_, plans = self.steps(*hooks)
        return ListResults(self.skus, plans, self.settings)


def shown_steps(planning: Planning, given: dict[str, Any]) -> Iterator[int | dict[str, Any]]:
    """Yield the number of rows planned so far, and finally the values for the result's template."""
    plans: list[RowPlan] = []
    try:
        for plans in planning.steps():
            yield len(plans)
    except ClientDisconnected:
        return
    results = ListResults(planning.skus, plans, planning.settings)
    overview = Overview.of(results)
    widths = {it: overview.letters_in(it) + 2 for it in overview.titles if it != "remarks"}
    targets = [_load_link(item, planning.settings, given) for item in planning.skus.items]
    yield {
        "summary": summary(results)[0],
        "totals": [it for it in totals_of(results).items() if not it[0].startswith("Rows ")],
        "remarks": remarks_on(results),
        "settings": list(settings_of(results)),
        "overview": overview,
        "fields": list(dict.fromkeys([*overview.in_view(widths, _LETTERS_IN_VIEW), *widths])),
        "targets": targets,
    }


def _load_link(item: Item, settings: RowSettings, given: dict[str, Any]) -> str:
    if not isinstance(item.carton, Carton) or not item.carton.box.height:
        return ""
    title = item.title if item.sku or item.name else ""
    profile = {"profile": item.carton.profile} if item.carton.profile else {}
    return link("/", given | typed_options(item.carton, settings) | {"title": title} | profile)
