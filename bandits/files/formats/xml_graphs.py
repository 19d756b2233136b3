"""GraphML and GEXF.

They are read directly: NetworkX refuses mixed directions, merges repeated nodes, makes a node of a
misspelt end, and does not say which node has a bad number.
"""

from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder

from bandits.errors import InputError, brief
from bandits.files import words
from bandits.files.draft import ListedEdge, ProblemDraft
from bandits.files.formats.graphs import draft_of, without_groups
from bandits.files.formats.markup import scan
from bandits.files.limits import check_listed
from bandits.files.numerals import readings
from bandits.files.options import Options
from bandits.problem import MAX_EDGES


def read_xml(text: str, options: Options, notes: list[str]) -> ProblemDraft:
    root, edges, is_directed = _parse(text.lstrip())
    graphs = root.findall("graph")
    if root.tag not in ("graphml", "gexf"):
        raise InputError(f"It is XML of the kind {brief(root.tag)}, not GraphML or GEXF.")
    if len(graphs) != 1:
        raise InputError(f"It holds {len(graphs)} graphs, and a problem has one.")
    draft = _graphml(root, options) if root.tag == "graphml" else _gexf(graphs[0], options, notes)
    groups = {words.tidy(node.get("id", "")) for node in root.iter("node") if _is_group(node)}
    draft.edges, draft.directed = without_groups(edges, groups, notes), is_directed
    return draft


def _parse(text: str) -> tuple[Element, list[ListedEdge], bool]:
    """The document without its edges, those, and whether any is directed."""
    builder, nodes, in_edge = TreeBuilder(), 0, 0
    is_directed = directed_by_default = False
    edges: list[ListedEdge] = []
    pairs: set[tuple[str, str]] = set()

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal nodes, in_edge, is_directed, directed_by_default
        if in_edge:
            in_edge += 1
        elif tag == "edge":
            in_edge = 1
            a, b = (words.tidy(attributes.get(end, "")) for end in ("source", "target"))
            edges.append((a, b, f"Edge {len(edges) + 1}"))
            kind = attributes.get("directed") or attributes.get("type")
            is_directed |= kind in ("true", "directed") if kind else directed_by_default
            pairs.add((a, b) if a < b else (b, a))
            if len(edges) > MAX_EDGES:
                check_listed(edges=max(len(edges), 2 * (len(pairs) - nodes)))
        elif tag == "hyperedge":
            raise InputError("It has a hyperedge, but an edge here joins two arms.")
        else:
            if tag == "node":
                nodes += 1
                check_listed(arms=nodes // 2)  # some may be groups
            elif tag == "graph":
                default = attributes.get("edgedefault") or attributes.get("defaultedgetype")
                directed_by_default = default == "directed"
            builder.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal in_edge
        if in_edge:
            in_edge -= 1
        else:
            builder.end(tag)

    scan(text, start, end, lambda piece: None if in_edge else builder.data(piece))
    return builder.close(), edges, is_directed


def _is_group(node: Element) -> bool:
    return node.find("graph") is not None or "yfiles.foldertype" in node.attrib


def _graphml(root: Element, options: Options) -> ProblemDraft:
    names = {key.get("id", ""): key.get("attr.name") for key in root.findall("key")}

    def attributes(element: Element) -> dict[str, Any]:
        found = {}
        for data in element.findall("data"):
            if len(data) == 0:
                found[names.get(key := data.get("key", "")) or key] = data.text
            # yEd keeps a node's place and its labels in its drawing, and may leave one blank.
            for box in data.findall("*/Geometry"):
                found |= {"x": box.get("x"), "y": box.get("y")}
            labels = ((each.text or "").strip() for each in data.iter("NodeLabel"))
            if label := next(filter(None, labels), ""):
                found["label"] = label
        return found

    keys = [key for key in root.findall("key") if key.get("for", "all") in ("all", "node")]
    defaults = {key.get("attr.name") or key.get("id"): key.findtext("default") for key in keys}
    graph = attributes(root.findall("graph")[0]) | {"node_default": defaults}
    nodes = [(n.get("id", ""), attributes(n)) for n in root.iter("node") if not _is_group(n)]
    draft = draft_of(nodes, graph, options)
    draft.y_down, draft.kind = root.find(".//Geometry") is not None, "GraphML"
    return draft


def _gexf(graph: Element, options: Options, notes: list[str]) -> ProblemDraft:
    declared = graph.findall("attributes[@class='node']/attribute")
    titles = {each.get("id", ""): each.get("title") or each.get("id", "") for each in declared}
    defaults = {titles[each.get("id", "")]: each.findtext("default") for each in declared}
    nodes, is_changing = [], False
    for node in graph.iter("node"):
        values = node.findall("attvalues/attvalue")
        given = {value.get("for") or value.get("id", ""): value.get("value") for value in values}
        is_changing |= len(given) < len(values)
        if unknown := sorted(given.keys() - titles.keys()):
            raise InputError(f"A node has the attribute {brief(unknown[0])}, never declared.")
        found: dict[str, Any] = {titles[key]: value for key, value in given.items()}
        for position in node.findall("position"):
            found["pos"] = [readings(position.get(axis, "0")).get("point") for axis in "xy"]
        nodes.append((node.get("id", ""), found | {"label": node.get("label", "")}))
    if is_changing:
        notes.append("Some attributes change over time, and their last values were taken.")
    draft = draft_of(nodes, {"name": graph.get("name", ""), "node_default": defaults}, options)
    draft.kind = "GEXF"
    return draft
