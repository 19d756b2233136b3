"""Where c(ν) comes from: the problems that a learner could mistake for this one."""

import math
from dataclasses import dataclass

import numpy as np

from bandits.arrays import Bools, Floats, Ints
from bandits.errors import InputError, brief, whole_number
from bandits.problem import Problem

_OVERSHOOT = 0.4  # of the smallest gap: any amount would do, and this one shows in a picture


@dataclass(frozen=True, eq=False)
class Shares:
    """One entry for each sub-optimal arm: the best arm's neighbours first, then by share.

    The neighbours' shares add up to c(ν), and all shares to the Lai–Robbins constant.
    """

    arms: Ints
    is_neighbour: Bools
    gaps: Floats
    divergences: Floats  # KL(mean, best mean); with payoffs, kl(chance, best mean / payoff)
    shares: Floats  # gap / KL

    def pulls(self, horizon: float) -> Floats:
        """log T / KL: the pulls that it takes to rule out each arm."""
        return np.divide(
            math.log(horizon),
            self.divergences,
            out=np.full(len(self.arms), np.inf),
            where=self.divergences > 0,
        )


def require_unimodal(problem: Problem) -> None:
    """Refuse a problem that the paper's results do not cover, and say which assumption fails."""
    if not isinstance(problem, Problem):
        raise InputError(f"problem must be a Problem, not {brief(problem)}.")
    if not problem.is_unimodal:
        causes = " ".join(problem.diagnosis.sentences(problem.names))
        raise InputError(f"The problem is not unimodal, so the bounds do not apply. {causes}")


def broken_assumptions(problem: Problem) -> list[str]:
    """Those of the paper's two assumptions that this problem breaks."""
    found = problem.diagnosis
    assumptions = (
        ("the best arm is unique", found.tied_for_best),
        (
            "a path of rising means leads from every arm to the best",
            found.false_peaks or found.plateaus or found.cut_off,
        ),
    )
    return [assumption for assumption, arms in assumptions if arms]


def uphill(problem: Problem) -> Ints:
    """Each arm's best neighbour, or the arm itself if no neighbour is better."""
    mean_of = problem.means.tolist().__getitem__
    return np.array(
        [max(a, *others, a, key=mean_of) for a, others in enumerate(problem.neighbours)]
    )


def summits(problem: Problem) -> Ints:
    """Where a climb from each arm ends, if every step goes to the best neighbour."""
    ends = uphill(problem)
    for _ in range(len(ends).bit_length()):
        ends = ends[ends]
    return ends


def shares(problem: Problem) -> Shares:
    """What each sub-optimal arm adds to a lower bound's constant."""
    require_unimodal(problem)
    arms = np.flatnonzero(problem.gaps > 0)
    near = np.isin(arms, problem.neighbours[problem.best_arm])
    values = np.array([problem.share(int(arm)) for arm in arms], np.float64)
    order = np.lexsort((-values, ~near))
    arms = arms[order]
    return Shares(arms, near[order], problem.gaps[arms], problem.divergences[arms], values[order])


def highest_mean(problem: Problem, arm: int) -> float:
    """The most that an arm's mean could be: its payoff, or the end of the family's range."""
    return problem.law.highest if problem.payoffs is None else float(problem.payoffs[arm])


def look_alike(problem: Problem, arm: int) -> Problem | None:
    """The same problem with one sub-optimal arm raised just above the best.

    Only pulls of that arm tell the two apart. The look-alike is unimodal exactly when the arm is a
    neighbour of the best arm. There is none if the arm can have no mean above the best.
    """
    require_unimodal(problem)
    arm = whole_number("arm", arm, 0, len(problem.names) - 1)
    if arm == problem.best_arm:
        raise InputError(f"Arm {brief(problem.names[arm])} is already the best.")
    best = float(problem.means.max())
    highest = highest_mean(problem, arm)
    if best >= highest:
        return None
    rise = min(_OVERSHOOT * problem.gaps[problem.gaps > 0].min(), (highest - best) / 2)
    means = problem.means.copy()
    means[arm] = max(best + rise, math.nextafter(best, math.inf))
    return problem.replace(means=means)
