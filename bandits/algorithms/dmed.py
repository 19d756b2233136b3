"""DMED: Honda and Takemura, "An Asymptotically Optimal Bandit Algorithm for Bounded Support Models"
(COLT 2010).

An arm joins the list when N·KL < log(t/N), which is to say that IMED's index is below log t.
"""

import math

import numpy as np

from bandits.algorithms.definition import Algorithm, Rule, Story
from bandits.algorithms.imed_ub import IMED_UB, index
from bandits.algorithms.leader import find_leader
from bandits.algorithms.state import Choice, State
from bandits.jit import jitable

REFILLED, PLAYING_ON = range(2)


@jitable
def step(state: State, t: int) -> Choice:
    leader = find_leader(state, t)
    listed = state.memory
    rule = PLAYING_ON
    if first_listed(state) == len(listed):
        rule = REFILLED
        for arm in state.arms:
            state.scores[arm] = index(state, t, arm, leader)
            listed[arm] = arm == leader or state.scores[arm] < math.log(t)
    return Choice(first_listed(state), leader, state.arms, rule)


@jitable
def strike_off(state: State, arm: int) -> None:
    state.memory[arm] = False


@jitable
def first_listed(state: State) -> int:
    """The first arm on the list, or the number of arms if it is empty."""
    arm = 0
    while arm < len(state.memory) and not state.memory[arm]:
        arm += 1
    return arm


DMED = Algorithm(
    name="dmed",
    label="DMED",
    uses_graph=False,
    step=step,
    score=index,
    after_pull=strike_off,
    story=Story(
        score_name="Index",
        score_hint="log N (faint) + N·KL (solid); below log t makes the list",
        lowest_wins=True,
        pseudocode=(
            ("start", "Pull each arm once, then repeat:"),
            ("leader", "leader ← best estimate, fewest pulls on a tie"),
            ("scores", "index ← N·KL(estimate, leader’s estimate) + log N"),
            ("choice", "if list is empty: list leader, indices below log t"),
            ("choice", "pull the list’s first arm, and strike it off"),
            ("reward", "observe the reward, update the estimate"),
        ),
        rules=(
            Rule(
                line=3,
                exploit="A new list takes it and any index below log t = {threshold}. "
                "It comes first: exploit {chosen}.",
                explore="A new list starts with {chosen}, whose index, {chosen_score}, is below "
                "log t = {threshold}: explore it.",
            ),
            Rule(
                line=4,
                exploit="It is next on the list made earlier, whatever the indices now: "
                "exploit {chosen}.",
                explore="Next on the list made earlier, whatever the indices now, is {chosen}: "
                "explore it.",
            ),
        ),
        working=IMED_UB.story.working,
        base=IMED_UB.story.base,
        threshold=lambda t, led: np.log(np.maximum(t, 1)),
        threshold_name="log t",
    ),
)
