"""The runs of a job, which arrive in chunks and in any order."""

import threading

from bandits.engine.batch import Batch
from bandits.errors import InputError
from bandits.problem import bytes_held
from bandits.ui.jobs.job import Job


class JobResults:
    """All the runs, made or being made, of the jobs that share a key.

    Callers hold `lock`, except around `batch`.
    """

    def __init__(self, job: Job, lock: threading.Condition) -> None:
        self.seconds_a_run = job.seconds_a_run
        self.size = sum(map(bytes_held, [job.problem, *(job.changes or {}).values()]))
        self.playing: list[range] = []
        self._chunks: dict[int, Batch] = {}  # by first run
        self._errors: dict[int, str] = {}  # by the end of the chunk that failed
        self._timings = 0
        self._lock = lock

    @property
    def runs(self) -> int:
        """How many are in, from run 0 on with none missing."""
        return sum(chunk.runs for chunk in self._leading_chunks())

    def error(self, wanted: int) -> str:
        """Why the first so many runs cannot all be made, if that is known."""
        first = min(self._errors, default=wanted + 1)
        return self._errors[first] if first <= wanted else ""

    def fail(self, runs: range, error: InputError) -> None:
        self._errors[runs.stop] = str(error)

    def first_gap(self, wanted: int) -> range:
        """The first stretch of wanted runs that nobody has taken."""
        if self.error(wanted):
            return range(0)
        taken = {first: chunk.runs for first, chunk in self._chunks.items()}
        taken |= {runs.start: len(runs) for runs in self.playing}
        start = 0
        while start in taken:
            start += taken[start]
        return range(start, min([wanted, *(first for first in taken if first > start)]))

    def add(self, chunk: Batch, seconds: float | None) -> None:
        self._chunks[chunk.first_run] = chunk
        self.size += chunk.nbytes
        if seconds is not None:
            # The first chunks are too short to say much, so each replaces the last.
            weight = 1.0 if self._timings < 2 else max(1 / self._timings, 0.1)
            self.seconds_a_run += weight * (max(seconds, 1e-6) / chunk.runs - self.seconds_a_run)
            self._timings += 1

    def batch(self, runs: int) -> Batch | None:
        """The first so many runs, or as many of them as are in."""
        with self._lock:
            chunks = self._leading_chunks()
        if not chunks:
            return None
        batch = chunks[0]
        if len(chunks) > 1:
            batch = Batch.join(chunks)  # a large copy, so not under the lock
            with self._lock:
                if self._chunks[0] is chunks[0]:
                    for chunk in chunks[1:]:
                        del self._chunks[chunk.first_run]
                    self._chunks[0] = batch
        return batch.first(runs)

    def _leading_chunks(self) -> list[Batch]:
        found, run = [], 0
        while run in self._chunks:
            found.append(self._chunks[run])
            run += found[-1].runs
        return found
