"""OSSB with ε = γ = 0, for unimodal problems: Combes, Magureanu and Proutiere, "Minimal Exploration
in Structured Stochastic Bandits" (NeurIPS 2017).

It is IMED-UB without the log N, and so it can starve the leader.
"""

import math

import numpy as np

from bandits.algorithms.definition import Algorithm, Rule, Story
from bandits.algorithms.leader import find_leader
from bandits.algorithms.state import Choice, State, around, divergence, lowest
from bandits.jit import jitable

ENOUGH, TOO_LITTLE = range(2)


@jitable
def evidence(state: State, t: int, arm: int, leader: int) -> float:
    """N·KL(estimate, leader's estimate)"""
    return state.pulls[arm] * divergence(state, arm, state.estimates[leader])


@jitable
def step(state: State, t: int) -> Choice:
    leader = find_leader(state, t)
    candidates = state.neighbourhoods[around(state, leader)]
    for arm in candidates:  # the leader is no neighbour of its own
        state.scores[arm] = math.inf if arm == leader else evidence(state, t, arm, leader)
    weakest = lowest(state, t, candidates)
    if state.scores[weakest] < math.log(t):
        return Choice(weakest, leader, candidates, TOO_LITTLE)
    return Choice(leader, leader, candidates, ENOUGH)


OSSB = Algorithm(
    name="ossb",
    label="OSSB",
    uses_graph=True,
    step=step,
    score=evidence,
    story=Story(
        score_name="Evidence",
        score_hint="N·KL; the lowest neighbour is next if it is below log t",
        lowest_wins=True,
        pseudocode=(
            ("start", "Pull each arm once, then repeat:"),
            ("leader", "leader ← best estimate, fewest pulls on a tie"),
            ("scores", "evidence ← N·KL(estimate, leader’s estimate)"),
            ("choice", "if a neighbour’s is below log t: pull the lowest"),
            ("choice", "else pull the leader"),
            ("reward", "observe the reward, update the estimate"),
        ),
        rules=(
            Rule(
                line=4,
                exploit="The evidence against each neighbour has reached log t = {threshold}: "
                "exploit {chosen}.",
            ),
            Rule(
                line=3,
                exploit="",
                explore="The evidence against its neighbour {chosen}, {chosen_score}, is below "
                "log t = {threshold}, and no neighbour’s is lower: explore it.",
            ),
        ),
        working="{pulls} × KL({estimate}, {leader_estimate}) = {score}",
        threshold=lambda t, led: np.log(np.maximum(t, 1)),
        threshold_name="log t",
    ),
)
