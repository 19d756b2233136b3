"""Compile plain Python with numba, late and once.

A `@jitable` function is ordinary Python that a `Kernel` may call. A kernel runs either as it is or
compiled, from the one source, so a first start can show a short run while the compiler works.
numba is imported only when something compiles. Compiled code has no allocator: it works in arrays
that its caller made and returns none, which spares every call the cost of reference counting.
"""

import hashlib
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

# Uncompiled code takes some 30 µs a unit of work, so this is about the price of compiling.
_UNCOMPILED_ALLOWANCE = 40_000
_COMPILED_SOURCE = ("jit.py", "luck.py", "families/*.py", "algorithms/*.py", "engine/**/*.py")
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

_compiler_lock = threading.Lock()
_waiting: list[Callable[..., Any]] = []


def jitable(function: Function) -> Function:
    """Let kernels call this function. It stays plain Python for everyone else."""
    _waiting.append(function)
    return function


class Kernel:
    """A loop that runs compiled and without the GIL, or as Python while that is quicker."""

    def __init__(self, function: Callable[..., Any], name: str) -> None:
        self._function = function
        self._name = name
        self._compiled: Callable[..., Any] | None = None
        self._allowance = _UNCOMPILED_ALLOWANCE

    @property
    def is_compiled(self) -> bool:
        return self._compiled is not None

    def __call__(self, *arguments: Any, work: float = np.inf) -> Any:
        """Run it. Little `work`, in pulls or scores, does not wait for the compiler."""
        if self._compiled is None:
            if work <= self._allowance:
                if not _compiler_lock.locked():
                    self._allowance -= int(work)
                return self.uncompiled(*arguments)
            self._compile(arguments)
        assert self._compiled is not None
        return self._compiled(*arguments)

    def uncompiled(self, *arguments: Any) -> Any:
        # The hash of the reward streams overflows on purpose, and infinite indices are in order.
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            return self._function(*arguments)

    def _compile(self, arguments: tuple[Any, ...]) -> None:
        with _compiler_lock:
            if self._compiled is not None:
                return
            import numba
            from numba.extending import register_jitable

            while _waiting:
                register_jitable(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(
                    _waiting.pop()
                )
            # numba files its cache by this name, and misses a change in another module.
            self._function.__qualname__ = f"{self._name}_{_fingerprint()}".replace("-", "_")
            try:
                compiled = numba.njit(nogil=True, cache=True, **_OPTIONS)(self._function)
            except RuntimeError:  # no folder can be written, so every start compiles
                compiled = numba.njit(nogil=True, **_OPTIONS)(self._function)
            compiled.compile(tuple(numba.typeof(argument) for argument in arguments))
            self._compiled = compiled


@cache
def _fingerprint() -> str:
    """A hash of all the source that a kernel can inline."""
    package = Path(__file__).parent
    files = [file for pattern in _COMPILED_SOURCE for file in package.glob(pattern)]
    digest = hashlib.sha256()
    for file in sorted(files):
        digest.update(file.read_bytes())
    return digest.hexdigest()[:12]
