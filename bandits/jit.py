"""Compile plain Python with numba, late and once.

A `@jitable` function is ordinary Python that a `Kernel` may call. A kernel runs either as it is or
compiled, from the one source, so a first start can show a short run while the compiler works.
numba is imported only when something compiles. Compiled code has no allocator: it works in arrays
that its caller made and returns none, which spares every call the cost of reference counting.
"""

import atexit
import hashlib
import os
import shutil
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])
Signature = tuple[Any, ...]
CacheFiller = Callable[[Callable[..., Any], Signature], None]

# Uncompiled code takes some 30 µs a unit of work, so this is about the price of loading numba.
_UNCOMPILED_ALLOWANCE = 25_000
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

_registration_lock = threading.Lock()
_unregistered: list[tuple[Callable[..., Any], bool]] = []  # with whether to inline it
_cache_fillers: list[CacheFiller] = []


class _ThreadChoice(threading.local):
    """Whether this thread always compiles a kernel, or never. With None, its work decides."""

    compiles: bool | None = None


_thread = _ThreadChoice()


def jitable(function: Function) -> Function:
    """Let kernels call this function. It stays plain Python for everyone else."""
    _unregistered.append((function, True))
    return function


def jitable_apart(function: Function) -> Function:
    """The same, but not inlined: for a long loop that should have the registers to itself."""
    _unregistered.append((function, False))
    return function


def quiet_arithmetic() -> np.errstate:
    """For jitable code run as Python: its hash overflows on purpose, and an index may be ∞."""
    return np.errstate(all="ignore")


@contextmanager
def _compiling(compiles: bool) -> Iterator[None]:
    before, _thread.compiles = _thread.compiles, compiles
    try:
        yield
    finally:
        _thread.compiles = before


def eagerly() -> AbstractContextManager[None]:
    """Meanwhile every kernel that this thread calls is compiled, however little its work."""
    return _compiling(True)


def uncompiled() -> AbstractContextManager[None]:
    """Meanwhile this thread never waits for the compiler: a kernel not yet ready runs as Python."""
    return _compiling(False)


@contextmanager
def compiling_elsewhere(fill_cache: CacheFiller) -> Iterator[None]:
    """Meanwhile a kernel that is not in the disk cache asks `fill_cache` to put it there."""
    _cache_fillers.append(fill_cache)
    try:
        yield
    finally:
        _cache_fillers.remove(fill_cache)


class Kernel:
    """A loop that runs compiled and without the GIL, or as Python while that is quicker."""

    called_uncompiled = threading.Event()  # set by a call of any kernel that is not yet compiled

    def __init__(self, function: Callable[..., Any], name: str) -> None:
        self._function = function
        self._name = name
        self._compiled: Callable[..., Any] | None = None
        self._allowance = _UNCOMPILED_ALLOWANCE
        self._lock = threading.Lock()

    @property
    def is_compiled(self) -> bool:
        return self._compiled is not None

    @cached_property
    def seems_cached(self) -> bool:
        """A look in numba's usual folders, which is far quicker than importing it to ask."""
        source, home = Path(self._function.__code__.co_filename), os.path.expanduser("~")
        roots = (
            os.environ.get("XDG_CACHE_HOME", f"{home}/.cache") + "/numba",
            f"{home}/Library/Caches/numba",
            os.environ.get("LOCALAPPDATA", home) + "/numba/Cache",
        )
        pattern = f"*.{self._cache_name}-*.nbi"
        with suppress(OSError):
            if chosen := os.environ.get("NUMBA_CACHE_DIR"):
                files = list(Path(chosen).glob(f"*/{pattern}"))
            else:
                files = list(source.parent.glob(f"__pycache__/{pattern}"))
                files += [file for root in roots for file in Path(root).glob(f"*/{pattern}")]
            return any(file.stat().st_mtime >= source.stat().st_mtime for file in files)
        return False

    @cached_property
    def _cache_name(self) -> str:
        """numba files its cache by name, and would miss a change in another module."""
        return f"{self._name}_{fingerprint(self._function)}"

    def __call__(self, *arguments: Any, work: float = np.inf) -> Any:
        """Run it. Little `work`, in pulls or scores, does not wait for the compiler."""
        if self._compiled is None:
            self.called_uncompiled.set()
            if not self._should_compile(work):
                return self.uncompiled(*arguments)
            with self._lock:
                self._compiled = self._compiled or self._compile(arguments)
        return self._compiled(*arguments)

    def _should_compile(self, work: float) -> bool:
        """Small jobs run as Python until together they have cost as much as loading numba would."""
        if _thread.compiles is not None:
            return _thread.compiles
        if work > self._allowance:
            return find_spec("numba") is not None
        # While the compiler is at work anyway, a small job must never come to wait for it.
        is_compiler_busy = bool(_cache_fillers) or self._lock.locked()
        if not is_compiler_busy:
            self._allowance -= int(work)
        return False

    def uncompiled(self, *arguments: Any) -> Any:
        with quiet_arithmetic():
            return self._function(*arguments)

    def _compile(self, arguments: tuple[Any, ...]) -> Callable[..., Any]:
        import numba

        self._function.__qualname__ = self._cache_name
        signature = tuple(numba.typeof(argument) for argument in arguments)
        for fill_cache in _cache_fillers[-1:]:
            with suppress(_NotCachedError):
                return compiled(self._function, signature, only_load=True)
            fill_cache(self._function, signature)
        return compiled(self._function, signature)


