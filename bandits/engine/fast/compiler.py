"""Compiles kernels in another process, since numba's compiler holds the GIL for seconds.

The process fills the disk cache, from which this one then loads in milliseconds.
"""

import os
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from bandits.jit import Signature, compiled, fingerprint
from bandits.processes import Progress, Worker

_NICENESS = 5


class Compiler:
    """The other process. It starts at the first request."""

    def __init__(self) -> None:
        self.urgent = True  # once this is False, the process gives way to all others
        self._process: Worker | None = None
        self._closed = False
        self._lock = threading.Lock()

    @property
    def has_started(self) -> bool:
        return self._process is not None

    def fill_cache(self, function: Callable[..., Any], signature: Signature) -> None:
        """Return once the kernel is on disk, or has failed, for the caller to compile itself."""
        from numba.core.serialize import dumps

        request = dumps(partial(_compile, function, signature, self.urgent))
        with self._lock, suppress(Exception):
            if not self._closed:
                self._process = self._process or Worker(background=True)
                self._process.call(request)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            if self._process:
                self._process.kill()


def _compile(function: Callable[..., Any], signature: Signature, urgent: bool, _: Progress) -> None:
    if not urgent and hasattr(os, "nice"):
        os.nice(max(_NICENESS - os.nice(0), 0))
    # A file that was edited since the request's process read it would spoil the cache.
    if function.__qualname__.endswith(fingerprint(function)):
        compiled(function, signature)
