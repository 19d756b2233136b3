"""Makes a class from any course answer to `select_arm` and `update`, as calls.py decides."""

import copy
import math
import operator
import pickle
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from types import ModuleType
from typing import Any

import numpy as np

from bandits.algorithms.policies import calls
from bandits.algorithms.policies.counts import count_evidence
from bandits.algorithms.policies.faults import (
    PolicyError,
    class_of,
    file_of,
    place_of,
    reporting,
    whereabouts,
)
from bandits.algorithms.policies.generators import (
    GLOBAL_GENERATORS,
    RunGenerators,
    generators_in,
    reachable,
    states_of,
)
from bandits.algorithms.state import PURPOSES
from bandits.errors import brief, warn
from bandits.jit import quiet_arithmetic
from bandits.problem import Problem
from bandits.rng import ALGORITHM_STREAMS, stream_key

_INDEX_NAMES = ("indices", "indexes", "index")
_FIXED_SEED = (
    "seeds a generator with the same number in every run, so its runs are not independent and its "
    "intervals are too narrow. Take `seed` or `rng` as an argument."
)


class Template:
    """A class, a partial or an instance, with what its runs need to find out only once."""

    def __init__(self, target: Any, label: str) -> None:
        methods = calls.methods_of(target)
        assert methods
        self.target, self.label, self.methods = target, label, methods
        self.is_instance = not isinstance(target, type | partial)
        self.file = file_of(target)
        self.generators = generators_in(target)
        # For each number of arms that has been checked, which generators start every run alike.
        self.fixed: dict[int, list[int]] = {}


