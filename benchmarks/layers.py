"""The cookbook's best-layer query against `solve`, on random real boxes and pallets."""

import random
import re
import sqlite3
from contextlib import closing
from functools import partial
from statistics import median

import typer

from benchmarks.measure import report, seconds
from pinwheel_catalog import Catalog, solve
from pinwheel_catalog.store.cookbook import cookbook


def random_case(chance: random.Random) -> tuple[float, float, float, float]:
    """In tenths of a millimetre, evenly over the domain's α, β and box count."""
    while True:
        y = chance.randint(6000, 12_000) / 10
        x, beta = round(y * chance.uniform(1, 2), 1), chance.uniform(1, 10)
        b = round((x * y / chance.uniform(2, 77) / beta) ** 0.5, 1)
        a = round(b * beta, 1)
        if x * y < 76.999 * a * b and a <= min(x, 10 * b) and b <= y and x <= 2 * y:
            return a, b, x, y


def main(cases: int = 20_000) -> None:
    recipe = next(each.sql for each in cookbook("catalog") if each.name == "best_layer")
    statement = re.sub(r"VALUES \(.*?\)", "VALUES (?, ?, ?, ?)", recipe, count=1)
    chance, times, wrong = random.Random(14), [], 0
    with Catalog() as catalog, closing(sqlite3.connect(catalog.info().path)) as connection:

        def boxes(case: tuple[float, ...]) -> int:
            return len(connection.execute(statement, case).fetchall())

        for a, b, x, y in (random_case(chance) for _ in range(cases)):
            wrong += boxes((a, b, x, y)) != solve(x, y, a, b, time_limit=60).boxes
            times.append(seconds(partial(boxes, (a, b, x, y)), 3))
    report(f"of {cases:,}, counts that differ from solve's", wrong, at_most=0)
    report("query, median", 1000 * median(times), "ms")
    report("query, slowest", 1000 * max(times), "ms", 20)


if __name__ == "__main__":
    typer.run(main)
