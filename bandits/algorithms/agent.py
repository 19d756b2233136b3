"""An algorithm at work on the caller's own rewards."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING

import numpy as np

from bandits.algorithms import algorithm_named
from bandits.algorithms.learning import new_state, observe, reset
from bandits.algorithms.state import NO_ARM, Choice
from bandits.arrays import Floats, Ints
from bandits.errors import InputError, brief, finite_number, whole_number
from bandits.jit import quiet_arithmetic
from bandits.problem import MAX_ARMS, Problem
from bandits.rng import MAX_SEED

if TYPE_CHECKING:
    import networkx as nx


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


class Agent:
    """Proposes arms and learns from rewards, in plain Python. It never sees a mean.

    `graph` is a NetworkX graph, whose nodes in order are the arms 0..K-1, or a number of arms on a
    path. Given the rewards of `trace(..., seed=seed, run=run)`, it makes that trace's pulls.
    """

    def __init__(
        self,
        algorithm: object,
        graph: nx.Graph | int,
        family: str = "bernoulli",
        variance: float | None = None,
        payoffs: Iterable[float] | None = None,
        settings: Mapping[str, float] | None = None,
        seed: int = 0,
        run: int = 0,
    ) -> None:
        self.definition = algorithm_named(algorithm)
        if self.definition.is_policy:
            raise InputError(f"{self.definition.label} is an agent already: call its own methods.")
        problem = _without_means(graph, family, variance, payoffs)
        self.settings = self.definition.resolve(settings, problem.degree)
        self._law = problem.law
        self._state = new_state(problem, self.definition.packed(self.settings))
        self._t = 0
        self._lowest_unpulled = 0
        seed, run = whole_number("seed", seed, 0, MAX_SEED), whole_number("run", run, 0, MAX_SEED)
        with quiet_arithmetic():
            reset(self._state, seed, run)
        self._choice = self._choose()

    def select_arm(self) -> int:
        """The arm to pull next. Asking changes nothing."""
        if not 0 <= self._choice.arm < len(self._state.arms):
            raise self.definition.failure(self._state, self._t, range(len(self._state.arms)))
        return int(self._choice.arm)

    def update(self, arm: int, reward: float) -> None:
        """Learn from one pull, of any arm. A bad arm or reward changes nothing."""
        if type(arm) is not int or not 0 <= arm < len(self._state.arms):
            arm = whole_number("The arm", arm, 0, len(self._state.arms) - 1)
        reward = self._checked(arm, reward)
        with quiet_arithmetic():
            observe(self._state, arm, self._choice.leader, reward)
            self.definition.after_pull(self._state, arm)
            self._t += 1
            self._choice = self._choose()

    @property
    def state(self) -> Snapshot:
        """What it knows, as `trace.at(t)` gives it."""
        state, chosen = self._state, self.select_arm()
        leader = None if self._choice.leader == NO_ARM else int(self._choice.leader)
        reference = int(state.estimates.argmax()) if leader is None else leader
        scratch = state._replace(settings=state.settings.copy())
        indices = np.full(len(state.arms), np.nan)
        with quiet_arithmetic():
            for arm in np.flatnonzero(state.pulls).tolist():
                indices[arm] = self.definition.score(scratch, self._t, arm, reference)
        means = np.where(state.pulls > 0, state.estimates, np.nan)
        candidates = tuple(self._choice.candidates.tolist())
        return Snapshot(self._t, state.pulls.copy(), means, indices, leader, candidates, chosen)

    def _choose(self) -> Choice:
        """The lowest unpulled arm while there is one, and then the algorithm's step."""
        state = self._state
        while self._lowest_unpulled < len(state.arms):
            arm = self._lowest_unpulled
            if state.pulls[arm] == 0:
                return Choice(arm, NO_ARM, state.arms[arm : arm + 1], 0)
            self._lowest_unpulled += 1
        return self.definition.step(state, self._t)

    def _checked(self, arm: int, reward: object) -> float:
        """The reward as `observe` takes it."""
        number = float(reward) if isinstance(reward, float | bool | np.bool_) else math.nan
        if not math.isfinite(number):
            number = finite_number(f"The reward of arm {arm}", reward)
        if len(self._state.payoffs):
            amount = self._state.payoffs[arm]
            if number == 0 or math.isclose(number, amount, rel_tol=1e-6):
                return float(number != 0)
            raise InputError(f"Arm {arm} pays {amount:g} or 0, not {number:.10g}.")
        if not self._law.can_give(number):
            raise InputError(
                f"Arm {arm} cannot give {number:.10g}: "
                f"{self._law.label} rewards are {self._law.rewards_text}."
            )
        return number

    def __repr__(self) -> str:
        label = self.definition.label_with(self.settings)
        return f"<Agent of {label}: {len(self._state.arms):,} arms, {self._t:,} pulls>"


def _without_means(
    graph: nx.Graph | int, family: str, variance: float | None, payoffs: Iterable[float] | None
) -> Problem:
    """A problem with a placeholder for each mean, so that `Problem` checks all the rest."""
    if isinstance(graph, Real):
        count, edges = whole_number("The number of arms", graph, 1, MAX_ARMS), None
    elif hasattr(graph, "nodes") and hasattr(graph, "edges"):
        arm_of = {node: arm for arm, node in enumerate(graph.nodes)}
        count, edges = len(arm_of), [(arm_of[a], arm_of[b]) for a, b in graph.edges() if a != b]
    else:
        hint = " Use its to_graph()." if isinstance(graph, Problem) else ""
        raise InputError(f"graph must be a NetworkX graph or a number, not {brief(graph)}.{hint}")
    problem = Problem([0.5] * count, edges, family, variance)
    if payoffs is None:
        return problem
    if problem.family != "bernoulli":
        raise InputError(f"Arms with payoffs are Bernoulli, not {problem.law.label}.")
    if not isinstance(payoffs, Iterable) or len(payoffs := list(payoffs)) != count:
        raise InputError(f"payoffs must hold one amount for each of the {count:,} arms.")
    return Problem.from_payoffs(payoffs, problem.means, edges)
