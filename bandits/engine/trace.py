"""One run, recorded so that it can be opened at any step.

A trace holds a few numbers a step and never a table of steps × arms: the state at a step is looked
up, and its scores are asked of the algorithm again.
"""

from collections.abc import Generator, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bandits.algorithms import algorithm_named
from bandits.algorithms.agent import Snapshot
from bandits.algorithms.definition import Algorithm, Story
from bandits.algorithms.learning import new_state, seed_state
from bandits.algorithms.state import NO_ARM
from bandits.arrays import Floats, Ints, frozen
from bandits.engine.changes import Changes, Timeline, problem_at
from bandits.engine.fast.kernels import replay, score_kernel
from bandits.engine.fast.runner import origin_of, play_compiled
from bandits.engine.history import Occurrences, RunHistory
from bandits.engine.plain import Recording, record
from bandits.engine.request import PlayRequest
from bandits.engine.results import Decisions, Progress, new_decisions, new_results
from bandits.engine.sources import SeededSource, Source
from bandits.engine.user_environment import EnvironmentClass
from bandits.engine.world import ProblemMaker, World, checked_world
from bandits.errors import InputError, whole_number
from bandits.jit import quiet_arithmetic
from bandits.problem import Problem
from bandits.rng import MAX_SEED

MAX_HORIZON = 20_000_000  # a trace takes some 60 bytes a step


@dataclass(frozen=True, eq=False)
class Table:
    """A run at several steps: one row a step, and from `pulls` on one column an arm."""

    steps: Ints
    leaders: Ints  # NO_ARM in the first round
    led: Ints  # steps that the leader has led, this one included
    pulls: Ints
    estimates: Floats
    scores: Floats
    extras: Mapping[str, Floats]  # what else the story's `working` quotes
    remembered: Ints  # the pulls that a window has left the algorithm


