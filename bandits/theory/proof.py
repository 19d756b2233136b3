"""The paper's proof, carried out on one run of IMED-UB.

The proof sorts the steps t at which a sub-optimal arm is pulled next. A step is unreliable, and in
the set U of that arm, if it is in one of E⁺, E⁻ or M*. At any other step the best arm leads and
both estimates that matter are within ε, so the empirical upper bound limits the arm's pulls.
"""

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bandits.arrays import Bools, Floats, Ints
from bandits.engine.trace import Trace
from bandits.errors import InputError, brief, finite_number, whole_number
from bandits.problem import Problem
from bandits.theory.constant import require_unimodal, uphill

NOT_FOR_PAYOFFS = "The paper’s proof does not cover arms with payoffs."

# An estimate of 3/10 is ε = 0.1 above a mean of 0.2, whichever way the floats round.
_ROUNDING = 1 - 1e-9


class Cause(IntEnum):
    """Why a pull is unreliable. A pull that has several causes goes under the last of them."""

    RELIABLE = 0
    LEADER_LOW = 1  # E⁻ of the leader
    ARM_HIGH = 2  # E⁺ of the arm that is pulled
    LEADER_HIGH = 3  # E⁺ of the leader
    WRONG_LEADER = 4  # M*


def epsilon_limit(problem: Problem) -> float:
    """ε_ν: half the least step from an arm up to its best neighbour. Infinite for a single arm.

    The paper takes half the least distance between any two means, which is 0 on its own example.
    """
    _require_covered(problem)
    steps = problem.means[uphill(problem)] - problem.means
    return float(steps[steps > 0].min(initial=math.inf)) / 2


