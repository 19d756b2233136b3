"""What runs are played against: a problem or one a run, changes of its means, or a user's class."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from bandits.algorithms.policies.faults import failure
from bandits.algorithms.policies.generators import RunGenerators, generators_in
from bandits.algorithms.policies.pickling import ByValue
from bandits.arrays import Floats, frozen
from bandits.engine.changes import (
    Changes,
    checked_changes,
    difference_between,
    law_means,
    with_law_means,
)
from bandits.engine.results import Progress
from bandits.engine.user_environment import EnvironmentClass, check_environment
from bandits.errors import InputError, brief
from bandits.hills import RandomHills
from bandits.problem import Problem
from bandits.problem.payoffs import means_of
from bandits.rng import PROBLEM_STREAMS, stream_seed

ProblemMaker = Callable[[np.random.Generator], Problem]


@dataclass(frozen=True, eq=False)
class World:
    problem: Problem
    changes: Changes = field(default_factory=dict)
    environment: EnvironmentClass | None = None
    run_means: Floats | None = None  # if each run has its own: a row a run, chances with payoffs

    @cached_property
    def means_by_run(self) -> Floats:
        """`run_means` as true means, which with payoffs they are not."""
        assert self.run_means is not None
        if (payoffs := self.problem.payoffs) is None:
            return self.run_means
        return frozen(np.array([means_of(payoffs, chances) for chances in self.run_means]))

    def of_rows(self, rows: range) -> "World":
        if self.run_means is None:
            return self
        return replace(self, run_means=self.run_means[rows.start : rows.stop])

    def of_row(self, row: int) -> "World":
        """The world of one run, whose `problem` is that run's."""
        if self.run_means is None:
            return self
        own = with_law_means(self.problem, self.run_means[row])
        return replace(self, problem=own, run_means=None)

    def fixed_until(self, horizon: int) -> int:
        """The pulls of a run for which `problem` is the whole truth, so that its bounds hold."""
        if self.environment is not None or self.run_means is not None:
            return 0
        return min([horizon, *self.changes])

    def __reduce__(self) -> tuple[Any, ...]:
        """A class from a notebook or a script must travel by value."""
        environment = None if self.environment is None else ByValue(self.environment)
        return World, (self.problem, self.changes, environment, self.run_means)


def checked_world(
    problem: Problem | ProblemMaker,
    changes: Mapping[int, Any] | None,
    environment: EnvironmentClass | None,
    seed: int,
    run: int,
) -> World:
    """The world of one run, from the arguments of `trace` or `simulate`."""
    is_random = not isinstance(problem, Problem)
    own = problem if isinstance(problem, Problem) else problem_of(problem, seed, run)
    checked = checked_changes(own, changes)
    if checked and is_random:
        raise InputError("Runs that each have a problem of their own take no changes.")
    if environment is not None:
        check_environment(environment)
        if checked:
            raise InputError("An environment makes its own rewards, so it takes no changes.")
    return World(own, checked, environment)


def problem_of(make: ProblemMaker, seed: int, run: int) -> Problem:
    """The problem that a function of `rng` gives this run."""
    return next(_problems(make, seed, [run]))


def _problems(make: ProblemMaker, seed: int, runs: Iterable[int]) -> Iterator[Problem]:
    """Whatever other generators the function draws from are the run's own too."""
    if not callable(make) or isinstance(make, type):
        raise InputError(
            f"problem must be a Problem, or a function of rng that returns one, not {brief(make)}."
        )
    is_ours = isinstance(make, RandomHills)
    held = [] if is_ours else generators_in(make)
    file = getattr(getattr(make, "__code__", None), "co_filename", None)
    for run in runs:
        rng = np.random.default_rng(stream_seed(seed, run, PROBLEM_STREAMS))
        if is_ours:
            yield make(rng)
            continue
        with RunGenerators(stream_seed(seed, run, PROBLEM_STREAMS, 1), held).in_use():
            try:
                made = make(rng)
            except Exception as error:
                raise failure("The function of rng", file, f"for run {run:,}", error) from error
        if not isinstance(made, Problem):
            raise InputError(f"The function of rng must return a Problem, not {brief(made)}.")
        yield made


def with_problem_a_run(
    world: World, make: ProblemMaker, seed: int, runs: range, progress: Progress | None
) -> World:
    """`world` is that of run 0, whose graph and family every run must share."""
    run_means = np.empty((len(runs), len(world.problem.names)))
    for row, own in enumerate(_problems(make, seed, runs)):
        if differs := difference_between(world.problem, own):
            raise InputError(
                f"The runs’ problems may differ only in their means, but that of run {runs[row]:,} "
                f"differs from that of run 0 in {differs}."
            )
        run_means[row] = law_means(own)
        if progress and row % 64 == 63:
            progress(0.0)
    return replace(world, run_means=frozen(run_means))
