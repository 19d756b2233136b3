"""A user's own class as the environment: its rewards and means are checked, and kept."""

import inspect
import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from bandits.algorithms.agent import checked_reward
from bandits.algorithms.policies.faults import (
    PolicyError,
    class_of,
    failure,
    file_of,
    place_of,
    reporting,
    whereabouts,
)
from bandits.algorithms.policies.generators import (
    GLOBAL_GENERATORS,
    RunGenerators,
    generators_in,
    states_of,
)
from bandits.arrays import Floats
from bandits.engine.changes import Timeline
from bandits.errors import InputError, brief, warn
from bandits.problem import Problem
from bandits.problem.labels import in_order
from bandits.rng import ENVIRONMENT_STREAMS, stream_seed

EnvironmentClass = Callable[[Problem, np.random.Generator], Any]

_NEEDED = "a class with __init__(self, problem, rng) and pull(self, arm)"


def check_environment(kind: object) -> None:
    if not callable(kind):
        hint = " Pass the class itself, since each run makes its own." * hasattr(kind, "pull")
        raise InputError(f"environment must be {_NEEDED}, not {brief(kind)}.{hint}")
    try:
        with suppress(ValueError):  # it has no signature to read, so the call must tell
            inspect.signature(kind).bind(None, None)
    except TypeError:
        raise PolicyError(
            f"{name_of(kind)}{inspect.signature(kind)} is no environment, which is {_NEEDED}."
            + whereabouts(kind)
        ) from None


def name_of(kind: object) -> str:
    return str(getattr(kind, "__name__", class_of(kind).__name__))


class UserEnvironment:
    """One run of the class. Pull it only while its `generators` are in use."""

    def __init__(self, kind: EnvironmentClass, problem: Problem, seed: int, run: int) -> None:
        self._problem, self._law = problem, problem.law
        self._payoffs = np.zeros(0) if problem.payoffs is None else problem.payoffs
        self._name, self._file = name_of(kind), file_of(kind)
        own, others = (stream_seed(seed, run, ENVIRONMENT_STREAMS, number) for number in range(2))
        self.generators = RunGenerators(others, generators_in(kind))
        with reporting(self._name, self._file, lambda: "at its start"), self.generators.in_use():
            self._instance = kind(problem, np.random.default_rng(own))
            used = [*GLOBAL_GENERATORS, *generators_in(self._instance)]
            self._first_states = {pickle.dumps(state) for state in states_of(used)}
        if not callable(getattr(self._instance, "pull", None)):
            raise PolicyError(f"{self._name} has no method pull(arm).{whereabouts(self._instance)}")
        self._t = 0
        self._rewards: list[float] = []
        self._means = {0: problem.means}  # by the step from which they hold
        self._latest = problem.means.tobytes()

    def pull(self, arm: int) -> float:
        try:
            means, given = self._own_means(), self._instance.pull(arm)
        except (Exception, SystemExit) as error:
            raise failure(self._name, self._file, f"at step {self._t:,}", error) from error
        try:
            if means.tobytes() != self._latest:
                self._means[self._t], self._latest = self._checked(means), means.tobytes()
            reward = checked_reward(self._law, self._payoffs, arm, given)
        except InputError as error:
            when = f"at step {self._t:,}{place_of(self._instance.pull)}"
            raise PolicyError(f"{self._name} failed {when}. {error}") from None
        self._rewards.append(reward)
        self._t += 1
        return reward * float(self._payoffs[arm]) if len(self._payoffs) else reward

    def take_record(self) -> tuple[Timeline, Floats]:
        """The means and the rewards, as `observe` takes them, since this was last called."""
        timeline = Timeline(np.array(list(self._means)), np.array(list(self._means.values())))
        rewards = np.array(self._rewards)
        self._means, self._rewards = {self._t: timeline.means[-1].copy()}, []
        return timeline, rewards

    def warn_if_seeded_as(self, other: "UserEnvironment") -> None:
        if self._first_states & other._first_states:
            warn(
                f"{self._name} seeds a generator with the same number in every run, so its runs "
                "are not independent and their intervals are too narrow. Draw from `rng`."
            )

    def _own_means(self) -> Floats:
        """A copy, since the pull may move them. They are the problem's if it has none."""
        instance = self._instance
        # A property's own AttributeError must not pass for having no means.
        has_means = hasattr(type(instance), "means") or hasattr(instance, "means")
        means = instance.means if has_means else None
        means = means() if callable(means) else means
        if means is None:
            return self._problem.means
        if not isinstance(means, list | np.ndarray):
            means = in_order("means", means, self._problem.names)
        return np.array(means, np.float64).ravel()

    def _checked(self, means: Floats) -> Floats:
        law, count = self._law, len(self._problem.names)
        if len(means) != count:
            raise InputError(f"There are {count:,} arms but it has {len(means):,} means.")
        highest = self._payoffs if len(self._payoffs) else law.highest
        if not (is_allowed := (law.lowest <= means) & (means <= highest)).all():
            arm = int(is_allowed.argmin())
            allowed = "from 0 to the arm’s payoff" if len(self._payoffs) else law.range_text
            raise InputError(
                f"Its means[{arm}] is {means[arm]:.10g}, but {law.label} means are {allowed}."
            )
        return means
