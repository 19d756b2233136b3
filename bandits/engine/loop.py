"""The loop that defines a run. All in fast/ gives these very pulls, only sooner."""

from typing import Protocol


class Learner(Protocol):
    def select_arm(self) -> int: ...
    def update(self, arm: int, reward: float) -> None: ...


class Pullable(Protocol):
    def pull(self, arm: int) -> float: ...


def play(agent: Learner, environment: Pullable, horizon: int) -> list[int]:
    """Make so many pulls, and return their arms."""
    arms = []
    for _ in range(horizon):
        arm = agent.select_arm()
        agent.update(arm, environment.pull(arm))
        arms.append(arm)
    return arms
