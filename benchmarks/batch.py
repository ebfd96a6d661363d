"""Lists of 10,000 and of more distinct everyday boxes, on two cores."""

import random
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

import typer

from benchmarks.measure import Cost, cost_of, everyday_boxes, report


def measure(folder: Path, rows: int) -> Cost:
    chance, cartons = random.Random(rows), folder / "cartons.csv"
    lines = [
        f"SKU-{at:06},{length:g},{width:g},{chance.randint(80, 400)},{chance.randint(1, 15)}"
        for at, (length, width) in enumerate(everyday_boxes(rows))
    ]
    cartons.write_text("\n".join(["sku,length,width,height,weight", *lines]))
    output = folder / "plans.csv"
    return cost_of("batch", cartons, "--pallet", "P1208", "--jobs", 2, "--output", output)


def cost_of_checking(folder: Path, rows: int = 1000) -> float:
    """Time a list with a Ti × Hi over the same list without. Half of the Tis need an overhang."""
    chance, times = random.Random(rows), dict[str, float]()
    cells = [
        f"{length:g},{width:g},{chance.randint(80, 400)},"
        f"{int(1200 * 800 / length / width * chance.uniform(0.7, 1.1))},{chance.randint(3, 9)}"
        for length, width in everyday_boxes(rows)
    ]
    for titles in ("ti,hi", "price,cost") * 2:
        (folder / "today.csv").write_text("\n".join([f"length,width,height,{titles}", *cells]))
        cost = cost_of("batch", folder / "today.csv", "--pallet", "P1208", "--format", "csv")
        times[titles] = times.get(titles, 0) + cost.seconds
    return times["ti,hi"] / times["price,cost"]


def main(rows: int = 30_000, checking_only: bool = False) -> None:
    with TemporaryDirectory() as folder:
        report("a list with a Ti × Hi, over one without", cost_of_checking(Path(folder)), "x", 1.5)
    if checking_only:
        return
    with TemporaryDirectory() as folder:
        # Short runs stand on both sides of the long one, since the machine's speed drifts.
        costs = [measure(Path(folder), each) for each in (10_000, rows, 10_000)]
    large = costs.pop(1)
    small = [cost.seconds for cost in costs]
    report("10,000 rows, mean of two runs", mean(small), "s", 90)
    report("... quickest", min(small), "s")
    report("... slowest", max(small), "s", 90)
    report(f"{rows:,} rows", large.seconds, "s")
    per_row = large.seconds / rows / (mean(small) / 10_000)
    report("... time per row, over that of 10,000", per_row, "x", 1)
    report("... memory, all processes together", large.megabytes, "MB", 500)


if __name__ == "__main__":
    typer.run(main)
