"""What many runs say. Arrays have runs along the first axis."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bandits.arrays import Floats
from bandits.engine.batch import Batch
from bandits.errors import InputError, brief

_Z = NormalDist().inv_cdf(0.975)


class Band(NamedTuple):
    centre: Floats
    low: Floats
    high: Floats


def student_95(freedom: int) -> float:
    """The 97.5% quantile of Student's t: exact to 2, then Abramowitz and Stegun's 26.7.5."""
    if freedom == 1:
        return math.tan(0.475 * math.pi)
    if freedom == 2:
        return 0.95 * math.sqrt(2 / (1 - 0.95**2))
    z = _Z
    terms = (
        z,
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160,
    )
    return sum(term / freedom**power for power, term in enumerate(terms))


def margin(values: ArrayLike) -> Floats:
    """Half the width of the 95% confidence interval of the mean; NaN for a single run."""
    runs = _runs(values)
    if len(runs) == 1:
        return np.full(runs.shape[1:], np.nan)
    return student_95(len(runs) - 1) * runs.std(axis=0, ddof=1) / math.sqrt(len(runs))


def mean_band(regret: ArrayLike) -> Band:
    """The mean, with its 95% confidence interval, cut at 0 since regret is never negative."""
    mean, reach = _runs(regret).mean(axis=0), margin(regret)
    return Band(mean, np.maximum(mean - reach, 0), mean + reach)


def median_band(regret: ArrayLike, middle: float = 0.8) -> Band:
    """The median, with the quantiles that hold this share of the runs between them."""
    return Band(*np.quantile(_runs(regret), [0.5, (1 - middle) / 2, (1 + middle) / 2], axis=0))


def median_run(final: ArrayLike) -> int:
    """The number of the run in the middle; of two, the one of lower regret."""
    ranked = np.argsort(_runs(final), kind="stable")
    return int(ranked[(len(ranked) - 1) // 2])


def worst_run(final: ArrayLike) -> int:
    return int(_runs(final).argmax())


@dataclass(frozen=True)
class Difference:
    """One algorithm's final regret less another's, run by run on the same rewards."""

    mean: float
    margin: float  # of the 95% confidence interval; NaN for a single run
    runs: int
    lower: int  # runs in which the first algorithm's regret is lower
    higher: int

    @property
    def is_within_noise(self) -> bool:
        return not abs(self.mean) > self.margin


def paired_difference(final: ArrayLike, reference: ArrayLike) -> Difference:
    """Compare the runs that both have. Pairing takes out the noise that they share."""
    ours, theirs = _runs(final), _runs(reference)
    if ours.ndim != 1 or theirs.ndim != 1:
        raise InputError("A paired difference takes one number a run, as in batch.regret[:, -1].")
    count = min(len(ours), len(theirs))
    ours, theirs = ours[:count], theirs[:count]
    # The same pulls can sum to regrets that differ in the last bit.
    gaps = np.where(np.isclose(ours, theirs, rtol=1e-12, atol=0), 0.0, ours - theirs)
    lower, higher = int((gaps < 0).sum()), int((gaps > 0).sum())
    return Difference(float(gaps.mean()), float(margin(gaps)), count, lower, higher)


def _runs(values: ArrayLike) -> Floats:
    runs = np.asarray(values, dtype=np.float64)
    if runs.ndim == 0 or len(runs) == 0:
        raise InputError("Statistics need at least one run.")
    return runs


def band(regret: ArrayLike, average: str = "mean") -> Band:
    """`mean_band` or `median_band`, by name."""
    if average not in ("mean", "median"):
        raise InputError(f"Unknown average {brief(average)}. Choose from mean, median.")
    return mean_band(regret) if average == "mean" else median_band(regret)


def best_arm_band(batch: Batch, average: str = "mean") -> Band:
    """Of the share of the pulls so far that went to a best arm, at each checkpoint."""
    if batch.best_pulls is None:
        raise InputError("Leaping runs do not count the best arm’s pulls over time.")
    centre, low, high = band(batch.best_pulls / batch.times, average)
    return Band(centre, low, np.minimum(high, 1))


def reward_band(batch: Batch, average: str = "mean") -> Band:
    """Of the reward a pull so far, counting each pull at its arm's mean: μ* − regret / t."""
    top = batch.best_means.max(axis=0)
    shortfall = (top - batch.best_means) + batch.regret / batch.times
    centre, high, low = (top - each for each in band(shortfall, average))
    return Band(centre, low, high)


def best_mean_curve(batch: Batch, average: str = "mean") -> Floats:
    """The reward a pull so far of always pulling the best arm of the run and the moment."""
    top = batch.best_means.max(axis=0)
    return top - band(top - batch.best_means, average).centre
