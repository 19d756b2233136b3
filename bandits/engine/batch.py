"""Many runs, of which only regret at checkpoints and the final pulls are kept."""

import math
import time
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any

import numpy as np

from bandits.algorithms import algorithm_named
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.policies.isolation import in_worker
from bandits.algorithms.policies.pickling import ByValue
from bandits.algorithms.windows import acting_window
from bandits.arrays import Floats, Ints, frozen
from bandits.cores import cores
from bandits.engine.changes import Changes
from bandits.engine.cost import expected_seconds
from bandits.engine.fast.derivation import derived_from
from bandits.engine.fast.runner import play_compiled
from bandits.engine.leaping import LEAPERS, Growth, LeapResults, new_leap_results, play_leaping
from bandits.engine.plain import play_rows
from bandits.engine.request import PlayRequest
from bandits.engine.results import Progress, Results, new_decisions, new_results
from bandits.engine.user_environment import EnvironmentClass
from bandits.engine.workers import share_out
from bandits.engine.world import ProblemMaker, World, checked_world, with_problem_a_run
from bandits.errors import InputError, brief, whole_number
from bandits.problem import Problem
from bandits.processes import TransferError
from bandits.rng import MAX_SEED

MAX_HORIZON = 10**10
MAX_LEAPING_HORIZON = 10**12
MAX_RUNS = 10**6
MAX_PULLS = 10**13  # runs × horizon, unless runs leap
MAX_CELLS = 250_000_000  # runs × (checkpoints + arms), at up to 16 bytes each
MAX_WORKERS = 1024

_EVEN_CHECKPOINTS = 100
_CHECKPOINTS_A_DECADE = 20
_PARTS_A_WORKER = 8  # runs differ in cost, and small parts even that out
_SECONDS_A_PART = 0.25  # another process can only be stopped between parts
_MOST_PARTS = 2_000
_SECONDS_OF_TRIAL, _SECONDS_WORTH_PROCESSES = 0.1, 1.5
_SHARED_BY_PARTS = ["problem", "algorithm", "settings", "horizon", "seed", "leapt"]
_SHARED_BY_PARTS += ["changes", "environment", "has_random_problems"]


