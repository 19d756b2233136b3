"""Carries a user's code to another process as it is in this one, whatever is now on disk."""

import io
import pickle
import sys
import threading
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from bandits.algorithms.policies.generators import GLOBAL_GENERATORS
from bandits.algorithms.policies.modules import users_modules

_registry_lock = threading.RLock()


@dataclass(frozen=True)
class ByValue:
    """Any pickler can carry this, and it is unpickled as the value itself."""

    value: object

    def __reduce__(self) -> tuple[Any, ...]:
        return pickle.loads, (dumps(self.value),)


def dumps(value: object) -> bytes:
    """A pickle with the code of the user's modules in it, and not only their names."""
    import cloudpickle

    with _registry_lock:
        registered = cloudpickle.list_registry_pickle_by_value()
        theirs = {
            module
            for module in users_modules()
            if module.__name__ not in registered and sys.modules.get(module.__name__) is module
        }
        try:
            for module in theirs:
                cloudpickle.register_pickle_by_value(module)
            with suppress(Exception):  # a module may hold a lock or an open file
                return _dumps(value)
        finally:
            for module in theirs:
                cloudpickle.unregister_pickle_by_value(module)
        return _dumps(value)


def _dumps(value: object) -> bytes:
    import cloudpickle

    class Pickler(cloudpickle.Pickler):
        def reducer_override(self, item: Any) -> Any:
            if type(item) is ByValue:  # in one pickle, so that what two classes share stays shared
                return _itself, (item.value,)
            for place, generator in enumerate(GLOBAL_GENERATORS):
                if item is generator:  # a copy would escape the run's seeding
                    return _global_generator, (place,)
            return super().reducer_override(item)

    Pickler(stream := io.BytesIO()).dump(value)
    return stream.getvalue()


def _itself(value: object) -> object:
    return value


def _global_generator(place: int) -> object:
    return GLOBAL_GENERATORS[place]
