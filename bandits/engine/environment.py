"""The side of a run that the algorithm cannot see: true means, and each arm's stream of rewards."""

from collections.abc import Iterator

from bandits.arrays import Floats
from bandits.caching import weak_cache
from bandits.families import reward
from bandits.jit import quiet_arithmetic
from bandits.problem import Problem
from bandits.rng import REWARD_STREAMS, stream_key, uniforms


class Environment:
    """The n-th reward of an arm depends on (seed, run, arm, n) and on that arm's law alone.

    So two algorithms, or two positions of a slider, meet the same random numbers.
    """

    def __init__(self, problem: Problem, seed: int = 0, run: int = 0) -> None:
        self._rewards = [_rewards(problem, seed, run, arm) for arm in range(len(problem.names))]

    def pull(self, arm: int) -> float:
        return next(self._rewards[arm])


def _rewards(problem: Problem, seed: int, run: int, arm: int) -> Iterator[float]:
    family, variance = problem.law.code, problem.variance or 1.0
    mean, landmarks = float(law_means(problem)[arm]), landmarks_of(problem)[arm].tolist()
    payoff = 1.0 if problem.payoffs is None else float(problem.payoffs[arm])
    with quiet_arithmetic():
        key = stream_key(seed, run, REWARD_STREAMS, arm)
    drawn = 0
    while True:
        count = min(64 + drawn, 4096)
        for u in uniforms(key, drawn, count):
            yield payoff * reward(family, variance, mean, landmarks, u)
        drawn += count


def law_means(problem: Problem) -> Floats:
    """The means that the family draws from: the chances, if the arms have payoffs."""
    return problem.means if problem.chances is None else problem.chances


@weak_cache
def landmarks_of(problem: Problem) -> Floats:
    return problem.law.landmarks(problem.means)
