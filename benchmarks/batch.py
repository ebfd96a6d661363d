"""Long lists of distinct everyday boxes, on two cores."""

import random
from pathlib import Path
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


def cost_of_checking(folder: Path, rows: int = 400) -> float:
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


def main(rows: int = 10_000, checking_only: bool = False) -> None:
    with TemporaryDirectory() as folder:
        report("a list with a Ti × Hi, over one without", cost_of_checking(Path(folder)), "x", 1.5)
        if checking_only:
            return
        small, large = (measure(Path(folder), each) for each in (rows // 5, rows))
    report(f"{rows:,} rows", large.seconds, "s", 90 * rows / 10_000)
    report("... time per row, over that of a fifth as many", large.seconds / small.seconds / 5, "x")
    report("... memory, all processes together", large.megabytes, "MB", 500)


if __name__ == "__main__":
    typer.run(main)
