"""The n-th reward of an arm depends on (seed, run, arm, n) and on that arm's law alone."""

import numpy as np
import pytest
from scipy import stats

from bandits import Problem, simulate, trace
from bandits.algorithms import ALGORITHMS
from tests.engine.cases import IN_EACH_FAMILY, PAPER


def stream(run, arm):
    return run.rewards[run.arms == arm]


def alone(mean, family="bernoulli", variance=None, horizon=50_000, **which):
    return trace(Problem([mean], None, family, variance), horizon=horizon, **which).rewards


def assert_one_extends_the_other(one, other):
    shared = min(len(one), len(other))
    assert shared and np.array_equal(one[:shared], other[:shared])


@pytest.mark.parametrize("family", IN_EACH_FAMILY)
def test_all_algorithms_meet_the_same_rewards(family):
    first, *others = (trace(IN_EACH_FAMILY[family], name, 3000, 5, 2) for name in ALGORITHMS)
    for other in others:
        assert not np.array_equal(first.arms, other.arms)
        for arm in range(9):
            assert_one_extends_the_other(stream(first, arm), stream(other, arm))


@pytest.mark.parametrize("family", IN_EACH_FAMILY)
def test_other_arms_and_the_graph_do_not_touch_an_arms_rewards(family):
    problem = IN_EACH_FAMILY[family]
    means = [*problem.means[:6], problem.means[4] * 1.1]
    other = Problem(means, [(6, arm) for arm in range(6)], family, problem.variance)
    one, two = trace(problem, horizon=3000), trace(other, horizon=3000)
    for arm in range(6):
        assert_one_extends_the_other(stream(one, arm), stream(two, arm))


@pytest.mark.parametrize("family", IN_EACH_FAMILY)
def test_a_small_rise_of_the_mean_is_a_small_rise_of_the_rewards(family):
    rise = alone(0.41, family) - alone(0.40, family)
    assert rise.min() >= 0 and rise.mean() == pytest.approx(0.01, abs=0.002)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_longer_horizon_extends_a_run(name):
    short, long = trace(PAPER, name, 777, seed=3), trace(PAPER, name, 5000, seed=3)
    assert np.array_equal(short.arms, long.arms[:777])
    assert np.array_equal(short.rewards, long.rewards[:777])
    assert np.array_equal(short.at(777).indices, long.at(777).indices)


@pytest.mark.parametrize(
    ("family", "variance", "law"),
    [("gaussian", 0.25, stats.norm(3, 0.5)), ("exponential", None, stats.expon(scale=3))],
)
def test_continuous_rewards_follow_their_law(family, variance, law):
    assert stats.kstest(alone(3, family, variance), law.cdf).pvalue > 1e-3


@pytest.mark.parametrize(
    ("family", "mean"),
    [("bernoulli", 0.3), *(("poisson", mean) for mean in (0.05, 1.0, 7.5, 400.0, 1e6))],
)
def test_counts_are_the_quantiles_of_the_same_uniforms(family, mean):
    uniforms = stats.expon.cdf(alone(1, "exponential", horizon=5000))
    assert np.array_equal(
        alone(mean, family, horizon=5000), getattr(stats, family).ppf(uniforms, mean)
    )


@pytest.mark.parametrize(("family", "mean"), [("bernoulli", 0), ("bernoulli", 1), ("poisson", 0)])
def test_a_mean_at_the_end_of_its_range_is_every_reward(family, mean):
    assert (alone(mean, family) == mean).all()


def test_seeds_runs_arms_and_successive_rewards_are_uncorrelated():
    twins = Problem([0.0, 0.0], [(0, 1)], "gaussian")
    streams = []
    for seed, run in [(0, 0), (0, 1), (1, 0), (1, 1), (2**63 - 1, 2**63 - 1)]:
        played = trace(twins, "kl-ucb", 200_000, seed, run, settings={"c": 10})
        streams += [stream(played, arm)[lag : lag + 5000] for arm in (0, 1) for lag in (0, 1)]
    correlations = np.corrcoef(streams) - np.eye(len(streams))
    assert np.abs(correlations).max() < 4.5 / np.sqrt(5000)


def test_a_tie_among_neighbours_favours_none():
    # The centre of a star leads, and its leaves always give 0: their indices are equal.
    star = Problem([0.0, 0.0, 0.5, 0.0, 0.0], [(2, leaf) for leaf in (0, 1, 3, 4)])
    pulls = simulate(star, horizon=12, runs=20_000).pulls[:, [0, 1, 3, 4]]
    ahead = pulls[(pulls == pulls.max(axis=1, keepdims=True)).sum(axis=1) == 1].argmax(axis=1)
    assert len(ahead) > 1000 and stats.chisquare(np.bincount(ahead, minlength=4)).pvalue > 1e-3


def test_a_tie_for_the_lead_favours_no_arm():
    level = Problem([1.0] * 5)
    leaders = [trace(level, horizon=5, run=run).at(5).leader for run in range(1500)]
    assert stats.chisquare(np.bincount(leaders, minlength=5)).pvalue > 1e-3