@dataclass(frozen=True, eq=False, repr=False)
class Batch:
    """Runs of one algorithm; see `simulate`. Row r is run `first_run` + r.

    If each run has a problem of its own, `problem` is that of run 0: see `problem_of`.
    """

    times: Ints  # checkpoints, ending at the horizon
    regret: Floats  # runs × checkpoints
    pulls: Ints  # runs × arms, at the horizon
    problem: Problem
    algorithm: str
    settings: Mapping[str, float]
    horizon: int
    seed: int
    first_run: int
    leapt: bool  # then the runs have the right law, but `trace` cannot replay them
    growth: Growth | None = None  # of leaping runs only
    best_pulls: Ints | None = None  # of a best arm, runs × checkpoints; None for leaping runs
    _definition: Algorithm | None = None
    _world: World | None = None
    _remembered: Ints | None = None
    _best_means: Floats | None = None  # in a user's environment

    @property
    def definition(self) -> Algorithm:
        return self._definition or algorithm_named(self.algorithm)

    @property
    def label(self) -> str:
        """The algorithm's name, with its settings."""
        return self.definition.label_with(self.settings)

    @property
    def runs(self) -> int:
        return len(self.regret)

    @property
    def world(self) -> World:
        return self._world or World(self.problem)

    @property
    def changes(self) -> Changes:
        """The problem from each step of a change on. `problem` is the one before them."""
        return self.world.changes

    @property
    def environment(self) -> EnvironmentClass | None:
        return self.world.environment

    @property
    def has_random_problems(self) -> bool:
        return self.world.run_means is not None

    def problem_of(self, run: int) -> Problem:
        """The problem of a run, by its number as `trace` takes it."""
        run = whole_number("run", run, self.first_run, self.first_run + self.runs - 1)
        return self.world.of_row(run - self.first_run).problem

    @property
    def fixed_until(self) -> int:
        """The pulls of a run for which `problem` is the whole truth, so that its bounds hold."""
        return self.world.fixed_until(self.horizon)

    @property
    def remembered(self) -> Ints:
        """Runs × arms: the pulls that a window has left the algorithm, at the horizon."""
        return self.pulls if self._remembered is None else self._remembered

    @property
    def best_means(self) -> Floats:
        """Runs × checkpoints: the best mean of the moment, averaged over the first t pulls."""
        if self._best_means is not None:
            return self._best_means
        means = self.world.means_by_run if self.has_random_problems else self.problem.means
        best = earlier = means.max(axis=-1, keepdims=True)
        for step, later in self.changes.items():
            share_after = np.maximum(self.times - step, 0) / self.times
            best, earlier = best + (later.means.max() - earlier) * share_after, later.means.max()
        return np.broadcast_to(best, self.regret.shape)

    @property
    def best_arms(self) -> tuple[int, ...] | None:
        """The arms of the highest mean, or None unless they are the same in every run and pull."""
        if not self.fixed_until:
            return None
        later = [problem for step, problem in self.changes.items() if step < self.horizon]
        found = {tuple(np.flatnonzero(one.gaps == 0).tolist()) for one in (self.problem, *later)}
        return found.pop() if len(found) == 1 else None

    @property
    def nbytes(self) -> int:
        return sum(rows.nbytes for rows in self._rows().values())

    def first(self, runs: int) -> "Batch":
        """A batch of only its first runs."""
        return self._with_rows({name: rows[:runs] for name, rows in self._rows().items()})

    def _rows(self) -> dict[str, Any]:
        """Each array that it has with a row a run."""
        names = "regret", "pulls", "best_pulls", "_remembered", "_best_means"
        arrays = {name: getattr(self, name) for name in names}
        arrays |= {"growth": self.growth and self.growth.pulls, "run_means": self.world.run_means}
        return {name: rows for name, rows in arrays.items() if rows is not None}

    def _with_rows(self, arrays: dict[str, Any]) -> "Batch":
        world = replace(self.world, run_means=arrays.pop("run_means", None))
        growth = self.growth and self.growth._replace(pulls=arrays.pop("growth"))
        arrays.setdefault("best_pulls", None)
        return replace(self, **arrays, growth=growth, _world=world)

    @staticmethod
    def join(batches: Iterable["Batch"]) -> "Batch":
        """One batch of several that differ only in their runs, which must follow on."""
        parts = sorted(batches, key=lambda batch: batch.first_run)
        if not parts:
            raise InputError("There are no batches to join.")
        for before, after in pairwise(parts):
            for field in _SHARED_BY_PARTS:
                if getattr(before, field) != getattr(after, field):
                    raise InputError(f"Batches that differ in {field} cannot be joined.")
            if before.definition.key != after.definition.key:
                raise InputError("Batches that differ in algorithm cannot be joined.")
            if after.first_run != before.first_run + before.runs:
                raise InputError(
                    f"One batch ends with run {before.first_run + before.runs - 1:,} and the next "
                    f"starts with run {after.first_run:,}, so they cannot be joined."
                )
        arrays = [part._rows() for part in parts]
        names = [name for name in arrays[0] if all(name in each for each in arrays)]
        joined = {name: frozen(np.concatenate([each[name] for each in arrays])) for name in names}
        return parts[0]._with_rows(joined)

    def __repr__(self) -> str:
        runs = f"{self.runs:,} {'leaping ' if self.leapt else ''}runs"
        return f"<Batch of {self.algorithm}: {runs} of {self.horizon:,} pulls, seed {self.seed}>"


