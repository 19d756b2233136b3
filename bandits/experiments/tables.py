"""Batches as tidy columns of one length, ready for a CSV file or `pandas.DataFrame`."""

from collections.abc import Callable, Iterable, Mapping
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bandits.engine.batch import Batch
from bandits.experiments.statistics import Band, band, best_arm_band, best_mean_curve, reward_band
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


def bound_columns(
    problem: Problem, times: ArrayLike, until: float = np.inf
) -> dict[str, ArrayLike]:
    """c(ν) log t, which is NaN if the problem is not unimodal, and the Lai–Robbins line.

    Both are NaN past `until`, the last step at which the problem is the truth.
    """
    constant = problem.lower_bound_constant
    logs = np.where(np.less_equal(times, until), np.log(times), np.nan)
    with np.errstate(invalid="ignore"):  # an infinite constant, at t = 1
        return {
            "lower_bound": (np.nan if constant is None else constant) * logs,
            "lai_robbins": problem.lai_robbins_constant * logs,
        }


def labels(batches: Iterable[Batch], brief: bool = False) -> list[str]:
    """A name for each batch that tells its algorithm from the others': "OSUB (c = 3)", "Mine 2".

    If `brief`, it has only the settings that differ among namesakes, and the window.
    """
    listed = list(batches)
    named = {}
    for batch in listed:
        others = [one.settings for one in listed if one.algorithm == batch.algorithm]
        settings = {
            name: value
            for name, value in batch.settings.items()
            if not brief or any(other.get(name, value) != value for other in others)
        }
        named[_identity(batch)] = batch.definition.label_with(settings)
    distinct = dict(zip(named, numbered(named.values()), strict=True))
    return [distinct[_identity(batch)] for batch in listed]


def _identity(batch: Batch) -> tuple[object, ...]:
    """The same for one algorithm's batches on several problems."""
    return batch.definition.base.key, batch.definition.window, *batch.settings.values()


def numbered(names: Iterable[str]) -> list[str]:
    """The names, with a number after each that is taken: "Mine", "Mine 2"."""
    found: list[str] = []
    for name in names:
        choices = (f"{name} {number}" if number > 1 else name for number in count(1))
        found.append(next(choice for choice in choices if choice not in found))
    return found


def _by_batch(batches: Iterable[Batch], columns: Callable[[Batch], Mapping[str, Any]]) -> Table:
    """The `label` comes last, so that the older columns keep their places."""
    listed = list(batches)
    return stacked(
        {**columns(batch), "label": label}
        for batch, label in zip(listed, labels(listed), strict=True)
    )


def regret_curves(batches: Iterable[Batch], average: str = "mean") -> Table:
    """A row a batch and checkpoint: the mean or median regret, its band, and the bounds."""
    return _by_batch(
        batches,
        lambda batch: (
            {"family": batch.problem.family, "algorithm": batch.algorithm}
            | {"t": batch.times}
            | regret_columns(batch.regret, average)
            | bound_columns(batch.problem, batch.times, batch.fixed_until)
        ),
    )


def best_arm_curves(batches: Iterable[Batch], average: str = "mean") -> Table:
    """A row a batch and checkpoint: the share of the first t pulls that went to a best arm."""
    return _by_batch(
        batches,
        lambda batch: (
            {"algorithm": batch.algorithm, "t": batch.times}
            | band_columns("share", best_arm_band(batch, average), average)
        ),
    )


def reward_curves(batches: Iterable[Batch], average: str = "mean") -> Table:
    """A row a batch and checkpoint: the reward a pull over the first t pulls, and the best mean."""
    return _by_batch(
        batches,
        lambda batch: (
            {"algorithm": batch.algorithm, "t": batch.times}
            | band_columns("reward", reward_band(batch, average), average)
            | {"best_mean": best_mean_curve(batch, average)}
        ),
    )


def final_regrets(batches: Iterable[Batch]) -> Table:
    """A row a run: its regret at the horizon."""
    return _by_batch(
        batches,
        lambda batch: {
            "algorithm": batch.algorithm,
            "run": batch.first_run + np.arange(batch.runs),
            "regret": batch.regret[:, -1],
        },
    )


def mean_pulls(batches: Iterable[Batch]) -> Table:
    """A row a batch and arm: its pulls at the horizon, averaged over the runs.

    `steps_from_best` is NaN unless the best arm is the same in every run and pull.
    """
    return _by_batch(
        batches,
        lambda batch: {
            "algorithm": batch.algorithm,
            "arm": batch.problem.names,
            "steps_from_best": steps_from_best(batch.problem) if batch.best_arms else np.nan,
            "mean_pulls": batch.pulls.mean(axis=0),
        },
    )


def steps_from_best(problem: Problem) -> NDArray[np.float64]:
    """The edges between each arm and the nearest best one; infinite if it is cut off."""
    found = distances(problem.neighbours, np.flatnonzero(problem.gaps == 0).tolist())
    return np.array([found.get(arm, np.inf) for arm in range(len(problem.names))], dtype=float)
