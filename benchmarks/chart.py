"""The README's join with the pallet chart, against `batch` for the same boxes on one pallet."""

import re
import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import typer

from benchmarks.measure import cost_of, everyday_boxes, report, seconds
from pinwheel_catalog import Catalog


def main(rows: int = 10_000) -> None:
    join = re.findall("```sql\n(.*?)```", Path("README.md").read_text("utf-8"), re.DOTALL)[0]
    join = join.replace("GROUP BY", "WHERE pallet = 'P1208' GROUP BY")
    items = [(f"SKU-{at}", *base) for at, base in enumerate(everyday_boxes(rows))]
    with Catalog() as catalog, closing(sqlite3.connect(catalog.info().path)) as connection:
        connection.execute("CREATE TEMP TABLE items (sku, length, width)")
        connection.executemany("INSERT INTO items VALUES (?, ?, ?)", items)
        joined = seconds(lambda: connection.execute(join).fetchall())
    report(f"the join for {rows:,} boxes", joined, "s")
    with TemporaryDirectory() as folder:
        cartons = Path(folder) / "cartons.csv"
        for heading, height, target in (("", "", None), (",height", ",250", 0.05)):
            lines = (f"{sku},{length},{width}{height}" for sku, length, width in items)
            cartons.write_text("\n".join([f"sku,length,width{heading}", *lines]))
            cost = cost_of("batch", cartons, "--pallet", "P1208", "--format", "csv")
            kind = "whole loads" if height else "one layer each"
            report(f"... over `batch` with {kind}", joined / cost.seconds, "x", target)


if __name__ == "__main__":
    typer.run(main)
