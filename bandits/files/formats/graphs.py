"""What the graph formats share: nodes with attributes, as a draft."""

from collections.abc import Iterable, Mapping
from typing import Any

from bandits.errors import InputError, counted
from bandits.files import words
from bandits.files.draft import ListedEdge, ProblemDraft, as_text, column_named, stated_payoffs
from bandits.files.limits import check_items, check_listed
from bandits.files.numerals import readings
from bandits.files.options import Options, Question
from bandits.files.writing import PAYOFFS_VERSION

Node = tuple[Any, Mapping[str, Any]]


def draft_of(nodes: Iterable[Node], graph: Mapping[str, Any], options: Options) -> ProblemDraft:
    """The arms, with no edges yet. `graph` has the attributes of the whole, as NetworkX has."""
    nodes, about = list(nodes), {words.word(k): as_text(value) for k, value in graph.items()}
    # Other tools may have a `format` of their own, but not a number.
    if readings(version := about.get("format", "")).get("point", 0) > PAYOFFS_VERSION:
        raise InputError(
            f"It is in format version {version[:20]}, from a later release. This one reads up to "
            f"version {PAYOFFS_VERSION}: update unimodal-bandits to open it."
        )
    defaults = graph["node_default"] if isinstance(graph.get("node_default"), dict) else {}
    defaults = {key: value for key, value in defaults.items() if key and value}
    check_listed(arms=len(nodes))
    check_items(len(nodes) * len(defaults), "attribute values")
    columns: dict[str, list[str]] = {}
    headings: dict[str, str] = {}
    for arm, (_, attributes) in enumerate(nodes):
        given = {key: as_text(value) for key, value in _flat(attributes).items()}
        for key, default in defaults.items():
            given[key] = given.get(key) or as_text(default)
        for key, text in given.items():
            # "Mean" at one node and "mean" at the next are one attribute, but not at the same node.
            heading = headings.setdefault(words.loose(key), key)
            if heading != key and heading in given:
                heading = key
            if heading not in columns:
                check_items(len(nodes) * (len(columns) + 1), "attribute values")
                columns[heading] = [""] * len(nodes)
            columns[heading][arm] = text
    columns = {words.as_heading(key): texts for key, texts in columns.items() if key}
    ids = [as_text(id_) for id_, _ in nodes]
    places = [f"Node {number}" for number in range(1, len(nodes) + 1)]
    payoffs, means = stated_payoffs(columns, about, options)
    labels, means = _labels(columns, options), means or _means(columns, options)
    draft = ProblemDraft(ids, places, columns, None, labels, means, about, payoffs=payoffs)
    draft.is_ours = "format" in about
    return draft


def _flat(attributes: Mapping[str, Any]) -> dict[str, Any]:
    """Attributes, with x and y brought out from where each tool keeps them."""
    flat = dict(attributes)
    for key in ("viz", "graphics", "position", "pos"):
        place = flat.get(key)
        if isinstance(place, dict):
            place = place.get("position", place)
        if isinstance(place, dict):
            place = [place.get("x"), place.get("y")]
        if isinstance(place, list | tuple) and len(place) in (2, 3) and None not in place:
            flat = {"x": place[0], "y": place[1]} | flat
            del flat[key]
    return flat


def _labels(columns: dict[str, list[str]], options: Options) -> str | None:
    if options.names is None:
        filled = [heading for heading, texts in columns.items() if any(texts)]
        return next(iter(words.find(filled, ("label", "name", "arm"))), None)
    if words.word(options.names) == "id":
        return None
    return column_named(columns, options.names, "names")


def _means(columns: dict[str, list[str]], options: Options) -> str | None:
    if options.means is not None:
        return column_named(columns, options.means, "means")
    found = words.find(columns, words.MEANS)
    if len(found) > 1 and options.peak is None:
        choices = {heading: heading for heading in found}
        raise Question(f"{len(found)} attributes could hold the means.", "means", choices)
    return next(iter(found), None)


def without_groups(edges: list[ListedEdge], groups: set[str], notes: list[str]) -> list[ListedEdge]:
    """A group in a drawing is a box round some arms, and no arm itself."""
    kept = [edge for edge in edges if edge[0] not in groups and edge[1] not in groups]
    if groups:
        lost = len(edges) - len(kept)
        with_edges = f", with {counted(lost, 'edge')} to a group" if lost else ""
        notes.append(f"Dropped {counted(len(groups), 'group')}{with_edges}.")
    return kept
