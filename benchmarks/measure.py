"""What the benchmarks share. Run each from the root, as `python -m benchmarks.NAME`."""

import csv
import os
import random
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median
from time import perf_counter, sleep
from typing import NamedTuple

PROGRAM = [str(Path(sys.executable).with_name("pinwheel-catalog"))]
LOAD_HEIGHT = 1650


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def seconds(work: Callable[[], object], runs: int = 1) -> float:
    """The median of some runs."""
    times = []
    for _ in range(runs):
        start = perf_counter()
        work()
        times.append(perf_counter() - start)
    return median(times)


def _resident_megabytes(pid: int) -> float:
    """Of a process and its children together."""
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0
    own = pages * os.sysconf("SC_PAGE_SIZE") / 1e6
    return own + sum(_resident_megabytes(int(child)) for child in children)


def cost_of(*arguments: object) -> Cost:
    """Run the program as a whole process. Memory is sampled from /proc, so this needs Linux."""
    start, peak = perf_counter(), 0.0
    command = [*PROGRAM, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
        while child.poll() is None:
            peak = max(peak, _resident_megabytes(child.pid))
            sleep(0.02)
    if child.returncode:
        raise SystemExit(f"{command} exited with {child.returncode}")
    return Cost(perf_counter() - start, peak)


def report(name: str, value: float, unit: str = "", at_most: float | None = None) -> None:
    target = ""
    if at_most is not None:
        target = f"  target {at_most:g}: {'met' if value <= at_most else 'NOT MET'}"
    print(f"{name:<52}{value:>10.{3 if 0 < value < 0.1 else 2}f} {unit:<3}{target}", flush=True)


def everyday_boxes(count: int) -> list[tuple[float, float]]:
    """Distinct bases, 150 to 600 mm by 100 to 400 mm, in half millimetres."""
    chance, per_mm = random.Random(2009), 2
    bases = [
        (length / per_mm, width / per_mm)
        for length in range(150 * per_mm, 600 * per_mm + 1)
        for width in range(100 * per_mm, min(length, 400 * per_mm) + 1)
    ]
    return chance.sample(bases, count)


def read_instances(path: Path) -> list[tuple[int, int, int, int, int]]:
    """A .tsv with a header, then pallet length and width, box length and width, and the count."""
    rows = (map(int, line.split()) for line in path.read_text().splitlines()[1:] if line.strip())
    return [(length, width, a, b, count) for length, width, a, b, count in rows]


class LoadCase(NamedTuple):
    """A box on a pallet. `boxes` and the tilts, `released` and `known`, are 0 if none is given."""

    box: tuple[float, float, float]
    pallet: tuple[float, float]
    boxes: float = 0
    released: float = 0
    known: float = 0


def read_loads(path: Path | None) -> list[LoadCase]:
    """Read a .tsv with the columns L, W, l, w, h, boxes, released and known; or draw 300 loads."""
    if path is None:
        chance, pallets = random.Random(11), ((1200, 800), (1200, 1000))
        boxes = [(*base, chance.randint(100, 400)) for base in everyday_boxes(300)]
        return [LoadCase(box, pallets[at % 2]) for at, box in enumerate(boxes)]
    rows = csv.DictReader(path.read_text().splitlines(), delimiter="\t")
    return [
        LoadCase(
            (it["l"], it["w"], it["h"]),
            (it["L"], it["W"]),
            it["boxes"],
            it["released"],
            it["known"],
        )
        for it in ({name: float(value) for name, value in row.items()} for row in rows)
    ]
