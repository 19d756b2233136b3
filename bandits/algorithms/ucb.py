"""UCB: Auer, Cesa-Bianchi and Fischer, "Finite-time Analysis of the Multiarmed Bandit Problem"
(Machine Learning 2002). It is made for rewards from 0 to 1, and is not rescaled for others."""

import math
from dataclasses import replace

from bandits.algorithms.definition import FIRST_COURSE, Algorithm, Setting
from bandits.algorithms.kl_ucb import KL_UCB
from bandits.algorithms.leader import find_leader
from bandits.algorithms.state import Choice, State, highest
from bandits.jit import jitable

ALPHA = Setting("alpha", "The weight of log t; more explores more.", lambda d: 2.0, 0.0, 1000.0)


@jitable
def bound(state: State, t: int, arm: int, leader: int) -> float:
    """estimate + √(α log t / N)"""
    alpha = state.settings[0]
    return state.estimates[arm] + math.sqrt(alpha * math.log(t) / state.pulls[arm])


@jitable
def step(state: State, t: int) -> Choice:
    leader = find_leader(state, t)  # only to tell exploring from exploiting
    for arm in state.arms:
        state.scores[arm] = bound(state, t, arm, leader)
    return Choice(highest(state, t, state.arms), leader, state.arms, 0)


UCB = Algorithm(
    name="ucb",
    label="UCB",
    uses_graph=False,
    step=step,
    score=bound,
    settings=(ALPHA,),
    group=FIRST_COURSE,
    as_formula=("estimate + sqrt(alpha * log(t) / N)", "highest", "all"),
    story=replace(
        KL_UCB.story,
        pseudocode=(
            ("start", "Pull each arm once, then repeat:"),
            ("scores", "doubt ← √(α·log t / N)"),
            ("scores", "bound ← estimate + doubt"),
            ("choice", "pull the highest bound of all arms"),
            ("reward", "observe the reward, update the estimate"),
        ),
        working="{estimate} + √(α × log {t} / {pulls}) = {base} + {rest} = {score}",
    ),
)
