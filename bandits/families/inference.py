"""What rewards say of their mean, family by family: an upper bound, and a posterior draw."""

import math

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
from bandits.rng import Key, branch, gamma, normal


@jitable
def posterior_draw(family: int, variance: float, total: float, pulls: int, key: Key) -> float:
    """A draw of the mean, given the sum of so many rewards."""
    if family == GAUSSIAN:  # Normal(S/N, σ²/N)
        return total / pulls + math.sqrt(variance / pulls) * normal(key, 0)
    if family == BERNOULLI:  # Beta(1 + S, 1 + N − S)
        wins = gamma(key, 1.0 + total)
        return wins / (wins + gamma(branch(key, 0), 1.0 + pulls - total))
    if family == EXPONENTIAL:
        return total / gamma(key, float(pulls))
    if family == POISSON:  # Gamma(S + ½) / N
        return gamma(key, total + 0.5) / pulls
    raise NotImplementedError(NO_BRANCH)


@jitable
def upper_bound(family: int, variance: float, p: float, radius: float) -> float:
    """max{q : KL(p, q) ≤ radius}, to about ten digits of q − p."""
    v, slope, bend = variance_at(family, variance, p)
    reach = math.sqrt(2.0 * v * radius)
    if family == GAUSSIAN or radius == 0.0:
        return p + reach
    if radius * (slope * slope + abs(bend) * v) < v:  # near p, start from the series
        skew = slope * slope / v
        q = p + reach * (1.0 + radius * (skew * (1 / 18) + bend * (1 / 4)))
        q += radius * slope * (2 / 3 + radius * (bend * (1 / 5) - skew * (2 / 135)))
    else:
        q = _far_bound(family, p, radius)
    for _ in range(20):  # Halley's method, which seldom needs more than one round
        v, slope, bend = variance_at(family, variance, q)
        if v <= 1e-14 * abs(slope) * q or q <= p or v == math.inf:  # no float lies much nearer
            break
        span, excess = q - p, kl(family, variance, p, q) - radius
        newton, tilt = excess * v / span, span * slope / v  # KL's slope in q is span / v
        move = newton * span / max(span - 0.5 * newton * (1.0 - tilt), 0.5 * span)
        q -= move
        if abs(move) * (1.0 + abs(tilt)) < 5e-4 * span or abs(move) < 1e-15 * q:
            break
    return q


@jitable
def _far_bound(family: int, p: float, radius: float) -> float:
    """A start for `upper_bound` where its series fails."""
    if family == EXPONENTIAL:
        if radius > 700.0:
            return math.inf
        s = math.sqrt(2.0 * radius)
        return p * math.exp(1.0 + radius if radius > 3.0 else s * (1.0 + s / 6 + s * s / 36))
    q = p + radius + math.sqrt(radius * (radius + 2.0 * p))
    if family == BERNOULLI:
        if p >= 1.0:
            return 1.0
        surprise = -p * math.log(p) if p > 0.0 else 0.0
        return min(q, 1.0 - (1.0 - p) * math.exp(-(radius + surprise) / (1.0 - p)))
    if family == POISSON:
        return q
    raise NotImplementedError(NO_BRANCH)