def alpha(problem: Problem, epsilon: float) -> float:
    """α_ν(ε), the largest KL(μ_a, μ*) / KL(μ_a + ε, μ* − ε) − 1 over sub-optimal arms."""
    epsilon = _checked_epsilon(problem, epsilon)
    arms = np.flatnonzero(problem.gaps > 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = problem.divergences[arms] / _narrowed_divergences(problem, arms, epsilon)
    return float(ratios.max(initial=1.0)) - 1


@dataclass(frozen=True, eq=False)
class BetterNeighbours:
    """For steps with a wrong leader: its best neighbour, and whether that arm is in K⁻(ε_ν)."""

    arms: Ints
    pulls: Ints
    errors: Floats  # estimate − mean
    left: Floats  # log N of the arm that is pulled
    right: Floats  # N·KL(estimate, mean − ε_ν) + log N of the witness
    deviates: Bools  # its estimate is ε_ν or more too low, and left ≤ right


@dataclass(frozen=True, eq=False)
class Mistakes:
    """Each pull of a sub-optimal arm after the first round, with what was known just before it.

    An entry of `steps` is the paper's t: `run.at(t).chosen` is the entry of `arms`.
    """

    run: Trace
    steps: Ints
    arms: Ints
    pulls: Ints
    errors: Floats  # estimate − mean
    leaders: Ints
    leader_pulls: Ints
    leader_errors: Floats

    def classify(self, epsilon: float) -> "Proof":
        """Sort the pulls into the proof's sets, for an ε between 0 and `epsilon_limit`."""
        problem = self.run.problem
        epsilon = _checked_epsilon(problem, epsilon)
        far = epsilon * _ROUNDING
        ahead = self.pulls <= self.leader_pulls
        leader_high = ahead & (self.leader_errors >= far)
        return Proof(
            self,
            epsilon,
            arm_high=self.errors >= far,
            leader_high=leader_high,
            leader_low=ahead & (self.leader_errors <= -far),
            wrong_leader=~leader_high & (self.leaders != problem.best_arm),
        )

    sort = classify  # its released name

    def witnesses(self, rows: ArrayLike) -> BetterNeighbours:
        """The K⁻ that explains M*, at the entries that `rows` picks by place or by mask."""
        problem, picked = self.run.problem, np.asarray(rows)
        limit = epsilon_limit(problem)
        arms = uphill(problem)[self.leaders[picked]]
        pulls, estimates = self.run.lookup(self.steps[picked], arms)
        means = _centred_means(problem)[arms]
        # A witness is seldom pulled, so few of these pairs differ.
        pairs, places = np.unique(estimates + 1j * (means - limit), return_inverse=True)
        divergences = np.array([problem.kl(pair.real, pair.imag) for pair in pairs])[places]
        left, right = np.log(self.pulls[picked]), pulls * divergences + np.log(pulls)
        errors = estimates - means
        deviates = (errors <= -limit * _ROUNDING) & (left <= right)
        return BetterNeighbours(arms, pulls, errors, left, right, deviates)


@dataclass(frozen=True, eq=False)
class Proof:
    """The proof's sets at one ε, each as a mask over `mistakes`."""

    mistakes: Mistakes
    epsilon: float
    arm_high: Bools  # E⁺: the pulled arm's estimate is ε or more too high
    leader_high: Bools  # E⁺: so is the leader's
    leader_low: Bools  # E⁻: the leader's is ε or more too low
    wrong_leader: Bools  # M*: the leader is not the best arm, and yet is not in E⁺

    @cached_property
    def causes(self) -> Ints:
        """One `Cause` for each pull."""
        causes = np.zeros(len(self.arm_high), np.int8)
        causes[self.leader_low] = Cause.LEADER_LOW
        causes[self.arm_high] = Cause.ARM_HIGH
        causes[self.leader_high] = Cause.LEADER_HIGH
        causes[self.wrong_leader] = Cause.WRONG_LEADER
        return causes

    @cached_property
    def unreliable(self) -> Bools:
        """The union of the sets U_a(ε)."""
        return self.causes != Cause.RELIABLE

    @cached_property
    def explained(self) -> int:
        """How many steps of M* are in their witness's K⁻. The paper's lemma says all of them."""
        return int(self.mistakes.witnesses(self.wrong_leader).deviates.sum())

    @cached_property
    def counts(self) -> Ints:
        """Arms × causes: how many pulls after the first round each arm owes to each cause."""
        cells = self.mistakes.arms * len(Cause) + self.causes
        size = len(self.mistakes.run.problem.names) * len(Cause)
        return np.bincount(cells, minlength=size).reshape(-1, len(Cause))

    @cached_property
    def rates(self) -> Floats:
        """The bound's factor of log t: 1 / KL(μ_a + ε, μ* − ε) next to the best arm, else 0."""
        problem = self.mistakes.run.problem
        near = np.array(problem.neighbours[problem.best_arm], np.int64)
        rates = np.zeros(len(problem.names))
        with np.errstate(divide="ignore", over="ignore"):
            rates[near] = 1 / _narrowed_divergences(problem, near, self.epsilon)
        return rates

    def bound(self, arm: int, steps: ArrayLike) -> Floats:
        """The most that a sub-optimal arm can have been pulled after each of these steps.

        It is 1 + |U_a(ε)| + rate × log t, where U_a counts only the pulls made so far.
        """
        problem = self.mistakes.run.problem
        arm = whole_number("arm", arm, 0, len(problem.names) - 1)
        if arm == problem.best_arm:
            raise InputError(f"Arm {brief(problem.names[arm])} is the best, and has no bound.")
        times = np.array(steps, np.int64, ndmin=1)
        if times.size and not 1 <= times.min() <= times.max() <= self.mistakes.run.horizon:
            raise InputError(f"steps must be from 1 to the horizon, {self.mistakes.run.horizon:,}.")
        unreliable = self.mistakes.steps[self.unreliable & (self.mistakes.arms == arm)]
        return _bound(np.searchsorted(unreliable, times), self.rates[arm], times)

    @cached_property
    def final_bounds(self) -> Floats:
        """Each arm's bound at the horizon; NaN for the best arm."""
        run = self.mistakes.run
        unreliable = self.counts.sum(axis=1) - self.counts[:, Cause.RELIABLE]
        bounds = _bound(unreliable, self.rates, run.horizon)
        bounds[run.problem.best_arm] = np.nan
        return bounds


def mistakes(run: Trace) -> Mistakes:
    """Gather what the proof asks of a run. It does not depend on ε, so it can serve many."""
    if not isinstance(run, Trace) or run.definition.base.key != "imed-ub":
        raise InputError(f"The proof is about a trace of IMED-UB, not {brief(run)}.")
    if run.definition.window or run.fixed_until < run.horizon:
        raise InputError("The paper’s proof covers neither a window nor means that move.")
    problem = run.problem
    _require_covered(problem)
    first = len(problem.names)
    steps = first + np.flatnonzero(run.arms[first:] != problem.best_arm)
    arms, leaders = run.arms[steps], run.leaders[steps]
    pulls, estimates = run.lookup(steps, arms)
    leader_pulls, leader_estimates = run.lookup(steps, leaders)
    means = _centred_means(problem)
    errors, leader_errors = estimates - means[arms], leader_estimates - means[leaders]
    return Mistakes(run, steps, arms, pulls, errors, leaders, leader_pulls, leader_errors)


def prove(run: Trace, epsilon: float) -> Proof:
    """The proof's sets, and the bounds that follow from them, for one run of IMED-UB."""
    return mistakes(run).classify(epsilon)


def _require_covered(problem: Problem) -> None:
    require_unimodal(problem)
    if problem.payoffs is not None:
        raise InputError(NOT_FOR_PAYOFFS)


def _bound(unreliable: Ints, rates: Floats | float, steps: Ints | int) -> Floats:
    with np.errstate(invalid="ignore"):  # an infinite rate times log 1 is 0
        return 1.0 + unreliable + np.where(np.equal(steps, 1), 0.0, rates * np.log(steps))


def _centred_means(problem: Problem) -> Floats:
    """The means on the scale of `Trace.lookup`."""
    return problem.means - problem.law.origin(problem.means)


def _narrowed_divergences(problem: Problem, arms: Ints, epsilon: float) -> Floats:
    """KL(μ_a + ε, μ* − ε)"""
    means = _centred_means(problem)
    best = means.max() - epsilon
    return np.array([problem.kl(min(means[arm] + epsilon, best), best) for arm in arms])


def _checked_epsilon(problem: Problem, epsilon: float) -> float:
    checked, limit = finite_number("epsilon", epsilon), epsilon_limit(problem)
    if not 0 < checked < limit:
        raise InputError(f"epsilon must be above 0 and below ε_ν = {limit:.6g}, not {checked:g}.")
    return checked
