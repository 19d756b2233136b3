"""KL-UCB: Garivier and Cappé, "The KL-UCB Algorithm for Bounded Stochastic Bandits and Beyond"
(COLT 2011), with each family's own KL."""

import math

from bandits.algorithms.definition import Algorithm, Rule, Setting, Story
from bandits.algorithms.leader import find_leader
from bandits.algorithms.state import Choice, State, highest, upper_bound
from bandits.jit import jitable

C = Setting("c", "The weight of the log log term; more explores more.", lambda d: 0.0, 0.0, 10.0)


@jitable
def level(state: State, clock: int) -> float:
    """log clock + c log log clock, where the second term is never negative."""
    c, log_clock = state.settings[0], math.log(clock)
    return log_clock + c * math.log(log_clock) if c > 0.0 and log_clock > 1.0 else log_clock


@jitable
def bound(state: State, t: int, arm: int, leader: int) -> float:
    """max{q : N·KL(estimate, q) ≤ log t + c log log t}"""
    return upper_bound(state, arm, level(state, t))


@jitable
def step(state: State, t: int) -> Choice:
    leader = find_leader(state, t)  # only to tell exploring from exploiting
    for arm in state.arms:
        state.scores[arm] = bound(state, t, arm, leader)
    return Choice(highest(state, t, state.arms), leader, state.arms, 0)


KL_UCB = Algorithm(
    name="kl-ucb",
    label="KL-UCB",
    uses_graph=False,
    step=step,
    score=bound,
    settings=(C,),
    as_formula=("upper(log(t))", "highest", "all"),
    story=Story(
        score_name="Upper bound",
        score_hint="estimate (faint) + doubt (solid); the highest of all is next",
        lowest_wins=False,
        pseudocode=(
            ("start", "Pull each arm once, then repeat:"),
            ("scores", "level ← log t + c·log log t"),
            ("scores", "bound ← largest q with N·KL(estimate, q) ≤ level"),
            ("choice", "pull the highest bound of all arms"),
            ("reward", "observe the reward, update the estimate"),
        ),
        rules=(
            Rule(
                line=3,
                exploit="Its own bound, {leader_score}, is above {second}’s {second_score} "
                "and so the highest of all: exploit {chosen}.",
                explore="Of all arms, {chosen} has the highest bound, {chosen_score} against "
                "the leader’s {leader_score}: explore it.",
                tie="{tied} tie for the highest bound, {chosen_score}, and luck picks {chosen}.",
            ),
        ),
        working="largest q with {pulls} × KL({estimate}, q) ≤ log {t} + c·log log {t}: {score}",
        base=lambda pulls, estimates: estimates,
        scores_are_means=True,
    ),
)
