"""A window, held to its definition."""

import copy
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bandits
from bandits import Agent, InputError, Problem, formula, preset, simulate, trace, windowed
from bandits.algorithms import algorithm_named
from bandits.engine.environment import Environment
from bandits.engine.loop import play
from bandits.jit import eagerly
from bandits.theory.empirical import empirical_bounds_at
from tests.engine.cases import IN_EACH_FAMILY, PAPER, agent_for

BY_VARIANCE = formula("variance + 1 / N", "highest", "all")


@settings(max_examples=15, deadline=None, derandomize=True)
@given(
    problem=st.sampled_from([*IN_EACH_FAMILY.values(), preset("prices")]),
    window=st.integers(1, 40),
    seed=st.integers(0, 99),
)
def test_counts_estimates_and_variances_are_those_of_the_last_pulls(problem, window, seed):
    algorithm = windowed(BY_VARIANCE, window)
    run, agent = trace(problem, algorithm, 90, seed), agent_for(problem, algorithm, seed=seed)
    table = run.table(range(91))
    for t in range(1, 91):
        agent.update(run.arms[t - 1], run.rewards[t - 1])
        state = agent.state
        for arm in np.unique(run.arms[:t]):
            own = np.flatnonzero(run.arms[:t] == arm)
            kept = run.rewards[[*own[own >= t - window]] or own[-1:]]
            assert (table.pulls[t, arm], table.remembered[t, arm]) == (len(own), len(kept))
            assert table.estimates[t, arm] == pytest.approx(kept.mean(), abs=1e-12)
            assert table.scores[t, arm] == pytest.approx(kept.var() + 1 / len(kept))
        assert np.array_equal(state.pulls, table.pulls[t])
        assert np.array_equal(state.remembered, table.remembered[t])
        assert np.array_equal(state.means, table.estimates[t], equal_nan=True)
        assert np.array_equal(state.indices, table.scores[t], equal_nan=True)


def test_a_forgotten_reward_leaves_no_rounding_error():
    problem = Problem([1e30, 2e30], family="exponential")
    with eagerly():
        run = trace(problem, windowed("kl-ucb", 50), 400, changes={100: [2e-30, 1e-30]})
    last = run.rewards[350:][run.arms[350:] == run.arms[-1]]
    assert run.at(400).means[run.arms[-1]] == pytest.approx(last.mean(), rel=1e-12, abs=0)
    agent = Agent(windowed("imed-ub", 3), 1, "exponential")
    for reward in (1e30, 1e-30, 1e-30, 1e-30):
        agent.update(0, reward)
    assert agent.state.means[0] == pytest.approx(1e-30, rel=1e-12, abs=0)


@pytest.mark.parametrize("window", [300, 10**10])
def test_a_window_as_long_as_the_run_changes_nothing(window):
    run, plain = trace(PAPER, windowed("osub", window), 300), trace(PAPER, "osub", 300)
    assert np.array_equal(run.arms, plain.arms) and np.array_equal(run.leaders, plain.leaders)
    assert np.array_equal(run.at(300).indices, plain.at(300).indices)
    assert np.array_equal(run.at(300).remembered, plain.at(300).pulls)


def test_an_agent_is_stored_with_its_window_which_grows_as_it_fills():
    algorithm, environment = windowed("imed-ub", 1500), Environment(PAPER)
    agent = Agent(algorithm, 9)
    arms = play(agent, environment, 1000)
    arms += play(pickle.loads(pickle.dumps(agent)), environment, 2200)
    assert arms == trace(PAPER, algorithm, 3200).arms.tolist()
    assert len(pickle.dumps(Agent(windowed("ts", 10**10), 9))) < 50_000


@pytest.mark.parametrize("plain", ["osub", "osub:c=3", formula("N * window", window=2)])
def test_it_has_a_key_code_and_label_of_its_own(plain):
    algorithm, plain = windowed(plain, 1000), algorithm_named(plain)
    assert algorithm.key != plain.key and algorithm.base == plain.base
    assert algorithm.label_with(algorithm.resolve(None, 2)).endswith(", window 1,000)")
    for same in (pickle.loads(pickle.dumps(algorithm)), copy.deepcopy(algorithm)):
        assert same == algorithm == eval(algorithm.code, {"bandits": bandits})


def test_settings_and_a_window_may_follow_a_name():
    run = trace(PAPER, "OSUB:c=3:window=50", 200)
    assert run.label == "OSUB (c = 3, window 50)"
    assert np.array_equal(run.arms, trace(PAPER, windowed("osub", 50), 200, settings={"c": 3}).arms)
    for name, words in {
        "osub:d=1": "no setting “d”",
        "osub:c": "name=number",
        "osub:c=99": "0 to 10",
    }.items():
        with pytest.raises(InputError, match=words):
            trace(PAPER, name)


def test_what_takes_no_window_says_why():
    with pytest.raises(InputError, match="never commit"):
        windowed("etc", 10)
    with pytest.raises(InputError, match="a class keeps its own counts"):
        windowed(Agent("imed", 2), 10)
    for window in (0, -1, 2.5, "5", None, True, float("inf")):
        with pytest.raises(InputError, match="The window must be a whole number"):
            windowed("imed", window)
    with pytest.raises(InputError, match="a window cannot leap"):
        simulate(PAPER, windowed("imed-ub", 10), leap=True)
    with pytest.raises(InputError, match="too much memory"):
        simulate(PAPER, windowed("imed-ub", 10**9), 10**10, 1)


def test_the_papers_empirical_bounds_do_not_apply():
    bounds = empirical_bounds_at(trace(PAPER, windowed("imed-ub", 20), 100), range(100))
    assert all(np.isnan(each.left).all() for each in bounds.inequalities)
