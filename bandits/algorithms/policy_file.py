"""The classes and instances of a Python file, whose code runs only in worker processes."""

import hashlib
import inspect
import json
import linecache
import os
import sys
import threading
import time
from collections.abc import Callable
from functools import lru_cache, partial
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import ClassVar, NamedTuple, TypeVar

from bandits import processes
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.policies.adapter import PolicyError, constructor_call, methods_of, reporting
from bandits.algorithms.policies.generators import GlobalGenerators
from bandits.algorithms.policies.policy import NEEDED, Policy
from bandits.errors import InputError, brief
from bandits.processes import Progress

Result = TypeVar("Result")

VARIABLE = "UNIMODAL_BANDITS_POLICIES"
MAX_BYTES = 1_000_000
MAX_POLICIES = 24

_SECONDS_TO_LOAD = 20
_MODULE = "__policies__"

_loading = threading.Lock()


class _PolicySource(NamedTuple):
    """The file as it was read, so that a later save cannot change a run in hand."""

    path: str
    content: bytes


class FilePolicy(Policy):
    is_isolated: ClassVar[bool] = True

    def target(self) -> object:
        return _contents(self.origin)[self.label]

    @property
    def key(self) -> str:
        return f"{self.name}:{hashlib.sha256(self.origin.content).hexdigest()[:16]}"

    @property
    def code(self) -> str:
        file, name = (json.dumps(text) for text in (Path(self.origin.path).name, self.label))
        return f"bandits.load_policies({file})[{name}]"


def load(path: str | PathLike[str]) -> dict[str, Algorithm]:
    """By name, the classes that a file defines and the instances that it names."""
    file = Path(path)
    try:
        with file.open("rb") as stream:
            source = _PolicySource(str(file.resolve()), stream.read(MAX_BYTES + 1))
    except OSError as error:
        raise InputError(f"{brief(file.name)} cannot be read: {error.strerror}.") from error
    if len(source.content) > MAX_BYTES:
        raise InputError(f"{file.name} is past the limit of {MAX_BYTES:,} bytes.")
    end = time.monotonic() + _SECONDS_TO_LOAD

    def check_time(share: float) -> None:
        if time.monotonic() > end:
            raise PolicyError(
                f"{file.name} was still loading after {_SECONDS_TO_LOAD} seconds. Put what it "
                'runs under if __name__ == "__main__".'
            )

    names = in_worker(file.name, partial(_names, source), check_time)
    if not names:
        raise InputError(f"{file.name} has no algorithm: a class needs {NEEDED}.")
    if len(names) > MAX_POLICIES:
        raise InputError(f"{file.name} has {len(names)} algorithms. The limit is {MAX_POLICIES}.")
    return {name: FilePolicy.of(name, source) for name in names}


def version() -> str:
    """It changes whenever the server's file is saved."""
    path = os.environ.get(VARIABLE, "")
    try:
        status = os.stat(path)
    except OSError:
        return path
    return f"{path}:{status.st_mtime_ns}:{status.st_size}"


def current() -> dict[str, Algorithm]:
    """The algorithms of the file that the server was started with, as it was last saved."""
    if not os.environ.get(VARIABLE):
        return {}
    with _loading:
        found = _loaded(version())
    if isinstance(found, str):
        raise PolicyError(found)
    return found


@lru_cache(maxsize=1)
def _loaded(version: str) -> dict[str, Algorithm] | str:
    try:
        return load(os.environ[VARIABLE])
    except InputError as error:
        return str(error)


def in_worker(
    who: str, function: Callable[[Progress], Result], progress: Progress | None
) -> Result:
    try:
        return processes.call(function, progress)
    except processes.WorkerDiedError as error:
        raise PolicyError(f"{who} crashed its process, with exit status {error}.") from None


def _contents(source: _PolicySource) -> dict[str, object]:
    if (folder := str(Path(source.path).parent)) not in sys.path:
        sys.path.insert(0, folder)  # so that it can import the files beside it
    return vars(_executed(source))


@lru_cache(maxsize=1)
def _executed(source: _PolicySource) -> ModuleType:
    module = sys.modules[_MODULE] = ModuleType(_MODULE)
    module.__file__ = source.path
    lines = source.content.decode(errors="replace").splitlines(keepends=True)
    linecache.cache[source.path] = len(source.content), None, lines, source.path
    with reporting("The file", source.path, lambda: "to load"), GlobalGenerators(0).in_use():
        exec(compile(source.content, source.path, "exec", dont_inherit=True), vars(module))
    return module


def _names(source: _PolicySource, report: Progress) -> list[str]:
    found = {
        name: value
        for name, value in _contents(source).items()
        if not name.startswith("_") and not inspect.ismodule(value) and methods_of(value)
    }

    def is_only_a_base(kind: type) -> bool:
        """It is there for its subclasses, or for instances that supply its arguments."""
        others = [value for value in found.values() if value is not kind]
        kinds = tuple(value if isinstance(value, type) else type(value) for value in others)
        is_used = any(issubclass(other, kind) for other in kinds)
        return is_used and (_is_unfinished(kind) or constructor_call(kind) is None)

    return [
        name
        for name, value in found.items()
        if not isinstance(value, type)
        or (value.__module__ == _MODULE and not is_only_a_base(value))
    ]


def _is_unfinished(kind: type) -> bool:
    codes = [each.__code__ for _, each in inspect.getmembers(kind, inspect.isfunction)]
    return inspect.isabstract(kind) or any("NotImplementedError" in code.co_names for code in codes)
