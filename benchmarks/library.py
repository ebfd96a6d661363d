"""A library of 10,000 specs, against one of 10 and against `batch` for the same cartons."""

import random
from itertools import count
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import typer

from benchmarks.measure import cost_of, everyday_boxes, report


def main(rows: int = 10_000) -> None:
    chance, numbers = random.Random(3), count()
    lines = [
        f"SKU-{at:05},{length},{width},{chance.randint(100, 400)},{chance.randint(1, 4)}"
        for at, (length, width) in enumerate(everyday_boxes(rows))
    ]
    with TemporaryDirectory() as folder:
        small, large, cartons = (Path(folder) / it for it in ("small.db", "large.db", "list.csv"))
        for library, size in ((small, 10), (large, rows)):
            cartons.write_text("\n".join(["sku,length,width,height,weight kg", *lines[:size]]))
            cost_of("library", "profile", "acme", "--pallet", "EUR", "--library", library)
            batch = "batch", cartons, "--profile", "acme", "--library", library, "--format", "csv"
            cost_of(*batch, "--save")
        report(f"the file with {rows:,} specs", large.stat().st_size / 1e6, "MB", 50)
        checked = cost_of("library", "check", "--library", large).seconds
        report("check", checked, "s")
        report("... over `batch`", checked / cost_of(*batch).seconds, "x", 0.25)

        def seconds_of(verb: str, library: Path) -> float:
            new = f"new-{next(numbers)}", "--box", "400x300x250", "--profile", "acme"
            words = new if verb == "save" else ("SKU-00007",)
            return cost_of("library", verb, *words, "--library", library).seconds

        for verb in ("list", "show", "save"):
            ratio = median(seconds_of(verb, large) / seconds_of(verb, small) for _ in range(5))
            report(f"{verb}, over that with 10 specs", ratio, "x", 2)


if __name__ == "__main__":
    typer.run(main)
