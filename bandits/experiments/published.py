"""Experiments from the literature, with the figures that their papers report.

The settings are the nearest to each paper's that our algorithms have. None is tuned to its figures.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from bandits.arrays import Floats
from bandits.engine.batch import Batch, simulate
from bandits.errors import InputError, brief
from bandits.experiments.paper import PAPER_ALGORITHMS, PAPER_RUNS, paper_problems
from bandits.experiments.statistics import margin
from bandits.experiments.tables import Table, stacked
from bandits.presets import preset
from bandits.problem import Problem

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class ComparedFigure(NamedTuple):
    batch: Batch
    t: int
    published: float  # NaN if the paper gives none
    ours: float
    margin: float  # of our 95% confidence interval

    @property
    def is_far(self) -> bool:
        """A published figure is also a mean of so many runs, so their difference is √2 as noisy."""
        return abs(self.ours - self.published) > math.sqrt(2) * self.margin

    @property
    def verdict(self) -> str:
        if math.isnan(self.published) or math.isnan(self.margin):
            return ""
        if abs(self.ours - self.published) <= self.margin:
            return "Agrees: inside our interval"
        if not self.is_far:
            return "Close: within the noise of both"
        change = self.ours / self.published - 1
        return f"Differs: ours is {abs(change):.0%} {'higher' if change > 0 else 'lower'}"


@dataclass(frozen=True)
class PublishedExperiment:
    name: str
    title: str
    citation: str
    design: str
    differences: str  # between that paper's definitions and ours
    problems: Callable[[], Sequence[Problem]]
    horizon: int
    runs: int
    algorithms: Mapping[str, Mapping[str, float]]  # with their settings
    figures: Mapping[str, Mapping[int, float]] = field(default_factory=dict)  # by algorithm and t
    is_over_log_t: bool = False  # the figures are of regret / log t

    @property
    def measure(self) -> str:
        return "regret / log T" if self.is_over_log_t else "regret"

    def measured(self, batch: Batch) -> Floats:
        """What the paper reports, for each run and checkpoint; NaN where log t is 0."""
        if not self.is_over_log_t:
            return batch.regret
        return batch.regret / np.where(batch.times > 1, np.log(batch.times), np.nan)

    def compare(self, batches: Iterable[Batch]) -> list[ComparedFigure]:
        compared = []
        for batch in batches:
            for t, figure in self.figures.get(batch.algorithm, {batch.horizon: math.nan}).items():
                runs = self.measured(batch)[:, batch.times.tolist().index(t)]
                compared.append(ComparedFigure(batch, t, figure, runs.mean(), float(margin(runs))))
        return compared

    def table(self, batches: Iterable[Batch]) -> Table:
        """A row a published figure, with ours and half the width of its 95% interval."""
        return stacked(
            {"family": row.batch.problem.family, "algorithm": row.batch.algorithm, "t": row.t}
            | {"published": row.published, "ours": row.ours, "margin_95": row.margin}
            | {"verdict": row.verdict, "label": row.batch.label}
            for row in self.compare(batches)
        )

    def conclusion(self, batches: Iterable[Batch]) -> str:
        """Where we agree with the paper and where we do not, in a sentence or two."""
        rows = [row for row in self.compare(batches) if row.verdict]
        far: dict[str, list[str]] = {}
        for row in rows:
            if row.is_far:
                far.setdefault(row.batch.definition.label, []).append(f"{row.t:,}")
        if not far:
            return f"Ours match all {len(rows)} published figures, to within noise." * bool(rows)
        horizons = len({row.t for row in rows})
        places = ", and for ".join(
            who if len(at) == horizons else f"{who} at T = {' and '.join(at)}"
            for who, at in far.items()
        )
        return (
            f"Ours match {sum(not row.is_far for row in rows)} of the {len(rows)} published "
            f"figures, to within noise. They differ for {places}."
        )


@dataclass(frozen=True)
class Reproduction:
    experiment: PublishedExperiment
    batches: Sequence[Batch]

    def table(self) -> Table:
        return self.experiment.table(self.batches)

    def figure(self) -> "Figure":
        """Its chart on the Compare page, as a Plotly figure."""
        from bandits.charts.plotting import reproduction_figure

        return reproduction_figure(self)

    @property
    def conclusion(self) -> str:
        return self.experiment.conclusion(self.batches)


_OSUB_DIFFERS = (
    "Their OSUB has no first round: an arm not yet pulled has the estimate 0 and the bound 1. "
    "Ours pulls each arm once first. They take c > 0, where our default is 0, so c is 3 here."
)

PUBLISHED = {
    experiment.name: experiment
    for experiment in (
        PublishedExperiment(
            "paper",
            "The paper’s experiment",
            "Saber, Ménard and Maillard, “Indexed Minimum Empirical Divergence for Unimodal "
            "Bandits”, NeurIPS 2021",
            "A path of nine arms, with Bernoulli, Gaussian and exponential rewards.",
            "The paper gives neither its horizon nor its rivals’ settings, so this follows its "
            "design and need not match its printed figure.",
            paper_problems,
            10_000,
            PAPER_RUNS,
            {name: {} for name in PAPER_ALGORITHMS},
        ),
        PublishedExperiment(
            "combes-2014",
            "Combes & Proutiere 2014",
            "Combes and Proutiere, “Unimodal Bandits: Regret Lower Bounds and Optimal Algorithms”, "
            "ICML 2014, Table 1",
            "A line of 17 Bernoulli arms, 50 runs.",
            _OSUB_DIFFERS,
            lambda: [preset("line-17")],
            100_000,
            50,
            {"osub": {"c": 3}, "kl-ucb": {"c": 3}},
            {
                "osub": {1000: 5.8, 10_000: 5.9, 100_000: 6},
                "kl-ucb": {1000: 18.8, 10_000: 21.4, 100_000: 23},
            },
            is_over_log_t=True,
        ),
        PublishedExperiment(
            "trinh-2020",
            "Trinh et al. 2020",
            "Trinh, Kaufmann, Vernade and Combes, “Solving Bernoulli Rank-One Bandits with "
            "Unimodal Thompson Sampling”, ALT 2020",
            "A rank-one problem of 4 × 4 Bernoulli arms, 100 runs. The published figures are read "
            "from a chart, so each is rough.",
            f"{_OSUB_DIFFERS} Their UTS pulls the leader when the period divides ℓ, the steps that "
            "it has led. Ours does so when the period divides ℓ − 1.",
            lambda: [preset("rank-one")],
            300_000,
            100,
            {"uts": {"period": 2}, "osub": {"c": 3}, "kl-ucb": {"c": 3}},
            {"uts": {300_000: 75}, "osub": {300_000: 158}, "kl-ucb": {300_000: 303}},
        ),
    )
}


def published_named(name: object) -> PublishedExperiment:
    if not isinstance(name, str) or name not in PUBLISHED:
        raise InputError(f"Unknown experiment {brief(name)}. Choose from {', '.join(PUBLISHED)}.")
    return PUBLISHED[name]


def reproduce(
    name: str, seed: int = 0, *, progress: Callable[[float], None] | None = None
) -> Reproduction:
    """Run "paper", "combes-2014" or "trinh-2020". `progress` is as in `simulate`."""
    experiment = published_named(name)
    cases = [(problem, one) for problem in experiment.problems() for one in experiment.algorithms]
    batches: list[Batch] = []

    def report(share: float) -> None:
        if progress:
            progress((len(batches) + share) / len(cases))

    for problem, algorithm in cases:
        size, settings = (experiment.horizon, experiment.runs), experiment.algorithms[algorithm]
        batches.append(
            simulate(problem, algorithm, *size, seed, settings=settings, progress=report)
        )
    return Reproduction(experiment, batches)
