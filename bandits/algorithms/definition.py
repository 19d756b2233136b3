"""The form that an algorithm's file fills in: its step, its settings, and its words on Live."""

import pickle
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Literal, Self, SupportsIndex

import numpy as np

from bandits.algorithms.state import Choice, State
from bandits.arrays import Floats, Ints
from bandits.errors import InputError, brief, finite_number, whole_number
from bandits.jit import jitable

Phase = Literal["start", "leader", "scores", "choice", "reward"]

FIRST_COURSE, YOUR_OWN = "First course", "Your own"  # groups


@dataclass(frozen=True)
class Setting:
    name: str
    meaning: str
    default: Callable[[int], float]  # of the graph's largest degree
    low: float
    high: float
    whole: bool = False

    def checked(self, value: object) -> float:
        what = f"The setting {self.name}"
        if self.whole:
            return whole_number(what, value, int(self.low), int(self.high))
        number = finite_number(what, value)
        if not self.low <= number <= self.high:
            raise InputError(f"{what} must be from {self.low:g} to {self.high:g}, not {number:g}.")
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
    tie: str = ""  # chance chose among equal scores; empty if scores do not decide


@dataclass(frozen=True)
class Story:
    """How Live shows and explains an algorithm. The defaults are true of any."""

    score_name: str = "Score"  # the panel's title
    score_hint: str = "what the algorithm ranks the arms by"  # how to read the panel
    lowest_wins: bool = False
    pseudocode: tuple[tuple[Phase, str], ...] = (
        ("start", "Pull each arm once, then repeat:"),
        ("leader", "leader ← best estimate, fewest pulls on a tie"),
        ("scores", "give each candidate a score"),
        ("choice", "choose an arm, and pull it"),
        ("reward", "observe the reward, update the estimate"),
    )
    rules: tuple[Rule, ...] = (
        Rule(
            line=3,
            exploit="It is chosen, with a score of {chosen_score}: exploit {chosen}.",
            explore="{chosen} is chosen, with a score of {chosen_score} against the leader’s "
            "{leader_score}: explore it.",
        ),
    )
    # One arm's score worked out, with {pulls}, {estimate}, {leader_estimate}, {base}, {rest},
    # {score}, {t}, {led} and {threshold}.
    working: str = "N = {pulls} and estimate {estimate} give {score}"
    # A score is drawn as a faint base(pulls, estimates) under a solid rest.
    base: Callable[[Ints, Floats], Floats] | None = None
    # The score to beat is the leader's, unless this gives one of (t, led).
    threshold: Callable[[Ints, Ints], Floats] | None = None
    threshold_name: str = ""
    scores_are_means: bool = False  # they move with the means when all are shifted


@jitable
def _ignore_pull(state: State, arm: int) -> None:
    pass


_NO_STORY = Story()


