"""Write a problem so that it comes back the same."""

import csv
import io
import json
import re
from collections.abc import Sequence
from itertools import zip_longest
from os import PathLike
from pathlib import Path
from typing import Any

from bandits.errors import InputError, brief
from bandits.files.options import PAYOFFS
from bandits.files.spreadsheet_escaping import guard_cell
from bandits.files.words import NONE
from bandits.problem import Problem

PLAIN_VERSION = 1
PAYOFFS_VERSION = 2  # a release that knows no payoffs must refuse these files


def _version(problem: Problem) -> int:
    return PLAIN_VERSION if problem.payoffs is None else PAYOFFS_VERSION


def _values(problem: Problem) -> dict[str, list[float]]:
    """The numbers that each arm has, by their heading."""
    arrays = {"payoff": problem.payoffs, "chance": problem.chances, "mean": problem.means}
    return {heading: array.tolist() for heading, array in arrays.items() if array is not None}


def json_text(problem: Problem) -> str:
    """NetworkX node-link JSON, with one arm or edge a line."""
    graph: dict[str, Any] = {"format": _version(problem), "name": problem.name}
    graph["family"] = problem.family
    if problem.variance is not None:
        graph["variance"] = problem.variance
    if problem.unit:
        graph["unit"] = problem.unit
    names = problem.names
    columns = {"id": names, **_values(problem)}
    nodes = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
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


def graphml_text(problem: Problem) -> str:
    import networkx as nx

    graph = problem.to_graph()
    graph.graph["format"] = _version(problem)
    nx.set_node_attributes(graph, {name: name for name in problem.names}, "label")  # for Gephi
    lines = nx.generate_graphml(graph, named_key_ids=True)
    return "\n".join(('<?xml version="1.0" encoding="UTF-8"?>', *lines, ""))


def csv_text(problem: Problem) -> str:
    """A row an arm. The first also has what is true of the whole problem."""
    names = problem.names
    quoted = ['"' + n.replace('"', '""') + '"' if re.search('[,"]', n) else n for n in names]
    # With empty cells, no edges would come back as a path, and an arm named Total as a total.
    none = next((word for word in NONE if word not in names), "")
    columns: dict[str, Sequence[object]] = {
        "arm": [guard_cell(name) for name in names],
        **_values(problem),
        "neighbours": [
            guard_cell(", ".join(quoted[arm] for arm in arms) or none)
            for arms in problem.neighbours
        ],
    }
    if problem.positions:
        columns["x"], columns["y"] = zip(*problem.positions, strict=True)
    columns["family"] = [problem.family if problem.payoffs is None else PAYOFFS]
    if problem.unit:
        columns["unit"] = [guard_cell(problem.unit)]
    if problem.variance is not None:
        columns["variance"] = [problem.variance]
    columns["problem"] = [guard_cell(problem.name)]
    text = io.StringIO()
    # Excel needs the mark to see UTF-8. Quotes keep a name whole where semicolons part the cells.
    text.write("\ufeff" + ",".join(columns) + "\r\n")
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(zip_longest(*columns.values()))
    return text.getvalue()


WRITERS = {"json": json_text, "graphml": graphml_text, "csv": csv_text}


def save(problem: Problem, path: str | PathLike[str]) -> None:
    """Write the problem as JSON, GraphML or CSV, by the path's ending. With none it is JSON."""
    ending = Path(path).suffix.lower().removeprefix(".") or "json"
    if ending not in WRITERS:
        given = brief("." + ending)
        raise InputError(f"A problem is saved as .json, .graphml or .csv, not {given}.")
    content = WRITERS[ending](problem).encode()
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        raise InputError(f"{brief(path, 200)} cannot be written. {error.strerror}.") from None


def file_name(problem: Problem, ending: str) -> str:
    """A name for the problem's file that every system takes."""
    stem = "-".join(re.findall(r"\w+", problem.name))[:60]
    return f"{stem or 'problem'}.{ending}"
