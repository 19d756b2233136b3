"""The classes and instances of a Python file, whose code runs only in worker processes."""

import hashlib
import json
import os
import pickle
import re
import threading
import time
from functools import cached_property, partial
from os import PathLike
from pathlib import Path
from typing import ClassVar, NamedTuple

from bandits import processes
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.policies.calls import NEEDED
from bandits.algorithms.policies.contents import Listing, PolicySource, listing, names_in
from bandits.algorithms.policies.faults import PolicyError
from bandits.algorithms.policies.modules import stamp
from bandits.algorithms.policies.policy import Policy
from bandits.errors import InputError, brief, showable, warn
from bandits.processes import Progress

VARIABLE = "UNIMODAL_BANDITS_POLICIES"
MAX_BYTES = 1_000_000
MAX_POLICIES = 24

_SECONDS_TO_LOAD = 20


class _Entry(NamedTuple):
    source: PolicySource
    name: str
    whereabouts: str = ""
    fault: str = ""  # why it cannot run


class FilePolicy(Policy):
    is_isolated: ClassVar[bool] = True

    def target(self) -> object:
        if self.origin.fault:
            raise PolicyError(self.origin.fault)
        return names_in(self.origin.source)[self.origin.name]

    @property
    def whereabouts(self) -> str:
        return str(self.origin.whereabouts)

    @property
    def worker_tag(self) -> str:
        return str(self.origin.source.tag)

    @cached_property
    def warnings(self) -> dict[str, str]:
        """The latest of each kind that its runs have given, for a page or a table to show."""
        return {}

    def warn(self, message: str) -> None:
        self.warnings[re.sub(r"[\d,]", "", message)] = message
        warn(message)

    @cached_property
    def key(self) -> str:
        source = self.origin.source
        code = repr((source.content, source.imported, self.origin.fault)).encode(errors="replace")
        return f"{self.name}:{hashlib.sha256(code).hexdigest()[:16]}"

    @property
    def code(self) -> str:
        texts = Path(self.origin.source.path).name, self.origin.name
        return "bandits.load_policies({})[{}]".format(*map(json.dumps, texts))


class PolicyFile(NamedTuple):
    """A file as it was loaded."""

    source: PolicySource
    policies: dict[str, FilePolicy]
    unfit: dict[str, str]  # the classes that seem meant as algorithms, and what they lack
    fault: str  # why it has no algorithm to give
    stamps: dict[str, str]  # of the files that it was read from


def load(path: str | PathLike[str]) -> dict[str, Algorithm]:
    """By name, the classes that a file defines and the instances that it names."""
    file = read(Path(path))
    if file.fault:
        raise PolicyError(file.fault)
    for lacking in file.unfit.values():
        warn(f"{lacking} It is left out.")
    return dict(file.policies)


def read(
    path: Path,
    is_submission: bool = False,
    seconds: float | None = None,
    progress: Progress | None = None,
) -> PolicyFile:
    """Load a file in a new worker, within so many seconds. It raises only what `progress` does."""
    source = PolicySource(os.path.realpath(path), b"", is_submission, os.urandom(16).hex())
    name, stamps = showable(path.name), {str(path): stamp(str(path))}
    try:
        source = source._replace(content=_content(path))
        found = _listing(source, name, min(seconds or _SECONDS_TO_LOAD, _SECONDS_TO_LOAD), progress)
    except InputError as error:
        found = Listing({}, {}, str(error), {}, {})
    fault, count = found.fault, len(found.algorithms)
    if not fault and not count:
        lacking = " ".join(list(found.unfit.values())[:3])
        fault = lacking or f"{name} has no algorithm: a class needs {NEEDED}."
    elif count > MAX_POLICIES:
        fault = f"{name} has {count} algorithms. The limit is {MAX_POLICIES}."
    imported = sorted(item for item in found.imported.items() if item[0] != source.path)
    source = source._replace(imported=tuple(imported))
    policies = {
        name: FilePolicy.of(name, _Entry(source, name, whereabouts), uses_graph)
        for name, (uses_graph, whereabouts) in found.algorithms.items()
        if not fault
    }
    return PolicyFile(source, policies, found.unfit, fault, stamps | found.stamps)


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            content = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{brief(path.name)} cannot be read: {error.strerror}.") from error
    if len(content) > MAX_BYTES:
        raise InputError(f"{showable(path.name)} is past the limit of {MAX_BYTES:,} bytes.")
    return content


def _listing(source: PolicySource, name: str, seconds: float, progress: Progress | None) -> Listing:
    end = time.monotonic() + seconds

    def check_time(share: float) -> None:
        if progress:
            progress(0.0)
        if time.monotonic() > end:
            raise PolicyError(
                f"{name} was still loading after {seconds:g} seconds. Put what it "
                'runs under if __name__ == "__main__".'
            )

    try:
        request = pickle.dumps(partial(listing, source))
        found: Listing = processes.call(request, source.tag, check_time)
    except processes.WorkerDiedError as error:
        raise PolicyError(f"{name} crashed its process, with exit status {error}.") from None
    return found


_served: dict[str, PolicyFile] = {}  # at most one, by the path that the server was given
_loading = threading.Lock()


def served() -> PolicyFile | None:
    """The file that the server was started with, as it was last saved.

    A class that a save has broken keeps its place, so that it stays chosen, and fails if run.
    """
    if not (path := os.environ.get(VARIABLE)):
        return None
    with _loading:
        last = _served.get(path)
        if last and all(stamp(file) == then for file, then in last.stamps.items()):
            return last
        folder = os.path.dirname(os.path.abspath(path))
        watched = {file: stamp(file) for file in (folder, *(last.stamps if last else ()))}
        new = read(Path(path))
        broken = dict.fromkeys(new.unfit, False)
        if new.fault:  # a new file beside it may be the cure, or a change in one that it imported
            new.stamps.update(watched | new.stamps)
            broken |= {name: old.uses_graph for name, old in last.policies.items()} if last else {}
        for name, uses_graph in broken.items():
            entry = _Entry(new.source, name, fault=f"{name} cannot run until its file is fixed.")
            new.policies[name] = FilePolicy.of(name, entry, uses_graph)
        _served.clear()
        _served[path] = new
    if last:
        processes.retire(last.source.tag)
    return new


def current() -> dict[str, Algorithm]:
    """The algorithms of the server's file."""
    return dict(file.policies) if (file := served()) else {}


def version() -> str:
    """It changes at a save of the server's file or of one that it imports, and at a new warning."""
    last = _served.get(path := os.environ.get(VARIABLE, ""))
    warned = [len(one.warnings) for one in last.policies.values()] if last else []
    return f"{list(map(stamp, last.stamps if last else [path]))} {warned}"
