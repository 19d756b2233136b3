"""Each family's law: the range of its means, its KL and variance, and how to draw from it."""

import math
from dataclasses import dataclass

import numpy as np

from bandits.arrays import Floats, Ints
from bandits.errors import InputError, brief
from bandits.jit import jitable, jitable_apart
from bandits.rng import Key, fill_normal_quantiles, normal_quantile, polynomial, uniform

BERNOULLI, GAUSSIAN, EXPONENTIAL, POISSON = range(4)

# Past these, a squared gap over a variance would leave the range of a float.
LARGEST, SMALLEST = 1e100, 1e-100
_LARGEST_REWARD = 1e120

NO_BRANCH = "This function has no branch for that family of rewards."


@dataclass(frozen=True)
class Family:
    name: str
    code: int
    lowest: float
    highest: float
    range_text: str
    has_variance: bool = False
    rewards_text: str = ""

    @property
    def label(self) -> str:
        return self.name.capitalize()

    def allows(self, mean: float) -> bool:
        return self.lowest <= mean <= self.highest

    def can_give(self, reward: float) -> bool:
        """Whether an agent takes this reward. Bernoulli's KL serves all rewards from 0 to 1."""
        if self.code == BERNOULLI:
            return 0.0 <= reward <= 1.0
        if self.code == POISSON:
            return 0.0 <= reward <= _LARGEST_REWARD and reward.is_integer()
        if self.code == GAUSSIAN:
            return abs(reward) <= _LARGEST_REWARD
        if self.code == EXPONENTIAL:
            return 0.0 < reward <= _LARGEST_REWARD
        raise NotImplementedError(NO_BRANCH)

    def origin(self, means: Floats) -> float:
        """What to take off every reward before summing, so that a shift costs no precision."""
        return float(means.max()) if self.code == GAUSSIAN else 0.0

    def landmarks(self, means: Floats) -> Floats:
        """Two numbers an arm that `reward` would otherwise work out at every draw."""
        if self.code == POISSON:
            return np.array([_poisson_mode(mean) for mean in means.tolist()])
        return np.zeros((len(means), 2))

    def costs(self, mean: float) -> tuple[float, float]:
        """For expected waits: the nanoseconds of a draw, and a score's cost beside Bernoulli's."""
        if self.code == POISSON:
            return 15.0 + 2.0 * math.sqrt(mean), 1.0
        return {BERNOULLI: (2.0, 1.0), GAUSSIAN: (7.0, 0.3)}.get(self.code, (10.0, 1.0))


FAMILIES = {
    family.name: family
    for family in (
        Family("bernoulli", BERNOULLI, 0.0, 1.0, "from 0 to 1", False, "from 0 to 1"),
        Family(
            "gaussian",
            GAUSSIAN,
            -LARGEST,
            LARGEST,
            "from −1e100 to 1e100",
            True,
            "from −1e120 to 1e120",
        ),
        Family(
            "exponential",
            EXPONENTIAL,
            SMALLEST,
            LARGEST,
            "above 0 (1e-100 to 1e100)",
            False,
            "above 0, and at most 1e120",
        ),
        # A draw walks from the mode, about √mean steps.
        Family(
            "poisson",
            POISSON,
            0.0,
            1e6,
            "from 0 to 1,000,000",
            False,
            "whole numbers from 0 to 1e120",
        ),
    )
}


def family_named(name: object) -> Family:
    family = FAMILIES.get(name.strip().lower()) if isinstance(name, str) else None
    if family is None:
        raise InputError(f"Unknown family {brief(name)}. Choose from {', '.join(FAMILIES)}.")
    return family


@jitable
def is_mean(family: int, value: float) -> bool:
    """Whether some law of the family has this mean."""
    if family == BERNOULLI:
        return 0.0 <= value <= 1.0
    if family == GAUSSIAN:
        return abs(value) < math.inf
    if family == EXPONENTIAL:
        return 0.0 < value < math.inf
    if family == POISSON:
        return 0.0 <= value < math.inf
    raise NotImplementedError(NO_BRANCH)


