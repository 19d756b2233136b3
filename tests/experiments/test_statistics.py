import numpy as np
import pytest
from scipy import stats

from bandits import InputError
from bandits.experiments import mean_band, median_band, median_run, paired_difference, worst_run
from bandits.experiments.statistics import student_95
from bandits.experiments.verdicts import verdict


@pytest.mark.parametrize("freedom", [1, 2, 3, 4, 9, 29, 199, 9999])
def test_students_quantile_agrees_with_scipy(freedom):
    tolerance = 2e-3 if freedom < 9 else 1e-5
    assert student_95(freedom) == pytest.approx(stats.t.ppf(0.975, freedom), rel=tolerance)


def test_the_mean_band_covers_the_true_mean_95_times_in_100():
    band = mean_band(np.random.default_rng(0).normal(50, 3, (6, 20_000)))
    assert np.mean((band.low <= 50) & (band.high >= 50)) == pytest.approx(0.95, abs=0.005)


def test_the_mean_band_stops_at_zero_and_needs_two_runs():
    assert mean_band([0, 0, 30]).low == 0
    assert mean_band([7.0]).centre == 7 and np.isnan(mean_band([7.0]).high)
    with pytest.raises(InputError, match="at least one run"):
        mean_band([])


def test_the_median_band_holds_the_middle_80_percent():
    assert median_band(np.arange(101)) == pytest.approx((50, 10, 90))


def test_the_median_and_worst_runs_are_real_runs():
    assert (median_run([5, 1, 9]), worst_run([5, 1, 9])) == (0, 2)
    assert median_run([8, 2, 6, 4]) == 3


@pytest.mark.parametrize("seed", range(12))
def test_a_paired_difference_is_a_paired_t_test(seed):
    rng = np.random.default_rng(seed)
    luck = rng.exponential(100, 40)
    ours, theirs = luck + rng.normal(0.3, 1, 40), luck
    difference, test = paired_difference(ours, theirs), stats.ttest_rel(ours, theirs)
    ends = (difference.mean - difference.margin, difference.mean + difference.margin)
    assert ends == pytest.approx(tuple(test.confidence_interval()), abs=1e-6)
    assert difference.is_within_noise == (test.pvalue > 0.05)


def test_only_the_runs_that_both_have_are_paired():
    difference = paired_difference([1, 5, 3, 1000], [2, 2, 3])
    assert (difference.runs, difference.lower, difference.higher) == (3, 1, 1)
    assert difference.mean == pytest.approx(2 / 3)


@pytest.mark.parametrize(
    ("gaps", "words"),
    [
        ([1, 2] * 10, "Worse on average"),
        ([-1, -2] * 10, "Better on average"),
        ([-1, 1.1] * 10, "Within noise"),
        ([1, 1.01, 1.02], "Too few runs to tell"),
        ([1e-14] * 20, "The same regret in every run"),
    ],
)
def test_verdicts(gaps, words):
    assert verdict(paired_difference(np.add(gaps, 10), [10] * len(gaps))) == words
