"""Calls a function in another process, which can be killed, and whose crash costs nothing else.

A pool of `concurrent.futures` can neither report progress nor stop one call, and its workers would
import the caller's script again.
"""

import atexit
import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable, Hashable
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any

from bandits.cores import cores
from bandits.errors import InputWarning, warn

# Called with the share done. It stops the work by raising.
Progress = Callable[[float], None]

_SECONDS_BETWEEN_REPORTS = 0.05
_MOST_IDLE = cores() + 1
_PACKAGE = Path(__file__).parent
# This very copy of the package. Its folder may be site-packages, which must not come first.
_SERVE = f"""
import sys, importlib.machinery, importlib.util
sys.path.append(home := {str(_PACKAGE.parent)!r})
spec = importlib.machinery.PathFinder.find_spec("bandits", [home])
sys.modules["bandits"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["bandits"])
importlib.import_module("bandits.processes").serve()
"""

_turns = threading.Semaphore(_MOST_IDLE + 8)
_idle: list["Worker"] = []
_idle_lock = threading.Lock()
_alive: set["Worker"] = set()


class WorkerDiedError(Exception):
    """The process ended in mid-call. The argument is its exit status."""


class TransferError(Exception):
    """The function could not be carried to another process."""


def call(
    function: bytes,
    tag: Hashable,
    progress: Progress | None = None,
    on_warning: Callable[[str], None] = warn,
) -> Any:
    """`Worker.call`, in a worker that has only ever had calls with this tag."""
    while not _turns.acquire(timeout=_SECONDS_BETWEEN_REPORTS):
        if progress:
            progress(0.0)
    try:
        worker = _take_idle(tag) or Worker(tag)
        try:
            return worker.call(function, progress, on_warning)
        finally:
            with _idle_lock:
                _idle.extend([worker] if worker in _alive else [])
                oldest = _idle.pop(0) if len(_idle) > _MOST_IDLE else None
            if oldest:
                oldest.kill()
    finally:
        _turns.release()


def retire(tag: Hashable) -> None:
    """End the idle workers of this tag, and whatever their calls left running."""
    while worker := _take_idle(tag):
        worker.kill()


def _take_idle(tag: Hashable) -> "Worker | None":
    with _idle_lock:
        for worker in reversed(_idle):
            if worker.tag == tag and worker.process.poll() is None:
                _idle.remove(worker)
                return worker
    return None


class Worker:
    """A Python process that takes one call at a time. A `background` one prints nothing."""

    def __init__(self, tag: Hashable = None, background: bool = False) -> None:
        self.tag = tag
        # In a group of its own, Ctrl-C passes it by, and its children can be killed with it.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _SERVE],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL if background else None,
            creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0) * background,
            process_group=0,
        )
        self._watchdog = subprocess.Popen(
            [sys.executable, "-I", "-S", str(_PACKAGE / "watchdog.py"), str(self.process.pid)],
            stdin=subprocess.PIPE,
            process_group=0,
        )
        self._answers: SimpleQueue[tuple[str, Any]] = SimpleQueue()
        threading.Thread(target=self._read, name="worker-pipe", daemon=True).start()
        _alive.add(self)

    def call(
        self,
        function: bytes,
        progress: Progress | None = None,
        on_warning: Callable[[str], None] = warn,
    ) -> Any:
        """Unpickle a function there, and call it with a `Progress`.

        `progress` is called here even while the worker hangs. If it raises, the worker is killed.
        """
        assert self.process.stdin
        try:
            with suppress(OSError):  # if it has died, that is found below
                _send(self.process.stdin, (sys.path, function))
            kind, value = self._answer(progress or (lambda share: None), on_warning)
        except BaseException:
            self.kill()
            raise
        if kind == "error":
            raise value
        return value

    def _answer(self, progress: Progress, on_warning: Callable[[str], None]) -> tuple[str, Any]:
        share = 0.0
        while True:
            try:
                kind, value = self._answers.get(timeout=_SECONDS_BETWEEN_REPORTS)
            except Empty:  # a child of its own may hold the pipe open after its death
                kind, value = "progress" if self.process.poll() is None else "died", share
            if kind == "died":
                with suppress(subprocess.TimeoutExpired):  # for its own exit status
                    self.process.wait(1)
                self.kill()
                raise WorkerDiedError(self.process.returncode)
            if kind == "warning":
                on_warning(value)
            elif kind == "progress":
                progress(share := value)
            else:
                return kind, value

    def _read(self) -> None:
        assert self.process.stdout
        with suppress(Exception), self.process.stdout as stream:
            while True:
                self._answers.put(pickle.load(stream))
        self._answers.put(("died", None))

    def kill(self) -> None:
        """End it with all its children, which is the watchdog's work once its input is closed."""
        _alive.discard(self)
        assert self._watchdog.stdin and self.process.stdin
        self._watchdog.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            self._watchdog.wait(5)
        self.process.kill()
        self.process.wait()
        with suppress(OSError):
            self.process.stdin.close()

    def disown(self) -> None:
        """In a forked child, whose copy of the pipe would hide the parent's death."""
        assert self._watchdog.stdin
        self._watchdog.stdin.close()


def _send(stream: IO[bytes], message: object) -> None:
    stream.write(pickle.dumps(message))
    stream.flush()


def serve() -> None:
    """The worker's side."""
    signal.signal(signal.SIGINT, lambda *_: None)  # the parent decides what Ctrl-C stops
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # The function's own print() and input() must keep off the pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout, show = sys.stderr, warnings.showwarning

    def forward(message: Any, category: type[Warning], *rest: Any, **named: Any) -> None:
        if category is InputWarning:
            _send(answers, ("warning", str(message)))
        else:
            show(message, category, *rest, **named)

    warnings.showwarning = forward
    with suppress(EOFError, BrokenPipeError):
        while True:
            sys.path[:], payload = pickle.load(requests)
            warnings.simplefilter("always", InputWarning)
            try:
                try:
                    function = pickle.loads(payload)
                except Exception as error:
                    raise TransferError(repr(error)) from None
                result = function(lambda share: _send(answers, ("progress", share)))
                _send(answers, ("result", result))
            except Exception as error:
                _send(answers, ("error", error))


@atexit.register
def _kill_all() -> None:
    for worker in list(_alive):
        worker.kill()


def _forget_all() -> None:
    """A forked child must not share its parent's workers."""
    _idle.clear()
    while _alive:
        _alive.pop().disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_all)