@dataclass(frozen=True, eq=False, repr=False)
class Trace:
    """A recorded run; see `trace`. Entry t of `arms` and `rewards` is pull t + 1."""

    problem: Problem
    algorithm: str
    settings: Mapping[str, float]
    horizon: int
    seed: int
    run: int
    _definition: Algorithm
    _world: World
    _source: Source
    _decisions: Decisions
    _indices: Floats | None = None  # of a user's class, by step, as far as they were kept

    @property
    def definition(self) -> Algorithm:
        return self._definition

    @property
    def changes(self) -> Changes:
        """The problem from each step of a change on. `problem` is the one before them."""
        return self._world.changes

    @property
    def environment(self) -> EnvironmentClass | None:
        return self._world.environment

    @property
    def fixed_until(self) -> int:
        """The pulls for which `problem` is the whole truth, so that its bounds hold."""
        return self._world.fixed_until(self.horizon)

    @cached_property
    def timeline(self) -> Timeline:
        """The true means, and the steps at which they move."""
        return self._source.timeline

    def means_at(self, steps: ArrayLike) -> Floats:
        """The true means of the pull that follows each step: one row a step."""
        return self.timeline.means[self.timeline.rows_at(steps)]

    def problem_at(self, step: int) -> Problem:
        """The problem with the true means of pull `step` + 1."""
        step = whole_number("step", step, 0, self.horizon)
        if self.environment is not None:
            return self.problem.replace(means=self.means_at(step))
        return problem_at(self.problem, self.changes, step)

    @property
    def story(self) -> Story:
        """How Live explains this run."""
        return self.definition.story_for(self.settings, len(self.problem.names))

    @property
    def label(self) -> str:
        """The algorithm's name, with its settings."""
        return self.definition.label_with(self.settings)

    @property
    def arms(self) -> Ints:
        return self._decisions.arms[: self.horizon]

    @property
    def leaders(self) -> Ints:
        """The leader after t pulls, for t from 0 to the horizon; −1 in the first round."""
        return self._decisions.leaders

    @property
    def rules(self) -> Ints:
        """Which of the algorithm's rules chose each pull."""
        return self._decisions.rules[: self.horizon]

    @cached_property
    def rewards(self) -> Floats:
        return frozen(self._pulled.in_time(self._rewards_by_arm) * self._payoffs[self.arms])

    @property
    def gaps(self) -> Floats:
        """What each pull cost: the best mean of its moment, less that of its arm."""
        return self.timeline.gaps(self.arms)

    @cached_property
    def regret(self) -> Floats:
        """The sum of the gaps after each pull."""
        return frozen(np.cumsum(self.gaps))

    def at(self, step: int) -> Snapshot:
        """The state after `step` pulls, from 0 to the horizon."""
        step = whole_number("step", step, 0, self.horizon)
        table = self.table([step])
        leader = None if table.leaders[0] == NO_ARM else int(table.leaders[0])
        chosen = int(self.arms[step]) if step < self.horizon else None
        candidates: tuple[int, ...]
        if self.definition.is_policy:
            candidates = tuple(range(len(self.problem.names)))
        elif leader is None:
            candidates = () if chosen is None else (chosen,)
        else:
            candidates = self.candidates(leader)
        columns = table.pulls[0], table.estimates[0], table.scores[0]
        return Snapshot(step, *columns, leader, candidates, chosen, table.remembered[0])

    def candidates(self, leader: int) -> tuple[int, ...]:
        """The arms that the algorithm weighs while this arm leads."""
        if self.definition.uses_graph:
            return tuple(sorted((leader, *self.problem.neighbours[leader])))
        return tuple(range(len(self.problem.names)))

    def table(self, steps: ArrayLike) -> Table:
        """The state at each of many steps, far quicker than `at` in a loop."""
        times = np.array(steps, np.int64, ndmin=1)
        if times.size and not 0 <= times.min() <= times.max() <= self.horizon:
            raise InputError(f"steps must be from 0 to the horizon, {self.horizon:,}.")
        arms = np.arange(len(self.problem.names))[:, None]
        found = *self._history.at(times, arms), self._led.before(times, arms)
        by_step: list[Any] = [np.ascontiguousarray(each.T) for each in found]
        pulls, remembered, sums, squares, led = by_step
        estimates = self._estimates(arms.T, remembered, sums)
        leaders = self.leaders[times].astype(np.int64)
        # The first round has no leader, so its scores are measured against the best arm so far.
        best_so_far = np.where(pulls > 0, estimates, -np.inf).argmax(axis=1)
        references = np.where(leaders == NO_ARM, best_so_far, leaders)

        def ask(algorithm: Algorithm, settings: Mapping[str, float]) -> Floats:
            state = new_state(self.problem, algorithm.packed(settings))
            state.bookkeeping.firsts[:] = self._history.firsts
            with quiet_arithmetic():
                seed_state(state, self.seed, self.run)
            scores = np.full(pulls.shape, np.nan)
            rows = times, references, remembered, led, sums, squares
            score_kernel(algorithm.score)(state, *rows, scores, work=pulls.size / 4)
            return scores

        definition, origin = self.definition, self._source.origin
        if definition.is_policy:
            scores = np.full(pulls.shape, np.nan)
            if self._indices is not None:
                is_kept = times < len(self._indices)
                scores[is_kept] = self._indices[times[is_kept]]
        else:
            scores = ask(definition, self.settings) + origin * definition.story.scores_are_means
        extras = {name: ask(algorithm, {}) for name, algorithm in definition.extras.items()}
        leader_led = led[np.arange(len(times)), references] + 1
        return Table(
            times, leaders, leader_led, pulls, estimates + origin, scores, extras, remembered
        )

    def lookup(self, steps: Ints, arms: Ints) -> tuple[Ints, Floats]:
        """The pulls and estimate of arms[i] after steps[i] pulls; NaN for an arm not yet pulled.

        Estimates are measured from the family's origin, so that their errors keep their digits.
        """
        pulls, remembered, sums, _ = self._history.at(steps, arms)
        shift = self._source.origin - self.problem.law.origin(self.problem.means)
        return pulls, self._estimates(arms, remembered, sums) + shift

    def _estimates(self, arms: Ints, pulls: Ints, sums: Floats) -> Floats:
        """`learning.estimate` for whole arrays."""
        scale = self._payoffs[arms]
        estimates = np.divide(
            scale * sums, pulls, out=np.full(pulls.shape, np.nan), where=pulls > 0
        )
        return np.where((sums == pulls) & (pulls > 0), scale, estimates)

    @property
    def _payoffs(self) -> Floats:
        payoffs = self.problem.payoffs
        return np.ones(len(self.problem.names)) if payoffs is None else payoffs

    @cached_property
    def _pulled(self) -> Occurrences:
        return Occurrences(self.arms, len(self.problem.names))

    @cached_property
    def _led(self) -> Occurrences:
        return Occurrences(self.leaders, len(self.problem.names))

    @cached_property
    def _rewards_by_arm(self) -> Floats:
        return self._source.rewards(self._pulled, is_shifted=False)

    @cached_property
    def _history(self) -> RunHistory:
        source = self._source
        rewards = source.rewards(self._pulled, True) if source.origin else self._rewards_by_arm
        return RunHistory(self.problem, self._pulled, rewards, self.definition.window)

    def _repr_html_(self) -> str:
        """The player, in a notebook."""
        from bandits.player.standalone import notebook_html

        return notebook_html(self)

    def __repr__(self) -> str:
        which = f"seed {self.seed}, run {self.run}"
        return f"<Trace of {self.algorithm}: {self.horizon:,} pulls, {which}>"


