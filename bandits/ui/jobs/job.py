"""A job is a call of `simulate` that has not been made yet."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cached_property

from bandits.algorithms import algorithm_named
from bandits.algorithms.definition import Algorithm
from bandits.engine.batch import Batch, check_request, checkpoints, simulate
from bandits.engine.cost import expected_seconds
from bandits.engine.fast.warm import is_compiling, is_ready
from bandits.engine.leaping import expected_seconds_a_run
from bandits.engine.leaping.loop import leap_on
from bandits.hills import RandomHills
from bandits.jit import uncompiled
from bandits.problem import Problem
from bandits.set_up import SetUp

_WATCHED_ARMS, _WATCHED_TIMES = 32, 49  # at most, in a leaping batch's `growth`
# On a first start, so many runs are played as plain Python, for curves while the compiler works.
_UNCOMPILED_RUNS, _LONGEST_UNCOMPILED = 3, 100_000


@dataclass(frozen=True)
class Job:
    problem: Problem
    algorithm: str | Algorithm
    horizon: int
    runs: int
    seed: int = 0
    settings: Mapping[str, float] | None = None
    leap: bool = False
    changes: Mapping[int, Problem] | None = None
    hills: bool = False  # each run has a random hill on the problem's graph

    def __post_init__(self) -> None:
        check_request(self.problem, self.horizon, self.runs, self.leap)
        _ = self.key

    @cached_property
    def definition(self) -> Algorithm:
        return algorithm_named(self.algorithm)

    @cached_property
    def key(self) -> Hashable:
        """The same for jobs that differ only in how many runs they want."""
        algorithm = self.definition
        settings = tuple(algorithm.resolve(self.settings, self.problem.degree).items())
        changes = tuple((step, later.digest) for step, later in (self.changes or {}).items())
        means = self.problem.digest, changes, self.hills
        return means, algorithm.key, settings, self.horizon, self.seed, self.leap

    @property
    def bytes_a_run(self) -> int:
        arms = len(self.problem.names)
        growth = min(arms, _WATCHED_ARMS) * _WATCHED_TIMES if self.leap else 0
        rows_of_arms = 1 + self.hills + bool(self.definition.window)  # pulls, means, remembered
        return 8 * (2 * len(checkpoints(self.horizon)) + rows_of_arms * arms + growth)

    @cached_property
    def seconds_a_run(self) -> float:
        """On one core, by the engine's model."""
        if self.leap:
            return expected_seconds_a_run(self.problem, self.definition.name, self.horizon)
        return expected_seconds(self.problem, self.algorithm, self.horizon, 1, workers=1)

    @property
    def is_ready(self) -> bool:
        """False while its first run may have to wait for the compiler."""
        return leap_on.is_compiled if self.leap else is_ready(self.definition, self.problem)

    def is_uncompiled(self, run: int) -> bool:
        """Whether this run is played at once, and slowly, in place of waiting for the compiler."""
        is_short = run < _UNCOMPILED_RUNS and self.horizon <= _LONGEST_UNCOMPILED
        must_wait = is_short and not (self.leap or self.is_ready)
        return must_wait and is_compiling(self.definition, self.problem)

    def play(self, runs: range, progress: Callable[[float], None] | None = None) -> Batch:
        """Play some of the runs on the calling thread."""
        with uncompiled() if self.is_uncompiled(runs.start) else nullcontext():
            return simulate(
                RandomHills(self.problem) if self.hills else self.problem,
                self.algorithm,
                self.horizon,
                len(runs),
                self.seed,
                workers=1,
                settings=self.settings,
                first_run=runs.start,
                progress=progress,
                leap=self.leap,
                changes=self.changes,
            )


def jobs_for(set_up: SetUp, keys: Iterable[str], runs: int) -> list[Job]:
    """A job an algorithm, with all else as the set-up has it."""
    problem, size = set_up.problem, (set_up.horizon, runs, set_up.seed)
    changes, hills = set_up.changed_problems, set_up.uses_hills
    return [
        Job(problem, set_up.definition(key), *size, set_up.settings_of(key), False, changes, hills)
        for key in keys
    ]
