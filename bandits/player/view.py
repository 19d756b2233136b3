"""What is on the stage: a run, perhaps a rival beside it, and how much of them is revealed."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from bandits.algorithms.state import NO_ARM
from bandits.arrays import Ints
from bandits.engine.trace import Trace
from bandits.problem.layout import path_order

PANELS = ("arms", "scores", "pulls", "regret", "code")
BAND_RUNS = 200
MOST_ARMS_IN_FULL = 160
_NEIGHBOURHOOD_WIDTH = 13


@dataclass(frozen=True, eq=False)
class RunView:
    run: Trace
    rival: Trace | None = None  # another algorithm on the same rewards
    truth: bool = True  # if not, nothing that depends on the true means reaches the browser
    bounds: bool = False  # the paper's three empirical bounds
    manual_pulls: int | None = None  # if a person makes the run, their pulls so far
    lower_bound: bool = True  # c(ν) log t and each neighbour's share; early lessons leave them out

    @property
    def last_step(self) -> int:
        return self.run.horizon if self.manual_pulls is None else self.manual_pulls

    @property
    def is_overview(self) -> bool:
        """Whether there are too many arms to give each a column."""
        return len(self.run.problem.names) > MOST_ARMS_IN_FULL

    @property
    def width(self) -> int:
        """How many arms a frame holds."""
        return _NEIGHBOURHOOD_WIDTH if self.is_overview else len(self.run.problem.names)

    @cached_property
    def has_own_means(self) -> bool:
        """Whether a user's environment has other means than the problem, at any step."""
        run = self.run
        return bool(run.environment and (run.timeline.means != run.problem.means).any())

    @cached_property
    def path(self) -> list[int] | None:
        return path_order(self.run.problem)

    @property
    def order(self) -> list[int]:
        """The arms from left to right."""
        return self.path or list(range(len(self.run.problem.names)))

    @cached_property
    def explorations(self) -> Ints:
        """The steps at which the next arm is not the leader."""
        leaders = self.run.leaders[:-1]
        return np.flatnonzero((leaders != NO_ARM) & (leaders != self.run.arms))

    @cached_property
    def changes_of_leader(self) -> Ints:
        leaders = self.run.leaders
        return np.flatnonzero((leaders[:-1] != NO_ARM) & (leaders[:-1] != leaders[1:])) + 1

    def near(self, arm: int) -> list[int]:
        """`width` arms, the nearest to this one in the graph first."""
        found = [arm]
        reach = chain.from_iterable(self.run.problem.neighbours[other] for other in found)
        for other in chain(reach, range(self.width)):
            if len(found) == self.width:
                break
            if other not in found:
                found.append(other)
        return found
