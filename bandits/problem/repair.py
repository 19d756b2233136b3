"""Make a problem unimodal with small changes.

The best arm stays the best. Each part of the graph that is cut off gains one edge. Then the means
move as little as they can, in total, to fall all the way along a spanning tree from the best arm.
With payoffs, only chances change, and a mean that would pass its arm's payoff stops there.
"""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from bandits.problem import Edge, Problem, layout
from bandits.problem.unimodality import Neighbours, diagnose, distances

# Arms that tie for best are each tried as the peak, while tries × (arms + edges) stays under this.
_SEARCH_BUDGET = 2_000

Tree = dict[int, int]  # each arm's parent, parents first; the peak is left out


@dataclass(frozen=True)
class Repair:
    problem: Problem
    old_means: dict[int, float]  # of the arms whose mean changed
    new_edges: tuple[Edge, ...]


def repair(problem: Problem) -> Repair:
    """A unimodal problem close to this one. A unimodal problem comes back as it is."""
    if problem.is_unimodal:
        return Repair(problem, {}, ())
    new_edges = _bridges(problem)
    joined = problem.replace(edges=problem.edges + new_edges) if new_edges else problem
    old = problem.means.tolist()
    peaks = problem.diagnosis.tied_for_best or (problem.best_arm,)
    tries = max(_SEARCH_BUDGET // (len(old) + len(joined.edges)), 1)
    hills = (_hill(joined, peak, fill) for peak in peaks[:tries] for fill in (False, True))
    means = min(hills, key=lambda new: _size_of_change(old, new))
    repaired = joined.replace(means=means) if joined.payoffs is None else _by_chances(joined, means)
    changed = {arm: mean for arm, mean in enumerate(old) if mean != repaired.means[arm]}
    return Repair(repaired, changed, new_edges)


def _by_chances(problem: Problem, means: list[float]) -> Problem:
    """Reach these means, or nearly, with new chances of as few digits as keep the hill."""
    exact = problem.replace(means=means)
    assert exact.chances is not None and problem.chances is not None
    for digits in range(2, 8):
        short = [float(f"{chance:.{digits}g}") for chance in exact.chances.tolist()]
        rounded = problem.replace(chances=np.where(means == problem.means, problem.chances, short))
        if rounded.is_unimodal and rounded.best_arm == exact.best_arm:
            return rounded
    return exact


def _size_of_change(old: list[float], new: list[float]) -> tuple[float, int]:
    """The total distance, rid of rounding noise, and then the number of arms."""
    moves = [abs(a - b) for a, b in zip(old, new, strict=True) if a != b]
    return float(f"{math.fsum(moves):.9e}"), len(moves)


def _bridges(problem: Problem) -> tuple[Edge, ...]:
    """Join the top of each cut-off part to the nearest better arm, so that no mean need change."""
    means, bridges = problem.means, []
    reached = np.zeros(len(means), bool)
    reached[list(distances(problem.neighbours, [problem.best_arm]))] = True
    if reached.all():
        return ()
    x, y = layout.positions(problem).T
    for top in np.argsort(-means, kind="stable").tolist():
        if not reached[top]:
            better = reached & (means > means[top])
            others = np.flatnonzero(better if better.any() else reached & (means == means[top]))
            other = int(others[np.hypot(x[others] - x[top], y[others] - y[top]).argmin()])
            bridges.append((min(top, other), max(top, other)))
            reached[list(distances(problem.neighbours, [top]))] = True
    return tuple(bridges)


def _hill(problem: Problem, peak: int, fill: bool) -> list[float]:
    """Where filling a valley costs the same as lowering a false peak, `fill` decides."""
    old, neighbours = problem.means.tolist(), problem.neighbours
    tree = _ridges(old, neighbours, peak)
    # Decimal fractions are exact, so 0.3 less a step of 0.01 is 0.29 and nothing longer.
    exact = [Fraction(repr(mean)) for mean in old]
    lowest = Fraction(repr(problem.law.lowest))
    depths = {peak: 0}
    for arm, parent in tree.items():
        depths[arm] = depths[parent] + 1
    depth = max(*depths.values(), 1)
    payoffs = [] if problem.payoffs is None else problem.payoffs.tolist()
    ceilings = {arm: Fraction(repr(payoff)) for arm, payoff in enumerate(payoffs)}
    step = _step(exact, lowest, depth, min(ceilings.values(), default=None))
    exact[peak] = max(exact[peak], lowest + step * depth)

    slopes = {arm: exact[parent] - exact[arm] for arm, parent in tree.items()}
    drops = {arm: slope if 0 < slope < step else step for arm, slope in slopes.items()}
    means = _falling(exact, tree, peak, drops, lowest, ceilings, fill)
    if not diagnose(means, neighbours).is_unimodal:  # a slope too slight for a float, once moved
        means = _falling(exact, tree, peak, dict.fromkeys(tree, step), lowest, ceilings, fill)
    _take_back_needless(means, old, neighbours, peak)
    return means


def _ridges(means: Sequence[float], neighbours: Neighbours, peak: int) -> Tree:
    """Spread from the peak, always from the highest arm reached: valleys are crossed at a pass."""
    tree: Tree = {}
    frontier = [(-means[peak], 0, peak)]
    while frontier:
        arm = heapq.heappop(frontier)[2]
        for other in neighbours[arm]:
            if other != peak and other not in tree:
                tree[other] = arm
                heapq.heappush(frontier, (-means[other], len(tree), other))
    return tree


def _step(
    means: list[Fraction], lowest: Fraction, depth: int, ceiling: Fraction | None
) -> Fraction:
    """The drop to put between level arms: a power of ten, small beside the spread of the means."""
    top, bottom = max(means), min(means)
    room = (top - lowest) or Fraction(1)
    spread = min((top - bottom) or abs(top) or room, room, ceiling or room)
    wanted = float(spread / max(10, 2 * depth))
    visible = 100 * math.ulp(float(max(abs(top), abs(bottom))))
    return Fraction(10) ** math.floor(math.log10(max(wanted, visible)))


def _falling(
    means: list[Fraction],
    tree: Tree,
    peak: int,
    drops: dict[int, Fraction],
    lowest: Fraction,
    ceilings: dict[int, Fraction],
    fill: bool,
) -> list[float]:
    """The means nearest in total distance with each arm at least its drop below its parent.

    With the drops added back, this is isotonic regression on a tree. The cost of a subtree is
    convex and piecewise linear in its root's level, so a heap of its corners describes it.
    """
    offsets = {peak: Fraction(0)}
    for arm, parent in tree.items():
        offsets[arm] = offsets[parent] + drops[arm]
    floors = {arm: lowest + offset for arm, offset in offsets.items()}
    corners: dict[int, list[Fraction]] = {arm: [] for arm in offsets}
    levels = {peak: means[peak]}
    for arm, parent in reversed(tree.items()):
        level, heap = means[arm] + offsets[arm], corners.pop(arm)
        heapq.heappush(heap, -level)
        highest = -heapq.heappushpop(heap, -level)  # any level from −heap[0] to here costs least
        levels[arm] = max(highest if fill else -heap[0], floors[arm])
        floors[parent] = max(floors[parent], floors[arm])
        smaller, corners[parent] = sorted((heap, corners[parent]), key=len)
        for corner in smaller:
            heapq.heappush(corners[parent], corner)
    for arm, parent in tree.items():
        levels[arm] = min(levels[arm], levels[parent])
        if ceilings:
            levels[arm] = min(levels[arm], ceilings[arm] + offsets[arm])
    return [float(levels[arm] - offsets[arm]) for arm in range(len(means))]


def _take_back_needless(
    means: list[float], old: list[float], neighbours: Neighbours, peak: int
) -> None:
    """The tree gives an arm one way up, but the graph may offer another."""

    def can_climb(arm: int) -> bool:
        return arm == peak or any(means[other] > means[arm] for other in neighbours[arm])

    waiting = {arm for arm, mean in enumerate(means) if mean != old[arm] and arm != peak}
    while waiting:
        arm = waiting.pop()
        changed, means[arm] = means[arm], old[arm]
        if can_climb(arm) and all(map(can_climb, neighbours[arm])):
            nearby = {far for near in neighbours[arm] for far in (near, *neighbours[near])}
            waiting |= {other for other in nearby if means[other] != old[other]} - {peak}
        else:
            means[arm] = changed
