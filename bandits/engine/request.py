"""All that decides a run."""

from collections.abc import Mapping
from typing import NamedTuple

from bandits.algorithms.definition import Algorithm
from bandits.algorithms.policies.policy import Policy
from bandits.engine.user_environment import name_of
from bandits.engine.world import World


class PlayRequest(NamedTuple):
    """One run, or the first of several in a row."""

    world: World
    algorithm: Algorithm
    settings: Mapping[str, float]
    horizon: int
    seed: int
    run: int

    @property
    def needs_plain_loop(self) -> bool:
        """Whether a user's class takes part, which cannot be compiled."""
        return self.algorithm.is_policy or self.world.environment is not None

    @property
    def is_isolated(self) -> bool:
        """Whether it may be played only in a worker process."""
        return isinstance(self.algorithm, Policy) and self.algorithm.is_isolated

    @property
    def culprit(self) -> Policy | str:
        """Whose code is to blame if a worker process crashes."""
        if isinstance(self.algorithm, Policy):
            return self.algorithm
        return name_of(self.world.environment)

    def of_rows(self, rows: range) -> "PlayRequest":
        return self._replace(world=self.world.of_rows(rows), run=self.run + rows.start)
