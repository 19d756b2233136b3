"""Means that change in mid-run."""

import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bandits import InputError, Problem, preset, simulate, trace, windowed
from bandits.algorithms import ALGORITHMS
from bandits.engine.changes import law_means, plain_changes
from bandits.engine.environment import Environment
from bandits.engine.loop import play
from bandits.engine.manual import manual_play
from bandits.experiments import best_arm_curves, mean_pulls, regret_curves, reward_curves
from bandits.jit import eagerly, uncompiled
from bandits.theory import prove
from bandits.theory.tables import ratio_table
from tests.engine.cases import IN_EACH_FAMILY, PAPER, agent_for, problems

LOWER = Problem([0.2, 0.8, 0.5])
LATER = {100: [0.6, 0.1, 0.3]}


@pytest.mark.parametrize("name", ALGORITHMS)
@settings(max_examples=10, deadline=None, derandomize=True)
@given(
    problem=st.sampled_from([*IN_EACH_FAMILY.values(), preset("prices")]) | problems(),
    steps=st.sets(st.integers(1, 170), min_size=1, max_size=8),
    window=st.none() | st.integers(1, 60),
    seed=st.integers(0, 99),
)
def test_every_faster_path_makes_the_plain_loops_pulls(name, problem, steps, window, seed):
    algorithm = windowed(name, window) if window and name != "etc" else name
    changes = {step: np.roll(law_means(problem), step) for step in steps}
    agent = agent_for(problem, algorithm, seed=seed, run=1)
    arms = play(agent, Environment(problem, seed, 1, changes), 150)
    with eagerly():
        for shortcuts in (True, False):
            run = trace(problem, algorithm, 150, seed, 1, shortcuts=shortcuts, changes=changes)
            assert run.arms.tolist() == arms
            batch = simulate(
                problem, algorithm, 150, 2, seed, 1, shortcuts=shortcuts, changes=changes
            )
            gaps = np.array([run.problem_at(t).gaps[arm] for t, arm in enumerate(arms)])
            assert np.array_equal(run.regret, gaps.cumsum())
            assert np.array_equal(batch.regret[1], gaps.cumsum()[batch.times - 1])
            assert np.array_equal(batch.best_pulls[1], (gaps == 0).cumsum()[batch.times - 1])
            assert np.array_equal(batch.pulls[1], agent.state.pulls)
            assert np.array_equal(batch.remembered[1], agent.state.remembered)
    environment = Environment(problem, seed, 1, changes)
    assert run.rewards.tolist() == [environment.pull(arm) for arm in arms]


@pytest.mark.parametrize("family", IN_EACH_FAMILY)
@pytest.mark.parametrize("name", ["imed-ub", "osub", "dmed"])
def test_a_change_ends_no_shortcut_wrongly_in_a_long_run(name, family):
    problem = IN_EACH_FAMILY[family]
    changes = {step: np.roll(problem.means, step) for step in (3001, 7777, 7778, 15_002)}
    with eagerly():
        one, other = (trace(problem, name, 20_000, shortcuts=s, changes=changes) for s in (1, 0))
    assert np.array_equal(one.arms, other.arms) and np.array_equal(one.leaders, other.leaders)


def test_a_change_at_step_s_acts_from_pull_s_plus_1():
    with uncompiled():
        run = trace(Problem([0.0]), horizon=6, changes={4: [0.0], 2: [1.0]})
        assert run.rewards.tolist() == [0, 0, 1, 1, 0, 0]
        assert run.means_at([1, 2, 4]).tolist() == [[0], [1], [0]]
        assert run.at(4).means[0] == 0.5


def test_the_run_up_to_a_change_is_the_very_same_and_a_reward_keeps_its_number():
    problem = IN_EACH_FAMILY["gaussian"]
    before, after = (
        trace(problem, horizon=400),
        trace(problem, horizon=400, changes={200: problem.means + 7}),
    )
    assert np.array_equal(before.arms[:201], after.arms[:201])
    assert np.array_equal(before.at(200).indices, after.at(200).indices)
    by_hand = manual_play(after, before.arms).rewards
    assert by_hand - before.rewards == pytest.approx([0] * 200 + [7] * 200)