@lru_cache(maxsize=64)
def checkpoints(horizon: int) -> Ints:
    """Times from 1 to the horizon that are close together on both a linear and a log axis.

    Every power of ten is among them.
    """
    even = -(-horizon * np.arange(1, _EVEN_CHECKPOINTS + 1, dtype=np.int64) // _EVEN_CHECKPOINTS)
    exponents = np.arange(math.log10(horizon) * _CHECKPOINTS_A_DECADE) / _CHECKPOINTS_A_DECADE
    return frozen(np.union1d(even, np.rint(10.0**exponents).astype(np.int64)))


def check_request(
    problem: Problem, horizon: int, runs: int, leap: bool = False, is_random: bool = False
) -> tuple[int, int]:
    """The horizon and runs as whole numbers, or an `InputError` that says what to lower."""
    horizon = whole_number("horizon", horizon, 1, MAX_LEAPING_HORIZON)
    runs = whole_number("runs", runs, 1, MAX_RUNS)
    if not leap and horizon > MAX_HORIZON:
        raise InputError(
            f"A horizon of {horizon:,} is past the limit of {MAX_HORIZON:,} for drawing every "
            "reward. Lower the horizon, or leap."
        )
    if not leap and runs * horizon > MAX_PULLS:
        raise InputError(
            f"{runs:,} runs of {horizon:,} pulls are past the limit of {MAX_PULLS:,} pulls in all. "
            f"Lower the runs to {MAX_PULLS // horizon:,} or the horizon to {MAX_PULLS // runs:,}."
        )
    cells = len(checkpoints(horizon)) + len(problem.names) * (3 if is_random else 1)
    if leap:
        cells += new_leap_results(checkpoints(horizon), 1, len(problem.names)).watched_pulls.size
    if runs * cells > MAX_CELLS:
        raise InputError(
            f"The results of {runs:,} runs could take {runs * cells * 16e-9:.1f} GB, and the "
            f"limit is {MAX_CELLS * 16e-9:g} GB. Lower the runs to {MAX_CELLS // cells:,}."
        )
    return horizon, runs


def check_leaper(algorithm: Algorithm, problem: Problem | None = None) -> None:
    """Raise an `InputError` that says why, if these runs cannot leap."""
    if derived_from(algorithm) not in LEAPERS:
        reason = f"Only {' and '.join(LEAPERS)} can."
        if algorithm.key in LEAPERS:
            reason = "Its code has been edited, and leaping was derived from the original index."
        raise InputError(f"{algorithm.label} cannot leap. {reason}")
    if algorithm.window:
        raise InputError("Leaping was derived for counts that only grow, so a window cannot leap.")
    if problem is not None and problem.payoffs is not None:
        raise InputError("Leaping was derived for plain means, so arms with payoffs cannot leap.")


def simulate(
    problem: Problem | ProblemMaker,
    algorithm: object = "imed-ub",
    horizon: int = 10_000,
    runs: int = 500,
    seed: int = 0,
    workers: int | Executor | None = None,
    *,
    settings: Mapping[str, float] | None = None,
    first_run: int = 0,
    executor: Executor | None = None,
    progress: Progress | None = None,
    shortcuts: bool = True,
    leap: bool = False,
    changes: Mapping[int, Any] | None = None,
    environment: EnvironmentClass | None = None,
) -> Batch:
    """Play many runs. Row r is exactly `trace(..., run=first_run + r)`, whoever plays it.

    `problem` may be a function of `rng`, which gives each run a problem of its own. `algorithm` is
    a name, a `formula`, either of them `windowed`, or a class or instance of the caller's own.
    `changes` maps a step to the means from then on. `environment` is a class of the caller's own,
    made of (problem, rng) for each run, whose `pull(arm)` gives the rewards.

    `workers` is a number of threads, or of processes for a class, one a core by default; 1 stays on
    this thread. An `executor` takes their place, and is left open. `progress` is called on the
    calling thread, many times a second, with the share done; it stops the work by raising.
    `shortcuts` change no pull. `leap` draws sums of rewards at once: the same law, but runs that
    cannot be replayed.
    """
    seed, is_random = whole_number("seed", seed, 0, MAX_SEED), not isinstance(problem, Problem)
    world = checked_world(problem, changes, environment, seed, run=0)
    definition = algorithm_named(algorithm)
    if leap:
        check_leaper(definition, world.problem)
    resolved = definition.resolve(settings, world.problem.degree)
    horizon, runs = check_request(world.problem, horizon, runs, leap, is_random)
    if leap and (is_random or world.fixed_until(horizon) < horizon):
        raise InputError("Leaping was derived for one problem whose means never move.")
    first_run = whole_number("first_run", first_run, 0, MAX_SEED - runs + 1)
    if isinstance(workers, Executor) and executor is None:
        workers, executor = None, workers
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {brief(executor)}.")
    threads = cores() if workers is None else whole_number("workers", workers, 1, MAX_WORKERS)

    if not isinstance(problem, Problem):
        numbers = range(first_run, first_run + runs)
        world = with_problem_a_run(world, problem, seed, numbers, progress)
    request = PlayRequest(world, definition, resolved, horizon, seed, first_run)
    task = _Task(request, bool(shortcuts), bool(leap))
    if executor is None and min(threads, runs) == 1:
        results = task(range(runs), progress)
    elif executor is None and request.needs_plain_loop and not request.is_isolated:
        results = _here_or_in_processes(task, runs, threads, progress)
    else:
        results = _in_parts(task, runs, threads, executor, progress)
    return _batch_of(request, results)


def _batch_of(request: PlayRequest, results: Results | LeapResults) -> Batch:
    world, definition, settings, horizon, seed, first_run = request
    for rows in results[1:]:
        frozen(rows)
    arrays = checkpoints(horizon), results.regret, results.pulls
    given = *arrays, world.problem, definition.name, settings, horizon, seed, first_run
    if isinstance(results, LeapResults):
        return Batch(*given, True, results.growth(world.problem), None, definition, world)
    remembered = results.remembered if results.remembered.size else None
    best_means = results.best_means if results.best_means.size else None
    return Batch(*given, False, None, results.best_pulls, definition, world, remembered, best_means)


@dataclass(frozen=True)
class _Task:
    """All that a worker, perhaps in another process, needs to play some rows of a batch."""

    request: PlayRequest
    shortcuts: bool
    leap: bool
    in_processes: bool = False  # for a user's class, which holds the GIL

    def __reduce__(self) -> tuple[Any, ...]:
        # In one pickle, so that a generator which a policy and an environment share stays shared.
        request = ByValue(self.request) if self.request.needs_plain_loop else self.request
        return _Task, (request, self.shortcuts, self.leap, self.in_processes)

    def __call__(self, rows: range, progress: Progress | None) -> Results | LeapResults:
        request, results = self.request.of_rows(rows), self.new_results(len(rows))
        world, algorithm, _, _, seed, first_run = request
        if isinstance(results, LeapResults):
            play_leaping(world.problem, algorithm.uses_graph, seed, first_run, results, progress)
        elif request.needs_plain_loop:
            work = partial(play_rows, request, results)
            if request.is_isolated or self.in_processes:
                return in_worker(request.culprit, work, progress)
            work(progress)
        else:
            for share in play_compiled(request, results, new_decisions(0), self.shortcuts):
                if progress:
                    progress(share)
        return results

    def new_results(self, runs: int) -> Results | LeapResults:
        world, algorithm, _, horizon, _, _ = self.request
        shape = checkpoints(horizon), runs, len(world.problem.names)
        if self.leap:
            return new_leap_results(*shape)
        has_window = acting_window(algorithm, horizon) is not None
        return new_results(*shape, has_window, world.environment is not None)


def _in_parts(
    task: _Task, runs: int, threads: int, executor: Executor | None, progress: Progress | None
) -> Results | LeapResults:
    results, parts = task.new_results(runs), threads * _PARTS_A_WORKER
    if not task.leap:
        world, algorithm, _, horizon, _, _ = task.request
        seconds = expected_seconds(world.problem, algorithm, horizon, runs, workers=1)
        parts = max(parts, min(int(seconds / _SECONDS_A_PART), _MOST_PARTS))
    pool = executor or ThreadPoolExecutor(threads, thread_name_prefix="simulate")
    try:
        share_out(task, results, min(parts, runs), pool, progress)
    finally:
        if executor is None:
            pool.shutdown(wait=False)
    return results


class _WorthProcessesError(Exception):
    pass


def _here_or_in_processes(
    task: _Task, runs: int, workers: int, progress: Progress | None
) -> Results | LeapResults:
    """A class starts on this thread, and moves to processes if its first pulls show it will pay."""
    started, is_settled = time.perf_counter(), False

    def judge(share: float) -> None:
        nonlocal is_settled
        seconds = time.perf_counter() - started
        if not is_settled and (seconds > _SECONDS_OF_TRIAL or share == 1):
            if seconds * (1 - share) > share * _SECONDS_WORTH_PROCESSES:
                raise _WorthProcessesError
            is_settled = True
        if progress and is_settled:
            progress(share)

    with suppress(_WorthProcessesError):
        return task(range(runs), judge)
    with suppress(TransferError):
        return _in_parts(replace(task, in_processes=True), runs, workers, None, progress)
    return task(range(runs), progress)
