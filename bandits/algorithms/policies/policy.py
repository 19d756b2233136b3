"""A user's class or instance as an `Algorithm`."""

import math
from dataclasses import dataclass, field
from typing import Any, ClassVar

from bandits.algorithms.definition import YOUR_OWN, Algorithm, Rule, Story
from bandits.algorithms.policies import generators
from bandits.algorithms.policies.adapter import CONVENTIONS, methods_of
from bandits.algorithms.state import Choice, State
from bandits.errors import InputError

_STORY = Story(
    score_name="Index",
    score_hint="the class’s own indices",
    pseudocode=(
        ("start", "Make the class, then repeat:"),
        ("choice", "arm ← select_arm()"),
        ("reward", "update(arm, reward)"),
    ),
    rules=(
        Rule(
            line=1,
            exploit="The class chooses it too: exploit {chosen}.",
            explore="The class chooses {chosen}: explore it.",
        ),
    ),
    working="indices[arm] = {score}",
)


def _no_step(state: State, t: int) -> Choice:
    raise TypeError("A class chooses its arms itself.")


def _no_score(state: State, t: int, arm: int, leader: int) -> float:
    return math.nan


@dataclass(frozen=True, eq=False, repr=False)
class Policy(Algorithm):
    """It has no step to compile: engine/policies.py plays it in the plain loop."""

    is_policy: ClassVar[bool] = True
    is_isolated: ClassVar[bool] = False  # whether its code may run only in a worker process

    origin: Any = field(kw_only=True)

    @classmethod
    def of(cls, label: str, origin: object) -> "Policy":
        given = f"py:{label}", label, False, _no_step, _no_score, _STORY
        return cls(*given, group=YOUR_OWN, origin=origin)

    def target(self) -> object:
        """The class or the instance."""
        return self.origin

    @property
    def key(self) -> str:
        return f"{self.name}:{id(self.origin)}"

    @property
    def code(self) -> str:
        return self.label

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Policy) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (type(self), self.label, generators.dumps(self.origin))

    def __repr__(self) -> str:
        return f"<Policy {self.label}>"


def _unpickled(kind: type[Policy], label: str, origin: bytes) -> Policy:
    return kind.of(label, generators.loads(origin))


def policy_of(target: object) -> Policy:
    label = (target if isinstance(target, type) else type(target)).__name__
    if methods_of(target) is None:
        raise InputError(f"{label} is no algorithm: it needs {NEEDED}.")
    return Policy.of(label, target)


NEEDED = "the methods select_arm() and update(arm, reward), or " + ", or ".join(
    f"{methods.choose} and {methods.learn}" for methods in CONVENTIONS[1:]
)
