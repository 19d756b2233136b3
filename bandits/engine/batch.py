"""Many runs, of which only regret at checkpoints and the final pulls are kept."""

import math
import time
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import pairwise

import numpy as np

from bandits.algorithms import algorithm_named
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.policies.policy import Policy
from bandits.algorithms.policy_file import in_worker
from bandits.arrays import Floats, Ints, frozen
from bandits.engine.cost import cores, expected_seconds
from bandits.engine.fast.derivation import derived_from
from bandits.engine.fast.runner import play_compiled
from bandits.engine.leaping import LEAPERS, Growth, LeapResults, new_leap_results, play_leaping
from bandits.engine.policies import PolicyRun, play_rows
from bandits.engine.results import Progress, Results, new_decisions, new_results
from bandits.engine.workers import share_out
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


@dataclass(frozen=True, eq=False, repr=False)
class Batch:
    """Runs of one algorithm; see `simulate`. Row r is run `first_run` + r."""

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

    @staticmethod
    def join(batches: Iterable["Batch"]) -> "Batch":
        """One batch of several that differ only in their runs, which must follow on."""
        parts = sorted(batches, key=lambda batch: batch.first_run)
        if not parts:
            raise InputError("There are no batches to join.")
        for before, after in pairwise(parts):
            for field in ("problem", "algorithm", "settings", "horizon", "seed", "leapt"):
                if getattr(before, field) != getattr(after, field):
                    raise InputError(f"Batches that differ in {field} cannot be joined.")
            if before.definition.key != after.definition.key:
                raise InputError("Batches that differ in algorithm cannot be joined.")
            if after.first_run != before.first_run + before.runs:
                raise InputError(
                    f"One batch ends with run {before.first_run + before.runs - 1:,} and the next "
                    f"starts with run {after.first_run:,}, so they cannot be joined."
                )
        growth = parts[0].growth
        if growth:
            pieces = [part.growth.pulls for part in parts if part.growth]
            growth = growth._replace(pulls=frozen(np.concatenate(pieces)))
        best = [part.best_pulls for part in parts if part.best_pulls is not None]
        return replace(
            parts[0],
            growth=growth,
            regret=frozen(np.concatenate([part.regret for part in parts])),
            pulls=frozen(np.concatenate([part.pulls for part in parts])),
            best_pulls=frozen(np.concatenate(best)) if len(best) == len(parts) else None,
        )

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


def check_request(problem: Problem, horizon: int, runs: int, leap: bool = False) -> tuple[int, int]:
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
    cells = len(checkpoints(horizon)) + len(problem.names)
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
    if problem is not None and problem.payoffs is not None:
        raise InputError("Leaping was derived for plain means, so arms with payoffs cannot leap.")


def simulate(
    problem: Problem,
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
) -> Batch:
    """Play many runs. Row r is exactly `trace(..., run=first_run + r)`, whoever plays it.

    `algorithm` is a name, a `formula`, or a class or instance of the caller's own. `workers` is a
    number of threads, or of processes for a class, one a core by default; 1 stays on this thread.
    An `executor` takes their place, and is left open. `progress` is called on the calling thread,
    many times a second, with the share done; it stops the work by raising. `shortcuts` change no
    pull. `leap` draws sums of rewards at once: the same law, but runs that cannot be replayed.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"problem must be a Problem, not {brief(problem)}.")
    definition = algorithm_named(algorithm)
    if leap:
        check_leaper(definition, problem)
    resolved = definition.resolve(settings, problem.degree)
    horizon, runs = check_request(problem, horizon, runs, leap)
    seed = whole_number("seed", seed, 0, MAX_SEED)
    first_run = whole_number("first_run", first_run, 0, MAX_SEED - runs + 1)
    if isinstance(workers, Executor) and executor is None:
        workers, executor = None, workers
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {brief(executor)}.")
    threads = cores() if workers is None else whole_number("workers", workers, 1, MAX_WORKERS)

    task = _Task(
        problem, definition, resolved, horizon, seed, first_run, bool(shortcuts), bool(leap)
    )
    if executor is None and min(threads, runs) == 1:
        results = task(range(runs), progress)
    elif executor is None and isinstance(definition, Policy) and not definition.is_isolated:
        results = _here_or_in_processes(task, runs, threads, progress)
    else:
        results = _in_parts(task, runs, threads, executor, progress)
    return Batch(
        checkpoints(horizon),
        frozen(results.regret),
        frozen(results.pulls),
        problem,
        definition.name,
        resolved,
        horizon,
        seed,
        first_run,
        bool(leap),
        results.growth(problem) if isinstance(results, LeapResults) else None,
        frozen(results.best_pulls) if isinstance(results, Results) else None,
        definition,
    )


@dataclass(frozen=True)
class _Task:
    """All that a worker, perhaps in another process, needs to play some rows of a batch."""

    problem: Problem
    algorithm: Algorithm
    settings: Mapping[str, float]
    horizon: int
    seed: int
    first_run: int
    shortcuts: bool
    leap: bool
    in_processes: bool = False  # for a user's class, which holds the GIL

    def __call__(self, rows: range, progress: Progress | None) -> Results | LeapResults:
        problem, algorithm, first_run = self.problem, self.algorithm, self.first_run + rows.start
        shape = checkpoints(self.horizon), len(rows), len(problem.names)
        if self.leap:
            leapt = new_leap_results(*shape)
            play_leaping(problem, algorithm.uses_graph, self.seed, first_run, leapt, progress)
            return leapt
        if isinstance(algorithm, Policy):
            first = PolicyRun(problem, algorithm, self.horizon, self.seed, first_run)
            work = partial(play_rows, first, *shape[:2])
            if algorithm.is_isolated or self.in_processes:
                return in_worker(algorithm.label, work, progress)
            return work(progress)
        results = new_results(*shape)
        request = problem, algorithm, self.settings, self.seed, first_run, results
        play_compiled(*request, new_decisions(0), self.shortcuts, progress)
        return results


def _in_parts(
    task: _Task, runs: int, threads: int, executor: Executor | None, progress: Progress | None
) -> Results | LeapResults:
    new = new_leap_results if task.leap else new_results
    results = new(checkpoints(task.horizon), runs, len(task.problem.names))
    parts = threads * _PARTS_A_WORKER
    if not task.leap:
        seconds = expected_seconds(task.problem, task.algorithm, task.horizon, runs, workers=1)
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
