"""Move a problem's peak: before a class game, or as a change in mid-run."""

import random
from collections.abc import Collection

from bandits.problem import Problem
from bandits.problem.means import Shape, shape_of
from bandits.problem.unimodality import distances
from bandits.shapes import with_hill

_FEWEST_PLACES = 3  # for the peak, so that it cannot be guessed
_BEST_CHANCE = 0.95
# From one payoff down to a lower one, the mean falls by at most this power of their ratio. Any
# power below 1 makes the chance rise, as it does when a price is cut.
_STEEPEST_RISE = 0.7


def with_moved_peak(
    problem: Problem, rng: random.Random, *avoid: Collection[int], shape: Shape | None = None
) -> Problem:
    """A hill of the same shape, or of this one, on the same graph, whose top is another arm.

    Each set of arms in `avoid` is ruled out in turn, unless that would leave none.
    """
    shape = shape or shape_of(problem)
    if shape.low == shape.high:
        return problem
    others = [arm for arm, gap in enumerate(problem.gaps) if gap > 0]
    for arms in avoid:
        others = [arm for arm in others if arm not in arms] or others
    # A peak at a path's end would make a slope, not a hill.
    inner = [arm for arm in others if len(problem.neighbours[arm]) > 1]
    peak = rng.choice(inner if problem.degree == 2 and len(inner) >= _FEWEST_PLACES else others)
    hill = with_hill(problem, peak, shape.steepness, low=shape.low, high=shape.high)
    if problem.payoffs is None:
        return hill
    payoffs, means = problem.payoffs, hill.means.copy()
    away = distances(problem.neighbours, [peak])
    for arm in sorted(away, key=away.__getitem__):
        for nearer in problem.neighbours[arm]:
            if away[nearer] < away[arm] and payoffs[arm] < payoffs[nearer]:
                floor = means[nearer] * (payoffs[arm] / payoffs[nearer]) ** _STEEPEST_RISE
                means[arm] = max(means[arm], floor)
    chances = means / payoffs
    chances *= min(_BEST_CHANCE / chances.max(), 1)
    short = problem.replace(chances=[float(f"{chance:.3g}") for chance in chances])
    is_same_hill = short.is_unimodal and short.best_arm == peak
    return short if is_same_hill else problem.replace(chances=chances)
