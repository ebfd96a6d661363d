"""Builds of growing size, and a query on each. Give the box limits, or take 200 and 300."""

import sqlite3
import sys
from contextlib import closing
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import cost_of, report, seconds
from pinwheel_catalog import Catalog
from pinwheel_catalog.store.schema import tables


def measure(folder: Path, max_boxes: int) -> tuple[float, float, float]:
    """Seconds and megabytes per stored row, and a query's seconds per match."""
    path, is_default = folder / f"{max_boxes}.db", max_boxes == 76
    cost = cost_of("build", "--max-boxes", max_boxes, "--output", path)
    with closing(sqlite3.connect(path)) as connection:
        counts = {
            name: connection.execute(f"SELECT count(*) FROM {name}").fetchone()[0]
            for name in tables.tables
        }
    with Catalog(path) as catalog:
        search = partial(catalog.query, "3.5", "P1208")
        matches, took = len(search()), seconds(search, 50)
    rows = sum(counts.values())
    print(f"{max_boxes} boxes: {counts['patterns']:,} patterns, {rows:,} rows, {matches} matches")
    report("  build", cost.seconds, "s", 10 if is_default else None)
    report("  file", path.stat().st_size / 1e6, "MB", 12 if is_default else None)
    report("  memory", cost.megabytes, "MB", 4000)
    report("  query", 1000 * took, "ms")
    return cost.seconds / rows, cost.megabytes / rows, took / matches


def main() -> None:
    names = "time per row", "memory per row", "query time per match"
    with TemporaryDirectory() as folder:
        default = measure(Path(folder), 76)
        for max_boxes in map(int, sys.argv[1:] or ["200", "300"]):
            for name, big, small in zip(
                names, measure(Path(folder), max_boxes), default, strict=True
            ):
                report(f"  {name}, over the default catalog's", big / small, "x", 2)


if __name__ == "__main__":
    main()
