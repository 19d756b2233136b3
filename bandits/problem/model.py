"""A problem: arms with their means, the graph that joins them, and a reward family."""

from __future__ import annotations

import hashlib
import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike

from bandits.arrays import Floats, frozen
from bandits.errors import InputError, warn
from bandits.families import BERNOULLI, Family, family_named, kl
from bandits.problem import checks, graphs
from bandits.problem.checks import Edge
from bandits.problem.labels import plain_arguments
from bandits.problem.payoffs import checked_payoff_arms, checked_unit
from bandits.problem.unimodality import Diagnosis, diagnose

if TYPE_CHECKING:
    import networkx as nx

_GRAPH_ATTRIBUTES = ("edges", "positions", "neighbours", "degree", "_graph_digest")


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Problem:
    """A bandit on a graph. Arms are 0..K-1, and a problem never changes once it is made.

    It need not be unimodal: such a problem runs, but has no lower bound.
    `variance` is None except for Gaussian rewards, where it is 1 unless given.
    `positions`, if any, are one (x, y) an arm, with y pointing up.
    `payoffs` and `chances` are None, and `unit` is empty, except as in `from_payoffs`.
    """

    names: tuple[str, ...]
    means: Floats
    edges: tuple[Edge, ...]
    family: str
    variance: float | None
    positions: tuple[tuple[float, float], ...] | None
    name: str
    payoffs: Floats | None = None
    chances: Floats | None = None
    unit: str = ""

    def __init__(
        self,
        means: Iterable[float] | Mapping[Any, float] | None = None,
        edges: Iterable[Iterable[Any]] | None = None,
        family: str = "bernoulli",
        variance: float | None = None,
        names: Iterable[object] | None = None,
        positions: Iterable[Iterable[float]] | Mapping[Any, Any] | None = None,
        name: str = "",
        *,
        payoffs: Iterable[float] | None = None,
        chances: Iterable[float] | None = None,
        unit: str = "",
    ) -> None:
        """With no `edges` the arms form a path, and with no `names` they are called 1..K.

        The keys of a dict or Series of means are the names, and a 2-D array makes a grid. `edges`
        are pairs of arm numbers or of names, or a graph's `G.edges`. `positions` may be a layout's
        dict. With `payoffs`, give either `chances` or `means`: each follows from the other.
        """
        if chances is not None and (payoffs is None or means is not None):
            raise InputError("chances go with payoffs, and in place of means.")
        field = "means" if chances is None else "chances"
        values, payoffs, edges, names, positions = plain_arguments(
            field, means if chances is None else chances, payoffs, edges, names, positions
        )
        law = family_named(family)
        arms = checks.checked_names(names, len(values))
        if payoffs is None:
            means = checks.checked_means(values, arms, law)
        else:
            payoffs, chances, means = checked_payoff_arms(payoffs, field, values, arms, law)
        self.__dict__.update(
            names=arms,
            means=means,
            edges=checks.checked_edges(edges, arms),
            family=law.name,
            variance=checks.checked_variance(variance, law),
            positions=checks.checked_positions(positions, arms),
            name=checks.trimmed(checks.checked_text(name)[: checks.MAX_NAME_LENGTH]),
            payoffs=payoffs,
            chances=chances,
            unit=checked_unit(unit, has_payoffs=payoffs is not None),
        )

    @classmethod
    def from_payoffs(
        cls,
        payoffs: Iterable[float],
        chances: Iterable[float],
        edges: Iterable[Iterable[Any]] | None = None,
        names: Iterable[object] | None = None,
        positions: Iterable[Iterable[float]] | Mapping[Any, Any] | None = None,
        name: str = "",
        unit: str = "",
    ) -> Problem:
        """Arms that each pay a known amount with an unknown chance, and otherwise nothing.

        Think of prices and the chances of a sale. `unit` is that of the payoffs, such as "€".
        This is the model of Combes and others (2014), an extension of the IMED-UB paper's.
        """
        layout: dict[str, Any] = {"edges": edges, "names": names, "positions": positions}
        return cls(payoffs=payoffs, chances=chances, unit=unit, name=name, **layout)

    @classmethod
    def from_graph(
        cls,
        graph: nx.Graph,
        means: Iterable[float] | Mapping[Any, float] | str = "mean",
        family: str | None = None,
        variance: float | None = None,
    ) -> Problem:
        """Make a problem of a NetworkX graph, with its nodes as arms, in order.

        `means` is the name of a node attribute, or one number a node: a list in node order, a dict
        or Series by node, or a 2-D array for a grid graph. The family and variance default to the
        graph's own attributes, as `to_graph` sets them, and then to Bernoulli. Direction, loops
        and repeated edges are dropped.
        """
        return cls(**graphs.graph_arguments(graph, means, family, variance))

    def to_graph(self) -> nx.Graph:
        """A NetworkX graph whose nodes are the arms' names, each with its `mean`.

        With payoffs, each node also has its `payoff` and `chance`, and the graph its `unit`.
        """
        return graphs.to_graph(self)

    @classmethod
    def from_frame(cls, frame: Any, **options: Any) -> Problem:
        """Read a pandas DataFrame as `load` would read its file, with the same options."""
        from bandits.files import load_frame

        return load_frame(frame, **options)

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
        """A copy with some of the constructor's arguments changed.

        New payoffs keep the chances, and a plain Bernoulli problem's chances are its means.
        Another family keeps the means and drops the payoffs.
        """
        if "family" in changes and not family_named(changes["family"]).has_variance:
            changes.setdefault("variance", None)
        arguments = {field.name: getattr(self, field.name) for field in fields(self)} | changes
        if self.payoffs is not None or arguments["payoffs"] is not None:
            arguments |= self._payoff_arguments(changes)
        if changes.keys() & {"edges", "names", "positions"}:
            return Problem(**arguments)
        # A slider changes only the means, and checking a large graph again would make it lag.
        arguments.update(edges=(), positions=None)
        copy = Problem(**arguments)
        copy.__dict__.update({name: getattr(self, name) for name in _GRAPH_ATTRIBUTES})
        if self.chances is not None and copy.chances is not None and changes.keys() == {"means"}:
            # Dividing an unchanged mean by its payoff may not give back its chance's last digit.
            kept = np.where(copy.means == self.means, self.chances, copy.chances)
            copy.__dict__["chances"] = frozen(kept)
        return copy

    def _payoff_arguments(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """Which of the means and the chances a copy is made from."""
        is_bernoulli = family_named(changes.get("family", self.family)).code == BERNOULLI
        payoffs = changes.get("payoffs", self.payoffs if is_bernoulli else None)
        chances = changes.get("chances", self.means if self.chances is None else self.chances)
        if payoffs is None:
            means = changes.get("means", chances if is_bernoulli else self.means)
            return {"means": means, "payoffs": None, "chances": None, "unit": ""}
        if "means" in changes:
            return {"chances": changes.get("chances")}
        return {"means": None, "chances": chances}

    @property
    def law(self) -> Family:
        return family_named(self.family)

    @overload
    def kl(self, p: float, q: float) -> float: ...
    @overload
    def kl(self, p: ArrayLike, q: ArrayLike) -> Floats: ...
    def kl(self, p: Any, q: Any) -> float | Floats:
        """KL(p, q) between this family's laws of means p and q, which may be arrays.

        With payoffs, p and q are chances. A value that is no mean of the family gets a warning.
        """
        law = self.law
        if isinstance(p, float) and isinstance(q, float) and law.allows(p) and law.allows(q):
            return self._kl(float(p), float(q))
        both = np.array(np.broadcast_arrays(p, q), np.float64)
        outside = both[~((law.lowest <= both) & (both <= law.highest))]
        if outside.size:
            kind = f"{law.label} means" if self.payoffs is None else "chances"
            warn(f"KL was given {outside[0]:.10g}, but {kind} are {law.range_text}.")
        found = [self._kl(*pair) for pair in both.reshape(2, -1).T.tolist()]
        return np.reshape(found, both.shape[1:]) if both.ndim > 1 else found[0]

    def _kl(self, p: float, q: float) -> float:
        try:
            return kl(self.law.code, self.variance or 1.0, p, q)
        except ZeroDivisionError:  # an Exponential mean of 0
            return math.inf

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
        """KL(mean, best mean) for each arm. It is infinite if the arm's payoff is too low."""
        best = float(self.means.max())
        if self.payoffs is None or self.chances is None:
            return frozen(np.array([self._kl(mean, best) for mean in self.means.tolist()]))
        costs = [
            self._kl(chance, best / payoff) if payoff >= best else math.inf
            for payoff, chance in zip(self.payoffs.tolist(), self.chances.tolist(), strict=True)
        ]
        return frozen(np.where(self.gaps == 0, 0.0, costs))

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
        content: list[Any] = [self._graph_digest, self.family, self.variance, self.name]
        if self.payoffs is not None and self.chances is not None:
            content += [self.payoffs.tolist(), self.chances.tolist(), self.unit]
        return hashlib.sha256(json.dumps(content).encode() + self.means.tobytes()).hexdigest()

    @cached_property
    def _graph_digest(self) -> str:
        content = [self.names, self.edges, self.positions]
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickling and deep copying lose an array's read-only flag."""
        for name, value in state.items():
            self.__dict__[name] = frozen(value) if isinstance(value, np.ndarray) else value

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        size = f"{len(self.names)} arms, {len(self.edges)} edges"
        rewards = self.family if self.payoffs is None else "payoffs"
        return f"<Problem {self.name!r}: {size}, {rewards}>"


def bytes_held(problem: Problem) -> int:
    """Roughly what a cache pays for keeping a problem alive."""
    return 5_000 + 400 * len(problem.names) + 200 * len(problem.edges)
