"""GraphML and GEXF. NetworkX parses them, once what it would refuse or pass over is put right.

Every attribute is declared as text, so that a bad number is reported with its node. Edges are
taken out beforehand, since NetworkX refuses mixed directions and makes a node of a misspelt end.
"""

import io
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, SubElement, TreeBuilder, tostring

from bandits.errors import InputError, brief
from bandits.files import words
from bandits.files.draft import ProblemDraft
from bandits.files.formats.graphs import draft_of, parsed_by_networkx, without_groups
from bandits.files.formats.markup import scan
from bandits.files.limits import check_listed
from bandits.files.options import Options
from bandits.problem import MAX_EDGES

GRAPHML = "http://graphml.graphdrawing.org/xmlns"
_YED = "http://www.yworks.com/xml/graphml"
_GEXF = "http://www.gexf.net/1.2draft"


@dataclass
class _Document:
    root: Element = field(init=False)  # without its edges
    edges: list[tuple[str, str, str]] = field(default_factory=list)
    directed: bool = False


def read_xml(text: str, options: Options, notes: list[str]) -> ProblemDraft:
    document = _parse(text.lstrip())
    readers = {"graphml": (_graphml, "GraphML"), "gexf": (_gexf, "GEXF")}
    if document.root.tag not in readers:
        raise InputError(f"It is XML of the kind {brief(document.root.tag)}, not GraphML or GEXF.")
    graphs = document.root.findall("graph")
    if len(graphs) != 1:
        raise InputError(f"It holds {len(graphs)} graphs, and a problem has one.")
    read, name = readers[document.root.tag]
    draft = read(document, graphs[0], options, notes)
    draft.edges, draft.directed, draft.kind = document.edges, document.directed, name
    return draft


def _parse(text: str) -> _Document:
    document, builder = _Document(), TreeBuilder()
    nodes = in_edge = 0
    directed_by_default = False
    pairs: set[tuple[str, str]] = set()

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal nodes, in_edge, directed_by_default
        if in_edge:
            in_edge += 1
        elif tag == "edge":
            in_edge = 1
            a, b = (words.tidy(attributes.get(end, "")) for end in ("source", "target"))
            document.edges.append((a, b, f"Edge {len(document.edges) + 1}"))
            kind = attributes.get("directed") or attributes.get("type")
            document.directed |= kind in ("true", "directed") if kind else directed_by_default
            pairs.add((a, b) if a < b else (b, a))
            if len(document.edges) > MAX_EDGES:
                check_listed(edges=max(len(document.edges), 2 * (len(pairs) - nodes)))
        elif tag == "hyperedge":
            raise InputError("It has a hyperedge, but an edge here joins two arms.")
        else:
            if tag == "node":
                nodes += 1
                check_listed(arms=nodes // 2)  # some may be groups
            elif tag == "graph":
                default = attributes.get("edgedefault") or attributes.get("defaultedgetype")
                directed_by_default = default == "directed"
            plain = {key: value for key, value in attributes.items() if ":" not in key}
            plain.pop("xmlns", None)
            builder.start(tag, plain)

    def end(tag: str) -> None:
        nonlocal in_edge
        if in_edge:
            in_edge -= 1
        else:
            builder.end(tag)

    scan(text, start, end, lambda piece: None if in_edge else builder.data(piece))
    document.root = builder.close()
    return document


def _numbered(nodes: list[Element]) -> list[str]:
    """Give each node its index as its id, so that NetworkX merges none. Return the ids they had."""
    check_listed(arms=len(nodes))
    ids = [node.get("id", "") for node in nodes]
    for index, node in enumerate(nodes):
        node.set("id", str(index))
    return ids


def _graphml(
    document: _Document, graph: Element, options: Options, notes: list[str]
) -> ProblemDraft:
    import networkx as nx

    root = Element("graphml", xmlns=GRAPHML)
    keys = {key.get("id", ""): key for key in document.root.findall("key")}
    for data in graph.iter("data"):
        keys.setdefault(data.get("key", ""), Element("key"))
    for id_, key in keys.items():
        scope = key.get("for", "all").replace("all", "node")
        name = key.get("attr.name") or id_
        declared = {"id": id_, "for": scope, "attr.name": name, "attr.type": "string"}
        clean_key = SubElement(root, "key", declared)
        if default := key.findtext("default"):
            SubElement(clean_key, "default").text = default
    flat = SubElement(root, "graph")
    flat.extend(data for data in graph.findall("data") if len(data) == 0)
    groups, nodes = set(), []
    for node in graph.iter("node"):
        if node.find("graph") is not None or "yfiles.foldertype" in node.attrib:
            groups.add(words.tidy(node.get("id", "")))
            continue
        nodes.append(SubElement(flat, "node", id=node.get("id", "")))
        for data in node.findall("data"):
            nodes[-1].append(data)
            for drawing in data:
                drawing.set("xmlns", _YED)
                # NetworkX takes the first label, which yEd may have left blank.
                for shape in list(drawing.iter()):
                    for label in shape.findall("NodeLabel"):
                        if not (label.text or "").strip():
                            shape.remove(label)
    ids = _numbered(nodes)
    parsed = parsed_by_networkx("GraphML", lambda: nx.parse_graphml(tostring(root)))
    draft = draft_of(zip(ids, parsed.nodes.values(), strict=True), parsed.graph, options)
    document.edges = without_groups(document.edges, groups, notes)
    draft.y_down = graph.find(".//Geometry") is not None
    return draft


def _gexf(document: _Document, graph: Element, options: Options, notes: list[str]) -> ProblemDraft:
    import networkx as nx

    root = Element("gexf", xmlns=_GEXF)
    flat = SubElement(root, "graph", name=graph.get("name", ""))
    declared = SubElement(flat, "attributes", {"class": "node"})
    for attribute in graph.iterfind("attributes[@class='node']/attribute"):
        attribute.set("type", "string")
        attribute.set("title", attribute.get("title") or attribute.get("id", ""))
        attribute[:] = [default for default in attribute.findall("default") if default.text]
        declared.append(attribute)
    listed, changing = SubElement(flat, "nodes"), False
    for node in graph.iter("node"):
        clean = SubElement(listed, "node", id=node.get("id", ""), label=node.get("label", ""))
        values = SubElement(clean, "attvalues")
        for value in node.iterfind("attvalues/attvalue"):
            key = value.get("for") or value.get("id", "")
            SubElement(values, "attvalue", {"for": key, "value": value.get("value", "")})
        changing |= len({value.get("for") for value in values}) < len(values)
        for position in node.findall("position"):
            SubElement(clean, "position", position.attrib, xmlns=f"{_GEXF}/viz")
    if changing:
        notes.append("Some attributes change over time, and their last values were taken.")
    ids = _numbered(list(listed))
    parsed = parsed_by_networkx("GEXF", lambda: nx.read_gexf(io.BytesIO(tostring(root))))
    return draft_of(zip(ids, parsed.nodes.values(), strict=True), parsed.graph, options)
