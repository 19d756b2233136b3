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
        self._local = threading.local()

    def acquire(self) -> None:
        """Return once the calling thread has a turn. If its last is used up, it queues again."""
        if time.perf_counter() < getattr(self._local, "until", 0):
            return
        self.release()
        called = threading.Event()
        with self._lock:
            if self._free:
                self._free -= 1
                called.set()
            else:
                self._queue.append(called)
        called.wait()
        self._local.until = time.perf_counter() + _SECONDS_A_TURN

    def release(self) -> None:
        """End the calling thread's turn, if it has one."""
        if not hasattr(self._local, "until"):
            return
        del self._local.until
        with self._lock:
            if self._queue:
                self._queue.popleft().set()
            else:
                self._free += 1
