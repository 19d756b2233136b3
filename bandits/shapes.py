"""Graphs of a named shape, and unimodal means to put on any graph."""

import math
from collections.abc import Callable
from itertools import combinations

import numpy as np

from bandits.arrays import Floats
from bandits.errors import InputError, brief, finite_number, whole_number
from bandits.families import Family, family_named
from bandits.problem import MAX_ARMS, Edge, Problem, check_size
from bandits.problem.unimodality import distances

Points = list[tuple[float, float]]
Drawing = tuple[list[Edge], Points | None]

MIN_STEEPNESS, MAX_STEEPNESS = 0.25, 4.0


def circle(size: int) -> Points:
    angles = [2 * math.pi * arm / size for arm in range(size)]
    return [(round(math.sin(angle), 6), round(math.cos(angle), 6)) for angle in angles]


def _path(size: int) -> Drawing:
    return [(arm, arm + 1) for arm in range(size - 1)], None


def _ring(size: int) -> Drawing:
    return _path(size)[0] + [(0, size - 1)] * (size > 2), circle(size)


def _star(size: int) -> Drawing:
    return [(0, arm) for arm in range(1, size)], [(0.0, 0.0), *circle(size - 1)]


def _complete(size: int) -> Drawing:
    check_size(size, size * (size - 1) // 2)
    return list(combinations(range(size), 2)), circle(size)


def _grid_width(size: int) -> int:
    return math.ceil(math.sqrt(size))


def _grid(size: int) -> Drawing:
    width = _grid_width(size)
    across = [(arm, arm + 1) for arm in range(size - 1) if (arm + 1) % width]
    down = [(arm, arm + width) for arm in range(size - width)]
    return across + down, [(arm % width, -(arm // width)) for arm in range(size)]


def _tree(size: int) -> Drawing:
    depths = [(arm + 1).bit_length() - 1 for arm in range(size)]
    span = 2 ** depths[-1]
    points = [
        ((arm + 1.5 - 2**depth) * span / 2**depth, -depth * span / max(depths[-1], 1) / 2)
        for arm, depth in enumerate(depths)
    ]
    return [((arm - 1) // 2, arm) for arm in range(1, size)], points


SHAPES: dict[str, Callable[[int], Drawing]] = {
    "path": _path,
    "ring": _ring,
    "grid": _grid,
    "tree": _tree,
    "star": _star,
    "complete": _complete,
}


def middle_arm(shape: str, size: int) -> int:
    """The default peak: halfway along the arms, or halfway along a grid's middle row."""
    width = _grid_width(size) if shape == "grid" else size
    return (size - 1) // width // 2 * width + width // 2


def generate(
    shape: str,
    size: int,
    peak: int | None = None,
    steepness: float = 1.0,
    *,
    low: float = 0.1,
    high: float = 0.9,
    family: str = "bernoulli",
    variance: float | None = None,
) -> Problem:
    """A unimodal problem of `size` arms, whose best arm is `peak` (by default the middle one)."""
    if shape not in SHAPES:
        raise InputError(f"Unknown shape {brief(shape)}. Choose from {', '.join(SHAPES)}.")
    size = whole_number("size", size, 1, MAX_ARMS)
    edges, positions = SHAPES[shape](size)
    flat = Problem([high] * size, edges, family, variance, None, positions, f"{shape} of {size}")
    # Every arm of a complete graph is one edge from the peak, so its means fall round the circle.
    slopes = flat.replace(edges=_ring(size)[0]) if shape == "complete" else flat
    peak = middle_arm(shape, size) if peak is None else peak
    hill = with_hill(slopes, peak, steepness, low=low, high=high)
    return flat.replace(means=hill.means)


def with_hill(
    problem: Problem, peak: int, steepness: float = 1.0, *, low: float = 0.1, high: float = 0.9
) -> Problem:
    """The same graph, with means that fall from `high` at the peak to `low` farthest from it.

    At a steepness of 1 each edge away from the peak costs the same; above 1 the first ones cost
    most. Arms that no path joins to the peak get `low`.
    """
    count = len(problem.names)
    peak = whole_number("peak", peak, 0, count - 1)
    if not MIN_STEEPNESS <= finite_number("steepness", steepness) <= MAX_STEEPNESS:
        raise InputError(f"steepness must be from {MIN_STEEPNESS:g} to {MAX_STEEPNESS:g}.")
    if not low < high:
        raise InputError(f"The lowest mean, {low:g}, must be below the highest, {high:g}.")
    away = distances(problem.neighbours, [peak])
    farthest = max(max(away.values()), 1)
    heights = np.array([1 - away.get(arm, farthest) / farthest for arm in range(count)])
    return with_means(problem, between(low, high, heights**steepness))


def with_means(problem: Problem, means: Floats) -> Problem:
    """The problem with these means, all scaled down if one would be above its arm's payoff."""
    if problem.payoffs is None:
        return problem.replace(means=means)
    chances = means / problem.payoffs
    return problem.replace(chances=chances / max(chances.max(), 1.0))


def between(low: float, high: float, heights: Floats) -> Floats:
    """Map heights from 0 to 1 onto means, as short decimals where that keeps them distinct."""
    exact = np.clip(low * (1 - heights) + high * heights, low, high)
    for digits in range(3 - math.floor(math.log10(high - low)), 16):
        rounded = np.where(heights % 1 == 0, exact, np.clip(exact.round(digits), low, high))
        if len(np.unique(rounded)) == len(np.unique(exact.round(digits + 9))):
            return rounded
    return exact


def fit_means(means: Floats, family: str | Family) -> Floats:
    """Shift and scale means into a family's range. Their order, and so unimodality, is kept."""
    law = family_named(family) if isinstance(family, str) else family
    low, high = float(means.min()), float(means.max())
    if law.allows(low) and law.allows(high):
        return means
    if low == high:
        return np.full(len(means), 0.5)
    heights = (means - low) / (high - low)
    margin = (high - low) / 10
    if law.allows(high - low + margin) and law.highest > 1:
        return between(margin, high - low + margin, heights)
    return between(0.1, 0.9, heights)
