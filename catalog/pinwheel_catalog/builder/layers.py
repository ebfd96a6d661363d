"""Solves every class, and stores a layout only where no stored one of that count fits."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from pinwheel_catalog.builder.classes import MAX_ALPHA, MAX_BETA, beta_stretches, problems_between
from pinwheel_catalog.geometry.chains import AxisChains, Chain, chains_of
from pinwheel_catalog.geometry.layout import Block, Layout, verify
from pinwheel_catalog.geometry.settling import settled
from pinwheel_catalog.solver.candidates import under_its_best_name
from pinwheel_catalog.solver.problem import PackingProblem, least_equivalent
from pinwheel_catalog.solver.search import fullest_layout
from pinwheel_catalog.store import schema
from pinwheel_catalog.store.writer import GrowingRows, Rows
from pinwheel_catalog.workers import available_cores, run_in_workers

Task = TypeVar("Task")
Done = TypeVar("Done")

_CLASSES_AT_ONCE = 100
_WORTH_WORKERS = 40
_MOST_WORKERS = 8
_SHARE_FOR_LISTING, _SHARE_FOR_SOLVING = 0.05, 0.9


class Solved(NamedTuple):
    problem: PackingProblem
    layout: Layout
    chains: tuple[AxisChains, AxisChains]


def layer_rows(most_boxes: int, progress: Callable[[float], None]) -> Rows:
    rows: GrowingRows = defaultdict(list)
    domain = {"layer_boxes": most_boxes, "layer_max_beta": MAX_BETA, "layer_max_alpha": MAX_ALPHA}
    rows[schema.metadata] = [(key, str(value)) for key, value in domain.items()]
    largest_block = 0
    for layer, solved in enumerate(_needed(_solved_classes(most_boxes, progress)), 1):
        named = under_its_best_name(solved.layout)
        rows[schema.layers].append((layer, named.boxes, named.category, named.notation))
        first_box = 0
        for at, block in enumerate(solved.layout.blocks):
            rows[schema.layer_blocks] += [
                (layer, first_box, axis, u, v, block.columns, block.rows, block.turned)
                for axis, chains in enumerate(solved.chains)
                for u, v in chains.starts[at]
            ]
            first_box += block.columns * block.rows
            largest_block = max(largest_block, block.columns * block.rows)
        rows[schema.layer_spans] += [
            (layer, axis, u, v)
            for axis, chains in enumerate(solved.chains)
            for u, v in chains.spans
        ]
    rows[schema.layer_steps] = [(step,) for step in range(largest_block)]
    progress(1)
    return rows


def _solved_classes(most_boxes: int, progress: Callable[[float], None]) -> list[Solved]:
    if not most_boxes:
        return []
    jobs = min(_MOST_WORKERS, available_cores()) if most_boxes >= _WORTH_WORKERS else 1
    listed = _mapped(
        partial(_classes, most_boxes),
        beta_stretches(most_boxes),
        jobs,
        lambda share: progress(share * _SHARE_FOR_LISTING),
    )
    classes = sorted(set(listed))
    count = -(-len(classes) // _CLASSES_AT_ONCE)
    return _mapped(
        _solve,
        [classes[start::count] for start in range(count)],
        jobs,
        lambda share: progress(_SHARE_FOR_LISTING + share * _SHARE_FOR_SOLVING),
    )


def _mapped(
    work: Callable[[Task], list[Done]],
    tasks: Sequence[Task],
    jobs: int,
    progress: Callable[[float], None],
) -> list[Done]:
    """Run the work on every task, and return all the results in no set order."""
    parts: list[list[Done]] = []

    def collect(part: list[Done]) -> None:
        parts.append(part)
        progress(len(parts) / len(tasks))

    if jobs > 1:
        run_in_workers(work, tasks, jobs, collect)
    else:
        for task in tasks:
            collect(work(task))
    return [each for part in parts for each in part]


def _classes(most_boxes: int, stretch: tuple[Fraction, Fraction]) -> list[PackingProblem]:
    return list(set(map(least_equivalent, problems_between(*stretch, most_boxes))))


def _solve(problems: list[PackingProblem]) -> list[Solved]:
    solved = []
    for problem in problems:
        layout = settled(fullest_layout(problem))
        chains = chains_of(layout)
        verify(_rebuilt(layout, chains), problem.length, problem.width, layout.count)
        solved.append(Solved(problem, layout, chains))
    return solved


def _rebuilt(layout: Layout, chains: tuple[AxisChains, AxisChains]) -> Layout:
    """Return the layout as a reader of the database will place it."""

    def start(axis: int, at: int) -> int:
        return max(u * layout.a + v * layout.b for u, v in chains[axis].starts[at])

    blocks: list[Block] = [
        block.at(start(0, at), start(1, at)) for at, block in enumerate(layout.blocks)
    ]
    return layout.with_blocks(blocks)


def _needed(classes: list[Solved]) -> Iterator[Solved]:
    """Yield the layouts that must be stored so that every class has one, by box count.

    The layouts of the tightest classes come first, because they also fit the looser classes.
    """
    by_count = defaultdict(list)
    for solved in classes:
        by_count[solved.layout.count].append(solved)
    for count in sorted(by_count):
        equals = sorted(by_count[count], key=lambda each: (_looseness(each.problem), each.problem))
        length, width, a, b = np.array([each.problem for each in equals]).T
        is_served = np.zeros(len(equals), dtype=bool)

        def reach(spans: list[Chain], a: np.ndarray = a, b: np.ndarray = b) -> np.ndarray:
            return np.asarray(np.max([u * a + v * b for u, v in spans], axis=0))

        for at, solved in enumerate(equals):
            if not is_served[at]:
                x, y = (reach(chains.spans) for chains in solved.chains)
                is_served |= ((x <= length) & (y <= width)) | ((y <= length) & (x <= width))
                yield solved


def _looseness(problem: PackingProblem) -> Fraction:
    return Fraction(problem.length * problem.width, problem.a * problem.b)
