"""Node-link JSON, ours and other tools'.

It is read directly: `networkx.node_link_graph` merges repeated nodes, and makes a node of any name
that an edge misspells.
"""

from collections import Counter
from typing import Any

from bandits.errors import InputError, brief
from bandits.files.draft import ProblemDraft, as_text
from bandits.files.formats.adjacency import adjacency_draft
from bandits.files.formats.graphs import draft_of
from bandits.files.limits import check_listed, parse_json
from bandits.files.options import Options


def read_json(text: str, options: Options) -> ProblemDraft:
    content = parse_json(text, object_pairs_hook=_without_repeats)
    if isinstance(content, list):  # a table, as records
        draft = draft_of(_nodes(content), {}, options)
        draft.ids = [id_ or str(number) for number, id_ in enumerate(draft.ids, start=1)]
        return draft
    if not isinstance(content, dict):
        raise InputError("The JSON holds no nodes.")
    top = _lowered(content)
    graph = top.get("graph")
    about = top | graph if isinstance(graph, dict) else top
    if "nodes" not in top:
        draft_of([], about, Options())  # which refuses a later version for what it is
        if content and all(type(value) in (int, float) for value in content.values()):
            return draft_of([(k, {"mean": v}) for k, v in content.items()], {}, options)
        if content and all(isinstance(value, list) for value in content.values()):
            lists = [(as_text(key), list(map(as_text, value))) for key, value in content.items()]
            if not set(content).isdisjoint(other for _, others in lists for other in others):
                return adjacency_draft((key, others, brief(key)) for key, others in lists)
        raise InputError("The JSON has no “nodes”. Node-link JSON has “nodes” and “edges”.")
    keys = [key for key in ("edges", "links") if key in top]
    if not keys:
        raise InputError("The JSON has “nodes”, but neither “edges” nor “links”.")
    nodes = _nodes(_listed(top, "nodes"))
    listed = [edge for key in keys for edge in _listed(top, key)]
    check_listed(edges=len(listed))
    ends = [_ends(edge, number) for number, edge in enumerate(listed, start=1)]
    draft = draft_of(nodes, about, options)
    # D3's older files, whose nodes have no id, count them from 0.
    if all(id_ is None for id_, _ in nodes):
        draft.ids = [str(index) for index in range(len(nodes))]
    draft.edges, draft.directed = ends, top.get("directed") is True
    return draft


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content = dict(pairs)
    if len(content) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"The JSON gives {brief(key)} twice in one object.")
    return content


def _lowered(content: dict[str, Any]) -> dict[str, Any]:
    return {key.strip().lower(): value for key, value in content.items()}


def _listed(top: dict[str, Any], key: str) -> list[Any]:
    if not isinstance(top[key], list):
        raise InputError(f"The JSON's “{key}” must be a list.")
    return list(top[key])


def _nodes(listed: list[Any]) -> list[tuple[Any, dict[str, Any]]]:
    check_listed(arms=len(listed))
    nodes = []
    for number, node in enumerate(listed, start=1):
        if isinstance(node, str | int):
            node = {"id": node}
        if not isinstance(node, dict):
            raise InputError(f"Node {number} must be an object with an “id” and a “mean”.")
        inner = node.get("attributes", node.get("data"))  # Graphology's and Cytoscape's
        attributes = node | inner if isinstance(inner, dict) else node
        lowered = _lowered(attributes)
        nodes.append((lowered.get("id", lowered.get("key")), attributes))
    return nodes


def _ends(edge: Any, number: int) -> tuple[str, str, str]:
    if isinstance(edge, dict):
        if "source" not in edge or "target" not in edge:
            edge = _lowered(edge["data"] if isinstance(edge.get("data"), dict) else edge)
        edge = [edge.get("source", edge.get("from")), edge.get("target", edge.get("to"))]
    if not isinstance(edge, list) or len(edge) < 2:
        raise InputError(f"Edge {number} must be an object with a “source” and a “target”.")
    a, b = (as_text(end.get("id") if isinstance(end, dict) else end) for end in edge[:2])
    return a, b, f"Edge {number}"
