"""The form that an algorithm's file fills in: its step, its settings, and its words on Live."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from bandits.algorithms.state import Choice, State
from bandits.arrays import Floats, Ints
from bandits.errors import InputError, brief, finite_number, whole_number

Phase = Literal["start", "leader", "scores", "choice", "reward"]


@dataclass(frozen=True)
class Setting:
    name: str
    meaning: str
    default: Callable[[int], float]  # of the graph's largest degree
    low: float
    high: float
    whole: bool = False

    def checked(self, value: object) -> float:
        field = f"The setting {self.name}"
        if self.whole:
            return whole_number(field, value, int(self.low), int(self.high))
        number = finite_number(field, value)
        if not self.low <= number <= self.high:
            raise InputError(f"{field} must be from {self.low:g} to {self.high:g}, not {number:g}.")
        return number


@dataclass(frozen=True)
class Rule:
    """One way for a step to decide, and the sentence that explains it.

    Sentences are templates. {leader}, {chosen} and {second} (the candidate with the next best
    score) name arms: "arm 5". {leader_score}, {chosen_score}, {second_score} and {threshold} are
    numbers, {tied} lists the arms that share the best score, and {led} is the number of steps that
    the leader has led, this one included. The stage first says who leads, and why.
    """

    line: int  # of the pseudocode
    exploit: str  # the leader is chosen
    explore: str = ""  # another arm is
    tie: str = ""  # luck chose among equal scores; empty if scores do not decide


@dataclass(frozen=True)
class Story:
    """How Live shows and explains an algorithm."""

    score_name: str  # the panel's title
    score_hint: str  # how to read the panel
    lowest_wins: bool
    pseudocode: tuple[tuple[Phase, str], ...]
    rules: tuple[Rule, ...]
    # One arm's score worked out, with {pulls}, {estimate}, {leader_estimate}, {base}, {rest},
    # {score}, {t}, {led} and {threshold}.
    working: str
    # A score is drawn as a faint base(pulls, estimates) under a solid rest.
    base: Callable[[Ints, Floats], Floats] | None = None
    # The score to beat is the leader's, unless this gives one of (t, led).
    threshold: Callable[[Ints, Ints], Floats] | None = None
    threshold_name: str = ""
    scores_are_means: bool = False  # they move with the means when all are shifted


@dataclass(frozen=True)
class Algorithm:
    """An algorithm after its first round, in which the engine pulls each arm once.

    `step(state, t)` chooses pull t + 1. `score(state, t, arm, leader)` is what the step ranks by.
    It is pure and does not read `State.memory`, so that a trace can ask it of any arm at any step.
    """

    name: str
    label: str
    uses_graph: bool
    step: Callable[[State, int], Choice]
    score: Callable[[State, int, int, int], float]
    story: Story
    settings: tuple[Setting, ...] = ()

    def label_with(self, settings: Mapping[str, float]) -> str:
        """The label with the settings, which every result should show: "OSUB (c = 3)"."""
        return f"{self.label} ({settings_text(settings)})" if settings else self.label

    def resolve(self, settings: Mapping[str, object] | None, degree: int) -> dict[str, float]:
        """Every setting's value, with the defaults for a graph of this largest degree."""
        if settings is not None and not isinstance(settings, Mapping):
            raise InputError(f"settings must map names to numbers, not {brief(settings)}.")
        given = dict(settings or {})
        resolved = {
            setting.name: setting.checked(given.pop(setting.name, setting.default(degree)))
            for setting in self.settings
        }
        if given:
            known = f"It has {', '.join(resolved)}." if resolved else "It has none."
            raise InputError(f"{self.label} has no setting {brief(next(iter(given)))}. {known}")
        return resolved


def settings_text(settings: Mapping[str, float]) -> str:
    return ", ".join(f"{name} = {value:.10g}" for name, value in settings.items())
