"""Leaping runs against the exact engine, a separate simulator and closed forms."""

import csv
import math
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from bandits import Batch, InputError, Problem, generate, preset, simulate
from bandits.algorithms.imed_ub import index
from bandits.engine.leaping import LEAPERS, expected_seconds_a_run, loop
from bandits.engine.leaping import batch as leaping_batch

PAPER = preset("paper")
DATA = Path(__file__).parents[2] / "data"
PROBLEMS = {
    "bernoulli": PAPER,
    "gaussian": PAPER.replace(family="gaussian", variance=0.25),
    "exponential": PAPER.replace(family="exponential"),
    "poisson": Problem([1.0, 2.0, 2.5, 2.2], family="poisson"),
    "high means": Problem([0.6, 0.7, 0.8, 0.7]),
    "streaks": Problem([0.97, 0.995, 0.9]),
    "tied best": Problem([0.5, 0.5, 0.3]),
    "tied far apart": Problem([0.6, 0.2, 0.6]),
    "tied at one": Problem([1.0, 1.0, 0.5]),
    "zero and one": Problem([0.0, 0.9, 1.0, 0.5]),
    "nearly all zeros": Problem([0.0, 0.004, 0.001]),
    "poisson zero": Problem([0.0, 0.05, 0.02], family="poisson"),
    "tiny gap": Problem([0.3, 0.30000001, 0.2]),
    "small gap": Problem([0.0, 0.02, -0.3], family="gaussian"),
    "false peak": preset("trap"),
    "cut off": Problem([0.4, 0.5, 0.55], edges=[(0, 1)]),
    "steep exponential": Problem([1.0, 10.0, 3.0], family="exponential"),
}


