"""The paper's bounds and its proof, worked out for one problem or one run."""

from bandits.theory.constant import Shares, broken_assumptions, look_alike, shares, summits
from bandits.theory.empirical import EmpiricalBounds, empirical_bounds, empirical_bounds_at
from bandits.theory.finite_time import estimated_pulls, estimated_regret
from bandits.theory.proof import Cause, Mistakes, Proof, alpha, epsilon_limit, mistakes, prove
from bandits.theory.tables import (
    bound_table,
    estimate_table,
    growth_table,
    ratio_table,
    share_table,
    slack_tables,
    timeline_table,
)

__all__ = [
    "Cause",
    "EmpiricalBounds",
    "Mistakes",
    "Proof",
    "Shares",
    "alpha",
    "bound_table",
    "broken_assumptions",
    "empirical_bounds",
    "empirical_bounds_at",
    "epsilon_limit",
    "estimate_table",
    "estimated_pulls",
    "estimated_regret",
    "growth_table",
    "look_alike",
    "mistakes",
    "prove",
    "ratio_table",
    "share_table",
    "shares",
    "slack_tables",
    "summits",
    "timeline_table",
]
