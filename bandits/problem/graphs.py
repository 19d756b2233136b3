"""From a NetworkX graph to a problem's arguments, and back."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from bandits.errors import InputError, brief, finite_number
from bandits.families import BERNOULLI, family_named
from bandits.problem.labels import in_order

if TYPE_CHECKING:
    import networkx as nx

    from bandits.problem.model import Problem


def graph_arguments(
    graph: nx.Graph, means: Any, family: str | None, variance: float | None
) -> dict[str, Any]:
    if not hasattr(graph, "nodes") or not hasattr(graph, "edges"):
        raise InputError(f"graph must be a NetworkX graph, not {brief(graph)}.")
    nodes = dict(graph.nodes(data=True))
    law = family_named(graph.graph.get("family", "bernoulli") if family is None else family)
    if variance is None and law.has_variance:
        variance = graph.graph.get("variance")
    if not isinstance(means, str):
        arms = {"means": _given_means(nodes, means)}
    elif means == "mean" and law.code == BERNOULLI and _has_payoffs(graph, nodes):
        arms = _payoff_arms(nodes) | {"unit": graph.graph.get("unit", "")}
    else:
        arms = {"means": _attribute(nodes, means)}
    arm_of = {node: arm for arm, node in enumerate(nodes)}
    placed = all("x" in data and "y" in data for data in nodes.values())
    return arms | {
        "edges": [(arm_of[a], arm_of[b]) for a, b in graph.edges() if a != b],
        "family": law.name,
        "variance": variance,
        "names": list(nodes),
        "positions": [(data["x"], data["y"]) for data in nodes.values()] if placed else None,
        "name": graph.graph.get("name", ""),
    }


def to_graph(problem: Problem) -> nx.Graph:
    import networkx as nx

    graph = nx.Graph(name=problem.name, family=problem.family)
    if problem.variance is not None:
        graph.graph["variance"] = problem.variance
    if problem.payoffs is not None:
        graph.graph["unit"] = problem.unit
    columns = {"mean": problem.means, "payoff": problem.payoffs, "chance": problem.chances}
    for arm, name in enumerate(problem.names):
        data = {key: float(column[arm]) for key, column in columns.items() if column is not None}
        if problem.positions:
            data.update(zip("xy", problem.positions[arm], strict=True))
        graph.add_node(name, **data)
    graph.add_edges_from((problem.names[a], problem.names[b]) for a, b in problem.edges)
    return graph


def _given_means(nodes: dict[Any, Any], means: Any) -> list[Any]:
    if isinstance(means, np.ndarray) and means.ndim == 2 and means.size != len(nodes):
        rows, columns = means.shape
        raise InputError(f"There are {len(nodes):,} arms but {rows:,} × {columns:,} means.")
    return in_order("means", means, list(nodes))


def _attribute(nodes: dict[Any, Any], key: str) -> list[Any]:
    for node, data in nodes.items():
        if key not in data:
            raise InputError(f"Arm {brief(node)} has no attribute {brief(key)}.")
    return [data[key] for data in nodes.values()]


def _has_payoffs(graph: nx.Graph, nodes: dict[Any, Any]) -> bool:
    """Beside means, payoffs count only in a graph with a `unit`, as `to_graph` makes it."""
    first: dict[str, Any] = next(iter(nodes.values()), {})
    return {"payoff", "chance"} <= first.keys() and ("unit" in graph.graph or "mean" not in first)


def _payoff_arms(nodes: dict[Any, Any]) -> dict[str, Any]:
    arms = {"payoffs": _attribute(nodes, "payoff"), "chances": _attribute(nodes, "chance")}
    for node, data in nodes.items():
        if "mean" in data:
            mean, payoff, chance = (
                finite_number(f"The {key} of arm {brief(node)}", data[key])
                for key in ("mean", "payoff", "chance")
            )
            if not math.isclose(mean, payoff * chance):
                raise InputError(
                    f"Arm {brief(node)} has mean {mean:.10g}, "
                    f"but its payoff × chance is {payoff * chance:.10g}."
                )
    return arms
