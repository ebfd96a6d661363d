"""A query, as a whole process and inside one; and plain SQL for one pattern's boxes."""

import sqlite3
import subprocess
import sys
from compileall import compile_dir
from contextlib import closing
from functools import partial
from pathlib import Path
from statistics import median

import pinwheel_catalog
from benchmarks.measure import PROGRAM, cost_of, report, seconds
from pinwheel_catalog import Catalog

BASELINE = """
import typer, sqlalchemy
from rich.console import Console
from rich.table import Table
def main(number: int = 1):
    with sqlalchemy.create_engine("sqlite://").connect() as connection:
        row = connection.execute(sqlalchemy.text(f"SELECT {number}")).one()
    table = Table("one")
    table.add_row(str(row[0]))
    Console().print(table)
typer.run(main)
"""
IMPORTS_ONLY = "import typer, rich, sqlalchemy; print(1)"
QUERIES = [("7/2", "P1208"), ("4/3", "P1208"), ("2", "P1210"), ("2.5", "P1111"), ("1", "P1111")]


def report_stacked_tables() -> None:
    plain = cost_of("query", "--beta", "3.5", "--pallet", "P1210").seconds
    for box, *order in (["100x60x50"], ["150x100x100", "--sort", "tilt"]):
        took = cost_of("query", "--box", box, "--pallet", "P1210", "--fits", *order).seconds
        report(f"the table for {box}, over a plain query", took / plain, "x", 5)


def main() -> None:
    # An install compiles the package; an editable one may not have.
    compile_dir(Path(pinwheel_catalog.__file__).parent, quiet=1)
    commands = (
        [*PROGRAM, "query", "--beta", "3.5", "--pallet", "P1208"],
        [sys.executable, "-c", BASELINE],
        [sys.executable, "-c", IMPORTS_ONLY],
    )
    runs = [
        partial(subprocess.run, each, stdout=subprocess.DEVNULL, check=True) for each in commands
    ]
    rounds = [[seconds(run) for run in runs] for _ in range(31)]
    # Each round's own ratios, since the machine's speed drifts.
    query = median(times[0] for times in rounds)
    baseline, imports = (median(times[0] / times[at] for times in rounds) for at in (1, 2))
    report("query, whole process", 1000 * query, "ms")
    report("... over a script that prints one row through typer", baseline, "x", 1.15)
    report("... over a script with the bare imports", imports, "x")
    with Catalog() as catalog:
        for beta, pallet in QUERIES:
            rows, took = (
                len(catalog.query(beta, pallet)),
                seconds(partial(catalog.query, beta, pallet), 200),
            )
            report(
                f"in a process: {beta} on {pallet}, {rows} rows",
                1000 * took,
                "ms",
                3 if rows <= 60 else None,
            )
        path = catalog.info().path
    with closing(sqlite3.connect(path)) as connection:

        def boxes_of(notation: str) -> object:
            statement = "SELECT * FROM placements WHERE notation = ?"
            return connection.execute(statement, [notation]).fetchall()

        names = [name for (name,) in connection.execute("SELECT notation FROM pinwheels")]
        slowest = max(seconds(partial(boxes_of, name), 3) for name in names)
        report("placements by SQL, slowest pattern", 1000 * slowest, "ms", 5)
    report_stacked_tables()


if __name__ == "__main__":
    main()
