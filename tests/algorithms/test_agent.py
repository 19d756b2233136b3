"""An agent, on rewards that its caller supplies."""

import math
import pickle
import subprocess
import sys
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from bandits import Agent, InputError, trace
from bandits.algorithms import ALGORITHMS
from bandits.algorithms.definition import Algorithm
from tests.engine.cases import IN_EACH_FAMILY, PAPER, agent_for
from tests.released.ucb1 import UCB1


def assert_same_state(one, other):
    for field in ("step", "leader", "candidates", "chosen"):
        assert getattr(one, field) == getattr(other, field)
    for field in ("pulls", "means", "indices"):
        np.testing.assert_allclose(getattr(one, field), getattr(other, field), rtol=1e-9)


@pytest.mark.parametrize("family", IN_EACH_FAMILY)
@pytest.mark.parametrize("name", ALGORITHMS)
def test_fed_a_traces_rewards_it_makes_that_traces_pulls_through_a_pickle(name, family):
    problem = IN_EACH_FAMILY[family]
    run, agent = trace(problem, name, 200, seed=3, run=2), agent_for(problem, name, seed=3, run=2)
    for t, (arm, reward) in enumerate(zip(run.arms, run.rewards, strict=True)):
        if t in (0, 4, 9, 10, 77):
            stored = pickle.dumps(agent)
            assert_same_state(agent.state, run.at(t))
            assert agent.select_arm() == arm and pickle.dumps(agent) == stored
            agent = pickle.loads(stored)
        assert agent.select_arm() == arm
        agent.update(arm, reward)


def test_it_proposes_the_lowest_unpulled_arm_while_there_is_one():
    agent, proposed = Agent("imed-ub", 4), []
    for arm in (2, 2, 0, 2, 3, 1):
        proposed.append(agent.select_arm())
        assert agent.state.leader is None
        agent.update(arm, arm == 3)
    assert proposed == [0, 0, 0, 1, 1, 1]
    assert agent.state.leader == 3 and agent.state.pulls.tolist() == [1, 1, 3, 1]


def test_the_lead_is_counted_for_the_arm_that_led_before_the_update():
    agent = Agent("osub", 2, "gaussian")
    for arm, reward in [(0, 1.0), (1, 0.0), (1, 0.0), (1, 0.0), (1, 40.0), (0, 99.0)]:
        agent.update(arm, reward)
    # Arm 0 led before three updates, so this is its fourth step: ℓ = 4, and N = 2.
    assert agent.state.indices[0] == pytest.approx(50 + math.sqrt(2 * math.log(4) / 2))


def test_dmed_strikes_off_the_updated_arm():
    agent = Agent("dmed", 3)
    for arm in range(3):
        agent.update(arm, 0.5)
    proposed = []
    for arm in (1, 0, 0, 2):  # equal estimates put all three on the list
        proposed.append(agent.select_arm())
        agent.update(arm, 0.5)
    assert [*proposed, agent.select_arm()] == [0, 0, 2, 2, 0]


def test_it_sees_the_real_rewards():
    agent = Agent("imed-ub", 2, "gaussian")
    agent.update(0, 1000.5)
    assert agent.state.means[0] == 1000.5


@pytest.mark.parametrize(
    ("family", "arm", "reward", "message"),
    [
        ("bernoulli", 0, 1.5, "Arm 0 cannot give 1.5: Bernoulli rewards are from 0 to 1"),
        ("bernoulli", 3, 1, "The arm must be a whole number from 0 to 2"),
        ("bernoulli", -1, 1, "The arm must be"),
        ("bernoulli", "0", 1, "The arm must be"),
        ("bernoulli", 0, "1", "reward of arm 0 must be a finite number"),
        ("gaussian", 1, math.nan, "finite number"),
        ("gaussian", 1, 1e308, "cannot give"),
        ("exponential", 0, 0, "above 0"),
        ("poisson", 0, 2.5, "whole numbers"),
        ("poisson", 0, -1, "whole numbers"),
    ],
)
def test_a_bad_update_is_refused_and_changes_nothing(family, arm, reward, message):
    agent = Agent("dmed", 3, family)
    agent.update(0, 1)
    before = pickle.dumps(agent)
    with pytest.raises(InputError, match=message):
        agent.update(arm, reward)
    assert pickle.dumps(agent) == before


def test_the_arms_are_the_graphs_nodes_in_order():
    agent = Agent("imed-ub", nx.Graph([("c", "a"), ("c", "b"), ("b", "z")]))
    for arm in range(4):
        agent.update(arm, arm == 2)
    assert agent.state.candidates == (0, 2, 3)


@pytest.mark.parametrize(
    ("graph", "message"), [(0, "from 1 to"), ([0.1], "NetworkX graph"), (PAPER, "to_graph")]
)
def test_a_bad_graph_is_refused(graph, message):
    with pytest.raises(InputError, match=message):
        Agent("imed-ub", graph)


def test_it_compiles_nothing():
    script = (
        "import sys, bandits\nagent = bandits.Agent('ts', 3)\n"
        "for t in range(500): agent.update(agent.select_arm(), t % 2)\n"
        "agent.state; print('numba' in sys.modules)"
    )
    assert (
        subprocess.check_output([sys.executable, "-W", "error", "-c", script]).strip() == b"False"
    )


def test_an_algorithm_needs_no_story_and_no_line_in_the_registry():
    bare = Algorithm("bare", "Bare", False, UCB1.step, UCB1.score)
    run = pickle.loads(pickle.dumps(trace(PAPER, bare, 100)))
    assert np.array_equal(run.arms, trace(PAPER, UCB1, 100).arms) and run.label == "Bare"
    imed = ALGORITHMS["imed"]
    assert Algorithm("low", "Low", False, imed.step, imed.score).story.lowest_wins
    assert not bare.story.lowest_wins


def test_payoffs_with_labels_are_matched_to_the_nodes():
    graph, payoffs = nx.path_graph(["low", "mid", "high"]), {"high": 9, "low": 2, "mid": 5}
    for given in (payoffs, pd.Series(payoffs), [2, Decimal(5), 9], pd.Series([2, 5, 9])):
        agent = Agent("imed-ub", graph, payoffs=given)
        for arm, reward in enumerate([2, 5, 9]):
            agent.update(arm, reward)
        assert agent.state.means.tolist() == [2, 5, 9]
    Agent("imed-ub", 2, payoffs={1: 7, 0: 3}).update(0, 3)
    with pytest.raises(InputError, match="Arm “mid” has no payoff"):
        Agent("imed-ub", graph, payoffs={"low": 2, "middle": 5, "high": 9})
    with pytest.raises(InputError, match="Arm “0” has no payoff"):
        Agent("imed-ub", 3, payoffs=payoffs)


def test_numbers_of_other_types_are_taken():
    agent = Agent("imed-ub", 3)
    for arm in (np.uint8(0), np.array(1), np.float32(2)):
        agent.update(arm, Decimal("0.25"))
    assert agent.state.means.tolist() == [0.25] * 3
    with pytest.raises(InputError, match="finite number"):
        agent.update(0, Decimal("sNaN"))


def test_reseeding_keeps_what_it_has_learnt_and_takes_that_runs_draws():
    run, agent = trace(PAPER, "ts", 60, seed=4, run=2), Agent("ts", 9)
    for arm, reward in zip(run.arms[:50], run.rewards, strict=False):
        agent.update(arm, reward)
    agent.reseed(4, 2)
    assert np.array_equal(agent.state.indices, run.at(50).indices)
    assert agent.select_arm() == run.arms[50]
