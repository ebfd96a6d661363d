"""The least weights on a grid such that each of some rectangles covers at least 1.

This is Mehrotra's (1992) interior-point method. It is written here because every rectangle is a
product of two intervals: the equations of a step then come from three small matrix products, and
the search can stop as soon as the answer's whole part is known. A general solver took ten times
as long. Nothing here needs to be trusted, since the caller checks the weights in whole numbers.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pinwheel_catalog.solver.budget import Budget

Doubles: TypeAlias = NDArray[np.float64]

_MOST_STEPS = 50
_SHARE_OF_A_STEP = 0.97  # Of the way to the boundary, which must not be touched.
_ROUNDING = 1e-4
_BLOCK = 48


class Covering:
    """The rectangles to cover, each the product of an interval along x and one along y.

    `along` and `across` say, by [interval, point], how much of each point an interval covers.

    `pairs` is by [interval along, interval across]: whether the two make one of the rectangles.
    """

    def __init__(self, along: Doubles, across: Doubles, pairs: NDArray[np.bool_]) -> None:
        self._along, self._across, self._pairs = along, across, pairs
        self.shape = along.shape[1], across.shape[1]
        self._squares = [
            (each[:, :, None] * each[:, None]).reshape(len(each), -1) for each in (along, across)
        ]

    def covered(self, weights: Doubles) -> Doubles:
        """Return the weight within each rectangle."""
        return np.asarray(self._along @ weights.reshape(self.shape) @ self._across.T)[self._pairs]

    def depth(self, shares: Doubles) -> Doubles:
        """Return, for each point, the summed shares of the rectangles that cover it."""
        return np.ravel(self._along.T @ self._as_table(shares) @ self._across)

    def overlaps(self, shares: Doubles) -> Doubles:
        """Return, for each two points, the summed shares of the rectangles that cover both."""
        (m, n), (along, across) = self.shape, self._squares
        products = along.T @ (self._as_table(shares) @ across)
        return np.asarray(products.reshape(m, m, n, n).transpose(0, 2, 1, 3).reshape(m * n, m * n))

    def _as_table(self, shares: Doubles) -> Doubles:
        table = np.zeros(self._pairs.shape)
        table[self._pairs] = shares
        return table


def least_weights(covering: Covering, costs: Doubles, known: int, budget: Budget) -> Doubles:
    """Find weights whose cost has the least whole part. Stop early if that cannot be under `known`.

    The dual packs shares of rectangles, no deeper than `costs`, and so bounds the cost from below.
    """
    points = len(costs)
    weights = np.full(points, 1.3 / covering.covered(np.ones(points)).min())
    shares = np.ones_like(covering.covered(weights))
    shares *= 0.7 / (covering.depth(shares) / costs).max()
    # Each variable stands with the slack of the other side's constraint on it.
    primal = np.concatenate([weights, covering.covered(weights) - 1])
    dual = np.concatenate([costs - covering.depth(shares), shares])
    for _ in range(_MOST_STEPS):
        weights, shares = primal[:points], dual[points:]
        at_most = costs @ weights / covering.covered(weights).min()
        at_least = shares.sum() / (covering.depth(shares) / costs).max()
        if not min(np.floor(at_most), known) > at_least + _ROUNDING:
            break
        try:
            primal, dual = _stepped(covering, primal, dual, points, budget)
        except np.linalg.LinAlgError:  # Rounding has caught up with the last steps.
            break
    return weights.reshape(covering.shape)


def _stepped(
    covering: Covering, primal: Doubles, dual: Doubles, points: int, budget: Budget
) -> tuple[Doubles, Doubles]:
    """Predict a step towards the optimum, and correct it to stay away from the boundary."""
    ratios = dual / primal
    equations = covering.overlaps(ratios[points:])
    equations[np.diag_indices(points)] += ratios[:points]
    solved = _solver_for(equations, budget)

    def changes(aim: Doubles) -> tuple[Doubles, Doubles]:
        weights = solved(aim[:points] + covering.depth(aim[points:]))
        change = np.concatenate([weights, covering.covered(weights)])
        return change, aim - ratios * change

    def moved(values: Doubles, change: Doubles, share: float = 1) -> Doubles:
        return values + share * change / max(1.0, float(-(change / values).min()))

    of_primal, of_dual = changes(-dual)
    gap, predicted = primal @ dual, moved(primal, of_primal) @ moved(dual, of_dual)
    target = (predicted / gap) ** 3 * gap / len(primal)
    of_primal, of_dual = changes((target - of_primal * of_dual) / primal - dual)
    return moved(primal, of_primal, _SHARE_OF_A_STEP), moved(dual, of_dual, _SHARE_OF_A_STEP)


def _solver_for(matrix: Doubles, budget: Budget) -> Callable[[Doubles], Doubles]:
    """Factor the matrix in place by Cholesky's method, and return a function that solves with it.

    numpy's own solver cannot be interrupted, and cannot use one factoring twice.
    """
    blocks = []
    for start in range(0, len(matrix), _BLOCK):
        budget.check()
        end = start + _BLOCK
        column = matrix[start:, start:end] - matrix[start:, :start] @ matrix[start:end, :start].T
        inverse = np.linalg.inv(np.linalg.cholesky(column[:_BLOCK]))
        matrix[end:, start:end] = column[_BLOCK:] @ inverse.T
        blocks.append((start, end, inverse))

    def solved(values: Doubles) -> Doubles:
        for start, end, inverse in blocks:
            rest = values[start:end] - matrix[start:end, :start] @ values[:start]
            values[start:end] = inverse @ rest
        for start, end, inverse in reversed(blocks):
            rest = values[start:end] - values[end:] @ matrix[end:, start:end]
            values[start:end] = rest @ inverse
        return values

    return solved
