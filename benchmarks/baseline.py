"""The plain numba loop that the engine is measured against. It shares no code with the engine.

It works out the leader and every candidate's score at every pull, and draws with numba's own
generators. A KL-UCB bound with no closed form takes 30 steps of bisection.
"""

import math

import numpy as np
from numba import njit

from bandits import Problem
from bandits.arrays import Floats, Ints

FAMILIES = ("bernoulli", "gaussian", "exponential")
ALGORITHMS = ("imed-ub", "osub", "uts")
BERNOULLI, GAUSSIAN, EXPONENTIAL = range(3)
IMED_UB, OSUB, UTS = range(3)


def final_regrets(problem: Problem, algorithm: str, horizon: int, runs: int) -> Floats:
    around = np.full((len(problem.means), problem.degree + 1), -1)
    for arm, others in enumerate(problem.neighbours):
        around[arm, : len(others) + 1] = arm, *others
    codes = ALGORITHMS.index(algorithm), FAMILIES.index(problem.family)
    world = problem.variance or 1.0, problem.means.copy(), around
    return np.array([_play(*codes, *world, horizon, run) @ problem.gaps for run in range(runs)])


@njit(inline="always")
def _kl(family: int, variance: float, p: float, q: float) -> float:
    if p == q:
        return 0.0
    if family == GAUSSIAN:
        return (p - q) ** 2 / (2 * variance)
    if family == EXPONENTIAL:
        return math.log(q / p) + p / q - 1
    if q <= 0.0 or q >= 1.0:
        return math.inf
    wins = p * math.log(p / q) if p > 0 else 0.0
    return wins + ((1 - p) * math.log((1 - p) / (1 - q)) if p < 1 else 0.0)


@njit
def _upper_bound(family: int, variance: float, p: float, radius: float) -> float:
    if family == GAUSSIAN:
        return p + math.sqrt(2 * variance * radius)
    low, high = p, 1.0 if family == BERNOULLI else p * math.exp(1 + radius)
    for _ in range(30):
        middle = (low + high) / 2
        if _kl(family, variance, p, middle) <= radius:
            low = middle
        else:
            high = middle
    return low


@njit
def _posterior_draw(family: int, variance: float, total: float, pulls: int) -> float:
    if family == BERNOULLI:
        return np.random.beta(1 + total, 1 + pulls - total)
    if family == GAUSSIAN:
        return np.random.normal(total / pulls, math.sqrt(variance / pulls))
    return total / np.random.standard_gamma(pulls)


@njit
def _reward(family: int, variance: float, mean: float) -> float:
    if family == BERNOULLI:
        return 1.0 if np.random.random() < mean else 0.0
    if family == GAUSSIAN:
        return np.random.normal(mean, math.sqrt(variance))
    return np.random.exponential(mean)


@njit(error_model="numpy")
def _play(
    algorithm: int,
    family: int,
    variance: float,
    means: Floats,
    around: Ints,
    horizon: int,
    seed: int,
) -> Ints:
    np.random.seed(seed)
    count, period = around.shape
    pulls, led = np.zeros(count, np.int64), np.zeros(count, np.int64)
    sums, estimates = np.zeros(count), np.zeros(count)
    for t in range(horizon):
        chosen = t
        if t >= count:
            leader = 0
            for arm in range(1, count):
                if estimates[arm] > estimates[leader] or (
                    estimates[arm] == estimates[leader] and pulls[arm] < pulls[leader]
                ):
                    leader = arm
            led[leader] += 1
            chosen, best = leader, -math.inf
            if algorithm == IMED_UB or (led[leader] - 1) % period != 0:
                for place in range(period):
                    arm = around[leader, place]
                    if arm < 0:
                        break
                    n = pulls[arm]
                    if algorithm == IMED_UB:
                        divergence = _kl(family, variance, estimates[arm], estimates[leader])
                        score = -(n * divergence + math.log(n))
                    elif algorithm == OSUB:
                        radius = math.log(led[leader]) / n
                        score = _upper_bound(family, variance, estimates[arm], radius)
                    else:
                        score = _posterior_draw(family, variance, sums[arm], n)
                    if score > best:
                        chosen, best = arm, score
        sums[chosen] += _reward(family, variance, means[chosen])
        pulls[chosen] += 1
        estimates[chosen] = sums[chosen] / pulls[chosen]
    return pulls
