"""Five layers of everyday boxes: how good they are, and what the search costs.

With --baseline, another checkout's `stack` is timed in turn with ours, in the same run.
"""

import os
import random
import subprocess
import sys
from pathlib import Path
from statistics import mean

import typer

from benchmarks.measure import everyday_boxes, report
from pinwheel_catalog import InputError, stack

Case = tuple[tuple[float, float, float], tuple[float, float]]

_TIMER = """
import sys, time
from pinwheel_catalog import stack
cases = eval(sys.stdin.read())
stack((333, 222, 200), (1100, 900))
start = time.perf_counter()
for box, pallet in cases:
    stack(box, pallet, max_layers=5)
print((time.perf_counter() - start) / len(cases))
"""


def read_cases(path: Path | None) -> list[Case]:
    """A .tsv with a header, then pallet length and width and box length and width."""
    if path is None:
        pallets = (1200, 800), (1200, 1000)
        return [((*base, 250), pallets[at % 2]) for at, base in enumerate(everyday_boxes(300))]
    rows = (list(map(float, line.split())) for line in path.read_text().splitlines()[1:])
    return [((row[2], row[3], 250), (row[0], row[1])) for row in rows if row]


def mean_seconds(checkout: Path, cases: list[Case]) -> float:
    environment = {**os.environ, "PYTHONPATH": str(checkout / "catalog")}
    command = [sys.executable, "-c", _TIMER]
    return float(subprocess.check_output(command, input=repr(cases), text=True, env=environment))


def bonds_at_best_count(case: Case) -> bool:
    try:
        plan = stack(*case, max_layers=5, interlock=True)
    except InputError:
        return False
    return plan.boxes_per_layer == plan.most_per_layer


def main(boxes: Path | None = None, baseline: Path | None = None) -> None:
    cases = read_cases(boxes)
    plans, columns = (
        [stack(box, pallet, max_layers=5, column=column) for box, pallet in cases]
        for column in (False, True)
    )
    report("loads", len(plans))
    report("tilt, mean", mean(plan.tilt_angle or 0 for plan in plans), "°")
    report("... in columns", mean(plan.tilt_angle or 0 for plan in columns), "°")
    report("with alternating layers", sum(plan.arrangement != "column" for plan in plans))
    report("bonded", sum(plan.bonded for plan in plans))
    report("bonded at the best count with --interlock", sum(map(bonds_at_best_count, cases)))
    report("with a box under 75% support", sum(plan.min_support < 0.75 for plan in plans))
    report("with an empty corner", sum(not plan.corners_filled for plan in plans))
    report(
        "with fewer boxes a layer than the best",
        sum(p.boxes_per_layer < p.most_per_layer for p in plans),
    )

    chance = random.Random(11)
    gains, thinner = [], []
    for (length, width, _), pallet in cases:
        box = length, width, chance.randint(100, 400)
        equal, mixed = stack(box, pallet, any_side=True), stack(box, pallet, mix_sides=True)
        gains.append(mixed.boxes / equal.boxes - 1)
        most = int(stack(box, pallet).boxes * chance.uniform(0.4, 0.95))
        plan = stack(box, pallet, weight=1, max_weight=max(most, equal.most_per_layer * 2))
        assert plan.max_weight is not None
        if fullest := min(plan.max_weight, stack(box, pallet).boxes) // plan.most_per_layer:
            thinner.append(plan.boxes / (fullest * plan.most_per_layer) - 1)
    for name, shares in (
        ("--mix-sides over --any-side", gains),
        ("thinner layers, by weight", thinner),
    ):
        report(f"{name}: loads that gain", 100 * mean(each > 0 for each in shares), "%")
        report("... and by how much", 100 * mean(each for each in shares if each > 0), "%")

    checkouts = [Path(), *filter(None, [baseline])]
    rounds = [[mean_seconds(each, cases) for each in checkouts] for _ in range(3)]
    report("stack, mean", 1000 * mean(times[0] for times in rounds), "ms")
    if baseline:
        report("... over the baseline's", mean(ours / other for ours, other in rounds), "x", 3)


if __name__ == "__main__":
    typer.run(main)
