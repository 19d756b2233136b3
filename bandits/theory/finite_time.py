"""The finite-time estimate of regret: a heuristic that is not in the paper.

An arm is pulled until its index, N·KL + log N, reaches the leader's, which is about log T. With
true means in place of estimates that gives N = W(T·KL) / KL, where W is Lambert's function.
"""

import numpy as np
from numpy.typing import ArrayLike

from bandits.arrays import Floats
from bandits.errors import InputError, brief
from bandits.problem import Problem
from bandits.theory.constant import require_unimodal


def estimated_pulls(problem: Problem, arms: ArrayLike, horizons: ArrayLike) -> Floats:
    """Horizons × arms: the N that solves N·KL(mean, best mean) + log N = log T."""
    log_horizons = np.log(_checked(horizons))[:, None]
    divergences = problem.divergences[np.asarray(arms, np.int64)]
    ordinary = (divergences > 0) & np.isfinite(divergences)
    log_divergences = np.log(np.where(ordinary, divergences, 1.0))
    log_pulls = _log_lambert(log_horizons + log_divergences) - log_divergences
    return np.exp(np.where(ordinary, log_pulls, np.where(divergences > 0, -np.inf, log_horizons)))


def estimated_regret(problem: Problem, horizons: ArrayLike, *, uses_graph: bool = True) -> Floats:
    """The sum of gap × estimated pulls, at each horizon.

    Over the best arm's neighbours, for IMED-UB, it tends to c(ν) log T. With `uses_graph=False`
    it runs over all sub-optimal arms, for IMED, and tends to the Lai–Robbins constant × log T.
    """
    require_unimodal(problem)
    arms = (
        np.array(problem.neighbours[problem.best_arm], np.int64)
        if uses_graph
        else np.flatnonzero(problem.gaps > 0)
    )
    return estimated_pulls(problem, arms, horizons) @ problem.gaps[arms]


def _checked(horizons: ArrayLike) -> Floats:
    try:
        checked = np.array(horizons, np.float64, ndmin=1)
        if checked.ndim == 1 and np.all(np.isfinite(checked) & (checked >= 1)):
            return checked
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"horizons must be finite numbers of 1 or more, not {brief(horizons)}.")


def _log_lambert(log_x: Floats) -> Floats:
    """log W(x), from log x so that nothing overflows: the y that solves exp(y) + y = log x."""
    # Newton's method, from above the root of a convex function, cannot overshoot.
    y = np.where(log_x > 1, np.log(np.maximum(log_x, 1)), log_x)
    for _ in range(7):
        w = np.exp(y)
        y = y - (w + y - log_x) / (w + 1)
    return y
