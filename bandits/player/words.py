"""The sentences that explain a step. Python picks them, and the player fills in the numbers."""

from enum import IntEnum
from typing import Any

from bandits.algorithms.definition import Story


class Case(IntEnum):
    FIRST_ROUND = 0
    OVER = 1
    ALONE = 2
    TIE = 3
    EXPLOIT = 4
    EXPLORE = 5


class Lead(IntEnum):
    """Why the leader leads."""

    CLEAR = 0
    FEWEST_PULLS = 1
    RANDOM = 2


_LEADS = {
    Lead.CLEAR: "with estimate {leader_estimate}",
    Lead.FEWEST_PULLS: "on a tie at {leader_estimate}, by having the fewest pulls",
    Lead.RANDOM: "on a tie at {leader_estimate}, by luck",
}


def words(story: Story) -> dict[str, Any]:
    """Templates by `Lead`, and by rule and `Case`. `Rule` explains the placeholders."""
    score = story.score_name.lower()
    common = {
        Case.FIRST_ROUND: "First round: each arm is pulled once, in order, so {chosen} is next.",
        Case.OVER: "The run is over, after {t} pulls.",
        Case.ALONE: "It has no neighbours, so it is pulled again.",
    }
    rules = [
        common | {Case.TIE: rule.tie, Case.EXPLOIT: rule.exploit, Case.EXPLORE: rule.explore}
        for rule in story.rules
    ]
    return {
        "leads": [f"{{leader}} leads {_LEADS[lead]}." for lead in Lead],
        "takes": [f"{{leader}} takes the lead from {{previous}} {_LEADS[lead]}." for lead in Lead],
        "choices": [[sentences[case] for case in Case] for sentences in rules],
        # KL is infinite only against a Bernoulli estimate of 1.
        "infinite": f"{{infinite}}’s {score} is ∞: an arm that has paid 0 cannot have mean 1.",
        "scores": f"Each candidate gets its {score}.",
        "reward": "{last} pays {reward}, which makes its estimate {last_estimate}.",
    }
