"""Compiles kernels in another process, since numba's compiler holds the GIL for seconds.

The process fills the disk cache, from which this one then loads in milliseconds.
"""

import atexit
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from bandits.jit import Signature, compiled, fingerprint
from bandits.processes import python_command

_NICENESS = 5


class Compiler:
    """The other process. It starts at the first request, and ends when its input is closed."""

    def __init__(self) -> None:
        self.urgent = True  # once this is False, the process gives way to all others
        self._process: subprocess.Popen[bytes] | None = None
        self._closed = False
        self._lock = threading.Lock()

    @property
    def has_started(self) -> bool:
        return self._process is not None

    def fill_cache(self, function: Callable[..., Any], signature: Signature) -> None:
        """Return once the kernel is on disk, or has failed, for the caller to compile itself."""
        from numba.core.serialize import dumps

        request = dumps((function, signature, self.urgent))
        with self._lock, suppress(OSError):
            if self._closed:
                return
            process = self._process = self._process or _start()
            assert process.stdin and process.stdout
            process.stdin.write(request)
            process.stdin.flush()
            process.stdout.readline()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            if self._process:
                self._process.communicate()


def _start() -> subprocess.Popen[bytes]:
    process = subprocess.Popen(
        python_command(__name__),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
    )
    atexit.register(process.kill)  # or it would finish its kernel for nobody
    return process


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    giving_way = False
    with suppress(EOFError):
        while True:
            function, signature, urgent = pickle.load(sys.stdin.buffer)
            if not (urgent or giving_way) and hasattr(os, "nice"):
                os.nice(_NICENESS)
                giving_way = True
            # A file that was edited since the request's process read it would spoil the cache.
            if function.__qualname__.endswith(fingerprint(function)):
                compiled(function, signature)
            print(flush=True)
