"""A page's heavy work, done by the one pool that all visitors share."""

import itertools
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from bandits.engine.batch import Batch
from bandits.engine.fast import warm
from bandits.errors import InputError, counted
from bandits.ui.jobs.job import Job
from bandits.ui.jobs.pool import JobStatus, Pool, check_size, signature
from bandits.ui.shell.components import mount
from bandits.ui.shell.text import plain

POOL = Pool()
_PREVIEW_SECONDS = 2  # of long work are done before the visitor confirms it
_FIRST_RUNS_SECONDS = 0.25
_FIRST_UNCOMPILED_SECONDS = 3  # drawing empty axes would only hold up the first curves
_SUSPECT_SECONDS = 5  # of a user's class with no run to show
_SHARE_FOR_REDRAWS = 0.25  # of a core, for redrawing all visitors' results as their runs arrive

_ticks = itertools.count()


def request(name: str, jobs: Sequence[Job], timeout: float = 0.0) -> JobStatus:
    """Ask for these jobs in place of the last of this name, and say how they stand.

    It waits up to `timeout` seconds for them. Ask again, with the same jobs, for more runs. A
    job that has failed raises its `InputError`.
    """
    _submit(name, jobs)
    POOL.wait((visitor_id(), name), timeout)
    status = POOL.status(jobs)
    if error := max(status.errors, default=""):
        raise InputError(error)
    return status


def _submit(name: str, jobs: Sequence[Job]) -> None:
    st.session_state.setdefault("jobs_asked", {})[name] = next(_ticks)
    if unready := [job.definition for job in jobs if not (job.leap or job.is_ready)]:
        warm.prefer(unready, jobs[0].problem)
    visitor = visitor_id()
    POOL.submit((visitor, name), jobs, lambda: _is_present(visitor))


@contextmanager
def page_run() -> Iterator[None]:
    """Around a page's script: afterwards, stop the work that it no longer asks for."""
    began, visitor = next(_ticks), visitor_id()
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
    def age(self) -> float:
        return time.monotonic() - self.began

    @property
    def pause(self) -> float:
        """Seconds until the next redraw: more for an old job, a large one, or a busy server."""
        by_age = min(0.15 + self.age / 8, 1.5)
        return max(by_age, min(self.cost * POOL.owners / _SHARE_FOR_REDRAWS, 4.0))


def follow(
    name: str,
    jobs: Sequence[Job],
    draw: Callable[[list[Batch | None]], None],
    confirm_after: float = 30,
) -> None:
    """Show progress with Stop, and under it `draw(batches)`, again and again as runs arrive.

    A batch is None until its first run is in, and if its job fails, which is said above the rest.
    Only `draw` is rerun, so keep controls outside it. Work of more than `confirm_after` seconds
    stops after a preview, until the visitor says to go on.
    """
    asked = hash(tuple(signature(jobs)))
    every_run = tuple(job.runs for job in jobs)

    def allow(runs: tuple[int, ...] | None) -> None:
        st.session_state[f"job_{name}"] = _Permission(asked, time.monotonic(), runs)

    @st.fragment
    def progress_and_results() -> None:
        began = time.thread_time()
        try:
            check_size(jobs)
            last = st.session_state.get(f"job_{name}")
            is_new = last is None or last.signature != asked
            if is_new:
                allow(_allowed_at_first(jobs, confirm_after))
            permission: _Permission = st.session_state[f"job_{name}"]
            runs = permission.allowed or ()
            started = [replace(job, runs=n) for job, n in zip(jobs, runs, strict=False) if n]
            _submit(name, started)
            is_working = not POOL.status(started).is_done
        except InputError as error:
            st.error(plain(str(error)))
            return
        if is_new:
            is_slow = any(job.is_uncompiled(0) for job in started)
            seconds = _FIRST_UNCOMPILED_SECONDS if is_slow else _FIRST_RUNS_SECONDS
            POOL.wait((visitor_id(), name), seconds, for_first_runs=True)
        status = POOL.status(jobs)
        has_previewed = not is_working and permission.allowed not in (None, every_run)
        if has_previewed and status.seconds_left <= confirm_after:  # quicker than the model feared
            allow(every_run)
            is_working = True
        state = "done" if status.is_done else "working" if is_working else "held"
        with st.container():  # so that an error does not move, and so remount, the figures
            mount(
                "ui/jobs/assets/progress.js",
                key=f"progress_{name}",
                sheets=("ui/jobs/assets/progress.css",),
                data={
                    "state": state,
                    "fraction": status.fraction,
                    "text": _progress_text(jobs, status, state, permission.age),
                    "pause": int(1000 * permission.pause),
                    "tick": next(_ticks) if state == "working" else 0,
                },
                on={
                    "refresh": lambda _: None,
                    "stop": lambda _: allow(None),
                    "start": lambda _: allow(every_run),
                },
            )
            _show_errors(jobs, status)
        draw(status.batches)
        permission.cost = time.thread_time() - began

    progress_and_results()


def _show_errors(jobs: Sequence[Job], status: JobStatus) -> None:
    """The first of each algorithm's."""
    first: dict[str, str] = {}
    for job, error in zip(jobs, status.errors, strict=True):
        if error:
            first.setdefault(job.definition.label, error)
    for label, error in first.items():
        st.error(plain(error if label in error else f"{label}: {error}"))


def _allowed_at_first(jobs: Sequence[Job], confirm_after: float) -> tuple[int, ...]:
    """Every run, or of a long job as many as make a quick preview."""
    seconds = POOL.status(jobs).seconds_left
    share = 1.0 if seconds <= confirm_after else _PREVIEW_SECONDS / seconds
    return tuple(
        max(int(job.runs * share), 1 if job.seconds_a_run < _PREVIEW_SECONDS else 0) for job in jobs
    )


def _progress_text(jobs: Sequence[Job], status: JobStatus, state: str, age: float) -> str:
    triples = zip(jobs, status.batches, status.errors, strict=True)
    pairs = [(job, batch) for job, batch, error in triples if not error]
    wanted = sum(job.runs for job, _ in pairs)
    done = sum(batch.runs for batch in status.batches if batch)
    if state == "done":
        return f"All {wanted:,} runs are in." if wanted > 1 else "The run is in." * wanted
    silent = [job for job, batch in pairs if not batch and job.definition.is_policy]
    wait = duration(status.seconds_left)
    if state == "held":
        if silent and done:
            return (
                f"{done:,} of {wanted:,} runs are shown, and none of {silent[0].definition.label}."
            )
        if done:
            return f"{done:,} of {wanted:,} runs are shown. The rest would take {wait}."
        return f"{counted(wanted, 'run')} would take {wait}."
    if silent and age > _SUSPECT_SECONDS + 3 * silent[0].seconds_a_run:
        label = silent[0].definition.label
        return f"{label} has not finished a run in {age:.0f} seconds. Is it in an endless loop?"
    if late := [job.definition.label for job, _ in pairs if not job.is_ready]:
        so_far = f"{counted(done, 'run')} so far. " * bool(done)
        return f"{so_far}Getting {late[0]} ready, which is slow only on the very first start."
    return f"{done:,} of {counted(wanted, 'run')}, {wait} to go"


def duration(seconds: float) -> str:
    if seconds < 1:
        return "under a second"
    for unit, length in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= 1.5 * length:
            return f"about {counted(round(seconds / length), unit)}"
    return f"about {counted(round(seconds), 'second')}"


def visitor_id() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def _is_present(visitor: str) -> bool:
    return not Runtime.exists() or bool(Runtime.instance().is_active_session(visitor))
