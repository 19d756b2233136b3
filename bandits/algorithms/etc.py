"""Explore then commit: m pulls of each arm, then the arm that leads at that moment for ever."""

from dataclasses import replace

from bandits.algorithms.definition import FIRST_COURSE, Algorithm, Rule, Setting
from bandits.algorithms.greedy import GREEDY, estimate
from bandits.algorithms.leader import find_leader
from bandits.algorithms.state import Choice, State
from bandits.jit import jitable

M = Setting("m", "The pulls of each arm before it commits.", lambda d: 100, 1, 10**6, whole=True)

IN_TURN, COMMITTED = range(2)


@jitable
def step(state: State, t: int) -> Choice:
    leader, m = find_leader(state, t), state.settings[0]
    if state.memory[0] == 0:
        least_pulled = int(state.pulls.argmin())
        if state.pulls[least_pulled] < m:
            return Choice(least_pulled, leader, state.arms, IN_TURN)
        state.memory[0] = leader + 1  # 0 stands for no commitment yet
    return Choice(state.memory[0] - 1, leader, state.arms, COMMITTED)


ETC = Algorithm(
    name="etc",
    label="Explore then commit",
    uses_graph=False,
    step=step,
    score=estimate,
    settings=(M,),
    group=FIRST_COURSE,
    story=replace(
        GREEDY.story,
        score_hint="the average reward; it counts once, when each arm has m",
        pseudocode=(
            ("start", "Pull each arm once, then repeat:"),
            ("choice", "until each arm has m pulls: pull the next in turn"),
            ("leader", "at that moment, commit to the best estimate"),
            ("choice", "from then on, pull the committed arm"),
            ("reward", "observe the reward, update the estimate"),
        ),
        rules=(
            Rule(
                line=1,
                exploit="Some arms have fewer than m pulls, and it is the turn of {chosen}.",
                explore="Some arms have fewer than m pulls, and it is the turn of {chosen}.",
            ),
            Rule(
                line=3,
                exploit="It also led when each arm had m pulls, and that commitment holds: "
                "exploit {chosen}.",
                explore="But {chosen} led when each arm had m pulls, and that commitment holds.",
            ),
        ),
    ),
)
