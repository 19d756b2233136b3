"""Caches, and the one setting for the memory that the server's take."""

import os
import threading
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from cachetools import LRUCache

from bandits.errors import whole_number

MEMORY_VARIABLE = "UNIMODAL_BANDITS_CACHE_MB"
DEFAULT_MEGABYTES = 932  # the sum of what the server's caches ask `cache_limit` for

Argument = TypeVar("Argument")
Value = TypeVar("Value")


def weak_cache(function: Callable[[Argument], Value]) -> Callable[[Argument], Value]:
    """Keep each value for as long as its argument lives."""
    values: WeakKeyDictionary[Argument, Value] = WeakKeyDictionary()

    def cached(argument: Argument) -> Value:
        value = values.get(argument)
        return values.setdefault(argument, function(argument)) if value is None else value

    return cached


def cache_megabytes() -> int:
    """What all of the server's caches may hold together."""
    text = os.environ.get(MEMORY_VARIABLE, "").strip() or str(DEFAULT_MEGABYTES)
    return whole_number(MEMORY_VARIABLE, int(text) if text.isdecimal() else text, 50, 100_000)


def cache_limit(default: int) -> int:
    """The bytes for a cache that by default has so many. The setting scales all caches alike."""
    return default * cache_megabytes() // DEFAULT_MEGABYTES


class SharedCache(Generic[Value]):
    """For all visitors' threads. It drops what was used longest ago, but keeps the newest item."""

    def __init__(self, default_bytes: int) -> None:
        most_bytes = cache_limit(default_bytes)
        self._items: LRUCache[Hashable, tuple[Value, int]] = LRUCache(
            most_bytes, getsizeof=lambda entry: min(entry[1], most_bytes)
        )
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Value | None:
        with self._lock:
            return self._items[key][0] if key in self._items else None

    def put(self, key: Hashable, item: Value, size: int) -> Value:
        with self._lock:
            self._items[key] = item, size
        return item
