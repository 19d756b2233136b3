"""Write a problem so that it comes back the same."""

import json
import re
from os import PathLike
from pathlib import Path
from typing import Any

from bandits.problem import Problem

FORMAT_VERSION = 1


def json_text(problem: Problem) -> str:
    """NetworkX node-link JSON, with one arm or edge a line."""
    graph: dict[str, Any] = {
        "format": FORMAT_VERSION,
        "name": problem.name,
        "family": problem.family,
    }
    if problem.variance is not None:
        graph["variance"] = problem.variance
    names = problem.names
    nodes = [{"id": n, "mean": m} for n, m in zip(names, problem.means.tolist(), strict=True)]
    for node, (x, y) in zip(nodes, problem.positions or (), strict=False):
        node.update(x=x, y=y)
    edges = [{"source": names[a], "target": names[b]} for a, b in problem.edges]
    dump = json.JSONEncoder(ensure_ascii=False).encode

    def listed(items: list[dict[str, Any]]) -> str:
        return "[" + ",".join(f"\n  {dump(item)}" for item in items) + "\n ]"

    return (
        f'{{\n "directed": false,\n "multigraph": false,\n "graph": {dump(graph)},\n'
        f' "nodes": {listed(nodes)},\n "edges": {listed(edges)}\n}}\n'
    )


def save(problem: Problem, path: str | PathLike[str]) -> None:
    Path(path).write_bytes(json_text(problem).encode())


def file_name(problem: Problem, ending: str) -> str:
    """A name for the problem's file that every system takes."""
    stem = "-".join(re.findall(r"\w+", problem.name))[:60]
    return f"{stem or 'problem'}.{ending}"
