"""Gives each run its own states of the random generators that a user's code draws from."""

import _random
import gc
import random
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import CodeType, FrameType, FunctionType, ModuleType
from typing import Any

import numpy as np

from bandits.algorithms.policies.modules import is_users_file, is_users_module

# What `from random import choice` and `numpy.random.rand` are bound to.
GLOBAL_GENERATORS = (vars(random)["_inst"], np.random.mtrand._rand)

_KINDS = (random.Random, np.random.RandomState, np.random.BitGenerator)
_MOST_ITEMS = 20_000  # a longer list or dict is taken for data, and is not searched
_seed_from_system = _random.Random.seed
_lock = threading.RLock()


class RunGenerators:
    """Seeded states of the global generators and of `others`, in force only inside `in_use`."""

    def __init__(self, seed: int, others: Sequence[Any] = ()) -> None:
        self._seed = seed
        self._generators = [*GLOBAL_GENERATORS, *others]
        self._states: list[Any] = []
        self._entropy = np.random.SeedSequence(seed)

    @contextmanager
    def in_use(self) -> Iterator[None]:
        with _lock, self._in_place_of_the_systems_entropy():
            callers = states_of(self._generators)
            try:
                if self._states:
                    _set_states(self._generators, self._states)
                else:
                    random.seed(self._seed)
                    np.random.seed(random.getrandbits(32))
                    for generator in self._generators[len(GLOBAL_GENERATORS) :]:
                        self.reseed(generator)
                yield
            finally:
                self._states = states_of(self._generators)
                _set_states(self._generators, callers)

    def reseed(self, generator: Any) -> None:
        seed = self._next_seed()
        if isinstance(generator, random.Random):
            generator.seed(seed)
        elif isinstance(generator, np.random.RandomState):
            kind: Any = type(generator._bit_generator)
            generator.set_state(np.random.RandomState(kind(seed)).get_state(legacy=False))
        else:
            generator.__setstate__(type(generator)(seed).__getstate__())

    def _next_seed(self) -> int:
        return int(self._entropy.spawn(1)[0].generate_state(1, np.uint64)[0])

    @contextmanager
    def _in_place_of_the_systems_entropy(self) -> Iterator[None]:
        """So that `default_rng()`, `random.Random()` and `random.seed(None)` replay too."""
        module: Any = np.random.bit_generator
        base: Any = _random.Random
        before, thread = (getattr(module, "randbits", None), base.seed), threading.get_ident()

        def seed(generator: Any, value: Any = None) -> None:
            is_ours = value is None and threading.get_ident() == thread
            _seed_from_system(generator, self._next_seed() if is_ours else value)

        module.randbits, base.seed = random.getrandbits, seed
        try:
            yield
        finally:
            module.randbits, base.seed = before


def states_of(generators: Sequence[Any]) -> list[Any]:
    return [generator.__getstate__() for generator in generators]


def _set_states(generators: Sequence[Any], states: Sequence[Any]) -> None:
    for generator, state in zip(generators, states, strict=True):
        generator.__setstate__(state)


def generators_in(root: object) -> list[Any]:
    """The generators that an object or a class holds, or that its code names, in a fixed order."""
    return [
        each
        for each in reachable(root)
        if issubclass(type(each), _KINDS)
        and not isinstance(each, random.SystemRandom)
        and not any(each is generator for generator in GLOBAL_GENERATORS)
    ]


def reachable(root: object) -> Iterator[Any]:
    """All that an object holds, and all that its class's code names."""
    seen, waiting = {}, [root]
    while waiting:
        item = waiting.pop()
        if id(item) not in seen:
            seen[id(item)] = item
            yield item
            waiting += _parts(item)


def _parts(item: Any) -> list[Any]:
    """What an object refers to, short of any library's code and globals."""
    kind = type(item)
    if issubclass(kind, (*_KINDS, ModuleType, FrameType, CodeType)):
        return []
    if issubclass(kind, type):
        module = sys.modules.get(item.__module__)
        if getattr(module, "__file__", None) and not is_users_module(module):
            is_theirs = any(map(_is_users_function, vars(item).values()))
        else:
            is_theirs = item.__module__ != "builtins"
        names = sorted(vars(item)) if is_theirs else []
        return [*item.__bases__, *(vars(item)[name] for name in names if name != "_abc_impl")]
    if kind is FunctionType:
        held = [item.__closure__, item.__defaults__, item.__kwdefaults__]
        return held + (_named_by(item) if _is_users_function(item) else [])
    if kind is np.ndarray and item.dtype == object:
        return item.ravel()[:_MOST_ITEMS].tolist()
    if kind in (list, tuple, dict, set) and len(item) > _MOST_ITEMS:
        return []
    return gc.get_referents(item)


def _is_users_function(value: object) -> bool:
    if type(value) is not FunctionType:
        return False
    file = value.__globals__.get("__file__")
    return not isinstance(file, str) or is_users_file(file) or value.__module__ == "__main__"


def _named_by(function: FunctionType) -> list[Any]:
    """The globals that a function uses, with those that it reads from the user's other modules."""
    names: list[str] = []
    codes = [function.__code__]
    for code in codes:
        names += code.co_names
        codes += [each for each in code.co_consts if isinstance(each, CodeType)]
    found, scopes = [], [function.__globals__]
    for scope in scopes:
        for value in [scope[name] for name in names if name in scope]:
            found.append(value)
            if is_users_module(value) and not any(vars(value) is each for each in scopes):
                scopes.append(vars(value))
    return found
