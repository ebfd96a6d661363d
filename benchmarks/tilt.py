"""Checks the stated tilt of the planner's own loads in MuJoCo. Needs the extra "compare".

With --gains, it checks the loads that gain most on the tilts in a file. With --paper, it tabulates
the tilts for the boxes of the paper's Table 2 instead.
"""

import csv
import random
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import cycle, islice
from math import radians, tan
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

import numpy as np
import typer

from benchmarks.measure import LOAD_HEIGHT, everyday_boxes, read_loads, report
from pinwheel_catalog import stack
from pinwheel_catalog.loads.results.plan import StackPlan

_G = 9.81
_PUSH_FROM, _PUSH_FULL, _END = 0.1, 0.4, 1.6  # Seconds.
_FALLEN, _PLAY = 0.05, 0.0004  # Metres: a box's travel, and what each side is shaved by.
_DIRECTIONS = {"right": (1, 0), "left": (-1, 0), "back": (0, 1), "front": (0, -1)}
_MOST_BOXES = 70  # Larger loads take minutes each.
_DECKS = (1200, 800), (1200, 1000)


class Trial(NamedTuple):
    kind: str
    request: dict[str, Any]
    plan: StackPlan


def _scene(trial: Trial, step: float) -> str:
    """The deck is a slab, so that boxes can tip over its edge."""
    length, width = (side / 2000 for side in trial.request["pallet"])
    boxes = "".join(
        f'<body pos="{at.cx / 1000} {at.cy / 1000} {(at.z + at.dz / 2) / 1000}"><freejoint/>'
        f'<geom size="{at.dx / 2000 - _PLAY} {at.dy / 2000 - _PLAY} {at.dz / 2000}"/></body>'
        for at in trial.plan.placements
    )
    return f"""<mujoco><size memory="200M"/>
<option timestep="{step}" cone="elliptic" impratio="10"/>
<default><geom type="box" density="200" friction="0.5" solref="0.004 1"
  solimp="0.99 0.999 0.0005"/></default>
<worldbody><geom pos="{length} {width} -0.05" size="{length} {width} 0.05"/>{boxes}</worldbody>
</mujoco>"""


def falls(trial: Trial, force: float, side: str, step: float) -> bool:
    import mujoco

    model = mujoco.MjModel.from_xml_string(_scene(trial, step))
    state = mujoco.MjData(model)
    start = state.qpos.reshape(-1, 7)[:, :3].copy()
    while state.time < _END:
        share = np.clip((state.time - _PUSH_FROM) / (_PUSH_FULL - _PUSH_FROM), 0, 1)
        model.opt.gravity[:2] = np.array(_DIRECTIONS[side]) * share * force * _G
        mujoco.mj_step(model, state)
        if np.linalg.norm(state.qpos.reshape(-1, 7)[:, :3] - start, axis=1).max() > _FALLEN:
            return True
    return False


def sides_that_fall(trial: Trial, share: float, step: float) -> list[str]:
    force = share * tan(radians(trial.plan.tilt_angle or 0))
    return [side for side in _DIRECTIONS if falls(trial, force, side, step)]


def trials(seed: int) -> Iterator[Trial]:
    """Each kind of load in turn, from seeded everyday boxes."""
    chance, bases = random.Random(seed), cycle(everyday_boxes(5000)[seed::7])
    while True:
        for kind in ("alternating", "ragged", "mixed sides", "part layer", "gap and overhang"):
            for base in bases:
                request: dict[str, Any] = {
                    "box": (*base, chance.randint(200, 350)),
                    "pallet": chance.choice(_DECKS),
                    "max_height": 1300,
                    "mix_sides": kind == "mixed sides",
                }
                if kind == "part layer":
                    request |= {"partial_top": True, "max_boxes": chance.randint(20, 50)}
                if kind == "gap and overhang":
                    request |= {"gap": chance.choice((0, 5)), "overhang": chance.choice((15, 30))}
                plan = stack(**request)
                if plan.boxes <= _MOST_BOXES and _is_of(kind, plan):
                    yield Trial(kind, request, plan)
                    break


