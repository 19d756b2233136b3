"""OSUB: Combes and Proutiere, "Unimodal Bandits: Regret Lower Bounds and Optimal Algorithms"
(ICML 2014). It is KL-UCB around the leader, on the leader's own clock."""

from bandits.algorithms.definition import Algorithm, Rule, Story
from bandits.algorithms.kl_ucb import C, level
from bandits.algorithms.leader import find_leader
from bandits.algorithms.state import Choice, State, around, highest, upper_bound
from bandits.jit import jitable

BY_SCORE, BY_SCHEDULE = range(2)


@jitable
def bound(state: State, t: int, arm: int, leader: int) -> float:
    """max{q : N·KL(estimate, q) ≤ log l + c log log l}, at the l-th step that the leader leads."""
    return upper_bound(state, arm, level(state, state.led[leader] + 1))


@jitable
def is_scheduled(led_before: int, period: int) -> bool:
    """Whether l − 1 is a multiple of the period."""
    return led_before % period == 0


@jitable
def step(state: State, t: int) -> Choice:
    leader = find_leader(state, t)
    candidates = state.neighbourhoods[around(state, leader)]
    if is_scheduled(state.led[leader], state.degree + 1):
        return Choice(leader, leader, candidates, BY_SCHEDULE)
    for arm in candidates:
        state.scores[arm] = bound(state, t, arm, leader)
    return Choice(highest(state, t, candidates), leader, candidates, BY_SCORE)


OSUB = Algorithm(
    name="osub",
    label="OSUB",
    uses_graph=True,
    step=step,
    score=bound,
    settings=(C,),
    story=Story(
        score_name="Upper bound",
        score_hint="estimate (faint) + doubt (solid); the highest candidate wins",
        lowest_wins=False,
        pseudocode=(
            ("start", "Pull each arm once, then repeat:"),
            ("leader", "leader ← best estimate; ℓ ← steps it has led"),
            ("scores", "bound ← max q: N·KL(est., q) ≤ log ℓ + c·log log ℓ"),
            ("choice", "if (largest degree + 1) divides ℓ − 1: pull leader"),
            ("choice", "else pull highest bound of leader and neighbours"),
            ("reward", "observe the reward, update the estimate"),
        ),
        rules=(
            Rule(
                line=4,
                exploit="Its own bound, {leader_score}, is above {second}’s {second_score} "
                "and so the highest: exploit {chosen}.",
                explore="Its neighbour {chosen} has the highest bound, {chosen_score} against "
                "the leader’s {leader_score}: explore it.",
                tie="{tied} tie for the highest bound, {chosen_score}, and luck picks {chosen}.",
            ),
            Rule(
                line=3,
                exploit="Step {led} of its lead is its turn by the schedule, whatever the bounds: "
                "exploit {chosen}.",
            ),
        ),
        working="largest q with {pulls} × KL({estimate}, q) ≤ log {led} + c·log log {led}: {score}",
        base=lambda pulls, estimates: estimates,
        scores_are_means=True,
    ),
)
