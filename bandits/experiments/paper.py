"""The paper's experiment: one hill of nine arms, three families, three algorithms."""

from collections.abc import Mapping
from functools import cache

from bandits.engine.batch import Batch, simulate
from bandits.presets import preset
from bandits.problem import Problem

PAPER_ALGORITHMS = ("imed-ub", "osub", "uts")
PAPER_RUNS = 500
PAPER_VARIANCE = 0.25


@cache
def paper_problems() -> tuple[Problem, ...]:
    hill = preset("paper")
    return (
        hill,
        hill.replace(family="gaussian", variance=PAPER_VARIANCE),
        hill.replace(family="exponential"),
    )


def paper_experiment(
    horizon: int = 10_000,
    runs: int = PAPER_RUNS,
    seed: int = 0,
    settings: Mapping[str, Mapping[str, float]] | None = None,
) -> list[Batch]:
    """Nine batches, family by family. The paper gives no horizon, and no `settings` (by name)."""
    return [
        simulate(problem, name, horizon, runs, seed, settings=(settings or {}).get(name))
        for problem in paper_problems()
        for name in PAPER_ALGORITHMS
    ]
