"""Runs in the plain loop, for all that has a user's class in it: a policy, or an environment."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from bandits.algorithms.agent import Agent
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.policies.adapter import Adapter
from bandits.algorithms.policies.faults import PolicyError
from bandits.algorithms.policies.isolation import in_worker
from bandits.algorithms.policies.policy import Policy
from bandits.arrays import Floats, Ints, frozen
from bandits.engine.changes import Timeline, timeline_of
from bandits.engine.environment import Environment
from bandits.engine.loop import play
from bandits.engine.request import PlayRequest
from bandits.engine.results import Decisions, Progress, Results, new_decisions
from bandits.engine.sources import RecordedSource
from bandits.engine.user_environment import UserEnvironment
from bandits.errors import InputError

MAX_INDICES = 10_000_000  # steps × arms that a trace keeps
MAX_MEANS = 50_000_000  # the same, of the steps at which an environment's means moved

_SECONDS_A_SLICE = 0.03


class Slice(NamedTuple):
    """Some pulls in a row."""

    arms: Ints
    timeline: Timeline  # at least of these pulls
    rewards: Floats | None  # only of a user's environment, since others can be drawn again


class Recording(NamedTuple):
    algorithm: Algorithm
    decisions: Decisions  # of a policy, only the arms
    source: RecordedSource | None = None
    indices: Floats | None = None  # of a policy, by step, as far as they were kept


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


class _RecordingAgent(Agent):
    """One of our algorithms, which keeps the reasons for its choices if given room for them."""

    decisions = new_decisions(0)

    def __init__(self, request: PlayRequest) -> None:
        world, algorithm, settings, _, seed, run = request
        self._start(algorithm, world.problem, settings, seed, run)

    def update(self, arm: int, reward: float) -> None:
        super().update(arm, reward)
        if self._t < len(self.decisions.arms):
            self.decisions.leaders[self._t] = self._choice.leader
            self.decisions.rules[self._t] = self._choice.rule


class _PlainRun:
    """One run, played a slice at a time."""

    def __init__(self, request: PlayRequest, kind: type[Adapter] = Adapter) -> None:
        world, algorithm, _, self._horizon, seed, run = request
        self.t, self._timeline = 0, timeline_of(world.problem, world.changes)
        self.environment = (
            Environment(world.problem, seed, run, world.changes)
            if world.environment is None
            else UserEnvironment(world.environment, world.problem, seed, run)
        )
        self.learner = (
            kind(algorithm.template, world.problem, self._horizon, seed, run)
            if isinstance(algorithm, Policy)
            else _RecordingAgent(request)
        )

    def play(self, pulls: int) -> Slice:
        environment = self.environment
        with ExitStack() as users_code:
            if isinstance(environment, UserEnvironment):
                users_code.enter_context(environment.generators.in_use())
            if isinstance(self.learner, Adapter):
                users_code.enter_context(self.learner.running())
            arms = np.array(play(self.learner, environment, pulls), np.int32)
        self.t += pulls
        if isinstance(environment, UserEnvironment):
            return Slice(arms, *environment.take_record())
        return Slice(arms, self._timeline, None)

    def slices(self) -> Iterator[Slice]:
        """The run to its horizon, some hundredths of a second at a time."""
        size = 50
        while self.t < self._horizon:
            started = time.perf_counter()
            played = self.play(min(size, self._horizon - self.t))
            size = 1 + int(size * _SECONDS_A_SLICE / (time.perf_counter() - started + 1e-3))
            yield played


def play_rows(first: PlayRequest, results: Results, progress: Progress | None) -> Results:
    """Fill the results with this run and those after it, in this process."""
    times, runs, earlier = results.times, len(results.regret), None
    for row in range(runs):
        playing = _PlainRun(first._replace(world=first.world.of_row(row), run=first.run + row))
        if row < 2 and isinstance(playing.environment, UserEnvironment):
            if earlier:
                playing.environment.warn_if_seeded_as(earlier)
            earlier = playing.environment
        t, totals = 0, np.zeros((3, 1))
        for arms, timeline, _ in playing.slices():
            gaps, best = timeline.gaps(arms, t), timeline.best(t, len(arms))
            totals = np.hstack([totals[:, -1:], [gaps, gaps == 0, best]]).cumsum(axis=1)
            passed = (times > t) & (times <= t + len(arms))
            regret, best_pulls, best_sums = totals[:, times[passed] - t]
            results.regret[row, passed], results.best_pulls[row, passed] = regret, best_pulls
            if results.best_means.size:
                results.best_means[row, passed] = best_sums / times[passed]
            results.pulls[row] += np.bincount(arms, minlength=results.pulls.shape[1])
            t += len(arms)
            if progress:
                progress((row + t / first.horizon) / runs)
        if results.remembered.size and isinstance(playing.learner, Agent):
            results.remembered[row] = playing.learner._state.pulls
    return results


def record(request: PlayRequest, progress: Progress | None) -> Recording:
    """One run. A policy comes back with a story that says which end of its indices is chosen."""
    algorithm, work = request.algorithm, partial(_record, request)
    decisions, source, indices = (
        in_worker(request.culprit, work, progress) if request.is_isolated else work(progress)
    )
    if indices is not None:
        rows = indices[: request.horizon]
        chosen = rows[np.arange(len(rows)), decisions.arms[: len(rows)], None]
        is_lowest = bool((chosen < rows).sum() > (chosen > rows).sum())
        algorithm = replace(algorithm, story=replace(algorithm.story, lowest_wins=is_lowest))
    return Recording(algorithm, decisions, source, indices)


def _record(
    request: PlayRequest, progress: Progress | None
) -> tuple[Decisions, RecordedSource | None, Floats | None]:
    def played(
        playing: _PlainRun, start: float, share: float
    ) -> tuple[Ints, RecordedSource | None]:
        parts, cells = [], 0
        for part in playing.slices():
            parts.append(part)
            cells += 0 if part.rewards is None else part.timeline.means.size
            if cells > MAX_MEANS:
                raise InputError(
                    f"A trace keeps up to {MAX_MEANS:,} of an environment’s means. Lower the "
                    f"horizon to below {playing.t - len(part.arms):,}, or use simulate."
                )
            if progress:
                progress(start + share * playing.t / request.horizon)
        return np.concatenate([part.arms for part in parts]), _source_of(parts)

    # One step past the horizon tells who leads at the horizon.
    decisions, playing = new_decisions(request.horizon + 1), _PlainRun(request, _RecordingAdapter)
    if isinstance(learner := playing.learner, _RecordingAgent):
        learner.decisions = decisions
        decisions.arms[:-1], source = played(playing, 0.0, 1.0)
        return decisions, source, None
    assert isinstance(learner, _RecordingAdapter)
    learner.room = min(request.horizon + 1, MAX_INDICES // len(request.world.problem.names))
    is_computed = learner.computes_indices
    unread = played(_PlainRun(request), 0.0, 0.5) if is_computed else None
    arms, source = played(playing, 0.5 * is_computed, 1 - 0.5 * is_computed)
    decisions.arms[:-1], source = unread or (arms, source)
    if not np.array_equal(decisions.arms[:-1], arms):
        return decisions, source, None
    if learner.rows is not None:
        with suppress(PolicyError):  # one more choice, only for the indices at the horizon
            playing.play(1)
    return decisions, source, learner.rows


def _source_of(parts: list[Slice]) -> RecordedSource | None:
    rewards = [part.rewards for part in parts if part.rewards is not None]
    if not rewards:
        return None
    steps, means = map(np.concatenate, zip(*(part.timeline for part in parts), strict=True))
    has_moved = np.append(True, (means[1:] != means[:-1]).any(axis=1))
    timeline = Timeline(frozen(steps[has_moved]), frozen(means[has_moved]))
    return RecordedSource(timeline, np.concatenate(rewards))
