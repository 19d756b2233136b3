"""A problem: arms with their means, the graph that joins them, and a reward family."""

from __future__ import annotations

import hashlib
import json
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from bandits.arrays import Floats, frozen
from bandits.errors import InputError, brief, finite_number, whole_number
from bandits.families import LARGEST, SMALLEST, Family, family_named, kl
from bandits.problem.unimodality import Diagnosis, diagnose

if TYPE_CHECKING:
    import networkx as nx

MAX_ARMS = 5_000
MAX_EDGES = 100_000
MAX_NAME_LENGTH = 200

# XML cannot carry these, and a terminal would obey some of them.
UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")

_GRAPH_ATTRIBUTES = ("edges", "positions", "neighbours", "degree", "_graph_digest")
_NO_BREAK = re.compile("[\xa0\u2007\u202f]")

Edge = tuple[int, int]


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Problem:
    """A bandit on a graph. Arms are 0..K-1, and a problem never changes once it is made.

    It need not be unimodal: such a problem runs, but has no lower bound.
    `variance` is None except for Gaussian rewards, where it is 1 unless given.
    `positions`, if any, are one (x, y) an arm, with y pointing up.
    """

    names: tuple[str, ...]
    means: Floats
    edges: tuple[Edge, ...]
    family: str
    variance: float | None
    positions: tuple[tuple[float, float], ...] | None
    name: str

    def __init__(
        self,
        means: Iterable[float],
        edges: Iterable[Iterable[int]] | None = None,
        family: str = "bernoulli",
        variance: float | None = None,
        names: Iterable[object] | None = None,
        positions: Iterable[Iterable[float]] | None = None,
        name: str = "",
    ) -> None:
        """With no `edges` the arms form a path, and with no `names` they are called 1..K."""
        listed = _listed("means", means)
        check_size(len(listed), 0)
        law = family_named(family)
        checked_names = _checked_names(names, len(listed))
        self.__dict__.update(
            names=checked_names,
            means=_checked_means(listed, checked_names, law),
            edges=_checked_edges(edges, checked_names),
            family=law.name,
            variance=_checked_variance(variance, law),
            positions=_checked_positions(positions, checked_names),
            name=trimmed(_checked_text(name)[:MAX_NAME_LENGTH]),
        )

    @classmethod
    def from_graph(
        cls,
        graph: nx.Graph,
        means: Iterable[float] | Mapping[Any, float] | str = "mean",
        family: str | None = None,
        variance: float | None = None,
    ) -> Problem:
        """Make a problem of a NetworkX graph, with its nodes as arms, in order.

        `means` is one number a node, a mapping from node to number, or the name of a node
        attribute. The family and variance default to the graph's own attributes, as `to_graph`
        sets them, and then to Bernoulli. Direction, loops and repeated edges are dropped.
        """
        if not hasattr(graph, "nodes") or not hasattr(graph, "edges"):
            raise InputError(f"graph must be a NetworkX graph, not {brief(graph)}.")
        nodes = dict(graph.nodes(data=True))
        if isinstance(means, str | Mapping):
            means = _means_by_node(nodes, means)
        law = family_named(graph.graph.get("family", "bernoulli") if family is None else family)
        if variance is None and law.has_variance:
            variance = graph.graph.get("variance")
        arm_of = {node: arm for arm, node in enumerate(nodes)}
        placed = all("x" in data and "y" in data for data in nodes.values())
        return cls(
            means,
            [(arm_of[a], arm_of[b]) for a, b in graph.edges() if a != b],
            law.name,
            variance,
            names=nodes,
            positions=[(data["x"], data["y"]) for data in nodes.values()] if placed else None,
            name=graph.graph.get("name", ""),
        )

    def to_graph(self) -> nx.Graph:
        """A NetworkX graph whose nodes are the arms' names, each with its `mean`."""
        import networkx as nx

        graph = nx.Graph(name=self.name, family=self.family)
        if self.variance is not None:
            graph.graph["variance"] = self.variance
        for arm, name in enumerate(self.names):
            graph.add_node(name, mean=float(self.means[arm]))
            if self.positions:
                graph.nodes[name].update(zip("xy", self.positions[arm], strict=True))
        graph.add_edges_from((self.names[a], self.names[b]) for a, b in self.edges)
        return graph

    @classmethod
    def load(cls, path: str | PathLike[str], **options: Any) -> Problem:
        """Read a problem from a file; `bandits.files.load` lists the options."""
        from bandits.files import load

        return load(path, **options)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the problem, in the format that the file's ending names."""
        from bandits.files import save

        save(self, path)

    def replace(self, **changes: Any) -> Problem:
        """A copy with some of the constructor's arguments changed."""
        if "family" in changes and not family_named(changes["family"]).has_variance:
            changes.setdefault("variance", None)
        arguments = {field.name: getattr(self, field.name) for field in fields(self)} | changes
        if changes.keys() & {"edges", "names", "positions"}:
            return Problem(**arguments)
        # A slider changes only the means, and checking a large graph again would make it lag.
        arguments.update(edges=(), positions=None)
        copy = Problem(**arguments)
        copy.__dict__.update({name: getattr(self, name) for name in _GRAPH_ATTRIBUTES})
        return copy

    @property
    def law(self) -> Family:
        return family_named(self.family)

    def kl(self, p: float, q: float) -> float:
        """KL(p, q) between this family's laws of means p and q."""
        return kl(self.law.code, self.variance or 1.0, float(p), float(q))

    @cached_property
    def neighbours(self) -> tuple[tuple[int, ...], ...]:
        """Each arm's neighbours, in order."""
        joined: list[list[int]] = [[] for _ in self.names]
        for a, b in self.edges:
            joined[a].append(b)
            joined[b].append(a)
        return tuple(tuple(sorted(arms)) for arms in joined)

    @cached_property
    def degree(self) -> int:
        """d, the largest number of neighbours that an arm has."""
        return max(map(len, self.neighbours))

    @property
    def best_arm(self) -> int:
        """The arm of the highest mean; the first of them on a tie."""
        return int(self.means.argmax())

    @cached_property
    def gaps(self) -> Floats:
        return frozen(self.means.max() - self.means)

    @cached_property
    def divergences(self) -> Floats:
        """KL(mean, best mean) for each arm."""
        best = self.means.max()
        return frozen(np.array([self.kl(mean, best) for mean in self.means]))

    @cached_property
    def diagnosis(self) -> Diagnosis:
        """What, if anything, keeps the problem from being unimodal."""
        return diagnose(self.means.tolist(), self.neighbours)

    @property
    def is_unimodal(self) -> bool:
        """Whether the best arm is unique and every other arm has a strictly better neighbour."""
        return self.diagnosis.is_unimodal

    @property
    def lower_bound_constant(self) -> float | None:
        """c(ν): the sum of gap / KL over the best arm's neighbours. None if not unimodal."""
        if not self.is_unimodal:
            return None
        return math.fsum(self.share(arm) for arm in self.neighbours[self.best_arm])

    @property
    def lai_robbins_constant(self) -> float:
        """The same sum over all sub-optimal arms; it binds algorithms that ignore the graph."""
        return math.fsum(self.share(arm) for arm in range(len(self.names)))

    def share(self, arm: int) -> float:
        """gap / KL(mean, best mean): what one arm adds to a lower bound's constant."""
        gap, divergence = float(self.gaps[arm]), float(self.divergences[arm])
        if gap == 0.0:
            return 0.0
        return gap / divergence if divergence else math.inf

    @cached_property
    def digest(self) -> str:
        """A hash of everything in the problem."""
        content = [self._graph_digest, self.family, self.variance, self.name]
        return hashlib.sha256(json.dumps(content).encode() + self.means.tobytes()).hexdigest()

    @cached_property
    def _graph_digest(self) -> str:
        content = [self.names, self.edges, self.positions]
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        size = f"{len(self.names)} arms, {len(self.edges)} edges"
        return f"<Problem {self.name!r}: {size}, {self.family}>"


