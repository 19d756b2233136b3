"""Greedy: always the leader. One unlucky reward can hide the best arm for ever."""

from bandits.algorithms.definition import FIRST_COURSE, Algorithm, Rule, Story
from bandits.algorithms.leader import find_leader
from bandits.algorithms.state import Choice, State
from bandits.jit import jitable


@jitable
def estimate(state: State, t: int, arm: int, leader: int) -> float:
    return state.estimates[arm]


@jitable
def step(state: State, t: int) -> Choice:
    leader = find_leader(state, t)
    return Choice(leader, leader, state.arms, 0)


GREEDY = Algorithm(
    name="greedy",
    label="Greedy",
    uses_graph=False,
    step=step,
    score=estimate,
    group=FIRST_COURSE,
    story=Story(
        score_name="Estimate",
        score_hint="the average reward so far; the highest is next",
        pseudocode=(
            ("start", "Pull each arm once, then repeat:"),
            ("leader", "leader ← best estimate, fewest pulls on a tie"),
            ("choice", "pull the leader"),
            ("reward", "observe the reward, update the estimate"),
        ),
        rules=(Rule(line=2, exploit="Greedy never explores: exploit {chosen}."),),
        working="the average reward over N = {pulls}: {score}",
        scores_are_means=True,
    ),
)
