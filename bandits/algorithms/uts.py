"""UTS: Paladino, Trovò, Restelli and Gatti, "Unimodal Thompson Sampling for Graph-Structured Arms"
(AAAI 2017). It is Thompson sampling around the leader, with OSUB's schedule."""

from dataclasses import replace

from bandits.algorithms.definition import Algorithm, Rule, Setting
from bandits.algorithms.leader import find_leader
from bandits.algorithms.osub import BY_SCHEDULE, BY_SCORE, is_scheduled
from bandits.algorithms.state import Choice, State, around, highest
from bandits.algorithms.ts import TS, draw
from bandits.jit import jitable

PERIOD = Setting(
    "period",
    "The leader is pulled once in so many steps of its lead; by default the largest degree + 1.",
    lambda d: d + 1,
    1,
    1_000_000,
    whole=True,
)


@jitable
def step(state: State, t: int) -> Choice:
    leader = find_leader(state, t)
    candidates = state.neighbourhoods[around(state, leader)]
    if is_scheduled(state.led[leader], int(state.settings[0])):
        return Choice(leader, leader, candidates, BY_SCHEDULE)
    for arm in candidates:
        state.scores[arm] = draw(state, t, arm, leader)
    return Choice(highest(state, t, candidates), leader, candidates, BY_SCORE)


UTS = Algorithm(
    name="uts",
    label="UTS",
    uses_graph=True,
    step=step,
    score=draw,
    settings=(PERIOD,),
    story=replace(
        TS.story,
        score_hint="a plausible mean, drawn afresh; the highest candidate wins",
        pseudocode=(
            ("start", "Pull each arm once, then repeat:"),
            ("leader", "leader ← best estimate; ℓ ← steps it has led"),
            ("scores", "draw ← a mean at random from the arm’s posterior"),
            ("choice", "if the period divides ℓ − 1: pull the leader"),
            ("choice", "else pull highest draw of leader and neighbours"),
            ("reward", "observe the reward, update the posterior"),
        ),
        rules=(
            Rule(
                line=4,
                exploit="Its own draw, {leader_score}, is above {second}’s {second_score} "
                "and so the highest: exploit {chosen}.",
                explore="Its neighbour {chosen} has the highest draw, {chosen_score} against "
                "the leader’s {leader_score}: explore it.",
                tie="{tied} tie for the highest draw, {chosen_score}, and luck picks {chosen}.",
            ),
            Rule(
                line=3,
                exploit="Step {led} of its lead is its turn by the schedule, whatever the draws: "
                "exploit {chosen}.",
            ),
        ),
    ),
)
