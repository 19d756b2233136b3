"""A few turns at the cores, handed round in the order of asking.

With dozens of threads at work, the system would often set aside one that holds the GIL, and every
visitor's page would stall until its time came again.
"""

import threading
import time
from collections import deque

_SECONDS_A_TURN = 0.02


class Scheduler:
    def __init__(self, count: int) -> None:
        self._free = count
        self._lock = threading.Lock()
        self._queue: deque[threading.Event] = deque()
        self._mine = threading.local()

    def keep_or_wait(self) -> None:
        """Return once the calling thread has a turn. If its last is used up, it queues again."""
        if time.perf_counter() < getattr(self._mine, "until", 0):
            return
        self.give_back()
        called = threading.Event()
        with self._lock:
            if self._free:
                self._free -= 1
                called.set()
            else:
                self._queue.append(called)
        called.wait()
        self._mine.until = time.perf_counter() + _SECONDS_A_TURN

    def give_back(self) -> None:
        """End the calling thread's turn, if it has one."""
        if not hasattr(self._mine, "until"):
            return
        del self._mine.until
        with self._lock:
            if self._queue:
                self._queue.popleft().set()
            else:
                self._free += 1
