"""Where a trace gets its rewards and true means: drawn again from a seed, or as they were recorded.

Rewards are listed one arm after another, and with payoffs they are 0 or 1. If `is_shifted`,
they are measured from the source's `origin`, as the algorithm saw them.
"""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from bandits.arrays import Floats
from bandits.engine.changes import Timeline, timeline_of
from bandits.engine.fast.schedule import draw_all, new_schedule
from bandits.engine.fast.streams import new_streams
from bandits.engine.history import Occurrences
from bandits.engine.world import World


@dataclass(frozen=True, eq=False)
class SeededSource:
    world: World
    seed: int
    run: int
    origin: float

    @property
    def timeline(self) -> Timeline:
        return timeline_of(self.world.problem, self.world.changes)

    def rewards(self, pulled: Occurrences, is_shifted: bool) -> Floats:
        problem, horizon = self.world.problem, len(pulled.sequence)
        steps = np.minimum([0, *self.world.changes, horizon], horizon)
        arms = np.arange(len(problem.names))[:, None]
        bounds = pulled.starts[arms] + pulled.before(steps, arms)
        schedule = new_schedule(self.world, is_shifted)
        given = schedule, new_streams(problem, 0.0), self.seed, self.run, bounds
        draw_all(*given, rewards := np.empty(horizon), np.empty(1024, np.int64), work=horizon / 8)
        return rewards


@dataclass(frozen=True, eq=False)
class RecordedSource:
    origin: ClassVar[float] = 0.0

    timeline: Timeline
    in_time: Floats  # the rewards, in the order of the run

    def rewards(self, pulled: Occurrences, is_shifted: bool) -> Floats:
        return self.in_time[pulled.order]


Source = SeededSource | RecordedSource
