"""One run, recorded so that it can be opened at any step.

A trace holds a few numbers a step and never a table of steps × arms: the state at a step is looked
up, and its scores are asked of the algorithm again.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import ArrayLike

from bandits.algorithms import ALGORITHMS, algorithm_named
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.state import State
from bandits.arrays import Floats, Ints, frozen
from bandits.engine.environment import MAX_SEED, Environment, draw_all, new_environment
from bandits.engine.loop import NO_ARM, Record, new_record, new_results, new_state, play
from bandits.errors import InputError, brief, whole_number
from bandits.jit import Kernel
from bandits.problem import Problem

MAX_HORIZON = 20_000_000  # a trace takes some 50 bytes a step


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A run after `step` pulls. `means` are the estimates, and `chosen` is the next arm.

    `indices` covers every arm, candidate or not. In the first round there is no leader, the only
    candidate is the next arm, and an unpulled arm's values are NaN. At the horizon nothing is
    chosen.
    """

    step: int
    pulls: Ints
    means: Floats
    indices: Floats
    leader: int | None
    candidates: tuple[int, ...]
    chosen: int | None


@dataclass(frozen=True, eq=False)
class Table:
    """A run at several steps: one row a step, and in the last three one column an arm."""

    steps: Ints
    leaders: Ints  # NO_ARM in the first round
    led: Ints  # steps that the leader has led, this one included
    pulls: Ints
    estimates: Floats
    scores: Floats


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
    _environment: Environment
    _state: State
    _record: Record

    @property
    def definition(self) -> Algorithm:
        return ALGORITHMS[self.algorithm]

    @property
    def label(self) -> str:
        """The algorithm's name, with its settings."""
        return ALGORITHMS[self.algorithm].label_with(self.settings)

    @property
    def arms(self) -> Ints:
        return self._record.arms[: self.horizon]

    @property
    def leaders(self) -> Ints:
        """The leader after t pulls, for t from 0 to the horizon; −1 in the first round."""
        return self._record.leaders

    @property
    def rules(self) -> Ints:
        """Which of the algorithm's rules chose each pull."""
        return self._record.rules[: self.horizon]

    @cached_property
    def rewards(self) -> Floats:
        rewards = np.empty(self.horizon)
        uncentred = self._environment._replace(means=self.problem.means.copy())
        rewards[self._pulled.order] = self._draw(uncentred)[0]
        return frozen(rewards)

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
        if leader is None:
            candidates = () if chosen is None else (chosen,)
        else:
            candidates = self.candidates(leader)
        return Snapshot(
            step, table.pulls[0], table.estimates[0], table.scores[0], leader, candidates, chosen
        )

    def candidates(self, leader: int) -> tuple[int, ...]:
        """The arms that the algorithm weighs while this arm leads."""
        if ALGORITHMS[self.algorithm].uses_graph:
            return tuple(sorted((leader, *self.problem.neighbours[leader])))
        return tuple(range(len(self.problem.names)))

    def table(self, steps: ArrayLike) -> Table:
        """The state at each of many steps, far quicker than `at` in a loop."""
        times = np.array(steps, np.int64, ndmin=1)
        if times.size and not 0 <= times.min() <= times.max() <= self.horizon:
            raise InputError(f"steps must be from 0 to the horizon, {self.horizon:,}.")
        pulls = self._pulled.before(times)
        pulled = pulls > 0
        sums = np.where(pulled, self._sums[self._pulled.starts + pulls - 1], 0.0)
        estimates = np.divide(sums, pulls, out=np.full(pulls.shape, np.nan), where=pulled)
        led = self._led.before(times)
        leaders = self.leaders[times].astype(np.int64)
        # The first round has no leader, so its scores are measured against the best arm so far.
        best_so_far = np.where(pulled, estimates, -np.inf).argmax(axis=1)
        references = np.where(leaders == NO_ARM, best_so_far, leaders)
        scores = np.full(pulls.shape, np.nan)
        scratch = self._state._replace(
            **{name: getattr(self._state, name).copy() for name in _SCORED_FIELDS}
        )
        scorer(self.algorithm)(
            scratch, times, references, pulls, sums, estimates, led, scores, work=pulls.size / 4
        )
        origin = self.problem.law.origin(self.problem.means)
        if ALGORITHMS[self.algorithm].story.scores_are_means:
            scores += origin
        leader_led = led[np.arange(len(times)), references] + 1
        return Table(times, leaders, leader_led, pulls, estimates + origin, scores)

    def lookup(self, steps: Ints, arms: Ints) -> tuple[Ints, Floats]:
        """The pulls and estimate of arms[i] after steps[i] pulls; NaN for an arm not yet pulled.

        Estimates are measured from the family's origin, as the algorithm saw them.
        """
        pulls = self._pulled.each_before(steps, arms)
        sums = self._sums[self._pulled.starts[arms] + pulls - 1]
        return pulls, np.divide(sums, pulls, out=np.full(pulls.shape, np.nan), where=pulls > 0)

    @cached_property
    def _pulled(self) -> _Occurrences:
        return _Occurrences(self.arms, len(self.problem.names))

    @cached_property
    def _led(self) -> _Occurrences:
        return _Occurrences(self.leaders, len(self.problem.names))

    @cached_property
    def _sums(self) -> Floats:
        return self._draw(self._environment)[1]

    def _draw(self, environment: Environment) -> tuple[Floats, Floats]:
        counts = self._pulled.before(np.array([self.horizon]))[0]
        rewards, sums = np.empty(self.horizon), np.empty(self.horizon)
        draw_all(
            environment, counts, rewards, sums, np.empty(1024, np.int64), work=self.horizon / 8
        )
        return rewards, sums

    def _repr_html_(self) -> str:
        """The player, in a notebook."""
        from bandits.player.standalone import notebook_html

        return notebook_html(self)

    def __repr__(self) -> str:
        luck = f"seed {self.seed}, run {self.run}"
        return f"<Trace of {self.algorithm}: {self.horizon:,} pulls, {luck}>"


def trace(
    problem: Problem,
    algorithm: object = "imed-ub",
    horizon: int = 1000,
    seed: int = 0,
    run: int = 0,
    *,
    settings: Mapping[str, float] | None = None,
    progress: Callable[[float], None] | None = None,
    shortcuts: bool = True,
) -> Trace:
    """Play one run and record it. A longer horizon extends the same run.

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
    record = new_record(horizon + 1)
    environment, state = new_environment(problem), new_state(problem, resolved)
    results = new_results(np.array([horizon + 1]), 1, len(problem.names))
    play(definition, environment, state, seed, run, results, record, shortcuts, progress)
    for column in record:
        frozen(column)
    return Trace(problem, definition.name, resolved, horizon, seed, run, environment, state, record)


_SCORED_FIELDS = ("pulls", "sums", "estimates", "led")


@cache
def scorer(name: str) -> Kernel:
    score = ALGORITHMS[name].score

    def score_rows(
        state: State,
        steps: Ints,
        leaders: Ints,
        pulls: Ints,
        sums: Floats,
        estimates: Floats,
        led: Ints,
        scores: Floats,
    ) -> None:
        for row in range(len(steps)):
            for arm in range(len(state.pulls)):
                state.pulls[arm] = pulls[row, arm]
                state.sums[arm] = sums[row, arm]
                state.estimates[arm] = estimates[row, arm]
                state.led[arm] = led[row, arm]
            for arm in range(len(state.pulls)):
                if state.pulls[arm] > 0:
                    scores[row, arm] = score(state, steps[row], arm, leaders[row])

    return Kernel(score_rows, f"score_{name}")
