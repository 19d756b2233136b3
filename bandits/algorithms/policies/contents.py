"""The worker's side of a policy file: it runs the file, and finds its algorithms."""

import inspect
import linecache
import os
import sys
from contextlib import suppress
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, NamedTuple

from bandits.algorithms.policies import calls
from bandits.algorithms.policies.faults import PolicyError, class_of, reporting, whereabouts
from bandits.algorithms.policies.generators import RunGenerators
from bandits.algorithms.policies.modules import is_users_file, stamp
from bandits.algorithms.policies.policy import uses_graph
from bandits.processes import Progress

_MODULE = "__policies__"

# By path, the user's files as this process runs them, and their stamps when they were read.
_contents: dict[str, bytes] = {}
_stamps: dict[str, str] = {}


class PolicySource(NamedTuple):
    """A file and the user's modules that it imports, as read, so that a save changes no run."""

    path: str
    content: bytes
    is_submission: bool  # one of a folder's, whose other files are no part of it
    tag: str  # of the workers that run it, and nothing else
    imported: tuple[tuple[str, bytes], ...] = ()


class Listing(NamedTuple):
    """What loading a file found."""

    algorithms: dict[str, tuple[bool, str]]  # whether each uses the graph, and where it stands
    unfit: dict[str, str]  # the classes that seem meant as algorithms, and what they lack
    fault: str  # why the file did not load
    imported: dict[str, bytes]
    stamps: dict[str, str]


def listing(source: PolicySource, report: Progress) -> Listing:
    import modulefinder

    found = Listing({}, {}, "", _contents, _stamps)
    try:
        names = names_in(source)
        with reporting("The file", source.path, lambda: "to load"):
            found = found._replace(algorithms=_algorithms(names), unfit=_unfit(names))
    except PolicyError as error:
        found = found._replace(fault=str(error))
    finder = modulefinder.ModuleFinder([os.path.dirname(source.path)])
    with suppress(Exception):  # for imports inside methods, which have not yet run
        finder.run_script(source.path)
    for module in finder.modules.values():
        if is_users_file(path := str(vars(module)["__file__"])):
            _content(path)
    return found


def names_in(source: PolicySource) -> dict[str, Any]:
    if (folder := str(Path(source.path).parent)) not in sys.path:
        # So that it can import the files beside it. A classmate's random.py must not be one.
        sys.path.insert(len(sys.path) if source.is_submission else 0, folder)
    if _MODULE not in sys.modules:  # a worker only ever has one file
        try:
            _execute(source)
        except PolicyError:
            del sys.modules[_MODULE]
            raise
    return vars(sys.modules[_MODULE])


def _execute(source: PolicySource) -> None:
    _contents.update([*source.imported, (source.path, source.content)])
    sys.meta_path.insert(sys.meta_path.index(PathFinder), _SnapshotFinder())
    if source.is_submission:  # 500 files' print() would bury the marks
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    module = sys.modules[_MODULE] = ModuleType(_MODULE)
    module.__file__ = source.path
    with reporting("The file", source.path, lambda: "to load"), RunGenerators(0).in_use():
        exec(_compiled(source.path), vars(module))


def _content(path: str) -> bytes:
    if path not in _contents:
        _stamps[path], _contents[path] = stamp(path), Path(path).read_bytes()
    return _contents[path]


def _compiled(path: str) -> CodeType:
    content = _content(path)
    lines = content.decode(errors="replace").splitlines(keepends=True)
    linecache.cache[path] = len(content), None, lines, path
    return compile(content, path, "exec", dont_inherit=True)


class _SnapshotLoader(SourceFileLoader):
    """It also passes by __pycache__, which misses an edit made within the same second."""

    def get_code(self, fullname: str) -> CodeType:
        return _compiled(self.path)


class _SnapshotFinder:
    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path, target)
        if spec and spec.origin and is_users_file(spec.origin):
            spec.loader = _SnapshotLoader(name, spec.origin)
        return spec


def _algorithms(names: dict[str, Any]) -> dict[str, tuple[bool, str]]:
    found = {
        name: value
        for name, value in names.items()
        if not name.startswith("_") and not inspect.ismodule(value) and calls.methods_of(value)
    }

    def is_only_a_base(kind: type) -> bool:
        """It is there for its subclasses, or for instances that supply its arguments."""
        others = [class_of(value) for value in found.values() if value is not kind]
        is_used = any(issubclass(other, kind) for other in others)
        return is_used and (_is_unfinished(kind) or not _can_be_made(kind))

    return {
        name: (uses_graph(value), whereabouts(value))
        for name, value in found.items()
        if not isinstance(value, type)
        or (value.__module__ == _MODULE and not is_only_a_base(value))
    }


def _unfit(names: dict[str, Any]) -> dict[str, str]:
    """But for the bases and helpers of the file's other classes."""
    kinds = [each for each in names.values() if isinstance(each, type)]
    kinds = [kind for kind in kinds if kind.__module__ == _MODULE]
    used = {base.__name__ for kind in kinds for base in kind.__mro__[1:]}
    for kind in kinds:
        used |= {name for code in _codes(kind) for name in code.co_names} - {kind.__name__}
    return {
        kind.__name__: lacking
        for kind in kinds
        if not (kind.__name__.startswith("_") or kind.__name__ in used or calls.methods_of(kind))
        if (lacking := calls.missing_methods(kind))
    }


def _can_be_made(kind: type) -> bool:
    with suppress(PolicyError):
        return bool(calls.constructor_call(kind))
    return False


def _is_unfinished(kind: type) -> bool:
    is_stub = any("NotImplementedError" in code.co_names for code in _codes(kind))
    return is_stub or inspect.isabstract(kind)


def _codes(kind: type) -> list[CodeType]:
    return [each.__code__ for _, each in inspect.getmembers(kind, inspect.isfunction)]
