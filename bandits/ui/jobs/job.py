"""A job is a call of `simulate` that has not been made yet."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property

from bandits.algorithms import algorithm_named
from bandits.engine.batch import Batch, check_request, checkpoints, simulate
from bandits.engine.cost import expected_seconds
from bandits.engine.fast.warm import is_ready
from bandits.engine.leaping import expected_seconds_a_run
from bandits.engine.leaping.loop import leap_on
from bandits.problem import Problem

_WATCHED_ARMS, _WATCHED_TIMES = 32, 49  # at most, in a leaping batch's `growth`


@dataclass(frozen=True)
class Job:
    problem: Problem
    algorithm: str
    horizon: int
    runs: int
    seed: int = 0
    settings: Mapping[str, float] | None = None
    leap: bool = False

    def __post_init__(self) -> None:
        check_request(self.problem, self.horizon, self.runs, self.leap)
        _ = self.key

    @cached_property
    def key(self) -> Hashable:
        """The same for jobs that differ only in how many runs they want."""
        algorithm = algorithm_named(self.algorithm)
        settings = tuple(algorithm.resolve(self.settings, self.problem.degree).items())
        return self.problem.digest, algorithm.name, settings, self.horizon, self.seed, self.leap

    @property
    def bytes_a_run(self) -> int:
        arms = len(self.problem.names)
        growth = min(arms, _WATCHED_ARMS) * _WATCHED_TIMES if self.leap else 0
        return 8 * (len(checkpoints(self.horizon)) + arms + growth)

    @cached_property
    def seconds_a_run(self) -> float:
        """On one core, by the engine's model."""
        if self.leap:
            return expected_seconds_a_run(self.problem, self.algorithm, self.horizon)
        return expected_seconds(self.problem, self.algorithm, self.horizon, 1, workers=1)

    @property
    def is_ready(self) -> bool:
        """False while its first run may have to wait for the compiler."""
        return leap_on.is_compiled if self.leap else is_ready(self.algorithm)

    def play(self, runs: range, progress: Callable[[float], None] | None = None) -> Batch:
        """Play some of the runs on the calling thread."""
        return simulate(
            self.problem,
            self.algorithm,
            self.horizon,
            len(runs),
            self.seed,
            workers=1,
            settings=self.settings,
            first_run=runs.start,
            progress=progress,
            leap=self.leap,
        )
