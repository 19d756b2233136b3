"""Several algorithms on the same rewards, with the table and the charts of the Compare page."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from bandits.algorithms import algorithm_named
from bandits.algorithms.definition import Algorithm
from bandits.engine.batch import Batch, simulate
from bandits.engine.results import Progress
from bandits.engine.world import ProblemMaker
from bandits.errors import InputError, brief, whole_number
from bandits.experiments.comparison_table import comparison_table
from bandits.experiments.tables import Table, labels
from bandits.problem import Problem

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """See `compare`. In a notebook it shows its figure and its table."""

    batches: Sequence[Batch]

    @property
    def labels(self) -> list[str]:
        """Each batch's algorithm, with its settings. Only exact repeats are alike."""
        return labels(self.batches)

    def table(self, reference: int | str = 0) -> Table:
        """A row an algorithm: its final regret, and its paired difference from the `reference`.

        That is a place in `batches`, or a label.
        """
        if isinstance(reference, str):
            if reference not in self.labels:
                known = ", ".join(self.labels)
                raise InputError(f"Unknown reference {brief(reference)}. Choose from {known}.")
            reference = self.labels.index(reference)
        place = whole_number("reference", reference, 0, len(self.batches) - 1)
        return comparison_table(self.batches, place)

    def figure(
        self, chart: str = "regret", average: str = "mean", log_time: bool = False
    ) -> "Figure":
        """A Plotly figure of "regret", "best-arm", "reward", "final-regret" or "pulls"."""
        from bandits.charts.plotting import comparison_figure

        return comparison_figure(self.batches, chart, average, log_time)

    def _repr_html_(self) -> str:
        from bandits.charts.plotting import comparison_html

        return comparison_html(self.batches)

    def __repr__(self) -> str:
        return f"<Comparison of {', '.join(self.labels)}>"


def compare(
    problem: Problem | ProblemMaker,
    algorithms: object = ("imed-ub", "osub", "uts"),
    horizon: int = 10_000,
    runs: int = 500,
    seed: int = 0,
    workers: Any = None,
    *,
    settings: Mapping[str, Any] | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Comparison:
    """`simulate` each of the algorithms on the same rewards. `options` go to it as they are.

    Settings may follow a name, as in "osub:c=3". `settings` gives each of its numbers to every
    algorithm that has such a setting, or is by algorithm, as in {"osub": {"c": 3}}.
    """
    if isinstance(algorithms, str) or not isinstance(algorithms, Iterable):
        algorithms = [algorithms]
    definitions = [algorithm_named(algorithm) for algorithm in algorithms]
    if not definitions:
        raise InputError("There are no algorithms to compare.")
    batches: list[Batch] = []

    def report(share: float) -> None:
        if progress:
            progress((len(batches) + share) / len(definitions))

    for definition, own in zip(definitions, _shared_out(settings, definitions), strict=True):
        given = problem, definition, horizon, runs, seed, workers
        batches.append(simulate(*given, settings=own, progress=report, **options))
    return Comparison(batches)


def _shared_out(
    settings: Mapping[str, Any] | None, definitions: list[Algorithm]
) -> list[dict[str, float]]:
    """Each algorithm's settings, checked before any is run. Those in its name come first."""
    if settings is not None and not isinstance(settings, Mapping):
        raise InputError(f"settings must map names to numbers, not {brief(settings)}.")
    shares: list[dict[str, float]] = [{} for _ in definitions]
    for name, value in (settings or {}).items():
        is_used = False
        for definition, share in zip(definitions, shares, strict=True):
            if isinstance(value, Mapping):
                given = value if name in (definition.name, definition.label) else None
            else:
                has_it = any(setting.name == name for setting in definition.settings)
                given = {name: value} if has_it else None
            if given is not None:
                definition.resolve(given, degree=0)
                share.update({**given, **dict(definition.named_settings)})
                is_used = True
        if not is_used:
            raise InputError(f"In settings, {brief(name)} is none of these algorithms or theirs.")
    return shares
