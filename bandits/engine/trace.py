"""One run, recorded so that it can be opened at any step.

A trace holds a few numbers a step and never a table of steps × arms: the state at a step is looked
up, and its scores are asked of the algorithm again.
"""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bandits.algorithms import algorithm_named
from bandits.algorithms.agent import Snapshot
from bandits.algorithms.definition import Algorithm, Story
from bandits.algorithms.learning import new_state
from bandits.algorithms.policies.policy import Policy
from bandits.algorithms.state import NO_ARM, State
from bandits.arrays import Floats, Ints, frozen
from bandits.engine.environment import law_means
from bandits.engine.fast.kernels import replay, score_kernel
from bandits.engine.fast.runner import origin_of, play_compiled
from bandits.engine.fast.streams import Streams, draw_all, new_streams
from bandits.engine.policies import PolicyRun, record
from bandits.engine.results import Decisions, Progress, new_decisions, new_results
from bandits.errors import InputError, brief, whole_number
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


class _Occurrences:
    """Counts how often each arm occurs in a long sequence before any given step."""

    def __init__(self, sequence: Ints, arms: int) -> None:
        self.order = np.argsort(sequence.astype(np.int16), kind="stable").astype(np.int32)
        self._keys = sequence[self.order].astype(np.int64) * (len(sequence) + 1) + self.order
        self._bases = np.arange(arms, dtype=np.int64) * (len(sequence) + 1)
        self.starts = np.searchsorted(self._keys, self._bases)

    def before(self, steps: Ints) -> Ints:
        """Steps × arms. Searching arm by arm keeps the keys in order, which is far quicker."""
        places = np.searchsorted(self._keys, self._bases[:, None] + steps)
        return np.ascontiguousarray(places.T - self.starts, np.int64)

    def each_before(self, steps: Ints, arms: Ints) -> Ints:
        return np.searchsorted(self._keys, self._bases[arms] + steps) - self.starts[arms]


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
    _streams: Streams
    _state: State
    _decisions: Decisions
    _indices: Floats | None = None  # of a user's class, by step, as far as they were kept

    @property
    def definition(self) -> Algorithm:
        return self._definition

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
        rewards = np.empty(self.horizon)
        unshifted = self._streams._replace(means=law_means(self.problem).copy())
        rewards[self._pulled.order] = self._draw(unshifted)[0]
        return frozen(rewards * self._payoffs[self.arms])

    @cached_property
    def regret(self) -> Floats:
        """The sum of gap × pulls after each pull."""
        return frozen(np.cumsum(self.problem.gaps[self.arms]))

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
        return Snapshot(
            step, table.pulls[0], table.estimates[0], table.scores[0], leader, candidates, chosen
        )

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
        pulls, led = self._pulled.before(times), self._led.before(times)
        places = self._pulled.starts + pulls - 1
        sums, squares = (np.where(pulls > 0, row[places], 0.0) for row in self._totals)
        estimates = self._estimates(self._state.arms, pulls, sums)
        leaders = self.leaders[times].astype(np.int64)
        # The first round has no leader, so its scores are measured against the best arm so far.
        best_so_far = np.where(pulls > 0, estimates, -np.inf).argmax(axis=1)
        references = np.where(leaders == NO_ARM, best_so_far, leaders)

        def ask(algorithm: Algorithm, settings: Mapping[str, float]) -> Floats:
            state = deepcopy(self._state)._replace(settings=algorithm.packed(settings))
            scores = np.full(pulls.shape, np.nan)
            rows = times, references, pulls, led, sums, squares
            score_kernel(algorithm.score)(state, *rows, scores, work=pulls.size / 4)
            return scores

        definition, origin = self.definition, origin_of(self.definition, self.problem)
        if definition.is_policy:
            scores = np.full(pulls.shape, np.nan)
            if self._indices is not None:
                is_kept = times < len(self._indices)
                scores[is_kept] = self._indices[times[is_kept]]
        else:
            scores = ask(definition, self.settings) + origin * definition.story.scores_are_means
        extras = {name: ask(algorithm, {}) for name, algorithm in definition.extras.items()}
        leader_led = led[np.arange(len(times)), references] + 1
        return Table(times, leaders, leader_led, pulls, estimates + origin, scores, extras)

    def lookup(self, steps: Ints, arms: Ints) -> tuple[Ints, Floats]:
        """The pulls and estimate of arms[i] after steps[i] pulls; NaN for an arm not yet pulled.

        Estimates are measured from the family's origin, so that their errors keep their digits.
        """
        pulls = self._pulled.each_before(steps, arms)
        sums = self._totals[0, self._pulled.starts[arms] + pulls - 1]
        problem = self.problem
        shift = origin_of(self.definition, problem) - problem.law.origin(problem.means)
        return pulls, self._estimates(arms, pulls, sums) + shift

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
    def _pulled(self) -> _Occurrences:
        return _Occurrences(self.arms, len(self.problem.names))

    @cached_property
    def _led(self) -> _Occurrences:
        return _Occurrences(self.leaders, len(self.problem.names))

    @cached_property
    def _totals(self) -> Floats:
        """The running sums, and sums of squares, of each arm's rewards, one arm after another."""
        return self._draw(self._streams)[1:].copy()

    def _draw(self, streams: Streams) -> Floats:
        counts = self._pulled.before(np.array([self.horizon]))[0]
        drawn = np.empty((3, self.horizon))
        draw_all(streams, counts, drawn, np.empty(1024, np.int64), work=self.horizon / 8)
        return drawn

    def _repr_html_(self) -> str:
        """The player, in a notebook."""
        from bandits.player.standalone import notebook_html

        return notebook_html(self)

    def __repr__(self) -> str:
        which = f"seed {self.seed}, run {self.run}"
        return f"<Trace of {self.algorithm}: {self.horizon:,} pulls, {which}>"


def trace(
    problem: Problem,
    algorithm: object = "imed-ub",
    horizon: int = 1000,
    seed: int = 0,
    run: int = 0,
    *,
    settings: Mapping[str, float] | None = None,
    progress: Progress | None = None,
    shortcuts: bool = True,
) -> Trace:
    """Play one run and record it. A longer horizon extends the same run.

    `algorithm` is a name, a `formula`, or a class or instance of the caller's own.
    `progress` is called now and then with the share done; it stops the run by raising.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"problem must be a Problem, not {brief(problem)}.")
    definition = algorithm_named(algorithm)
    resolved = definition.resolve(settings, problem.degree)
    horizon = whole_number("horizon", horizon, 1, MAX_HORIZON)
    seed = whole_number("seed", seed, 0, MAX_SEED)
    run = whole_number("run", run, 0, MAX_SEED)

    # One step past the horizon tells who leads at the horizon.
    decisions = new_decisions(horizon + 1)
    indices = None
    if isinstance(definition, Policy):
        played = PolicyRun(problem, definition, horizon, seed, run)
        definition, decisions.arms[:horizon], indices = record(played, progress)
        streams, state = new_streams(problem, 0.0), new_state(problem, np.zeros(0))
        replay(streams, state, seed, run, decisions, work=horizon / 2)
    else:
        results = new_results(np.array([horizon + 1]), 1, len(problem.names))
        request = problem, definition, resolved, seed, run, results, decisions
        streams, state = play_compiled(*request, shortcuts, progress)
    # A story may have fewer rules than its step tells apart.
    np.clip(decisions.rules, 0, len(definition.story.rules) - 1, out=decisions.rules)
    for column in decisions:
        frozen(column)
    given = problem, definition.name, resolved, horizon, seed, run
    return Trace(*given, definition, streams, state, decisions, indices)
