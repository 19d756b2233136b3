"""IMED-UB: Algorithm 1 of Saber, Ménard and Maillard, "Indexed Minimum Empirical Divergence for
Unimodal Bandits" (NeurIPS 2021)."""

import math

import numpy as np

from bandits.algorithms.definition import Algorithm, Rule, Story
from bandits.algorithms.leader import find_leader
from bandits.algorithms.state import Choice, State, around, divergence, lowest
from bandits.jit import jitable


@jitable
def index(state: State, t: int, arm: int, leader: int) -> float:
    """I_a(t) = N_a(t) KL(μ̂_a(t), μ̂*(t)) + log N_a(t)"""
    pulls = state.pulls[arm]
    return pulls * divergence(state, arm, state.estimates[leader]) + math.log(pulls)


@jitable
def step(state: State, t: int) -> Choice:
    leader = find_leader(state, t)  # â* ∈ argmin N_a over the arms of best estimate
    candidates = state.neighbourhoods[around(state, leader)]  # {â*} ∪ V_â*
    for arm in candidates:
        state.scores[arm] = index(state, t, arm, leader)
    return Choice(lowest(state, t, candidates), leader, candidates, 0)  # a_{t+1} ∈ argmin I_a(t)


IMED_UB = Algorithm(
    name="imed-ub",
    label="IMED-UB",
    uses_graph=True,
    step=step,
    score=index,
    as_formula=("N * kl(estimate, best) + log(N)", "lowest", "neighbours"),
    story=Story(
        score_name="Index",
        score_hint="log N (faint) + N·KL (solid); the lowest candidate is next",
        lowest_wins=True,
        pseudocode=(
            ("start", "Pull each arm once, then repeat:"),
            ("leader", "leader ← best estimate, fewest pulls on a tie"),
            ("scores", "index ← N·KL(estimate, leader’s estimate) + log N"),
            ("choice", "pull the lowest index of leader and neighbours"),
            ("reward", "observe the reward, update the estimate"),
        ),
        rules=(
            Rule(
                line=3,
                exploit="Its own index, {leader_score}, is below {second}’s {second_score} "
                "and so the lowest: exploit {chosen}.",
                explore="Its neighbour {chosen} has the lowest index, {chosen_score} against "
                "the leader’s {leader_score}: explore it.",
                tie="{tied} tie for the lowest index, {chosen_score}, and luck picks {chosen}.",
            ),
        ),
        working="{pulls} × KL({estimate}, {leader_estimate}) + log {pulls} "
        "= {rest} + {base} = {score}",
        base=lambda pulls, estimates: np.log(np.maximum(pulls, 1)),
    ),
)
