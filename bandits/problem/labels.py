"""What pandas, NetworkX and NumPy hand out, put into plain lists in the arms' order.

Such objects label their values, and a label always counts for more than a place. Neither library
is imported here: their objects are known by their attributes.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from bandits.errors import InputError, brief, warn
from bandits.problem.checks import check_size, listed

Labels = list[Any] | None


class PlainArguments(NamedTuple):
    values: list[Any]  # means, or chances
    payoffs: list[Any] | None
    edges: Any
    names: Labels
    positions: Any


def plain_arguments(
    field: str, given: Any, payoffs: Any, edges: Any, names: Any, positions: Any
) -> PlainArguments:
    """The constructor's arguments, with every label resolved. `given` holds the `field`."""
    values, labels = _split(field, given)
    check_size(len(values), 0)
    if _is_default_index(given, labels):
        labels = None
    if payoffs is not None and labels is None and names is None:
        labels = _split("payoffs", payoffs)[1]
        labels = None if _is_default_index(payoffs, labels) else labels
    if names is not None:
        has_same_index = hasattr(names, "iloc")
        names = listed("names", names) if isinstance(names, set | frozenset) else list(names)
        if len(names) == len(values) and not has_same_index and _is_named(given, labels, names):
            values, labels = in_order(field, given, names), None
        elif not _is_grid(given):
            labels = None
    elif _is_grid(given):
        if edges is None:
            edges = _grid_edges(*given.shape)
        if positions is None:
            positions = [(column, -row) for row, column in np.ndindex(given.shape)]
    else:
        names = labels
    if _is_from_networkx(edges):
        edges, names = _graph_edges(edges, labels, names, len(values))
    elif edges is not None:
        edges = _listed_edges(edges, labels, names, len(values), isinstance(given, Mapping))
    arms = names or range(1, len(values) + 1)
    if isinstance(positions, Mapping):
        positions = in_order(
            "positions", positions, _best_match(positions, [labels, arms, range(len(values))])
        )
    if payoffs is not None:
        payoffs = in_order("payoffs", payoffs, labels or arms)
    return PlainArguments(values, payoffs, edges, names, positions)


def in_order(field: str, given: Any, arms: Sequence[Any]) -> list[Any]:
    """A value for each of these arms: by label where `given` has labels, and otherwise by place."""
    if isinstance(given, Mapping) and all(arm in given for arm in arms):
        return [given[arm] for arm in arms]
    values, labels = _split(field, given)
    if labels is None or (_is_default_index(given, labels) and set(labels) != set(arms)):
        return values
    by_label = dict(zip(map(_text, labels), values, strict=True))
    if len(by_label) < len(labels):
        twice = Counter(map(_text, labels)).most_common(1)[0][0]
        raise InputError(f"The label {brief(twice)} comes twice in the {field}.")
    for arm in arms:
        if _text(arm) not in by_label:
            advice = "" if isinstance(given, Mapping) else " A plain list is taken in order."
            raise InputError(f"Arm {brief(arm)} has no {field.removesuffix('s')}.{advice}")
    return [by_label[_text(arm)] for arm in arms]


def _split(field: str, given: Any) -> tuple[list[Any], Labels]:
    """The values, and their labels if they have any."""
    if _is_from_networkx(given):
        if hasattr(given, "edges"):
            raise InputError(f"A graph is not a list of {field}. Use Problem.from_graph(graph).")
        given = dict(given)  # such as graph.nodes(data="mean")
    if hasattr(given, "iloc"):
        if given.ndim == 2 and 1 not in given.shape:
            raise InputError(f"A table is not a list of {field}. Use Problem.from_frame(frame).")
        if given.ndim == 2:
            given = given.iloc[0] if len(given) == 1 else given.iloc[:, 0]
        return list(given), list(given.index)
    if isinstance(given, Mapping):
        return list(given.values()), list(given)
    if isinstance(given, np.ndarray) and given.ndim == 2:
        check_size(given.size, 0)
        cells = list(np.ndindex(given.shape)) if _is_grid(given) else None
        return np.asarray(given).ravel().tolist(), cells
    return listed(field, given), None


