"""A plan for every row of a SKU list."""

from collections.abc import Callable, Sequence
from contextlib import closing
from functools import cache, partial
from pathlib import Path
from typing import Any

from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.lists.planning.row_plan import Detailer, RowSettings, plan_row
from pinwheel_catalog.lists.row_fields import RowPlan
from pinwheel_catalog.lists.rows.carton import Carton
from pinwheel_catalog.store.database import Database
from pinwheel_catalog.workers import run_in_workers

_WORTH_A_WORKER = 40
_MOST_IN_A_CHUNK = 50


def plan_all(
    cartons: Sequence[Carton | str],
    settings: RowSettings,
    db: Path | None,
    *,
    jobs: int = 1,
    always_parallel: bool = False,
    progress: Callable[[float], None] = lambda share: None,
    detailer: Detailer | None = None,
    receive: Callable[[list[int], Any], None] = lambda rows, details: None,
) -> list[RowPlan]:
    """Plan the cartons, and return their plans in the same order.

    A text among them is the error of a row that could not be read.

    `detailer` runs beside the planner. `receive` gets what it made, with the indices of the rows
    that have this load; nothing of it is kept here, so memory does not grow with it.
    """
    indices: dict[Carton | str, list[int]] = {}
    for at, carton in enumerate(cartons):
        indices.setdefault(carton, []).append(at)
    done: dict[Carton | str, RowPlan] = {
        each: RowPlan("error", each) for each in indices if isinstance(each, str)
    }
    # Like sizes go together, so that they share their solutions.
    distinct = sorted(
        (each for each in indices if not isinstance(each, str)),
        key=lambda each: (float(each.box.length), float(each.box.width)),
    )
    jobs = min(jobs, len(distinct) // (1 if always_parallel else _WORTH_A_WORKER))
    step = max(1, min(_MOST_IN_A_CHUNK, len(distinct) // 100))
    chunks = [distinct[start : start + step] for start in range(0, len(distinct), step)]

    def collect(results: list[tuple[Carton, RowPlan, Any]]) -> None:
        for carton, plan, details in results:
            done[carton] = plan
            if details is not None:
                receive(indices[carton], details)
        progress(len(done) / len(indices))

    def within_a_row(_: float) -> None:
        progress(len(done) / len(indices))

    with closing(Database(db)) as database:
        if jobs > 1:
            run_in_workers(partial(_plan_in_worker, settings, detailer, db), chunks, jobs, collect)
        else:
            finder = LayerFinder(database)
            for chunk in chunks:
                collect(
                    [
                        (each, *plan_row(each, settings, finder, detailer, within_a_row))
                        for each in chunk
                    ]
                )
    return [done[carton] for carton in cartons]


@cache
def _own_finder(db: Path | None) -> LayerFinder:
    """Open the catalog for this worker, which keeps it for its whole life."""
    return LayerFinder(Database(db))


def _plan_in_worker(
    settings: RowSettings, detailer: Detailer | None, db: Path | None, chunk: list[Carton]
) -> list[tuple[Carton, RowPlan, Any]]:
    return [(each, *plan_row(each, settings, _own_finder(db), detailer)) for each in chunk]
