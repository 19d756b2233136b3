"""Which format a text is in."""

import re

from bandits.errors import InputError
from bandits.files.formats import adjacency, lists
from bandits.files.options import Options, Question

_EDGE_LISTS = (".edges", ".edgelist", ".el", ".ncol")
_OPENINGS = {
    "json": re.compile(r'\{\s*["}]|\[\s*[\[{\]]'),
    "graphml": re.compile(r"<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf)[\s>])", re.IGNORECASE),
    "gml": re.compile(r'(?:#.*+\s*+|\w++\s++(?:"[^"]*+"|[\d.]++)\s*+)*+graph\s*\['),
    "edges": re.compile(r"\S++ \S++ \{(?:\}|'\w)"),  # as NetworkX writes them
}
_EXPORT = "Export it as GraphML, GEXF or GML"
_COMMENTS = r"((//|#).*+\s*+|/\*(?s:.*?)\*/\s*+)*+"
_NOT_READ = {
    r"<(!doctype html|html|meta|div|style|table)[\s>]": "a web page. Copy its table and paste that",
    r"https?://\S++\s*+$": "a link. Open it in the browser's address bar",
    _COMMENTS + r'(strict )?(di)?graph( \S++| ".*")?\s*+\{': f"a Graphviz file. {_EXPORT}",
    r"\*(vertices|network) ": f"a Pajek file. {_EXPORT}",
}
_FENCE = re.compile(r"\s*+```\w*+[ \t]*+(?=[\r\n])")


def format_of(text: str, ending: str, options: Options) -> str:
    """One of `options.FORMATS`. The file's ending counts only where the text leaves it open."""
    head = text.lstrip()[:20_000]
    for opening, what in _NOT_READ.items():
        if re.match(opening, head, re.IGNORECASE):
            raise InputError(f"It is {what}.")
    is_dictionary = re.match(r"\{\s*[\w']", head)
    if ending == ".adjlist" or (is_dictionary and adjacency.is_adjacency_list(text)):
        return "adjacency"
    for name, pattern in _OPENINGS.items():
        if pattern.match(head):
            return name
    if ending in _EDGE_LISTS:
        return "edges"
    if not options.means and adjacency.is_adjacency_list(text):
        return "adjacency"
    if lists.is_list(text):
        return "list"
    if not options.means and lists.may_be_wrapped(text):
        cause = "The lines of numbers may be one list of means, or a table with a row an arm."
        raise Question(cause, "format", {"list": "one list", "table": "a table"})
    return ending[1:] if ending in (".json", ".graphml", ".gexf", ".gml") else "table"


def is_structured(text: str) -> bool:
    """Whether the text is JSON, XML or GML, and so no console's output."""
    head = text.lstrip()[:20_000]
    opens = any(_OPENINGS[name].match(head) for name in ("json", "graphml", "gml"))
    return opens and not re.match(r"\[\s*\[", head)


def unfenced(text: str) -> str:
    """Without the Markdown fence that a copy from a chat brings. Rows keep their numbers."""
    fence = _FENCE.match(text)
    return text[fence.end() :].rstrip().removesuffix("```") if fence else text
