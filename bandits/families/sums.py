"""The sum of many rewards, drawn at once from its exact law, and how far such a sum can sag.

Each sampler takes a key and reads as many numbers from that stream as it needs. Their cost does
not grow with the number of rewards.
"""

import math

import numpy as np

from bandits.families.laws import (
    BERNOULLI,
    EXPONENTIAL,
    GAUSSIAN,
    NO_BRANCH,
    POISSON,
    kl,
    variance_at,
)
from bandits.jit import jitable
from bandits.rng import Key, gamma, normal, uniform

SAG_RISK = 1e-18

_SURPRISE = -math.log(SAG_RISK)
_FEW = 10.0  # below this mean a count is found by inversion; the rejection methods need more


@jitable
def reward_sum(family: int, variance: float, mean: float, count: int, key: Key) -> float:
    """The sum of `count` independent rewards: Binomial, Normal, Gamma or Poisson."""
    if family == BERNOULLI:
        return binomial(count, mean, key)
    if family == GAUSSIAN:
        return count * mean + math.sqrt(count * variance) * normal(key, 0)
    if family == EXPONENTIAL:
        return mean * gamma(key, float(count))
    if family == POISSON:
        return poisson(count * mean, key)
    raise NotImplementedError(NO_BRANCH)


@jitable
def least_reward(family: int) -> float:
    if family == GAUSSIAN:
        return -math.inf
    if family in (BERNOULLI, EXPONENTIAL, POISSON):
        return 0.0
    raise NotImplementedError(NO_BRANCH)


@jitable
def streak_length(family: int, mean: float) -> float:
    """For rewards that are nearly always 1: how many it takes, on average, to get a 0. Else 0."""
    if family != BERNOULLI or mean < 0.9:
        return 0.0
    return 1.0 / (1.0 - mean) if mean < 1.0 else math.inf


@jitable
def streak(mean: float, most: int, key: Key) -> tuple[int, float]:
    """Bernoulli rewards up to the first 0, or `most` of them: how many there are, and their sum."""
    ones = math.log(uniform(key, 0)) / math.log(mean) if mean < 1.0 else math.inf
    total = np.floor(min(ones, float(most)))
    return min(int(total) + 1, most), total


@jitable
def sag(family: int, variance: float, mean: float) -> tuple[float, float]:
    """(a, b) such that, but for a chance of `SAG_RISK`, none of the first n partial sums of
    rewards is more than a√n + b below its mean.

    It is Chernoff's bound with Doob's inequality. Where the variance does not grow as the mean
    falls, the lower tail is no heavier than a Gaussian's. Otherwise b is Bernstein's term.
    """
    spread = math.sqrt(2.0 * _SURPRISE * variance_at(family, variance, mean)[0])
    if family == BERNOULLI:
        return spread, _SURPRISE / 3.0 if mean > 0.5 else 0.0
    if family in (GAUSSIAN, EXPONENTIAL, POISSON):
        return spread, 0.0
    raise NotImplementedError(NO_BRANCH)


@jitable
def binomial(count: int, chance: float, key: Key) -> float:
    """Successes in `count` trials, by Hörmann's transformed rejection, BTRS (1993)."""
    n, p = float(count), min(chance, 1.0 - chance)
    rarer = _few_successes(n, p, key) if n * p < _FEW else _many_successes(n, p, key)
    return rarer if chance <= 0.5 else n - rarer


@jitable
def _few_successes(n: float, p: float, key: Key) -> float:
    u, mass, odds, k = uniform(key, 0), math.exp(n * math.log1p(-p)), p / (1.0 - p), 0.0
    while u > mass > 1e-20 and k < n:
        u -= mass
        mass *= odds * (n - k) / (k + 1.0)
        k += 1.0
    return k


@jitable
def _many_successes(n: float, p: float, key: Key) -> float:
    mean = n * p
    deviation = math.sqrt(mean * (1.0 - p))
    b = 1.15 + 2.53 * deviation
    a = -0.0873 + 0.0248 * b + 0.01 * p
    place = 0
    while True:
        u, v = uniform(key, place) - 0.5, uniform(key, place + 1)
        place += 2
        edge = 0.5 - abs(u)
        k = np.floor((2.0 * a / edge + b) * u + mean + 0.5)
        if edge >= 0.07 and v <= 0.92 - 4.2 / b:
            return k
        if 0.0 <= k <= n:
            hat = (2.83 + 5.1 / b) * deviation / (a / (edge * edge) + b)
            if _is_below_binomial(v * hat, k, n, p):
                return k


@jitable
def _is_below_binomial(height: float, k: float, n: float, p: float) -> bool:
    """Whether height ≤ P(k) / P(mode)."""
    mode, variance = np.floor((n + 1.0) * p), n * p * (1.0 - p)
    away = abs(k - mode)
    if away < variance / 2.0 - 1.0:
        # Kachitvichyanukul and Schmeiser's bounds (1988) around the normal curve settle most.
        doubt = away / variance * (((away / 3.0 + 0.625) * away + 1 / 6) / variance + 0.5)
        excess = math.log(height) + away * away / (2.0 * variance)
        if abs(excess) > doubt:
            return excess < 0.0
    if away < 20.0:
        above = below = 1.0
        for step in range(int(away)):
            j = min(k, mode) + step
            above *= p * (n - j)
            below *= (1.0 - p) * (j + 1.0)
        return height * below <= above if k > mode else height * above <= below
    # Successes and failures are two Poisson counts, given their total.
    successes = _poisson_mass(k, n * p) / _poisson_mass(mode, n * p)
    return height <= successes * _poisson_mass(n - k, n - n * p) / _poisson_mass(
        n - mode, n - n * p
    )


@jitable
def poisson(mean: float, key: Key) -> float:
    """A Poisson count, by Hörmann's transformed rejection, PTRS (1993)."""
    if mean < _FEW:
        u, mass, k = uniform(key, 0), math.exp(-mean), 0.0
        while u > mass > 1e-20:
            u -= mass
            k += 1.0
            mass *= mean / k
        return k
    b = 0.931 + 2.53 * math.sqrt(mean)
    a = -0.059 + 0.02483 * b
    place = 0
    while True:
        u, v = uniform(key, place) - 0.5, uniform(key, place + 1)
        place += 2
        edge = 0.5 - abs(u)
        k = np.floor((2.0 * a / edge + b) * u + mean + 0.43)
        if edge >= 0.07 and v <= 0.9277 - 3.6224 / (b - 2.0):
            return k
        hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b)
        if k >= 0.0 and v * hat <= _poisson_mass(k, mean):
            return k


@jitable
def _poisson_mass(k: float, mean: float) -> float:
    """P(k). Past small k it goes through KL, as the textbook's huge logarithms would cancel."""
    if k < 16.0:
        return math.exp(k * math.log(mean) - mean - math.lgamma(k + 1.0))
    x = 1.0 / (k * k)
    stirling = (1 / 12 - x * (1 / 360 - x * (1 / 1260 - x * (1 / 1680 - x / 1188)))) / k
    return math.exp(-kl(POISSON, 1.0, k, mean) - stirling) / math.sqrt(2.0 * math.pi * k)
