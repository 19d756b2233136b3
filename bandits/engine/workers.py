"""Shares a batch's runs among threads, or among the workers of any executor."""

import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from queue import Empty, SimpleQueue

from bandits.engine.leaping import LeapResults
from bandits.engine.results import Progress, Results

Rows = Results | LeapResults  # the times, then arrays with one row a run
# Plays the rows of a range. It must pickle, to reach another process.
Task = Callable[[range, Progress | None], Rows]

_SECONDS_BETWEEN_REPORTS = 0.05


class _AbandonedError(Exception):
    """Ends a thread's task once nobody waits for it."""


def share_out(
    task: Task, results: Rows, parts: int, executor: Executor, progress: Progress | None
) -> None:
    """Fill the results in so many parts, and report progress on the calling thread.

    If that raises, or on Ctrl-C, no further part starts. Threads also drop the part in hand.
    """
    runs = len(results.regret)
    spans = [range(runs * part // parts, runs * (part + 1) // parts) for part in range(parts)]
    runs_done = dict.fromkeys(spans, 0.0)
    abandoned = threading.Event()

    def reporter(span: range) -> Progress | None:
        def report(share: float) -> None:
            if abandoned.is_set():
                raise _AbandonedError
            runs_done[span] = share * len(span)

        return report if isinstance(executor, ThreadPoolExecutor) else None

    pending: dict[Future[Rows], range] = {}
    finished: SimpleQueue[Future[Rows]] = SimpleQueue()
    try:
        for span in spans:
            future = executor.submit(task, span, reporter(span))
            pending[future] = span
            future.add_done_callback(finished.put)
        while pending:
            try:
                future = finished.get(timeout=_SECONDS_BETWEEN_REPORTS)
            except Empty:
                pass
            else:
                span, part = pending.pop(future), future.result()
                for whole, piece in zip(results[1:], part[1:], strict=True):
                    whole[span.start : span.stop] = piece
                runs_done[span] = len(span)
            if progress:
                progress(sum(runs_done.values()) / runs)
    finally:
        abandoned.set()
        for future in pending:
            future.cancel()
