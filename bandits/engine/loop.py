"""The loop that defines a run. All in fast/ gives these very pulls, only sooner."""

from typing import Protocol

from bandits.engine.environment import Environment


class Learner(Protocol):
    def select_arm(self) -> int: ...
    def update(self, arm: int, reward: float) -> None: ...


def play(agent: Learner, environment: Environment, horizon: int) -> list[int]:
    """Make so many pulls, and return their arms."""
    arms = []
    for _ in range(horizon):
        arm = agent.select_arm()
        agent.update(arm, environment.pull(arm))
        arms.append(arm)
    return arms