def _is_of(kind: str, plan: StackPlan) -> bool:
    return {
        "ragged": not plan.corners_filled and plan.arrangement != "column",
        "mixed sides": len({layer.box_height for layer in plan.layer_plans}) > 1,
        "part layer": plan.top_layer_boxes < plan.boxes_per_layer,
    }.get(kind, plan.arrangement != "column")


def greatest_gains(path: Path, most_boxes: int) -> list[Trial]:
    """Sort a file's loads by the force that ours stands over that of its `released` tilt."""
    gains = []
    for case in read_loads(path):
        if case.boxes <= most_boxes:
            request: dict[str, Any] = {
                "box": case.box,
                "pallet": case.pallet,
                "max_height": LOAD_HEIGHT,
            }
            plan = stack(**request)
            gain = tan(radians(plan.tilt_angle or 0)) / tan(radians(case.released))
            gains.append((gain, Trial(f"{gain:.2f} times", request, plan)))
    return [trial for _, trial in sorted(gains, key=lambda each: -each[0])]


def simulate(chosen: list[Trial], share: float, jobs: int, step: float) -> None:
    fallen, loads = 0, len(chosen)
    with ProcessPoolExecutor(jobs) as pool:
        results = pool.map(sides_that_fall, chosen, [share] * loads, [step] * loads)
        for (kind, request, plan), sides in zip(chosen, results, strict=True):
            verdict = "stands"
            if sides:
                lower = (share - 0.05 * step_down for step_down in range(1, 10))
                trial = Trial(kind, request, plan)
                stands = next((it for it in lower if not sides_that_fall(trial, it, step)), 0)
                verdict = f"FALLS {' '.join(sides)}, and stands at {stands:.2f}: {request}"
            print(f"{kind:<17}{plan.boxes:>3} boxes {plan.tilt_angle:5.1f}° {verdict}", flush=True)
            fallen += bool(sides)
    report(f"loads that fall at {share:g} of their stated force", fallen, at_most=0)


def compare_with_paper(table: Path) -> None:
    """Five layers of 250 mm. The paper's pinwheel lies on its best mirror image."""
    print("| Row | Pattern | Box | Pinwheel | Its columns | Our load | Boxes: paper's, ours |")
    print("|--:|---|---|--:|--:|--:|--:|")
    angles = []
    for row in csv.DictReader(table.read_text().splitlines()):
        box = row["box_length"], row["box_width"], 250
        request: dict[str, Any] = {"pallet": (row["pallet_length"], row["pallet_width"])}
        request |= {"box": box, "max_height": 1250}
        named = {**request, "pattern": row["notation"]}
        plans = stack(**named), stack(**named, column=True), stack(**request)
        angles.append([plan.tilt_angle or 0 for plan in plans])
        tilts = " | ".join(f"{angle:.1f}°" for angle in angles[-1])
        counts = f"{plans[0].boxes_per_layer}, {plans[2].boxes_per_layer}"
        print(f"| {row['row']} | `{row['notation']}` | {box[0]} × {box[1]} | {tilts} | {counts} |")
    gains = [tan(radians(pinwheel)) / tan(radians(columns)) for pinwheel, columns, _ in angles]
    report("pinwheels that withstand 25% more than columns", sum(g >= 1.25 for g in gains))
    report("pinwheels that withstand no more than columns", sum(g <= 1 + 1e-9 for g in gains))
    for name, column in zip(
        ("pinwheel", "columns", "ours"), zip(*angles, strict=True), strict=True
    ):
        report(f"mean tilt, {name}", mean(column), "°")


def main(
    loads: int = 40,
    share: float = 0.9,
    seed: int = 0,
    jobs: int = 2,
    step: float = 0.002,
    paper: Path | None = None,
    gains: Path | None = None,
    most_boxes: int = 150,
) -> None:
    if paper:
        compare_with_paper(paper)
    else:
        chosen = greatest_gains(gains, most_boxes) if gains else trials(seed)
        simulate(list(islice(chosen, loads)), share, jobs, step)


if __name__ == "__main__":
    typer.run(main)
