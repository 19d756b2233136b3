"""A page's heavy work, done by the one pool that all visitors share."""

import itertools
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from bandits.algorithms import algorithm_named
from bandits.engine.batch import Batch
from bandits.errors import InputError, counted
from bandits.ui.jobs.job import Job
from bandits.ui.jobs.pool import JobStatus, Pool, check_size
from bandits.ui.shell.components import mount
from bandits.ui.shell.text import plain

POOL = Pool()
LONG_SECONDS = 30  # longer work waits for the visitor to confirm it
_PREVIEW_SECONDS = 2  # of it are done meanwhile
_FIRST_RUNS_SECONDS = 0.25
_SHARE_FOR_REDRAWS = 0.25  # of a core, for redrawing all visitors' results as their runs arrive

_ticks = itertools.count()


def request(name: str, jobs: Sequence[Job], timeout: float = 0.0) -> JobStatus:
    """Ask for these jobs in place of the last of this name, and say how they stand.

    It waits up to `timeout` seconds for them. Ask again, with the same jobs, for more runs.
    """
    st.session_state.setdefault("jobs_asked", {})[name] = next(_ticks)
    visitor = _visitor()
    POOL.submit((visitor, name), jobs, lambda: _is_present(visitor))
    POOL.wait((visitor, name), timeout)
    return POOL.status(jobs)


@contextmanager
def page_run() -> Iterator[None]:
    """Around a page's script: afterwards, stop the work that it no longer asks for."""
    began, visitor = next(_ticks), _visitor()
    asked = st.session_state.setdefault("jobs_asked", {})
    try:
        yield
    finally:
        for name, tick in list(asked.items()):
            if tick < began:
                POOL.cancel((visitor, name))


@dataclass
class _Permission:
    """What the visitor has said about the jobs on the page."""

    signature: int
    began: float
    allowed: tuple[int, ...] | None  # runs of each job; None while the visitor has stopped it
    cost: float = 0.0  # seconds that its last redraw took

    @property
    def pause(self) -> float:
        """Seconds until the next redraw: more for an old job, a large one, or a busy server."""
        by_age = min(0.15 + (time.monotonic() - self.began) / 8, 1.5)
        return max(by_age, min(self.cost * POOL.owners / _SHARE_FOR_REDRAWS, 4.0))


def follow(name: str, jobs: Sequence[Job], draw: Callable[[list[Batch | None]], None]) -> None:
    """Show progress with Stop, and under it `draw(batches)`, again and again as runs arrive.

    A batch is None until its first run is in. Only `draw` is rerun, so keep controls outside it.
    """
    signature = hash(tuple((job.key, job.runs) for job in jobs))
    every_run = tuple(job.runs for job in jobs)

    def allow(runs: tuple[int, ...] | None) -> None:
        st.session_state[f"job_{name}"] = _Permission(signature, time.monotonic(), runs)

    @st.fragment
    def progress_and_results() -> None:
        began = time.thread_time()
        try:
            check_size(jobs)
            last = st.session_state.get(f"job_{name}")
            is_new = last is None or last.signature != signature
            if is_new:
                allow(_allowed_at_first(jobs))
            permission: _Permission = st.session_state[f"job_{name}"]
            runs = permission.allowed or ()
            started = [replace(job, runs=n) for job, n in zip(jobs, runs, strict=False) if n]
            is_working = not request(name, started).is_done
        except InputError as error:
            st.error(plain(str(error)))
            return
        if is_new:
            POOL.wait((_visitor(), name), _FIRST_RUNS_SECONDS, for_first_runs=True)
        status = POOL.status(jobs)
        has_previewed = not is_working and permission.allowed not in (None, every_run)
        if has_previewed and status.seconds_left <= LONG_SECONDS:  # quicker than the model feared
            allow(every_run)
            is_working = True
        state = "done" if status.is_done else "working" if is_working else "held"
        mount(
            "ui/jobs/assets/progress.js",
            key=f"progress_{name}",
            sheets=("ui/jobs/assets/progress.css",),
            data={
                "state": state,
                "fraction": status.fraction,
                "text": _progress_text(jobs, status, state),
                "pause": int(1000 * permission.pause),
                "tick": next(_ticks) if state == "working" else 0,
            },
            on={
                "refresh": lambda _: None,
                "stop": lambda _: allow(None),
                "start": lambda _: allow(every_run),
            },
        )
        draw(status.batches)
        permission.cost = time.thread_time() - began

    progress_and_results()


def _allowed_at_first(jobs: Sequence[Job]) -> tuple[int, ...]:
    """Every run, or of a long job as many as make a quick preview."""
    seconds = POOL.status(jobs).seconds_left
    share = 1.0 if seconds <= LONG_SECONDS else _PREVIEW_SECONDS / seconds
    return tuple(
        max(int(job.runs * share), 1 if job.seconds_a_run < _PREVIEW_SECONDS else 0) for job in jobs
    )


def _progress_text(jobs: Sequence[Job], status: JobStatus, state: str) -> str:
    wanted = sum(job.runs for job in jobs)
    done = sum(batch.runs for batch in status.batches if batch)
    if state == "done":
        return f"All {wanted:,} runs are in." if wanted > 1 else "The run is in."
    wait = duration(status.seconds_left)
    if state == "held":
        if done:
            return f"{done:,} of {wanted:,} runs are shown. The rest would take {wait}."
        return f"{counted(wanted, 'run')} would take {wait}."
    pairs = zip(jobs, status.batches, strict=True)
    if late := [job for job, batch in pairs if not batch and not job.is_ready]:
        label = algorithm_named(late[0].algorithm).label
        return f"Getting {label} ready. On the very first start, compiling it takes some seconds."
    return f"{done:,} of {counted(wanted, 'run')}, {wait} to go"


def duration(seconds: float) -> str:
    if seconds < 1:
        return "under a second"
    for unit, length in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= 1.5 * length:
            return f"about {counted(round(seconds / length), unit)}"
    return f"about {counted(round(seconds), 'second')}"


def _visitor() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def _is_present(visitor: str) -> bool:
    return not Runtime.exists() or bool(Runtime.instance().is_active_session(visitor))
