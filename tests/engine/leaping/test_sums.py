"""The samplers against SciPy's laws, and the bound on a sum's sag against Chernoff's."""

import math

import numpy as np
import pytest
from scipy import stats

from bandits.families import FAMILIES, kl
from bandits.families.sums import (
    SAG_RISK,
    _is_below_binomial,
    _poisson_mass,
    reward_sum,
    sag,
    streak,
)
from bandits.jit import Kernel
from bandits.rng import ROOT, branch

DRAWS = 400_000
EDGES = [1e-4, 1e-3, 0.01, *np.linspace(0.04, 0.96, 24), 0.99, 0.999, 0.9999]


def _fill(family, mean, count, sums):
    for place in range(len(sums)):
        sums[place] = reward_sum(family, 2.0, mean, count, branch(branch(ROOT, count), place))


fill = Kernel(_fill, "test_sums")


def drawn(family, mean, count, draws=DRAWS):
    sums = np.empty(draws)
    fill(FAMILIES[family].code, float(mean), count, sums)
    return sums


def law(family, mean, count):
    return {
        "bernoulli": lambda: stats.binom(count, mean),
        "gaussian": lambda: stats.norm(count * mean, math.sqrt(2.0 * count)),
        "exponential": lambda: stats.gamma(count, scale=mean),
        "poisson": lambda: stats.poisson(count * mean),
    }[family]()


def chance_of_such_a_fit(sums, cuts, cdf):
    seen = np.bincount(np.searchsorted(cuts, sums), minlength=len(cuts) + 1)
    expected = np.diff([0, *cdf, 1]) * len(sums)
    return stats.chisquare(seen, expected).pvalue


@pytest.mark.parametrize(
    ("family", "mean", "count"),
    [
        *[("bernoulli", 0.25, count) for count in (1, 7, 39, 40, 41, 150, 3000, 10**6)],
        *[("bernoulli", mean, 20) for mean in (0.49, 0.5, 0.51)],
        *[("bernoulli", mean, 10**12) for mean in (3e-12, 2e-11, 1e-8, 1 - 1e-11)],
        ("bernoulli", 0.93, 500),
        *[("gaussian", -3.0, count) for count in (1, 10**12)],
        *[("exponential", 0.2, count) for count in (1, 2, 30, 10**5)],
        *[("poisson", 0.25, count) for count in (1, 39, 40, 41, 70, 3000, 10**6)],
        ("poisson", 1e-11, 10**12),
    ],
)
def test_a_sum_has_the_law_that_scipy_gives(family, mean, count):
    truth = law(family, mean, count)
    cuts = np.unique(truth.ppf(EDGES))
    cuts = cuts[truth.sf(cuts) > 2e-5]
    assert chance_of_such_a_fit(drawn(family, mean, count), cuts, truth.cdf(cuts)) > 1e-4


@pytest.mark.parametrize(
    ("family", "mean"),
    [
        ("bernoulli", 0.25),
        ("bernoulli", 0.9),
        ("exponential", 3),
        ("poisson", 0.2),
        ("poisson", 1e6),
    ],
)
def test_a_sum_of_a_million_million_is_normal_with_the_right_moments(family, mean):
    truth = law(family, mean, 10**12)
    standard = (drawn(family, mean, 10**12) - truth.mean()) / truth.std()
    assert chance_of_such_a_fit(standard, stats.norm.ppf(EDGES), EDGES) > 1e-4


def test_huge_counts_are_whole_and_use_their_last_digit():
    sums = drawn("bernoulli", 0.25, 10**12, 50_000)
    assert (sums % 1 == 0).all()
    assert stats.chisquare(np.bincount((sums % 10).astype(int))).pvalue > 1e-4


@pytest.mark.parametrize(
    ("family", "mean", "total"), [("bernoulli", 0, 0), ("bernoulli", 1, 10**12), ("poisson", 0, 0)]
)
def test_rewards_that_never_vary_have_a_certain_sum(family, mean, total):
    assert (drawn(family, mean, 10**12, 100) == total).all()


@pytest.mark.parametrize("mean", [10.0, 37.5, 4000.0])
def test_the_poisson_mass_is_scipys(mean):
    for k in np.unique(stats.poisson.ppf([1e-9, *EDGES], mean)):
        assert _poisson_mass(k, mean) == pytest.approx(stats.poisson.pmf(k, mean), rel=1e-10)


@pytest.mark.parametrize(
    ("n", "p"), [(20, 0.5), (41, 0.25), (400, 0.03), (999, 0.4), (10**7, 0.2), (10**12, 1e-10)]
)
def test_every_way_of_accepting_a_binomial_draws_the_line_at_its_mass(n, p):
    truth, mode = stats.binom(n, p), math.floor((n + 1) * p)
    for k in np.unique(np.rint(mode + truth.std() * np.linspace(-7, 7, 141)).clip(0, n)):
        ratio = truth.pmf(k) / truth.pmf(mode)
        assert _is_below_binomial(ratio * (1 - 1e-7), k, float(n), p)
        assert not _is_below_binomial(ratio * (1 + 1e-7), k, float(n), p)


def test_a_streak_is_geometric_and_cut_off_at_the_most():
    with np.errstate(over="ignore"):
        counts, sums = np.transpose([streak(0.9, 12, branch(ROOT, n)) for n in range(20_000)])
        assert streak(1.0, 10**12, ROOT) == (10**12, 10**12)
    assert (counts == np.minimum(sums + 1, 12)).all()
    cuts = np.arange(12)
    assert chance_of_such_a_fit(sums, cuts, stats.geom.cdf(cuts + 1, 0.1)) > 1e-4


@pytest.mark.parametrize(
    ("family", "mean"),
    [
        *[("bernoulli", mean) for mean in (1e-6, 0.25, 0.5, 0.51, 0.9, 1 - 1e-6)],
        ("gaussian", 0.0),
        ("exponential", 5.0),
        *[("poisson", mean) for mean in (1e-6, 0.3, 1e6)],
    ],
)
def test_chernoffs_bound_on_the_sag_is_within_the_stated_risk(family, mean):
    code = FAMILIES[family].code
    spread, skew = sag(code, 2.0, mean)
    possible = 0
    for count in np.geomspace(1, 1e12, 200).round():
        lowest = mean - (spread * math.sqrt(count) + skew) / count
        if FAMILIES[family].allows(lowest):
            possible += 1
            assert count * kl(code, 2.0, lowest, mean) >= -math.log(SAG_RISK) * (1 - 1e-7)
    assert possible > 50
