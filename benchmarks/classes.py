"""How many classes of box and pallet the solver leaves unproven, for short and for long boxes."""

from math import inf

import typer

from benchmarks.measure import report
from pinwheel_catalog.builder.layers import Domain, classes_of
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.problem import PackingProblem
from pinwheel_catalog.solver.search import least_solution


def gap_of(problem: PackingProblem) -> tuple[int, int]:
    solution = least_solution(problem, Budget(inf))
    return solution.layout.count, solution.upper_bound


def main(boxes: int = 76) -> None:
    short = set(classes_of(Domain(boxes, 4), 1))
    long = set(classes_of(Domain(boxes, 10), 1)) - short
    for name, classes in (("with β up to 4", short), ("only with β from 4 to 10", long)):
        gaps = {each: gap for each in sorted(classes) if (gap := gap_of(each))[0] < gap[1]}
        report(f"classes {name}", len(classes))
        report("... of those, unproven", len(gaps))
        for problem, (found, bound) in list(gaps.items())[:3]:
            print(f"    {tuple(problem)}: {found} found, at most {bound}")


if __name__ == "__main__":
    typer.run(main)
