"""Many runs at once: their statistics, sweeps over a problem, and published experiments."""

from bandits.experiments.paper import paper_experiment, paper_problems
from bandits.experiments.published import PUBLISHED, Reproduction, reproduce
from bandits.experiments.statistics import (
    Band,
    Difference,
    mean_band,
    median_band,
    median_run,
    paired_difference,
    worst_run,
)
from bandits.experiments.sweeps import Sweep, sweep
from bandits.experiments.tables import (
    best_arm_curves,
    final_regrets,
    mean_pulls,
    regret_curves,
    reward_curves,
)

__all__ = [
    "PUBLISHED",
    "Band",
    "Difference",
    "Reproduction",
    "Sweep",
    "best_arm_curves",
    "final_regrets",
    "mean_band",
    "mean_pulls",
    "median_band",
    "median_run",
    "paired_difference",
    "paper_experiment",
    "paper_problems",
    "regret_curves",
    "reproduce",
    "reward_curves",
    "sweep",
    "worst_run",
]
