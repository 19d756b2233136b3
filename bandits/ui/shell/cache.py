"""A cache that all visitors' threads share, bounded in bytes."""

import threading
from collections.abc import Hashable
from typing import Generic, TypeVar

from cachetools import LRUCache

Item = TypeVar("Item")


class SharedCache(Generic[Item]):
    """Drops what was used longest ago, but always keeps the newest item."""

    def __init__(self, most_bytes: int) -> None:
        self._items: LRUCache[Hashable, tuple[Item, int]] = LRUCache(
            most_bytes, getsizeof=lambda entry: min(entry[1], most_bytes)
        )
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Item | None:
        with self._lock:
            return self._items[key][0] if key in self._items else None

    def put(self, key: Hashable, item: Item, size: int) -> Item:
        with self._lock:
            self._items[key] = item, size
        return item
