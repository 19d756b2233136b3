"""Thompson sampling: Thompson, "On the Likelihood that One Unknown Probability Exceeds Another in
View of the Evidence of Two Samples" (Biometrika 1933)."""

from bandits.algorithms.definition import Algorithm, Rule, Story
from bandits.algorithms.leader import find_leader
from bandits.algorithms.state import Choice, State, highest, posterior_draw
from bandits.jit import jitable


@jitable
def draw(state: State, t: int, arm: int, leader: int) -> float:
    """A mean drawn from the arm's posterior, afresh at each step."""
    return posterior_draw(state, t, arm)


@jitable
def step(state: State, t: int) -> Choice:
    leader = find_leader(state, t)  # only to tell exploring from exploiting
    for arm in state.arms:
        state.scores[arm] = draw(state, t, arm, leader)
    return Choice(highest(state, t, state.arms), leader, state.arms, 0)


TS = Algorithm(
    name="ts",
    label="Thompson sampling",
    uses_graph=False,
    step=step,
    score=draw,
    as_formula=("draw", "highest", "all"),
    story=Story(
        score_name="Posterior draw",
        score_hint="a plausible mean, drawn afresh; the highest of all is next",
        lowest_wins=False,
        pseudocode=(
            ("start", "Pull each arm once, then repeat:"),
            ("scores", "draw ← a mean at random from the arm’s posterior"),
            ("choice", "pull the highest draw of all arms"),
            ("reward", "observe the reward, update the posterior"),
        ),
        rules=(
            Rule(
                line=2,
                exploit="Its own draw, {leader_score}, is above {second}’s {second_score} "
                "and so the highest of all: exploit {chosen}.",
                explore="Of all arms, {chosen} has the highest draw, {chosen_score} against "
                "the leader’s {leader_score}: explore it.",
                tie="{tied} tie for the highest draw, {chosen_score}, and luck picks {chosen}.",
            ),
        ),
        working="drawn from the posterior for N = {pulls} and estimate {estimate}: {score}",
        scores_are_means=True,
    ),
)
