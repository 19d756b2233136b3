"""Batches as tidy columns of one length, ready for a CSV file or `pandas.DataFrame`."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bandits.engine.batch import Batch
from bandits.experiments.statistics import Band, band, best_arm_band, reward_band
from bandits.problem import Problem
from bandits.problem.unimodality import distances

Table = dict[str, NDArray[Any]]

BAND_ENDS = {"mean": ("low_95", "high_95"), "median": ("quantile_10", "quantile_90")}


def stacked(parts: Iterable[Mapping[str, Any]]) -> Table:
    """Parts with the same columns, one under another. A single value fills its part's column."""
    columns: dict[str, list[NDArray[Any]]] = {}
    for part in parts:
        filled = np.broadcast_arrays(*map(np.atleast_1d, part.values()))
        for name, column in zip(part, filled, strict=True):
            columns.setdefault(name, []).append(column)
    return {name: np.concatenate(pieces) for name, pieces in columns.items()}


def band_columns(measure: str, ends: Band, average: str) -> dict[str, ArrayLike]:
    return dict(zip((f"{average}_{measure}", *BAND_ENDS[average]), ends, strict=True))


def regret_columns(regret: ArrayLike, average: str) -> dict[str, ArrayLike]:
    return band_columns("regret", band(regret, average), average)


def bound_columns(problem: Problem, times: ArrayLike) -> dict[str, ArrayLike]:
    """c(ν) log t, which is NaN if the problem is not unimodal, and the Lai–Robbins line."""
    constant = problem.lower_bound_constant
    with np.errstate(invalid="ignore"):  # an infinite constant, at t = 1
        return {
            "lower_bound": (np.nan if constant is None else constant) * np.log(times),
            "lai_robbins": problem.lai_robbins_constant * np.log(times),
        }


def regret_curves(batches: Iterable[Batch], average: str = "mean") -> Table:
    """A row a batch and checkpoint: the mean or median regret, its band, and the bounds."""
    return stacked(
        {"family": batch.problem.family, "algorithm": batch.algorithm, "t": batch.times}
        | regret_columns(batch.regret, average)
        | bound_columns(batch.problem, batch.times)
        for batch in batches
    )


def best_arm_curves(batches: Iterable[Batch], average: str = "mean") -> Table:
    """A row a batch and checkpoint: the share of the first t pulls that went to a best arm."""
    return stacked(
        {"algorithm": batch.algorithm, "t": batch.times}
        | band_columns("share", best_arm_band(batch, average), average)
        for batch in batches
    )


def reward_curves(batches: Iterable[Batch], average: str = "mean") -> Table:
    """A row a batch and checkpoint: the reward a pull over the first t pulls, and the best mean."""
    return stacked(
        {"algorithm": batch.algorithm, "t": batch.times}
        | band_columns("reward", reward_band(batch, average), average)
        | {"best_mean": batch.problem.means.max()}
        for batch in batches
    )


def final_regrets(batches: Iterable[Batch]) -> Table:
    """A row a run: its regret at the horizon."""
    return stacked(
        {
            "algorithm": batch.algorithm,
            "run": batch.first_run + np.arange(batch.runs),
            "regret": batch.regret[:, -1],
        }
        for batch in batches
    )


def mean_pulls(batches: Iterable[Batch]) -> Table:
    """A row a batch and arm: its pulls at the horizon, averaged over the runs."""
    return stacked(
        {
            "algorithm": batch.algorithm,
            "arm": batch.problem.names,
            "steps_from_best": steps_from_best(batch.problem),
            "mean_pulls": batch.pulls.mean(axis=0),
        }
        for batch in batches
    )


def steps_from_best(problem: Problem) -> NDArray[np.float64]:
    """The edges between each arm and the nearest best one; infinite if it is cut off."""
    found = distances(problem.neighbours, np.flatnonzero(problem.gaps == 0).tolist())
    return np.array([found.get(arm, np.inf) for arm in range(len(problem.names))], dtype=float)
