"""The algorithm that the manual showed at afea291, word for word."""

import math

from bandits.algorithms.definition import Algorithm, Rule, Story
from bandits.algorithms.standings import find_leader
from bandits.algorithms.state import Choice, State, highest
from bandits.jit import jitable


@jitable
def bound(state: State, t: int, arm: int, leader: int) -> float:
    return state.estimates[arm] + math.sqrt(2 * math.log(t) / state.pulls[arm])


@jitable
def step(state: State, t: int) -> Choice:
    leader = find_leader(state, t)
    for arm in state.arms:
        state.scores[arm] = bound(state, t, arm, leader)
    return Choice(highest(state, t, state.arms), leader, state.arms, 0)


UCB1 = Algorithm(
    name="ucb1",
    label="UCB1",
    uses_graph=False,
    step=step,
    score=bound,
    story=Story(
        score_name="Upper bound",
        score_hint="the highest of all is next",
        lowest_wins=False,
        pseudocode=(
            ("start", "Pull each arm once, then repeat:"),
            ("scores", "bound ← estimate + √(2 log t / N)"),
            ("choice", "pull the highest bound"),
            ("reward", "observe the reward, update the estimate"),
        ),
        rules=(
            Rule(
                line=2,
                exploit="Its own bound, {leader_score}, is the highest: exploit {chosen}.",
                explore="{chosen} has the highest bound, {chosen_score}: explore it.",
                tie="{tied} tie, and luck picks {chosen}.",
            ),
        ),
        working="{estimate} + √(2 log {t} / {pulls}) = {score}",
        scores_are_means=True,
    ),
)