def assert_same_law(leapt, exact):
    """Regret along the way and each arm's pulls. Some 500 comparisons share this threshold."""
    places = np.searchsorted(exact.times, [exact.horizon // 30, exact.horizon // 4, exact.horizon])
    columns = [np.hstack([b.regret[:, places], b.pulls]).round(6).T for b in (leapt, exact)]
    for ours, theirs in zip(*columns, strict=True):
        assert stats.ks_2samp(ours, theirs, method="asymp").pvalue > 1e-5


@pytest.mark.parametrize("algorithm", LEAPERS)
@pytest.mark.parametrize("name", PROBLEMS)
@pytest.mark.slow
@pytest.mark.grid
def test_leaping_has_the_law_of_the_exact_engine(name, algorithm):
    request = PROBLEMS[name], algorithm, 6_000, 800
    leapt = simulate(*request, seed=1, workers=1, leap=True)
    assert (leapt.pulls.sum(axis=1) == 6_000).all()
    assert_same_law(leapt, simulate(*request, seed=2, workers=1))


@pytest.mark.parametrize("name", ["bernoulli", "gaussian", "exponential", "poisson", "streaks"])
@pytest.mark.slow
@pytest.mark.extended
def test_long_leaps_keep_that_law(name):
    request = PROBLEMS[name], "imed-ub", 400_000, 300
    assert_same_law(simulate(*request, seed=1, leap=True), simulate(*request, seed=2))


def test_the_comparison_can_tell_a_slightly_different_problem():
    other = PAPER.replace(family="gaussian", variance=0.33)
    with pytest.raises(AssertionError):
        assert_same_law(
            simulate(other, "imed-ub", 6_000, 800, seed=1, leap=True),
            simulate(PROBLEMS["gaussian"], "imed-ub", 6_000, 800, seed=2),
        )


with (DATA / "regret.csv").open() as table:
    REFERENCE = [row for row in csv.DictReader(table) if row["algorithm"] in LEAPERS]


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: f"{row['problem']}-{row['algorithm']}")
@pytest.mark.grid
def test_leaping_agrees_with_a_separate_simulator(row):
    problem = Problem.load(DATA / f"{row['problem']}.json")
    final = simulate(problem, row["algorithm"], int(row["horizon"]), 1000, leap=True).regret[:, -1]
    for percent in (10, 25, 50, 75, 90):
        share, quantile = percent / 100, float(row[f"q{percent}"])
        noise = 4 * math.sqrt(share * (1 - share) * (1 / 1000 + 1 / int(row["runs"])))
        assert np.mean(final < quantile - 0.01) - noise < share
        assert share < np.mean(final <= quantile + 0.01) + noise


@pytest.mark.parametrize("algorithm", LEAPERS)
@pytest.mark.parametrize("name", PROBLEMS)
@pytest.mark.slow
@pytest.mark.grid
def test_every_pull_that_a_leap_covers_is_one_that_the_algorithm_would_make(
    name, algorithm, monkeypatch
):
    """Sums are made of single rewards here, so the rule can be asked at each step inside them."""
    problem, rng, seen = PROBLEMS[name], np.random.default_rng(0), {"steps": 0}
    exploit, pull = loop._exploit, loop.pull

    def indices(state, leader):
        rivals = problem.neighbours[leader] if algorithm == "imed-ub" else state.arms
        return {arm: index(state, 0, arm, leader) for arm in (leader, *rivals)}

    def checked_pull(streams, state, arm):
        if state.pulls.min() > 0:
            best = np.flatnonzero(state.estimates == state.estimates.max())
            leaders = best[state.pulls[best] == state.pulls[best].min()]
            scores = [indices(state, leader) for leader in leaders]
            assert any(score.get(arm) == min(score.values()) for score in scores)
        seen["steps"] += 1
        pull(streams, state, arm)

    def one_by_one(count, stop_at_zero):
        streams, state, leader = seen["leap"]
        state = state._replace(
            pulls=state.pulls.copy(), sums=state.sums.copy(), estimates=state.estimates.copy()
        )
        streams = streams._replace(
            keys=rng.integers(2**63, size=len(streams.keys), dtype=np.uint64)
        )
        start = state.sums[leader]
        for made in range(1, count + 1):
            checked_pull(streams, state, leader)
            if stop_at_zero and state.sums[leader] - start < made:
                break
        return made, state.sums[leader] - start

    def noted_exploit(streams, state, leader, *limits):
        seen["leap"] = streams, state, leader
        return exploit(streams, state, leader, *limits)

    monkeypatch.setattr(loop, "pull", checked_pull)
    monkeypatch.setattr(loop, "_exploit", noted_exploit)
    monkeypatch.setattr(loop, "reward_sum", lambda *given: one_by_one(given[3], False)[1])
    monkeypatch.setattr(loop, "streak", lambda mean, most, key: one_by_one(most, True))
    monkeypatch.setattr(leaping_batch, "leap_on", loop.leap_on.uncompiled)
    simulate(problem, algorithm, 5_000, 1, leap=True)
    assert seen["steps"] == 5_000


def test_regret_at_a_million_million_is_near_the_heuristic_and_below_the_bound():
    batch = simulate(PAPER, "imed-ub", 10**12, 30, leap=True)
    assert batch.leapt and batch.times[-1] == 10**12
    assert (batch.pulls.sum(axis=1) == 10**12).all()
    assert (np.diff(batch.regret) >= 0).all()
    assert batch.regret[:, -1] == pytest.approx(batch.pulls @ PAPER.gaps)
    assert 240 < np.median(batch.regret[:, -1]) < 340 < 14.2814 * math.log(1e12)


def test_far_arms_all_but_stop_under_imed_ub_and_go_on_under_imed():
    gained = {}
    for algorithm in LEAPERS:
        growth = simulate(preset("line-17"), algorithm, 10**12, 20, leap=True).growth
        since = growth.times.tolist().index(10**6)
        gained[algorithm] = np.median(growth.pulls[:, -1] - growth.pulls[:, since], axis=0)
    assert not np.delete(gained["imed-ub"], [7, 8, 9]).any()
    assert gained["imed"].all()
    # log(10^6) / KL(.8, .9) = 311, less a little for the index's log N.
    assert gained["imed-ub"][[7, 9]] == pytest.approx(300, rel=0.25)


@pytest.mark.parametrize(
    ("problem", "pulls"),
    [
        (Problem([0.5]), [10**12]),
        (Problem([0.0, 1.0, 0.0]), [1, 10**12 - 2, 1]),
        (Problem([0, 1e100, 0], family="gaussian", variance=1e-100), [1, 10**12 - 2, 1]),
        (Problem([1e-100, 1e100], family="exponential"), [1, 10**12 - 1]),
    ],
)
def test_runs_without_doubt_have_known_pulls(problem, pulls):
    assert simulate(problem, horizon=10**12, runs=3, leap=True).pulls.tolist() == [pulls] * 3


def test_a_shift_of_gaussian_means_changes_no_pull():
    near, far = (Problem([m, m + 1, m + 0.5], family="gaussian") for m in (0, 2.0**40))
    pulls = [simulate(p, horizon=10**12, runs=3, leap=True).pulls for p in (near, far)]
    assert np.array_equal(*pulls)


@pytest.mark.parametrize("horizon", [1, 5, 9])
def test_a_horizon_may_end_in_the_first_round(horizon):
    batch = simulate(PAPER, horizon=horizon, runs=2, leap=True)
    assert np.array_equal(batch.pulls, simulate(PAPER, horizon=horizon, runs=2).pulls)
    assert np.array_equal(batch.growth.pulls[:, -1], batch.pulls)


def test_a_run_is_the_same_whoever_plays_it():
    request = PAPER, "imed", 10**7
    whole = simulate(*request, runs=6, workers=1, leap=True)
    joined = Batch.join(simulate(*request, runs=3, first_run=n, leap=True) for n in (0, 3))
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        elsewhere = simulate(*request, runs=6, executor=pool, leap=True)
    for batch in (joined, elsewhere):
        assert np.array_equal(batch.regret, whole.regret)
        assert np.array_equal(batch.growth.pulls, whole.growth.pulls)


@pytest.mark.parametrize("algorithm", LEAPERS)
@pytest.mark.parametrize(
    "problem", [Problem([0.0, 0.0]), Problem([0.5, 0.5]), generate("path", 2000, high=0.1001)]
)
def test_work_can_be_stopped_where_leaps_stay_short(problem, algorithm):
    shares = []

    def stop_soon(share):
        shares.append(share)
        if len(shares) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        simulate(problem, algorithm, 10**12, 1, leap=True, progress=stop_soon)
    assert 0 < shares[0] < shares[1] < shares[2] < 0.7
    assert expected_seconds_a_run(problem, algorithm, 10**12) > 3600


def test_of_many_arms_a_few_of_each_kind_are_watched():
    problem = generate("grid", 400)
    batch = simulate(problem, horizon=10**5, runs=2, leap=True)
    arms = batch.growth.arms.tolist()
    assert len(set(arms)) == 32
    assert {problem.best_arm, *problem.neighbours[problem.best_arm]} <= set(arms)
    assert np.array_equal(batch.growth.pulls[:, -1], batch.pulls[:, arms])


def test_other_algorithms_and_longer_horizons_are_refused():
    with pytest.raises(InputError, match="OSUB cannot leap"):
        simulate(PAPER, "osub", leap=True)
    with pytest.raises(InputError, match="horizon"):
        simulate(PAPER, horizon=10**12 + 1, leap=True)
