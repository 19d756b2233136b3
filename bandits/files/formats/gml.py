"""GML. NetworkX parses it, once what it would refuse or misread is put right."""

import re
from itertools import islice

from bandits.errors import InputError, brief
from bandits.files.draft import ProblemDraft, as_text
from bandits.files.formats.graphs import draft_of, without_groups
from bandits.files.limits import MAX_ITEMS, check_items, check_listed, too_deep
from bandits.files.options import Options
from bandits.files.progress import reported
from bandits.problem import MAX_ARMS, MAX_EDGES

_OPENING = re.compile(r"(?<!\S)graph\s*\[")
_NOT_CODE = r'"[^"]*"|#.*'
_TOKEN = re.compile(r'[A-Za-z]\w*|[\d.]+|\[|""')
# NetworkX reads 1e-05 as the number 1, and then an attribute e of −5.
_BARE_EXPONENT = re.compile(rf"{_NOT_CODE}|(?<![\w.])(\d++)([eE][-+]?\d+)")
_ENDS = re.compile(r"source\s+(\S+)\s+target\s+([^\s\]]+)")


def read_gml(text: str, options: Options, notes: list[str]) -> ProblemDraft:
    import networkx as nx

    _check_size(text)
    text = _BARE_EXPONENT.sub(lambda m: f"{m[1]}.0{m[2]}" if m[1] else m[0], text)
    # As a multigraph it may repeat an edge.
    text = _OPENING.sub("graph [ multigraph 1 ", text, count=1)
    text = text.encode("ascii", "xmlcharrefreplace").decode()
    lines = reported(text.splitlines(), text.count("\n"))
    try:
        parsed = nx.parse_gml(lines, label=None)
    except RecursionError:
        raise too_deep() from None
    except Exception as error:  # on a malformed file it raises errors of every kind
        raise InputError(f"It is not valid GML: {brief(error, 120)}.") from None
    groups = {as_text(id_) for id_, node in parsed.nodes.items() if node.get("isGroup") == 1}
    edges = [(as_text(a), as_text(b), "An edge") for a, b in parsed.edges()]
    nodes = [node for node in parsed.nodes.items() if as_text(node[0]) not in groups]
    draft = draft_of(nodes, parsed.graph, options)
    draft.edges, draft.directed = without_groups(edges, groups, notes), parsed.is_directed()
    draft.y_down, draft.kind = "yFiles" in text[:100], "GML"
    return draft


def _check_size(text: str) -> None:
    """NetworkX takes seconds over a large file, so count before it starts."""
    check_items(text.count('"') // 2, "values")
    check_items(text.count("#"), "comments")
    check_items(max(text.count("\n"), text.count("\r")) // 2, "pairs of lines")
    code = re.sub(_NOT_CODE, '""', text)

    def count(pattern: str | re.Pattern[str], most: int) -> int:
        return sum(1 for _ in islice(re.finditer(pattern, code), most + 1))

    edges = count(r"edge\s*\[", 2 * MAX_EDGES)
    check_listed(count(r"node\s*\[", MAX_ARMS), edges)
    if edges > MAX_EDGES:
        pairs = {frozenset(ends.groups()) for ends in islice(_ENDS.finditer(code), edges)}
        check_listed(edges=2 * sum(len(pair) == 2 for pair in pairs))
    check_items(count(_TOKEN, 2 * MAX_ITEMS + 2) // 2, "values")
