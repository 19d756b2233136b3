"""The side of a run that the algorithm cannot see: true means, and each arm's stream of rewards."""

from collections.abc import Iterator, Mapping
from typing import Any

from bandits.arrays import Floats
from bandits.caching import weak_cache
from bandits.engine.changes import checked_changes, law_means
from bandits.families import reward
from bandits.jit import quiet_arithmetic
from bandits.problem import Problem
from bandits.rng import REWARD_STREAMS, stream_key, uniforms


class Environment:
    """The n-th reward of an arm depends on (seed, run, arm, n) and on its law of the moment alone.

    So two algorithms, or two positions of a slider, meet the same random numbers.
    """

    def __init__(
        self,
        problem: Problem,
        seed: int = 0,
        run: int = 0,
        changes: Mapping[int, Any] | None = None,
    ) -> None:
        self._problems = {0: problem} | checked_changes(problem, changes)
        self._uniforms = [_uniforms(seed, run, arm) for arm in range(len(problem.names))]
        self._family, self._variance = problem.law.code, problem.variance or 1.0
        self._t = 0

    def pull(self, arm: int) -> float:
        if self._t in self._problems:
            self._laws = _laws(self._problems[self._t])
        (payoff, mean, landmarks), u = self._laws[arm], next(self._uniforms[arm])
        self._t += 1
        return payoff * reward(self._family, self._variance, mean, landmarks, u)


def _uniforms(seed: int, run: int, arm: int) -> Iterator[float]:
    with quiet_arithmetic():
        key = stream_key(seed, run, REWARD_STREAMS, arm)
    drawn = 0
    while True:
        count = min(64 + drawn, 4096)
        yield from uniforms(key, drawn, count)
        drawn += count


@weak_cache
def _laws(problem: Problem) -> list[tuple[float, float, Any]]:
    """Each arm's payoff, mean and landmarks, as Python's own numbers, which are quicker."""
    payoffs = [1.0] * len(problem.names) if problem.payoffs is None else problem.payoffs.tolist()
    means, landmarks = law_means(problem).tolist(), landmarks_of(problem).tolist()
    return list(zip(payoffs, means, landmarks, strict=True))


@weak_cache
def landmarks_of(problem: Problem) -> Floats:
    return problem.law.landmarks(problem.means)