def _is_named(given: Any, labels: Labels, names: list[Any]) -> bool:
    """Whether the labels say which name gets which value. Numbers in an index are row numbers."""
    if labels is None or isinstance(given, Mapping):
        return labels is not None
    return all(isinstance(label, str) for label in labels) and _holds(names, labels)


def _graph_edges(view: Any, labels: Labels, names: Labels, count: int) -> tuple[Any, Labels]:
    """A graph's edges, and the arms' names. Nodes that match nothing are the arms, in order."""
    view = getattr(view, "edges", view)
    pairs = [(a, b) for a, b, *_ in view if a != b]
    graph = getattr(getattr(view, "_viewer", view), "_graph", None)
    nodes = list(graph if graph is not None else dict.fromkeys(a for pair in pairs for a in pair))
    choices = [labels, names, range(count), None if names else range(1, count + 1)]
    arms = _best_match(nodes, choices)
    if not _holds(arms, nodes) and labels is None and names is None and len(nodes) == count:
        arms = names = nodes
    return _numbered(pairs, arms), names


def _listed_edges(edges: Any, labels: Labels, names: Labels, count: int, by_label: bool) -> Any:
    """Whole numbers are the arms' places, unless the means came with such labels."""
    edges = listed("edges", edges.to_numpy().tolist() if hasattr(edges, "iloc") else edges)
    if labels is None and all(isinstance(end, Real) for end in _ends(edges[:1])):
        return edges
    ends = _ends(edges)
    are_places = all(isinstance(end, Real) for end in ends) and _holds(range(count), ends)
    arms = _best_match(ends, [labels, names or range(1, count + 1)])
    if not are_places or (by_label and _holds(arms, ends)):
        return _numbered(edges, arms)
    if _holds(arms, ends) and _numbered(edges, arms) != _numbered(edges, range(count)):
        warn(
            "The edges were read as places in the Series, counted from 0, though they could be its "
            "labels. To join labels, pass the means as a dict."
        )
    return edges


def _ends(edges: list[Any]) -> list[Any]:
    return [end for edge in edges for end in listed("An edge", edge)]


def _numbered(edges: list[Any], arms: Sequence[Any]) -> list[tuple[int, ...]]:
    number = {_text(arm): place for place, arm in enumerate(arms)}
    for end in _ends(edges):
        if _text(end) not in number:
            raise InputError(f"An edge names {brief(end)}, which is no arm.")
    return [tuple(number[_text(end)] for end in edge) for edge in edges]


def _best_match(used: Iterable[Any], choices: Sequence[Sequence[Any] | None]) -> Sequence[Any]:
    """The first way to call the arms that has every label in use, or else the first of all."""
    known = [choice for choice in choices if choice is not None]
    return next((choice for choice in known if _holds(choice, used)), known[0])


def _holds(arms: Iterable[Any], used: Iterable[Any]) -> bool:
    return set(map(_text, used)) <= set(map(_text, arms))


def _text(label: Any) -> str:
    """Arms are named by text, so 2, 2.0 and "2" are one label."""
    return str(int(label) if isinstance(label, float) and label.is_integer() else label)


def _grid_edges(rows: int, columns: int) -> list[tuple[int, int]]:
    count = rows * columns
    across = [(arm, arm + 1) for arm in range(count - 1) if (arm + 1) % columns]
    return across + [(arm, arm + columns) for arm in range(count - columns)]


def _is_default_index(given: Any, labels: Labels) -> bool:
    return hasattr(given, "iloc") and labels is not None and labels == list(range(len(labels)))


def _is_grid(given: Any) -> bool:
    return isinstance(given, np.ndarray) and given.ndim == 2 and 1 not in given.shape


def _is_from_networkx(value: Any) -> bool:
    return any(kind.__module__.startswith("networkx.") for kind in type(value).__mro__)