class _NotCachedError(Exception):
    pass


def compiled(function: Callable[..., Any], signature: Signature, only_load: bool = False) -> Any:
    """Load the function from the disk cache, or compile it and save it there."""
    import numba
    from numba.core import event
    from numba.core.errors import NumbaError
    from numba.extending import register_jitable

    with _registration_lock:
        while _unregistered:
            callee, inline = _unregistered.pop()
            register_jitable(forceinline=inline, no_cpython_wrapper=True, **_OPTIONS)(callee)

    class Refusal(event.Listener):
        def on_start(self, happening: Any) -> None:
            if only_load and happening.data["dispatcher"].py_func is function:
                raise _NotCachedError

        def on_end(self, happening: Any) -> None:
            pass

    for _ in range(2):
        dispatcher = _with_cache(function)
        try:
            with event.install_listener("numba:compile", Refusal()):
                dispatcher.compile(signature)
            return dispatcher
        except (_NotCachedError, NumbaError):
            raise
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                for file in Path(dispatcher.stats.cache_path).glob(f"*.{function.__qualname__}-*"):
                    file.unlink()
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)  # the disk is full, say
    dispatcher.compile(signature)
    return dispatcher


def _with_cache(function: Callable[..., Any]) -> Any:
    import numba

    try:
        return numba.njit(nogil=True, cache=True, **_OPTIONS)(function)
    except RuntimeError:  # no usual folder can be written, so keep a cache until the process ends
        folder = os.environ["NUMBA_CACHE_DIR"] = tempfile.mkdtemp(prefix="unimodal-bandits-")
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        numba.config.reload_config()
        return numba.njit(nogil=True, cache=True, **_OPTIONS)(function)


def fingerprint(function: Callable[..., Any]) -> str:
    """A hash of the code and constants that the function can reach, and of nothing else."""
    digest = hashlib.sha256(repr(_OPTIONS).encode())
    seen: set[FunctionType] = set()

    def add(value: Any, scope: dict[str, Any], names: tuple[str, ...] = ()) -> None:
        if isinstance(value, FunctionType):
            if value not in seen:
                seen.add(value)
                add(value.__code__, value.__globals__)
                add(value.__defaults__, scope)
                add(tuple(cell.cell_contents for cell in value.__closure__ or ()), scope)
        elif isinstance(value, CodeType):
            digest.update(value.co_code + repr(value.co_names).encode())
            add(value.co_consts, scope)
            for name in value.co_names:
                add(scope.get(name), scope, value.co_names)
        elif isinstance(value, ModuleType):
            if value.__name__.partition(".")[0] == __package__:
                add(tuple(vars(value).get(name) for name in names), scope)
        elif isinstance(value, tuple):
            for item in value:
                add(item, scope)
        elif isinstance(value, np.ndarray):
            digest.update(value.tobytes())
        else:
            digest.update(repr(getattr(value, "_fields", value)).encode())

    add(function, {})
    return digest.hexdigest()[:12]