def trace(
    problem: Problem | ProblemMaker,
    algorithm: object = "imed-ub",
    horizon: int = 1000,
    seed: int = 0,
    run: int = 0,
    *,
    settings: Mapping[str, float] | None = None,
    progress: Progress | None = None,
    shortcuts: bool = True,
    changes: Mapping[int, Any] | None = None,
    environment: EnvironmentClass | None = None,
) -> Trace:
    """Play one run and record it. A longer horizon extends the same run.

    The arguments are those of `simulate`, and the run is exactly its row for `run`.
    """
    request = _checked(problem, algorithm, horizon, seed, run, settings, changes, environment)
    if request.needs_plain_loop:
        return _trace_of(request, record(request, progress))
    decisions = new_decisions(request.horizon + 1)
    for share in _play_into(decisions, request, shortcuts):
        if progress:
            progress(share)
    return _trace_of(request, Recording(request.algorithm, decisions))


def trace_in_slices(
    problem: Problem | ProblemMaker, algorithm: object, horizon: int, **options: Any
) -> Generator[float, None, Trace]:
    """`trace` for a caller that must attend to other things meanwhile.

    It yields the share done some fifty times a second. A user's class is played in one go.
    """
    request = _checked(problem, algorithm, horizon, **options)
    if request.needs_plain_loop:
        return _trace_of(request, record(request, None))
    decisions = new_decisions(request.horizon + 1)
    yield from _play_into(decisions, request, shortcuts=True)
    return _trace_of(request, Recording(request.algorithm, decisions))


def _checked(
    problem: Problem | ProblemMaker,
    algorithm: object,
    horizon: int,
    seed: int = 0,
    run: int = 0,
    settings: Mapping[str, float] | None = None,
    changes: Mapping[int, Any] | None = None,
    environment: EnvironmentClass | None = None,
) -> PlayRequest:
    seed, run = whole_number("seed", seed, 0, MAX_SEED), whole_number("run", run, 0, MAX_SEED)
    world = checked_world(problem, changes, environment, seed, run)
    definition = algorithm_named(algorithm)
    resolved = definition.resolve(settings, world.problem.degree)
    horizon = whole_number("horizon", horizon, 1, MAX_HORIZON)
    return PlayRequest(world, definition, resolved, horizon, seed, run)


def _play_into(decisions: Decisions, request: PlayRequest, shortcuts: bool) -> Iterator[float]:
    """It plays one step past the horizon, which tells who leads at the horizon."""
    times, arms = np.array([len(decisions.arms)]), len(request.world.problem.names)
    results = new_results(times, 1, arms, has_window=bool(request.algorithm.window))
    return play_compiled(request, results, decisions, shortcuts)


def _trace_of(request: PlayRequest, recording: Recording) -> Trace:
    world, _, settings, horizon, seed, run = request
    definition, decisions, recorded, indices = recording
    source = recorded or SeededSource(world, seed, run, origin_of(definition, world.problem))
    given = world.problem, definition.name, settings, horizon, seed, run
    played = Trace(*given, definition, world, source, decisions, indices)
    if definition.is_policy:
        fill_leaders(played, decisions, horizon)
    # A story may have fewer rules than its step tells apart.
    np.clip(decisions.rules, 0, len(definition.story.rules) - 1, out=decisions.rules)
    for column in decisions:
        frozen(column)
    return played


def fill_leaders(run: Trace, decisions: Decisions, pulls: int) -> None:
    """Note who led after each of the first pulls of a run whose arms no algorithm of ours chose."""
    state, rewards = new_state(run.problem, np.zeros(0)), run.rewards / run._payoffs[run.arms]
    replay(state, run.seed, run.run, rewards[:pulls], decisions, work=pulls / 2)
