"""Times this checkout beside another, in turns. Exits with 1 if a count or a proof is lost."""

import json
import os
import subprocess
import sys
from pathlib import Path

import typer

from benchmarks.measure import read_instances, report
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.problem import PackingProblem
from pinwheel_catalog.solver.search import best_layout

_TURNS = 20
_DESIGNS = [
    ("30x20x60", "6-24", "P1208"),
    ("35x25x70", "6-24", "P1210"),
    ("40x30x50", "4-20", "P1208"),
    ("25x25x80", "12-36", "GMA"),
    ("45x22x90", "6-24", "P1208"),
]
# For each case: what was found, what was proven impossible, and the time.
_TIMER = """
import json, sys, time
from pinwheel_catalog import design, solve
def outcome(case):
    if isinstance(case[0], str):
        return sum(option.items for option in design(*case).options), 0
    layer = solve(*case, 30)
    return layer.boxes, layer.upper_bound
outcome([43, 26, 7, 3]), outcome(["70x50x120", "12", "P1208"])
for case in json.load(sys.stdin):
    start = time.perf_counter()
    print(*outcome(case), time.perf_counter() - start)
"""

Case = tuple[int, ...] | tuple[str, ...]


def outcomes(checkout: Path, cases: list[Case]) -> list[list[float]]:
    environment = {**os.environ, "PYTHONPATH": str(checkout / "catalog")}
    command = [sys.executable, "-c", _TIMER]
    lines = subprocess.check_output(command, input=json.dumps(cases), text=True, env=environment)
    return [list(map(float, line.split())) for line in lines.splitlines()]


def compare(name: str, cases: list[Case], baseline: Path) -> int:
    """Returns the cases in which something was lost."""
    ours, theirs, turns = [], [], min(_TURNS, len(cases))
    for turn in range(turns):
        ours += outcomes(Path(), cases[turn::turns])
        theirs += outcomes(baseline, cases[turn::turns])
    lost = sum(new[0] < old[0] or new[1] > old[1] for new, old in zip(ours, theirs, strict=True))
    now, before = (sum(seconds for *_, seconds in each) for each in (ours, theirs))
    report(f"{name}, {len(cases):,} cases: mean", 1000 * now / len(cases), "ms")
    report("... over the baseline's", now / before, "x")
    report("... counts or proofs lost", lost, "", 0)
    return lost


def needs_l_cuts(instance: tuple[int, ...]) -> bool:
    layout = best_layout(PackingProblem(*instance[:4]), Budget(30), l_share=0).layout
    return layout.count < instance[4]


def main(baseline: Path, files: list[Path]) -> None:
    sets = {file.stem: [tuple(row) for row in read_instances(file)] for file in files}
    sets["needing L-shaped cuts"] = [
        each for rows in sets.values() for each in rows if needs_l_cuts(each)
    ]
    groups: dict[str, list[Case]] = {name: [row[:4] for row in rows] for name, rows in sets.items()}
    groups["design"] = list(_DESIGNS)
    lost = [compare(name, cases, baseline) for name, cases in groups.items() if cases]
    raise typer.Exit(int(any(lost)))


if __name__ == "__main__":
    typer.run(main)
