"""A server runs for weeks, so every cache must say how much it keeps."""

import ast
from pathlib import Path

from bandits.caching import SharedCache

PACKAGE = Path(__file__).resolve().parents[1] / "bandits"

# With arguments, and no limit: each is called only with names that the package itself lists.
FEW_KEYS = {"bundle.script", "bundle.styles"}
FEW_KEYS |= {"scripts.loader", "scripts._packed"}


def is_unbounded(decorator):
    name, _, arguments = ast.unparse(decorator).partition("(")
    name = name.rpartition(".")[2]
    if name in ("cache_data", "cache_resource"):
        return "max_entries" not in arguments
    return name == "cache" or (name == "lru_cache" and "None" in arguments)


def test_no_cache_grows_with_what_visitors_ask_for():
    found = {
        f"{path.stem}.{node.name}"
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.FunctionDef)
        and ast.unparse(node.args)
        and any(map(is_unbounded, node.decorator_list))
    }
    assert found == FEW_KEYS


def test_what_was_used_longest_ago_goes_first():
    cache = SharedCache(100)
    cache.put("a", 1, 40)
    cache.put("b", 2, 40)
    cache.get("a")
    cache.put("c", 3, 40)
    assert [cache.get(key) for key in "abc"] == [1, None, 3]


def test_an_item_over_the_limit_is_kept_alone():
    cache = SharedCache(100)
    cache.put("a", 1, 40)
    assert cache.put("b", 2, 500) == 2
    assert [cache.get(key) for key in "ab"] == [None, 2]