def test_one_at_or_past_the_horizon_is_kept_and_does_nothing():
    batch = simulate(LOWER, horizon=100, runs=3, changes=LATER | {10**9: LOWER})
    assert plain_changes(batch.changes) == LATER | {10**9: [0.2, 0.8, 0.5]}
    plain = regret_curves([simulate(LOWER, horizon=100, runs=3)])
    np.testing.assert_equal(regret_curves([batch]), plain)
    assert batch.best_arms == (1,)
    assert simulate(LOWER, horizon=100, runs=1, changes=LATER, leap=True).leapt


def test_means_are_matched_by_name_and_are_chances_with_payoffs():
    problem = Problem.from_payoffs([2, 4], [0.5, 0.5], names=["low", "high"])
    run = trace(problem, horizon=9, changes={3: {"high": 0.25, "low": 1}})
    assert run.problem_at(3).means.tolist() == [2, 1]
    assert run.problem_at(2) == problem


def test_tables_use_the_best_arm_of_the_moment_and_drop_the_bounds():
    batch = simulate(LOWER, horizon=200, runs=2, changes=LATER)
    runs = [trace(LOWER, horizon=200, run=run, changes=LATER) for run in range(2)]
    truth = np.repeat([LOWER.means, LATER[100]], 100, axis=0)
    earned = np.mean([truth[np.arange(200), run.arms] for run in runs], axis=0)
    best = np.mean([run.arms == truth.argmax(axis=1) for run in runs], axis=0)
    t = batch.times
    rewards, curves = reward_curves([batch]), regret_curves([batch])
    assert rewards["mean_reward"] == pytest.approx(earned.cumsum()[t - 1] / t)
    assert rewards["best_mean"] == pytest.approx(truth.max(axis=1).cumsum()[t - 1] / t)
    assert best_arm_curves([batch])["mean_share"] == pytest.approx(best.cumsum()[t - 1] / t)
    assert curves["lower_bound"][t == 100] == LOWER.lower_bound_constant * math.log(100)
    for column in ("lower_bound", "lai_robbins"):
        assert np.array_equal(np.isnan(curves[column]), t > 100)
    assert np.array_equal(np.isnan(ratio_table(batch)["c"]), t[t >= 10] > 100)
    assert np.isnan(mean_pulls([batch])["steps_from_best"]).all()


def test_batches_are_joined_only_under_the_same_changes():
    first, second = (
        simulate(LOWER, horizon=200, runs=2, first_run=r, changes=LATER) for r in (0, 2)
    )
    joined = first.join([first, pickle.loads(pickle.dumps(second))])
    assert np.array_equal(joined.regret, simulate(LOWER, horizon=200, runs=4, changes=LATER).regret)
    with pytest.raises(InputError, match="differ in changes"):
        first.join([first, simulate(LOWER, horizon=200, runs=2, first_run=2)])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([0.1, 0.2, 0.3], "must be a dict"),
        ({0: LOWER}, "step of a change must be a whole number from 1"),
        ({2.5: LOWER}, "step of a change"),
        ({True: LOWER}, "step of a change"),
        (dict.fromkeys(range(1, 10), LOWER), "9 changes, and the limit is 8"),
        ({5: [0.1, 0.2]}, "step 5: There are 3 arms but 2 means"),
        ({5: {"1": 0, "2": 0, "3": 0, "4": 0}}, "3 arms but 4 means"),
        ({5: 0.5}, "must be a list"),
        ({5: [0.1, 1.2, 0.3]}, "Arm “2” has mean 1.2"),
        ({5: [0.1, math.nan, 0.3]}, "finite"),
        ({5: LOWER.replace(family="poisson")}, "differs in its family"),
        ({5: PAPER}, "differs in its number of arms"),
    ],
)
def test_a_bad_change_is_named(changes, words):
    for call in (trace, simulate):
        with pytest.raises(InputError, match=words):
            call(LOWER, changes=changes)


def test_neither_leaping_nor_the_proof_covers_a_change():
    with pytest.raises(InputError, match="never move"):
        simulate(LOWER, changes=LATER, leap=True)
    with pytest.raises(InputError, match="means that move"):
        prove(trace(LOWER, changes=LATER), 0.01)