class Adapter:
    """One run of a class, or of a copy of an instance. Call it only inside `running`."""

    def __init__(
        self, template: Template, problem: Problem, horizon: int, seed: int, run: int
    ) -> None:
        self.t, self._template, self._count = 0, template, len(problem.names)
        self._request = problem, horizon, seed, run
        self._given: set[str] = set()  # the roles of all that it was called with
        with quiet_arithmetic():
            key = int(stream_key(seed, run, ALGORITHM_STREAMS, len(PURPOSES)))
        self._generators = RunGenerators(key, template.generators)
        self._values: dict[str, Any] = {
            "count": self._count,
            "neighbours": problem.neighbours,
            "family": problem.family,
            "payoffs": problem.payoffs,
            "rng": np.random.default_rng(key),
            "seed": key % 2**31,  # RandomState takes 32 bits, and the class may add to it
            "horizon": horizon,
            "state": 0,
        }
        with self.running("at its start"):
            is_new = self._count not in template.fixed
            seeded = states_of(GLOBAL_GENERATORS) if is_new else []
            self._start()
            doubts = self._check(seeded) if is_new else []
            if template.is_instance and (fixed := template.fixed[self._count]):
                generators = self._all_generators()
                for place in fixed:
                    self._generators.reseed(generators[place])
        for doubt in doubts:
            warn(f"{template.label} {doubt}")

    @contextmanager
    def running(self, when: str = "") -> Iterator[None]:
        """Meanwhile the class has its own generators, and its faults are reported."""
        who, file, kind = self._template.label, self._template.file, class_of(self._template.target)
        faults = reporting(who, file, lambda: when or f"at step {self.t:,}", kind)
        with faults, self._generators.in_use():
            yield

    def select_arm(self) -> int:
        given = self._choose()
        try:
            arm = operator.index(given)
        except TypeError:
            arm = _whole(given)
        if 0 <= arm < self._count:
            return arm
        place = place_of(getattr(self.instance, self._template.methods.choose))
        raise PolicyError(
            f"{self._template.label} failed at step {self.t:,}{place}. It chose {brief(given)}, "
            f"but the arms are 0 to {self._count - 1:,}."
        )

    def update(self, arm: int, reward: float) -> None:
        self._learn(arm, reward)
        self.t += 1

    @property
    def computes_indices(self) -> bool:
        """A property or a method could draw random numbers, so that reading it changes the run."""
        own = [getattr(type(self.instance), name, None) for name in _INDEX_NAMES]
        return any(callable(each) or isinstance(each, property) for each in own)

    def indices(self) -> list[float] | None:
        """Its `indices`, if they are one number an arm. Course code may mean anything by it."""
        for name in _INDEX_NAMES:
            with suppress(Exception):
                if (values := getattr(self.instance, name, None)) is None:
                    continue
                values = values() if callable(values) else values
                if isinstance(values, dict):
                    values = [values.get(arm, math.nan) for arm in range(self._count)]
                if (found := np.asarray(values, np.float64)).shape == (self._count,):
                    return found.tolist()
        return None

    def _start(self) -> None:
        template, methods = self._template, self._template.methods
        if template.is_instance:
            self.instance = self._copy()
        else:
            make = template.target if isinstance(template.target, type) else self._copy()
            self.instance = self._bound(make, calls.constructor_call(make))()
        for name in methods.starts:
            if callable(start := getattr(self.instance, name, None)):
                self._bound(start, calls.start_call(name, start))()
        choose, learn = (getattr(self.instance, name) for name in methods[:2])
        self._choose = self._bound(choose, calls.choose_call(methods.choose, choose))
        self._learn = _learning(learn, calls.learn_call(methods.learn, learn))

    def _bound(self, function: Callable[..., Any], call: calls.Call) -> Callable[[], Any]:
        self._given |= call.roles
        return _with_values(function, call, self._values)

    def _copy(self) -> Any:
        """A deep copy, but for modules and for the generators, whose states are the run's."""
        target, (_, _, seed, run) = self._template.target, self._request
        held = getattr(target, "__dict__", {}).values()
        modules = [sys.modules[name] for name in ("random", "math", "numpy", "numpy.random")]
        modules += [value for value in held if isinstance(value, ModuleType)]
        kept = (*GLOBAL_GENERATORS, *self._template.generators, *modules)
        copies: dict[int, Any] = {id(each): each for each in kept}
        made = copy.deepcopy(target, copies)
        for place, agent in enumerate(_agents(copies.values())):
            agent.reseed(self._values["seed"] + place if place else seed, run)
        for name, value in getattr(made, "__dict__", {}).items():
            if type(value) is int and calls.SEED.fullmatch(calls.words(name)):
                vars(made)[name] = self._values["seed"]
        return made

    def _check(self, seeded: list[Any]) -> list[str]:
        """Refuse an instance for another number of arms. Returns what is only doubtful."""
        template = self._template
        was_told = not self._given.isdisjoint({"count", "neighbours"})
        doubt, is_certain = count_evidence(self.instance).against(self._count, was_told)
        if is_certain:
            raise PolicyError(f"{template.label} {doubt}{whereabouts(self.instance)}")
        fixed = template.fixed[self._count] = self._fixed_generators(seeded)
        return [doubt] * bool(doubt) + [_FIXED_SEED] * bool(fixed and not template.is_instance)

    def _fixed_generators(self, seeded: list[Any]) -> list[int]:
        """Those that the start left as another run's start leaves them, as a constant seed does."""
        ours = self._random_states()
        untouched = ours[:2] == [pickle.dumps(state) for state in seeded]
        is_plain = untouched and len(ours) == 2 + len(self._template.generators)
        if is_plain or not self._given.isdisjoint({"seed", "rng"}):
            return []
        template, (problem, horizon, seed, run) = copy.copy(self._template), self._request
        template.fixed = {self._count: []}
        other = Adapter(template, problem, horizon, seed, run ^ 1)
        with other.running("at its start"):
            pairs = zip(ours, other._random_states(), strict=False)
        return [place for place, (one, another) in enumerate(pairs) if one == another]

    def _random_states(self) -> list[bytes]:
        """Of its generators, and then of the agents that a class has made for itself."""
        agents = [] if self._template.is_instance else _agents(reachable(self.instance))
        keys = [agent._state.bookkeeping.keys for agent in agents]
        return [pickle.dumps(state) for state in (*states_of(self._all_generators()), *keys)]

    def _all_generators(self) -> list[Any]:
        found = [*GLOBAL_GENERATORS, *self._template.generators, *generators_in(self.instance)]
        return list({id(each): each for each in found}.values())


def _agents(items: Iterable[object]) -> list[Any]:
    from bandits.algorithms.agent import Agent  # which imports the registry, and so this

    return [item for item in items if issubclass(type(item), Agent)]


def _with_values(
    function: Callable[..., Any], call: calls.Call, values: Mapping[str, object]
) -> Callable[[], Any]:
    named = {name: values[role] for name, role in call.named.items()}
    positional = [values[role] for role in call.positional]
    return partial(function, *positional, **named) if call.roles else function


def _learning(learn: Callable[..., Any], call: calls.Call) -> Callable[[int, float], object]:
    if call == (("arm", "reward"), {}):
        return learn
    if call == (("reward", "arm"), {}):
        return lambda arm, reward: learn(reward, arm)

    def in_any_order(arm: int, reward: float) -> None:
        _with_values(learn, call, {"arm": arm, "reward": reward, "state": 0})()

    return in_any_order


def _whole(given: object) -> int:
    """A whole number of any type, even alone in an array, or else −1."""
    with suppress(Exception):
        number: Any = given.item() if isinstance(given, np.ndarray | np.generic) else given
        if number == int(number):
            return int(number)
    return -1
