"""The reward families, each given by its mean. Nothing outside this package tells them apart.

Compiled code branches on `Family.code`, so one kernel serves them all. A new family is a line in
`FAMILIES` and a branch in each function here that takes a `family`; one that lacks it raises.
"""

from bandits.families.inference import posterior_draw, upper_bound
from bandits.families.laws import (
    BERNOULLI,
    EXPONENTIAL,
    FAMILIES,
    GAUSSIAN,
    LARGEST,
    POISSON,
    SMALLEST,
    Family,
    family_named,
    fill_rewards,
    kl,
    reward,
    variance_at,
)

__all__ = [
    "BERNOULLI",
    "EXPONENTIAL",
    "FAMILIES",
    "GAUSSIAN",
    "LARGEST",
    "POISSON",
    "SMALLEST",
    "Family",
    "family_named",
    "fill_rewards",
    "kl",
    "posterior_draw",
    "reward",
    "upper_bound",
    "variance_at",
]
