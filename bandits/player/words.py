"""The sentences that explain a step. Python picks them, and the player fills in the numbers."""

import re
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
    NEAR_TIE = 6  # scores that are equal but for rounding


class Lead(IntEnum):
    """Why the leader leads."""

    CLEAR = 0
    FEWEST_PULLS = 1
    RANDOM = 2


class Note(IntEnum):
    """What more there is to say about an arm."""

    NONE = 0
    LEADER_ALWAYS_PAID = 1
    LOW_PAYOFF = 2
    ON_THRESHOLD = 3
    FORGOTTEN = 4


_LEADS = {
    Lead.CLEAR: "with estimate {leader_estimate}",
    Lead.FEWEST_PULLS: "on a tie at {leader_estimate}, by having the fewest pulls",
    Lead.RANDOM: "on a tie at {leader_estimate}, by luck",
}
_LEADS_IN_A_WINDOW = _LEADS | {
    Lead.CLEAR: "with estimate {leader_estimate} from {leader_remembered}",
    Lead.FEWEST_PULLS: "on a tie at {leader_estimate}, by having the fewest remembered pulls",
}


def words(story: Story, is_class: bool = False, window: int | None = None) -> dict[str, Any]:
    """Templates by `Lead`, by rule and `Case`, and by `Note`. `Rule` explains the placeholders."""
    score = score_word(story)
    leads = _LEADS_IN_A_WINDOW if window else _LEADS
    common = {
        Case.FIRST_ROUND: "First round: each arm is pulled once, in order, so {chosen} is next.",
        Case.OVER: "The run is over, after {t} pulls.",
        Case.ALONE: "It has no neighbours, so it is pulled again.",
    }
    if is_class:
        common[Case.FIRST_ROUND] = "No arm has been pulled yet, and the class chooses {chosen}."
    rules = [
        common
        | {
            Case.TIE: rule.tie,
            Case.NEAR_TIE: rule.tie.replace("luck", "rounding"),
            Case.EXPLOIT: rule.exploit,
            Case.EXPLORE: rule.explore,
        }
        for rule in story.rules
    ]
    notes = {
        Note.NONE: "",
        Note.LEADER_ALWAYS_PAID: f"{{noted}}’s {score} is ∞: an arm that has paid 0 cannot have "
        "mean {noted_payoff}.",
        Note.LOW_PAYOFF: "{noted} is not tried: it pays at most {noted_payoff}, which is less "
        "than the leader’s estimate.",
        Note.ON_THRESHOLD: "The two are equal but for rounding.",
        Note.FORGOTTEN: "{noted} has no pull in the window, so only its latest reward counts.",
    }
    return {
        "leads": [f"{{leader}} leads {leads[lead]}." for lead in Lead],
        "takes": [f"{{leader}} takes the lead from {{previous}} {leads[lead]}." for lead in Lead],
        "choices": [[sentences[case] for case in Case] for sentences in rules],
        "notes": [notes[note] for note in Note],
        "scores": f"Each candidate gets its {score}.",
        "reward": "{last} pays {reward}, which makes its estimate {last_estimate}.",
    }


def score_word(story: Story) -> str:
    """What a sentence calls a score: "index", "bound" or "draw"."""
    return story.score_name.lower().split()[-1]


def uses_divergence(story: Story) -> bool:
    """Whether the score rests on KL, and so knows how much an arm can pay at most."""
    return bool(re.search(r"\b(kl|upper)\(", story.working, re.IGNORECASE))


def working(story: Story, has_payoffs: bool) -> str:
    """The template for one arm's score. With payoffs, KL compares chances, and it says so."""
    if not has_payoffs:
        return story.working
    return re.sub(
        r"\b(kl)\((\{estimate\}), (\{leader_estimate\}|q)\)",
        r"\1(\2/{payoff}, \3/{payoff})",
        story.working,
        flags=re.IGNORECASE,
    )
