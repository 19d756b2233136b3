"""Course code draws from the global `random` and `numpy.random`. Here each run gets its own."""

import copy
import io
import pickle
import random
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

# What `from random import choice` is bound to. A copy of either would escape our seeding.
_SHARED = (vars(random)["_inst"], np.random.mtrand._rand)
_lock = threading.RLock()


class GlobalGenerators:
    """A seeded state of the global generators, which is theirs only inside `in_use`."""

    def __init__(self, seed: int) -> None:
        self._seed = seed
        self._states: tuple[Any, Any] | None = None

    @contextmanager
    def in_use(self) -> Iterator[None]:
        module: Any = np.random.bit_generator
        with _lock:
            callers, entropy = _get_states(), getattr(module, "randbits", None)
            module.randbits = random.getrandbits  # so that a bare default_rng() replays too
            try:
                if self._states:
                    _set_states(self._states)
                else:
                    random.seed(self._seed)
                    np.random.seed(random.getrandbits(32))
                yield
            finally:
                self._states, module.randbits = _get_states(), entropy
                _set_states(callers)


def _get_states() -> tuple[Any, Any]:
    return random.getstate(), np.random.get_state(legacy=False)


def _set_states(states: tuple[Any, Any]) -> None:
    random.setstate(states[0])
    np.random.set_state(states[1])


def copied(instance: object) -> Any:
    """A deep copy that still draws from the global generators."""
    modules = [sys.modules[name] for name in ("random", "math", "numpy", "numpy.random")]
    return copy.deepcopy(instance, {id(kept): kept for kept in (*_SHARED, *modules)})


def dumps(value: object) -> bytes:
    """A pickle that does the same, and carries a class from a notebook or a script by value."""
    import cloudpickle

    class Pickler(cloudpickle.Pickler):
        def persistent_id(self, item: object) -> int | None:
            return next((place for place, kept in enumerate(_SHARED) if item is kept), None)

    Pickler(stream := io.BytesIO()).dump(value)
    return stream.getvalue()


def loads(content: bytes) -> Any:
    class Unpickler(pickle.Unpickler):
        def persistent_load(self, place: int) -> object:
            return _SHARED[place]

    return Unpickler(io.BytesIO(content)).load()
