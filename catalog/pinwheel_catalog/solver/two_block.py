"""The plain grid, and two grids side by side."""

from pinwheel_catalog.geometry.layout import Block, Layout
from pinwheel_catalog.solver.problem import PackingProblem, partitions

_MOST_SPLITS = 4


def grid_blocks(length: int, width: int, a: int, b: int) -> list[Block]:
    """Return the better of the two grids; nothing if no box fits."""
    lying = Block(0, 0, length // a, width // b, False)
    turned = Block(0, 0, length // b, width // a, True)
    best = max(lying, turned, key=lambda block: block.columns * block.rows)
    return [best] if best.columns * best.rows else []


def grid(problem: PackingProblem) -> Layout:
    return Layout(problem.a, problem.b, grid_blocks(*problem))


def two_blocks(problem: PackingProblem, count: int) -> list[Layout]:
    """Return the layouts of one or two grids that hold just this many boxes."""
    length, width, a, b = problem
    turned = _side_by_side(width, length, a, b, count)
    return _side_by_side(*problem, count) + [layout.transposed() for layout in turned]


def _counts(length: int, width: int, a: int, b: int) -> list[tuple[int, int, int]]:
    return [(u * (width // b) + v * (width // a), u, v) for u, v in partitions(length, a, b)]


def _side_by_side(length: int, width: int, a: int, b: int, count: int) -> list[Layout]:
    splits = [(u, v) for boxes, u, v in _counts(length, width, a, b) if boxes == count]
    pairs = [
        (Block(0, 0, u, width // b, False), Block(u * a, 0, v, width // a, True))
        for u, v in splits[:: -(-len(splits) // _MOST_SPLITS) or 1]
    ]
    return [Layout(a, b, (each for each in pair if each.columns * each.rows)) for pair in pairs]


def two_block(problem: PackingProblem) -> Layout:
    length, width, a, b = problem
    count = max(_counts(*problem) + _counts(width, length, a, b))[0]
    plain = grid(problem)
    return plain if plain.count == count else two_blocks(problem, count)[0]
