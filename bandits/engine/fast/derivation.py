"""Whether an algorithm is still the code that the accelerator was derived from.

Shortcuts and leaping assume an algorithm's very formula, and shifting Gaussian rewards assumes that
only differences matter to it. So each is tied to a digest of the source, and an edited algorithm
gets none of them. Comments, docstrings, annotations and the algorithm's story are no part of it.
"""

import ast
import hashlib
import linecache
from collections.abc import Callable
from functools import lru_cache
from types import FunctionType
from typing import Any

from bandits.algorithms.definition import Algorithm
from bandits.algorithms.learning import observe

# After a change that keeps the accelerator right, tests/engine/test_shortcuts.py names the new one.
DIGESTS = {
    "bd291702adc3dcff": "imed-ub",
    "8b9ca4661d5e76ba": "osub",
    "192c4657d62a7fa9": "uts",
    "9742961b307574b5": "ossb",
    "e74fa41215e0bcab": "imed",
    "09cf65e9939c15a0": "kl-ucb",
    "775ba0e8f29ad758": "ts",
    "602277b5672b9857": "dmed",
}

_IGNORED = ("annotation", "returns", "type_comment", "kind", "ctx")


def derived_from(algorithm: Algorithm) -> str:
    """The name of the algorithm of ours that has this very code, or "" if none has."""
    return DIGESTS.get(digest_of(algorithm), "")


def digest_of(algorithm: Algorithm) -> str:
    return _digest(algorithm.uses_graph, algorithm.step, algorithm.score, algorithm.after_pull)


@lru_cache(maxsize=64)
def _digest(uses_graph: bool, *functions: Callable[..., Any]) -> str:
    """Of the syntax, since bytecode differs from one Python to the next."""
    parts: list[object] = [uses_graph]
    reached: list[Any] = [*functions, observe]  # shortcuts assume how a reward is learnt, too
    for function in reached:
        code = function.__code__
        text, names = _definitions(code.co_filename).get(code.co_firstlineno, ("", []))
        parts.append(text)
        for name in names:
            value = function.__globals__.get(name)
            if isinstance(value, FunctionType):
                if value not in reached:
                    reached.append(value)
                parts.append(reached.index(value))
            elif isinstance(value, int | float | tuple):
                parts.append(value)
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@lru_cache(maxsize=64)
def _definitions(file: str) -> dict[int, tuple[str, list[str]]]:
    """Each function of a file by its first line: its syntax, and the names that it uses."""
    try:
        nodes = ast.parse("".join(linecache.getlines(file))).body
    except SyntaxError:  # the file is being edited
        return {}
    found = {}
    for node in nodes:
        if isinstance(node, ast.FunctionDef):
            names: list[str] = []
            body = node.body[1:] if ast.get_docstring(node) else node.body
            line = min([node.lineno, *(part.lineno for part in node.decorator_list)])
            found[line] = repr(_syntax([node.args, *body], names)), names
    return found


def _syntax(node: Any, names: list[str]) -> object:
    if isinstance(node, list):
        return [_syntax(item, names) for item in node]
    if not isinstance(node, ast.AST):
        return node
    if isinstance(node, ast.Name):
        names.append(node.id)
    return type(node).__name__, [
        (field, _syntax(value, names))
        for field, value in ast.iter_fields(node)
        if field not in _IGNORED and value not in (None, [])
    ]
