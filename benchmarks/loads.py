"""Everyday loads at their own heights: how steady they are, and what the search costs.

With --boxes, each load is held against the steadiest that is known. With --baseline, another
checkout's `stack` and `batch` are timed in turn with ours, in the same run.
"""

import os
import subprocess
import sys
from functools import partial
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory
from typing import Any

import typer

from benchmarks.measure import LOAD_HEIGHT, LoadCase, read_loads, report, seconds
from pinwheel_catalog import stack

_STACK = f"""
import sys, time
from pinwheel_catalog import stack
cases = eval(sys.stdin.read())
stack((333, 222, 200), (1100, 900))
start = time.perf_counter()
for box, pallet in cases:
    stack(box, pallet, max_height={LOAD_HEIGHT})
print(time.perf_counter() - start)
"""
_BATCH = f"""
import sys, time
from pinwheel_catalog.commands.app import run
path, start = sys.stdin.read(), time.perf_counter()
run(["batch", path, "--max-height={LOAD_HEIGHT}", "--jobs=1", f"--output={{path}}.out.csv"])
print(time.perf_counter() - start)
"""


def seconds_in(checkout: Path, script: str, given: str) -> float:
    environment = {**os.environ, "PYTHONPATH": str(checkout / "catalog")}
    command = [sys.executable, "-c", script]
    return float(
        subprocess.check_output(
            command, input=given, text=True, env=environment, stderr=subprocess.DEVNULL
        )
    )


def report_quality(cases: list[LoadCase]) -> None:
    plans, columns = (
        [stack(case.box, case.pallet, max_height=LOAD_HEIGHT, column=column) for case in cases]
        for column in (False, True)
    )
    report("loads", len(plans))
    report("tilt, mean", mean(plan.tilt_angle or 0 for plan in plans), "°")
    report("... in columns", mean(plan.tilt_angle or 0 for plan in columns), "°")
    report("with alternating layers", sum(plan.arrangement != "column" for plan in plans))
    report("bonded", sum(plan.bonded for plan in plans))
    report("with an empty corner", sum(not plan.corners_filled for plan in plans))
    report("ragged", sum(plan.flat_sides < 0.8 for plan in plans), "", 12)
    report("blocks, mean", mean(plan.blocks for plan in plans))
    report("with more than six blocks", sum(plan.blocks > 6 for plan in plans), "", 16)
    report("with more than ten blocks", sum(plan.blocks > 10 for plan in plans), "", 3)
    report("with a box under 75% support", sum(plan.min_support < 0.75 for plan in plans), "", 0)
    report("cut short", sum(plan.cut_short for plan in plans), "", 0)
    if pairs := [(case, plan) for case, plan in zip(cases, plans, strict=True) if case.known]:
        report("with fewer boxes than is known", sum(p.boxes < c.boxes for c, p in pairs), "", 0)


def report_speed(cases: list[LoadCase], baseline: Path | None) -> None:
    checkouts = [Path(), *filter(None, [baseline])]
    with TemporaryDirectory() as folder:
        rows = ["{},{},{},{}x{}".format(*case.box, *case.pallet) for case in cases]
        (cartons := Path(folder) / "cartons.csv").write_text("\n".join(["l,w,h,pallet", *rows]))
        inputs = {
            "stack": (_STACK, repr([case[:2] for case in cases])),
            "batch": (_BATCH, str(cartons)),
        }
        for name, given in inputs.items():
            rounds = [[seconds_in(each, *given) for each in checkouts] for _ in range(3)]
            report(f"{name}, mean", 1000 * mean(times[0] for times in rounds) / len(cases), "ms")
            if baseline:
                report(
                    "... over the baseline's",
                    mean(ours / other for ours, other in rounds),
                    "x",
                    1.1,
                )


def report_extras(cases: list[LoadCase]) -> None:
    """Time each option beside a plain `stack` of the same box."""
    extras: dict[str, dict[str, Any]] = {
        "plain": {},
        "layouts": {"layouts": 12},
        "grip": {"grip": 3},
    }
    times = dict.fromkeys(extras, 0.0)
    for case in cases:
        for name, options in extras.items():
            times[name] += seconds(partial(stack, *case[:2], max_height=LOAD_HEIGHT, **options))
    report("with 12 layouts, over a plain stack", times["layouts"] / times["plain"], "x", 6)
    report("with picks of up to 3, over a plain stack", times["grip"] / times["plain"], "x", 1.2)


def main(boxes: Path | None = None, baseline: Path | None = None) -> None:
    report_quality(cases := read_loads(boxes))
    report_extras(cases)
    report_speed(cases, baseline)


if __name__ == "__main__":
    typer.run(main)
