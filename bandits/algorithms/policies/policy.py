"""A user's class or instance as an `Algorithm`."""

import math
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, ClassVar, Self

from bandits.algorithms.definition import YOUR_OWN, Algorithm, Rule, Story
from bandits.algorithms.policies import calls
from bandits.algorithms.policies.adapter import Template
from bandits.algorithms.policies.faults import class_of, whereabouts
from bandits.algorithms.policies.pickling import ByValue
from bandits.algorithms.state import Choice, State
from bandits.errors import InputError, brief, warn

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
    """It has no step to compile: engine/plain.py plays it in the plain loop."""

    is_policy: ClassVar[bool] = True
    is_isolated: ClassVar[bool] = False  # whether its code may run only in a worker process

    origin: Any = field(kw_only=True)

    @classmethod
    def of(cls, label: str, origin: object, uses_graph: bool) -> Self:
        given = f"py:{label}", label, uses_graph, _no_step, _no_score, _STORY
        return cls(*given, group=YOUR_OWN, origin=origin)

    def target(self) -> object:
        """The class, the partial or the instance."""
        return self.origin

    @cached_property
    def template(self) -> Template:
        return Template(self.target(), self.label)

    @property
    def whereabouts(self) -> str:
        return whereabouts(self.origin)

    @property
    def worker_tag(self) -> str:
        """Of the worker processes that are kept for it alone, if any are."""
        return ""

    def warn(self, message: str) -> None:
        """Pass on a warning from its worker."""
        warn(message)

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
        return type(self).of, (self.label, ByValue(self.origin), self.uses_graph)

    def __repr__(self) -> str:
        return f"<Policy {self.label}>"


def policy_of(target: object) -> Policy:
    kind = class_of(target)
    label = kind.__name__
    if calls.methods_of(target) is None:
        needs = f"{label} is no algorithm: it needs {calls.NEEDED}.{whereabouts(kind)}"
        raise InputError(calls.missing_methods(kind) or needs)
    if isinstance(target, partial):
        shown = [brief(value, 12)[1:-1] for value in target.args]
        shown += [f"{name}={brief(value, 12)[1:-1]}" for name, value in target.keywords.items()]
        label += f"({', '.join(shown)})" * bool(shown)
    return Policy.of(label, target, uses_graph(target))


def uses_graph(target: object) -> bool:
    """Whether it takes `neighbours`, or is an `Agent` of an algorithm that uses them."""
    definition = getattr(target, "definition", None)
    if isinstance(definition, Algorithm):
        return definition.uses_graph
    return calls.takes_graph(target) and getattr(target, "neighbours", True) is not None
