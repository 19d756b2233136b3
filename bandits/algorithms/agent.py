"""An algorithm at work on the caller's own rewards."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from bandits.algorithms import algorithm_named
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.forgetting import Window, new_window, observe_in_window, with_more_slots
from bandits.algorithms.learning import new_state, observe, reset, seed_state
from bandits.algorithms.state import NO_ARM, Choice
from bandits.arrays import Floats, Ints
from bandits.errors import InputError, brief, finite_number, whole_number
from bandits.families import Family
from bandits.jit import quiet_arithmetic
from bandits.problem import MAX_ARMS, Problem
from bandits.problem.labels import in_order
from bandits.rng import MAX_SEED

if TYPE_CHECKING:
    import networkx as nx

_FIRST_SLOTS = 1024  # of a window, which grows as it fills


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A run after `step` pulls. `means` are the estimates, and `chosen` is the next arm.

    `indices` covers every arm, candidate or not. In the first round there is no leader, the only
    candidate is the next arm, and an unpulled arm's values are NaN. At the horizon nothing is
    chosen. `pulls` counts all pulls, and `remembered` those that a window has left the algorithm.
    """

    step: int
    pulls: Ints
    means: Floats
    indices: Floats
    leader: int | None
    candidates: tuple[int, ...]
    chosen: int | None
    remembered: Ints = None  # type: ignore[assignment]

    def __post_init__(self) -> None:
        if self.remembered is None:
            object.__setattr__(self, "remembered", self.pulls)


class Agent:
    """Proposes arms and learns from rewards, in plain Python. It never sees a mean.

    `graph` is a NetworkX graph, whose nodes in order are the arms 0..K-1, or a number of arms on a
    path. Given the rewards of `trace(..., seed=seed, run=run)`, it makes that trace's pulls.
    `payoffs` are a list in the arms' order, or a dict or Series by node.
    """

    _window: Window | None = None  # an agent that an earlier release stored has none

    def __init__(
        self,
        algorithm: object,
        graph: nx.Graph | int,
        family: str = "bernoulli",
        variance: float | None = None,
        payoffs: Iterable[float] | Mapping[Any, float] | None = None,
        settings: Mapping[str, float] | None = None,
        seed: int = 0,
        run: int = 0,
    ) -> None:
        definition = algorithm_named(algorithm)
        if definition.is_policy:
            raise InputError(f"{definition.label} is an agent already: call its own methods.")
        problem = _without_means(graph, family, variance, payoffs)
        self._start(definition, problem, settings, seed, run)

    def _start(
        self,
        definition: Algorithm,
        problem: Problem,
        settings: Mapping[str, float] | None,
        seed: int,
        run: int,
    ) -> None:
        self.definition = definition
        self.settings = self.definition.resolve(settings, problem.degree)
        self._law = problem.law
        self._state = new_state(problem, self.definition.packed(self.settings))
        if size := self.definition.window:
            self._window = new_window(size, self.n_arms, min(size, _FIRST_SLOTS))
        self._t = 0
        self._lowest_unpulled = 0
        seed, run = whole_number("seed", seed, 0, MAX_SEED), whole_number("run", run, 0, MAX_SEED)
        with quiet_arithmetic():
            reset(self._state, seed, run)
        self._choice = self._choose()

    @property
    def n_arms(self) -> int:
        return len(self._state.arms)

    def reseed(self, seed: int, run: int = 0) -> None:
        """Keep what it has learnt, and go on with the random numbers of this seed and run."""
        seed, run = whole_number("seed", seed, 0, MAX_SEED), whole_number("run", run, 0, MAX_SEED)
        with quiet_arithmetic():
            seed_state(self._state, seed, run)
            self._choice = self._choose()

    def select_arm(self) -> int:
        """The arm to pull next. Asking changes nothing."""
        if not 0 <= self._choice.arm < len(self._state.arms):
            raise self.definition.failure(self._state, self._t, range(len(self._state.arms)))
        return int(self._choice.arm)

    def update(self, arm: int, reward: float) -> None:
        """Learn from one pull, of any arm. A bad arm or reward changes nothing."""
        if type(arm) is not int or not 0 <= arm < len(self._state.arms):
            arm = whole_number("The arm", _scalar(arm), 0, self.n_arms - 1)
        reward = checked_reward(self._law, self._state.payoffs, arm, reward)
        with quiet_arithmetic():
            self._observe(arm, reward)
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
        pulls = (self._window.all_pulls if self._window else state.pulls).copy()
        return Snapshot(
            self._t, pulls, means, indices, leader, candidates, chosen, state.pulls.copy()
        )

    def _observe(self, arm: int, reward: float) -> None:
        if self._window is None:
            observe(self._state, arm, self._choice.leader, reward)
            return
        if self._t == len(self._window.slot_arms) < self._window.size:
            self._window = with_more_slots(self._window)
        observe_in_window(self._state, self._window, self._t, arm, self._choice.leader, reward)

    def _choose(self) -> Choice:
        """The lowest unpulled arm while there is one, and then the algorithm's step."""
        state = self._state
        while self._lowest_unpulled < len(state.arms):
            arm = self._lowest_unpulled
            if state.pulls[arm] == 0:
                return Choice(arm, NO_ARM, state.arms[arm : arm + 1], 0)
            self._lowest_unpulled += 1
        return self.definition.step(state, self._t)

    def __repr__(self) -> str:
        label = self.definition.label_with(self.settings)
        return f"<Agent of {label}: {len(self._state.arms):,} arms, {self._t:,} pulls>"


