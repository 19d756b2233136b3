"""Arms that pay a known amount with an unknown chance. test_reference.py holds their regret."""

import math

import numpy as np
import pytest
from scipy import special

from bandits import Agent, InputError, Problem, preset, simulate, trace
from bandits.algorithms import ALGORITHMS
from bandits.engine.environment import Environment
from bandits.engine.loop import play
from tests.engine.cases import PAPER, agent_for

PRICES = preset("prices")
# Sums of these payoffs would round, and a chance of 1 puts an estimate right at its payoff.
AWKWARD = Problem.from_payoffs([0.1, 0.1, 0.3, 0.7], [1.0, 1.0, 0.4, 0.1])


@pytest.mark.parametrize("name", ALGORITHMS)
def test_with_every_payoff_1_the_pulls_are_the_bernoulli_ones(name):
    ones = Problem.from_payoffs([1] * 9, PAPER.means)
    assert np.array_equal(trace(ones, name, 4000).arms, trace(PAPER, name, 4000).arms)


@pytest.mark.parametrize("problem", [PRICES, AWKWARD])
@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_trace_is_the_plain_loop(name, problem):
    agent, run = agent_for(problem, name, seed=2), trace(problem, name, 300, seed=2)
    assert play(agent, Environment(problem, seed=2), 300) == run.arms.tolist()
    assert np.array_equal(agent.state.means, run.at(300).means)
    np.testing.assert_allclose(agent.state.indices, run.at(300).indices, rtol=1e-12)
    assert ((run.rewards == 0) | (run.rewards == problem.payoffs[run.arms])).all()


def test_the_index_is_infinite_for_an_arm_that_cannot_pay_the_leaders_estimate():
    state = trace(PRICES, "imed", 3000).at(3000)
    chances, needed = state.means / PRICES.payoffs, state.means[state.leader] / PRICES.payoffs
    kl = special.rel_entr(chances, needed) + special.rel_entr(1 - chances, 1 - needed)
    assert needed[0] > 1 and state.indices[0] == math.inf
    np.testing.assert_allclose(state.indices[1:], (state.pulls * kl + np.log(state.pulls))[1:])


def test_arms_that_always_pay_the_same_amount_tie():
    table = trace(AWKWARD, "ucb", 500).table(range(4, 500))
    assert (table.estimates[:, :2] == 0.1).all()


def test_an_agent_takes_only_the_payoff_or_nothing():
    agent = Agent("imed-ub", 2, payoffs=[2, 4])
    with pytest.raises(InputError, match="Arm 1 pays 4 or 0, not 1"):
        agent.update(1, 1)
    with pytest.raises(InputError, match="each of the 3 arms"):
        Agent("imed-ub", 3, payoffs=[2, 4])
    with pytest.raises(InputError, match="not Gaussian"):
        Agent("imed-ub", 2, "gaussian", payoffs=[2, 4])


def test_leaping_declines():
    with pytest.raises(InputError, match="arms with payoffs cannot leap"):
        simulate(PRICES, leap=True)
