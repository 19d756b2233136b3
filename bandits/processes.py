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
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any, TypeVar

Result = TypeVar("Result")
# Called with the share done. It stops the work by raising.
Progress = Callable[[float], None]

_SECONDS_BETWEEN_REPORTS = 0.05
_MOST_IDLE = (os.cpu_count() or 1) + 1

_turns = threading.Semaphore(_MOST_IDLE + 8)
_idle: list["_Worker"] = []
_alive: set["_Worker"] = set()


class WorkerDiedError(Exception):
    """The process ended in mid-call. The argument is its exit status."""


class TransferError(Exception):
    """The function could not be carried to another process."""


def python_command(module: str) -> list[str]:
    """The command that runs `serve()` of one of our modules, from this very copy of the package."""
    home = str(Path(__file__).parents[1])
    script = f"import sys; sys.path.insert(0, {home!r}); import {module} as m; m.serve()"
    return [sys.executable, "-P", "-c", script]


def call(function: Callable[[Progress], Result], progress: Progress | None = None) -> Result:
    """`function(report)` in a worker. `progress` is called here even while the worker hangs."""
    report = progress or (lambda share: None)
    try:
        request = sys.path, pickle.dumps(function)
    except Exception as error:
        raise TransferError(error) from error
    while not _turns.acquire(timeout=_SECONDS_BETWEEN_REPORTS):
        report(0.0)
    try:
        worker = _take_worker()
        try:
            kind, value = worker.ask(request, report)
        except BaseException:
            worker.kill()
            raise
    finally:
        _turns.release()
    if len(_idle) < _MOST_IDLE:
        _idle.append(worker)
    else:
        worker.kill()
    if kind == "error":
        raise value
    return value


def _take_worker() -> "_Worker":
    with suppress(IndexError):
        while (worker := _idle.pop()).process.poll() is not None:
            worker.kill()
        return worker
    return _Worker()


class _Worker:
    def __init__(self) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(python_command(__name__), stdin=pipe, stdout=pipe)
        assert self.process.stdin and self.process.stdout
        self._input = self.process.stdin
        self._answers = _receive(self.process.stdout, lambda answers: answers.put(("died", None)))
        _alive.add(self)

    def ask(self, request: object, report: Progress) -> tuple[str, Any]:
        with suppress(OSError):  # if it has died, its answers say so
            _send(self._input, request)
        share = 0.0
        while True:
            with suppress(Empty):
                kind, value = self._answers.get(timeout=_SECONDS_BETWEEN_REPORTS)
                if kind == "died":
                    self.kill()
                    raise WorkerDiedError(self.process.returncode)
                if kind != "progress":
                    return kind, value
                share = value
            report(share)

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
        with suppress(OSError):
            self._input.close()
        _alive.discard(self)


def _send(stream: IO[bytes], message: object) -> None:
    stream.write(pickle.dumps(message))
    stream.flush()


def _receive(stream: IO[bytes], at_end: Callable[[SimpleQueue[Any]], object]) -> SimpleQueue[Any]:
    """A queue that a thread fills with the stream's messages."""
    messages: SimpleQueue[Any] = SimpleQueue()

    def read() -> None:
        with suppress(Exception), stream:
            while True:
                messages.put(pickle.load(stream))
        at_end(messages)

    threading.Thread(target=read, name="worker-pipe", daemon=True).start()
    return messages


def serve() -> None:
    """The worker's side. It ends with its parent, even in an endless loop."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C stops
    requests = _receive(os.fdopen(os.dup(0), "rb"), lambda _: os._exit(0))
    answers = os.fdopen(os.dup(1), "wb")
    # The function's own print() and input() must keep off the pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    while True:
        sys.path[:], payload = requests.get()
        try:
            try:
                function = pickle.loads(payload)
            except Exception as error:
                raise TransferError(repr(error)) from None
            _send(answers, ("result", function(lambda share: _send(answers, ("progress", share)))))
        except Exception as error:
            _send(answers, ("error", error))


@atexit.register
def _kill_all() -> None:
    for worker in list(_alive):
        worker.kill()


if hasattr(os, "register_at_fork"):  # a forked child must not share its parent's workers
    os.register_at_fork(after_in_child=_idle.clear)
    os.register_at_fork(after_in_child=_alive.clear)
