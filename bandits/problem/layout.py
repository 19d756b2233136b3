"""Where to draw each arm."""

from functools import lru_cache

import numpy as np

from bandits.arrays import Floats, frozen
from bandits.problem import Edge, Problem
from bandits.problem.unimodality import distances

_MOST_FOR_STRESS = 300
_PIVOTS = 24


def path_order(problem: Problem) -> list[int] | None:
    """The arms from one end to the other if the graph is a path, and otherwise None."""
    count = len(problem.names)
    if len(problem.edges) != count - 1 or problem.degree > 2:
        return None
    end = next(arm for arm in range(count) if len(problem.neighbours[arm]) < 2)
    order = list(distances(problem.neighbours, [end]))
    return order if len(order) == count else None


def positions(problem: Problem) -> Floats:
    """Arms × (x, y), y up, centred, with a longer side of 1. They never depend on the means."""
    given = np.array(problem.positions or [], float).reshape(-1, 2)
    if len(np.unique(given, axis=0)) > 1:
        points = given / np.abs(given).max()
    elif order := path_order(problem):
        points = np.column_stack([np.argsort(order), np.zeros(len(order))])
    else:
        points = _spread(len(problem.names), problem.edges)
    low, high = points.min(axis=0), points.max(axis=0)
    return (points - (low + high) / 2) / ((high - low).max() or 1.0)


@lru_cache(maxsize=8)
def _spread(count: int, edges: tuple[Edge, ...]) -> Floats:
    """Place arms so that distance on the page follows distance in the graph.

    NetworkX's layouts need SciPy or seconds at this size. Pivot MDS (Brandes and Pich, 2006) takes
    time in step with the graph, and stress majorization then tidies a small one.
    """
    neighbours = Problem([0.0] * count, edges).neighbours
    small = count <= _MOST_FOR_STRESS
    rows: list[Floats] = []
    nearest = np.full(count, np.inf)
    for number in range(count if small else _PIVOTS):
        found = distances(neighbours, [number if small else int(nearest.argmax())])
        row = np.full(count, np.inf)
        row[list(found)] = list(found.values())
        nearest = np.minimum(nearest, row)
        rows.append(row)
    apart = np.array(rows).T
    apart[np.isinf(apart)] = apart[np.isfinite(apart)].max() + 1
    squares = apart**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes, weights, _ = np.linalg.svd(centred, full_matrices=False)
    points = axes[:, :2] * np.sqrt(weights[:2])
    # Arms with the same neighbours would land on one spot.
    points += np.random.default_rng(0).normal(0, (np.ptp(points) or 1.0) / 100, points.shape)
    if small:
        pull = np.divide(1, squares, out=np.zeros_like(squares), where=squares > 0)[:, :, None]
        for _ in range(60):
            offsets = points[:, None] - points
            lengths = np.maximum(np.linalg.norm(offsets, axis=2, keepdims=True), 1e-9)
            wanted = points + apart[:, :, None] * offsets / lengths
            points = (points + (pull * wanted).sum(axis=1) / pull.sum(axis=1)) / 2
    return frozen(points)