@dataclass(frozen=True)
class Algorithm:
    """An algorithm after its first round, in which the engine pulls each arm once.

    `step(state, t)` chooses pull t + 1. `score(state, t, arm, leader)` is what the step ranks by.
    It is pure and does not read `State.memory`, so that a trace can ask it of any arm at any step.
    `after_pull(state, arm)` is for an algorithm whose memory follows the arm that was pulled.
    """

    is_policy: ClassVar[bool] = False  # a user's class, which brings its own select_arm and update

    name: str
    label: str
    uses_graph: bool
    step: Callable[[State, int], Choice]
    score: Callable[[State, int, int, int], float]
    story: Story = _NO_STORY
    settings: tuple[Setting, ...] = ()
    after_pull: Callable[[State, int], None] = _ignore_pull
    group: str = ""  # its heading in menus; by default, whether it uses the graph
    as_formula: tuple[str, str, str] | None = None  # the text, pick and among of `formula`
    window: int | None = field(default=None, kw_only=True)  # see `windowed`
    # Settings that came with its name, as in "osub:c=3". They take the place of the defaults.
    named_settings: tuple[tuple[str, float], ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        if self.story is _NO_STORY or self.story is None:
            is_lowest = "lowest" in self.step.__code__.co_names
            object.__setattr__(self, "story", replace(_NO_STORY, lowest_wins=is_lowest))
        if not self.group:
            group = "On the graph" if self.uses_graph else "Without the graph"
            object.__setattr__(self, "group", group)

    @property
    def base(self) -> Self:
        """The same algorithm with no window and no named settings."""
        if self.window or self.named_settings:
            return replace(self, window=None, named_settings=())
        return self

    @property
    def key(self) -> str:
        """For caches: two algorithms of one key give the same results under the same label."""
        return self.code if self.window or self.named_settings else self.name

    @property
    def code(self) -> str:
        """The Python expression that stands for it, after `import bandits`."""
        bare = self._code_without_window
        return f"bandits.windowed({bare}, {self.window})" if self.window else bare

    @property
    def _code_without_window(self) -> str:
        settings = "".join(f":{name}={value!r}" for name, value in self.named_settings)
        return f'"{self.name}{settings}"'

    @property
    def extras(self) -> Mapping[str, "Algorithm"]:
        """Further placeholders of `Story.working`, each as the score of another algorithm."""
        return {}

    def story_for(self, settings: Mapping[str, float], arms: int) -> Story:
        """The story, with the numbers that are fixed for a run."""
        return self.story

    def formula_for(self, settings: Mapping[str, float]) -> tuple[str, str, str] | None:
        """`as_formula` under these settings, which give their values to sliders of their names."""
        if self.as_formula is None:
            return None
        text, pick, among = self.as_formula
        if settings.get("c"):  # left out at its default, where it would only be clutter
            text = text.replace("log(t)", "log(t) + c * max(0, log(log(t)))")
        return text, pick, among

    def packed(self, settings: Mapping[str, float]) -> Floats:
        """`State.settings`, given every setting's value."""
        return np.array(list(settings.values()), np.float64)

    def failure(self, state: State, t: int, names: Sequence[object]) -> InputError:
        """Why step t chose none of the arms, which go by these names."""
        return InputError(f"At step {t:,}, {self.label} chose an arm that does not exist.")

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        if self.window or self.named_settings:
            return _varied, (self.base, self.window, self.named_settings)
        return self.__reduce__()

    def __reduce__(self) -> tuple[Any, ...]:
        """One of ours is pickled as its name, so that a stored agent opens in a later release."""
        from bandits.algorithms import ALGORITHMS, algorithm_named

        if ALGORITHMS.get(self.name) == self:
            return algorithm_named, (self.name,)
        import cloudpickle  # a story may hold lambdas

        return _unpickled, (type(self), cloudpickle.dumps(vars(self)))

    def label_with(self, settings: Mapping[str, float]) -> str:
        """The label with the settings, which every result should show: "OSUB (c = 3)"."""
        details = settings_text(settings, self.window)
        return f"{self.label} ({details})" if details else self.label

    def resolve(self, settings: Mapping[str, object] | None, degree: int) -> dict[str, float]:
        """Every setting's value, with the defaults for a graph of this largest degree."""
        if settings is not None and not isinstance(settings, Mapping):
            raise InputError(f"settings must map names to numbers, not {brief(settings)}.")
        given = {**dict(self.named_settings), **(settings or {})}
        resolved = {
            setting.name: setting.checked(given.pop(setting.name, setting.default(degree)))
            for setting in self.settings
        }
        if given:
            known = f"It has {', '.join(resolved)}." if resolved else "It has none."
            raise InputError(f"{self.label} has no setting {brief(next(iter(given)))}. {known}")
        return resolved


def _unpickled(kind: type[Algorithm], fields: bytes) -> Algorithm:
    algorithm = object.__new__(kind)
    vars(algorithm).update(pickle.loads(fields))
    return algorithm


def _varied(base: Algorithm, window: int | None, named: tuple[tuple[str, float], ...]) -> Algorithm:
    return replace(base, window=window, named_settings=named)


def settings_text(settings: Mapping[str, float], window: int | None = None) -> str:
    parts = [f"{name} = {value:.10g}" for name, value in settings.items()]
    return ", ".join([*parts, f"window {window:,}"] if window else parts)