def bytes_held(problem: Problem) -> int:
    """Roughly what a cache pays for keeping a problem alive."""
    return 5_000 + 400 * len(problem.names) + 200 * len(problem.edges)


def check_size(arms: int, edges: int) -> None:
    if arms == 0:
        raise InputError("A problem needs at least one arm, and there are no means here.")
    if arms > MAX_ARMS:
        raise InputError(f"There are {arms:,} arms, and the limit is {MAX_ARMS:,}.")
    if edges > MAX_EDGES:
        raise InputError(f"There are {edges:,} edges, and the limit is {MAX_EDGES:,}.")


def _listed(field: str, values: Any) -> list[Any]:
    try:
        if not isinstance(values, str | bytes | Mapping):
            return list(values)
    except TypeError:
        pass
    raise InputError(f"{field} must be a list, not {brief(values)}.")


def _means_by_node(nodes: dict[Any, Any], means: str | Mapping[Any, float]) -> list[float]:
    if isinstance(means, str):
        wanted = f"attribute {brief(means)}"
        means = {node: data[means] for node, data in nodes.items() if means in data}
    else:
        wanted = "mean"
    for node in nodes:
        if node not in means:
            raise InputError(f"Arm {brief(node)} has no {wanted}.")
    return [means[node] for node in nodes]


