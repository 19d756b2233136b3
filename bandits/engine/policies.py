"""Runs of a user's class, in the plain loop."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from bandits.algorithms.policies.adapter import Adapter
from bandits.algorithms.policies.faults import PolicyError
from bandits.algorithms.policies.isolation import in_worker
from bandits.algorithms.policies.policy import Policy
from bandits.arrays import Floats, Ints
from bandits.engine.environment import Environment
from bandits.engine.loop import play
from bandits.engine.results import Progress, Results, new_results
from bandits.problem import Problem

MAX_INDICES = 10_000_000  # steps × arms that a trace keeps

_SECONDS_A_SLICE = 0.03


class PolicyRun(NamedTuple):
    problem: Problem
    policy: Policy
    horizon: int
    seed: int
    run: int


class _RecordingAdapter(Adapter):
    """Also keeps the class's indices, as they are once it has chosen."""

    rows: Floats | None = None
    room = 0  # in steps

    def select_arm(self) -> int:
        arm = super().select_arm()
        if self.t < self.room and (indices := self.indices()) is not None:
            if self.rows is None:
                self.rows = np.full((self.room, len(indices)), np.nan)
            self.rows[self.t] = indices
        return arm


class _SlicedRun:
    """One run, played a slice at a time."""

    def __init__(self, request: PolicyRun, kind: type[Adapter] = Adapter) -> None:
        problem, policy, self._horizon, seed, run = request
        self._environment = Environment(problem, seed, run)
        self.adapter = kind(policy.template, problem, self._horizon, seed, run)

    def play(self, pulls: int) -> Ints:
        with self.adapter.running():
            return np.array(play(self.adapter, self._environment, pulls), np.int32)

    def slices(self) -> Iterator[Ints]:
        """The arms to the horizon, some hundredths of a second at a time."""
        size = 50
        while self.adapter.t < self._horizon:
            started = time.perf_counter()
            arms = self.play(min(size, self._horizon - self.adapter.t))
            size = 1 + int(size * _SECONDS_A_SLICE / (time.perf_counter() - started + 1e-3))
            yield arms


def play_rows(first: PolicyRun, times: Ints, runs: int, progress: Progress | None) -> Results:
    """So many runs from this one on, in this process."""
    gaps = first.problem.gaps
    results = new_results(times, runs, len(gaps))
    results.pulls[:] = 0
    for row in range(runs):
        t, regret, best = 0, np.zeros(1), np.zeros(1, np.int64)
        for arms in _SlicedRun(first._replace(run=first.run + row)).slices():
            regret = np.cumsum(np.append(regret[-1], gaps[arms]))
            best = np.cumsum(np.append(best[-1], gaps[arms] == 0))
            passed = (times > t) & (times <= t + len(arms))
            results.regret[row, passed] = regret[times[passed] - t]
            results.best_pulls[row, passed] = best[times[passed] - t]
            results.pulls[row] += np.bincount(arms, minlength=len(gaps))
            t += len(arms)
            if progress:
                progress((row + t / first.horizon) / runs)
    return results


def record(request: PolicyRun, progress: Progress | None) -> tuple[Policy, Ints, Floats | None]:
    """One run's arms and indices, and the policy with a story that says which end is chosen."""
    policy, work = request.policy, partial(_record, request)
    arms, indices = in_worker(policy, work, progress) if policy.is_isolated else work(progress)
    if indices is not None:
        rows = indices[: len(arms)]
        chosen = rows[np.arange(len(rows)), arms[: len(rows)], None]
        is_lowest = bool((chosen < rows).sum() > (chosen > rows).sum())
        policy = replace(policy, story=replace(policy.story, lowest_wins=is_lowest))
    return policy, arms, indices


def _record(request: PolicyRun, progress: Progress | None) -> tuple[Ints, Floats | None]:
    def arms_of(playing: _SlicedRun, start: float, share: float) -> Ints:
        parts = []
        for part in playing.slices():
            parts.append(part)
            if progress:
                progress(start + share * playing.adapter.t / request.horizon)
        return np.concatenate(parts)

    playing = _SlicedRun(request, _RecordingAdapter)
    adapter = playing.adapter
    assert isinstance(adapter, _RecordingAdapter)
    adapter.room = min(request.horizon + 1, MAX_INDICES // len(request.problem.names))
    is_computed = adapter.computes_indices
    plain = arms_of(_SlicedRun(request), 0.0, 0.5) if is_computed else None
    arms = arms_of(playing, 0.5 * is_computed, 1 - 0.5 * is_computed)
    if plain is not None and not np.array_equal(arms, plain):
        return plain, None
    if adapter.rows is not None:
        with suppress(PolicyError):  # one more choice, only for the indices at the horizon
            playing.play(1)
    return arms, adapter.rows
