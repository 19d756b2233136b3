"""Final regret as one thing about a problem varies."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from bandits.algorithms import algorithm_named
from bandits.engine.batch import Batch, simulate
from bandits.experiments.tables import Table, bound_columns, regret_columns, stacked
from bandits.experiments.variations import vary
from bandits.problem import Problem


@dataclass(frozen=True)
class Sweep:
    what: str
    problems: Mapping[float, Problem]  # by value, in rising order
    batches: Mapping[str, Mapping[float, Batch]]  # by algorithm, then by value

    def table(self, average: str = "mean") -> Table:
        """A row an algorithm and value: the final regret, its band, and the bounds."""
        return stacked(
            {"algorithm": algorithm, self.what: value, "unimodal": batch.problem.is_unimodal}
            | {"runs": batch.runs}
            | regret_columns(batch.regret[:, -1], average)
            | bound_columns(batch.problem, batch.horizon)
            for algorithm, row in self.batches.items()
            for value, batch in row.items()
        )


def sweep(
    problem: Problem,
    what: str,
    algorithms: Sequence[str] = ("imed-ub", "imed"),
    horizon: int = 10_000,
    runs: int = 100,
    seed: int = 0,
    *,
    values: Iterable[float] | None = None,
    arm: int | None = None,
    settings: Mapping[str, Mapping[str, float]] | None = None,
) -> Sweep:
    """Vary "gap", "arms", "variance", "edges", or the "mean" of `arm`. All points share the seed.

    `values` default to a span that suits the problem. `settings` are by algorithm.
    """
    problems = vary(problem, what, values, arm)
    listed = [algorithms] if isinstance(algorithms, str) else algorithms
    names = [algorithm_named(algorithm).name for algorithm in listed]
    batches = {
        name: {
            value: simulate(point, name, horizon, runs, seed, settings=(settings or {}).get(name))
            for value, point in problems.items()
        }
        for name in names
    }
    return Sweep(what, problems, batches)
