"""Heavy work for many visitors at once: in chunks of runs, shared, and cached.

Each submission gets the same few threads, which take turns, so visitors share the cores evenly even
when a single run takes minutes. A submission's first runs skip the queue, and its threads lower
their priority after them, so that a new request is answered ahead of everybody's long ones.
"""

import math
import threading
import time
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple
from weakref import WeakValueDictionary

from cachetools import LRUCache

from bandits.caching import cache_limit
from bandits.cores import cores
from bandits.engine.batch import Batch
from bandits.errors import InputError
from bandits.ui.jobs.job import Job
from bandits.ui.jobs.priority import lower_priority
from bandits.ui.jobs.results import JobResults
from bandits.ui.jobs.scheduler import Scheduler

CAPACITY = cache_limit(512_000_000)  # bytes of results, for all visitors together
# By default no lower, or it would refuse the work of released links.
MAX_SUBMISSION_BYTES = min(256_000_000, CAPACITY // 2)

_URGENT_SECONDS = 0.1  # of a thread's own time, after which it lowers its priority in any case
_SHORTEST_CHUNK, _LONGEST_CHUNK = 0.006, 0.15  # seconds; chunks grow as a submission ages


class JobStatus(NamedTuple):
    batches: list[Batch | None]  # one a job, of its runs so far
    errors: list[str]  # one a job, and empty unless a user's algorithm failed; it then has no batch
    is_done: bool
    fraction: float  # of the time that the whole takes
    seconds_left: float


@dataclass(eq=False)
class _Submission:
    jobs: tuple[Job, ...]
    results: list[JobResults]  # one a job
    is_wanted: Callable[[], bool]
    began: float = field(default_factory=time.perf_counter)
    error: Exception | None = None

    @property
    def pairs(self) -> list[tuple[Job, JobResults]]:
        return list(zip(self.jobs, self.results, strict=True))

    def has_runs(self, most: float = math.inf) -> bool:
        """Whether every job has failed or has all its runs, or at least `most`."""
        return all(
            results.runs >= min(job.runs, most) or results.error(job.runs)
            for job, results in self.pairs
        )

    def next_task(self) -> tuple[Job, JobResults, range] | None:
        """The job that is farthest behind, and its first runs that nobody has taken.

        Threads keep off an algorithm that waits for the compiler or has a thread already, so that
        one which is slow, or never ends, does not hold up the others. Uncompiled runs would only
        share the GIL, so they go one at a time, and every job's first comes before any second.
        """
        playing = [(job, runs) for job, results in self.pairs for runs in results.playing]
        busy = {job.definition.key for job, _ in playing}
        is_gil_taken = any(job.is_uncompiled(runs.start) for job, runs in playing)

        def rank(task: tuple[Job, JobResults, range]) -> tuple[bool, bool, float]:
            job, _, gap = task
            must_wait = not (job.is_ready or job.is_uncompiled(gap.start))
            return must_wait, job.definition.key in busy, gap.start / job.runs

        tasks = [(job, results, results.first_gap(job.runs)) for job, results in self.pairs]
        free = [
            (job, results, gap)
            for job, results, gap in tasks
            if gap and not (is_gil_taken and job.is_uncompiled(gap.start))
        ]
        return min(free, key=rank, default=None)


class _CancelledError(Exception):
    pass


class Pool:
    def __init__(self, capacity: int = CAPACITY, threads: int | None = None) -> None:
        self._threads = threads or cores()
        self._scheduler = Scheduler(self._threads)
        self._changed = threading.Condition()
        self._submissions: dict[Hashable, _Submission] = {}  # unfinished, by owner
        self._cache: LRUCache[Hashable, JobResults] = LRUCache(capacity, lambda held: held.size)
        # Also those that the cache has evicted while a submission still holds them.
        self._results: WeakValueDictionary[Hashable, JobResults] = WeakValueDictionary()

    @property
    def size(self) -> int:
        """The bytes of results in the cache."""
        return int(self._cache.currsize)

    @property
    def owners(self) -> int:
        """How many are waiting for work."""
        return len(self._submissions)

    def submit(
        self, owner: Hashable, jobs: Sequence[Job], is_wanted: Callable[[], bool] = lambda: True
    ) -> None:
        """Start on these jobs in place of the owner's last, and go on while they are wanted.

        If they are the same as the last, this raises whatever went wrong with those.
        """
        jobs = tuple(jobs)
        check_size(jobs)
        with self._changed:
            last = self._submissions.get(owner)
            is_same = last and signature(last.jobs) == signature(jobs)
            if last and is_same and not last.error:
                last.is_wanted = is_wanted
                return
            self.cancel(owner)
            if last and is_same and last.error:
                raise last.error
            for other in [o for o, theirs in self._submissions.items() if not theirs.is_wanted()]:
                self.cancel(other)
            submission = _Submission(jobs, [self._results_of(job) for job in jobs], is_wanted)
            if submission.has_runs():
                return
            others = [job for other in self._submissions.values() for job in other.jobs]
            # A submission must leave as much as it takes, so large ones never shut out the small.
            if _bytes([*others, *jobs]) + _bytes(jobs) > self._cache.maxsize:
                raise InputError(
                    "The server’s memory is taken by other visitors’ work. "
                    "Ask for fewer runs, or try again in a minute."
                )
            self._submissions[owner] = submission
            threads = min(self._threads, max(2, self._threads // len(self._submissions)))
        # Any user's class may keep a thread for ever.
        classes = {job.definition.key for job in jobs if job.definition.is_policy}
        for _ in range(max(threads, len(classes) + 1)):
            threading.Thread(target=self._work, args=(owner, submission), daemon=True).start()

    def cancel(self, owner: Hashable) -> None:
        """Stop the owner's work. The runs that are finished stay in the cache."""
        with self._changed:
            if submission := self._submissions.pop(owner, None):
                for job, results in submission.pairs:
                    self._store(job, results)
            self._changed.notify_all()

    def wait(self, owner: Hashable, seconds: float, *, for_first_runs: bool = False) -> None:
        """Wait this long at most for the owner's work to end, or for a run of every job."""

        def is_over() -> bool:
            submission = self._submissions.get(owner)
            if submission is None or submission.error:
                return True
            return for_first_runs and submission.has_runs(1)

        with self._changed:
            self._changed.wait_for(is_over, seconds)

    def status(self, jobs: Sequence[Job]) -> JobStatus:
        """What there is of these jobs now. It starts nothing."""
        batches: list[Batch | None] = []
        errors: list[str] = []
        whole = left = longest = 0.0
        for job in jobs:
            with self._changed:
                results = self._results_of(job)
                errors.append(results.error(job.runs))
            if errors[-1]:  # the runs that happened to work would be a biased sample
                batches.append(None)
                continue
            batches.append(batch := results.batch(job.runs))
            pace, missing = results.seconds_a_run, job.runs - (batch.runs if batch else 0)
            whole, left = whole + job.runs * pace, left + missing * pace
            longest = max(longest, pace if missing else 0.0)
        is_done = all(
            error or (batch and batch.runs == job.runs)
            for job, batch, error in zip(jobs, batches, errors, strict=True)
        )
        fraction = 1 - left / whole if whole else float(is_done)
        return JobStatus(batches, errors, is_done, fraction, max(left / self._threads, longest))

    def _results_of(self, job: Job) -> JobResults:
        results = self._cache.get(job.key) or self._results.get(job.key)
        if results is None:
            results = self._results[job.key] = JobResults(job, self._changed)
        return results

    def _store(self, job: Job, results: JobResults) -> None:
        with suppress(ValueError):  # larger than the whole cache
            self._cache[job.key] = results

    def _work(self, owner: Hashable, submission: _Submission) -> None:
        """One thread's life: play the submission's chunks until none is left or wanted."""
        is_urgent = True

        def check(_: float) -> None:
            nonlocal is_urgent
            is_late = runs.start or time.thread_time() > _URGENT_SECONDS
            # Plain Python holds the GIL, so to starve it would stall every page.
            if is_urgent and is_late and not job.is_uncompiled(runs.start):
                is_urgent = False
                lower_priority()
            if not is_urgent and job.is_ready:  # nobody should queue behind the compiler
                self._scheduler.acquire()
            if self._submissions.get(owner) is not submission or not submission.is_wanted():
                with self._changed:  # a chunk is worth finishing if anybody wants it
                    if not self._is_wanted(results):
                        raise _CancelledError

        while task := self._next_chunk(owner, submission):
            job, results, runs = task
            began, chunk = time.perf_counter(), None
            is_timed = job.is_ready  # and so not timing the compiler
            try:
                check(0.0)
                chunk = job.play(runs, check)
            except _CancelledError:
                pass
            except InputError as error:
                with self._changed:
                    results.fail(runs, error)
            except Exception as error:  # the owner's next call raises it
                submission.error = error
            self._scheduler.release()
            with self._changed:
                results.playing.remove(runs)
                if chunk:
                    results.add(chunk, time.perf_counter() - began if is_timed else None)
                self._store(job, results)
                self._changed.notify_all()

    def _next_chunk(
        self, owner: Hashable, submission: _Submission
    ) -> tuple[Job, JobResults, range] | None:
        with self._changed:
            while self._submissions.get(owner) is submission and not submission.error:
                if submission.has_runs() or not submission.is_wanted():
                    self.cancel(owner)
                    break
                if not (task := submission.next_task()):
                    self._changed.wait(1.0)  # other threads have the rest
                    continue
                job, results, gap = task
                age = time.perf_counter() - submission.began if gap.start else 0.0
                seconds = min(max(age / 2, _SHORTEST_CHUNK), _LONGEST_CHUNK)
                runs = gap[: max(int(seconds / max(results.seconds_a_run, 1e-6)), 1)]
                runs = runs[:1] if job.is_uncompiled(runs.start) else runs
                results.playing.append(runs)
                return job, results, runs
        return None

    def _is_wanted(self, results: JobResults) -> bool:
        return any(results in one.results and one.is_wanted() for one in self._submissions.values())


def signature(jobs: Sequence[Job]) -> list[tuple[Hashable, int]]:
    """Equal for lists of jobs that ask for the same runs."""
    return [(job.key, job.runs) for job in jobs]


def check_size(jobs: Sequence[Job]) -> None:
    size = _bytes(jobs)
    if size > MAX_SUBMISSION_BYTES:
        runs = int(max(job.runs for job in jobs) * MAX_SUBMISSION_BYTES / size)
        raise InputError(
            f"These results would take {size / 1e6:,.0f} MB, and a page holds "
            f"{MAX_SUBMISSION_BYTES / 1e6:,.0f} MB. Lower the runs to {runs:,}, or choose fewer "
            "algorithms. Python and the command line allow far more."
        )


def _bytes(jobs: Sequence[Job]) -> int:
    """Jobs that share a key share their runs, so only the largest counts."""
    by_runs = sorted(jobs, key=lambda job: job.runs)
    return sum({job.key: job.runs * job.bytes_a_run for job in by_runs}.values())
