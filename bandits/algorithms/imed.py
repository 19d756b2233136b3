"""IMED: Honda and Takemura, "Non-Asymptotic Analysis of a New Bandit Algorithm for Semi-Bounded
Rewards" (JMLR 2015). It is IMED-UB with every arm a candidate."""

from dataclasses import replace

from bandits.algorithms.definition import Algorithm, Rule
from bandits.algorithms.imed_ub import IMED_UB, index
from bandits.algorithms.leader import find_leader
from bandits.algorithms.state import Choice, State, lowest
from bandits.jit import jitable


@jitable
def step(state: State, t: int) -> Choice:
    leader = find_leader(state, t)
    for arm in state.arms:
        state.scores[arm] = index(state, t, arm, leader)
    return Choice(lowest(state, t, state.arms), leader, state.arms, 0)


IMED = Algorithm(
    name="imed",
    label="IMED",
    uses_graph=False,
    step=step,
    score=index,
    as_formula=("N * kl(estimate, best) + log(N)", "lowest", "all"),
    story=replace(
        IMED_UB.story,
        score_hint="log N (faint) + N·KL (solid); the lowest of all is next",
        pseudocode=(
            ("start", "Pull each arm once, then repeat:"),
            ("leader", "leader ← best estimate, fewest pulls on a tie"),
            ("scores", "index ← N·KL(estimate, leader’s estimate) + log N"),
            ("choice", "pull the lowest index of all arms"),
            ("reward", "observe the reward, update the estimate"),
        ),
        rules=(
            Rule(
                line=3,
                exploit="Its own index, {leader_score}, is below {second}’s {second_score} "
                "and so the lowest of all: exploit {chosen}.",
                explore="Of all arms, {chosen} has the lowest index, {chosen_score} against "
                "the leader’s {leader_score}: explore it.",
                tie="{tied} tie for the lowest index, {chosen_score}, and luck picks {chosen}.",
            ),
        ),
    ),
)