def checked_reward(law: Family, payoffs: Floats, arm: int, reward: object) -> float:
    """The reward as `observe` takes it. `payoffs` is empty unless the arms have some."""
    number = float(reward) if isinstance(reward, float | bool | np.bool_) else math.nan
    if not math.isfinite(number):
        number = finite_number(f"The reward of arm {arm}", _scalar(reward))
    if len(payoffs):
        if number == 0 or math.isclose(number, payoffs[arm], rel_tol=1e-6):
            return float(number != 0)
        raise InputError(f"Arm {arm} pays {payoffs[arm]:g} or 0, not {number:.10g}.")
    if not law.can_give(number):
        raise InputError(
            f"Arm {arm} cannot give {number:.10g}: {law.label} rewards are {law.rewards_text}."
        )
    return number


def _scalar(value: object) -> object:
    """A `Decimal` or an array of no dimensions as a plain number, and anything else as it is."""
    if isinstance(value, Decimal) and value.is_finite():
        return float(value)
    return value.item() if isinstance(value, np.ndarray) and value.ndim == 0 else value


def _without_means(
    graph: nx.Graph | int, family: str, variance: float | None, payoffs: Any
) -> Problem:
    """A problem with a placeholder for each mean, so that `Problem` checks all the rest."""
    if isinstance(graph, Real):
        count, edges = whole_number("The number of arms", graph, 1, MAX_ARMS), None
        nodes = list(range(count))
    elif hasattr(graph, "nodes") and hasattr(graph, "edges"):
        nodes = list(graph.nodes)
        arm_of = {node: arm for arm, node in enumerate(nodes)}
        count, edges = len(arm_of), [(arm_of[a], arm_of[b]) for a, b in graph.edges() if a != b]
    else:
        hint = " Use its to_graph()." if isinstance(graph, Problem) else ""
        raise InputError(f"graph must be a NetworkX graph or a number, not {brief(graph)}.{hint}")
    problem = Problem([0.5] * count, edges, family, variance)
    if payoffs is None:
        return problem
    if problem.family != "bernoulli":
        raise InputError(f"Arms with payoffs are Bernoulli, not {problem.law.label}.")
    given = in_order("payoffs", payoffs, nodes) if isinstance(payoffs, Iterable) else []
    amounts: list[Any] = [*map(_scalar, given)]
    if len(amounts) != count:
        raise InputError(f"payoffs must hold one amount for each of the {count:,} arms.")
    return Problem.from_payoffs(amounts, problem.means, edges)