@jitable
def kl(family: int, variance: float, p: float, q: float) -> float:
    """KL(p, q) between the family's laws of means p and q, accurate however close they are."""
    if p == q:
        return 0.0
    if family == BERNOULLI:
        return _deviance(p, q, q - p) + _deviance(1.0 - p, 1.0 - q, p - q)
    if family == GAUSSIAN:
        return (p - q) * (p - q) / (2.0 * variance)
    if family == EXPONENTIAL:
        return _deviance(q, p, p - q) / q
    if family == POISSON:
        return _deviance(p, q, q - p)
    raise NotImplementedError(NO_BRANCH)


_LOG_SERIES = (-1 / 9, 1 / 8, -1 / 7, 1 / 6, -1 / 5, 1 / 4, -1 / 3, 1 / 2)


@jitable
def _deviance(p: float, q: float, rise: float) -> float:
    """q − p + p log(p/q), given rise = q − p. Near p = q the terms cancel, so use the series."""
    if p <= 0.0:
        return rise
    if q <= 0.0:
        return math.inf
    x = rise / p
    if abs(x) < 0.02:
        return rise * x * polynomial(_LOG_SERIES, x)
    ratio = q / p
    return rise - p * (math.log(ratio) if 1e-300 < ratio < 1e300 else math.log(q) - math.log(p))


@jitable
def variance_at(family: int, variance: float, mean: float) -> tuple[float, float, float]:
    """V, the variance of the law of this mean, and its first two derivatives in the mean.

    KL(p, q) has the slope (q − p) / V(q) in q. On any interval, V is least at one of the ends.
    """
    if family == BERNOULLI:
        return mean * (1.0 - mean), 1.0 - 2.0 * mean, -2.0
    if family == GAUSSIAN:
        return variance, 0.0, 0.0
    if family == EXPONENTIAL:
        return mean * mean, 2.0 * mean, 2.0
    if family == POISSON:
        return mean, 1.0, 0.0
    raise NotImplementedError(NO_BRANCH)


@jitable
def reward(family: int, variance: float, mean: float, landmarks: Floats, u: float) -> float:
    """The inverse CDF at a uniform u, so that a small change of mean changes it little."""
    if family == BERNOULLI:
        return 1.0 if u > 1.0 - mean else 0.0
    if family == GAUSSIAN:
        return mean + math.sqrt(variance) * normal_quantile(u)
    if family == EXPONENTIAL:
        return -mean * math.log(1.0 - u)
    if family == POISSON:
        return _poisson_quantile(mean, landmarks[0], landmarks[1], u)
    raise NotImplementedError(NO_BRANCH)


@jitable_apart
def fill_rewards(
    family: int,
    variance: float,
    mean: float,
    landmarks: Floats,
    key: Key,
    first: int,
    out: Floats,
    scratch: Ints,
) -> None:
    """A stream's rewards from `first` on: those of `reward` to the last bit, but quicker.

    A family needs no branch here. One with a loop of its own lets the compiler vectorise it.
    """
    if family == GAUSSIAN:
        fill_normal_quantiles(key, first, out, scratch)
        for n in range(len(out)):
            out[n] = mean + math.sqrt(variance) * out[n]
    elif family == BERNOULLI:
        for n in range(len(out)):
            out[n] = reward(BERNOULLI, variance, mean, landmarks, uniform(key, first + n))
    else:
        for n in range(len(out)):
            out[n] = uniform(key, first + n)
        for n in range(len(out)):
            out[n] = reward(family, variance, mean, landmarks, out[n])


def _poisson_mode(mean: float) -> tuple[float, float]:
    """The probability of the mode, and the CDF there."""
    mode, reach = int(mean), int(10 * math.sqrt(mean)) + 30
    below = np.cumprod(np.arange(mode, max(mode - reach, 0), -1) / mean).sum() if mode else 0.0
    above = np.cumprod(mean / np.arange(mode + 1, mode + reach)).sum()
    total = below + 1.0 + above
    return 1.0 / total, (below + 1.0) / total


@jitable
def _poisson_quantile(mean: float, mass: float, cdf: float, u: float) -> float:
    count = float(int(mean))
    if u <= cdf:
        while count > 0.0 and mass > 1e-20 and u <= cdf - mass:
            cdf -= mass
            mass *= count / mean
            count -= 1.0
    else:
        while u > cdf and mass > 1e-20:
            count += 1.0
            mass *= mean / count
            cdf += mass
    return count
