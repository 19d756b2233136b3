"""What an algorithm knew of any arm at any step of a run, from a few numbers a step."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from bandits.algorithms.forgetting import new_window
from bandits.algorithms.learning import new_state
from bandits.arrays import Floats, Ints
from bandits.engine.fast.kernels import replay_window
from bandits.problem import Problem


class Occurrences:
    """Counts how often each arm occurs in a long sequence before any given step."""

    def __init__(self, sequence: Ints, arms: int) -> None:
        self.sequence = sequence
        self.order = np.argsort(sequence.astype(np.int16), kind="stable").astype(np.int32)
        self._keys = sequence[self.order].astype(np.int64) * (len(sequence) + 1) + self.order
        self._bases = np.arange(arms, dtype=np.int64) * (len(sequence) + 1)
        self.starts = np.searchsorted(self._keys, self._bases)  # of each arm, in `order`

    def before(self, steps: Ints, arms: Ints) -> Ints:
        """The two are broadcast. It is far quicker if the arms vary along the first axis."""
        return np.searchsorted(self._keys, self._bases[arms] + steps) - self.starts[arms]

    def in_time(self, by_arm: Floats) -> Floats:
        """Values that are listed one arm after another, in the order of the sequence."""
        values = np.empty(len(by_arm))
        values[self.order] = by_arm
        return values


class Counts(NamedTuple):
    pulls: Ints
    remembered: Ints
    sums: Floats  # of the remembered rewards, as in `State`
    squares: Floats


class RunHistory:
    """`rewards` are as `observe` takes them, one arm after another."""

    def __init__(
        self, problem: Problem, pulled: Occurrences, rewards: Floats, window: int | None
    ) -> None:
        self._problem, self._pulled, self._rewards = problem, pulled, rewards
        self._window = window if window and window < len(rewards) else None
        self.firsts = rewards[np.minimum(pulled.starts, len(rewards) - 1)]

    def at(self, steps: Ints, arms: Ints) -> Counts:
        """The counts after so many pulls. The two are broadcast."""
        pulled, window = self._pulled, self._window
        pulls = remembered = pulled.before(steps, arms)
        latest = pulled.starts[arms] + pulls - 1
        if window is None:
            totals = self._running_totals[:, latest]
        else:
            forgotten = pulled.before(np.maximum(steps - window, 0), arms)
            remembered = np.maximum(pulls - forgotten, pulls > 0)
            dropped_at = pulled.order[pulled.starts[arms] + forgotten - 1] + window
            last_drop = np.where(forgotten > 0, 2 * dropped_at, 0)
            totals = self._window_totals[:, np.maximum(last_drop, 2 * pulled.order[latest] + 1)]
        return Counts(pulls, remembered, *np.where(pulls > 0, totals, 0.0))

    @cached_property
    def _running_totals(self) -> Floats:
        """Each arm's sum and sum of squares after each of its pulls, one arm after another."""
        starts = self._pulled.starts
        counts = np.diff(starts, append=len(self._rewards))
        totals = np.array([self._rewards, self._rewards])
        totals[1] -= np.repeat(self.firsts, counts)
        totals[1] *= totals[1]
        for start, count in zip(starts[counts > 1], counts[counts > 1], strict=True):
            own = totals[:, start : start + count]
            own.cumsum(axis=1, out=own)
        return totals

    @cached_property
    def _window_totals(self) -> Floats:
        """Two columns a step: the totals of the arm that lost a pull, then of the one pulled."""
        assert self._window
        arms, rewards = self._pulled.sequence.copy(), self._pulled.in_time(self._rewards)
        window = new_window(self._window, len(self.firsts), self._window)
        totals = np.zeros((2, 2 * len(arms)))
        state = new_state(self._problem, np.zeros(0))
        replay_window(state, window, arms, rewards, totals, work=len(arms) / 2)
        return totals
