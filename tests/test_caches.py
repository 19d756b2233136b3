"""A server runs for weeks, so every cache of functools must say how much it keeps."""

import ast
from pathlib import Path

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
