"""ε-greedy: the leader, but now and then any arm at random."""

from dataclasses import replace

from bandits.algorithms.definition import FIRST_COURSE, Algorithm, Rule, Setting
from bandits.algorithms.greedy import GREEDY, estimate
from bandits.algorithms.leader import find_leader
from bandits.algorithms.state import EXPLORATION, Choice, State, rng_at
from bandits.jit import jitable
from bandits.rng import uniform

EPSILON = Setting("epsilon", "The chance of pulling an arm at random.", lambda d: 0.1, 0.0, 1.0)

GREEDILY, AT_RANDOM = range(2)


@jitable
def step(state: State, t: int) -> Choice:
    leader, epsilon = find_leader(state, t), state.settings[0]
    key = rng_at(state, EXPLORATION, t)
    if uniform(key, 0) < epsilon:
        return Choice(int(uniform(key, 1) * len(state.arms)), leader, state.arms, AT_RANDOM)
    return Choice(leader, leader, state.arms, GREEDILY)


EPS_GREEDY = Algorithm(
    name="eps-greedy",
    label="ε-greedy",
    uses_graph=False,
    step=step,
    score=estimate,
    settings=(EPSILON,),
    group=FIRST_COURSE,
    story=replace(
        GREEDY.story,
        score_hint="the average reward; the highest is next, but for chance ε",
        pseudocode=(
            ("start", "Pull each arm once, then repeat:"),
            ("leader", "leader ← best estimate, fewest pulls on a tie"),
            ("choice", "with chance ε: pull any arm at random"),
            ("choice", "else pull the leader"),
            ("reward", "observe the reward, update the estimate"),
        ),
        rules=(
            Rule(line=3, exploit="The chance ε did not come up this time: exploit {chosen}."),
            Rule(
                line=2,
                exploit="The chance ε came up, and the arm drawn at random is {chosen} itself.",
                explore="The chance ε came up, and the arm drawn at random is {chosen}: "
                "explore it.",
            ),
        ),
    ),
)
