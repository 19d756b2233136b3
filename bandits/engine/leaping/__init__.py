"""Leaping: runs of IMED-UB and IMED to horizons at which nobody could draw every reward.

Nearly all pulls go to the leader, so the sum of its next rewards is drawn at once whenever it is
sure to get them all. docs/mathematics.md shows why such a run has the law of an exact one.
"""

from bandits.engine.leaping.batch import (
    LEAPERS,
    Growth,
    LeapResults,
    new_leap_results,
    play_leaping,
    warm_up,
)
from bandits.engine.leaping.cost import expected_seconds_a_run

__all__ = [
    "LEAPERS",
    "Growth",
    "LeapResults",
    "expected_seconds_a_run",
    "new_leap_results",
    "play_leaping",
    "warm_up",
]
