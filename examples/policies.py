"""Three algorithms to copy and change. Race them against ours with

    unimodal-bandits --policies examples/policies.py

Saving this file updates the open page.
"""

import math
import random
from collections.abc import Sequence


class HillClimber:
    """UCB among the leader and its neighbours. It gets the graph by naming `neighbours`."""

    def __init__(self, n_arms: int, neighbours: Sequence[Sequence[int]]) -> None:
        self.neighbours = neighbours
        self.pulls = [0] * n_arms
        self.sums = [0.0] * n_arms
        self.indices = [math.inf] * n_arms  # Live draws these

    def select_arm(self) -> int:
        if 0 in self.pulls:
            return self.pulls.index(0)
        estimates = [total / pulls for total, pulls in zip(self.sums, self.pulls, strict=True)]
        log_t = math.log(sum(self.pulls))
        self.indices = [
            estimate + math.sqrt(log_t / (2 * pulls))
            for estimate, pulls in zip(estimates, self.pulls, strict=True)
        ]
        leader = estimates.index(max(estimates))
        return max([leader, *self.neighbours[leader]], key=self.indices.__getitem__)

    def update(self, arm: int, reward: float) -> None:
        self.pulls[arm] += 1
        self.sums[arm] += reward


class Softmax:
    """Picks each arm with a chance that grows with its estimate."""

    def __init__(self, temperature: float) -> None:
        self.temperature = temperature

    def initialize(self, n_arms: int) -> None:
        self.pulls = [0] * n_arms
        self.estimates = [0.0] * n_arms

    def select_arm(self) -> int:
        if 0 in self.pulls:
            return self.pulls.index(0)
        best = max(self.estimates)
        weights = [math.exp((estimate - best) / self.temperature) for estimate in self.estimates]
        return random.choices(range(len(weights)), weights)[0]

    def update(self, arm: int, reward: float) -> None:
        self.pulls[arm] += 1
        self.estimates[arm] += (reward - self.estimates[arm]) / self.pulls[arm]


# A class that needs more than the number of arms appears through the instances that are named.
cold_softmax = Softmax(temperature=0.03)
warm_softmax = Softmax(temperature=0.2)