def trimmed(text: str) -> str:
    """Without what the eye cannot see: blanks at the ends, and no-break spaces for plain ones."""
    text = _NO_BREAK.sub(" ", text)
    visible = text.replace("\u200b", " ").replace("\ufeff", " ")
    return text[len(text) - len(visible.lstrip()) : len(visible.rstrip())]


def _checked_text(name: object) -> str:
    text = trimmed(str(name))
    if UNPRINTABLE.search(text):
        raise InputError(f"The name {brief(ascii(text)[1:-1])} holds a control character.")
    return text


def _checked_names(names: Iterable[object] | None, count: int) -> tuple[str, ...]:
    given = range(1, count + 1) if names is None else names
    checked = tuple(_checked_text(name) for name in given)
    if len(checked) != count:
        raise InputError(f"There are {len(checked):,} arms but {count:,} means.")
    seen: set[str] = set()
    for number, name in enumerate(checked, start=1):
        if not name:
            raise InputError(f"Arm number {number} has no name.")
        if len(name) > MAX_NAME_LENGTH:
            raise InputError(f"The name {brief(name)} is over {MAX_NAME_LENGTH} characters long.")
        if name in seen:
            raise InputError(f"Two arms are named {brief(name)}.")
        seen.add(name)
    return checked


def _checked_means(means: list[Any], names: tuple[str, ...], law: Family) -> Floats:
    for name, value in zip(names, means, strict=True):
        mean = finite_number(f"The mean of arm {brief(name)}", value)
        if not law.allows(mean):
            raise InputError(
                f"Arm {brief(name)} has mean {mean:.10g}, "
                f"but {law.label} means are {law.range_text}."
            )
    return frozen(np.array(means, dtype=np.float64) + 0.0)  # adding 0 turns −0 into 0


def _checked_edges(
    edges: Iterable[Iterable[int]] | None, names: tuple[str, ...]
) -> tuple[Edge, ...]:
    last = len(names) - 1
    if edges is None:
        return tuple((arm, arm + 1) for arm in range(last))
    pairs: set[Edge] = set()
    for edge in _listed("edges", edges):
        ends = edge if type(edge) is tuple else _listed("An edge", edge)
        if len(ends) != 2:
            raise InputError(f"An edge joins two arms, but {brief(edge)} does not.")
        a, b = ends
        if not (type(a) is type(b) is int and 0 <= a <= last and 0 <= b <= last):
            a, b = (whole_number(f"Each end of edge {brief(edge)}", end, 0, last) for end in ends)
        if a == b:
            raise InputError(f"Arm {brief(names[a])} is joined to itself.")
        pairs.add((a, b) if a < b else (b, a))
    check_size(len(names), len(pairs))
    return tuple(sorted(pairs))


def _checked_variance(variance: float | None, law: Family) -> float | None:
    if not law.has_variance:
        if variance is not None:
            raise InputError(f"{law.label} rewards take no variance: their mean fixes it.")
        return None
    checked = 1.0 if variance is None else finite_number("The variance", variance)
    if not SMALLEST <= checked <= LARGEST:
        raise InputError(f"The variance must be above 0 (1e-100 to 1e100), not {checked:g}.")
    return checked


def _checked_positions(
    positions: Iterable[Iterable[float]] | None, names: tuple[str, ...]
) -> tuple[tuple[float, float], ...] | None:
    if positions is None:
        return None
    points = [_listed("A position", point) for point in _listed("positions", positions)]
    if len(points) != len(names) or any(len(point) != 2 for point in points):
        raise InputError("positions must hold one (x, y) for each arm.")
    return tuple(
        (finite_number(f"x of arm {brief(name)}", x), finite_number(f"y of arm {brief(name)}", y))
        for name, (x, y) in zip(names, points, strict=True)
    )
