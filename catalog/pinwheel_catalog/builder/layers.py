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
from pinwheel_catalog.geometry.spreading import Ints, Marks
from pinwheel_catalog.solver.candidates import under_its_best_name
from pinwheel_catalog.solver.problem import PackingProblem, least_equivalent
from pinwheel_catalog.solver.search import fullest_layout
from pinwheel_catalog.store import schema
from pinwheel_catalog.store.queries import StoredLayer
from pinwheel_catalog.store.writer import GrowingRows, Rows
from pinwheel_catalog.workers import available_cores, run_in_workers

Task = TypeVar("Task")
Done = TypeVar("Done")

_CLASSES_AT_ONCE = 100
_WORTH_WORKERS = 40
_MOST_WORKERS = 8
_STAGES = 4, MAX_BETA
"""Format 3 ended at β = 4. Solving that part first gives a build and an upgrade the same rows."""


class Solved(NamedTuple):
    problem: PackingProblem
    layout: Layout
    chains: tuple[AxisChains, AxisChains]


class Domain(NamedTuple):
    """The classes of box and pallet with under `boxes` + 1 box areas, up to this β."""

    boxes: int
    max_beta: int


class LayerRows:
    """Adds layers to those that a catalog has, until every class of a domain has its best one."""

    def __init__(self, stored: Sequence[StoredLayer] = (), covered: Domain | None = None) -> None:
        self.layers, self._covered = list(stored), covered

    def up_to(self, most_boxes: int, progress: Callable[[float], None]) -> Rows:
        rows: GrowingRows = defaultdict(list)
        facts = {
            "layer_boxes": most_boxes,
            "layer_max_beta": MAX_BETA,
            "layer_max_alpha": MAX_ALPHA,
        }
        rows[schema.metadata] = [(key, str(value)) for key, value in facts.items()]
        jobs = min(_MOST_WORKERS, available_cores()) if most_boxes >= _WORTH_WORKERS else 1
        known = set(classes_of(self._covered, jobs)) if self._covered else set()
        for stage, max_beta in enumerate(_STAGES):

            def advance(share: float, done: int = stage) -> None:
                progress((done + share) / len(_STAGES))

            lacking = sorted(set(classes_of(Domain(most_boxes, max_beta), jobs)) - known)
            count = -(-len(lacking) // _CLASSES_AT_ONCE)
            solved = _mapped(_solve, [lacking[at::count] for at in range(count)], jobs, advance)
            for each in list(_needed(solved, self.layers)):
                self._add(each, rows)
            known |= {*lacking}
        blocks = (columns * lines for *_, columns, lines, _ in rows[schema.layer_blocks])
        rows[schema.layer_steps] = [(step,) for step in range(max(blocks, default=0))]
        progress(1)
        return rows

    def _add(self, solved: Solved, rows: GrowingRows) -> None:
        layer = self.layers[-1].key + 1 if self.layers else 1
        named, first_box = under_its_best_name(solved.layout), 0
        along, across = (chains.spans for chains in solved.chains)
        self.layers.append(StoredLayer(layer, named.boxes, (along, across)))
        rows[schema.layers].append((layer, named.boxes, named.category, named.notation))
        for at, block in enumerate(solved.layout.blocks):
            rows[schema.layer_blocks] += [
                (layer, first_box, axis, u, v, block.columns, block.rows, block.turned)
                for axis, chains in enumerate(solved.chains)
                for u, v in chains.starts[at]
            ]
            first_box += block.columns * block.rows
        rows[schema.layer_spans] += [
            (layer, axis, u, v) for axis, spans in enumerate((along, across)) for u, v in spans
        ]


def classes_of(domain: Domain, jobs: int) -> list[PackingProblem]:
    """List the least problem of each class in the domain. Some are listed more than once."""
    stretches = beta_stretches(*domain) if domain.boxes else []
    return _mapped(partial(_classes, domain.boxes), stretches, jobs, lambda share: None)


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


def _needed(classes: list[Solved], stored: list[StoredLayer]) -> Iterator[Solved]:
    """Yield the layouts that must be added so that every class has one, by box count.

    The layouts of the tightest classes come first, because they also fit the looser classes.
    """
    by_count = defaultdict(list)
    for solved in classes:
        by_count[solved.layout.count].append(solved)
    for count in sorted(by_count):
        equals = sorted(by_count[count], key=lambda each: (_looseness(each.problem), each.problem))
        problems, is_served = np.array([it.problem for it in equals]).T, np.zeros(len(equals), bool)
        for layer in stored:
            if layer.boxes == count:
                is_served |= _fits(layer.spans, problems)
        for at, solved in enumerate(equals):
            if not is_served[at]:
                is_served |= _fits([chains.spans for chains in solved.chains], problems)
                yield solved


def _fits(spans: Sequence[Sequence[Chain]], problems: Ints) -> Marks:
    """Mark the problems whose pallet takes a layer with these spans, either way round."""
    length, width, a, b = problems
    x, y = (np.max([u * a + v * b for u, v in chains], axis=0) for chains in spans)
    return np.asarray(((x <= length) & (y <= width)) | ((y <= length) & (x <= width)))


def _looseness(problem: PackingProblem) -> Fraction:
    return Fraction(problem.length * problem.width, problem.a * problem.b)
