"""Problems in and out: files, pasted text and links."""

import json
from os import PathLike
from pathlib import Path
from typing import Any

from bandits.errors import InputError
from bandits.files.guard import guard_cell
from bandits.files.writing import file_name, json_text, save
from bandits.problem import Problem

__all__ = ["file_name", "guard_cell", "json_text", "load", "save"]


def load(path: str | PathLike[str], **options: Any) -> Problem:
    """Read a problem from a file in the JSON format."""
    import networkx as nx

    try:
        graph = nx.node_link_graph(json.loads(Path(path).read_bytes()), edges="edges")
    except (OSError, ValueError, KeyError) as error:
        raise InputError(f"{path} cannot be read: {error}") from None
    return Problem.from_graph(graph, **options)
